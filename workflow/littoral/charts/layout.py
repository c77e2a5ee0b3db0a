"""Places a grid of panels. It measures each panel once, where matplotlib does so many times."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, ScaledTranslation
from numpy.typing import ArrayLike

from littoral.charts.style import DPI

# The free pixels left of, below, right of and above a panel with its text.
_PADDING = DPI * np.array([0.05, 0.04, 0.05, 0.04])
_SMALLEST = DPI * 0.2  # the least width or height of a panel, in pixels


def place(panels: list[Axes], area: Bbox, renderer: RendererBase) -> None:
    """Fill `area`, in pixels, with the panels and what is written around them."""
    grid = panels[0].get_gridspec()
    assert grid
    margins = np.zeros((grid.nrows, grid.ncols, 4))
    for index, axes in enumerate(panels):
        margins[divmod(index, grid.ncols)] = _margins(axes, renderer)
        if axes.axison:
            _pin_labels(axes)
    # Panels are counted from the top, but pixels from the bottom.
    left, below, right, above = np.moveaxis(np.flipud(margins) + _PADDING, -1, 0)
    columns = _spans(area.x0, area.x1, left.max(0), right.max(0), grid.get_width_ratios())
    rows = np.flipud(_spans(area.y0, area.y1, below.max(1), above.max(1), np.ones(grid.nrows)))
    for index, axes in enumerate(panels):
        row, column = divmod(index, grid.ncols)
        corners = np.column_stack([columns[column], rows[row]])
        axes.set_position(Bbox((corners / axes.figure.bbox.size).round(5)))


def round_positions(figure: Figure) -> None:
    """Round the panels' positions, whose last digits vary between runs and get into SVG ids."""
    for axes in figure.axes:
        axes.set_position(Bbox(axes.get_position(original=True).get_points().round(5)))


def _pin_labels(axes: Axes) -> None:
    """Keep the axis labels at their distance from the frame, so that no drawing measures again."""
    # `across` is the coordinate at right angles to the axis: 1 for y, and 0 for x.
    for across, axis in ((1, axes.xaxis), (0, axes.yaxis)):
        pixel = axis.label.get_transform().transform(axis.label.get_position())
        share = axes.transAxes.inverted().transform(pixel)
        # The label is measured from the edge of the frame that it stands beside.
        share[across] = 1 if share[across] > 0.5 else 0
        inches = (pixel - axes.transAxes.transform(share)) / DPI
        offset = ScaledTranslation(inches[0], inches[1], axes.figure.dpi_scale_trans)
        axis.set_label_coords(share[0], share[1], axes.transAxes + offset)


def _spans(
    start: float, end: float, before: np.ndarray, after: np.ndarray, shares: ArrayLike
) -> np.ndarray:
    """Return where each column (or row) starts and ends, given the margins before and after it."""
    free = max(end - start - before.sum() - after.sum(), _SMALLEST * len(before))
    sizes = free * np.asarray(shares) / np.sum(np.asarray(shares))
    ends = start + np.cumsum(before + sizes + after) - after
    return np.column_stack([ends - sizes, ends])


def _margins(axes: Axes, renderer: RendererBase) -> np.ndarray:
    """Measure how far the ticks and text reach beyond the left, lower, right and upper edge."""
    frame = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
    boxes = [frame]
    if axes.axison:
        for axis in (axes.xaxis, axes.yaxis):
            if box := axis.get_tightbbox(renderer, for_layout_only=True):
                boxes.append(box)
    for artist in axes.get_children():
        measured = artist in (axes.xaxis, axes.yaxis, *axes.spines.values())
        inside = artist.get_clip_on() and artist.get_clip_box()
        if measured or inside or not (artist.get_visible() and artist.get_in_layout()):
            continue
        box = artist.get_tightbbox(renderer)
        if box and box.width and np.isfinite(box.extents).all():
            # Only a title's height counts, so that a long title does not narrow its panel.
            is_title = isinstance(artist, Text) and artist not in axes.texts
            boxes.append(Bbox([[frame.x0, box.y0], [frame.x1, box.y1]]) if is_title else box)
    return np.asarray(np.abs(np.subtract(Bbox.union(boxes).extents, frame.extents)))
