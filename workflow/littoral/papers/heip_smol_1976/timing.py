"""Table II: the day on which dH/dt = 0, found as the paper does, without solving for H."""

import math

import numpy as np

from littoral.authoring import Step
from littoral.papers.heip_smol_1976 import model
from littoral.papers.heip_smol_1976.model import FROZEN, INTEGRATED, LOGISTIC_PREDATOR


def exponential_day(step: Step, kind: str, reading: str) -> float:
    """Without a carrying capacity: 0 if the prey falls at once, NaN if it never stops growing."""
    if reading in (FROZEN, LOGISTIC_PREDATOR):
        return _day_of(step, _predators_needed(step, kind, reading), math.inf)
    half = model.half_saturation(step, reading)
    if kind == "type_i" and reading != INTEGRATED:
        return model.eq_11_peak(step, half)[0]
    return seasonal_day(step, kind, half)


def seasonal_day(step: Step, kind: str, half: float) -> float:
    """When a(t)·H0 = m(H0)·P(t). H cancels in type I, so there it is the true peak of eq. 10."""
    days, prey = model.days(step), step.value("model.H0")
    eaten = model.response(step, kind, half)(prey) * model.predators(step, days)
    change = model.prey_rate(step)(days) * prey - eaten
    if not (change <= 0).any():
        return math.nan
    after = int(np.argmax(change <= 0))
    return float(np.interp(0, change[[after, after - 1]], days[[after, after - 1]])) if after else 0


def logistic_day(step: Step, kind: str) -> float:
    """With a predator that levels off at the highest usual density of the paper's introduction."""
    capacity = step.value("usual_density.max") / model.SAMPLES_IN_SQUARE_METRE
    return _day_of(step, _predators_needed(step, kind, LOGISTIC_PREDATOR), capacity)


def predator_capacity(step: Step, kind: str) -> float:
    """The predator's K that turns a cell's first printed day into its second. Neither the prey nor
    the response enters.
    """
    first, second = model.predators(step, step.values(f"table_2.{kind}.*"))
    decay = step.value("model.P0") / second
    return float((1 - decay) / (1 / first - 1 / second)) if second > first else math.nan


def prey_capacity(step: Step, kind: str, day: float) -> float:
    """The prey's K that brings the frozen-prey peak forward to `day`."""
    room = 1 - float(model.predators(step, day)) / _predators_needed(step, kind, FROZEN)
    return step.value("model.H0") / room if room > 0 else math.nan


def _predators_needed(step: Step, kind: str, reading: str) -> float:
    """The P at which a·H0 = m·P, with types I and III saturated."""
    prey, ration = step.value("model.H0"), step.value("model.m1")
    if kind == "type_ii":
        ration = model.response(step, kind, model.half_saturation(step, reading))(prey)
    if reading == FROZEN:
        return float(model.prey_rate(step)(step.value("observed_peak"))) * prey / ration
    return model.mean_rate(step) * prey / ration


def _day_of(step: Step, predators: float, capacity: float) -> float:
    start = step.value("model.P0")
    if predators <= start:
        return 0.0
    if predators >= capacity:
        return math.nan
    growth = (1 / start - 1 / capacity) / (1 / predators - 1 / capacity)
    return math.log(growth) / step.value("model.r")
