"""Judges the claims about the field survey: Table I, and what the text reads off it."""

import itertools
import logging
import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Alternative, Computed, Controls, Results, Series, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_seasonal
from littoral.papers.controls import RUNS, noisy_controls, spread
from littoral.papers.fitted import from_series
from littoral.papers.heip_smol_1976 import peaks
from littoral.papers.heip_smol_1976.peaks import NAMES, PREDATOR, PREY, QUANTITIES, cell

logger = logging.getLogger(__name__)

_FROM_YEARS = "means-of-years"
# The paper gives no error for a peak's height. The lowest peak is a count of 36, whose relative
# error is 1/√36 = 0.17, and we take a little more.
_HEIGHT_ERROR = 0.2


def table_1(step: Step) -> Results:
    """Compute each year's rates from its end points, and the mean rows and lags from the years."""
    table = peaks.recomputed_rows(step)
    results: Results = {}
    for species in NAMES:
        for quantity in QUANTITIES:
            results[cell(species, "mean", quantity)] = table[species, "mean"][quantity]
        for year, quantity in itertools.product(peaks.years(step), ("rise_rate", "fall_rate")):
            if not math.isnan(rate := table[species, year][quantity]):
                results[cell(species, year, quantity)] = Computed(rate, "From the end points.")
    predator = table[PREDATOR, "mean"]
    results["model.P0"] = predator["start_density"]
    results["model.r"] = predator["rise_rate"]
    results["model.start"] = predator["start_day"]
    results["lag.start", _FROM_YEARS] = predator["start_lag"]
    results["lag.peak", _FROM_YEARS] = predator["peak_lag"]
    return results


def falls_to_zero(step: Step) -> Results:
    """Compute the rates of the prey's falls, which end at a 0 that no exponential reaches."""
    results: Results = {}
    for year in peaks.years(step):
        row = peaks.printed_row(step, PREY, year)
        claim = cell(PREY, year, "fall_rate")
        days = peaks.limb_days(step, PREY, year, "fall")
        left = row["peak_density"] * math.exp(row["fall_rate"] * days)
        detail = f"The printed rate leaves {left:.3g} per 100 cm² on the end date."
        last = max(row["end_density"], 1)
        rate = math.log(last / row["peak_density"]) / days if days > 0 else math.nan
        results[claim, "zero-as-one"] = Computed(rate, detail)
        if row["end_density"] < 1:
            results[claim] = Computed(math.nan, detail, undecided="a fall to 0 has no rate")
    return results


def one_curve(step: Step) -> Results:
    """Compute each value of the prey's mean row from the others, as if they made one curve."""
    row = peaks.printed_row(step, PREY, "mean")
    growth = math.log(row["peak_density"] / row["start_density"])
    rise = row["peak_day"] - row["start_day"]
    fall = row["end_day"] - row["peak_day"]
    needed = growth / row["rise_rate"] if row["rise_rate"] else math.nan
    found = {
        "start_day": row["peak_day"] - needed,
        "start_density": row["peak_density"] * math.exp(-row["rise_rate"] * rise),
        "peak_day": row["start_day"] + needed,
        "peak_density": row["start_density"] * math.exp(row["rise_rate"] * rise),
        "fall_rate": -growth / fall if fall > 0 else math.nan,
    }
    return {(cell(PREY, "mean", name), "one-curve"): value for name, value in found.items()}


def mean_peak(step: Step) -> Results:
    """Compute what the paper reads off the printed mean rows."""
    prey = peaks.printed_row(step, PREY, "mean")
    predator = peaks.printed_row(step, PREDATOR, "mean")
    lag = predator["start_day"] - prey["start_day"]
    return {
        "lag.start": lag,
        "lag.peak": predator["peak_day"] - prey["peak_day"],
        "model.H0": prey["start_density"] * math.exp(prey["rise_rate"] * lag),
        "observed_peak": prey["peak_day"] - predator["start_day"],
    }


