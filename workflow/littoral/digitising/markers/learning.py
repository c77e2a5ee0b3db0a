"""Learns from the figure itself what a series' marker looks like.

A *print* is one occurrence of a marker in the figure, and its *twins* are the other prints that
look like it. A *misfit* is the sum of the squared differences between two covers, as a share of the
marker's `energy`: 0 for a perfect match, and 1 against blank paper.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np
from scipy import ndimage

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT, INKED, stroke_level
from littoral.digitising.imaging.regions import Blobs
from littoral.digitising.markers import shapes

MAX_SIZE = 0.08  # Of the plot's longer side. Larger shapes are boxes and legends.
USUAL_SIZE = 0.015  # Of the plot's longer side. Most programs draw a marker about this large.
MIN_SIZE = 4  # Pixels. Smaller marks cannot be told from specks.
MARGIN = 3  # Pixels of paper around a marker, to hold its blurred edge.
MIN_SERIES = 5  # Fewer marks of one shape may be overlaps that happen to look alike.
DISTINCT = 0.015  # Prints of one marker differ by less than this share of its energy.
AS_DRAWN = 0.1  # A print differs from its geometric shape by less than this share.
# The largest misfit of a twin, for each round of `_learn`. An example that nothing touches needs
# one strict round. One that a line touches needs three, and is cleaner after each.
CLEAR_TWINS = [0.12]
TOUCHED_TWINS = [0.5, 0.4, 0.3]
ELONGATED = 1.4  # A blob that is this much longer than wide is a dash or two markers.
SYMMETRIC = 0.04  # Of its size. Within this, a marker's centroid is the middle of its box.


@dataclass(frozen=True)
class Marker:
    """What a series' marker looks like."""

    cover: Layer  # Square, with an odd side.
    size: int
    shape: shapes.Shape | None = None  # Of a plain circle, square, diamond or triangle.
    ideal: bool = False  # Whether `cover` was drawn from that shape, and not cut from the figure.

    @cached_property
    def energy(self) -> float:
        """The sum of the squared cover. Misfits are measured as shares of it."""
        return float((self.cover**2).sum())

    @cached_property
    def footprint(self) -> Layer:
        """A mask of the convex outline and a rim around it, where no other ink is expected."""
        hull = cv2.convexHull(cv2.findNonZero((self.cover > self.cover.max() / 3).astype(np.uint8)))
        filled = cv2.fillConvexPoly(np.zeros(self.cover.shape, np.uint8), hull, 1)
        return cv2.dilate(filled, filters.disc(5)).astype(np.float32)

    def anchor(self, choice: str | None) -> tuple[Numbers, Numbers]:
        """Return the offset from the middle of `cover` to the plotted value, and its error.

        Programs disagree on whether a triangle marks its centroid or the middle of its box. So the
        distance between those two is the error, unless the spec's `anchor` makes the `choice`.
        """
        zoom = 8
        fine = cv2.resize(self.cover, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
        rows, columns = np.nonzero(ndimage.binary_fill_holes(fine > fine.max() / 3))
        shape = (np.column_stack([columns, rows]) + 0.5) / zoom - len(self.cover) / 2
        centroid = shape.mean(axis=0)
        box = (shape.min(axis=0) + shape.max(axis=0)) / 2
        if choice == "centroid" or np.hypot(*(box - centroid)) < SYMMETRIC * self.size:
            return centroid, np.zeros(2)
        return box, np.zeros(2) if choice else np.abs(box - centroid)


class Mark(NamedTuple):
    """A compact blob of ink, which may be a marker."""

    position: Numbers
    size: int
    area: int


def marker_at(cover: Layer, position: Numbers, side: int) -> Marker | None:
    """Return the marker at a position, or None if there is no ink.

    `side` is the longer side of the plot, which limits the size of a marker.
    """
    shape = shapes.fit(cover, position, 0, MAX_SIZE * side)
    return of_shape(cover, shape) or _blob_at(cover, position, side)


def marker_in(cover: Layer, corners: Numbers) -> Marker | None:
    """Return the marker in a box that the user drew around it."""
    size = min(int(np.ptp(corners, axis=0).max()) + 1, min(cover.shape) // 3)
    shape = shapes.fit(cover, corners.mean(axis=0), 0.4 * size, 1.1 * size)
    return of_shape(cover, shape) or _learn(cover, corners.mean(axis=0), max(size, MIN_SIZE))


def of_shape(cover: Layer, shape: shapes.Shape | None) -> Marker | None:
    """Return the marker that has a fitted shape, or None if its ink is not the same all round."""
    if shape is None or (clean := shapes.portrait(cover, shape, MARGIN)) is None:
        return None
    marker = Marker(clean, round(shape.size), shape, ideal=True)
    reach = len(clean) // 2 + 1
    outside = shape.distances(reach) > 2.5
    twins = _twins(cover, clean, 0.07)[:5] if min(cover.shape) > len(clean) + 2 else []
    # A print that nothing touches gives a truer likeness than geometry does.
    for centre in (shape.centre, *twins):
        inked = filters.patch(cover, centre, reach) > INKED * clean.max()
        if not (inked[outside].any() or shapes.is_other(cover, shape, centre)):
            learnt = _learn(cover, centre, max(cv2.boundingRect(inked.astype(np.uint8))[2:]))
            if learnt and _are_alike(marker, learnt):
                return replace(learnt, shape=shape)
    return marker


def _are_alike(ideal: Marker, learnt: Marker) -> bool:
    """Tell whether a drawn shape and a printed marker are as alike as can be expected."""
    room = np.pad(learnt.cover, len(ideal.cover) // 2)
    return bool(cv2.matchTemplate(room, ideal.cover, cv2.TM_SQDIFF).min() < AS_DRAWN * ideal.energy)


def _blob_at(cover: Layer, position: Numbers, side: int) -> Marker | None:
    """Return the marker at a position where no plain shape fits."""
    reach = int(MAX_SIZE * side) + MARGIN
    window = filters.patch(cover, position.round(), reach)
    near = max(6, reach // 6)
    peak = float(window[reach - near : reach + near + 1, reach - near : reach + near + 1].max())
    if peak < FAINT:
        return None
    for marks in _marks(window > INKED * peak, reach):
        if hits := [one for one in marks if np.hypot(*(one.position - reach)) <= one.size / 2 + 1]:
            mark = min(hits, key=lambda one: np.hypot(*(one.position - reach)))
            return _learn(cover, mark.position - reach + position.round(), mark.size)
    # A cross on a line has no outline of its own: start from a usual size, and let twins tell.
    return _learn(cover, position, max(MIN_SIZE, round(USUAL_SIZE * side)))


def commonest_marker(cover: Layer) -> Marker | None:
    """Return the marker for a series that has no example, or None if there is none."""
    levels = _marks(cover > INKED * stroke_level(cover), MAX_SIZE * max(cover.shape))
    choices = [_commonest(marks) for marks in levels if marks]
    if not choices:
        return None
    _, twins = max(choices, key=lambda choice: choice[0])
    position, size, _ = twins[len(twins) // 2]
    shape = shapes.fit(cover, position, 0.35 * size, 1.3 * size)
    return of_shape(cover, shape) or _learn(cover, position, size)


def lone_marks(cover: Layer, markers: list[Marker]) -> list[Mark]:
    """Return the blobs that touch nothing and have about a marker's size."""
    level = min(marker.cover.max() for marker in markers)
    marks = next(_marks(cover > INKED * level, 2 * max(marker.size for marker in markers)))
    least_size = 0.6 * min(marker.size for marker in markers)
    # A slanting dash is as long and as wide as a marker, but has far less ink.
    least_area = 0.4 * min((marker.cover > INKED * level).sum() for marker in markers)
    return [mark for mark in marks if mark.size >= least_size and mark.area > least_area]


def other_markers(cover: Layer, known: list[Marker], marks: list[Mark]) -> list[Marker]:
    """Return the shapes that recur but were not asked for.

    They must be placed too, or a small square would be taken for the disc that fits inside it.
    """
    others: list[Marker] = []
    misfits = np.array([min(_misfit(cover, one, mark.position) for one in known) for mark in marks])
    for _ in range(4):
        marks = [marks[at] for at in np.flatnonzero(misfits > DISTINCT)]
        misfits = misfits[misfits > DISTINCT]
        if len(marks) < MIN_SERIES:
            break
        _, twins = _commonest(marks, area_power=0)
        position, size, _ = twins[len(twins) // 2]
        if len(twins) < MIN_SERIES or not (marker := _learn(cover, position, size)):
            break
        own = np.array([_misfit(cover, marker, mark.position) for mark in marks])
        if (own < misfits / 4).sum() < MIN_SERIES:
            break
        if not any(_is_print_of(cover, one, marker) for one in known):
            others.append(marker)
        misfits = np.minimum(misfits, own)
    return others


def _is_print_of(cover: Layer, known: Marker, found: Marker) -> bool:
    """Tell whether a recurring shape is just a truer likeness of a known plain shape."""
    if not (known.ideal and known.shape):
        return False
    own = _misfit(cover, known, known.shape.centre)
    return _misfit(cover, found, known.shape.centre) < min(own, 0.5) or _are_alike(known, found)


def _misfit(cover: Layer, marker: Marker, position: Numbers) -> float:
    """Return the marker's misfit where it fits best near a position, as a share of its energy."""
    reach = len(marker.cover) // 2
    window = filters.patch(cover, position.round(), reach + 3)
    places = _twins(window, marker.cover, np.inf) or [np.full(2, reach + 3)]
    return float(
        ((filters.patch(window, places[0], reach) - marker.cover) ** 2).sum() / marker.energy
    )


def _commonest(marks: list[Mark], area_power: float = 1.5) -> tuple[float, list[Mark]]:
    """Return the score of the best group of marks with the same size and area, and that group."""
    marks = sorted(marks, key=lambda mark: -mark.area)[:1000]
    size = np.array([mark.size for mark in marks])
    area = np.array([mark.area for mark in marks], float)
    alike = np.abs(size - size[:, None]) <= 1 + 0.1 * size
    alike &= np.abs(area - area[:, None]) <= 0.15 * area
    # Specks are many but small, and blots are large but have no twins.
    score = (alike.sum(axis=0) - 0.95) * area**area_power
    return score.max(), [marks[at] for at in np.flatnonzero(alike[:, score.argmax()])]


def _marks(inked: Layer, max_size: float) -> Iterator[list[Mark]]:
    """Yield five lists of the compact blobs, each after erasing thicker lines than the last.

    A marker on a line only becomes a blob of its own once that line is erased.
    """
    paper = Blobs(~inked, connectivity=4)
    solid = (inked | paper.mask(paper.size < max_size / 2)).astype(np.uint8)
    for width in (1, 3, 5, 7, 11):
        blobs = Blobs(filters.round_opening(solid, width))
        keep = (blobs.breadth >= MIN_SIZE) & (blobs.size <= max_size)
        keep &= blobs.size <= ELONGATED * blobs.breadth
        # What is both large and spidery is a stretch of line with its markers.
        keep &= (blobs.size <= max_size / 2) | (blobs.area >= 0.3 * blobs.size**2)
        yield [
            Mark(blobs.middles[at], int(blobs.size[at]), int(blobs.area[at]))
            for at in np.flatnonzero(keep)
        ]


def _learn(cover: Layer, position: Numbers, size: int) -> Marker | None:
    """Return a clean picture of the marker at a position, or None if there is none.

    The example and its twins are laid over each other, and only the ink that most of them have is
    kept. That removes the lines and neighbours that touch each one in a different place.
    """
    example = filters.patch(cover, position.round(), size // 2 + MARGIN)
    rim = np.concatenate([example[[0, -1]], example.T[[0, -1]]])
    limits = CLEAR_TWINS if rim.max() < example.max() / 4 else TOUCHED_TWINS
    for limit in limits:
        if example.max() < FAINT or min(cover.shape) <= len(example) + 2:
            return None
        twins = [filters.patch(cover, at, size + MARGIN) for at in _twins(cover, example, limit)]
        twins = twins or [filters.patch(cover, position, size + MARGIN)]
        marker = _cut_out(np.quantile(twins, 0.5 if len(limits) == 1 else 0.35, axis=0), size)
        if marker is None:
            return None
        example = marker.cover
        size = marker.size
    return marker


def _twins(cover: Layer, example: Layer, limit: float) -> list[Numbers]:
    """Return the centres of the best matches of an example, if their misfit is within a limit."""
    unlike = cv2.matchTemplate(cover, example, cv2.TM_SQDIFF) / (example**2).sum()
    best = unlike <= cv2.erode(unlike, np.ones(example.shape, np.uint8))
    # The border is left out, since each place needs its neighbours for the parabolas below.
    places = np.argwhere((best & (unlike < limit))[1:-1, 1:-1]) + 1
    misfits = unlike[tuple(places.T)]
    order = np.argsort(misfits, kind="stable")[:15]
    # A short series must not be padded out with another series' markers.
    order = order[misfits[order] <= 3 * misfits[order[:3]].max(initial=0) + limit**2]
    return [
        np.array(
            [
                c + _parabola_minimum(unlike[r, c - 1 : c + 2]),
                r + _parabola_minimum(unlike[r - 1 : r + 2, c]),
            ]
        )
        + len(example) // 2
        for r, c in places[order]
    ]


def _cut_out(patch: Layer, expected_size: int) -> Marker | None:
    """Return the blob that fills the middle of a patch, as a marker."""
    patch = patch.clip(0, 1).astype(np.float32)
    middle = slice(len(patch) // 4, -(len(patch) // 4))
    if not patch[middle, middle].any():
        return None
    blobs = Blobs(patch > patch[middle, middle].max() / 3)
    own = (blobs.labels == blobs.commonest_in(middle, middle) + 1).astype(np.uint8)
    left, top, wide, high = cv2.boundingRect(own)
    size = max(wide, high, MIN_SIZE)
    centre = np.array([left + wide // 2, top + high // 2])
    if min(left, top) == 0 or max(left + wide, top + high) == len(patch):
        # Every twin has a stroke that runs on, such as an error bar.
        size = expected_size
        centre = np.full(2, len(patch) // 2)
        own = np.pad(filters.disc(size), len(patch) // 2 - size // 2)
    return Marker(
        filters.patch(patch * cv2.dilate(own, filters.disc(5)), centre, size // 2 + MARGIN), size
    )


def _parabola_minimum(three: Numbers) -> float:
    """Return where a parabola through three values has its minimum, counted from the middle one."""
    bend = three[0] - 2 * three[1] + three[2]
    return float((three[0] - three[2]) / (2 * bend)) if bend > 0 else 0.0
