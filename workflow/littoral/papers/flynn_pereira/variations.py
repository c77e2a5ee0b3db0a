"""Finds how long the species last under extreme noise when the corrected model is changed.

A lead of days takes many runs to see. So every variation meets the same noise as Table 1's model,
and only its difference from that model is added to the result of the full ensemble.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.matching import with_unknowns
from littoral.ecology.ricker import Community
from littoral.papers.flynn_pereira import model, outcomes
from littoral.papers.flynn_pereira.model import CORRECTED, EXTREME, NAMES

TABLE_1 = "The paper's, with the text's r"
ENDLESS = "No end to the run (extrapolated)"
# The `group` of the variations that are neither a "nudge" nor a "match".
_NAMED = "named"
# A nudge multiplies one printed parameter by this.
_NUDGE = 0.95
_RUNS = 900
# How many models are run at once.
_TOGETHER = 4

_Place = int | tuple[int, int] | slice


class _Variation(NamedTuple):
    name: str
    community: Community
    group: str = _NAMED
    printed: float = math.nan
    """For a nudge, the printed number that is lowered."""


def table(step: Step) -> pd.DataFrame:
    """Return a row for Table 1's model, one for each variation, and one for runs without end."""
    ours = model.community(step, CORRECTED)
    varied = [
        _Variation(TABLE_1, ours),
        *_explanations(step, ours),
        *_matches(step, ours),
        *_nudges(step, ours),
    ]
    lasted = _lasted(step, [variation.community for variation in varied])
    full = _extreme(step.table("persistence"))
    days = full["lasted"].to_numpy()
    rows = []
    for variation, change in zip(varied, lasted - lasted[0], strict=True):
        variance = outcomes.gaps(change).var(axis=-1) / change.shape[-1]
        row = {
            "variation": variation.name,
            **dict(zip(NAMES, days + change.mean(axis=-1), strict=True)),
            "standard_error": np.sqrt(variance + full["lasted_gap_error"].to_numpy() ** 2).max(),
            "printed": variation.printed,
            "value": variation.printed * _NUDGE,
            "group": variation.group,
        }
        rows.append(row)
    endless = dict(zip(NAMES, days + _days_beyond_the_run(step), strict=True))
    rows.append({"variation": ENDLESS, **endless, "group": _NAMED})
    return pd.DataFrame(rows).round(dict.fromkeys([*NAMES, "standard_error"], 1))


def _extreme(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table["scenario"] == EXTREME) & (table["reading"] == CORRECTED)]


def _lasted(step: Step, communities: list[Community]) -> Array:
    """Return the days lasted by community, species and set of draws. A set is three runs."""
    draws = model.shared_draws(step, step.random("variations"), min(_RUNS, step.setting("runs")))
    noise = model.noise(step.value(f"lowest_noise.{EXTREME}"), draws)
    threshold = step.setting("extinction_threshold")
    each = model.noisy_runs(step, communities, noise, _TOGETHER)
    days = np.array([outcomes.days_lasted(runs, threshold) for runs in each])
    return np.asarray(days.reshape(len(communities), len(NAMES), len(NAMES), -1).mean(axis=2))


def _days_beyond_the_run(step: Step) -> Array:
    """Return the days that the survivors would add to the mean, if lost at the last year's rate.

    That is 0 for a species without survivors. It is NaN if there are some but none was lost in
    that year, since there is then no rate to go by.
    """
    curves = _extreme(step.table("bands")).pivot(index="day", columns="species", values="surviving")
    last_year = curves.loc[model.days(step) - step.value("year") :, NAMES]
    before, after = last_year.to_numpy()[[0, -1]]
    with np.errstate(divide="ignore", invalid="ignore"):
        rate = np.log(before / after) / np.ptp(last_year.index)
        return np.select([after == 0, rate > 0], [0, after / rate], np.nan)


def _explanations(step: Step, ours: Community) -> list[_Variation]:
    """Return models that lack one difference between the species, or gain a measured one."""
    hyale, danilevskii, penantis = range(len(NAMES))
    fitted = replace(ours, growth_rate=step.values("logistic.*.r"))
    capacity = ours.capacity[danilevskii]
    amplitude = ours.amplitude[danilevskii]
    return [
        _Variation("Each species with its fitted r", fitted),
        _Variation("K₁ lowered to K₂", _with(ours, "capacity", hyale, capacity)),
        _Variation("K₃ raised to K₂", _with(ours, "capacity", penantis, capacity)),
        _Variation("k₃ lowered to k₂", _with(ours, "amplitude", penantis, amplitude)),
    ]


def _matches(step: Step, ours: Community) -> list[_Variation]:
    """Return the other K and α that give the means and peaks of Table 1's model."""
    table = step.table("matching")
    good = table[
        (table["target"] == "twin") & (table["misfit"] <= step.setting("criteria.matched"))
    ]
    unknowns = good.filter(regex="^(K|alpha)_").to_numpy()
    return [
        _Variation(f"Match {start}", with_unknowns(ours, values), "match")
        for start, values in zip(good["start"], unknowns, strict=True)
    ]


def _nudges(step: Step, ours: Community) -> list[_Variation]:
    """Return a model for each printed parameter, in which that is a little lower."""

    def nudged(cell: str, name: str, field: str, at: _Place) -> _Variation:
        lowered = _with(ours, field, at, getattr(ours, field)[at] * _NUDGE)
        return _Variation(name, lowered, "nudge", step.value(cell))

    found = [nudged("rate.model", "the growth rate r", "growth_rate", slice(None))]
    for i, (key, name) in enumerate(model.SPECIES.items()):
        found.append(nudged(f"table_1.{key}.K", f"the capacity K of {name}", "capacity", i))
        found.append(nudged(f"table_1.{key}.k", f"the amplitude k of {name}", "amplitude", i))
        others = [j for j in range(len(NAMES)) if j != i]
        for j, cell in zip(others, step.ids(f"table_1.{key}.alpha_*"), strict=True):
            found.append(nudged(cell, f"the α of {NAMES[j]} on {name}", "competition", (i, j)))
    return found


def _with(of: Community, field: str, at: _Place, value: float) -> Community:
    """Return the community with one entry of one of its arrays changed."""
    values = getattr(of, field).copy()
    values[at] = value
    return replace(of, **{field: values})
