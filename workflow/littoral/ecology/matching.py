"""Finds the α and K with which the Ricker map meets the means and peaks of field data.

Flynn & Pereira matched them by trial. The unknowns are always in one order: every K, then the α off
the diagonal, row by row.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from littoral.ecology.arrays import Array
from littoral.ecology.descent import descend, linearised
from littoral.ecology.ricker import Community, trajectory

Summary = Callable[[Array], Array]
"""Turns densities by day, model and species into statistics by model."""

# Many K and α match equally well. A weak pull towards the guess picks one of them, so that every
# processor finds the same.
_PULL = 0.01
_TOLERANCE = 0.02
_MOST_STEPS = 15
# A combination of the unknowns is undetermined if a change of 1% in it moves the summary of the
# run by less than 0.01%.
_LEAST_EFFECT = 0.01
# `capacities_for` takes damped steps, since whole ones overshoot where competition is strong.
_ROUNDS = 4
_DAMPING = 0.7


class Match(NamedTuple):
    """The K and α at which a matching ended, and how far they miss its targets."""

    unknowns: Array
    misfit: float
    """The root mean square of the log ratios of means and peaks to their targets."""


def unknowns_of(community: Community) -> Array:
    """Return the community's K and α as one row."""
    between = ~np.eye(len(community.period), dtype=bool)
    return np.append(community.capacity, community.competition[between])


def with_unknowns(community: Community, unknowns: Array) -> Community:
    """Return the community with other K and α. Several rows of them give a stacked community."""
    species = len(community.period)
    competition = np.ones((*unknowns.shape[:-1], species, species))
    competition[..., ~np.eye(species, dtype=bool)] = unknowns[..., species:]
    return replace(community, capacity=unknowns[..., :species], competition=competition)


def quiet_densities(community: Community, start: float, days: int) -> Array:
    """Return the densities of a run without noise, from day 1."""
    species = community.capacity.shape[-1]
    return np.exp(trajectory(community, start, np.ones((days, species)))[1:])


def means_and_peaks(density: Array) -> Array:
    """Return the mean of each species and then the peak of each, along the last axis."""
    return np.concatenate([density.mean(axis=0), density.max(axis=0)], axis=-1)


def match(community: Community, start: float, days: int, targets: Array, guess: Array) -> Match:
    """Find the K and α nearest to `guess` whose run has the means and peaks in `targets`.

    n species have n² unknowns and 2n targets, so another guess ends at another match.
    """

    def residuals(logs: Array) -> Array:
        density = quiet_densities(with_unknowns(community, np.exp(logs)), start, days)
        misses = np.log(means_and_peaks(density) / targets)
        return np.hstack([misses, _PULL * (logs - np.log(guess))])

    best, squares = descend(residuals, np.log(guess), tolerance=_TOLERANCE, steps=_MOST_STEPS)
    pull = _PULL * (best - np.log(guess))
    missed = max(squares - float(pull @ pull), 0)
    return Match(np.exp(best), math.sqrt(missed / len(targets)))


def undetermined(community: Community, start: float, days: int, summary: Summary) -> int:
    """Count the combinations of K and α that can change without changing the run's summary."""

    def statistics(logs: Array) -> Array:
        density = quiet_densities(with_unknowns(community, np.exp(logs)), start, days)
        return np.log(summary(density))

    # A coefficient of zero has no logarithm, and a lost species no statistics.
    _, jacobian = linearised(statistics, np.log(unknowns_of(community).clip(1e-9)))
    effects = np.nan_to_num(jacobian, posinf=0, neginf=0)
    return community.competition.size - int(np.linalg.matrix_rank(effects, tol=_LEAST_EFFECT))


def capacities_for(community: Community, start: float, days: int, means: Array) -> Array:
    """Find the K with which a run without noise comes near these means.

    The crowding of species i is Σ α[i, j]·N[j], and the species settles where that equals its K. So
    in each of a few rounds, K is scaled by the crowding at the wanted means over that in the run.

    A community that cannot hold all its species stays far from the means, so the caller must check.
    The community may be stacked.
    """
    wanted = community.competition @ means
    capacity = wanted / np.sqrt(1 - community.amplitude**2)
    for _ in range(_ROUNDS):
        found = quiet_densities(replace(community, capacity=capacity), start, days).mean(axis=0)
        crowding = np.einsum("...ij,...j->...i", community.competition, found)
        capacity = capacity * (wanted / crowding) ** _DAMPING
    return np.asarray(capacity)
