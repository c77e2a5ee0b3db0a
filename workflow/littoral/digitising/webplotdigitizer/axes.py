"""Turns the pixels of a WebPlotDigitizer project into values, by its X-Y or bar axes."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from littoral.digitising.axes.calibration import CLICK_ERROR, Calibration, calibrate
from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.spec import Axis, Pixel, days_since_epoch, read_number
from littoral.errors import InputError

log = logging.getLogger(__name__)

Entry = dict[str, Any]


@dataclass(frozen=True)
class Axes:
    """One set of axes of a project."""

    calibration: Calibration
    ticks: list[Pixel]
    negative: list[str]  # Log axes below zero, which are calibrated by their absolute values.
    bars: bool  # Then x counts pixels across the bars.

    @property
    def dated(self) -> tuple[bool, bool]:
        """Whether the x axis has dates, and whether the y axis has."""
        return self.calibration.x.scale == "date", self.calibration.y.scale == "date"

    def table(self, name: str, pixels: Numbers) -> pd.DataFrame:
        table = self.calibration.table(name, pixels, CLICK_ERROR)
        for axis in self.negative:
            table[axis] = -table[axis]
        return table


def read_axes(entry: Entry, path: Path) -> Axes:
    """Return the calibrated axes for one entry of a project's list of axes."""
    bars = entry["type"] == "BarAxes"
    x, y = _bar_axes(entry, path) if bars else _xy_axes(entry, path)
    negative = [axis.name for axis in (x, y) if axis.scale == "log" and max(axis.values) < 0]
    x, y = (
        replace(axis, values=[-value for value in axis.values]) if axis.name in negative else axis
        for axis in (x, y)
    )
    return Axes(calibrate(x, y, path), ([] if bars else x.pixels) + y.pixels, negative, bars)


def _bar_axes(entry: Entry, path: Path) -> tuple[Axis, Axis]:
    """Return an x axis that counts pixels across the bars, and the axis of their values."""
    y = _axis("y", entry["calibrationPoints"][:2], bool(entry.get("isLog")), path)
    if not entry.get("isRotated"):
        y = _squared(y, _runs_level(y))
    first, second = np.array(y.pixels)
    # At right angles to the axis of values, pointing right or down.
    across = (second - first)[::-1] * [1, -1]
    across *= np.sign(across[np.abs(across).argmax()])
    x = Axis("x", "linear", [tuple(first), tuple(first + across)], [0, float(np.hypot(*across))])
    return x, y


def as_pixel(column: Any, row: Any) -> Pixel:
    """Return a pixel of a project, or raise ValueError if it is not two finite numbers."""
    if not np.isfinite(np.array([column, row], float)).all():
        raise ValueError(f"[{column}, {row}] is not a pixel")
    return float(column), float(row)


def _xy_axes(axes: Entry, path: Path) -> tuple[Axis, Axis]:
    points = axes["calibrationPoints"]
    x = _axis("x", [points[0], points[1]], bool(axes.get("isLogX")), path)
    y = _axis("y", [points[2], points[3]], bool(axes.get("isLogY")), path)
    if not axes.get("noRotation"):
        return x, y
    # The user asked for the axes to be taken as exactly level and upright.
    return _squared(x, _runs_level(x)), _squared(y, not _runs_level(x))


def _runs_level(axis: Axis) -> bool:
    across, down = np.abs(np.subtract(axis.pixels[0], axis.pixels[1]))
    return bool(across > down)


def _squared(axis: Axis, level: bool) -> Axis:
    """Return the axis with its second tick moved exactly level with its first, or else upright."""
    (column, row), (other_column, other_row) = axis.pixels
    second = (other_column, row) if level else (column, other_row)
    return replace(axis, pixels=[(column, row), second])


def _axis(name: str, points: list[Entry], is_log: bool, path: Path) -> Axis:
    """Return the axis through two calibration points, whose values are numbers or dates."""
    pixels = [as_pixel(point["px"], point["py"]) for point in points]
    typed = [str(point[f"d{name}"]).strip() for point in points]
    days = [day for text in typed if (day := days_since_epoch(text)) is not None]
    if len(days) == len(typed):
        return Axis(name, "date", pixels, days)
    values = [value for text in typed if (value := read_number(text)) is not None]
    if len(values) < len(typed):
        raise InputError(
            f"'{typed[0]}' and '{typed[1]}' are not two numbers or two dates",
            "Calibrate again with numbers as in 0.5 or 1e5, or dates as in 1975/03/01",
            file=path,
            place=f"{name} axis",
        )
    low, high = sorted(values)
    # Small whole numbers within one decade, such as 5 and 9, were probably meant as exponents.
    if is_log and low.is_integer() and high.is_integer() and 0 < low < high < min(10 * low, 20):
        log.warning(
            "%s, %s axis: the log axis is calibrated from %g to %g, and is read so. "
            "If these are exponents, calibrate again with 1e%g and 1e%g.",
            path,
            name,
            low,
            high,
            low,
            high,
        )
    return Axis(name, "log" if is_log else "linear", pixels, values)
