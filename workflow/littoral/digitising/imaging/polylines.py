"""Works on lines that run straight from each of their points to the next."""

from itertools import pairwise

import numpy as np

from littoral.digitising.imaging.arrays import Numbers

BREAK = 2.5  # A trace has a point in every column, so a wider step is a break in it.
STEP = 0.5  # Pixels.
SAME_COLUMN = 1e-6  # Columns that differ by less than this differ only by rounding.


def densely(points: Numbers, gap: float = np.inf) -> Numbers:
    """Return positions a STEP apart along a line, but none where it skips over `gap` columns."""
    if len(points) < 2:
        return points
    steps = np.diff(points, axis=0)
    # `arc` is the distance along the line. A gap gets almost no length, so it gets no positions.
    lengths = np.where(np.abs(steps[:, 0]) > gap, 0, np.hypot(*steps.T).clip(max=1e4))
    arc = np.append(0, np.cumsum(lengths + 1e-6))
    along = np.append(np.arange(0, arc[-1], STEP), arc[-1])
    return np.column_stack([np.interp(along, arc, axis) for axis in points.T])


def left_to_right(points: Numbers) -> Numbers:
    return points[np.argsort(points[:, 0], kind="stable")]


def straight(corners: Numbers) -> Numbers:
    """Return the corners from left to right, with a position in every column between them."""
    corners = left_to_right(corners)
    pieces = [corners[:1]]
    for start, end in pairwise(corners):
        steps = max(1, int(np.ceil(end[0] - start[0] - SAME_COLUMN)))
        pieces.append(np.linspace(start, end, steps + 1)[1:])
    return np.vstack(pieces)
