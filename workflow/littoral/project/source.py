"""Reads Python source without running it, since importing a paper would cost every run a second."""

import ast
from functools import cache
from pathlib import Path

from littoral.errors import InputError

_MOST_BYTES = 10_000_000


def parse(path: Path) -> ast.Module:
    if path.stat().st_size > _MOST_BYTES:
        cause = f"it is larger than {_MOST_BYTES / 1e6:g} MB, so it cannot be Python source"
        raise InputError(cause, "Restore it, and keep data in files of their own", file=path)
    return _parse(path.read_bytes(), path)


@cache
def _parse(source: bytes, path: Path) -> ast.Module:
    try:
        return ast.parse(source)
    except SyntaxError as error:
        raise InputError(
            f"not valid Python ({error.msg})", "Mend it", file=path, place=f"line {error.lineno}"
        ) from None


def public_functions(path: Path) -> dict[str, str]:
    """Return the docstring of each public function in a paper's module, by the function's name.

    A function that the module imports from the same paper counts if `__all__` lists it. If there is
    such a function, those in `__all__` come first, in its order.
    """
    if not path.exists():
        return {}
    body = parse(path).body
    names = [node.name for node in body if isinstance(node, ast.FunctionDef)]
    for node in body:
        match node:
            case ast.Assign([ast.Name("__all__")], ast.List(items) | ast.Tuple(items)):
                listed = [str(item.value) for item in items if isinstance(item, ast.Constant)]
                functions = [name for name in listed if _docstring(path, name) is not None]
                if set(functions) - set(names):
                    names = functions + names
    return {name: _docstring(path, name) or "" for name in names if not name.startswith("_")}


def _docstring(path: Path, name: str) -> str | None:
    """Return a function's docstring as one line, or None if `name` is no function of this paper."""
    for node in parse(path).body:
        if isinstance(node, ast.FunctionDef) and node.name == name:
            return " ".join((ast.get_docstring(node) or "").split())
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            # `from .model import f` and `from papers.mine.model import f` both give "model".
            _, _, inside = (node.module or "").rpartition(f"papers.{path.parent.name}.")
            module = path.parent.joinpath(*inside.split(".")).with_suffix(".py")
            if module.is_file() and module != path:
                return _docstring(module, name)
    return None
