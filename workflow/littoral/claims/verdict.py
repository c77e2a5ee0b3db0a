"""Compares a computed value with a printed one."""

import math

from littoral.claims.printed import Cell
from littoral.reading.notation import Number, is_strict
from littoral.vocabulary import AS_PRINTED


def verdict(
    cell: Cell, reading: str, value: float, low: float, high: float, tolerance: float
) -> str:
    """Return the verdict on our `value`, which may lie anywhere from `low` to `high`.

    `tolerance` is in the cell's unit, and is 0 if the claim has none.
    """
    agreeing = "reproduced" if reading == AS_PRINTED else "corrected"
    if cell.role == "statement":
        return agreeing if value == 1 else "differs"
    if agrees(cell.number, value, low, high):
        return agreeing
    if tolerance and abs(value - cell.value) <= tolerance:
        return "close" if reading == AS_PRINTED else "corrected"
    return "differs"


def agrees(printed: Number, value: float, low: float, high: float) -> bool:
    """Return whether our `value`, or another from `low` to `high`, would be printed so."""
    if not (math.isfinite(value) and math.isfinite(printed.value)):
        return value == printed.value
    if printed.is_bound and is_strict(printed.text):
        return low < printed.high and high > printed.low
    # Decimal fractions are not exact in binary, and intervals that touch do agree.
    slack = 1e-9 * abs(printed.value)
    if not printed.is_bound and printed.low < printed.high:
        slack = min(slack, (printed.high - printed.low) / 1000)
    return low <= printed.high + slack and high >= printed.low - slack
