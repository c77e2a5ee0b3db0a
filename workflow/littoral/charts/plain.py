"""Saves a figure that an author drew with matplotlib alone, and reads its numbers back from it."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryConverter, StrCategoryFormatter
from matplotlib.collections import FillBetweenPolyCollection, PathCollection
from matplotlib.container import BarContainer, ErrorbarContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from littoral.charts.files import save_figure
from littoral.charts.layout import round_positions
from littoral.charts.panel import NUMBER_COLUMNS
from littoral.charts.style import DPI
from littoral.vocabulary import KINDS

# Columns of numbers, by their names in the table: x, y, low, high, x_low or x_high.
_Numbers = dict[str, ArrayLike]
_SECONDS_IN_DAY = 86400
_DECLARED_KIND = re.compile(rf"(.*?)\s*\(({'|'.join(KINDS)})\)", re.DOTALL)
_DATE_CONVERTERS = (dates.DateConverter, type(dates.units.registry[np.datetime64]))  # type: ignore[attr-defined]


class PlainFigure:
    """A matplotlib figure with the methods that the plot job needs of a `Chart`."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
        if figure.get_layout_engine():
            # The layout runs once and is then switched off, so that all formats get the same one.
            figure.draw_without_rendering()
            figure.set_layout_engine("none")
        round_positions(figure)

    def render(self, suffix: str, identifier: str = "") -> bytes:
        # The figure is cropped to what is drawn, as a notebook shows it.
        dpi = max(DPI, self._figure.dpi)
        return save_figure(self._figure, suffix, identifier, dpi=dpi, bbox_inches="tight")

    def numbers(self) -> pd.DataFrame:
        """Return all that is drawn. A label may end in a kind, as "counts (observed)" does."""
        tables = []
        for position, axes in enumerate(self._panels, 1):
            titles = filter(None, (axes.get_title(side) for side in ("center", "left", "right")))
            panel = next(titles, f"panel {position}" if len(self._panels) > 1 else "")
            for count, (label, numbers) in enumerate(_series(axes), 1):
                name = str(label or "_")
                kind = None
                if declared := _DECLARED_KIND.fullmatch(name):
                    name, kind = declared.groups()
                if name.startswith("_"):  # as matplotlib names what has no label
                    name = f"series {count}"
                named = {"panel": panel, "series": name, "kind": kind, "reading": None}
                shown = {key: _as_shown(axes, key, values) for key, values in numbers.items()}
                tables.append(pd.DataFrame({**named, **shown}))
        table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
        ends = [name for name in ("low", "high", "x_low", "x_high") if name in table]
        return table.reindex(columns=[*NUMBER_COLUMNS, *ends])

    def unread(self) -> list[str]:
        """Return the class names of the artists whose numbers cannot be read, such as images."""
        names = set()
        for axes in self._panels:
            for artist in _single_artists(axes):
                if not _read(axes, artist):
                    names.add(type(artist).__name__)
        return sorted(names)


def _groups(axes: Axes) -> list[Any]:
    """Return the series that consist of several artists: bars, and points with error bars."""
    return [each for each in axes.containers if isinstance(each, BarContainer | ErrorbarContainer)]


def _single_artists(axes: Axes) -> list[Artist]:
    """Return the visible artists that belong to no group."""
    grouped = {part for group in _groups(axes) for part in group.get_children()}
    artists = [*axes.lines, *axes.collections, *axes.images, *axes.patches]
    return [artist for artist in artists if artist.get_visible() and artist not in grouped]


def _series(axes: Axes) -> Iterator[tuple[object, _Numbers]]:
    """Yield the label and the numbers of each series that can be read."""
    for group in _groups(axes):
        label = group.get_label()
        if isinstance(group, ErrorbarContainer):
            yield label, _error_bars(group)
        elif len(group):
            # `hist` puts its label on the first bar.
            yield group[0].get_label() if str(label).startswith("_") else label, _bars(group)
    for artist in _single_artists(axes):
        if numbers := _read(axes, artist):
            yield artist.get_label(), numbers


