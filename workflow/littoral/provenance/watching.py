"""Notices the project's files that running code opens, lists or starts, by Python's audit hooks."""

import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

from littoral import PACKAGE
from littoral.provenance.records import file_hash, is_hidden

_OURS = ("build", "logs")
_BOOKKEEPING = tuple(str(Path(__file__).parents[1] / name) for name in ("project", "provenance"))
_STARTS = {"subprocess.Popen": 1, "os.posix_spawn": 1, "os.exec": 1, "os.spawn": 2, "os.system": 0}
_EVENTS = {"open", "sqlite3.connect", "os.listdir", "os.scandir", *_STARTS}
_QUOTED = re.compile(r"""["']([^"'\n]{1,240})["']""")
_LONGEST_SCRIPT = 200_000


@dataclass(eq=False)
class Watch:
    root: Path
    files: dict[str, str | None] = field(default_factory=dict)
    """Each file's hash when it was first opened; None for one that was tried in vain."""
    programs: set[str] = field(default_factory=set)
    written: set[str] = field(default_factory=set)

    def notice(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event in _STARTS:
            folder = arguments[2] if event == "subprocess.Popen" else None
            self._started(arguments[_STARTS[event]], Path(os.fsdecode(folder or ".")))
        elif name := self._inside(arguments[0]):
            if event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC):
                self.written.add(name)
            # os.open gives no mode, and its name may be relative to another folder than ours.
            elif event != "open" or arguments[1] or _is_file(self.root / name):
                self.note(name)

    def note(self, name: str) -> None:
        if name not in self.files and name not in self.written:
            self.files[name] = file_hash(self.root / name)

    def _started(self, command: Any, folder: Path) -> None:
        """A program's own reads cannot be seen. So take the files that its command names, and
        those that they name in turn.
        """
        given = [command] if isinstance(command, str | bytes | os.PathLike) else command
        words = [os.fsdecode(word) for word in given]
        if len(words) == 1 or words[1] == "-c":
            with suppress(ValueError):
                words = shlex.split(words[-1]) or words
        found = Watch(self.root)
        found._named(words, folder)
        for name in found.files:
            self.note(name)
        # Libraries start programs too, such as fc-list, but on no file of the project.
        if found.files or _called_from(self.root):
            self.programs.add(Path(words[0]).name)

    def _named(self, words: list[str], folder: Path) -> None:
        texts = [*words, *(w.partition("=")[2] for w in words), *_QUOTED.findall(" ".join(words))]
        for text in texts:
            name = self._inside(folder / text) if text and "\0" not in text else None
            if name and name not in self.files and _is_file(self.root / name):
                self.note(name)
                path = self.root / name
                if path.suffix not in (".csv", ".tsv") and path.stat().st_size < _LONGEST_SCRIPT:
                    script = path.read_text(errors="replace")
                    self._named([*_QUOTED.findall(script), *script.split()], folder)

    def _inside(self, path: Any) -> str | None:
        if not isinstance(path, str | bytes | os.PathLike):
            return None
        # Not resolved: a link in the project to data elsewhere is the project's input.
        full = Path(os.path.abspath(os.fsdecode(path)))  # noqa: PTH100
        if not full.is_relative_to(self.root) or full == self.root:
            return None
        name = full.relative_to(self.root).as_posix()
        installed = any(full.is_relative_to(folder) for folder in _installations(self.root))
        return None if installed or is_hidden(name) or name.split("/")[0] in _OURS else name

    def close(self) -> None:
        """Files that the step made or removed were its scratch, not its input."""
        for name, digest in list(self.files.items()):
            if (digest is None) == (self.root / name).exists():
                del self.files[name]


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # Any word of a script is tried, however long.
        return False


@cache
def _installations(root: Path) -> list[Path]:
    folders = (PACKAGE, Path(sys.prefix), Path(sys.base_prefix))
    return [folder for folder in folders if not root.is_relative_to(folder)]


def _called_from(root: Path) -> bool:
    """Whether the project's own code started the program, with no library in between."""
    frame: Any = sys._getframe()
    passed = (
        __file__,
        os.__file__,
        str(Path(os.__file__).with_name("subprocess.py")),
        "<frozen os>",
    )
    while frame and frame.f_code.co_filename in passed:
        frame = frame.f_back
    return bool(frame and Watch(root)._inside(frame.f_code.co_filename))


_watches: list[Watch] = []


def _hook(event: str, arguments: tuple[Any, ...]) -> None:
    # What Python opens to import a module depends on its caches. `watching` adds the modules.
    if event in _EVENTS and _watches and "importlib" not in sys._getframe(1).f_code.co_filename:
        # The code that is watched meets any error too, and reports it.
        with suppress(OSError):
            for watch in () if _is_bookkeeping(sys._getframe(1)) else _watches:
                watch.notice(event, arguments)


def _is_bookkeeping(frame: FrameType | None) -> bool:
    """littoral reading the config or a record, or this module hashing a file."""
    while frame and not frame.f_code.co_filename.startswith(_BOOKKEEPING):
        frame = frame.f_back
    return frame is not None


@cache
def _install() -> None:
    sys.addaudithook(_hook)


@contextmanager
def watching(root: Path) -> Iterator[Watch]:
    _install()
    watch, known = Watch(root), set(sys.modules)
    _watches.append(watch)
    try:
        yield watch
    finally:
        _watches.remove(watch)
    for module in set(sys.modules) - known:
        if name := watch._inside(getattr(sys.modules[module], "__file__", None)):
            watch.note(name)
    watch.close()
