"""Reads WebPlotDigitizer's CSV: one series or several side by side, with or without a header."""

import logging
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from littoral.digitising.digitised import PIXEL_COLUMNS, Digitised
from littoral.digitising.webplotdigitizer.groups import as_error_bars, with_labels
from littoral.errors import InputError
from littoral.reading import dates, delimited, numbers
from littoral.reading.column import Column
from littoral.reading.encoding import read_text
from littoral.reading.header import Row, quote
from littoral.writing.csv_text import unguard

log = logging.getLogger(__name__)

# The column names that WebPlotDigitizer gives to each kind of axes.
_BARS = (["label", "value"], ["label", "y"])
_OTHER_AXES = {("r", "θ"): "PolarAxes", ("a", "b", "c"): "TernaryAxes"}
_GROUPED = "(x|label),(y|value),tuple,group"
_MISSING = ("", "na", "n/a", "#n/a", "nan")
_EXPORT_AGAIN = "Export the data of a 2D (X-Y) or bar plot again, with ';' between the columns"


@dataclass(frozen=True)
class _Dataset:
    """The cells of one series."""

    name: str
    x: Column  # The labels, if these are bars.
    y: Column
    bars: bool
    groups: list[list[str]]  # The tuple and group of each point, if it has point groups.


def read_csv(path: Path) -> Digitised:
    """Return the values of an export. It has no calibration, so errors and pixels are unknown."""
    text = read_text(path)
    rows = list(delimited.read_rows(text.encode(), path, ("X", "Y"))[1])
    start = next((at for at, (_, cells) in enumerate(rows) if _first_columns(cells)), None)
    if start is None:
        _refuse_other_axes(rows[:2], path)
    _refuse_shuffled_groups(rows[: (start or 0) + 1], path)
    datasets = (
        _datasets_without_header(text, path)
        if start is None
        else _datasets_with_header(rows, start, path)
    )
    datasets = [one for one in datasets if one.y.cells]
    if not datasets:
        raise InputError("holds no points", _EXPORT_AGAIN, file=path)
    tables = [_table(one, path) for one in datasets]
    for axis in "xy":
        if len({table[axis].dtype.kind == "M" for table in tables}) > 1:
            cause = f"has dates for {axis} in some series and numbers in others"
            raise InputError(cause, "Export them as separate files", file=path)
    return Digitised(pd.concat(tables, ignore_index=True))


def _refuse_other_axes(headings: list[Row], path: Path) -> None:
    for line, cells in headings:
        for names, kind in _OTHER_AXES.items():
            if tuple(cell.lower() for cell in cells[: len(names)]) == names:
                cause = f"only XYAxes and BarAxes are supported, and these columns belong to {kind}"
                raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")


def _refuse_shuffled_groups(headings: list[Row], path: Path) -> None:
    for line, cells in headings:
        named = ",".join(cell.lower() for cell in cells)
        if {"tuple", "group"} <= set(named.split(",")) and not re.search(_GROUPED, named):
            cause = "the columns of point groups are not in the order X, Y, Tuple, Group"
            raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")


def _table(dataset: _Dataset, path: Path) -> pd.DataFrame:
    unknown = dict.fromkeys(["x_error", "y_error", *PIXEL_COLUMNS], np.nan)
    x = 0.0 if dataset.bars else _values(dataset.x)
    table = pd.DataFrame({"series": dataset.name, "x": x, "y": _values(dataset.y), **unknown})
    if dataset.bars:
        table = with_labels(table, [unguard(cell) for cell in dataset.x.cells])
    if names := list(dict.fromkeys(group for _, group in dataset.groups if group)):
        tuples = [_tuple_number(at) if group else None for at, group in dataset.groups]
        table = as_error_bars(table, tuples, [group for _, group in dataset.groups], names, path)
    elif not dataset.bars and _in_threes(table):
        log.warning(
            "%s, series %s: the points come in threes at one x, and each is read as a value. "
            "If they are means with error bars, use the saved project, which names their groups.",
            path,
            quote(dataset.name),
        )
    return table.assign(x=np.arange(len(table)) + 1) if dataset.bars else table


def _tuple_number(cell: str) -> int | None:
    """Return a point's tuple, or None where the file has -1. A spreadsheet may write 2 as 2.0."""
    match = re.fullmatch(r"(\d+)([.,]0*)?", cell)
    return int(match[1]) if match else None


def _in_threes(table: pd.DataFrame) -> bool:
    """Tell whether the points look like means with error bars, exported without their groups.

    They then come in threes at one x, with one of each three midway between the others.
    """
    if len(table) < 6 or len(table) % 3 or not all(table[key].dtype.kind == "f" for key in "xy"):
        return False
    x = table["x"].to_numpy().reshape(-1, 3)
    y = np.sort(table["y"].to_numpy().reshape(-1, 3))
    midway = np.abs(y[:, 1] - y.mean(axis=1)) < 0.1 * np.ptp(y, axis=1)
    return bool(((np.ptp(x, axis=1) < 0.01 * np.ptp(x)) & midway).all())


def _first_columns(cells: list[str]) -> list[int]:
    """Return the index of each cell that starts a pair of headings, such as X, Y."""
    lower = [cell.lower() for cell in cells]
    return [at for at in range(len(lower)) if lower[at : at + 2] in (["x", "y"], *_BARS)]


