"""CSV as littoral writes it: stable digits, and text that a spreadsheet will not run."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_NUMBER = re.compile(r"[+-]?[\d.,]*([eE][+-]?\d+)?")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """The inverse of `guard`."""
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def to_csv(table: "pd.DataFrame", digits: int = 6) -> str:
    """Few digits by default, because the last ones differ between processors."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return guard(value)
        return f"{value:.{digits}g}" if isinstance(value, float) and value == value else value

    safe = table.rename(columns=lambda name: guard(str(name)))
    for name in safe.select_dtypes(exclude=["number", "bool", "datetime"]):
        safe[name] = safe[name].astype(object).map(cell)
    return safe.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")
