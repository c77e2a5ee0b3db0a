"""Tests whether competitors in the Ricker map coexist, by how each grows while it is rare."""

from typing import NamedTuple

import numpy as np

from littoral.ecology.arrays import Array
from littoral.ecology.ricker import Community, trajectory


class Invasion(NamedTuple):
    """How each species fares while it is rare.

    The first axis of each array runs over the invaders. The axes of a stacked community follow.
    """

    rate: Array
    """The invader's mean growth in a day, as a logarithm. Above 0 it recovers from rarity."""
    residents: Array
    """The mean density of each species that it meets."""


def invasions(community: Community, start: float, days: int, last: int) -> Invasion:
    """Leave out each species in turn, and measure how it would grow among the others.

    The others run without noise, and the growth is averaged over the `last` days. Those should be
    whole cycles, after the others have settled.
    """
    species = community.capacity.shape[-1]
    # Each invader gets a run in which it starts at 0, and so stays there.
    stacking = tuple(range(1, community.capacity.ndim))
    starts = np.expand_dims(start * (1 - np.eye(species)), stacking)
    with np.errstate(divide="ignore"):
        met = np.exp(trajectory(community, starts, np.ones((days, species)))[-last - 1 : -1])
    capacity = community.capacity * community.season(days)[-last:, None]
    load = np.einsum("...ij,...j->...i", community.competition, met)
    growth = (community.growth_rate * (1 - load / capacity)).mean(axis=0)
    return Invasion(np.einsum("i...i->i...", growth), met.mean(axis=0))
