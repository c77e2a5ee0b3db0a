"""Judges the claims that follow from the paper's formulas alone, whatever the pond did."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.life_history import numbers_eliminated, rate_from_life_history
from littoral.papers.heip_smol_1976 import model
from littoral.papers.heip_smol_1976.model import THRESHOLD
from littoral.papers.heip_smol_1976.peaks import PREY, cell
from littoral.vocabulary import AS_PRINTED

_MM_IN_CM = 10


def coefficients(step: Step) -> Results:
    """Compute the coefficient of eq. 7, and the paper's estimate of H1."""
    time = step.value("generation_time.a")
    eggs = step.value("eggs")
    females = step.value("females")
    in_formula = step.value("females_in_formula")
    # The text has 0.67 and the formula 0.6, which may be 0.67 without its last digit.
    lost_digit = females != in_formula and f"{females:g}".startswith(f"{in_formula:g}")
    misprinted = rate_from_life_history(time, in_formula, eggs)
    distance = step.value("search.speed") * step.value("search.hours")
    area = distance * step.value("search.breadth") / _MM_IN_CM
    return {
        "rate_coefficient": float(rate_from_life_history(time, females, eggs)),
        "females_in_formula": Computed(
            females,
            f"The text's value. With the formula's, eq. 7 would have {misprinted:.4f}.",
            undecided="our OCR copy may have lost a digit" if lost_digit else "",
        ),
        "search.distance": distance,
        "search.area": area,
        "search.threshold": step.value("search.square_metre") / area,
        "model.H1": step.value("search.half") * model.half_saturation(step, THRESHOLD),
    }


def algebra(step: Step) -> Results:
    """Test the paper's closed forms against numerical integration."""
    days = model.days(step)
    start = model.system(step)
    m1 = step.value("model.m1")
    varying = model.prey_rate(step)
    half = model.half_saturation(step, AS_PRINTED)
    results: Results = {}
    # The closed forms are derived for a constant rate, but the paper puts a seasonal one in.
    rates: dict[str, Callable[[Any], Any]] = {"solves": lambda _: varying(0), "seasonal": varying}
    for claim, rate in rates.items():
        results[f"eq_4_{claim}"] = _agree(
            start.constant_ration(days, rate(days), m1), start.integrate(days, rate, lambda _: m1)
        )
        results[f"eq_11_{claim}"] = _agree(
            start.linear_response(days, rate(days), m1, half),
            start.integrate(days, rate, partial(model.type_i, step, half)),
        )
    results["eq_2"] = replace(
        _agree(start.predators * start.predator_rate * days, model.predators(step, days)),
        undecided="our OCR copy may have lost the exponential",
    )
    mortality = -step.value(cell(PREY, "mean", "fall_rate"))
    fine = np.linspace(0, days[-1], 20_001)
    deaths = np.trapezoid(mortality * start.prey * np.exp(varying(0) * fine), fine)
    formula = numbers_eliminated(start.prey, mortality, float(varying(0)), fine[-1:])
    results["eliminated"] = _agree(formula, np.array([deaths]))
    return results


def _agree(formula: Array, reference: Array) -> Computed:
    """Judge whether a formula's values are those of a numerical solution."""
    gap = np.abs(formula - reference).max() / reference.max()
    if gap < 1e-6:
        return Computed(True, "They agree to one part in a million.")
    return Computed(False, f"They differ by up to {gap:.2g} times the highest value.")


def cycles(step: Step) -> Results:
    """Test the Lotka-Volterra cycles with logistic prey, by the eigenvalues at the equilibrium."""
    values = model.cycle_parameters(step)
    # The share of its capacity that the prey fills at the equilibrium.
    crowding = step.setting("cycles.prey_equilibrium") / step.setting("capacity")
    # The eigenvalues are -decay ± i·speed, so there are cycles only if the speed is real.
    decay = values["prey_rate"] * crowding / 2
    squared_speed = values["prey_rate"] * (1 - crowding) * values["death_rate"] - decay**2
    if squared_speed <= 0:
        none = Computed(False, undecided="our illustrative values give no cycle")
        return dict.fromkeys(("damped_cycles", "predator_lags"), none)
    speed = math.sqrt(squared_speed)
    # The predator's deviation is the integral of the prey's, so it lags by the eigenvalue's angle.
    lag = math.atan2(speed, -decay) / speed
    period = 2 * math.pi / speed
    return {
        "damped_cycles": Computed(
            decay > 0, f"Each is {math.exp(-decay * period):.2f} times as high as the last."
        ),
        "predator_lags": Computed(
            lag < period / 2, f"By {lag:.0f} days in a cycle of {period:.0f}."
        ),
    }
