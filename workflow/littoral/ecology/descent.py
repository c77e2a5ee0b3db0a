"""Numerical derivatives and SciPy's minimisers, for functions that are computed in batches."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from littoral.ecology.arrays import Array, floats

Batch = Callable[[Array], Array]
"""A function that takes a row for each set of parameters, and returns a row of values for each.

The parameters should have no unit, since one step size serves them all.
"""

_DERIVATIVE_STEP = 1e-5


def linearised(function: Batch, at: Array, floor: Array | float = -np.inf) -> tuple[Array, Array]:
    """Return the function's values at one point, and their Jacobian by central differences.

    All are computed in one batch, so that an integrator takes the same steps for each.
    """
    # Added to a huge parameter, the usual step would be lost in rounding.
    steps = np.diag(np.maximum(_DERIVATIVE_STEP, 1e-11 * np.abs(at)))
    above = at + steps
    below = np.maximum(at - steps, floor)
    values = function(np.vstack([at, above, below]))
    rises = values[1 : len(at) + 1] - values[len(at) + 1 :]
    return values[0], rises.T / (above - below).diagonal()


def descend(
    residuals: Batch,
    start: Array,
    *,
    floor: Array | float = -np.inf,
    tolerance: float = 1e-14,
    steps: int = 200,
) -> tuple[Array, float]:
    """Return the parameters near `start` with the least sum of squared residuals, and that sum."""
    # The import costs more than a hundred fits, and linear models never come here.
    from scipy.optimize import least_squares

    # SciPy asks for the residuals and the Jacobian in turn, and one batch gives both.
    @lru_cache(maxsize=1)
    def linearised_at(*parameters: float) -> tuple[Array, Array]:
        return linearised(residuals, floats(parameters), floor)

    def values(parameters: Array) -> Array:
        return linearised_at(*parameters)[0]

    def jacobian(parameters: Array) -> Array:
        return linearised_at(*parameters)[1]

    start = np.maximum(start, floor + 1e-6)
    with np.errstate(all="ignore"):
        # MINPACK is quicker, but takes no bounds and no fewer residuals than parameters.
        suits_minpack = not np.isfinite(floor).any() and len(values(start)) >= len(start)
        found = least_squares(
            values,
            start,
            jacobian,
            bounds=(floor, np.inf),
            method="lm" if suits_minpack else "trf",
            x_scale=1.0,
            ftol=tolerance,
            xtol=1e-12,
            gtol=1e-15,
            max_nfev=steps,
        )
    return found.x, 2 * float(found.cost)


def along_line(
    loss: Callable[[Array], float], start: float, floor: float, tolerance: float
) -> Array:
    """Minimise a loss in one parameter by Brent's search, which needs no derivatives.

    `floor` is 0 or minus infinity. The search takes no bounds, so the loss is mirrored at 0.
    """
    from scipy.optimize import minimize_scalar

    def mirrored(value: float) -> Array:
        return floats([abs(value) if floor == 0 else value])

    with np.errstate(all="ignore"):
        found = minimize_scalar(lambda at: loss(mirrored(at)), (start, start + 0.05), tol=tolerance)
    return mirrored(found.x)
