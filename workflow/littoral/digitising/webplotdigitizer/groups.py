"""Reads WebPlotDigitizer's notes on points: their labels, and groups such as mean, +SD and −SD.

In WebPlotDigitizer's words, a *tuple* is the points that belong to one measurement, and a point's
*group* is the part that it plays there. So tuple 3 may have a mean, a +SD and a −SD.
"""

import logging
import re
import unicodedata
from pathlib import Path

import pandas as pd

from littoral.digitising.digitised import PIXEL_COLUMNS
from littoral.reading.header import quote

log = logging.getLogger(__name__)

# The names of the group that holds the value itself. If none fits, the first group does.
_CENTRE = re.compile(r"mean|median|average|estimate|value|primary group")
_USUAL_AXIS_PIXELS = 500


def with_labels(table: pd.DataFrame, labels: list[str]) -> pd.DataFrame:
    """Return the table with a column of the bars' labels, unless all are still Bar0, Bar1, ..."""
    typed = not all(re.fullmatch(r"(Bar\d+)?", label) for label in labels)
    return table.assign(label=labels) if typed else table


def as_error_bars(
    table: pd.DataFrame, tuples: list[int | None], groups: list[str], names: list[str], path: Path
) -> pd.DataFrame:
    """Return the table with each tuple as one row: a value with the ends of its error bar.

    `tuples` and `groups` have an entry for each row of one dataset, and `names` are its groups.
    A point that is in no tuple keeps its own row.
    """
    where = f"{path}, dataset {quote(str(table['series'].iloc[0]))}"
    centre = next(filter(_CENTRE.fullmatch, map(_plain, names)), _plain(names[0]))
    numbers = pd.Series(tuples, table.index, float)
    central = pd.Series(map(_plain, groups), table.index) == centre
    values = table[central | numbers.isna()].copy()
    # For each value, the rows of the table that hold its two ends, or -1.
    ends = pd.DataFrame(-1, values.index, ["low", "high"])
    for index in table.index[central & numbers.notna()]:
        others = table[(numbers == numbers[index]) & ~central]
        others = others[_along_y(others, table.loc[[index]], table)].sort_values("y")
        below = others["y"] < table["y"][index]
        for end, rows in (("low", others[below].head(1)), ("high", others[~below].tail(1))):
            if len(rows):
                ends.loc[index, end] = rows.index[0]
    for end in ("low", "high"):
        points = table[["y", *PIXEL_COLUMNS]].reindex(ends[end]).set_axis(values.index)
        values[[f"y_{end}", f"{end}_column", f"{end}_row"]] = points
    unused = len(table) - len(values) - int((ends >= 0).sum().sum())
    if unused:
        log.warning(
            "%s: %d point(s) are left out. Of each tuple, only the group %s and the lowest and "
            "highest of the points below and above it are read, as y, y_low and y_high.",
            where,
            unused,
            quote(centre),
        )
    return values


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip(" .")


def _along_y(others: pd.DataFrame, centre: pd.DataFrame, table: pd.DataFrame) -> "pd.Series[bool]":
    """Return whether each point lies above or below its centre, and not beside it.

    x and y have different units, so each distance is divided by the reading error of its axis.
    Where that is unknown, it is taken as one pixel of an axis of the usual length.
    """
    if centre["x_error"].iloc[0] == 0:  # A bar has no error bar in x.
        return pd.Series(True, others.index)
    steps = {}
    for axis in "xy":
        away = (others[axis] - centre[axis].iloc[0]).abs()
        extent = table[axis].max() - table[axis].min()
        if isinstance(extent, pd.Timedelta):
            away = away / pd.Timedelta(days=1)
            extent = extent / pd.Timedelta(days=1)
        error = centre[f"{axis}_error"].iloc[0]
        steps[axis] = away / (error if error > 0 else (extent or 1) / _USUAL_AXIS_PIXELS)
    # A click may miss a short bar by a pixel or two sideways.
    return pd.Series(steps["x"] <= steps["y"].clip(lower=4))
