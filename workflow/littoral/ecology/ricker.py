"""Ricker competition among n species, with cyclic and noisy carrying capacities (Flynn & Pereira).

Densities are followed as logarithms. The map never reaches zero, and neither does this: a species
that crashes below the smallest float still comes back when the map says so.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array

# exp is eight times slower where it underflows, so a tiny density stands in for any lower one.
# The logarithm itself is kept.
_FLOOR = -600.0


@dataclass(frozen=True)
class Community:
    """The parameters of the map. Each array has one entry for each species."""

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
        """Return the capacity as a multiple of its mean, by day and species."""
        cycles = np.divide.outer(np.arange(days), self.period) - self.phase
        return np.asarray(1 + self.amplitude * np.cos(2 * np.pi * cycles))


def stacked(communities: Sequence[Community]) -> Community:
    """Join communities into one whose arrays have a first axis over them, to run them together."""
    return Community(
        *(np.array([getattr(each, f.name) for each in communities]) for f in fields(Community))
    )


def _days(
    community: Community, start: ArrayLike, days: int, runs: int, noise: Iterable[Array]
) -> Iterator[tuple[Array, Array]]:
    """Step the map, and yield log densities and densities by species and run, from day 0.

    `noise` gives each day's ε, the random factor on the capacity, by species and run. The same two
    arrays are overwritten every day.
    """
    density = np.ones((*community.capacity.shape, runs)) * np.expand_dims(start, -1)
    logs = np.log(density)
    # The rates are repeated for every run, since numpy adds arrays of one shape faster.
    growth = community.growth_rate[..., None] * np.ones_like(density)
    weights = community.competition / community.capacity[..., None]
    pressures = community.growth_rate / community.season(days)
    floor = np.full_like(density, _FLOOR)
    crowding = np.empty_like(density)
    yield logs, density
    for pressure, factor in zip(pressures[..., None], noise, strict=True):
        np.matmul(pressure * weights, density, out=crowding)
        crowding /= factor
        logs += growth
        logs -= crowding
        np.exp(np.maximum(logs, floor, out=density), out=density)
        yield logs, density


def trajectory(community: Community, start: ArrayLike, noise: Array) -> Array:
    """Return the log densities from day 0, with the capacities times `noise[day, species]`.

    To run several communities at once, give a `stacked` one, or one whose `capacity` and
    `competition` have leading axes. `start` may have such axes too.
    """
    course = _days(community, start, len(noise), 1, np.expand_dims(noise, -1))
    return np.array([logs[..., 0].copy() for logs, _ in course])


class Ensemble(NamedTuple):
    """Summaries of many runs. The last two axes of each array are species and run."""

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
    rotated: bool = False,
) -> Ensemble:
    """Summarise many runs, with ε drawn between `lowest_noise` and 1 for each day and species.

    With `rotated`, the draws are reused as in `rotated_draws`, and `runs` must be a multiple of the
    number of species.
    """
    species = community.capacity.shape[-1]

    def noise() -> Iterator[Array]:
        factor = np.empty((species, runs // species if rotated else runs))
        for _ in range(days):
            random.random(out=factor)
            if lowest_noise > 0:
                factor *= 1 - lowest_noise
                factor += lowest_noise
            yield _passed_round(factor) if rotated else factor

    return _summarised(_days(community, start, days, runs, noise()), days, every)


def under_shared_noise(community: Community, start: float, noise: Array, *, every: int) -> Ensemble:
    """Summarise runs under `noise[day, species, run]`, which all stacked communities share."""
    days, _, runs = noise.shape
    return _summarised(_days(community, start, days, runs, noise), days, every)


def _summarised(course: Iterator[tuple[Array, Array]], days: int, every: int) -> Ensemble:
    """Summarise the days as they are computed, so that no run is ever held whole."""
    _, start = next(course)
    total = np.zeros_like(start)
    peak = start.copy()
    least = start.copy()
    sampled = np.empty((days // every + 1, *start.shape))
    lowest = np.empty_like(sampled)
    sampled[0] = lowest[0] = start
    for day, (_, density) in enumerate(course, 1):
        total += density
        np.maximum(peak, density, out=peak)
        np.minimum(least, density, out=least)
        if day % every == 0:
            sampled[day // every] = density
            lowest[day // every] = least
    return Ensemble(total / days, peak, sampled, lowest)


def rotated_draws(random: np.random.Generator, days: int, species: int, sets: int) -> Array:
    """Return uniform draws by day, species and run, in which every species has the same luck.

    Each of the `sets` is used in one run for each species. With three species that drew a, b and c,
    the runs have (a, b, c), (c, a, b) and (b, c, a).
    """
    return _passed_round(random.random((days, species, sets)))


def _passed_round(draws: Array) -> Array:
    """Return all sets as they were drawn, then all passed on by one species, and so on."""
    species = np.arange(draws.shape[-2])
    drawn_for = species[:, None] - species
    return draws.take(drawn_for, axis=-2).reshape(*draws.shape[:-1], -1)
