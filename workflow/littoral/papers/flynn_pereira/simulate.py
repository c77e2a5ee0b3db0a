"""Single runs, and what the ensembles come to."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.randomness import hurst_exponent
from littoral.ecology.ricker import rotated_draws, trajectory, under_shared_noise
from littoral.papers.flynn_pereira import model, outcomes
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES, PRINTED_SCENARIOS, listed
from littoral.papers.flynn_pereira.outcomes import OURS, SEED

_SCENARIO = ["scenario", "reading", "lowest_noise", "species"]
_HURST_SERIES = 300
# Closer together near zero, where survival changes.
_SLIDER_LEVELS = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
_SLIDER_RUNS, _SLIDER_DAYS = 600, 30


def _noise(step: Step, scenario: str) -> Array:
    draws = step.random("single runs", int(scenario)).random((model.days(step), len(NAMES)))
    return 1 - (1 - step.value(f"lowest_noise.{scenario}")) * draws


def single_runs(step: Step) -> pd.DataFrame:
    """One seeded run of each scenario, per 50 g of algae, every third day. Both readings meet the
    same noise.
    """
    tables = []
    for scenario in model.printed_scenarios(step):
        density = np.exp(
            trajectory(scenario.community, step.value("start"), _noise(step, scenario.name))
        )
        table = pd.DataFrame(density.round(2), columns=NAMES).reset_index(names="day")[::3]
        tables.append(table.assign(scenario=scenario.name, reading=scenario.reading))
    return pd.concat(tables).assign(kind="simulated")


def noise_histograms(step: Step) -> pd.DataFrame:
    """The share of the draws of ε in each twentieth of 0 to 1, for the single runs."""
    tables = []
    for scenario in PRINTED_SCENARIOS:
        counts, edges = np.histogram(_noise(step, scenario), 20, (0, 1))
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
    days, quantiles = step.table("scenario_blocks").dropna(subset="day"), ["low", "median", "high"]
    table = days.groupby([*_SCENARIO, "day"], sort=False)[[*quantiles, "runs", "survivors"]].sum()
    return (
        table[[*quantiles, "survivors"]]
        .div(table["runs"], axis=0)
        .rename(columns={"survivors": "surviving"})
        .reset_index()
    )


def persistence(step: Step) -> pd.DataFrame:
    """For each scenario, with 95% intervals: mean and peak density, the days until the first fall
    below the extinction threshold (at most the length of the run), and the share that never fell.
    `returned` is the share that fell and came back, `alternating` that with alternating dominance,
    `present` the share of days above the threshold, and `lost_first` the share of runs in which the
    species is the first to fall.
    """
    blocks = step.table("scenario_blocks")
    return _totals(blocks[blocks["day"].isna() & (blocks["choice"] == OURS)])


def scenario_choices(step: Step) -> pd.DataFrame:
    """The same for the paper's scenarios, under our choices and under others. Each other seed is
    one block of the runs, and other criteria are applied to the first batch.
    """
    blocks = step.table("scenario_blocks")
    blocks = blocks[blocks["day"].isna() & blocks["scenario"].isin(PRINTED_SCENARIOS)]
    seeds = blocks[(blocks["choice"] == OURS) & (blocks["lowest_noise"] < 1)]
    number = seeds.groupby(_SCENARIO).cumcount() + 1
    parts = [blocks, seeds.assign(choice=SEED, alternative=number)][: 1 + (number.max() > 1)]
    return _totals(pd.concat(parts), "choice", "alternative").drop(columns="lowest_noise")


def noise_sweep(step: Step) -> pd.DataFrame:
    """The same from no noise (the least ε is 1) to the most (0)."""
    return _totals(step.table("sweep_blocks")).drop(columns="scenario")


def _totals(blocks: pd.DataFrame, *more: str) -> pd.DataFrame:
    sums = blocks.groupby([*more, *_SCENARIO], sort=False).sum(numeric_only=True)
    return pd.DataFrame(outcomes.averages(dict(sums))).reset_index()


def noise_and_persistence(step: Step) -> pd.DataFrame:
    """For the report's slider: the share of runs of the corrected model in which a species has
    never been below the extinction threshold (y), by day (x), for each least ε (setting).
    """
    sets = -(-min(_SLIDER_RUNS, step.setting("runs")) // len(NAMES))
    draws = rotated_draws(step.random("slider"), model.days(step), len(NAMES), sets)
    community, tables = model.community(step, CORRECTED), []
    for level in _SLIDER_LEVELS:
        noise = 1 - (1 - level) * draws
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
            "says": [says, *[""] * (shares.size - 1)],
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables)
