"""Picks out the ink that may be a line's, from shading, markers and strokes of other kinds."""

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.ndimage import maximum_filter

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT, INKED, stroke_level
from littoral.digitising.imaging.regions import blobs_of, pixels_in
from littoral.digitising.lines.line_markers import marker_holes, without_markers

SMOOTHING = 0.5  # Pixels. More would run the strokes of a jagged line together.
SNAP = 8  # Pixels between a `through` pixel and the ink that it means.

MAX_DASH = 0.06  # Of the plot's longer side. A longer stroke belongs to a solid line.
FULL = 0.7  # Of the line's depth. Blur and slant make its own ink this pale.
DARKEST_SHADE = 160  # Levels of 255. A darker patch is a line too dense to see through.
RULE_HIDES = 0.7  # Less well than other ink does, or crumbs on a rule would attract the line.


@dataclass(frozen=True)
class LineInk:
    """The ink that may be a line's."""

    cover: Layer
    inked: Layer
    level: float  # The cover in the middle of the line.
    reward: Layer  # How much each pixel looks like the line, from 0 to 1.
    passable: Layer  # How well each pixel could hide it.


def without_shading(cover: Layer) -> Layer:
    """The cover less the pale bands and panels that lie behind a line."""
    side = max(15, max(cover.shape) // 60) | 1
    grey = cv2.medianBlur((cover * 255).astype(np.uint8), 3)
    shade = filters.opening(grey, side, side)
    shade = np.where((shade > 255 * FAINT / 2) & (shade < DARKEST_SHADE), shade, 0)
    shade = filters.dilation(shade, side, side) / np.float32(255)
    return np.asarray(((cover - shade) / (1 - shade)).clip(min=0))


def line_ink(cover: Layer, hidden: Layer, ruled: Layer, through: Numbers, dashed: bool) -> LineInk:
    cover = cv2.GaussianBlur(cover.astype(np.float32), (0, 0), SMOOTHING)
    places = tuple(pixels_in(cover, through).T[::-1])
    peaks = filters.dilation(cover, SNAP + 1, SNAP + 1)[places]
    flat = filters.opening((cover * 255).astype(np.uint8), 7, 7) > 0.7 * 255 * cover
    level = min([stroke_level(cover * ~flat), *peaks[peaks > FAINT].tolist()])
    threshold = max(INKED * level, 0.75 * FAINT)
    inked = cover > threshold
    passable = np.maximum(hidden | inked, RULE_HIDES * ruled).astype(np.float32)
    holes = marker_holes(inked)
    if dashed:
        inked &= _dashes(cover.clip(max=level), inked, holes, places)
        passable[filters.dilation(inked, 7, 7)] = 1
    else:
        cover = without_markers(cover, inked, holes, level)
        inked = cover > threshold
        passable[inked | holes] = 1
    if not len(through) and inked.any():
        # Nothing says that a paler line is meant, so the deepest has the advantage.
        level = max(level, float(np.quantile(cover[inked], 0.95)))
    reward = (cover / (FULL * level)).clip(0, 1) * inked
    if dashed:
        # The gaps between dashes are part of the line, or dots would not pay for a tight curve.
        reward = filters.dilation(reward, 3, 3)
    inked |= _between_steep_dashes(inked)
    # A steep line goes on under a stroke of another colour.
    inked |= hidden & (filters.closing(inked, 7, 1))
    return LineInk(cover, inked, level, reward, passable)


def _between_steep_dashes(inked: Layer) -> Layer:
    """The gaps between the dashes of a narrow peak, which stand one above another."""
    labels, stats = blobs_of(inked)
    wide = stats[:, 2]
    high = stats[:, 3]
    steep = ((high >= 1.3 * wide) & (high < 2 * MAX_DASH * max(inked.shape)))[labels] & inked
    gap = max(7, max(inked.shape) // 70) | 1
    beside = filters.dilation(steep, gap, 1)
    return np.asarray(beside & (filters.closing(inked, gap, 1)))


def _dashes(cover: Layer, inked: Layer, holes: Layer, examples: tuple[Numbers, ...]) -> Layer:
    """Short marks as thin as the examples. Other strokes and markers can only be crossed."""
    # Blur joins dashes, but by necks that are paler than they are.
    cores = inked & (cover > 0.7 * filters.dilation(cover, 7, 7))
    labels, stats = blobs_of(cores)
    short = np.hypot(stats[:, 2], stats[:, 3]) < MAX_DASH * max(inked.shape)
    wide_holes = filters.opening(holes, 3, 3)
    short[labels[filters.dilation(wide_holes, 5, 5)]] = False
    depth = filters.distance_inside(inked)
    deepest = np.zeros(len(stats), depth.dtype)
    np.maximum.at(deepest, labels[cores].astype(int), depth[cores])
    example = maximum_filter(depth, SNAP + 1)[examples].clip(min=1).min(initial=np.inf)
    dashes = (short & (deepest <= 2 * example + 0.5))[labels] & cores
    return filters.dilation(dashes, 3, 3)
