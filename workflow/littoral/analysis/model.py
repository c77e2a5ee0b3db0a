"""The base class of the models that `fit` knows, with the sample and the result of a fit."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from littoral.analysis import fit_checks, names, pooling
from littoral.analysis.doubts import Label, Remark, doubts_among, flags
from littoral.analysis.observations import DAY, Observations
from littoral.analysis.options import Options
from littoral.ecology.arrays import Array
from littoral.ecology.intervals import Intervals
from littoral.ecology.least_squares import Fit
from littoral.errors import InputError
from littoral.reading import values

log = logging.getLogger(__name__)


class Sample(NamedTuple):
    """The rows of one group in order of x, and their x and y as the model takes them.

    So `rows.x` may hold dates, while `x` holds the days since the first of them.
    """

    rows: pd.DataFrame
    x: Array
    y: Array
    y_names: tuple[str, ...]


@dataclass
class Result:
    """One model's fit to one group, with all that the user is told about it."""

    model_name: str
    sample: Sample
    fit: Fit
    intervals: Intervals
    remarks: list[Remark] = field(default_factory=list)

    def interval(self, label: str) -> tuple[float, float]:
        low, high = self.intervals.ends[:, list(self.fit.estimates).index(label)]
        return low, high

    def table(self) -> pd.DataFrame:
        parameters = self.fit.problem.parameters
        low, high = self.intervals.ends
        table = pd.DataFrame(
            {
                "parameter": [each.name for each in parameters],
                "estimate": self.fit.estimates.values(),
                "std_error": self.intervals.errors,
                "low": low,
                "high": high,
                "flags": [flags(self.remarks, each.label) for each in parameters],
            }
        )
        if parameters[0].species is not None:
            table.insert(0, "series", [each.species for each in parameters])
        return table


Results = dict[Label, list[Result]]
"""The results of each group. Only a model with several `candidates` has more than one."""


class Model:
    """A model with the user's options.

    `fit` calls `prepare` once, then `estimate` and `remarks` for each group, and last `tables`. A
    subclass must define `estimate`, and may override the rest.
    """

    takes: ClassVar[tuple[str, ...]] = ()
    """The names of the options that it takes, besides `fix`."""
    of_time: ClassVar[bool] = False
    """Whether x may be dates."""
    of_surveys: ClassVar[bool] = False
    """Whether y may be the counts of a taxon. If so, absent rows are looked for by default."""
    of_amounts: ClassVar[bool] = True
    """Whether y is a density or a rate. If so, logarithms and negative values are pointed out."""
    misfit_hint: ClassVar[str] = ""
    """The advice that follows a warning of lack of fit."""
    origin_note: ClassVar[str] = "x counts the days since"
    """The start of the note that tells the user the `origin`, which follows these words."""

    def __init__(self, name: str, options: Options) -> None:
        self.name = name
        self.options = options

    def candidates(self) -> list["Model"]:
        """Return the models to fit and rank. All but `holling` return only themselves."""
        return [self]

    def prepare(self, observed: Observations) -> Observations:
        """Return the observations as the model needs them. Refuse values that it cannot take."""
        if self.options.sum_rows:
            observed = pooling.summed(observed)
        if self.options.on_logs:
            refuse_without_logarithm(observed, "y")
        if self.options.counts:
            observed = checked_counts(observed, "leave out --counts")
        # A value that is measured as a difference can truly fall below zero.
        for y in observed.columns("y"):
            if self.of_amounts and (y < 0).any() and (y > 0).any():
                log.info("%s: a negative value is fitted as it stands", values.place(y, y < 0))
        return observed

    def origin(self, sampled: "pd.Series[Any]") -> Any:
        """Return the time from which a group's x is counted, or None to take x as it stands."""
        return sampled.min() if sampled.dtype.kind == "M" else None

    def curve_x(self, x: "pd.Series[Any]", sampled: "pd.Series[Any]") -> Array:
        """Convert the user's x to the curve's, for a group whose samples lie at `sampled`."""
        origin = self.origin(sampled)
        if origin is None:
            return x.to_numpy(float)
        return np.asarray((x - origin) / DAY if x.dtype.kind == "M" else x - origin, float)

    def pattern_axis(self, x: Array) -> Array:
        """Return the values along which the residuals are searched for a pattern."""
        return x

    def estimate(self, sample: Sample) -> Fit:
        raise NotImplementedError

    def remarks(self, result: Result) -> Iterator[Remark]:
        """Yield the notes and doubts about a result."""
        if self.of_amounts:
            yield from names.logarithms(result.sample.y_names)
        yield from fit_checks.noise(result.fit)
        yield from self.misfits(result)

    def misfits(self, result: Result) -> Iterator[Remark]:
        """Yield remarks on repeated values or an outlier.

        Either would spoil the fit, so lack of fit is tested only if they raise no doubt.
        """
        fit = result.fit
        rows = result.sample.rows
        faults = list(fit_checks.repeated(fit, rows)) or list(fit_checks.outlier(fit, rows.index))
        yield from faults
        if not doubts_among(faults):
            yield from self.lack_of_fit(result)

    def lack_of_fit(self, result: Result) -> Iterator[Remark]:
        axis = self.pattern_axis(result.sample.x)
        harmless = self.harmless_misfit(axis)
        series = result.sample.rows.series.to_numpy()
        return fit_checks.lack_of_fit(result.fit, axis, series, harmless, self.misfit_hint)

    def harmless_misfit(self, axis: Array) -> float:
        """Return the share of the range of y up to which a pattern in the residuals is ignored.

        Without such a limit, precise data would reject any model.
        """
        return 0.03

    def table(self, results: list[Result]) -> pd.DataFrame:
        """Return the rows that are printed for one group."""
        return results[0].table()

    def tables(self, results: Results) -> dict[Label, pd.DataFrame]:
        """Return the rows of every group."""
        return {label: self.table(each) for label, each in results.items()}

    def log_axes(self) -> str:
        """Return the axes of its plot that are logarithmic: "x", "y", "xy" or none."""
        return "y" if self.options.on_logs else ""

    def curves(self, result: Result) -> dict[str, Callable[[Array], Array]]:
        """Return the curves to draw for a result, by their names in the legend."""
        return {f"{result.model_name} fit": result.fit.predict}


def refuse_without_logarithm(observed: Observations, axis: str) -> None:
    remedy = "Leave out such rows with --where 'COL>0', or leave out --on-logs"
    observed.refuse(observed.rows[axis] <= 0, axis, "has no logarithm", remedy)


def refuse_negative_x(observed: Observations, model_name: str) -> None:
    problem = f"is negative, where {model_name} has no value"
    observed.refuse(observed.rows.x < 0, "x", problem, "Correct it")


def checked_counts(observed: Observations, instead: str) -> Observations:
    """Refuse values that cannot be counts of prey, and leave out the trials that offered none.

    `instead` ends the error's remedy. It says how to fit values that are not counts, such as
    "leave out --counts".
    """
    rows = observed.rows
    remedy = f"Give the numbers of prey in each trial. For means, rates or densities, {instead}"
    for axis in ("x", "y"):
        observed.refuse((rows[axis] % 1 != 0) | (rows[axis] < 0), axis, "is not a count", remedy)
    remedy = f"Give the prey offered as x. If eaten prey were replaced, {instead}"
    observed.refuse(rows.y > rows.x, "y", "is more than the number offered", remedy)
    if not rows.x.any():
        raise InputError("no trial offers any prey", "Give the prey offered as x")
    return replace(observed, rows=rows[rows.x.to_numpy() > 0])
