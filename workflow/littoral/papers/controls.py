"""Runs the controls of a criterion, on made-up values to which random error is added."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from littoral.authoring import Controls, Step
from littoral.ecology.arrays import Array, floats

RUNS = 1000

Criterion = Callable[[Array], NDArray[np.bool_]]
"""Says whether a set of values passes. Given a row of values for each run, it answers for each."""


def noisy_controls(
    step: Step,
    criterion: Criterion,
    *,
    present: ArrayLike,
    absent: ArrayLike,
    error: float,
    how: str,
) -> Controls:
    """Try `criterion` on values that have the effect and on values that lack it.

    `error` is the standard deviation of the logarithm of each value: 0.1 is about 10%.
    """
    noise = np.exp(step.random("controls").normal(0, error, (RUNS, np.size(present))))
    return Controls(
        present=criterion(noise * floats(present)).tolist(),
        absent=criterion(noise * floats(absent)).tolist(),
        how=how,
    )


def spread(values: ArrayLike) -> Array:
    """Return the highest of some positive values divided by the lowest, along the last axis."""
    return np.asarray(np.max(values, axis=-1) / np.min(values, axis=-1))
