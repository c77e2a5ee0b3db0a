"""Finds the modules and libraries that code depends on, from its import statements."""

import ast
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from littoral import PACKAGE
from littoral.project.folder import Project
from littoral.project.source import parse

_IMPORT = re.compile(r"^[ \t]*(from [\w.]+ import \([^)]*\)|(?:from [\w.]+ )?import .*)", re.M)
# Libraries whose name is not that of their module. Others are looked up, which is slow.
_DISTRIBUTIONS = {
    "PIL": "pillow",
    "cv2": "opencv-python-headless",
    "markdown_it": "markdown-it-py",
    "pypandoc": "pypandoc-binary",
    "yaml": "pyyaml",
}


class Dependencies(NamedTuple):
    """All that some modules import, directly or through each other."""

    files: dict[str, Path]
    """The file of each module that belongs to littoral or to the project."""
    libraries: set[str]
    """The top-level names of the others, such as numpy. The standard library is left out."""


class Modules:
    """littoral's modules and those of one project. Each is looked up and read once."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._listing = cache(_listing)
        self._read = cache(self._look_up)

    def _look_up(self, module: str) -> tuple[Path, tuple[str, ...]] | None:
        """Return a module's file and what it imports, or None if it is not one of these."""
        if not (path := self.file(module)):
            return None
        package = module if path.name == "__init__.py" else module.rpartition(".")[0]
        return path, imported(path, package)

    def file(self, module: str) -> Path | None:
        """Return the file of a dotted name, if it is a module of littoral or of the project."""
        *packages, name = module.split(".")
        top = PACKAGE.parent if module.partition(".")[0] == "littoral" else self._root
        folder = os.path.join(top, *packages)  # noqa: PTH118
        # The folder is listed rather than asked for the file. On a disk that ignores letter case,
        # asking would take the class Chart for the module chart.py.
        if name in self._listing(folder) and "__init__.py" in self._listing(f"{folder}/{name}"):
            return Path(folder, name, "__init__.py")
        if f"{name}.py" in self._listing(folder):
            return Path(folder, f"{name}.py")
        return None

    def reached(self, modules: Iterable[str], skip: tuple[str, ...] = ()) -> Dependencies:
        """Follow the imports of these modules, but not into the packages in `skip`."""
        ours: dict[str, Path] = {}
        others: set[str] = set()
        pending = list(modules)
        seen = set()
        while pending:
            module = pending.pop()
            if not module or module in seen or module.startswith(skip):
                continue
            seen.add(module)
            parent = module.rpartition(".")[0]
            pending.append(parent)
            if found := self._read(module):
                ours[module], its_imports = found
                pending += its_imports
            elif not parent and module not in sys.stdlib_module_names:
                others.add(module)
        return Dependencies(dict(sorted(ours.items())), others)


@lru_cache(maxsize=1)
def modules_of(project: Project) -> Modules:
    """Return the project's modules. The jobs of one plan share them."""
    return Modules(project.root)


def _listing(folder: str) -> frozenset[str]:
    try:
        return frozenset(os.listdir(folder))  # noqa: PTH208
    except OSError:
        return frozenset()


def imported(path: Path, package: str = "") -> tuple[str, ...]:
    """Return every dotted name that a file imports, inside functions too.

    `from a import b` gives "a.b", whether b is a module or not.
    Relative imports start from `package`.
    """
    tree = _import_lines(path) if path.is_relative_to(PACKAGE) else parse(path)
    names: list[str] = []
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            anchor = package.rsplit(".", node.level - 1)[0] if node.level else ""
            base = ".".join(filter(None, (anchor, node.module)))
            names += [f"{base}.{alias.name}" for alias in node.names]
    return tuple(names)


@cache
def _import_lines(path: Path) -> ast.Module:
    """Parse only the imports of a file of littoral's, which is ten times as fast as parsing it all.

    That works because our own files start each import on a line of its own.
    """
    lines = _IMPORT.findall(path.read_text("utf-8", "replace"))
    try:
        return ast.parse("\n".join(lines))
    except SyntaxError:
        return parse(path)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the statements at every depth. ast.walk would also visit every expression."""
    for block in ("body", "handlers", "cases", "orelse", "finalbody"):
        for child in getattr(node, block, ()):
            yield child
            yield from _statements(child)


def versions(names: Iterable[str]) -> dict[str, str]:
    """Return the versions of Python and of the libraries that hold these top-level modules."""
    found = dict(filter(None, map(_library, names)))
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {"python": python, **dict(sorted(found.items()))}


@cache
def _library(module: str) -> tuple[str, str] | None:
    """Return the name and version of the installed library that holds a module, if any does."""
    name = _DISTRIBUTIONS.get(module, module)
    with suppress(metadata.PackageNotFoundError):
        return name, metadata.version(name)
    # The library has another name, as sklearn is in scikit-learn. Finding it reads every library's
    # list of files, which is slow.
    if (spec := find_spec(module)) and spec.origin:
        for name in sorted(metadata.packages_distributions().get(module, ())):
            return name, metadata.version(name)
    return None
