"""Table I, the intrinsic rate, and what the slots give."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.curves import fit_seasonal, power
from littoral.ecology.life_history import rate_from_life_history, realised_rate
from littoral.ecology.peaks import COLUMNS
from littoral.papers.heip_smol_1976 import model, peaks
from littoral.papers.heip_smol_1976.peaks import NAMES, PREDATOR, PREY


def table_1(step: Step) -> pd.DataFrame:
    """Table I. Rates (per day) are recomputed from the printed end points, the mean rows from the
    years, and the predator's lags (days) from the dates (day of year). Densities are per 100 cm².
    The prey's fall ends at zero, which gives no rate.
    """
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for species in (PREDATOR, PREY):
        for year in peaks.years(step):
            row = rows[species, year] = peaks.printed_row(step, species, year)
            for limb, first, last in (("rise", "start", "peak"), ("fall", "peak", "end")):
                start, end = (peaks.elapsed(year, row[f"{at}_day"]) for at in (first, last))
                densities = row[f"{first}_density"], row[f"{last}_density"]
                # Rounding cannot tell a printed 0 from 0.4, but no rate is to be had from either.
                usable = densities[1] >= 1
                row[f"printed_{limb}_rate"] = row[f"{limb}_rate"]
                row[f"{limb}_rate"] = (
                    float(realised_rate(*densities, end - start)) if usable else np.nan
                )
        yearly = [rows[species, year] for year in peaks.years(step)]
        rows[species, "mean"] = {k: sum(row[k] for row in yearly) / len(yearly) for k in yearly[0]}
    for year in (*peaks.years(step), "mean"):
        for at in ("start", "peak"):
            later, earlier = (
                peaks.elapsed(year, rows[s, year][f"{at}_day"]) for s in (PREDATOR, PREY)
            )
            rows[PREDATOR, year][f"{at}_lag"] = later - earlier
    return pd.DataFrame(
        [{"species": NAMES[species], "year": year, **row} for (species, year), row in rows.items()]
    )


def intrinsic_rate(step: Step) -> pd.DataFrame:
    """Temperature (eq. 8, °C), generation time (eq. 6, days) and the prey's intrinsic rate (eq. 5,
    per day) through the year.
    """
    day = np.arange(1, 366)
    temperature = model.temperature(step, day)
    generation = power(temperature, *step.values("generation_time.*"))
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
