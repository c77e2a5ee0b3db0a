"""Draws series on one pair of axes, and notes each for the legend and the table of numbers."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import ArrayLike

from littoral.charts.months import Months
from littoral.charts.style import palette, plain, typeset
from littoral.vocabulary import AS_PRINTED, KINDS, Kind

NUMBER_COLUMNS = ("panel", "series", "kind", "reading", "x", "y")


@dataclass
class Drawn:
    """What all panels of a chart have drawn."""

    series: list[pd.DataFrame] = field(default_factory=list)
    """The numbers of each series."""
    legend: dict[tuple[str, Kind], list[tuple[Artist | None, str]]] = field(default_factory=dict)
    """For each label and kind, the artist and the reading of each time that it was drawn."""
    months: dict[Axes, Months] = field(default_factory=dict)


class Panel:
    """One pair of axes in a chart.

    Each series is drawn with a `kind`, which says where its numbers come from, such as "printed" or
    "simulated". If it rests on a correction of the paper, `reading` names that correction.
    """

    def __init__(self, drawn: Drawn, axes: Axes, title: str) -> None:
        self.axes = axes
        self._drawn = drawn
        self._title = plain(title)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str,
        kind: Kind,
        *,
        colour: int = 0,
        reading: str = AS_PRINTED,
        **style: Any,
    ) -> None:
        """Draw a line through the points. `style` goes to matplotlib's `plot`."""
        (artist,) = self.axes.plot(np.asarray(x), np.asarray(y), color=palette(colour), **style)
        self._record(artist, label, kind, reading, x=x, y=y)

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str,
        kind: Kind,
        *,
        colour: int = 0,
        reading: str = AS_PRINTED,
        low: ArrayLike | None = None,
        high: ArrayLike | None = None,
        **style: Any,
    ) -> None:
        """Draw markers, with a vertical bar from `low` to `high` where given."""
        style = {"marker": "o", "linestyle": "none", "zorder": 3, **style}
        (artist,) = self.axes.plot(np.asarray(x), np.asarray(y), color=palette(colour), **style)
        if low is not None and high is not None:
            self.axes.vlines(np.asarray(x), low, high, color=palette(colour), linewidth=1)
        self._record(artist, label, kind, reading, x=x, y=y, low=low, high=high)

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        label: str,
        kind: Kind,
        *,
        colour: int = 0,
        reading: str = AS_PRINTED,
        edge: str | None = None,
    ) -> None:
        """Shade a range. `edge` is a line style for its outline, to tell bands apart."""
        outline = (
            {"edgecolor": palette(colour), "linestyle": edge, "linewidth": 1}
            if edge
            else {"linewidth": 0}
        )
        face = (palette(colour), 0.12 if edge else 0.22)
        artist = self.axes.fill_between(np.asarray(x), low, high, facecolor=face, **outline)
        self._record(artist, label, kind, reading, x=x, low=low, high=high)

    def bars(self, x: ArrayLike, y: ArrayLike, label: str, kind: Kind, *, width: float) -> None:
        """Draw a grey histogram, whose bars are centred on `x`."""
        # One outline around all bars is much faster to draw than a rectangle for each.
        edges = np.asarray(x, dtype=float)[:, None] + np.array([-1, -1, 1, 1]) * width / 2
        tops = np.asarray(y, dtype=float)[:, None] * np.array([0, 1, 1, 0])
        artist = self.axes.fill_between(edges.ravel(), tops.ravel(), color="#777777", linewidth=0)
        self.axes.set_ylim(bottom=0)
        self._record(artist, label, kind, AS_PRINTED, x=x, y=y)

    def guide(self, axis: Literal["x", "y"], at: float, label: str, kind: Kind) -> None:
        """Draw a dashed or dotted line across the panel at one value."""
        draw = self.axes.axvline if axis == "x" else self.axes.axhline
        artist = draw(at, color="#555555", linewidth=0.9, linestyle=":" if axis == "x" else "--")
        self._record(artist, label, kind, AS_PRINTED, **{axis: [at]})

    def contours(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        levels: list[float],
        label: str,
        kind: Kind,
        *,
        colour: int = 0,
        reading: str = AS_PRINTED,
    ) -> None:
        """Draw labelled contours of z[row of y, column of x]."""
        grid_x, grid_y = np.meshgrid(np.asarray(x), np.asarray(y))
        drawn = self.axes.contour(
            grid_x, grid_y, np.asarray(z), levels, colors=palette(colour), linewidths=1
        )
        self.axes.clabel(drawn, fontsize=7, fmt=lambda level: f"{level:,g}")
        keys, _ = drawn.legend_elements()
        self._record(
            keys[0], label, kind, reading, x=grid_x.ravel(), y=grid_y.ravel(), z=np.ravel(z)
        )

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        """Write words at a place in the data's units."""
        self.axes.text(x, y, typeset(text), **{"fontsize": 8, **style})

    def number(
        self,
        x: float,
        y: float,
        prefix: str,
        value: float,
        label: str,
        kind: Kind,
        *,
        reading: str = AS_PRINTED,
    ) -> None:
        """Write a result out as a number, as in a diagram."""
        self.text(x, y, f"{prefix}{value:.3g}", ha="center", va="center")
        self._record(None, label, kind, reading, y=[value])

    def categories(self, names: list[str], **style: Any) -> None:
        """Name the positions 0, 1, ... of the x axis."""
        self.axes.set_xticks(range(len(names)), [typeset(name) for name in names], **style)
        self.axes.set_xlim(-0.6, len(names) - 0.4)

    def months(self, first_day: float = 1, *, first_year: int | None = None) -> None:
        """Name the months on an x axis of days, where x = 1 is day `first_day` of the year.

        Over several years, January is marked with its year: from `first_year`, or "year 1".
        """
        self._drawn.months[self.axes] = Months(first_day, first_year)

    def _record(
        self,
        artist: Artist | None,
        label: str,
        kind: Kind,
        reading: str,
        **numbers: ArrayLike | None,
    ) -> None:
        """Note a series for the legend and for the chart's table of numbers."""
        if kind not in KINDS:
            raise ValueError(f"The kind of '{label}' must be one of {', '.join(KINDS)}.")
        columns = {name: np.atleast_1d(v) for name, v in numbers.items() if v is not None}
        if "x" in columns and columns["x"].dtype.kind == "M":
            locator = AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
            self.axes.xaxis.set_major_locator(locator)
            self.axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
            columns["x"] = np.datetime_as_string(columns["x"], unit="auto")
        series = {"panel": self._title, "series": plain(label), "kind": kind, "reading": reading}
        self._drawn.series.append(pd.DataFrame({**series, **columns}))
        self._drawn.legend.setdefault((label, kind), []).append((artist, reading))
