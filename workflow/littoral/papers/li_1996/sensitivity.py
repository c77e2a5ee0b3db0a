"""Varies the parameters within their calibrated ranges, and measures how far the runs spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.annual_cycle import AnnualCycle
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, model
from littoral.papers.li_1996.forcing import FOODS, PREDATORS, Forcing
from littoral.papers.li_1996.model import FACTORS, GROUPS, Model, Simulation

# Three ways to put one number on the width of a band of Fig. 8.
WHOLE_YEAR = "whole year"
BAND = "mean of the days"
RELATIVE_BAND = "mean log ratio of the days"
# The most runs in one block of an ensemble.
_BLOCK = 512


def block_sizes(runs: float) -> list[int]:
    """Split a number of runs into blocks: 1,200 runs give 512, 512 and 176."""
    total = max(1, round(runs))
    return [min(_BLOCK, total - first) for first in range(0, total, _BLOCK)]


def envelope_block_sizes(step: Step) -> list[int]:
    return block_sizes(step.value("runs.sensitivity") * step.setting("sensitivity.size"))


def varied(best: Model, random: np.random.Generator, runs: int, symbols: Sequence[str]) -> Model:
    """Return runs of one model in which these parameters are uniform over the calibrated ranges."""
    rows = model.rows_of(best.step, symbols)
    low, high = (end[rows, None] for end in model.ranges(best.step, "calibrated"))
    return best.changed(symbols, low + (high - low) * random.random((len(rows), runs)))


def runs_by_factor(best: Model, start: Array, random: np.random.Generator, runs: int) -> Simulation:
    """Make the runs of Fig. 8: a year, `runs` times for each factor of Table 3 in turn."""
    sets = [varied(best, random, runs, symbols).sets for symbols in FACTORS.values()]
    return best.with_sets(*sets).run(1, start=start, every=2)


def output_ranges(runs: Simulation, cases: int, measures: Sequence[str]) -> Array:
    """Return the width of the band that the runs span, by case, measure, group and factor.

    The runs must be ordered by case, and within a case by factor of Table 3.
    """
    biomass = runs.biomass.reshape(len(runs.days), len(GROUPS), cases, len(FACTORS), -1)
    widths = measured(biomass.min(axis=-1), biomass.max(axis=-1))
    return np.moveaxis(np.stack([widths[measure] for measure in measures]), 2, 0)


def measured(least: Array, most: Array) -> dict[str, Array]:
    """Return the width of a band by each of the three measures. The days are on the first axis."""
    return {
        BAND: (most - least).mean(axis=0),
        WHOLE_YEAR: most.max(axis=0) - least.min(axis=0),
        RELATIVE_BAND: np.log(most / least).mean(axis=0),
    }


def alternatives(step: Step) -> dict[str, Model]:
    """Return the best fit under the forcing in use and under six others that are not refitted.

    Four have one predator alone and constant, with the same mean mortality. One has less food, and
    one is warmer.
    """
    best = model.best_fit(step)
    ours = best.forcing
    mortality = balance.of(best).mortality.sum()
    forcings = {"in use": ours}
    for name in PREDATORS:
        none = dict.fromkeys(PREDATORS, AnnualCycle(0.0))
        alone = Forcing({**ours.cycles, **none, name: AnnualCycle(1.0)})
        by_one = balance.of(replace(best, forcing=alone)).mortality.sum()
        forcings[f"only {name}"] = alone.changed({name: mortality / by_one})
    scarcer = dict.fromkeys(FOODS, step.setting("forcing.scarcer_food"))
    forcings["scarcer food"] = ours.changed(scarcer)
    forcings["warmer year"] = ours.changed({}, step.setting("forcing.warmer_year"))
    return {name: replace(best, forcing=each) for name, each in forcings.items()}


def sobol_indices(a: Array, b: Array, mixed: Array) -> tuple[Array, Array]:
    """Return first-order and total indices over the last axis, by Saltelli's estimators of 2010.

    `a` and `b` are the outputs of two designs. `mixed` has those of A with one factor from B.
    """
    both = np.concatenate([a, b], axis=-1)
    centred = b - both.mean(axis=-1, keepdims=True)
    variance = both.var(axis=-1)
    # An output that never varies, as under slots without predators, depends on nothing.
    variance = np.where(variance > 0, variance, np.inf)
    first = (centred * (mixed - a)).mean(axis=-1) / variance
    return first, ((mixed - a) ** 2).mean(axis=-1) / 2 / variance


def envelope(runs: Simulation, chosen: NDArray[np.intp] | slice) -> pd.DataFrame:
    """Return the least and greatest biomass of the chosen runs, by day and group.

    Runs that diverged stay in, at the ceiling, and are counted.
    """
    biomass = runs.biomass[..., chosen]
    diverged = runs.diverged[chosen]
    return pd.DataFrame(
        {
            "day": np.repeat(runs.days, len(GROUPS)),
            "group": np.tile(GROUPS, len(runs.days)),
            "low": biomass.min(axis=-1).ravel(),
            "high": biomass.max(axis=-1).ravel(),
            "runs": len(diverged),
            "diverged": diverged.sum(),
        }
    )
