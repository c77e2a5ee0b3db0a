"""Parameter sets drawn within ranges, and the envelope of their runs."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Runs
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.forcing import Forcing
from littoral.papers.li_1996.model import GROUPS

_BLOCK = 512


def block_sizes(runs: float) -> list[int]:
    total = max(1, round(runs))
    return [min(_BLOCK, total - first) for first in range(0, total, _BLOCK)]


def varied(step: Step, random: np.random.Generator, runs: int, symbols: tuple[str, ...]) -> Array:
    """The best fit, with these parameters uniform over Table 2's calibrated ranges."""
    sets, rows = model.best_sets(step, runs), model.rows_of(step, symbols)
    low, high = (end[rows, None] for end in model.ranges(step, "calibrated"))
    sets[rows] = low + (high - low) * random.random((len(rows), runs))
    return sets


def settled_year(step: Step, sets: Array, environment: Forcing, every: int = 2) -> Runs:
    """One year, as in the paper's figures, from where the best fit stands after the spin-up."""
    settled = model.run(
        step, model.best_sets(step), environment, years=0, spin_up=step.setting("spin_up_years")
    )
    return model.run(step, sets, environment, years=1, start=settled.biomass[-1], every=every)


def envelope(runs: Runs, chosen: slice = slice(None)) -> pd.DataFrame:
    """Diverged runs stay in, at the ceiling, and are counted."""
    biomass, diverged = runs.biomass[..., chosen], runs.diverged[chosen]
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
