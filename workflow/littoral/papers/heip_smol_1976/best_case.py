"""Finds the authors' best case: single changes of their values that give the prey a peak."""

import math

import numpy as np

from littoral.authoring import Step
from littoral.ecology.predation import highest_point
from littoral.papers.heip_smol_1976 import model

Row = dict[str, str | float]


def fitted_half_saturation(step: Step) -> Row:
    """Find the H1 with which eq. 11 comes nearest to the mean peak, until the predator's peak."""
    days = np.arange(0, model.predator_rise(step) + 0.5)
    observed = model.mean_peak(step, days)
    # Steps of a quarter per cent, over four orders of magnitude.
    halves = step.value("model.m1") * np.geomspace(1, 10_000, 4001)
    curves = model.eq_11(step, days, halves[:, None])
    squares = ((curves - observed) ** 2).sum(axis=1)
    half = float(halves[squares.argmin()])
    day, height = model.eq_11_peak(step, half)
    return {
        "change": "H1",
        "value": half,
        "peak_day": day,
        "peak_density": height,
        "ration": model.type_i(step, half, height),
        "explained": 1 - squares.min() / (observed.var() * len(days)),
    }


def least_changes(step: Step) -> list[Row]:
    """Find the least ration, and the least rate of other deaths, that stop the prey's rise.

    Each must stop it in eq. 3 before the predator's own peak.
    """
    days = np.arange(0, model.predator_rise(step) + 0.1, 0.25)
    start = model.system(step)
    rate = model.prey_rate(step)
    m1 = step.value("model.m1")
    deaths = np.linspace(0, rate(days).max(), 1001)
    curves = start.constant_ration_exactly(days, rate(days) - deaths[:, None], m1)
    stopped = (np.diff(curves) < 0).any(axis=1)
    first = stopped.argmax()
    day, height = highest_point(days, curves[first])
    return [
        {"change": "m1", "value": start.least_ration(days, rate)},
        {
            "change": "other deaths",
            "value": deaths[first] if stopped.any() else math.nan,
            "peak_day": day,
            "peak_density": height,
            "ration": m1,
        },
    ]
