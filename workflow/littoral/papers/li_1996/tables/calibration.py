"""Tabulates what the searches of the calibration found."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.calibration import remaining_uncertainty
from littoral.papers.li_1996 import model, searches, sensitivity
from littoral.papers.li_1996.model import CORRECTED, GROUPS
from littoral.papers.li_1996.tables.best_fit import biomass_table


def calibration_progress(step: Step) -> pd.DataFrame:
    """The course of the calibration: the best cost (root mean square of log ratios), the runs that
    diverged so far, and the median range as a share of the initial one.
    """
    states = step.table("search_states").query("purpose == 'full'")
    low, high = model.ranges(step, "initial")
    states["width"] = (states["high"] - states["low"]) / np.resize(high - low, len(states))
    observed = searches.observed_samples(step)
    progress = states.groupby("runs", as_index=False)[["cost", "diverged", "width"]].median()
    (cost_of_table_2,), _ = searches.against_all(step)(model.best_sets(step))
    return progress.assign(
        cost_of_table_2=cost_of_table_2,
        fitted_to=f"{observed.kind} biomass" if observed else "Table 4",
        reading=CORRECTED,
    )


def _found(step: Step, purpose: str) -> pd.DataFrame:
    """Return the last state of the searches with this purpose."""
    states = step.table("search_states").query(f"purpose == '{purpose}'")
    return states.query("runs == runs.max()")


def table_2(step: Step) -> pd.DataFrame:
    """Our calibration beside Table 2's. Unless the biomass slots are filled it is fitted to Table
    4, under a forcing that rests on Table 2, so it is calibrated and replicates nothing.
    """
    table = _found(step, "full")[["parameter", "best", "low", "high"]]
    low, high = model.ranges(step, "calibrated")
    return table.assign(
        printed_best=step.values("table_2.*.best"),
        printed_low=low,
        printed_high=high,
        overlap=(table["low"] <= high) & (table["high"] >= low),
        reading=CORRECTED,
    )


def calibrated_year(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) through the sampled year, with Table 2's best fit and with ours."""
    best = model.best_fit(step)
    both = best.with_sets(best.sets, _found(step, "full")[["best"]].to_numpy())
    observed = searches.observed_samples(step)
    runs = observed.run(both) if observed else searches.year_from_printed_means(both)
    return biomass_table(runs, fit=["Table 2", "ours"])


def spring_envelope(step: Step) -> pd.DataFrame:
    """The least and greatest biomass (mg C/m²) of runs within the ranges calibrated on spring
    alone, the best of that calibration, and the quartiles of the runs. Without biomass in the
    slots, the samples are simulated.
    """
    found = _found(step, "spring")
    samples = searches.samples_in_use(step)
    low, high, best = (found[[name]].to_numpy() for name in ("low", "high", "best"))
    draws = step.random("spring envelope").random((len(low), int(step.value("runs.sensitivity"))))
    runs = samples.run(model.best_fit(step).with_sets(best, low + (high - low) * draws))
    drawn = slice(1, None)
    lower, upper = np.quantile(runs.biomass[..., drawn], [0.25, 0.75], axis=-1).reshape(2, -1)
    return sensitivity.envelope(runs, drawn).assign(
        best=runs.biomass[..., 0].ravel(),
        reading=CORRECTED,
        lower_quartile=lower,
        upper_quartile=upper,
    )


def samples(step: Step) -> pd.DataFrame:
    """The samples of biomass (mg C/m²) in Fig. 3: the user's, or else those of the first twin
    experiment.
    """
    used = searches.samples_in_use(step)
    return pd.DataFrame(
        {
            "group": np.array(GROUPS)[used.group],
            "day": used.day,
            "biomass": used.biomass,
            "period": np.where(used.in_spring(step), "calibration", "validation"),
            "kind": used.kind,
        }
    )


def twin_experiment(step: Step) -> pd.DataFrame:
    """Which parameters a year of samples can recover, when Table 2's best fit made the samples.
    `linear` is the uncertainty left by a linear analysis, and `searched` the error of our searches,
    both as shares of the standard deviation of the initial range.
    """
    truth = model.best_sets(step)
    low, high = model.ranges(step, "initial")
    estimates = _found(step, "twin")["best"].to_numpy().reshape(-1, len(truth)).T
    # A uniform range has a standard deviation of its width over √12.
    searched = np.sqrt(12 * ((estimates - truth) ** 2).mean(axis=1)) / (high - low)
    nudges = 1e-4 * np.diag(high - low)
    twin = searches.twin_samples(step, 0)
    runs = twin.run(model.best_fit(step).with_sets(truth + nudges, truth - nudges))
    up, down = np.split(twin.predicted(runs), 2, axis=1)
    linear = remaining_uncertainty((up - down) / 2e-4, step.setting("twin.noise"))
    return pd.DataFrame(
        {
            "parameter": model.names(step),
            "linear": linear,
            "searched": searched,
            "recovered": np.maximum(linear, searched) <= step.setting("criteria.recovered"),
            "reading": CORRECTED,
        }
    )
