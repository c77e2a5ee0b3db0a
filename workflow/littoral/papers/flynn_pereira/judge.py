"""Our value for each claim of the paper."""

import numpy as np
import pandas as pd

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_logistic
from littoral.papers.fitted import from_series
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    NAMES,
    OPPOSITE,
    PAIRS,
    PRINTED_SCENARIOS,
    READINGS,
    SPECIES,
)
from littoral.vocabulary import AS_PRINTED

_HYALE, _DANILEVSKII, _PENANTIS = NAMES


def table_1(step: Step) -> Results:
    """Table 1 against the text."""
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
    return results


def quiet_model(step: Step) -> Results:
    """The model without noise against the field's means and correlations."""
    results: Results = {}
    for reading in READINGS:
        density = model.quiet_run(step, model.community(step, reading))
        results |= {(claim, reading): value for claim, value in _field_statistics(density).items()}
    if (field := model.field_densities(step)) is not None:
        results |= {
            (claim, "field-counts"): value for claim, value in _field_statistics(field).items()
        }
    return results


def _field_statistics(density: Array) -> dict[str, float]:
    correlations = model.correlations(density)
    means = {
        f"field_mean.{key}": mean for key, mean in zip(SPECIES, density.mean(axis=0), strict=True)
    }
    return means | {f"correlation.{pair}": correlations[at] for pair, at in PAIRS.items()}


def dominance(step: Step) -> Results:
    """What the text says of the model without noise."""
    results: Results = {}
    for reading in (*READINGS, OPPOSITE):
        community = model.community(step, reading)
        density, season = model.quiet_run(step, community), community.season(model.days(step))
        later = density[int(step.value("year")) :]
        lead = (later.argmax(axis=1) == 0).mean()
        detail = f"After the first year {_HYALE} leads on {lead:.0%} of days."
        results["alternating_dominance", reading] = Computed(
            bool(model.alternates(step, later)), detail
        )
        together = round(model.correlations(season)[0, 1], 6) + 0.0
        results["opposite_capacity", reading] = Computed(
            together < -0.5, f"The capacities correlate at {together:.2f}."
        )
        means = density.mean(axis=0)
        results["mean_order", reading] = Computed(
            bool((np.diff(means) < 0).all()), f"The means are {_listed(means)}."
        )
    return results


def _listed(values: Array) -> str:
    return ", ".join(f"{value:,.0f}" for value in values)


def scenarios(step: Step) -> Results:
    """What the text says of the noise, from all runs. An order holds if the 95% intervals are
    apart.
    """
    results: Results = {}
    for reading in READINGS:
        table = step.table("persistence").query(f"reading == '{reading}'")
        by = {
            name: table[table["scenario"] == name].set_index("species")
            for name in PRINTED_SCENARIOS
        }
        worst = by["4"]
        for name in ("2", "3"):
            lost = (1 - by[name]["surviving"]) * by[name]["runs"]
            detail = f"Extinct in {_listed(lost.to_numpy())} of {by[name]['runs'].max():,.0f} runs."
            results[f"no_extinction.{name}", reading] = Computed(not lost.any(), detail)
        for claim, name in (("cycle_kept.2", "2"), ("cycle_kept.3", "3"), ("cycle_lost", "4")):
            share = by[name]["alternating"].max()
            holds = share < 0.5 if claim == "cycle_lost" else share > 0.5
            results[claim, reading] = Computed(
                holds, f"Dominance alternates in {share:.0%} of runs."
            )
        means = np.array([rows["mean"] for rows in by.values()])
        detail = "; ".join(
            f"{name}: {_listed(row)}" for name, row in zip(NAMES, means.T, strict=True)
        )
        results["means_fall", reading] = Computed(
            bool((np.diff(means, axis=0) < 0).all()), f"By scenario, {detail}."
        )
        back = worst["returned"] / (1 - worst["surviving"])
        detail = (
            f"Each returns in {_listed(100 * back.to_numpy())}% of the runs in which it vanishes."
        )
        holds = (worst["surviving"] < 0.5).all() and (back > 0.5).all()
        results["reappear", reading] = Computed(holds, detail)
        results["penantis_first", reading] = _above(
            worst, "lasted", [_HYALE, _DANILEVSKII], [_PENANTIS], "days"
        )
        results["hyale_longest", reading] = _above(
            worst, "lasted", [_HYALE], [_DANILEVSKII, _PENANTIS], "days"
        )
        results["hyale_highest", reading] = _above(
            worst, "peak", [_HYALE], [_DANILEVSKII, _PENANTIS], "individuals"
        )
    return results


def _above(
    table: pd.DataFrame, column: str, higher: list[str], lower: list[str], unit: str
) -> Computed:
    apart = table[f"{column}_low"][higher].min() > table[f"{column}_high"][lower].max()
    reach = (table[f"{column}_high"] - table[column]).max()
    detail = f"On average {_listed(table[column].to_numpy())} {unit}, each within {reach:.2g}."
    if column == "lasted":
        detail += f" Never extinct in {_listed(100 * table['surviving'].to_numpy())}% of runs."
    return Computed(apart, detail)


def matched(step: Step) -> Results:
    """K and α from our matching to the field, where the user has the counts."""
    if model.field_densities(step) is None:
        return {}
    table = step.table("matching").query("target == 'field'").filter(regex="^(K|alpha|misfit)")
    best = table.iloc[int(table["misfit"].argmin())]
    claims = [*step.ids("table_1.*.K"), *step.ids("table_1.*.alpha_*")]
    return {
        (claim, CORRECTED): Computed(
            best[name],
            f"The best match misses by {best['misfit']:.0%}; the interval spans all starts.",
            (table[name].min(), table[name].max()),
        )
        for claim, name in zip(claims, table.columns[:-1], strict=True)
    }


def from_slots(step: Step) -> Results:
    """The logistic fits, the amplitudes and the peaks, where the user has the counts."""
    results: Results = {}
    for key in SPECIES:
        if series := step.slot(f"{key}_growth"):
            fit = fit_logistic(series.days_since(str(series.x[0])), series.y)
            results |= {
                f"logistic.{key}.{name}": from_series(fit, name, series) for name in ("r", "K")
            }
    if (field := model.field_densities(step)) is not None:
        peaks = field.max(axis=0)
        results |= zip(step.ids("table_1.*.k"), 100 * field.mean(axis=0) / peaks, strict=True)
        detail = f"The field's peaks are {_listed(peaks)}."
        results["capacities_above_peaks"] = Computed(
            bool((step.values("table_1.*.K") > peaks).all()), detail
        )
        for reading in READINGS:
            ratios = (
                step.table("table_1").query(f"reading == '{reading}'")["peak"].to_numpy() / peaks
            )
            close = bool(np.maximum(ratios, 1 / ratios).max() <= step.setting("criteria.alike"))
            results["peaks_close", reading] = Computed(close, detail)
    return results
