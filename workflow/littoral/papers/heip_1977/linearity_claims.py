"""Judges the claims that the intrinsic rate is a linear function of temperature."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.life_history import rate_from_division
from littoral.papers.controls import RUNS
from littoral.papers.heip_1977 import model

# The usual rival of a line: a rate that doubles with every 10 °C.
_Q10 = 2


def linearity(step: Step) -> Results:
    """Test whether the rates lie on a line, for each species that has any."""
    if series := step.slot("division_times"):
        polyp = _measured(step, series.x, rate_from_division(series.y))
    else:
        temperature, days, spread = model.observed_divisions(step)
        rates = rate_from_division(days)
        polyp = _measured(step, temperature, rates, error=rates * spread / days)
    tachidius = model.tachidius_rate(step, model.temperatures(step))
    results: Results = {
        "linear.protohydra": polyp,
        "linear.tachidius": _calculated(step, tachidius),
    }
    for genus in model.WITH_RATE_SLOT:
        if series := step.slot(f"{genus}_rates"):
            results[f"linear.{genus}"] = _measured(step, series.x, series.y)
    return results


def robust_linearity(step: Step) -> Results:
    """Test whether the rates of *Tachidius* stay on a line when its life history is changed."""
    temperature = model.temperatures(step)
    change = step.setting("criteria.large_change")
    varied = itertools.product((1 - change, 1 + change), repeat=2)
    curves = [model.tachidius_rate(step, temperature, *factors) for factors in varied]
    return {"linear_robust": _calculated(step, np.array(curves))}


def _regression(x: Array, y: Array) -> Array:
    """Return the values at `x` of the least-squares line through the points."""
    return np.asarray(np.polyval(np.polyfit(x, y, 1), x))


def _explained(x: Array, rates: Array) -> Array:
    """Return the share of the rates' variance, along the last axis, that a line in `x` explains."""
    x = x - x.mean()
    rates = rates - rates.mean(axis=-1, keepdims=True)
    return np.asarray((rates @ x) ** 2 / (x @ x) / (rates**2).sum(axis=-1))


def _is_linear(step: Step, temperature: Array, rates: Array) -> NDArray[np.bool_]:
    """Return whether a line explains nearly all the variance, and more than the Q10 curve does."""
    by_line = _explained(temperature, rates)
    by_rival = _explained(_q10_curve(temperature), rates)
    return np.asarray((by_line >= step.setting("criteria.linear")) & (by_line > by_rival))


def _q10_curve(temperature: Array) -> Array:
    return np.asarray(_Q10 ** (temperature / 10))


def _measured(step: Step, temperature: Array, rates: Array, error: Array | None = None) -> Computed:
    """Judge whether measured rates are linear.

    `error` is that of each rate. By default it is their scatter about the line or the Q10 curve,
    whichever fits better.
    """
    line = _regression(temperature, rates)
    rival = _regression(_q10_curve(temperature), rates)
    squares = min(((rates - fitted) ** 2).sum() for fitted in (line, rival))
    scatter = math.sqrt(squares / (len(rates) - 2))
    noise = step.random("controls").normal(
        0, scatter if error is None else error, (RUNS, len(rates))
    )
    return Computed(
        _is_linear(step, temperature, rates).item(),
        f"A line explains {_explained(temperature, rates):.1%} of the variance of {len(rates)}"
        f" measured rates, and a curve with Q10 = {_Q10} explains"
        f" {_explained(_q10_curve(temperature), rates):.1%}.",
        controls=Controls(
            _is_linear(step, temperature, line + noise),
            _is_linear(step, temperature, rival + noise),
            f"Present: the best line. Absent: the best curve with Q10 = {_Q10}. Both have the error"
            " of the measurements.",
        ),
    )


def _calculated(step: Step, curves: Array) -> Computed:
    """Judge whether one or more curves of calculated rates are all linear.

    The rates come from a fitted power law, which hides the shape of what was measured. So the
    controls' rates are replaced by their fitted power law too, before they are tested.
    """
    temperature = model.temperatures(step)
    logs = np.log(temperature)

    def through_power_law(rates: Array) -> NDArray[np.bool_]:
        smoothed = np.exp(_regression(logs, np.log(rates)))
        return _is_linear(step, temperature, smoothed)

    worst = _explained(temperature, curves).min()
    return Computed(
        _is_linear(step, temperature, curves).all(),
        f"A line explains at least {worst:.1%} of the variance, but of a fitted power law and not"
        " of measurements.",
        controls=Controls(
            [through_power_law(temperature)],
            [through_power_law(_q10_curve(temperature))],
            f"Present: rates on a line. Absent: rates with Q10 = {_Q10}. Both are first replaced by"
            " the power law that fits them, as in the paper.",
        ),
    )
