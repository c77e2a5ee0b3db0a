"""The model's runs, and what the ensembles come to."""

from typing import Any

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.calibration import remaining_uncertainty
from littoral.ecology.nematodes import Runs
from littoral.papers.li_1996 import forcing, model, searches, sensitivity
from littoral.papers.li_1996.model import COLUMNS, CORRECTED, FACTORS, GROUPS, READINGS
from littoral.vocabulary import AS_PRINTED


def eq_5_sweep(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) under eq. 5 as printed, for multiples of the fitted predators. It
    gives the printed equation its own chance to match the total.
    """
    factors = np.geomspace(1, 1000, 91)
    sets = _with_more(step, factors, model.SYMBOLS["grazing"])
    runs = model.long_run(step, sets, forcing.in_use(step), AS_PRINTED)
    table = pd.DataFrame(runs.biomass[:-1].mean(axis=0).T, columns=GROUPS)
    return table.assign(
        total=table.sum(axis=1), factor=factors, diverged=runs.diverged, reading=AS_PRINTED
    )


def _with_more(step: Step, factors: Array, grazing: tuple[str, ...]) -> Array:
    sets = model.best_sets(step, len(factors))
    sets[model.rows_of(step, grazing)] *= factors
    return sets


def _daily(step: Step, reading: str) -> tuple[Array, dict[str, Array]]:
    sets, environment = model.best_sets(step), forcing.in_use(step)
    if reading == AS_PRINTED:
        sweep = step.table("eq_5_sweep")
        nearest = np.abs(np.log(sweep["total"] / step.value("table_4.biomass.total"))).argmin()
        sets = _with_more(step, sweep["factor"].to_numpy()[[nearest]], model.SYMBOLS["grazing"])
    runs = model.long_run(step, sets, environment, reading, daily=True)
    table = model.quantities(step, sets, environment, runs, reading)
    return runs.days[:-1], {name: values[..., 0] for name, values in table.items()}


def table_4(step: Step) -> pd.DataFrame:
    """Table 4 from a daily run with Table 2's best fit: with eq. 5 corrected, and as printed with
    the number of predators that comes nearest to the total. Units are the paper's.
    """
    rows = []
    for reading in READINGS:
        for quantity, values in _daily(step, reading)[1].items():
            summaries = zip(COLUMNS, model.summarised(values).T, strict=True)
            rows += [(reading, quantity, column, *summary) for column, summary in summaries]
    return pd.DataFrame(rows, columns=["reading", "quantity", "group", *model.STATISTICS])


def long_run(step: Step) -> pd.DataFrame:
    """The runs behind Table 4, every fifth day. Days count from the start of the first year."""
    shown, tables = ("biomass", "consumption", "loss", "loss_rate", "production_efficiency"), []
    for reading in READINGS:
        days, table = _daily(step, reading)
        for index, group in enumerate(GROUPS):
            columns = {name: table[name][::5, index] for name in shown}
            tables.append(
                pd.DataFrame({"reading": reading, "group": group, "day": days[::5], **columns})
            )
    return pd.concat(tables)


def stock_causes(step: Step) -> pd.DataFrame:
    """Mean biomass (mg C/m²) when the groups are given one loss rate, one diet or one refuge from
    predators: that of 2B.
    """
    equalised = {
        "nothing": (),
        "loss rate": "loss_rate",
        "diet": "detritus_path",
        "refuge": "aggregation",
    }
    sets = model.best_sets(step, len(equalised))
    for column, name in enumerate(equalised.values()):
        if name:
            rows = model.rows_of(step, model.SYMBOLS[str(name)])
            sets[rows, column] = sets[rows[-1], column]
    means = model.long_run(step, sets, forcing.in_use(step)).biomass[:-1].mean(axis=0)
    return pd.DataFrame(means.T, columns=GROUPS).assign(
        equalised=list(equalised), reading=CORRECTED
    )


def calibration_progress(step: Step) -> pd.DataFrame:
    """The course of the calibration: the best cost (root mean square of log ratios), the runs that
    diverged so far, and the median range as a share of the initial one.
    """
    states = step.table("search_states").query("purpose == 'full'")
    low, high = model.ranges(step, "initial")
    states["width"] = (states["high"] - states["low"]) / np.resize(high - low, len(states))
    observed = searches.observed_samples(step)
    progress = states.groupby("runs", as_index=False)[["cost", "diverged", "width"]].median()
    progress["cost_of_table_2"] = searches.against_all(step)(model.best_sets(step))[0][0]
    return progress.assign(
        fitted_to=f"{observed.kind} biomass" if observed else "Table 4", reading=CORRECTED
    )


def _found(step: Step, purpose: str) -> pd.DataFrame:
    states = step.table("search_states")
    states = states[states["purpose"] == purpose]
    return states.query("runs == runs.max()")


def table_2(step: Step) -> pd.DataFrame:
    """Our calibration beside Table 2's. Unless the biomass slots are filled it is fitted to Table
    4, under a forcing that rests on Table 2, so it is calibrated and replicates nothing.
    """
    table = _found(step, "full")[["parameter", "best", "low", "high"]]
    low, high = model.ranges(step, "calibrated")
    table = table.assign(
        printed_best=model.best_sets(step)[:, 0], printed_low=low, printed_high=high
    )
    return table.assign(overlap=(table["low"] <= high) & (table["high"] >= low), reading=CORRECTED)


def calibrated_year(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) through the sampled year, with Table 2's best fit and with ours."""
    sets = np.column_stack([model.best_sets(step), _found(step, "full")["best"]])
    observed, environment = searches.observed_samples(step), forcing.in_use(step)
    runs = (
        observed.run(step, sets, environment)
        if observed
        else searches.year_from_printed_means(step, sets, environment)
    )
    return _by_group(runs, "fit", ["Table 2", "ours"])


