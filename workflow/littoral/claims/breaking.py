"""Finds the nearest change of one printed parameter that turns a conclusion's answer."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import NamedTuple

from littoral.claims.evidence import Search
from littoral.claims.printed import Cell
from littoral.project.declarations import BreakingPoints


class Move(NamedTuple):
    """One printed parameter, set to another value."""

    parameter: str
    value: float


class Parameter(NamedTuple):
    """A printed parameter, with the least and the greatest value that it may take."""

    id: str
    printed: float
    low: float = -math.inf
    high: float = math.inf

    def times(self, factor: float) -> Move:
        """Return the move to `factor` times the printed value, held within the bounds."""
        return Move(self.id, min(max(self.printed * factor, self.low), self.high))


def parameter(name: str, printed: float, limits: Mapping[str, Mapping[str, float]]) -> Parameter:
    """Return a printed parameter with the bounds that `limits` in paper.yaml give it."""
    low = -math.inf
    high = math.inf
    for pattern, limit in limits.items():
        if fnmatchcase(name, pattern):
            just_above = math.nextafter(limit.get("above", -math.inf), math.inf)
            just_below = math.nextafter(limit.get("below", math.inf), -math.inf)
            low = max(low, limit.get("from", low), just_above)
            high = min(high, limit.get("to", high), just_below)
    return Parameter(name, printed, low, high)


@dataclass
class Bracket:
    """The search for one conclusion's breaking point.

    It moves each parameter up and down by a growing factor until the answer turns, and then
    bisects, with only the moves that turned it. Distances count in rungs: with a `factor` of 2 and
    3 `rungs`, the distances 1, 2 and 3 are the factors 1.26, 1.59 and 2.
    """

    parameters: Sequence[Parameter]
    plan: BreakingPoints
    nearest: Move | None = None
    _safe: float = 0
    """The greatest distance at which no move turned the answer."""
    _turned: float | None = None
    """The least distance at which one did."""
    _bisections: int = 0
    _followed: list[tuple[Parameter, int]] = field(default_factory=list)
    """The parameters that are still moved, each with its direction: -1 or 1."""

    def __post_init__(self) -> None:
        self._followed = list(itertools.product(self.parameters, (-1, 1)))

    @property
    def is_done(self) -> bool:
        if self._turned is None:
            return self._safe == self.plan.rungs or not self._followed
        return self._bisections == self.plan.refinements

    @property
    def _distance(self) -> float:
        """The distance to try next: one rung further or, once a move has turned it, the middle."""
        return self._safe + 1 if self._turned is None else (self._safe + self._turned) / 2

    def moves(self) -> list[Move]:
        """Return the moves to try next."""
        factor = self.plan.factor ** (self._distance / self.plan.rungs)
        return [each.times(factor**direction) for each, direction in self._followed]

    def learn(self, turns: Sequence[bool]) -> None:
        """Record, for each of `moves()`, whether it turned the answer."""
        if self._turned is not None:
            self._bisections += 1
        if any(turns):
            self.nearest = self.moves()[turns.index(True)]
            self._turned = self._distance
            self._followed = list(itertools.compress(self._followed, turns))
        else:
            self._safe = self._distance


def in_words(search: Search, cells: Mapping[str, Cell], plan: BreakingPoints) -> str:
    """Describe a search for the column `breaks_at`. Return "" if it had nothing to move."""
    if not search.possible:
        return "No change was searched for, since the quicker runs of a search miss our answer."
    if not search.searched:
        return ""
    if search.parameter:
        cell = cells[search.parameter]
        rounded = float(f"{search.value:.3g}")
        value = f"{rounded:,g}"
        if "%" in cell.printed:
            value += "%"
        name = _named(cell)
        sentences = [f"The answer turns if {name} is about {value} instead of {cell.printed}."]
    else:
        count = len(search.searched)
        only = cells[search.searched[0]]
        moved = _named(only) if count == 1 else f"any one of {count} printed parameters"
        sentences = [
            f"We tried changing {moved} by up to a factor of {plan.factor:g}, "
            "and the answer stayed."
        ]
    if search.held:
        sentences.append(f"The search did not compute {', '.join(search.held)} again.")
    if search.unanswered:
        sentences.append(f"Of {search.runs} runs, {search.unanswered} gave no answer.")
    return " ".join(sentences)


def _named(cell: Cell) -> str:
    return f"“{cell.quantity}” ({cell.locator})" if cell.quantity else cell.id
