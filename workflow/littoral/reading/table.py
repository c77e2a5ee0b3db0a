"""A user's table as a data frame of numbers, dates and text."""

import logging
import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Literal, get_args

import pandas as pd

from littoral.errors import InputError
from littoral.reading import dates, numbers
from littoral.reading.cells import Stream, stream_cells
from littoral.reading.column import Column
from littoral.reading.dates import DateOrder
from littoral.reading.header import find_column, quote
from littoral.reading.numbers import DecimalMark
from littoral.writing.csv_text import unguard

log = logging.getLogger(__name__)

Kind = Literal["number", "density", "time", "date", "text"]
TimeAs = Literal["dates", "numbers"]

# Fewer words mean "missing" in a text column: "none" may be a treatment, and "ND" a place.
_MISSING_TEXT = frozenset({"", "na", "n/a", "#n/a", "n.a.", "n.d."})
_MISSING = _MISSING_TEXT | {
    *("nd", "n.d", "n. d.", "n/d", "n.a", "nan", "nat", "<na>", "null", "none", "missing"),
    *("-", "--", "–", "—", ".", "?"),
}
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)
_DATE_NAME = re.compile(r"date|datum|fecha", re.IGNORECASE)
# Excel's numbers for 1927 to 2099: far above years and the day numbers of any survey.
_LIKELY_SERIALS = (10_000, 73_051)


def read_table(
    path: str | Path,
    columns: Mapping[str, Kind],
    *,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
    sheet: str | None = None,
    optional: Collection[str] = (),
    time_as: TimeAs | None = None,
) -> pd.DataFrame:
    """Read the named columns of a CSV, TSV or xlsx file. The index is the line in the file.

    A "density" is a number that is not negative. A "date" is always a date, and a number there
    is an Excel serial. A "time" is dates or numbers, whichever the column holds. A row that lacks
    a value is skipped and counted in the log, unless that column is listed in `optional`.

    `decimal`, `date_order`, `sheet` and `time_as` are needed only where the file is ambiguous.
    """
    for kind in columns.values():
        _check_choice("a column's kind", kind, Kind)
    _check_choice("decimal", decimal, DecimalMark)
    _check_choice("date_order", date_order, DateOrder)
    _check_choice("time_as", time_as, TimeAs)
    path = Path(path)
    stream = stream_cells(path, expect=list(columns), sheet=sheet)
    lines, found = _collect(stream, path, columns, optional)
    time_as = time_as or ("dates" if date_order else None)
    dated = {
        name
        for name, kind in columns.items()
        if kind == "date" or (kind == "time" and _holds_dates(found[name], time_as))
    }
    numeric = [name for name, kind in columns.items() if kind != "text" and name not in dated]
    marks = {name: decimal or numbers.proven_mark(found[name]) for name in numeric}
    proven = {mark for mark in marks.values() if mark}
    series: dict[str, pd.Series[Any]] = {}
    for name, column in found.items():
        if name in dated:
            series[name] = pd.Series(dates.parse_dates(column, date_order), dtype="datetime64[us]")
        elif name in marks:
            mark = marks[name] or numbers.assumed_mark(column, proven, stream.separator)
            signed = columns[name] != "density"
            series[name] = pd.Series(numbers.parse_numbers(column, mark, signed=signed))
        else:
            tidy = {cell: _tidy(cell) or None for cell in set(column.cells)}
            series[name] = pd.Series([tidy[cell] for cell in column.cells])
    return pd.DataFrame(series).set_axis(pd.Index(lines, name="line"))


def _check_choice(name: str, value: str | None, choices: object) -> None:
    if value is not None and value not in get_args(choices):
        raise InputError(f"{name} cannot be {value!r}", f"Use {', '.join(get_args(choices))}")


