"""Reads WebPlotDigitizer's CSV: one series without a header, or several side by side."""

import logging
import re
from pathlib import Path

import numpy as np
import pandas as pd

from littoral.digitising.digitised import PIXEL_COLUMNS, Digitised
from littoral.errors import InputError
from littoral.reading import dates, delimited, numbers
from littoral.reading.column import Column
from littoral.reading.encoding import read_text
from littoral.reading.header import Row, quote
from littoral.writing.csv_text import unguard

log = logging.getLogger(__name__)

# The column names that WebPlotDigitizer gives to the other kinds of axes.
_OTHER_AXES = {
    ("label", "value"): "BarAxes",
    ("label", "y"): "BarAxes",
    ("r", "θ"): "PolarAxes",
    ("a", "b", "c"): "TernaryAxes",
}
_MISSING = ("", "na", "n/a", "#n/a", "nan")
_EXPORT_AGAIN = "Export the data of a 2D (X-Y) plot again, with ';' between the columns"

Pair = tuple[str, Column, Column]


def read_csv(path: Path) -> Digitised:
    """The file holds no calibration, so the errors and pixels are unknown."""
    text = read_text(path)
    rows = list(delimited.read_rows(text.encode(), path, ("X", "Y"))[1])
    start = next((at for at, (_, cells) in enumerate(rows) if _xy_columns(cells)), None)
    for line, cells in rows[:2] if start is None else []:
        for names, kind in _OTHER_AXES.items():
            if tuple(cell.lower() for cell in cells[: len(names)]) == names:
                cause = f"only XYAxes are supported, and these columns belong to {kind}"
                raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")
    pairs = [_single(text, path)] if start is None else _several(rows, start, path)
    pairs = [pair for pair in pairs if pair[1].cells]
    if not pairs:
        raise InputError("holds no points", _EXPORT_AGAIN, file=path)
    x, y = _values([pair[1] for pair in pairs]), _values([pair[2] for pair in pairs])
    series = [name for name, column, _ in pairs for _ in column.cells]
    unknown = dict.fromkeys(["x_error", "y_error", *PIXEL_COLUMNS], np.nan)
    return Digitised(pd.DataFrame({"series": series, "x": x, "y": y, **unknown}))


def _xy_columns(cells: list[str]) -> list[int]:
    lower = [cell.lower() for cell in cells]
    return [at for at in range(len(lower)) if lower[at : at + 2] == ["x", "y"]]


def _several(rows: list[Row], start: int, path: Path) -> list[Pair]:
    """A row of names, a row of X, Y, X, Y, and columns of different lengths."""
    header, body = rows[start][1], rows[start + 1 :]
    starts = _xy_columns(header)
    names = (rows[start - 1][1] if start else []) + [""] * len(header)
    others = [cell for at, cell in enumerate(header) if cell and not {at, at - 1} & set(starts)]
    if others:
        log.warning("%s: only X and Y columns are read, not %s.", path, ", ".join(others))
    for line, cells in body:
        if any(cells[len(header) :]):
            cause = "the row has more cells than the header, as if commas were decimal marks too"
            raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")
    pairs: list[Pair] = []
    for number, at in enumerate(starts, 1):
        name = unguard(names[at]) or (path.stem if len(starts) == 1 else f"{path.stem} {number}")
        if any(name == earlier for earlier, _, _ in pairs):
            raise InputError(f"two series are named {quote(name)}", "Rename one", file=path)
        pairs.append(_pair(name, [(line, cells[at : at + 2]) for line, cells in body], path))
    return pairs


def _single(text: str, path: Path) -> Pair:
    """The user chooses the separator, and no header tells it from a decimal comma."""
    lines = [(at, line.strip().rstrip(",;")) for at, line in enumerate(text.splitlines(), 1)]
    lines = [(at, line) for at, line in lines if re.search(r"\w", line)]
    last = lines[-1][1] if lines else ""
    marks = (r"\t", ";", r"\|", r'(?<="),|,(?=\s*")', r",\s", ",", r"\s+")
    separator = next((mark for mark in marks if re.search(mark, last)), ",")
    rows = [
        (at, [cell.strip('" \t\xa0') for cell in re.split(separator, line)]) for at, line in lines
    ]
    # A title or a header may have been typed above the values.
    while rows and not any(numbers.is_number(c) or dates.spellings(c) for c in rows[0][1]):
        del rows[0]
    for line, cells in rows:
        if any(cells[2:]):
            cause = f"the row has {len(cells)} cells instead of an x and a y"
            raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")
    return _pair(path.stem, rows, path)


def _pair(name: str, rows: list[Row], path: Path) -> Pair:
    lines: list[int] = []
    x, y = (Column(path, f"{name} {axis}", [], lines) for axis in "XY")
    for line, cells in rows:
        filled = [cell for cell in cells[:2] if cell.lower() not in _MISSING]
        if len(filled) == 1:
            cause = f"{quote(filled[0])} in series {quote(name)} is not a pair of x and y"
            raise InputError(cause, "Complete or remove it", file=path, place=f"line {line}")
        if filled:
            lines.append(line)
            x.cells.append(filled[0])
            y.cells.append(filled[1])
    return name, x, y


def _values(columns: list[Column]) -> "pd.Series[float] | pd.Series[pd.Timestamp]":
    """One axis of all the series: either numbers or dates."""
    first = columns[0].cells[0]
    try:
        if not numbers.is_number(first) and dates.spellings(first):
            for column in columns:
                if stray := next(filter(numbers.is_number, column.cells), None):
                    raise column.error(stray, "is a number among dates", "")
            days = [day for column in columns for day in dates.parse_dates(column, None)]
            return pd.Series(days, dtype="datetime64[s]")
        values = []
        for column in columns:
            # WebPlotDigitizer writes no thousands separators, so 1,234 has a decimal comma.
            comma = any("," in cell for cell in column.cells)
            mark = numbers.proven_mark(column) or ("comma" if comma else "point")
            values += numbers.parse_numbers(column, mark)
        return pd.Series(values)
    except InputError as error:
        # The table reader's remedies name options that this command does not have.
        remedy = "Give an X-Y plot's values, as numbers or as dates like 1975/03/01"
        raise InputError(error.cause, remedy, file=error.file, place=error.place) from None
