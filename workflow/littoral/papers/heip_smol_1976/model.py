"""The paper's models, with its printed numbers in them."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import power, seasonal
from littoral.ecology.predation import PreyAndPredator, Response, highest_point
from littoral.papers.heip_smol_1976.peaks import PREDATOR, PREY, cell
from littoral.vocabulary import AS_PRINTED

THRESHOLD = "threshold-H1"
INTEGRATED = "integrated"
FROZEN = "frozen-prey"
TYPES = ("type_i", "type_ii", "type_iii")
_SAMPLES_IN_SQUARE_METRE = 100


def temperature(step: Step, day_of_year: ArrayLike) -> Array:
    """Eq. 8."""
    mean, amplitude, phase = step.values("temperature.*")
    return seasonal(day_of_year, mean, amplitude, phase, step.setting("temperature_period"))


def prey_rate(step: Step) -> Callable[[Any], Any]:
    """Eq. 9, on the model's clock."""
    mean, amplitude, phase = step.values("temperature.*")
    phase, period = phase - step.value("model.start"), step.setting("temperature_period")
    coefficient, exponent = step.value("rate_coefficient"), -step.value("generation_time.b")
    return lambda day: power(seasonal(day, mean, amplitude, phase, period), coefficient, exponent)


def system(step: Step) -> PreyAndPredator:
    return PreyAndPredator(step.value("model.H0"), step.value("model.P0"), step.value("model.r"))


def half_saturation(step: Step, reading: str) -> float:
    if reading in (AS_PRINTED, FROZEN):
        return step.value("model.H1")
    return step.value("search.threshold") / _SAMPLES_IN_SQUARE_METRE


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


def response(step: Step, kind: str, half: float, b: float = math.nan) -> Response:
    """The three formulas of Table II, as printed: type I has no ceiling, and type III a pole."""
    m1 = step.value("model.m1")
    formulas: dict[str, Response] = {
        "type_i": lambda prey: m1 * prey / (2 * half),
        "type_ii": lambda prey: m1 * prey / (prey + half),
        # A solver's trial step may cross the pole, which the prey itself never does.
        "type_iii": lambda prey: m1 / max(1 + b * (half - prey), 1e-9),
    }
    return formulas[kind]


def integrated_peak_day(
    step: Step, kind: str, half: float, capacity: float = math.inf, b: float = math.nan
) -> float:
    taken = response(step, kind, half, b)
    return system(step).peak_day(step.setting("days"), prey_rate(step), taken, capacity)


def frozen_peak_day(step: Step, kind: str, capacity: float = math.inf) -> float:
    """dH/dt = 0 solved for t, with H held at H0 and a at the observed peak; I and III saturated."""
    start, ration = system(step), step.value("model.m1")
    if kind == "type_ii":
        ration = response(step, kind, half_saturation(step, FROZEN))(start.prey)
    rate = prey_rate(step)(step.value("observed_peak")) * (1 - start.prey / capacity)
    return math.log(rate * start.prey / (ration * start.predators)) / start.predator_rate


def exponential_peak_day(step: Step, kind: str, reading: str) -> float:
    """Table II without a carrying capacity. The paper has a closed form for type I alone."""
    half = half_saturation(step, reading)
    if reading == FROZEN:
        return frozen_peak_day(step, kind)
    if kind == "type_i" and reading != INTEGRATED:
        return eq_11_peak(step, half)[0]
    return integrated_peak_day(step, kind, half)


def cycle_parameters(step: Step) -> dict[str, float]:
    """a, p, r and q for the Lotka-Volterra equations, to which the paper gives no values."""
    death_rate = -step.value(cell(PREDATOR, "mean", "fall_rate"))
    return {
        "prey_rate": step.value(cell(PREY, "mean", "rise_rate")),
        "attack_rate": step.value("model.m1") / (2 * half_saturation(step, THRESHOLD)),
        "death_rate": death_rate,
        "conversion": death_rate / step.setting("cycles.prey_equilibrium"),
    }
