"""Follows the stem of an error bar from its bar or marker to its cap, or to its bare end."""

from dataclasses import dataclass, field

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


@dataclass
class _Stem:
    """One half of an error bar. Distances are from the symbol. A cap is (distance, half width)."""

    column: float
    tip: float
    thickness: float
    bare: bool  # Whether it ends on blank paper, and not in other ink.
    caps: list[tuple[float, float]] = field(default_factory=list)


def find_ends(depth: Layer, symbols: list[Symbol]) -> tuple[Numbers, Numbers]:
    """For each symbol, the rows of the lower and upper end, and whether each is in doubt.

    An end is NaN where no error bar shows, or where its stem is lost in other ink.
    """
    stems = [[_stem(depth, symbol, way, symbols) for way in (1, -1)] for symbol in symbols]
    in_the_open = [
        stem
        for symbol, pair in zip(symbols, stems, strict=True)
        for way, stem in zip((1, -1), pair, strict=True)
        if stem and way != symbol.fill_side
    ]
    widths = [stem.caps[-1][1] for stem in in_the_open if _ends_in_cap(stem)]
    capped = len(widths) >= CAPPED * len(in_the_open) and widths
    # Letters, grid lines and hatching also cross a stem, but a figure's caps are of one width.
    cap = float(np.quantile(widths, 0.5, method="higher")) if capped else None
    ends = np.full((len(symbols), 2), np.nan)
    doubts = np.zeros((len(symbols), 2), bool)
    for index, (symbol, pair) in enumerate(zip(symbols, stems, strict=True)):
        lengths, doubts[index] = _choose(symbol, pair, cap)
        for side, way in enumerate((1, -1)):
            if cap and not symbol.fill_side and np.isnan(lengths[side]) and not doubts[index, side]:
                lengths[side] = _cap_behind(depth, symbol, way, cap)
        ends[index] = symbol.row + lengths * [1, -1]
    # An end that belongs to something else makes a lopsided bar among even ones.
    below, above = np.abs(ends - np.reshape([symbol.row for symbol in symbols], (-1, 1))).T
    lopsided = np.abs(below - above) > SAME_END + LOPSIDED * below
    if lopsided.sum() <= 0.5 * np.isfinite(below + above).sum():
        doubts[lopsided] = True
    # A marker hides no end as a bar's fill does, so one that lacks what most have has lost it.
    shown = np.isfinite(ends).sum(axis=1)
    markers = np.array([not symbol.fill_side for symbol in symbols], bool)
    if (shown[markers] == 2).sum() > 0.5 * markers.sum():
        doubts[markers & (shown == 1)] = True
    return ends, np.asarray(doubts.any(axis=1))


def _ends_in_cap(stem: _Stem) -> bool:
    return bool(stem.caps) and stem.tip - stem.caps[-1][0] < stem.thickness + SAME_END


def _choose(
    symbol: Symbol, pair: list[_Stem | None], cap: float | None
) -> tuple[Numbers, list[bool]]:
    """The lengths of the lower and upper half, and whether each is in doubt."""
    options: list[list[float]] = []
    for stem in pair:
        if stem is None:
            options.append([])
        elif cap is None:
            options.append([stem.tip] if stem.bare and stem.tip > symbol.reach + SHORTEST else [])
        else:
            slack = CAP_SLACK + SAME_CAP * cap
            fitting = [at for at, half in stem.caps if abs(half - cap) <= slack]
            # A cap that touches other ink on both sides seems wider than it is.
            last = [stem.caps[-1][0]] if _ends_in_cap(stem) and stem.caps[-1][1] > cap else []
            long = stem.tip > symbol.reach + SHORTEST_UNCAPPED
            faint = [stem.tip - stem.thickness / 2] if stem.bare and long else []
            options.append(fitting or last or faint)
    # Where the error bars of two series overlap, the caps that lie alike on both sides are a pair.
    alike = [(a, b) for a in options[0] for b in options[1] if abs(a - b) < 2 + PAIRED * a]
    lengths = np.array(alike[0] if alike else [own[0] if own else np.nan for own in options])
    doubts = []
    for side, (way, stem) in enumerate(zip((1, -1), pair, strict=True)):
        if way == symbol.fill_side:
            # Hatching passes for a short stem, and a grid line behind a bar for a cap.
            if not alike and not (
                stem
                and stem.tip > symbol.reach + SHORTEST_IN_FILL
                and stem.tip - lengths[side] < PAST_CAP
            ):
                lengths[side] = np.nan
            # A stem that ends in the hatching counts if it is as long as the one outside.
            outer = lengths[1 - side]
            lost = bool(stem and np.isnan(lengths[side]) and stem.tip > 0.8 * outer > SHORTEST_LOST)
            if stem and lost and abs(stem.tip - outer) < SAME_END:
                lengths[side] = stem.tip
                lost = False
            doubts.append(lost)
        elif options[side]:
            doubts.append(not symbol.fill_side and len(options[side]) > 1 and not alike)
        else:
            notable = symbol.reach + max(SHORTEST_LOST, symbol.reach)
            doubts.append(stem is not None and stem.tip > notable)
    return lengths, doubts


