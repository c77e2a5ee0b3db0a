"""Holling's three functional responses, fitted to feeding rates or to counts of prey eaten.

`max_rate` is Heip & Smol's m1, and `half_saturation` their H1: the prey density at which a
predator eats at half its greatest rate.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.ecology.curves import best_shapes
from littoral.ecology.least_squares import Fit, checked_points, fit_curve
from littoral.ecology.problem import Fixed, Parameter
from littoral.errors import EstimationError

_REMEDY = "The densities must reach from where feeding still rises to where it levels off"


def holling1(density: ArrayLike, max_rate: float, half_saturation: float) -> Array:
    """Return type I: a line up to `max_rate` at twice `half_saturation`, and then flat."""
    return max_rate * np.minimum(floats(density) / (2 * half_saturation), 1)


def holling2(density: ArrayLike, max_rate: float, half_saturation: float) -> Array:
    """Return type II, a hyperbola.

    Its attack rate is max_rate / half_saturation, and its handling time 1 / max_rate.
    """
    density = floats(density)
    return max_rate * density / (half_saturation + density)


def holling3(density: ArrayLike, max_rate: float, half_saturation: float) -> Array:
    """Return type III, a sigmoid with exponent 2."""
    squared = floats(density) ** 2
    return max_rate * squared / (half_saturation**2 + squared)


RESPONSES: dict[int, Callable[[ArrayLike, float, float], Array]] = {
    1: holling1,
    2: holling2,
    3: holling3,
}


def fit_response(
    kind: Literal[1, 2, 3],
    density: ArrayLike,
    eaten: ArrayLike,
    *,
    counts: bool = False,
    fixed: Fixed = None,
) -> Fit:
    """Fit `max_rate` and `half_saturation`, by least squares or by binomial likelihood.

    With `counts`, `density` is the number of prey offered and `eaten` the number taken, and each
    prey is taken with the chance response/offered. Depletion during a trial is not modelled.
    """
    x, y = checked_points(density, eaten)
    fit = fit_curve(
        RESPONSES[kind],
        x,
        y,
        [Parameter("max_rate"), Parameter("half_saturation")],
        _starts(kind, x, y, counts=counts),
        counts=counts,
        fixed=fixed,
        # Type I can have an optimum between each two densities.
        searches=4 if kind == 1 else 1,
        remedy=_REMEDY,
    )
    if kind == 1 and not fixed:
        _check_corner(2 * fit.estimates["half_saturation"], x)
    return fit


def _starts(kind: int, x: Array, y: Array, *, counts: bool) -> Array:
    """Return rows of `max_rate` and `half_saturation` to start from, found on a grid."""
    if x.min() < 0:
        raise EstimationError(f"a prey density cannot be {x.min():g}", "Correct it")
    if not (y[x > 0] > 0).any():
        raise EstimationError("unidentifiable: nothing was eaten", "Check the column of y")
    levels = np.unique(x[x > 0])
    if kind == 1:
        places = np.linspace(0, len(levels) - 1, min(4 * len(levels), 600))
        halves = np.interp(places, np.arange(len(levels)), levels) / 2
    else:
        halves = np.geomspace(levels[0] / 10, levels[-1] * 10, 40)

    def shapes(density: Array) -> Array:
        return RESPONSES[kind](density / halves[:, None], 1, 1)

    rates, best = best_shapes(shapes, x, y, 40 if counts else 4)
    if counts:
        # No curve may start above the number offered.
        rates = np.minimum(rates, 0.99 * (levels / shapes(levels)[best]).min(axis=1))
    return np.column_stack([rates, halves[best]])


def _check_corner(corner: float, density: Array) -> None:
    """Refuse a corner at the first or last density, since it could lie anywhere beyond."""
    if corner >= density.max() * (1 - 1e-4):
        raise EstimationError("max_rate is unidentifiable: feeding does not level off", _REMEDY)
    if corner <= density[density > 0].min() * (1 + 1e-4):
        raise EstimationError("half_saturation is unidentifiable: feeding does not rise", _REMEDY)
