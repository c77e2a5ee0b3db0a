"""A run that fails leaves the results as it found them.

The gate keeps each file that a run replaces. After a failure those are put back, and what the
run's jobs did finish is set aside for the next run.
"""

import shutil
from contextlib import suppress
from pathlib import Path

from littoral.pipeline.gate import Gate, link
from littoral.pipeline.job import Job
from littoral.project import layout
from littoral.provenance.records import Record
from littoral.writing import atomic


def begin(root: Path) -> None:
    """Start to keep the files that a run replaces.

    What a killed run kept can go, since each of its jobs either finished or changed nothing.
    """
    for folder in (layout.UNDO, layout.FAILURES):
        shutil.rmtree(root / folder, ignore_errors=True)
    (root / layout.UNDO).mkdir(parents=True)


def roll_back(root: Path, jobs: list[Job]) -> None:
    """Put back the files that the run replaced. A job that had no results keeps its new ones."""
    if not (root / layout.UNDO).is_dir():
        return
    gate = Gate(root)
    for job in jobs:
        earlier = job.last_record(layout.UNDO)
        record = job.last_record()
        if earlier and record:
            # On a full disk the job just has to run again.
            with suppress(OSError):
                _set_aside(job, record)
            (root / job.stamp).unlink(missing_ok=True)
            for path in record.outputs.keys() - earlier.outputs.keys():
                gate.restore(path, None)
    for kept in sorted((root / layout.UNDO).rglob("*")):
        if kept.is_file():
            gate.restore(kept.relative_to(root / layout.UNDO).as_posix(), kept)
    end(root)


def _set_aside(job: Job, record: Record) -> None:
    """Keep what a job made in a run that failed, so that the next run need not make it again."""
    root = job.project.root
    for path in (*record.outputs, job.record, job.stamp):
        (root / layout.SET_ASIDE / path).unlink(missing_ok=True)
        link(root / path, root / layout.SET_ASIDE / path)


def end(root: Path) -> None:
    """Forget the replaced files, and clear what failed or killed runs no longer need."""
    shutil.rmtree(root / layout.UNDO, ignore_errors=True)
    if not any((root / layout.SET_ASIDE / layout.STAMPS).glob("*")):
        shutil.rmtree(root / layout.SET_ASIDE, ignore_errors=True)
    atomic.remove_partial_files(root / layout.RESULTS)


def failures(root: Path) -> list[tuple[int, str]]:
    """Return the exit status and message of each failure in the last run, without repeats."""
    # A failed job leaves its message in a file named <job>.<exit status>.
    paths = sorted((root / layout.FAILURES).glob("*.[12]"))
    return list(dict.fromkeys((int(path.suffix[1:]), path.read_text()) for path in paths))
