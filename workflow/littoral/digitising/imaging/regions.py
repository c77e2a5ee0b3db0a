"""Where the connected parts of a mask lie."""

from typing import Any, cast

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage


def blobs_of(mask: NDArray[Any], connectivity: int = 8) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each pixel's label, and each label's [left, top, width, height, area]. 0 is the rest."""
    found = cv2.connectedComponentsWithStats(mask.astype(np.uint8), connectivity=connectivity)
    return found[1], found[2]


def boxes_of(labels: NDArray[Any]) -> list[tuple[slice, ...]]:
    """The box of each label, for labels that count from 1 without a gap."""
    return cast("list[tuple[slice, ...]]", list(ndimage.find_objects(labels)))


def pixels_in(layer: NDArray[Any], positions: NDArray[Any]) -> NDArray[Any]:
    """The [column, row] of the layer that is nearest to each position."""
    return np.asarray(positions.round().astype(int).clip(0, np.subtract(layer.shape[::-1], 1)))


def stretches_of(mask: Any) -> list[slice]:
    """Each unbroken stretch of a row that is true."""
    edges = np.flatnonzero(np.diff(np.asarray(mask, bool), prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def values_at(layer: NDArray[Any], positions: NDArray[Any]) -> NDArray[Any]:
    """Return the layer's value at the place nearest to each position."""
    columns, rows = pixels_in(layer, positions).T
    return np.asarray(layer[rows, columns])
