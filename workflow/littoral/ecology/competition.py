"""Coefficients of competition."""

import numpy as np
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Array, floats


def alpha_and_beta(effects: ArrayLike) -> tuple[Array, Array]:
    """Return Heip's α and β. `effects[i, j]` is the effect of one j on the growth of one i.

    α[i, j] divides that by i's effect on itself, and Vandermeer's β[i, j] by j's effect on itself.
    """
    effects = floats(effects)
    own = np.diag(effects)
    return effects / own[:, None], effects / own[None, :]


def niche_overlap(use: ArrayLike) -> Array:
    """Return MacArthur and Levins's α[i, j].

    `use` says how much each species (rows) uses each resource (columns).
    """
    use = floats(use)
    shares = use / use.sum(axis=1, keepdims=True)
    return alpha_and_beta(shares @ shares.T)[0]
