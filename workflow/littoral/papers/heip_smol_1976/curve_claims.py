"""Claims about the curves of Fig. 3, and about what the polyps would have to eat."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.predation import highest_point
from littoral.papers.heip_smol_1976 import model
from littoral.papers.heip_smol_1976.model import THRESHOLD, shape
from littoral.papers.heip_smol_1976.peaks import PREY, cell
from littoral.vocabulary import AS_PRINTED

Top = tuple[float, float]


def constant_ration(step: Step) -> Results:
    """What the text says of eq. 4. Its measure of behaviour is whether a curve rises and falls."""
    days, factor = model.days(step), step.setting("criteria.parameter_factor")
    tops = [highest_point(days, model.eq_4(step, f))[0] for f in (1 / factor, 1, factor)]
    return {
        "eq_4_no_peak": Computed(not tops[1] > 0, f"It {shape(tops[1])}."),
        "m1_not_critical": _not_critical(tops, factor),
    }


def _not_critical(peak_days: list[float], factor: float) -> Computed:
    shapes = _in_turn(peak_days)
    detail = f"At {1 / factor:.2g}, 1 and {factor:g} times the value it {shapes}."
    return Computed(len({day > 0 for day in peak_days}) == 1, detail)


def _in_turn(peak_days: list[float]) -> str:
    shapes = [shape(day) for day in peak_days]
    return f"{shapes[0]} each time" if len(set(shapes)) == 1 else ", ".join(shapes)


def linear_response(step: Step) -> Results:
    """What the text says of eq. 11."""
    factor, end = step.setting("criteria.parameter_factor"), model.predator_rise(step)
    observed = step.value("observed_peak"), step.value(cell(PREY, "mean", "peak_density"))
    start, rate = model.system(step), model.prey_rate(step)(end)
    late = float(model.mean_peak(step, np.array(end)))
    results: Results = {}
    for reading in (AS_PRINTED, THRESHOLD):
        half = model.half_saturation(step, reading)
        lower, (day, height), higher = (
            model.eq_11_peak(step, half * f) for f in (1 / factor, 1, factor)
        )
        results["eq_11_peaks", reading] = Computed(day > 0, f"It {shape(day)}.")
        size = f", at {height:,.0f} against the mean peak's {observed[1]:,.0f}" * (day > 0)
        results["eq_11_realistic", reading] = Computed(
            day > 0 and _alike(step, (day, height), observed), f"It {shape(day)}{size}."
        )
        tail = float(start.linear_response(end, rate, step.value("model.m1"), half))
        results["eq_11_low_tail", reading] = Computed(
            tail < late,
            f"At the predator's own peak, on day {end:.0f}, it is {tail:.3g} against {late:.3g}.",
            no_pass="" if day > 0 else "the curve has no peak, so it is wrong as a whole",
        )
        results["H1_not_critical", reading] = _not_critical([lower[0], day, higher[0]], factor)
        if reading == THRESHOLD:
            # Only m1/H1 enters eq. 11.
            results["m1_not_critical", reading] = _not_critical([higher[0], day, lower[0]], factor)
    return results


def _alike(step: Step, top: Top, other: Top) -> bool:
    on_time = abs(top[0] - other[0]) <= step.setting("criteria.days")
    ratio = max(top[1], other[1]) / min(top[1], other[1])
    return bool(on_time and ratio <= step.setting("criteria.density_factor"))


def broad_limits(step: Step) -> Results:
    """Eq. 4 with each of its five parameters lowered, kept and raised."""
    days, start = model.days(step), model.system(step)
    factor, m1 = step.setting("criteria.parameter_factor"), step.value("model.m1")
    rate, peaked = model.prey_rate(step)(days), {}
    for factors in itertools.product((1 / factor, 1, factor), repeat=5):
        prey, predators, r, a, ration = factors
        varied = replace(
            start,
            prey=start.prey * prey,
            predators=start.predators * predators,
            predator_rate=start.predator_rate * r,
        )
        density = varied.constant_ration(days, rate * a, m1 * ration)
        peaked[factors] = highest_point(days, density)[0] > 0
    singly = [peak for factors, peak in peaked.items() if factors.count(1) >= 4]
    detail = (
        f"Within a factor of {factor:g}, {sum(peaked.values())} of {len(peaked)} sets rise and then"
        f" fall, and {sum(singly)} of the {len(singly)} that change one parameter at most."
    )
    choices = {"variation": [not any(singly)]}
    return {"eq_4_never_peaks": Computed(not any(peaked.values()), detail, choices=choices)}


def ceiling(step: Step) -> Results:
    """Whether the prey has a peak at all when no polyp eats more than m1."""
    start, horizon = model.system(step), step.setting("days")

    def peak_days(rate: Callable[[float], Any], reading: str) -> dict[str, float]:
        responses = model.capped_responses(step, reading)
        return {name: start.peak_day(horizon, rate, taken) for name, taken in responses.items()}

    def any_peak(found: dict[str, float]) -> bool:
        return any(day > 0 for day in found.values())

    seasonal, steady = model.prey_rate(step), model.mean_rate(step)
    ours = peak_days(seasonal, AS_PRINTED)
    least = start.least_ration(model.days(step), seasonal)
    detail = (
        f"Integrated under types I, II and III, it {_in_turn(list(ours.values()))}. The least"
        f" ration with which sated polyps ever stop the rise is {least:.2g} a day."
    )
    choices = {
        "prey's rate": [any_peak(peak_days(lambda _: steady, AS_PRINTED))],
        "H1": [any_peak(peak_days(seasonal, THRESHOLD))],
    }
    return {"peak_exists": Computed(any_peak(ours), detail, choices=choices)}


def ration(step: Step) -> Results:
    """What each polyp eats on the day of the peak."""
    day, height = step.value("observed_peak"), step.value(cell(PREY, "mean", "peak_density"))
    born, polyps = float(model.prey_rate(step)(day)) * height, float(model.predators(step, day))
    half = model.half_saturation(step, THRESHOLD)
    top = model.eq_11_peak(step, half)[1]
    return {
        "daily_ration": Computed(
            born / polyps,
            f"By eq. 1, at the mean peak {polyps:.0f} polyps must take {born:.0f} prey a day.",
        ),
        ("daily_ration", THRESHOLD): Computed(
            model.response(step, "type_i", half)(top), "At the top of eq. 11."
        ),
    }


def each_year(step: Step) -> Results:
    """The models with each year's own row of Table I."""
    results: Results = {}
    for (name, reading), rows in step.table("yearly_peaks").groupby(["model", "reading"]):
        shapes = "; ".join(
            f"in {row['year']} it {shape(row['peak_day'])} (observed: {row['observed_day']:.0f})"
            for row in rows.to_dict("records")
        )
        claim = "eq_11_each_year" if name == "eq. 11" else "ceiling_each_year"
        on_time = (rows["peak_day"] - rows["observed_day"]).abs() <= step.setting("criteria.days")
        results[claim, str(reading)] = Computed(
            (on_time & (rows["peak_day"] > 0)).all(), f"With the year's own numbers, {shapes}."
        )
    return results
