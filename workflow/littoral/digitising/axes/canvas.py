"""Cuts the plot area out of an image and straightens it, so that x runs along the rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import ArrayLike

from littoral.digitising.axes.area import plot_area
from littoral.digitising.axes.calibration import Calibration
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture
from littoral.digitising.imaging.paper import depth_of, paper_of
from littoral.digitising.imaging.regions import values_at
from littoral.digitising.imaging.tilt import true_directions
from littoral.digitising.spec import Box, Spec

MAX_SIDE = 1600  # Larger plots are scaled down: more pixels add time, and no accuracy that matters.
ON_EDGE = 1.5  # Pixels. A point on an axis may be read this far outside the plot area.


@dataclass(frozen=True)
class Canvas:
    """A straightened part of an image.

    A [column, row] on the canvas is called a position, and one in the image is called a pixel.
    """

    picture: Picture
    basis: Numbers  # pixel = basis · position + origin
    origin: Numbers
    area: Box  # The plot area in positions; the picture has a margin for markers on its edge.
    axes: Box  # How far the drawn axes reach.
    exclude: list[Box]  # In pixels.

    @property
    def scale(self) -> float:
        """How many of the image's pixels one step on the canvas spans: 2 if it is half the size."""
        return float(np.hypot(*self.basis[:, 0]))

    @property
    def inside(self) -> tuple[slice, slice]:
        """The rows and columns of the plot area."""
        left, top, right, bottom = (round(edge) for edge in self.area)
        return slice(top, bottom + 1), slice(left, right + 1)

    def to_pixels(self, positions: ArrayLike) -> Numbers:
        return np.asarray(np.reshape(positions, (-1, 2)) @ self.basis.T + self.origin)

    def to_positions(self, pixels: ArrayLike) -> Numbers:
        return np.asarray((np.reshape(pixels, (-1, 2)) - self.origin) @ np.linalg.inv(self.basis).T)

    @cached_property
    def excluded(self) -> Layer:
        """A mask of the boxes that the spec excludes."""
        mask = np.zeros(self.picture.shape[:2], np.uint8)
        for box in self.exclude:
            outline = self.to_positions(corners(box)).clip(-30000, 30000)
            cv2.fillConvexPoly(mask, outline.round().astype(np.int32), 1)
        return mask > 0

    @cached_property
    def depth(self) -> Layer:
        """How far each place is from the colour of the paper, from 0 to 255."""
        paper = paper_of(self.picture, self.inside)
        return np.asarray(depth_of(self.picture, paper) * ~self.excluded)

    def holds(self, positions: Numbers) -> Numbers:
        """Return whether each position is in the plot area."""
        low, high = np.reshape(self.area, (2, 2))
        return np.asarray(((positions >= low - ON_EDGE) & (positions <= high + ON_EDGE)).all(-1))

    def searches(self, positions: Numbers) -> Numbers:
        """Return whether each position is in the plot area and not excluded."""
        return np.asarray(self.holds(positions) & ~values_at(self.excluded, positions))


def corners(box: Box) -> Numbers:
    left, top, right, bottom = box
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]], float)


def straighten(image: Picture, calibration: Calibration, spec: Spec) -> Canvas:
    """Return the canvas of a plot. The whole image is straightened first, to find the plot area."""
    basis = np.column_stack([calibration.x.direction, -calibration.y.direction])
    if spec.x and any(series.kind == "bars" or series.error_bars for series in spec.searched):
        basis = true_directions(image, basis.T).T  # These are read along rows and columns.
    height, width = image.shape[:2]
    upright = np.linalg.inv(basis).T
    page = corners(Box(0, 0, width - 1, height - 1)) @ upright
    whole = _cut(image, basis, _box_around(page), 0, 2 * MAX_SIDE, spec.exclude)
    y_ticks = whole.to_positions(calibration.y.pixels)
    if spec.x:
        drawn, area = plot_area(whole.picture, whole.to_positions(calibration.x.pixels), y_ticks)
    else:
        drawn, area = plot_area(_without_panels(whole, y_ticks), None, y_ticks)
    outline = corners(spec.area) if spec.area else whole.to_pixels(area)
    box = _box_around((outline @ upright).clip(page.min(axis=0), page.max(axis=0)))
    margin = max(12, 0.025 * np.ptp(corners(box), axis=0).max())  # Room for a marker on an axis.
    canvas = _cut(image, basis, box, margin, MAX_SIDE, spec.exclude)
    reached = [canvas.to_positions(whole.to_pixels(drawn))]
    if spec.area:  # The user says that data lie there.
        reached.append(corners(canvas.area))
    return replace(canvas, axes=_box_around(np.vstack(reached)))


def _box_around(points: Numbers) -> Box:
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def _without_panels(whole: Canvas, y_ticks: Numbers) -> Picture:
    """Return the picture with any excluded panels to the right of the plot painted over.

    Otherwise an axis of categories would seem to run on into the next panel. The excluded box must
    be as tall as the y axis, and reach the right of the image.
    """
    rows = y_ticks[:, 1].round().astype(int).clip(0, len(whole.picture) - 1)
    beyond = np.asarray(whole.excluded[rows.min() : rows.max() + 1].all(axis=0))
    beyond &= np.arange(len(beyond)) > y_ticks[:, 0].max()
    picture = whole.picture.copy()
    # A box that does not reach the right of the image leaves the axis whole.
    if beyond[-3:].any():
        start = np.flatnonzero(~beyond[: np.flatnonzero(beyond).max()]).max(initial=0) + 1
        picture[:, start:] = np.median(picture[::8, ::8], axis=(0, 1))
    return picture


def _cut(
    image: Picture, basis: Numbers, box: Box, margin: float, max_side: int, exclude: list[Box]
) -> Canvas:
    """Return a box of the straightened image with a margin, scaled down to at most `max_side`."""
    low, high = np.reshape(box, (2, 2))
    scale = max(1.0, float((high - low).max()) / max_side)
    # A whole-pixel origin leaves an upright image free of interpolation.
    start = np.floor(low - margin)
    width, height = np.ceil((high + margin - start) / scale).astype(int) + 1
    if scale > 1:
        image = cv2.GaussianBlur(image, (0, 0), 0.4 * scale)
    picture = cv2.warpAffine(
        image,
        np.column_stack([basis * scale, basis @ start]),
        (int(width), int(height)),
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderValue=np.median(image[::8, ::8], axis=(0, 1)).tolist(),
    )
    area = _box_around((corners(box) - start) / scale)
    return Canvas(picture, basis * scale, basis @ start, area, area, exclude)


def around(image: Picture, canvas: Canvas, position: Numbers, reach: int = 0) -> Picture:
    """Return the square of the image around a position, straightened like the canvas.

    The position may lie off the canvas, as the key of a legend often does.
    """
    reach = reach or max(60, max(canvas.picture.shape) // 8)  # Enough for any key.
    if canvas.scale > 1:
        image = cv2.GaussianBlur(image, (0, 0), 0.4 * canvas.scale)
    return cv2.warpAffine(
        image,
        np.column_stack([canvas.basis, canvas.to_pixels(position - reach)[0]]),
        (2 * reach + 1,) * 2,
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    )
