"""Table I: its printed rows, the curves that they describe, and its making from a series."""

import calendar

import numpy as np
import pandas as pd

from littoral.authoring import Series, Step
from littoral.ecology.arrays import Array
from littoral.ecology.life_history import realised_rate
from littoral.ecology.peaks import DAY_COLUMNS, find_peaks

PREY, PREDATOR = "tachidius", "protohydra"
NAMES = {PREY: "Tachidius discipes", PREDATOR: "Protohydra leuckarti"}
SLOTS = {PREY: "prey_density", PREDATOR: "predator_density"}
QUANTITIES = (
    *("start_day", "start_density", "rise_rate", "peak_day"),
    *("peak_density", "fall_rate", "end_day", "end_density"),
)
_SYMBOLS = {PREY: "t0 H0 a1 t1 H1 a2 t2 H2", PREDATOR: "t0 P0 r1 t1 P1 r2 t2 P2"}
_LAST_OF_FEBRUARY = 59


def cell(species: str, row: str, quantity: str) -> str:
    return f"table_1_{species}.{row}.{_SYMBOLS[species].split()[QUANTITIES.index(quantity)]}"


def years(step: Step) -> list[str]:
    return [label for label in step.labels(cell(PREY, "*", "start_day")) if label.isdigit()]


def printed_row(step: Step, species: str, row: str) -> dict[str, float]:
    return {quantity: step.value(cell(species, row, quantity)) for quantity in QUANTITIES}


def elapsed(year: str, day: float) -> float:
    """A printed date counts as in a common year; this is its day in `year`."""
    return day + (year.isdigit() and calendar.isleap(int(year)) and day > _LAST_OF_FEBRUARY)


def curve(step: Step, species: str, row: str, day: Array) -> Array:
    """The printed rates, drawn back and forward from the printed peak."""
    top = elapsed(row, step.value(cell(species, row, "peak_day")))
    rise, height, fall = (
        step.value(cell(species, row, name)) for name in ("rise_rate", "peak_density", "fall_rate")
    )
    return np.asarray(height * np.exp(np.where(day < top, rise, fall) * (day - top)))


def span(step: Step, species: str, row: str) -> Array:
    first, last = (
        elapsed(row, step.value(cell(species, row, d))) for d in ("start_day", "end_day")
    )
    return np.arange(first, last + 1)


def recomputed_rows(step: Step) -> dict[tuple[str, str], dict[str, float]]:
    """By species and year: rates from the end points, means from the years, and the lags."""
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for species in (PREDATOR, PREY):
        for year in years(step):
            row = rows[species, year] = printed_row(step, species, year)
            for limb, first, last in (("rise", "start", "peak"), ("fall", "peak", "end")):
                start, end = (elapsed(year, row[f"{at}_day"]) for at in (first, last))
                densities = row[f"{first}_density"], row[f"{last}_density"]
                # Rounding cannot tell a printed 0 from 0.4, but no rate is to be had from either.
                usable = densities[1] >= 1
                row[f"printed_{limb}_rate"] = row[f"{limb}_rate"]
                row[f"{limb}_rate"] = (
                    float(realised_rate(*densities, end - start)) if usable else np.nan
                )
        yearly = [rows[species, year] for year in years(step)]
        rows[species, "mean"] = {k: sum(row[k] for row in yearly) / len(yearly) for k in yearly[0]}
    for year in (*years(step), "mean"):
        for at in ("start", "peak"):
            later, earlier = (elapsed(year, rows[s, year][f"{at}_day"]) for s in (PREDATOR, PREY))
            rows[PREDATOR, year][f"{at}_lag"] = later - earlier
    return rows


def peaks_of(step: Step, series: Series) -> pd.DataFrame:
    """Every peak of a series, under the year of its top, with dates as days of that year."""
    found = find_peaks(series.days_since("1970-01-01"), series.y, window=step.setting("window"))
    year = (np.datetime64("1970-01-01") + found["peak_day"].to_numpy().astype(int)).astype("M8[Y]")
    before_new_year = year.astype("M8[D]").astype(int) - 1
    for name in DAY_COLUMNS:
        found[name] -= before_new_year
    found.insert(0, "year", year.astype(str))
    return found
