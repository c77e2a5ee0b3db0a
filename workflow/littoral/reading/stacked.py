"""Chooses among tables that stand below each other in one file, each under its own header."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Literal

from littoral.errors import InputError
from littoral.reading import dates
from littoral.reading.gaps import MISSING
from littoral.reading.header import Row, filled, matches, starts_as_value

Which = int | Literal["all"] | None
"""A table's number, counted from 1, or all of them as one. None asks for the only one."""

_LONGEST_TITLE = 30  # In rows.


_NumberedRow = tuple[int, Row, bool]
"""The number of a row's table, the row, and whether it is that table's header."""


def choose(
    header: list[str], rows: Iterator[Row], expect: Sequence[str], which: Which, path: Path
) -> tuple[list[str], Iterator[Row]]:
    """Return the header and the rows of one table. The first expected column is taken as x."""
    found = (at for name in expect for at, cell in enumerate(header) if matches([cell], [name]))
    places = list(dict.fromkeys(found))
    if not places:
        return header, rows
    numbered = _numbered(header, rows, places)
    if not isinstance(which, int):
        return header, _joined(header, numbered, places, path, asked=which == "all")
    last = 1
    for last, (line, cells), is_header in numbered:
        if last == which:
            rest = (row for table, row, _ in numbered if table == which)
            if is_header:
                return cells, rest
            return header, chain([(line, cells)], rest)
    raise InputError(f"there is no table {which}", f"Give --table 1 to {last}", file=path)


def _numbered(header: list[str], rows: Iterator[Row], places: list[int]) -> Iterator[_NumberedRow]:
    """Yield the rows with the numbers of their tables, and without the title above a header.

    `places` are the positions of the wanted columns, with that of x first.
    """
    names = {header[at] for at in places}
    table = 1
    # Rows are held back until it is clear that they are not the title of the next table.
    held: deque[Row] = deque()
    for row in rows:
        found = names.intersection(row[1])
        is_header = header[places[0]] in found and len(found) >= min(len(names), 2)
        if is_header and not all(_is_title(cells, places) for _, cells in held):
            while _is_title(held[-1][1], places):
                held.pop()
            yield from ((table, each, False) for each in held)
            held.clear()
            table += 1
            yield table, row, True
            continue
        held.append(row)
        if len(held) > _LONGEST_TITLE:
            yield table, held.popleft(), False
    yield from ((table, each, False) for each in held)


def _is_title(cells: list[str], places: list[int]) -> bool:
    """Return whether a row has words, or nothing, where the wanted columns have values."""
    if cells[0].startswith("# "):
        return False  # The reader skips a comment, and says so.
    x, *others = (_cell(cells, at) for at in places)
    if x.lower() in MISSING:
        return not any(map(starts_as_value, others))
    return not (starts_as_value(x) or dates.spellings(x))


def _cell(cells: list[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _joined(
    header: list[str],
    numbered: Iterator[_NumberedRow],
    places: list[int],
    path: Path,
    *,
    asked: bool,
) -> Iterator[Row]:
    """Yield the rows of all tables as one, but refuse a later table that repeats an x.

    That table may well hold another quantity. It is allowed if the user `asked` for all tables, or
    if it was appended with no gap and has a further column that could tell the two apart.
    """
    earlier_xs: set[str] = set()
    current_xs: set[str] = set()
    last_line = 0
    suspect_line = 0  # The line of this table's header if it may not repeat an x, and otherwise 0.
    for _, (line, cells), is_header in numbered:
        if is_header:
            if any(_cell(cells, at) != header[at] for at in places):
                raise _second_table(path, line, "with its columns in another order", "")
            appended = line == last_line + 1 and cells == header and filled(header) > len(places)
            suspect_line = 0 if asked or appended else line
            earlier_xs |= current_xs
            # The reader skips a repeated header, and says so.
            yield line, header
            continue
        x = _cell(cells, places[0])
        if suspect_line and x in earlier_xs and starts_as_value(x):
            joining = ", or join them as replicates with --table all"
            raise _second_table(path, suspect_line, f"for the same {header[places[0]]!r}", joining)
        current_xs.add(x)
        last_line = line
        yield line, cells


def _second_table(path: Path, line: int, kind: str, other_remedy: str) -> InputError:
    return InputError(
        f"a second table starts here, {kind}",
        f"Choose one with --table 1 or --table 2{other_remedy}",
        file=path,
        place=f"line {line}",
    )
