"""Tabulates Table 2's best fit under each of the forcings that fit Table 4."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.papers.li_1996 import cases, experiments, model
from littoral.papers.li_1996.model import COLUMNS, CORRECTED, GROUPS, PLOTTED, STATISTICS, TOTAL

# The days of the year on which spring, summer and autumn begin: 1 March, 1 June, 1 September.
_SEASONS = (60, 152, 244)


def table_4_by_forcing(step: Step) -> pd.DataFrame:
    """Table 4 with eq. 5 corrected, under each of the other forcings. Units are the paper's."""
    table = experiments.summaries(cases.ensemble(step))
    return table[table["forcing"] != cases.IN_USE].reset_index(drop=True)


def forcing_bands(step: Step) -> pd.DataFrame:
    """The least and greatest value among the forcings that the paper does not refute: of the
    biomass through the whole run, and of the other quantities through its last year. Days count
    from the start of the first year.
    """
    runs = cases.admitted(step).model().long_run()
    days = runs.days[:-1]
    quantities = runs.quantities()
    tables = []
    for name in PLOTTED:
        kept = np.arange(0, len(days), 3)
        if name != "biomass":
            kept = kept[days[kept] >= days[-1] - YEAR]
        for group in ("total",) if name == "consumption" else GROUPS:
            values = quantities[name][kept, COLUMNS.index(group)]
            ends = {"low": values.min(axis=1), "high": values.max(axis=1)}
            tables.append(
                pd.DataFrame({"quantity": name, "group": group, "day": days[kept], **ends})
            )
    return pd.concat(tables)


def closest_run(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) and consumption (mg C/m²/day) under the forcing that comes closest to the
    paper. Of those whose consumption peaks in spring and in summer, as its text says, or of all if
    none does, that is the one nearest to Table 4's row of biomass. So this run is calibrated.
    """
    admitted = cases.admitted(step)
    runs = admitted.model().long_run()
    days = runs.days[:-1]
    quantities = runs.quantities()
    misses = np.log(runs.table_4(["biomass"]) / model.printed_table_4(step, ["biomass"], COLUMNS))
    last_year = slice(-step.setting("steps_per_year"), None)
    eaten = quantities["consumption"][last_year, TOTAL]
    two_peaks = _peaks_in_spring_and_summer(days[last_year], eaten)
    # The last key of `lexsort` decides first.
    best = np.lexsort(((misses**2).sum(axis=(0, 1, 2)), ~two_peaks))[0]
    shown = ("biomass", "consumption")
    values = np.stack([quantities[name][::2, :, best].T for name in shown], axis=-1)
    table = experiments.labelled(values, shown, group=COLUMNS, day=days[::2])
    return table.assign(forcing=admitted.names[best], two_peaks=two_peaks[best], reading=CORRECTED)


def _peaks_in_spring_and_summer(days: Array, eaten: Array) -> NDArray[np.bool]:
    """Return for each run whether its year peaks once in spring, once in summer, and never else."""
    peaks = model.peaks(eaten)
    season = np.digitize(days % YEAR, _SEASONS)
    in_spring = peaks[season == 1].sum(axis=0)
    in_summer = peaks[season == 2].sum(axis=0)
    return np.asarray((in_spring == 1) & (in_summer == 1) & (peaks.sum(axis=0) == 2))


def closest_biomass(step: Step) -> pd.DataFrame:
    """The mean and the extremes of the closest run (mg C/m²), beside those of Table 4."""
    ours = step.table("closest_run").groupby("group")["biomass"].agg(list(STATISTICS))
    printed = [model.printed_summary(step, "biomass", group) for group in ours.index]
    ours[[f"printed_{name}" for name in STATISTICS]] = np.array(printed)
    return ours.reset_index()


def stock_causes_by_forcing(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under each forcing, when the groups are given the loss rate, the diet
    or the refuge of 2B.
    """
    return experiments.equalised_stocks(cases.ensemble(step)).assign(reading=CORRECTED)


def stock_causes(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under the forcing in use, when the groups are given one loss rate, one
    diet or one refuge from predators: that of 2B. `lead` is that of 1B and 2B over the other two.
    """
    table = step.table("stock_causes_by_forcing")
    ours = table.loc[table["forcing"] == cases.IN_USE, [*GROUPS, "equalised", "reading"]]
    return ours.assign(lead=model.lead(ours[list(GROUPS)].to_numpy().T))


def responses(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under each forcing, after a lasting change in the macrobenthos or in
    the bacteria and diatoms.
    """
    return experiments.responses(cases.ensemble(step)).assign(reading=CORRECTED)
