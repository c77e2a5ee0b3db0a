"""Notices the files that running code opens, lists or looks for, and the programs that it starts.

Every such file is an input, unless tracked.py excludes it or the code made it. Python tells us of
most of them through its audit events (`sys.addaudithook`).
"""

import glob
import importlib.metadata
import linecache
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache, wraps
from pathlib import Path, PurePosixPath
from types import FrameType
from typing import Any
from urllib.parse import unquote, urlsplit

from littoral.provenance import programs
from littoral.provenance.records import file_hash, listed
from littoral.provenance.tracked import tracked_name

# A file is not noted if code in one of these places opens it. The record covers such files in other
# ways: the config by its settings, code by its modules, and libraries by their versions.
_BOOKKEEPING = (
    str(Path(__file__).parents[1] / "project"),
    str(Path(__file__).parent),
    str(Path(importlib.metadata.__file__).parent),
    linecache.__file__,
)
# The events that start a program, each with the place of the command among its arguments.
_STARTS = {"os.posix_spawn": 1, "os.exec": 1, "os.spawn": 2, "os.system": 0}
_EVENTS = {
    *_STARTS, "subprocess.Popen", "os.fork", "sqlite3.connect", "exec", "glob.glob/2",
    "pathlib.Path.glob", "os.rename", "open", "os.mkdir", "os.listdir", "os.scandir",
}  # fmt: skip


