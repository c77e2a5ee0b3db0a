"""Reads JSON, within stated limits of size and depth."""

import json
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.reading.encoding import read_text

MAX_DEPTH = 100
MAX_BYTES = 50_000_000


def read_json(path: Path, remedy: str) -> Any:
    return parse_json(read_text(path, most_bytes=MAX_BYTES), path, remedy)


def parse_json(text: str, path: Path, remedy: str) -> Any:
    """Parse the text of a file. `remedy` tells the user how to get a sound one."""
    if len(text) > MAX_BYTES:
        raise InputError(f"it exceeds the limit of {MAX_BYTES / 1e6:g} MB", remedy, file=path)
    try:
        content = json.loads(text)
        if not _too_deep(content):
            return content
    except json.JSONDecodeError as error:
        cause = f"not valid JSON ({error.msg})"
        raise InputError(cause, remedy, file=path, place=f"line {error.lineno}") from None
    except ValueError:
        raise InputError("a number has thousands of digits", remedy, file=path) from None
    except RecursionError:
        pass  # Too deep for Python, and so for us.
    raise InputError(f"it is nested deeper than the limit of {MAX_DEPTH} levels", remedy, file=path)


def _too_deep(content: object) -> bool:
    level = [content] if isinstance(content, dict | list) else []
    for _ in range(MAX_DEPTH):
        level = [
            part
            for whole in level
            for part in (whole.values() if isinstance(whole, dict) else whole)
            if isinstance(part, dict | list)
        ]
    return bool(level)
