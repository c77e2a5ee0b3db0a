"""How much food, predators and temperature matter."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases, experiments, forcing, model, sensitivity
from littoral.papers.li_1996.model import CORRECTED, FACTORS, GROUPS


def envelopes(step: Step) -> pd.DataFrame:
    """The least and greatest biomass (mg C/m²) for each group of Table 3, with the runs that
    diverged.
    """
    merged = {"low": "min", "high": "max", "runs": "sum", "diverged": "sum"}
    blocks = step.table("envelope_blocks").groupby(["factor", "group", "day"], as_index=False)
    return blocks.agg(merged).assign(reading=CORRECTED)


def sobol_indices(step: Step) -> pd.DataFrame:
    """Sobol indices of Table 3's groups for the year's mean log biomass, under each forcing.
    Diverged runs stay in, at the ceiling.
    """
    tables = []
    for name, runs in step.table("sobol_samples").groupby("forcing", sort=False):
        of = {matrix: rows[list(GROUPS)].to_numpy().T for matrix, rows in runs.groupby("matrix")}
        mixed = np.array([of[factor] for factor in FACTORS])
        first, total = sensitivity.sobol_indices(of["A"], of["B"], mixed)
        table = {
            "forcing": name,
            "group": np.repeat(GROUPS, len(FACTORS)),
            "factor": np.tile(list(FACTORS), len(GROUPS)),
            "first_order": first.T.ravel().round(5),
            "total_order": total.T.ravel().round(5),
        }
        tables.append(pd.DataFrame(table).assign(runs=len(runs), diverged=runs["diverged"].sum()))
    return pd.concat(tables).assign(reading=CORRECTED)


def _by_factor(column: str, names: ArrayLike, ranges: Array) -> pd.DataFrame:
    levels = [np.asarray(names).tolist(), sensitivity.MEASURES, GROUPS]
    rows = pd.MultiIndex.from_product(levels, names=[column, "measure", "group"])
    table = pd.DataFrame(ranges.reshape(-1, len(FACTORS)), rows, list(FACTORS))
    return table.assign(reading=CORRECTED)


def output_ranges(step: Step) -> pd.DataFrame:
    """The paper's measure of sensitivity under each forcing: the greatest less the least biomass
    (mg C/m²) of the runs for each group of Table 3, over the whole year or day by day.
    """
    names, each = cases.ensemble(step)
    starts = sensitivity.settled(step, each.sets, each.forcing(step)).T
    # The forcing in use gets the draws of Fig. 8, and each other one draws of its own.
    ranges = [
        sensitivity.output_ranges(step, each[[n]].forcing(step), start, step.random("envelopes", n))
        for n, start in enumerate(starts)
    ]
    return _by_factor("forcing", names, np.array(ranges))


def output_ranges_by_seed(step: Step) -> pd.DataFrame:
    """The same output ranges (mg C/m²) under the forcing in use, with other random draws."""
    seeds, ours = np.arange(step.setting("sensitivity.seeds")) + 1, forcing.in_use(step)
    start = sensitivity.settled(step, model.best_sets(step), ours)
    ranges = [
        sensitivity.output_ranges(step, ours, start, step.random("other seeds", n)) for n in seeds
    ]
    return _by_factor("seed", seeds, np.array(ranges))


def seasonal_swings(step: Step) -> pd.DataFrame:
    """The total's greatest less its least biomass in a year, over its mean, when only the drivers
    that a column names keep their seasonal cycle.
    """
    names, each = cases.ensemble(step)
    swings = {cause: swing.round(4) for cause, swing in experiments.swings(step, each).items()}
    return pd.DataFrame({"forcing": names, **swings, "reading": CORRECTED})
