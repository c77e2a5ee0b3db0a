"""The noisy runs, in blocks that keep only their summaries."""

import operator
from functools import reduce

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.ricker import Ensemble, ensemble
from littoral.papers.flynn_pereira import model, outcomes
from littoral.papers.flynn_pereira.model import NAMES, READINGS, Scenario
from littoral.papers.flynn_pereira.outcomes import EVERY, OURS

_BATCH = 2000
# For each scenario. With more runs a block adds up more batches, so memory stays flat.
_MOST_BLOCKS = 8
_INDEX = ["choice", "alternative", "species", "day"]


def scenario_blocks(step: Step) -> pd.DataFrame:
    """Each scenario: quantiles and survivors every tenth day, and sums over the runs. The
    first batch of a printed scenario is also summed under other criteria than ours.
    """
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
    runs, criteria = step.setting(runs_key), outcomes.our_criteria(step)
    batches = range(0, runs, _BATCH)
    shares = [batches[index::_MOST_BLOCKS] for index in range(min(len(batches), _MOST_BLOCKS))]
    # Without noise all runs are the same, so one stands for them.
    blocks = [
        (scenario, firsts)
        for scenario in scenarios
        for firsts in (shares if scenario.lowest_noise < 1 else [range(1)])
    ]

    def block(number: int) -> pd.DataFrame:
        scenario, firsts = blocks[number]
        noisy, others = scenario.lowest_noise < 1, list[pd.DataFrame]()

        def batch(first: int) -> pd.DataFrame:
            # All scenarios meet the same draws, so that adding one changes no other.
            result = ensemble(
                scenario.community,
                step.value("start"),
                lowest_noise=scenario.lowest_noise,
                days=model.days(step),
                runs=min(_BATCH, runs - first) if noisy else 1,
                every=EVERY,
                random=step.random(runs_key, first),
            )
            if first == 0 and scenario.name in model.PRINTED_SCENARIOS:
                alternatives = outcomes.other_criteria(criteria, model.days(step)).items()
                others.extend(_totals(result, other, *choice) for choice, other in alternatives)
            parts = [_totals(result, criteria, OURS, 0)]
            parts += [_course(result, criteria.threshold)] if by_day else []
            return pd.concat(parts).set_index(_INDEX) * (1 if noisy else runs)

        table = pd.concat([reduce(operator.add, map(batch, firsts)).reset_index(), *others])
        return table.assign(
            scenario=scenario.name, reading=scenario.reading, lowest_noise=scenario.lowest_noise
        )

    return step.blocks(len(blocks), block)


def _totals(
    result: Ensemble, criteria: outcomes.Criteria, choice: str, alternative: float
) -> pd.DataFrame:
    """By species, over the whole run, so with no day."""
    labels = {"choice": choice, "alternative": alternative, "species": NAMES, "day": np.nan}
    return pd.DataFrame(labels | outcomes.sums(result, criteria))


def _course(result: Ensemble, threshold: float) -> pd.DataFrame:
    """By species and day. The quantiles are weighted by the runs, so that batches can be added."""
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
