"""No result is lost or changed by a run that fails.

Snakemake deletes a job's outputs before the job starts. So all results are first hard-linked into
a folder of our own, which needs no free space, and are moved back after a failure.
"""

import contextlib
import os
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from littoral.pipeline.job import KEPT, SET_ASIDE, Job
from littoral.pipeline.rescue import rescue
from littoral.writing.atomic import PARTIAL_SUFFIX

# A failed job leaves its message here, as <job>.<exit status>, for the workflow to show once.
FAILURES = "build/failed"
# Here the jobs that the user forced have an empty file each.
FORCED = f"{KEPT}/forced"
_GUARDED = ("results", "build/done", "build/shards")


def keep_results(root: Path, forced: Iterable[str]) -> None:
    restore_missing(root)
    shutil.rmtree(root / FAILURES, ignore_errors=True)
    # Renamed only when whole, so that a copy cut short is never restored.
    growing = root / f"{KEPT}{PARTIAL_SUFFIX}"
    shutil.rmtree(growing, ignore_errors=True)
    (growing / "forced").mkdir(parents=True)
    for name in forced:
        (growing / "forced" / name).touch()
    for folder in _GUARDED:
        if (root / folder).is_dir():
            shutil.copytree(
                root / folder, growing / folder, copy_function=link, ignore_dangling_symlinks=True
            )
    growing.rename(root / KEPT)


def link(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def roll_back(root: Path, jobs: list[Job]) -> None:
    """Put every earlier result back. A paper that had none keeps what it got."""
    if not (root / KEPT).is_dir():
        return
    for job in jobs:
        is_new = job.paper and not (root / KEPT / job.paper.results / "provenance").exists()
        if not is_new and _has_run(job) and (record := job.last_record()):
            for path in (*record.outputs, job.record, job.stamp):
                # On a full disk the job just has to run again.
                with contextlib.suppress(OSError):
                    _move(root / path, root / SET_ASIDE / path)
                (root / path).unlink(missing_ok=True)
    # A file of the user's own may have been saved again while the run worked.
    ours = {path for job in jobs for path in (job.record, *job.outputs)}
    folders = ("build/", "results/report/")
    _restore(root, lambda path: path in ours or path.startswith(folders), _move)
    _release(root)


def _has_run(job: Job) -> bool:
    now, before = (job.project.root / folder / job.stamp for folder in ("", KEPT))
    return now.is_file() and not (before.is_file() and before.read_text() == now.read_text())


def restore_missing(root: Path) -> None:
    """After a killed run the user may have checked out other results, so those stay."""
    # Linked, not moved: the rescue needs the earlier records.
    _restore(root, lambda _: False, link)
    accept_results(root)


def _restore(
    root: Path, replaced: Callable[[str], bool], put: Callable[[Path, Path], None]
) -> None:
    for folder in _GUARDED:
        for kept in list((root / KEPT / folder).rglob("*")):
            path = kept.relative_to(root / KEPT).as_posix()
            if kept.is_file() and (replaced(path) or not (root / path).exists()):
                (root / path).parent.mkdir(parents=True, exist_ok=True)
                put(kept, root / path)


def _move(source: Path, target: Path) -> None:
    if not (target.exists() and target.samefile(source)):
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(source, target)


def accept_results(root: Path) -> None:
    rescue(root)
    _release(root)


def _release(root: Path) -> None:
    shutil.rmtree(root / KEPT, ignore_errors=True)
    if not any((root / SET_ASIDE).glob("build/done/*")):
        shutil.rmtree(root / SET_ASIDE, ignore_errors=True)
    for partial in list((root / "results").rglob(f".*{PARTIAL_SUFFIX}")):
        partial.unlink(missing_ok=True)


def failures(root: Path) -> list[tuple[int, str]]:
    """The exit status and message of the jobs that failed in the last run, each message once."""
    paths = sorted((root / FAILURES).glob("*.[12]"))
    return list(dict.fromkeys((int(path.suffix[1:]), path.read_text()) for path in paths))
