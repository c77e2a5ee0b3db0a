"""Finds the marks that look like markers, but that no series has taken."""

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import blobs_of
from littoral.digitising.markers.learning import Marker


def bodies(inked: Layer, taken: Numbers, markers: list[Marker]) -> Numbers:
    """The middles of what is as stout as a marker and was not taken, even if lines touch it."""
    smallest, largest = (pick(marker.size for marker in markers) for pick in (min, max))
    labels, stats = blobs_of(~inked, connectivity=4)
    wide = stats[:, 2]
    high = stats[:, 3]
    # The inside of a circle or square mostly fills its box, and a wedge between lines does not.
    plump = all(one.shape and one.shape.name in ("circle", "square") for one in markers)
    holes = (np.maximum(wide, high) <= largest) & (np.minimum(wide, high) > 0.15 * smallest)
    holes &= stats[:, 4] > (0.65 if plump else 0.4) * wide * high
    solid = (inked | holes[labels]).astype(np.uint8)
    for centre in taken.round().astype(int).tolist():
        cv2.circle(solid, centre, largest // 2 + 1, 0, -1)
    # The footprint has a rim of two pixels.
    girth = 2 * min(filters.distance_inside(np.pad(one.footprint, 1)).max() for one in markers) - 5
    # A triangle is half as stout as a disc of its size. So are heavy lines where they meet.
    depths = filters.distance_inside(solid)
    ridges = depths[(depths > 0) & (depths >= filters.dilation(depths, 3, 3))]
    pen = 2 * np.median(ridges) if len(ridges) else girth
    least = max(5, np.clip(2.5 * pen, 0.45 * girth, 0.8 * girth))
    _, _, stats, middles = cv2.connectedComponentsWithStats(filters.round_opening(solid, least))
    return np.asarray(middles[1:][stats[1:, 2:4].max(axis=1) < 4 * largest])
