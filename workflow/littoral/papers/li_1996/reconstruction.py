"""Fits the forcing that the paper does not print, for many cases at once.

Only the totals of Table 4 are used, never a single group, so the groups remain a test.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, forcing, model
from littoral.papers.li_1996.cases import Cases
from littoral.papers.li_1996.model import TOTAL, Simulation

# The shares of the small predators in the mortality, among which the fit chooses.
SHARES = np.linspace(0, 1, 11)
# This many evenly spaced times of the year are enough for a mean.
_MOMENTS = 25


class Fit(NamedTuple):
    """Cases with a fitted forcing, and their long runs under it."""

    cases: Cases
    runs: Simulation
    miss: Array
    """For each case, the largest log ratio of a fitted total to the printed one."""


def refit(step: Step, sets: Array, tolerance: float) -> Fit:
    """Reconstruct the whole forcing for each parameter set."""
    cases = with_temperature(step, sets)
    if not forcing.has_predator_series(step):
        cases = cases.with_fitted(small_share=_small_share(cases))
    return fit_levels(cases, tolerance)


def with_temperature(step: Step, sets: Array) -> Cases:
    """Return a case for each set, with the temperature that gives the printed consumption rates.

    At saturating food, eq. 2 makes that rate CIR·Q10^((T−20)/10). So its mean, minimum and maximum
    give the mean temperature and two harmonics. A filled slot leaves nothing to fit.
    """
    cases = Cases(step, sets, pd.DataFrame(index=range(sets.shape[1])))
    if step.slot("temperature"):
        return cases
    mean, least, most = np.log(model.printed_summary(step, "consumption_rate", "total") / 100)
    angle = np.linspace(0, 2 * np.pi, 73, endpoint=False)
    # A second harmonic moves the mean and leaves both extremes where they are. We try these
    # amplitudes for it, and interpolate the one that gives the printed mean.
    candidates = np.linspace(-1, 1, 401) * (most - least) / 8
    middle = (most + least) / 2
    wave = (most - least) / 2
    year = middle + wave * np.cos(angle) + candidates[:, None] * (np.cos(2 * angle) - 1)
    second = np.interp(1, np.exp(year - mean).mean(axis=1)[::-1], candidates[::-1])
    q10, max_consumption = sets[model.rows_of(step, ("Q10(1)", "CIR"))]
    # The warming in °C that raises the logarithm of the rate by 1.
    degrees = 10 / np.log(q10)
    return cases.with_fitted(
        temperature_mean=20 + degrees * (middle - second - np.log(max_consumption)),
        temperature_wave=degrees * wave,
        temperature_second_wave=degrees * second,
    )


def with_shares(cases: Cases, shares: Array) -> Cases:
    """Return each case once with each share of the small predators in the mortality."""
    return cases.repeated(len(shares)).with_fitted(small_share=np.tile(shares, len(cases)))


def _small_share(cases: Cases) -> Array:
    """Return the share of the small predators that comes nearest to the printed mean consumption.

    That consumption tells in which season the biomass is high. It is smooth in the share, so a
    parabola through three rough fits gives it for all shares.
    """
    step = cases.step
    tried = SHARES[::5]
    fit = fit_levels(with_shares(cases, tried), tolerance=0.3, rounds=3, rough=True)
    total = mean_totals(fit.runs)
    ours = (total["consumption"] / total["biomass"]).reshape(len(cases), -1).T
    between = np.vander(SHARES, 3) @ np.linalg.solve(np.vander(tried), ours)
    printed = step.value("table_4.consumption.total") / step.value("table_4.biomass.total")
    return np.asarray(SHARES[np.abs(between - printed).argmin(axis=0)])


def mean_totals(runs: Simulation) -> dict[str, Array]:
    """Return each run's mean of each quantity of Table 4, for all nematodes together."""
    count = len(runs.days) - 1
    in_year = round(YEAR / (runs.days[1] - runs.days[0]))
    # We take every nth step, with the largest n that still covers the seasons evenly. Otherwise the
    # means would be biased.
    strides = (n for n in range(1, count) if in_year // math.gcd(n, in_year) >= _MOMENTS)
    every = max(n for n in strides if count % n == 0)
    return {name: series[:, TOTAL].mean(axis=0) for name, series in runs.quantities(every).items()}


def fit_levels(cases: Cases, tolerance: float, rounds: int = 12, *, rough: bool = False) -> Fit:
    """Fit the levels of the predators, the bacteria and the temperature to three totals.

    These are the mean biomass, assimilation efficiency and consumption rate. The predators are
    sought as the log of the margin by which mortality exceeds the fastest group's growth. That
    margin sets the biomass almost alone, so the secant method finds it while the other two are
    corrected along the way. A case drops out once it is within `tolerance`. A `rough` fit takes
    longer steps in time.
    """
    # The predators that are left to fit: the small ones only if they have a share.
    free = np.array([not cases.step.slot(name) for name in forcing.PREDATORS])
    free &= forcing.IS_MACROBENTHOS | ("small_share" in cases.fitted)
    cases = _first_guess(cases, free)
    margin, slope = _first_margin(cases)
    # For each case: the log ratio of its stock to the printed one, and the last move of its margin.
    excess = np.zeros(len(cases))
    moved = np.zeros(len(cases))
    miss = np.zeros(len(cases))
    diverged = np.zeros(len(cases), bool)
    unfinished = np.arange(len(cases))
    for number in range(rounds):
        trial = _with_predators(cases[unfinished], margin[unfinished], free)
        runs = trial.model().long_run(steps_per_year=2 * _MOMENTS if rough else None)
        if number == 0:
            biomass = np.empty_like(runs.biomass)
        biomass[..., unfinished] = runs.biomass
        diverged[unfinished] = runs.diverged
        # With every predator in a slot, nothing is left to fit to the stock.
        now = _excess(runs) if free.any() else np.zeros(len(trial))
        corrected, other_misses = _corrected(trial, runs)
        miss[unfinished] = np.maximum(np.abs(now), other_misses)
        again = (miss[unfinished] > tolerance) & (number < rounds - 1)
        cases.fitted.iloc[unfinished] = np.where(again[:, None], corrected.fitted, trial.fitted)
        if number > 0:
            # The slope is negative, and may change by at most a factor of 3 in one round.
            last_move = np.where(moved[unfinished], moved[unfinished], np.inf)
            secant = (now - excess[unfinished]) / last_move
            slope[unfinished] = np.clip(secant, 3 * slope[unfinished], slope[unfinished] / 3)
        excess[unfinished] = now
        moved[unfinished] = np.clip(-now / slope[unfinished], -0.3, 0.3)
        margin[unfinished] += moved[unfinished]
        unfinished = unfinished[again]
        if len(unfinished) == 0:
            break
    return Fit(cases, Simulation(cases.model(), runs.days, biomass, diverged), miss)


def _excess(runs: Simulation) -> Array:
    """Return the log of each run's mean stock over the printed one."""
    stock = runs.biomass[:-1].sum(axis=1).mean(axis=0)
    return np.asarray(np.log(stock / runs.model.step.value("table_4.biomass.total")))


def _first_guess(cases: Cases, free: NDArray[np.bool]) -> Cases:
    """Return the cases with the food and warmth that would do for a stock of four equal groups."""
    if not cases.step.slot("bacteria"):
        draft = cases.model()
        (carbon_per_cell,) = draft.parameters().carbon_per_cell
        detritus = draft.forcing.cycles["detritus"].mean
        cases = cases.with_fitted(bacteria=detritus / carbon_per_cell / 30)
    if free.any():
        cases = cases.with_fitted(predators=1.0)
    days = np.linspace(0, YEAR, _MOMENTS + 1)
    even = np.tile(model.even_start(cases.step)[:, None], (len(days), 1, 1))
    for _round in range(3):
        cases, _ = _corrected(cases, Simulation(cases.model(), days, even, np.zeros(1, bool)))
    return cases


def _first_margin(cases: Cases) -> tuple[Array, Array]:
    """Return a first log margin, and how steeply the log of the total stock falls with it there.

    A group is in balance where exp(−PEXP/NEM)·mortality = growth. The margin is that at which such
    groups add up to the printed total.
    """
    draft = cases.model()
    growth = np.maximum(balance.of(draft).growth, 1e-9)
    # A slower group has a larger log margin than the fastest, by this much.
    behind = np.log(growth.max(axis=0) / growth)
    margins = np.geomspace(1e-3, 1, 60)
    stocks = draft.parameters().aggregation / (margins[:, None, None] + behind)
    misses = np.abs(stocks.sum(axis=1) - cases.step.value("table_4.biomass.total"))
    margin = margins[misses.argmin(axis=0)]
    return margin, -1 / np.maximum(margin, 0.01)


def _with_predators(cases: Cases, margin: Array, free: NDArray[np.bool]) -> Cases:
    """Return the cases with as many of the `free` predators as give this log margin."""
    if not free.any():
        return cases
    growth, mortality = balance.of(cases.with_fitted(predators=1.0).model())
    wanted = growth.max(axis=0) * np.exp(margin) - mortality[~free].sum(axis=0)
    return cases.with_fitted(predators=np.maximum(wanted, 1e-9) / mortality[free].sum(axis=0))


def _corrected(cases: Cases, runs: Simulation) -> tuple[Cases, Array]:
    """Return the cases with a better temperature and better bacteria, and how far off they were."""
    total = mean_totals(runs)
    fitted = cases.fitted
    parameters = runs.model.parameters()
    miss = np.zeros(len(cases))
    changes = {}
    if "temperature_mean" in fitted:
        printed_rate = cases.step.value("table_4.consumption_rate.total")
        shortfall = np.log(printed_rate / total["consumption_rate"])
        warming = 10 * shortfall / np.log(parameters.q10[0])
        changes["temperature_mean"] = fitted["temperature_mean"].to_numpy() + warming
        miss = np.abs(shortfall)
    if "bacteria" in fitted:
        # By eq. 3 an efficiency lies between that of detritus and that of bacteria, and so gives
        # the bacteria's share of the diet. Where the printed one lies outside, the nearer end fits.
        _, of_detritus, of_bacteria, _ = 100 * parameters.assimilation
        gap = of_bacteria - of_detritus
        efficiency = total["assimilation_efficiency"]
        ours, printed = (
            np.clip((each - of_detritus) / (gap + 1e-12), 1e-3, 1 - 1e-3)
            for each in (efficiency, cases.step.value("table_4.assimilation_efficiency.total"))
        )
        cells = fitted["bacteria"].to_numpy()
        changes["bacteria"] = cells * printed / ours * (1 - ours) / (1 - printed)
        miss = np.maximum(miss, np.abs((printed - ours) * gap / efficiency))
    return cases.with_fitted(**changes), miss
