"""Chooses rows by conditions such as station=north or day<=12."""

import operator
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from littoral.errors import InputError
from littoral.reading import dates, gaps, numbers, times
from littoral.reading.column import Column
from littoral.reading.header import plain_name, quote
from littoral.reading.values import check_measured
from littoral.writing.csv_text import unguard
from littoral.writing.messages import short_list

Where = str | Iterable[str] | Mapping[str, Any]
"""Conditions as text, or columns with the value, or the values, that each may have."""

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(r"(.+?)(==?|!=|<=|>=)(.*)", re.DOTALL)
_STRICT_INEQUALITY = re.compile(r"(.+)([<>])(.+)", re.DOTALL)


@dataclass(frozen=True)
class Condition:
    """One test of a column, such as day<=12. With the sign =, any of the values will do."""

    column: str
    sign: str
    values: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.column}{self.sign}{' or '.join(self.values)}"


def parse_conditions(where: Where | None) -> list[Condition]:
    """Return the conditions that a row must all meet.

    Several values for one column are alternatives: station=north and station=south become the one
    condition "station=north or south".
    """
    if isinstance(where, Mapping):
        return [Condition(str(name), "=", _as_texts(values)) for name, values in where.items()]
    found: dict[object, Condition] = {}
    for text in [where] if isinstance(where, str) else where or ():
        if not (match := _CONDITION.fullmatch(text) or _STRICT_INEQUALITY.fullmatch(text)):
            raise InputError(
                f"{quote(text)} is no condition", "Write it like station=north or 'day<=12'"
            )
        name, sign, value = (part.strip() for part in match.groups())
        key = plain_name(name) if sign in ("=", "==") else text
        earlier = found[key].values if key in found else ()
        found[key] = Condition(name, sign.replace("==", "="), (*earlier, value))
    return list(found.values())


def chosen(
    conditions: Iterable[tuple[Condition, Column]],
    count: int,
    codes: gaps.MissingCodes,
    order: dates.Order | None = None,
    assumed_mark: Callable[[Column], numbers.DecimalMark] = lambda _: "point",
) -> list[bool]:
    """Return whether each of `count` rows meets all the conditions. It is an error if none does.

    `assumed_mark` gives the decimal mark of a column whose own cells do not prove one. `codes`
    stand for missing values, so -999 does not meet temperature<5.
    """
    keep = [True] * count
    applied = []
    for condition, column in conditions:
        if condition.sign in _COMPARISONS:
            passing = _compared(condition, column, order, assumed_mark, codes)
        else:
            equal = {
                cell for value in condition.values for cell in _equal(value, column, assumed_mark)
            }
            passing = equal if condition.sign == "=" else set(column.cells) - equal
        keep = [kept and cell in passing for kept, cell in zip(keep, column.cells, strict=True)]
        applied.append(str(condition))
        if not any(keep):
            raise InputError(
                f"no row has {' and '.join(applied)}",
                "Change --where (in config.yaml, where:)",
                file=column.path,
            )
    return keep


def tidy(cell: str) -> str:
    """Return a cell with single spaces and one Unicode form of each accent.

    Two cells that look the same to the user are then equal.
    """
    return " ".join(unicodedata.normalize("NFC", unguard(cell)).split())


def is_word(label: str) -> bool:
    """Return whether a label is a word, in which letter case means nothing.

    A word has at least three different letters. So `North` and `north` are one word, but `AA` and
    `Aa` may be two genotypes.
    """
    return len(set(filter(str.isalpha, label.casefold()))) >= 3


def _as_texts(values: Any) -> tuple[str, ...]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return tuple(map(str, values if several else [values]))


def _number(text: str, mark: numbers.DecimalMark | None) -> float | None:
    """Return the number in a condition on a column with this decimal mark, or else None.

    Either mark may be typed. But 1,000 might be a thousand, so it is 1 only in a column that has
    decimal commas, and otherwise no number.
    """
    if "," not in text or not numbers.is_ambiguous(text):
        return numbers.parse_any_number(text)
    return numbers.parse_number(text, "comma") if mark == "comma" else None


def _cell_number(cell: str, mark: numbers.DecimalMark | None) -> float | None:
    """Return a cell's number, or None. 1.000 has one only if the column's mark is known."""
    if numbers.is_ambiguous(cell):
        return numbers.parse_number(cell, mark) if mark else None
    return numbers.parse_any_number(cell)


def _equal(
    value: str, column: Column, assumed_mark: Callable[[Column], numbers.DecimalMark]
) -> set[str]:
    """Return the cells that are this word or this number. It is an error if there are none."""
    cells = dict.fromkeys(column.cells)
    wanted = tidy(value)
    found = {cell for cell in cells if tidy(cell) == wanted}
    if is_word(wanted) or not found:
        found = {cell for cell in cells if tidy(cell).casefold() == wanted.casefold()}
    mark = None
    # The column may hold labels, so it is no error if its decimal mark is unclear.
    with suppress(InputError):
        mark = numbers.proven_mark(column) or assumed_mark(column)
    # A value that was copied from a cell means what it does there.
    number = _cell_number(value, mark) if value in cells else _number(value, mark)
    if number is not None:
        found |= {cell for cell in cells if _cell_number(cell, mark) == number}
    if not found:
        held = short_list(map(quote, cells), 12)
        raise InputError(
            f"no row has {quote(value)}",
            f"Give --where (in config.yaml, `where`) one of: {held}",
            file=column.path,
            place=f"column {column.name}",
        )
    return found


def _compared(
    condition: Condition,
    column: Column,
    order: dates.Order | None,
    assumed_mark: Callable[[Column], numbers.DecimalMark],
    codes: gaps.MissingCodes,
) -> set[str]:
    """Return the cells that meet a comparison with a number, a time or a date."""
    (text,) = condition.values
    holds: Any = _COMPARISONS[condition.sign]
    # Cells with no digit are missing values, units or comments. Like codes, they meet nothing.
    cells = [cell if re.search(r"\d", cell) and cell not in codes else "" for cell in column.cells]
    column = replace(column, cells=cells)
    values: list[Any] | None
    limit: Any = times.hours_of(text) if ":" in text else numbers.parse_any_number(text)
    if limit is not None:
        values = times.elapsed_hours(column, quietly=True)
        mark = None
        if values is None:
            mark = numbers.proven_mark(column) or assumed_mark(column)
            values = numbers.parse_numbers(column, mark)
        if ":" not in text and (limit := _number(text, mark)) is None:
            raise InputError(
                f"{quote(text)} in {condition} is ambiguous",
                f"Write {text.replace(',', '')} or {text.replace(',', '.')}",
            )
        # A code that was not declared does harm only if it meets the condition.
        if (suspect := codes.suspect(values)) and holds(suspect[0], limit):
            lines = pd.Index(column.lines, name="line" if column.path else None)
            check_measured(pd.Series(values, lines, name=column.name), codes, column.path)
    elif len(days := set(dates.spellings(text).values())) == 1:
        limit = days.pop()
        values = times.parse_dates(column, order)
        if ":" not in text:
            limit = limit.date()
            values = [value and value.date() for value in values]
    else:
        raise InputError(
            f"{quote(text)} in {condition} cannot be compared",
            "Give a number, a time like 16:30, or a date like 1997-04-23",
        )
    return {cell for cell, value in zip(cells, values, strict=True) if cell and holds(value, limit)}
