"""Traces a solid or dashed line that has one y for each x, by following its ink."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from littoral.digitising.findings import Found
from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT, Ink
from littoral.digitising.imaging.regions import stretches_of
from littoral.digitising.lines import grid
from littoral.digitising.lines.centre_line import measure
from littoral.digitising.lines.chains import (
    ANCHOR_GAIN,
    Links,
    best_chain,
    find_links,
    ink_gain,
)
from littoral.digitising.lines.doubts import (
    LEAP,
    LIKE_GRID,
    UNSEEN,
    at_ends,
    ink_near,
    leaps,
    long_gaps,
)
from littoral.digitising.lines.line_ink import FULL, SNAP, line_ink, without_shading
from littoral.digitising.lines.strands import HEADING, INSET, Runs, Strands, find_runs, find_strands
from littoral.digitising.spec import Box

# Shares of the plot's longer side.
MAX_LINK = 0.09  # The longest gap that is bridged.
MIN_LINE = 0.03  # Less ink than this is a letter or a speck.

MOSTLY_INK = 0.15  # A line with a smaller share of gaps is solid.
SOLID_GAP_COST = 1.5  # For each pixel of gap in a solid line: more than a pixel of ink can earn.
HEAVIER = 1.25  # A level stroke with this much more ink than the axis is no grid line.
PLAIN_RULES = 3  # A frame and a zero line. More level rules make a grid.
DASH_SLACK = 3  # Pixels by which blur widens a gap that still belongs to the line.


@dataclass
class Trace:
    """A traced line, and where it rests on a guess."""

    found: Found = field(default_factory=Found)
    unseen: Numbers = field(default_factory=lambda: np.empty(0))  # Columns, in long gaps of ink.
    doubts: dict[str, list[Numbers]] = field(default_factory=dict)  # Positions, by message.


def trace(ink: Ink, area: Box, through: Numbers, dashed: bool) -> Trace:
    """Return a position in every column of a line, and the doubts about it."""
    cover = without_shading(ink.cover)
    if ink.coloured:
        no_rules = np.zeros_like(cover)
        return _follow(grid.Cleared(cover, no_rules, no_rules), ink.hidden, area, through, dashed)
    spared = np.zeros(cover.shape, bool)
    cleared = grid.clear(cover, ink.hidden, area, spared)
    # A `through` pixel with nothing but a rule near it says that the rule is the line.
    reach = round(_snap(cover))
    half = SNAP // 4
    for column, row in through.round().astype(int).clip(min=0):
        near = cleared.cover[
            max(row - reach, 0) : row + reach, max(column - reach, 0) : column + reach
        ]
        if near.max(initial=0) < 2 * FAINT:
            spared[max(row - half, 0) : row + half + 1, column : column + 1] = True
    if not spared.any():
        traced = _follow(cleared, ink.hidden, area, through, dashed)
        if (row := _flat_line_row(traced.found.positions, cleared.level, cover, area)) is None:
            return traced
        spared[row] = True
    cleared = grid.clear(cover, ink.hidden, area, spared)
    traced = _follow(cleared, ink.hidden, area, through, dashed)
    if len(stretches_of(cleared.level.any(axis=1))) > PLAIN_RULES:
        traced.doubts[LIKE_GRID] = list(through[ink_near(spared, through)])
    return traced


def _snap(cover: Layer) -> float:
    """Return how far a `through` pixel may lie from its ink. Large images are clicked coarsely."""
    return SNAP + float(max(cover.shape)) / 200


def _follow(clear: grid.Cleared, hidden: Layer, area: Box, through: Numbers, dashed: bool) -> Trace:
    """Trace the line in ink that has been cleared of its rules."""
    # Tick labels in the margin would lure the line out of the plot.
    left, top, right, bottom = np.round(np.add(area, [-2, -4, 3, 5])).astype(int).tolist()
    inside = np.zeros_like(clear.cover)
    side = max(clear.cover.shape)
    inside[top:bottom, left:right] = clear.cover[top:bottom, left:right]
    ink = line_ink(inside, hidden, np.maximum(clear.level, clear.upright) > FAINT, through, dashed)
    runs = find_runs(ink.cover, ink.inked)
    anchors = _runs_at(runs, through, _snap(inside))
    traced = Trace()
    # If no `through` pixel is near ink, any line that could be followed is another one.
    if not len(runs.column) or (len(through) and not anchors):
        return traced
    strands = find_strands(runs)
    links = find_links(strands, ink, clear.level > FAINT, MAX_LINK * side)
    darkness = np.bincount(strands.of_run, (runs.peak / (FULL * ink.level)).clip(max=1))
    width = (strands.tail - strands.head)[:, 0]
    length = (strands.length - 2 * INSET).clip(min=0)
    gains = ink_gain(darkness / np.bincount(strands.of_run), width, length)
    gains[strands.of_run[anchors]] += ANCHOR_GAIN
    crossing = (strands.before > 1) & (strands.after > 1)
    shared = (crossing & (strands.last - strands.first < MAX_LINK * side))[strands.of_run]
    for chain in _chains(strands, links, gains, dashed, MIN_LINE * side):
        own = np.flatnonzero(np.isin(strands.of_run, chain))
        route = np.hstack([strands.head[chain], strands.tail[chain]]).reshape(-1, 2)
        piece = measure(ink.cover, runs, own, shared, route)
        gaps = long_gaps(piece.positions, ink.inked)
        traced.found += piece
        traced.unseen = np.concatenate([traced.unseen, *(gap[:, 0] for gap in gaps)])
        doubts = [(LEAP, leaps(chain, strands, links))]
        doubts += [(UNSEEN, gap[[len(gap) // 2]]) for gap in gaps]
        doubts += at_ends(piece.positions, hidden, clear.level, area)
        for message, places in doubts:
            traced.doubts.setdefault(message, []).extend(places)
    return traced


def _runs_at(runs: Runs, positions: Numbers, reach: float) -> list[int]:
    """Return the nearest run to each position that has one within reach."""
    nearest = []
    for column, row in positions:
        distance = np.hypot(runs.column - column, row - np.clip(row, runs.top, runs.bottom))
        if distance.min(initial=np.inf) <= reach:
            nearest.append(int(distance.argmin()))
    return nearest


def _chains(
    strands: Strands, links: Links, gains: Numbers, dashed: bool, least: float
) -> Iterator[list[int]]:
    """Yield the pieces of the line, each as a chain of strands that earns more than `least`.

    A line may break off, as for a winter, so both sides of each piece are searched again.
    """
    anchored = gains >= ANCHOR_GAIN
    stretches = [np.ones(len(gains), bool)]
    while stretches:
        free = stretches.pop()
        if not free.any() or (anchored.any() and not anchored[free].any()):
            continue
        chain, gain = best_chain(strands, links, gains, free)
        bare = links.bare[links.along(chain)]
        solid = not dashed and bare.sum() < MOSTLY_INK * (strands.length[chain] + 1).sum()
        if solid and bare.any():
            # A solid line keeps to its ink, however sharply that turns.
            chain, _ = best_chain(strands, links, gains, free, SOLID_GAP_COST)
        used = links.along(chain)
        bare = links.bare[used]
        if solid and anchored.any():
            # What lies beyond a steep leap is another line, unless a `through` pixel says not.
            bare[(bare > 2 * HEADING) & (np.abs(links.angle[used]) > 1)] = np.inf
        chain = _without_strays(chain, strands, anchored, bare, solid)
        first = strands.first[chain].min()
        last = strands.last[chain].max()
        if gain > least and last > first:
            yield chain
            stretches += [free & (strands.last < first), free & (strands.first > last)]


def _without_strays(
    chain: list[int], strands: Strands, anchored: Numbers, bare: Numbers, solid: bool
) -> list[int]:
    """Return the chain without the specks and letters at its ends: little ink past a wide gap.

    `bare` is the length of bare paper on each of its links.
    """
    usual = 0 if solid or not bare.size else np.quantile(bare, 0.7)
    cuts = np.flatnonzero(bare > 2 * usual + DASH_SLACK)
    groups = np.split(np.array(chain), cuts + 1)
    gaps = bare[cuts] * (3 if solid else 1)
    sizes = [
        np.inf if anchored[group].any() else strands.last[group[-1]] - strands.first[group[0]]
        for group in groups
    ]
    first = 0
    last = len(groups) - 1
    while first < last and sizes[first] < min(gaps[first], max(sizes)):
        first += 1
    while first < last and sizes[last] < min(gaps[last - 1], max(sizes)):
        last -= 1
    return list(np.concatenate(groups[first : last + 1]))


def _flat_line_row(positions: Numbers, ruled: Layer, cover: Layer, area: Box) -> int | None:
    """Return the row of a supposed rule that is really the line, flat but for a few needles.

    That is so if it is the only rule that is heavier than the axis, and little else was found.
    """
    weights = np.median(cover, axis=1) * ruled.any(axis=1)
    bands = stretches_of(weights > FAINT)
    inner = [rows for rows in bands if area.top + grid.EDGE < rows.start < area.bottom - grid.EDGE]
    axis = max((weights[rows].sum() for rows in bands if rows not in inner), default=np.inf)
    heavy = [rows.start for rows in inner if weights[rows].sum() > HEAVIER * axis]
    seen = (ink_near(cover * (ruled < FAINT), positions) > FAINT).sum()
    return heavy[0] if len(heavy) == 1 and seen < 0.2 * (area.right - area.left) else None
