"""Turns a legend's key into the marker that it stands for."""

import cv2
import numpy as np

from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.markers import shapes
from littoral.digitising.markers.learning import MARGIN, MIN_SIZE, Marker, of_shape

SAME_SIZE = 0.15  # A key with no more misfit than this is drawn as large as the data.
ZOOMS = np.geomspace(0.5, 1.6, 15)  # The sizes that programs give markers, relative to their keys.
BETTER = 0.7  # Another size must cut the misfit to this share, as one of many may gain by chance.


def like_key(cover: Layer, key: Marker) -> Marker:
    """Return the marker that a legend's key stands for. A key may be drawn at another size."""
    as_it_is, _, _ = _closest(cover, key, 1)
    if as_it_is < SAME_SIZE:
        return key
    trials = [_closest(cover, key, zoom) for zoom in ZOOMS]
    for misfit, place, resized in sorted(trials, key=lambda trial: trial[0])[:3]:
        if misfit > BETTER * as_it_is:
            break
        if key.shape is None:
            return resized
        shape = shapes.fit(cover, place, 0.7 * resized.size, 1.4 * resized.size)
        if shape and shape.name == key.shape.name:
            return of_shape(cover, shape) or resized
    return key


def _closest(cover: Layer, key: Marker, zoom: float) -> tuple[float, Numbers, Marker]:
    """Return the misfit and place of the best match of a resized key, and that key."""
    size = round(key.size * zoom)
    reach = size // 2 + MARGIN
    shift = np.full(2, reach - zoom * (len(key.cover) // 2))
    resize = np.column_stack([zoom * np.eye(2), shift])
    resized = Marker(cv2.warpAffine(key.cover, resize, (2 * reach + 1,) * 2), size)
    if size < MIN_SIZE or min(cover.shape) <= len(resized.cover):
        return np.inf, np.zeros(2), resized
    lowest, _, place, _ = cv2.minMaxLoc(cv2.matchTemplate(cover, resized.cover, cv2.TM_SQDIFF))
    return lowest / resized.energy, np.add(place, reach), resized
