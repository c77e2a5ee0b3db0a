"""Finds the most that food alone could move the stock, within Table 4's efficiencies.

Food saturates, so only its quality counts. Quality moves a stock furthest if it stays at its best
for one stretch of the year, and at its worst for the rest.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, forcing, model
from littoral.papers.li_1996.forcing import Forcing
from littoral.papers.li_1996.model import CORRECTED, GROUPS, SYMBOLS, Model

# The printed range of the efficiency is also widened, to find where the answer turns.
_WIDENINGS = (1, 1.5, 2, 2.5)
_GOOD_DAYS = (45, 90, 135, 180, 240, 300)
_FIRST_GOOD_DAYS = (0, 60, 120, 180, 240, 300)
# Margins of the predators, between which the printed mean stock is interpolated.
_MARGINS = np.array([1.04, 1.08, 1.16])


@dataclass(frozen=True)
class _TwoDiets(Forcing):
    """A year with many bacteria for some days, and few for the rest. Fields are by run."""

    many: Array
    few: Array
    first_good_day: Array
    good_days: Array

    def values(self, days: Array) -> dict[str, Array]:
        is_good = (days[:, None] - self.first_good_day) % YEAR < self.good_days
        return super().values(days) | {"bacteria": np.where(is_good, self.many, self.few)}


def diet_swings(step: Step) -> pd.DataFrame:
    """The total's least and greatest biomass (mg C/m²) when only the food has seasons, and its
    quality jumps between the ends of the printed assimilation efficiency. `widening` is a factor on
    that range. The predators are steady, and as many as give the printed mean.
    """
    labels = {"widening": _WIDENINGS, "good_days": _GOOD_DAYS, "first_good_day": _FIRST_GOOD_DAYS}
    diets = pd.MultiIndex.from_product(list(labels.values()), names=list(labels)).to_frame(False)
    runs = diets.loc[diets.index.repeat(len(_MARGINS))]
    best = model.best_fit(step)
    fed = replace(best, sets=model.best_sets(step, len(runs)), forcing=_two_diets(best, runs))
    # With the nematodes' own Q10, steady predators add no season of their own.
    fed = fed.changed(SYMBOLS["predator_q10"], fed.values(SYMBOLS["q10"]))
    total = balance.at_margin(fed, np.tile(_MARGINS, len(diets))).long_run().total_in_last_year()
    # By statistic, diet and margin, with the stock rising.
    means, least, most = np.log(model.summarised(total)).reshape(3, len(diets), -1)[..., ::-1]
    printed = np.log(step.value("table_4.biomass.total"))
    for name, ends in (("least", least), ("most", most)):
        pairs = zip(means, ends, strict=True)
        diets[name] = np.exp([np.interp(printed, mean, end) for mean, end in pairs])
    return diets.assign(reading=CORRECTED)


def _two_diets(best: Model, runs: pd.DataFrame) -> Forcing:
    """Return the diet of each run, with our temperature and steady detritus and predators."""
    steady = forcing.assemble(best.step, {"predators": 1}, slots=())
    cycles = {**steady.cycles, "temperature": best.forcing.cycles["temperature"]}
    mean, low, high = model.printed_summary(best.step, "assimilation_efficiency", "2B") / 100
    parameters = best.parameters()
    _, of_detritus, of_bacteria, _ = parameters.assimilation
    detritus = parameters.detritus_path[GROUPS.index("2B")] * cycles["detritus"].mean

    def cells(end: float) -> Array:
        """Solve eq. 3 for the bacteria that give 2B this end of its range, widened."""
        efficiency = mean + runs["widening"].to_numpy() * (end - mean)
        ratio = np.maximum(efficiency - of_detritus, 0) / (of_bacteria - efficiency)
        return np.asarray(ratio * detritus / parameters.carbon_per_cell[0])

    return _TwoDiets(
        cycles,
        many=cells(high),
        few=cells(low),
        first_good_day=runs["first_good_day"].to_numpy(),
        good_days=runs["good_days"].to_numpy(),
    )
