"""From a computed value and a printed one to a verdict."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, SupportsFloat

from littoral.claims.printed import Cell
from littoral.vocabulary import AS_PRINTED


@dataclass(frozen=True)
class Computed:
    """Our value for a claim; for a statement, whether it holds.

    Give `interval` only where it does not come from rounding, as for a stochastic run, and say in
    `detail` what it is. `choices` has, for each kind of choice that was ours to make ("seed",
    "window"), the value under each other defensible choice. `undecided` says why the comparison
    cannot tell either way, `no_pass` why agreement would prove nothing, and `no_fail` why a miss
    would prove nothing.
    """

    value: SupportsFloat
    detail: str = ""
    interval: tuple[float, float] | None = None
    choices: Mapping[str, Iterable[SupportsFloat]] = field(default_factory=dict)
    undecided: str = ""
    no_pass: str = ""
    no_fail: str = ""


# What a judge step returns: under a claim's id, or under (id, correction).
Results = dict[str | tuple[str, str], SupportsFloat | Computed]


def allowance(tolerance: dict[str, Any] | None, cell: Cell) -> float:
    """A declared tolerance in the claim's unit."""
    if tolerance is None:
        return 0.0
    return float(tolerance.get("absolute") or tolerance["relative"] * abs(cell.value))


def verdict(cell: Cell, reading: str, value: float, low: float, high: float, wider: float) -> str:
    agreeing = "reproduced" if reading == AS_PRINTED else "corrected"
    if cell.role == "statement":
        return agreeing if value == 1 else "differs"
    if not math.isfinite(value):
        return "differs"
    # Decimal fractions are not exact in binary, and intervals that touch do agree.
    slack = 1e-9 * abs(cell.value)
    if low <= cell.high + slack and high >= cell.low - slack:
        return agreeing
    if abs(value - cell.value) <= wider:
        return "close" if reading == AS_PRINTED else "corrected"
    return "differs"
