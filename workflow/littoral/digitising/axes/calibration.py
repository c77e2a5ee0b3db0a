"""Fits the map from pixels to values. It is affine, so it undoes rotation and skew."""

import logging
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from littoral.digitising.imaging.arrays import Numbers
from littoral.digitising.spec import EPOCH, Axis
from littoral.errors import InputError

log = logging.getLogger(__name__)

CLICK_ERROR = 0.5  # Standard error, in pixels, of a position that someone picked.
MIN_ANGLE = 20  # Degrees between the axes. Less is a slip, as no scan is that skewed.
TICK_SLACK = 2  # Pixels within which careful picking stays.
PAPER_WARP = 0.003  # Of an axis' length: how far paper and scanners move a tick.


@dataclass(frozen=True)
class FittedAxis:
    """An axis as the straight line that fits its ticks best.

    pixel = centre + step · (t − mean of t), where t is the value or its common logarithm.
    """

    scale: str
    pixels: Numbers
    t: Numbers
    picking: float = CLICK_ERROR  # Standard error of each tick, in pixels.

    @property
    def centre(self) -> Numbers:
        return np.asarray(self.pixels.mean(axis=0))

    @property
    def step(self) -> Numbers:
        spread = self.t - self.t.mean()
        return np.asarray(spread @ (self.pixels - self.centre) / (spread @ spread))

    @property
    def direction(self) -> Numbers:
        """The unit vector in which the values grow."""
        return np.asarray(self.step / np.hypot(*self.step))

    def pixel_at(self, t: Numbers | float) -> Numbers:
        return np.asarray(self.centre + np.outer(t - self.t.mean(), self.step))

    def misses(self, pixels: Numbers, t: Numbers) -> Numbers:
        """Return how many pixels these ticks lie from where the fit puts them."""
        return np.asarray(np.linalg.norm(pixels - self.pixel_at(t), axis=1))

    @property
    def worst_miss(self) -> float:
        return float(self.misses(self.pixels, self.t).max())

    def variance(self, t: Numbers) -> Numbers:
        """Return the variance of the fitted place of each `t`, in pixels².

        It is that of a regression line, with the ticks' scatter taken as at least `picking`.
        """
        count = len(self.t)
        spread = self.t - self.t.mean()
        scatter = (self.misses(self.pixels, self.t) ** 2).sum() / max(count - 2, 1)
        lever = (t - self.t.mean()) ** 2 / (spread @ spread)
        return np.asarray(max(scatter, self.picking**2) * (1 / count + lever))


@dataclass(frozen=True)
class Calibration:
    """The map from pixels to values. page/calibration.js computes the same."""

    x: FittedAxis
    y: FittedAxis

    def table(self, name: str, pixels: Numbers, pixel_errors: Numbers | float) -> pd.DataFrame:
        """Return the values at some pixels with their standard errors, as rows of a series.

        `pixel_errors` are the pixels' own errors along the x and y axes.
        """
        # This matrix turns a move in pixels into the changes of t along x and y.
        to_t = np.linalg.inv(np.column_stack([self.x.step, self.y.step]))
        own = np.broadcast_to(pixel_errors, pixels.shape)
        values = {}
        errors = {}
        for index, (key, axis, other) in enumerate([("x", self.x, self.y), ("y", self.y, self.x)]):
            offsets = (pixels - axis.centre) @ to_t.T
            t = offsets[:, index] + axis.t.mean()
            t[np.abs(t) * np.hypot(*axis.step) < 1e-6] = 0  # Zero, and not 3e-15.
            # A pixel is projected onto this axis along the other axis, whose direction is
            # uncertain. That adds an error which grows with the pixel's distance from this axis.
            tilt = CLICK_ERROR * offsets[:, 1 - index] / np.linalg.norm(other.t - other.t.mean())
            variance = own[:, index] ** 2 + axis.variance(t) + tilt**2
            error = np.sqrt(variance) * np.linalg.norm(to_t[index])
            if axis.scale == "log":
                t = 10**t
                error = t * np.log(10) * error
            values[key] = _as_dates(t) if axis.scale == "date" else t
            errors[f"{key}_error"] = error
        return pd.DataFrame(
            {"series": name, **values, **errors, "column": pixels[:, 0], "row": pixels[:, 1]}
        )


