"""Writes a file whole or not at all."""

import os
from pathlib import Path

from littoral.errors import InputError

PARTIAL_SUFFIX = ".partial"


def refuse_existing(path: Path) -> None:
    if path.exists():
        raise InputError("the file exists", "Choose another name, or add --force", file=path)


def write(path: Path, content: bytes | str, *, overwrite: bool = True) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves the old file."""
    if not overwrite:
        refuse_existing(path)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
            partial.replace(path)
        finally:
            if os.path.lexists(partial):
                partial.unlink()
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})",
            "Free some space, or make the folder writable",
            file=path,
        ) from error


def write_new(files: dict[Path, bytes]) -> None:
    """Write all of these files or none, and none if any exists."""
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
