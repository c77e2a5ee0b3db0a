"""Fits the Lotka-Volterra models to the densities of several species, from automatic starts."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from scipy.integrate import cumulative_trapezoid

from littoral.ecology.arrays import Array, Indices, Mask, floats
from littoral.ecology.least_squares import Fit
from littoral.ecology.lotka_volterra import competition, predator_prey
from littoral.ecology.problem import Fixed, Parameter, Problem, with_fixed
from littoral.errors import EstimationError

_SEARCHES = 5  # How many of the starting points are refined.
_FEWEST_TIMES = 7  # A fit to the early times alone takes at least this many.
# In `Counts.regression`, a predator and its prey each affect only the other.
_EACH_OTHER = ~np.eye(2, dtype=bool)


class Counts:
    """Densities `y` of several species at `times`. `species` gives each one's place in `names`."""

    def __init__(self, times: Array, y: Array, species: Indices, names: Sequence[str]) -> None:
        self.y = y
        self.species = species
        self.names = names
        # The different times in order, and the position of each y among them.
        self.times, self.at = np.unique(times, return_inverse=True)
        self.span = float(np.ptp(self.times))
        self.means = np.column_stack([self._means(each) for each in range(len(names))])
        self.spreads = floats([y[species == each].std() for each in range(len(names))])

    def _means(self, species: int) -> Array:
        """Return a species' mean at each time. Gaps are interpolated, and zeros made positive."""
        own = self.species == species
        name = self.names[species]
        needed = len(self.names) + 3
        y = self.y[own]
        at, counts = np.unique(self.at[own], return_counts=True)
        if len(at) < needed:
            raise EstimationError(
                f"too few points: {name!r} has {len(at)} sampling times",
                f"Give at least {needed} for each species",
            )
        if np.ptp(y) == 0 or y.max() <= 0:
            raise EstimationError(
                f"unidentifiable: {name!r} is absent, or never changes",
                "Choose the rows of a mixed culture with --where, or use `fit logistic`",
            )
        means = np.bincount(self.at[own], y)[at] / counts
        return floats(np.interp(self.times, self.times[at], means).clip(y[y > 0].min() / 2))

    def regression(self, affects: Mask) -> tuple[Array, Array]:
        """Estimate `growth` and `effects` of d ln N/dt = growth + effects·N, without solving it.

        By that equation, ln N is linear in time and in the integrals of the densities.
        `affects[i, j]` says whether j has an effect on i.
        """
        areas = cumulative_trapezoid(self.means, self.times, axis=0, initial=0)
        growth = np.zeros(len(affects))
        effects = np.zeros(affects.shape)
        for i, others in enumerate(affects):
            design = np.column_stack([self.times - self.times[0], areas[:, others]])
            sizes = design[-1]
            design = np.column_stack([design / sizes, np.ones(len(design))])
            terms = np.linalg.lstsq(design, np.log(self.means[:, i]))[0][:-1] / sizes
            growth[i] = terms[0]
            effects[i, others] = terms[1:]
        return growth, effects


def fit_competition(data: Counts, *, on_logs: bool = False, fixed: Fixed = None) -> Fit:
    """Fit competition by least squares on all densities alike, or on their logarithms."""
    count = len(data.names)
    top = data.means.max(axis=0)
    between = ~np.eye(count, dtype=bool)
    # The scale of each α: if species i peaks at 100 and j at 400, one j counts as 0.25 of an i.
    usual_alphas = (top[:, None] / top)[between].reshape(count, -1)
    parameters = []
    for name, units in zip(data.names, usual_alphas, strict=True):
        others = [other for other in data.names if other != name]
        parameters += [Parameter("r", species=name), Parameter("K", species=name)]
        for other, unit in zip(others, units, strict=True):
            alpha = "alpha" if count == 2 else f"alpha_{other}"
            parameters.append(Parameter(alpha, "from zero", unit, name))
        parameters.append(Parameter("N0", species=name))

    # The first guess of r, K and α is the regression's, within limits. The others form a grid.
    growth, effects = data.regression(np.ones_like(between))
    rates = np.abs(growth).clip(2 / data.span, 100 / data.span)
    crowding = np.abs(np.diag(effects)).clip(rates / top / 10, rates / top * 2)
    alphas = (-effects / crowding[:, None])[between].reshape(count, -1)
    guesses = [(rates, rates / crowding, alphas.clip(usual_alphas / 20, usual_alphas * 20))]
    # A speed is r times the length of the series, and a strength is α over its usual size.
    for speed, strength in product((5, 15, 45), (0.2, 0.7, 1.5)):
        rates = np.full(count, speed / data.span)
        guesses.append((rates, top * (1 + strength / 2), strength * usual_alphas))
    starts = [np.column_stack([*guess, data.means[0]]).ravel() for guess in guesses]
    return _fit(competition, data, parameters, starts, np.ones(count), fixed, on_logs=on_logs)


