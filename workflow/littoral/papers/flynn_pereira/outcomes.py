"""What noisy runs come to: sums that can be added over batches, and their means and shares."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.randomness import Z_95, share_interval
from littoral.ecology.ricker import Ensemble
from littoral.papers.flynn_pereira import model

EVERY = 10
"""Days between the samples that are kept of a run."""
OURS = "ours"
THRESHOLD, LEAD, START, SEED = "extinction threshold", "lead", "first day", "seed"
POOLED = "years pooled"


class Criteria(NamedTuple):
    """What we take extinction and alternating dominance to mean."""

    threshold: float
    lead: float
    first_day: int
    year: int
    """The days within which each genus must have its turn."""


def our_criteria(step: Step) -> Criteria:
    threshold, lead = step.setting("extinction_threshold"), step.setting("criteria.lead")
    year = int(step.value("year"))
    return Criteria(threshold, lead, first_day=year, year=year)


def other_leads(lead: float) -> list[float]:
    return [lead / 2, lead * 2]


def other_criteria(ours: Criteria, days: int) -> dict[tuple[str, float], Criteria]:
    """Under the kind of choice and its value. Twice our threshold is the starting pair. With the
    years pooled, from either first day, one change of leader is enough for alternation.
    """
    thresholds = [ours.threshold * factor for factor in (0.1, 0.5, 2)]
    return {
        **{(THRESHOLD, value): ours._replace(threshold=value) for value in thresholds},
        **{(LEAD, value): ours._replace(lead=value) for value in other_leads(ours.lead)},
        (START, 0): ours._replace(first_day=0),
        **{(POOLED, day): ours._replace(first_day=day, year=days) for day in (0, ours.first_day)},
    }


def sums(result: Ensemble, criteria: Criteria) -> dict[str, Array]:
    """By species, over the runs."""
    alive, present = result.lowest >= criteria.threshold, result.sampled >= criteria.threshold
    # A species that is first found gone at a check is taken to have lasted half the interval.
    lasted = EVERY * (alive.sum(axis=0) - 0.5 - 0.5 * alive[-1]).clip(0)
    later = result.sampled[criteria.first_day // EVERY :]
    turns = model.turns(later, criteria.threshold, max(1, criteria.year // EVERY))
    earliest = lasted == lasted.min(axis=0)
    species, runs = result.mean.shape
    found = {
        "runs": np.full(species, runs),
        "returned": (~alive[:-1] & present[1:]).any(axis=0).sum(axis=1),
        "alternating": np.full(species, (turns >= criteria.lead).sum()),
        "survivors": alive[-1].sum(axis=1),
        "present": present.sum(axis=(0, 2)) / len(present),
        # Species that go at the same check share the run.
        "lost_first": ((earliest & ~alive[-1]) / earliest.sum(axis=0)).sum(axis=1),
    }
    for name, values in (("mean", result.mean), ("peak", result.peak), ("lasted", lasted)):
        found |= {f"{name}_sum": values.sum(axis=1), f"{name}_squares": (values**2).sum(axis=1)}
    return found


def averages(sums: Mapping[str, Any]) -> dict[str, Array]:
    """Means and shares, most with 95% intervals."""
    runs = sums["runs"]
    found = {"runs": runs}
    for name in ("mean", "peak", "lasted"):
        mean = sums[f"{name}_sum"] / runs
        variance = sums[f"{name}_squares"] / runs - mean**2
        # Without noise the difference is rounding error.
        reach = Z_95 * np.sqrt(np.where(variance > 1e-8 * mean**2, variance, 0) / runs)
        found |= {name: mean, f"{name}_low": mean - reach, f"{name}_high": mean + reach}
    found |= {name: sums[name] / runs for name in ("returned", "alternating")}
    found["surviving"] = sums["survivors"] / runs
    found["surviving_low"], found["surviving_high"] = share_interval(sums["survivors"], runs)
    return found | {name: sums[name] / runs for name in ("present", "lost_first")}
