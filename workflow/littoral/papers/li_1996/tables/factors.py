"""Tabulates how much food, predators and temperature matter."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases, experiments, model, sensitivity
from littoral.papers.li_1996.model import CORRECTED, FACTORS, GROUPS, Model

# How the width of a band of random runs is measured.
_MEASURES = (sensitivity.WHOLE_YEAR, sensitivity.BAND)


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
        outputs = {
            design: rows[list(GROUPS)].to_numpy().T for design, rows in runs.groupby("matrix")
        }
        mixed = np.array([outputs[factor] for factor in FACTORS])
        first, total = sensitivity.sobol_indices(outputs["A"], outputs["B"], mixed)
        table = {
            "forcing": name,
            "group": np.repeat(GROUPS, len(FACTORS)),
            "factor": np.tile(list(FACTORS), len(GROUPS)),
            "first_order": first.T.ravel().round(5),
            "total_order": total.T.ravel().round(5),
        }
        tables.append(pd.DataFrame(table).assign(runs=len(runs), diverged=runs["diverged"].sum()))
    return pd.concat(tables).assign(reading=CORRECTED)


def exact_ranges(step: Step) -> pd.DataFrame:
    """The output ranges of Fig. 8 under each forcing, free of sampling error. They are in mg C/m²,
    over the whole year or day by day, or else the log of the greatest over the least biomass.
    """
    return experiments.exact_ranges(cases.ensemble(step)).assign(reading=CORRECTED)


def _drawn_ranges(best: Model, start: Array, random: np.random.Generator) -> Array:
    """Return the output ranges of one block of the random runs of Fig. 8."""
    size = sensitivity.envelope_block_sizes(best.step)[0]
    runs = sensitivity.runs_by_factor(best, start, random, size)
    return sensitivity.output_ranges(runs, 1, _MEASURES)


def output_ranges(step: Step) -> pd.DataFrame:
    """The output ranges as the paper finds them, by random draws, under each forcing that the paper
    does not refute: the greatest less the least biomass (mg C/m²) of the runs for each group of
    Table 3, over the whole year or day by day.
    """
    admitted = cases.admitted(step)
    # The forcing in use gets the draws of Fig. 8, and each other one draws of its own.
    ranges = [
        _drawn_ranges(admitted[[number]].model(), start, step.random("envelopes", number))
        for number, start in enumerate(admitted.model().settled().T)
    ]
    table = experiments.labelled(
        np.array(ranges), FACTORS, forcing=admitted.names, measure=_MEASURES, group=GROUPS
    )
    return table.assign(reading=CORRECTED)


def output_ranges_by_seed(step: Step) -> pd.DataFrame:
    """The same output ranges (mg C/m²) under the forcing in use, with other random draws."""
    seeds = range(1, step.setting("sensitivity.seeds") + 1)
    best = model.best_fit(step)
    start = best.settled()
    ranges = np.array([_drawn_ranges(best, start, step.random("other seeds", n)) for n in seeds])
    table = experiments.labelled(ranges, FACTORS, seed=seeds, measure=_MEASURES, group=GROUPS)
    return table.assign(reading=CORRECTED)


def sampling_error(step: Step) -> pd.DataFrame:
    """What the paper's number of random draws can tell, under the forcing in use. `ratio` is the
    mean width of a factor's band over that of food, as a geometric mean of the seeds, and `wider`
    counts the seeds in which it exceeds 1.
    """
    first = step.table("output_ranges").query(f"forcing == '{cases.IN_USE}'")
    bands = pd.concat([first, step.table("output_ranges_by_seed")])
    rows = []
    for group, seeds in bands[bands["measure"] == sensitivity.BAND].groupby("group"):
        for factor in ("predators", "temperature"):
            logs = pd.Series(np.log(seeds[factor].astype(float) / seeds["food"].astype(float)))
            ratio = np.exp(logs.mean())
            error = ratio * logs.std() / np.sqrt(len(logs))
            rows.append((group, factor, ratio, error, (logs > 0).sum(), len(logs)))
    columns = ["group", "factor", "ratio", "standard_error", "wider", "seeds"]
    return pd.DataFrame(rows, columns=columns).assign(reading=CORRECTED)


def seasonal_swings(step: Step) -> pd.DataFrame:
    """The total's greatest less its least biomass in a year, over its mean, when only the drivers
    that a column names keep their seasonal cycle.
    """
    return experiments.swings(cases.ensemble(step)).round(4).assign(reading=CORRECTED)
