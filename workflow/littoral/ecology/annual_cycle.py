"""A quantity that repeats every year, as a short Fourier series.

Such a series is smooth, so an integrator that is driven by it keeps its order of accuracy.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats

YEAR = 365


@dataclass(frozen=True)
class AnnualCycle:
    """The cycle mean + Σ amplitude·cos(2π·k·(day − crest)/365), for k = 1, 2, ...

    If its fields hold arrays, it is a batch of cycles, and its values get a last axis for them.
    """

    mean: float | Array
    amplitudes: tuple[float | Array, ...] = ()
    crests: tuple[float | Array, ...] = ()

    def __call__(self, day: ArrayLike) -> Array:
        # As a sum of cosines and sines of the day, a whole batch needs only one product.
        angle = 2 * np.pi / YEAR * floats(day)
        waves = [np.ones_like(angle)]
        weights = [self.mean]
        for k, (amplitude, crest) in enumerate(zip(self.amplitudes, self.crests, strict=True), 1):
            phase = 2 * np.pi * k / YEAR * crest
            waves += [np.cos(k * angle), np.sin(k * angle)]
            weights += [amplitude * np.cos(phase), amplitude * np.sin(phase)]
        return np.asarray(np.stack(waves, axis=-1) @ np.stack(np.broadcast_arrays(*weights)))

    def adjusted(self, factor: float = 1, shift: float = 0) -> "AnnualCycle":
        """Return the cycle times `factor`, plus `shift`."""
        amplitudes = tuple(amplitude * factor for amplitude in self.amplitudes)
        return AnnualCycle(self.mean * factor + shift, amplitudes, self.crests)

    @classmethod
    def through(cls, day: Array, values: Array, harmonics: int) -> "AnnualCycle":
        """Return a smooth cycle through samples of any years.

        The samples are folded onto one year and joined by lines, of which the first `harmonics`
        waves are kept.
        """
        days, positions = np.unique(np.floor(day) % YEAR, return_inverse=True)
        means = np.bincount(positions, values) / np.bincount(positions)
        spectrum = np.fft.rfft(np.interp(np.arange(YEAR), days, means, period=YEAR)) / YEAR
        waves = spectrum[1 : harmonics + 1]
        crests = -np.angle(waves) * YEAR / (2 * np.pi * np.arange(1, len(waves) + 1))
        return cls(
            float(spectrum[0].real), tuple((2 * np.abs(waves)).tolist()), tuple(crests.tolist())
        )
