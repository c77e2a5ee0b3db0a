"""Applies OpenCV's filters to a layer or a mask. Most take a box of rows and columns as kernel."""

import cv2
import numpy as np

from littoral.digitising.imaging.arrays import Layer, Numbers


def opening(layer: Layer, rows: int, columns: int) -> Layer:
    """Return only the ink that the box fits into. A box of 1 by 7 keeps level strokes."""
    return _apply(cv2.MORPH_OPEN, layer, rows, columns)


def top_hat(layer: Layer, rows: int, columns: int) -> Layer:
    """Return only the ink that the box does not fit into."""
    return _apply(cv2.MORPH_TOPHAT, layer, rows, columns)


def closing(layer: Layer, rows: int, columns: int) -> Layer:
    """Return the ink with every gap filled that the box does not fit into."""
    return _apply(cv2.MORPH_CLOSE, layer, rows, columns)


def dilation(layer: Layer, rows: int, columns: int) -> Layer:
    """Return for each place the most ink in the box around it."""
    return _apply(cv2.MORPH_DILATE, layer, rows, columns)


def on_paper(layer: Layer, operation: int, rows: float, columns: float) -> Layer:
    """Apply one of OpenCV's operations as if blank paper lay beyond the layer's edges.

    The sides of the box are widened to odd numbers.
    """
    kernel = np.ones((int(rows) | 1, int(columns) | 1), np.uint8)
    return cv2.morphologyEx(layer, operation, kernel, borderValue=0)


def _apply(operation: int, layer: Layer, rows: int, columns: int) -> Layer:
    if layer.dtype == bool:
        return _apply(operation, layer.astype(np.uint8), rows, columns) > 0
    return cv2.morphologyEx(layer, operation, np.ones((rows, columns), np.uint8))


def disc(diameter: float) -> Layer:
    """Return a round kernel. Its diameter is widened to an odd number."""
    side = int(diameter) | 1
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))


def round_opening(layer: Layer, diameter: float) -> Layer:
    """Return only the ink that a disc fits into."""
    return cv2.morphologyEx(layer, cv2.MORPH_OPEN, disc(diameter))


def distance_inside(mask: Layer, precision: int = 3) -> Layer:
    """Return how far each place lies inside a mask. A `precision` of 5 is better on diagonals."""
    return cv2.distanceTransform(mask.astype(np.uint8), cv2.DIST_L2, precision)


def patch(layer: Layer, centre: Numbers, reach: int) -> Layer:
    """Return the square of side 2 × `reach` + 1 around a position, which may be fractional."""
    shift = np.column_stack([np.eye(2), reach - centre])
    return cv2.warpAffine(layer, shift, (2 * reach + 1,) * 2, flags=cv2.INTER_CUBIC)
