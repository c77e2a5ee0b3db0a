"""One style for all figures. A chart keeps the numbers it draws, and the kind of each series."""

import io
import re
import textwrap
from typing import Any, Literal

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from littoral.vocabulary import AS_PRINTED, KINDS, Kind

# Okabe and Ito's colour-blind-safe palette, without its faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLACK = -1
STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "littoral",
}
_WIDTH = 7.2
_LINE_HEIGHT = 0.17
_ITALIC = re.compile(r"(?<!\\)\*([A-Za-z][A-Za-z .]*)\*")


def literal(text: object) -> str:
    """A user's text for a label: its asterisks stay asterisks."""
    return str(text).replace("*", r"\*")


def _typeset(text: str) -> str:
    """`*Genus species*` becomes italic; nothing else is markup."""
    safe = text.replace("$", r"\$")
    marked = _ITALIC.sub(lambda m: r"$\mathit{" + m[1].replace(" ", r"\ ") + "}$", safe)
    return marked.replace(r"\*", "*")


def _plain(text: str) -> str:
    return _ITALIC.sub(r"\1", text).replace(r"\*", "*")


def _log_label(value: float, _: object) -> str:
    if 1e-3 <= value < 1e5:
        return f"{value:,g}"
    mantissa, exponent = f"{value:.0e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"10{power}" if mantissa == "1" else f"{mantissa}×10{power}"


class Panel:
    """One pair of axes. Every series says its `kind`, and its `reading` if it is corrected."""

    def __init__(self, chart: "Chart", axes: Axes, title: str) -> None:
        self.axes = axes
        self._chart, self._title = chart, _plain(title)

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
        (artist,) = self.axes.plot(np.asarray(x), np.asarray(y), color=_colour(colour), **style)
        self._keep(artist, label, kind, reading, x=x, y=y)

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
        """Markers, with a vertical bar from `low` to `high` where given."""
        style = {"marker": "o", "linestyle": "none", "zorder": 3, **style}
        (artist,) = self.axes.plot(np.asarray(x), np.asarray(y), color=_colour(colour), **style)
        if low is not None and high is not None:
            self.axes.vlines(np.asarray(x), low, high, color=_colour(colour), linewidth=1)
        self._keep(artist, label, kind, reading, x=x, y=y, low=low, high=high)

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
        """`edge` is a line style, which tells overlapping bands apart."""
        outline = (
            {"edgecolor": _colour(colour), "linestyle": edge, "linewidth": 1}
            if edge
            else {"linewidth": 0}
        )
        face = (_colour(colour), 0.12 if edge else 0.22)
        artist = self.axes.fill_between(np.asarray(x), low, high, facecolor=face, **outline)
        self._keep(artist, label, kind, reading, x=x, low=low, high=high)

    def bars(self, x: ArrayLike, y: ArrayLike, label: str, kind: Kind, *, width: float) -> None:
        """A grey histogram."""
        edges = np.asarray(x, dtype=float)[:, None] + np.array([-1, -1, 1, 1]) * width / 2
        tops = np.asarray(y, dtype=float)[:, None] * np.array([0, 1, 1, 0])
        artist = self.axes.fill_between(edges.ravel(), tops.ravel(), color="#777777", linewidth=0)
        self.axes.set_ylim(bottom=0)
        self._keep(artist, label, kind, AS_PRINTED, x=x, y=y)

    def guide(self, axis: Literal["x", "y"], at: float, label: str, kind: Kind) -> None:
        """A dotted line across the panel at one value."""
        draw = self.axes.axvline if axis == "x" else self.axes.axhline
        artist = draw(at, color="#555555", linewidth=0.9, linestyle=":" if axis == "x" else "--")
        self._keep(artist, label, kind, AS_PRINTED, **{axis: [at]})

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
        """Labelled contours of z[row of y, column of x]."""
        grid_x, grid_y = np.meshgrid(np.asarray(x), np.asarray(y))
        drawn = self.axes.contour(
            grid_x, grid_y, np.asarray(z), levels, colors=_colour(colour), linewidths=1
        )
        self.axes.clabel(drawn, fontsize=7, fmt=lambda level: f"{level:,g}")
        key = drawn.legend_elements()[0][0]
        self._keep(key, label, kind, reading, x=grid_x.ravel(), y=grid_y.ravel(), z=np.ravel(z))

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.axes.text(x, y, _typeset(text), **{"fontsize": 8, **style})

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
        """A result written out, as in a diagram."""
        self.text(x, y, f"{prefix}{value:.3g}", ha="center", va="center")
        self._keep(None, label, kind, reading, y=[value])

    def categories(self, names: list[str], **style: Any) -> None:
        """Name the positions 0, 1, ... of the x axis."""
        self.axes.set_xticks(range(len(names)), [_typeset(name) for name in names], **style)
        self.axes.set_xlim(-0.6, len(names) - 0.4)

    def _keep(
        self,
        artist: Artist | None,
        label: str,
        kind: Kind,
        reading: str,
        **numbers: ArrayLike | None,
    ) -> None:
        if kind not in KINDS:
            raise ValueError(f"The kind of '{label}' must be one of {', '.join(KINDS)}.")
        columns = {name: np.atleast_1d(v) for name, v in numbers.items() if v is not None}
        if "x" in columns and columns["x"].dtype.kind == "M":
            locator = AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
            self.axes.xaxis.set_major_locator(locator)
            self.axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
            columns["x"] = np.datetime_as_string(columns["x"], unit="auto")
        series = {"panel": self._title, "series": _plain(label), "kind": kind, "reading": reading}
        self._chart._series.append(pd.DataFrame({**series, **columns}))
        if artist:
            self._chart._legend.setdefault((label, kind), []).append((artist, reading))


