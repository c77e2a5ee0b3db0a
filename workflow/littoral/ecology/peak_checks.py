"""Finds what the table of peaks does not show: a series of mere noise, and blooms cut short."""

import math

import numpy as np

from littoral.ecology.arrays import Array
from littoral.ecology.peaks import Smoothed


def p_against_white_noise(density: Array) -> float:
    """Test whether neighbouring samples resemble each other, by von Neumann's ratio of the logs."""
    logs = np.log(density.clip(density[density > 0].min() / 2))
    n = len(density)
    ratio = (np.diff(logs) ** 2).sum() / (n * logs.var())
    return math.erfc((2 - ratio) / math.sqrt(8 * (n - 2) / (n**2 - 1))) / 2


def cut_off_tops(series: Smoothed, fold: float, min_height: float, *, at_end: bool) -> list[float]:
    """Return the days of the tops whose rise was not sampled, or with `at_end` their fall.

    Such a bloom falls `fold`-fold before its stretch of the series has shown such a rise.
    """
    lowest = min_height * series.mean.max()
    days = []
    for stretch in series.stretches:
        day = series.day[stretch][:: -1 if at_end else 1]
        mean = series.mean[stretch][:: -1 if at_end else 1]
        fallen = np.flatnonzero(mean * fold < np.maximum.accumulate(mean))
        if len(fallen):
            top = mean[: fallen[0]].argmax()
            has_risen = mean[: top + 1].min() * fold < mean[top]
            if not has_risen and mean[top] >= lowest:
                days.append(day[top])
    return days
