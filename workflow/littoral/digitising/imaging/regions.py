"""Finds the connected parts of a mask: blobs in a layer, and stretches in a row."""

from typing import cast

import cv2
import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from littoral.digitising.imaging.arrays import Layer, Numbers


class Blobs:
    """The connected parts of a mask. Each attribute but `labels` has one entry for each blob."""

    def __init__(self, mask: Layer, connectivity: int = 8) -> None:
        _, labels, stats, centroids = cv2.connectedComponentsWithStats(
            mask.astype(np.uint8), connectivity=connectivity
        )
        self.labels: Layer = labels  # For each place, the index of its blob plus 1, or else 0.
        self.left, self.top, self.width, self.height, self.area = stats[1:].T
        self.size: Numbers = np.maximum(self.width, self.height)  # The longer side of its box.
        self.breadth: Numbers = np.minimum(self.width, self.height)
        # The middle of its box, and its centre of mass.
        self.middles: Numbers = stats[1:, :2] + (stats[1:, 2:4] - 1) / 2
        self.centroids: Numbers = centroids[1:]

    def mask(self, chosen: Numbers) -> Layer:
        """Return a mask of the blobs for which `chosen` is true."""
        return np.asarray(np.append(False, chosen)[self.labels])

    def touch(self, mask: Layer) -> Numbers:
        """Return whether each blob has a place in a mask."""
        return np.isin(np.arange(len(self.area)) + 1, self.labels[mask])

    def commonest_in(self, rows: slice, columns: slice) -> int:
        """Return the index of the blob that takes up most of a window, or 0 if none is in it."""
        return int(np.bincount(self.labels[rows, columns].ravel(), minlength=2)[1:].argmax())


def boxes_of(labels: Layer) -> list[tuple[slice, slice]]:
    """Return the rows and columns of each label's box. The labels count from 1 without a gap."""
    return cast("list[tuple[slice, slice]]", list(ndimage.find_objects(labels)))


def values_at(layer: Layer, positions: Numbers) -> Numbers:
    """Return the layer's value at the place nearest to each position."""
    columns, rows = positions.round().astype(int).clip(0, np.subtract(layer.shape[::-1], 1)).T
    return np.asarray(layer[rows, columns])


def stretches_of(mask: ArrayLike) -> list[slice]:
    """Return each unbroken stretch of a row that is true: [0, 1, 1, 0, 1] gives 1:3 and 4:5."""
    edges = np.flatnonzero(np.diff(np.asarray(mask, bool), prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]
