"""Redraws a line with markers as the line alone, through the middle of each marker."""

from itertools import pairwise

import cv2
import numpy as np
from scipy.ndimage import map_coordinates

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import INKED
from littoral.digitising.imaging.regions import Blobs, boxes_of, stretches_of

MAX_MARKER = 0.025  # Of the plot's longer side. A larger hole is a loop between two lines.
THICK = 1.9  # A marker is at least this many times as thick as the pen.
NECK = 1.35  # A stroke that leaves a marker is thinner than this many times its half width.
_ANGLES = np.linspace(0, 2 * np.pi, 72, endpoint=False)
_FINE = 8  # OpenCV draws lines of whole widths only, so they are drawn this much larger.


def marker_holes(inked: Layer) -> Layer:
    """Return the insides of open markers: small patches of paper, about as wide as high."""
    paper = Blobs(~inked, connectivity=4)
    small = paper.size < max(MAX_MARKER * max(inked.shape), 14)
    plump = (paper.size <= 2 * paper.breadth) & (paper.area > 0.5 * paper.width * paper.height)
    return paper.mask(small & plump)


def without_markers(cover: Layer, inked: Layer, holes: Layer, level: float) -> Layer:
    """Return the cover with each marker replaced by the strokes that leave it."""
    inside = filters.distance_inside(inked | holes, 5)
    ridge = inked & (inside >= filters.dilation(inside, 3, 3))
    if not ridge.any():
        return cover
    pen = float(np.median(inside[ridge]))  # Half the width of a usual stroke.
    cores = Blobs((inside >= max(3, THICK * pen)) & (inside > filters.dilation(inside, 7, 7) - 0.5))
    margin = round(2 * MAX_MARKER * max(cover.shape)) + 20
    cover = np.pad(cover, margin)
    for box, middle in zip(boxes_of(cores.labels), cores.centroids + margin, strict=True):
        body = float(inside[box].max())
        radius = 1.3 * body + 1  # Out to the corners of a square.
        if radius < margin - 2 and (ways := _ways_out(cover, middle, radius, body, level)):
            _redraw(cover, middle, radius, ways, max(2 * pen - 0.7, 1.5), level)
    return cover[margin:-margin, margin:-margin]


def _ways_out(
    cover: Layer, middle: Numbers, radius: float, body: float, level: float
) -> list[float]:
    """Return the directions of the strokes that leave a marker, or none if it is no marker.

    They are sought on a ring just outside `radius`. `body` is half the width of the marker, and
    `level` is the cover in the middle of the line.
    """
    ring = middle[::-1, None] + (radius + 1) * np.array([np.sin(_ANGLES), np.cos(_ANGLES)])
    ink = map_coordinates(cover, ring, order=1)
    start = int(ink.argmin())  # The ring is opened on paper, so that no stroke is cut in two.
    ink = np.roll(ink, -start)
    angles = _ANGLES + _ANGLES[start]
    strokes = stretches_of(ink > INKED * level)
    widths = [(span.stop - span.start) * _ANGLES[1] * (radius + 1) for span in strokes]
    # Where two strokes merge, they are as thick as a marker, but they stay that thick.
    if len(strokes) > 4 or max(widths, default=0) > NECK * body or sum(widths) > 3 * body:
        return []
    # The top of a narrow peak has no neck: its sides leave together, as far apart as it is wide.
    for one, other in pairwise([*strokes, *strokes[:1]]):
        fan = (other.stop - one.start) % len(ink) * _ANGLES[1]
        if fan < np.pi / 2 and 2 * (radius + 1) * np.sin(fan / 2) > 1.75 * body:
            return []
    return [float(np.average(angles[span], weights=ink[span])) for span in strokes]


def _redraw(
    cover: Layer, middle: Numbers, radius: float, ways: list[float], width: float, level: float
) -> None:
    """Replace a disc of the cover with strokes from its middle in these directions."""
    left, top = (middle - radius - 1).astype(int)
    side = int(2 * radius) + 4
    fine = np.zeros((side * _FINE,) * 2, np.uint8)
    centre = middle - [left, top]
    for way in ways:
        ends = np.array([centre, centre + 2 * radius * np.array([np.cos(way), np.sin(way)])])
        start, stop = ((ends + 0.5) * _FINE).astype(int).tolist()
        cv2.line(fine, start, stop, 255, round(width * _FINE))
    drawn = cv2.resize(fine, (side, side), interpolation=cv2.INTER_AREA) * (level / 255)
    rows, columns = np.ogrid[:side, :side]
    disc = np.hypot(columns - centre[0], rows - centre[1]) < radius
    cover[top : top + side, left : left + side][disc] = drawn[disc]
