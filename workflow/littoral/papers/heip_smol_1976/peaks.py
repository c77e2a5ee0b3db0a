"""Reads Table I, draws the peaks that its rows describe, and finds such peaks in a series."""

import calendar

import numpy as np
import pandas as pd

from littoral.authoring import Series, Step
from littoral.ecology.arrays import Array
from littoral.ecology.life_history import realised_rate
from littoral.ecology.peaks import DAY_COLUMNS, find_peaks

PREY = "tachidius"
PREDATOR = "protohydra"
NAMES = {PREY: "Tachidius discipes", PREDATOR: "Protohydra leuckarti"}
SLOTS = {PREY: "prey_density", PREDATOR: "predator_density"}
# The columns of Table I, with their symbols for the prey and for the predator.
_SYMBOLS = {
    "start_day": {PREY: "t0", PREDATOR: "t0"},
    "start_density": {PREY: "H0", PREDATOR: "P0"},
    "rise_rate": {PREY: "a1", PREDATOR: "r1"},
    "peak_day": {PREY: "t1", PREDATOR: "t1"},
    "peak_density": {PREY: "H1", PREDATOR: "P1"},
    "fall_rate": {PREY: "a2", PREDATOR: "r2"},
    "end_day": {PREY: "t2", PREDATOR: "t2"},
    "end_density": {PREY: "H2", PREDATOR: "P2"},
}
QUANTITIES = tuple(_SYMBOLS)
# The two limbs of a peak, each with the points that it runs between.
LIMBS = {"rise": ("start", "peak"), "fall": ("peak", "end")}
DAYS_BETWEEN_SAMPLES = 14
_LAST_OF_FEBRUARY = 59


def cell(species: str, row: str, quantity: str) -> str:
    """Return the id of a printed number of Table I. `row` is a year or "mean"."""
    return f"table_1_{species}.{row}.{_SYMBOLS[quantity][species]}"


def years(step: Step) -> list[str]:
    """Return the years of Table I, from the first to the last."""
    return sorted(label for label in step.labels(cell(PREY, "*", "start_day")) if label.isdigit())


def by_year(step: Step, species: str, quantity: str) -> Array:
    """Return one column of Table I, in the order of `years`."""
    return np.array([step.value(cell(species, year, quantity)) for year in years(step)])


def printed_row(step: Step, species: str, row: str) -> dict[str, float]:
    """Return one row of Table I, by quantity."""
    return {quantity: step.value(cell(species, row, quantity)) for quantity in QUANTITIES}


def leap_day(row: str, day: float) -> int:
    """Return 1 if a printed date comes after a 29 February, and 0 if not.

    Printed dates are counted as if no year had a leap day. So 1 March is read as day 60, although
    in 1972 it was day 61. `row` is a year or "mean".
    """
    return int(row.isdigit() and calendar.isleap(int(row)) and day > _LAST_OF_FEBRUARY)


def _days_between(row: str, first: float, last: float) -> float:
    return (last + leap_day(row, last)) - (first + leap_day(row, first))


def day_in(step: Step, species: str, row: str, quantity: str) -> float:
    """Return a date of Table I as a day of its own year, counting any leap day."""
    day = step.value(cell(species, row, quantity))
    return day + leap_day(row, day)


def limb_days(step: Step, species: str, row: str, limb: str) -> float:
    """Return how many days the "rise" or the "fall" of a peak lasts."""
    first, last = LIMBS[limb]
    return day_in(step, species, row, f"{last}_day") - day_in(step, species, row, f"{first}_day")


def rate_on(step: Step, species: str, row: str, day: Array) -> Array:
    """Return the printed rate on each day: that of the rise before the peak, then of the fall."""
    rising = day < day_in(step, species, row, "peak_day")
    rise = step.value(cell(species, row, "rise_rate"))
    return np.where(rising, rise, step.value(cell(species, row, "fall_rate")))


def curve(step: Step, species: str, row: str, day: Array) -> Array:
    """Return the density that the printed rates give, backwards and forwards from the peak."""
    since_peak = day - day_in(step, species, row, "peak_day")
    height = step.value(cell(species, row, "peak_density"))
    return np.asarray(height * np.exp(rate_on(step, species, row, day) * since_peak))


def span(step: Step, species: str, row: str) -> Array:
    """Return each day from a peak's printed start to its printed end."""
    first = day_in(step, species, row, "start_day")
    return np.arange(first, day_in(step, species, row, "end_day") + 1)


def recomputed_rows(step: Step) -> dict[tuple[str, str], dict[str, float]]:
    """Return our Table I, by species and row.

    Each number comes from other printed ones: a year's rates from its end points, and the mean row
    from the printed years.
    """
    rows = {}
    for species in (PREDATOR, PREY):
        for year in years(step):
            rates = {f"{limb}_rate": _end_point_rate(step, species, year, limb) for limb in LIMBS}
            rows[species, year] = printed_row(step, species, year) | rates
        rows[species, "mean"] = {
            quantity: float(by_year(step, species, quantity).mean()) for quantity in QUANTITIES
        }
    for (species, label), row in rows.items():
        for limb in LIMBS:
            row[f"printed_{limb}_rate"] = step.value(cell(species, label, f"{limb}_rate"))
        if species == PREDATOR:
            for point in ("start", "peak"):
                prey_day = rows[PREY, label][f"{point}_day"]
                row[f"{point}_lag"] = _days_between(label, prey_day, row[f"{point}_day"])
    return rows


def _end_point_rate(step: Step, species: str, year: str, limb: str) -> float:
    start, end = LIMBS[limb]
    first = step.value(cell(species, year, f"{start}_density"))
    last = step.value(cell(species, year, f"{end}_density"))
    days = limb_days(step, species, year, limb)
    # A printed 0 may be varied up to 0.5 for its rounding, and must give no rate then either.
    return float(realised_rate(first, last, days)) if last >= 1 else np.nan


def peaks_of(step: Step, series: Series) -> pd.DataFrame:
    """Return every peak of a series, under the year of its top, with dates as days of that year."""
    found = find_peaks(
        series.days_since("1970-01-01"), series.y, window=step.setting("window")
    ).table()
    dates = np.datetime64("1970-01-01") + found["peak_day"].to_numpy().astype(int)
    year = dates.astype("datetime64[Y]")
    before_new_year = year.astype("datetime64[D]").astype(int) - 1
    for name in DAY_COLUMNS:
        found[name] -= before_new_year
    found.insert(0, "year", year.astype(str))
    return found
