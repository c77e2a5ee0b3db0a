"""Traces a line as the path from left to right that covers most ink and turns least."""

import cv2
import numpy as np
from scipy.spatial import KDTree

from littoral.reading.figures.arrays import Layer, Numbers
from littoral.reading.figures.ink import FAINT, stroke_level

# Shares of the plot's longer side.
MAX_LINK = 0.09  # The longest gap or crossing that is bridged.
MAX_DASH = 0.05
MIN_LINE = 0.03

NODE_SPACING = 4  # Pixels.
MAX_NODES = 6000
SNAP = 8  # Pixels between a `through` pixel and the ink that it means.


class NoInkError(Exception):
    """A pixel that the line should pass through has no ink near it."""


def trace(
    cover: Layer, hidden: Layer, through: Numbers, dashed: bool
) -> tuple[Numbers, Numbers] | None:
    """A position in every column that the line spans, and the standard errors."""
    side = max(cover.shape)
    level = min([stroke_level(cover), *(_peak_near(cover, position) for position in through)])
    inked = cover > max(0.4 * level, 0.75 * FAINT)
    runs = _runs(cover, inked)
    nodes = _nodes(runs)
    anchors = []
    for index, position in enumerate(through):
        distance = np.hypot(*(nodes - position).T)
        if not len(nodes) or distance.min() > SNAP + side / 200:
            raise NoInkError(index)
        anchors.append(int(distance.argmin()))
    if len(nodes) < 2:
        return None
    reward, passable = (cover / level).clip(0, 1) * inked, hidden | inked
    if dashed:
        # Unbroken strokes can be crossed, but belong to other lines.
        _, labels, stats, _ = cv2.connectedComponentsWithStats(inked.astype(np.uint8))
        reward *= (np.hypot(stats[:, 2], stats[:, 3]) < MAX_DASH * side)[labels]
    path = nodes[_best_path(nodes, anchors, reward, passable, MAX_LINK * side)]
    if len(path) < 2 or np.hypot(*np.diff(path, axis=0).T).sum() < MIN_LINE * side:
        return None
    return _measure(path, runs)


def _peak_near(cover: Layer, position: Numbers) -> float:
    column, row = (position.round().astype(int) - SNAP // 2).clip(min=0)
    peak = float(cover[row : row + SNAP + 1, column : column + SNAP + 1].max(initial=0))
    return peak if peak > FAINT else 1.0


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


def _best_path(
    nodes: Numbers, anchors: list[int], reward: Layer, passable: Layer, reach: float
) -> list[int]:
    """Dynamic programming over links between nodes, since the cost of a turn needs two links."""
    start, end, gain, ahead, behind = _links(nodes, reward, passable, reach)
    if not len(start):
        return []
    angle = np.arctan2(*(nodes[end] - nodes[start]).T[::-1])
    bonus = np.zeros(len(nodes))
    bonus[anchors] = 1e5
    score, previous = gain + bonus[start] + bonus[end], np.full(len(start), -1)
    by_end = np.argsort(end, kind="stable")
    leaving = np.searchsorted(start, np.arange(len(nodes) + 1))
    arriving = np.searchsorted(end[by_end], np.arange(len(nodes) + 1))
    for node in range(len(nodes)):
        out, into = slice(*leaving[node : node + 2]), by_end[slice(*arriving[node : node + 2])]
        if not len(into) or out.start == out.stop:
            continue
        turn = np.abs(angle[out, None] - angle[into])
        # A corner is cheap. Turning off a stroke that runs on, or onto one, is changing lines.
        options = score[into] - turn * (
            3 + 40 * turn.clip(max=1) * (ahead[into] + behind[out, None])
        )
        best = options.argmax(axis=1)
        carried = options.max(axis=1) - bonus[node]
        score[out] += carried.clip(min=0)
        previous[out] = np.where(carried > 0, into[best], -1)
    link = int(score.argmax())
    path = [int(end[link])]
    while link >= 0:
        path.append(int(start[link]))
        link = previous[link]
    return path[::-1]


def _links(nodes: Numbers, reward: Layer, passable: Layer, reach: float) -> list[Numbers]:
    """Start, end, gain, and the ink straight ahead of and behind every plausible link."""
    distance, end = KDTree(nodes).query(nodes, k=min(len(nodes), 160), distance_upper_bound=reach)
    start = np.broadcast_to(np.arange(len(nodes))[:, None], np.shape(end))
    start, end = start[np.isfinite(distance)], np.asarray(end)[np.isfinite(distance)]
    rightwards = nodes[end, 0] > nodes[start, 0]
    start, end = start[rightwards], end[rightwards]
    tail, head = nodes[start].astype(np.float32), nodes[end].astype(np.float32)
    width, length = head[:, 0] - tail[:, 0], np.hypot(*(head - tail).T)
    ink, clear = _along(reward, tail, head), 1 - _along(passable, tail, head)
    # Mostly by width, or a longer line would outbid the right one; partly by length, or a
    # narrow peak would be cut off at its foot.
    gain = ink * (0.7 * width + 0.3 * length) - clear * (0.2 * width + 0.1 * length)
    onwards = (head - tail) / length[:, None] * reach / 3
    ahead = _along(reward, head + onwards / 4, head + onwards)
    behind = _along(reward, tail - onwards / 4, tail - onwards)
    return [start, end, gain.astype(float), ahead, behind]


def _along(layer: Layer, tails: Numbers, heads: Numbers) -> Numbers:
    """The mean of a layer along each of many straight links."""
    layer, steps = layer.astype(np.float32), (np.arange(24, dtype=np.float32) + 0.5) / 24
    means = [np.zeros(0)]
    for first in range(0, len(tails), 30000):  # OpenCV takes at most 32,767 rows.
        tail, head = tails[first : first + 30000], heads[first : first + 30000]
        columns, rows = (tail[:, [i]] + (head - tail)[:, [i]] * steps for i in (0, 1))
        means.append(cv2.remap(layer, columns, rows, cv2.INTER_LINEAR).mean(axis=1))
    return np.concatenate(means)


def _measure(path: Numbers, runs: Numbers) -> tuple[Numbers, Numbers]:
    """Centre the path on the stroke where that is alone and whole, and interpolate elsewhere."""
    columns = np.arange(path[0, 0], path[-1, 0] + 1)
    rows = np.interp(columns, *path.T)
    stretch = np.hypot(1, np.gradient(rows))
    runs = runs[(runs[:, 0] >= columns[0]) & (runs[:, 0] <= columns[-1])]
    index = (runs[:, 0] - columns[0]).astype(int)
    on_path = (runs[:, 2] - 1 <= rows[index]) & (rows[index] <= runs[:, 3] + 1)
    runs, index = runs[on_path], index[on_path]
    thickness = runs[:, 4] / stretch[index]
    usual = np.quantile(thickness, 0.5, method="nearest")
    alone = (thickness > 0.6 * usual) & (thickness < 1.5 * usual)
    runs, index = runs[alone], index[alone]
    rows += np.interp(columns, runs[:, 0], runs[:, 1] - rows[index])
    unseen = KDTree(runs[:, :1]).query(columns[:, None])[0]
    # The true line lies anywhere within the stroke; in a gap, the doubt grows with the distance.
    across = np.hypot(max(usual, 1) / 12**0.5, 0.15 * unseen)
    return np.column_stack([columns, rows]), np.column_stack([0 * across, across * stretch])