def _by_group(runs: Runs, column: str, names: list[str]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {column: name, "group": group, "day": runs.days, "biomass": runs.biomass[:, g, r]}
        )[::2]
        for r, name in enumerate(names)
        for g, group in enumerate(GROUPS)
    ).assign(reading=CORRECTED)


def spring_envelope(step: Step) -> pd.DataFrame:
    """The least and greatest biomass (mg C/m²) of runs within the ranges calibrated on spring
    alone, and the best of that calibration. Without biomass in the slots, the samples are
    simulated.
    """
    found, samples = _found(step, "spring"), searches.samples_in_use(step)
    low, high, best = (found[[name]].to_numpy() for name in ("low", "high", "best"))
    draws = step.random("spring envelope").random((len(low), int(step.value("runs.sensitivity"))))
    runs = samples.run(step, np.hstack([best, low + (high - low) * draws]), forcing.in_use(step))
    table = sensitivity.envelope(runs, slice(1, None))
    return table.assign(best=runs.biomass[..., 0].ravel(), reading=CORRECTED)


def samples(step: Step) -> pd.DataFrame:
    """The samples of biomass (mg C/m²) in Fig. 3: the user's, or else those of the first twin
    experiment.
    """
    used = searches.samples_in_use(step)
    period = np.where(used.in_spring(step), "calibration", "validation")
    group = np.array(GROUPS)[used.group.astype(int)]
    return pd.DataFrame(
        {
            "group": group,
            "day": used.day,
            "biomass": used.biomass,
            "period": period,
            "kind": used.kind,
        }
    )


def twin_experiment(step: Step) -> pd.DataFrame:
    """Which parameters a year of samples can recover, when Table 2's best fit made the samples.
    `linear` is the uncertainty left by a linear analysis, and `searched` the error of our searches,
    both as shares of the standard deviation of the initial range.
    """
    truth, (low, high) = model.best_sets(step), model.ranges(step, "initial")
    estimates = _found(step, "twin")["best"].to_numpy().reshape(-1, len(truth)).T
    searched = np.sqrt(12 * ((estimates - truth) ** 2).mean(axis=1)) / (high - low)
    nudges, twin = 1e-4 * np.diag(high - low), searches.twin_samples(step, 0)
    runs = twin.run(step, truth + np.hstack([nudges, -nudges]), forcing.in_use(step))
    up, down = np.split(twin.predicted(runs), 2, axis=1)
    linear = remaining_uncertainty((up - down) / 2e-4, step.setting("twin.noise"))
    recovered = np.maximum(linear, searched) <= step.setting("criteria.recovered")
    table = {
        "parameter": model.names(step),
        "linear": linear,
        "searched": searched,
        "recovered": recovered,
    }
    return pd.DataFrame(table).assign(reading=CORRECTED)


