"""`fit`: a model on a user's arrays or data frame, group by group."""

import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis import pooling
from littoral.analysis.doubts import Doubt, warn
from littoral.analysis.gathering import Columns, gather
from littoral.analysis.observations import DAY, Label, Observations, when
from littoral.analysis.options import (
    OF_GROWTH,
    OF_SPECIES,
    OF_TIME,
    RESPONSES,
    YEAR,
    check_values,
    options_of,
)
from littoral.analysis.species import from_last_group
from littoral.ecology.arrays import Array, floats
from littoral.ecology.least_squares import Fit
from littoral.errors import EstimationError
from littoral.reading.conditions import Where
from littoral.reading.gaps import Codes

if TYPE_CHECKING:
    from littoral.analysis.models import Result

log = logging.getLogger(__name__)

# Sets of rows are unlike if they lie this share of the range of y from their common curve.
_UNLIKE = 0.05


def fit(
    model: str,
    x: str | ArrayLike,
    y: Columns,
    data: pd.DataFrame | None = None,
    *,
    by: Columns | None = None,
    where: Where | None = None,
    missing: Codes = (),
    sum_rows: bool = False,
    counts: bool = False,
    on_logs: bool = False,
    period: float | None = None,
    log_ratio: bool = False,
    response_type: Literal[2, 3] | None = None,
    duration: float | None = None,
    species: str | None = None,
    prey: str | None = None,
    plot: str | Path | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Fit a model: a row for each parameter, with its error, its 95% interval and any flags.

    `x`, `y` and `by` are arrays, or names of columns in `data`; `y` and `by` may be lists of names.
    `where` chooses rows, `missing` lists codes for no value, and `sum_rows` adds up the rows of
    one time. "holling" fits all three responses and ranks them by AIC. `counts` fits responses by
    binomial likelihood; `on_logs` fits logarithms; `period` is that of the seasonal wave (365);
    `log_ratio` says that the size ratios are natural logarithms already; `response_type` (2) and
    `duration` (1) belong to "rogers". In a table with a row for each species, `species` names
    the column that tells them apart, and `prey` the one that is eaten. `plot` names a png, svg or
    pdf file to draw, which is replaced only with `force`.
    """
    # These need scipy.optimize, which a notebook that only reads results should not wait for.
    from littoral.analysis import fit_checks, models, trials

    options = options_of(
        model,
        counts=counts,
        on_logs=on_logs,
        period=period,
        log_ratio=log_ratio,
        response_type=response_type,
        duration=duration,
        sum_rows=sum_rows,
        species=species,
        prey=prey,
    )
    seen = replace(gather(x, y, data, by, where, missing, species), together=model in OF_SPECIES)
    if species:
        seen = from_last_group(seen, predation=model == "predator-prey", prey=prey)
    if plot is not None:
        from littoral.analysis import plots

        plots.check(seen, Path(plot))
    check_values(model, seen, options)
    if sum_rows:
        seen = pooling.summed(seen)
    else:
        pooling.note_replicates(seen, "use --by or --where" + ", or --sum" * (model in OF_TIME))
    dated = seen.dated
    if model == "seasonal":
        seen = _in_cycle(seen, options.period)
    ratios = model == "size-preference" and not log_ratio

    def on_axis(x: "pd.Series[Any]", group: "pd.Series[Any]") -> Array:
        """x as the estimator takes it, for a group sampled at `group`."""
        if (origin := _origin(model, group)) is not None:
            x = (x - origin) / DAY if seen.dated else x - origin
        return np.log(x.to_numpy(float)) if ratios else x.to_numpy(float)

    def fit_group(label: Label, rows: pd.DataFrame) -> dict[str, "Result"]:
        at = on_axis(rows.x, rows.x)
        if model == "holling":
            results = _ranked(lambda name: models.fit_curve(name, at, rows, options), label)
        elif model in OF_SPECIES:
            results = {model: models.fit_species(model, at, rows, seen.y_names, options)}
        else:
            results = {model: models.fit_curve(model, at, rows, options)}
        if origin := _origin(model, rows.x):
            log.info("%sN0 is the number at the first sample, %s", label.prefix, when(origin))
        name, best = next(iter(results.items()))
        shared: list[Doubt] = []
        if model == "seasonal":
            shared += fit_checks.part_of_cycle(at, options.period, dated=dated)
        if not sum_rows:
            along = at % options.period if model == "seasonal" else at
            residuals = _residuals(best.fit, at, rows, on_logs=on_logs)
            shared += pooling.unlike_rows(seen, rows, along, residuals, _UNLIKE)
        for result in results.values():
            result.doubts += shared
        warn(best.doubts, label.prefix + f"{name}: " * (name != model))
        return results

    found = seen.each_group(fit_group)
    if plot is not None:
        log_axes = "x" * (ratios or (on_logs and model == "power")) + "y" * on_logs
        fits = {label: {name: r.fit for name, r in each.items()} for label, each in found.items()}
        plots.save(plots.fits(seen, fits, on_axis, log_axes), Path(plot), force=force)
    if model == "rogers":
        tables = trials.tables({label: each[model] for label, each in found.items()}, options)
    else:
        tables = {label: _parameters(each, model, ratios) for label, each in found.items()}
    table = seen.stack(tables)
    table["flags"] = table.pop("flags")
    return table


def _in_cycle(seen: Observations, period: float) -> Observations:
    """Dates become days: of the year for an annual wave, or else counted on across years."""
    x = seen.rows.x
    if seen.dated and round(period, 0) in (YEAR, YEAR + 1):
        seen = seen.with_x(x.dt.day_of_year.astype(float), "day of the year")
    elif seen.dated:
        year = x.min().year
        days = (x - np.datetime64(f"{year}-01-01")) / DAY + 1
        seen = seen.with_x(days, f"day (1 is 1 January {year})")
        log.info("the phase is in days, and day 1 is 1 January %d", year)
    return seen


def _residuals(fit: Fit, x: Array, rows: pd.DataFrame, *, on_logs: bool) -> Array:
    """Of each row, as a share of the range of its series."""
    levels, at = np.unique(x, return_inverse=True)
    curve = fit.predict(levels)
    expected = curve[at, rows.series.to_numpy()] if curve.ndim > 1 else curve[at]
    y = rows.y.to_numpy()
    if on_logs:
        y, expected = np.log(y), np.log(expected)
    ranges = pd.Series(y).groupby(rows.series.to_numpy()).transform(np.ptp).to_numpy()
    return floats((y - expected) / np.where(ranges > 0, ranges, np.inf))


def _origin(model: str, times: "pd.Series[Any]") -> Any:
    """The first sample, if N0 is given there: for species, dates, and times such as 1970-1990."""
    if model not in OF_GROWTH:
        return None
    first = times.min()
    far = times.dtype.kind == "M" or abs(first) > 5 * (times.max() - first)
    return first if far or model in OF_SPECIES else None


def _ranked(estimate: Callable[[str], "Result"], label: Label) -> dict[str, "Result"]:
    results, failures = {}, {}
    for name in RESPONSES:
        try:
            results[name] = estimate(name)
        except EstimationError as error:
            failures[name] = error
    if not results:
        raise failures["holling2"]
    for name, failure in failures.items():
        log.warning("%s%s is left out of the ranking: %s", label.prefix, name, failure)
    return dict(sorted(results.items(), key=lambda item: item[1].fit.aic))


def _parameters(results: dict[str, "Result"], model: str, ratios: bool) -> pd.DataFrame:
    if model == "holling":
        tables = {name: each.table().assign(aic=each.fit.aic) for name, each in results.items()}
        table = pd.concat(tables, names=["model"]).reset_index("model")
        # An exact fit has an AIC of minus infinity.
        return table.assign(delta_aic=(table.aic - table.aic.min()).fillna(0))
    table = results[model].table()
    if ratios:
        eta = table.set_index("parameter").loc["log_preferred_ratio"]
        with np.errstate(over="ignore"):
            ratio, low, high = np.exp([eta["estimate"], eta["low"], eta["high"]])
        error = ratio * eta["std_error"]
        row: Any = ["preferred_ratio", ratio, error, low, high, eta["flags"]]
        table.loc[len(table)] = row
    return table
