"""Decides which alternatives to our choices count against a claim, and which are set aside."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from littoral.claims.evidence import Key, Other
from littoral.claims.judged import Judged, Tried
from littoral.vocabulary import PASSES


@dataclass
class _Record:
    """How one alternative does on the printed numbers, over all claims that it was tried on."""

    refuted_by: str = ""
    """The reason that a judge step gives against it."""
    misses: dict[str, str] = field(default_factory=dict)
    """The printed numbers that our choice meets and it misses, each with a description."""
    beats_ours: bool = False
    """Whether it meets a printed number that our choice misses."""

    def add(self, judged: Judged, other: Other) -> None:
        self.refuted_by = self.refuted_by or other.refuted_by
        is_number = judged.cell.role != "statement" and judged.test != "extension"
        # Another seed that misses a printed number was unlucky, not wrong.
        if not (is_number and judged.is_deciding) or other.choice == "seed":
            return
        outcome = judged.outcome_of(other.result)
        if judged.outcome in PASSES and outcome == "differs":
            value = float(other.result.value)
            printed = judged.cell.printed
            self.misses[other.id] = f"it gives {value:.4g} for {other.id}, printed {printed}"
        elif judged.outcome == "differs" and outcome in PASSES:
            self.beats_ours = True

    def why_set_aside(self, other: Other) -> str:
        """Return why the alternative does not count against one claim, or "" if it counts.

        A miss on that claim itself is no reason, or no alternative could ever count against it.
        """
        if self.refuted_by:
            return self.refuted_by
        misses = [miss for claim, miss in self.misses.items() if claim != other.id]
        if misses and not self.beats_ours:
            return misses[0]
        return other.result.controls.fault if other.result.controls else ""


def add_alternatives(ledger: Sequence[Judged], others: Sequence[Other]) -> None:
    """Add to each row's `tried` the alternatives on which its claim depends."""
    rows = {judged.key: judged for judged in ledger}
    others = _relevant(rows, others)
    records: dict[tuple[str, str], _Record] = defaultdict(_Record)
    for other in others:
        records[other.choice, other.name].add(rows[other.key], other)
    for other in others:
        judged = rows[other.key]
        set_aside = records[other.choice, other.name].why_set_aside(other)
        outcome = judged.outcome_of(other.result)
        agrees = outcome == judged.outcome or {outcome, judged.outcome} <= set(PASSES)
        judged.tried.append(
            Tried(other.choice, other.name, other.result, outcome, agrees, set_aside)
        )


def _relevant(rows: Mapping[Key, Judged], others: Sequence[Other]) -> list[Other]:
    """Leave out the settings that a step reads only for its other claims.

    We see which settings a step reads, but not for which claim. So a claim is taken to depend on a
    setting if another value of the setting changes its result, or if the step computes no other
    claim.
    """
    claims_of: dict[str, set[str]] = defaultdict(set)
    for judged in rows.values():
        claims_of[judged.step].add(judged.claim.id)
    relevant = set()
    for other in others:
        judged = rows[other.key]
        # Compared as text, since NaN does not equal itself.
        changed = repr(other.result) != repr(judged.result)
        if changed or not other.from_setting or len(claims_of[judged.step]) == 1:
            relevant.add((other.key, other.choice))
    return [other for other in others if (other.key, other.choice) in relevant]
