"""Traces a solid or dashed line that has one y for each x."""

from itertools import pairwise

import cv2
import numpy as np
from scipy.ndimage import maximum_filter
from scipy.spatial import KDTree

from littoral.digitising.arrays import Layer, Numbers
from littoral.digitising.ink import FAINT, stroke_level
from littoral.digitising.path import Terrain, best_path

# Shares of the plot's longer side.
MAX_LINK = 0.09  # The longest gap or crossing that is bridged.
MAX_DASH = 0.06
MIN_LINE = 0.03

NODE_SPACING = 4  # Pixels.
MAX_NODES = 6000
SNAP = 8  # Pixels between a `through` pixel and the ink that it means.


class NoInkError(Exception):
    """A pixel that the line should pass through has no ink near it."""


def trace(
    cover: Layer, hidden: Layer, through: Numbers, dashed: bool
) -> list[tuple[Numbers, Numbers]]:
    """For each piece of the line, a position in every column and the standard errors."""
    side = max(cover.shape)
    level = min([stroke_level(cover), *(_peak_near(cover, position) for position in through)])
    inked = cover > max(0.4 * level, 0.75 * FAINT)
    runs = _runs(cover, inked)
    nodes = _nodes(runs)
    anchored = np.zeros(len(nodes), bool)
    for index, position in enumerate(through):
        distance = np.hypot(*(nodes - position).T)
        if distance.min(initial=np.inf) > SNAP + side / 200:
            raise NoInkError(index)
        anchored[distance.argmin()] = True
    reward = (cover / (0.7 * level)).clip(0, 1) * inked
    passable = hidden | inked
    if dashed:
        # The gaps between dashes are part of the line, or dots would not pay for a tight curve.
        dashes = reward * _dashes(cover.clip(max=level), inked, nodes[anchored])
        reward = cv2.dilate(dashes, np.ones((3, 3), np.uint8))
        passable |= cv2.dilate(dashes, np.ones((7, 7), np.uint8)) > 0
    terrain = Terrain(reward, passable, MAX_LINK * side)
    # A line may break off, for a winter or along the axis: look again on either side of a piece.
    paths, stretches = [], [np.arange(len(nodes))]
    while stretches:
        free = stretches.pop()
        if len(free) < 2 or (len(through) and not anchored[free].any()):
            continue
        order, gain = best_path(nodes[free], anchored[free], terrain)
        if gain > MIN_LINE * side:
            path, columns = nodes[free[order]], nodes[free, 0]
            paths.append(path)
            stretches += [free[columns < path[0, 0]], free[columns > path[-1, 0]]]
    return [_measure(path, runs) for path in paths]


