"""The types in which a judge step returns its results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import SupportsFloat

# A criterion must pass at least 80% of the runs with the effect, which is the usual power of a
# test. It may pass 10% of those without: twice the usual 5%, to leave room for sampling error.
LEAST_WHERE_PRESENT = 0.8
MOST_WHERE_ABSENT = 0.1
# An interval of this many standard errors on each side holds the true value 19 times in 20.
STANDARD_ERRORS = 2

Passes = SupportsFloat | Iterable[SupportsFloat]


@dataclass(frozen=True)
class Controls:
    """How a criterion does on cases whose answer is known.

    `present` says whether it passes on each run with the effect built in, and `absent` on each
    run without it. Either may also be one truth value, or a share. `how` describes the runs.
    """

    present: Passes
    absent: Passes
    how: str = ""

    def __post_init__(self) -> None:
        # Both are stored as lists, since an iterator could be read only once.
        object.__setattr__(self, "present", _listed(self.present))
        object.__setattr__(self, "absent", _listed(self.absent))

    @cached_property
    def runs(self) -> tuple[int, int]:
        """The numbers of runs with the effect and without it."""
        return len(_listed(self.present)), len(_listed(self.absent))

    @cached_property
    def shares(self) -> tuple[float, float]:
        """The shares of the runs that pass, with the effect and without it."""
        return fmean(_listed(self.present)), fmean(_listed(self.absent))

    @property
    def fault(self) -> str:
        """The reason why the criterion cannot decide, or "" if it can."""
        present, absent = self.shares
        if present < LEAST_WHERE_PRESENT:
            return f"the criterion passes only {present:.0%} of runs with the effect built in"
        if absent > MOST_WHERE_ABSENT:
            return f"the criterion passes {absent:.0%} of runs without the effect"
        return ""


def _listed(passes: Passes) -> list[float]:
    each = passes if isinstance(passes, Iterable) else [passes]
    shares = [float(share) for share in each]
    if not shares or not all(0 <= share <= 1 for share in shares):
        raise ValueError("a control is one or more truth values, or a share from 0 to 1")
    return shares


@dataclass(frozen=True)
class Alternative:
    """Our value under another choice. `refuted_by` says what in the paper rules that choice out."""

    name: str
    value: "SupportsFloat | Computed"
    refuted_by: str = ""


@dataclass(frozen=True)
class Computed:
    """Our value for a claim; for a statement, whether it holds."""

    value: SupportsFloat
    detail: str = ""
    """The figures behind the value, for the ledger's note."""
    interval: tuple[float, float] | None = None
    """Our interval, if it does not come from rounding. `detail` should say what it is."""
    choices: Mapping[str, Iterable[SupportsFloat | Alternative]] = field(default_factory=dict)
    """For each kind of choice that was ours to make, the value under each other one."""
    undecided: str = ""
    """Why the comparison cannot tell either way."""
    no_pass: str = ""
    """Why agreement would prove nothing."""
    no_fail: str = ""
    """Why a miss would prove nothing."""
    standard_error: float | None = None
    """The sampling error of a number that comes from random runs."""
    controls: Controls | None = None
    breaks_at: str = ""
    """A sentence that says where the answer turns, if a word of the claim is vague."""


# What a judge step returns: under a claim's id, or under (id, correction).
Results = dict[str | tuple[str, str], SupportsFloat | Computed]


def exceeds(
    difference: float, standard_error: float, *, tie_within: float, unit: str = "", detail: str = ""
) -> Computed:
    """Judge the statement that one mean of random runs exceeds another, given their difference.

    A lead of up to `tie_within` is a tie. The statement holds if the difference, give or take two
    standard errors, is above that limit. It does not hold if the difference is surely a tie or
    surely negative. With a limit of 5 and an error of 1, a lead of 8 holds, a lead of 2 does not,
    and a lead of 4 or 6 is undecided.
    """
    margin = STANDARD_ERRORS * standard_error
    at_most = abs(difference) + margin
    at_least = abs(difference) - margin

    def amount(size: float) -> str:
        return f"{size:.3g} {unit}".strip()

    found = f"The difference is {amount(difference)} (standard error {standard_error:.2g})."
    detail = f"{detail} {found}".strip()
    if at_most <= tie_within:
        turn = f"The two differ by at most {amount(at_most)}."
        return Computed(False, f"{detail} That is a tie.", breaks_at=turn)
    # A sure lead of the other mean refutes the statement, whether or not it is only a tie.
    if at_least > tie_within or (difference < 0 and at_least > 0):
        turn = f"The two differ by at least {amount(at_least)}."
        return Computed(difference > 0, detail, breaks_at=turn)
    return Computed(False, detail, undecided="more runs are needed to tell a lead from a tie")