def _as_dates(days: Numbers) -> Numbers:
    """Return days since 1970 as dates, to the second."""
    return np.round(days * 86400).astype(np.int64).astype("datetime64[s]")


def calibrate(x: Axis, y: Axis, file: Path) -> Calibration:
    """Fit both axes, and refuse ticks that cannot be those of a plot."""
    fitted = Calibration(_fit(x, file), _fit(y, file))
    angle = np.degrees(np.arccos(np.abs(fitted.x.direction @ fitted.y.direction).clip(max=1)))
    if angle < MIN_ANGLE:
        raise InputError(
            f"the x and y axes are collinear, or nearly so ({angle:.0f}° apart)",
            "Give the x ticks along one axis and the y ticks along the other, as [column, row]",
            file=file,
        )
    return fitted


def _fit(axis: Axis, file: Path) -> FittedAxis:
    place = f"{axis.name} axis"
    pixels = np.array(axis.pixels, float)
    values = np.array(axis.values, float)
    if axis.scale == "log" and values.min() <= 0:
        raise InputError(
            f"a log axis cannot have a tick at {values.min():g}, which has no logarithm",
            "Use ticks above zero, and give the value (1000), not its exponent (3)",
            file=file,
            place=place,
        )
    if np.ptp(values) == 0:
        remedy = "Give ticks with different values"
        raise InputError("the ticks have the same value", remedy, file=file, place=place)
    fit = FittedAxis(axis.scale, pixels, np.log10(values) if axis.scale == "log" else values)
    length = np.hypot(*fit.step) * np.ptp(fit.t)
    if not length >= 2:
        remedy = "Give ticks that lie far apart, each with its own value"
        raise InputError("the ticks mark the same pixel", remedy, file=file, place=place)
    tolerance = max(TICK_SLACK, PAPER_WARP * length)
    return fit if fit.worst_miss <= tolerance else _report_misfit(fit, axis, tolerance, file)


def _report_misfit(fit: FittedAxis, axis: Axis, tolerance: float, file: Path) -> FittedAxis:
    """Warn that the ticks do not fit, and return the fit to use.

    If all the others agree without one tick, that tick is left out.
    """
    where = f"{file}, {axis.name} axis"
    trials = {
        index: replace(fit, pixels=np.delete(fit.pixels, index, 0), t=np.delete(fit.t, index))
        for index in range(len(fit.t))
        if len(fit.t) > 3 and np.ptp(np.delete(fit.t, index)) > 0
    }
    culprit = min(trials, key=lambda index: trials[index].worst_miss, default=None)
    if culprit is not None and trials[culprit].worst_miss <= tolerance:
        log.warning(
            "%s: the tick %s does not fit: it is %.1f pixels from where the others put it, "
            "and is left out. Check its pixel and value.",
            where,
            _describe(axis, culprit),
            trials[culprit].misses(fit.pixels, fit.t)[culprit],
        )
        return trials[culprit]
    remedy = "Check the pixel and value of every tick"
    if axis.scale != "date" and min(axis.values) > 0:
        scale = "linear" if axis.scale == "log" else "log"
        t = np.log10(axis.values) if scale == "log" else np.array(axis.values)
        if replace(fit, t=t).worst_miss <= tolerance:
            remedy = f"They do fit 'scale: {scale}'"
    log.warning(
        "%s: the ticks do not fit one %s axis, and no single one is to blame; the tick %s is "
        "furthest off, by %.1f pixels. All are used, and the errors grow to match. %s.",
        where,
        axis.scale,
        _describe(axis, int(fit.misses(fit.pixels, fit.t).argmax())),
        fit.worst_miss,
        remedy,
    )
    return fit


def _describe(axis: Axis, index: int) -> str:
    """Return a tick as a message names it, such as "20 at [140, 355]"."""
    value = axis.values[index]
    column, row = axis.pixels[index]
    label = f"{EPOCH + timedelta(value):%Y-%m-%d}" if axis.scale == "date" else f"{value:g}"
    return f"{label} at [{column:g}, {row:g}]"
