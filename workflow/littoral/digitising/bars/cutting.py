"""Cuts a skyline (see skyline.py) into bars, and measures where each one ends.

A *block* is an unbroken stretch of the skyline. It is one bar, or several that touch. A *cell* is
the range of columns that one bar takes up.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.bars.skyline import Skyline, skyline
from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers, Picture
from littoral.digitising.imaging.paper import LEAST_INK
from littoral.digitising.imaging.regions import stretches_of

MIN_WIDTH = 5  # Pixels. Narrower ink is a tick, a frame or the stem of an error bar.
MAX_TOUCHING = 60  # Bars side by side. Trying more takes long, and no figure has needed it.
NARROWEST = 0.55  # Of the usual width. A bar that an axis clips keeps more than this.
NOTABLE_STEP = 0.015  # Of the plot's height. A higher step in the skyline parts two bars.
LEVEL = 0.25  # At least this share of a bar's top is flat. Its cap and letters may cover the rest.
STEPPED = 0.35  # If this share stands much higher, two bars were taken for one.
STRAY = 0.06  # Of the plot's height. Ink that rises further from the axis is no tick.

# In pixels.
LEAST_ROOM = 12  # With less beside the baseline, only ticks stand there.
LEAST_STEP = 3  # Blur and tilt make smaller steps in the top of one bar.
FLAT = 2  # A scanned top wavers by this much.
FRAME = 8  # Ink this close to a side of the plot is its frame or its ticks.
BESIDE = 4  # Ink this close to a bar is its own outline.


@dataclass(frozen=True)
class Bar:
    """A bar, in positions on the canvas. `way` is -1 if it rises, and 1 if it hangs."""

    left: float
    right: float
    base: float
    end: float
    way: int
    error: float  # Standard error of `end`.
    outline: float  # Its thickness; 0 where none shows.
    level: bool  # Whether the end is one straight edge.

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def tip(self) -> tuple[float, float]:
        """The position of the middle of its end."""
        return self.middle, self.end

    def inside(self, picture: Picture) -> Picture:
        """Return the bar's fill without its outline. Of a short bar, that is one row."""
        inset = min(self.outline + 3, 0.3 * self.width)
        top, bottom = sorted((self.base, self.end))
        margin = min(self.outline + 4, (bottom - top) / 2)
        rows = slice(round(top + margin), round(bottom - margin) + 1)
        return picture[rows, round(self.left + inset) : round(self.right - inset) + 1]


class _Cell(NamedTuple):
    """Some columns of the skyline, from `start` to the one before `stop`."""

    start: int
    stop: int

    @property
    def width(self) -> int:
        return self.stop - self.start


def find_bars(canvas: Canvas, base: int) -> tuple[list[Bar], Numbers]:
    """Return the bars on both sides of a baseline, and the tips of other ink that stands there."""
    rows, columns = canvas.inside
    bars = []
    strays = []
    for way, room in ((-1, base - rows.start), (1, rows.stop - base)):
        if room < LEAST_ROOM:
            continue
        view = np.s_[base + way * np.arange(room), columns]
        sky = skyline(canvas.depth[view])
        cells = _cells(sky, canvas.picture[view])
        for cell in cells:
            bar = _measure(sky, canvas.depth[view], *cell)
            left = bar.left + columns.start
            end = base + way * bar.end
            bars.append(
                replace(bar, left=left, right=left + bar.width, base=base, end=end, way=way)
            )
        strays += [(columns.start + at, base + way * sky.heights[at]) for at in _strays(sky, cells)]
    if bars:  # The error bar of a short bar may cross the baseline, cap and all.
        longest = max(bars, key=lambda bar: abs(bar.end - base))
        bars = [bar for bar in bars if bar.way == longest.way or bar.width > 0.8 * longest.width]
    return sorted(bars, key=lambda bar: bar.middle), np.reshape(strays, (-1, 2))


def _cells(sky: Skyline, picture: Picture) -> list[_Cell]:
    """Return the columns of each bar. Bars that touch are taken to be as wide as the others."""
    wide = ndimage.grey_opening(sky.heights, (MIN_WIDTH,))
    blocks = stretches_of(wide > sky.foot + 1)
    divided = [_divide(sky, picture, block.start, block.stop) for block in blocks]
    standing = [
        (cell, len(cells)) for cells in divided for cell in cells if _rises_from_axis(sky, *cell)
    ]
    if not standing:
        return []
    widths = np.array([cell.width for cell, _ in standing])
    # Ticks and frames are many but thin, and bars of one height that touch are wide but few.
    # So a cell is weighted by its area, and counts for less if its block was cut into many.
    weights = np.sqrt(widths * [(_height(sky, *cell) - sky.foot) / n for cell, n in standing])
    usual = float(np.quantile(widths, 0.45, weights=weights, method="inverted_cdf"))
    bars = []
    for cells in divided:
        for cell in _recut_at_usual_width(cells, usual):
            if cell.width > max(NARROWEST * usual, MIN_WIDTH - 1) and _rises_from_axis(sky, *cell):
                bars += _equal_parts(*cell, _bar_count(cell.width / usual))
    return bars


