"""Makes the single runs that the figures show, and adds up the ensembles."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.randomness import hurst_exponent
from littoral.ecology.ricker import trajectory, under_shared_noise
from littoral.papers.flynn_pereira import columns, controls, model, outcomes, variations
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    EVERY,
    EXTREME,
    NAMES,
    PRINTED_SCENARIOS,
    READINGS,
    listed,
)
from littoral.papers.flynn_pereira.outcomes import OURS, VISIBLE

_SCENARIO = ["scenario", "reading", "lowest_noise"]
# The number of runs of scenario 4 from which the figures take one.
_CANDIDATES = 500
_HURST_SERIES = 300
# Closer together near zero, where survival changes.
_SLIDER_LEVELS = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
_SLIDER_RUNS = 600
_SLIDER_DAYS = 30


def _noise(step: Step, scenario: str, run: int) -> Array:
    """Return ε by day and species, for the run of this number."""
    draws = step.random("single runs", int(scenario), run).random((model.days(step), len(NAMES)))
    return model.noise(step.value(f"lowest_noise.{scenario}"), draws)


def shown_run(step: Step) -> pd.DataFrame:
    """Which run of scenario 4 the figures show. The text says that every species disappears and
    reappears in the authors' run. So we take the candidates in which each falls below the
    extinction threshold and climbs back to 100, and of those the one whose mean densities are
    nearest their median. If no candidate does that, all count.
    """
    noise = np.stack([_noise(step, EXTREME, run) for run in range(_CANDIDATES)], axis=-1)
    community = model.community(step, CORRECTED)
    runs = under_shared_noise(community, step.value("start"), noise, every=EVERY)
    like_text = outcomes.came_back(runs, step.setting("extinction_threshold"), VISIBLE).all(axis=0)
    eligible = np.flatnonzero(like_text) if like_text.any() else np.arange(_CANDIDATES)
    logs = np.log(runs.mean[:, eligible])
    distance = ((logs - np.median(logs, axis=1, keepdims=True)) ** 2).sum(axis=0)
    run = eligible[distance.round(6).argmin()]
    return pd.DataFrame([{"run": run, "candidates": _CANDIDATES, "like_text": like_text.sum()}])


def _shown_noise(step: Step, scenario: str) -> Array:
    """Return ε of the run that is shown. Mild scenarios vary little, so theirs is the first."""
    run = int(step.table("shown_run")["run"].iloc[0]) if scenario == EXTREME else 0
    return _noise(step, scenario, run)


def single_runs(step: Step) -> pd.DataFrame:
    """One run of each scenario, per 50 g of algae, every third day. Both readings meet the same
    noise.
    """
    tables = []
    for scenario in model.printed_scenarios(step):
        noise = _shown_noise(step, scenario.name)
        density = np.exp(trajectory(scenario.community, step.value("start"), noise))
        table = pd.DataFrame(density.round(2), columns=NAMES).reset_index(names="day")[::3]
        tables.append(table.assign(scenario=scenario.name, reading=scenario.reading))
    return pd.concat(tables).assign(kind="simulated")


def noise_histograms(step: Step) -> pd.DataFrame:
    """The share of the draws of ε in each twentieth of 0 to 1, for the single runs."""
    tables = []
    for scenario in PRINTED_SCENARIOS:
        counts, edges = np.histogram(_shown_noise(step, scenario), 20, (0, 1))
        table = {
            "scenario": scenario,
            "noise": (edges[1:] + edges[:-1]) / 2,
            "share": counts / counts.sum(),
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables).assign(kind="simulated")


def hurst(step: Step) -> pd.DataFrame:
    """The Hurst exponent of our noise, in series as long as a run: the median, and the
    central 95%.
    """
    exponents = hurst_exponent(step.random("hurst").random((_HURST_SERIES, model.days(step))))
    low, median, high = np.quantile(exponents, [0.025, 0.5, 0.975])
    return pd.DataFrame([{"series": _HURST_SERIES, "median": median, "low": low, "high": high}])


def bands(step: Step) -> pd.DataFrame:
    """Every tenth day: the median and the central 90% of the density, averaged over the batches of
    runs, and the share of runs that has never been below the extinction threshold.
    """
    days = step.table("scenario_blocks").dropna(subset="day")
    sums = days.groupby([*_SCENARIO, "species", "day"], sort=False).sum(numeric_only=True)
    table = sums[["low", "median", "high", "survivors"]].div(sums["runs"], axis=0)
    return table.rename(columns={"survivors": "surviving"}).reset_index()


def persistence(step: Step) -> pd.DataFrame:
    """For each scenario, with 95% intervals (Wilson's for a share): mean and peak density, the days
    until the first fall below the extinction threshold (at most the length of the run), and the
    share that never fell. `returned` is the share that fell and came back, `all_returned` that in
    which all three did, `alternating` that with a turn in every cycle, and `lost_first` that in
    which the species is the first to fall. `present` is the share of days above the threshold,
    `visible` that above 100, and `always_visible` the share of runs above 100 throughout years 2
    and 3. A `gap_error` is the standard error of the lead over the next species, or of the last
    over the first.
    """
    blocks = step.table("scenario_blocks")
    ours = blocks["day"].isna() & (blocks["choice"] == OURS) & blocks["reading"].isin(READINGS)
    return _totals(blocks[ours])


def scenario_choices(step: Step) -> pd.DataFrame:
    """The columns of `persistence` for the paper's scenarios and for the controls, under our
    criteria and under others.
    """
    blocks = step.table("scenario_blocks")
    judged = blocks["scenario"].isin(PRINTED_SCENARIOS) | (blocks["reading"] == controls.CONTROL)
    table = _totals(blocks[blocks["day"].isna() & judged], "choice", "alternative")
    return table.drop(columns="lowest_noise")


def noise_sweep(step: Step) -> pd.DataFrame:
    """The columns of `persistence` from no noise (the least ε is 1) to the most (0)."""
    return _totals(step.table("sweep_blocks")).drop(columns="scenario")


def _totals(blocks: pd.DataFrame, *more: str) -> pd.DataFrame:
    """Return the averages over all blocks, by scenario and by the `more` columns."""
    keys = [*more, *_SCENARIO]
    sums = blocks.groupby([*keys, "species"], sort=False).sum(numeric_only=True).reset_index()
    averages = [outcomes.averages(group) for group in columns.grouped(sums, *keys).values()]
    return sums[[*keys, "species"]].join(pd.DataFrame(columns.end_to_end(averages)))


def persistence_variations(step: Step) -> pd.DataFrame:
    """The mean days until each species is first lost in scenario 4, when the corrected model is
    changed. `standard_error` is the largest of a difference between two species. In the `group`
    of nudges one `printed` number is lowered by a twentieth, to `value`; the matches are those of
    `matching`.
    """
    return variations.table(step)


def noise_and_persistence(step: Step) -> pd.DataFrame:
    """For the report's slider: the share of runs of the corrected model in which a species has
    never been below the extinction threshold (y), by day (x), for each least ε (setting). All
    settings share their random numbers, which are passed round the species so that luck cancels.
    """
    draws = model.shared_draws(step, step.random("slider"), min(_SLIDER_RUNS, step.setting("runs")))
    community = model.community(step, CORRECTED)
    tables = []
    for level in _SLIDER_LEVELS:
        noise = model.noise(level, draws)
        runs = under_shared_noise(community, step.value("start"), noise, every=_SLIDER_DAYS)
        shares = (runs.lowest >= step.setting("extinction_threshold")).mean(axis=-1).T
        lasting = ", ".join(
            f"{name} in {share:.0%}" for name, share in zip(NAMES, shares[:, -1], strict=True)
        )
        says = (
            f"When a day's capacity can fall to {100 * level:g}% of normal, the species last all "
            f"{model.days(step):,} days in these shares of {draws.shape[-1]} runs: {lasting}. "
            f"Their mean densities are {listed(runs.mean.mean(axis=-1))}."
        )
        table = {
            "setting": level,
            "series": np.repeat(NAMES, shares.shape[1]),
            "kind": "simulated",
            "x": np.tile(np.arange(shares.shape[1]) * _SLIDER_DAYS, len(NAMES)),
            "y": shares.ravel().round(3),
        }
        # Only the first row of a setting has its sentence.
        tables.append(pd.DataFrame(table).assign(says=pd.Series([says])))
    return pd.concat(tables)
