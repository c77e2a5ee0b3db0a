"""Reads one line series of a spec."""

import cv2
import numpy as np

from littoral.digitising import lines, strokes
from littoral.digitising.arrays import Layer, Numbers
from littoral.digitising.canvas import Canvas
from littoral.digitising.ink import FAINT
from littoral.digitising.spec import Series, Spec
from littoral.errors import InputError


def read_line(
    series: Series, cover: Layer, hidden: Layer, coloured: bool, canvas: Canvas, spec: Spec
) -> tuple[Numbers, Numbers]:
    cover = cv2.GaussianBlur(cover, (0, 0), 0.7)
    if not coloured:
        ruled = strokes.rules(cover)
        cover, hidden = strokes.without_rules(cover, ruled), hidden | (ruled > FAINT)
    # Tick labels in the margin would lure the line out of the plot.
    left, top, right, bottom = np.round(np.add(canvas.area, [-2, -4, 3, 5])).astype(int).tolist()
    inside = np.zeros_like(cover)
    inside[top:bottom, left:right] = cover[top:bottom, left:right]
    try:
        pieces = lines.trace(inside, hidden, canvas.to_positions(series.through), series.dashed)
    except lines.NoInkError as error:
        column, row = series.through[error.args[0]]
        raise InputError(
            f"no line of this colour passes through [{column:g}, {row:g}]",
            "Give a pixel on the line, in the plot area and clear of the grid",
            file=spec.path,
            place=f"series '{series.name}'",
        ) from None
    positions, errors = zip((np.empty((0, 2)),) * 2, *pieces, strict=True)
    return np.vstack(positions), np.vstack(errors)
