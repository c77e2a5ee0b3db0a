"""Summarises noisy runs: first as sums that add up over batches, then as means and shares."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.randomness import Z_95, share_interval
from littoral.ecology.ricker import Ensemble
from littoral.papers.flynn_pereira.columns import Columns
from littoral.papers.flynn_pereira.model import EVERY

VISIBLE = 100
"""About the least density that the eye tells from zero on the axis of Fig. 4."""

# The values of the column `choice`: our own criteria, or which of them is changed.
OURS = "ours"
THRESHOLD = "extinction threshold"
LEAD = "lead"
START = "first day"
SPAN = "days for a turn"
SPARED = "cycles without a turn"
POOLED = "years pooled"

# The outcomes in which the species are compared.
_COMPARED = ("peak", "lasted", "present", "visible", "surviving")


class Criteria(NamedTuple):
    """What we take extinction and alternating dominance to mean."""

    threshold: float
    """The density below which a species is lost."""
    lead: float
    """The share of each span for which each genus must be the most abundant."""
    first_day: int
    """The day from which turns are looked for."""
    span: int
    """The days within which each genus must have its turn."""
    spared: int = 0
    """How many spans may go without a turn."""


def our_criteria(step: Step) -> Criteria:
    """Return our criteria, which ask for a turn in every cycle after the first year's rise."""
    return Criteria(
        threshold=step.setting("extinction_threshold"),
        lead=step.setting("criteria.lead"),
        first_day=int(step.value("year")),
        span=int(step.value("cycle")),
    )


def other_criteria(ours: Criteria, days: int) -> dict[tuple[str, float], Criteria]:
    """Return the other criteria, each under the kind of choice and its value.

    Each differs from ours in one choice. With our threshold of 1, the higher one is the two animals
    with which a run starts. With the years pooled, one change of leader is enough for alternation.
    """
    others: dict[tuple[str, float], Criteria] = {}
    for threshold in (ours.threshold / 10, ours.threshold * 2):
        others[THRESHOLD, threshold] = ours._replace(threshold=threshold)
    for lead in (ours.lead / 2, ours.lead * 2):
        others[LEAD, lead] = ours._replace(lead=lead)
    others[START, ours.span] = ours._replace(first_day=ours.span)
    others[SPAN, 2 * ours.span] = ours._replace(span=2 * ours.span)
    others[SPARED, 1] = ours._replace(spared=1)
    for day in (0, ours.first_day):
        others[POOLED, day] = ours._replace(first_day=day, span=days)
    return others


def turns(density: Array, threshold: float, span: int, spared: int = 0) -> Array:
    """Return the least share of a span of samples for which either genus is the most abundant.

    Dominance alternates if that reaches `criteria.lead`. If Hyale leads on 12 of 18 samples
    and a Caprella on 6, it is 1/3. It is NaN unless Hyale correlates negatively with both Caprella.

    Each span is looked at alone, since one genus replacing the other for good is no alternation.
    The `spared` worst spans are passed over. `density` is by sample and species, and may have a
    last axis of runs.
    """
    # Below the threshold a species neither leads nor correlates; its digits there are rounding.
    present = np.where(density >= threshold, density, 0)
    hyale, danilevskii, penantis = present.swapaxes(0, 1)
    ahead = hyale - np.maximum(danilevskii, penantis)
    span = min(span, len(ahead))
    count = len(ahead) // span
    spans = ahead[: count * span].reshape(count, span, *ahead.shape[1:])
    leads = np.minimum((spans > 0).sum(axis=1), (spans < 0).sum(axis=1)) / span
    least = np.sort(leads, axis=0)[min(spared, count - 1)]
    present -= present.mean(axis=0)
    covariances = np.einsum("d...,ds...->s...", present[:, 0], present[:, 1:])
    return np.where((covariances < 0).all(axis=0), least, np.nan)


def days_lasted(result: Ensemble, threshold: float) -> Array:
    """Return the days until a species first falls below the threshold, at most the whole run.

    One that is first found gone at a check is taken to have lasted half the interval.
    """
    alive = result.lowest >= threshold
    # Alive at days 0, 10 and 20 but not at 30 gives 25 days. A survivor gets no half interval more.
    return np.asarray(EVERY * (_count(alive) - 0.5 - 0.5 * alive[-1]).clip(0))


