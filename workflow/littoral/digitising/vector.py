"""Replaces what was read from the pixels of a PDF with the exact paths that drew them.

The pixels say which paths a series means, so a spec is the same for a scan and for a vector PDF.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from littoral.digitising.findings import Found
from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT
from littoral.digitising.imaging.pdf_paths import Outline, read_outlines
from littoral.digitising.imaging.polylines import BREAK, densely, left_to_right
from littoral.digitising.imaging.regions import values_at
from littoral.digitising.markers.learning import MAX_SIZE
from littoral.digitising.scan import Scan
from littoral.digitising.spec import Series

ROUNDING = 0.02  # Pixels: programs write a PDF's coordinates to about a hundredth of a point.
NEAR = 2.5  # Pixels between a path and a reading of its ink.
JOINED = 0.1  # Pixels. Segments whose ends are closer were drawn as one line.
OVERLAP = 0.5  # Pixels. Two pieces of one line may share this much of x.
MOST_MARKERS = 0.7  # Look-alike paths are a series' markers if they match this share of its points.
# The share of a path that the trace must follow, and of the trace that the paths must span. Each
# is lower where a `through` pixel vouches for the path, since the trace may have gone astray.
FOLLOWED = 0.5
FOLLOWED_THROUGH = 0.15
SPANNED = 0.8
SPANNED_THROUGH = 0.5


def exact_values(series: Series, found: Found, scan: Scan) -> Found:
    """Return the values, each moved to the exact middle of its marker or end of its bar.

    A value that matches no path of the PDF stays where it is.
    """
    closed = [outline for outline in _outlines(scan) if _is_closed(outline)]
    if not closed or not len(found.positions):
        return found
    if series.kind == "bars":
        return _exact_bars(closed, found)
    return _exact_markers(closed, found, MAX_SIZE * max(scan.canvas.picture.shape))


def exact_ends(positions: Numbers, rows: Numbers, scan: Scan) -> Numbers:
    """Return the rows of the error bars' ends, each moved to the tip of its upright stroke."""
    strokes = [one.points for one in _outlines(scan) if one.stroke and len(one.points) < 9]
    segments = np.reshape([pair for points in strokes for pair in pairwise(points)], (-1, 2, 2))
    wide, high = np.abs(segments[:, 0] - segments[:, 1]).T
    tips = segments[wide < high / 50].reshape(-1, 2)
    # A missing end is put far off the canvas, where no tip is near it.
    read = np.column_stack([positions[:, 0].repeat(2), np.nan_to_num(rows.ravel(), nan=-1e6)])
    distance, nearest = KDTree(tips).query(read, distance_upper_bound=NEAR)
    # Where no tip is near, the index is one past the last.
    exact = np.append(tips[:, 1], np.nan)[nearest]
    return np.where(np.isfinite(distance), exact, rows.ravel()).reshape(rows.shape)


def exact_line(traced: Numbers, through: Numbers, cover: Layer, scan: Scan) -> Found | None:
    """Return the PDF's own path for a traced line, or None if no path matches the trace.

    The result has every vertex of the path, and a position in every column between them.
    """
    curves = _curves(_outlines(scan))
    if not curves or not (len(traced) or len(through)):
        return None
    pieces: list[Outline] = []
    spanned = np.zeros(len(traced), bool)
    for curve in _followed(curves, traced, through, cover):
        # A line with a break is several paths of one style, side by side.
        if all(_continues(curve, piece) for piece in pieces):
            pieces.append(curve)
            first, last = curve.points[[0, -1], 0]
            spanned |= (traced[:, 0] > first - NEAR) & (traced[:, 0] < last + NEAR)
    if not pieces or spanned.mean() < (SPANNED_THROUGH if len(through) else SPANNED):
        return None
    positions = np.vstack([_in_every_column(piece.points, cover.shape[1]) for piece in pieces])
    return Found(positions, np.full(positions.shape, ROUNDING))


def _outlines(scan: Scan) -> list[Outline]:
    """Return the PDF's outlines that reach into the plot area, in positions. An image has none."""
    canvas = scan.canvas
    low = np.subtract((canvas.area.left, canvas.area.top), NEAR)
    high = np.add((canvas.area.right, canvas.area.bottom), NEAR)
    outlines = []
    for outline in read_outlines(scan.spec.image.read_bytes(), scan.spec.page, scan.spec.dpi):
        points = canvas.to_positions(outline.points)
        if (points.max(axis=0) > low).all() and (points.min(axis=0) < high).all():
            outlines.append(replace(outline, points=points, width=outline.width / canvas.scale))
    return outlines


def _is_closed(one: Outline) -> bool:
    return len(one.points) > 3 and (bool(one.fill) or np.allclose(one.points[0], one.points[-1]))


