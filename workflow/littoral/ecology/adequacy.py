"""Tests of whether a fitted curve describes its data."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc, stdtr

from littoral.ecology.arrays import Array
from littoral.ecology.problem import Problem

_MOST_WAVES = 6


class Misfit(NamedTuple):
    p_value: float
    size: float
    """The root mean square of the residuals' pattern, as a share of the range of the data."""


def misfit(problem: Problem, best: Array, x: Array, series: NDArray[np.intp]) -> Misfit:
    """An F test of whether slow waves along x explain what the curve left over.

    Scatter that grows with y would pass for a pattern, so the test is repeated with weights for
    such scatter, and the larger p-value counts.
    """
    residuals, jacobian = problem.standardised(best)
    labels = np.unique(series)
    count = min(_MOST_WAVES, problem.freedom // 2 // len(labels))
    if count < 1:
        return Misfit(1, 0)
    levels, rank = np.unique(x, return_inverse=True)
    angles = np.pi * (rank + 0.5) / len(levels)
    waves = [np.cos(k * angles) * (series == label) for label in labels for k in range(count)]
    p_value, pattern = _f_test(residuals, jacobian, np.column_stack(waves))
    expected = problem.expected(best)[0]
    if problem.offered is not None:
        pattern = pattern * np.sqrt((expected * (1 - expected / problem.offered)).clip(0))
    elif not problem.on_logs and expected.min() >= 0:
        tops = np.array([expected[series == label].max() for label in labels])[series]
        weights = (problem.scatter / (expected + tops / 10))[:, None]
        weighted = (residuals * weights[:, 0], jacobian * weights, np.column_stack(waves) * weights)
        p_value = max(p_value, _f_test(*weighted)[0])
    y = np.log(problem.y) if problem.on_logs else problem.y
    ranges = np.array([np.ptp(y[series == label]) or np.inf for label in labels])[series]
    return Misfit(p_value, math.sqrt(np.mean((pattern * problem.scatter / ranges) ** 2)))


def worst_point(problem: Problem, best: Array) -> tuple[int, Misfit]:
    """The point that the others predict worst: a t test, allowing for the number of points.

    Its size is a share of the range of the others. As in `misfit`, the test must also hold with
    weights for scatter that grows with y.
    """
    if problem.freedom < 4:
        return 0, Misfit(1, 0)
    residuals, jacobian = problem.standardised(best)
    scores, misses = _deleted(residuals, jacobian)
    expected = problem.expected(best)[0]
    if not problem.on_logs and expected.min() >= 0:
        weights = 1 / (expected + expected.max() / 10)
        scores = np.minimum(scores, _deleted(residuals * weights, jacobian * weights[:, None])[0])
    at = int(scores.argmax())
    others = np.delete(np.log(problem.y) if problem.on_logs else problem.y, at)
    p_value = 2 * len(scores) * float(stdtr(problem.freedom - 1, -scores[at]))
    return at, Misfit(p_value, float(misses[at] / (np.ptp(others) or 1e-300)))


def between_labels(residuals: Array, labels: NDArray[np.intp]) -> Misfit:
    """An F test of whether the residuals differ by label. The size is in their own unit."""
    counts = np.bincount(labels)
    pattern = (np.bincount(labels, residuals) / counts)[labels] - residuals.mean()
    extra, freedom = len(counts) - 1, len(labels) - len(counts)
    left = np.var(residuals - pattern) / freedom
    ratio = np.var(pattern) / extra / (left or 1e-300)
    return Misfit(float(fdtrc(extra, freedom, ratio)), float(pattern.std()))


def p_against_constant(problem: Problem, best: Array) -> float:
    """An F test of a least-squares curve against the mean of y."""
    y = np.log(problem.y) if problem.on_logs else problem.y
    left, extra = problem.loss(best), len(best) - 1
    gain = max(float(((y - y.mean()) ** 2).sum()) - left, 0)
    return float(fdtrc(extra, problem.freedom, gain / extra / (left / problem.freedom or 1e-300)))


def _deleted(residuals: Array, jacobian: Array) -> tuple[Array, Array]:
    """How far each point lies from a fit to the others: in standard errors, and in its unit."""
    basis, _ = np.linalg.qr(jacobian)
    left = residuals - basis @ (basis.T @ residuals)
    room = (1 - (basis**2).sum(axis=1)).clip(1e-9)
    variances = (left @ left - left**2 / room).clip(1e-300) / (len(left) - basis.shape[1] - 1)
    return np.abs(left) / np.sqrt(variances * room), np.abs(left) / room


def _f_test(residuals: Array, jacobian: Array, added: Array) -> tuple[float, Array]:
    """The p-value of the added columns, and what they explain."""
    before, rank = _left_over(residuals, jacobian)
    after, full_rank = _left_over(residuals, np.hstack([jacobian, added]))
    extra, freedom = full_rank - rank, len(residuals) - full_rank
    if extra < 1 or freedom < 1:
        return 1, 0 * residuals
    pattern = before - after
    ratio = (pattern @ pattern / extra) / (after @ after / freedom or 1e-300)
    return float(fdtrc(extra, freedom, ratio)), pattern


def _left_over(residuals: Array, design: Array) -> tuple[Array, int]:
    design = design / np.linalg.norm(design, axis=0).clip(1e-300)
    terms, _, rank, _ = np.linalg.lstsq(design, residuals, rcond=1e-6)
    return residuals - design @ terms, int(rank)
