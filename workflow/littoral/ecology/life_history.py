"""Rates of increase from life histories and from changes in density."""

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array


def rate_from_life_history(generation_time: ArrayLike, female_share: float, eggs: float) -> Array:
    """Return the daily rate of increase ln(p·Ne)/tG (Heip & Smol, eq. 5; Heip, eq. 2)."""
    return np.asarray(np.log(female_share * eggs) / np.asarray(generation_time, dtype=float))


def rate_from_division(division_time: ArrayLike) -> Array:
    """Return the daily rate of an animal that splits in two every `division_time` days (D)."""
    return np.asarray(np.log(2) / np.asarray(division_time, dtype=float))


def doubling_time(rate: ArrayLike) -> Array:
    """Return the time (t2) in which a population doubles at this rate."""
    return np.asarray(np.log(2) / np.asarray(rate, dtype=float))


def realised_rate(first: ArrayLike, last: ArrayLike, days: ArrayLike) -> Array:
    """Return the exponential rate between two densities, or NaN if the last is not positive."""
    last = np.asarray(last, dtype=float)
    return np.asarray(np.log(np.where(last > 0, last, np.nan) / first) / days)


def numbers_eliminated(start: float, mortality: float, rate: float, days: ArrayLike) -> Array:
    """Return how many animals have died after `days`.

    The population begins at `start` (H0) and changes at `rate` (a'), while its members die at the
    rate `mortality` (d).
    """
    days = np.asarray(days, dtype=float)
    return np.asarray(start * mortality * (np.expm1(rate * days) / rate if rate else days))
