"""Coefficients of competition."""

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array


def alpha_and_beta(effects: ArrayLike) -> tuple[Array, Array]:
    """Heip's two coefficients, from the effect of one j (columns) on the growth of one i (rows).

    α measures it against i's effect on itself, and Vandermeer's β against j's effect on itself.
    """
    effects = np.asarray(effects, dtype=float)
    own = np.diag(effects)
    return effects / own[:, None], effects / own[None, :]


def niche_overlap(use: ArrayLike) -> Array:
    """MacArthur and Levins's α[i, j], from each species' (rows) use of each resource (columns)."""
    use = np.asarray(use, dtype=float)
    shares = use / use.sum(axis=1, keepdims=True)
    return alpha_and_beta(shares @ shares.T)[0]
