"""Notices the files that running code opens, lists, looks for or starts."""

import os
import re
import shlex
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

from littoral.provenance import callers
from littoral.provenance.records import file_hash, is_hidden

_OURS = ("build", "logs")
_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/")
_BOOKKEEPING = tuple(str(Path(__file__).parents[1] / name) for name in ("project", "provenance"))
_STARTS = {"subprocess.Popen": 1, "os.posix_spawn": 1, "os.exec": 1, "os.spawn": 2, "os.system": 0}
_EVENTS = {"open", "sqlite3.connect", "os.listdir", "os.scandir", "os.fork", *_STARTS}
_QUOTED = re.compile(r"""["']([^"'\n]{1,240})["']""")
_LONGEST_SCRIPT = 200_000


@dataclass(eq=False)
class Watch:
    root: Path
    since: float = field(default_factory=time.time)
    files: dict[str, str | None] = field(default_factory=dict)
    """Each file's hash when it was first opened; None for one that was tried in vain."""
    programs: set[str] = field(default_factory=set)
    written: set[str] = field(default_factory=set)
    presumed: set[str] = field(default_factory=set)
    """Files that were only named or looked for, and may yet turn out to be written."""

    def notice(
        self, event: str, arguments: tuple[Any, ...], frame: FrameType | None = None
    ) -> None:
        frame = frame or sys._getframe(1)
        if event == "os.fork":
            self.programs |= (
                {"worker processes"} if callers.called_at_all(frame, self.root) else set()
            )
        elif event in _STARTS:
            folder = arguments[2] if event == "subprocess.Popen" else None
            self._started(arguments[_STARTS[event]], Path(os.fsdecode(folder or ".")), frame)
        elif name := self._name(arguments[0]):
            if event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC):
                self._forget_presumed(name)
                self.written.add(name)
            elif name.startswith("../") and not self._is_wanted(arguments[0], frame):
                return
            # os.open gives no mode, and its name may be relative to another folder than ours.
            elif event != "open" or arguments[1] or _is_file(self.root / name):
                self._forget_presumed(name)
                self.note(name)

    def note(self, name: str) -> None:
        if name not in self.files and name not in self.written:
            self.files[name] = file_hash(self.root / name)

    def _presume(self, name: str) -> None:
        if name not in self.files and name not in self.written:
            self.note(name)
            self.presumed.add(name)

    def _forget_presumed(self, name: str) -> None:
        if name in self.presumed:
            self.presumed.remove(name)
            del self.files[name]

    def looked_for(self, path: Any) -> None:
        """As by `if path.exists()`: the result may change when the file comes or goes."""
        if (name := self._name(path)) and not (self.root / name).is_dir():
            self._presume(name)

    def _is_wanted(self, path: Any, frame: FrameType) -> bool:
        """Outside the project, libraries open many files of their own, such as fonts."""
        return callers.asked_for(callers.absolute(os.fsdecode(path)), frame, self.root)

    def _started(self, command: Any, folder: Path, frame: FrameType) -> None:
        """A program's own reads cannot be seen. So take the files that its command names, and
        those that they name in turn.
        """
        given = [command] if isinstance(command, str | bytes | os.PathLike) else command
        words = [os.fsdecode(word) for word in given]
        if len(words) == 1 or words[1] == "-c":
            with suppress(ValueError):
                words = shlex.split(words[-1]) or words
        found, own = Watch(self.root, self.since), callers.called_directly(frame, self.root)
        found._named(words, folder, own)
        for name in found.files:
            self._presume(name)
        # Libraries start programs too, such as fc-list, but on no file of the project.
        if found.files or own:
            self.programs.add(Path(words[0]).name)

    def _named(self, words: list[str], folder: Path, outside_too: bool) -> None:
        texts = [*words, *(w.partition("=")[2] for w in words), *_QUOTED.findall(" ".join(words))]
        for text in texts:
            name = self._name(folder / text) if text and "\0" not in text else None
            if not name or name in self.files or not _is_file(path := self.root / name):
                continue
            is_tool = text.startswith("/") and os.access(path, os.X_OK)
            if name.startswith("../") and (is_tool or not outside_too):
                continue
            self.note(name)
            if path.suffix not in (".csv", ".tsv") and path.stat().st_size < _LONGEST_SCRIPT:
                script = path.read_text(errors="replace")
                self._named([*_QUOTED.findall(script), *script.split()], folder, outside_too)

    def _name(self, path: Any) -> str | None:
        """Its path from the project's folder, unless it is of a kind that is never tracked."""
        if not isinstance(path, str | bytes | os.PathLike):
            return None
        full = callers.absolute(os.fsdecode(path))
        if callers.is_installed(full, self.root) or str(full).startswith(_SYSTEM):
            return None
        # The project's folder may itself be reached through a link.
        if not full.is_relative_to(self.root):
            real = Path(os.path.realpath(full))
            full = real if real.is_relative_to(self.root) else full
        name = Path(os.path.relpath(full, self.root)).as_posix()
        passed_over = is_hidden(name.replace("../", "")) or name.split("/")[0] in _OURS
        return None if passed_over else name

    def close(self) -> None:
        """Files that the step made or removed were its scratch, not its input."""
        for name, digest in list(self.files.items()):
            path = self.root / name
            if (digest is None) == path.exists() or (digest and self._is_temporary(name)):
                del self.files[name]

    def _is_temporary(self, name: str) -> bool:
        path = callers.absolute(str(self.root / name))
        there = name.startswith("../") and path.is_relative_to(tempfile.gettempdir())
        return there and path.stat().st_ctime >= self.since


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # Any word of a script is tried, however long.
        return False


_watches: list[Watch] = []


def _hook(event: str, arguments: tuple[Any, ...]) -> None:
    # What Python opens to import a module depends on its caches. `watching` adds the modules.
    if event in _EVENTS and _watches and "importlib" not in sys._getframe(1).f_code.co_filename:
        # The code that is watched meets any error too, and reports it.
        with suppress(OSError, ValueError):
            for watch in () if _is_bookkeeping(sys._getframe(1)) else _watches:
                watch.notice(event, arguments, sys._getframe(1))


def _is_bookkeeping(frame: FrameType | None) -> bool:
    """littoral reading the config or a record, or this module hashing a file."""
    while frame and not frame.f_code.co_filename.startswith(_BOOKKEEPING):
        frame = frame.f_back
    return frame is not None


@cache
def _install() -> None:
    sys.addaudithook(_hook)
    unwatched = os.stat

    def stat(path: Any, *arguments: Any, **options: Any) -> os.stat_result:
        """Asking whether a file exists raises no audit event."""
        if _watches and callers.called_directly(sys._getframe(1), _watches[0].root):
            with suppress(OSError, ValueError):
                for watch in _watches:
                    watch.looked_for(path)
        return unwatched(path, *arguments, **options)

    for supported in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
        if unwatched in supported:
            supported.add(stat)
    os.stat = stat


@contextmanager
def watching(root: Path) -> Iterator[Watch]:
    _install()
    watch, known = Watch(root, _watches[0].since) if _watches else Watch(root), set(sys.modules)
    _watches.append(watch)
    try:
        yield watch
    finally:
        _watches.remove(watch)
    for module in set(sys.modules) - known:
        name = watch._name(getattr(sys.modules[module], "__file__", None))
        if name and _is_file(root / name):
            watch.note(name)
    watch.close()
