"""Chooses rows by conditions such as station=north or day<=12."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from littoral.errors import InputError
from littoral.reading import dates, gaps, numbers, times
from littoral.reading.column import Column
from littoral.reading.header import listed, plain_name, quote
from littoral.writing.csv_text import unguard

Where = str | Iterable[str] | Mapping[str, Any]
"""Conditions as text, or columns with the value, or the values, that each may have."""

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(r"(.+?)(==?|!=|<=|>=)(.*)", re.DOTALL)
_STRICT = re.compile(r"(.+)([<>])(.+)", re.DOTALL)


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    values: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.column}{self.sign}{' or '.join(self.values)}"


def parse_conditions(where: Where | None) -> list[Condition]:
    """A row must meet them all, but several values for one column are alternatives."""
    if isinstance(where, Mapping):
        return [Condition(str(name), "=", _as_texts(values)) for name, values in where.items()]
    found: dict[object, Condition] = {}
    for text in [where] if isinstance(where, str) else where or ():
        if not (match := _CONDITION.fullmatch(text) or _STRICT.fullmatch(text)):
            raise InputError(
                f"{quote(text)} is no condition", "Write it like station=north or 'day<=12'"
            )
        name, sign, value = (part.strip() for part in match.groups())
        key = plain_name(name) if sign in ("=", "==") else text
        earlier = found[key].values if key in found else ()
        found[key] = Condition(name, sign.replace("==", "="), (*earlier, value))
    return list(found.values())


def chosen(
    conditions: Iterable[tuple[Condition, Column]], count: int, order: dates.Order | None = None
) -> list[bool]:
    """Whether each of `count` rows meets all the conditions. It is an error if none does."""
    keep = [True] * count
    before = ""
    for condition, column in conditions:
        cells = list(dict.fromkeys(column.cells))
        if condition.sign in _COMPARISONS:
            passing = _compared(condition, column, order)
        else:
            equal = set().union(*(_equal(value, cells, column) for value in condition.values))
            passing = equal if condition.sign == "=" else set(cells) - equal
        keep = [kept and cell in passing for kept, cell in zip(keep, column.cells, strict=True)]
        if not any(keep):
            raise InputError(
                f"no row has {before}{condition}",
                "Change --where (in config.yaml, where:)",
                file=column.path,
            )
        before += f"{condition} and "
    return keep


def tidy(cell: str) -> str:
    """Text that looks the same is the same: one form of each accent, and single spaces."""
    return " ".join(unicodedata.normalize("NFC", unguard(cell)).split())


def is_word(label: str) -> bool:
    """`North` and `north` are one word. `AA` and `Aa` may be two genotypes."""
    return len(set(filter(str.isalpha, label.casefold()))) >= 3


def _as_texts(values: Any) -> tuple[str, ...]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return tuple(map(str, values if several else [values]))


def _number(cell: str) -> float | None:
    value = numbers.parse_number(cell, "comma") if "." not in cell else None
    return numbers.parse_number(cell, "point") if value is None else value


def _equal(value: str, cells: list[str], column: Column) -> set[str]:
    wanted, number = tidy(value), _number(value)
    found = {cell for cell in cells if tidy(cell) == wanted}
    if is_word(wanted) or not found:
        found = {cell for cell in cells if tidy(cell).casefold() == wanted.casefold()}
    if number is not None:
        found |= {cell for cell in cells if _number(cell) == number}
    if not found:
        held = listed([quote(cell) for cell in cells], 12)
        raise InputError(
            f"no row has {quote(value)}",
            f"Give --where (in config.yaml, `where`) one of: {held}",
            file=column.path,
            place=f"column {column.name}",
        )
    return found


def _compared(condition: Condition, column: Column, order: dates.Order | None) -> set[str]:
    (text,) = condition.values
    # Units and comments have no digit, and meet no comparison.
    cells = [
        c if c.lower() not in gaps.MISSING and re.search(r"\d", c) else "" for c in column.cells
    ]
    column = replace(column, cells=cells)
    values: list[Any]
    limit: Any = times.hours_of(text) if ":" in text else _number(text)
    if limit is not None:
        mark = numbers.proven_mark(column) or "point"
        values = times.elapsed_hours(column, quietly=True) or numbers.parse_numbers(column, mark)
    elif len(days := set(dates.spellings(text).values())) == 1:
        limit, values = days.pop(), times.parse_dates(column, order)
        if ":" not in text:
            values = [value and value.date() for value in values]
            limit = limit.date()
    else:
        raise InputError(
            f"{quote(text)} in {condition} cannot be compared",
            "Give a number, a time like 16:30, or a date like 1997-04-23",
        )
    holds: Any = _COMPARISONS[condition.sign]
    return {cell for cell, value in zip(cells, values, strict=True) if cell and holds(value, limit)}
