"""The raw results of running a paper's judge steps, and their form as JSON.

The power jobs save them, and the judge job turns them into tables. So a change of wording runs no
model.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

from littoral.claims.computed import Computed
from littoral.project.declarations import built

Key = tuple[str, str]
"""A row of the ledger: the claim's id and its reading."""


@dataclass(frozen=True)
class _ForRow:
    """The base of the results that belong to one row of the ledger."""

    id: str
    reading: str

    @property
    def key(self) -> Key:
        return self.id, self.reading


@dataclass(frozen=True)
class Ours(_ForRow):
    """Our result for one row of the ledger."""

    step: str
    result: Computed
    reads_tables: bool
    """Whether the step read a result table. If not, the kind of test is "arithmetic" by default."""
    rounding: Sequence[float] | None = None
    """The least and the greatest value that the rounding of the printed inputs allows."""


@dataclass(frozen=True)
class Other(_ForRow):
    """The result for one row under another choice of ours."""

    choice: str
    """The kind of choice, or the setting."""
    name: str
    position: int
    """Its place among the alternatives of that choice, by which they are sorted."""
    result: Computed
    refuted_by: str = ""
    from_setting: bool = False
    """True if it comes from `choices` in paper.yaml, and False if the step returned it."""


@dataclass(frozen=True)
class Attempt(_ForRow):
    """How a wrong model did on one row of the ledger."""

    result: str
    """One of "passes", "failed", "undecided" and "broke down".

    On a row that the paper's own model misses, it "turns" if it passes, and "stays" if it misses.
    """
    cause: str = ""
    """The error, if it broke down."""


@dataclass(frozen=True)
class Rival:
    """A wrong model, and how it did on the rows that depend on what is wrong in it."""

    number: int
    family: str
    """It is "parameters" if all are drawn, "alone" if one is moved, "shapes" if settings change."""
    name: str
    """The parameter that is moved alone, or the shape."""
    fair: bool
    """Whether it matches what the paper itself fitted."""
    attempts: Sequence[Attempt]


@dataclass(frozen=True)
class Search:
    """The search for the nearest change of a printed parameter that turns one conclusion."""

    conclusion: str
    searched: Sequence[str]
    """The ids of the parameters that were moved."""
    runs: int = 0
    unanswered: int = 0
    """The runs that gave no answer, those that broke down included."""
    broke_down: int = 0
    first_breakdown: str = ""
    parameter: str = ""
    """The id of the parameter that turns the answer at `value`, or "" if none does."""
    value: float | None = None
    held: Sequence[str] = ()
    """The claims that were not computed again."""
    possible: bool = True
    """False if the search's own runs do not give our answer at the printed values."""


@dataclass(frozen=True)
class Evidence:
    """All the results of one power job, or of several that were joined."""

    ours: Sequence[Ours] = ()
    others: Sequence[Other] = ()
    rivals: Sequence[Rival] = ()
    searches: Sequence[Search] = ()

    def to_json(self) -> str:
        return json.dumps(asdict(self))


def from_json(text: str) -> Evidence:
    return built(Evidence, json.loads(text))


def joined(parts: Iterable[Evidence]) -> Evidence:
    """Join the parts, in an order that does not depend on how the work was shared out."""
    parts = list(parts)
    others = [other for part in parts for other in part.others]
    rivals = [rival for part in parts for rival in part.rivals]
    return Evidence(
        [ours for part in parts for ours in part.ours],
        sorted(others, key=lambda other: (other.from_setting, other.choice, other.position)),
        sorted(rivals, key=lambda rival: rival.number),
        [search for part in parts for search in part.searches],
    )
