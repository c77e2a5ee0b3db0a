"""Other forcings that fit the totals of Table 4 about as well as ours does.

The food and the mix of predators are drawn at random. The predators' seasonal cycle is then
fitted, with everything that `reconstruction` fits.
"""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Runs
from littoral.papers.li_1996 import cases, forcing, model, reconstruction
from littoral.papers.li_1996.cases import Cases

# A change of the predators' cycle, as an arrow: its length is the amplitude, its angle the crest.
_NUDGES = np.array([0, 0.02, 0.02j])
_LONGEST_STEP = 0.15


def fitting(step: Step) -> pd.DataFrame:
    """Those of the drawn forcings that fit, with their saturation and their misfit."""
    drawn = _drawn(step)
    if not any(step.slot(name) for name in forcing.PREDATORS):
        drawn = _with_fitted_cycle(step, drawn)
    fit, ours = reconstruction.levels(step, drawn, tolerance=2e-3, rounds=8), cases.in_use(step)
    misfit = _misfit(step, fit.cases, fit.runs)
    # The user's series may rule out so close a fit.
    reached = _misfit(step, ours, model.long_run(step, ours.sets, ours.forcing(step)))[0]
    table = pd.DataFrame(fit.cases.fitted).assign(
        saturation=saturation(step, fit.cases, np.arange(0.0, YEAR, 5)).mean(axis=0), misfit=misfit
    )
    fits = (misfit <= max(step.setting("ensemble.within"), reached)) & (fit.miss < 0.01)
    return table.iloc[np.flatnonzero(fits)]


def is_needed(step: Step) -> bool:
    unknown = not all(step.slot(name) for name in ("detritus", "bacteria", *forcing.PREDATORS))
    return bool(unknown and step.setting("ensemble.draws"))


def saturation(step: Step, each: Cases, days: Array) -> Array:
    """F/(F + HCIRF) for the detritus and bacteria of the group that has least, by day and case."""
    p, drivers = model.parameters(step, each.sets), each.forcing(step).drivers(days)
    detritus, cells = (d.reshape(len(days), -1) for d in (drivers.detritus, drivers.bacteria))
    food = p.detritus_path.min(axis=0) * detritus + p.carbon_per_cell * cells
    return np.asarray(food / (food + p.half_saturation))


def _drawn(step: Step) -> Cases:
    """Every second one has limiting food. Nothing is drawn for a driver whose slot is filled."""
    count = step.setting("ensemble.draws")
    names = ("small_share", "food_wave", "bacteria_wave")
    draws = step.random("forcing ensemble").random((count, 6)).T
    drawn = {n: u * step.setting(f"ensemble.{n}") for n, u in zip(names, draws, strict=False)}
    drawn |= {"food_crest": YEAR * draws[3], "bacteria_crest": YEAR * draws[4]}
    sets = model.best_sets(step, count)
    p, (least, most) = model.parameters(step, sets), step.setting("ensemble.saturation")
    wanted = least + (most - least) * draws[5]
    detritus = p.half_saturation[0] * wanted / (1 - wanted) / p.detritus_path.min(axis=0)
    printed = step.value("detritus_ratio") * step.value("table_4.biomass.total")
    drawn["food"] = np.where(np.arange(count) % 2, detritus / printed, 1)
    settled_by = {"food": ["detritus"], "bacteria": ["bacteria"], "small": forcing.PREDATORS}
    open_ones = {
        name: values
        for name, values in drawn.items()
        if not any(step.slot(slot) for slot in settled_by[name.split("_")[0]])
    }
    return Cases(
        sets, reconstruction.temperature(step, sets) | {"food": np.ones(count)} | open_ones
    )


def _with_cycle(each: Cases, arrows: Array) -> Cases:
    crest = np.angle(arrows) * YEAR / (2 * np.pi) % YEAR
    cycle = {"predator_wave": np.abs(arrows), "predator_crest": crest}
    return Cases(each.sets, each.fitted | cycle)


def _with_fitted_cycle(step: Step, drawn: Cases) -> Cases:
    """Gauss-Newton on the logarithms of all totals. It starts from a crest on the warmest day."""
    start = _LONGEST_STEP * np.exp(2j * np.pi / YEAR * step.setting("forcing.warmest_day"))
    arrows = np.full(len(drawn), start)
    for _ in range(2):
        trials = _with_cycle(drawn.repeated(len(_NUDGES)), (arrows[:, None] + _NUDGES).ravel())
        fit = reconstruction.levels(step, trials, tolerance=0, rounds=2)
        logs = np.log(np.maximum(_over_printed(step, fit.cases, fit.runs), 1e-3))
        # The level is still rough, so stocks and flows are taken relative to the mean stock.
        logs[[name in model.AMOUNTS for name in model.QUANTITIES]] -= logs[0, 0]
        misses = logs.reshape(-1, len(drawn), len(_NUDGES)).swapaxes(0, 1)
        slopes = (misses[..., 1:] - misses[..., :1]) / abs(_NUDGES[1])
        steps = -(np.linalg.pinv(slopes) @ misses[..., :1])[..., 0] @ np.array([1, 1j])
        arrows += steps * _LONGEST_STEP / np.maximum(np.abs(steps), _LONGEST_STEP)
    return _with_cycle(drawn, arrows)


def _over_printed(step: Step, each: Cases, runs: Runs) -> Array:
    """The 36 totals of Table 4, ours over the printed, by quantity, statistic and case."""
    table = model.quantities(step, each.sets, each.forcing(step), runs, every=3)
    printed = np.array([model.printed_summary(step, name, "total") for name in model.QUANTITIES])
    return np.asarray(model.summary(table)[:, -1] / printed[..., None])


def _misfit(step: Step, each: Cases, runs: Runs) -> Array:
    return np.asarray(np.abs(_over_printed(step, each, runs) - 1).max(axis=(0, 1)))
