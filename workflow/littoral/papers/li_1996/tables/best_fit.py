"""Tabulates the runs of Table 2's best fit under the forcing in use."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import experiments, model
from littoral.papers.li_1996.model import (
    COLUMNS,
    CORRECTED,
    GRAZING,
    GROUPS,
    PLOTTED,
    QUANTITIES,
    READINGS,
    STATISTICS,
    Model,
    Simulation,
)
from littoral.vocabulary import AS_PRINTED

_UNCHANGED: dict[str, Any] = {"name": "unchanged"}


def eq_5_sweep(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under eq. 5 as printed, for multiples of the fitted predators. It
    gives the printed equation its own chance to match the total.
    """
    factors = np.geomspace(1, 1000, 91)
    runs = model.best_fit(step, AS_PRINTED).scaled(GRAZING, factors).long_run()
    table = pd.DataFrame(runs.mean_stocks(), columns=GROUPS)
    return table.assign(
        total=table.sum(axis=1), factor=factors, diverged=runs.diverged, reading=AS_PRINTED
    )


def _behind_table_4(step: Step, reading: str) -> Model:
    """Return the best fit. With eq. 5 as printed, it gets the predators that suit it best."""
    best = model.best_fit(step, reading)
    if reading == CORRECTED:
        return best
    sweep = step.table("eq_5_sweep")
    nearest = np.abs(np.log(sweep["total"] / step.value("table_4.biomass.total"))).argmin()
    return best.scaled(GRAZING, sweep["factor"].iloc[nearest])


def table_4(step: Step) -> pd.DataFrame:
    """Table 4 from a daily run with Table 2's best fit: with eq. 5 corrected, and as printed with
    the number of predators that comes nearest to the total. Units are the paper's.
    """
    tables = [
        _behind_table_4(step, reading).long_run(steps_per_year=YEAR).table_4()
        for reading in READINGS
    ]
    return experiments.labelled(
        np.array(tables), STATISTICS, reading=READINGS, quantity=QUANTITIES, group=COLUMNS
    )


def long_run(step: Step) -> pd.DataFrame:
    """The runs behind Table 4, every fifth day. Days count from the start of the first year."""
    tables = []
    for reading in READINGS:
        runs = _behind_table_4(step, reading).long_run(steps_per_year=2 * YEAR // 5)
        quantities = runs.quantities(every=2)
        values = np.stack([quantities[name].T for name in PLOTTED], axis=-1)
        days = runs.days[:-1:2]
        table = experiments.labelled(values, PLOTTED, reading=[reading], group=COLUMNS, day=days)
        tables.append(table[table["group"] != "total"])
    return pd.concat(tables)


def start_at_maximum(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) of a run with no spin-up, in which 2A starts at its printed maximum
    and the other groups at their printed means.
    """
    start = [step.value(f"table_4.biomass.{group}") for group in GROUPS]
    start[GROUPS.index("2A")] = step.value("table_4.biomass.2A.max")
    runs = model.best_fit(step).run(step.value("years"), start=start)
    means = np.trapezoid(runs.biomass[..., 0], axis=0) / (len(runs.days) - 1)
    return pd.DataFrame({"group": GROUPS, "start": start, "mean": means, "reading": CORRECTED})


def scenario_runs(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) under each scenario of config.yaml, beside the unchanged model."""
    best = model.best_fit(step)
    tables = []
    for scenario in [_UNCHANGED, *step.setting("scenarios")]:
        changes = scenario.get("parameters", {})
        changed = best.changed(list(changes), np.array(list(changes.values()))[:, None])
        forcing = best.forcing.changed(scenario.get("scale", {}), scenario.get("warming", 0))
        runs = replace(changed, forcing=forcing).long_run()
        table = biomass_table(runs, scenario=[scenario["name"]])
        tables.append(table.assign(diverged=runs.diverged[0]))
    return pd.concat(tables)


def biomass_table(runs: Simulation, **names: list[str]) -> pd.DataFrame:
    """Return every second step of the runs. The keyword is a column, with a name for each run."""
    table = experiments.labelled(
        runs.biomass[::2].T, ["biomass"], **names, group=GROUPS, day=runs.days[::2]
    )
    return table.assign(reading=CORRECTED)
