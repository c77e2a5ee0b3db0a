"""Makes the judges' tables for many wrong models at once.

They run under the corrected reading alone. Wrong models show how easily a claim passes, and the
claims about the runs pass only under that reading.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.matching import capacities_for, quiet_densities
from littoral.ecology.ricker import Community, Ensemble, stacked
from littoral.papers.flynn_pereira import columns, model, outcomes, quiet
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES

# Runs of each scenario, in threes. The orders under extreme noise need the most.
_RUNS = {"1": 3, "2": 12, "3": 12, "4": 150}
# How many models are run at once.
_TOGETHER = 20


def _communities(steps: list[Step]) -> list[Community]:
    """Return each model with its K fitted to the field's means, as the authors fitted theirs."""
    step = steps[0]
    communities = [model.community(each, CORRECTED) for each in steps]
    if not step.setting("criteria").get("rivals_fitted", True):
        return communities
    means = step.values("field_mean.*")
    fitted = capacities_for(stacked(communities), step.value("start"), model.days(step), means)
    return [replace(each, capacity=found) for each, found in zip(communities, fitted, strict=True)]


def windows(steps: list[Step]) -> list[pd.DataFrame]:
    """Return the statistics over the whole run, and over the window that fits best."""
    days = model.days(steps[0])
    runs = quiet_densities(stacked(_communities(steps)), steps[0].value("start"), days)
    return [
        quiet.window_table(step, CORRECTED, density, {quiet.WHOLE_RUN: (0, days)})
        for step, density in zip(steps, runs.swapaxes(0, 1), strict=True)
    ]


def scenario_choices(steps: list[Step]) -> list[pd.DataFrame]:
    """Run all models under the same noise, so that only their parameters can change a verdict."""
    step = steps[0]
    random = step.random("wrong runs")
    noises = []
    for name, runs in _RUNS.items():
        draws = model.shared_draws(step, random, runs)
        noises.append(model.noise(step.value(f"lowest_noise.{name}"), draws))
    each = model.noisy_runs(step, _communities(steps), np.concatenate(noises, axis=-1), _TOGETHER)
    criteria = outcomes.our_criteria(step)
    return [_averages(runs, criteria) for runs in each]


def _averages(runs: Ensemble, criteria: outcomes.Criteria) -> pd.DataFrame:
    """Return one model's table, from its runs of all scenarios side by side."""
    parts = []
    for start, end in pairwise(np.cumsum([0, *_RUNS.values()])):
        scenario = Ensemble(*(array[..., start:end] for array in runs))
        parts.append(outcomes.averages(outcomes.sums(scenario, criteria)))
    table = columns.end_to_end(parts)
    # So few runs would leave most orders undecided, so their averages are taken at face value.
    table |= {name: np.zeros_like(table[name]) for name in table if name.endswith("_gap_error")}
    labels = {
        "choice": outcomes.OURS,
        "alternative": 0,
        "scenario": np.repeat(list(_RUNS), len(NAMES)),
        "reading": CORRECTED,
    }
    return pd.DataFrame(labels | table)


def persistence_variations(steps: list[Step]) -> list[pd.DataFrame]:
    """Return empty tables. A wrong model needs no alternatives and no breaking point."""
    return [pd.DataFrame()] * len(steps)


def noise_sweep(steps: list[Step]) -> list[pd.DataFrame]:
    """Return empty tables. A wrong model needs no breaking point."""
    return [pd.DataFrame(columns=["reading", "alternating"])] * len(steps)
