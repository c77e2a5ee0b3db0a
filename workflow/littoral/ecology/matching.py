"""Flynn & Pereira's matching of α and K to the means and peaks of the field, made automatic."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array
from littoral.ecology.ricker import Community, trajectory

_NUDGE = 1e-4
_DAMPING = np.geomspace(1e-1, 1e-4, 20)
_LONGEST_STEP = 0.3


class Matches(NamedTuple):
    """The first axis runs over the starting points."""

    capacity: Array
    competition: Array
    misfit: Array
    """The root mean square of the log ratios of means and peaks to their targets."""
    undetermined: Array
    """How many combinations of the parameters change neither a mean nor a peak."""


def means_and_peaks(community: Community, start: ArrayLike, days: int) -> Array:
    """Of the run without noise: all means, then all peaks, on the last axis."""
    density = np.exp(trajectory(community, start, np.ones((days, len(community.period))))[1:])
    return np.concatenate([density.mean(axis=0), density.max(axis=0)], axis=-1)


def match(
    community: Community, start: ArrayLike, days: int, targets: Array, guesses: Array
) -> Matches:
    """Each row of `guesses` has every K, then the α off the diagonal by rows. `targets` are the
    means and peaks for all rows, or for each.

    n species have n² unknowns and 2n targets. Gauss-Newton takes the shortest steps that fit, so
    where it ends depends on where it starts: that is the ambiguity of the method.
    """
    species = len(community.period)

    def varied(logs: Array) -> Community:
        competition = np.ones((*logs.shape[:-1], species, species))
        competition[..., ~np.eye(species, dtype=bool)] = np.exp(logs[..., species:])
        return replace(community, capacity=np.exp(logs[..., :species]), competition=competition)

    def linearised(logs: Array) -> tuple[Array, Array]:
        nudged = logs[:, None] + _NUDGE * np.eye(species**2 + 1, species**2)
        values = np.log(means_and_peaks(varied(nudged), start, days) / targets[..., None, :])
        return values[:, -1], (values[:, :-1] - values[:, -1:]).swapaxes(1, 2) / _NUDGE

    logs = np.log(guesses)
    misses, jacobian = linearised(logs)
    reach = np.ones((len(logs), 1))
    for damping in _DAMPING:
        across = jacobian @ jacobian.swapaxes(1, 2) + damping * np.eye(2 * species)
        steps = -(jacobian.swapaxes(1, 2) @ np.linalg.solve(across, misses[..., None]))[..., 0]
        longest = np.abs(steps).max(axis=1, keepdims=True)
        trial = logs + steps * reach * _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)
        new_misses, new_jacobian = linearised(trial)
        better = (new_misses**2).sum(axis=1) < (misses**2).sum(axis=1)
        logs[better], misses[better], jacobian[better] = (
            trial[better],
            new_misses[better],
            new_jacobian[better],
        )
        reach = np.where(better[:, None], np.minimum(2 * reach, 1), reach / 3)
    found = varied(logs)
    undetermined = species**2 - np.linalg.matrix_rank(jacobian, rtol=1e-3)
    return Matches(
        found.capacity, found.competition, np.sqrt((misses**2).mean(axis=1)), undetermined
    )