def fit_predator_prey(data: Counts, *, on_logs: bool = False, fixed: Fixed = None) -> Fit:
    """Fit predation, with the prey as the first species.

    Each species is measured in its own standard deviations, so that their units do not matter.
    """
    eaten, eater = data.names
    parameters = [Parameter(name, species=eaten) for name in ("r", "attack_rate", "N0")]
    parameters += [Parameter(name, species=eater) for name in ("conversion", "mortality", "N0")]

    # The first guess of r and m is the regression's. In the grid that follows, a speed is √(rm),
    # which is about 2π over the period of the cycle.
    growth, _ = data.regression(_EACH_OTHER)
    speeds = np.geomspace(1.5, min(np.pi * len(data.times) / 2, 300), 24) / data.span
    rates = [np.abs(growth).clip(speeds[0] / 10, speeds[-1])]
    rates += [floats([speed * skew, speed / skew]) for speed, skew in product(speeds, (0.5, 1, 2))]
    # Over whole cycles the mean densities are the equilibrium, which gives the other two rates.
    prey, predators = data.means.mean(axis=0)
    first_prey, first_predators = data.means[0]
    starts = [
        floats([r, r / predators, first_prey, m * predators / (prey * r), m, first_predators])
        for r, m in rates
    ]
    units = np.ones(2) if on_logs else data.spreads
    return _fit(
        predator_prey, data, parameters, starts, units, fixed, on_logs=on_logs, stages=(0.3, 0.6)
    )


def looks_swapped(data: Counts) -> bool:
    """Tell whether the first species gains from the second, and the second suffers from it."""
    _, effects = data.regression(_EACH_OTHER)
    return bool(effects[0, 1] > 0 > effects[1, 0])


def _fit(
    solve: Callable[[Array, Array], Array],
    data: Counts,
    parameters: list[Parameter],
    starts: list[Array],
    units: Array,
    fixed: Fixed,
    *,
    on_logs: bool,
    stages: Sequence[float] = (),
) -> Fit:
    """Search from the first start and from the best of the others, and keep the best fit.

    Each species' densities are divided by its value in `units`. Cycles give many false optima, so
    each start can also be fitted in `stages`: with (0.3, 0.6), first to the first 30% of the times
    and then to the first 60%. The fit predicts a column for each species.
    """

    def problem_of_first(share: float) -> Problem:
        """Return the problem of fitting only this share of the times, from the start."""
        times = data.times[: max(round(share * len(data.times)), _FEWEST_TIMES)]
        early = data.at < len(times)
        species = data.species[early]
        return Problem(
            lambda sets: solve(sets, times)[:, data.at[early], species] / units[species],
            data.y[early] / units[species],
            with_fixed(parameters, fixed),
            on_logs=on_logs,
        )

    def function(times: Array, *values: float) -> Array:
        return floats(solve(floats([values]), np.append(data.times[0], times))[0, 1:])

    problem = problem_of_first(1)
    first, *others = problem.working(starts)
    ends = []
    for start in [first, *sorted(others, key=problem.loss)[: _SEARCHES - 1]]:
        ends.append(problem.minimise(start, tolerance=1e-5, steps=50))
        if stages:
            for share in stages:
                start, _ = problem_of_first(share).minimise(start, tolerance=1e-3, steps=15)
            ends.append(problem.minimise(start, tolerance=1e-5, steps=50))
    nearest, _ = min(ends, key=lambda end: end[1])
    best, _ = problem.minimise(nearest, tolerance=1e-12)
    if not np.isfinite(problem.expected(best)).all():
        raise EstimationError("no convergence: no curve comes near the points", "Check y")
    return Fit(problem, problem.at_bounds(best), function)
