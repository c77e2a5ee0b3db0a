"""The one way in which a file under results/ is replaced or removed.

The gate destroys only bytes that a record shows littoral to have written. Any other file that a job
would overwrite is first saved in build/replaced/, and the user is told of it.
"""

import logging
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path

from littoral.errors import InputError
from littoral.project import layout
from littoral.provenance.records import content_hash, file_hash, sound_records, stamped_records
from littoral.writing import atomic
from littoral.writing.messages import short_list

logger = logging.getLogger(__name__)


class Gate:
    """Writes and removes results. Open one with `opened`, which tells the user what was saved."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self.saved: list[str] = []
        self._records = [
            *sound_records(root / layout.RESULTS),
            *stamped_records(root / layout.STAMPS),
        ]

    def is_ours(self, path: str) -> bool:
        """Return whether littoral wrote the bytes that are at this path now."""
        if os.path.normpath(path) != path or not layout.is_result(path):
            return False
        written = {record.outputs[path] for record in self._records if path in record.outputs}
        written |= {content_hash(r.to_json().encode()) for r in self._records if r.path == path}
        return file_hash(self._root / path) in written

    def write(self, path: str, content: bytes) -> None:
        if file_hash(self._root / path) != content_hash(content):
            # The old file is looked at just before it is replaced: an editor may save at any time.
            atomic.write(self._root / path, content, before=lambda: self._make_way(path))

    def restore(self, path: str, earlier: Path | None) -> None:
        """Remove what a run wrote at this path, and put the `earlier` file back if there is one.

        A version that the user has saved there since stays.
        """
        target = self._root / path
        if self.is_ours(path):
            target.unlink()
        if earlier and not os.path.lexists(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(earlier, target)

    def remove(self, path: str, *, save: bool = False) -> None:
        """Remove a file that littoral wrote. One that was edited stays where it is.

        With `save`, a copy is kept in build/replaced/.
        """
        if self.is_ours(path):
            if save:
                self._save(path)
            self._make_way(path)
            (self._root / path).unlink()
            self._remove_empty_folders(path)

    def _remove_empty_folders(self, path: str) -> None:
        with suppress(OSError):
            # The last two parents are results/ and the project itself.
            for folder in Path(path).parents[:-2]:
                (self._root / folder).rmdir()

    def _make_way(self, path: str) -> None:
        """Prepare for the loss of a file: save it if it is the user's, and keep it for an undo."""
        if (self._root / path).is_file() and not self.is_ours(path):
            self._save(path)
        keep_for_undo(self._root, path)

    def _save(self, path: str) -> None:
        link(self._root / path, self._root / self.folder / path)
        self.saved.append(path)

    @cached_property
    def folder(self) -> str:
        """The folder in which this gate saves files. It is made when it is first needed."""
        parent = self._root / layout.REPLACED
        parent.mkdir(parents=True, exist_ok=True)
        made = tempfile.mkdtemp(prefix=time.strftime("%Y-%m-%d_%H-%M-%S_"), dir=parent)
        return f"{layout.REPLACED}/{Path(made).name}"


@contextmanager
def opened(root: Path, why_saved: str = "were not as a job had left them") -> Iterator[Gate]:
    """Give a gate, and afterwards name the files that it saved, even if the work failed.

    `why_saved` completes the warning "Files that ... are saved in".
    """
    gate = Gate(root)
    try:
        yield gate
    except OSError as error:
        cause = f"it cannot be changed ({error.strerror})"
        remedy = "Free some space, or make the folder writable"
        raise InputError(cause, remedy, file=error.filename) from error
    finally:
        if gate.saved:
            names = short_list(gate.saved)
            logger.warning("Files that %s are saved in %s: %s.", why_saved, gate.folder, names)


def keep_for_undo(root: Path, path: str) -> None:
    """Keep the file as it was before this run, so that a failure can put it back."""
    kept = root / layout.UNDO / path
    if (root / layout.UNDO).is_dir() and (root / path).is_file() and not kept.exists():
        link(root / path, kept)


def link(source: Path, target: Path) -> None:
    """Make a hard link, which needs no free space, or a copy where the disk has no links."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source.resolve(), target)
    except OSError:
        partial = target.with_name(f".{target.name}{atomic.PARTIAL_SUFFIX}")
        shutil.copy2(source, partial)
        partial.replace(target)
