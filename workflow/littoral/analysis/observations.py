"""A user's x, y and groups, from arrays or a data frame, checked and split by group."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.errors import EstimationError, InputError
from littoral.reading.header import find_column, plain_name, quote

log = logging.getLogger(__name__)

DAY = pd.Timedelta(days=1)
Result = TypeVar("Result")


@dataclass(frozen=True)
class Observations:
    """Complete rows with the columns x, y and, if `by_name` is set, group."""

    rows: pd.DataFrame
    x_name: str
    y_name: str
    by_name: str | None

    @property
    def dated(self) -> bool:
        return self.rows.x.dtype.kind == "M"

    def with_x(self, x: "pd.Series[Any]", name: str) -> "Observations":
        return replace(self, rows=self.rows.assign(x=x.to_numpy()), x_name=name)

    def place(self, wrong: "pd.Series[bool]", axis: str) -> str:
        """The first row where `wrong` holds. A table from `read_table` knows its lines."""
        name = self.x_name if axis == "x" else self.y_name
        word = "line" if self.rows.index.name == "line" else "row"
        return f"{word} {wrong.idxmax()}, column {quote(name)}"

    def refuse(self, wrong: "pd.Series[bool]", axis: str, problem: str, remedy: str) -> None:
        if wrong.any():
            value = self.rows[axis].to_numpy()[wrong.argmax()]
            raise InputError(f"{value:g} {problem}", remedy, place=self.place(wrong, axis))

    def groups(self) -> dict[object, pd.DataFrame]:
        """In natural order (9 before 10). Without groups, the one label is None."""
        if self.by_name is None:
            return {None: self.rows}
        parts = self.rows.groupby("group", sort=False, observed=True)
        return dict(sorted(parts, key=lambda part: _natural(part[0])))

    def each_group(
        self, estimate: Callable[[object, pd.DataFrame], Result]
    ) -> dict[object, Result]:
        """A group without an estimate is named in the log. If none has one, that is an error."""
        results, failures = {}, {}
        for label, rows in self.groups().items():
            try:
                results[label] = estimate(label, rows)
            except EstimationError as error:
                failures[label] = error
        if not results:
            label, first = next(iter(failures.items()))
            if label is None:
                raise first
            place = f"group {quote(str(label))}" + " (nor does any other fit)" * (len(failures) > 1)
            raise EstimationError(first.cause, first.remedy, place=place)
        for label, failure in failures.items():
            log.warning("%sno result: %s", about(label), failure)
        return results

    def stack(self, tables: dict[object, pd.DataFrame]) -> pd.DataFrame:
        """One table, whose first column names the group."""
        table = pd.concat(tables.values(), ignore_index=True)
        if self.by_name is not None:
            labels = [label for label, part in tables.items() for _ in range(len(part))]
            name = f"by_{self.by_name}" if self.by_name in table else self.by_name
            table.insert(0, name, pd.Series(labels))
        return table


def about(label: object) -> str:
    """The start of a message about one group."""
    return "" if label is None else f"group {quote(str(label))}: "


def gather(
    x: str | ArrayLike, y: str | ArrayLike, data: pd.DataFrame | None, by: str | ArrayLike | None
) -> Observations:
    """Each of x, y and by is an array or a column's name. Incomplete rows are counted aloud."""
    given = {"x": x, "y": y} | ({} if by is None else {"group": by})
    columns = {role: _column(values, data, role) for role, values in given.items()}
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("x, y and by differ in length", "Give one value of each for every row")
    names = {role: str(role if c.name is None else c.name) for role, c in columns.items()}
    index = columns["x"].index
    columns["x"], columns["y"] = _times_or_numbers(columns["x"]), _numbers(columns["y"], "y")
    rows = pd.DataFrame({role: column.array for role, column in columns.items()}, index=index)
    complete = rows.dropna()
    if len(complete) < len(rows):
        log.warning("rows skipped for a missing value: %d", len(rows) - len(complete))
    if complete.empty:
        raise EstimationError("too few points: no row is complete", "Give values of x and y")
    if by is not None:
        complete = complete.assign(group=_one_spelling(complete.group).array)
    seen = Observations(complete, names["x"], names["y"], names.get("group"))
    for axis in "y" if seen.dated else "xy":
        seen.refuse(complete[axis].abs() == np.inf, axis, "is infinite", "Correct it")
    return seen


def _column(values: str | ArrayLike, data: pd.DataFrame | None, role: str) -> "pd.Series[Any]":
    if isinstance(values, str):
        if data is None:
            raise InputError(f"{values!r} names a column, but there is no table", "Pass `data`")
        return data.iloc[:, find_column([str(name) for name in data.columns], values)]
    if np.ndim(values) != 1:
        raise InputError(f"{role} is not a list of values", "Give a one-dimensional array")
    return pd.Series(values)


def _times_or_numbers(x: "pd.Series[Any]") -> "pd.Series[Any]":
    if pd.api.types.infer_dtype(x) in ("date", "datetime", "datetime64"):
        return pd.to_datetime(x, utc=True).dt.tz_localize(None)
    return x.dt.total_seconds() / DAY.total_seconds() if x.dtype.kind == "m" else _numbers(x, "x")


def _numbers(values: "pd.Series[Any]", role: str) -> "pd.Series[Any]":
    try:
        return values.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"{role} holds values that are not numbers",
            "Convert text to numbers or dates first; read_table does that for a file",
        ) from None


def _natural(label: object) -> list[tuple[str, int]]:
    pieces = re.findall(r"(\D*)(\d{0,18})", str(label))
    return [(text.casefold(), int(digits or -1)) for text, digits in pieces] + [(str(label), 0)]


def _one_spelling(labels: "pd.Series[Any]") -> "pd.Series[Any]":
    """`North` and `north` are one group. `AA` and `Aa` may be genotypes, so they stay two."""
    commonest: dict[str, Any] = {}
    merged = {}
    for label in labels.value_counts().loc[lambda count: count > 0].index:
        key = plain_name(str(label)).rstrip(".").removesuffix(".0")
        usual = commonest.setdefault(key, label)
        if usual != label:
            is_word = len(set(filter(str.isalpha, key))) >= 3
            merged[label] = usual if is_word else label
            taken = "one group" if is_word else "two groups"
            log.warning("%s and %s are taken as %s", quote(str(usual)), quote(str(label)), taken)
    return labels.map(lambda label: merged.get(label, label)) if merged else labels
