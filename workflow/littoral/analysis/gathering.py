"""From a user's arrays or data frame to checked observations."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.analysis.observations import DAY, Observations
from littoral.errors import EstimationError, InputError
from littoral.reading import gaps, short_dates, times
from littoral.reading.column import Column
from littoral.reading.conditions import Where, chosen, is_word, parse_conditions
from littoral.reading.header import find_column, matches, plain_name, quote

log = logging.getLogger(__name__)

Columns = str | Sequence[str] | ArrayLike | Mapping[str, ArrayLike] | pd.DataFrame
"""A name or names in the table, an array, or arrays under their names."""


def gather(
    x: str | ArrayLike,
    y: Columns,
    data: pd.DataFrame | None,
    by: Columns | None = None,
    where: Where | None = None,
    missing: gaps.Codes = (),
    species: str | None = None,
) -> Observations:
    """Incomplete rows are counted aloud. The column `species` becomes the last of the groups."""
    if not isinstance(data, pd.DataFrame | None):
        raise InputError(
            f"`data` is a {type(data).__name__}, and no data frame",
            "Make one with pandas.DataFrame, or from a file with read_table",
        )
    codes = gaps.MissingCodes(missing)
    if isinstance(x, list | tuple) and _are_names(x, data):
        x = ",".join(map(str, x))
    joined = isinstance(x, str) and "," in x and not matches(_header(data), [x])
    xs = _columns(str(x).split(",") if joined else x, data, "x", named=joined)
    ys, bys = _columns(y, data, "y"), [] if by is None else _columns(by, data, "group")
    bys += _columns(species, data, "group") if species else []
    if not ys or len({column.name for column in ys}) < len(ys):
        raise InputError("y must name one or more different columns", "Give each once")
    size = len(xs[0])
    if any(len(column) != size for column in (*ys, *bys)):
        raise InputError("x, y and by differ in length", "Give one value of each for every row")
    table = data if data is not None and len(data) == size else pd.DataFrame(index=range(size))
    used = [column.name for column in (*xs, *ys, *bys)]
    others = table.loc[:, [str(name) not in used for name in table.columns]]
    keep = _chosen(where, table)
    xs, ys, bys = ([_declared(c[keep], codes) for c in columns] for columns in (xs, ys, bys))
    at = _joined(xs, str(x)) if joined else _times_or_numbers(xs[0])
    group, labels = _groups(bys, len(at))
    shared = {"x": at.array, "group": group, "row": np.flatnonzero(keep)}
    parts = []
    for series, column in enumerate(ys):
        rows = pd.DataFrame({**shared, "y": _numbers(column, "y").array}, index=xs[0].index)
        parts.append(rows[rows.group >= 0].dropna().assign(series=series))
        if skipped := len(rows) - len(parts[-1]):
            which = f" of {quote(str(column.name))}" * (len(ys) > 1)
            log.warning("rows%s skipped for a missing value: %d", which, skipped)
    if all(part.empty for part in parts):
        raise EstimationError("too few points: no row is complete", "Give values of x and y")
    y_names, by_names = (tuple(str(column.name) for column in each) for each in (ys, bys))
    seen = Observations(pd.concat(parts), str(at.name), y_names, by_names, labels, others)
    _check_numbers(seen, codes)
    return seen


def check_densities(seen: Observations, fate: str) -> None:
    """Noise about a blank can dip below zero. `fate` tells the user what becomes of such values."""
    y = seen.rows.y
    floor = -gaps.SLIGHTLY_NEGATIVE * seen.rows.groupby("series").y.transform("max").clip(lower=0)
    remedy = "Correct it. If it stands for no value, say so with --missing CODE"
    seen.refuse(y < floor.to_numpy(), "y", "is negative, which a density cannot be", remedy)
    if count := int((y < 0).sum()):
        log.warning(
            "%s: slightly negative values %s: %d. If that is a code for no value, say so with "
            "--missing",
            *(seen.place(y < 0, "y"), fate, count),
        )


def _header(data: pd.DataFrame | None) -> list[str]:
    return [] if data is None else [str(name) for name in data.columns]


def _are_names(values: Sequence[Any], data: pd.DataFrame | None) -> bool:
    """A list of text names columns, unless it is a label for each row."""
    if data is None or not all(isinstance(value, str) for value in values):
        return False
    return len(values) != len(data) or matches(_header(data), values) == len(set(values)) == len(
        data
    )


def _columns(
    values: Any, data: pd.DataFrame | None, role: str, *, named: bool = False
) -> list["pd.Series[Any]"]:
    if isinstance(values, str):
        if data is None:
            raise InputError(f"{values!r} names a column, but there is no table", "Pass `data`")
        column = data.iloc[:, find_column(_header(data), values)]
        return [column.rename(str(column.name))]
    if named or (isinstance(values, list | tuple) and _are_names(values, data)):
        return [_columns(name, data, role)[0] for name in values]
    if role != "x" and isinstance(values, Mapping | pd.DataFrame):
        return [_columns(each, None, role)[0].rename(str(name)) for name, each in values.items()]
    if np.ndim(values) != 1:
        raise InputError(f"{role} is not a list of values", "Give a one-dimensional array")
    column = pd.Series(values)
    return [column.rename(role if column.name is None else str(column.name))]


def _as_text(values: "pd.Series[Any]") -> Column:
    cells = values.astype(str).str.strip().where(values.notna(), "")
    return Column(None, str(values.name), cells.tolist(), values.index.tolist())


def _chosen(where: Where | None, table: pd.DataFrame) -> "np.typing.NDArray[np.bool_]":
    conditions = parse_conditions(where)
    if conditions and table.columns.empty:
        raise InputError(
            "`where` names columns, but there is no table of these rows", "Pass `data`"
        )
    pairs = [(each, _as_text(_columns(each.column, table, "where")[0])) for each in conditions]
    return np.array(chosen(pairs, len(table)), dtype=bool)


def _declared(values: "pd.Series[Any]", codes: gaps.MissingCodes) -> "pd.Series[Any]":
    if not codes.words:
        return values
    return values.mask(values.isin([each for each in values.unique() if str(each) in codes]))


def _joined(parts: list["pd.Series[Any]"], name: str) -> "pd.Series[Any]":
    column = times.joined([_as_text(part) for part in parts], name)
    return pd.Series(times.parse_dates(column, None), dtype="datetime64[us]", name=name)


def _times_or_numbers(x: "pd.Series[Any]") -> "pd.Series[Any]":
    kind = pd.api.types.infer_dtype(x)
    if kind in ("date", "datetime", "datetime64"):
        return pd.to_datetime(x, utc=True).dt.tz_localize(None)
    if isinstance(x.dtype, pd.PeriodDtype):
        return pd.Series(x.dt.start_time)
    if x.dtype.kind == "m":
        log.info("the lengths of time in x are counted in days, so rates are per day")
        return pd.Series(x.dt.total_seconds() / DAY.total_seconds())
    if kind == "string" and pd.to_numeric(x, errors="coerce").isna().all():
        return _from_text(_as_text(x))
    numbers = _numbers(x, "x")
    # `read_table` has asked this of its own columns already.
    if x.index.name != "line":
        _check_for_dates(numbers, sure=x.dtype.kind == "f")
    return numbers


def _from_text(column: Column) -> "pd.Series[Any]":
    try:
        if hours := times.elapsed_hours(column):
            return pd.Series(hours, name=column.name)
        return pd.Series(times.parse_dates(column, None), dtype="datetime64[us]", name=column.name)
    except InputError as error:
        remedy = "Convert text to numbers or dates first; read_table does that for a file"
        raise InputError(f"x holds values that are not numbers: {error.cause}", remedy) from None


def _check_for_dates(x: "pd.Series[float]", *, sure: bool) -> None:
    """202001 is no day number. Floats are taken at their word, with a warning."""
    cells = [f"{value:.15g}" for value in x.dropna().unique()[:200]]
    for reading in short_dates.digit_readings(cells, str(x.name)).values():
        if len(reading) == len(cells) > 3:
            cause = f"x looks like dates: {cells[0]} may be {reading[cells[0]].date()}"
            remedy = "Convert it with pandas.to_datetime, or read the file with read_table"
            if not sure:
                raise InputError(cause, f"{remedy}. Give plain numbers as floats")
            log.warning("%s, but is taken as plain numbers. %s.", cause, remedy)
            return


def _numbers(values: "pd.Series[Any]", role: str) -> "pd.Series[Any]":
    try:
        return values.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"{role} holds values that are not numbers",
            "Convert text to numbers or dates first; read_table does that for a file",
        ) from None


def _check_numbers(seen: Observations, codes: gaps.MissingCodes) -> None:
    rows = seen.rows
    for axis in "y" if seen.dated else "xy":
        seen.refuse(rows[axis].abs() == np.inf, axis, "is infinite", "Correct it")
        for series in range(len(seen.y_names) if axis == "y" else 1):
            own = rows.series.to_numpy() == series
            if found := codes.suspect(rows[axis][own].tolist()):
                (code, problem), wrong = found, (rows[axis] == found[0]) & own
                if not gaps.could_be_measured(code):
                    seen.refuse(wrong, axis, problem, gaps.code_remedy(code))
                place = seen.place(wrong, axis)
                log.warning("%s: %g %s. %s.", place, code, problem, gaps.code_remedy(code))


def _groups(columns: list["pd.Series[Any]"], size: int) -> tuple[list[int], list[tuple[Any, ...]]]:
    """Each row's position among the labels, or -1 if it lacks one."""
    if not columns:
        return [0] * size, [()]
    positions: dict[tuple[Any, ...], int] = {}
    lacking = np.any([column.isna() for column in columns], axis=0)
    rows = zip(lacking, zip(*map(_one_spelling, columns), strict=True), strict=True)
    group = [-1 if lacks else positions.setdefault(row, len(positions)) for lacks, row in rows]
    return group, list(positions)


def _one_spelling(labels: "pd.Series[Any]") -> "pd.Series[Any]":
    commonest: dict[str, Any] = {}
    merged = {}
    for label in labels.value_counts().loc[lambda count: count > 0].index:
        key = plain_name(str(label)).rstrip(".").removesuffix(".0")
        usual = commonest.setdefault(key, label)
        if usual != label:
            merged[label] = usual if is_word(key) else label
            taken = "one group" if is_word(key) else "two groups"
            log.warning("%s and %s are taken as %s", quote(str(usual)), quote(str(label)), taken)
    return labels.map(lambda label: merged.get(label, label)) if merged else labels
