"""Table 2's best fit under each of the forcings that fit Table 4."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases, experiments, model
from littoral.papers.li_1996.model import COLUMNS, CORRECTED, GROUPS

_BANDED = ("biomass", "consumption", "loss", "loss_rate", "production_efficiency")


def _quantities(step: Step, every: int) -> tuple[list[str], Array, dict[str, Array]]:
    names, each = cases.ensemble(step)
    environment = each.forcing(step)
    runs = model.long_run(step, each.sets, environment)
    table = model.quantities(step, each.sets, environment, runs, every=every)
    return names, runs.days[:-1:every], table


def table_4_by_forcing(step: Step) -> pd.DataFrame:
    """Table 4 with eq. 5 corrected, under each of the other forcings. Units are the paper's."""
    names, _, table = _quantities(step, every=1)
    summaries = map(experiments.summary_table, np.moveaxis(model.summary(table), -1, 0))
    whole = pd.concat(dict(zip(names, summaries, strict=True)), names=["forcing"])
    return whole.droplevel(1).drop(index=cases.IN_USE).reset_index()


def forcing_bands(step: Step) -> pd.DataFrame:
    """The least and greatest value among all the forcings: of the biomass through the whole run,
    and of the other quantities through its last year. Days count from the start of the first year.
    """
    _, days, table = _quantities(step, every=3)
    tables = []
    for name in _BANDED:
        kept = days >= (0 if name == "biomass" else days[-1] - YEAR)
        for group in ("total",) if name == "consumption" else GROUPS:
            values = table[name][kept, COLUMNS.index(group)]
            ends = {"low": values.min(axis=1), "high": values.max(axis=1)}
            tables.append(
                pd.DataFrame({"quantity": name, "group": group, "day": days[kept], **ends})
            )
    return pd.concat(tables)


def stock_causes_by_forcing(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under each forcing, when the groups are given the loss rate, the diet
    or the refuge of 2B.
    """
    names, each = cases.ensemble(step)
    rows = pd.MultiIndex.from_product(
        [names, experiments.TREATMENTS], names=["forcing", "equalised"]
    )
    stocks = experiments.equalised_stocks(step, each).reshape(-1, len(GROUPS))
    return pd.DataFrame(stocks, rows, list(GROUPS)).assign(reading=CORRECTED)
