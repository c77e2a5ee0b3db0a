"""Computes Table II: the day on which the prey stops growing, so that dH/dt = 0.

Like the paper, it does so without solving for H. `kind` is the type of functional response.
"""

import math

import numpy as np

from littoral.authoring import Step
from littoral.ecology.predation import PreyAndPredator
from littoral.papers.heip_smol_1976 import model, peaks
from littoral.papers.heip_smol_1976.model import FROZEN, INTEGRATED, LOGISTIC_PREDATOR
from littoral.papers.heip_smol_1976.peaks import PREDATOR


def exponential_day(step: Step, kind: str, reading: str) -> float:
    """Return the day without a capacity: 0 if the prey falls at once, NaN if it only rises."""
    if reading in (FROZEN, LOGISTIC_PREDATOR):
        return _day_reaching(model.system(step), _predators_needed(step, kind, reading))
    half = model.half_saturation(step, reading)
    if kind == "type_i" and reading != INTEGRATED:
        day, _ = model.eq_11_peak(step, half)
        return day
    return seasonal_day(step, kind, half)


def seasonal_day(step: Step, kind: str, half: float) -> float:
    """Return the day on which a(t)·H0 = m(H0)·P(t), for type I or II.

    H cancels in type I, so there it is the true peak of eq. 10.
    """
    days = model.days(step)
    prey = step.value("model.H0")
    response = model.type_i if kind == "type_i" else model.type_ii
    eaten = response(step, half, prey) * model.predators(step, days)
    change = model.prey_rate(step)(days) * prey - eaten
    if not (change <= 0).any():
        return math.nan
    after = int(np.argmax(change <= 0))
    # The change crosses zero between that day and the one before.
    return float(np.interp(0, change[[after, after - 1]], days[[after, after - 1]])) if after else 0


def logistic_day(step: Step, kind: str) -> float:
    """Return the day if the predator levels off at the introduction's highest usual density."""
    capacity = step.value("usual_density.max") / model.SAMPLES_IN_SQUARE_METRE
    needed = _predators_needed(step, kind, LOGISTIC_PREDATOR)
    return _day_reaching(model.system(step), needed, capacity)


def day_in_year(step: Step, kind: str, year: str) -> float:
    """Return the day by the method that retraces Table II, from one year's own row of Table I."""
    start = model.system_in(step, year)
    first = peaks.day_in(step, PREDATOR, year, "start_day")
    last = peaks.day_in(step, PREDATOR, year, "peak_day")
    born = model.rate_between(step, first, last) * start.prey
    return _day_reaching(start, born / _ration(step, kind, start.prey))


def predator_capacity(step: Step, kind: str) -> float:
    """Return the predator's K that turns a response's first printed day into its second.

    Table II prints 27.9 and 29.4 days for type I. With this K, the predator takes 29.4 days to
    reach the density that it has after 27.9 days without one. Neither the prey nor the response
    enters.
    """
    printed = [step.value(f"table_2.{kind}.{growth}") for growth in ("exponential", "logistic")]
    first, second = model.predators(step, printed)
    decay = step.value("model.P0") / second
    return float((1 - decay) / (1 / first - 1 / second)) if second > first else math.nan


def prey_capacity(step: Step, kind: str, day: float) -> float:
    """Return the prey's K that brings the peak forward to `day`, with the prey held at H0."""
    # At the peak, logistic growth a·H0·(1 − H0/K) equals what is eaten. This is H0/K.
    crowding = 1 - float(model.predators(step, day)) / _predators_needed(step, kind, FROZEN)
    return step.value("model.H0") / crowding if crowding > 0 else math.nan


def _predators_needed(step: Step, kind: str, reading: str) -> float:
    """Return the density P at which the predators eat all new prey: a·H0 = m·P."""
    if reading == FROZEN:
        rate = float(model.prey_rate(step)(step.value("observed_peak")))
    else:
        rate = model.mean_rate(step)
    prey = step.value("model.H0")
    return rate * prey / _ration(step, kind, prey)


def _ration(step: Step, kind: str, prey: float) -> float:
    """Return what one polyp eats in a day, taking types I and III to be saturated."""
    if kind == "type_ii":
        return float(model.type_ii(step, step.value("model.H1"), prey))
    return step.value("model.m1")


def _day_reaching(start: PreyAndPredator, predators: float, capacity: float = math.inf) -> float:
    """Return the day on which a predator that grows logistically reaches a density."""
    if predators <= start.predators:
        return 0.0
    if predators >= capacity:
        return math.nan
    growth = (1 / start.predators - 1 / capacity) / (1 / predators - 1 / capacity)
    return math.log(growth) / start.predator_rate
