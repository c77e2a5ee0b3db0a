"""Fits the Lotka-Volterra models to the densities of several species, from automatic starts.

`densities` has a row for each sample and a column for each species, with NaN for no count.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import cumulative_trapezoid

from littoral.ecology.arrays import Array, floats
from littoral.ecology.least_squares import Fit
from littoral.ecology.lotka_volterra import competition, predator_prey
from littoral.ecology.problem import Domain, Problem
from littoral.errors import EstimationError

_Run = Callable[[Array, Array], Array]
_STARTS_FOLLOWED = 5


class Interaction(NamedTuple):
    fit: Fit
    """Its curve gives a column for each species."""
    problem: Problem
    parameters: list[tuple[str, str]]
    """The species and the name of each estimate."""
    times: Array
    species: NDArray[np.intp]
    """With `times`, where each value of the problem comes from."""


def fit_competition(
    times: ArrayLike, densities: ArrayLike, names: Sequence[str], *, on_logs: bool = False
) -> Interaction:
    """By least squares on the densities of all species alike, or on their logarithms."""
    data = _Samples(floats(times), floats(densities), names)
    count, top = len(names), data.means.max(axis=0)
    parameters = []
    for name in names:
        alphas = ["alpha"] if count == 2 else [f"alpha_{other}" for other in names if other != name]
        parameters += [(name, each) for each in ("r", "K", *alphas, "N0")]
    between, ones = ~np.eye(count, dtype=bool), np.ones(count)
    usual = (top[:, None] / top)[between].reshape(count, -1)
    growth, effects = data.regression(np.ones_like(between))
    rates = np.abs(growth).clip(2 / data.span, 100 / data.span)
    own = np.abs(np.diag(effects)).clip(rates / top / 10, rates / top * 2)
    shares = (-effects / own[:, None])[between].reshape(count, -1).clip(usual / 20, usual * 20)
    guesses = [(rates, rates / own, shares)] + [
        (ones * speed / data.span, top * (1 + strength / 2), strength * usual)
        for speed, strength in product((5, 15, 45), (0.2, 0.7, 1.5))
    ]
    starts = [np.column_stack([*guess, data.means[0]]).ravel() for guess in guesses]
    units = np.column_stack([ones, ones, usual, ones]).ravel()
    problem = replace(data.problem(competition, parameters), units=units, on_logs=on_logs)
    return data.best(competition, parameters, problem, starts, horizons=())


def fit_predator_prey(
    times: ArrayLike, densities: ArrayLike, names: Sequence[str], *, on_logs: bool = False
) -> Interaction:
    """The prey comes first. Each species is weighed by its own spread, so units do not matter."""
    data = _Samples(floats(times), floats(densities), names)
    parameters = [(names[0], each) for each in ("r", "attack_rate", "N0")]
    parameters += [(names[1], each) for each in ("conversion", "mortality", "N0")]
    scatter = 1.0 if on_logs else np.nanstd(floats(densities), axis=0)[data.species]
    problem = replace(data.problem(predator_prey, parameters), scatter=scatter, on_logs=on_logs)
    # Over whole cycles the means are the equilibrium, and √(rm) is about 2π over the period.
    (prey, predators), first = data.means.mean(axis=0), data.means[0]
    growth, _ = data.regression(~np.eye(2, dtype=bool))
    speeds = np.geomspace(1.5, min(np.pi * len(data.times) / 2, 300), 24) / data.span
    rates = [np.abs(growth).clip(speeds[0] / 10, speeds[-1])]
    rates += [floats([speed * skew, speed / skew]) for speed in speeds for skew in (0.5, 1, 2)]
    starts = [
        floats([r, r / predators, first[0], m * predators / (prey * r), m, first[1]])
        for r, m in rates
    ]
    return data.best(predator_prey, parameters, problem, starts, horizons=(0.3, 0.6))


def looks_swapped(times: ArrayLike, densities: ArrayLike, names: Sequence[str]) -> bool:
    """Whether the first species grows with the second, and the second declines with the first."""
    data = _Samples(floats(times), floats(densities), names)
    _, effects = data.regression(~np.eye(2, dtype=bool))
    return bool(effects[0, 1] > 0 > effects[1, 0])


class _Samples:
    """The counts in order, and each species' mean at each time, with gaps and zeros filled in."""

    def __init__(self, times: Array, densities: Array, names: Sequence[str]) -> None:
        order = np.lexsort((*densities.T, times))
        rows, self.species = np.nonzero(~np.isnan(densities[order]))
        self.y = densities[order][rows, self.species]
        self.times, self.at = np.unique(times[order][rows], return_inverse=True)
        self.span = float(np.ptp(self.times))
        self.means = np.column_stack(
            [self._means(self.species == i, name, len(names) + 3) for i, name in enumerate(names)]
        )

    def _means(self, own: NDArray[np.bool_], name: str, needed: int) -> Array:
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

    def regression(self, acts: NDArray[np.bool_]) -> tuple[Array, Array]:
        """Growth and effects without integration: ln N is linear in time and in the ∫N dt."""
        areas = cumulative_trapezoid(self.means, self.times, axis=0, initial=0)
        growth, effects = np.zeros(len(acts)), np.zeros(acts.shape)
        for i, others in enumerate(acts):
            design = np.column_stack([self.times - self.times[0], areas[:, others]])
            sizes = design[-1]
            design = np.column_stack([design / sizes, np.ones(len(design))])
            terms = np.linalg.lstsq(design, np.log(self.means[:, i]))[0][:-1] / sizes
            growth[i], effects[i, others] = terms[0], terms[1:]
        return growth, effects

    def problem(self, run: _Run, parameters: list[tuple[str, str]]) -> Problem:
        domains: dict[str, Domain] = {
            f"{name} of {species!r}": "from zero" if name.startswith("alpha") else "positive"
            for species, name in parameters
        }
        return Problem(
            lambda sets: run(sets, self.times)[:, self.at, self.species], self.y, domains
        )

    def best(
        self,
        run: _Run,
        parameters: list[tuple[str, str]],
        problem: Problem,
        starts: list[Array],
        horizons: Sequence[float],
    ) -> Interaction:
        """Follow the first start and the most promising others.

        Cycles give many false optima, so each start is also led through the `horizons`: growing
        shares of the series.
        """
        first, *others = (problem.working(start) for start in starts)
        ends = []
        for start in [first, *sorted(others, key=problem.loss)[: _STARTS_FOLLOWED - 1]]:
            led = start
            for share in horizons:
                led, _ = self._early(run, problem, share).minimise(led, tolerance=1e-3, steps=15)
            for each in (start, led) if horizons else (start,):
                ends.append(problem.minimise(each, tolerance=1e-5, steps=50))
        best, _ = problem.minimise(min(ends, key=lambda end: end[1])[0])
        if not np.isfinite(problem.expected(best)).all():
            raise EstimationError("no convergence: no curve comes near the points", "Check y")

        def curve(times: Array) -> Array:
            return floats(run(problem.natural(best)[None], np.append(self.times[0], times))[0, 1:])

        fit = problem.as_fit(best, curve)
        return Interaction(fit, problem, parameters, self.times[self.at], self.species)

    def _early(self, run: _Run, problem: Problem, share: float) -> Problem:
        last = max(round(share * len(self.times)), 7)
        early = self.at < last
        return replace(
            problem,
            model=lambda sets: run(sets, self.times[:last])[:, self.at[early], self.species[early]],
            y=self.y[early],
            scatter=np.broadcast_to(problem.scatter, self.y.shape)[early],
        )
