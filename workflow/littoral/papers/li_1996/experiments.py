"""Runs the experiments behind the paper's conclusions, on many cases at once.

Each returns a table whose column `forcing` has the name of the case. The paper's own model, the
wrong models and the controls all get their tables from here.
"""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import balance, forcing, model, sensitivity
from littoral.papers.li_1996.cases import Cases
from littoral.papers.li_1996.model import (
    COLUMNS,
    FACTORS,
    GROUPS,
    MACROBENTHOS_GRAZING,
    QUANTITIES,
    STATISTICS,
    SYMBOLS,
    Model,
    Simulation,
)

NOTHING = "nothing"
MORE_MACROBENTHOS = "a tenth more macrobenthos"
LESS_FRESH_FOOD = "a tenth less bacteria and diatoms"
_TRAITS = {"loss rate": "loss_rate", "diet": "detritus_path", "refuge": "aggregation"}
_FOOD = (*forcing.FOODS, "marsh", "day_length")
# For each cause of the seasonal swing, the drivers that are held steady.
_STEADY_DRIVERS = {
    "food": ("temperature", *forcing.PREDATORS),
    "predators": ("temperature", *_FOOD),
    "temperature": (*forcing.PREDATORS, *_FOOD),
    "predators_and_temperature": _FOOD,
}


def labelled(values: Array, columns: Iterable[str], **labels: Iterable[Any]) -> pd.DataFrame:
    """Return an array as a table. Each of `labels` names one axis, and the last gives the columns.

    So an array of shape (2, 3, 4) with `forcing` of two names, `change` of three and the four
    groups as `columns` gives six rows, and the columns forcing, change, 1A, 1B, 2A and 2B.
    """
    rows = pd.MultiIndex.from_product([list(each) for each in labels.values()], names=list(labels))
    names = list(columns)
    return pd.DataFrame(values.reshape(-1, len(names)), rows, names).reset_index()


def summaries(cases: Cases) -> pd.DataFrame:
    """Return Table 4 for each case."""
    by_case = np.moveaxis(cases.model().long_run().table_4(), -1, 0)
    return labelled(by_case, STATISTICS, forcing=cases.names, quantity=QUANTITIES, group=COLUMNS)


def equalised_stocks(cases: Cases) -> pd.DataFrame:
    """Return each group's mean biomass when all get 2B's loss rate, its diet or its refuge."""
    unchanged = cases.model()
    variants = {NOTHING: unchanged}
    for name, trait in _TRAITS.items():
        of_omnivores = unchanged.values(SYMBOLS[trait])[GROUPS.index("2B")]
        variants[name] = unchanged.changed(SYMBOLS[trait], of_omnivores)
    stocks = cases.interleaved(list(variants.values())).long_run().mean_stocks()
    return labelled(stocks, GROUPS, forcing=cases.names, equalised=variants)


def responses(cases: Cases) -> pd.DataFrame:
    """Return each group's mean biomass after a lasting change in its predators or its food."""
    unchanged = cases.model()
    variants = {
        NOTHING: unchanged,
        MORE_MACROBENTHOS: unchanged.scaled(MACROBENTHOS_GRAZING, 1.1),
        LESS_FRESH_FOOD: unchanged.scaled(("BACDTB", "MPR"), 0.9),
    }
    stocks = cases.interleaved(list(variants.values())).long_run().mean_stocks()
    return labelled(stocks, GROUPS, forcing=cases.names, change=variants)


def exact_ranges(cases: Cases, narrowing: float = 1) -> pd.DataFrame:
    """Return each group's output range while one factor of Table 3 moves within its ranges.

    A parameter pushes the biomass one way only, so the extremes lie at the corners of the
    calibrated ranges. Random draws only come near them. A `narrowing` below 1 shrinks the ranges
    towards the case's own values.
    """
    unchanged = cases.model()
    ends = np.column_stack(model.ranges(cases.step, "calibrated"))
    corners = []
    for symbols in FACTORS.values():
        own = unchanged.values(symbols)
        for corner in itertools.product(*ends[model.rows_of(cases.step, symbols)]):
            values = own + narrowing * (np.array(corner)[:, None] - own)
            corners.append(unchanged.changed(symbols, values))
    start = unchanged.settled().repeat(len(corners), axis=1)
    runs = cases.interleaved(corners).run(1, start=start, every=2)
    measures = (sensitivity.BAND, sensitivity.WHOLE_YEAR, sensitivity.RELATIVE_BAND)
    widths = sensitivity.output_ranges(runs, len(cases), measures)
    return labelled(widths, FACTORS, forcing=cases.names, measure=measures, group=GROUPS)


def gradient(cases: Cases, levels: int = 4) -> pd.DataFrame:
    """Return the total's mean and variation at some levels of macrobenthos, from the mouth up."""
    unchanged = cases.model()
    mouth, upstream = cases.step.setting("gradient")
    factors = np.geomspace(mouth, upstream, levels)
    variants = [unchanged.scaled(MACROBENTHOS_GRAZING, factor) for factor in factors]
    threshold = balance.of(unchanged).threshold[:, None]
    unchecked = only_predators_hold_2b(unchanged).reshape(-1, 1)
    return pd.DataFrame(
        {
            "forcing": np.repeat(cases.names, levels),
            "macrobenthos": np.tile(factors, len(cases)),
            **mean_and_variation(cases.interleaved(variants).long_run()),
            "threshold": threshold.repeat(levels),
            "runs_away": ((factors < threshold) & unchecked).ravel(),
        }
    )


def mean_and_variation(runs: Simulation) -> dict[str, Array]:
    """Return each run's mean total biomass in the last year, and its coefficient of variation."""
    total = runs.total_in_last_year()
    return {"mean": total.mean(axis=0), "variation": total.std(axis=0) / total.mean(axis=0)}


def only_predators_hold_2b(of: Model) -> NDArray[np.bool]:
    """Return whether nothing but the predators can keep 2B below the ceiling.

    It eats its own kind, but that checks it only once it is about as plentiful as the detritus.
    """
    return np.asarray(of.forcing.cycles["detritus"].mean > of.step.setting("ceiling"))


def swings(cases: Cases) -> pd.DataFrame:
    """Return how far the total swings when only one cause keeps its seasonal cycle.

    A swing is the greatest less the least biomass of the last year, over its mean.
    """
    unchanged = cases.model()
    margin = balance.of(unchanged).margin
    table = pd.DataFrame({"forcing": cases.names})
    for cause, drivers in _STEADY_DRIVERS.items():
        steadied = replace(unchanged, forcing=unchanged.forcing.steady(drivers))
        # A steady temperature shifts the balance, which would change the stock as well.
        total = balance.at_margin(steadied, margin).long_run().total_in_last_year()
        table[cause] = np.ptp(total, axis=0) / total.mean(axis=0)
    return table
