"""Turns a user's arrays or data frame into checked observations."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis.absences import Survey, with_absences
from littoral.analysis.columns import (
    Columns,
    Source,
    as_text,
    given_columns,
    one_spelling,
    without_codes,
)
from littoral.analysis.observations import DAY, Observations
from littoral.errors import EstimationError, InputError
from littoral.reading import gaps, short_dates, times, values
from littoral.reading.column import Column
from littoral.reading.conditions import Where, is_word, parse_conditions
from littoral.reading.header import quote

log = logging.getLogger(__name__)


def gather(
    x: str | ArrayLike,
    y: Columns,
    data: pd.DataFrame | None,
    by: Columns | None = None,
    where: Where | None = None,
    missing: gaps.Codes = (),
    species: str | None = None,
    *,
    numbers: Mapping[str, str] | None = None,
    survey: Survey | None = None,
) -> Observations:
    """Check the user's values and return the complete rows, with a warning if any are skipped.

    The column `species` becomes the last of the groups. `numbers` names the columns of further
    values that the model takes. With `survey`, rows that a taxon lacks are looked for.
    """
    if not isinstance(data, pd.DataFrame | None):
        raise InputError(
            f"`data` is a {type(data).__name__}, and no data frame",
            "Make one with pandas.DataFrame, or from a file with read_table",
        )
    codes = gaps.MissingCodes(missing)
    source = Source(data, codes, parse_conditions(where))
    given = given_columns(x, y, by, species, numbers or {}, source)
    given, absent = with_absences(given, source, survey)
    xs = [without_codes(column, codes) for column in given.xs]
    x_values = _joined_dates(xs) if len(xs) > 1 else _times_or_numbers(xs[0])
    group, labels = _groups([without_codes(column, codes) for column in given.bys], len(x_values))
    # Each y gets a copy of these columns. `Observations` says what they mean.
    shared = {
        "x": x_values.array,
        "group": group,
        "row": np.arange(len(x_values)),
        "absent": absent,
    }
    for role, column in zip(numbers or {}, given.numbers, strict=True):
        shared[role] = _numbers(without_codes(column, codes), role).array
    # pandas cannot group by a column, such as `group`, if a level of the index has the same name.
    index = xs[0].index.set_names([name if name == "line" else None for name in xs[0].index.names])
    parts = []
    for series, column in enumerate(given.ys):
        measured = _numbers(without_codes(column, codes), "y")
        rows = pd.DataFrame({**shared, "y": measured.array}, index=index)
        complete = rows[rows.group >= 0].dropna().assign(series=series)
        parts.append(complete)
        skipped = len(rows) - len(complete)
        if skipped and len(given.ys) > 1:
            name = quote(str(column.name))
            log.warning("rows of %s skipped for a missing value: %d", name, skipped)
        elif skipped and rows.index.name != "line":  # Or `read_table` has warned already.
            log.warning("rows skipped for a missing value: %d", skipped)
    if all(part.empty for part in parts):
        raise EstimationError("too few points: no row is complete", "Give values of x and y")
    observed = Observations(
        pd.concat(parts),
        str(x_values.name),
        tuple(str(column.name) for column in given.ys),
        tuple(str(column.name) for column in given.bys),
        labels,
        given.others(),
        number_names=numbers or {},
    )
    axes = ["y"] if observed.dated else ["x", "y"]
    for role in [*axes, *observed.number_names]:
        for column in observed.columns(role):
            values.check_measured(column, codes)
    return observed


def _joined_dates(parts: list["pd.Series[Any]"]) -> "pd.Series[Any]":
    """Join columns such as year, month and day into dates."""
    name = ",".join(str(part.name) for part in parts)
    column = times.joined([as_text(part) for part in parts], name)
    return pd.Series(times.parse_dates(column, None), dtype="datetime64[us]", name=name)


def _times_or_numbers(x: "pd.Series[Any]") -> "pd.Series[Any]":
    """Convert x to dates if it holds any kind of them, and otherwise to numbers."""
    kind = pd.api.types.infer_dtype(x)
    if kind in ("date", "datetime", "datetime64"):
        return pd.to_datetime(x, utc=True).dt.tz_localize(None)
    if isinstance(x.dtype, pd.PeriodDtype):
        return pd.Series(x.dt.start_time)
    if x.dtype.kind == "m":
        log.info("the lengths of time in x are counted in days, so rates are per day")
        return pd.Series(x.dt.total_seconds() / DAY.total_seconds())
    if kind == "string" and pd.to_numeric(x, errors="coerce").isna().all():
        return _parsed_times(as_text(x))
    numbers = _numbers(x, "x")
    # A column whose index is "line" is from `read_table`, which has looked for dates already.
    if x.index.name != "line":
        _check_for_dates(numbers, is_float=x.dtype.kind == "f")
    return numbers


def _parsed_times(column: Column) -> "pd.Series[Any]":
    """Read texts such as 12:30:00 as elapsed hours, and any others as dates."""
    try:
        if hours := times.elapsed_hours(column):
            return pd.Series(hours, name=column.name)
        return pd.Series(times.parse_dates(column, None), dtype="datetime64[us]", name=column.name)
    except InputError as error:
        remedy = "Convert text to numbers or dates first; read_table does that for a file"
        raise InputError(f"x holds values that are not numbers: {error.cause}", remedy) from None


def _check_for_dates(x: "pd.Series[float]", *, is_float: bool) -> None:
    """Refuse integers that spell dates, such as 202001. Floats get only a warning."""
    cells = [f"{value:.15g}" for value in x.dropna().unique()[:200]]
    for reading in short_dates.digit_readings(cells, str(x.name)).values():
        if len(reading) == len(cells) > 3:
            cause = f"x looks like dates: {cells[0]} may be {reading[cells[0]].date()}"
            remedy = "Convert it with pandas.to_datetime, or read the file with read_table"
            if not is_float:
                raise InputError(cause, f"{remedy}. Give plain numbers as floats")
            log.warning("%s, but is taken as plain numbers. %s.", cause, remedy)
            return


def _numbers(column: "pd.Series[Any]", role: str) -> "pd.Series[Any]":
    try:
        return column.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"{role} holds values that are not numbers",
            "Convert text to numbers or dates first; read_table does that for a file",
        ) from None


def _groups(columns: list["pd.Series[Any]"], size: int) -> tuple[list[int], list[tuple[Any, ...]]]:
    """Return the number of each row's group, or -1 if it lacks a value, and the groups' labels."""
    if not columns:
        return [0] * size, [()]
    positions: dict[tuple[Any, ...], int] = {}
    lacking = np.any([column.isna() for column in columns], axis=0)
    rows = zip(lacking, zip(*map(_with_one_spelling, columns), strict=True), strict=True)
    group = []
    for lacks, label in rows:
        group.append(-1 if lacks else positions.setdefault(label, len(positions)))
    return group, list(positions)


def _with_one_spelling(labels: "pd.Series[Any]") -> "pd.Series[Any]":
    """Give labels such as 'Site 9' and 'site 9' their commonest spelling, with a warning.

    Numbers that are written in two ways, such as 1 and 1.0, stay apart, and also get a warning.
    """
    commonest: dict[str, Any] = {}
    merged = {}
    for label in labels.value_counts().loc[lambda count: count > 0].index:
        key = one_spelling(str(label)).removesuffix(".0")
        usual = commonest.setdefault(key, label)
        if usual != label:
            merged[label] = usual if is_word(key) else label
            taken = "one group" if is_word(key) else "two groups"
            log.warning("%s and %s are taken as %s", quote(str(usual)), quote(str(label)), taken)
    return labels.map(lambda label: merged.get(label, label)) if merged else labels
