"""Writes CSV with digits that are stable, and with text that a spreadsheet will not run."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_NUMBER = re.compile(r"[+-]?([\d.,]*([eE][+-]?\d+)?|inf)")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """Remove the apostrophe that `guard` added, if it added one."""
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def _cell(value: object, digits: int) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.{digits}g}"
    return guard(value) if isinstance(value, str) else value


def to_csv(table: "pd.DataFrame", digits: int = 6) -> str:
    """Write a data frame as CSV, with few digits, since the last ones differ between processors."""
    safe = table.rename(columns=lambda name: guard(str(name)))
    for name in safe.select_dtypes(exclude=["number", "bool", "datetime"]):
        safe[name] = safe[name].astype(object).map(lambda value: _cell(value, digits))
    return safe.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")


def rows_to_csv(header: Sequence[str], rows: Iterable[Iterable[object]], digits: int = 6) -> str:
    """Write rows as `to_csv` does, for the jobs and commands that do not import pandas."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([_cell(value, digits) for value in row] for row in (header, *rows))
    return text.getvalue()
