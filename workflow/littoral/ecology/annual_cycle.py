"""A quantity that repeats every year, as a short Fourier series: smooth, so integrators keep their
order.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array

YEAR = 365


@dataclass(frozen=True)
class AnnualCycle:
    """mean + Σ amplitude·cos(2π·k·(day − crest)/365), for k = 1, 2, ...

    Where a field holds arrays, it is a batch of cycles, and its values get a last axis for them.
    """

    mean: float | Array
    amplitudes: tuple[float | Array, ...] = ()
    crests: tuple[float | Array, ...] = ()

    def __call__(self, day: ArrayLike) -> Array:
        angle = 2 * np.pi / YEAR * np.asarray(day, dtype=float)
        if any(map(np.ndim, (self.mean, *self.amplitudes, *self.crests))):
            angle = angle[..., None]
        value = self.mean + np.zeros_like(angle)
        for k, (amplitude, crest) in enumerate(zip(self.amplitudes, self.crests, strict=True), 1):
            value = value + amplitude * np.cos(k * (angle - 2 * np.pi / YEAR * crest))
        return np.asarray(value)

    def adjusted(self, factor: float = 1, shift: float = 0) -> "AnnualCycle":
        return AnnualCycle(
            self.mean * factor + shift, tuple(a * factor for a in self.amplitudes), self.crests
        )

    @classmethod
    def through(cls, day: Array, values: Array, harmonics: int) -> "AnnualCycle":
        """Samples of any years, folded onto one year, joined by lines and smoothed."""
        days, positions = np.unique(np.floor(day) % YEAR, return_inverse=True)
        means = np.bincount(positions, values) / np.bincount(positions)
        spectrum = np.fft.rfft(np.interp(np.arange(YEAR), days, means, period=YEAR)) / YEAR
        waves = spectrum[1 : harmonics + 1]
        crests = -np.angle(waves) * YEAR / (2 * np.pi * np.arange(1, len(waves) + 1))
        return cls(
            float(spectrum[0].real), tuple((2 * np.abs(waves)).tolist()), tuple(crests.tolist())
        )