def _recut_at_usual_width(cells: list[_Cell], usual: float) -> list[_Cell]:
    """Return a block's cells, or fewer and wider ones if hatching or caps caused too many cuts.

    If bars are usually 20 columns wide, a block of 60 that was cut into 6 is cut into 3 instead.
    """
    block = _Cell(cells[0].start, cells[-1].stop)
    ratio = block.width / usual
    if 1 <= round(ratio) < len(cells) and abs(ratio - round(ratio)) < 0.1 * ratio**0.5:
        return _equal_parts(*block, round(ratio))
    return cells


def _rises_from_axis(sky: Skyline, start: int, stop: int) -> bool:
    """Tell whether the ink rises from the axis, and is not a letter that happens to touch it."""
    height = _height(sky, start, stop)
    flat = np.abs(sky.heights[start:stop] - height) <= 1
    return height > sky.foot + 1 and bool(height > 8 * sky.unit or flat.mean() > 0.4)


def _bar_count(ratio: float) -> int:
    """Return how many bars fit a cell that is `ratio` times as wide as the usual bar.

    A ratio of 2.9 gives 3. A ratio far from a whole number, such as 2.5, is taken as one wide bar.
    """
    return max(round(ratio), 1) if abs(ratio - round(ratio)) < 0.15 * ratio**0.5 else 1


def _equal_parts(start: int, stop: int, count: int) -> list[_Cell]:
    borders = np.linspace(start, stop, count + 1).round().astype(int).tolist()
    return [_Cell(*pair) for pair in pairwise(borders)]


