"""Finds a table's header among its first rows, and columns by their names."""

import re
import statistics
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from littoral.errors import InputError

Row = tuple[int, list[str]]
"""A line number and that line's stripped cells."""

HEAD_ROWS = 100
"""The header is looked for in this many rows that are not empty."""

_IGNORED = re.compile(r"^#(?=.*\w)|[\s_\ufeff\u200b]+")


def plain_name(name: str) -> str:
    """What is left of a name without letter case, spaces, underscores and a comment's #."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name)).casefold()


def filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def matches(cells: Sequence[str], expect: Sequence[str]) -> int:
    """How many of the expected names are among the cells."""
    present = {plain_name(cell) for cell in cells if cell}
    return sum(plain_name(name) in present for name in expect)


def find_header(head: Sequence[Row], expect: Sequence[str]) -> int:
    """The position in `head` of the row with most expected names, or else the first full row."""
    found = [matches(cells, expect) for _, cells in head]
    if any(found):
        best = [at for at, count in enumerate(found) if count == max(found)]
        # A title may be just the name of a column.
        return next((at for at in best if filled(head[at][1]) > 1), best[0])
    rows = [at for at, (_, cells) in enumerate(head) if not cells[0].startswith("#")] or [0]
    usual = statistics.median_high(filled(head[at][1]) for at in rows)
    return next(at for at in rows if 2 * filled(head[at][1]) > usual)


def find_column(header: Sequence[str], name: str, path: Path | None = None) -> int:
    """An exact name goes first, so that `n` and `N` can both be columns."""
    wanted = plain_name(name)
    found = [at for at, cell in enumerate(header) if cell == name] or [
        at for at, cell in enumerate(header) if plain_name(cell) == wanted
    ]
    if len(found) > 1:
        numbers = " and ".join(str(at + 1) for at in found[:5])
        raise InputError(
            f"columns {numbers} are each called {name!r}", "Give each its own name", file=path
        )
    if not found and "," in name and matches(header, name.split(",")) == name.count(",") + 1:
        raise InputError(
            f"{name!r} names several columns",
            "Repeat --y or --by for each. Only a date is joined with commas",
            file=path,
        )
    if not found:
        names = [quote(cell) for cell in header if cell]
        listed = ", ".join(names[:60]) + (f" and {len(names) - 60} more" if names[60:] else "")
        raise InputError(f"there is no column {name!r}", f"The columns are {listed}", file=path)
    return found[0]


def quote(cell: str) -> str:
    """A cell for a message: short, on one line and without control characters."""
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...")
