"""Compares a computed value with a printed one."""

import math

from littoral.claims.printed import Cell
from littoral.reading.notation import is_strict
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
    if not (math.isfinite(value) and math.isfinite(cell.value)):
        return agreeing if value == cell.value else "differs"
    if _meets(cell, low, high):
        return agreeing
    if tolerance and abs(value - cell.value) <= tolerance:
        return "close" if reading == AS_PRINTED else "corrected"
    return "differs"


def _meets(cell: Cell, low: float, high: float) -> bool:
    """Return whether some value from `low` to `high` would be printed as the cell is."""
    if cell.is_bound and is_strict(cell.printed):
        return low < cell.high and high > cell.low
    # Decimal fractions are not exact in binary, and intervals that touch do agree.
    slack = 1e-9 * abs(cell.value)
    if not cell.is_bound and cell.low < cell.high:
        slack = min(slack, (cell.high - cell.low) / 1000)
    return low <= cell.high + slack and high >= cell.low - slack
