"""Python source, read without running it."""

import ast
from functools import cache
from pathlib import Path

from littoral.errors import InputError


def parse(path: Path) -> ast.Module:
    return _parse(path.read_bytes(), path)


@cache
def _parse(source: bytes, path: Path) -> ast.Module:
    try:
        return ast.parse(source)
    except SyntaxError as error:
        raise InputError(
            f"not valid Python ({error.msg})", "Mend it", file=path, place=f"line {error.lineno}"
        ) from None
