"""Ricker competition among n species, with cyclic and noisy carrying capacities (Flynn & Pereira).

Densities are followed as logarithms. The map never reaches zero, and neither does this: a species
that crashes below the smallest float still comes back when the map says so.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array

# exp is eight times slower where it underflows, so once a run is that low, a tiny density stands
# in. The logarithm itself is kept.
_FLOOR = -600.0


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
        cycles = np.arange(days).reshape(-1, *[1] * np.ndim(self.period)) / self.period - self.phase
        return np.asarray(1 + self.amplitude * np.cos(2 * np.pi * cycles))


def stacked(communities: Sequence[Community]) -> Community:
    """One community whose arrays have a first axis over these, to run them together."""
    return Community(
        *(np.array([getattr(each, f.name) for each in communities]) for f in fields(Community))
    )


def trajectory(community: Community, start: ArrayLike, noise: Array) -> Array:
    """Log densities from day 0, under the factors ε[day, species] on the capacities.

    The community may be `stacked`, or only its `capacity` and `competition` may have leading axes.
    So may `start`.
    """
    season = community.season(len(noise))
    noise = np.expand_dims(noise, tuple(range(1, season.ndim - 1)))
    crowding = community.growth_rate / (season * noise)
    weights = community.competition / community.capacity[..., None]
    logs = np.empty((len(noise) + 1, *np.broadcast(community.capacity, start).shape))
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
    """Runs with ε uniform between `lowest_noise` and 1, drawn anew for each day and species."""
    shape = (len(community.capacity), runs)
    # The exponent r·(1 − α·N/(K·ε)) is (r·ε − r·α·N/K)/ε, with one product for its numerator.
    # Its ε is in units of the noise's width, which leaves no factor to apply to the draws.
    width = max(1 - lowest_noise, 1e-100)
    crowding = community.growth_rate / (community.capacity * community.season(days) * width)
    growth = np.broadcast_to(np.diag(community.growth_rate), (days, *community.competition.shape))
    matrices = np.concatenate([-crowding[:, :, None] * community.competition, growth], axis=2)
    both = np.empty((2 * shape[0], runs))
    density, noise = np.split(both, 2)
    density[:] = np.reshape(start, (-1, 1))
    logs, peak, least = np.log(density), density.copy(), density.copy()
    total, change = np.zeros((2, *shape))
    sampled, lowest = np.empty((2, days // every + 1, *shape))
    sampled[0] = lowest[0] = density
    crashed = False
    for day, matrix in enumerate(matrices, 1):
        random.random(out=noise)
        if lowest_noise:
            noise += lowest_noise / width
        logs += np.divide(np.dot(matrix, both, out=change), noise, out=change)
        np.exp(np.maximum(logs, _FLOOR, out=density) if crashed else logs, out=density)
        total += density
        np.maximum(peak, density, out=peak)
        np.minimum(least, density, out=least)
        if day % every == 0:
            sampled[day // every], lowest[day // every] = density, least
            crashed = crashed or logs.min() < _FLOOR
    return Ensemble(total / days, peak, sampled, lowest)


def rotated_draws(random: np.random.Generator, days: int, species: int, sets: int) -> Array:
    """Uniform draws by day, species and run. Each set is used once for each species, passed on to
    the next, so that luck cancels when species are compared.
    """
    draws = random.random((days, species, sets))
    return np.concatenate([np.roll(draws, turn, axis=1) for turn in range(species)], axis=-1)


def under_shared_noise(community: Community, start: float, noise: Array, *, every: int) -> Ensemble:
    """Runs under the factors ε[day, species, run], the same for all of a `stacked` community."""
    crowding = community.growth_rate / (community.capacity * community.season(len(noise)))
    density = np.full((*community.capacity.shape, noise.shape[-1]), float(start))
    logs, peak, least = np.log(density), density.copy(), density.copy()
    growth = community.growth_rate[..., None] * np.ones_like(density)
    total, load = np.zeros((2, *density.shape))
    sampled, lowest = np.empty((2, len(noise) // every + 1, *density.shape))
    sampled[0] = lowest[0] = density
    for day, matrix in enumerate(crowding[..., None] * community.competition, 1):
        logs -= np.divide(np.matmul(matrix, density, out=load), noise[day - 1], out=load)
        logs += growth
        np.exp(np.maximum(logs, _FLOOR, out=density), out=density)
        total += density
        np.maximum(peak, density, out=peak)
        np.minimum(least, density, out=least)
        if day % every == 0:
            sampled[day // every], lowest[day // every] = density, least
    return Ensemble(total / len(noise), peak, sampled, lowest)
