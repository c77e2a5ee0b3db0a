"""Runs the predator-prey models."""

import itertools
import math
from functools import partial

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology import predation
from littoral.ecology.life_history import numbers_eliminated
from littoral.papers.heip_smol_1976 import fixed_ration, model, peaks, timing
from littoral.papers.heip_smol_1976.model import (
    FITTED,
    FROZEN,
    INTEGRATED,
    LOGISTIC_PREDATOR,
    THRESHOLD,
    TYPES,
)
from littoral.papers.heip_smol_1976.peaks import PREDATOR, PREY
from littoral.vocabulary import AS_PRINTED

# The values of H1 that the report's slider offers, besides the printed one and the threshold.
_SLIDER_STOPS = range(40, 251, 15)


def prey_curves(step: Step) -> pd.DataFrame:
    """Prey per 100 cm² by day, from eqs 4 and 11 with a(t) put into them as the paper does, and
    from eqs 3 and 10 integrated with the same a(t).
    """
    days = model.days(step)
    start = model.system(step)
    rate = model.prey_rate(step)
    threshold = model.half_saturation(step, THRESHOLD)
    m1 = step.value("model.m1")
    curves = {
        ("eq. 4", AS_PRINTED): model.eq_4(step),
        ("eq. 11", AS_PRINTED): model.eq_11(step, days, model.half_saturation(step, AS_PRINTED)),
        ("eq. 11", THRESHOLD): model.eq_11(step, days, threshold),
        ("eq. 3", INTEGRATED): start.integrate(days, rate, lambda _: m1),
        ("eq. 10", INTEGRATED): start.integrate(days, rate, partial(model.type_i, step, threshold)),
        ("eq. 11", FITTED): model.eq_11(step, days, model.half_saturation(step, FITTED)),
    }
    # The curves have four points a day, and the table has one.
    return pd.concat(
        pd.DataFrame({"series": name, "reading": reading, "day": days, "prey": prey})[::4]
        for (name, reading), prey in curves.items()
    ).assign(kind="simulated")


def table_2(step: Step) -> pd.DataFrame:
    """Table II: the day on which dH/dt = 0, under each reading. 0 means that the prey falls at
    once. The paper gives neither K nor b; `needed_value` is the K that the printed days imply,
    under the two readings that say how they were calculated.
    """
    rows = []
    readings = (AS_PRINTED, THRESHOLD, INTEGRATED, FROZEN, LOGISTIC_PREDATOR)
    for kind, growth, reading in itertools.product(TYPES, ("exponential", "logistic"), readings):
        if reading == INTEGRATED and kind != "type_i":
            continue  # The paper solves no other type.
        # A capacity for the prey makes its peak earlier, so that reading swaps the printed days.
        other = "logistic" if growth == "exponential" else "exponential"
        printed = step.value(f"table_2.{kind}.{other if reading == FROZEN else growth}")
        row = {"response": kind, "growth": growth, "reading": reading, "printed": printed}
        rows.append(row | _table_2_entry(step, kind, growth, reading, printed))
    columns = "response growth reading printed peak_day needs needed_value note"
    return pd.DataFrame(rows)[columns.split()]


def _table_2_entry(
    step: Step, kind: str, growth: str, reading: str, printed: float
) -> dict[str, object]:
    """Return our day for one cell of Table II under one reading, or what is missing for it."""
    if kind == "type_iii" and reading not in (FROZEN, LOGISTIC_PREDATOR):
        needs = "K and b" if growth == "logistic" else "b"
        return {"needs": needs, "note": "not fitted: our copy may have garbled the formula"}
    if growth == "exponential":
        day = timing.exponential_day(step, kind, reading)
        return {"peak_day": day, "note": "" if day > 0 else model.shape(day)}
    if reading == LOGISTIC_PREDATOR:
        return {
            "peak_day": timing.logistic_day(step, kind),
            "needs": "K",
            "needed_value": timing.predator_capacity(step, kind),
            "note": "the predator's K; peak_day uses the introduction's density instead",
        }
    if reading == FROZEN:
        needed = timing.prey_capacity(step, kind, printed)
        return {"needs": "K", "needed_value": needed, "note": "the prey's K; fitted"}
    return {"needs": "K", "note": "not fitted: the paper does not say how it solved this case"}