def _collect(
    stream: Stream, path: Path, columns: Mapping[str, Kind], optional: Collection[str]
) -> tuple[list[int], dict[str, Column]]:
    """The wanted cells of the rows that hold data. All other rows are counted aloud."""
    lines: list[int] = []
    found = {name: Column(path, name, [], lines) for name in columns}
    places = [find_column(stream.header, name, path) for name in columns]
    blanks = [_MISSING_TEXT if kind == "text" else _MISSING for kind in columns.values()]
    measured = [at for at, kind in zip(places, columns.values(), strict=True) if kind != "text"]
    skipped: dict[str, list[int]] = {}
    summaries: list[int] = []
    for count, (line, row) in enumerate(stream.rows):
        cells = [
            "" if row[at].lower() in blank else row[at]
            for at, blank in zip(places, blanks, strict=True)
        ]
        reason = None
        if not all(cells):
            pairs = zip(columns, cells, strict=True)
            lacking = next((name for name, cell in pairs if not cell and name not in optional), "")
            reason = lacking and f"with no value for {quote(lacking)}"
        if (
            count == 0
            and not reason
            and len(measured) > 1
            and all(_is_unit(row[at]) for at in measured)
        ):
            reason = "of units"
        if row[0].startswith("# ") and not any(numbers.is_number(row[at]) for at in measured):
            reason = "of comment"
        elif row == stream.header:
            reason = "repeating the header"
        if reason:
            skipped.setdefault(reason, []).append(line)
            continue
        if _SUMMARY.fullmatch(next(filter(None, row))):
            summaries.append(line)
        lines.append(line)
        for column, cell in zip(found.values(), cells, strict=True):
            column.cells.append(cell)
    # Only at the foot: higher up, "total" may name a group. Spreadsheets have a sum and a mean.
    if 0 < len(summaries) <= 2 and len(lines) > len(summaries) and measured:
        foot = slice(-len(summaries), None)
        if lines[foot] == summaries:
            skipped["of totals or means"] = summaries
            del lines[foot]
            for column in found.values():
                del column.cells[foot]
    for reason, where in skipped.items():
        plural = "s" * (len(where) > 1)
        listed = ", ".join(map(str, where[:5])) + ", ..." * (len(where) > 5)
        log.warning(
            "%s: skipped %d row%s %s (line%s %s)", path, len(where), plural, reason, plural, listed
        )
    if not lines:
        wanted = " and ".join(quote(name) for name in columns if name not in optional)
        raise InputError(
            f"no row has values for {wanted or 'these columns'}",
            "Fill in the rows below the header, or choose other columns",
            file=path,
        )
    return lines, found


def _tidy(cell: str) -> str:
    """Text that looks the same is the same: one form of each accent, and single spaces."""
    return " ".join(unicodedata.normalize("NFC", unguard(cell)).split())


def _is_unit(cell: str) -> bool:
    return not (re.match(r"[<>~+\-−]?\s*[.,]?\d", cell) or dates.spellings(cell))


def _holds_dates(column: Column, time_as: TimeAs | None) -> bool:
    """Tell dates from day numbers and years, which stay plain numbers."""
    if time_as == "numbers":
        return False
    cells = list(dict.fromkeys(filter(None, column.cells)))
    words = [cell for cell in cells if not numbers.is_number(cell)]
    if words:
        # One stray word among day numbers is a bad number, not a reason to expect dates.
        return 2 * len(words) > len(cells) or any(map(dates.spellings, words))
    if not cells:
        return False
    if time_as == "dates" or all(map(dates.is_compact_date, cells)):
        return True
    values = (
        numbers.parse_number(cell, "point") or numbers.parse_number(cell, "comma") or 0
        for cell in cells
    )
    if not all(_LIKELY_SERIALS[0] <= value < _LIKELY_SERIALS[1] for value in values):
        return False
    day = dates.spellings(cells[0])["ymd"].date()
    if not _DATE_NAME.search(column.name):
        raise column.error(
            cells[0],
            f"is ambiguous: a plain number, or Excel's number for the date {day}",
            "Say which with --time-as numbers or --time-as dates "
            "(in config.yaml, any date_order: means dates)",
        )
    log.info(
        "%s: column %s is read as Excel dates (%s is %s); --time-as numbers keeps the numbers",
        *(column.path, quote(column.name), cells[0], day),
    )
    return True
