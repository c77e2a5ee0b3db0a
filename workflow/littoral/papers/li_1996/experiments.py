"""The experiments behind the paper's conclusions, on many cases at once.

The tables are built from plain columns, because each wrong model needs its own.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, forcing, model
from littoral.papers.li_1996.cases import Cases
from littoral.papers.li_1996.model import COLUMNS, GROUPS, QUANTITIES, STATISTICS

EQUALISED = {"loss rate": "loss_rate", "diet": "detritus_path", "refuge": "aggregation"}
TREATMENTS = ("nothing", *EQUALISED)
_FOOD = (*forcing.FOODS, "marsh", "day_length")
# For each cause of the seasonal swing, the drivers that are held steady.
CAUSES = {
    "food": ("temperature", *forcing.PREDATORS),
    "predators": ("temperature", *_FOOD),
    "temperature": (*forcing.PREDATORS, *_FOOD),
    "predators_and_temperature": _FOOD,
}
GRADIENT = ("macrobenthos", "mean", "variation", "threshold", "runs_away")


def summary_table(summary: Array) -> pd.DataFrame:
    """One run of `model.summary`, in the rows and columns of table_4.csv."""
    labels = {
        "quantity": np.repeat(QUANTITIES, len(COLUMNS)),
        "group": np.tile(COLUMNS, len(QUANTITIES)),
    }
    return pd.DataFrame(labels | dict(zip(STATISTICS, summary.reshape(-1, 3).T, strict=True)))


def equalised_stocks(step: Step, cases: Cases) -> Array:
    """Mean biomass by case, treatment and group, when all groups get one trait of 2B."""
    sets = cases.repeated(len(TREATMENTS)).sets
    for first, trait in enumerate(EQUALISED.values(), 1):
        rows, own = model.rows_of(step, model.SYMBOLS[trait]), slice(first, None, len(TREATMENTS))
        sets[rows, own] = sets[rows[-1], own]
    runs = model.long_run(step, sets, cases.forcing(step, len(TREATMENTS)))
    return np.asarray(runs.biomass[:-1].mean(axis=0).T.reshape(len(cases), -1, len(GROUPS)))


def with_macrobenthos(step: Step, cases: Cases, factors: Array) -> Array:
    """The parameter sets of each case with each of these multiples of its macrobenthos."""
    sets = cases.repeated(len(factors)).sets
    sets[model.rows_of(step, model.SYMBOLS["grazing"][2:])] *= np.tile(factors, len(cases))
    return sets


def last_year(step: Step, biomass: Array) -> Array:
    """The total biomass, by time and run."""
    return np.asarray(biomass[-step.setting("steps_per_year") :].sum(axis=1))


def is_unchecked(step: Step, environment: forcing.Forcing) -> NDArray[np.bool]:
    """2B eats its own kind, which checks it only once it is about as plentiful as the detritus."""
    return np.asarray(environment.cycles["detritus"].mean > step.setting("ceiling"))


def gradient_levels(step: Step, levels: int) -> Array:
    mouth, upstream = step.setting("gradient")
    return np.asarray(np.geomspace(mouth, upstream, levels))


def gradient(step: Step, cases: Cases, levels: int) -> Array:
    """By case and level of the macrobenthos, the columns of `GRADIENT`."""
    factors = gradient_levels(step, levels)
    sets = with_macrobenthos(step, cases, factors)
    total = last_year(step, model.long_run(step, sets, cases.forcing(step, levels)).biomass)
    environment, total = cases.forcing(step), total.reshape(-1, len(cases), levels)
    threshold = balance.of(step, cases.sets, environment).threshold[:, None]
    unchecked = is_unchecked(step, environment).reshape(-1, 1)
    mean, runs_away = total.mean(axis=0), (factors < threshold) & unchecked
    columns = np.broadcast_arrays(factors, mean, total.std(axis=0) / mean, threshold, runs_away)
    return np.stack(columns, axis=-1)


def swings(step: Step, cases: Cases) -> dict[str, Array]:
    """The total's greatest less its least biomass in the last year, over its mean, when only one
    cause keeps its seasonal cycle.
    """
    whole, found = cases.forcing(step), {}
    for cause, steady in CAUSES.items():
        environment, sets = whole.steady(steady), cases.sets.copy()
        # A steady temperature shifts the balance, which would change the stock as well.
        before, after = (balance.of(step, sets, each) for each in (whole, environment))
        sets[model.rows_of(step, model.SYMBOLS["grazing"])] *= before.margin / after.margin
        total = last_year(step, model.long_run(step, sets, environment).biomass)
        found[cause] = np.ptp(total, axis=0) / total.mean(axis=0)
    return found