def _stem(depth: Layer, symbol: Symbol, way: int, symbols: list[Symbol]) -> _Stem | None:
    """The stem that leaves a symbol downwards (1) or upwards (-1), if one does."""
    reach = int(1.6 * symbol.width + 8 if not symbol.fill_side else 0.75 * symbol.width + 6)
    row, column = round(symbol.row), round(symbol.column)
    room = row + 1 if way < 0 else len(depth) - row
    if way == symbol.fill_side:
        room = min(room, int(symbol.length) - 1)
    start = int(symbol.reach + 1.5)
    if room < start + 4 or not 0 <= row < len(depth):  # An added point may lie off the canvas.
        return None
    columns = np.arange(column - reach, column + reach + 1).clip(0, depth.shape[1] - 1)
    strip = depth[row + way * np.arange(room)][:, columns]
    if way == symbol.fill_side:
        inner = max(2, int(0.35 * symbol.width))
        fill = np.median(strip[start:, reach - inner : reach + inner + 1])
        strip = (strip - fill if fill < 0.75 * depth.max() else fill - strip).clip(min=0)
    slack = round(max(2, (0.08 if symbol.fill_side else 0.3) * symbol.width))
    found = _column(strip, start, reach, slack)
    if found is None:
        return None
    at, level = found
    inked = strip > level / 2
    on = inked[:, at - 1 : at + 2].max(axis=1)
    on[:start] = True
    for other in symbols:  # An open marker hides the stem that passes behind it.
        distance = (other.row - row) * way
        if not other.fill_side and distance > 1 and abs(other.column - symbol.column) < other.reach:
            on[max(round(distance - other.reach), 0) : round(distance + other.reach) + 1] = True
    stop = int(np.append(on[:-1] | on[1:], False).argmin())
    left, right = _arms(inked[:stop], at)
    widths = (left + right)[start:]
    thickness = float(np.quantile(widths[widths > 0], 0.25)) if widths.any() else 1.0
    thickness = min(thickness, max(3, max(depth.shape) / 180))
    shift = (row - symbol.row) * way
    beyond = inked[stop : stop + 2, max(at - 4, 0) : at + 5]
    stem = _Stem(columns[at], stop - 0.5 + shift, thickness, stop < room - 2 and not beyond.any())
    crossed = np.minimum(left, right) > thickness / 2 + LEAST_ARM
    crossed[: start - 1] = False
    for rows in stretches_of(crossed):
        half = float(np.minimum(left, right)[rows].max())
        arms = [at - max(int(0.7 * half), 1), at + max(int(0.7 * half), 1)]
        # The arms tell where the cap is, even if a letter sits on its middle.
        band = np.arange(max(rows.start - 1, start - 1), min(rows.stop + 1, room))
        weights = strip[band][:, arms].min(axis=1) + 1e-3
        middle = float(band @ weights / weights.sum())
        if rows.start < start:  # It merges with the bar or marker: only its outer edge shows.
            middle = min(middle, rows.stop - 0.5 - thickness / 2)
        own = (
            not symbol.fill_side and middle + shift < symbol.reach + 0.5
        )  # The base of a triangle.
        if not own and rows.stop > start and rows.stop - rows.start <= 2 * thickness + 4:
            stem.caps.append((middle + shift, half))
    return stem


def _cap_behind(depth: Layer, symbol: Symbol, way: int, cap: float) -> float:
    """The distance of a cap that shows no stem, but sticks out on both sides of its marker."""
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


def _column(strip: Layer, start: int, middle: int, slack: int) -> tuple[int, float] | None:
    """The column in which ink leads furthest from the symbol, and the depth of that ink."""
    near = strip[start:, middle - slack : middle + slack + 1]
    level = float(near[:2].min(axis=0).max())
    if level < LEAST_STEM:
        return None
    running = np.logical_and.accumulate(near > max(LEAST_STEM, 0.35 * level) - 1, axis=0)
    scores = (running * near).sum(axis=0)
    best = np.flatnonzero(scores >= 0.9 * scores.max())
    at = best[len(best) // 2] if np.ptp(best) < len(best) else best[np.abs(best - slack).argmin()]
    return int(at + middle - slack), float(np.median(near[running[:, at], at][:10]))


def _arms(inked: Layer, at: int) -> tuple[Numbers, Numbers]:
    """For each row, how far unbroken ink reaches to the left and right of a column's middle."""
    left, right = (
        np.logical_and.accumulate(side, axis=1).sum(axis=1) + 0.5 * inked[:, at]
        for side in (inked[:, at - 1 :: -1], inked[:, at + 1 :])
    )
    return left, right
