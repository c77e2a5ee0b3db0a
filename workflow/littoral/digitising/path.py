"""Finds the path from left to right that covers most ink and changes strokes least."""

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.spatial import KDTree

from littoral.digitising.arrays import Layer, Numbers

MAX_NEIGHBOURS = 160
ANCHOR_GAIN = 1e5  # More than any amount of ink can earn.


@dataclass(frozen=True)
class Terrain:
    reward: Layer  # Ink that may be the line's.
    passable: Layer  # Ink of any kind, under which the line may run.
    reach: float  # The longest link, in pixels.


def best_path(nodes: Numbers, anchored: Numbers, terrain: Terrain) -> tuple[list[int], float]:
    """The order of nodes, which are sorted by column, and the gain: roughly, pixels of ink.

    This is dynamic programming over links between nodes, since the cost of a turn needs two.
    """
    start, end = _links(nodes, anchored, terrain)
    if not len(start):
        return [], 0
    gain, ahead, behind = _survey(nodes[start], nodes[end], terrain)
    angle = np.arctan2(*(nodes[end] - nodes[start]).T[::-1])
    bonus = anchored * ANCHOR_GAIN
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
        straying = turn.clip(max=1) * (ahead[into] + behind[out, None])
        options = score[into] - turn * (2 + 40 * straying)
        carried = options.max(axis=1) - bonus[node]
        score[out] += carried.clip(min=0)
        previous[out] = np.where(carried > 0, into[options.argmax(axis=1)], -1)
    link = int(score.argmax())
    path = [int(end[link])]
    while link >= 0:
        path.append(int(start[link]))
        link = previous[link]
    return path[::-1], float(score.max())


def _links(nodes: Numbers, anchored: Numbers, terrain: Terrain) -> tuple[Numbers, Numbers]:
    count, reach = min(len(nodes), MAX_NEIGHBOURS), terrain.reach
    distance, end = KDTree(nodes).query(nodes, k=count, distance_upper_bound=reach)
    start = np.broadcast_to(np.arange(len(nodes))[:, None], np.shape(end))
    start, end = start[np.isfinite(distance)], np.asarray(end)[np.isfinite(distance)]
    # An anchor on a needle of a peak may have no neighbour on one side within the usual reach.
    across, down = np.abs(nodes[anchored, None] - nodes).transpose(2, 0, 1)
    anchor, other = np.nonzero((down < 3 * reach) & (across < down / 15))
    anchor = np.flatnonzero(anchored)[anchor]
    inked = _along(terrain.reward, *nodes[np.stack([anchor, other])].astype(np.float32)) > 0.4
    anchor, other = anchor[inked], other[inked]
    start, end = np.concatenate([start, anchor, other]), np.concatenate([end, other, anchor])
    links = np.unique((start * len(nodes) + end)[nodes[end, 0] > nodes[start, 0]])
    return links // len(nodes), links % len(nodes)


def _survey(tail: Numbers, head: Numbers, terrain: Terrain) -> tuple[Numbers, Numbers, Numbers]:
    """The gain of each link, and the ink straight ahead of it and behind it."""
    tail, head = tail.astype(np.float32), head.astype(np.float32)
    width, length = head[:, 0] - tail[:, 0], np.hypot(*(head - tail).T)
    ink, clear = _along(terrain.reward, tail, head), 1 - _along(terrain.passable, tail, head)
    # Mostly by width, or a longer line would outbid the right one; partly by length, or a
    # narrow peak would be cut off at its foot.
    gain = ink * (0.85 * width + 0.15 * length) - clear * (0.25 * width + 0.05 * length)
    onwards = (head - tail) / length[:, None] * np.float32(terrain.reach / 3)
    # Widened, because a short link points only roughly along its stroke.
    wide = cv2.dilate(terrain.reward, np.ones((7, 7), np.uint8))
    ahead = _along(wide, head + onwards / 3, head + onwards)
    behind = _along(wide, tail - onwards / 3, tail - onwards)
    # Ink beyond a very steep link is the tip of its own peak.
    slanted = (5 * width / length - 1.25).clip(0, 1)
    return gain, ahead * slanted, behind * slanted


def _along(layer: Layer, tails: Numbers, heads: Numbers) -> Numbers:
    """The mean of a layer along each of many straight links."""
    layer, steps = layer.astype(np.float32), (np.arange(24, dtype=np.float32) + 0.5) / 24
    means: list[Numbers] = [np.zeros(0)]
    for first in range(0, len(tails), 30000):  # OpenCV takes at most 32,767 rows.
        tail, head = tails[first : first + 30000], heads[first : first + 30000]
        columns, rows = (tail[:, [i]] + (head - tail)[:, [i]] * steps for i in (0, 1))
        means.append(np.asarray(cv2.remap(layer, columns, rows, cv2.INTER_LINEAR).mean(axis=1)))
    return np.concatenate(means)
