"""Runs of Table 2's best fit under the forcing in use."""

from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.nematodes import Runs
from littoral.papers.li_1996 import (
    cases,
    experiments,
    forcing,
    model,
)
from littoral.papers.li_1996.model import CORRECTED, GROUPS, READINGS
from littoral.vocabulary import AS_PRINTED


def eq_5_sweep(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under eq. 5 as printed, for multiples of the fitted predators. It
    gives the printed equation its own chance to match the total.
    """
    factors = np.geomspace(1, 1000, 91)
    sets = _with_more_predators(step, factors)
    runs = model.long_run(step, sets, forcing.in_use(step), AS_PRINTED)
    table = pd.DataFrame(runs.biomass[:-1].mean(axis=0).T, columns=GROUPS)
    return table.assign(
        total=table.sum(axis=1), factor=factors, diverged=runs.diverged, reading=AS_PRINTED
    )


def _with_more_predators(step: Step, factors: Array) -> Array:
    sets = model.best_sets(step, len(factors))
    sets[model.rows_of(step, model.SYMBOLS["grazing"])] *= factors
    return sets


def _quantities(step: Step, reading: str, *, daily: bool) -> tuple[Array, dict[str, Array]]:
    sets, environment = model.best_sets(step), forcing.in_use(step)
    if reading == AS_PRINTED:
        sweep = step.table("eq_5_sweep")
        nearest = np.abs(np.log(sweep["total"] / step.value("table_4.biomass.total"))).argmin()
        sets = _with_more_predators(step, sweep["factor"].to_numpy()[[nearest]])
    runs = model.long_run(step, sets, environment, reading, daily=daily)
    return runs.days[:-1], model.quantities(step, sets, environment, runs, reading)


def table_4(step: Step) -> pd.DataFrame:
    """Table 4 from a daily run with Table 2's best fit: with eq. 5 corrected, and as printed with
    the number of predators that comes nearest to the total. Units are the paper's.
    """
    summaries = (model.summary(_quantities(step, r, daily=True)[1])[..., 0] for r in READINGS)
    tables = dict(zip(READINGS, map(experiments.summary_table, summaries), strict=True))
    return pd.concat(tables, names=["reading"]).droplevel(1).reset_index()


def long_run(step: Step) -> pd.DataFrame:
    """The runs behind Table 4, every fifth day. Days count from the start of the first year."""
    shown, tables = ("biomass", "consumption", "loss", "loss_rate", "production_efficiency"), []
    for reading in READINGS:
        days, table = _quantities(step, reading, daily=True)
        for index, group in enumerate(GROUPS):
            columns = {name: table[name][::5, index, 0] for name in shown}
            tables.append(
                pd.DataFrame({"reading": reading, "group": group, "day": days[::5], **columns})
            )
    return pd.concat(tables)


def start_at_maximum(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) of a run with no spin-up, in which 2A starts at its printed maximum
    and the other groups at their printed means.
    """
    start = [step.value(f"table_4.biomass.{g}{'.max' * (g == '2A')}") for g in GROUPS]
    sets, years = model.best_sets(step), step.value("years")
    runs = model.run(step, sets, forcing.in_use(step), years=years, start=start)
    means = np.trapezoid(runs.biomass[..., 0], axis=0) / (len(runs.days) - 1)
    return pd.DataFrame({"group": GROUPS, "start": start, "mean": means, "reading": CORRECTED})


def stock_causes(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) when the groups are given one loss rate, one diet or one refuge from
    predators: that of 2B.
    """
    table = pd.DataFrame(experiments.equalised_stocks(step, cases.in_use(step))[0], columns=GROUPS)
    return table.assign(equalised=experiments.TREATMENTS, reading=CORRECTED)


def scenario_runs(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) under each scenario of config.yaml, beside the unchanged model."""
    unchanged: dict[str, Any] = {"name": "unchanged"}
    tables, scenarios = [], step.setting("scenarios")
    for scenario in (unchanged, *scenarios):
        sets, changes = model.best_sets(step), scenario.get("parameters", {})
        sets[model.rows_of(step, tuple(changes)), 0] = list(changes.values())
        environment = forcing.in_use(step).changed(
            scenario.get("scale", {}), scenario.get("warming", 0)
        )
        runs = model.long_run(step, sets, environment)
        tables.append(
            by_group(runs, "scenario", [scenario["name"]]).assign(diverged=runs.diverged[0])
        )
    return pd.concat(tables)


def by_group(runs: Runs, column: str, names: list[str]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {column: name, "group": group, "day": runs.days, "biomass": runs.biomass[:, g, r]}
        )[::2]
        for r, name in enumerate(names)
        for g, group in enumerate(GROUPS)
    ).assign(reading=CORRECTED)
