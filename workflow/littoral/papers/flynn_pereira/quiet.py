"""Summarises a run without noise over windows of time."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from littoral.authoring import Step
from littoral.ecology.arrays import Array
from littoral.papers.flynn_pereira import model, outcomes

WHOLE_RUN = "whole run"
ATTRACTOR = "attractor"
BEST = "best window"

Span = tuple[int, int]
"""A window as the two ends of a slice, so (0, 360) is days 1 to 360."""


def window_table(
    step: Step, reading: str, density: Array, spans: Mapping[str, Span]
) -> pd.DataFrame:
    """Return the statistics of one run over these windows, and over the one that fits best."""
    threshold = step.setting("extinction_threshold")
    year = int(step.value("year"))
    best = best_span(density[: model.days(step)], step.values("field_mean.*"), year)
    rows = []
    for window, (first, end) in {**spans, BEST: best}.items():
        part = density[first:end]
        turns = float(outcomes.turns(part, threshold, year))
        for name, series in zip(model.NAMES, part.T, strict=True):
            row = {
                "reading": reading,
                "window": window,
                "first_day": first + 1,
                "last_day": end,
                "species": name,
                "mean": series.mean().round(2),
                "peak": series.max().round(2),
                "days_extinct": (series < threshold).mean(),
                "turns": turns,
            }
            rows.append(row)
    return pd.DataFrame(rows)


def best_span(density: Array, means: Array, year: int) -> Span:
    """Return the window of one or two years whose worst miss of these means is least."""
    sums = np.vstack([np.zeros(len(means)), density.cumsum(axis=0)])
    misses = {}
    for length in sorted({min(years * year, len(density)) for years in (1, 2)}):
        worst = np.abs((sums[length:] - sums[:-length]) / length / means - 1).max(axis=1)
        first = int(worst.round(6).argmin())
        misses[first, first + length] = worst[first]
    return min(misses, key=misses.__getitem__)
