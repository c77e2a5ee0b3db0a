"""Judges the claims about the field's counts, most of which need the slots."""

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.curves import fit_logistic
from littoral.papers.fitted import from_series
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.columns import grouped
from littoral.papers.flynn_pereira.model import CORRECTED, PAIRS, READINGS, SPECIES, listed
from littoral.papers.flynn_pereira.quiet import WHOLE_RUN

_COUNTS = "field-counts"


def correlations(step: Step) -> Results:
    """The model's correlations, shown beside the field's without a verdict."""
    results: Results = {}
    table = step.table("table_1")
    for reading in READINGS:
        together = table[table["reading"] == reading].filter(like="correlation_").to_numpy()
        for pair, at in PAIRS.items():
            results[f"correlation.{pair}", reading] = Computed(
                together[at],
                undecided="the paper gives it for the field, and does not ask it of the model",
            )
    return results


def field_counts(step: Step) -> Results:
    """The field's means and correlations, and the amplitudes, where the user has the counts."""
    if (field := model.field_densities(step)) is None:
        return {}
    results: Results = {}
    for key, counts in zip(SPECIES, field.T, strict=True):
        results[f"field_mean.{key}", _COUNTS] = counts.mean()
        results[f"table_1.{key}.k"] = 100 * counts.mean() / counts.max()
    together = model.correlations(field)
    for pair, at in PAIRS.items():
        results[f"correlation.{pair}", _COUNTS] = together[at]
    return results


def peaks(step: Step) -> Results:
    """The field's peaks against the capacities and the model's peaks."""
    if (field := model.field_densities(step)) is None:
        highest = step.values("field_mean.*") / (step.values("table_1.*.k") / 100)
        detail = f"The text's k = mean/peak implies field peaks of {listed(highest)}."
    else:
        highest = field.max(axis=0)
        detail = f"The field's peaks are {listed(highest)}."
    results: Results = {
        "capacities_above_peaks": Computed((step.values("table_1.*.K") > highest).all(), detail)
    }
    for (reading, window), group in grouped(step.table("windows"), "reading", "window").items():
        if window == WHOLE_RUN and reading in READINGS:
            ratios = group["peak"] / highest
            results["peaks_close", reading] = Computed(
                (np.abs(np.log(ratios)) <= np.log(step.setting("criteria.alike"))).all(),
                f"{detail} The model's are {listed(group['peak'])}.",
                undecided="the field's peaks are not printed" if field is None else "",
            )
    return results


def growth_curves(step: Step) -> Results:
    """The logistic fits, where the user has the counts of Fig. 2."""
    results: Results = {}
    for key in SPECIES:
        if series := step.slot(f"{key}_growth"):
            fit = fit_logistic(series.days_since(str(series.x[0])), series.y)
            results |= {
                f"logistic.{key}.{name}": from_series(fit, name, series) for name in ("r", "K")
            }
    return results


def matched(step: Step) -> Results:
    """K and α from our matching to the field, where the user has the counts."""
    if model.field_densities(step) is None:
        return {}
    table = step.table("matching").query("target == 'field'")
    best = table.iloc[int(table["misfit"].argmin())]
    claims = [*step.ids("table_1.*.K"), *step.ids("table_1.*.alpha_*")]
    return {
        (claim, CORRECTED): Computed(
            best[name],
            f"The best match misses by {best['misfit']:.0%}; the interval spans all starts.",
            (table[name].min(), table[name].max()),
        )
        for claim, name in zip(claims, table.filter(regex="^(K|alpha)_").columns, strict=True)
    }
