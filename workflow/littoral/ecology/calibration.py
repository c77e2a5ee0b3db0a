"""A random search for many parameters at once, and a measure of how well data can fix them."""

import logging
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from littoral.ecology.arrays import Array

logger = logging.getLogger(__name__)

# Differential evolution's usual weight on a difference between two parameter sets.
_DIFFERENCE_WEIGHT = 0.6


class Round(NamedTuple):
    """The state of a search after one round."""

    runs: int
    """The runs made since the search began."""
    diverged: int
    """How many of those runs diverged."""
    kept: Array
    """The best sets of parameters so far, as columns, with the very best first."""
    costs: Array


def narrowing_search(
    evaluate: Callable[[Array], tuple[Array, Array]],
    low: Array,
    high: Array,
    *,
    runs: int,
    round_size: int,
    keep: int,
    random: np.random.Generator,
) -> Iterator[Round]:
    """Search between `low` and `high` for the least cost, and yield the state after each round.

    `evaluate` takes parameter sets as columns, and returns their costs and which diverged.

    The first round is uniform over the ranges. Each later set is a good kept one plus part of the
    difference between two others, so the search follows ridges and narrows as the kept sets agree.
    Only the order of costs is used: their last digits, which differ between processors, change
    nothing.
    """
    # The sets are kept as places in their ranges, from 0 to 1.
    kept = np.empty((len(low), 0))
    costs = np.empty(0)
    diverged = 0
    reported = time.monotonic()
    for done in range(0, runs, round_size):
        size = min(round_size, runs - done)
        if done:
            # Squaring its draw makes the base lean towards the best of the kept sets.
            draws = random.random((3, size)) ** np.array([[2], [1], [1]])
            base, one, other = (kept[:, chosen] for chosen in (draws * len(costs)).astype(int))
            # A set that leaves its range is mirrored back into it.
            trial = 1 - np.abs(1 - np.abs(base + _DIFFERENCE_WEIGHT * (one - other)))
        else:
            trial = random.random((len(low), size))
        cost, failed = evaluate(low[:, None] + (high - low)[:, None] * trial)
        diverged += int(failed.sum())
        costs = np.append(costs, np.nan_to_num(cost, nan=np.inf).astype(np.float32))
        best = np.argsort(costs, kind="stable")[:keep]
        kept = np.hstack([kept, trial])[:, best]
        costs = costs[best]
        if time.monotonic() - reported > 2:
            logger.info("%d of %d runs of a search", done + size, runs)
            reported = time.monotonic()
        yield Round(done + size, diverged, low[:, None] + (high - low)[:, None] * kept, costs)


def remaining_uncertainty(jacobian: Array, noise: float) -> Array:
    """Return each parameter's standard deviation after the data, as a share of that before.

    `jacobian` has the change in each observation (rows) across each parameter's whole range. The
    model is taken as linear, and each range as a normal prior of the same variance.
    """
    # A uniform range of width 1 has the standard deviation 1/√12.
    scaled = jacobian / np.sqrt(12) / noise
    return np.asarray(np.sqrt(np.diag(np.linalg.inv(scaled.T @ scaled + np.eye(scaled.shape[1])))))
