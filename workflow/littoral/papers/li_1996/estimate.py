"""Estimates the forcing, which the paper does not print."""

import logging

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing, model, other_forcings, reconstruction

logger = logging.getLogger(__name__)

# For the first word of a fitted quantity: its unit, and what in Table 4 it is fitted to.
_MEANINGS = {
    "temperature": ("°C", "the total's consumption rate: mean, minimum and maximum"),
    "bacteria": ("cells/m²", "the total's mean assimilation efficiency"),
    "small": ("share of the mortality", "the total's mean consumption"),
    "predators": ("mortality per day at 20 °C", "the total's mean biomass"),
}
# Programs may read these columns of forcing_ensemble.csv by position, so the others follow them.
_FIRST_COLUMNS = (
    "forcing",
    "temperature_mean",
    "temperature_wave",
    "temperature_second_wave",
    "food",
    "small_share",
    "food_wave",
    "bacteria_wave",
    "food_crest",
    "bacteria_crest",
    "predator_wave",
    "predator_crest",
    "bacteria",
    "predators",
    "saturation",
    "misfit",
    "kind",
)


def predator_mix(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) and total consumption (mg C/m²/day) against the share of *Protohydra*
    and turbellarians in the mortality. The share is chosen by the consumption alone; the groups
    show how much depends on it. Empty if a predator's slot is filled.
    """
    if forcing.has_predator_series(step):
        return pd.DataFrame(columns=["small_share"])
    warmed = reconstruction.with_temperature(step, model.best_sets(step))
    mixes = reconstruction.with_shares(warmed, reconstruction.SHARES)
    runs = reconstruction.fit_levels(mixes, tolerance=1e-3).runs
    table = pd.DataFrame(runs.mean_stocks(), columns=model.GROUPS)
    return table.assign(
        total=table.sum(axis=1),
        consumption=reconstruction.mean_totals(runs)["consumption"],
        small_share=reconstruction.SHARES,
        reading=model.CORRECTED,
    )


def forcing_fit(step: Step) -> pd.DataFrame:
    """The quantities that we fit in place of the series that the paper does not print. No group's
    biomass is used, so the groups remain a test. A filled slot takes the place of its quantities.
    """
    fit = reconstruction.refit(step, model.best_sets(step), tolerance=1e-5)
    if not fit.miss[0] < 1e-3:
        logger.warning("with the series in the slots, no forcing gives the totals of Table 4")
    rows = [
        (name, value, *_MEANINGS[str(name).split("_")[0]], "reconstructed")
        for name, value in fit.cases.fitted.iloc[0].to_dict().items()
    ]
    return pd.DataFrame(rows, columns=["quantity", "value", "unit", "fitted_to", "kind"])


def forcing_ensemble(step: Step) -> pd.DataFrame:
    """Other forcings that fit the totals of Table 4, with seasonal predators and seasonal food.
    `food` is a factor on the printed amount, a wave is a relative amplitude, and a crest is a day
    of the year. `saturation` is the least share of its appetite that a group satisfies over the
    year, and `misfit` the largest relative miss among the 36 totals. A forcing with a reason under
    `refuted_by` contradicts the paper, and has no say in any verdict.
    """
    if forcing.has_food_and_predator_series(step) or not step.setting("ensemble.draws"):
        quantities = [*forcing.fitted_in_use(step), "food"]
        return pd.DataFrame(columns=["forcing", *quantities, "saturation", "refuted_by"])
    table = other_forcings.fitting(step)
    if table.empty:
        logger.warning("none of the other forcings fits the totals of Table 4")
    table.insert(0, "forcing", [f"draw {number + 1}" for number in table.index])
    table["kind"] = "reconstructed"
    first = [name for name in _FIRST_COLUMNS if name in table]
    return table[[*first, *table.columns.difference(first, sort=False)]]


def forcing_year(step: Step) -> pd.DataFrame:
    """The year that drives the model, every fifth day, in the units of the slots. A series from a
    slot is smoothed.
    """
    days = np.arange(1.0, YEAR + 1, 5)
    tables = []
    for name, values in forcing.in_use(step).values(days).items():
        series = step.slot(name) if name in forcing.SLOTS else None
        kind = series.kind if series else "reconstructed"
        tables.append(pd.DataFrame({"series": name, "day": days, "value": values, "kind": kind}))
    return pd.concat(tables)
