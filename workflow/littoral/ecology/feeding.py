"""Ursin's model of search and food size preference (eqs 1-6), for any mix of prey sizes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.ecology.curves import size_preference
from littoral.ecology.optimum import optimum
from littoral.ecology.problem import Parameter, Problem
from littoral.errors import EstimationError


@dataclass(frozen=True)
class Feeder:
    """A predator in Ursin's model. Any units will do, if the same are used throughout."""

    weight: float
    log_preferred_ratio: float
    """η, the logarithm of its own weight over that of the prey it prefers."""
    spread: float
    """δ, the standard deviation of its preference on that scale."""
    search_coefficient: float
    """q, a volume for each unit of weight; 1/q is the half-saturation concentration."""
    ingestion_coefficient: float
    """h, in weight^(1/3) for each unit of time."""
    highest_level: float = 1.0
    """fc, the ceiling on the feeding level: 1 for hungry animals, less for well-fed ones."""

    @property
    def max_ration(self) -> float:
        """The weight eaten in unit time at feeding level 1, which is h·w^(2/3)."""
        return float(self.ingestion_coefficient * self.weight ** (2 / 3))

    @property
    def search_rate(self) -> float:
        """The volume searched in unit time (eq. 3)."""
        return self.search_coefficient * self.max_ration

    def preference(self, prey_weights: ArrayLike) -> Array:
        """Return the preference G for prey of these weights, from 0 to 1 (eq. 1)."""
        log_ratio = np.log(self.weight / floats(prey_weights))
        return size_preference(log_ratio, 1, self.log_preferred_ratio, self.spread)

    def effective_food(self, prey_weights: ArrayLike, densities: ArrayLike) -> Array:
        """Return the weight of prey in unit volume, each kind weighted by preference (eq. 2).

        The last axis of `densities` runs over the kinds of prey.
        """
        return np.asarray(
            np.asarray(densities) @ (self.preference(prey_weights) * floats(prey_weights))
        )

    def feeding_level(self, effective_food: ArrayLike) -> Array:
        """Return the share of the greatest ration that is eaten (eq. 4), up to `highest_level`."""
        food = floats(effective_food)
        return floats(np.minimum(food / (food + 1 / self.search_coefficient), self.highest_level))

    def prey_eaten(self, prey_weights: ArrayLike, densities: ArrayLike) -> Array:
        """Return how many of each kind of prey are eaten in unit time (eq. 5)."""
        food = self.effective_food(prey_weights, densities)
        cleared = self.max_ration * self.feeding_level(food) / np.where(food > 0, food, 1)
        return np.asarray(cleared[..., None] * self.preference(prey_weights) * floats(densities))


def search_product(level: ArrayLike, food: ArrayLike) -> Array:
    """Return q·G from the feeding level at a concentration of one kind of food (eq. 6)."""
    level = floats(level)
    return np.asarray(level / (1 - level) / floats(food))


def search_trend(level: ArrayLike, food: Array, ingestion: Array) -> Array:
    """Return how much ln(q·G) rises from the lowest to the highest concentration of food.

    `level` is the feeding level that is assumed at the greatest ingestion. At the right one, q·G is
    constant and the trend is 0.
    """
    logs = np.log(search_product(floats(level)[..., None] * ingestion / ingestion.max(), food))
    centred = food - food.mean()
    return np.asarray(logs @ centred / (centred @ centred) * np.ptp(food))


def level_without_trend(food: Array, ingestion: Array) -> float:
    """Find the feeding level at which `search_trend` is 0, as Ursin does by iteration."""
    from scipy.optimize import brentq

    ends = 1e-6, 1 - 1e-6
    if not search_trend(ends, food, ingestion).prod() <= 0:
        raise EstimationError(
            "no feeding level makes q·G constant",
            "Give ingestion that rises and begins to level off",
        )
    return brentq(lambda level: float(search_trend(level, food, ingestion)), *ends)


class Bell(NamedTuple):
    """A curve of preference, and the standard deviation of the points about it."""

    height: float
    log_preferred_ratio: float
    spread: float
    scatter: float


