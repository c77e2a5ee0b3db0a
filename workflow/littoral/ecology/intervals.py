"""95% intervals that allow for overdispersed counts, and for flasks that differ.

Each starts as a profile interval, which assumes that the points are independent and scatter alike.
Where that is in doubt, it is widened to hold a second interval that does not assume it. A flask is
one replicate series.
"""

import math
from typing import NamedTuple

import numpy as np

from littoral.ecology.adequacy import p_of_one_curve
from littoral.ecology.arrays import Array, Indices, floats
from littoral.ecology.least_squares import Fit, t_quantile, undetermined
from littoral.ecology.profile import profile_intervals

# Flasks count as alike only if nothing hints at a difference, so this p-value is far above 0.05.
_POOLING_P = 0.25


class Intervals(NamedTuple):
    """The standard error and the interval of each parameter, in its own unit.

    The ends have a row of low values and a row of high values.
    """

    errors: Array
    ends: Array
    ends_if_alike: Array
    """The ends as they would be without any allowance for flasks."""
    flasks_differ: bool


class _WorkingIntervals(NamedTuple):
    """Standard errors and ends, in working parameters."""

    errors: Array
    ends: Array

    def widened_to(self, other: "_WorkingIntervals") -> "_WorkingIntervals":
        """Return the narrowest intervals that hold both these and the other ones."""
        low = np.fmin(self.ends[0], other.ends[0])
        high = np.fmax(self.ends[1], other.ends[1])
        return _WorkingIntervals(np.fmax(self.errors, other.errors), np.array([low, high]))


def intervals(fit: Fit, flasks: Indices | None = None) -> Intervals:
    """Return the intervals of a fit. `flasks` numbers each point's replicate series, from 0."""
    overdispersed = fit.of_counts and fit.dispersion > 1
    # `allowed` is how far the loss may rise above its least value within the interval.
    if fit.of_counts and not overdispersed:
        allowed = t_quantile(math.inf) ** 2
    else:
        allowed = t_quantile(fit.problem.freedom) ** 2 * fit.dispersion
    widening = math.sqrt(fit.dispersion) if overdispersed else 1
    found = _WorkingIntervals(widening * fit.working_errors, profile_intervals(fit, allowed))
    if overdispersed:
        # The extra variance is seldom one factor: it mostly grows with the number offered.
        found = found.widened_to(_sandwich(fit, np.arange(len(fit.problem.y))))
    alike = found
    if flasks is not None and p_of_one_curve(fit, flasks) < _POOLING_P:
        found = found.widened_to(_between_flasks(fit, flasks) or _sandwich(fit, flasks))
    return Intervals(
        fit.in_own_units(found.errors),
        _natural(fit, found.ends),
        _natural(fit, alike.ends),
        flasks_differ=found is not alike,
    )


def _natural(fit: Fit, ends: Array) -> Array:
    """Convert ends from working parameters to the parameters' own units."""
    values = fit.problem.natural(np.maximum(ends, fit.problem.floor))
    return np.where(values > 1e250, np.inf, values)


def _students(centre: Array, errors: Array, freedom: Array) -> _WorkingIntervals:
    """Return Student's intervals, with each parameter's own degrees of freedom."""
    reach = errors * [t_quantile(each) for each in freedom]
    return _WorkingIntervals(errors, np.array([centre - reach, centre + reach]))


def _between_flasks(fit: Fit, flasks: Indices) -> _WorkingIntervals | None:
    """Fit each flask alone, and return Student's intervals of their estimates.

    Returns None if a flask cannot be fitted alone.
    """
    estimates = []
    for flask in range(flasks.max() + 1):
        part = fit.problem.only(flasks == flask)
        if part.freedom < 1:
            return None
        own = Fit(part, part.minimise(fit.best, tolerance=1e-8, steps=60)[0], fit.function)
        if undetermined(own):
            return None
        estimates.append(own.best)
    count = len(estimates)
    errors = np.std(estimates, axis=0, ddof=1) / math.sqrt(count)
    return _students(np.mean(estimates, axis=0), errors, np.full(len(errors), count - 1.0))


def _sandwich(fit: Fit, sets: Indices) -> _WorkingIntervals:
    """Return sandwich intervals, which assume only that the sets of points are independent.

    `sets` numbers each point's set, from 0. The errors have Bell and McCaffrey's correction for few
    sets, and the intervals use those authors' degrees of freedom.
    """
    basis, singular, right = np.linalg.svd(fit.jacobian, full_matrices=False)
    count = sets.max() + 1
    size = len(singular)
    leverages = np.zeros((count, size, size))
    np.add.at(leverages, sets, basis[:, :, None] * basis[:, None, :])
    scores = np.zeros((count, size))
    np.add.at(scores, sets, basis * fit.residuals[:, None])
    # A set pulls the curve towards itself, so its residuals are too small by this much.
    shares, axes = np.linalg.eigh(leverages)
    corrections = axes / np.sqrt((1 - shares).clip(1e-6))[:, None, :] @ axes.swapaxes(1, 2)
    errors = []
    freedom = []
    for contrast in right.T / singular.clip(1e-12 * singular[0] + 1e-50):
        weights = corrections @ contrast
        errors.append(np.linalg.norm((weights * scores).sum(axis=1)))
        # Satterthwaite's degrees of freedom: the variance's mean squared over half its variance.
        pulls = (leverages @ weights[..., None])[..., 0]
        own = (weights * pulls).sum(axis=1)
        lost = (pulls**2).sum(axis=1)
        squares = own @ own - 2 * own @ lost + ((pulls.T @ pulls) ** 2).sum()
        freedom.append((own - lost).sum() ** 2 / squares if squares > 0 else 1)
    return _students(fit.best, floats(errors), floats(freedom).clip(1))
