"""Finds where the pen went within the ink of a line, column by column, and how sure that is."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import (
    distance_transform_edt,
    maximum_filter1d,
    minimum_filter1d,
    uniform_filter1d,
)

from littoral.digitising.findings import Found
from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.lines.strands import Runs

# Standard errors, in pixels.
CENTRING = 0.25  # Of the middle of a clear stroke, across it.
DRIFT = 0.15  # For each column between a hidden place and the nearest clear ink.

LEAST_TIP = 0.75  # Pixels by which a peak must pass the middle of its ink. Less may be grain.
WIDE_GAP = 16  # Columns. Across fewer, a curve and a straight line hardly differ.
SMOOTH = 0.5  # Pixels within which a cubic must fit both sides of a gap, to be trusted in it.
SMOOTHED = 8  # Columns on each side over which tremor is evened out: about one dash.
JAGGED = 0.2  # Pixels. A line that usually trembles by more is jagged data, and stays as it is.


@dataclass(frozen=True)
class Stroke:
    """The line's ink in each of its columns; NaN where there is none."""

    columns: Numbers
    top: Numbers
    bottom: Numbers
    centre: Numbers
    clear: Numbers  # Whether the ink is whole, and the line's alone.
    radius: float  # Half the width of the pen.


def measure(cover: Layer, runs: Runs, own: Numbers, shared: Numbers, route: Numbers) -> Found:
    """Return a position in each column of the line, and its standard errors.

    `own` are the indices of the line's runs, and `route` is its rough way. `shared` says of every
    run whether another stroke passes through it too.
    """
    columns = np.arange(runs.column[own].min(), runs.column[own].max() + 1)
    rows = np.interp(columns, *route.T)
    # In columns without a run of its own, the line takes the run that its route passes through.
    crossed = runs.at[rows.round().astype(int), columns]
    crossed = crossed[(crossed >= 0) & ~np.isin(columns, runs.column[own])]
    stroke = _stroke(cover, runs, columns, np.append(own, crossed), own[~shared[own]])
    seen = np.flatnonzero(stroke.clear)
    rows = np.interp(columns, columns[seen], stroke.centre[seen])
    _bend_across_gaps(rows, seen)
    # Shared ink does not show where the line is, but it shows where the line is not.
    inside = np.fmin(stroke.radius, (stroke.bottom - stroke.top) / 2)
    held = np.isin(columns, runs.column[own[shared[own]]]) | np.isin(columns, runs.column[crossed])
    rows[held] = rows.clip(stroke.top + inside, stroke.bottom - inside)[held]
    foreign = (runs.at >= 0) & ~np.isin(runs.at, np.append(own, crossed))
    across, rows = _reach_tips(stroke, rows, _tips(stroke, rows, cover, runs.at >= 0, foreign))
    rows = _evened(rows, stroke)
    errors = np.column_stack([np.zeros_like(rows), _errors(stroke, rows)])
    return Found(np.column_stack([across, rows]), errors)


def _stroke(cover: Layer, runs: Runs, columns: Numbers, used: Numbers, alone: Numbers) -> Stroke:
    """Return the ink of the `used` runs, of which those in `alone` are not shared.

    A column may have several, where a steep line's dashes overlap.
    """
    index = runs.column[used] - columns[0]
    top, bottom = np.full((2, len(columns)), np.nan)
    np.fmin.at(top, index, _edge(cover, runs, used, -1))
    np.fmax.at(bottom, index, _edge(cover, runs, used, 1))
    mass = np.bincount(index, runs.mass[used])
    centre = np.bincount(index, (runs.mass * runs.centre)[used]) / np.where(mass, mass, np.nan)
    inked = np.flatnonzero(mass)
    depth = np.quantile(runs.peak[used], 0.9)
    slope = np.gradient(np.interp(columns, columns[inked], centre[inked]))
    # An upright cut through a slanting stroke is longer than the pen is wide, by hypot(1, slope).
    radius = float(np.quantile((mass / depth / np.hypot(1, slope))[inked], 0.25)) / 2
    reach = 2 * round(radius + 1) + 1
    # The end of a slanting dash is cut at a slant, so its last runs are lopsided.
    ending = minimum_filter1d(mass, reach, mode="constant") == 0
    clear = (mass > 0) & ~(ending & (mass < 0.7 * maximum_filter1d(mass, reach)))
    if (unshared := clear & np.isin(columns, runs.column[alone])).any():
        clear = unshared
    return Stroke(columns, top, bottom, centre, clear, radius)


