"""What wrong models show of each pass: how many of them pass too, and which parameters it tests."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from littoral.claims.judged import Judged
from littoral.claims.printed import Cell
from littoral.claims.wrong_models import Range, WrongModel

GROUP_COLUMNS = ("group", "claims", "wrong_models", "passed", "false_pass")
PARAMETER_COLUMNS = ("id", "quantity", "printed", "low", "high", "tested", "failing_claims")


class Miss(NamedTuple):
    """A wrong model that does not pass a row which the paper's own model passes."""

    model: int
    id: str
    reading: str
    how: str
    """failed, or broke down: an error, which is no verdict and is left out of every share."""


class Power:
    def __init__(self, models: list[WrongModel], misses: list[Miss]) -> None:
        self._models = models
        self._drawn = {number for number, model in enumerate(models) if not model.alone}
        self._misses: dict[tuple[str, str, str], set[int]] = {}
        for miss in misses:
            self._misses.setdefault((miss.id, miss.reading, miss.how), set()).add(miss.model)

    def _that(self, how: str, rows: list[Judged]) -> set[int]:
        return set().union(*(self._misses.get((*judged.key, how), ()) for judged in rows))

    def of(self, rows: list[Judged]) -> tuple[int, int, float]:
        """How many wrong models were judged, how many passed all these rows, and their share."""
        judged = self._drawn - self._that("broke down", rows)
        passed = len(judged - self._that("failed", rows))
        return len(judged), passed, round(passed / len(judged), 4) if judged else math.nan

    def parameters(
        self, allowed: Mapping[str, Range], cells: Mapping[str, Cell], tests: list[Judged]
    ) -> Iterator[list[object]]:
        """A parameter is tested if one of `tests` fails when it alone is at an end of its range."""
        for name, (low, high, _, _) in allowed.items():
            own = {number for number, model in enumerate(self._models) if model.alone == name}
            failing = sum(not own.isdisjoint(self._that("failed", [judged])) for judged in tests)
            tested = (
                "yes" if failing else "unknown" if own & self._that("broke down", tests) else "no"
            )
            yield [name, cells[name].quantity, cells[name].printed, low, high, tested, failing]
