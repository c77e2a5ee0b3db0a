"""Our value for each claim of the paper."""

import itertools
import logging
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_seasonal
from littoral.ecology.life_history import numbers_eliminated, rate_from_life_history
from littoral.ecology.predation import highest_point
from littoral.papers.fitted import from_series
from littoral.papers.heip_smol_1976 import estimate, model, peaks
from littoral.papers.heip_smol_1976.model import FROZEN, INTEGRATED, THRESHOLD
from littoral.papers.heip_smol_1976.peaks import NAMES, PREDATOR, PREY, QUANTITIES, cell
from littoral.vocabulary import AS_PRINTED

logger = logging.getLogger(__name__)

_FROM_YEARS = "means-of-years"


def table_1(step: Step) -> Results:
    """Rates from end points, and the mean rows and lags from the years."""
    table = {
        (row["species"], row["year"]): row for row in estimate.table_1(step).to_dict("records")
    }
    results: Results = {}
    for species, name in NAMES.items():
        mean = table[name, "mean"]
        for quantity in QUANTITIES:
            results[cell(species, "mean", quantity)] = mean.get(
                f"printed_{quantity}", mean[quantity]
            )
        for year, quantity in itertools.product(peaks.years(step), ("rise_rate", "fall_rate")):
            if not math.isnan(rate := table[name, year][quantity]):
                results[cell(species, year, quantity)] = Computed(rate, "From the end points.")
    predator = table[NAMES[PREDATOR], "mean"]
    results["model.P0"], results["model.r"] = (
        predator["start_density"],
        predator["printed_rise_rate"],
    )
    results["model.start"] = predator["start_day"]
    results["lag.start", _FROM_YEARS] = predator["start_lag"]
    results["lag.peak", _FROM_YEARS] = predator["peak_lag"]
    return results


def mean_peak(step: Step) -> Results:
    """What the paper reads off the printed mean rows."""
    prey, predator = (peaks.printed_row(step, species, "mean") for species in (PREY, PREDATOR))
    lag = predator["start_day"] - prey["start_day"]
    apart = abs(predator["end_day"] - prey["end_day"])
    ratios = step.values(cell(PREDATOR, "19*", "peak_density")) / step.values(
        cell(PREY, "19*", "peak_density")
    )
    return {
        "lag.start": lag,
        "lag.peak": predator["peak_day"] - prey["peak_day"],
        "model.H0": prey["start_density"] * math.exp(prey["rise_rate"] * lag),
        "observed_peak": prey["peak_day"] - predator["start_day"],
        "minima_together": Computed(
            apart <= step.setting("criteria.days"), f"The mean dates are {apart:.0f} days apart."
        ),
        "peaks_proportional": Computed(
            ratios.max() / ratios.min() <= step.setting("criteria.density_factor"),
            f"The ratios are {', '.join(f'{ratio:.3f}' for ratio in ratios)}.",
        ),
    }


def coefficients(step: Step) -> Results:
    """The coefficient of eq. 7, and the estimate of H1."""
    time, eggs = step.value("generation_time.a"), step.value("eggs")
    misprinted = rate_from_life_history(time, step.value("females_in_formula"), eggs)
    distance = step.value("search.speed") * step.value("search.hours")
    area = distance * step.value("search.breadth") / 10
    return {
        "rate_coefficient": float(rate_from_life_history(time, step.value("females"), eggs)),
        "females_in_formula": Computed(
            step.value("females"),
            f"The text's value. With the formula's, eq. 7 would have {misprinted:.4f}.",
        ),
        "search.distance": distance,
        "search.area": area,
        "search.threshold": step.value("search.square_metre") / area,
        "model.H1": step.value("search.half") * model.half_saturation(step, THRESHOLD),
    }


