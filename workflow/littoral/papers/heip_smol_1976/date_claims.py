"""Judges the claims about the day of the prey's peak: Table II, and its test on single years."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from littoral.authoring import Alternative, Computed, Controls, Results, Step
from littoral.ecology.arrays import Array
from littoral.papers.heip_smol_1976 import model, timing
from littoral.papers.heip_smol_1976.model import (
    FROZEN,
    INTEGRATED,
    LOGISTIC_PREDATOR,
    THRESHOLD,
    TYPES,
    shape,
)
from littoral.papers.heip_smol_1976.peaks import DAYS_BETWEEN_SAMPLES
from littoral.vocabulary import AS_PRINTED

# In the control of `dates_in_years`, random days pass about 8% of the time. It takes this many runs
# to tell that from 10%.
_RUNS = 4000
_UNSTATED = "the paper does not say at which prey density and temperature it solved dH/dt = 0"
_CHOSEN = "this H1 was chosen to give a peak, and rounding alone moves that peak by several days"


def table_2(step: Step) -> Results:
    """Compute Table II from its formulas as they stand."""
    results: Results = {}
    for reading in (AS_PRINTED, THRESHOLD):
        type_i = timing.exponential_day(step, "type_i", reading)
        type_ii = timing.exponential_day(step, "type_ii", reading)
        results["table_2.type_i.exponential", reading] = Computed(
            type_i, f"Eq. 11 {shape(type_i)}.", no_pass=_CHOSEN if reading == THRESHOLD else ""
        )
        results["table_2.type_ii.exponential", reading] = Computed(
            type_ii, "With H held at H0, and the seasonal a(t).", undecided=_UNSTATED
        )
        results["all_peak_on_time", reading] = Computed(
            model.is_on_time(step, type_i) and model.is_on_time(step, type_ii),
            f"Type I {shape(type_i)}; with H held at H0, type II {shape(type_ii)}.",
        )
    day = timing.exponential_day(step, "type_i", INTEGRATED)
    results["table_2.type_i.exponential", INTEGRATED] = Computed(day, f"Eq. 10 {shape(day)}.")
    for reading in (AS_PRINTED, INTEGRATED):
        day = timing.seasonal_day(step, "type_i", model.half_saturation(step, reading))
        if day == 0:
            result = Computed(
                day, "It falls from the start, whatever K is and whichever species has it."
            )
        else:
            result = Computed(day, "This is the day without K.", undecided="K is not printed")
        results["table_2.type_i.logistic", reading] = result
    return results


def table_2_retraced(step: Step) -> Results:
    """Compute Table II as we think that it was made (`LOGISTIC_PREDATOR`), and as `FROZEN`."""
    results: Results = {}
    days = []
    for kind in TYPES:
        exponential = timing.exponential_day(step, kind, LOGISTIC_PREDATOR)
        logistic = timing.logistic_day(step, kind)
        capacity = timing.predator_capacity(step, kind)
        results[f"table_2.{kind}.exponential", LOGISTIC_PREDATOR] = exponential
        results[f"table_2.{kind}.logistic", LOGISTIC_PREDATOR] = Computed(
            logistic, f"The two printed days imply a predator's K of {capacity:.0f} per 100 cm²."
        )
        results[f"table_2.{kind}.logistic", FROZEN] = timing.exponential_day(step, kind, FROZEN)
        days += [exponential, logistic]
    results["all_peak_on_time", LOGISTIC_PREDATOR] = Computed(
        all(model.is_on_time(step, day) for day in days),
        f"The six days run from {min(days):.1f} to {max(days):.1f}.",
    )
    return results


def dates_in_years(step: Step) -> Results:
    """Test whether the method that retraces Table II predicts the day in the single years.

    We found that method from the mean row, so the years are a test that it has not seen.
    """
    table = step.table("yearly_dates")
    observed = table["observed"].to_numpy()
    same_time = step.setting("criteria.days")

    def misses(predicted: ArrayLike) -> Array:
        return np.asarray(np.abs(np.subtract(predicted, observed)))

    def predicts(predicted: ArrayLike) -> NDArray[np.bool_]:
        """Return whether each year is on time, and the mean miss is within half the limit."""
        miss = misses(predicted)
        return np.asarray((miss.max(axis=-1) <= same_time) & (miss.mean(axis=-1) <= same_time / 2))

    random = step.random("controls")
    size = (_RUNS, len(observed))
    sampling = random.uniform(-DAYS_BETWEEN_SAMPLES / 2, DAYS_BETWEEN_SAMPLES / 2, size)
    controls = Controls(
        present=predicts(observed + sampling),
        absent=predicts(random.uniform(0, model.predator_rise(step), size)),
        how="Present: the right days, blurred by fortnightly sampling. Absent: days drawn at random"
        " from the predator's rise.",
    )
    days = table[["type_i", "type_ii"]].to_numpy().T
    type_i, type_ii = misses(days).mean(axis=1)
    guess = misses(step.value("observed_peak")).mean()
    return {
        "dates_each_year": Computed(
            predicts(days).all(),
            f"On average types I and III miss by {type_i:.0f} days and type II by {type_ii:.0f}."
            f" Always naming the day of the mean peak misses by {guess:.0f}.",
            choices={"responses": [Alternative("the best one", predicts(days).any())]},
            controls=controls,
            breaks_at=f"They pass only if a miss of {misses(days).max():.0f} days counts as a hit.",
        )
    }


def each_year(step: Step) -> Results:
    """Test whether the solved models peak on time with each year's own row of Table I."""
    results: Results = {}
    for (name, reading), rows in step.table("yearly_peaks").groupby(["model", "reading"]):
        shapes = "; ".join(
            f"in {row['year']} it {shape(row['peak_day'])} (observed: {row['observed_day']:.0f})"
            for row in rows.to_dict("records")
        )
        claim = "eq_11_each_year" if name == "eq. 11" else "ceiling_each_year"
        on_time = (rows["peak_day"] - rows["observed_day"]).abs() <= step.setting("criteria.days")
        results[claim, str(reading)] = Computed(
            (on_time & (rows["peak_day"] > 0)).all(), f"With the year's own numbers, {shapes}."
        )
    return results
