"""Arranges panels, a title and a legend into a chart, and renders it."""

from typing import Any, Literal

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Bbox

from littoral.charts.files import save_chart
from littoral.charts.layout import place, round_positions
from littoral.charts.legend import Legend
from littoral.charts.panel import NUMBER_COLUMNS, Drawn, Panel
from littoral.charts.recording import Recorder
from littoral.charts.style import DPI, GREY, MARGIN, STYLE, plain, typeset, wrap
from littoral.charts.ticks import NumberFormatter, choose_ticks

_WIDTH = 7.2  # inches
# The characters that fit on a line of the title and of the note, and a line's height in inches.
_TITLE_LENGTH = 88
_NOTE_LENGTH = 118
_TITLE_LINE = 0.19
_NOTE_LINE = 0.14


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
        other_reading: str = "corrected",
    ) -> None:
        """Start an empty chart.

        `height` is that of all panels together, in inches, and `widths` are the columns' shares.
        `other_reading` is what the legend says of a series whose reading is not as printed.
        """
        mpl.rcdefaults()
        mpl.rcParams.update(STYLE)
        self.figure = Figure(figsize=(_WIDTH, height), dpi=DPI)
        FigureCanvasAgg(self.figure)
        self._grid = self.figure.add_gridspec(rows, columns, width_ratios=widths)
        self._title = title
        self._note = note
        self._height = height
        self._other_reading = other_reading
        self._drawn = Drawn()
        self._panels: list[Axes] = []
        self._recorder = Recorder(self.figure)
        # The figure as recording.py plays it back. It is None until the chart is first rendered.
        self._recorded: Figure | None = None

    def panel(
        self,
        title: str = "",
        *,
        x: str = "",
        y: str = "",
        log: Literal["", "x", "y", "xy"] = "",
        **limits: Any,
    ) -> Panel:
        """Add the next panel, by rows. `x` and `y` label its axes; `xlim` and `ylim` bound them."""
        axes = self.figure.add_subplot(self._grid[len(self._panels)])
        self._panels.append(axes)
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
        """Give all panels drawn so far the same y range. A downward axis, as of depth, stays so."""
        ends = [end for axes in self.figure.axes for end in axes.get_ylim()]
        for axes in self.figure.axes:
            axes.set(ylim=sorted([min(ends), max(ends)], reverse=bool(axes.yaxis_inverted())))

    def numbers(self) -> pd.DataFrame:
        """Return all that is drawn: panel, series, kind, reading, x, y, and any low, high or z."""
        if not self._drawn.series:
            return pd.DataFrame(columns=list(NUMBER_COLUMNS))
        return pd.concat(self._drawn.series, ignore_index=True)

    def render(self, suffix: str, identifier: str = "") -> bytes:
        """Return the chart as png, svg or pdf, with `identifier` in the file's metadata."""
        if self._recorded is None:
            self._lay_out()
        if self._recorded is None or self.figure.stale:
            self._recorded = self._recorder.record()
        return save_chart(self._recorded, suffix, identifier)

    def __repr__(self) -> str:
        return f"<Chart: {plain(self._title)}>"

    def _repr_png_(self) -> bytes:
        return self.render("png")

    def _lay_out(self) -> None:
        """Add the title, the note and the legend, and place the panels. Heights are in inches."""
        title = wrap(self._title, _TITLE_LENGTH)
        note = wrap(self._note, _NOTE_LENGTH)
        legend = Legend(self._drawn, self._other_reading)
        top = 0.12 + _TITLE_LINE * len(title) + _NOTE_LINE * len(note)
        bottom = 0.1 + legend.height
        total = top + self._height + bottom
        self.figure.set_figheight(total)
        self._place_panels((0.005, bottom / total, 0.985, self._height / total))
        self._write(title, below_top=0.07, fontsize=10)
        self._write(note, below_top=0.09 + _TITLE_LINE * len(title), fontsize=8, color=GREY)
        legend.draw(self.figure, bottom - 0.08)

    def _write(self, lines: list[str], below_top: float, **style: Any) -> None:
        y = 1 - below_top / self.figure.get_figheight()
        self.figure.text(MARGIN, y, typeset("\n".join(lines)), va="top", **style)

    def _place_panels(self, area: tuple[float, float, float, float]) -> None:
        """Fill an area, whose left, bottom, width and height are shares of the figure."""
        for axes, months in self._drawn.months.items():
            months.mark(axes)
        for axes in self.figure.axes:
            choose_ticks(axes)
        if self.figure.axes != self._panels:
            # The author added axes, such as a second y axis, which only matplotlib can place.
            ConstrainedLayoutEngine(rect=area).execute(self.figure)
            round_positions(self.figure)
        elif self._panels:
            pixels = Bbox.from_bounds(*area).transformed(self.figure.transFigure)
            place(self._panels, pixels, self._recorder)
