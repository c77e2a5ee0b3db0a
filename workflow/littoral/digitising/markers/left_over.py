"""Finds the marks that look like markers, but that no series has taken."""

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import Blobs
from littoral.digitising.markers.learning import Marker


def left_over_marks(inked: Layer, taken: Numbers, markers: list[Marker]) -> Numbers:
    """Return the middles of the ink that is as thick as a marker, even if lines touch it.

    The markers at the `taken` positions are left out.
    """
    smallest = min(marker.size for marker in markers)
    largest = max(marker.size for marker in markers)
    # Open markers are filled first. The inside of a circle or a square takes up most of its box,
    # and a wedge between two lines does not.
    paper = Blobs(~inked, connectivity=4)
    plump = all(one.shape and one.shape.name in ("circle", "square") for one in markers)
    holes = (paper.size <= largest) & (paper.breadth > 0.15 * smallest)
    holes &= paper.area > (0.65 if plump else 0.4) * paper.width * paper.height
    solid = (inked | paper.mask(holes)).astype(np.uint8)
    for centre in taken.round().astype(int).tolist():
        cv2.circle(solid, centre, largest // 2 + 1, 0, -1)
    # The footprint has a rim of two pixels, which is not part of the marker's thickness.
    girth = 2 * min(filters.distance_inside(np.pad(one.footprint, 1)).max() for one in markers) - 5
    inside = filters.distance_inside(solid)
    # The middles of all strokes give the usual width of the pen.
    ridges = inside[(inside > 0) & (inside >= filters.dilation(inside, 3, 3))]
    pen = 2 * np.median(ridges) if len(ridges) else girth
    # A triangle is half as thick as a disc of its size, but so are heavy lines where they meet.
    least = max(5, np.clip(2.5 * pen, 0.45 * girth, 0.8 * girth))
    marks = Blobs(filters.round_opening(solid, least))
    return np.asarray(marks.centroids[marks.size < 4 * largest])