def _exact_bars(closed: list[Outline], found: Found) -> Found:
    """Move the end of each bar to the middle of the nearest side of a rectangle."""
    rectangles = np.reshape([one.points[:4] for one in closed if len(one.points) <= 5], (-1, 4, 2))
    if not len(rectangles):
        return found
    middles = ((rectangles + np.roll(rectangles, 1, axis=1)) / 2).reshape(-1, 2)
    distance, nearest = KDTree(middles).query(found.positions)
    near = np.asarray(distance)[:, None] < NEAR
    positions = np.where(near, middles[nearest], found.positions)
    return replace(found, positions=positions, errors=np.where(near, ROUNDING, found.errors))


def _exact_markers(closed: list[Outline], found: Found, largest: float) -> Found:
    """Replace the markers with the middles of their paths.

    Markers that hide each other in the image have a path each, so this may find more of them.
    """
    by_look = defaultdict(list)
    for outline in closed:
        low = outline.points.min(axis=0)
        high = outline.points.max(axis=0)
        size = (high - low).max()
        mirrored = low + high - outline.points
        # Programs differ on where the value lies in a triangle, so only symmetrical shapes count.
        if 2 < size < largest and cdist(outline.points, mirrored).min(axis=1).max() < 0.1 * size:
            by_look[outline.style, len(outline.points), round(size + 0.01)].append((low + high) / 2)
    read = KDTree(found.positions)
    away = {look: np.asarray(read.query(middles)[0]) for look, middles in by_look.items()}
    best = max(away, key=lambda look: (away[look] < NEAR).sum(), default=None)
    if best is None or (away[best] < NEAR).sum() < MOST_MARKERS * read.n:
        return found
    _, _, size = best
    middles = np.array(by_look[best])[away[best] < size]
    symbols = [
        replace(found.symbols[nearest], column=column, row=row)
        for nearest, (column, row) in zip(np.asarray(read.query(middles)[1]), middles, strict=True)
    ]
    others = found.only(np.asarray(KDTree(middles).query(found.positions)[0]) >= size)
    return Found(middles, np.full(middles.shape, ROUNDING), symbols) + others


def _curves(outlines: list[Outline]) -> list[Outline]:
    """Return the stroked paths that have one y for each x, each from left to right."""
    # Some programs draw a line as many segments, end to end.
    chains: list[list[Outline]] = []
    for outline in outlines:
        if not outline.stroke:
            continue
        if chains and _joins(chains[-1][-1], outline):
            chains[-1].append(outline)
        else:
            chains.append([outline])
    curves = []
    for chain in chains:
        points = np.vstack([outline.points for outline in chain])
        if points[-1, 0] <= points[0, 0]:
            points = points[::-1]
        points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-3)]
        width = np.ptp(points[:, 0])
        # Ticks that are a pixel out tilt the plot, so a steep stretch may run slightly backwards.
        backwards = np.maximum.accumulate(points[:, 0]) - points[:, 0]
        if width > 1 and backwards.max() <= min(2, width / 20):
            curves.append(replace(chain[0], points=points))
    return curves


def _joins(one: Outline, other: Outline) -> bool:
    return one.style == other.style and np.abs(one.points[-1] - other.points[0]).max() < JOINED


def _continues(one: Outline, other: Outline) -> bool:
    """Tell whether two curves have the same style, and one lies wholly to the left of the other."""
    before = one.points[-1, 0] < other.points[0, 0] + OVERLAP
    after = one.points[0, 0] > other.points[-1, 0] - OVERLAP
    return one.style == other.style and bool(before or after)


def _followed(
    curves: list[Outline], traced: Numbers, through: Numbers, cover: Layer
) -> list[Outline]:
    """Return the curves that the trace follows, first those that pass most `through` pixels."""
    trace = KDTree(densely(traced, BREAK))
    inked = filters.dilation(cover, 3, 3) > FAINT
    ranks = {}
    for curve in curves:
        dense = densely(curve.points)
        dense = dense[((dense >= 0) & (dense <= np.subtract(cover.shape[::-1], 1))).all(axis=1)]
        if len(dense) < 2 or values_at(inked, dense).mean() < 0.25:
            continue
        agrees = np.asarray(trace.query(dense, distance_upper_bound=NEAR)[0]) < NEAR
        hits = int((np.asarray(KDTree(dense).query(through)[0]) < NEAR + curve.width).sum())
        # A grid line may pass through the pixel too, but the trace does not follow it.
        if agrees.mean() > (FOLLOWED_THROUGH if hits else FOLLOWED):
            ranks[curve] = (hits, int(agrees.sum()))
    return sorted(ranks, key=ranks.__getitem__, reverse=True)


def _in_every_column(vertices: Numbers, width: int) -> Numbers:
    """Return the vertices, and a position on the line in each column that has no vertex."""
    columns = np.arange(np.ceil(max(vertices[0, 0], 0)), min(vertices[-1, 0], width))
    columns = columns[~np.isin(columns, vertices[:, 0].round())]
    rows = np.interp(columns, np.maximum.accumulate(vertices[:, 0]), vertices[:, 1])
    return left_to_right(np.vstack([vertices, np.column_stack([columns, rows])]))
