"""Measures how well the ticks of a spec were picked, against the tick marks in the image."""

from dataclasses import replace

import cv2
import numpy as np
from scipy import ndimage

from littoral.digitising.axes.calibration import CLICK_ERROR, FittedAxis
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture
from littoral.digitising.imaging.regions import stretches_of

STEP = 0.25  # Pixels between samples.
LEAST_MARK = 40  # Levels of 255 by which a tick mark is darker than the paper beside it.


def with_picking_error(axis: FittedAxis, other: FittedAxis, image: Picture) -> FittedAxis:
    """Return the axis with a larger picking error, if the spec's ticks miss the drawn tick marks.

    The error is never less than CLICK_ERROR. The ticks are not moved, because the nearest mark need
    not be the one that was meant.
    """
    grey = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)
    misses = [_miss(grey, pixel, axis.direction, other.direction) for pixel in axis.pixels]
    seen = [miss for miss in misses if miss is not None]
    if not seen:
        return axis
    # A habit of picking high or low is shared by all ticks, so more of them do not average it out.
    picking = np.sqrt(np.var(seen) + len(misses) * np.mean(seen) ** 2)
    return replace(axis, picking=max(CLICK_ERROR, float(picking)))


def _miss(grey: Layer, pixel: Numbers, along: Numbers, across: Numbers) -> float | None:
    """Return the distance along the axis from a picked pixel to its tick mark, if one shows."""
    unit = max(1.0, max(grey.shape) / 800)
    offsets = np.arange(-7 * unit, 7 * unit + STEP, STEP)
    misses = []
    for side in (-1, 1):  # A mark may point into the plot or out of it.
        out = side * unit * np.array([2.5, 3.5, 4.5])
        places = pixel + offsets[:, None, None] * along + out[:, None] * across
        shades = ndimage.map_coordinates(grey, places.T[::-1], float, order=1, mode="nearest")
        profile = np.median(shades, axis=0)
        depth = min(profile[0], profile[-1]) - profile
        marks = stretches_of(depth > depth.max() / 2)
        if depth.max() > LEAST_MARK and len(marks) == 1:
            misses.append(float(np.average(offsets[marks[0]], weights=depth[marks[0]])))
    return min(misses, key=abs, default=None)
