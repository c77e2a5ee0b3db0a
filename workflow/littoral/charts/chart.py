"""A figure of panels: its layout, its legend and its files."""

import io
import textwrap
from typing import Any, Literal

import matplotlib as mpl
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Bbox

from littoral.charts.legend import Legend
from littoral.charts.panel import Drawn, Panel
from littoral.charts.style import STYLE, plain, typeset
from littoral.charts.ticks import NumberFormatter, choose_ticks, fix_labels

_WIDTH = 7.2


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
        self._drawn = Drawn()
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
                axis.set_major_formatter(NumberFormatter())
                axis.set_minor_locator(NullLocator())
        axes.set(xlabel=typeset(x), ylabel=typeset(y), **limits)
        # A fixed height saves matplotlib from measuring every tick to place the title.
        axes.set_title(typeset(title), y=1.0)
        return Panel(self._drawn, axes, title)

    def share_y(self) -> None:
        """Give all panels drawn so far the same y range."""
        lows, highs = zip(*(axes.get_ylim() for axes in self.figure.axes), strict=True)
        for axes in self.figure.axes:
            axes.set_ylim(min(lows), max(highs))

    def numbers(self) -> pd.DataFrame:
        """Everything drawn: panel, series, kind, reading, x, y, and low, high or z if used."""
        if not self._drawn.series:
            return pd.DataFrame(columns=["panel", "series", "kind", "reading", "x", "y"])
        return pd.concat(self._drawn.series, ignore_index=True)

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
        return f"<Chart: {plain(self._title)}>"

    def _repr_png_(self) -> bytes:
        return self.render("png")

    def _lay_out(self) -> None:
        if self._laid_out:
            return
        self._laid_out = True
        title = textwrap.wrap(self._title, 88)
        note = textwrap.wrap(self._note, 118)
        legend = Legend(self._drawn)
        top = 0.12 + 0.19 * len(title) + 0.14 * len(note)
        bottom = 0.1 + legend.height
        total = top + self._height + bottom
        self.figure.set_figheight(total)
        engine = ConstrainedLayoutEngine(rect=(0.005, bottom / total, 0.985, self._height / total))
        for axes, months in self._drawn.months.items():
            months.mark(axes)
        for axes in self.figure.axes:
            choose_ticks(axes)
        engine.execute(self.figure)
        for axes in self.figure.axes:
            # The layout solver's last digits vary from run to run, and SVG hashes them into ids.
            axes.set_position(Bbox(axes.get_position().get_points().round(5)))
            fix_labels(axes)
        for offset, lines, style in (
            (0.07, title, {"fontsize": 10}),
            (0.09 + 0.19 * len(title), note, {"fontsize": 8, "color": "#444444"}),
        ):
            self.figure.text(
                0.012, 1 - offset / total, typeset("\n".join(lines)), va="top", **style
            )
        legend.draw(self.figure, bottom - 0.08)