def _height(sky: Skyline, start: int, stop: int) -> int:
    """Return a bar's height: a low quantile of its skyline, which an error bar can only raise."""
    inset = max(1, (stop - start) // 10)
    heights = np.sort(sky.heights[start + inset : stop - inset])
    return int(heights[len(heights) // 5])


def _divide(sky: Skyline, picture: Picture, start: int, stop: int) -> list[_Cell]:
    """Cut a block into equal cells. Each number of cells is tried, and the best is kept.

    The best has most evidence for its borders: a step in the skyline, or the drawn side of a bar.
    """
    colours = picture[sky.foot : sky.heights[start:stop].max(), start:stop].astype(np.float32)
    # The side of a bar changes the colour in the same column of every row, so its changes add up
    # over the rows. Those of slanted hatching cancel.
    steps = np.cumsum(colours[:, 2:] - colours[:, :-2], axis=0)
    inked = sky.ink[:, start:stop]
    notable = max(4, NOTABLE_STEP * len(picture))

    def evidence(one: _Cell, other: _Cell) -> float:
        """Score from -1 to 1 how much the figure says that a border lies between two cells."""
        (low, _), (high, taller) = sorted((_height(sky, *cell), cell) for cell in (one, other))
        border = one.stop - start
        reach = round(2 + 0.06 * one.width)
        rows = max(low - sky.foot - 3, 1)
        near = steps[min(rows, len(steps)) - 1, max(border - reach - 1, 0) : border + reach]
        has_side = np.abs(near).max() / rows > 1.5 * LEAST_INK
        before = sky.heights[max(one.stop - reach - 2, 0)]
        after = sky.heights[min(one.stop + reach + 1, stop - 1)]
        if high - low < LEAST_STEP or abs(before - after) < (high - low) / 2:
            return -0.1 if has_side else -1
        # The step may be only an error bar's cap that touches the next bar, with paper below it.
        columns = slice(taller.start - start, taller.stop - start)
        if inked[low:high, columns].mean() < 0.8 * inked[sky.foot : low + 1, columns].mean():
            return 1 if has_side and rows > 3 and one.width > 2 * MIN_WIDTH else -1
        return 1 if has_side or high - low > notable else -0.5

    counts = range(1, min(MAX_TOUCHING, (stop - start) // (3 * sky.unit)) + 1)
    trials = [_equal_parts(start, stop, count) for count in counts] or [[_Cell(start, stop)]]
    return max(trials, key=lambda cells: sum(evidence(*pair) for pair in pairwise(cells)))


def _measure(sky: Skyline, depth: Layer, start: int, stop: int) -> Bar:
    """Return a bar in the skyline's rows and columns. Its end is the middle of its outline."""
    roof = _height(sky, start, stop)
    inset = max(2, (stop - start) // 8)
    height = _under_cap(sky, start, stop, roof)
    columns = np.arange(start + inset, max(stop - inset, start + inset + 1))
    flat = np.abs(sky.heights[columns] - roof) <= FLAT
    reach = max(12, len(depth) // 50)
    first = max(height - reach, 0)
    window = depth[first : height + 3, columns[flat] if flat.any() else columns]
    # Read from the outside in. Hatching covers only some of each row, and an outline all of it.
    profile = np.quantile(window, 0.3, axis=1)[::-1]
    outer, thickness = _edge_of(profile)
    end = first + len(profile) - 1 - outer - thickness / 2
    error = float(np.hypot(0.4, thickness / 4))
    stepped = (sky.heights[columns] > roof + 4 + 0.04 * len(depth)).mean() > STEPPED
    level = flat.mean() > LEVEL and height < len(depth) - 1 and not stepped
    return Bar(start - 0.5, stop - 0.5, 0, end, -1, error, thickness, bool(level))


def _under_cap(sky: Skyline, start: int, stop: int, roof: int) -> int:
    """Return a bar's true height, given the height `roof` that the skyline has there.

    The two differ for a short bar between taller ones, if the cap of its error bar touches both
    neighbours and so looks like the top of the bar.
    """
    middle = (start + stop) // 2
    quarter = (stop - start) // 4
    walls = sky.heights[max(start - 2, 0) : start + 3], sky.heights[stop - 3 : stop + 2]
    lower, higher = sorted(wall.max() for wall in walls)
    if lower < roof - sky.unit or higher < roof + LEAST_STEP or quarter < 3:
        return roof
    stem = sky.ink[:, middle - 1 : middle + 2].max(axis=1)
    flanks = sky.ink[:, [middle - quarter, middle + quarter]]
    # Downwards from the roof: the cap, then paper on both sides of a stem, then the bar.
    blank = np.flatnonzero(~flanks[:roof].any(axis=1))
    if stem[roof : roof + 3].all() or not len(blank) or blank[-1] < roof - 2 * sky.unit - 2:
        return roof
    top = int(np.flatnonzero(flanks[: blank[-1]].any(axis=1)).max(initial=0)) + 1
    whole = sky.ink[max(top - 3, 0) : top, start + 2 : stop - 2].any(axis=0).all()
    is_cap = whole and stem[top:roof].all() and blank[-1] - top > 3 and top > sky.foot
    return top if is_cap else roof


def _edge_of(profile: Numbers) -> tuple[float, float]:
    """Return where a profile first rises, and the thickness of the stroke there.

    The thickness is 0 if the profile stays up, as it does for a bar without an outline.
    """
    paper = profile[: max(2, len(profile) // 4)].min()
    risen = int(np.argmax(profile >= paper + 0.4 * (profile[:10].max() - paper)))
    peak = risen + int(profile[risen : risen + 4].argmax())
    half = (profile[peak] + paper) / 2
    outer = _crossing(profile, peak, half, -1)
    fill = profile[peak:].min()
    if profile[peak] - fill < max(LEAST_INK, 0.15 * profile[peak]):
        return outer, 0.0
    return outer, _crossing(profile, peak, (profile[peak] + fill) / 2, 1) - outer


def _crossing(profile: Numbers, peak: int, level: float, way: int) -> float:
    """Return where a profile falls below a level, going one way from its peak."""
    at = peak
    while 0 <= at + way < len(profile):
        if profile[at + way] < level:
            return float(at + way * (profile[at] - level) / (profile[at] - profile[at + way]))
        at += way
    return float(at)


def _strays(sky: Skyline, cells: list[_Cell]) -> list[int]:
    """Return the columns of ink that rises well above the ticks, but is no bar and no frame."""
    heights = sky.heights.copy()
    framed = heights > 0.93 * len(sky.ink)
    heights[filters.dilation(framed[None], 1, 9)[0]] = 0
    tall = round(sky.foot + STRAY * len(sky.ink))
    # Hatching without an outline has no height in the skyline, so it is found by its ink.
    low = sky.ink[sky.foot : tall].mean(axis=0)
    heights[(ndimage.minimum_filter1d(low, 3 * sky.unit) > 0.12) & (heights <= tall)] = tall + 1
    heights[:FRAME] = 0
    heights[-FRAME:] = 0
    for start, stop in cells:
        heights[max(start - BESIDE, 0) : stop + BESIDE] = 0
    runs = stretches_of(heights > tall)
    return [run.start + int(heights[run].argmax()) for run in runs]
