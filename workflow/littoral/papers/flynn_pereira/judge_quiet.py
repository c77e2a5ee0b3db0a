"""The claims about Table 1 and the model without noise."""

from typing import Any

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    NAMES,
    OPPOSITE,
    READINGS,
    SPECIES,
    listed,
)
from littoral.papers.flynn_pereira.outcomes import LEAD, other_leads
from littoral.papers.flynn_pereira.quiet import ATTRACTOR, BEST, LATER, WHOLE_RUN
from littoral.vocabulary import AS_PRINTED

_BEST_WINDOW = "best-window"


def table_1(step: Step) -> Results:
    """Table 1 and the equations against the text."""
    results: Results = {}
    for key in SPECIES:
        results[f"table_1.{key}.r"] = Computed(
            step.value("rate.model"), "The rate that the text says was used."
        )
        results[f"table_1.{key}.c"] = step.value("cycle")
    rates = step.values("logistic.*.r")
    alpha = model.community(step, AS_PRINTED).competition
    spread = rates.max() / rates.min()
    results["similar_rates"] = Computed(
        spread <= step.setting("criteria.alike"), f"They span a factor of {spread:.2f}."
    )
    results["caprella_interfere_more"] = bool(
        alpha[0, 1:].min() > alpha[1:, 0].max() and alpha[1, 2] > alpha[2, 1]
    )
    results["mean_order"] = bool((np.diff(step.values("field_mean.*")) < 0).all())
    for reading in (*READINGS, OPPOSITE):
        season = model.community(step, reading).season(model.days(step))
        together = round(model.correlations(season)[0, 1], 6) + 0.0
        results["opposite_capacity", reading] = Computed(
            together < -0.5, f"The capacities correlate at {together:.2f}."
        )
    return results


def _windows(step: Step) -> dict[str, dict[str, dict[str, Any]]]:
    """By reading and window."""
    found: dict[str, dict[str, dict[str, Any]]] = {}
    for group in model.by_species(step.table("windows")):
        found.setdefault(group["reading"][0], {})[group["window"][0]] = group
    return found


def means(step: Step) -> Results:
    """The model's mean densities against the field's. The paper does not say over which days."""
    results, field = Results(), step.values("field_mean.*")
    for reading, windows in _windows(step).items():
        best, whole = windows.pop(BEST), windows.pop(WHOLE_RUN)["mean"]
        others = np.array([window["mean"] for window in windows.values()])
        if reading != AS_PRINTED:
            results["mean_order", reading] = Computed(
                (np.diff(whole) < 0).all(),
                f"The model's means are {listed(whole)}.",
                choices={"window": [(np.diff(other) < 0).all() for other in others]},
            )
        nearest = (
            f"The window that fits best, days {best['first_day'][0]} to {best['last_day'][0]}, "
            f"misses the three means by up to {np.abs(best['mean'] / field - 1).max():.1%}."
        )
        for at, key in enumerate(SPECIES if reading in READINGS else ()):
            detail = (
                f"Over the whole run; later windows give {others[:, at].min():,.0f} to "
                f"{others[:, at].max():,.0f}. {nearest}"
            )
            results[f"field_mean.{key}", reading] = Computed(
                whole[at], detail, choices={"window": others[:, at]}
            )
            if reading == CORRECTED:
                results[f"field_mean.{key}", _BEST_WINDOW] = Computed(best["mean"][at], nearest)
    return results


def dominance(step: Step) -> Results:
    """Whether the genera take turns without noise."""
    results, lead = Results(), step.setting("criteria.lead")
    for reading, windows in _windows(step).items():
        turns = {name: window["turns"][0] for name, window in windows.items() if name != BEST}
        ours = turns.pop(LATER)
        detail = (
            "After the first year Hyale does not go against both Caprella."
            if np.isnan(ours)
            else f"After the first year, the least that a genus leads is {ours:.0%} of a year."
        )
        choices = {
            "window": [share >= lead for share in turns.values()],
            LEAD: [ours >= other for other in other_leads(lead)],
        }
        detail += f" The means settle at {listed(windows[ATTRACTOR]['mean'])}."
        results["alternating_dominance", reading] = Computed(ours >= lead, detail, choices=choices)
    return results


def coexistence(step: Step) -> Results:
    """Whether the three last together, or only fade too slowly for a run of three years to show."""
    results: Results = {}
    for group in model.by_species(step.table("invasion")):
        rates = ", ".join(f"{n} {rate:+.1f}" for n, rate in zip(NAMES, group["rate"], strict=True))
        results["coexistence", group["reading"][0]] = Computed(
            (group["rate"] > 0).all(),
            f"The logarithm of a rare species grows in a year by: {rates}.",
        )
    return results
