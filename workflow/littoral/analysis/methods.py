"""The papers' methods on a user's arrays or data frame: what `fit` and `peaks` print."""

import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis.observations import DAY, Observations, about, gather
from littoral.ecology import curves
from littoral.ecology.arrays import Array
from littoral.ecology.functional_response import fit_response
from littoral.ecology.least_squares import Fit
from littoral.ecology.peaks import DAY_COLUMNS, find_peaks
from littoral.errors import EstimationError, InputError

__all__ = ["MODELS", "fit", "peaks"]

log = logging.getLogger(__name__)

_RESPONSES = ("holling1", "holling2", "holling3")
MODELS = ("power", "logistic", *_RESPONSES, "holling", "seasonal", "size-preference")
_YEAR = 365


def fit(
    model: str,
    x: str | ArrayLike,
    y: str | ArrayLike,
    data: pd.DataFrame | None = None,
    *,
    by: str | ArrayLike | None = None,
    counts: bool = False,
    on_logs: bool = False,
    period: float | None = None,
    log_ratio: bool = False,
    plot: str | Path | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Fit one of `MODELS`: a row for each parameter, with its error and 95% interval.

    `x`, `y` and `by` are arrays, or names of columns in `data`. "holling" fits all three
    responses and ranks them by AIC. `counts` fits responses by binomial likelihood; `on_logs` fits
    a power law to logarithms; `period` is that of the seasonal wave (365); `log_ratio` says that
    the size ratios are natural logarithms already. `plot` names a png, svg or pdf file to draw,
    which is replaced only with `force`.
    """
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}", f"Use one of {', '.join(MODELS)}")
    for option, given, owner in (
        ("counts", counts, "holling"),
        ("on-logs", on_logs, "power"),
        ("period", period is not None, "seasonal"),
        ("log-ratio", log_ratio, "size-preference"),
    ):
        if given and not model.startswith(owner):
            raise InputError(f"--{option} belongs to {owner}, not to {model}", "Leave it out")
    seen = gather(x, y, data, by)
    ratios = model == "size-preference" and not log_ratio
    _check_values(model, seen, counts=counts, on_logs=on_logs, ratios=ratios)
    period = _YEAR if period is None else period
    if model == "seasonal":
        seen = _in_cycle(seen, period)
    estimators: dict[str, Callable[[Any, Any], Fit]] = {
        "power": partial(curves.fit_power, on_logs=on_logs),
        "holling1": partial(fit_response, 1, counts=counts),
        "holling2": partial(fit_response, 2, counts=counts),
        "holling3": partial(fit_response, 3, counts=counts),
        "logistic": curves.fit_logistic,
        "seasonal": partial(curves.fit_seasonal, period=period),
        "size-preference": curves.fit_size_preference,
    }

    def on_axis(x: "pd.Series[Any]", group: "pd.Series[Any]") -> Array:
        """x as the estimator takes it, for a group sampled at `group`."""
        if model == "logistic" and (origin := _origin(group)) is not None:
            x = (x - origin) / DAY if seen.dated else x - origin
        return np.log(x.to_numpy(float)) if ratios else x.to_numpy(float)

    def fit_group(label: object, rows: pd.DataFrame) -> dict[str, Fit]:
        at = on_axis(rows.x, rows.x)
        if model == "holling":
            fits = _ranked({name: estimators[name] for name in _RESPONSES}, label, at, rows.y)
        else:
            fits = {model: estimators[model](at, rows.y)}
        if model == "logistic" and (origin := _origin(rows.x)) is not None:
            when = str(origin).removesuffix(" 00:00:00").removesuffix(".0")
            log.info("%sN0 is the number at the first sample, %s", about(label), when)
        if counts:
            _warn_of_overdispersion(next(iter(fits.values())), label, rows)
        return fits

    found = seen.each_group(fit_group)
    if plot is not None:
        from littoral.analysis import plots

        log_axes = "xy" if on_logs else "x" if ratios else ""
        chart = plots.fits(seen, found, on_axis, log_axes)
        plots.save(chart, Path(plot), force=force)
    return seen.stack({label: _parameters(fits, model, ratios) for label, fits in found.items()})


def peaks(
    x: str | ArrayLike,
    y: str | ArrayLike,
    data: pd.DataFrame | None = None,
    *,
    by: str | ArrayLike | None = None,
    window: int = 3,
    min_fold: float = 2,
    min_height: float = 0.01,
    max_gap: float | None = None,
    plot: str | Path | None = None,
    force: bool = False,
) -> pd.DataFrame:
    """Heip & Smol's Table I for densities `y` at times `x`: a row for each peak.

    With dates, the days in the table are dates and the rates are per day. A peak of the running
    mean of `window` samples stands `min_fold` times above its troughs, reaches the share
    `min_height` of the highest, and spans no more than `max_gap` without a sample. The other
    arguments are as for `fit`.
    """
    seen = gather(x, y, data, by)
    seen.refuse(seen.rows.y < 0, "y", "is negative, which a density cannot be", "Correct it")
    # In a survey, samples of one day are replicates. A short experiment keeps its hours.
    daily = seen.dated and seen.rows.x.max() - seen.rows.x.min() >= 30 * DAY
    if daily:
        seen = seen.with_x(seen.rows.x.dt.floor("D"), seen.x_name)
    origin = seen.rows.x.min()

    def as_time(values: Any) -> "pd.Series[Any]":
        days = pd.Series(values, dtype=float)
        if not seen.dated:
            return days
        seconds = (days.round() * 86_400 if daily else days * 86_400).round()
        moments: pd.Series[Any] = origin + seconds.astype("int64").astype("timedelta64[s]")
        return moments

    def describe(label: object, rows: pd.DataFrame) -> pd.DataFrame:
        days = (rows.x - origin) / DAY if seen.dated else rows.x
        table = find_peaks(
            days, rows.y, window=window, min_fold=min_fold, min_height=min_height, max_gap=max_gap
        )
        for key, reason in (
            ("too_short", "with too few samples above zero for two regressions"),
            ("too_low", f"below {min_height:g} of the highest (--min-height)"),
        ):
            if tops := table.attrs.pop(key):
                when = ", ".join(as_time(tops[:5]).astype(str)) + ", ..." * (len(tops) > 5)
                noun = "peak" if len(tops) == 1 else "peaks"
                log.warning("%sleft out %d %s %s: %s", about(label), len(tops), noun, reason, when)
        if zeros := int((rows.y.groupby(days.to_numpy()).max() == 0).sum()):
            log.info("%ssampling days at zero, which no regression uses: %d", about(label), zeros)
        return table.assign(**{name: as_time(table[name]) for name in DAY_COLUMNS})

    found = seen.each_group(describe)
    if plot is not None:
        from littoral.analysis import plots

        plots.save(plots.peaks(seen, found), Path(plot), force=force)
    return seen.stack(found)


def _check_values(
    model: str, seen: Observations, *, counts: bool, on_logs: bool, ratios: bool
) -> None:
    """What the estimators would refuse too, but here the row can be named."""
    x, y = seen.rows.x, seen.rows.y
    if seen.dated and model not in ("logistic", "seasonal"):
        raise InputError(f"{model} takes numbers as x, not dates", "Choose another column")
    if ratios:
        seen.refuse(x <= 0, "x", "is no size ratio", "If x holds logarithms, add --log-ratio")
    elif on_logs:
        for axis, values in (("x", x), ("y", y)):
            seen.refuse(values <= 0, axis, "has no logarithm", "Leave out the row, or --on-logs")
    elif model == "power" or model.startswith("holling"):
        seen.refuse(x < 0, "x", f"is negative, where {model} has no value", "Correct it")
    if counts:
        for axis, values in (("x", x), ("y", y)):
            whole = (values % 1 == 0) & (values >= 0)
            seen.refuse(~whole, axis, "is not a count", "Correct it, or leave out --counts")
        seen.refuse(y > x, "y", "is more than the number offered", "Give the prey offered as x")
    elif model == "logistic":
        seen.refuse(y < 0, "y", "is negative, which a density cannot be", "Correct it")
    elif model != "seasonal" and (y < 0).any() and (y > 0).any():
        # A rate that is measured as a difference can truly fall below zero.
        log.warning("%s: a negative value is fitted as it stands", seen.place(y < 0, "y"))


def _in_cycle(seen: Observations, period: float) -> Observations:
    """Dates become days: of the year for an annual wave, or else counted on across years."""
    if not 0 < period < np.inf:
        raise InputError(f"the period cannot be {period:g}", "Give a positive number")
    x = seen.rows.x
    if seen.dated and round(period, 0) in (_YEAR, _YEAR + 1):
        seen = seen.with_x(x.dt.day_of_year.astype(float), "day of the year")
    elif seen.dated:
        year = x.min().year
        days = (x - np.datetime64(f"{year}-01-01")) / DAY + 1
        seen = seen.with_x(days, f"day (1 is 1 January {year})")
        log.info("the phase is in days, and day 1 is 1 January %d", year)
    if (span := seen.rows.x.max() - seen.rows.x.min()) < period / 2:
        log.warning(
            "x spans %g, under half the period of %g; if x is not in days, give --period",
            *(span, period),
        )
    return seen


def _origin(times: "pd.Series[Any]") -> Any:
    """The first sample, if time 0 means nothing: for dates, and for times such as 1970-1990."""
    first = times.min()
    far = times.dtype.kind == "M" or abs(first) > 5 * (times.max() - first)
    return first if far else None


def _ranked(
    estimators: dict[str, Callable[[Any, Any], Fit]], label: object, x: Array, y: ArrayLike
) -> dict[str, Fit]:
    fits, failures = {}, {}
    for name, estimator in estimators.items():
        try:
            fits[name] = estimator(x, y)
        except EstimationError as error:
            failures[name] = error
    if not fits:
        raise failures["holling2"]
    for name, failure in failures.items():
        log.warning("%s%s is left out of the ranking: %s", about(label), name, failure)
    return dict(sorted(fits.items(), key=lambda item: item[1].aic))


def _warn_of_overdispersion(best: Fit, label: object, rows: pd.DataFrame) -> None:
    from scipy.special import chdtrc

    offered, eaten = rows.x[rows.x > 0], rows.y[rows.x > 0]
    expected = best.predict(offered)
    variance = np.maximum(expected * (1 - expected / offered), 1e-9)
    pearson = ((eaten - expected) ** 2 / variance).sum()
    freedom = len(offered) - len(best.estimates)
    if chdtrc(freedom, pearson) < 0.05:
        log.warning(
            "%sthe counts vary %.1f times as much as binomial counts, "
            "so the standard errors may be %.1f times too small",
            *(about(label), pearson / freedom, np.sqrt(pearson / freedom)),
        )


def _parameters(fits: dict[str, Fit], model: str, ratios: bool) -> pd.DataFrame:
    if model == "holling":
        tables = {name: each.table().assign(aic=each.aic) for name, each in fits.items()}
        table = pd.concat(tables, names=["model"]).reset_index("model")
        # An exact fit has an AIC of minus infinity.
        return table.assign(delta_aic=(table.aic - table.aic.min()).fillna(0))
    table = fits[model].table()
    if ratios:
        eta = table.set_index("parameter").loc["log_preferred_ratio"]
        with np.errstate(over="ignore"):
            ratio, low, high = np.exp([eta["estimate"], eta["low"], eta["high"]])
        table.loc[len(table)] = ["preferred_ratio", ratio, ratio * eta["std_error"], low, high]
    return table
