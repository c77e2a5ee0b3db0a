"""Computes Table I and the prey's intrinsic rate, and fits the series in the slots."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.curves import fit_seasonal, power
from littoral.ecology.life_history import rate_from_life_history
from littoral.ecology.peaks import COLUMNS
from littoral.papers.heip_smol_1976 import best_case, model, peaks
from littoral.papers.heip_smol_1976.peaks import NAMES


def table_1(step: Step) -> pd.DataFrame:
    """Table I. Each year's rates (per day) are recomputed from its printed end points, the mean
    rows from the printed years, and the predator's lags (days) from the dates (day of year).
    Densities are per 100 cm². The prey's fall ends at zero, which gives no rate.
    """
    rows = peaks.recomputed_rows(step)
    return pd.DataFrame(
        [{"species": NAMES[species], "year": year, **row} for (species, year), row in rows.items()]
    )


def intrinsic_rate(step: Step) -> pd.DataFrame:
    """Temperature (eq. 8, °C), generation time (eq. 6, days) and the prey's intrinsic rate (eq. 5,
    per day) through the year.
    """
    day = np.arange(1, 366)
    temperature = model.temperature(step, day)
    with np.errstate(divide="ignore"):  # A generation never ends at 0 °C or below.
        generation = power(
            np.maximum(temperature, 0),
            step.value("generation_time.a"),
            step.value("generation_time.b"),
        )
    rate = rate_from_life_history(generation, step.value("females"), step.value("eggs"))
    table = {"day": day, "temperature": temperature, "generation_time": generation, "rate": rate}
    return pd.DataFrame(table).assign(kind="reconstructed")


def temperature_fit(step: Step) -> pd.DataFrame:
    """The harmonic regression of eq. 8 on the series in the slot `temperature`."""
    if series := step.slot("temperature"):
        return fit_seasonal(series.day_of_year(), series.y).table().assign(kind=series.kind)
    return pd.DataFrame(columns=["parameter", "estimate", "std_error", "low", "high", "kind"])


def observed_peaks(step: Step) -> pd.DataFrame:
    """Table I made from the series in the density slots: every peak, with its two regressions."""
    tables = [
        peaks.peaks_of(step, series).assign(species=NAMES[species], kind=series.kind)
        for species, slot in peaks.SLOTS.items()
        if (series := step.slot(slot))
    ]
    columns = ["species", "year", *COLUMNS, "kind"]
    return pd.concat(tables)[columns] if tables else pd.DataFrame(columns=columns)


def rescues(step: Step) -> pd.DataFrame:
    """The authors' best case: three single changes that each give the prey a peak (per 100 cm²).
    H1 is fitted to the mean peak in eq. 11. The ration m1 and a death rate from other causes (both
    per day) are the least with which eq. 3 stops the rise. All are chosen for their outcome.
    """
    rows = [best_case.fitted_half_saturation(step), *best_case.least_changes(step)]
    return pd.DataFrame(rows).assign(kind="fitted")
