"""Recognises the strokes that are not markers: rules, lines and error bars."""

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer
from littoral.digitising.imaging.ink import FAINT

RULE_LENGTH = 0.7  # Of the plot's width. A legend may hide the rest, and data are seldom so level.
RULE_SLACK = 1.3  # A rule's darkness varies by this factor along it. Darker ink lies over it.


def rules(cover: Layer) -> Layer:
    """Return the cover of the rules: thin strokes, solid or dotted, right across the plot."""
    side = max(cover.shape)
    grey = (cover * 255).astype(np.uint8)
    both = np.maximum(level_rules(grey, side), level_rules(np.ascontiguousarray(grey.T), side).T)
    return np.asarray(both / np.float32(255))


def level_rules(grey: Layer, side: int, thin_share: float = 0.6) -> Layer:
    """Return the horizontal rules in `grey`, which is a cover scaled to run from 0 to 255.

    `side` is the longer side of the plot. At least `thin_share` of a rule must be a thin stroke.
    """
    morph = filters.on_paper
    inked = (grey > 255 * FAINT / 2).astype(np.uint8)
    thickness = max(9, side / 100)
    gap = max(9, side / 90)
    thin = morph(inked, cv2.MORPH_TOPHAT, thickness, 1)
    # Straightening is good to about a pixel.
    thin = filters.dilation(thin, 3, 1)
    band = filters.dilation(inked, 3, 1)
    joined = morph(band, cv2.MORPH_CLOSE, 1, gap)
    long = morph(joined, cv2.MORPH_OPEN, 1, RULE_LENGTH * grey.shape[1])
    # A row of markers is as long as a grid line, but little of its ink is thin.
    mostly_thin = (long & thin).sum(axis=1) > thin_share * (long & band).sum(axis=1)
    depth = morph(morph(grey, cv2.MORPH_CLOSE, 1, gap), cv2.MORPH_OPEN, 1, side / 4)
    return np.asarray(long * mostly_thin[:, None] * depth)


def is_rule(cover: Layer, ruled: Layer) -> Layer:
    """Return a mask of the ink that is on a rule, and no darker than the rule alone."""
    ceiling = RULE_SLACK * filters.dilation(ruled, 3, 3) + FAINT / 2
    return np.asarray((ruled > 0) & (cover < ceiling))


def without_rules(cover: Layer, ruled: Layer) -> Layer:
    """Return the cover less the rules. What crosses a rule, or is darker than it, stays."""
    rest = np.where(is_rule(cover, ruled), 0, cover).astype(np.float32)
    reach = max(9, max(cover.shape) / 100)
    return np.asarray(
        np.minimum(cover, cv2.morphologyEx(rest, cv2.MORPH_CLOSE, filters.disc(reach)))
    )


def clutter(cover: Layer, marker_size: int) -> tuple[Layer, Layer]:
    """Return two covers of the ink that cannot be markers: long thin strokes and wide patches.

    The first has the whole strokes. The second leaves out their ends, because the end of a line may
    really be the arm of a cross-shaped marker.
    """
    grey = (cover * 255).astype(np.uint8)
    reach = max(marker_size, 8)
    whole = np.zeros_like(grey)
    trimmed = np.zeros_like(grey)
    for angle in np.linspace(0, np.pi, 32, endpoint=False):
        line = _line(reach, angle)
        core = cv2.erode(grey, line)
        # This is an opening by hand. OpenCV's own assumes a symmetrical kernel, which a slanted
        # line of pixels need not be.
        whole = np.maximum(whole, cv2.dilate(core, line[::-1, ::-1].copy()))
        trimmed = np.maximum(trimmed, cv2.dilate(core, _line(reach // 4, angle)))
    # Filled markers that touch in a row would pass for a line, but for their thickness.
    thick = filters.round_opening(grey, max(5, 0.5 * marker_size))
    whole[cv2.dilate(thick, filters.disc(3)) > np.maximum(0.7 * whole, 150)] = 0
    wide = filters.opening(grey, 2 * reach + 1, 2 * reach + 1)
    trimmed = np.minimum(trimmed, whole)
    return np.maximum(whole, wide) / np.float32(255), np.maximum(trimmed, wide) / np.float32(255)


def whiskers(cover: Layer, marker_size: int) -> Layer:
    """Return the cover of thin level or upright strokes longer than a marker, as error bars are."""
    grey = (cover * 255).astype(np.uint8)
    length = int(1.25 * marker_size + 3) | 1
    width = int(max(5, 0.4 * marker_size)) | 1
    level = filters.top_hat(filters.opening(grey, 1, length), width, 1)
    upright = filters.top_hat(filters.opening(grey, length, 1), 1, width)
    return np.asarray(np.maximum(level, upright) / np.float32(255))


def _line(reach: int, angle: float) -> Layer:
    """Return a kernel that is a straight line through its middle."""
    end = np.round(reach * np.array([np.cos(angle), np.sin(angle)])).astype(int)
    kernel = np.zeros((2 * reach + 1,) * 2, np.uint8)
    return cv2.line(kernel, (reach - end).tolist(), (reach + end).tolist(), 1)
