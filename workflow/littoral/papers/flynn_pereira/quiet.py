"""The model without noise: its statistics over windows of time, and whether the species coexist.

`window_tables` takes several steps and gives a table for each, so that wrong models run together.
"""

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.ecology.coexistence import invasions
from littoral.ecology.ricker import Community, stacked, trajectory
from littoral.papers.flynn_pereira import model
from littoral.papers.flynn_pereira.model import NAMES

WHOLE_RUN, LATER, ATTRACTOR, BEST = "whole run", "after year 1", "attractor", "best window"
# By then the printed model's yearly means have settled to four digits.
_SETTLING_YEARS = 10


def _spans(step: Step) -> dict[str, tuple[int, int]]:
    """The first day of each window, and the one after its last, counting day 1 as 0."""
    year, days = int(step.value("year")), model.days(step)
    return {
        WHOLE_RUN: (0, days),
        LATER: (year, days),
        "year 2": (year, 2 * year),
        "year 3": (2 * year, 3 * year),
        ATTRACTOR: ((_SETTLING_YEARS - 1) * year, _SETTLING_YEARS * year),
    }


def _best_span(step: Step, density: Array) -> tuple[int, int]:
    """The window of one or two years whose worst miss of the field's means is least."""
    sums = np.vstack([np.zeros(len(NAMES)), density.cumsum(axis=0)])
    field, found = step.values("field_mean.*"), []
    for length in {min(years * int(step.value("year")), len(density)) for years in (1, 2)}:
        misses = np.abs((sums[length:] - sums[:-length]) / length / field - 1).max(axis=1)
        first = int(misses.round(6).argmin())
        found.append((misses[first], first, first + length))
    return min(found)[1:]


def _communities(steps: list[Step], readings: tuple[str, ...]) -> Community:
    return stacked([model.community(step, reading) for step in steps for reading in readings])


def window_tables(steps: list[Step], readings: tuple[str, ...]) -> list[pd.DataFrame]:
    step, spans = steps[0], _spans(steps[0])
    noise = np.ones((max(end for _, end in spans.values()), len(NAMES)))
    logs = trajectory(_communities(steps, readings), step.value("start"), noise)[1:]
    runs, threshold = iter(logs.swapaxes(0, 1)), step.setting("extinction_threshold")

    def rows(reading: str) -> list[tuple[object, ...]]:
        density, found = np.exp(next(runs)), list[tuple[object, ...]]()
        best = _best_span(step, density[: model.days(step)])
        for window, (first, end) in (spans | {BEST: best}).items():
            # Species by day in memory, which makes the sums over days many times quicker.
            part = np.asfortranarray(density[first:end])
            statistics = part.mean(axis=0).round(2), part.max(axis=0).round(2)
            turns = float(model.turns(part, threshold, int(step.value("year"))))
            shares = (part < threshold).mean(axis=0), [turns] * len(NAMES)
            by_species = zip(NAMES, *statistics, *shares, strict=True)
            found += [(reading, window, first + 1, end, *values) for values in by_species]
        return found

    columns = [
        "reading",
        "window",
        "first_day",
        "last_day",
        "species",
        "mean",
        "peak",
        "days_extinct",
        "turns",
    ]
    return [
        pd.DataFrame([row for reading in readings for row in rows(reading)], columns=columns)
        for _ in steps
    ]


def invasion_table(step: Step, readings: tuple[str, ...]) -> pd.DataFrame:
    year = int(step.value("year"))
    found = invasions(
        _communities([step], readings), step.value("start"), _SETTLING_YEARS * year, year
    )
    residents = found.residents.swapaxes(0, 1).reshape(-1, len(NAMES)).round(1)
    return pd.DataFrame(
        {
            "reading": np.repeat(readings, len(NAMES)),
            "invader": NAMES * len(readings),
            "rate": year * found.rate.T.ravel(),
            **dict(zip(NAMES, residents.T, strict=True)),
        }
    )
