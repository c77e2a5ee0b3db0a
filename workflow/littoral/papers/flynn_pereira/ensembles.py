"""Makes the noisy runs, and keeps only their sums.

A batch is the runs of one scenario that are computed at once. A block adds up one or more batches,
and the blocks are shared out among the jobs.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.ricker import Ensemble, ensemble
from littoral.papers.flynn_pereira import columns, controls, model, outcomes
from littoral.papers.flynn_pereira.model import (
    CORRECTED,
    EVERY,
    EXTREME,
    NAMES,
    OPPOSITE,
    PRINTED_SCENARIOS,
    READINGS,
    Scenario,
)
from littoral.papers.flynn_pereira.outcomes import OURS, THRESHOLD
from littoral.vocabulary import AS_PRINTED

# The runs in a batch. It is a multiple of three, since runs may share their draws in sets of three.
_BATCH = 2001
# The most blocks of one scenario. With more runs each adds up more batches, so memory stays flat.
_MOST_BLOCKS = 8
# Telling a tie in persistence from a lead of ten days takes this many times the runs.
_MORE_WHEN_EXTREME = 3
_CONTROL_RUNS = 500
_PRINTED_RATE_RUNS = 1000
_INDEX = ["choice", "alternative", "species", "day"]


def scenario_blocks(step: Step) -> pd.DataFrame:
    """Each scenario and control: quantiles and survivors every tenth day, and sums over the runs
    under our criteria and others.
    """
    runs = step.setting("runs")
    scenarios = [
        *model.printed_scenarios(step),
        *model.own_scenarios(step),
        Scenario("1", OPPOSITE, 1, model.community(step, OPPOSITE)),
        *controls.scenarios(step),
    ]
    return _in_blocks(step, [(each, _runs_of(each, runs)) for each in scenarios], "runs")


def _runs_of(scenario: Scenario, runs: int) -> int:
    """Return how often to run a scenario, given the setting `runs`.

    It is more where a small gap between species must be seen, and fewer where the outcome is plain.
    """
    if _decides_order(scenario):
        return runs * _MORE_WHEN_EXTREME
    if scenario.reading == controls.CONTROL:
        return min(runs, _CONTROL_RUNS)
    if scenario.reading == AS_PRINTED:
        return min(runs, _PRINTED_RATE_RUNS)
    return runs


def sweep_blocks(step: Step) -> pd.DataFrame:
    """From no noise to the most: sums over the runs."""
    # Closer together near zero, where survival changes.
    levels = np.linspace(1, 0, step.setting("sweep.levels")) ** 2
    runs = step.setting("sweep.runs")
    sized = [
        (Scenario("sweep", reading, level, model.community(step, reading)), runs)
        for reading in READINGS
        for level in levels
    ]
    return _in_blocks(step, sized, "sweep.runs")


def _decides_order(scenario: Scenario) -> bool:
    """Return whether the species are ranked on this scenario.

    Its draws are then rotated among the species, as `model.shared_draws` describes.
    """
    return scenario.name == EXTREME and scenario.reading == CORRECTED and scenario.lowest_noise < 1


def _in_blocks(step: Step, sized: Sequence[tuple[Scenario, int]], stream: str) -> pd.DataFrame:
    """Run each scenario as often as the number beside it says."""
    blocks = []
    for scenario, runs in sized:
        # A batch is known by its first run. Without noise one run stands for all.
        firsts = range(0, runs, _BATCH) if scenario.lowest_noise < 1 else range(1)
        for index in range(min(len(firsts), _MOST_BLOCKS)):
            blocks.append((scenario, runs, firsts[index::_MOST_BLOCKS]))

    def block(number: int) -> pd.DataFrame:
        scenario, runs, firsts = blocks[number]
        table = _batch(step, scenario, runs, firsts[0], stream)
        for first in firsts[1:]:
            # Only a scenario's first batch has rows that the others lack.
            batch = _batch(step, scenario, runs, first, stream)
            table += batch.reindex(table.index, fill_value=0)
        return table.reset_index().assign(
            scenario=scenario.name, reading=scenario.reading, lowest_noise=scenario.lowest_noise
        )

    return step.blocks(len(blocks), block)


def _batch(step: Step, scenario: Scenario, runs: int, first: int, stream: str) -> pd.DataFrame:
    """Return the sums over the batch of a scenario's runs that begins with run `first`."""
    noisy = scenario.lowest_noise < 1
    rotated = _decides_order(scenario)
    # Every scenario starts the same stream afresh, so that adding one changes no other.
    result = ensemble(
        scenario.community,
        step.value("start"),
        lowest_noise=scenario.lowest_noise,
        days=model.days(step),
        runs=min(_BATCH, runs - first) if noisy else 1,
        every=EVERY,
        random=step.random(stream, first),
        rotated=rotated,
    )
    ours = outcomes.our_criteria(step)
    tried = {(OURS, 0.0): ours}
    if scenario.name in PRINTED_SCENARIOS or scenario.reading == controls.CONTROL:
        for (kind, value), other in outcomes.other_criteria(ours, model.days(step)).items():
            # One batch is enough for a share of runs, but not for the order of the species.
            if first == 0 or (kind == THRESHOLD and rotated):
                tried[kind, value] = other
    parts = [_totals(result, tried, rotated=rotated)]
    if stream == "runs" and scenario.reading in READINGS:
        parts.append(_course(result, ours.threshold))
    # Without noise only one run was made, and it stands for all of them.
    return pd.concat(parts).set_index(_INDEX) * (1 if noisy else runs)


def _totals(
    result: Ensemble, tried: Mapping[tuple[str, float], outcomes.Criteria], *, rotated: bool
) -> pd.DataFrame:
    """Return the sums by criteria and species. They cover the whole run, so they have no day."""
    sums = [outcomes.sums(result, criteria, rotated=rotated) for criteria in tried.values()]
    labels = [(kind, value, name, np.nan) for kind, value in tried for name in NAMES]
    return pd.DataFrame(labels, columns=_INDEX).join(pd.DataFrame(columns.end_to_end(sums)))


def _course(result: Ensemble, threshold: float) -> pd.DataFrame:
    """Return the quantiles and survivors by species and day.

    The quantiles are multiplied by the number of runs, so that batches can be added.
    """
    ordered = np.sort(result.sampled, axis=-1)
    samples, _, runs = ordered.shape
    course = {
        "choice": OURS,
        "alternative": 0,
        "day": np.repeat(np.arange(samples) * EVERY, len(NAMES)),
        "species": np.tile(NAMES, samples),
        "runs": runs,
        "survivors": (result.lowest >= threshold).sum(axis=-1).ravel(),
    }
    for name, share in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
        course[name] = ordered[..., int(share * runs)].ravel().round(3) * runs
    return pd.DataFrame(course)