def _count(samples: NDArray[np.bool_]) -> Array:
    """Count the true samples. Small integers add up faster."""
    return np.asarray(samples.sum(axis=0, dtype=np.uint16), dtype=float)


def came_back(result: Ensemble, threshold: float, to: float) -> Array:
    """Return whether a species fell below the threshold, and later reached the density `to`."""
    return np.asarray(((result.lowest[:-1] < threshold) & (result.sampled[1:] >= to)).any(axis=0))


def sums(result: Ensemble, criteria: Criteria, *, rotated: bool = False) -> Columns:
    """Return counts and sums over the runs, by species.

    `rotated` runs share their draws in threes, so each such set is one sample of a gap.
    """
    threshold = criteria.threshold
    by_run = {
        "mean": result.mean,
        "peak": result.peak,
        "lasted": days_lasted(result, threshold),
        "present": _count(result.sampled >= threshold) / len(result.sampled),
        "visible": _count(result.sampled >= VISIBLE) / len(result.sampled),
        "surviving": (result.lowest[-1] >= threshold).astype(float),
    }
    later = result.sampled[criteria.first_day // EVERY + 1 :]
    shortest_turn = turns(later, threshold, max(1, criteria.span // EVERY), criteria.spared)
    returned = came_back(result, threshold, threshold)
    earliest = by_run["lasted"] == by_run["lasted"].min(axis=0)
    species, runs = result.mean.shape
    sets = runs // species if rotated else runs
    found = {
        "runs": np.full(species, runs),
        "sets": np.full(species, sets),
        "returned": returned.sum(axis=1),
        "all_returned": np.full(species, returned.all(axis=0).sum()),
        "alternating": np.full(species, (shortest_turn >= criteria.lead).sum()),
        "always_visible": (later.min(axis=0) >= VISIBLE).sum(axis=1),
        # If two species are first found gone at the same check, each gets half of that run.
        "lost_first": (earliest * (1 - by_run["surviving"]) / earliest.sum(axis=0)).sum(axis=1),
    }
    for name, values in by_run.items():
        found[f"{name}_sum"] = values.sum(axis=1)
        found[f"{name}_squares"] = (values**2).sum(axis=1)
        by_set = values.reshape(species, -1, sets).mean(axis=1)
        found[f"{name}_gap_squares"] = (gaps(by_set) ** 2).sum(axis=1)
    return found


def gaps(values: Array) -> Array:
    """Return the lead of each species over the next, and of the last over the first."""
    return values - np.roll(values, -1, axis=0)


def averages(sums: Columns) -> Columns:
    """Return the means and shares of one scenario, with 95% intervals and the errors of `gaps`."""
    runs = sums["runs"]
    found = {"runs": runs}
    for name in ("mean", "peak", "lasted"):
        mean = sums[f"{name}_sum"] / runs
        reach = Z_95 * _standard_error(mean, sums[f"{name}_squares"], runs, mean)
        found |= {name: mean, f"{name}_low": mean - reach, f"{name}_high": mean + reach}
    surviving_low, surviving_high = share_interval(sums["surviving_sum"], runs)
    found |= {
        "returned": sums["returned"] / runs,
        "alternating": sums["alternating"] / runs,
        "surviving": sums["surviving_sum"] / runs,
        "surviving_low": surviving_low,
        "surviving_high": surviving_high,
        "present": sums["present_sum"] / runs,
        "lost_first": sums["lost_first"] / runs,
        "all_returned": sums["all_returned"] / runs,
        "visible": sums["visible_sum"] / runs,
        "always_visible": sums["always_visible"] / runs,
    }
    for name in _COMPARED:
        squares = sums[f"{name}_gap_squares"]
        means = found[name]
        found[f"{name}_gap_error"] = _standard_error(
            gaps(means), squares, sums["sets"], means.max()
        )
    return found


def _standard_error(mean: Array, squares: Array, samples: Array, size: Array) -> Array:
    """Return the standard error of a mean. `size` is that of the values that were summed."""
    variance = squares / samples - mean**2
    # Without noise the difference is rounding error.
    return np.sqrt(np.where(variance > 1e-8 * size**2, variance, 0) / samples)