def table_2(step: Step) -> Results:
    """The times of Table II that need neither K nor b."""
    results: Results = {}
    for kind, readings in (
        ("type_i", (AS_PRINTED, THRESHOLD, INTEGRATED)),
        ("type_ii", (AS_PRINTED, THRESHOLD)),
    ):
        for reading in readings:
            day = model.exponential_peak_day(step, kind, reading)
            results[f"table_2.{kind}.exponential", reading] = Computed(day, _shape(day))
    for reading in (AS_PRINTED, THRESHOLD):
        found = [model.exponential_peak_day(step, kind, reading) for kind in model.TYPES[:2]]
        near = np.abs(np.array(found) - step.value("observed_peak")) <= step.setting(
            "criteria.days"
        )
        detail = f"Type I: {_shape(found[0])} Type II: {_shape(found[1])}"
        results["all_peak_on_time", reading] = Computed(near.all(), detail)
    for kind in model.TYPES:
        results[f"table_2.{kind}.logistic", FROZEN] = model.frozen_peak_day(step, kind)
    # A carrying capacity only brings a peak forward, so a fall at once holds for every K.
    for reading in (AS_PRINTED, INTEGRATED):
        latest = model.integrated_peak_day(step, "type_i", model.half_saturation(step, reading))
        results["table_2.type_i.logistic", reading] = Computed(
            latest, "The latest day that any K allows."
        )
    return results


def _shape(peak_day: float) -> str:
    if math.isnan(peak_day):
        return "It rises throughout."
    return f"It peaks on day {peak_day:.1f}." if peak_day else "It falls from the start."


def shapes(step: Step) -> Results:
    """What the text says of the curves in Fig. 3."""
    days, factor = model.days(step), step.setting("criteria.parameter_factor")
    mean = peaks.curve(step, PREY, "mean", days + step.value("model.start"))
    day = highest_point(days, model.eq_4(step))[0]
    results: Results = {"eq_4_no_peak": Computed(not day > 0, _shape(day))}
    for reading in (AS_PRINTED, THRESHOLD):
        half = model.half_saturation(step, reading)
        day, height = model.eq_11_peak(step, half)
        results["eq_11_peaks", reading] = Computed(day > 0, _shape(day))
        results["eq_11_realistic", reading] = Computed(
            _alike(step, (day, height), (step.value("observed_peak"), mean.max())),
            f"Its top is {height:,.0f} on day {day:.1f}; the mean peak's is {mean.max():,.0f}.",
        )
        results["eq_11_low_tail", reading] = bool(model.eq_11(step, half)[-1] < mean[-1])
        for name, varied in (
            ("H1", [model.eq_11_peak(step, half * f) for f in (1 / factor, 1, factor)]),
            ("m1", [model.eq_11_peak(step, half, f) for f in (1 / factor, 1, factor)]),
        ):
            tops = "; ".join(f"{height:,.0f} on day {day:.0f}" for day, height in varied)
            results[f"{name}_not_critical", reading] = Computed(
                all(_alike(step, top, varied[1]) for top in varied),
                f"At {1 / factor:g}, 1 and {factor:g} times the value the top is {tops}.",
            )
    return results


def _alike(step: Step, top: tuple[float, float], other: tuple[float, float]) -> bool:
    on_time = abs(top[0] - other[0]) <= step.setting("criteria.days")
    ratio = max(top[1], other[1]) / min(top[1], other[1])
    return bool(on_time and ratio <= step.setting("criteria.density_factor"))


def broad_limits(step: Step) -> Results:
    """Eq. 4 with each of its five parameters lowered, kept and raised."""
    days, start, factor = (
        model.days(step),
        model.system(step),
        step.setting("criteria.parameter_factor"),
    )
    rate, peaked = model.prey_rate(step)(days), []
    for prey, predators, r, a, m1 in itertools.product((1 / factor, 1, factor), repeat=5):
        varied = replace(
            start,
            prey=start.prey * prey,
            predators=start.predators * predators,
            predator_rate=start.predator_rate * r,
        )
        density = varied.constant_ration(days, rate * a, step.value("model.m1") * m1)
        peaked.append(highest_point(days, density)[0] > 0)
    detail = (
        f"{sum(peaked)} of {len(peaked)} sets within a factor of {factor:g} rise and then fall."
    )
    return {"eq_4_never_peaks": Computed(not any(peaked), detail)}


