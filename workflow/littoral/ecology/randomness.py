"""Statistics of random series and random outcomes."""

from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats
from littoral.errors import EstimationError

Z_95 = NormalDist().inv_cdf(0.975)
_SHORTEST_WINDOW = 10


def hurst_exponent(series: ArrayLike) -> Array:
    """Return the Hurst exponent of each series on the last axis, by detrended fluctuations.

    White noise has 1/2.
    """
    series = floats(series)
    length = series.shape[-1]
    if length < 8 * _SHORTEST_WINDOW:
        raise EstimationError(
            f"{length} values are too few for a Hurst exponent", "Give 80 or more"
        )
    walk = np.cumsum(series - series.mean(axis=-1, keepdims=True), axis=-1)
    sizes = np.unique(np.geomspace(_SHORTEST_WINDOW, length // 4, 10).round().astype(int))
    fluctuations = []
    for size in sizes:
        windows = walk[..., : length // size * size].reshape(*walk.shape[:-1], -1, size)
        ramp = np.arange(size) - (size - 1) / 2
        trend = (windows @ ramp) ** 2 / (ramp @ ramp) / size
        fluctuations.append(np.log((windows.var(axis=-1) - trend).mean(axis=-1)) / 2)
    centred = np.log(sizes) - np.log(sizes).mean()
    return np.asarray(np.tensordot(centred, fluctuations, axes=1) / (centred @ centred))


def share_interval(successes: ArrayLike, trials: ArrayLike) -> tuple[Array, Array]:
    """Return Wilson's 95% interval of a share, which stays useful when all or none succeed."""
    successes = floats(successes)
    trials = floats(trials)
    centre = successes + Z_95**2 / 2
    reach = Z_95 * np.sqrt(successes * (trials - successes) / trials + Z_95**2 / 4)
    low = (centre - reach) / (trials + Z_95**2)
    high = (centre + reach) / (trials + Z_95**2)
    # Rounding gives exactly 0 and 1 at the ends, and adding zero turns -0 into 0.
    return low.round(12) + 0.0, high.round(12)
