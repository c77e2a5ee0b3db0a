"""Judges the claims about Table 1 and the model without noise."""

from collections.abc import Mapping

import numpy as np

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.controls import spread
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.columns import Columns, grouped
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    NAMES,
    OPPOSITE,
    READINGS,
    SPECIES,
    listed,
)
from littoral.papers.flynn_pereira.quiet import ATTRACTOR, BEST, WHOLE_RUN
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
    # α[i, j] is the effect of j on i, and Hyale is species 0.
    alpha = model.community(step, AS_PRINTED).competition
    results["caprella_interfere_more"] = bool(
        alpha[0, 1:].min() > alpha[1:, 0].max() and alpha[1, 2] > alpha[2, 1]
    )
    results["mean_order"] = _descend(step.values("field_mean.*"))
    for reading in (*READINGS, OPPOSITE):
        season = model.community(step, reading).season(model.days(step))
        # Adding zero turns −0 into 0.
        together = round(model.correlations(season)[0, 1], 6) + 0.0
        results["opposite_capacity", reading] = Computed(
            together < -0.5, f"The capacities correlate at {together:.2f}."
        )
    return results


def similar_rates(step: Step) -> Results:
    """Whether the three fitted growth rates are alike."""
    factor = spread(step.values("logistic.*.r"))
    judged = Computed(
        factor <= step.setting("criteria.alike"),
        f"They span a factor of {factor:.2f}.",
        breaks_at=f"The printed rates are alike within a factor of {factor:.2f}.",
    )
    return {"similar_rates": judged}


def matching_method(step: Step) -> Results:
    """Whether the means and peaks that the authors matched are enough to fix K and α."""
    matches = step.table("matching")
    close = matches["misfit"] <= step.setting("criteria.matched")
    alphas = matches.loc[close & (matches["target"] == "twin"), "alpha_12"]
    results: Results = {}
    for reading, rows in step.table("identifiability").groupby("reading", sort=False):
        left = dict(zip(rows["targets"], rows["undetermined"], strict=True))
        missing = left[model.MEANS_AND_PEAKS]
        detail = f"Means and peaks leave {missing} combinations of the nine K and α open."
        if reading == CORRECTED and len(alphas) > 1:
            detail += (
                f" In {len(alphas)} matches to those of Table 1's own model, α12 runs from "
                f"{alphas.min():.2f} to {alphas.max():.2f}."
            )
        results["matching_gives_alpha", str(reading)] = Computed(
            missing == 0,
            detail,
            controls=Controls(
                present=left[model.MONTHLY] == 0,
                absent=left[model.MEANS] == 0,
                how="A year of exact monthly counts must fix all nine, and three means must not.",
            ),
            breaks_at=f"It would take {missing} more independent targets to fix them.",
        )
    return results


def _windows(step: Step) -> dict[str, dict[str, Columns]]:
    """Return the columns of the table `windows`, by reading and window."""
    found: dict[str, dict[str, Columns]] = {}
    for (reading, window), group in grouped(step.table("windows"), "reading", "window").items():
        found.setdefault(reading, {})[window] = group
    return found


def means(step: Step) -> Results:
    """The model's mean densities against the field's. The paper does not say over which days."""
    field = step.values("field_mean.*")
    results: Results = {}
    for reading, windows in _windows(step).items():
        best = windows.pop(BEST)
        whole = windows.pop(WHOLE_RUN)["mean"]
        others = {name: window["mean"] for name, window in windows.items()}
        if reading != AS_PRINTED:
            results["mean_order", reading] = Computed(
                _descend(whole),
                f"The model's means are {listed(whole)}.",
                choices=_by_window({name: _descend(other) for name, other in others.items()}),
            )
        if reading not in READINGS:
            continue
        nearest = (
            f"The window that fits best, days {best['first_day'][0]} to {best['last_day'][0]}, "
            f"misses the three means by up to {np.abs(best['mean'] / field - 1).max():.1%}."
        )
        for at, key in enumerate(SPECIES):
            results[f"field_mean.{key}", reading] = Computed(
                whole[at],
                f"Over the whole run. {nearest}",
                choices=_by_window({name: other[at] for name, other in others.items()}),
            )
            if reading == CORRECTED:
                results[f"field_mean.{key}", _BEST_WINDOW] = Computed(best["mean"][at], nearest)
    return results


def _descend(values: Array) -> bool:
    return bool((np.diff(values) < 0).all())


def _by_window(values: Mapping[str, float]) -> dict[str, list[Alternative]]:
    """Return a claim's `choices`, from its value over each other window."""
    too_late = "the paper's runs end long before the model has settled"
    others = [
        Alternative(name, value, refuted_by=too_late if name == ATTRACTOR else "")
        for name, value in values.items()
    ]
    return {"window": others}


def coexistence(step: Step) -> Results:
    """Whether the three last together, or only fade too slowly for a run of three years to show."""
    results: Results = {}
    for (reading,), group in grouped(step.table("invasion"), "reading").items():
        rates = ", ".join(f"{n} {rate:+.1f}" for n, rate in zip(NAMES, group["rate"], strict=True))
        results["coexistence", reading] = Computed(
            (group["rate"] > 0).all(),
            f"The logarithm of a rare species grows in a year by: {rates}.",
        )
    return results