@dataclass(eq=False)
class Watch:
    """What some code has read, made and started. Files are named from the project's folder."""

    root: Path
    files: dict[str, str | None] = field(default_factory=dict)
    """Each input's hash when it was first read; None for one that was not there."""
    programs: set[str] = field(default_factory=set)
    made: set[str] = field(default_factory=set)
    """The files and folders that the code made, with all that is in them."""
    caches: set[str] = field(default_factory=set)
    """Files that the code did not find, then made, and left for its next run to find."""
    _globbed: set[str] = field(default_factory=set)
    """Folders that are about to be listed only to match a pattern, which is the input."""
    _presumed: set[str] = field(default_factory=set)
    """Inputs that were only named or looked for, and may yet turn out to be written."""

    def notice(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Take note of an audit event, or of "look", which is ours for a call such as os.stat."""
        match event, arguments:
            case "subprocess.Popen", (_, command, folder, _):
                self.started(command, Path(os.fsdecode(folder or ".")))
            case _ if event in _STARTS:
                self.started(arguments[_STARTS[event]], Path())
            case "os.fork", _:
                self.programs.add(programs.WORKERS)
            case "sqlite3.connect", (database,):
                self._connected(os.fsdecode(database))
            case "exec", (code,):
                # A module is run, whether Python read its source or a cached copy.
                name = self._name(getattr(code, "co_filename", None))
                if name and (self.root / name).is_file():
                    self._read(name)
            case "glob.glob/2", (pattern, _, folder, _):
                self._matched(Path(os.fsdecode(folder or "."), os.fsdecode(pattern)))
            case "pathlib.Path.glob", (folder, pattern):
                self._matched(folder / pattern)
            case "os.rename", (source, target, *_):
                if name := self._name(source):
                    self._read(name)
                if name := self._name(target):
                    self._make(name)
            case "open", (path, mode, flags):
                if name := self._name(path):
                    self._opened(name, mode, flags)
            case _, (path, *_):
                if name := self._name("." if path is None else path):
                    self._touched(event, name)

    def _connected(self, database: str) -> None:
        """Note a database. SQLite opens it without Python, and may open other files too."""
        if database.startswith("file:"):
            database = unquote(urlsplit(database).path)
        self.programs.add(programs.SQLITE)
        if database not in ("", ":memory:") and (name := self._name(database)):
            self._read(name)
            # SQLite may keep the latest changes in this second file.
            self._presume(f"{name}-wal")

    def _matched(self, pattern: Path) -> None:
        """Note a plain pattern such as raw/*.csv as the input, instead of its folder.

        For any other pattern, the inputs are all the folders that are listed to match it.
        """
        if "*" not in pattern.name or "**" in pattern.name or not (name := self._name(pattern)):
            return
        folder = str(PurePosixPath(name).parent)
        if not glob.has_magic(folder):
            self._read(name)
            self._globbed.add(folder)

    def _opened(self, name: str, mode: str | None, flags: int) -> None:
        path = self.root / name
        if flags & os.O_TRUNC or (flags & os.O_CREAT and not path.exists()):
            self._make(name)
        # os.open gives no mode, and its name may be relative to another folder than ours.
        elif not flags & os.O_WRONLY and (mode or path.is_file()):
            self._read(name)

    def _touched(self, event: str, name: str) -> None:
        """Note that a path was looked for, or that a folder was made or listed."""
        if event == "look":
            self._presume(name)
        elif event == "os.mkdir":
            if not (self.root / name).exists():
                self._make(name)
        elif event == "os.scandir" and name in self._globbed:
            self._globbed.remove(name)
        else:
            self._read(name)

    def started(self, command: Any, folder: Path) -> None:
        """Note a program. We cannot see what it reads, so take the files that its command names."""
        words = programs.words_of(command)
        if (program := Path(words[0]).name) in programs.SYSTEM_QUERIES:
            return
        files = [path for path in programs.named_files(words, folder) if self._name(path)]
        self.programs |= {program, *programs.interpreters(words, files)}
        for name in filter(None, map(self._name, files)):
            self._presume(name)

    def _name(self, path: Any) -> str | None:
        if not isinstance(path, str | bytes | os.PathLike):
            return None
        return tracked_name(self.root, os.fsdecode(path))

    def _is_made(self, name: str) -> bool:
        return name in self.made or not self.made.isdisjoint(map(str, PurePosixPath(name).parents))

    def _read(self, name: str) -> None:
        """Note an input with the hash that it has now, unless the code itself made it."""
        self._forget_presumed(name)
        if name not in self.files and not self._is_made(name):
            self.files[name] = file_hash(self.root / name)

    def _presume(self, name: str) -> None:
        """Note a file that was only named or looked for. It is an input until it is written."""
        if name not in self.files and not self._is_made(name):
            self._read(name)
            self._presumed.add(name)

    def _make(self, name: str) -> None:
        """Note a file that the code writes. One that it first failed to find may be a cache."""
        if name in self._presumed and self.files[name] is None:
            self.caches.add(name)
        self._forget_presumed(name)
        self.made.add(name)

    def _forget_presumed(self, name: str) -> None:
        if name in self._presumed:
            self._presumed.remove(name)
            del self.files[name]

    def close(self) -> None:
        """Drop the files that came or went meanwhile, and folders that only led to a file."""
        used = [*self.files, *self.made]
        parents = {".", *(str(folder) for name in used for folder in PurePosixPath(name).parents)}
        for name, digest in list(self.files.items()):
            path = self.root / name
            was_there = digest is not None
            came_or_went = was_there != (path.exists() or listed(path) is not None)
            on_the_way = name in parents or name.startswith("..")
            if came_or_went or (name in self._presumed and path.is_dir() and on_the_way):
                del self.files[name]
                self._presumed.discard(name)
        self.caches = {name for name in self.caches if (self.root / name).is_file()}


_watches: list[Watch] = []


def _tell(event: str, arguments: tuple[Any, ...], caller: FrameType) -> None:
    """Pass an event on to all watches, unless littoral's bookkeeping or an import caused it."""
    # Which files Python opens for an import depends on its bytecode caches, so a module is noted
    # only when it is run, by the event "exec".
    is_import = caller.f_code.co_filename.startswith("<frozen importlib") and event != "exec"
    if is_import or _is_bookkeeping(caller):
        return
    # If a path is bad, the watched code meets the same error, and it is reported from there.
    with suppress(OSError, ValueError):
        for watch in _watches:
            watch.notice(event, arguments)


def _is_bookkeeping(frame: FrameType | None) -> bool:
    """Return whether this call, or any that led to it, is in one of the `_BOOKKEEPING` places."""
    while frame and not frame.f_code.co_filename.startswith(_BOOKKEEPING):
        frame = frame.f_back
    return frame is not None


def _hook(event: str, arguments: tuple[Any, ...]) -> None:
    if event in _EVENTS and _watches:
        _tell(event, arguments, sys._getframe(1))


def _noticed(ask: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function such as os.stat, which raises no audit event, so that it is noticed."""

    @wraps(ask)
    def asking(path: Any, *arguments: Any, **options: Any) -> Any:
        if _watches and options.get("dir_fd") is None:
            _tell("look", (path,), sys._getframe(1))
        return ask(path, *arguments, **options)

    # Libraries such as shutil look in these sets to learn which options the function takes.
    supports = (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks)
    for supported in (*supports, os.supports_effective_ids):
        if ask in supported:
            supported.add(asking)
    return asking


@cache
def _install() -> None:
    sys.addaudithook(_hook)
    for name in ("stat", "lstat", "access"):
        setattr(os, name, _noticed(getattr(os, name)))


@contextmanager
def watching(root: Path, resumed: Watch | None = None) -> Iterator[Watch]:
    """Watch the code in this block, with a new watch or with one that is `resumed`.

    Watches may be nested: a job has one, and each of its steps another.
    """
    _install()
    watch = resumed or Watch(root)
    if _watches:
        watch.made |= _watches[-1].made
    _watches.append(watch)
    try:
        yield watch
    finally:
        _watches.remove(watch)
    watch.close()
