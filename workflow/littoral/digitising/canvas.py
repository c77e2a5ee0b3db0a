"""Cuts the plot area out of an image and straightens it, so that x runs along the rows."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import ArrayLike

from littoral.digitising.arrays import Layer, Numbers, Picture
from littoral.digitising.calibration import Calibration
from littoral.digitising.spec import Box

MAX_SIDE = 1600  # Larger plots are scaled down: more pixels add time, and no accuracy that matters.
OPEN_MARGIN = 0.1  # How far data may run past the end of an axis where no frame closes the plot.


@dataclass(frozen=True)
class Canvas:
    picture: Picture
    basis: Numbers  # pixel = basis · position + origin
    origin: Numbers
    area: Box  # The plot area in positions; the picture has a margin for markers on its edge.

    @property
    def scale(self) -> float:
        """Image pixels to a canvas pixel."""
        return float(np.hypot(*self.basis[:, 0]))

    def to_pixels(self, positions: ArrayLike) -> Numbers:
        return np.asarray(np.reshape(positions, (-1, 2)) @ self.basis.T + self.origin)

    def to_positions(self, pixels: ArrayLike) -> Numbers:
        return np.asarray((np.reshape(pixels, (-1, 2)) - self.origin) @ np.linalg.inv(self.basis).T)

    def mask(self, boxes: list[Box]) -> Layer:
        """True inside these boxes of image pixels."""
        mask = np.zeros(self.picture.shape[:2], np.uint8)
        for box in boxes:
            outline = self.to_positions(corners(box)).clip(-30000, 30000)
            cv2.fillConvexPoly(mask, outline.round().astype(np.int32), 1)
        return mask > 0

    def holds(self, positions: Numbers) -> Numbers:
        slack = 1.5  # For points that lie on an axis.
        low, high = np.array(self.area[:2]) - slack, np.array(self.area[2:]) + slack
        return np.asarray(((positions >= low) & (positions <= high)).all(axis=1))


def corners(box: Box) -> Numbers:
    left, top, right, bottom = box
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]], float)


def straighten(image: Picture, calibration: Calibration, area: Box | None) -> Canvas:
    x, y = calibration.x, calibration.y
    basis = np.column_stack([x.step / np.hypot(*x.step), -y.step / np.hypot(*y.step)])
    height, width = image.shape[:2]
    page = corners((0, 0, width - 1, height - 1)) @ np.linalg.inv(basis).T
    whole = _cut(image, basis, page.min(axis=0), page.max(axis=0), 0, 2 * MAX_SIDE)
    if area:
        found = whole.to_positions(corners(area))
    else:
        found = _plot_area(whole, whole.to_positions(x.pixels), whole.to_positions(y.pixels))
    found = whole.to_pixels(found) @ np.linalg.inv(basis).T
    low, high = (
        end.clip(page.min(axis=0), page.max(axis=0)) for end in (found.min(0), found.max(0))
    )
    return _cut(image, basis, low, high, max(12, 0.025 * (high - low).max()), MAX_SIDE)


def _cut(
    image: Picture, basis: Numbers, low: Numbers, high: Numbers, margin: float, max_side: int
) -> Canvas:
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
    left, top, right, bottom = (np.concatenate([low - start, high - start]) / scale).tolist()
    return Canvas(picture, basis * scale, basis @ start, (left, top, right, bottom))


def _plot_area(whole: Canvas, x_ticks: Numbers, y_ticks: Numbers) -> Numbers:
    """Two opposite corners. Data lie beyond the given ticks, so follow the axes as drawn."""
    grey = cv2.GaussianBlur(cv2.cvtColor(whole.picture, cv2.COLOR_RGB2GRAY), (0, 0), 1)
    inked = (cv2.absdiff(grey, np.full_like(grey, np.median(grey[::4, ::4]))) > 20).astype(np.uint8)
    # Ticks are picked to a pixel or so, and the straightened axes wander by as much.
    inked = cv2.dilate(inked, np.ones((3, 3), np.uint8)).astype(np.uint8)
    columns = _extent(inked, x_ticks, y_ticks)
    rows = _extent(inked.T, y_ticks[:, ::-1], x_ticks[:, ::-1])
    return np.column_stack([columns, rows])


def _extent(inked: Layer, ticks: Numbers, other_ticks: Numbers) -> list[float]:
    """The first and last column of the plot, for an axis that runs along the rows."""
    first, last = ticks[:, 0].min(), ticks[:, 0].max()
    row, crossing = ticks[:, 1].mean(), other_ticks[:, 0].mean()
    top, bottom = max(int(other_ticks[:, 1].min()), 0), int(other_ticks[:, 1].max()) + 1
    middle = int(np.clip((first + last) / 2, 0, inked.shape[1] - 1))
    # A tick may have been picked at its tip, beside the line.
    for offset in sorted(range(-12, 13), key=abs):
        blank = np.flatnonzero(inked[int(np.clip(row + offset, 0, len(inked) - 1))] == 0)
        start = blank[blank <= middle].max(initial=-1)
        stop = blank[blank >= middle].min(initial=inked.shape[1])
        if start <= first + 3 and stop >= last - 3:
            first, last = min(first, start + 3), max(last, stop - 3)
            break
    span = last - first
    framed = np.flatnonzero(inked[top:bottom].mean(axis=0) > 0.9)
    ends = []
    for end, outwards in ((first, -1), (last, 1)):
        if (crossing - end) * outwards > -0.03 * span:
            ends.append(crossing)
        elif (np.abs(framed - end) <= max(6, 0.02 * span)).any():
            ends.append(end)
        elif (crossing - end) * outwards > -0.1 * span:
            ends.append(crossing)  # The line only seemed to go on, through a tick and its label.
        else:
            ends.append(end + outwards * OPEN_MARGIN * span)
    return list(map(float, ends))
