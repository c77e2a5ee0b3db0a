"""Finds the skyline: the outline of whatever stands on a baseline, be it filled, open or hatched.

A *post* is ink that rises unbroken from the baseline, and a *lintel* is level ink between two
posts. The top of a bar is one or the other, while caps of error bars and letters are neither.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.paper import LEAST_INK

ABOVE_GRAIN = 4  # Ink is this many times deeper than the paper's grain.


@dataclass(frozen=True)
class Skyline:
    """What stands on a baseline. Row 0 of its layers is the baseline."""

    heights: Numbers  # For each column, the number of rows up to its highest post or lintel.
    ink: Layer  # True where there is ink other than a grid's.
    foot: int  # The rows that the axis takes up.
    unit: int  # About the thickness of a heavy stroke.


def skyline(depth: Layer) -> Skyline:
    """Return the skyline of a depth whose first row is the baseline."""
    depth = cv2.blur(depth, (1, 3))
    # Hatching is rough too, so the grain of the paper is that of the smoothest rows.
    roughness = np.quantile(np.abs(depth[::4, 2:] - depth[::4, :-2]), 0.7, axis=1)
    grain = float(np.quantile(roughness, 0.25))
    least = max(LEAST_INK, ABOVE_GRAIN * grain)
    unit = max(3, round(max(depth.shape) / 200)) | 1
    ink = depth > least
    rough = _heights(ink & ~_uprights(ink, unit), unit, unit)
    # Between the bars, the skyline is the top of the axis, which may waver.
    ground = rough[rough <= 3 * unit]
    foot = int(np.bincount(ground, minlength=unit + 1).argmax()) if len(ground) > 4 else unit
    grid = _grid(depth, rough, unit)
    ink = depth > least + np.where(grid > least / 2, 1.3 * grid, 0)[:, None]
    # Put back what was taken out of the posts where they cross a grid line.
    ink |= filters.closing(ink, 3 * unit, 1) & (depth > least)
    return Skyline(_heights(ink, foot, unit), ink, foot + unit // 3, unit)


def _uprights(ink: Layer, unit: int) -> Layer:
    """Return a mask of the columns of the frame and the upright grid.

    They must not count as posts, or every level line between them would be a lintel.
    """
    tall = (ink[: int(0.97 * len(ink))].mean(axis=0) > 0.95).astype(np.uint8)[None]
    thin = filters.on_paper(tall, cv2.MORPH_TOPHAT, 1, 3 * unit)
    return np.asarray(filters.dilation(thin, 1, 3) > 0)


def _grid(depth: Layer, heights: Numbers, unit: int) -> Numbers:
    """Return for each row the depth of the line that runs along it where no bar is in the way."""
    joined = filters.closing(depth, 1, 2 * unit + 1)
    built = filters.dilation(heights.astype(np.float32)[None], 1, 5)
    free = np.arange(len(depth))[:, None] > built + unit
    ordered = np.sort(np.where(free, joined, np.inf), axis=1)
    counts = free.sum(axis=1)
    levels = ordered[np.arange(len(depth)), (0.3 * counts).astype(int)]
    levels = np.where(counts > 2 * unit, levels, 0).astype(np.float32)
    return np.asarray(filters.dilation(levels[:, None], 5, 1)[:, 0])


def _heights(ink: Layer, foot: int, unit: int) -> Numbers:
    """Return for each column the height of its highest post or lintel."""
    ink = ink.copy()
    ink[:foot] = True
    # Scanned outlines have small breaks, and they wander by a pixel.
    upright = filters.closing(filters.dilation(ink, 1, 3), 3, 1)
    posts = np.logical_and.accumulate(upright, axis=0) & ink
    level = filters.closing(ink, 1, 3)
    columns = np.arange(ink.shape[1], dtype=np.int16)

    def follows_post(posts: Layer, level: Layer) -> Layer:
        """Return the places from which unbroken level ink leads left to a post."""
        last_post = np.maximum.accumulate(np.where(posts, columns, -1), axis=1)
        return np.asarray(last_post > np.maximum.accumulate(np.where(level, -1, columns), axis=1))

    built = follows_post(posts, level) & follows_post(posts[:, ::-1], level[:, ::-1])[:, ::-1]
    return np.asarray(len(ink) - built[::-1].argmax(axis=0))
