"""Finds the places where a traced line rests on a guess, so that the user can be told."""

import numpy as np

from littoral.digitising.imaging.arrays import Layer, Numbers
from littoral.digitising.imaging.ink import FAINT
from littoral.digitising.imaging.regions import Blobs, stretches_of
from littoral.digitising.lines.chains import Links
from littoral.digitising.lines.strands import HEADING, INSET, Strands
from littoral.digitising.spec import Box

LONG = 0.06  # Of the plot's longer side. A gap this long could hide a whole peak.
MIN_DASHES = 8  # A line with more gaps than this is dashed.

Doubt = tuple[str, Numbers]  # A message, and the positions that it is about.

LIKE_GRID = "the level line through {places} is taken as the data, but looks like a grid line."
LEAP = (
    "the ink breaks off at {places}, and the line is carried across to the next stroke. If the "
    "line stops there, give that pixel as its 'start' or 'end'."
)
UNSEEN = "the line cannot be seen for a long way around {places}, and is interpolated there."
UNDER_RULE = "the line ends on an axis or a grid line at {places}, and may go on under it."
UNDER_INK = "the line ends at other ink or an excluded box at {places}, and may go on under it."


def ink_near(layer: Layer, positions: Numbers, reach: int = 2) -> Numbers:
    """Return the layer's highest value within `reach` rows of each position."""
    columns, rows = positions.round().astype(int).T
    window = (rows[:, None] + np.arange(-reach, reach + 1)).clip(0, len(layer) - 1)
    return np.asarray(layer[window, columns.clip(0, layer.shape[1] - 1)[:, None]].max(axis=1))


def leaps(chain: list[int], strands: Strands, links: Links) -> Numbers:
    """Return where the line is carried across a gap much wider than those between its dashes."""
    bare = links.bare[links.along(chain)]
    usual = np.median(bare[bare > 0]) if (bare > 0).sum() > MIN_DASHES else 0
    return np.asarray(strands.tail[chain[:-1]][bare > max(2 * HEADING, 4 * usual)])


def long_gaps(positions: Numbers, inked: Layer) -> list[Numbers]:
    """Return the long stretches of a line that have no ink."""
    gaps = [positions[span] for span in stretches_of(~ink_near(inked, positions, INSET))]
    return [gap for gap in gaps if len(gap) > LONG * max(inked.shape)]


def at_ends(positions: Numbers, hidden: Layer, ruled: Layer, area: Box) -> list[Doubt]:
    """Return a doubt for each end of the line that lies under something, short of the edge."""
    doubts = []
    for end, onward, edge in ((positions[0], -1, area.left), (positions[-1], 1, area.right)):
        if abs(end[0] - edge) < LONG * max(hidden.shape):
            continue
        if ink_near(ruled, end[None], INSET)[0] > FAINT:
            doubts.append((UNDER_RULE, end[None]))
        elif _runs_on(hidden, end, onward):
            doubts.append((UNDER_INK, end[None]))
    return doubts


def _runs_on(hidden: Layer, end: Numbers, onward: int) -> bool:
    """Tell whether other ink leads on from an end of the line, to the right (1) or left (-1)."""
    reach = 2 * HEADING
    column, row = end.round().astype(int)
    padded = np.pad(hidden, reach)
    window = padded[row : row + 2 * reach + 1, column : column + 2 * reach + 1]
    # Take the half of the window that lies onward. Ink leads on if one piece of it reaches from
    # the line's end to the edge of that half.
    pieces = Blobs(window[:, ::onward][:, reach:]).labels
    touched = pieces[reach - INSET : reach + INSET + 1, :INSET]
    far = np.concatenate([pieces[:, -1], *pieces[[0, -1], INSET + 2 :]])
    return bool(np.isin(touched[touched > 0], far).any())