def response_curves(step: Step) -> pd.DataFrame:
    """Prey per 100 cm² by day under Holling's three responses, with exponential and with logistic
    growth. Type I has its ceiling and type III is the usual sigmoid; K is ours.
    """
    days = model.days(step, 1)
    start = model.system(step)
    rate = model.prey_rate(step)
    tables = []
    for growth, capacity in model.capacities(step).items():
        for name, taken in model.capped_responses(step, THRESHOLD).items():
            prey = start.integrate(days, rate, taken, capacity)
            tables.append(
                pd.DataFrame({"series": name, "growth": growth, "day": days, "prey": prey})
            )
    return pd.concat(tables).assign(kind="simulated", reading=THRESHOLD)


def cycles(step: Step) -> pd.DataFrame:
    """Lotka-Volterra with exponential and with logistic prey, per 100 cm². The paper gives no
    values: a and r are Table I's mean rates, p is m1/(2·H1), and q and K are ours.
    """
    days = np.arange(0, step.setting("cycles.days") + 1, 2)
    start = (step.value("model.H0"), step.value("model.P0"))
    parameters = model.cycle_parameters(step)
    tables = []
    for growth, capacity in model.capacities(step).items():
        prey, predators = predation.lotka_volterra(days, start, **parameters, capacity=capacity)
        tables.append(
            pd.DataFrame({"growth": growth, "day": days, "prey": prey, "predators": predators})
        )
    return pd.concat(tables).assign(kind="simulated")


def peak_sensitivity(step: Step) -> pd.DataFrame:
    """The day and height (per 100 cm²) of the peak of eq. 11, against H1 and m1."""
    factor = step.setting("criteria.parameter_factor")
    rows = [
        (step.value("model.m1") * ration, half, *model.eq_11_peak(step, half, ration))
        for ration in (1 / factor, 1, factor)
        for half in step.value("model.H1") * np.geomspace(0.25, 8, 121)
    ]
    return pd.DataFrame(rows, columns=["m1", "H1", "peak_day", "peak_density"]).assign(
        kind="simulated"
    )


def yearly_peaks(step: Step) -> pd.DataFrame:
    """The prey's peak (per 100 cm²) with each year's own row of Table I, by eq. 11 and by type I
    with its ceiling. Days count from that year's start of the predator; day 0 is a fall at once.
    """
    days = model.days(step)
    m1 = step.value("model.m1")
    rows = []
    for year in peaks.years(step):
        start = model.system_in(step, year)
        rate = model.prey_rate(step, peaks.day_in(step, PREDATOR, year, "start_day"))
        curves = {
            ("eq. 11", reading): start.linear_response(
                days, rate(days), m1, model.half_saturation(step, reading)
            )
            for reading in (AS_PRINTED, THRESHOLD)
        }
        capped = model.capped_responses(step, AS_PRINTED)["type I"]
        curves["type I with ceiling", AS_PRINTED] = start.integrate(days, rate, capped)
        for (name, reading), density in curves.items():
            peak_day, peak_density = predation.highest_point(days, density)
            rows.append(
                {
                    "year": year,
                    "model": name,
                    "reading": reading,
                    "start_density": start.prey,
                    "observed_day": _observed_day(step, year),
                    "observed_density": step.value(peaks.cell(PREY, year, "peak_density")),
                    "peak_day": peak_day,
                    "peak_density": peak_density,
                }
            )
    return pd.DataFrame(rows).assign(kind="simulated")


def _observed_day(step: Step, row: str) -> float:
    """Return the day of the prey's peak, counted from the predator's start."""
    start = peaks.day_in(step, PREDATOR, row, "start_day")
    return peaks.day_in(step, PREY, row, "peak_day") - start


def yearly_dates(step: Step) -> pd.DataFrame:
    """The day of the prey's peak in each year, counted from the predator's start: as observed, and
    by the method that retraces Table II. Type III repeats type I.
    """
    rows = [
        {
            "year": year,
            "observed": _observed_day(step, year),
            "type_i": timing.day_in_year(step, "type_i", year),
            "type_ii": timing.day_in_year(step, "type_ii", year),
        }
        for year in peaks.years(step)
    ]
    return pd.DataFrame(rows).assign(kind="simulated")


