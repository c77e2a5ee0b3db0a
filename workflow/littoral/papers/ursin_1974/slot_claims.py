"""Judges the claims that need Frost's or Poulet's observations, for a user who has them."""

import math

import numpy as np

from littoral.authoring import Computed, Results, Series, Step
from littoral.ecology.functional_response import fit_response
from littoral.ecology.least_squares import Fit
from littoral.papers.fitted import from_series
from littoral.papers.ursin_1974 import model

# The parameters of *Pseudocalanus*, each with its slot and its name in that slot's fit.
_PSEUDOCALANUS = {
    "q": ("pseudocalanus_preference", "height"),
    "eta": ("pseudocalanus_preference", "log_preferred_ratio"),
    "delta": ("pseudocalanus_preference", "spread"),
    "h": ("pseudocalanus_ingestion", "max_rate"),
}


def from_slots(step: Step) -> Results:
    """Compute what the paper read off Frost's and Poulet's data, where the user has them."""
    fits = model.slot_fits(step)
    results = Results()
    for diatom, slot in model.FED_SLOTS.items():
        if slot in fits:
            fit, series = fits[slot]
            # A type I response reaches its ceiling at twice its half-saturation density.
            critical = from_series(fit, "half_saturation", series, factor=2)
            results[f"table_2.{diatom}.critical_cells"] = critical
            results[f"table_2.{diatom}.ingestion"] = from_series(fit, "max_rate", series)
    for symbol, (slot, name) in _PSEUDOCALANUS.items():
        if slot in fits:
            fit, series = fits[slot]
            results[f"pseudocalanus.{symbol}"] = from_series(fit, name, series)
    starved = fits.get("starved_fluviatilis")
    fed = fits.get("fed_fluviatilis")
    if starved:
        results |= _readings(step, *starved)
    if fed:
        results["well_fed_plateau"] = _plateau(*fed)
    if starved and fed:
        results["curves_coincide"] = _coincide(step, starved[0], fed[0])
    return results


def _readings(step: Step, fit: Fit, series: Series) -> Results:
    """Read the cells eaten in Table 1 off the curve that is fitted to hungry animals."""
    eaten = fit.predict(step.values("table_1.*.cells"))
    detail = f"A type II fit to {len(series.y)} {series.kind} points."
    return {
        cell: Computed(value, detail)
        for cell, value in zip(step.ids("table_1.*.dN_dt"), eaten, strict=True)
    }


def _plateau(fit: Fit, series: Series) -> Computed:
    """Judge whether a sharp ceiling (type I) fits well-fed animals better than eq. 4 does."""
    gain = fit_response(2, series.x, series.y).aic - fit.aic
    return Computed(gain > 0, f"AIC of type II less that of type I: {gain:.1f}.")


def _coincide(step: Step, starved: Fit, fed: Fit) -> Computed:
    """Judge whether hungry and well-fed animals eat alike up to the critical concentration."""
    below = fed.estimates["half_saturation"] * np.array([1, 2])
    # The larger ration over the smaller, at whichever concentration they differ more.
    ratio = math.exp(np.abs(np.log(starved.predict(below) / fed.predict(below))).max())
    detail = f"A factor of {ratio:.2f} apart, at half and at all of the critical concentration."
    return Computed(ratio <= step.setting("criteria.alike"), detail)
