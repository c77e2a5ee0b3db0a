"""Reads printed.csv, which lists every number of a paper with its place and its rounding."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from littoral.reading.notation import Number
from littoral.reading.results import read_rows


class Cell(NamedTuple):
    """A printed number or statement. Whatever lies from `low` to `high` would be printed so."""

    id: str
    file: str
    row: str
    column: str
    locator: str
    quantity: str
    unit: str
    role: str
    printed: str
    value: float
    low: float
    high: float

    @property
    def number(self) -> Number:
        return Number(self.printed, self.value, self.low, self.high)


def read_printed(path: Path) -> dict[str, Cell]:
    """Return the cells of a printed.csv, by id."""
    cells = {}
    for row in read_rows(path):
        numbers = {name: float(row[name] or math.nan) for name in ("value", "low", "high")}
        cells[row["id"]] = Cell(**{**row, **numbers})  # type: ignore[arg-type]
    return cells


def matching(pattern: str, ids: Iterable[str]) -> list[str]:
    """Return the ids that fit a pattern, in which `*` stands for any text without a dot."""
    return list(filter(id_pattern(pattern).fullmatch, ids))


def id_pattern(pattern: str) -> re.Pattern[str]:
    """Return a pattern of ids as a regular expression, with a group for each `*`."""
    return re.compile(re.escape(pattern).replace(r"\*", "([^.]*)"))
