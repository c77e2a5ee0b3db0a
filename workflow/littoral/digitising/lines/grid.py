"""Takes the axes, ticks, grid and zero lines out from under a black line, and leaves the line."""

from dataclasses import dataclass

import cv2
import numpy as np

from littoral.digitising.imaging import filters, strokes
from littoral.digitising.imaging.arrays import Layer
from littoral.digitising.imaging.ink import FAINT
from littoral.digitising.imaging.regions import Blobs, stretches_of
from littoral.digitising.spec import Box

EDGE = 5  # Pixels within which a rule is at the edge of the plot.
MAX_TICK = 0.03  # Of the plot's longer side. A longer mark at its edge is data.
THICKEST = 13  # Pixels. A line is not carried across a thicker rule.
MOSTLY_OPEN = 0.7  # A level stroke is data if this share of its gaps are the feet of peaks.
THIN_SHARE = 0.25  # The share of a rule that must stand clear. A jagged line hides much of it.
OPAQUE = 0.6  # Nothing can be seen of a line under a rule of this cover.


@dataclass(frozen=True)
class Cleared:
    """A cover without its rules."""

    cover: Layer
    level: Layer  # The cover of the level rules that were taken out.
    upright: Layer  # The same for the upright ones.


def clear(cover: Layer, hidden: Layer, area: Box, spared: Layer) -> Cleared:
    """Take the rules out of a cover. A level one that touches `spared` is the line, and stays."""
    left, top, right, bottom = area
    rest, level = _clear_level(cover, hidden, spared, area)
    turned = np.ascontiguousarray(cover.T)
    other, upright = _clear_level(turned, hidden.T, None, Box(top, left, bottom, right))
    rest = np.minimum(rest, other.T)
    rest[_ticks(rest, left, right) | _ticks(np.ascontiguousarray(rest.T), top, bottom).T] = 0
    return Cleared(rest, level, upright.T)


def _clear_level(
    cover: Layer, hidden: Layer, spared: Layer | None, area: Box
) -> tuple[Layer, Layer]:
    """Return the cover without its level rules, and the cover of those rules.

    `spared` is None for a cover that was transposed, since an upright stroke cannot be the line.
    """
    soft = cv2.GaussianBlur(cover, (0, 0), 0.7)
    found = strokes.level_rules(_with_dashes_joined(soft), max(cover.shape), THIN_SHARE)
    found = found / np.float32(255)
    rest = cover.copy()
    ruled = np.zeros_like(cover)
    for rows in stretches_of(found.any(axis=1)):
        reached = np.flatnonzero(found[rows].any(axis=0))
        band = rows, slice(reached[0], reached[-1] + 1)
        framing = any(
            rows.start - EDGE < edge < rows.stop + EDGE for edge in (area.top, area.bottom)
        )
        if spared is not None and spared[band].any():
            continue
        if not framing:
            slack = EDGE + 0.01 * (area.right - area.left)
            short = reached[0] > area.left + slack and reached[-1] < area.right - slack
            within = slice(max(reached[0], int(area.left)), min(reached[-1], int(area.right)))
            # A stroke that reaches neither side of the plot, or that has peaks, is data.
            if short or (spared is not None and _rises_into_peaks(cover, hidden, rows, within)):
                continue
        ruled[band], rest[band] = _subtract(cover[band], soft[band], found[band], hidden[band])
    # Where a rule hides the line, the line goes on if it is there on both sides.
    unseen = ruled > OPAQUE
    heights = [rows.stop - rows.start for rows in stretches_of(unseen.any(axis=1))]
    closed = filters.closing(rest, min(max(heights, default=0), THICKEST) + 1 | 1, 1)
    return np.where(unseen, np.minimum(closed, cover), rest), ruled


def _with_dashes_joined(cover: Layer) -> Layer:
    """Return the cover in 8 bits, with the dashes of zero lines joined."""
    grey = (cover * 255).astype(np.uint8)
    dashes = filters.opening(grey, 1, 7)
    return np.asarray(np.maximum(grey, filters.closing(dashes, 1, max(cover.shape) // 30 | 1)))


def _subtract(cover: Layer, soft: Layer, found: Layer, hidden: Layer) -> tuple[Layer, Layer]:
    """Return one rule's cover, and what lies over it.

    The layers are cut to the rule's box. `soft` is the blurred cover, and `found` is the rule as
    `level_rules` found it.
    """
    shown = cover[:, ~hidden.any(axis=0)]
    if shown.shape[1] > cover.shape[1] / 4:
        # A crisp rule is the same all along, so it can be taken out from right beside the line.
        profile = np.quantile(shown, 0.08, axis=1, keepdims=True)
        whole = profile.sum() > 0.85 * np.quantile(shown.sum(axis=0), 0.08)
        if whole and profile.max() > max(FAINT / 2, 0.6 * found.max()):
            rest = (cover - profile) / (1 - profile).clip(min=1 - OPAQUE)
            return np.broadcast_to(profile, cover.shape), rest.clip(0, 1) * (profile <= OPAQUE)
    erased = strokes.is_rule(soft, found)
    return np.where(erased & (found > FAINT / 2), 1, found), np.where(erased, 0, cover)


def _rises_into_peaks(cover: Layer, hidden: Layer, rows: slice, columns: slice) -> bool:
    """Tell whether a level stroke has gaps under peaks, as data have. A rule would run on."""
    core = rows.start + int(cover[rows, columns].sum(axis=1).argmax())
    ink = cover[max(core - 1, 0) : core + 2, columns].max(axis=0)
    level = np.quantile(ink, 0.7)
    gaps = (ink < 0.5 * level) & ~hidden[core, columns]
    sides = np.r_[rows.start - 1 : rows.start + 1, rows.stop - 1 : rows.stop + 1]
    beside = (cover[sides.clip(0, len(cover) - 1), columns] > 0.4 * level).any(axis=0)
    opened = [
        beside[gap.start - 3 : gap.start + 4].any() and beside[gap.stop - 4 : gap.stop + 3].any()
        for gap in stretches_of(gaps)
        if gap.start > EDGE and gap.stop < len(gaps) - EDGE
    ]
    return bool(opened) and bool(np.mean(opened) > MOSTLY_OPEN)


def _ticks(cover: Layer, left: float, right: float) -> Layer:
    """Return a mask of the short level marks at the left and right edge of the plot."""
    inked = (cover > 2 * FAINT).astype(np.uint8)
    inked[:, : max(round(left) - 2, 0)] = 0
    inked[:, round(right) + 3 :] = 0
    marks = Blobs(filters.closing(inked, 1, 7))  # A row of dashes becomes one long mark.
    slim = (marks.width < MAX_TICK * max(cover.shape)) & (
        marks.height <= 3 + max(cover.shape) / 500
    )
    at_edge = (marks.left < left + EDGE) | (marks.left + marks.width > right - EDGE)
    return filters.dilation(marks.mask(slim & at_edge), 3, 3)