def _datasets_with_header(rows: list[Row], start: int, path: Path) -> list[_Dataset]:
    """Return the datasets below a header such as X, Y, X, Y, which is in the row `start`.

    The row above it may name them, and their columns may differ in length.
    """
    header = rows[start][1]
    body = rows[start + 1 :]
    lower = [cell.lower() for cell in header]
    spans = [
        range(at, at + (4 if lower[at + 2 : at + 4] == ["tuple", "group"] else 2))
        for at in _first_columns(header)
    ]
    names = (rows[start - 1][1] if start else []) + [""] * len(header)
    others = [cell for at, cell in enumerate(header) if cell and all(at not in s for s in spans)]
    if others:
        log.warning("%s: only X and Y columns are read, not %s.", path, ", ".join(others))
    for line, cells in body:
        if any(cells[len(header) :]):
            cause = "the row has more cells than the header, as if commas were decimal marks too"
            raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")
    datasets: list[_Dataset] = []
    for number, span in enumerate(spans, 1):
        unnamed = path.stem if len(spans) == 1 else f"{path.stem} {number}"
        name = unguard(names[span.start]) or unnamed
        if any(name == earlier.name for earlier in datasets):
            raise InputError(f"two series are named {quote(name)}", "Rename one", file=path)
        datasets.append(_dataset(name, body, span, lower[span.start] == "label", path))
    return datasets


def _datasets_without_header(text: str, path: Path) -> list[_Dataset]:
    """Return the datasets of a file that has no header. Its separator is guessed."""
    lines = [(at, line.rstrip().rstrip(",;")) for at, line in enumerate(text.splitlines(), 1)]
    lines = [(at, line.lstrip(" ")) for at, line in lines if re.search(r"\w", line)]
    last = lines[-1][1].strip() if lines else ""
    # In the order in which they are tried on the last line. A bare comma may be a decimal mark.
    marks = (r"\t", ";", r"\|", r'(?<="),|,(?=\s*")', r",\s", ",", r"\s+")
    separator = next((mark for mark in marks if re.search(mark, last)), ",")
    rows = [
        (at, [cell.strip('" \t\xa0') for cell in re.split(separator, line)]) for at, line in lines
    ]
    # A title or a header may have been typed above the values.
    while rows and not any(map(_is_value, rows[0][1])):
        del rows[0]
    while rows and not any(cells[0] for _, cells in rows):  # Empty columns at the left.
        rows = [(line, cells[1:]) for line, cells in rows]
    if not rows:
        return []
    line, widest = max(rows, key=lambda row: len(row[1]))
    width = len(widest)
    if width == 4 and numbers.is_number(widest[2]) and not _is_value(widest[3]):
        spans = [range(4)]  # x, y, the number of a tuple and the name of a group.
    else:
        spans = [range(at, at + 2) for at in range(0, width, 2)]
    if len(spans) > 1:
        # "1,5,2,25" may be two series, or the one point (1.5, 2.25) with decimal commas.
        whole = all(re.fullmatch(r"\d*", cell) for _, cells in rows for cell in cells[1::2])
        if width % 2 or (separator == "," and whole and "." not in "".join(widest)):
            cause = f"the row has {width} cells instead of an x and a y for each series"
            if width % 2 == 0:
                cause += ", or its commas are decimal marks too"
            raise InputError(cause, _EXPORT_AGAIN, file=path, place=f"line {line}")
        log.warning("%s: there is no header, so each two columns are read as a series.", path)
    datasets = []
    for number, span in enumerate(spans, 1):
        firsts = [cell for _, cells in rows for cell in cells[span.start : span.start + 1] if cell]
        name = path.stem if len(spans) == 1 else f"{path.stem} {number}"
        datasets.append(_dataset(name, rows, span, not any(map(_is_value, firsts)), path))
    return datasets


def _is_value(cell: str) -> bool:
    return bool(numbers.is_number(cell) or dates.spellings(cell))


def _dataset(name: str, rows: list[Row], span: range, bars: bool, path: Path) -> _Dataset:
    """Return the dataset in some columns of the rows. Rows that are empty there are skipped."""
    lines: list[int] = []
    x = Column(path, f"{name} X", [], lines)
    y = Column(path, f"{name} Y", [], lines)
    groups = []
    for line, row in rows:
        cells = [row[at] if at < len(row) else "" for at in span]
        filled = [cell for cell in cells[:2] if cell.lower() not in _MISSING]
        if bars and cells[1] in filled:
            filled = cells[:2]  # A bar may have no label, or one such as NA.
        if len(filled) == 1:
            cause = f"{quote(filled[0])} in series {quote(name)} is not a pair of x and y"
            raise InputError(cause, "Complete or remove it", file=path, place=f"line {line}")
        if filled:
            lines.append(line)
            x.cells.append(filled[0])
            y.cells.append(filled[1])
            if len(span) == 4:
                groups.append(cells[2:])
    return _Dataset(name, x, y, bars, groups)


def _values(column: Column) -> "pd.Series[float] | pd.Series[pd.Timestamp]":
    """Return a column as numbers or as dates."""
    first = column.cells[0]
    try:
        if not numbers.is_number(first) and dates.spellings(first):
            if stray := next(filter(numbers.is_number, column.cells), None):
                raise column.error(stray, "is a number among dates", "")
            return pd.Series(dates.parse_dates(column, None), dtype="datetime64[s]")
        # WebPlotDigitizer writes no thousands separators, so 1,234 has a decimal comma.
        comma = any("," in cell for cell in column.cells)
        mark = numbers.proven_mark(column) or ("comma" if comma else "point")
        return pd.Series(numbers.parse_numbers(column, mark))
    except InputError as error:
        # The table reader's remedies name options that this command does not have.
        remedy = "Give an X-Y plot's values, as numbers or as dates like 1975/03/01"
        raise InputError(error.cause, remedy, file=error.file, place=error.place) from None
