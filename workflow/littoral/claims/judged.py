"""Sets our result for one claim against the paper, and makes its row of the ledger."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from littoral.claims.computed import STANDARD_ERRORS, Computed
from littoral.claims.declared import Claim
from littoral.claims.evidence import Key
from littoral.claims.printed import Cell
from littoral.claims.verdict import verdict
from littoral.project.declarations import Tolerance
from littoral.project.paper import Paper
from littoral.vocabulary import PASSES


@dataclass(frozen=True)
class Tried:
    """A row's outcome under another choice of ours."""

    choice: str
    name: str
    result: Computed
    outcome: str
    agrees: bool
    set_aside: str = ""
    """Why it does not count, or "" if it counts."""


@dataclass
class Judged:
    """One reading of a claim, with our result and the results of the alternatives.

    Its `outcome` comes from our own choices alone. Its `verdict` is the same, unless an alternative
    that counts disagrees.
    """

    claim: Claim
    cell: Cell
    paper: Paper
    result: Computed | None = None
    step: str = ""
    """The judge step that gave the result."""
    rounding: Sequence[float] | None = None
    test: str = "model"
    tried: list[Tried] = field(default_factory=list)
    false_pass: float = math.nan

    @property
    def key(self) -> Key:
        return self.claim.key

    @property
    def is_deciding(self) -> bool:
        return self.claim.deciding == "yes"

    @cached_property
    def outcome(self) -> str:
        """The verdict under the choices that we made."""
        return self.outcome_of(self.result)

    def outcome_of(self, result: Computed | None) -> str:
        """Return the verdict that another result would get, such as that of a wrong model."""
        outcome, _ = self._compare(result)
        return outcome

    @property
    def _counted(self) -> list[Tried]:
        """The alternatives that are not set aside."""
        return [tried for tried in self.tried if not tried.set_aside]

    @property
    def verdict(self) -> str:
        """The verdict for the ledger: untestable if an alternative that counts disagrees."""
        return self.outcome if all(tried.agrees for tried in self._counted) else "untestable"

    @property
    def doubt(self) -> str:
        """Why the comparison cannot tell under the choices that we made, or "" if it can."""
        _, reason = self._compare(self.result)
        return reason.rstrip(".")

    def _interval(self, result: Computed) -> tuple[float, float]:
        """Return the result's own interval, or else one as wide as rounding makes ours.

        If rounding makes our 10 into 9 to 12, a wrong model's 20 becomes 19 to 22.
        """
        value = float(result.value)
        if result.interval:
            return float(result.interval[0]), float(result.interval[1])
        if result.standard_error is not None:
            margin = STANDARD_ERRORS * result.standard_error
            return value - margin, value + margin
        if not (self.rounding and self.result):
            return value, value
        shift = 0 if result is self.result else value - float(self.result.value)
        return self.rounding[0] + shift, self.rounding[1] + shift

    @cached_property
    def _tolerance(self) -> Tolerance | None:
        return self.paper.tolerances.get(self.claim.tolerance)

    @cached_property
    def _allowance(self) -> float:
        """The claim's tolerance in its own unit, or 0 if it has none."""
        if not (tolerance := self._tolerance):
            return 0.0
        return float(tolerance.absolute or (tolerance.relative or 0) * abs(self.cell.value))

    def _compare(self, result: Computed | None) -> tuple[str, str]:
        """Return the verdict on a result, and the reason if the comparison cannot tell."""
        if not result:
            return "untestable", ""
        if result.undecided:
            return "untestable", result.undecided
        if result.controls and result.controls.fault:
            return "untestable", result.controls.fault
        value = float(result.value)
        low, high = self._interval(result)
        found = verdict(self.cell, self.claim.reading, value, low, high, self._allowance)
        if found in PASSES and result.no_pass:
            return "untestable", result.no_pass
        if found == "differs" and result.no_fail:
            return "untestable", result.no_fail
        if found in PASSES and self._is_too_wide(low, high):
            # The value must then pass by itself, without its interval.
            found = verdict(self.cell, self.claim.reading, value, value, value, self._allowance)
            if found not in PASSES:
                return "untestable", "only an interval too wide to test it meets the printed value"
        return found, ""

    def _is_too_wide(self, low: float, high: float) -> bool:
        """Return whether an interval spans zero, or its ends differ by over `widest_pass` times."""
        if self.paper.widest_pass is None:
            return False
        near, far = sorted((abs(low), abs(high)))
        return low < 0 < high or far > self.paper.widest_pass * near

    def row(self) -> dict[str, object]:
        """Return its row of the ledger."""
        cell = self.cell
        low, high = self._shown_interval()
        return {
            "id": self.claim.id,
            "paper": self.paper.id,
            "locator": cell.locator,
            "quantity": cell.quantity,
            "unit": "1 if it holds" if cell.role == "statement" else cell.unit,
            "printed": cell.printed,
            "reading": self.claim.reading,
            "computed": float(self.result.value) if self.result else math.nan,
            "low": low,
            "high": high,
            "evidence": self.claim.evidence,
            "verdict": self.verdict,
            "note": self._note(),
            "test": self.test,
            "deciding": self.claim.deciding,
            "false_pass": self.false_pass,
        }

    def _shown_interval(self) -> tuple[float, float]:
        """Return our interval or, where that is a single point, the tolerance around it."""
        if not self.result or not math.isfinite(value := float(self.result.value)):
            return math.nan, math.nan
        low, high = self._interval(self.result)
        if low != high or not self._tolerance:
            return low, high
        if self._tolerance.relative and value >= 0:
            return max(value - self._allowance, 0), value + self._allowance
        return value - self._allowance, value + self._allowance

    def _note(self) -> str:
        """Return the ledger's note: any doubt, what is missing, our figures and the tolerance."""
        result = self.result
        sentences = [self._why_untestable()]
        if self.verdict == "untestable" and (needs := self.claim.needs.rstrip(".")):
            # A capital may start a sentence or a name, so it stays, and follows a colon.
            sentences.append(f"Needs: {needs}." if needs[0].isupper() else f"Needs {needs}.")
        if result and (result.detail or math.isfinite(float(result.value))):
            sentences.append(result.detail)
        elif result:
            sentences.append("The calculation gives no finite value; check its inputs.")
        if result and result.standard_error is not None:
            sentences.append(f"The standard error is {result.standard_error:.2g}.")
        sentences.append(self.claim.note)
        if result and (tolerance := self._tolerance):
            size = (
                f"{100 * tolerance.relative:g}%" if tolerance.relative else f"±{self._allowance:g}"
            )
            sentences.append(f"Tolerance {size}: {tolerance.reason}")
        return " ".join(filter(None, sentences))

    def _why_untestable(self) -> str:
        if self.doubt:
            return f"Cannot tell: {self.doubt}."
        if self.verdict == self.outcome:
            return ""
        counted = Counter(tried.choice for tried in self._counted)
        against = Counter(tried.choice for tried in self._counted if not tried.agrees)
        flips = [f"{n} of {counted[kind]} other choices of {kind}" for kind, n in against.items()]
        state = "passes" if self.outcome in PASSES else "differs"
        return f"Cannot tell: it {state} with our choices, but not under {' or '.join(flips)}."
