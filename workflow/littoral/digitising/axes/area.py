"""Finds the plot area in a straightened image, by following the drawn axes past the ticks."""

from typing import NamedTuple

import cv2
import numpy as np

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture

# As shares of an axis' length.
OPEN_MARGIN = 0.1  # How far data may run past the end of an axis where no frame closes the plot.
OPEN_TOP = 0.3  # How far bars may rise above the y axis, which may end a tick below them.
AT_CORNER = 0.03  # An axis that passes the other by less than this ends at the corner.

UNBROKEN = 0.9  # The share of a frame's side that shows in a poor scan.
UNBROKEN_AXIS = 0.85  # The share of an x axis that shows, where bars stand on it.
SHORTEST_AXIS = 0.25  # Of the image's width. Shorter level lines are bars' tops and legends.

# In pixels.
TICK_LENGTH = 12  # A tick may have been picked at its tip, this far beside the line.
BLUR = 2  # A stroke's edge shows this far beyond its end.
PICKED = 3  # A line may stop this far short of a tick that was picked on it.
SAME_CORNER = 6  # The side of a frame and the end of an axis meet to within this.
SAME_END = 8  # The y axis and the bottom or top line of the plot meet to within this.
AT_TICK = 5  # The bottom or top line may lie this far inside the outermost tick.
ONE_LINE = 12  # Rows this close are the edges of one heavy line.


def plot_area(
    picture: Picture, x_ticks: Numbers | None, y_ticks: Numbers
) -> tuple[Numbers, Numbers]:
    """Return two opposite corners of the drawn axes, and two of the area that may hold data.

    Without x ticks, the plot is as wide as its level lines, and the two boxes are the same.
    """
    grey = cv2.GaussianBlur(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), (0, 0), 0.8)
    across = _Lines(grey)
    upright = _Lines(np.ascontiguousarray(grey.T))
    if x_ticks is None:
        area = _category_area(across, upright, y_ticks)
        return area, area
    columns = _extent(across, upright, x_ticks, y_ticks)
    rows = _extent(upright, across, y_ticks[:, ::-1], x_ticks[:, ::-1])
    drawn, margins = np.dstack([columns, rows])
    return drawn, drawn + margins


class _Line(NamedTuple):
    """A line along a row, from its first to its last column."""

    first: float
    last: float
    row: int


