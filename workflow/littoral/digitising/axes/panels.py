"""Warns if a plot of categories runs on into the next panel, which may have another y axis."""

import numpy as np
from scipy import ndimage

from littoral.digitising.axes.canvas import Canvas
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.imaging.paper import LEAST_INK
from littoral.digitising.imaging.regions import stretches_of
from littoral.digitising.scan import Scan

NARROWEST = 0.15  # Of the plot's width. A break nearer to its edge leaves no room for a panel.
DRAWN = 0.85  # Of the plot's foot. With less ink there is no x axis, only the feet of the bars.


def warn_of_next_panel(positions: Numbers, scan: Scan) -> None:
    """Warn if any of these values lie beyond the start of another panel."""
    column = _next_panel(scan.canvas)
    if column and (positions[:, 0] > column).any():
        scan.doubt(
            None,
            (column, scan.canvas.area.bottom),
            "another panel seems to start at {places}. If it has a y axis of its own, the values "
            "beyond are wrong: 'exclude' it, or give the first panel as 'area'.",
        )


def _next_panel(canvas: Canvas) -> int | None:
    """Return the column at which the x axis starts again after a break, with a new upright line."""
    rows, columns = canvas.inside
    inked = canvas.depth[:, columns] > 2 * LEAST_INK
    axis = inked[max(rows.stop - 5, 0) : rows.stop + 4].max(axis=0)
    if axis.mean() <= DRAWN:
        return None
    # For each column, how far unbroken ink rises from just above the x axis.
    upwards = ndimage.maximum_filter1d(inked[rows], 3, axis=1)[::-1]
    heights = np.logical_and.accumulate(upwards[4:], axis=0).sum(axis=0)
    # Compared with the first y axis, since the area of an open plot has a margin above that.
    tall = heights > max(0.95 * heights[:4].max(), 0.6 * len(upwards))
    near = max(6, len(axis) // 50)
    for gap in stretches_of(~axis):
        inner = NARROWEST * len(axis) < gap.start and gap.stop < (1 - NARROWEST) * len(axis)
        if inner and gap.stop - gap.start > 2 and tall[gap.stop : gap.stop + near].any():
            return int(columns.start + gap.stop)
    return None