def nearest_bell(log_ratio: Array, y: Array) -> Bell:
    """Fit eq. 1 by least squares. The parameters are NaN if the best curve has no peak.

    Unlike `fit_size_preference`, it fits the exponential of a parabola. It therefore ends in a few
    steps even where η and δ would grow without limit, as they often do for the points of wrong
    models.
    """
    centre = log_ratio.mean()
    top = y.max()
    powers = np.vander(log_ratio - centre, 3)
    terms = [Parameter(name, "any") for name in ("bend", "slope", "level")]
    problem = Problem(lambda sets: np.exp(sets @ powers.T), y / top, terms)
    best, converged = optimum(problem, np.zeros(3), smooth=True)
    bend, slope, level = best
    scatter = top * math.sqrt(problem.loss(best) / (len(y) - 3))
    if not (converged and bend < 0):
        return Bell(math.nan, math.nan, math.nan, scatter)
    with np.errstate(over="ignore"):
        height = top * np.exp(level - slope**2 / (4 * bend))
    return Bell(height, centre - slope / (2 * bend), (-2 * bend) ** -0.5, scatter)


def preference_profile(
    log_ratio: Array, y: Array, log_preferred_ratios: Array, spreads: Array
) -> Array:
    """Return the residual sum of squares of a bell for each spread (rows) and η (columns).

    Each bell is given its best height. If `y` has a row for each of several sets of points, the
    result has a first axis for them.
    """
    distance = (log_ratio - log_preferred_ratios[None, :, None]) / spreads[:, None, None]
    exponent = -(distance**2) / 2
    shapes = np.exp(exponent - exponent.max(axis=-1, keepdims=True))
    shapes /= np.linalg.norm(shapes, axis=-1, keepdims=True)
    explained = np.inner(y, shapes) ** 2
    return np.asarray((y**2).sum(axis=-1)[..., None, None] - explained)


class Limits(NamedTuple):
    """The ends of the profile intervals of a bell. An end that the points leave open is NaN."""

    lowest_log_ratio: Array
    highest_log_ratio: Array
    lowest_spread: Array


def profile_limits(log_ratio: Array, y: Array, steps: int = 251) -> Limits:
    """Return the 90% profile limits of η and δ, by an F test on a grid of `steps` values of each.

    The last axis of `y` runs over the points, and any other over sets of them.
    """
    from scipy.special import fdtri

    reach = np.ptp(log_ratio)
    # The grid is finest among the points, and goes on to six times their range from the middle.
    etas = log_ratio.mean() + reach * np.sinh(np.linspace(-2.5, 2.5, steps))
    spreads = reach * np.geomspace(0.05, 3, steps)
    rss = preference_profile(log_ratio, y, etas, spreads)
    freedom = len(log_ratio) - 3
    limit = rss.min(axis=(-2, -1), keepdims=True) * (1 + fdtri(1, freedom, 0.9) / freedom)
    by_eta = (rss - limit).min(axis=-2)
    return Limits(
        _first_crossing(etas, by_eta),
        _first_crossing(etas[::-1], by_eta[..., ::-1]),
        _first_crossing(spreads, (rss - limit).min(axis=-1)),
    )


def _first_crossing(grid: Array, excess: Array) -> Array:
    """Return where `excess` first falls to 0 along the grid, or NaN if it starts at or below 0."""
    after = (excess <= 0).argmax(axis=-1)
    above = np.take_along_axis(excess, after[..., None] - 1, axis=-1)[..., 0]
    below = np.take_along_axis(excess, after[..., None], axis=-1)[..., 0]
    crossing = grid[after - 1] + (grid[after] - grid[after - 1]) * above / (above - below)
    return np.where(after == 0, math.nan, crossing)


def design_errors(
    log_ratio: Array, log_preferred_ratio: float, spread: float, noise: float
) -> Array:
    """Return the standard errors of η and δ to expect if G is measured at these ratios.

    `noise` is the standard deviation of one measurement.
    """
    distance = (log_ratio - log_preferred_ratio) / spread
    value = np.exp(-(distance**2) / 2)
    slopes = np.column_stack([value, value * distance / spread, value * distance**2 / spread])
    return np.asarray(noise * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))[1:])
