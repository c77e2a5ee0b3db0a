"""The paper's models, with its printed numbers in them."""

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
from littoral.papers.heip_smol_1976.peaks import PREDATOR, PREY, cell, curve

THRESHOLD = "threshold-H1"
INTEGRATED = "integrated"
FROZEN = "frozen-prey"
LOGISTIC_PREDATOR = "logistic-predator"
TYPES = ("type_i", "type_ii", "type_iii")
SAMPLES_IN_SQUARE_METRE = 100


def temperature(step: Step, day_of_year: ArrayLike) -> Array:
    """Eq. 8."""
    mean, amplitude, phase = step.values("temperature.*")
    return seasonal(day_of_year, mean, amplitude, phase, step.setting("temperature_period"))


def rate_at(step: Step, celsius: ArrayLike) -> Array:
    """Eq. 7. It falls to 0 at 0 °C and has no value below, where we keep it at 0."""
    coefficient, exponent = step.value("rate_coefficient"), -step.value("generation_time.b")
    return power(np.maximum(celsius, 0), coefficient, exponent)


def prey_rate(step: Step, start: float | None = None) -> Callable[[Any], Any]:
    """Eq. 9, on a clock that begins on the day of year `start`, by default the paper's."""
    mean, amplitude, phase = step.values("temperature.*")
    phase -= step.value("model.start") if start is None else start
    period = step.setting("temperature_period")
    return lambda day: rate_at(step, seasonal(day, mean, amplitude, phase, period))


def predator_rise(step: Step) -> float:
    """Days from the start to the predator's own peak. Only so long does it grow exponentially."""
    return max(step.value(cell(PREDATOR, "mean", "peak_day")) - step.value("model.start"), 1)


def mean_rate(step: Step) -> float:
    """Eq. 7 at the mean temperature of the predator's rise."""
    rise = step.value("model.start") + np.linspace(0, predator_rise(step), 52)
    return float(rate_at(step, temperature(step, rise).mean()))


def mean_peak(step: Step, day: Array) -> Array:
    """The prey's mean peak of Table I, on the model's clock."""
    return curve(step, PREY, "mean", day + step.value("model.start"))


def predators(step: Step, day: ArrayLike) -> Array:
    return np.asarray(step.value("model.P0") * np.exp(step.value("model.r") * np.asarray(day)))


def system(step: Step) -> PreyAndPredator:
    return PreyAndPredator(step.value("model.H0"), step.value("model.P0"), step.value("model.r"))


def half_saturation(step: Step, reading: str) -> float:
    if reading in (THRESHOLD, INTEGRATED):
        return step.value("search.threshold") / SAMPLES_IN_SQUARE_METRE
    return step.value("model.H1")


def days(step: Step, spacing: float = 0.25) -> Array:
    return np.arange(0, step.setting("days") + spacing / 2, spacing)


def eq_4(step: Step, ration_factor: float = 1) -> Array:
    at = days(step)
    return system(step).constant_ration(
        at, prey_rate(step)(at), step.value("model.m1") * ration_factor
    )


def eq_11(step: Step, half: float, ration_factor: float = 1) -> Array:
    at = days(step)
    ration = step.value("model.m1") * ration_factor
    return system(step).linear_response(at, prey_rate(step)(at), ration, half)


def eq_11_peak(step: Step, half: float, ration_factor: float = 1) -> tuple[float, float]:
    return highest_point(days(step), eq_11(step, half, ration_factor))


def response(step: Step, kind: str, half: float) -> Response:
    """Types I and II as Table II prints them, so type I has no ceiling."""
    m1 = step.value("model.m1")
    formulas: dict[str, Response] = {
        "type_i": lambda prey: m1 * prey / (2 * half),
        "type_ii": lambda prey: m1 * prey / (prey + half),
    }
    return formulas[kind]


def capped_responses(step: Step, reading: str) -> dict[str, Response]:
    """Holling's three responses in their usual form, in which no polyp eats more than m1."""
    values = {"max_rate": step.value("model.m1"), "half_saturation": half_saturation(step, reading)}
    return {f"type {'I' * n}": partial(formula, **values) for n, formula in RESPONSES.items()}


def shape(peak_day: float) -> str:
    """What a curve does, in words, from the day of its first top."""
    if math.isnan(peak_day):
        return "rises throughout"
    return f"peaks on day {peak_day:.1f}" if peak_day else "falls from the start"


def cycle_parameters(step: Step) -> dict[str, float]:
    """a, p, r and q for the Lotka-Volterra equations, to which the paper gives no values."""
    death_rate = -step.value(cell(PREDATOR, "mean", "fall_rate"))
    return {
        "prey_rate": step.value(cell(PREY, "mean", "rise_rate")),
        "attack_rate": step.value("model.m1") / (2 * half_saturation(step, THRESHOLD)),
        "death_rate": death_rate,
        "conversion": death_rate / step.setting("cycles.prey_equilibrium"),
    }
