"""Names the months on an axis that counts days. Every year has 365 days, as in the models."""

from dataclasses import dataclass
from itertools import accumulate

from matplotlib.axes import Axes

_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_STARTS = tuple(accumulate((0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30)))
_YEAR = 365
_TWO_MONTHS = 62
_INCHES_FOR_A_NAME = 0.33


@dataclass(frozen=True)
class Months:
    """The calendar of an axis, on which x = 1 is day `first_day` of the year `first_year`."""

    first_day: float
    first_year: int | None

    def ticks(self, low: float, high: float, inches: float) -> dict[float, str]:
        """Return the label of each tick, by its x, for an axis that is `inches` wide."""
        origin = 2 - self.first_day  # the x of 1 January in the first year
        years = range(int((low - origin) // _YEAR), int((high - origin) // _YEAR) + 1)
        # How many names fit into the width of one month.
        room = inches / _INCHES_FOR_A_NAME * _YEAR / 12 / (high - low)
        if high - low < _TWO_MONTHS:
            found = _days_of_months(origin, years, room)
        else:
            found = self._months(origin, years, room, name_years=high - low > 1.25 * _YEAR)
        return {at: label for at, label in found.items() if low <= at <= high}

    def _months(
        self, origin: float, years: range, room: float, *, name_years: bool
    ) -> dict[float, str]:
        """Label the start of every month, or of every second or later one if there is no room.

        `origin` is the x of 1 January in the first year, and `room` is how many labels fit into the
        width of one month.
        """
        # The step between labels, in months. If 6 is too few, it is a whole number of years.
        whole_years = 12 * int(1.5 / (12 * room) + 1)
        step = next((months for months in (1, 2, 3, 4, 6) if months * room >= 1), whole_years)
        found = {}
        for count in range(12 * years.start // step * step, 12 * years.stop, step):
            year, month = divmod(count, 12)
            below = f"\n{self._year(year)}" if name_years and month == 0 else ""
            found[origin + _YEAR * year + _STARTS[month]] = _NAMES[month] + below
        return found

    def _year(self, index: int) -> str:
        return f"year {index + 1}" if self.first_year is None else str(self.first_year + index)

    def mark(self, axes: Axes) -> None:
        """Put the ticks on the x axis."""
        low, high = sorted(axes.get_xlim())
        ticks = self.ticks(low, high, axes.bbox.width / axes.figure.dpi)
        axes.set_xticks(list(ticks), list(ticks.values()))


def _days_of_months(origin: float, years: range, room: float) -> dict[float, str]:
    """Label two or four days of every month, as in "15 Jan"."""
    days = (1, 8, 15, 22) if room > 6 else (1, 15)
    return {
        origin + _YEAR * year + start + day - 1: f"{day} {name}"
        for year in years
        for start, name in zip(_STARTS, _NAMES, strict=True)
        for day in days
    }