def algebra(step: Step) -> Results:
    """The closed forms against numerical integration."""
    days, start, m1 = model.days(step), model.system(step), step.value("model.m1")
    varying, half = model.prey_rate(step), model.half_saturation(step, AS_PRINTED)
    results: Results = {}
    rates: dict[str, Callable[[Any], Any]] = {"solves": lambda _: varying(0), "seasonal": varying}
    for claim, rate in rates.items():
        results[f"eq_4_{claim}"] = _agree(
            start.constant_ration(days, rate(days), m1), start.integrate(days, rate, lambda _: m1)
        )
        results[f"eq_11_{claim}"] = _agree(
            start.linear_response(days, rate(days), m1, half),
            start.integrate(days, rate, model.response(step, "type_i", half)),
        )
    growing = start.predators * np.exp(start.predator_rate * days)
    results["eq_2"] = _agree(start.predators * start.predator_rate * days, growing)
    mortality, fine = -step.value(cell(PREY, "mean", "fall_rate")), np.linspace(0, days[-1], 20_001)
    deaths = np.trapezoid(mortality * start.prey * np.exp(varying(0) * fine), fine)
    formula = numbers_eliminated(start.prey, mortality, float(varying(0)), fine[-1:])
    results["eliminated"] = _agree(formula, np.array([deaths]))
    return results


def _agree(formula: Array, reference: Array) -> Computed:
    gap = np.abs(formula - reference).max() / reference.max()
    if gap < 1e-6:
        return Computed(True, "They agree to one part in a million.")
    return Computed(False, f"They differ by up to {gap:.2g} times the highest value.")


def cycles(step: Step) -> Results:
    """The Lotka-Volterra cycles with logistic prey."""
    run = step.table("cycles").query("growth == 'logistic'")
    prey, predators = (
        run[(run[name] > run[name].shift(1)) & (run[name] >= run[name].shift(-1))]
        for name in ("prey", "predators")
    )
    if len(prey) < 2 or predators.empty:
        return dict.fromkeys(
            ("damped_cycles", "predator_lags"), Computed(False, "There is no cycle.")
        )
    period = prey["day"].diff().mean()
    lag = (predators["day"].iloc[-1] - prey["day"].iloc[-1]) % period
    return {
        "damped_cycles": bool((prey["prey"].diff().dropna() < 0).all()),
        "predator_lags": Computed(
            0 < lag < period / 2, f"By {lag:.0f} days in a cycle of {period:.0f}."
        ),
    }


def from_slots(step: Step) -> Results:
    """Eq. 8 and the yearly rows of Table I, where the user has the series."""
    results: Results = {}
    if series := step.slot("temperature"):
        fit = fit_seasonal(series.day_of_year(), series.y)
        results |= {f"temperature.{name}": from_series(fit, name, series) for name in fit.estimates}
    found = step.table("observed_peaks")
    for species, year in itertools.product(NAMES, peaks.years(step)):
        rows = found[(found["species"] == NAMES[species]) & (found["year"] == year)]
        results |= _spring_peak(step, species, year, rows)
    if step.slot(peaks.SLOTS[PREDATOR]):
        years = found.loc[found["species"] == NAMES[PREDATOR], "year"]
        tops = [int((years == year).sum()) for year in peaks.years(step)]
        results["second_peaks"] = Computed(min(tops[0], tops[-1]) > 1, f"Peaks by year: {tops}.")
    return results


def _spring_peak(step: Step, species: str, year: str, rows: pd.DataFrame) -> Results:
    spring = rows[rows["peak_day"] <= step.setting("spring_ends")]
    if spring.empty:
        if step.slot(peaks.SLOTS[species]):
            logger.warning(
                "the slot %s has no spring peak in %s to judge Table I by",
                peaks.SLOTS[species],
                year,
            )
        return {}
    row = spring.iloc[int(spring["peak_density"].argmax())].to_dict()
    for name in ("start_day", "peak_day", "end_day"):
        row[name] -= peaks.elapsed(year, row[name]) - row[name]
    detail = f"From the {row['kind']} series."
    return {cell(species, year, name): Computed(row[name], detail) for name in QUANTITIES}
