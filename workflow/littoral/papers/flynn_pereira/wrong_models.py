"""The judge's tables for many wrong models at once. Only the corrected reading has passes."""

from itertools import pairwise

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.ricker import Ensemble, rotated_draws, stacked, under_shared_noise
from littoral.papers.flynn_pereira import model, outcomes, quiet
from littoral.papers.flynn_pereira.model import CORRECTED, NAMES, PRINTED_SCENARIOS

# Runs of each scenario, in threes. The orders under extreme noise need the most.
_RUNS = {"1": 3, "2": 12, "3": 12, "4": 150}
# As many models as keep the arrays in the processor's cache.
_TOGETHER = 20


def windows(steps: list[Step]) -> list[pd.DataFrame]:
    return quiet.window_tables(steps, (CORRECTED,))


def scenario_choices(steps: list[Step]) -> list[pd.DataFrame]:
    """All models meet the same noise, so a verdict changes with their parameters alone."""
    step, criteria = steps[0], outcomes.our_criteria(steps[0])
    random, noises = step.random("wrong runs"), []
    for name, runs in _RUNS.items():
        draws = rotated_draws(random, model.days(step), len(NAMES), runs // len(NAMES))
        noises.append(1 - (1 - step.value(f"lowest_noise.{name}")) * draws)
    noise, edges = np.concatenate(noises, axis=-1), np.cumsum([0, *_RUNS.values()])
    labels = {"scenario": np.repeat(PRINTED_SCENARIOS, len(NAMES)), "reading": CORRECTED}
    labels |= {"choice": outcomes.OURS, "alternative": 0}
    tables = []
    for first in range(0, len(steps), _TOGETHER):
        communities = [model.community(s, CORRECTED) for s in steps[first : first + _TOGETHER]]
        all_runs = under_shared_noise(
            stacked(communities), step.value("start"), noise, every=outcomes.EVERY
        )
        for index in range(len(communities)):
            parts = [
                outcomes.sums(Ensemble(*(a[..., index, :, start:end] for a in all_runs)), criteria)
                for start, end in pairwise(edges)
            ]
            sums = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
            tables.append(pd.DataFrame(labels | outcomes.averages(sums)))
    return tables
