"""Finds the peaks of a density series, each a rising and a falling exponential.

This is the method of Heip & Smol's Table I. The running mean only finds the peaks. The regressions
use the samples themselves: smoothed values share their errors, which makes intervals too narrow,
and they blunt the top.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.ecology.peak_lines import MIN_SAMPLES, describe_peak
from littoral.errors import EstimationError

COLUMNS = (
    "start_day",
    "start_density",
    "rise_rate",
    "peak_day",
    "peak_density",
    "fall_rate",
    "end_day",
    "end_density",
    "rise_std_error",
    "rise_low",
    "rise_high",
    "fall_std_error",
    "fall_low",
    "fall_high",
    "highest_day",
    "highest_density",
    "samples",
)
DAY_COLUMNS = tuple(name for name in COLUMNS if name.endswith("_day"))
# Two samples in a row may be missing before the series counts as broken.
_GAP_IN_STEPS = 3.5


class Smoothed(NamedTuple):
    """A series with one density for each day, in order of time."""

    day: Array
    density: Array
    mean: Array
    """The running mean, which never reaches across a gap."""
    stretches: list[slice]
    """The parts of the series between its gaps."""


def running_mean(values: ArrayLike, window: int = 3) -> Array:
    """Return the centred mean of `window` samples. Towards the ends the window narrows."""
    if window < 1 or window % 2 != 1:
        raise EstimationError(
            f"a centred mean cannot have a window of {window}", "Give an odd number, such as 3"
        )
    values = floats(values)
    at = np.arange(len(values))
    reach = np.minimum(np.minimum(at, at[::-1]), min(window // 2, len(values)))
    # Rolling sums are linear in time for any window, and leave a run of zeros exactly zero.
    means = pd.Series(values).rolling(min(window, len(values) + 1), center=True).mean().to_numpy()
    # A narrowed window touches an end, so its sum is a running total from that end.
    sums = np.where(at == reach, np.cumsum(values)[2 * reach], np.cumsum(values[::-1])[2 * reach])
    return np.where(reach < window // 2, sums / (2 * reach + 1), means)


def find_peaks(
    day: ArrayLike,
    density: ArrayLike,
    *,
    window: int = 3,
    min_fold: float = 2,
    min_height: float = 0.01,
    max_gap: float | None = None,
) -> pd.DataFrame:
    """Return a row for each peak, with the columns of Table I and the errors of its two rates.

    A peak is a top of the running mean that stands `min_fold` times above the troughs on both
    sides, and reaches the share `min_height` of the highest. None spans more than `max_gap` days
    without a sample. Replicates are averaged, NaN is a gap, and zeros bound a peak but have no
    logarithm to regress. Densities lie on the fitted lines, except that of the highest sample.

    `attrs["too_short"]` and `attrs["too_low"]` list the days of tops that got no row.
    """
    if not (min_fold > 1 and 0 <= min_height <= 1 and (max_gap is None or max_gap > 0)):
        raise EstimationError(
            "a limit for peaks is out of range",
            "Give a least fold above 1, a least height from 0 to 1, and a longest gap above 0",
        )
    day, density, smooth, stretches = smoothed(day, density, window, max_gap)
    variance = _noise_variance(day[density > 0], np.log(density[density > 0]))
    lowest = min_height * smooth.max()
    rows = []
    too_short = []
    too_low = []
    for stretch in stretches:
        swings = list(_swings(smooth[stretch].tolist(), min_fold))
        for first, top, last in stretch.start + np.array(swings, int):
            at = first + np.flatnonzero(density[first : last + 1])
            high = smooth[at] * min_fold > smooth[top]
            if smooth[top] < lowest:
                too_low.append(float(day[top]))
            elif row := describe_peak(day[at] - day[top], np.log(density[at]), high, variance):
                rows.append(row | {key: row[key] + day[top] for key in DAY_COLUMNS})
            else:
                too_short.append(float(day[top]))
    if not rows and too_short:
        raise EstimationError(
            f"too few points: no peak has {MIN_SAMPLES} samples above zero that rise and then fall",
            "Sample more often",
        )
    if not rows:
        raise EstimationError(
            f"no peak: the running mean never rises and then falls {min_fold:g}-fold",
            "Lower the least fold (--min-fold), or allow longer gaps (--max-gap)",
        )
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    table.attrs = {"too_short": too_short, "too_low": too_low}
    return table


def smoothed(day: ArrayLike, density: ArrayLike, window: int, max_gap: float | None) -> Smoothed:
    """Average the samples of each day, cut the series at its gaps, and take the running mean."""
    day, density = _daily_means(day, density)
    steps = np.diff(day)
    longest = max_gap or _GAP_IN_STEPS * np.quantile(steps, 0.75)
    edges = [0, *(np.flatnonzero(steps > longest) + 1), len(day)]
    stretches = [slice(start, end) for start, end in pairwise(edges)]
    mean = np.concatenate([running_mean(density[each], window) for each in stretches])
    return Smoothed(day, density, mean, stretches)


def _daily_means(day: ArrayLike, density: ArrayLike) -> tuple[Array, Array]:
    """Return the days in order, and the mean density on each."""
    day = floats(day)
    density = floats(density)
    if day.ndim != 1 or day.shape != density.shape:
        raise EstimationError("days and densities differ in number", "Give one density a day")
    known = ~np.isnan(day) & ~np.isnan(density)
    day = day[known]
    density = density[known]
    if (np.abs(day) > 1e100).any() or (density > 1e100).any() or (density < 0).any():
        raise EstimationError("some values are infinite, or densities negative", "Correct them")
    days, which = np.unique(day, return_inverse=True)
    if len(days) < MIN_SAMPLES:
        raise EstimationError(
            f"too few points: {len(days)} sampling days cannot describe a peak",
            f"Give at least {MIN_SAMPLES}",
        )
    return days, np.bincount(which, density) / np.bincount(which)


def _noise_variance(t: Array, logs: Array) -> float:
    """Estimate the noise from how far each sample lies off the line between its neighbours.

    The median is used, so that the few samples at which the series truly turns do not count.
    """
    if len(t) < 3:
        return 0
    share = (t[1:-1] - t[:-2]) / (t[2:] - t[:-2])
    off = logs[1:-1] - (1 - share) * logs[:-2] - share * logs[2:]
    squares = off**2 / (1 + share**2 + (1 - share) ** 2)
    median_of_chi_squared = 0.455
    return max(float(np.median(squares)) / median_of_chi_squared, 1e-10)


def _swings(smooth: list[float], fold: float) -> Iterator[tuple[int, int, int]]:
    """Return the positions of trough, top and trough of each rise and fall by over `fold`."""
    turns: list[int] = []
    extreme = 0
    rising = False
    for at, value in enumerate(smooth):
        if rising:
            goes_on = value > smooth[extreme]
            has_turned = value * fold < smooth[extreme]
        else:
            goes_on = value < smooth[extreme]
            has_turned = value > smooth[extreme] * fold
        if has_turned:
            turns.append(extreme)
            rising = not rising
        if goes_on or has_turned:
            extreme = at
    turns.append(extreme)
    return zip(turns[::2], turns[1::2], turns[2::2], strict=False)