def _edge(cover: Layer, runs: Runs, which: Numbers, sign: int) -> Numbers:
    """Return the fractional row at the top (-1) or bottom (1) of runs, where the cover halves."""
    end = (runs.top if sign < 0 else runs.bottom)[which]
    rows = (end[:, None] + sign * np.arange(-1, 3)).clip(0, len(cover) - 1)
    ink = cover[rows, runs.column[which, None]]
    share = (ink / np.maximum(ink.max(axis=1, keepdims=True), 1e-3))[:, :3]
    return np.asarray(end + sign * (share.sum(axis=1) - 1.5))


def _bend_across_gaps(rows: Numbers, seen: Numbers) -> None:
    """Carry the curve across each wide gap that has a smooth line on both sides, in place."""
    for at in np.flatnonzero(np.diff(seen) > WIDE_GAP):
        left, right = seen[at : at + 2]
        width = right - left
        sides = seen[(seen >= left - width / 2) & (seen <= right + width / 2)]
        if min((sides <= left).sum(), (sides >= right).sum()) > width / 4:
            curve = np.polynomial.Polynomial.fit(sides, rows[sides], 3)
            if np.std(curve(sides) - rows[sides]) < SMOOTH:
                rows[left + 1 : right] = curve(np.arange(left + 1, right))


def _tips(stroke: Stroke, rows: Numbers, cover: Layer, inked: Layer, foreign: Layer) -> Numbers:
    """Return the peaks (sign -1) and troughs (sign 1) as [column, row, sign].

    The two sides of a narrow peak merge, so the middle of the ink falls short of its tip.
    `foreign` is a mask of the ink that is not the line's.
    """
    depth = filters.distance_inside(inked)
    reach = round(stroke.radius + 2)
    tips = []
    for sign, edge in ((-1, stroke.top), (1, stroke.bottom)):
        height = np.nan_to_num(sign * edge, nan=-np.inf)
        beside = np.pad(height, 1, constant_values=-np.inf)
        highest = (height > beside[:-2]) & (height >= beside[2:])
        for at in np.flatnonzero(highest & (height - stroke.radius - sign * rows > LEAST_TIP)):
            column = stroke.columns[at]
            end = int(np.clip(round(edge[at]), 0, len(cover) - 1))
            left = max(column - reach, 0)
            # Ink that ends in a cap or in another stroke is an error bar or a crossing.
            if foreign[max(end - 2, 0) : end + 3, left : column + reach + 1].any():
                continue
            # If the tip is a marker, the value is its middle: the last place that lies as far
            # inside the ink as it lies from the tip.
            steps = np.arange(min(30, stroke.bottom[at] - stroke.top[at]), dtype=int)
            depths = depth[(end - sign * steps).clip(0, len(cover) - 1), column]
            body = depths[depths >= 0.85 * steps].max(initial=0) - 0.5
            row = edge[at] - sign * (body if body > 1.5 * stroke.radius + 1 else stroke.radius)
            ink = cover[int(np.clip(round(row), 0, len(cover) - 1)), column - 1 : column + 2]
            shift = (ink[-1] - ink[0]) / max(ink.sum(), 1e-3) if len(ink) == 3 else 0
            if sign * (row - rows[at]) > LEAST_TIP:
                tips.append((column + np.clip(1.5 * shift, -0.45, 0.45), row, sign))
    return np.array(sorted(tips)).reshape(-1, 3)


