"""Calibrates the parameters on Table 4, on the user's samples, or on samples of a known model.

The last is called a twin experiment. It shows what a calibration can recover.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.authoring import Step
from littoral.ecology.annual_cycle import YEAR
from littoral.ecology.arrays import Array
from littoral.ecology.calibration import narrowing_search
from littoral.errors import InputError
from littoral.papers.li_1996 import model
from littoral.papers.li_1996.model import GROUPS, Model, Simulation
from littoral.vocabulary import Kind

Evaluate = Callable[[Array], tuple[Array, Array]]
"""Takes parameter sets, and returns the cost of each and whether its run diverged."""
# The other rows of Table 4 follow from these. Consumption tells in which season biomass is high.
_FITTED_ROWS = (
    "biomass",
    "consumption",
    "consumption_rate",
    "assimilation_efficiency",
    "loss_rate",
    "predation_mortality",
)
_MONTH = YEAR / 12


class Samples(NamedTuple):
    """Samples of biomass in mg C/m². The first three arrays have one entry for each sample."""

    day: Array
    """Days count from the start of the first sample's year."""
    group: NDArray[np.intp]
    """The place of the feeding group in `GROUPS`."""
    biomass: Array
    kind: Kind
    start: Array
    """The biomass of each group from which a run to these samples starts."""

    def in_spring(self, step: Step) -> NDArray[np.bool]:
        """Mark the samples of the first weeks, for as long as the paper sampled every third day."""
        length = step.value("sampling.spring_ends") - step.value("sampling.first")
        return np.asarray(self.day < self.day.min() + length + 1)

    def spring(self, step: Step) -> "Samples":
        kept = self.in_spring(step)
        return self._replace(day=self.day[kept], group=self.group[kept], biomass=self.biomass[kept])

    def run(self, candidates: Model) -> Simulation:
        """Run a model from the first sample until just after the last."""
        years = (np.ptp(self.day) + 5) / YEAR
        return candidates.run(years, start=self.start, first_day=self.day.min())

    def predicted(self, runs: Simulation) -> Array:
        """Return the log of the biomass that each run has at each sample, by sample and run."""
        position = np.interp(self.day, runs.days, np.arange(len(runs.days)))
        index = np.minimum(position.astype(int), len(runs.days) - 2)
        before = np.log(runs.biomass[index, self.group])
        after = np.log(runs.biomass[index + 1, self.group])
        return np.asarray(before + (position - index)[:, None] * (after - before))


def observed_samples(step: Step) -> Samples | None:
    """Return the samples in the four biomass slots, or None while those are empty."""
    slots = {name: step.slot(name) for name in (f"biomass_{group.lower()}" for group in GROUPS)}
    filled = [series for series in slots.values() if series and series.y.any()]
    if not any(slots.values()):
        return None
    if len(filled) < len(GROUPS):
        raise InputError(
            "the calibration needs some biomass of all four groups",
            f"Fill {', '.join(slots)} together",
            file="config.yaml",
            place="key papers.li_1996.slots",
        )
    new_year = str(min(series.x.min() for series in filled).astype("M8[Y]"))
    # The fit is on logarithms, so a zero counts as half the group's least positive sample.
    values = [np.maximum(series.y, series.y[series.y > 0].min() / 2) for series in filled]
    return Samples(
        day=np.concatenate([series.days_since(new_year) + 1 for series in filled]),
        group=np.repeat(np.arange(len(GROUPS)), [len(v) for v in values]),
        biomass=np.concatenate(values),
        kind=filled[0].kind,
        # Each group starts from the mean of its samples on its first date.
        start=np.array([v[s.x == s.x[0]].mean() for v, s in zip(values, filled, strict=True)]),
    )


def twin_samples(step: Step, replicate: int) -> Samples:
    """Return samples of Table 2's best fit, taken on the paper's schedule, with lognormal noise."""
    in_spring = np.arange(
        step.value("sampling.first"),
        step.value("sampling.spring_ends") + 1,
        step.value("sampling.interval"),
    )
    # The last sample was taken in the next year.
    last = step.value("sampling.last") + YEAR
    days = np.append(in_spring, np.arange(step.value("sampling.monthly_starts"), last + 1, _MONTH))
    truth = model.best_fit(step).run(1, spin_up=True)
    day = np.tile(days, len(GROUPS))
    group = np.arange(len(GROUPS)).repeat(len(days))
    samples = Samples(day, group, np.empty(len(day)), "simulated", truth.biomass[0, :, 0])
    random = step.random("twin noise", replicate)
    noise = step.setting("twin.noise") * random.standard_normal(len(day))
    return samples._replace(biomass=np.exp(samples.predicted(truth)[:, 0] + noise))


def samples_in_use(step: Step) -> Samples:
    """Return the user's samples, or else those of the first twin experiment."""
    return observed_samples(step) or twin_samples(step, 0)


def against_samples(step: Step, samples: Samples) -> Evaluate:
    """Return a function whose cost is the root mean square of the log ratios to the samples."""
    best = model.best_fit(step)

    def evaluate(sets: Array) -> tuple[Array, Array]:
        runs = samples.run(best.with_sets(sets))
        misses = samples.predicted(runs) - np.log(samples.biomass)[:, None]
        return np.sqrt((misses**2).mean(axis=0)), runs.diverged

    return evaluate


def against_all(step: Step) -> Evaluate:
    """Return the full calibration's cost: against the user's samples, or else against Table 4."""
    if observed := observed_samples(step):
        return against_samples(step, observed)
    best = model.best_fit(step)
    printed = model.printed_table_4(step, _FITTED_ROWS, GROUPS)

    def evaluate(sets: Array) -> tuple[Array, Array]:
        runs = year_from_printed_means(best.with_sets(sets))
        # A rate that underflows is a bad fit, not an infinitely bad one.
        ours = np.maximum(runs.table_4(_FITTED_ROWS, GROUPS, every=5), 1e-6)
        return np.sqrt((np.log(ours / printed) ** 2).mean(axis=(0, 1, 2))), runs.diverged

    return evaluate


def year_from_printed_means(candidates: Model) -> Simulation:
    """Run one year, after a spin-up that starts from the mean stocks of Table 4."""
    start = [candidates.step.value(f"table_4.biomass.{group}") for group in GROUPS]
    return candidates.run(1, spin_up=True, start=start)


def search(step: Step, evaluate: Evaluate, runs: float, stream: int) -> pd.DataFrame:
    """Search Table 2's initial ranges, and return the search's state at up to 30 points."""
    total = max(1, round(runs * step.setting("search.size")))
    size = step.setting("search.round_size")
    rounds = narrowing_search(
        evaluate,
        *model.ranges(step, "initial"),
        runs=total,
        round_size=size,
        keep=step.setting("search.keep"),
        random=step.random("search", stream),
    )
    every = math.ceil(total / size / 30)
    names = model.names(step)
    return pd.concat(
        pd.DataFrame(
            {
                "runs": state.runs,
                "diverged": state.diverged,
                "cost": state.costs[0],
                "parameter": names,
                "best": state.kept[:, 0],
                "low": state.kept.min(axis=1),
                "high": state.kept.max(axis=1),
            }
        )
        for number, state in enumerate(rounds)
        if number % every == 0 or state.runs == total
    )
