"""Finds the places where a traced line rests on a guess, so that the user can be told."""

import numpy as np
from scipy.ndimage import find_objects, label

from littoral.digitising.arrays import Layer, Numbers
from littoral.digitising.ink import FAINT
from littoral.digitising.path import MAX_TURN_COST, Links, turning
from littoral.digitising.spec import Box
from littoral.digitising.strands import HEADING, INSET, Strands

LONG = 0.06  # Of the plot's longer side.

Doubt = tuple[str, Numbers]  # A message, and the positions that it is about.

FORK = (
    "the line meets other ink of its colour at {places}, and may have taken a wrong turn. "
    "If it has, give a 'through' pixel beyond."
)
UNSEEN = "the line cannot be seen for a long way around {places}, and is interpolated there."
UNDER_RULE = "the line ends on an axis or a grid line at {places}, and may go on under it."
UNDER_INK = "the line ends at other ink or an excluded box at {places}, and may go on under it."


def ink_near(layer: Layer, positions: Numbers, reach: int = 2) -> Numbers:
    """The deepest cover within some rows of each position."""
    columns, rows = positions.round().astype(int).T
    window = (rows[:, None] + np.arange(-reach, reach + 1)).clip(0, len(layer) - 1)
    return np.asarray(layer[window, columns.clip(0, layer.shape[1] - 1)[:, None]].max(axis=1))


def at_forks(chain: list[int], strands: Strands, links: Links, side: int) -> list[Doubt]:
    """Where the line turns sharply among other strokes, or has long been one with them."""
    used = links.along(chain)
    forked = (strands.after[links.start] > 1) | (strands.before[links.end] > 1)
    joined = np.isin(links.start, strands.joints[:, 0]) & np.isin(links.end, strands.joints[:, 1])
    sharp = ((turning(strands, links) > MAX_TURN_COST / 2) & (forked | joined))[used]
    merged = (strands.before > 1) & (strands.after > 1) & (strands.length > LONG * side / 2)
    places = np.vstack([strands.tail[chain[:-1]][sharp], strands.tail[chain][merged[chain]]])
    return [(FORK, places[np.argsort(places[:, 0])])]


def out_of_sight(
    positions: Numbers, inked: Layer, hidden: Layer, ruled: Layer, area: Box
) -> list[Doubt]:
    """Where the line was not seen for long, and where it ends under something else."""
    long = LONG * max(inked.shape)
    doubts = [
        (UNSEEN, positions[[(span.start + span.stop) // 2]])
        for (span,) in find_objects(label(~ink_near(inked, positions, INSET))[0])
        if span.stop - span.start > long
    ]
    for ending, edge in ((positions[::-1], area[0]), (positions, area[2])):
        end, step = ending[-1], ending[-1] - ending[-HEADING // 2 :][0]
        ahead = end + np.arange(INSET, 2 * HEADING)[:, None] * step / max(np.hypot(*step), 1)
        if abs(end[0] - edge) < long:
            continue
        if ink_near(ruled, end[None], INSET)[0] > FAINT:
            doubts.append((UNDER_RULE, end[None]))
        elif ink_near(hidden, ahead).mean() > 0.6:
            doubts.append((UNDER_INK, end[None]))
    return doubts