def _read(axes: Axes, artist: Artist) -> _Numbers | None:
    """Read the numbers of a line, of scattered points or of a band, and of nothing else."""
    if axes.name == "3d":
        return None
    if isinstance(artist, Line2D):
        x, y = np.asarray(artist.get_xydata()).T
        has_x, has_y = artist.get_transform().contains_branch_seperately(axes.transData)
        if has_x and has_y:
            return {"x": x, "y": y}
        # A line across the whole panel has one value, on one axis.
        if has_x:
            return {"x": x[:1]}
        return {"y": y[:1]} if has_y else None
    if isinstance(artist, PathCollection):
        x, y = np.ma.filled(artist.get_offsets(), np.nan).T
        return {"x": x, "y": y}
    if isinstance(artist, FillBetweenPolyCollection) and artist.get_transform() is axes.transData:
        x, y = np.vstack([np.empty((0, 2)), *(path.vertices for path in artist.get_paths())]).T
        if artist.t_direction == "x":  # type: ignore[attr-defined]
            ends = pd.Series(y).groupby(x).agg(["min", "max"])
            return {"x": ends.index, "low": ends["min"], "high": ends["max"]}
        ends = pd.Series(x).groupby(y).agg(["min", "max"])
        return {"y": ends.index, "x_low": ends["min"], "x_high": ends["max"]}
    return None


def _bars(bars: BarContainer) -> _Numbers:
    """Read each bar's middle and its own length, so a stacked bar leaves out those below it."""
    x, y, width, height = np.array([bar.get_bbox().bounds for bar in bars]).T
    if bars.orientation == "horizontal":
        return {"x": width, "y": y + height / 2}
    return {"x": x + width / 2, "y": height}


def _error_bars(group: ErrorbarContainer) -> _Numbers:
    """Read the points of `errorbar`, if it drew any, and the ends of their bars."""
    line, _caps, bars = group.lines
    numbers: _Numbers = {}
    if line:
        numbers["x"], numbers["y"] = np.asarray(line.get_xydata()).T
    directions = [axis for axis, has in (("x", group.has_xerr), ("y", group.has_yerr)) if has]
    for direction, bar in zip(directions, bars, strict=False):
        # `xs` and `ys` each have a row for the bars' lower ends, and a row for their upper ends.
        xs, ys = np.array([path.vertices for path in bar.get_paths()]).reshape(-1, 2, 2).T
        if any(np.size(column) != len(xs[0]) for column in numbers.values()):
            continue  # With `errorevery`, bars cannot be matched to their points.
        if direction == "y":
            numbers.setdefault("x", xs[0])
            numbers["low"], numbers["high"] = ys
        else:
            numbers.setdefault("y", ys[0])
            numbers["x_low"], numbers["x_high"] = xs
    return numbers


def _as_shown(axes: Axes, column: str, numbers: ArrayLike) -> Any:
    """Turn numbers back into the dates or the names of categories that their axis shows."""
    axis: Axis = axes.xaxis if column.startswith("x") else axes.yaxis
    values = np.asarray(numbers, dtype=float)
    converter = axis.get_converter()
    if isinstance(converter, StrCategoryConverter):
        names = StrCategoryFormatter(axis.get_units()._mapping)  # type: ignore[no-untyped-call]
        return [names(value) if np.isfinite(value) else "" for value in values]
    if axis is axes.xaxis and (frequency := getattr(axes, "freq", None)):
        # pandas plots a regular series against the numbers of its periods.
        periods = pd.PeriodIndex.from_ordinals(values.round().astype(int), freq=frequency)
        return np.datetime_as_string(periods.to_timestamp().to_numpy(), unit="auto")
    if isinstance(converter, _DATE_CONVERTERS):
        seconds = (values * _SECONDS_IN_DAY).round().astype("timedelta64[s]")
        epoch = np.array(dates.get_epoch(), "datetime64[s]")  # type: ignore[no-untyped-call]
        return np.datetime_as_string(epoch + seconds, unit="auto")
    return values
