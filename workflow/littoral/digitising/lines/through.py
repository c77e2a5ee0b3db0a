"""Makes a traced line pass through every pixel that the user has given for it."""

from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.findings import Found
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.imaging.polylines import densely, left_to_right, straight
from littoral.digitising.lines.centre_line import DRIFT
from littoral.digitising.lines.line_ink import SNAP

ON_LINE = 1  # Pixels. A click is no better than this, so a trace as near as this stays as it is.
SKIPS = 1.5  # Columns. Two neighbouring points that are further apart have a gap between them.
SHORT = 4  # Columns. A straight piece this short only mends a corner, and gets no warning.


def pass_through(
    trace: Found, unseen: Numbers, through: Numbers, canvas: Canvas
) -> tuple[Found, Numbers]:
    """Return the trace, changed so that it passes through the positions `through`.

    Where it misses one, a piece is cut out and replaced by straight lines. The second result has
    the middle of each such line, for a warning. `unseen` has the columns in which the trace was
    carried a long way without ink.
    """
    if not len(through):
        return trace, through
    through = left_to_right(through)
    columns = through[:, 0]
    # How far each pixel is from the trace. Gaps in the trace count as straight lines.
    misses = np.asarray(KDTree(densely(_in_order(trace).positions)).query(through)[0])
    pinned = misses > ON_LINE
    # For a miss of 3 pixels, cut out 3 columns on each side, but never past the next given pixel.
    lefts = np.maximum(columns - misses, np.append(-np.inf, columns[:-1]))
    rights = np.minimum(columns + misses, np.append(columns[1:], np.inf))
    cuts = list(zip(lefts[pinned], rights[pinned], strict=True))
    for at, (left, right) in enumerate(pairwise(columns)):
        guessed = ((unseen > left) & (unseen < right)).sum() > (right - left) / 2
        if guessed or misses[at : at + 2].max() > SNAP:
            cuts.append((left, right))
    for left, right in cuts:
        pinned |= (columns >= left - ON_LINE) & (columns <= right + ON_LINE)
        trace = trace.only((trace.positions[:, 0] < left) | (trace.positions[:, 0] > right))
    trace = _in_order(trace + Found.clicked(through[pinned], canvas))
    return _with_gaps_closed(trace, columns[0], columns[-1], canvas)


def _in_order(trace: Found) -> Found:
    return trace.only(np.argsort(trace.positions[:, 0], kind="stable"))


def _with_gaps_closed(
    trace: Found, first: float, last: float, canvas: Canvas
) -> tuple[Found, Numbers]:
    """Go straight across every gap that reaches into the columns from `first` to `last`."""
    starts = trace.positions[:-1]
    ends = trace.positions[1:]
    gaps = (ends[:, 0] - starts[:, 0] > SKIPS) & (ends[:, 0] >= first) & (starts[:, 0] <= last)
    middles = []
    for start, end in zip(starts[gaps], ends[gaps], strict=True):
        bridge = Found.clicked(straight(np.array([start, end]))[1:-1], canvas)
        columns = bridge.positions[:, 0]
        unseen = np.minimum(columns - start[0], end[0] - columns)
        bridge.errors[:, 1] = np.hypot(bridge.errors[:, 1], DRIFT * unseen)
        trace += bridge
        if end[0] - start[0] > SHORT:
            middles.append((start + end) / 2)
    return _in_order(trace), np.reshape(middles, (-1, 2))
