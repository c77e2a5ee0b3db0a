"""Numbers with a decimal point or comma, and with or without thousands separators."""

import math
import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from typing import Literal

from littoral.errors import InputError
from littoral.reading.column import Column
from littoral.reading.header import quote
from littoral.reading.workbook import StoredNumber

DecimalMark = Literal["point", "comma"]


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{thousands} '’])\d{{3}}(?:(?P=mark)\d{{3}})*"
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped}(?:[{decimal}]\d*)?)", re.ASCII)


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_OPTION = "--decimal point or --decimal comma (in config.yaml, decimal: point or comma)"
MISSING_OPTION = "--missing CODE (in config.yaml, missing:)"


def parse_number(cell: str, decimal: DecimalMark) -> float | None:
    """None if the cell is no number under that decimal mark."""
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
    """Wide digits, narrow spaces and typeset minus signs. Not superscripts: 10³ is not 103."""
    if any(unicodedata.category(character) == "No" for character in cell):
        return cell
    return unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")


def is_number(cell: str) -> bool:
    return parse_number(cell, "point") is not None or parse_number(cell, "comma") is not None


def proven_mark(column: Column) -> DecimalMark | None:
    """The mark shown by a cell that can be read in one way only, such as 0.125 or 12,5."""
    witnesses: dict[DecimalMark, str] = {}
    for cell in column.cells:
        # Once a mark is proven, only a cell that holds the other one can contradict it.
        if "," in cell or ("." in cell and "point" not in witnesses):
            point, comma = parse_number(cell, "point"), parse_number(cell, "comma")
            if (point is None) != (comma is None):
                witnesses.setdefault("comma" if point is None else "point", cell)
    if len(witnesses) == 2:
        other = witnesses["point"]
        raise column.error(
            witnesses["comma"],
            f"has a decimal comma, but {quote(other)} on line {column.line_of(other)} has a point",
            "Write the whole column in one way",
        )
    if not witnesses and column.left_out:
        others = Column(column.path, column.name, column.left_out, [0] * len(column.left_out))
        with suppress(InputError):
            return proven_mark(others)
    return next(iter(witnesses), None)


def assumed_mark(
    column: Column, elsewhere: Collection[DecimalMark], separator: str | None
) -> DecimalMark:
    """The mark of a column that proves none: that of the other columns, or else of the format."""
    if len(elsewhere) == 1:
        return next(iter(elsewhere))
    # Semicolons mostly go with decimal commas. With tabs, 950 beside 1.730 is suspect.
    point_is_safe = separator in (",", " ") or (
        separator != ";" and not any(cell.isdigit() and cell != "0" for cell in column.cells)
    )
    for cell in column.cells:
        if "," in cell or ("." in cell and not point_is_safe):
            point, comma = parse_number(cell, "point"), parse_number(cell, "comma")
            if point is not None and comma is not None and point != comma:
                raise column.error(
                    cell,
                    f"is ambiguous: {point:g} with a decimal point, {comma:g} with a decimal comma",
                    f"Say which with {_OPTION}",
                )
    return "point"


def parse_numbers(column: Column, decimal: DecimalMark) -> list[float]:
    """Finite numbers, and NaN for the empty cells."""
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