class _Lines:
    """The lines that run along the rows of a picture: strokes, and the edges of a tinted panel."""

    def __init__(self, grey: Layer) -> None:
        self.grey = grey
        # Ticks are picked to a pixel or so, and the straightened axes wander by as much.
        change = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, np.ones((7, 1), np.uint8))
        edge = change > max(9, 2.5 * np.median(change[::4, ::4]))
        # A tick that crosses the line leaves no edge there.
        self.lined = filters.closing(edge, 1, max(5, max(grey.shape) // 150) | 1)

    def follow(self, ticks: Numbers) -> _Line | None:
        """Return the line through these ticks, or None if none is drawn."""
        first = ticks[:, 0].min()
        last = ticks[:, 0].max()
        height, width = self.lined.shape
        middle = int(np.clip((first + last) / 2, 0, width - 1))
        lines = []
        for offset in sorted(range(-TICK_LENGTH, TICK_LENGTH + 1), key=abs):
            row = int(np.clip(ticks[:, 1].mean() + offset, 0, height - 1))
            blank = np.flatnonzero(~self.lined[row])
            start = blank[blank <= middle].max(initial=-1)
            stop = blank[blank >= middle].min(initial=width)
            if start <= first + PICKED and stop >= last - PICKED:
                lines.append(_Line(min(first, start + BLUR), max(last, stop - BLUR), row))
        # The longest of those that lie nearest to the ticks.
        return max(lines[:4], key=lambda line: line.last - line.first, default=None)

    def is_steady(self, row: int, one: float, other: float) -> bool:
        """Tell whether a row looks the same all the way between the columns `one` and `other`.

        A drawn line does, and a word does not.
        """
        start, stop = sorted((max(int(one), 0), max(int(other), 0)))
        strip = self.grey[max(row - 5, 0) : row + 6, start : stop + 1].astype(float)
        usual = np.median(strip, axis=1, keepdims=True)
        return bool(np.median(np.abs(strip - usual).max(axis=0)) < 0.3 * np.ptp(usual))

    def spanning(self, one: float, other: float) -> Numbers:
        """Return the rows in which a line runs all the way between two columns."""
        start, stop = sorted((max(int(one), 0), max(int(other), 0)))
        return np.flatnonzero(self.lined[:, start : stop + 1].mean(axis=1) > UNBROKEN)


def _extent(along: _Lines, across: _Lines, ticks: Numbers, other_ticks: Numbers) -> Numbers:
    """Return [[first, last], [left margin, right margin]] of an axis that runs along the rows.

    A margin is how far beyond that end data may lie. An axis from column 50 to 450 that starts at
    the other axis and has no frame on its right gives [[50, 450], [0, 40]]. For the y axis, the
    caller swaps rows and columns.
    """
    crossing = other_ticks[:, 0].mean()
    ticked = _Line(ticks[:, 0].min(), ticks[:, 0].max(), int(ticks[:, 1].mean()))
    axis = along.follow(ticks) or ticked
    span = axis.last - axis.first
    framed = across.spanning(other_ticks[:, 1].min(), other_ticks[:, 1].max())
    ends = []
    margins = []
    for end, tick, outwards in ((axis.first, ticked.first, -1), (axis.last, ticked.last, 1)):
        beyond = (end - crossing) * outwards
        outermost = (crossing - tick) * outwards > -AT_CORNER * span
        closed = bool((np.abs(framed - end) <= max(SAME_CORNER, 0.02 * span)).any())
        at_corner = beyond < (AT_CORNER if closed else OPEN_MARGIN) * span
        # The axis may only seem to pass the corner, because a tick and its label carry it on.
        if at_corner or (outermost and not along.is_steady(axis.row, crossing, end)):
            end = crossing
            closed = True
        ends.append(end)
        margins.append(0 if closed else outwards * OPEN_MARGIN * span)
    return np.array([ends, margins], float)


def _category_area(across: _Lines, upright: _Lines, ticks: Numbers) -> Numbers:
    """Return two opposite corners of a plot that has only y ticks, going by its level lines."""
    height, width = across.lined.shape
    axis = ticks[:, 0].mean()
    top, bottom, _ = upright.follow(ticks[:, ::-1]) or _Line(0, height - 1, 0)
    span = bottom - top
    # The plot lies to the left of an axis that is drawn on its right.
    way = 1 if axis < 0.6 * width else -1
    start = int(np.clip(axis + 4 * way, 0, width - 1))
    beside = across.lined[:, start::way]
    # A scan may have breaks in its x axis, and some programs set the two axes apart.
    lengths = _lengths_from_left(beside, gap=width // 30 | 1)
    rows = np.flatnonzero(lengths)
    ceiling = _line_near(rows[rows < ticks[:, 1].min() + AT_TICK], top, 0.025 * span)
    # The x axis' first tick may carry the y axis on, so there is more slack at the bottom.
    floor = _line_near(rows[rows > ticks[:, 1].max() - AT_TICK], bottom, 0.05 * span)
    # The x axis shows the plot's width best. Without one, a zero line or the grid does.
    on_floor = lengths[max(int(floor) - 4, 0) :][:9] if floor else lengths[:0]
    anywhere = lengths[int(top) : int(bottom) + 4]
    reach = max(
        _nonzero_quantile(on_floor, 0.7),
        _nonzero_quantile(anywhere, 0.5 if on_floor.any() else 0.8),
    )
    far = start + way * (reach - 3 if reach else beside.shape[1])
    top = top - OPEN_TOP * span if ceiling is None else ceiling
    bottom = bottom + OPEN_MARGIN * span if floor is None else floor
    return np.array([[axis, top], [far, bottom]], float)


def _lengths_from_left(lined: Layer, gap: int) -> Numbers:
    """Return for each row the length of the line that starts at its left, or 0 if it is no axis."""
    padded = np.pad(lined, ((0, 0), (1, gap)), constant_values=((0, 0), (1, 0)))
    lengths = filters.closing(padded, 1, gap).argmin(axis=1)  # The first blank after short gaps.
    drawn = lined.cumsum(axis=1)[np.arange(len(lined)), (lengths - 2).clip(0)]
    is_axis = (drawn > UNBROKEN_AXIS * lengths) & (lengths > SHORTEST_AXIS * lined.shape[1])
    return np.where(is_axis, lengths, 0)


def _line_near(rows: Numbers, end: float, slack: float) -> float | None:
    """Return the middle of the level line that is nearest to an end of the y axis, if any is."""
    near = rows[np.abs(rows - end) < max(SAME_END, slack)]
    if not len(near):
        return None
    nearest = near[np.abs(near - end).argmin()]
    return float(np.median(near[np.abs(near - nearest) < ONE_LINE]))


def _nonzero_quantile(lengths: Numbers, share: float) -> float:
    """Return a quantile of the lengths that are not 0, or 0 if all are."""
    return float(np.quantile(lengths[lengths > 0], share)) if lengths.any() else 0
