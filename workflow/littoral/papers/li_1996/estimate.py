"""The forcing."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing, reconstruction
from littoral.papers.li_1996.model import CORRECTED

_MEANINGS = {
    "temperature": ("°C", "the total's consumption rate: mean, minimum and maximum"),
    "bacteria": ("cells/m²", "the total's mean assimilation efficiency"),
    "small": ("share of the mortality", "the total's mean consumption"),
    "predators": ("mortality per day at 20 °C", "the total's mean biomass"),
}


def predator_mix(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) and total consumption (mg C/m²/day) against the share of *Protohydra*
    and turbellarians in the mortality. The share is chosen by the consumption alone; the groups
    show how much depends on it. Empty if a predator's slot is filled.
    """
    if any(step.slot(name) for name in forcing.PREDATORS):
        return pd.DataFrame(columns=["small_share"])
    return reconstruction.mixes(step, reconstruction.temperature(step)).assign(reading=CORRECTED)


def forcing_fit(step: Step) -> pd.DataFrame:
    """The quantities that we fit in place of the series that the paper does not print. No group's
    biomass is used, so the groups remain a test. A filled slot takes the place of its quantities.
    """
    fitted = reconstruction.temperature(step)
    fitted |= reconstruction.small_share(step, step.table("predator_mix"))
    fitted |= reconstruction.levels(step, fitted)
    rows = [
        (name, value, *_MEANINGS[name.split("_")[0]], "reconstructed")
        for name, value in fitted.items()
    ]
    return pd.DataFrame(rows, columns=["quantity", "value", "unit", "fitted_to", "kind"])


def forcing_year(step: Step) -> pd.DataFrame:
    """The year that drives the model, every fifth day, in the units of the slots. A series from a
    slot is smoothed.
    """
    days, tables = np.arange(1.0, YEAR + 1, 5), []
    for name, values in forcing.in_use(step).values(days).items():
        series = step.slot(name) if name in forcing.SLOTS else None
        kind = series.kind if series else "reconstructed"
        tables.append(pd.DataFrame({"series": name, "day": days, "value": values, "kind": kind}))
    return pd.concat(tables)
