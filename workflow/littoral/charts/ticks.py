"""The ticks and labels of an axis."""

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator


def log_label(value: float, _: object) -> str:
    if 1e-3 <= value < 1e5:
        return f"{value:,g}"
    mantissa, exponent = f"{value:.0e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"10{power}" if mantissa == "1" else f"{mantissa}×10{power}"


def choose_ticks(axes: Axes) -> None:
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


def fix_labels(axes: Axes) -> None:
    """Keep the axis labels where they are, so that no format measures them again."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_tightbbox()
        label = axis.label
        place = (label.get_transform() - axes.transAxes).transform(label.get_position())
        axis.set_label_coords(*place)
