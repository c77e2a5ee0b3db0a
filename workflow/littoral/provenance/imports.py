"""Finds the modules and libraries that code depends on, from its import statements."""

import ast
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from littoral import PACKAGE
from littoral.project.source import parse

_DISTRIBUTIONS = {
    "PIL": "pillow",
    "cv2": "opencv-python-headless",
    "markdown_it": "markdown-it-py",
    "yaml": "pyyaml",
}


def locate(module: str, root: Path) -> Path | None:
    """The file of one of littoral's modules, or of a module in the project at `root`."""
    parts = module.split(".")
    stem = (PACKAGE.parent if parts[0] == "littoral" else root).joinpath(*parts)
    for path, entry in (
        (stem / "__init__.py", stem.name),
        (stem.with_suffix(".py"), f"{stem.name}.py"),
    ):
        # On a disk that ignores letter case, the class Chart would be taken for chart.py.
        if path.is_file() and any(found.name == entry for found in stem.parent.iterdir()):
            return path
    return None


def dependencies(
    modules: Iterable[str], root: Path, skip: tuple[str, ...] = ()
) -> tuple[dict[str, Path], set[str]]:
    """Our modules that `modules` reach outside the packages in `skip`, and the top-level names of
    the other imports.
    """
    ours: dict[str, Path] = {}
    others: set[str] = set()
    pending, seen = list(modules), set()
    while pending:
        module = pending.pop()
        if not module or module in seen or module.startswith(skip):
            continue
        seen.add(module)
        parent = module.rpartition(".")[0]
        pending.append(parent)
        if path := locate(module, root):
            ours[module] = path
            pending += imported(path, module if path.name == "__init__.py" else parent)
        elif not parent and module not in sys.stdlib_module_names:
            others.add(module)
    return dict(sorted(ours.items())), others


def imported(path: Path, package: str = "") -> tuple[str, ...]:
    """Every dotted name that a file imports, inside functions too."""
    return _imported(parse(path), package)


@cache
def _imported(tree: ast.Module, package: str) -> tuple[str, ...]:
    names: list[str] = []
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            anchor = package.rsplit(".", node.level - 1)[0] if node.level else ""
            base = ".".join(filter(None, (anchor, node.module)))
            names += [f"{base}.{alias.name}" for alias in node.names]
    return tuple(names)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.stmt | ast.ExceptHandler | ast.match_case):
            yield child
            yield from _statements(child)


def versions(names: Iterable[str]) -> dict[str, str]:
    found = {_DISTRIBUTIONS.get(name, name): _version(name) for name in names}
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {"python": python, **{name: v for name, v in sorted(found.items()) if v}}


@cache
def _version(name: str) -> str | None:
    try:
        return metadata.version(_DISTRIBUTIONS.get(name, name))
    except metadata.PackageNotFoundError:
        return None
