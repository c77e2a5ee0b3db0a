"""Single runs, and what the ensembles come to."""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.randomness import Z_95, hurst_exponent, share_interval
from littoral.ecology.ricker import trajectory
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import NAMES, PRINTED_SCENARIOS

_SCENARIO = ["scenario", "reading", "lowest_noise", "species"]
_HURST_SERIES = 300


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
    `returned` is the share that fell and came back, and `alternating` that with alternating
    dominance.
    """
    blocks = step.table("scenario_blocks")
    return _totals(blocks[blocks["day"].isna()])


def noise_sweep(step: Step) -> pd.DataFrame:
    """The same from no noise (the least ε is 1) to the most (0)."""
    return _totals(step.table("sweep_blocks")).drop(columns="scenario")


def _totals(blocks: pd.DataFrame) -> pd.DataFrame:
    sums = blocks.groupby(_SCENARIO, sort=False).sum(numeric_only=True)
    runs, table = sums["runs"], sums[["runs"]].copy()
    for name in ("mean", "peak", "lasted"):
        mean = sums[f"{name}_sum"] / runs
        variance = sums[f"{name}_squares"] / runs - mean**2
        # Without noise the difference is rounding error.
        reach = Z_95 * np.sqrt(variance.where(variance > 1e-8 * mean**2, 0) / runs)
        table[name], table[f"{name}_low"], table[f"{name}_high"] = mean, mean - reach, mean + reach
    table["returned"], table["alternating"] = sums["returned"] / runs, sums["alternating"] / runs
    table["surviving"] = sums["survivors"] / runs
    table["surviving_low"], table["surviving_high"] = share_interval(sums["survivors"], runs)
    return table.reset_index()