def yearly_rations(step: Step) -> pd.DataFrame:
    """What the polyps can do, by row of Table I. `needed` is the daily ration that halts the prey
    at its printed peak, with the polyps grown from their printed start. `most_of_losses` is the
    largest share of the prey's losses that they can cause with the ration m1, from their own start
    to their end; on no day can they cause more than all of them.
    """
    rows = []
    for row in (*peaks.years(step), "mean"):
        start = model.system_in(step, row)
        day = _observed_day(step, row)
        rate = model.prey_rate(step, peaks.day_in(step, PREDATOR, row, "start_day"))
        born = rate(day) * step.value(peaks.cell(PREY, row, "peak_density"))
        polyps = start.predators * math.exp(start.predator_rate * day)
        rows.append(
            {
                "year": row,
                "born": born,
                "polyps": polyps,
                "needed": born / polyps,
                "most_of_losses": _most_of_losses(step, row),
            }
        )
    return pd.DataFrame(rows).assign(kind="reconstructed")


def _most_of_losses(step: Step, row: str) -> float:
    """Return the largest share of the prey's losses that the polyps can cause."""
    first = peaks.day_in(step, PREDATOR, row, "start_day")
    last = peaks.day_in(step, PREDATOR, row, "end_day")
    day = np.linspace(first, last, 1001)
    mortality = model.prey_rate(step, 0)(day) - peaks.rate_on(step, PREY, row, day)
    lost = np.maximum(mortality, 0) * peaks.curve(step, PREY, row, day)
    eaten = step.value("model.m1") * peaks.curve(step, PREDATOR, row, day)
    return float(np.minimum(eaten, lost).sum() / lost.sum())


def fixed_ration_peaks(step: Step) -> pd.DataFrame:
    """Where a fixed ration does give a rise and a fall, for three ways of solving the model: the
    lowest and highest such ration (prey a day) with all else as printed, and the least factor that
    gives one if all five parameters move by it in the predator's favour. Empty means none found.
    """
    rows = [
        (
            solution,
            *fixed_ration.rations_with_peak(step, solution),
            fixed_ration.least_factor(step, solution),
        )
        for solution in fixed_ration.SOLUTIONS
    ]
    columns = ["solution", "lowest_ration", "highest_ration", "least_factor"]
    return pd.DataFrame(rows, columns=columns).assign(kind="simulated")


def half_saturation_slider(step: Step) -> pd.DataFrame:
    """Eq. 11 (prey per 100 cm² by day) beside the mean peak, for a range of H1, until the
    predator's own peak.
    """
    days = np.linspace(0, model.predator_rise(step), 35)
    named = [model.half_saturation(step, reading) for reading in (AS_PRINTED, THRESHOLD)]
    tables = []
    for half in sorted({*_SLIDER_STOPS, *named}):
        table = {
            "setting": half,
            "series": np.repeat(["eq. 11", "mean peak of Table I"], len(days)),
            "kind": np.repeat(["simulated", "reconstructed"], len(days)),
            "x": np.tile(days, 2),
            "y": np.append(model.eq_11(step, days, half), model.mean_peak(step, days)).round(1),
        }
        # Only the first row of a setting has its sentence.
        tables.append(pd.DataFrame(table).assign(says=pd.Series([_slider_sentence(step, half)])))
    return pd.concat(tables).fillna({"says": ""})


def _slider_sentence(step: Step, half: float) -> str:
    day, height = model.eq_11_peak(step, half)
    if not day > 0:
        return f"With H₁ = {half:g} the prey {model.shape(day)}, so it has no peak."
    observed = model.peak_height(step)
    return (
        f"With H₁ = {half:g} the prey peaks at {height:,.0f} on day {day:.0f} (the paper's mean"
        f" peak: {observed:,.0f} on day {step.value('observed_peak'):.0f}), when each polyp eats"
        f" {model.type_i(step, half, height):.1f} prey a day (the paper's estimate:"
        f" {step.value('model.m1'):g})."
    )


def eliminated(step: Step) -> pd.DataFrame:
    """The paper's last formula on the mean peak: prey per 100 cm² lost in the rise and in the
    fall, if deaths make up the gap between the mean intrinsic rate and the realised rate.
    """
    mean = peaks.printed_row(step, PREY, "mean")
    year = step.table("intrinsic_rate")
    rows = []
    for limb, (first, last) in peaks.LIMBS.items():
        start = mean[f"{first}_day"]
        end = mean[f"{last}_day"]
        rate = mean[f"{limb}_rate"]
        mortality = year["rate"][year["day"].between(start, end)].mean() - rate
        lost = numbers_eliminated(mean[f"{first}_density"], mortality, rate, end - start)
        rows.append(
            {
                "phase": limb,
                "days": end - start,
                "realised_rate": rate,
                "mortality": mortality,
                "eliminated": float(lost),
            }
        )
    return pd.DataFrame(rows).assign(kind="reconstructed")