def envelopes(step: Step) -> pd.DataFrame:
    """The least and greatest biomass (mg C/m²) for each group of Table 3, with the runs that
    diverged.
    """
    merged = {"low": "min", "high": "max", "runs": "sum", "diverged": "sum"}
    blocks = step.table("envelope_blocks").groupby(["factor", "group", "day"], as_index=False)
    return blocks.agg(merged).assign(reading=CORRECTED)


def sobol_indices(step: Step) -> pd.DataFrame:
    """Sobol indices of Table 3's groups for the year's mean log biomass, under each forcing.
    Diverged runs stay in, at the ceiling.
    """
    from scipy.stats import sobol_indices as indices

    tables = []
    for name, runs in step.table("sobol_samples").groupby("forcing", sort=False):
        of = {matrix: rows[list(GROUPS)].to_numpy().T for matrix, rows in runs.groupby("matrix")}
        outputs = {
            "f_A": of["A"],
            "f_B": of["B"],
            "f_AB": np.array([of[factor] for factor in FACTORS]),
        }
        found = indices(func=outputs, n=of["A"].shape[1])  # type: ignore[arg-type]
        table = {
            "forcing": name,
            "group": np.repeat(GROUPS, len(FACTORS)),
            "factor": np.tile(list(FACTORS), len(GROUPS)),
            "first_order": found.first_order.ravel().round(5),
            "total_order": found.total_order.ravel().round(5),
        }
        tables.append(pd.DataFrame(table).assign(runs=len(runs), diverged=runs["diverged"].sum()))
    return pd.concat(tables).assign(reading=CORRECTED)


def estuary_gradient(step: Step) -> pd.DataFrame:
    """The total's mean biomass (mg C/m²) and its coefficient of variation through the last year, as
    the macrobenthos grows from the mouth to upstream. With the macrobenthos as the main predator,
    its kind makes no difference, since polychaetes and epibenthos share one Q10.
    """
    mouth, upstream = step.setting("gradient")
    factors, tables = np.geomspace(mouth, upstream, 15), []
    sets = _with_more(step, factors, model.SYMBOLS["grazing"][2:])
    alternatives = forcing.alternatives(step)
    for name in ("in use", "scarcer food", "warmer year"):
        runs = model.long_run(step, sets, alternatives[name])
        total = runs.biomass[-step.setting("steps_per_year") :].sum(axis=1)
        table = {"mean": total.mean(axis=0), "variation": total.std(axis=0) / total.mean(axis=0)}
        tables.append(
            pd.DataFrame(
                {"forcing": name, "macrobenthos": factors, **table, "diverged": runs.diverged}
            )
        )
    return pd.concat(tables).assign(reading=CORRECTED)


def scenario_runs(step: Step) -> pd.DataFrame:
    """Biomass (mg C/m²) under each scenario of config.yaml, beside the unchanged model."""
    unchanged: dict[str, Any] = {"name": "unchanged"}
    tables, scenarios = [], step.setting("scenarios")
    for scenario in (unchanged, *scenarios):
        sets, changes = model.best_sets(step), scenario.get("parameters", {})
        sets[model.rows_of(step, tuple(changes)), 0] = list(changes.values())
        environment = forcing.in_use(step).changed(
            scenario.get("scale", {}), scenario.get("warming", 0)
        )
        runs = model.long_run(step, sets, environment)
        tables.append(
            _by_group(runs, "scenario", [scenario["name"]]).assign(diverged=runs.diverged[0])
        )
    return pd.concat(tables)
