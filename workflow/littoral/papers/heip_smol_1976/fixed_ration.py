"""Runs the model with a fixed ration (eqs 3 and 4) under other values of its parameters."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.predation import PreyAndPredator, has_peak
from littoral.papers.heip_smol_1976 import model

# Three ways to solve the model.
AS_IN_PAPER = "eq. 4 with the seasonal rate"
EXACT = "eq. 3 solved exactly"
STEADY = "eq. 4 with a constant rate"
SOLUTIONS = (AS_IN_PAPER, EXACT, STEADY)


def rises_and_falls(
    step: Step,
    solution: str,
    *,
    prey: Any = 1,
    prey_rate: Any = 1,
    predators: Any = 1,
    predator_rate: Any = 1,
    ration: Any = 1,
) -> NDArray[np.bool_]:
    """Return whether the prey has a peak, with each printed parameter times the factor given.

    A factor may be a column, with one row for each run.
    """
    days = model.days(step, 0.5)
    printed = model.system(step)
    start = PreyAndPredator(
        printed.prey * prey, printed.predators * predators, printed.predator_rate * predator_rate
    )
    rate = model.mean_rate(step) if solution == STEADY else model.prey_rate(step)(days)
    solve = start.constant_ration_exactly if solution == EXACT else start.constant_ration
    return has_peak(solve(days, rate * prey_rate, step.value("model.m1") * ration))


def rations_with_peak(step: Step, solution: str) -> tuple[float, float]:
    """Return the lowest and the highest ration that give a peak, or NaN if none does.

    We try from a tenth to ten times the printed ration.
    """
    factors = np.geomspace(0.1, 10, 601)
    found = (
        step.value("model.m1") * factors[rises_and_falls(step, solution, ration=factors[:, None])]
    )
    return (found.min(), found.max()) if len(found) else (math.nan, math.nan)


def least_factor(step: Step, solution: str) -> float:
    """Return the least factor that gives a peak, if all five parameters favour the predator.

    We try up to a factor of 2, and return NaN if that is not enough.
    """
    factors = np.linspace(1, 2, 101)
    up = factors[:, None]
    peaked = rises_and_falls(
        step, solution, prey=1 / up, prey_rate=1 / up, predators=up, predator_rate=up, ration=up
    )
    return float(factors[peaked.argmax()]) if peaked.any() else math.nan
