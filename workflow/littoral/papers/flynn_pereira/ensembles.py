"""The noisy runs, in blocks that keep only their summaries."""

import itertools
import operator
from functools import reduce

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.ricker import Ensemble, ensemble
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import NAMES, READINGS, Scenario

_BATCH = 2000
# For each scenario. With more runs a block adds up more batches, so memory stays flat.
_MOST_BLOCKS = 8
_EVERY = 10


def scenario_blocks(step: Step) -> pd.DataFrame:
    """Each scenario: quantiles and survivors every tenth day, and sums over the runs."""
    return _in_blocks(
        step, model.printed_scenarios(step) + model.own_scenarios(step), "runs", by_day=True
    )


def sweep_blocks(step: Step) -> pd.DataFrame:
    """From no noise to the most: sums over the runs."""
    # Closer together near zero, where survival changes.
    levels = np.linspace(1, 0, step.setting("sweep.levels")) ** 2
    scenarios = [
        Scenario("sweep", reading, level, model.community(step, reading))
        for reading in READINGS
        for level in levels
    ]
    return _in_blocks(step, scenarios, "sweep.runs", by_day=False)


def _in_blocks(
    step: Step, scenarios: list[Scenario], runs_key: str, *, by_day: bool
) -> pd.DataFrame:
    runs = step.setting(runs_key)
    batches = range(0, runs, _BATCH)
    shares = [batches[index::_MOST_BLOCKS] for index in range(min(len(batches), _MOST_BLOCKS))]
    blocks = list(itertools.product(scenarios, shares))

    def batch(scenario: Scenario, first: int) -> pd.DataFrame:
        # All scenarios meet the same draws, so that adding one changes no other.
        result = ensemble(
            scenario.community,
            step.value("start"),
            lowest_noise=scenario.lowest_noise,
            days=model.days(step),
            runs=min(_BATCH, runs - first),
            every=_EVERY,
            random=step.random(runs_key, first),
        )
        return _sums(step, result, by_day)

    def block(number: int) -> pd.DataFrame:
        scenario, firsts = blocks[number]
        table = reduce(operator.add, (batch(scenario, first) for first in firsts)).reset_index()
        return table.assign(
            scenario=scenario.name, reading=scenario.reading, lowest_noise=scenario.lowest_noise
        )

    return step.blocks(len(blocks), block)


def _sums(step: Step, result: Ensemble, by_day: bool) -> pd.DataFrame:
    """By species, over the whole run (with no day) and, if wanted, by day."""
    threshold = step.setting("extinction_threshold")
    later = result.sampled[int(step.value("year")) // _EVERY :]
    alive = result.lowest >= threshold
    # A species that is first found gone at a check is taken to have lasted half the interval.
    lasted = _EVERY * (alive.sum(axis=0) - 0.5 - 0.5 * alive[-1]).clip(0)
    back = ~alive[:-1] & (result.sampled[1:] >= threshold)
    sums = {
        "species": NAMES,
        "runs": result.mean.shape[1],
        "returned": back.any(axis=0).sum(axis=1),
    }
    for name, values in (("mean", result.mean), ("peak", result.peak), ("lasted", lasted)):
        sums |= {f"{name}_sum": values.sum(axis=1), f"{name}_squares": (values**2).sum(axis=1)}
    sums |= {"alternating": model.alternates(step, later).sum(), "day": np.nan}
    totals = pd.DataFrame({**sums, "survivors": alive[-1].sum(axis=1)})
    if not by_day:
        return totals.set_index(["species", "day"])
    ordered = np.sort(result.sampled, axis=-1)
    course = {
        "day": np.repeat(np.arange(len(alive)) * _EVERY, len(NAMES)),
        "species": np.tile(NAMES, len(alive)),
        "runs": result.mean.shape[1],
        "survivors": alive.sum(axis=-1).ravel(),
    }
    for name, share in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
        course[name] = (
            ordered[..., int(share * ordered.shape[-1])].ravel().round(3) * ordered.shape[-1]
        )
    return pd.concat([totals, pd.DataFrame(course)]).set_index(["species", "day"])
