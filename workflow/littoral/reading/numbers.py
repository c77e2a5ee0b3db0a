"""Reads measured numbers, with a decimal point or comma and any thousands separators."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from littoral.errors import InputError
from littoral.reading.column import Column
from littoral.reading.header import quote

DecimalMark = Literal["point", "comma"]


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{thousands} '’])\d{{3}}(?:(?P=mark)\d{{3}})*"
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped}(?:[{decimal}]\d*)?)", re.ASCII)


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_OPTION = "--decimal point or --decimal comma (in config.yaml, decimal: point or comma)"
MISSING_OPTION = "--missing CODE (in config.yaml, missing:)"


def parse_number(cell: str, decimal: DecimalMark) -> float | None:
    """Return the cell's value, or None if it is no number under that decimal mark."""
    if isinstance(cell, StoredNumber):
        return float(cell)
    if not cell.isascii():
        cell = _ascii(cell)
    match = _GRAMMARS[decimal].fullmatch(cell)
    if match is None:
        return None
    if match["mark"]:
        cell = cell.replace(match["mark"], "")
    return float(cell.replace(",", "."))


def _ascii(cell: str) -> str:
    """Replace wide digits, narrow spaces and typeset minus signs, but never 10³ by 103."""
    # "No" is Unicode's category of "other numbers", such as ³ and ½.
    if any(unicodedata.category(character) == "No" for character in cell):
        return cell
    return unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")


def parse_any_number(cell: str) -> float | None:
    """Return the cell's value with a decimal point, or else with a decimal comma, or else None."""
    value = parse_number(cell, "point")
    return parse_number(cell, "comma") if value is None else value


def is_number(cell: str) -> bool:
    return parse_any_number(cell) is not None


def proven_mark(column: Column) -> DecimalMark | None:
    """Return the decimal mark that a cell proves by having one reading only, as 0.125 or 12,5 has.

    It is an error if the column proves both marks.
    """
    proofs: dict[DecimalMark, str] = {}
    for cell in column.cells:
        # Once a point is proven, only a cell with a comma can contradict it.
        if "," in cell or ("." in cell and "point" not in proofs):
            point = parse_number(cell, "point")
            comma = parse_number(cell, "comma")
            if (point is None) != (comma is None):
                proofs.setdefault("comma" if point is None else "point", cell)
    if len(proofs) == 2:
        other = proofs["point"]
        raise column.error(
            proofs["comma"],
            f"has a decimal comma, but {quote(other)} on line {column.line_of(other)} has a point",
            "Write the whole column in one way",
        )
    if not proofs and column.left_out:
        return _hinted_mark(column.left_out)
    return next(iter(proofs), None)


def _hinted_mark(cells: list[str]) -> DecimalMark | None:
    """Return the decimal mark that some cells prove, or None if they prove neither or both."""
    with suppress(InputError):
        return proven_mark(Column(None, "", cells, list(range(len(cells)))))
    return None


def assumed_mark(column: Column, others: Iterable[Column], separator: str | None) -> DecimalMark:
    """Return the decimal mark of a column that proves none, because its cells are like 1.730.

    The other columns decide if they agree. Otherwise it is a point where the file's format makes
    that safe, and an error where it does not.
    """
    ambiguous = [cell for cell in column.cells if is_ambiguous(cell)]
    if not ambiguous:
        return "point"
    hints = (_hinted_mark(other.cells) or _hinted_mark(other.left_out) for other in others)
    elsewhere = set(filter(None, hints))
    if len(elsewhere) == 1:
        return elsewhere.pop()
    # Semicolons mostly go with decimal commas. In a file with tabs, 1.730 may be a whole number too
    # if its column has others, such as 950.
    has_whole_numbers = any(cell.isdigit() and cell != "0" for cell in column.cells)
    point_is_safe = separator in (",", " ") or (separator != ";" and not has_whole_numbers)
    for cell in ambiguous:
        if "," in cell or not point_is_safe:
            raise column.error(
                cell,
                f"is ambiguous: {parse_number(cell, 'point'):g} with a decimal point, "
                f"{parse_number(cell, 'comma'):g} with a decimal comma",
                f"Say which with {_OPTION}",
            )
    return "point"


def is_ambiguous(cell: str) -> bool:
    """Return whether the two decimal marks give different numbers, as they do for 1,730."""
    if "," not in cell and "." not in cell:
        return False
    point = parse_number(cell, "point")
    comma = parse_number(cell, "comma")
    return point is not None and comma is not None and point != comma


def parse_numbers(column: Column, decimal: DecimalMark) -> list[float]:
    """Return the column's values, with NaN for empty cells. Any other cell must be finite."""
    values = []
    for cell in column.cells:
        value = parse_number(cell, decimal) if cell else math.nan
        if value is None and is_number(cell):
            raise column.error(
                cell, f"is no number with a decimal {decimal}", f"Correct it, or use {_OPTION}"
            )
        if value is None and not _INFINITY.fullmatch(cell):
            remedy = f"Write a bare number. If it stands for no value, say so with {MISSING_OPTION}"
            raise column.error(cell, "is not a number", remedy)
        if value is None or math.isinf(value):
            raise column.error(cell, "is infinite", "Correct it, or write NA")
        values.append(value)
    return values
