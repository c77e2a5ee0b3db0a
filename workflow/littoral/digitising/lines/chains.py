"""Finds the chain of strands that covers most ink from left to right, and turns least.

A strand is a stroke without a junction (see strands.py). A *link* is a straight jump from the end
of one strand to the start of another. Strands and links earn a gain for the ink that they cover,
and pay for turns and for crossing bare paper. The chain with the highest total is the line.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.spatial import KDTree

from littoral.digitising.imaging import filters
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.regions import Blobs, values_at
from littoral.digitising.lines.line_ink import LineInk
from littoral.digitising.lines.strands import HEADING, INSET, Strands, direction

MAX_NEIGHBOURS = 48  # Links from one strand. More only cost time.
MAX_OVERLAP = 4  # Columns that two dashes of a steep line may share.
BEND = 0.2  # Radians that a smooth line may turn from dash to dash.
# The share of a gain that goes by the columns crossed, and not by length. Otherwise a jagged line
# would always beat a smooth one.
BY_WIDTH = 0.85

# Gains and costs are in pixels of ink.
ANCHOR_GAIN = 1e5  # For a strand at a `through` pixel. It is more than any ink can earn.
MAX_TURN_COST = 30  # So that a real corner is never dearer than stopping.
CORNER_COST = 2  # For each radian.
SWITCH_COST = 40  # For each radian of a turn that leaves a stroke which goes straight on.
STOP_COST = 60  # For ending where the ink goes on.
RULE_COST = 15  # For a long way under a grid line or an axis.

LINK_SAMPLES = 24  # Places at which the ink along a link is measured.
LINKS_AT_ONCE = 30000  # OpenCV takes at most 32,767 rows.


@dataclass(frozen=True)
class Links:
    """Straight links from the tail of one strand to the head of another.

    Each field has an entry for each link. `start` and `end` are the indices of the two strands, and
    the links are sorted by them.
    """

    start: Numbers
    end: Numbers
    gain: Numbers
    angle: Numbers
    ahead: Numbers  # The ink straight ahead of the link, and behind it.
    behind: Numbers
    bare: Numbers  # The length of it that crosses bare paper, or strays along the grid.

    def along(self, chain: list[int]) -> Numbers:
        """Return the indices of the links that join these strands."""
        # Each pair of strands is coded as one number, so that it can be looked up.
        keys = self.start * 2**31 + self.end
        strands = np.array(chain, int)
        return np.asarray(np.searchsorted(keys, strands[:-1] * 2**31 + strands[1:]))


def ink_gain(ink: Numbers, width: Numbers, length: Numbers) -> Numbers:
    """Return what a stroke or a link earns, given how well it is inked, from 0 to 1.

    A fully inked stroke that is 50 pixels long and crosses 30 columns earns 0.85 × 30 + 0.15 × 50.
    """
    return np.asarray(ink * (BY_WIDTH * width + (1 - BY_WIDTH) * length))


def best_chain(
    strands: Strands, links: Links, gains: Numbers, free: Numbers, gap_cost: float = 0
) -> tuple[list[int], float]:
    """Return the best chain among the free strands, and its total gain.

    `gains` is what each strand earns, and `gap_cost` is paid for each pixel of bare paper. This is
    dynamic programming over links and not strands, since the cost of a turn at a dot depends on
    the links on both sides of it.
    """
    usable = np.flatnonzero(free[links.start] & free[links.end] & np.isfinite(links.gain))
    start = links.start[usable]
    end = links.end[usable]
    angle = links.angle[usable]
    ahead = links.ahead[usable]
    behind = links.behind[usable]
    directed = _sureness_of_direction(strands)
    step = (links.gain - gap_cost * links.bare - _turning(strands, links))[usable] + gains[end]
    opening = gains - STOP_COST * (strands.before > 0)
    closing = STOP_COST * (strands.after > 0)
    # For each link: the gain of the best chain that ends with it, and the link before it there.
    score = opening[start] + step
    previous = np.full(len(start), -1)
    by_end = np.argsort(end, kind="stable")
    leaving = np.searchsorted(start, np.arange(len(gains) + 1))
    arriving = np.searchsorted(end[by_end], np.arange(len(gains) + 1))
    # At each strand, from left to right, give every link out of it the best link into it.
    for at in np.intersect1d(start, end):
        out = slice(*leaving[at : at + 2])
        into = by_end[slice(*arriving[at : at + 2])]
        turn = np.abs(angle[out, None] - angle[into])
        turn = _turn_cost(turn - turn.clip(max=2 * BEND) / 2, ahead[into] + behind[out, None])
        options = score[into] - (1 - directed[at]) * turn
        carried = options.max(axis=1)
        score[out] = step[out] + carried.clip(min=opening[at])
        previous[out] = np.where(carried > opening[at], into[options.argmax(axis=1)], -1)
    # The best chain may be a single strand. If it is not, walk back from the best last link.
    alone = np.where(free, opening - closing, -np.inf)
    score = score - closing[end]
    if alone.max() >= score.max(initial=-np.inf):
        return [int(alone.argmax())], float(alone.max())
    link = int(score.argmax())
    chain = [int(end[link])]
    while link >= 0:
        chain.append(int(start[link]))
        link = previous[link]
    return chain[::-1], float(score.max())


def _sureness_of_direction(strands: Strands) -> Numbers:
    """Return how sure each strand's direction is, from 0 for a dot to 1 for a stroke."""
    return np.asarray((strands.length / HEADING - 0.8).clip(0, 1))


