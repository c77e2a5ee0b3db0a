"""Tells what a project's own code asks for from what libraries do for themselves."""

import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import FrameType

from littoral import PACKAGE

# Modules through which code asks about a file or starts a program, and that want none themselves.
_GO_BETWEENS = {"os", "subprocess", "pathlib", "genericpath", "posixpath", "glob"}


def is_installed(path: Path, root: Path) -> bool:
    """Whether the file belongs to littoral, Python or a library."""
    if any(path.is_relative_to(folder) for folder in _installations(root)):
        return True
    return not path.is_relative_to(root) and any(map(_holds_libraries, path.parents))


@cache
def _installations(root: Path) -> list[Path]:
    folders = (PACKAGE, Path(sys.prefix), Path(sys.base_prefix))
    return [folder for folder in folders if not root.is_relative_to(folder)]


@cache
def _holds_libraries(folder: Path) -> bool:
    if folder.name in ("site-packages", "dist-packages"):
        return True
    return str(folder) in sys.path and any(folder.glob("*.dist-info"))


def _is_own(frame: FrameType, root: Path) -> bool:
    return _is_own_file(frame.f_code.co_filename, root)


@cache
def _is_own_file(name: str, root: Path) -> bool:
    path = Path(name)
    is_cell = path.parent.name.startswith("ipykernel_")
    return is_cell or (path.is_relative_to(root) and not is_installed(path, root))


def _outwards(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back


def called_directly(frame: FrameType, root: Path) -> bool:
    """By the project's own code, with no library in between."""
    for caller in _outwards(frame):
        if caller.f_globals.get("__name__", "").partition(".")[0] not in _GO_BETWEENS:
            return _is_own(caller, root)
    return False


def called_at_all(frame: FrameType, root: Path) -> bool:
    return any(_is_own(caller, root) for caller in _outwards(frame))


def asked_for(path: Path, frame: FrameType, root: Path) -> bool:
    """Whether the project's own code opens this path, or handed it to the library that does."""
    if called_directly(frame, root):
        return True
    for callee in _outwards(frame):
        if callee.f_back and _is_own(callee.f_back, root):
            values = list(callee.f_locals.values())
            values += [part for v in values if isinstance(v, tuple | list) for part in v]
            values += [part for v in values if isinstance(v, dict) for part in v.values()]
            names = (os.fspath(v) for v in values if isinstance(v, str | Path))
            return any(absolute(os.path.expanduser(name)) == path for name in names)  # noqa: PTH111
    return False


def absolute(path: str) -> Path:
    """Not resolved: a link in the project to data elsewhere is the project's input."""
    return Path(os.path.abspath(path))  # noqa: PTH100
