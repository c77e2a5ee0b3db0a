"""The claims about the noisy scenarios."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import NAMES, listed
from littoral.papers.flynn_pereira.outcomes import LEAD, OURS, POOLED, SEED, START, THRESHOLD
from littoral.vocabulary import AS_PRINTED

_MOST, _MEASURE, _ERROR = "share of runs", "measure of persistence", "sampling error"
_CYCLE = (THRESHOLD, LEAD, START, POOLED, _MOST)
_ORDER = (THRESHOLD, _MEASURE, _ERROR)
# Besides the seed, the choices of ours that bear on each claim.
_CHOICES = {
    "no_extinction.2": (THRESHOLD,),
    "no_extinction.3": (THRESHOLD,),
    "cycle_kept.2": _CYCLE,
    "cycle_kept.3": _CYCLE,
    "cycle_lost": _CYCLE,
    "means_fall": (),
    "extinction.4": (THRESHOLD, _MOST),
    "reappear": (THRESHOLD, _MOST),
    "penantis_first": _ORDER,
    "hyale_longest": _ORDER,
    "hyale_highest": (_ERROR,),
}


@dataclass(frozen=True)
class _View:
    """The outcomes of the four scenarios, and how we read them."""

    by: dict[str, dict[str, Any]]
    most: float = 1 / 2
    """What is said of a noisy run holds if it is true in more than this share of them."""
    measure: str = "lasted"
    lean: int = 0
    """1 or -1 takes the ends of the 95% intervals that most favour an order, or least."""

    def _above(self, column: str, split: int) -> bool:
        """Whether the species before `split` all exceed those after it, in scenario 4."""
        ends = {0: ("", ""), 1: ("_high", "_low"), -1: ("_low", "_high")}[self.lean]
        higher, lower = (self.by["4"][column + end] for end in ends)
        return bool(higher[:split].min() > lower[split:].max())

    def statements(self) -> dict[str, bool]:
        by, worst = self.by, self.by["4"]
        lost = 1 - worst["surviving"]
        return {
            **{f"no_extinction.{name}": (by[name]["surviving"] == 1).all() for name in "23"},
            **{f"cycle_kept.{name}": by[name]["alternating"][0] > self.most for name in "23"},
            "cycle_lost": 1 - worst["alternating"][0] > self.most,
            "means_fall": (np.diff([by[name]["mean"] for name in "1234"], axis=0) < 0).all(),
            "extinction.4": (lost > self.most).all(),
            "reappear": ((lost > self.most) & (worst["returned"] > self.most * lost)).all(),
            "penantis_first": self._above(self.measure, 2),
            "hyale_longest": self._above(self.measure, 1),
            "hyale_highest": self._above("peak", 1),
        }


def _details(by: dict[str, dict[str, Any]]) -> dict[str, str]:
    """The figures behind each statement, with the species in the order of Table 1."""
    worst, details = by["4"], {}
    for claim, name in (("cycle_kept.2", "2"), ("cycle_kept.3", "3"), ("cycle_lost", "4")):
        details[claim] = f"Dominance alternates in {by[name]['alternating'][0]:.0%} of runs."
    for claim in ("no_extinction.2", "no_extinction.3", "extinction.4"):
        surviving, runs = (by[claim[-1]][column] for column in ("surviving", "runs"))
        details[claim] = f"Extinct in {listed((1 - surviving) * runs)} of {runs[0]:,.0f} runs."
    means = zip(NAMES, np.transpose([by[name]["mean"] for name in "1234"]), strict=True)
    details["means_fall"] = f"By scenario, {'; '.join(f'{n}: {listed(m)}' for n, m in means)}."
    details["reappear"] = f"They vanish and return in {listed(100 * worst['returned'])}% of runs."

    def average(column: str, unit: str) -> str:
        reach = (worst[f"{column}_high"] - worst[column]).max()
        return f"On average {listed(worst[column])} {unit}, each within {reach:.2g}."

    details["hyale_highest"] = average("peak", "individuals")
    details["penantis_first"] = details["hyale_longest"] = (
        f"{average('lasted', 'days')} Never extinct in {listed(100 * worst['surviving'])}% of "
        f"runs, and present on {listed(100 * worst['present'])}% of days. The first to go in "
        f"{listed(100 * worst['lost_first'])}% of runs."
    )
    return details


def _other_views(
    ours: _View, outcomes: dict[tuple[str, float], dict[str, dict[str, Any]]]
) -> dict[str, list[_View]]:
    views = {
        _MOST: [replace(ours, most=share) for share in (1 / 3, 2 / 3)],
        _MEASURE: [replace(ours, measure=column) for column in ("surviving", "present")],
        _ERROR: [replace(ours, lean=lean) for lean in (1, -1)],
    }
    for (kind, _), by in outcomes.items():
        views.setdefault(kind, []).append(_View(ours.by | by))
    return views


def scenarios(step: Step) -> Results:
    """What the text says of the noise, from all runs."""
    readings: dict[str, dict[tuple[str, float], dict[str, dict[str, Any]]]] = {}
    for group in model.by_species(step.table("scenario_choices")):
        choice = group["choice"][0], group["alternative"][0]
        by = readings.setdefault(group["reading"][0], {}).setdefault(choice, {})
        by[group["scenario"][0]] = group
    results: Results = {}
    for reading, outcomes in readings.items():
        ours = _View(outcomes.pop((OURS, 0)))
        # A wrong model's table has no other choices, and needs none.
        views = _other_views(ours, outcomes) if outcomes else {}
        others = {kind: [view.statements() for view in each] for kind, each in views.items()}
        details, calm = _details(ours.by), ours.by["1"]
        for claim, holds in ours.statements().items():
            kinds = [kind for kind in (SEED, *_CHOICES[claim]) if kind in others]
            no_pass = ""
            if reading == AS_PRINTED and not calm["surviving"].all():
                no_pass = "with this r species die out even without noise, unlike the paper's run"
            if claim == "cycle_lost" and not calm["alternating"][0]:
                no_pass = "with this r dominance does not alternate even without noise"
            results[claim, reading] = Computed(
                holds,
                details[claim],
                choices={kind: [found[claim] for found in others[kind]] for kind in kinds},
                no_pass=no_pass,
            )
    return results
