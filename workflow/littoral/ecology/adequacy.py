"""Statistical tests of whether a fitted curve describes its data."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc, stdtr

from littoral.ecology.arrays import Array, Indices, floats
from littoral.ecology.least_squares import Fit

_MOST_WAVES = 6


class Pattern(NamedTuple):
    """A pattern in residuals: the chance of one so strong by luck, and its root mean square."""

    p_value: float
    size: float


class Outlier(NamedTuple):
    """The point at position `at`, as judged by a fit to the other points."""

    at: int
    p_value: float
    size: float
    """How far it lies from their curve, as a share of their range."""
    pull: float
    """The most that it can move an estimate, in standard errors."""


def misfit(fit: Fit, x: Array, series: Indices) -> Pattern:
    """Test whether the residuals of each series follow slow waves along x, by an F test.

    Scatter that grows with y would pass for a pattern, so the test is repeated with weights for
    such scatter, and the larger p-value counts. The size is a share of the range of y.
    """
    numbers = np.unique(series)
    # Each series gets this many waves. Together they use at most half of the degrees of freedom.
    count = min(_MOST_WAVES, fit.problem.freedom // 2 // len(numbers))
    if count < 1:
        return Pattern(1, 0)
    levels, rank = np.unique(x, return_inverse=True)
    angles = np.pi * (rank + 0.5) / len(levels)
    waves = np.column_stack(
        [np.where(series == each, np.cos(k * angles), 0) for each in numbers for k in range(count)]
    )
    p_value, pattern = _test_columns(fit.residuals, fit.jacobian, waves)
    if fit.of_counts:
        pattern = pattern * fit.scatter
    elif (weights := _weights_for_growing_scatter(fit, series)) is not None:
        column = weights[:, None]
        weighted, _ = _test_columns(fit.residuals * weights, fit.jacobian * column, waves * column)
        p_value = max(p_value, weighted)
    return Pattern(p_value, math.sqrt(np.mean((pattern / _ranges(fit, series)) ** 2)))


def worst_point(fit: Fit) -> Outlier:
    """Find the point that the others predict worst.

    Its p-value is that of a t test, times the number of points, since any could be the worst.
    As in `misfit`, the test must also hold with weights for scatter that grows with y.
    """
    problem = fit.problem
    if problem.freedom < 4:
        return Outlier(at=0, p_value=1, size=0, pull=0)
    scores, misses, pulls = _leave_one_out(fit.residuals, fit.jacobian)
    one_series = np.zeros(len(problem.y), np.intp)
    if (weights := _weights_for_growing_scatter(fit, one_series)) is not None:
        weighted, _, _ = _leave_one_out(fit.residuals * weights, fit.jacobian * weights[:, None])
        scores = np.minimum(scores, weighted)
    at = int(scores.argmax())
    others = np.delete(problem.observed, at)
    p_value = 2 * len(scores) * float(stdtr(problem.freedom - 1, -scores[at]))
    return Outlier(at, p_value, float(misses[at] / (np.ptp(others) or 1e-150)), float(pulls[at]))


def relative_residuals(fit: Fit, series: Indices) -> Array:
    """Return the residuals as shares of the range of their series, on the scale that was fitted."""
    expected = np.log(fit.expected) if fit.problem.on_logs else fit.expected
    return (fit.problem.observed - expected) / _ranges(fit, series)


def between_labels(values: Array, labels: Indices) -> Pattern:
    """Test whether the mean of the values differs by label. The size is in the values' unit."""
    counts = np.bincount(labels)
    pattern = (np.bincount(labels, values) / counts)[labels] - values.mean()
    left = float(np.var(values - pattern))
    p_value = _f_test(float(pattern.var()), len(counts) - 1, left, len(labels) - len(counts))
    return Pattern(p_value, float(pattern.std()))


def p_against_constant(fit: Fit) -> float:
    """Test a least-squares curve against the mean of y. A small p-value favours the curve."""
    y = fit.problem.observed
    gain = float(((y - y.mean()) ** 2).sum()) - fit.rss
    return _f_test(gain, max(len(fit.best) - 1, 1), fit.rss, fit.problem.freedom)


