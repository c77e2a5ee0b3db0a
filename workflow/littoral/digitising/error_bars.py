"""Follows the stem of an error bar from its bar or marker to its cap, or to its bare end.

The *stem* is the upright stroke, and a *cap* is the short level stroke at its end. The *arms* of a
cap are its parts to the left and right of the stem. A *bare* end has no other ink beyond it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from littoral.digitising.findings import Symbol
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import stretches_of

LEAST_STEM = 28  # Levels of 255 by which a stem stands out.
CAPPED = 0.4  # If this share of stems show a cap, all have one, and other ink hides the rest.
SAME_CAP = 0.25  # Blur changes the width of a cap by this share.
PAIRED = 0.03  # The halves of an even error bar differ by less than this share of their length.
LOPSIDED = 0.05  # Halves that differ by more than this are doubted, where most bars are even.

# In pixels. The lengths of stems count from the edge of their marker or bar.
SAME_END = 3  # Two readings of one end, or of two equal halves, differ by less.
CAP_SLACK = 1.5  # Two caps of one width differ by this, besides SAME_CAP.
SHORTEST = 2  # A shorter stem is the blur of the outline.
SHORTEST_UNCAPPED = 5  # Where the other stems have caps, one without must be longer to count.
SHORTEST_LOST = 6  # A shorter stem that ends in other ink is not worth a warning.
SHORTEST_IN_FILL = 8  # Inside a bar, a shorter stem may be hatching.
PAST_CAP = 6  # Inside a bar, a stem that goes on further than this has only crossed a grid line.
LEAST_ARM = 1.2  # A cap sticks out of its stem by more than this, and a ragged edge by less.

WAYS = (1, -1)  # Down the rows and up them: the lower half of an error bar, and the upper.


class _Cap(NamedTuple):
    """Level ink that crosses a stem."""

    distance: float  # From the symbol.
    half_width: float


@dataclass(frozen=True)
class _Stem:
    """One half of an error bar."""

    length: float  # From the symbol to where the stem's ink ends.
    thickness: float
    bare: bool  # Whether it ends on blank paper, and not in other ink.
    caps: list[_Cap]

    @property
    def last_cap(self) -> _Cap | None:
        """The cap in which the stem ends, if it does."""
        if self.caps and self.length - self.caps[-1].distance < self.thickness + SAME_END:
            return self.caps[-1]
        return None


def find_ends(depth: Layer, symbols: list[Symbol]) -> tuple[Numbers, Numbers]:
    """Return the rows of each error bar's lower and upper end, and whether it is in doubt.

    An end is NaN where no error bar shows, or where its stem is lost in other ink.
    """
    stems = [[_stem(depth, symbol, way) for way in WAYS] for symbol in symbols]
    cap = _usual_cap(symbols, stems)
    lengths = np.full((len(symbols), 2), np.nan)
    doubts = np.zeros((len(symbols), 2), bool)
    for at, symbol in enumerate(symbols):
        lengths[at], doubts[at] = _choose(symbol, stems[at], cap)
        for side, way in enumerate(WAYS):
            if (
                cap
                and not symbol.fill_side
                and np.isnan(lengths[at, side])
                and not doubts[at, side]
            ):
                lengths[at, side] = _cap_behind(depth, symbol, way, cap)
    rows = np.array([[symbol.row] for symbol in symbols]) + lengths * WAYS
    return rows, np.asarray(doubts.any(axis=1) | _unlike_the_others(symbols, lengths))


def _usual_cap(symbols: list[Symbol], stems: list[list[_Stem | None]]) -> float | None:
    """Return half the width of the figure's caps, or None if its error bars have none.

    Letters, grid lines and hatching also cross a stem, but only caps are all of one width.
    """
    in_the_open = []
    for symbol, pair in zip(symbols, stems, strict=True):
        for way, stem in zip(WAYS, pair, strict=True):
            if stem and way != symbol.fill_side:
                in_the_open.append(stem)
    widths = [stem.last_cap.half_width for stem in in_the_open if stem.last_cap]
    if not widths or len(widths) < CAPPED * len(in_the_open):
        return None
    return float(np.quantile(widths, 0.5, method="higher"))


def _unlike_the_others(symbols: list[Symbol], lengths: Numbers) -> Numbers:
    """Return which error bars are lopsided, or lack an end, in a figure where most do not."""
    odd = np.zeros(len(symbols), bool)
    below, above = np.abs(lengths).T
    lopsided = np.abs(below - above) > SAME_END + LOPSIDED * below
    if lopsided.sum() <= 0.5 * np.isfinite(below + above).sum():
        odd |= lopsided
    # A bar's fill may hide an end, so only markers are expected to show both.
    shown = np.isfinite(lengths).sum(axis=1)
    markers = np.array([not symbol.fill_side for symbol in symbols], bool)
    if (shown[markers] == 2).sum() > 0.5 * markers.sum():
        odd |= markers & (shown == 1)
    return odd


def _choose(
    symbol: Symbol, pair: list[_Stem | None], cap: float | None
) -> tuple[Numbers, list[bool]]:
    """Return the lengths of the lower and upper half, and whether each is in doubt.

    `pair` has the two stems, and `cap` is what `_usual_cap` returned.
    """
    options = [_possible_lengths(symbol, stem, cap) if stem else [] for stem in pair]
    # Where the error bars of two series overlap, the caps that lie alike on both sides are a pair.
    alike = [(a, b) for a, b in product(*options) if abs(a - b) < 2 + PAIRED * a]
    lengths = np.array(alike[0] if alike else [own[0] if own else np.nan for own in options])
    doubts = [False, False]
    for side, stem in enumerate(pair):
        if stem is None:
            continue
        if WAYS[side] == symbol.fill_side:
            if not alike:
                lengths[side], doubts[side] = _in_fill(
                    symbol, stem, lengths[side], lengths[1 - side]
                )
        elif options[side]:
            doubts[side] = not symbol.fill_side and len(options[side]) > 1 and not alike
        else:
            doubts[side] = stem.length > symbol.reach + max(SHORTEST_LOST, symbol.reach)
    return lengths, doubts


def _possible_lengths(symbol: Symbol, stem: _Stem, cap: float | None) -> list[float]:
    """Return the lengths that a half may have, in a figure whose caps have this half width."""
    if cap is None:
        return [stem.length] if stem.bare and stem.length > symbol.reach + SHORTEST else []
    slack = CAP_SLACK + SAME_CAP * cap
    if fitting := [one.distance for one in stem.caps if abs(one.half_width - cap) <= slack]:
        return fitting
    # A cap that touches other ink on both sides seems wider than it is.
    if stem.last_cap and stem.last_cap.half_width > cap:
        return [stem.last_cap.distance]
    # The cap may be too faint to show.
    if stem.bare and stem.length > symbol.reach + SHORTEST_UNCAPPED:
        return [stem.length - stem.thickness / 2]
    return []


def _in_fill(symbol: Symbol, stem: _Stem, length: float, outer: float) -> tuple[float, bool]:
    """Return the length of the half that lies inside a bar, and whether it is in doubt.

    `length` is the first guess at it, and `outer` is the length of the other half.
    """
    # Hatching passes for a short stem, and a grid line behind the bar for a cap.
    if stem.length > symbol.reach + SHORTEST_IN_FILL and stem.length - length < PAST_CAP:
        return length, False
    # No end was seen. That is a doubt only if the stem is nearly as long as the outer half.
    lost = bool(stem.length > 0.8 * outer > SHORTEST_LOST)
    # A stem that ends in the hatching counts if it is as long as the one outside.
    if lost and abs(stem.length - outer) < SAME_END:
        return stem.length, False
    return np.nan, lost


def _stem(depth: Layer, symbol: Symbol, way: int) -> _Stem | None:
    """Return the stem that leaves a symbol downwards (1) or upwards (-1), if one does."""
    start = int(symbol.reach + 1.5)  # The first row of the strip that is clear of the symbol.
    strip = _strip(depth, symbol, way, start)
    slack = round(max(2, (0.08 if symbol.fill_side else 0.3) * symbol.width))
    if strip is None or not (found := _column(strip, start, slack)):
        return None
    at, level = found
    inked = strip > level / 2
    on = inked[:, at - 1 : at + 2].max(axis=1)
    on[:start] = True
    stop = int(np.append(on[:-1] | on[1:], False).argmin())  # A gap of one row is passed over.
    left = _arm(inked[:stop, at::-1])
    right = _arm(inked[:stop, at:])
    widths = (left + right)[start:]
    thickness = float(np.quantile(widths[widths > 0], 0.25)) if widths.any() else 1.0
    thickness = min(thickness, max(3, max(depth.shape) / 180))
    shift = (round(symbol.row) - symbol.row) * way  # The strip starts at a whole row.
    caps = []
    for row, half_width in _crossings(strip, np.minimum(left, right), at, start, thickness):
        # One that lies within a marker is its own edge, such as the base of a triangle.
        if symbol.fill_side or row + shift >= symbol.reach + 0.5:
            caps.append(_Cap(row + shift, half_width))
    beyond = inked[stop : stop + 2, max(at - 4, 0) : at + 5]
    return _Stem(stop - 0.5 + shift, thickness, stop < len(strip) - 2 and not beyond.any(), caps)


def _strip(depth: Layer, symbol: Symbol, way: int, start: int) -> Layer | None:
    """Return the depth in a narrow strip below a symbol (1) or above it (-1).

    The symbol is in the middle of the first row, and the rows lead away from it. Inside a bar, the
    strip holds the difference from the fill. It is None if it would end soon after the row `start`.
    """
    row = round(symbol.row)
    room = row + 1 if way < 0 else len(depth) - row
    if way == symbol.fill_side:
        room = min(room, int(symbol.length) - 1)
    if room < start + 4 or not 0 <= row < len(depth):  # An added point may lie off the canvas.
        return None
    half = int(0.75 * symbol.width + 6 if symbol.fill_side else 1.6 * symbol.width + 8)
    columns = (round(symbol.column) + np.arange(-half, half + 1)).clip(0, depth.shape[1] - 1)
    strip: Layer = depth[row + way * np.arange(room)][:, columns]
    if way == symbol.fill_side:
        inner = max(2, int(0.35 * symbol.width))
        fill = np.median(strip[start:, half - inner : half + inner + 1])
        strip = (strip - fill if fill < 0.75 * depth.max() else fill - strip).clip(min=0)
    return strip


def _crossings(
    strip: Layer, arms: Numbers, at: int, start: int, thickness: float
) -> Iterator[tuple[float, float]]:
    """Yield the row and half the width of each thin stroke that crosses the stem in column `at`.

    `arms` says for each row how far the ink reaches on both sides of the stem.
    """
    crossed = arms > thickness / 2 + LEAST_ARM
    crossed[: start - 1] = False
    for rows in stretches_of(crossed):
        if rows.stop <= start or rows.stop - rows.start > 2 * thickness + 4:
            continue
        half_width = float(arms[rows].max())
        # The arms tell where the cap is, even if a letter sits on its middle.
        aside = max(int(0.7 * half_width), 1)
        band = np.arange(max(rows.start - 1, start - 1), min(rows.stop + 1, len(strip)))
        weights = strip[band][:, [at - aside, at + aside]].min(axis=1) + 1e-3
        middle = float(band @ weights / weights.sum())
        if rows.start < start:  # It merges with the symbol, so only its outer edge shows.
            middle = min(middle, rows.stop - 0.5 - thickness / 2)
        yield middle, half_width


def _cap_behind(depth: Layer, symbol: Symbol, way: int, cap: float) -> float:
    """Return the distance of a cap that shows no stem but sticks out beside its marker, or NaN."""
    distances = np.arange(0, symbol.reach + 6, 0.5)

    def at(offset: float) -> Numbers:
        places = [symbol.row + way * distances, np.full(len(distances), symbol.column + offset)]
        return np.asarray(ndimage.map_coordinates(depth, places, order=1))

    arms = np.min([at(side * (cap - inset)) for side in (-1, 1) for inset in (1.5, 2.5)], axis=0)
    beyond = np.maximum(at(-cap - 3), at(cap + 3))
    half = max(arms.max() / 2, LEAST_STEM)
    for run in stretches_of(arms > half)[::-1]:
        apart = run.start > 0 and run.stop < len(distances)
        # A narrow cap cannot be told from the marker's own outline, until it clears it.
        apart &= cap > symbol.width / 2 + 2 or distances[run.stop - 1] > symbol.reach + 0.4
        if apart and run.stop - run.start < symbol.reach + 4 and np.median(beyond[run]) < half:
            return float(np.average(distances[run], weights=arms[run]))
    return np.nan


def _column(strip: Layer, start: int, slack: int) -> tuple[int, float] | None:
    """Return the column near the middle in which ink leads furthest, and the depth of that ink."""
    middle = strip.shape[1] // 2
    near = strip[start:, middle - slack : middle + slack + 1]
    level = float(near[:2].min(axis=0).max())
    if level < LEAST_STEM:
        return None
    running = np.logical_and.accumulate(near > max(LEAST_STEM, 0.35 * level) - 1, axis=0)
    scores = (running * near).sum(axis=0)
    best = np.flatnonzero(scores >= 0.9 * scores.max())
    # Neighbouring columns are one stem, so take their middle. Of several stems, take the nearest.
    at = best[len(best) // 2] if np.ptp(best) < len(best) else best[np.abs(best - slack).argmin()]
    return int(at + middle - slack), float(np.median(near[running[:, at], at][:10]))


def _arm(inked: Layer) -> Numbers:
    """Return for each row how far unbroken ink reaches from the middle of the first column."""
    return np.asarray(np.logical_and.accumulate(inked[:, 1:], axis=1).sum(1) + 0.5 * inked[:, 0])