def _peak_near(cover: Layer, position: Numbers) -> float:
    column, row = (position.round().astype(int) - SNAP // 2).clip(min=0)
    peak = float(cover[row : row + SNAP + 1, column : column + SNAP + 1].max(initial=0))
    return peak if peak > FAINT else 1.0


def _dashes(cover: Layer, inked: Layer, examples: Numbers) -> Layer:
    """Short marks as thin as the examples. Other strokes and markers can only be crossed."""
    # Blur joins dashes, but by necks that are paler than they are.
    cores = inked & (cover > 0.7 * cv2.dilate(cover, np.ones((7, 7), np.uint8)))
    count, labels, stats, _ = cv2.connectedComponentsWithStats(cores.astype(np.uint8))
    short = np.hypot(stats[:, 2], stats[:, 3]) < MAX_DASH * max(inked.shape)
    depth = cv2.distanceTransform(inked.astype(np.uint8), cv2.DIST_L2, 3)
    deepest = np.zeros(count)
    np.maximum.at(deepest, labels[cores].astype(int), depth[cores])
    columns, rows = examples.round().astype(int).T
    thin = deepest <= 2 * maximum_filter(depth, 5)[rows, columns].min(initial=np.inf) + 0.5
    dashes = (short & thin)[labels] & cores
    return cv2.dilate(dashes.astype(np.uint8), np.ones((3, 3), np.uint8))


def _runs(cover: Layer, inked: Layer) -> Numbers:
    """Each upright run of ink as [column, centroid, top, bottom, total cover], left to right."""
    edges = np.diff(np.pad(inked.T, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    columns, tops = np.nonzero(edges == 1)
    bottoms = np.nonzero(edges == -1)[1]
    # The faint pixel at either end belongs to the stroke too.
    first, last = (tops - 1).clip(min=0), (bottoms + 1).clip(max=len(cover))
    sums = [
        np.pad(np.cumsum(layer, axis=0, dtype=float), ((1, 0), (0, 0)))
        for layer in (cover, cover * np.arange(len(cover))[:, None])
    ]
    mass, moment = (total[last, columns] - total[first, columns] for total in sums)
    return np.column_stack([columns, moment / mass, tops, bottoms - 1, mass])


def _nodes(runs: Numbers) -> Numbers:
    """One run from each cell of a grid, which coarsens if the figure is very busy."""
    spacing = NODE_SPACING
    while True:
        cells = (runs[:, 0] // spacing * 10**5 + runs[:, 1] // spacing).astype(int)
        _, first, counts = np.unique(cells, return_index=True, return_counts=True)
        if len(first) <= MAX_NODES:
            middle = np.argsort(cells, kind="stable")[np.cumsum(counts) - (counts + 1) // 2]
            return runs[np.sort(middle), :2]
        spacing *= 2


def _measure(path: Numbers, runs: Numbers) -> tuple[Numbers, Numbers]:
    """Centre the path on the stroke where that is alone and whole, and interpolate elsewhere."""
    columns = np.arange(path[0, 0], path[-1, 0] + 1)
    rows = np.interp(columns, *path.T)
    stretch = np.hypot(1, np.gradient(rows))
    runs = runs[(runs[:, 0] >= columns[0]) & (runs[:, 0] <= columns[-1])]
    index = (runs[:, 0] - columns[0]).astype(int)
    on_path = (runs[:, 2] - 1 <= rows[index]) & (rows[index] <= runs[:, 3] + 1)
    runs, index = runs[on_path], index[on_path]
    crossed, strokes = index, runs
    thickness = runs[:, 4] / stretch[index]
    usual = np.quantile(thickness, 0.5, method="nearest")
    alone = (thickness > 0.6 * usual) & (thickness < 1.5 * usual)
    runs, index = runs[alone], index[alone]
    rows += np.interp(columns, runs[:, 0], runs[:, 1] - rows[index])
    _bend_across_gaps(rows, index)
    _reach_sharp_tips(rows, crossed, strokes, usual)
    unseen = KDTree(runs[:, :1]).query(columns[:, None])[0]
    # The true line lies anywhere within the stroke; in a gap, the doubt grows with the distance.
    across = np.hypot(max(usual, 1) / 12**0.5, 0.15 * unseen)
    span = _without_strays(np.unique(crossed))
    errors = np.column_stack([0 * across, across * stretch])
    return np.column_stack([columns, rows])[span], errors[span]


def _without_strays(inked: Numbers) -> slice:
    """The columns that remain without a speck or a tick mark that lies beyond either end."""
    pieces = np.split(inked, np.flatnonzero(np.diff(inked) > NODE_SPACING) + 1)
    gaps = [after[0] - before[-1] for before, after in pairwise(pieces)]
    # In a dashed or dotted line, short pieces and gaps are the rule.
    usual = np.median(gaps) if len(gaps) > 8 else 0
    first, last = 0, len(pieces) - 1
    while first < last and gaps[first] > max(1.5 * usual, len(pieces[first]) / 2):
        first += 1
    while first < last and gaps[last - 1] > max(1.5 * usual, len(pieces[last]) / 2):
        last -= 1
    return slice(pieces[first][0], pieces[last][-1] + 1)


def _bend_across_gaps(rows: Numbers, seen: Numbers) -> None:
    """Where the line is smooth on both sides of a wide gap, carry its curve across."""
    for at in np.flatnonzero(np.diff(seen) > 4 * NODE_SPACING):
        left, right = seen[at : at + 2]
        width = right - left
        sides = seen[(seen >= left - width / 2) & (seen <= right + width / 2)]
        if min((sides <= left).sum(), (sides >= right).sum()) > width / 4:
            curve = np.polynomial.Polynomial.fit(sides, rows[sides], 3)
            gap = np.arange(left + 1, right)
            # A path that strays far from the curve has found a narrow peak in the gap.
            spiked = np.abs(curve(gap) - rows[gap]).max() > width / 2
            if np.std(curve(sides) - rows[sides]) < 0.5 and not spiked:
                rows[gap] = curve(gap)


def _reach_sharp_tips(rows: Numbers, columns: Numbers, runs: Numbers, thickness: float) -> None:
    """The two sides of a sharp peak merge in one stroke, whose middle falls short of the tip."""
    reach = round(thickness) + 2
    for sign, ends in ((-1, runs[:, 2]), (1, runs[:, 3])):
        height = sign * rows
        padded = np.pad(height, reach, mode="edge")
        sharp = height - np.maximum(padded[: -2 * reach], padded[2 * reach :]) > 2 * reach
        for tip in np.flatnonzero(sharp & (height == maximum_filter(height, 2 * reach + 1))):
            near = np.flatnonzero(np.abs(columns - tip) < reach)
            if not len(near):
                continue
            furthest = sign * ends[near]
            apex = round(columns[near][furthest >= furthest.max() - thickness].mean())
            corners = np.clip([apex - reach, apex, apex + reach], 0, len(rows) - 1)
            top = max(height[tip], furthest.max() - thickness / 2)
            span = np.arange(corners[0], corners[2] + 1)
            rows[span] = sign * np.interp(span, corners, [height[span[0]], top, height[span[-1]]])
