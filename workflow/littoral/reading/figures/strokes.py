"""Recognises ink that is not data of the kind sought: axes, grids, and lines among markers."""

import cv2
import numpy as np

from littoral.reading.figures.arrays import Layer
from littoral.reading.figures.ink import FAINT


def disc(diameter: float) -> Layer:
    side = int(diameter) | 1
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))


def rules(cover: Layer) -> Layer:
    """True on axes, frames and grids: thin strokes, solid or dotted, right across the plot."""
    inked = (cover > FAINT / 2).astype(np.uint8)
    side = max(cover.shape)
    return _level_rules(inked, side) | _level_rules(np.ascontiguousarray(inked.T), side).T


def _level_rules(inked: Layer, side: int) -> Layer:
    def morph(layer: Layer, operation: int, rows: float, columns: float) -> Layer:
        kernel = np.ones((int(rows) | 1, int(columns) | 1), np.uint8)
        return cv2.morphologyEx(layer, operation, kernel, borderValue=0)

    thickness, gap = max(9, side / 100), max(9, side / 90)
    thin = morph(inked, cv2.MORPH_TOPHAT, thickness, 1)
    # Straightening is good to about a pixel.
    band, thin = (morph(layer, cv2.MORPH_DILATE, 3, 1) for layer in (inked, thin))
    long = morph(morph(band, cv2.MORPH_CLOSE, 1, gap), cv2.MORPH_OPEN, 1, 0.7 * inked.shape[1])
    # A row of markers is as long as a grid line, but little of its ink is thin.
    mostly_thin = (long & thin).sum(axis=1) > 0.6 * (long & band).sum(axis=1)
    return np.asarray((long > 0) & mostly_thin[:, None])


def without_rules(cover: Layer, ruled: Layer) -> Layer:
    """The cover less the rules, except where a stroke or a marker crosses one."""
    rest = np.where(ruled, 0, cover).astype(np.float32)
    reach = max(11, max(cover.shape) / 80)
    return np.asarray(np.minimum(cover, cv2.morphologyEx(rest, cv2.MORPH_CLOSE, disc(reach))))


def clutter(cover: Layer, marker_size: int) -> Layer:
    """The cover of strokes too long and thin, and of patches too wide, to be markers."""
    grey = (cover * 255).astype(np.uint8)
    reach = max(marker_size, 8)
    straight = np.zeros_like(grey)
    for angle in np.linspace(0, np.pi, 32, endpoint=False):
        end = np.round(reach * np.array([np.cos(angle), np.sin(angle)])).astype(int)
        kernel = np.zeros((2 * reach + 1, 2 * reach + 1), np.uint8)
        cv2.line(kernel, (reach - end).tolist(), (reach + end).tolist(), 1)
        # Not MORPH_OPEN: a drawn line need not be its own mirror image.
        core = cv2.erode(grey, kernel)
        straight = np.maximum(straight, cv2.dilate(core, kernel[::-1, ::-1].copy()))
    # Filled markers that touch in a row would pass for a line, but for their thickness.
    thick = cv2.morphologyEx(grey, cv2.MORPH_OPEN, disc(max(5, 0.5 * marker_size)))
    straight[cv2.dilate(thick, disc(3)) > np.maximum(0.7 * straight, 150)] = 0
    wide = cv2.morphologyEx(grey, cv2.MORPH_OPEN, np.ones((2 * reach + 1,) * 2, np.uint8))
    return np.asarray(np.maximum(straight, wide) / np.float32(255))
