"""Saves what a user wrote in results/ from the run that replaces it."""

import contextlib
import logging
import shutil
import time
from pathlib import Path

from littoral.errors import InputError
from littoral.pipeline.job import KEPT
from littoral.provenance.records import file_hash, is_committed, read_record, record_files

logger = logging.getLogger(__name__)

REPLACED = "build/replaced"


def rescue(root: Path) -> None:
    """A file that was edited, or that stood where a job writes, goes to a folder in REPLACED. One
    that merely lay in the report's folder, which Snakemake empties, is put back.
    """
    kept = root / KEPT
    made, built_elsewhere = _made_by_jobs(kept)
    folder = root / REPLACED / time.strftime("%Y-%m-%d_%H-%M-%S")
    saved = []
    for old in sorted((kept / "results").rglob("*")):
        path = old.relative_to(kept).as_posix()
        now = root / path
        if not old.is_file() or (now.exists() and now.samefile(old)) or _is_bookkeeping(old):
            continue
        if path.startswith("results/report/") and not _is_like_a_page(path) and not now.exists():
            _move(old, now)
            continue
        # Drawings and pages that `git checkout` left behind differ from their records too.
        left_behind = _kind(path) in built_elsewhere and not is_committed(path)
        if left_behind and not _kind(path).endswith(".ipynb"):
            continue
        if file_hash(old) not in (made.get(path), file_hash(now)):
            _move(old, folder / path)
            saved.append(path)
    if saved:
        names = ", ".join(saved[:3]) + f" and {len(saved) - 3} more" * (len(saved) > 3)
        message = "The run replaced files that were not as a job had left them: %s. They are in %s."
        logger.warning(message, names, folder.relative_to(root))


def _made_by_jobs(kept: Path) -> tuple[dict[str, str], set[str]]:
    """The recorded hashes, and the kinds of files whose record is not the one last made here."""
    made: dict[str, str] = {}
    built_elsewhere = set()
    for path in record_files(kept / "results"):
        with contextlib.suppress(InputError):
            record = read_record(path)
            made |= record.outputs
            stamp = kept / "build/done" / record.job
            if not (stamp.is_file() and stamp.read_text() == file_hash(path)):
                built_elsewhere |= set(map(_kind, record.outputs))
    return made, built_elsewhere


def _kind(path: str) -> str:
    """The report's files count as one, since another version of it has other pages."""
    return "results/report" if path.startswith("results/report/") else path


def _is_like_a_page(path: str) -> bool:
    first = path.split("/")[2]
    return first == "files" or first.endswith((".html", ".css", ".js"))


def _is_bookkeeping(file: Path) -> bool:
    return file.parent.name == "provenance" or file.name == ".snakemake_timestamp"


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(source, target)
