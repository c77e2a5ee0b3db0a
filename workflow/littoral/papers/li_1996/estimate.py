"""The forcing."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.li_1996 import forcing, reconstruction

_MEANINGS = {
    "temperature": ("°C", "the total's consumption rate: mean, minimum and maximum"),
    "bacteria": ("cells/m²", "the total's mean assimilation efficiency"),
    "predators": ("mortality per day at 20 °C", "the total's mean biomass"),
}


def forcing_fit(step: Step) -> pd.DataFrame:
    """The quantities that we fit in place of the series that the paper does not print. No group's
    biomass is used, so the groups remain a test. A filled slot takes the place of its quantities.
    """
    fitted = reconstruction.temperature(step)
    fitted |= reconstruction.levels(step, fitted)
    rows = [
        (name, value, *_MEANINGS[name.split("_")[0]], "reconstructed")
        for name, value in fitted.items()
    ]
    return pd.DataFrame(rows, columns=["quantity", "value", "unit", "fitted_to", "kind"])


def forcing_year(step: Step) -> pd.DataFrame:
    """The year that drives the model, every fifth day, in the units of the slots."""
    days, tables = np.arange(1, YEAR + 1, 5), []
    for name, cycle in forcing.in_use(step).cycles.items():
        series = step.slot(name) if name in forcing.SLOTS else None
        kind = series.kind if series else "reconstructed"
        tables.append(
            pd.DataFrame({"series": name, "day": days, "value": cycle(days), "kind": kind})
        )
    return pd.concat(tables)
