"""Fits a rising and a falling line to the logarithms of one peak's densities.

The two lines, or limbs, meet at the apex. Samples that lie on a level baseline beside the peak are
left out.
"""

from typing import NamedTuple

import numpy as np

from littoral.ecology.arrays import Array, Mask
from littoral.ecology.least_squares import t_quantile

MIN_SAMPLES = 5
"""The samples that two lines need, with one degree of freedom for their errors."""

# Akaike's penalty for the two parameters of a baseline: where it ends, and its height.
_BASELINE_PENALTY = 4
# A baseline that lies below the limb's line means a sudden step in the density. That is rare, so
# its penalty is that of a point 3 standard deviations off.
_STEP_PENALTY = 3**2


def describe_peak(t: Array, y: Array, high: Mask, variance: float) -> dict[str, float] | None:
    """Return a row of the table of peaks, or None if no two lines rise and then fall.

    `y` holds the log densities between two troughs, and `variance` is that of their noise. The top
    of the running mean is at t = 0. The apex must lie beside a sample that is marked `high`.
    """
    limbs = _best_limbs(t, y, high)
    kept = slice(None)
    choice_variances = [0.0, 0.0]  # What the choice of baseline adds to each slope's variance.
    # Find the baselines and the apex in turn. At first, the top sample belongs to neither limb.
    rise_ends = int((t < 0).sum())
    fall_starts = int((t <= 0).sum())
    for _ in range(3):
        rising, rise_variance = _limb_length(t[:rise_ends][::-1], y[:rise_ends][::-1], variance)
        falling, fall_variance = _limb_length(t[fall_starts:], y[fall_starts:], variance)
        trimmed = slice(rise_ends - rising, fall_starts + falling)
        if (better := _best_limbs(t[trimmed], y[trimmed], high[trimmed])) is None:
            break
        limbs = better
        kept = trimmed
        choice_variances = [rise_variance, fall_variance]
        rise_ends = fall_starts = trimmed.start + limbs.rising_points
    if limbs is None:
        return None
    return _row(t[kept], y[kept], limbs, choice_variances)


class _Lines(NamedTuple):
    """The regressions of y on t through the first point, the first two, and so on.

    Each field has a value for each regression. The squares are sums about the mean.
    """

    points: Array
    mean_t: Array
    mean_y: Array
    squares_t: Array
    squares_y: Array
    slope: Array
    rss: Array

    def at(self, t: Array) -> Array:
        return self.mean_y + self.slope * (t - self.mean_t)

    def leverage(self, t: Array) -> Array:
        return 1 / self.points + (t - self.mean_t) ** 2 / self.squares_t

    def take(self, part: slice) -> "_Lines":
        return _Lines(*(values[part] for values in self))


def _lines(t: Array, y: Array) -> _Lines:
    points = np.arange(1.0, len(t) + 1)
    dt = t - t[0]
    dy = y - y[0]
    mean_t = np.cumsum(dt) / points
    mean_y = np.cumsum(dy) / points
    squares_t = np.cumsum(dt * dt) - points * mean_t**2
    squares_y = np.cumsum(dy * dy) - points * mean_y**2
    products = np.cumsum(dt * dy) - points * mean_t * mean_y
    slope = products / np.where(squares_t > 0, squares_t, np.inf)
    rss = squares_y - slope * products
    return _Lines(points, mean_t + t[0], mean_y + y[0], squares_t, squares_y, slope, rss)


class _Limbs(NamedTuple):
    """Two lines that meet at the time `apex`. In each pair, the rising line comes first."""

    rising_points: int
    apex: float
    height: float
    slopes: tuple[float, float]
    squares_t: tuple[float, float]


def _best_limbs(t: Array, y: Array, high: Mask) -> _Limbs | None:
    """Return the best rising and falling lines that meet beside a sample marked `high`.

    For each split of the points into two sets of at least two, the lines are fitted apart. If they
    cross outside the step between the sets, they are made to meet at its nearer end.
    """
    if len(t) < MIN_SAMPLES:
        return None
    # These four have an entry for each split: its two lines, and the times on either side of it.
    left = _lines(t, y).take(slice(1, -2))
    right = _lines(t[::-1], y[::-1]).take(slice(-3, 0, -1))
    before = t[1:-2]
    after = t[2:-1]
    closing = np.where(left.slope == right.slope, np.inf, left.slope - right.slope)
    apex = np.clip(before + (right.at(before) - left.at(before)) / closing, before, after)
    # Least squares under the constraint that the lines meet, with `pull` as its multiplier.
    gap = left.at(apex) - right.at(apex)
    pull = gap / (left.leverage(apex) + right.leverage(apex))
    rise = left.slope - pull * (apex - left.mean_t) / left.squares_t
    fall = right.slope + pull * (apex - right.mean_t) / right.squares_t
    allowed = (rise > 0) & (fall < 0) & (high[1:-2] | high[2:-1])
    if not allowed.any():
        return None
    rss = np.where(allowed, left.rss + right.rss + pull * gap, np.inf)
    # An apex on a sample fits two splits equally; rounding must not choose between them.
    best = int(np.argmax(rss <= rss.min() * (1 + 1e-9) + 1e-11))
    return _Limbs(
        rising_points=best + 2,
        apex=apex[best],
        height=(left.at(apex) - pull * left.leverage(apex))[best],
        slopes=(rise[best], fall[best]),
        squares_t=(left.squares_t[best], right.squares_t[best]),
    )


def _limb_length(t: Array, y: Array, variance: float) -> tuple[int, float]:
    """Choose how many points, from the top outwards, lie on a limb and not on a level baseline.

    Returns that number, and the variance that the choice adds to the slope: the spread of the
    slopes that other choices would give, by their Akaike weights.
    """
    if len(t) <= 2:
        return len(t), 0
    # Choice k has the first k + 2 points on the limb, and the rest on the baseline.
    limbs = _lines(t, y).take(slice(1, None))
    baselines = _lines(t[::-1], y[::-1]).take(slice(-3, None, -1))
    above = baselines.mean_y > limbs.take(slice(-1)).at(baselines.mean_t)
    penalties = np.where(above, _BASELINE_PENALTY, _STEP_PENALTY)
    # The last choice puts every point on the limb, and so has no baseline to pay for.
    costs = limbs.rss / variance + np.append(baselines.squares_y / variance + penalties, 0)
    best = int(costs.argmin())
    weights = np.exp((costs[best] - costs) / 2)
    return best + 2, float(np.average((limbs.slope - limbs.slope[best]) ** 2, weights=weights))


def _row(t: Array, y: Array, limbs: _Limbs, choice_variances: list[float]) -> dict[str, float]:
    fitted = limbs.height + np.where(t < limbs.apex, *limbs.slopes) * (t - limbs.apex)
    freedom = len(t) - 4
    row = {
        "start_day": t[0],
        "start_density": np.exp(fitted[0]),
        "peak_day": limbs.apex,
        "peak_density": np.exp(limbs.height),
        "end_day": t[-1],
        "end_density": np.exp(fitted[-1]),
        "highest_day": t[y.argmax()],
        "highest_density": np.exp(y.max()),
        "samples": len(t),
    }
    variance = ((y - fitted) ** 2).sum() / freedom
    errors = np.sqrt(variance / np.array(limbs.squares_t) + choice_variances)
    for limb, rate, error in zip(("rise", "fall"), limbs.slopes, errors, strict=True):
        reach = t_quantile(freedom) * error
        row |= {
            f"{limb}_rate": rate,
            f"{limb}_std_error": error,
            f"{limb}_low": rate - reach,
            f"{limb}_high": rate + reach,
        }
    return row
