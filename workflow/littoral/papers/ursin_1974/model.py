"""Computes the paper's tables and curves for its two copepods, and fits the user's series."""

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
from littoral.papers.ursin_1974 import shapes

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
    """Return a column of Table 2 without the smallest diatom, in the order of `FED_SLOTS`."""
    return np.array([step.value(f"table_2.{diatom}.{column}") for diatom in FED_SLOTS])


def calanus(step: Step, *, well_fed: bool = False) -> Feeder:
    """Return *Calanus* with its printed parameters, in g, ml and hours."""
    return Feeder(
        weight=step.value("calanus.weight"),
        log_preferred_ratio=step.value("calanus.eta"),
        spread=step.value("calanus.delta"),
        search_coefficient=step.value("calanus.q"),
        ingestion_coefficient=step.value("calanus.h"),
        highest_level=step.value("calanus.critical_level") if well_fed else 1,
    )


def pseudocalanus(step: Step) -> Feeder:
    """Return *Pseudocalanus* in g, m³ and days. Its weight is not printed, so we take it as 1."""
    return Feeder(
        weight=1,
        log_preferred_ratio=step.value("pseudocalanus.eta"),
        spread=step.value("pseudocalanus.delta"),
        search_coefficient=step.value("pseudocalanus.q"),
        ingestion_coefficient=step.value("pseudocalanus.h"),
    )


def critical_food(step: Step) -> float:
    """Return the effective food, in g/m³, at which well-fed *Calanus* reaches its ceiling."""
    level = step.value("calanus.critical_level")
    return level / (1 - level) / step.value("calanus.q_m3")


def readings(step: Step) -> Array:
    """Return the cells eaten per hour in Table 1, which Ursin read off Frost's curve.

    These are "readings" in the everyday sense, and not ways to take a claim.
    If the setting `shapes.ingestion` names a rival shape, its best fit replaces the printed values.
    """
    eaten = step.values("table_1.*.dN_dt")
    shape = step.setting("shapes.ingestion")
    if shape == shapes.PRINTED:
        return eaten
    cells = step.values("table_1.*.cells")
    return shapes.fit(shapes.INGESTION[shape], cells, eaten).predict(cells)


def iteration(step: Step) -> dict[str, Array]:
    """Return the columns of Table 1 that follow from the readings of Frost's curve."""
    cells = step.values("table_1.*.cells")
    eaten = readings(step)
    weight = step.value(f"{FLUVIATILIS}.weight")
    food = cells * weight
    ration = eaten * weight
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
    """Return the last two columns of Table 1, which follow from the printed parameters."""
    cells = step.values("table_1.*.cells")[:, None]
    hungry = calanus(step)
    weight = [step.value(f"{FLUVIATILIS}.weight")]
    return {
        "f_calc": hungry.feeding_level(hungry.effective_food(weight, cells)),
        "dN_dt_calc": hungry.prey_eaten(weight, cells)[:, 0],
    }


def critical_values(step: Step) -> dict[str, Array]:
    """Return the columns of Table 2."""
    cells = step.values("table_2.*.critical_cells")
    weight = step.values("table_2.*.weight")
    fed = calanus(step, well_fed=True)
    product = search_product(fed.highest_level, cells * weight)
    preference = fed.preference(weight)
    return {
        "critical_cells": cells,
        "weight": weight,
        "qG": product,
        "log_ratio": np.log(fed.weight / weight),
        "G_obs": product / fed.search_coefficient,
        "G_calc": preference,
        "critical_food": preference * weight * cells * ML_IN_CUBIC_METRE,
    }


def five_points(step: Step, smallest: float = 0) -> tuple[Array, Array]:
    """Return the log size ratios and the values of q·G for the five points of Fig. 3.

    The last point is printed only as "small", and `smallest` gives it as a share of the largest. If
    the setting `shapes.preference` names a rival shape, its best fit replaces the other four.
    """
    ratios = np.append(eaten_diatoms(step, "log_ratio"), step.value(f"{SMALLEST}.log_ratio"))
    products = eaten_diatoms(step, "qG")
    shape = step.setting("shapes.preference")
    if shape != shapes.PRINTED:
        rival = shapes.fit(shapes.PREFERENCE[shape], ratios, np.append(products, 0))
        products = rival.predict(ratios[:-1])
    return ratios, np.append(products, smallest * products.max())


def measured_points(step: Step) -> tuple[Array, Array]:
    """Return the points of Fig. 3 for the four diatoms that were eaten in measurable amounts."""
    ratios, products = five_points(step)
    return ratios[:-1], products[:-1]


def scatter(step: Step) -> float:
    """Return the standard deviation of the five points about the fitted eq. 1, in units of G."""
    return nearest_bell(*five_points(step)).scatter / step.value("calanus.q")


def preference_fit(step: Step) -> Fit:
    """Fit eq. 1 to the five points by least squares."""
    return fit_size_preference(*five_points(step))


def errors_with_prey(step: Step, size_factors: list[float]) -> Array:
    """Return the standard errors of η and δ to expect if the printed curve is true.

    The first row is for the five points. Each further row is for the five and one more prey, whose
    weight is one of `size_factors` times that of the largest diatom.
    """
    ratios, _ = five_points(step)
    eta = step.value("calanus.eta")
    delta = step.value("calanus.delta")
    noise = scatter(step)
    designs = [np.append(ratios, ratios.min() - math.log(factor)) for factor in size_factors]
    return np.array([design_errors(design, eta, delta, noise) for design in (ratios, *designs)])


def slot_fits(step: Step) -> dict[str, tuple[Fit, Series]]:
    """Fit the series of each filled slot.

    Hungry animals get a type II response (eq. 4), and well-fed ones type I, which has a ceiling.
    """
    fits = {}
    for slot in ("starved_fluviatilis", *FED_SLOTS.values(), "pseudocalanus_ingestion"):
        if series := step.slot(slot):
            well_fed = slot in FED_SLOTS.values()
            fits[slot] = fit_response(1 if well_fed else 2, series.x, series.y), series
    if series := step.slot("pseudocalanus_preference"):
        # A ratio of 0 becomes -inf without numpy's warning.
        logs = np.log(series.x, where=series.x > 0, out=np.full_like(series.x, -math.inf))
        fits["pseudocalanus_preference"] = fit_size_preference(logs, series.y), series
    return fits
