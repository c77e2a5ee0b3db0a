"""Spares a job whose inputs were rebuilt but did not change. Snakemake starts it all the same."""

from pathlib import Path

from littoral.pipeline.job import KEPT, SET_ASIDE, Job
from littoral.pipeline.safeguards import FORCED, link
from littoral.pipeline.verify import changes
from littoral.provenance.records import Record, file_hash


def reused(job: Job, inputs: dict[str, str | None]) -> Record | None:
    """The record of an earlier run that still stands, with its files put in place."""
    root = job.project.root
    if (root / FORCED / job.name).exists():
        return None
    for folder in (KEPT, SET_ASIDE):
        record = job.last_record(folder)
        if record and _stands(job, record, root / folder, inputs):
            for path in record.outputs:
                (root / path).parent.mkdir(parents=True, exist_ok=True)
                (root / path).unlink(missing_ok=True)
                link(root / folder / path, root / path)
            return record
    return None


def _stands(job: Job, record: Record, folder: Path, inputs: dict[str, str | None]) -> bool:
    stamp = folder / job.stamp
    opened = {path: file_hash(job.project.root / path) for path in record.opened}
    return (
        stamp.is_file()
        and stamp.read_text() == file_hash(folder / job.record)
        and not any(changes(job, record, inputs | opened))
        and record.libraries == job.libraries
        # Other jobs meet an override only in their inputs and settings, which were just compared.
        and (record.overrides == job.overrides or job.stage not in ("digitise", "report"))
        and all(file_hash(folder / path) == digest for path, digest in record.outputs.items())
    )
