"""printed.csv: every number of a paper, tidy, with its place and its rounding interval."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from littoral.reading.results import read_rows


class Cell(NamedTuple):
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


def read_printed(path: Path) -> dict[str, Cell]:
    cells = {}
    for row in read_rows(path):
        numbers = {name: float(row[name] or math.nan) for name in ("value", "low", "high")}
        cells[row["id"]] = Cell(**{**row, **numbers})  # type: ignore[arg-type]
    return cells


def matching(pattern: str, ids: Iterable[str]) -> list[str]:
    """`*` stands for any text without a dot."""
    return list(filter(re.compile(re.escape(pattern).replace(r"\*", "[^.]*")).fullmatch, ids))
