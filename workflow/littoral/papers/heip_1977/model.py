"""Gives the paper's species and its division law, and what Heip & Smol print of two species."""

import math

import numpy as np
from numpy.typing import ArrayLike

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_power, line, power, seasonal
from littoral.ecology.least_squares import Fit
from littoral.ecology.life_history import rate_from_division, rate_from_life_history

# Put before an id, this takes the printed number from Heip & Smol 1976.
COMPANION = "heip_smol_1976:"
# The four species of Fig. 1.
CULTURED = {
    "tachidius": "Tachidius discipes",
    "paronychocamptus": "Paronychocamptus nanus",
    "protohydra": "Protohydra leuckarti",
    "oncholaimus": "Oncholaimus oxyuris",
}
# Those whose rates a user can give in the slot `<genus>_rates`. *Protohydra*, which we also call
# the polyp, has the slot `division_times` instead.
WITH_RATE_SLOT = ("tachidius", "paronychocamptus", "oncholaimus")
COPEPODS = (
    "halicyclops_magniceps",
    "canuella_perplexa",
    "tachidius_discipes",
    "paronychocamptus_nanus",
)
# The two species whose yearly rates of rise Heip & Smol print.
SPRING_RATES = {
    "protohydra_leuckarti": f"{COMPANION}table_1_protohydra.19*.r1",
    "tachidius_discipes": f"{COMPANION}table_1_tachidius.19*.a1",
}
# The two scales on which we fit eq. 3. The paper uses logarithms.
SCALES = ("logarithms", "raw values")
# Heip & Smol's eq. 8 takes the sine of the day as if it were degrees, so it repeats in 360 days.
_DEGREES_IN_YEAR = 360


def realised(step: Step, species: str) -> float:
    """Return a species' rate of increase in the pond, per day, from Table 1."""
    return step.value(f"table_1.{species}.r")


def intrinsic(step: Step, genus: str, temperature: ArrayLike) -> Array:
    """Return a species' rate of increase in culture, per day, from its printed regression."""
    return line(temperature, step.value(f"{genus}.slope"), step.value(f"{genus}.intercept"))


def temperatures(step: Step) -> Array:
    """Return the five temperatures of Table 2, in °C."""
    return step.values("table_2.*.temperature")


def printed_division_time(step: Step, temperature: ArrayLike) -> Array:
    """Return the polyp's division time in days, from eq. 3 with its printed coefficients."""
    return power(temperature, step.value("division.a"), step.value("division.b"))


def polyp_rate(step: Step, temperature: ArrayLike) -> Array:
    """Return the polyp's intrinsic rate per day, from eq. 3 with its printed coefficients."""
    return rate_from_division(printed_division_time(step, temperature))


def observed_divisions(step: Step) -> tuple[Array, Array, Array]:
    """Return the temperature, the division time and its ± for each observation in Table 2."""
    spreads = step.ids("table_2.*.observed.spread")
    rows = [
        (
            step.value(cell.replace("observed", "temperature")),
            step.value(cell),
            step.value(f"{cell}.spread") if f"{cell}.spread" in spreads else 0,
        )
        for cell in step.ids("table_2.*.observed")
        if not math.isnan(step.value(cell))
    ]
    temperature, days, spread = np.reshape(rows, (-1, 3)).T
    return temperature, days, spread


def division_law(step: Step, *, on_logs: bool = True) -> Fit:
    """Fit eq. 3 to the user's division times, or else to the observed means of Table 2."""
    if series := step.slot("division_times"):
        return fit_power(series.x, series.y, on_logs=on_logs)
    temperature, days, _ = observed_divisions(step)
    return fit_power(temperature, days, on_logs=on_logs)


def tachidius_rate(
    step: Step, temperature: ArrayLike, egg_factor: float = 1, exponent_factor: float = 1
) -> Array:
    """Return the intrinsic rate of *Tachidius* by eq. 2, from its life history in Heip & Smol.

    The factors multiply the number of eggs, and the exponent of the generation time.
    """
    exponent = step.value(f"{COMPANION}generation_time.b") * exponent_factor
    generation = power(temperature, step.value(f"{COMPANION}generation_time.a"), exponent)
    eggs = step.value(f"{COMPANION}eggs") * egg_factor
    return rate_from_life_history(generation, step.value(f"{COMPANION}females"), eggs)


def tachidius_rate_on(step: Step, day_of_year: Array) -> Array:
    """Return the intrinsic rate of *Tachidius* at the pond's temperature (Heip & Smol, eq. 8)."""
    temperature = seasonal(
        day_of_year,
        mean=step.value(f"{COMPANION}temperature.mean"),
        amplitude=step.value(f"{COMPANION}temperature.amplitude"),
        phase=step.value(f"{COMPANION}temperature.phase"),
        period=_DEGREES_IN_YEAR,
    )
    # At 0 °C a generation never ends, so the rate is 0.
    with np.errstate(divide="ignore"):
        return tachidius_rate(step, np.maximum(temperature, 0))


def spring_dates(step: Step, year: str) -> tuple[float, float, float]:
    """Return the days of the year on which the prey starts, the polyp starts and the prey peaks."""
    return (
        step.value(f"{COMPANION}table_1_tachidius.{year}.t0"),
        step.value(f"{COMPANION}table_1_protohydra.{year}.t0"),
        step.value(f"{COMPANION}table_1_tachidius.{year}.t1"),
    )


def scatter_of_peaks(step: Step) -> tuple[float, int]:
    """Return how much one species' rate differs from peak to peak in Heip & Smol.

    That is the pooled standard deviation of the rate's logarithm, with its degrees of freedom.
    """
    logs = [np.log(step.values(cells)) for cells in SPRING_RATES.values()]
    freedom = sum(len(rates) - 1 for rates in logs)
    return math.sqrt(sum(len(rates) * rates.var() for rates in logs) / freedom), freedom


def error_of_realised_rate(step: Step) -> float:
    """Return the standard error of the logarithm of a rate in Table 1, given one peak a year."""
    scatter, _ = scatter_of_peaks(step)
    return scatter / math.sqrt(step.value("years"))
