"""Reads the differences that are known already, so that only new ones fail a check."""

import math
from collections.abc import Set
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError, nearest
from littoral.judging.comparison import Comparison
from littoral.reading.cells import read_cells
from littoral.reading.header import plain_name, quote
from littoral.reading.numbers import parse_any_number
from littoral.writing.csv_text import unguard

_VERDICTS = ("reproduced", "differs", "untestable")


class Known(NamedTuple):
    """The verdict that a number is known to get, and our value then, if that was noted."""

    verdict: str
    computed: float | None


def read_known(path: Path, ids: Set[str]) -> dict[str, Known]:
    """Read a table with a column `id`. Without a column `verdict`, each is known to differ."""
    table = read_cells(path, expect=["id"])
    table.column("id")  # Refuses a table without it.
    names = [plain_name(name) for name in table.header]
    known = {}
    for line, cells in zip(table.lines, table.rows, strict=True):
        row = dict(zip(names, map(unguard, cells), strict=True))
        if row["id"] not in ids:
            remedy = nearest(row["id"], ids) or "Remove the row"
            cause = f"the printed table has no number {quote(row['id'])}"
            raise InputError(cause, remedy, file=path, place=f"line {line}")
        verdict = row.get("verdict", "").lower() or "differs"
        if verdict not in _VERDICTS:
            remedy = f"Write one of: {', '.join(_VERDICTS)}"
            raise InputError(
                f"{quote(verdict)} is no verdict", remedy, file=path, place=f"line {line}"
            )
        known[row["id"]] = Known(verdict, parse_any_number(row.get("computed", "")))
    return known


def news(comparison: Comparison, known: Known | None) -> str:
    """Return a sentence on what is new about a comparison, or "" if nothing is."""
    if known is None:
        return "New." if comparison.verdict == "differs" else ""
    if comparison.verdict != known.verdict:
        if (known.verdict, comparison.verdict) == ("untestable", "reproduced"):
            return ""
        return f"New: the known verdict is {known.verdict}."
    if known.verdict == "differs" and known.computed is not None:
        # Ours may move by half a unit of the last printed digit, or by 1% if a bound is printed.
        rounding = comparison.high - comparison.low
        allowed = rounding / 2 if math.isfinite(rounding) else abs(known.computed) / 100
        if not math.isclose(comparison.computed, known.computed, abs_tol=allowed):
            return f"New: ours was {known.computed:g}."
    return ""
