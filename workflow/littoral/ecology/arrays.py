"""The array types that the models and estimators take and return."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)
