"""The paper's two copepods, and the fits to what users can plug in."""

import math

import numpy as np

from littoral.authoring import Series, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_size_preference
from littoral.ecology.feeding import Feeder
from littoral.ecology.functional_response import fit_response
from littoral.ecology.least_squares import Fit

# The diatoms that were eaten in measurable amounts, and the slot for well-fed animals on each.
FED_SLOTS = {
    "thalassiosira_fluviatilis": "fed_fluviatilis",
    "coscinodiscus_angstii": "fed_angstii",
    "coscinodiscus_eccentricus": "fed_eccentricus",
    "centric_sp": "fed_centric",
}
FLUVIATILIS = "table_2.thalassiosira_fluviatilis"
ML_IN_CUBIC_METRE = 1e6


def eaten_diatoms(step: Step, column: str) -> Array:
    return np.array([step.value(f"table_2.{diatom}.{column}") for diatom in FED_SLOTS])


def calanus(step: Step, *, well_fed: bool = False) -> Feeder:
    """With its printed parameters, in g, ml and hours."""
    names = ("weight", "eta", "delta", "q", "h")
    ceiling = step.value("calanus.critical_level") if well_fed else 1
    return Feeder(*(step.value(f"calanus.{name}") for name in names), ceiling)  # type: ignore[call-arg]


def pseudocalanus(step: Step) -> Feeder:
    """In g, m³ and days. Its weight is not printed, so its rations are for unit w^(2/3)."""
    return Feeder(1, *(step.value(f"pseudocalanus.{name}") for name in ("eta", "delta", "q", "h")))


def critical_food(step: Step) -> float:
    """The effective concentration in g/m³ at which well-fed Calanus reaches its ceiling."""
    level = step.value("calanus.critical_level")
    return level / (1 - level) / step.value("calanus.q_m3")


def preference_fit(step: Step) -> Fit:
    """Eq. 1 by least squares on the four printed values of q·G."""
    return fit_size_preference(eaten_diatoms(step, "log_ratio"), eaten_diatoms(step, "qG"))


def slot_fits(step: Step) -> dict[str, tuple[Fit, Series]]:
    """Hungry animals follow eq. 4, a type II response. Well-fed ones have a ceiling: type I."""
    fits = {}
    for slot in ("starved_fluviatilis", *FED_SLOTS.values(), "pseudocalanus_ingestion"):
        if series := step.slot(slot):
            fits[slot] = (
                fit_response(1 if slot.startswith("fed") else 2, series.x, series.y),
                series,
            )
    if series := step.slot("pseudocalanus_preference"):
        logs = np.log(series.x, where=series.x > 0, out=np.full_like(series.x, -math.inf))
        fits["pseudocalanus_preference"] = fit_size_preference(logs, series.y), series
    return fits
