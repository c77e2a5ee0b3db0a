"""Our value for each claim of the paper. Those of Table II are here, the others beside it."""

from littoral.authoring import Computed, Results, Step
from littoral.papers.heip_smol_1976 import model, timing
from littoral.papers.heip_smol_1976.curve_claims import (
    broad_limits,
    ceiling,
    constant_ration,
    each_year,
    linear_response,
    ration,
)
from littoral.papers.heip_smol_1976.field_claims import (
    falls_to_zero,
    from_slots,
    mean_peak,
    one_curve,
    relationship,
    table_1,
)
from littoral.papers.heip_smol_1976.formula_claims import algebra, coefficients, cycles
from littoral.papers.heip_smol_1976.model import (
    FROZEN,
    INTEGRATED,
    LOGISTIC_PREDATOR,
    THRESHOLD,
    TYPES,
    shape,
)
from littoral.vocabulary import AS_PRINTED

# A later step's value replaces an earlier one's, so the user's series come last.
__all__ = [  # noqa: RUF022
    "table_1",
    "falls_to_zero",
    "one_curve",
    "mean_peak",
    "relationship",
    "coefficients",
    "algebra",
    "cycles",
    "table_2",
    "table_2_retraced",
    "constant_ration",
    "linear_response",
    "broad_limits",
    "ceiling",
    "ration",
    "each_year",
    "from_slots",
]

_UNSTATED = "the paper does not say at which prey density and temperature it solved dH/dt = 0"
_CHOSEN = "this H1 was chosen to give a peak, and rounding alone moves that peak by several days"


def table_2(step: Step) -> Results:
    """Table II from its formulas as they stand."""
    results: Results = {}
    for reading in (AS_PRINTED, THRESHOLD):
        first, second = (timing.exponential_day(step, kind, reading) for kind in TYPES[:2])
        results["table_2.type_i.exponential", reading] = Computed(
            first, f"Eq. 11 {shape(first)}.", no_pass=_CHOSEN * (reading == THRESHOLD)
        )
        results["table_2.type_ii.exponential", reading] = Computed(
            second, "With H held at H0, and the seasonal a(t).", undecided=_UNSTATED
        )
        results["all_peak_on_time", reading] = Computed(
            _on_time(step, [first, second]),
            f"Type I {shape(first)}; with H held at H0, type II {shape(second)}.",
        )
    day = timing.exponential_day(step, "type_i", INTEGRATED)
    results["table_2.type_i.exponential", INTEGRATED] = Computed(day, f"Eq. 10 {shape(day)}.")
    for reading in (AS_PRINTED, INTEGRATED):
        day = timing.seasonal_day(step, "type_i", model.half_saturation(step, reading))
        results["table_2.type_i.logistic", reading] = (
            Computed(day, "It falls from the start, whatever K is and whichever species has it.")
            if day == 0
            else Computed(day, "This is the day without K.", undecided="K is not printed")
        )
    return results


def table_2_retraced(step: Step) -> Results:
    """Table II as we think that it was made, and under a rival guess."""
    results: Results = {}
    days = []
    for kind in TYPES:
        first = timing.exponential_day(step, kind, LOGISTIC_PREDATOR)
        second, capacity = timing.logistic_day(step, kind), timing.predator_capacity(step, kind)
        results[f"table_2.{kind}.exponential", LOGISTIC_PREDATOR] = first
        results[f"table_2.{kind}.logistic", LOGISTIC_PREDATOR] = Computed(
            second, f"The two printed days imply a predator's K of {capacity:.0f} per 100 cm²."
        )
        results[f"table_2.{kind}.logistic", FROZEN] = timing.exponential_day(step, kind, FROZEN)
        days += [first, second]
    results["all_peak_on_time", LOGISTIC_PREDATOR] = Computed(
        _on_time(step, days), f"The six days run from {min(days):.1f} to {max(days):.1f}."
    )
    return results


def _on_time(step: Step, days: list[float]) -> bool:
    observed, allowed = step.value("observed_peak"), step.setting("criteria.days")
    return all(day > 0 and abs(day - observed) <= allowed for day in days)
