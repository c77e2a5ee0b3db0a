"""Finds a problem's optimum so exactly that every processor prints the same estimates."""

from typing import Any

import numpy as np

from littoral.ecology.arrays import Array, floats
from littoral.ecology.descent import along_line, linearised
from littoral.ecology.problem import Problem

# These are sizes of the next Gauss-Newton step, in working parameters.
_CONVERGED_STEP = 1e-5  # Below this, a search has converged.
_NEGLIGIBLE_STEP = 1e-10  # Below this, its result cannot be improved.


def optimum(problem: Problem, start: Array, *, smooth: bool = False) -> tuple[Array, bool]:
    """Return the best working parameters that `start` leads to, and whether the search converged.

    A descent that stalls may have met a kink in the loss. A search without derivatives then takes
    over, unless the model is known to be `smooth`.
    """
    # A linear model starts at its optimum.
    if np.abs(_gauss_newton_step(problem, start)).max() < _NEGLIGIBLE_STEP:
        return start, True
    here = problem.at_bounds(problem.minimise(start)[0])
    step = _gauss_newton_step(problem, here)
    if np.abs(step).max() < _CONVERGED_STEP:
        return _polished(problem, here, step), True
    if smooth:
        return here, False
    return _simplex_search(problem, here)


def _gauss_newton_step(problem: Problem, here: Array) -> Array:
    """Return the step to the optimum of the linearised problem. Parameters at a bound stay."""
    residuals, jacobian = linearised(problem.residuals, here, problem.floor)
    is_stopped = (here <= problem.floor) & (residuals @ jacobian >= 0)
    return floats(np.linalg.lstsq(np.where(is_stopped, 0, jacobian), -residuals, rcond=1e-9)[0])


def _polished(problem: Problem, here: Array, step: Array) -> Array:
    """Take Gauss-Newton steps while they shrink, which gives the optimum to about ten digits.

    An optimiser that compares losses stops near eight, where rounding hides any further gain.
    """
    for _ in range(20):
        there = np.maximum(here + step, problem.floor)
        next_step = _gauss_newton_step(problem, there)
        if np.abs(next_step).max() >= np.abs(step).max():
            break
        here = there
        step = next_step
        if np.abs(step).max() < _NEGLIGIBLE_STEP:
            break
    return here


def _simplex_search(problem: Problem, here: Array) -> tuple[Array, bool]:
    """Search for an optimum that has no derivatives, as at the corner of Holling's type I."""
    from scipy.optimize import minimize

    def loss(working: Array) -> float:
        return problem.loss(np.maximum(working, problem.floor))

    if problem.offered is not None:
        here = min(here, _nested_search(problem, here), key=loss)
    # A simplex can collapse on a ridge, so it is opened again along the ridge until it stays put.
    for _ in range(5):
        _, jacobian = linearised(problem.residuals, here, problem.floor)
        directions = np.linalg.svd(jacobian, full_matrices=False).Vh
        simplex = np.vstack([here, here + 0.02 * directions])
        options: Any = {"initial_simplex": simplex, "xatol": 1e-10, "fatol": np.inf}
        before = here
        here = problem.at_bounds(minimize(loss, here, method="Nelder-Mead", options=options).x)
        if np.abs(here - before).max() < _CONVERGED_STEP:
            return here, True
    return here, False


def _nested_search(problem: Problem, here: Array) -> Array:
    """Search along the last parameter, and fit the others anew at each of its values.

    Unlike a simplex, this can follow the narrow ridge of curves that take every prey offered.
    """
    last = len(here) - 1

    def best_at(value: Array) -> tuple[Array, float]:
        return problem.minimise_others(np.append(here[:last], value), last, tolerance=1e-9)

    value = along_line(lambda at: best_at(at)[1], here[last], problem.floor[last], 1e-5)
    return best_at(value)[0]
