"""The paper's two copepods, and the fits to what users can plug in."""

import math

import numpy as np

from littoral.authoring import Series, Step
from littoral.ecology.arrays import Array
from littoral.ecology.curves import fit_size_preference
from littoral.ecology.feeding import (
    Feeder,
    design_errors,
    level_without_trend,
    nearest_bell,
    search_product,
)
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
SMALLEST = "table_2.thalassiosira_pseudonana"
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


def iteration(step: Step) -> dict[str, Array]:
    """The columns of Table 1 that follow from the readings of Frost's curve."""
    cells, eaten = step.values("table_1.*.cells"), step.values("table_1.*.dN_dt")
    weight = step.value(f"{FLUVIATILIS}.weight")
    food, ration = cells * weight, eaten * weight
    level = level_without_trend(food, ration) * ration / ration.max()
    return {
        "cells": cells,
        "concentration": food,
        "dN_dt": eaten,
        "dR_dt": ration,
        "fh": ration / step.value("calanus.weight") ** (2 / 3),
        "f": level,
        "qG": search_product(level, food),
    }


def back_calculation(step: Step) -> dict[str, Array]:
    """The last two columns of Table 1, from the printed parameters."""
    cells, hungry = step.values("table_1.*.cells")[:, None], calanus(step)
    weight = [step.value(f"{FLUVIATILIS}.weight")]
    return {
        "f_calc": hungry.feeding_level(hungry.effective_food(weight, cells)),
        "dN_dt_calc": hungry.prey_eaten(weight, cells)[:, 0],
    }


def critical_values(step: Step) -> dict[str, Array]:
    """The columns of Table 2."""
    cells, weight = step.values("table_2.*.critical_cells"), step.values("table_2.*.weight")
    fed = calanus(step, well_fed=True)
    product, preference = search_product(fed.highest_level, cells * weight), fed.preference(weight)
    return {
        "critical_cells": cells,
        "weight": weight,
        "qG": product,
        "log_ratio": np.log(fed.weight / weight),
        "G_obs": product / fed.search_coefficient,
        "G_calc": preference,
        "critical_food": preference * weight * cells * ML_IN_CUBIC_METRE,
    }


def measured_points(step: Step) -> tuple[Array, Array]:
    """The log size ratio and q·G of the four diatoms that were eaten in measurable amounts."""
    return eaten_diatoms(step, "log_ratio"), eaten_diatoms(step, "qG")


def five_points(step: Step, smallest: float = 0) -> tuple[Array, Array]:
    """The points of Fig. 3. The last is printed only as "small": `smallest` is its q·G as a share
    of the largest.
    """
    ratios, products = measured_points(step)
    return (
        np.append(ratios, step.value(f"{SMALLEST}.log_ratio")),
        np.append(products, smallest * products.max()),
    )


def preference_fit(step: Step, smallest: float = 0) -> Fit:
    """Eq. 1 by least squares on the five points."""
    return fit_size_preference(*five_points(step, smallest))


def errors_with_prey(step: Step, size_factors: list[float]) -> Array:
    """The standard errors of η and δ to expect if the printed curve is true: first from the five
    points, then with one more prey that is each of `size_factors` times the largest diatom.
    """
    ratios, products = five_points(step)
    noise = nearest_bell(ratios, products).scatter / step.value("calanus.q")
    truth = step.value("calanus.eta"), step.value("calanus.delta"), noise
    designs = [np.append(ratios, ratios.min() - math.log(factor)) for factor in size_factors]
    return np.array([design_errors(design, *truth) for design in (ratios, *designs)])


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
