"""The models that are one plain curve: a power law, a seasonal wave and a size preference."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from littoral.analysis.doubts import Doubt, Remark
from littoral.analysis.model import (
    Model,
    Result,
    Sample,
    refuse_negative_x,
    refuse_without_logarithm,
)
from littoral.analysis.observations import DAY, Observations
from littoral.analysis.options import SURVEY_OPTIONS
from littoral.ecology import curves
from littoral.ecology.arrays import Array
from littoral.ecology.least_squares import Fit

log = logging.getLogger(__name__)


class Power(Model):
    takes = ("on_logs",)
    misfit_hint = (
        "If y rises and then falls, keep the rising part with --where, or give a formula with an "
        "optimum as the model"
    )

    def prepare(self, observed: Observations) -> Observations:
        if self.options.on_logs:
            refuse_without_logarithm(observed, "x")
        refuse_negative_x(observed, self.name)
        return super().prepare(observed)

    def estimate(self, sample: Sample) -> Fit:
        return curves.fit_power(
            sample.x, sample.y, on_logs=self.options.on_logs, fixed=self.options.fix
        )

    def log_axes(self) -> str:
        return "xy" if self.options.on_logs else ""


class Seasonal(Model):
    takes = ("period", *SURVEY_OPTIONS)
    of_time = True
    of_surveys = True
    of_amounts = False
    dated = False
    """Whether the user gave dates. `prepare` sets it."""

    @property
    def period(self) -> float:
        return self.options.period or 365

    def prepare(self, observed: Observations) -> Observations:
        """Turn dates into days: of the year for an annual wave, or else counted across years."""
        observed = super().prepare(observed)
        self.dated = observed.dated
        x = observed.rows.x
        if not observed.dated:
            return observed
        if round(self.period) in (365, 366):
            return observed.with_x(x.dt.day_of_year.astype(float), "day of the year")
        year = x.min().year
        log.info("the phase is in days, and day 1 is 1 January %d", year)
        days = (x - np.datetime64(f"{year}-01-01")) / DAY + 1
        return observed.with_x(days, f"day (1 is 1 January {year})")

    def pattern_axis(self, x: Array) -> Array:
        return x % self.period

    def estimate(self, sample: Sample) -> Fit:
        return curves.fit_seasonal(sample.x, sample.y, period=self.period, fixed=self.options.fix)

    def harmless_misfit(self, axis: Array) -> float:
        """Allow a larger misfit if the samples lie evenly around the cycle.

        A shorter wave in the data then does not bias the estimates of the main one.
        """
        angles = 2 * np.pi * axis / self.period
        # This is 0 for many evenly spread samples, and 1 if all lie at one point of the cycle.
        bunching = max(abs(np.exp(1j * waves * angles).mean()) for waves in (1, 2, 3))
        return 0.1 if bunching < 0.25 else super().harmless_misfit(axis)

    def remarks(self, result: Result) -> Iterator[Remark]:
        yield from super().remarks(result)
        period = self.period
        phases = np.unique(self.pattern_axis(result.sample.x))
        covered = period - np.diff(phases, append=phases[0] + period).max()
        if covered < period / 2:
            text = (
                f"the samples cover {covered:.4g}, under half the period of {period:g}, so the "
                "mean and the amplitude rest on a part of the wave that was not seen"
            )
            if not self.dated:
                text += "; if x is not in days, give --period (12 for months, 1 for years)"
            yield Doubt("extrapolated", text)


class SizePreference(Model):
    takes = ("log_ratio",)

    def prepare(self, observed: Observations) -> Observations:
        if not self.options.log_ratio:
            remedy = "If x holds logarithms, add --log-ratio"
            observed.refuse(observed.rows.x <= 0, "x", "is no size ratio", remedy)
        return super().prepare(observed)

    def curve_x(self, x: "pd.Series[Any]", sampled: "pd.Series[Any]") -> Array:
        return x.to_numpy(float) if self.options.log_ratio else np.log(x.to_numpy(float))

    def estimate(self, sample: Sample) -> Fit:
        return curves.fit_size_preference(sample.x, sample.y, fixed=self.options.fix)

    def table(self, results: list[Result]) -> pd.DataFrame:
        """Add a row for the preferred ratio itself, unless the user gave logarithms."""
        table = super().table(results)
        if self.options.log_ratio:
            return table
        row = table[table.parameter == "log_preferred_ratio"].assign(parameter="preferred_ratio")
        with np.errstate(over="ignore"):
            for column in ("estimate", "low", "high"):
                row[column] = np.exp(row[column])
        row["std_error"] *= row["estimate"]
        return pd.concat([table, row])

    def log_axes(self) -> str:
        return "" if self.options.log_ratio else "x"