def p_of_added_parameter(plain: Fit, extended: Fit) -> float:
    """Test a least-squares curve against the same curve with one more parameter."""
    return _f_test(plain.rss - extended.rss, 1, extended.rss, extended.problem.freedom)


def p_of_one_curve(fit: Fit, labels: Indices) -> float:
    """Test one curve for all points against a curve for each label, with the model linearised."""
    together, rank = _regress(fit.residuals, fit.jacobian)
    rss_apart = 0.0
    rank_apart = 0
    for label in np.unique(labels):
        left, own_rank = _regress(fit.residuals[labels == label], fit.jacobian[labels == label])
        rss_apart += float(left @ left)
        rank_apart += own_rank
    if rank_apart == len(labels):
        return 0  # The separate curves meet every point, so nothing can show that they agree.
    gain = float(together @ together) - rss_apart
    return _f_test(gain, rank_apart - rank, rss_apart, len(labels) - rank_apart)


def _f_test(gain: float, extra: int, left: float, freedom: int) -> float:
    """Return the chance that `extra` useless parameters lower a sum of squares by `gain`.

    `left` is the sum that remains, and `freedom` its degrees of freedom.
    """
    if extra < 1 or freedom < 1:
        return 1
    return float(fdtrc(extra, freedom, max(gain, 0) / extra / (left / freedom or 1e-150)))


def _ranges(fit: Fit, series: Indices) -> Array:
    """Return for each point the range of y in its series, or infinity if that is constant."""
    y = fit.problem.observed
    ranges = {each: np.ptp(y[series == each]) or np.inf for each in np.unique(series)}
    return floats([ranges[each] for each in series])


def _weights_for_growing_scatter(fit: Fit, series: Indices) -> Array | None:
    """Return weights that would even out scatter in proportion to y, if y can have such scatter."""
    tops = np.zeros(series.max() + 1)
    np.maximum.at(tops, series, fit.expected)
    if fit.problem.on_logs or fit.expected.min() < 0 or not tops[series].all():
        return None
    return 1 / (fit.expected + tops[series] / 10)


def _leave_one_out(residuals: Array, jacobian: Array) -> tuple[Array, Array, Array]:
    """Judge each point by a linearised fit to the others.

    Returns its distance from that fit in standard errors, the same in the unit of the residuals,
    and the most that it can move an estimate (DFFITS).
    """
    basis, _ = np.linalg.qr(jacobian)
    left = residuals - basis @ (basis.T @ residuals)
    # One minus the leverage: the share of a point's error that the fit does not follow.
    unfollowed = (1 - (basis**2).sum(axis=1)).clip(1e-9)
    variances = (left @ left - left**2 / unfollowed).clip(1e-300) / (len(left) - basis.shape[1] - 1)
    scores = np.abs(left) / np.sqrt(variances * unfollowed)
    pulls = scores * np.sqrt((1 - unfollowed).clip(0) / unfollowed)
    return scores, np.abs(left) / unfollowed, pulls


def _test_columns(residuals: Array, jacobian: Array, added: Array) -> tuple[float, Array]:
    """Return the p-value of columns added to a linearised fit, and the pattern they explain."""
    before, rank = _regress(residuals, jacobian)
    after, full_rank = _regress(residuals, np.hstack([jacobian, added]))
    pattern = before - after
    freedom = len(residuals) - full_rank
    p_value = _f_test(float(pattern @ pattern), full_rank - rank, float(after @ after), freedom)
    return p_value, pattern


def _regress(values: Array, design: Array) -> tuple[Array, int]:
    """Return what is left of the values after a regression on the design, and the design's rank."""
    design = design / np.linalg.norm(design, axis=0).clip(1e-300)
    terms, _, rank, _ = np.linalg.lstsq(design, values, rcond=1e-6)
    return values - design @ terms, int(rank)
