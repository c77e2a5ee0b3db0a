"""Learns from the figure itself what a series' marker looks like."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from scipy import ndimage

from littoral.reading.figures.arrays import Layer, Numbers
from littoral.reading.figures.ink import FAINT, stroke_level
from littoral.reading.figures.strokes import disc

MAX_SIZE = 0.08  # Of the plot's longer side.
MIN_SIZE = 4  # Pixels.
MARGIN = 3  # Pixels of paper around a marker, to hold its blurred edge.


@dataclass(frozen=True)
class Marker:
    cover: Layer  # Square, with an odd side.
    size: int

    @cached_property
    def energy(self) -> float:
        return float((self.cover**2).sum())

    @cached_property
    def footprint(self) -> Layer:
        """The convex outline and a rim around it: where no other ink is expected."""
        hull = cv2.convexHull(cv2.findNonZero((self.cover > self.cover.max() / 3).astype(np.uint8)))
        filled = cv2.fillConvexPoly(np.zeros(self.cover.shape, np.uint8), hull, 1)
        return cv2.dilate(filled, disc(5)).astype(np.float32)

    def anchor(self, choice: str | None) -> tuple[Numbers, Numbers]:
        """Where the value lies, from the middle of `cover`, and the doubt about it.

        Programs disagree on whether a triangle marks its centroid or the middle of its box.
        """
        zoom = 8
        fine = cv2.resize(self.cover, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
        rows, columns = np.nonzero(ndimage.binary_fill_holes(fine > fine.max() / 3))
        shape = (np.column_stack([columns, rows]) + 0.5) / zoom - len(self.cover) / 2
        centroid, box = shape.mean(axis=0), (shape.min(axis=0) + shape.max(axis=0)) / 2
        if choice == "centroid" or np.hypot(*(box - centroid)) < 0.04 * self.size:
            return centroid, np.zeros(2)
        return box, np.zeros(2) if choice else np.abs(box - centroid)


def marker_at(cover: Layer, position: Numbers) -> Marker | None:
    """The marker at this position, if it can be told from what touches it."""
    reach = int(MAX_SIZE * max(cover.shape)) + MARGIN
    window = _patch(cover, position.round(), reach)
    near = max(6, reach // 6)
    peak = float(window[reach - near : reach + near + 1, reach - near : reach + near + 1].max())
    if peak < FAINT:
        return None
    for blobs in _blobs(window > 0.4 * peak, reach):
        distance = np.hypot(*(blobs[:, :2] - reach).T)
        if (hits := distance <= blobs[:, 2] / 2 + 1).any():
            blob = blobs[hits][distance[hits].argmin()]
            return _learn(cover, blob[:2] - reach + position.round(), int(blob[2]))
    return None


def marker_in(cover: Layer, corners: Numbers) -> Marker | None:
    """The marker in a box that the user drew around it."""
    size = min(int(np.ptp(corners, axis=0).max()) + 1, min(cover.shape) // 3)
    return _learn(cover, corners.mean(axis=0), max(size, MIN_SIZE))


def commonest_marker(cover: Layer) -> Marker | None:
    best, choice = 0.0, None
    for blobs in _blobs(cover > 0.4 * stroke_level(cover), MAX_SIZE * max(cover.shape)):
        blobs = blobs[np.argsort(-blobs[:, 3], kind="stable")[:1000]]
        size, area = blobs[:, 2], blobs[:, 3]
        alike = (np.abs(size - size[:, None]) <= 1 + 0.1 * size) & (
            np.abs(area - area[:, None]) <= 0.15 * area
        )
        # Specks are many but small, and blots are large but have no twins.
        score = (alike.sum(axis=0) - 0.95) * area**1.5
        if len(blobs) and score.max() > best:
            twins = blobs[alike[:, score.argmax()]]
            best, choice = score.max(), twins[len(twins) // 2]
    return None if choice is None else _learn(cover, choice[:2], int(choice[2]))


def _blobs(inked: Layer, max_size: float) -> Iterator[Numbers]:
    """Compact blobs as [column, row, size, area], with ever thicker lines cut away from them."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(
        (~inked).astype(np.uint8), None, None, None, 4
    )
    holes = stats[:, 2:4].max(axis=1) < max_size / 2
    solid = (inked | holes[labels]).astype(np.uint8)
    for width in (1, 3, 5, 7, 11):
        opened = cv2.morphologyEx(solid, cv2.MORPH_OPEN, disc(width))
        left, top, wide, high, area = cv2.connectedComponentsWithStats(opened)[2][1:].T
        size, breadth = np.maximum(wide, high), np.minimum(wide, high)
        blobs = np.column_stack([left + (wide - 1) / 2, top + (high - 1) / 2, size, area])
        yield blobs[(breadth >= MIN_SIZE) & (size <= max_size) & (size <= 1.4 * breadth)]


def _learn(cover: Layer, position: Numbers, size: int) -> Marker | None:
    """The median of the example and its closest twins, which is free of what touches each."""
    reach = size // 2 + MARGIN
    example = _patch(cover, position.round(), reach)
    if example.max() < FAINT or min(cover.shape) <= len(example) + 2:
        return None
    unlike = cv2.matchTemplate(cover, example, cv2.TM_SQDIFF) / (example**2).sum()
    best = unlike <= cv2.erode(unlike, np.ones((size, size), np.uint8))
    rows, columns = np.nonzero((best & (unlike < 0.35))[1:-1, 1:-1])
    twins = []
    for index in np.argsort(unlike[rows + 1, columns + 1], kind="stable")[:25]:
        row, column = rows[index] + 1, columns[index] + 1
        shift = _dip(unlike[row, column - 1 : column + 2]), _dip(unlike[row - 1 : row + 2, column])
        twins.append(_patch(cover, np.add((column + reach, row + reach), shift), reach))
    twins = sorted(twins or [example], key=lambda twin: ((twin - example) ** 2).sum())[:9]
    misfit = np.array([((twin - example) ** 2).sum() for twin in twins])
    # A short series must not be padded out with another series' markers.
    close = misfit <= 3 * misfit[:3].max()
    median = np.median(np.array(twins)[close], axis=0).clip(0, 1)
    labels = cv2.connectedComponents((median > median.max() / 4).astype(np.uint8))[1]
    if not labels.any():
        return None
    own = (labels == np.bincount(labels[labels > 0]).argmax()).astype(np.uint8)
    return Marker((median * cv2.dilate(own, disc(5))).astype(np.float32), size)


def _dip(three: Numbers) -> float:
    """Where a parabola through three values has its minimum, from the middle one."""
    bend = three[0] - 2 * three[1] + three[2]
    return float((three[0] - three[2]) / (2 * bend)) if bend > 0 else 0.0


def _patch(cover: Layer, centre: Numbers, reach: int) -> Layer:
    shift = np.column_stack([np.eye(2), reach - centre])
    return cv2.warpAffine(cover, shift, (2 * reach + 1,) * 2, flags=cv2.INTER_CUBIC)