def _choose_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and axis.isDefault_majloc:
            # Powers of ten alone would leave a short axis without numbers.
            subs = (1, 2, 5) if high < 300 * low else (1,)
            axis.set_major_locator(LogLocator(subs=subs, numticks=6 if axis is axes.xaxis else 7))
        elif axis.isDefault_majloc:
            axis.set_major_locator(
                MaxNLocator(
                    min(6, max(2, axis.get_tick_space() - 1)), steps=[1, 2, 5, 10], min_n_ticks=3
                )
            )


def _fix_labels(axes: Axes) -> None:
    """Keep the axis labels where they are, so that no format measures them again."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_tightbbox()
        label = axis.label
        place = (label.get_transform() - axes.transAxes).transform(label.get_position())
        axis.set_label_coords(*place)


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


class Chart:
    """A grid of panels under a title and a note, with one legend below.

    In all text `*Genus species*` is set in italics; pass users' text through `literal`.
    """

    def __init__(
        self,
        title: str,
        *,
        rows: int = 1,
        columns: int = 1,
        height: float = 3.2,
        note: str = "",
        widths: list[float] | None = None,
    ) -> None:
        """`height` is that of all panels together, in inches; `widths` are the columns' shares."""
        mpl.rcdefaults()
        mpl.rcParams.update(STYLE)
        self.figure = Figure(figsize=(_WIDTH, height), dpi=170)
        FigureCanvasAgg(self.figure)
        self._grid = self.figure.add_gridspec(rows, columns, width_ratios=widths)
        self._title, self._note, self._height = title, note, height
        self._series: list[pd.DataFrame] = []
        self._legend: dict[tuple[str, Kind], list[tuple[Artist, str]]] = {}
        self._laid_out = False

    def panel(
        self,
        title: str = "",
        *,
        x: str = "",
        y: str = "",
        log: Literal["", "x", "y", "xy"] = "",
        **limits: Any,
    ) -> Panel:
        """The next panel, by rows. `x` and `y` label the axes; `xlim` and `ylim` bound them."""
        axes = self.figure.add_subplot(self._grid[len(self.figure.axes)])
        for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
            if name in log:
                axes.set(**{f"{name}scale": "log"})
                axis.set_major_formatter(FuncFormatter(_log_label))
                axis.set_minor_locator(NullLocator())
        axes.set(xlabel=_typeset(x), ylabel=_typeset(y), **limits)
        # A fixed height saves matplotlib from measuring every tick to place the title.
        axes.set_title(_typeset(title), y=1.0)
        return Panel(self, axes, title)

    def share_y(self) -> None:
        """Give all panels drawn so far the same y range."""
        lows, highs = zip(*(axes.get_ylim() for axes in self.figure.axes), strict=True)
        for axes in self.figure.axes:
            axes.set_ylim(min(lows), max(highs))

    def numbers(self) -> pd.DataFrame:
        """Everything drawn: panel, series, kind, reading, x, y, and low, high or z if used."""
        if not self._series:
            return pd.DataFrame(columns=["panel", "series", "kind", "reading", "x", "y"])
        return pd.concat(self._series, ignore_index=True)

    def render(self, suffix: str, identifier: str = "") -> bytes:
        """The same bytes every time, as png, svg or pdf, with `identifier` in the metadata."""
        self._lay_out()
        metadata: dict[str, Any] = {
            "png": {"Software": None, "Description": identifier},
            "svg": {"Creator": None, "Date": None, "Description": identifier},
            "pdf": {"Creator": None, "Producer": None, "CreationDate": None, "Subject": identifier},
        }[suffix]
        content = io.BytesIO()
        self.figure.savefig(content, format=suffix, metadata=metadata)
        return content.getvalue()

    def __repr__(self) -> str:
        return f"<Chart: {_plain(self._title)}>"

    def _repr_png_(self) -> bytes:
        return self.render("png")

    def _lay_out(self) -> None:
        if self._laid_out:
            return
        self._laid_out = True
        title = textwrap.wrap(self._title, 88)
        note = textwrap.wrap(self._note, 118)
        keys = self._keys()
        longest = max((len(_plain(label)) for label in keys), default=1)
        columns = max(1, min(len(self._legend), 122 // (longest + 8)))
        top = 0.12 + 0.19 * len(title) + 0.14 * len(note)
        bottom = 0.1 + _LINE_HEIGHT * -(-len(self._legend) // columns)
        total = top + self._height + bottom
        self.figure.set_figheight(total)
        engine = ConstrainedLayoutEngine(rect=(0.005, bottom / total, 0.985, self._height / total))
        for axes in self.figure.axes:
            _choose_ticks(axes)
        engine.execute(self.figure)
        for axes in self.figure.axes:
            # The layout solver's last digits vary from run to run, and SVG hashes them into ids.
            axes.set_position(Bbox(axes.get_position().get_points().round(5)))
            _fix_labels(axes)
        for offset, lines, style in (
            (0.07, title, {"fontsize": 10}),
            (0.09 + 0.19 * len(title), note, {"fontsize": 8, "color": "#444444"}),
        ):
            self.figure.text(
                0.012, 1 - offset / total, _typeset("\n".join(lines)), va="top", **style
            )
        if keys:
            # The leading space keeps matplotlib from hiding labels that start with an underscore.
            labels = [f" {_typeset(label)}" for label in keys]
            handles: list[Any] = list(keys.values())
            self.figure.legend(
                handles, labels, loc="lower center", ncols=columns, labelspacing=0.35
            )

    def _keys(self) -> dict[str, tuple[Artist, ...]]:
        """A line and its band share a key. So do readings of one series: their panels name them."""
        keys = {}
        for (label, kind), drawn in self._legend.items():
            corrected = all(reading != AS_PRINTED for _, reading in drawn)
            artists = {type(artist): artist for artist, _ in reversed(drawn)}
            keys[f"{label} ({kind}{', corrected' * corrected})"] = tuple(artists.values())
        return keys
