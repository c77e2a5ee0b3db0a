"""Puts a job's files in place, from a new build or from an earlier one that is still right."""

from dataclasses import replace

from littoral.pipeline import gate
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import paper_jobs
from littoral.pipeline.staleness import Kind, staleness
from littoral.project import layout
from littoral.provenance.records import Record
from littoral.writing import atomic


def reuse(job: Job) -> Record | None:
    """Publish an earlier build of the job again and return its record, or None if none will do.

    One will do if the job's inputs were rebuilt but came out the same, or if the job finished in a
    run that then failed, so that its files were set aside.
    """
    for folder in ("", layout.SET_ASIDE):
        reasons = staleness([job], folder=folder)[job.name]
        record = job.last_record(folder)
        if record and all(reason.kind is Kind.OVERRIDES for reason in reasons):
            # Files that are in their place already need not be written.
            to_move = record.outputs if folder else ()
            files = {path: (job.project.root / folder / path).read_bytes() for path in to_move}
            record = replace(record, overrides=job.overrides)
            publish(job, record, files)
            return record
    return None


def publish(job: Job, record: Record, files: dict[str, bytes]) -> None:
    """Write the files and their record, and remove what the job made before but no longer does."""
    root = job.project.root
    earlier = [each for each in (job.last_record(), job.stamped_record()) if each]
    dropped = {path for each in earlier for path in each.outputs} - record.outputs.keys()
    if dropped and job.paper:
        # A step may have moved to another stage.
        dropped -= {path for other in paper_jobs(job.project, job.paper) for path in other.outputs}
    text = record.to_json().encode()
    with gate.opened(root) as results:
        if job.is_shard:
            for path, content in {**files, job.record: text}.items():
                atomic.write(root / path, content)
        else:
            gate.keep_for_undo(root, job.stamp)
            for path, content in files.items():
                results.write(path, content)
            for path in sorted(dropped):
                results.remove(path)
            results.write(job.record, text)
    atomic.write(root / job.stamp, text)
    (root / layout.SET_ASIDE / job.stamp).unlink(missing_ok=True)
