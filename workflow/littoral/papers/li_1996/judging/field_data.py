"""Judges the claims that need the paper's own samples or series."""

import numpy as np
import pandas as pd

from littoral.authoring import Computed, Results, Step
from littoral.ecology.annual_cycle import YEAR
from littoral.papers.controls import spread
from littoral.papers.li_1996 import balance, forcing, model
from littoral.papers.li_1996.model import CORRECTED, DOMINANT

_NO_SAMPLES = "our search is fitted to Table 4, and the paper's was fitted to its samples"
_OTHER_SEARCH = "the paper does not describe its search closely enough for ours to repeat it"


def table_2(step: Step) -> Results:
    """Our calibration."""
    detail = "The interval is our calibrated range."
    doubt = "" if step.slot("biomass_1a") else _NO_SAMPLES
    results: Results = {}
    for best, row in zip(
        step.ids("table_2.*.best"), step.table("table_2").to_dict("records"), strict=True
    ):
        ends = best.replace(".best", ".calibrated")
        interval = (row["low"], row["high"])
        for claim, name in ((best, "best"), (f"{ends}.min", "low"), (f"{ends}.max", "high")):
            results[claim, CORRECTED] = Computed(row[name], detail, interval, undecided=doubt)
    return results


def search(step: Step) -> Results:
    """The course of our search, beside what the paper says of its own."""
    progress = step.table("calibration_progress")
    cost = progress["cost"]
    alike = step.setting("criteria.alike")
    stable = np.interp(step.value("runs.stable"), progress["runs"], cost)
    results: Results = {}
    for claim, earlier, when in (
        ("search_settles", cost.iloc[len(cost) * 2 // 3], "In its last third"),
        ("search_stable", stable, "After as many runs"),
    ):
        gain = earlier / cost.iloc[-1]
        detail = f"{when}, our search lowers the cost by a factor of {gain:.2f}."
        results[claim, CORRECTED] = Computed(gain <= alike, detail, undecided=_OTHER_SEARCH)
    return results


def validation(step: Step) -> Results:
    """The calibration on spring alone, where the user has samples."""
    later = step.table("samples").query("period == 'validation' and kind != 'simulated'")
    if later.empty:
        return {}
    envelope = step.table("spring_envelope")
    inside = []
    for group, points in later.groupby("group"):
        band = envelope[envelope["group"] == group]
        low, high = (np.interp(points["day"], band["day"], band[end]) for end in ("low", "high"))
        inside.append(points["biomass"].between(low, high))
    share = pd.concat(inside).mean()
    diverged = envelope["diverged"].iloc[0]
    stocks = envelope.groupby("group")["best"].mean().to_numpy()
    alike = spread(stocks[DOMINANT]) <= step.setting("criteria.alike")
    return {
        ("validation", CORRECTED): Computed(
            # Ranges that reach the ceiling would hold any sample.
            share >= step.setting("criteria.validated") and not diverged,
            f"{share:.0%} do, and {diverged} of the runs that span the ranges diverged.",
        ),
        ("spring_calibration", CORRECTED): model.dominant_higher(stocks),
        ("spring_stocks_alike", CORRECTED): alike,
    }


def measured_forcing(step: Step) -> Results:
    """What the user's series of predators or temperature show."""
    results: Results = {}
    if all(step.slot(name) for name in forcing.PREDATORS):
        killed = balance.of(model.best_fit(step)).mortality
        # Of the four predators, only the polychaetes are deposit feeders.
        polychaetes = killed[forcing.PREDATORS.index("polychaetes")].item()
        detail = f"The polychaetes' share is {polychaetes / killed.sum():.0%}."
        results["macrobenthos_main"] = Computed(polychaetes >= killed.max(), detail)
    if step.slot("temperature"):
        run = step.table("long_run").query(f"reading == '{CORRECTED}'")
        year = run[run["day"] > run["day"].max() - YEAR]
        peaks = model.peaks(year.groupby("day")["consumption"].sum().to_numpy()).sum()
        detail = f"Peaks above the mean: {peaks}."
        results["two_consumption_peaks", CORRECTED] = Computed(peaks == 2, detail)
    return results
