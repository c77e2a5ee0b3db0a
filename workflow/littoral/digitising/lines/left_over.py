"""Warns of the ink that is left over when the traced lines are taken out of the figure."""

import cv2
import numpy as np
from scipy import ndimage

from littoral.digitising.findings import Found
from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT, Ink
from littoral.digitising.imaging.polylines import BREAK, left_to_right
from littoral.digitising.imaging.regions import boxes_of
from littoral.digitising.lines import grid
from littoral.digitising.lines.line_ink import without_shading
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Box, Series

NOTABLE = 0.012  # Of the plot's longer side: how far ink must lie from a line to be reported.
DASH_GAP = 7  # Pixels. Dashes that lie this close are one stroke.
FRINGE = 2  # Pixels beside a stroke that its blur and the error of its trace take up.


def warn_of_left_over_ink(
    lines: list[Series], points: list[Series], found: dict[str, Found], ink: Ink, scan: Scan
) -> None:
    """Warn of strokes that branch off the lines of one ink, or that carry them on.

    `points` are the series of markers in the same ink.
    """
    drawings = [_redraw(found[series.name].positions, ink.cover.shape) for series in lines]
    drawn = np.any(drawings, axis=0)
    if not drawn.any():
        return
    inked = _inked(ink, drawings, scan.canvas.inside)
    half_pen = float(np.quantile(filters.distance_inside(inked)[drawn], 0.7))
    distance = filters.distance_inside(~drawn)
    rest = inked & (distance > half_pen + FRINGE)
    for series in points:
        for marker in found[series.name].symbols:
            # Whole columns are cleared, so that the marker's error bar goes too.
            left = max(round(marker.column - marker.width), 0)
            rest[:, left : round(marker.column + marker.width) + 1] = False
    gap = DASH_GAP if any(series.dashed for series in lines) else 0
    scan.doubt(
        lines[0] if len(lines) == 1 else None,
        _far_ends(rest, distance, half_pen, gap, ink.coloured),
        "ink that the line does not explain reaches to {places}. If it is part of a line, give "
        "a 'through' pixel on it; if not, 'exclude' it or give it a series of its own.",
    )


def _redraw(trace: Numbers, shape: tuple[int, ...]) -> Layer:
    """Return a mask of the trace, straight from each position to the next but not over breaks."""
    drawing = np.zeros(shape, np.uint8)
    trace = left_to_right(trace)
    pieces = np.split(trace, np.flatnonzero(np.diff(trace[:, 0]) > BREAK) + 1)
    cv2.polylines(drawing, [one.round().astype(np.int32) for one in pieces if len(one)], False, 1)
    return drawing > 0


def _inked(ink: Ink, drawings: list[Layer], inside: tuple[slice, slice]) -> Layer:
    """Return a mask of the ink in the plot, less its grid, at least half as dark as a line."""
    cover = without_shading(ink.cover)
    if not ink.coloured:
        rows, columns = inside
        area = Box(columns.start, rows.start, columns.stop - 1, rows.stop - 1)
        nowhere = np.zeros(cover.shape, bool)
        cover = grid.clear(cover, nowhere, area, nowhere).cover
    soft = cv2.GaussianBlur(cover, (0, 0), 0.7)
    crests = cv2.dilate(soft, filters.disc(3))
    palest_line = min(np.quantile(crests[own], 0.7) for own in drawings if own.any())
    inked = np.zeros(cover.shape, bool)
    inked[inside] = soft[inside] > max(0.5 * palest_line, FAINT)
    return inked


def _far_ends(rest: Layer, distance: Layer, half_pen: float, gap: int, coloured: bool) -> Numbers:
    """Return the place furthest from the lines in each left-over stroke that is worth a warning.

    A long stroke in colour can only be data. A black one may be a letter, so it must touch a line.
    `rest` is the left-over ink, and `distance` says how far each place is from the lines.
    """
    notable = max(3 * half_pen + 4, NOTABLE * max(rest.shape))
    joined = cv2.dilate(rest.astype(np.uint8), filters.disc(gap))
    labels = ndimage.label(joined, np.ones((3, 3)))[0] * rest
    places = []
    for label, (rows, columns) in enumerate(boxes_of(labels), 1):
        own = np.where(labels[rows, columns] == label, distance[rows, columns], np.nan)
        touches = np.nanmin(own) < half_pen + 2 * FRINGE + gap / 2
        long = max(own.shape) > 3 * notable
        if np.nanmax(own) > notable and (touches or (long and coloured)):
            row, column = np.unravel_index(np.nanargmax(own), own.shape)
            places.append((columns.start + column, rows.start + row))
    return np.array(places)
