"""Gives the paper's models, with its printed numbers in them.

Their clock starts on the day that the predator starts to rise. H is the prey and P the predator,
a(t) is the prey's intrinsic rate, m1 is a polyp's daily ration, and H1 is the prey density at which
a polyp eats half of that. In the code H1 is `half`.

The "mean peak" is the prey's rise and fall as the mean row of Table I gives them. A day of the peak
is 0 if the prey falls from the start, and NaN if it only rises.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import power, seasonal
from littoral.ecology.functional_response import RESPONSES
from littoral.ecology.predation import PreyAndPredator, Response, highest_point
from littoral.papers.heip_smol_1976.peaks import PREDATOR, PREY, cell, curve, day_in, printed_row

# Our readings of the paper. Their reasons are under `corrections` in its paper.yaml.
THRESHOLD = "threshold-H1"
FITTED = "fitted-H1"
INTEGRATED = "integrated"
FROZEN = "frozen-prey"
LOGISTIC_PREDATOR = "logistic-predator"
# The functional responses of Table II.
TYPES = ("type_i", "type_ii", "type_iii")
# Densities are per sample of 100 cm².
SAMPLES_IN_SQUARE_METRE = 100


def temperature(step: Step, day_of_year: ArrayLike) -> Array:
    """Return the pond's temperature in °C, by eq. 8."""
    wave = {name: step.value(f"temperature.{name}") for name in ("mean", "amplitude", "phase")}
    return seasonal(day_of_year, **wave, period=step.setting("temperature_period"))


def rate_at(step: Step, celsius: ArrayLike) -> Array:
    """Return the prey's intrinsic rate by eq. 7. It falls to 0 at 0 °C, and we keep it 0 below."""
    exponent = -step.value("generation_time.b")
    return power(np.maximum(celsius, 0), step.value("rate_coefficient"), exponent)


def prey_rate(step: Step, start: float | None = None) -> Callable[[Any], Any]:
    """Return eq. 9 as a function of the days since the day of the year `start`.

    By default that is the start of the paper's own clock.
    """
    first = step.value("model.start") if start is None else start
    return lambda day: rate_at(step, temperature(step, first + day))


def predator_rise(step: Step) -> float:
    """Return the days until the predator's own peak, where its exponential growth ends."""
    return max(step.value(cell(PREDATOR, "mean", "peak_day")) - step.value("model.start"), 1)


def mean_rate(step: Step) -> float:
    """Return the prey's intrinsic rate at the mean temperature of the predator's mean rise."""
    start = step.value("model.start")
    return rate_between(step, start, start + predator_rise(step))


def rate_between(step: Step, first: float, last: float) -> float:
    """Return the prey's intrinsic rate at the mean temperature between two days of the year."""
    return float(rate_at(step, temperature(step, np.linspace(first, last, 52)).mean()))


def mean_peak(step: Step, day: Array) -> Array:
    """Return the prey's density along the mean peak of Table I, on the model's clock."""
    return curve(step, PREY, "mean", day + step.value("model.start"))


def peak_height(step: Step) -> float:
    """Return the height of the prey's mean peak in Table I."""
    return step.value(cell(PREY, "mean", "peak_density"))


def is_on_time(step: Step, peak_day: float) -> bool:
    """Return whether a model has a peak, and has it about when the mean peak does."""
    miss = abs(peak_day - step.value("observed_peak"))
    return bool(peak_day > 0 and miss <= step.setting("criteria.days"))


def predators(step: Step, day: ArrayLike) -> Array:
    """Return the density of the model's predator, which grows exponentially without end."""
    return np.asarray(step.value("model.P0") * np.exp(step.value("model.r") * np.asarray(day)))


def system(step: Step) -> PreyAndPredator:
    """Return both species on day 0, with the values that the paper takes from its mean peak."""
    return PreyAndPredator(step.value("model.H0"), step.value("model.P0"), step.value("model.r"))


def system_in(step: Step, year: str) -> PreyAndPredator:
    """Return both species on the day that the predator starts, from one row of Table I."""
    predator = printed_row(step, PREDATOR, year)
    prey = curve(step, PREY, year, np.array(day_in(step, PREDATOR, year, "start_day")))
    return PreyAndPredator(float(prey), predator["start_density"], predator["rise_rate"])


def half_saturation(step: Step, reading: str) -> float:
    """Return H1 per 100 cm² under a reading."""
    if reading == FITTED:
        return float(step.table("rescues").set_index("change")["value"]["H1"])
    if reading in (THRESHOLD, INTEGRATED):
        return step.value("search.threshold") / SAMPLES_IN_SQUARE_METRE
    return step.value("model.H1")


def days(step: Step, spacing: float = 0.25) -> Array:
    """Return the days on which the models are evaluated."""
    return np.arange(0, step.setting("days") + spacing / 2, spacing)


def eq_4(step: Step) -> Array:
    """Return the prey on `days` by eq. 4, with a(t) put into it as the paper does."""
    at = days(step)
    return system(step).constant_ration(at, prey_rate(step)(at), step.value("model.m1"))


def eq_11(step: Step, at: Array, half: ArrayLike, ration_factor: float = 1) -> Array:
    """Return the prey on the days `at` by eq. 11, with a(t) put into it as the paper does.

    `half` is H1. If it is a column, the result has a row for each value.
    """
    ration = step.value("model.m1") * ration_factor
    return system(step).linear_response(at, prey_rate(step)(at), ration, half)


def eq_11_peak(step: Step, half: float, ration_factor: float = 1) -> tuple[float, float]:
    """Return the day and the height of the peak of eq. 11."""
    at = days(step)
    return highest_point(at, eq_11(step, at, half, ration_factor))


def type_i(step: Step, half: float, prey: Any) -> Any:
    """Return what one polyp eats in a day under Table II's type I, which has no ceiling."""
    return step.value("model.m1") * prey / (2 * half)


def type_ii(step: Step, half: float, prey: Any) -> Any:
    """Return what one polyp eats in a day under Table II's type II."""
    return step.value("model.m1") * prey / (prey + half)


def capped_responses(step: Step, reading: str) -> dict[str, Response]:
    """Return Holling's three responses in their usual form, in which no polyp eats more than m1."""
    values = {"max_rate": step.value("model.m1"), "half_saturation": half_saturation(step, reading)}
    names = {1: "type I", 2: "type II", 3: "type III"}
    return {name: partial(RESPONSES[number], **values) for number, name in names.items()}


def capacities(step: Step) -> dict[str, float]:
    """Return the prey's capacity K for each kind of growth. The paper prints none."""
    return {"exponential": math.inf, "logistic": step.setting("capacity")}


def shape(peak_day: float) -> str:
    """Say in words what a curve does, given the day of its first peak."""
    if math.isnan(peak_day):
        return "rises throughout"
    return f"peaks on day {peak_day:.1f}" if peak_day else "falls from the start"


def cycle_parameters(step: Step) -> dict[str, float]:
    """Return our a, p, r and q for the Lotka-Volterra equations. The paper gives no values."""
    death_rate = -step.value(cell(PREDATOR, "mean", "fall_rate"))
    return {
        "prey_rate": step.value(cell(PREY, "mean", "rise_rate")),
        "attack_rate": step.value("model.m1") / (2 * half_saturation(step, THRESHOLD)),
        "death_rate": death_rate,
        "conversion": death_rate / step.setting("cycles.prey_equilibrium"),
    }
