"""Finds a table's header among its first rows, and columns by their names."""

import re
import statistics
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from littoral.errors import InputError
from littoral.writing.messages import short_list

Row = tuple[int, list[str]]
"""A line number and that line's stripped cells."""

HEAD_ROWS = 100
"""The header is looked for in this many rows that are not empty."""

_STARTS_AS_VALUE = re.compile(r"[<>~+\-−]?\s*[.,]?\d")
_NUMBER = re.compile(r"[\d\s.,:+\-−/eE]*\d")
_NUMBERED = re.compile(r"(.+)#([1-9][0-9]{0,5})")
_IGNORED = re.compile(r"^#(?=.*\w)|[\s_\ufeff\u200b]+")


def plain_name(name: str) -> str:
    """Return a name without letter case, spaces, underscores and the # of a comment."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name)).casefold()


def filled(cells: Sequence[str]) -> int:
    """Return how many of the cells are not empty."""
    return sum(map(bool, cells))


def reach(cells: Sequence[str]) -> int:
    """Return the length of a row without the empty cells at its end."""
    return max((at + 1 for at, cell in enumerate(cells) if cell), default=0)


def starts_as_value(cell: str) -> bool:
    """Return whether a cell starts as a measurement does, as 12 g and <0.5 do."""
    return bool(_STARTS_AS_VALUE.match(cell))


def matches(cells: Sequence[str], expect: Sequence[str]) -> int:
    """Return how many of the expected names are among the cells."""
    present = {plain_name(cell) for cell in cells if cell}
    return sum(not present.isdisjoint(map(plain_name, _spellings(name))) for name in expect)


def _spellings(name: str) -> list[str]:
    """Return the header cells that a name may refer to: for `od#2`, both `od#2` and `od`."""
    numbered = _NUMBERED.fullmatch(name)
    return [name, numbered[1]] if numbered else [name]


def find_header(head: Sequence[Row], expect: Sequence[str]) -> int:
    """Return the position of the header among a file's first rows.

    It is the row with most of the expected names. If there is none, it is the first row that fills
    more than half as many cells as rows usually do.
    """
    found = [matches(cells, expect) for _, cells in head]
    if any(found):
        best = [at for at, count in enumerate(found) if count == max(found)]
        # A title above the table may be just a column's name, so a row of several cells wins.
        return next((at for at in best if filled(head[at][1]) > 1), best[0])
    rows = [at for at, (_, cells) in enumerate(head) if not cells[0].startswith("#")] or [0]
    usual = statistics.median_high(filled(head[at][1]) for at in rows)
    return next(at for at in rows if 2 * filled(head[at][1]) > usual)


def find_column(header: Sequence[str], name: str, path: Path | None = None) -> int:
    """Return the position of a column. `od#2` is the second of several that are called `od`."""
    found = _called(header, name)
    if not found and (numbered := _NUMBERED.fullmatch(name)):
        number = int(numbered[2])
        found = _called(header, numbered[1])[number - 1 : number]
    if len(found) > 1:
        raise InputError(
            f"columns {' and '.join(str(at + 1) for at in found[:5])} are each called {name!r}",
            f"Choose them as {name + '#1'!r} to {f'{name}#{len(found)}'!r}",
            file=path,
        )
    if not found and "," in name and matches(header, name.split(",")) == name.count(",") + 1:
        raise InputError(
            f"{name!r} names several columns",
            "Repeat --y or --by for each. Only a date is joined with commas",
            file=path,
        )
    if not found:
        raise InputError(f"there is no column {name!r}", _columns_offered(header), file=path)
    return found[0]


def _called(header: Sequence[str], name: str) -> list[int]:
    """Return the columns of this name. An exact match wins, so `n` and `N` can both be used."""
    exact = [at for at, cell in enumerate(header) if cell == name]
    return exact or [at for at, cell in enumerate(header) if plain_name(cell) == plain_name(name)]


def _columns_offered(header: Sequence[str]) -> str:
    """Word the remedy for an unknown column. It lists only the names that are not numbers."""
    names = [cell for cell in header if cell and not _NUMBER.fullmatch(cell)]
    numbers = filled(header) - len(names)
    if numbers > len(names):
        return (
            "The header holds mostly numbers. If the table runs along its rows, transpose it, so "
            "that each variable runs down a column. If it has no header, add one"
        )
    more = f" and {numbers} that are named by numbers" if numbers else ""
    return f"The columns are {short_list(map(quote, names), 60)}{more}"


def row_word(index_name: object) -> str:
    """Return what a message calls a row. A frame from `read_table` knows the lines of its file."""
    return "line" if index_name == "line" else "row"


def quote(cell: str) -> str:
    """Quote a cell for a message: short, on one line and without control characters."""
    return repr(cell if len(cell) <= 60 else f"{cell[:57]}...")
