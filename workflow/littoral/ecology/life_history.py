"""Rates of increase from life histories and from changes in density."""

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array


def rate_from_life_history(generation_time: ArrayLike, female_share: float, eggs: float) -> Array:
    """Per day: ln(p·Ne)/tG (Heip & Smol, eq. 5; Heip, eq. 2)."""
    return np.asarray(np.log(female_share * eggs) / np.asarray(generation_time, dtype=float))


def rate_from_division(division_time: ArrayLike) -> Array:
    """Per day, for an animal that splits in two every `division_time` days (D)."""
    return np.asarray(np.log(2) / np.asarray(division_time, dtype=float))


def doubling_time(rate: ArrayLike) -> Array:
    """In days (t2)."""
    return np.asarray(np.log(2) / np.asarray(rate, dtype=float))


def realised_rate(first: ArrayLike, last: ArrayLike, days: ArrayLike) -> Array:
    """The exponential rate from one density to another; NaN if the last is not positive."""
    last = np.asarray(last, dtype=float)
    return np.asarray(np.log(np.where(last > 0, last, np.nan) / first) / days)


def numbers_eliminated(start: float, mortality: float, rate: float, days: ArrayLike) -> Array:
    """Deaths among `start` animals (H0) that change at `rate` (a') and die at `mortality` (d)."""
    days = np.asarray(days, dtype=float)
    return np.asarray(start * mortality * (np.expm1(rate * days) / rate if rate else days))
