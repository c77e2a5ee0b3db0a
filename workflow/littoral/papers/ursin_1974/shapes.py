"""Fits the paper's two curves, and rivals of other shapes, to the same points."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from littoral.ecology.arrays import Array

# The value of the settings under `shapes` that leaves the printed points as they are.
PRINTED = "printed"


class Shape(NamedTuple):
    """The form of a curve. `fit` multiplies it by a height, and divides x by the largest x."""

    name: str
    curve: Callable[..., Array]
    start: tuple[float, ...]
    """Where the search for the curve's parameters starts."""
    levels_off: bool = True


INGESTION = {
    "hyperbola": Shape("the paper's eq. 4", lambda x, half: x / (x + half), (1,)),
    "ivlev": Shape("Ivlev's curve", lambda x, scale: -np.expm1(-x / scale), (1,)),
    "tanh": Shape("hyperbolic tangent", lambda x, scale: np.tanh(x / scale), (1,)),
    "power": Shape("power law", lambda x, exponent: x**exponent, (1,), levels_off=False),
}
PREFERENCE = {
    "bell": Shape(
        "the paper's bell",
        lambda x, top, width: np.exp(-(((x - top) / width) ** 2) / 2),
        (0.6, 0.2),
    ),
    "line": Shape("straight line", lambda x, slope: 1 - slope * x, (1,), levels_off=False),
    "plateau": Shape(
        "rise to a plateau",
        lambda x, half, width: (1 - np.tanh((x - half) / width)) / 2,
        (0.8, 0.2),
    ),
}


class Fitted(NamedTuple):
    """The curve of one shape that fits some points best."""

    predict: Callable[[Array], Array]
    highest: float
    """The height of the curve's ceiling or top; NaN if it has none."""
    explained: float
    """The share of the points' variance that the curve explains."""


def fit(shape: Shape, x: Array, y: Array) -> Fitted:
    """Fit a shape and its height by least squares."""
    from scipy.optimize import leastsq

    def predict(at: Array, values: Array) -> Array:
        height, *parameters = values
        return np.asarray(y.max() * height * shape.curve(at / x.max(), *parameters))

    def residuals(values: Array) -> Array:
        return predict(x, values) - y

    # With its full output, the search does not warn where a curve runs off towards a line.
    best = leastsq(residuals, np.array([1.0, *shape.start]), full_output=True)[0]
    unexplained = (residuals(best) ** 2).mean() / y.var()
    highest = y.max() * best[0] if shape.levels_off else math.nan
    return Fitted(lambda at: predict(at, best), highest, 1 - unexplained)
