"""Writes a file whole or not at all."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from littoral.errors import InputError

PARTIAL_SUFFIX = ".partial"


def refuse_existing(path: Path) -> None:
    """Raise an InputError if the file exists, for a command that has the flag --force."""
    if path.exists():
        raise InputError("the file exists", "Choose another name, or add --force", file=path)


def write(
    path: Path,
    content: bytes | str,
    *,
    overwrite: bool = True,
    before: Callable[[], None] | None = None,
) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves the old file.

    `before` is called when the new content is on disk, just before that step.
    """
    if not overwrite:
        refuse_existing(path)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
            if before:
                before()
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})",
            "Free some space, or make the folder writable",
            file=path,
        ) from error


def remove_partial_files(folder: Path) -> None:
    """Remove what `write` left in a folder when its process was killed."""
    for path in list(folder.rglob(f".*{PARTIAL_SUFFIX}")):
        # `write` puts its process id before the suffix.
        if re.fullmatch(r"\.\d+", Path(path.stem).suffix):
            path.unlink(missing_ok=True)


def write_new(files: dict[Path, bytes]) -> None:
    """Write new files. If one exists already or cannot be written, none of them is written."""
    for path in files:
        if os.path.lexists(path):
            raise InputError(
                "the file exists, so nothing was written",
                "Choose another name or folder",
                file=path,
            )
    try:
        for path, content in files.items():
            write(path, content)
    except BaseException:
        for path in filter(os.path.lexists, files):
            path.unlink()
        raise
