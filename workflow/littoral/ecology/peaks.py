"""Finds the peaks of a density series, each a rising and a falling exponential.

This is the method of Heip & Smol's Table I. The running mean only finds the peaks. The regressions
use the samples themselves: smoothed values share their errors, which makes intervals too narrow,
and they blunt the top.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise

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
# By default, a gap of over 3.5 usual steps breaks a series. So two samples in a row may be missing.
_GAP_IN_STEPS = 3.5


@dataclass
class Peaks:
    """The peaks of a series, as the `rows` of Table I.

    The last four lists hold the days of the tops that got no row, each for the reason in its name.
    """

    day: Array
    """The sampling days, in order."""
    density: Array
    """The mean density on each of them."""
    min_fold: float
    rows: list[dict[str, float]] = field(default_factory=list)
    too_short: list[float] = field(default_factory=list)
    too_low: list[float] = field(default_factory=list)
    rise_not_sampled: list[float] = field(default_factory=list)
    fall_not_sampled: list[float] = field(default_factory=list)

    def table(self) -> pd.DataFrame:
        """Return Table I with the errors of the two rates, or raise an error if it has no row."""
        if not self.rows and self.too_short:
            raise EstimationError(
                f"too few points: no peak has {MIN_SAMPLES} samples above zero that rise and then "
                "fall",
                "Sample more often",
            )
        if not self.rows:
            raise EstimationError(
                f"no peak: the running mean never rises and then falls {self.min_fold:g}-fold",
                "Lower the least fold (--min-fold), or allow longer gaps (--max-gap)",
            )
        return pd.DataFrame(self.rows, columns=list(COLUMNS))

    def p_against_white_noise(self) -> float:
        """Test whether neighbouring samples resemble each other, by von Neumann's ratio of logs."""
        logs = np.log(self.density.clip(self.density[self.density > 0].min() / 2))
        n = len(logs)
        ratio = (np.diff(logs) ** 2).sum() / (n * logs.var())
        return math.erfc((2 - ratio) / math.sqrt(8 * (n - 2) / (n**2 - 1))) / 2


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
) -> Peaks:
    """Find the peaks of a series, and fit two exponentials to each.

    A peak is a top of the running mean that stands `min_fold` times above the troughs on both
    sides, and reaches the share `min_height` of the highest. None spans more than `max_gap` days
    without a sample. Replicates are averaged, NaN is a gap, and zeros bound a peak but have no
    logarithm to regress. Densities lie on the fitted lines, except that of the highest sample.
    """
    if not (min_fold > 1 and 0 <= min_height <= 1 and (max_gap is None or max_gap > 0)):
        raise EstimationError(
            "a limit for peaks is out of range",
            "Give a least fold above 1, a least height from 0 to 1, and a longest gap above 0",
        )
    day, density = _daily_means(floats(day), floats(density))
    steps = np.diff(day)
    longest = max_gap or _GAP_IN_STEPS * np.quantile(steps, 0.75)
    # The start and end positions of each run of samples without a long gap.
    stretches = list(pairwise([0, *(np.flatnonzero(steps > longest) + 1), len(day)]))
    smooth = np.concatenate([running_mean(density[start:end], window) for start, end in stretches])
    variance = _noise_variance(day[density > 0], np.log(density[density > 0]))
    lowest = min_height * smooth.max()
    found = Peaks(day, density, min_fold)
    for start, end in stretches:
        turns = start + np.array(_turning_points(smooth[start:end].tolist(), min_fold))
        troughs = turns[::2]
        tops = turns[1::2]
        # A top before the first trough has no rise, and one after the last has no fall.
        top = start + smooth[start : troughs[0] + 1].argmax()
        if smooth[top] > min_fold * smooth[troughs[0]] and smooth[top] >= lowest:
            found.rise_not_sampled.append(day[top])
        if len(tops) == len(troughs) and smooth[tops[-1]] >= lowest:
            found.fall_not_sampled.append(day[tops[-1]])
        for (first, last), top in zip(pairwise(troughs), tops, strict=False):
            at = first + np.flatnonzero(density[first : last + 1])
            high = smooth[at] * min_fold > smooth[top]
            if smooth[top] < lowest:
                found.too_low.append(day[top])
            elif row := describe_peak(day[at] - day[top], np.log(density[at]), high, variance):
                found.rows.append(row | {key: row[key] + day[top] for key in DAY_COLUMNS})
            else:
                found.too_short.append(day[top])
    return found


def _daily_means(day: Array, density: Array) -> tuple[Array, Array]:
    """Return the days in order, and the mean density on each."""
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


def _turning_points(smooth: list[float], fold: float) -> list[int]:
    """Return the positions of the troughs and tops in turn, beginning with a trough.

    The series has turned only once it has moved by more than `fold` from its last extreme. So with
    a fold of 2, the values 1, 8, 5, 9, 2 give the positions 0, 3 and 4: the dip to 5 is too small.
    """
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
    return [*turns, extreme]
