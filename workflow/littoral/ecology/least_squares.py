"""Fits a curve to points, and gives its estimates, standard errors and AIC."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.ecology.descent import linearised
from littoral.ecology.optimum import optimum
from littoral.ecology.problem import HUGE_RESIDUAL, Fixed, Parameter, Problem, with_fixed
from littoral.errors import EstimationError

if TYPE_CHECKING:
    import pandas as pd

# A working parameter is unidentifiable if a step of 1 in it moves the curve by less than this
# share of the size of y.
_LEAST_INFLUENCE = 1e-6


@dataclass(frozen=True)
class Fit:
    """A problem at its optimum, with the statistics that follow from it."""

    problem: Problem = field(repr=False)
    best: Array
    """The optimum, in the problem's working parameters."""
    function: Callable[..., Array] = field(repr=False)
    """The curve, which takes x and then the parameters."""

    @cached_property
    def estimates(self) -> dict[str, float]:
        labels = [each.label for each in self.problem.parameters]
        return dict(zip(labels, self.problem.natural(self.best).tolist(), strict=True))

    @cached_property
    def std_errors(self) -> dict[str, float]:
        errors = self.in_own_units(self.working_errors)
        return dict(zip(self.estimates, errors.tolist(), strict=True))

    @property
    def of_counts(self) -> bool:
        """Whether y was fitted as binomial counts."""
        return self.problem.offered is not None

    @cached_property
    def expected(self) -> Array:
        """The curve's value at each of the points."""
        return floats(self.problem.expected(self.best)[0])

    @cached_property
    def scatter(self) -> Array:
        """The standard deviation that the fit assumes for each y, up to a common factor."""
        if self.problem.offered is not None:
            variance = self.expected * (1 - self.expected / self.problem.offered)
            return floats(np.sqrt(variance.clip(1e-9)))
        return self.expected if self.problem.on_logs else np.ones_like(self.expected)

    @cached_property
    def residuals(self) -> Array:
        """The residuals, on a scale where they share one variance. For counts, Pearson's."""
        if self.problem.on_logs:
            return np.log(self.problem.y / self.expected)
        return (self.problem.y - self.expected) / self.scatter

    @cached_property
    def jacobian(self) -> Array:
        """The curve's slope in each working parameter (columns), on the scale of `residuals`."""
        with np.errstate(all="ignore"):
            _, slopes = linearised(self.problem.expected, self.best, self.problem.floor)
            slopes = slopes / self.scatter[:, None]
        return np.where(np.isfinite(slopes), slopes, 0)

    @cached_property
    def rss(self) -> float:
        """The residual sum of squares on the scale that was fitted. For counts, the deviance."""
        return self.problem.loss(self.best)

    @property
    def dispersion(self) -> float:
        """The residual variance. For counts, how many times they vary more than binomial ones."""
        return float((self.residuals**2).sum() / self.problem.freedom)

    @cached_property
    def working_errors(self) -> Array:
        """The standard errors of the working parameters. One without effect gets infinity."""
        _, singular, right = np.linalg.svd(self.jacobian, full_matrices=False)
        errors = np.hypot.reduce(right.T / singular.clip(1e-14 * singular[0] + 1e-100), axis=1)
        if not self.of_counts:
            errors *= math.sqrt(self.dispersion)
        return np.where(errors < 1e6, errors, np.inf)

    def in_own_units(self, working_errors: Array) -> Array:
        """Convert errors of working parameters to each parameter's own unit. A fixed one gets 0."""
        problem = self.problem
        values = problem.natural(self.best)[problem.is_free]
        errors = np.zeros(len(problem.parameters))
        with np.errstate(all="ignore"):
            scaled = working_errors * np.where(problem.is_logged, values, problem.units)
        errors[problem.is_free] = np.where(np.isnan(scaled), np.inf, scaled)
        return errors

    @property
    def log_likelihood(self) -> float:
        if self.problem.offered is not None:
            return _highest_log_likelihood(self.problem.offered, self.problem.y) - self.rss / 2
        if self.rss == 0:
            return math.inf
        points = len(self.problem.y)
        return -points / 2 * (math.log(2 * math.pi * self.rss / points) + 1)

    @property
    def aic(self) -> float:
        """Akaike's criterion. As in R, least squares counts the variance as a parameter."""
        count = len(self.best) if self.of_counts else len(self.best) + 1
        return 2 * count - 2 * self.log_likelihood

    @property
    def degrees_of_freedom(self) -> float:
        """The degrees of freedom for Student's t. Infinite for counts, whose variance is known."""
        return math.inf if self.of_counts else self.problem.freedom

    def predict(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self.function(floats(x), *self.estimates.values())

    def table(self) -> "pd.DataFrame":
        """Return a row for each parameter, with its estimate, error and 95% Wald interval.

        In a fit on logarithms, a positive parameter's interval is symmetric in its logarithm.
        """
        import pandas as pd

        sides = t_quantile(self.degrees_of_freedom) * np.array([-1, 1])
        rows = []
        for parameter in self.problem.parameters:
            estimate = self.estimates[parameter.label]
            error = self.std_errors[parameter.label]
            ends = estimate + sides * error
            if self.problem.on_logs and parameter.domain == "positive":
                with np.errstate(over="ignore"):
                    ends = estimate * np.exp(sides * error / estimate)
            rows.append((parameter.label, estimate, error, *ends))
        return pd.DataFrame(rows, columns=["parameter", "estimate", "std_error", "low", "high"])


def t_quantile(degrees_of_freedom: float) -> float:
    """Return the half width of a 95% interval in standard errors, such as 2.23 for 10 degrees."""
    from scipy.special import ndtri, stdtrit

    finite = math.isfinite(degrees_of_freedom)
    return float(stdtrit(degrees_of_freedom, 0.975) if finite else ndtri(0.975))


def checked_points(x: ArrayLike, y: ArrayLike, *, on_logs: bool = False) -> tuple[Array, Array]:
    """Return x and y as arrays, and refuse points that no curve can be fitted to."""
    x = floats(x)
    y = floats(y)
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise EstimationError("some values are missing or infinite", "Leave those points out")
    if len(x) < 2 or x.min() == x.max():
        _check_enough(x, 2)
    if max(np.abs(x).max(), np.abs(y).max()) > 1e40:
        raise EstimationError("some values exceed 1e40", "Correct them, or use a larger unit")
    if on_logs:
        check_has_logarithm(y)
    return x, y


def check_has_logarithm(values: Array) -> None:
    if values.min() <= 0:
        raise EstimationError(
            "zero and negative values have no logarithm", "Leave those points out"
        )


def fit_curve(
    function: Callable[..., Array],
    x: Array,
    y: Array,
    parameters: list[Parameter],
    starts: ArrayLike,
    *,
    on_logs: bool = False,
    counts: bool = False,
    fixed: Fixed = None,
    searches: int = 1,
    remedy: str | None = None,
) -> Fit:
    """Fit `function(x, *parameters)` to points that have passed `checked_points`.

    It uses least squares on y, or on ln y, or with `counts` the binomial likelihood of y out of x.
    Counts must be whole numbers, with y from 0 to x and x above 0.

    `starts` has rows of values for the parameters, and the best `searches` rows are each followed
    to their optimum. A parameter that the data do not determine gets an infinite standard error,
    unless a `remedy` is given: then it raises an error with that remedy.
    """
    problem = Problem(
        lambda sets: function(x, *sets.T[..., None]),
        y,
        with_fixed(parameters, fixed),
        offered=x if counts else None,
        on_logs=on_logs,
    )
    _check_enough(x, len(problem.free))
    ranked = sorted(problem.working(starts), key=problem.loss)
    ends = [optimum(problem, start) for start in ranked[:searches]]
    best, converged = min(ends, key=lambda end: problem.loss(end[0]))
    fit = Fit(problem, best, function)
    if fit.rss >= HUGE_RESIDUAL:
        raise EstimationError("no curve of this kind lies near the points", "Check x and y")
    if remedy and (cause := undetermined(fit, converged=converged)):
        raise EstimationError(cause, remedy)
    return fit


def undetermined(fit: Fit, *, converged: bool = True) -> str | None:
    """Return a message that names the parameters which the data leave open, or None."""
    problem = fit.problem
    # The norm of the vector y, on the scale of `residuals`.
    if problem.on_logs:
        size = math.sqrt(len(problem.y))
    else:
        size = math.sqrt(problem.y.sum() if fit.of_counts else problem.y @ problem.y)
    _, singular, directions = np.linalg.svd(fit.jacobian, full_matrices=False)
    flat = singular <= _LEAST_INFLUENCE * size
    if converged and not flat.any():
        return None
    # A parameter is blamed if it has a fair share in the directions along which the loss is flat.
    shares = np.linalg.norm(directions[flat] if flat.any() else directions[-1:], axis=0)
    loose = [each.label for each, share in zip(problem.free, shares, strict=True) if share > 0.3]
    cause = "unidentifiable" if flat.any() else "no convergence"
    return f"{cause}: the data do not determine {' and '.join(loose) or 'the parameters'}"


def _check_enough(x: Array, parameters: int) -> None:
    if len(x) <= parameters:
        raise EstimationError(
            f"too few points: {len(x)} cannot give {parameters} parameters and their errors",
            f"Give at least {parameters + 1}",
        )
    if (distinct := len(np.unique(x))) < parameters:
        raise EstimationError(
            f"too few different values of x: {distinct} cannot give {parameters} parameters",
            f"Measure at {parameters} or more",
        )


def _highest_log_likelihood(offered: Array, eaten: Array) -> float:
    """Return the binomial log likelihood of a curve that passes through every count."""
    from scipy.special import gammaln, xlogy

    left = offered - eaten
    ways = gammaln(offered + 1) - gammaln(eaten + 1) - gammaln(left + 1)
    return float((ways + xlogy(eaten, eaten / offered) + xlogy(left, left / offered)).sum())