def _turning(strands: Strands, links: Links) -> Numbers:
    """Return the cost of turning out of a strand into each link, and from there into the next."""
    directed = _sureness_of_direction(strands)
    out = directed[links.start] * _turn_cost(
        links.angle - strands.exit[links.start], 2 * links.behind
    )
    into = directed[links.end] * _turn_cost(links.angle - strands.entry[links.end], 2 * links.ahead)
    return np.asarray(out + into)


def _turn_cost(turn: Numbers, running_on: Numbers) -> Numbers:
    """Return the cost of a turn. A corner is cheap, but leaving a stroke that runs on is dear."""
    turn = np.abs(turn)
    return np.asarray(
        (turn * (CORNER_COST + SWITCH_COST * turn.clip(max=1) * running_on)).clip(max=MAX_TURN_COST)
    )


def find_links(strands: Strands, ink: LineInk, ruled: Layer, reach: float) -> Links:
    """Return the links from each strand to those near its end, and what each would earn.

    A link may be `reach` pixels long over bare paper, twice that under other ink, and of any
    length under one of the level rules in `ruled`.
    """
    count = len(strands.head)
    nearest = list(range(1, MAX_NEIGHBOURS + 1))
    heads = KDTree(strands.head)
    near = np.asarray(heads.query(strands.tail, nearest, distance_upper_bound=2 * reach)[1])
    neighbours = np.column_stack([np.nonzero(near < count)[0], near[near < count]])
    # Each pair of strands is coded as one number, so that sets of pairs can be compared.
    under_rule = _pairs_under_rule(strands, ruled) @ [count, 1]
    joined = strands.joints @ [count, 1]
    pairs = np.unique(np.concatenate([neighbours @ [count, 1], joined, under_rule]))
    start, end = np.divmod(pairs, count)
    onward = (end > start) & (strands.first[end] > strands.last[start] - MAX_OVERLAP)
    pairs = pairs[onward]
    start, end = np.divmod(pairs, count)
    tail = strands.tail[start].astype(np.float32)
    head = strands.head[end].astype(np.float32)
    width = (head - tail)[:, 0].clip(min=0)
    length = np.hypot(*(head - tail).T) + 1e-3
    inked = _mean_along(ink.reward, tail, head)
    clear = 1 - _mean_along(ink.passable, tail, head)
    gain = ink_gain(inked, width, length) - clear * (0.25 * width + 0.05 * length)
    gain[(length > reach + 2 * INSET) & (clear > 0.2) & ~np.isin(pairs, joined)] = -np.inf
    gain = np.where(np.isin(pairs, under_rule), np.maximum(gain, -RULE_COST), gain)
    bare = (
        length * _mean_along(ink.passable < 1, tail, head) * ~np.isin(pairs, [*joined, *under_rule])
    )
    onwards = (head - tail) / length[:, None] * np.float32(reach / 3)
    # Widened, because a short link points only roughly along its stroke.
    wide = filters.dilation(ink.reward, 7, 7)
    ahead = _mean_along(wide, head + onwards / 3, head + onwards)
    behind = _mean_along(wide, tail - onwards / 3, tail - onwards)
    # Ink beyond a very steep link is the tip of its own peak.
    slanted = (5 * width / length - 1.25).clip(0, 1)
    angle = direction(tail, head).clip(-np.pi / 2, np.pi / 2)
    return Links(start, end, gain, angle, ahead * slanted, behind * slanted, bare)


def _pairs_under_rule(strands: Strands, ruled: Layer) -> Numbers:
    """Return pairs of a strand that ends on a level rule and the next few that start on it."""
    near = filters.dilation(ruled, 4 * INSET + 1, 1)
    rule = Blobs(near).labels
    # What is left of a rule is level. The line comes down to it, or rises from it.
    sloping = strands.length > strands.last - strands.first + INSET
    leaves = np.where(sloping & (strands.before == 0), values_at(rule, strands.head), 0)
    joins = np.where(sloping & (strands.after == 0), values_at(rule, strands.tail), 0)
    later = np.arange(len(leaves))
    pairs = [
        (start, end)
        for start in np.flatnonzero(joins)
        for end in later[(leaves == joins[start]) & (strands.first > strands.last[start])][:3]
    ]
    return np.array(pairs, int).reshape(-1, 2)


def _mean_along(layer: Layer, tails: Numbers, heads: Numbers) -> Numbers:
    """Return the mean of a layer along each of many straight links."""
    layer = layer.astype(np.float32)
    steps = (np.arange(LINK_SAMPLES, dtype=np.float32) + 0.5) / LINK_SAMPLES
    means: list[Numbers] = [np.zeros(0)]
    for first in range(0, len(tails), LINKS_AT_ONCE):
        tail = tails[first : first + LINKS_AT_ONCE]
        head = heads[first : first + LINKS_AT_ONCE]
        places = tail[:, None] + (head - tail)[:, None] * steps[:, None]
        means.append(np.asarray(cv2.remap(layer, places, None, cv2.INTER_LINEAR).mean(axis=1)))
    return np.concatenate(means)
