"""The ticks and labels of an axis."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import Formatter, LogLocator, MaxNLocator, ScalarFormatter

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CALENDAR_YEARS = (1700, 2200)


def _power(value: float) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.9e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    power = f"10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return f"{mantissa}×{power}" if mantissa != "1" else power


def number_labels(values: Sequence[float], *, log: bool = False, years: bool = False) -> list[str]:
    """Commas between thousands. If one number is too long for that, all are powers of ten."""
    largest = max(map(abs, values), default=0)
    if not log:
        # Steps of 0.1 reach zero only to within rounding.
        values = [0 if abs(value) < 1e-12 * largest else value for value in values]
    sizes = [abs(value) for value in values if value]
    if sizes and (largest >= 1e6 or (min(sizes) if log else largest) < 0.999e-3):
        labels = [_power(value) for value in values]
    elif log:
        labels = [f"{value:,g}" for value in values]
    else:
        decimals = max((len(f"{v:.9f}".rstrip("0").split(".")[1]) for v in values), default=0)
        labels = [f"{value:{'' if years else ','}.{decimals}f}" for value in values]
    return [label.replace("-", "−") for label in labels]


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