def _reach_tips(stroke: Stroke, rows: Numbers, tips: Numbers) -> tuple[Numbers, Numbers]:
    """Return the columns and rows of the line, drawn out to its peaks and troughs."""
    columns = stroke.columns.astype(float)
    reach = stroke.radius + 0.75
    keep = np.ones(len(tips), bool)
    for at in np.flatnonzero((np.diff(tips[:, 0]) < 1) & (np.diff(tips[:, 2]) != 0)):
        pair = tips[at : at + 2]  # A peak and a trough in one column, which need one each.
        middle = pair[:, 0].mean()
        before, after = np.interp([middle - reach - 1, middle + reach + 1], columns, rows)
        # A peak over a trough is a step if the line comes by one and leaves by the other.
        keep[at : at + 2] &= abs(after - before) > 0.5 * np.ptp(pair[:, 1])
        pair[:] = pair[np.argsort(pair[:, 1] * np.sign(after - before))]
        pair[:, 0] = np.floor(middle) + np.array([0, 1])
    tips = tips[keep & (tips[:, 0] < columns[-1] + 0.5)]
    index = (tips[:, 0] - columns[0]).round().astype(int)
    columns[index] = tips[:, 0]
    # The rows close to a tip are not to be trusted, and are interpolated anew.
    known = np.abs(columns[:, None] - tips[:, 0]).min(axis=1, initial=np.inf) > reach
    reached = rows.copy()
    reached[index] = tips[:, 1]
    known[index] = True
    reached = np.interp(columns, columns[known], reached[known])
    # Beside a tip, the outer edge of the ink still shows the line's course.
    for at in np.flatnonzero(~known):
        column, row, sign = tips[np.abs(tips[:, 0] - columns[at]).argmin()]
        outwards = np.sign(columns[at] - column) * np.linspace(0, 1, 5)
        edge = stroke.top if sign < 0 else stroke.bottom
        edge = np.interp(columns[at] + stroke.radius * outwards, stroke.columns, sign * edge)
        outer = min((edge - stroke.radius * np.sqrt(1 - outwards**2)).min(), sign * row)
        reached[at] = sign * np.fmax(outer, sign * reached[at])
    return columns, reached


def _evened(rows: Numbers, stroke: Stroke) -> Numbers:
    """Return the rows without the tremor that grain and dashes give a mostly smooth line."""
    if len(rows) <= 2 * SMOOTHED:
        return rows
    # The weights that give the middle of a parabola fitted to a window.
    weights = np.linalg.pinv(np.vander(np.arange(-SMOOTHED, SMOOTHED + 1), 3))[-1]
    smooth = np.convolve(np.pad(rows, SMOOTHED, "reflect", reflect_type="odd"), weights, "valid")
    tremor = np.abs(rows - smooth) / np.hypot(1, np.gradient(smooth))
    # In a clean image nothing trembles, and every corner is real.
    grain = np.median(tremor)
    slight = maximum_filter1d(np.abs(rows - smooth), SMOOTHED) < min(25 * grain, stroke.radius + 1)
    return np.where(slight & (grain < JAGGED), smooth, rows)


def _errors(stroke: Stroke, rows: Numbers) -> Numbers:
    """Return the standard error of each row.

    It grows with the width of the pen, with ink that the line leaves over, and with the distance
    to where the line is clearly seen.
    """
    steps = np.abs(np.diff(rows, prepend=rows[0], append=rows[-1]))
    # On a slope, an error across the stroke is this many times as large in y.
    stretch = np.hypot(1, np.maximum(steps[:-1], steps[1:]))
    # Redrawn with the same pen, the line should fill its ink. It may be anywhere in what is left.
    reach = 2 * round(stroke.radius + 0.5) + 1
    above = minimum_filter1d(rows, reach) - stroke.radius - stroke.top
    below = stroke.bottom - stroke.radius - maximum_filter1d(rows, reach)
    spare = np.nan_to_num(np.fmax(above, below)).clip(min=0)
    # Wiggles finer than the pen only thicken the stroke.
    slope = np.gradient(uniform_filter1d(rows, reach))
    thickened = np.nan_to_num(stroke.bottom - stroke.top - 2 * stroke.radius * np.hypot(1, slope))
    spare = np.maximum(spare, thickened / 2.3)
    seen = np.flatnonzero(stroke.clear)
    unseen = np.asarray(distance_transform_edt(~stroke.clear))  # Columns to clear ink.
    # A jagged line can do more while it is hidden than a smooth one.
    rough = np.quantile(np.abs(np.diff(rows[seen], 2)), 0.6) if len(seen) > 2 else 0
    hidden = np.hypot(DRIFT * unseen * stretch, rough * np.sqrt(unseen))
    centring = max(CENTRING, stroke.radius / 5) * stretch
    return np.asarray(np.sqrt(centring**2 + (0.6 * spare) ** 2 + hidden**2))
