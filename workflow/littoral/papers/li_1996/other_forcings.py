"""Finds other forcings that fit the totals of Table 4 about as well as ours does.

The food, the mix of predators and their seasonal cycle are drawn at random. That cycle is then
adjusted to bring the run nearer to the totals. Last, `reconstruction` fits the levels of the
predators, the bacteria and the temperature, as it does for ours.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import forcing, model, reconstruction
from littoral.papers.li_1996.cases import Cases
from littoral.papers.li_1996.forcing import PREDATOR_WAVES, Wave
from littoral.papers.li_1996.model import COLUMNS, QUANTITIES, TOTAL, Model, Simulation

# The spread of the drawn waves of the predators, and the longest step of their fit, as relative
# amplitudes.
_SPREAD = 0.1
_LONGEST_STEP = 0.25
# The change in a wave from which the fit estimates its slopes.
_NUDGE = 0.02
# With this damping, a wave that hardly affects the totals keeps its drawn size.
_DAMPING = 0.3
_FITTING_STEPS = 3
# The totals are taken from every third step of a run.
_EVERY = 3
# Table 4 has one decimal.
_ROUNDING = 0.05
# Spring and summer at their widest, as days of the year: 1 March to 23 September.
_SPRING_AND_SUMMER = (60, 266)


def fitting(step: Step) -> pd.DataFrame:
    """Return the drawn forcings that fit the totals, with their misfit and what refutes them."""
    drawn = _drawn(step)
    if not forcing.has_predator_series(step):
        drawn = _with_fitted_cycle(drawn)
    fit = reconstruction.fit_levels(drawn, tolerance=2e-3, rounds=8)
    in_use = model.best_fit(step).long_run()
    reasons = [""] * len(drawn)
    for test in (_food_refutations, _stray_peaks):
        # A test that the forcing in use fails, as the user's series may make it, refutes no other.
        if not any(test(in_use)):
            reasons = [old or new for old, new in zip(reasons, test(fit.runs), strict=True)]
    table = fit.cases.fitted.assign(
        saturation=saturation(fit.runs.model, np.arange(0.0, YEAR, 5)).mean(axis=0),
        misfit=_misfit(fit.runs),
        refuted_by=reasons,
    )
    # The user's series may rule out so close a fit as the setting asks for.
    allowed = max(step.setting("ensemble.within"), _misfit(in_use)[0])
    return table.iloc[np.flatnonzero((table["misfit"] <= allowed) & (fit.miss < 0.01))]


def _food_refutations(runs: Simulation) -> list[str]:
    """Return the `food_refutation` of each run."""
    quantities = runs.quantities(_EVERY)
    reasons = []
    for run in range(len(runs.diverged)):
        own = {name: series[..., run] for name, series in quantities.items()}
        reasons.append(food_refutation(runs.model.step, own))
    return reasons


def food_refutation(step: Step, run: Mapping[str, Array]) -> str:
    """Return how a run contradicts those numbers of Table 4 that the food alone sets, or "".

    `run` has the quantities of Table 4, by time and column. Neither eq. 5 nor a smooth year can be
    blamed for such a miss.
    """
    # By eqs 2 and 4, the loss over the consumption is LR/CIR divided by the saturation.
    group = COLUMNS.index("1A")
    lost = run["loss_rate"][:, group].max() / run["consumption_rate"][:, group].max()
    most_lost = step.value("table_4.loss_rate.1A.max") + _ROUNDING
    most_lost /= step.value("table_4.consumption_rate.1A.max") - _ROUNDING
    if lost > most_lost:
        return f"1A loses {lost:.1%} of what it eats, and Table 4 allows at most {most_lost:.1%}"
    _, low, high = model.summarised(run["assimilation_efficiency"][:, TOTAL])
    _, least, most = model.printed_summary(step, "assimilation_efficiency", "total")
    if low < least - _ROUNDING or high > most + _ROUNDING:
        return (
            f"the assimilation efficiency spans {low:.1f}-{high:.1f}%, "
            f"and Table 4 has {least:g}-{most:g}%"
        )
    return ""


def stray_peak(days: Array, eaten: Array) -> str:
    """Return how a year of consumption contradicts the text's peaks in spring and summer, or "".

    A smooth year may merge the two into one, but it cannot add a peak in another season.
    """
    first, last = _SPRING_AND_SUMMER
    for day in days[model.peaks(eaten)] % YEAR:
        if not first <= day <= last:
            return f"consumption peaks on day {day:.0f}, and in the paper in spring and summer"
    return ""


def _stray_peaks(runs: Simulation) -> list[str]:
    """Return the `stray_peak` in the last year of each run."""
    year = slice(-runs.model.step.setting("steps_per_year") - 1, None)
    last = replace(runs, days=runs.days[year], biomass=runs.biomass[year])
    eaten = last.quantities()["consumption"][:, TOTAL]
    return [stray_peak(last.days[:-1], run) for run in eaten.T]


def saturation(of: Model, days: Array) -> Array:
    """Return the share of its appetite that the worst-fed group satisfies, by day and run.

    That is F/(F + HCIRF) of eq. 2, where F is the detritus and the bacteria.
    """
    parameters = of.parameters()
    drivers = of.forcing.drivers(days)
    detritus = drivers.detritus.reshape(len(days), -1)
    cells = drivers.bacteria.reshape(len(days), -1)
    food = parameters.detritus_path.min(axis=0) * detritus + parameters.carbon_per_cell * cells
    return np.asarray(food / (food + parameters.half_saturation))


def _drawn(step: Step) -> Cases:
    """Draw the food and the mix of predators, except for the drivers whose slots are filled."""
    count = step.setting("ensemble.draws")

    def up_to(most: float, name: str) -> Array:
        return np.asarray(step.random(f"forcing ensemble, {name}").uniform(0, most, count))

    food = np.ones(count)
    limits: dict[str, float] = {}
    if not step.slot("detritus"):
        # Every eighth has limiting food, to show what Table 4 says of that.
        food[3::8] = _limiting_food(step, up_to(1, "saturation"))[3::8]
        limits |= {"food_wave": step.setting("ensemble.food_wave"), "food_crest": YEAR}
    if not step.slot("bacteria"):
        limits |= {"bacteria_wave": step.setting("ensemble.bacteria_wave"), "bacteria_crest": YEAR}
    if not forcing.has_predator_series(step):
        limits |= {
            "small_share": step.setting("ensemble.small_share"),
            "protohydra_share": 1,
            "polychaete_share": 1,
            "small_wave": 0.5,
            "small_crest": YEAR,
        }
    drawn = {name: up_to(most, name) for name, most in limits.items()}
    cases = reconstruction.with_temperature(step, model.best_sets(step, count))
    return cases.with_fitted(food=food, **drawn)


def _limiting_food(step: Step, places: Array) -> Array:
    """Return the factors on the food that give saturations in the range `ensemble.saturation`.

    A place of 0 gives the low end of that range, and a place of 1 the high end.
    """
    least, most = step.setting("ensemble.saturation")
    wanted = least + (most - least) * places
    paths = model.best_sets(step)[model.rows_of(step, model.SYMBOLS["detritus_path"])]
    detritus = step.value("table_2.hcirf.best") * wanted / (1 - wanted) / paths.min()
    return np.asarray(detritus / forcing.printed_detritus(step))


def _with_cycle(cases: Cases, waves: Wave) -> Cases:
    """Return the cases with these waves of the predators, which are by case and harmonic."""
    fitted = {}
    for harmonic, (name, wave) in enumerate(zip(PREDATOR_WAVES, waves.T, strict=True), 1):
        fitted[f"{name}_wave"] = np.abs(wave)
        fitted[f"{name}_crest"] = forcing.crest(wave, harmonic)
    return cases.with_fitted(**fitted)


def _with_fitted_cycle(drawn: Cases) -> Cases:
    """Give each case a random cycle of predators, and move that towards the totals of Table 4.

    The moves are damped Gauss-Newton steps on the logarithms of all totals. Their six unknowns are
    the cosine and the sine of each harmonic.
    """
    harmonics = len(PREDATOR_WAVES)
    directions = np.vstack([np.eye(harmonics), 1j * np.eye(harmonics)])
    nudges = _NUDGE * np.vstack([np.zeros(harmonics), directions])
    random = drawn.step.random("forcing ensemble, predators")
    sizes = random.normal(0, _SPREAD, (len(drawn), len(directions)))
    waves = np.asarray(sizes @ directions, dtype=complex)
    for _ in range(_FITTING_STEPS):
        nudged = (waves[:, None] + nudges).reshape(-1, harmonics)
        trials = _with_cycle(drawn.repeated(len(nudges)), nudged)
        misses = _rough_misses(trials).reshape(-1, len(drawn), len(nudges)).swapaxes(0, 1)
        unnudged = misses[..., :1]
        slopes = (misses[..., 1:] - unnudged) / _NUDGE
        curvature = slopes.mT @ slopes + _DAMPING * np.eye(len(directions))
        steps = -np.linalg.solve(curvature, slopes.mT @ unnudged)[..., 0]
        lengths = np.linalg.norm(steps, axis=1, keepdims=True)
        waves += steps @ directions * _LONGEST_STEP / np.maximum(lengths, _LONGEST_STEP)
    return _with_cycle(drawn, waves)


def _rough_misses(cases: Cases) -> Array:
    """Return the logarithm of `_over_printed` after a quick fit of the levels."""
    fit = reconstruction.fit_levels(cases, tolerance=0, rounds=2, rough=True)
    logs = np.log(np.maximum(_over_printed(fit.runs), 1e-3))
    # The level is still rough, so stocks and flows are taken relative to the mean stock.
    mean_stock, _, _ = logs[QUANTITIES.index("biomass")]
    logs[np.isin(QUANTITIES, model.AMOUNTS)] -= mean_stock
    return np.asarray(logs)


def _over_printed(runs: Simulation) -> Array:
    """Return our 36 totals of Table 4 over the printed ones, by quantity, statistic and run."""
    printed = model.printed_table_4(runs.model.step, QUANTITIES, ["total"])
    return np.asarray(runs.table_4(QUANTITIES, ["total"], _EVERY) / printed).squeeze(axis=1)


def _misfit(runs: Simulation) -> Array:
    """Return each run's largest relative miss of a total."""
    return np.asarray(np.abs(_over_printed(runs) - 1).max(axis=(0, 1)))
