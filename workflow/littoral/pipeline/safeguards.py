"""One run at a time, and no result lost by a run that fails.

Snakemake deletes a job's outputs before the job starts. So they are first hard-linked into a
folder of our own, which needs no free space, and the missing ones are moved back after a failure.
"""

import fcntl
import os
import shutil
from functools import cache
from pathlib import Path

from littoral.errors import InputError
from littoral.writing.atomic import PARTIAL_SUFFIX

# A failed job leaves its message here, as <job>.<exit status>, for the workflow to show once.
FAILURES = "build/failed"
_KEPT = "build/kept"


@cache
def lock(root: Path) -> int:
    """Held until this process ends, however it ends."""
    (root / "build").mkdir(exist_ok=True)
    descriptor = os.open(root / "build" / "run.lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise InputError(
            "another run is working in this project", "Wait for it to end", file=root
        ) from None
    return descriptor


def keep_results(root: Path) -> None:
    restore_results(root)
    shutil.rmtree(root / FAILURES, ignore_errors=True)
    # Renamed only when whole, so that a copy cut short is never restored.
    growing = root / f"{_KEPT}{PARTIAL_SUFFIX}"
    shutil.rmtree(growing, ignore_errors=True)
    if (root / "results").is_dir():
        shutil.copytree(root / "results", growing, copy_function=_link)
        growing.rename(root / _KEPT)


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def restore_results(root: Path) -> None:
    for kept in list((root / _KEPT).rglob("*")):
        result = root / "results" / kept.relative_to(root / _KEPT)
        if kept.is_file() and not result.exists():
            result.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(kept, result)
    release_results(root)


def release_results(root: Path) -> None:
    shutil.rmtree(root / _KEPT, ignore_errors=True)
    for partial in list((root / "results").rglob(f".*{PARTIAL_SUFFIX}")):
        partial.unlink(missing_ok=True)


def failures(root: Path) -> list[tuple[int, str]]:
    """The exit status and message of the jobs that failed in the last run, each message once."""
    paths = sorted((root / FAILURES).glob("*.[12]"))
    return list(dict.fromkeys((int(path.suffix[1:]), path.read_text()) for path in paths))
