"""Claims about the field survey: Table I, what is read off it, and the slots that can test it."""

import itertools
import logging
import math

import numpy as np
import pandas as pd

from littoral.authoring import Computed, Results, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_seasonal
from littoral.papers.fitted import from_series
from littoral.papers.heip_smol_1976 import peaks
from littoral.papers.heip_smol_1976.peaks import NAMES, PREDATOR, PREY, QUANTITIES, cell

logger = logging.getLogger(__name__)

_FROM_YEARS = "means-of-years"


def table_1(step: Step) -> Results:
    """Rates from end points, and the mean rows and lags from the years."""
    table = peaks.recomputed_rows(step)
    results: Results = {}
    for species in NAMES:
        mean = table[species, "mean"]
        for quantity in QUANTITIES:
            results[cell(species, "mean", quantity)] = mean.get(
                f"printed_{quantity}", mean[quantity]
            )
        for year, quantity in itertools.product(peaks.years(step), ("rise_rate", "fall_rate")):
            if not math.isnan(rate := table[species, year][quantity]):
                results[cell(species, year, quantity)] = Computed(rate, "From the end points.")
    predator = table[PREDATOR, "mean"]
    results["model.P0"] = predator["start_density"]
    results["model.r"] = predator["printed_rise_rate"]
    results["model.start"] = predator["start_day"]
    results["lag.start", _FROM_YEARS] = predator["start_lag"]
    results["lag.peak", _FROM_YEARS] = predator["peak_lag"]
    return results


def falls_to_zero(step: Step) -> Results:
    """The prey's falls, which end at a printed 0 that no exponential reaches."""
    results: Results = {}
    for year in peaks.years(step):
        row, claim = peaks.printed_row(step, PREY, year), cell(PREY, year, "fall_rate")
        days = peaks.elapsed(year, row["end_day"]) - peaks.elapsed(year, row["peak_day"])
        left = row["peak_density"] * math.exp(row["fall_rate"] * days)
        detail = f"The printed rate leaves {left:.3g} per 100 cm² on the end date."
        last = max(row["end_density"], 1)
        rate = math.log(last / row["peak_density"]) / days if days > 0 else math.nan
        results[claim, "zero-as-one"] = Computed(rate, detail)
        if row["end_density"] < 1:
            results[claim] = Computed(math.nan, detail, undecided="a fall to 0 has no rate")
    return results


def one_curve(step: Step) -> Results:
    """The prey's mean row as one curve: each value from the others."""
    row = peaks.printed_row(step, PREY, "mean")
    growth = math.log(row["peak_density"] / row["start_density"])
    rise, fall = row["peak_day"] - row["start_day"], row["end_day"] - row["peak_day"]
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
    """What the paper reads off the printed mean rows."""
    prey, predator = (peaks.printed_row(step, species, "mean") for species in (PREY, PREDATOR))
    lag = predator["start_day"] - prey["start_day"]
    return {
        "lag.start": lag,
        "lag.peak": predator["peak_day"] - prey["peak_day"],
        "model.H0": prey["start_density"] * math.exp(prey["rise_rate"] * lag),
        "observed_peak": prey["peak_day"] - predator["start_day"],
    }


def relationship(step: Step) -> Results:
    """What the text says of the two species together."""

    def both(quantity: str, row: str = "19*") -> list[Array]:
        return [step.values(cell(species, row, quantity)) for species in (PREDATOR, PREY)]

    lags, ends = np.subtract(*both("peak_day")), np.abs(np.subtract(*both("end_day")))
    apart = abs(np.subtract(*both("end_day", "mean")).item())
    predator, prey = both("peak_density")
    ratios, ordered = predator / prey, (predator.argsort() == prey.argsort()).all()
    return {
        "peak_follows": Computed((lags > 0).all(), f"By {_listed(lags, '.0f')} days."),
        "minima_together": Computed(
            apart <= step.setting("criteria.days"),
            f"The mean dates are {apart:.0f} days apart; the years' are {_listed(ends, '.0f')}.",
        ),
        "peaks_proportional": Computed(
            ratios.max() / ratios.min() <= step.setting("criteria.density_factor"),
            f"The ratios are {_listed(ratios, '.3f')}. The years rank"
            f" {'alike' if ordered else 'differently'} in the two species.",
            choices={"measure": [ordered]},
        ),
    }


def _listed(values: Array, style: str) -> str:
    return ", ".join(format(value, style) for value in values)


def from_slots(step: Step) -> Results:
    """Eq. 8 and the yearly rows of Table I, where the user has the series."""
    results: Results = {}
    if series := step.slot("temperature"):
        fit = fit_seasonal(series.day_of_year(), series.y)
        results |= {f"temperature.{name}": from_series(fit, name, series) for name in fit.estimates}
    found = step.table("observed_peaks")
    for species, year in itertools.product(NAMES, peaks.years(step)):
        rows = found[(found["species"] == NAMES[species]) & (found["year"] == year)]
        results |= _spring_peak(step, species, year, rows)
    if step.slot(peaks.SLOTS[PREDATOR]):
        years = found.loc[found["species"] == NAMES[PREDATOR], "year"]
        tops = [int((years == year).sum()) for year in peaks.years(step)]
        results["second_peaks"] = Computed(min(tops[0], tops[-1]) > 1, f"Peaks by year: {tops}.")
    return results


def _spring_peak(step: Step, species: str, year: str, rows: pd.DataFrame) -> Results:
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
    for name in ("start_day", "peak_day", "end_day"):
        row[name] -= peaks.elapsed(year, row[name]) - row[name]
    detail = f"From the {row['kind']} series."
    return {cell(species, year, name): Computed(row[name], detail) for name in QUANTITIES}
