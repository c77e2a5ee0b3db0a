"""Chooses the ticks of an axis, and labels them."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import (
    FixedLocator,
    Formatter,
    Locator,
    LogLocator,
    MaxNLocator,
    ScalarFormatter,
)

from littoral.writing.number_labels import number_labels

# Numbers on an x axis that lies between these are taken for calendar years.
_FIRST_YEAR = 1700
_LAST_YEAR = 2200


class NumberFormatter(Formatter):
    """Labels the ticks of any axis, linear or logarithmic, as `number_labels` does."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number_labels([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        axis = self.axis
        assert isinstance(axis, Axis)
        low, high = sorted(axis.get_view_interval())
        shown = _in_view(axis, values)
        log = axis.get_scale() == "log"
        years = isinstance(axis, XAxis) and low > _FIRST_YEAR and high < _LAST_YEAR
        labels = dict(zip(shown, number_labels(shown, log=log, years=years), strict=True))
        return [labels.get(value, "") for value in values]


def choose_ticks(axes: Axes) -> None:
    """Give both axes a few round ticks, unless the author has set them."""
    for axis in (axes.xaxis, axes.yaxis):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(NumberFormatter())
        if not axis.isDefault_majloc:
            continue
        low, high = sorted(axis.get_view_interval())
        locator: Locator
        if axis.get_scale() == "log":
            # A short axis gets 2 and 5 times each power of ten too, or it might have no numbers.
            subs = (1, 2, 5) if high < 300 * low else (1,)
            locator = LogLocator(subs=subs, numticks=6 if axis is axes.xaxis else 7)
        else:
            bins = min(6, max(2, axis.get_tick_space() - 1))
            locator = MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=3)
        locator.set_axis(axis)
        # A locator also offers ticks beyond both ends. They are dropped, since ticks are slow.
        axis.set_major_locator(FixedLocator(_in_view(axis, locator())))


def _in_view(axis: Axis, values: Sequence[float]) -> list[float]:
    """Return the values that lie on the axis, or miss its ends only by a rounding error."""
    low, high = sorted(axis.get_view_interval())
    if axis.get_scale() == "log":
        return [value for value in values if low * (1 - 1e-9) <= value <= high * (1 + 1e-9)]
    slack = 1e-9 * (high - low)
    return [value for value in values if low - slack <= value <= high + slack]
