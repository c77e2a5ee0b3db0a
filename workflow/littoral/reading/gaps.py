"""Recognises cells that hold no measurement: missing values, and limits such as <20."""

import logging
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from littoral.reading.column import Column
from littoral.reading.header import quote
from littoral.reading.numbers import parse_any_number

log = logging.getLogger(__name__)

BelowLimit = Literal["skip", "zero", "half", "limit"]
Codes = str | float | Iterable[str | float]

# Fewer words mean "missing" in a text column: "none" may be a treatment, and "ND" a place.
MISSING_TEXT = frozenset({"", "na", "n/a", "#n/a", "n.a.", "n.d."})
MISSING = MISSING_TEXT | {
    "nd",
    "n.d",
    "n. d.",
    "n/d",
    "n.a",
    "nan",
    "nat",
    "<na>",
    "null",
    "none",
    "missing",
    "-",
    "--",
    "–",
    "—",
    ".",
    "?",
}
NO_CODES = "none"
"""Given as a code, it says that numbers which look like codes are measurements."""

# The usual codes for a missing value, such as -9, 99, -999.9, -9998, 8888, -32768 and 1e+30.
_CODE_LIKE = re.compile(
    r"-9(\.99+)?|-?99+(\.9+)?|-(99+[78]|888|777)|-?(8888+|7777+|3276[78])|-?[\d.]+e\+[23]\d"
)


class MissingCodes:
    """The codes that a user declared. -999 also stands for -999.0 and -999,00."""

    def __init__(self, codes: Codes) -> None:
        listed = [codes] if isinstance(codes, str | int | float) else codes
        self.words = {str(code).strip().lower() for code in listed}
        self.looks_for_others = NO_CODES not in self.words
        self.words.discard(NO_CODES)
        self.values = {parse_any_number(word) for word in self.words} - {None}

    def __contains__(self, cell: str) -> bool:
        if not self.words:
            return False
        return cell.lower() in self.words or parse_any_number(cell) in self.values

    def suspect(self, values: Iterable[float]) -> tuple[float, str] | None:
        """Return a value that seems to be an undeclared code, with the reason, or else None.

        It looks like a code, as -999 and 9999 do, and lies far from all the other values.
        """
        distinct = {value for value in values if math.isfinite(value)}
        ordered = sorted(distinct)
        extremes = ordered[:3] + ordered[-3:]
        codes = [value for value in extremes if _CODE_LIKE.fullmatch(f"{value:.10g}")]
        if not self.looks_for_others or not codes or not (others := distinct - set(codes)):
            return None
        low = min(others)
        high = max(others)
        span = f"the other values lie from {low:g} to {high:g}"
        for code in sorted(codes, key=abs, reverse=True):
            # -999 is suspect if all other values are above -199.8, however widely they spread.
            if code <= -99 and low > code / 5:
                return code, f"looks like a code for a missing value: it is negative, and {span}"
            margin = high - low if code < 0 else 3 * (high - low)
            if not low - margin <= code <= high + margin:
                return code, f"looks like a code for a missing value: {span}"
        return None


def is_limit(cell: str) -> bool:
    """Return whether a cell is a limit of detection, such as <20."""
    return cell.startswith(("<", "≤")) and cell.lower() not in MISSING


def bare_limits(column: Column, choice: BelowLimit | None) -> Column:
    """Return the column with 20 in place of <20, so that its numbers can be read."""
    limits = list(filter(is_limit, column.cells))
    if not limits:
        return column
    if choice is None:
        raise column.error(
            limits[0],
            "is not a number, but a limit of detection",
            "Say what to do with such values: --below-limit skip, zero, half or limit "
            "(in config.yaml, below_limit:)",
        )
    log.warning(
        "%s: values below a limit in column %s, such as %s, are taken as %s: %d of %d",
        column.path,
        quote(column.name),
        quote(limits[0]),
        {"zero": "zero", "half": "half the limit", "limit": "the limit"}[choice],
        len(limits),
        len(column.cells),
    )
    bare = {cell: "0" if choice == "zero" else cell.lstrip("<≤= ") for cell in limits}
    return replace(column, cells=[bare.get(cell, cell) for cell in column.cells])


def with_limits(column: Column, values: Sequence[float], choice: BelowLimit | None) -> list[float]:
    """Return the values with each limit halved, if that is the choice.

    `column` still has its cells like <20, and `values` were read from what `bare_limits` gave.
    """
    share = 0.5 if choice == "half" else 1
    pairs = zip(column.cells, values, strict=True)
    return [value * share if is_limit(cell) else value for cell, value in pairs]