def peak_dates(step: Step) -> Results:
    """Test what the text says of the dates of the two species."""
    prey = peaks.by_year(step, PREY, "peak_day")
    predator = peaks.by_year(step, PREDATOR, "peak_day")
    same_time = step.setting("criteria.days")
    ends = np.abs(peaks.by_year(step, PREDATOR, "end_day") - peaks.by_year(step, PREY, "end_day"))
    mean_ends = [step.value(cell(species, "mean", "end_day")) for species in NAMES]

    def follows(dates: Array) -> NDArray[np.bool_]:
        """Return whether these dates follow the prey's each year, and clearly so on average."""
        return np.asarray((dates > prey).all(axis=-1) & ((dates - prey).mean(axis=-1) > same_time))

    def slope(dates: Array) -> Array:
        """Return the slope of the regression of these dates on the prey's."""
        centred = prey - prey.mean()
        return np.asarray(dates @ centred / (centred @ centred))

    # Each of two dates may be off by half the interval between samples.
    half = peaks.DAYS_BETWEEN_SAMPLES / 2
    error = step.random("controls").uniform(-half, half, (2, RUNS, len(prey))).sum(axis=0)
    lagging = prey + step.value("lag.peak") + error
    present = "Present: the prey's dates and the printed lag, blurred by fortnightly sampling."
    lags = predator - prey
    return {
        "peak_follows": Computed(
            follows(predator).item(),
            f"By {_listed(lags, '.0f')} days.",
            controls=Controls(
                present=follows(lagging),
                absent=follows(prey + error),
                how=f"{present} Absent: no lag.",
            ),
            breaks_at=f"The peaks are {lags.mean():.0f} days apart on average, and {lags.min():.0f}"
            " in the closest year.",
        ),
        "peak_dates_linked": Computed(
            # A fixed date gives a slope of 0, and a fixed lag gives 1.
            slope(predator) > 0.5,
            f"The prey's dates span {np.ptp(prey):.0f} days and the predator's"
            f" {np.ptp(predator):.0f}. A fixed lag would give a slope of 1, and it is"
            f" {slope(predator):z.2f}.",
            controls=Controls(
                present=slope(lagging) > 0.5,
                absent=slope(predator.mean() + error) > 0.5,
                how=f"{present} Absent: the same date in each year.",
            ),
        ),
        "minima_together": Computed(
            np.ptp(mean_ends) <= same_time,
            f"The mean dates are {np.ptp(mean_ends):.0f} days apart; the years' are"
            f" {_listed(ends, '.0f')}.",
        ),
    }


def peak_heights(step: Step) -> Results:
    """Test whether the predator's peak is proportional to the prey's."""
    prey = peaks.by_year(step, PREY, "peak_density")
    predator = peaks.by_year(step, PREDATOR, "peak_density")
    ordered = (predator.argsort() == prey.argsort()).all()

    def proportional(heights: Array) -> NDArray[np.bool_]:
        return np.asarray(spread(heights / prey) <= step.setting("criteria.density_factor"))

    controls = noisy_controls(
        step,
        proportional,
        present=prey,
        absent=np.ones_like(prey),
        error=_HEIGHT_ERROR,
        how="Present: peaks in proportion to the prey's. Absent: the same peak in each year. Both"
        f" have an error of {_HEIGHT_ERROR:.0%}.",
    )
    return {
        "peaks_proportional": Computed(
            proportional(predator).item(),
            f"The ratios are {_listed(predator / prey, '.3f')}. The years rank"
            f" {'alike' if ordered else 'differently'} in the two species.",
            choices={"measure": [Alternative("the order of the years", ordered)]},
            controls=controls,
            breaks_at="The heights are proportional only within a factor of"
            f" {spread(predator / prey):.1f}.",
        )
    }


def _listed(values: Array, style: str) -> str:
    return ", ".join(format(value, style) for value in values)


def from_slots(step: Step) -> Results:
    """Compute eq. 8 and the yearly rows of Table I, where the user has the series."""
    results: Results = {}
    if series := step.slot("temperature"):
        fit = fit_seasonal(series.day_of_year(), series.y)
        results |= {f"temperature.{name}": from_series(fit, name, series) for name in fit.estimates}
    found = step.table("observed_peaks")
    for species, year in itertools.product(NAMES, peaks.years(step)):
        rows = found[(found["species"] == NAMES[species]) & (found["year"] == year)]
        results |= _spring_peak(step, species, year, rows)
    if series := step.slot(peaks.SLOTS[PREDATOR]):
        rows = found[found["species"] == NAMES[PREDATOR]]
        results["second_peaks"] = _second_peaks(peaks.years(step), series, rows)
    return results


def _second_peaks(years: list[str], series: Series, rows: pd.DataFrame) -> Computed:
    """Judge whether the predator peaks twice in the first year and in the last.

    A peak may be missing only because nobody sampled then. So a year counts against the paper only
    if it has a sample in each quarter.
    """
    counts = {year: int((rows["year"] == year).sum()) for year in years}
    lacking = [year for year in (years[0], years[-1]) if counts[year] < 2]
    dates = pd.DatetimeIndex(series.x)
    sampled = any(dates[dates.year == int(year)].quarter.nunique() == 4 for year in lacking)
    return Computed(
        not lacking,
        f"Peaks by year: {list(counts.values())}.",
        no_fail="" if sampled else "the series does not cover the whole of both years",
    )


def _spring_peak(step: Step, species: str, year: str, rows: pd.DataFrame) -> Results:
    """Return one year's row of Table I, from the highest spring peak among the user's `rows`."""
    spring = rows[rows["peak_day"] <= step.setting("spring_ends")]
    if spring.empty:
        if step.slot(peaks.SLOTS[species]):
            logger.warning(
                "the slot %s has no spring peak in %s to judge Table I by",
                peaks.SLOTS[species],
                year,
            )
        return {}
    row = spring.iloc[int(spring["peak_density"].argmax())].to_dict()
    # Printed dates are counted as if no year had a leap day.
    for name in ("start_day", "peak_day", "end_day"):
        row[name] -= peaks.leap_day(year, row[name])
    detail = f"From the {row['kind']} series."
    return {cell(species, year, name): Computed(row[name], detail) for name in QUANTITIES}
