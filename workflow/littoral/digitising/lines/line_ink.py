"""Picks out the ink that may be a line's, from shading, markers and strokes of other kinds."""

from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT, INKED, stroke_level
from littoral.digitising.imaging.regions import Blobs, values_at
from littoral.digitising.lines.line_markers import marker_holes, without_markers

SMOOTHING = 0.5  # Pixels. More would run the strokes of a jagged line together.
SNAP = 8  # Pixels between a `through` pixel and the ink that it means.

MAX_DASH = 0.06  # Of the plot's longer side. A longer stroke belongs to a solid line.
FULL = 0.7  # Of the line's cover. Blur and slant make its own ink this pale.
DARKEST_SHADE = 160  # Levels of 255. A darker patch is a line too dense to see through.
RULE_HIDES = 0.7  # How well a rule hides the line. At 1, specks on a rule would attract it.


@dataclass(frozen=True)
class LineInk:
    """The ink that may be a line's."""

    cover: Layer
    inked: Layer
    level: float  # The cover in the middle of the line.
    reward: Layer  # How much each pixel looks like the line, from 0 to 1.
    passable: Layer  # How well each pixel could hide the line, from 0 for paper to 1 for ink.


def without_shading(cover: Layer) -> Layer:
    """Return the cover less the pale bands and panels that lie behind a line."""
    side = max(15, max(cover.shape) // 60) | 1
    grey = cv2.medianBlur((cover * 255).astype(np.uint8), 3)
    shade = filters.opening(grey, side, side)
    shade = np.where((shade > 255 * FAINT / 2) & (shade < DARKEST_SHADE), shade, 0)
    shade = filters.dilation(shade, side, side) / np.float32(255)
    return np.asarray(((cover - shade) / (1 - shade)).clip(min=0))


def line_ink(cover: Layer, hidden: Layer, ruled: Layer, through: Numbers, dashed: bool) -> LineInk:
    """Return the ink that may be a line's, given the pixels that it must pass through."""
    cover = cv2.GaussianBlur(cover.astype(np.float32), (0, 0), SMOOTHING)
    peaks = values_at(filters.dilation(cover, SNAP + 1, SNAP + 1), through)
    # Wide patches, such as filled markers, say nothing of how dark a thin line is.
    flat = filters.opening((cover * 255).astype(np.uint8), 7, 7) > 0.7 * 255 * cover
    level = min([stroke_level(cover * ~flat), *peaks[peaks > FAINT].tolist()])
    threshold = max(INKED * level, 0.75 * FAINT)
    inked = cover > threshold
    passable = np.maximum(hidden | inked, RULE_HIDES * ruled).astype(np.float32)
    holes = marker_holes(inked)
    if dashed:
        inked &= _dashes(cover.clip(max=level), inked, holes, through)
        passable[filters.dilation(inked, 7, 7)] = 1
    else:
        cover = without_markers(cover, inked, holes, level)
        inked = cover > threshold
        passable[inked | holes] = 1
    if not len(through) and inked.any():
        # Nothing says that a paler line is meant, so the darkest has the advantage.
        level = max(level, float(np.quantile(cover[inked], 0.95)))
    reward = (cover / (FULL * level)).clip(0, 1) * inked
    if dashed:
        # The dashes are widened, or small dots would earn less than a tight curve costs.
        reward = filters.dilation(reward, 3, 3)
    inked |= _between_steep_dashes(inked)
    # A steep line goes on under a stroke of another colour.
    inked |= hidden & (filters.closing(inked, 7, 1))
    return LineInk(cover, inked, level, reward, passable)


def _between_steep_dashes(inked: Layer) -> Layer:
    """Return the gaps between the dashes of a narrow peak, which stand one above another."""
    blobs = Blobs(inked)
    steep = (blobs.height >= 1.3 * blobs.width) & (blobs.height < 2 * MAX_DASH * max(inked.shape))
    gap = max(7, max(inked.shape) // 70) | 1
    beside = filters.dilation(blobs.mask(steep), gap, 1)
    return np.asarray(beside & (filters.closing(inked, gap, 1)))


def _dashes(cover: Layer, inked: Layer, holes: Layer, through: Numbers) -> Layer:
    """Return a mask of the short marks that are about as thin as those at the `through` pixels."""
    # Blur joins dashes, but by necks that are paler than they are.
    cores = Blobs(inked & (cover > 0.7 * filters.dilation(cover, 7, 7)))
    short = np.hypot(cores.width, cores.height) < MAX_DASH * max(inked.shape)
    open_markers = filters.dilation(filters.opening(holes, 3, 3), 5, 5)
    inside = filters.distance_inside(inked)
    examples = values_at(filters.dilation(inside, SNAP + 1, SNAP + 1), through)
    too_thick = inside > 2 * examples.clip(min=1).min(initial=np.inf) + 0.5
    return filters.dilation(cores.mask(short & ~cores.touch(open_markers | too_thick)), 3, 3)
