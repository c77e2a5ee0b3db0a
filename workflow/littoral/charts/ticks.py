"""The ticks and labels of an axis."""

from matplotlib.axes import Axes
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, ScalarFormatter

from littoral.writing.number_labels import number_labels

_CALENDAR_YEARS = (1700, 2200)


class NumberFormatter(Formatter):
    """The one format of numbers on every axis, linear or logarithmic."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number_labels([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        axis = self.axis
        assert axis is not None
        low, high = sorted(axis.get_view_interval())
        log = axis.get_scale() == "log"  # type: ignore[union-attr]
        slack = 0 if log else 1e-9 * (high - low)
        shown = [v for v in values if low - slack - 1e-9 * abs(low) <= v <= high + 1e-9 * abs(high)]
        years = axis.axis_name == "x" and _CALENDAR_YEARS[0] < low < high < _CALENDAR_YEARS[1]  # type: ignore[union-attr]
        labels = dict(zip(shown, number_labels(shown, log=log, years=years), strict=True))
        return [labels.get(value, "") for value in values]


def choose_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(NumberFormatter())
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
