"""Ricker competition among n species, with cyclic and noisy carrying capacities (Flynn & Pereira).

Densities are followed as logarithms. The map never reaches zero, and neither does this: a species
that crashes below the smallest float still comes back when the map says so.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.descent import Array


@dataclass(frozen=True)
class Community:
    """Each array has one entry for each species."""

    growth_rate: Array
    """r, per day."""
    capacity: Array
    """K."""
    competition: Array
    """α[i, j], the effect of j on i, with ones on the diagonal."""
    amplitude: Array
    """k, as a share of K below 1."""
    period: Array
    """c, in days."""
    phase: Array
    """In cycles: 0 for a cosine, 0.25 for a sine."""

    def season(self, days: int) -> Array:
        """The capacity over its mean, by day and species."""
        cycles = np.arange(days)[:, None] / self.period - self.phase
        return np.asarray(1 + self.amplitude * np.cos(2 * np.pi * cycles))


def trajectory(community: Community, start: ArrayLike, noise: Array) -> Array:
    """Log densities from day 0, under the factors ε[day, species] on the capacities.

    `capacity` and `competition` may have leading axes, for several communities at once.
    """
    crowding = community.growth_rate / (community.season(len(noise)) * noise)
    weights = community.competition / community.capacity[..., None]
    logs = np.empty((len(noise) + 1, *community.capacity.shape))
    logs[0] = np.log(start)
    for day, factor in enumerate(crowding):
        load = np.einsum("...ij,...j->...i", weights, np.exp(logs[day]))
        logs[day + 1] = logs[day] + community.growth_rate - factor * load
    return logs


class Ensemble(NamedTuple):
    """The last two axes of each array are species and run."""

    mean: Array
    peak: Array
    sampled: Array
    """The density on day 0 and every `every` days."""
    lowest: Array
    """The least density up to each of those days."""


def ensemble(
    community: Community,
    start: ArrayLike,
    *,
    lowest_noise: float,
    days: int,
    runs: int,
    every: int,
    random: np.random.Generator,
) -> Ensemble:
    """Runs with ε uniform above `lowest_noise` and up to 1, drawn anew for each day and species."""
    shape = (len(community.capacity), runs)
    # ε = width·(1/width − u), and the width is folded into each day's matrix.
    width = max(1 - lowest_noise, 1e-100)
    crowding = community.growth_rate / (community.capacity * community.season(days) * width)
    matrices = crowding[:, :, None] * community.competition
    growth = community.growth_rate[:, None] + np.zeros(shape)
    density = np.reshape(start, (-1, 1)) + np.zeros(shape)
    logs, peak, least = np.log(density), density.copy(), density.copy()
    total, noise, load = np.zeros(shape), np.empty(shape), np.empty(shape)
    sampled, lowest = np.empty((2, days // every + 1, *shape))
    sampled[0] = lowest[0] = density
    with np.errstate(under="ignore"):
        for day, matrix in enumerate(matrices, 1):
            np.subtract(1 / width, random.random(out=noise), out=noise)
            np.divide(np.dot(matrix, density, out=load), noise, out=load)
            logs += growth
            logs -= load
            np.exp(logs, out=density)
            total += density
            np.maximum(peak, density, out=peak)
            np.minimum(least, density, out=least)
            if day % every == 0:
                sampled[day // every], lowest[day // every] = density, least
    return Ensemble(total / days, peak, sampled, lowest)
