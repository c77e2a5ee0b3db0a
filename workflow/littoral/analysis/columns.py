"""Finds the columns that a user means: by name, by formula, or given as arrays."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from littoral.ecology.arrays import Mask
from littoral.errors import InputError
from littoral.reading import formula, gaps
from littoral.reading.column import Column
from littoral.reading.conditions import Condition, chosen
from littoral.reading.header import find_column, matches, plain_name

Columns = str | Sequence[str] | ArrayLike | Mapping[str, ArrayLike] | pd.DataFrame
"""A name or names in the table, an array, or arrays under their names."""


class Given(NamedTuple):
    """The user's columns by their role, each as long as the table.

    `xs` has one column, or several that make up a date, such as year, month and day.
    """

    xs: list["pd.Series[Any]"]
    ys: list["pd.Series[Any]"]
    bys: list["pd.Series[Any]"]
    numbers: list["pd.Series[Any]"]
    """Further numbers that the model takes, such as the duration of each trial."""
    table: pd.DataFrame

    def others(self) -> pd.DataFrame:
        """Return the table's columns that have no role, not even within a formula."""
        used = [str(column.name) for column in (*self.xs, *self.ys, *self.bys, *self.numbers)]
        for column in (*self.xs, *self.ys, *self.numbers):
            if formula.computes(str(column.name)):
                used += formula.names_in(str(column.name))
        return self.table.loc[:, [not matches(used, [str(name)]) for name in self.table.columns]]


class Source(NamedTuple):
    """A user's table, with the codes and conditions that a formula of its columns must heed."""

    data: pd.DataFrame | None
    codes: gaps.MissingCodes
    conditions: list[Condition]

    def measured(self, values: Any, role: str) -> list["pd.Series[Any]"]:
        """Return the columns that `values` stands for, and compute any that is a formula.

        A text such as "offered - alive" is a formula unless a column has that name.
        """
        if isinstance(values, list | tuple) and values and _are_names(values, self.data):
            return [self.measured(name, role)[0] for name in values]
        found = formula.of_columns(values, _header(self.data)) if isinstance(values, str) else None
        if found is None or self.data is None:
            return columns_of(values, self.data, role)
        used = {
            name: without_codes(columns_of(name, self.data, role)[0], self.codes)
            for name in found.names
        }
        table = pd.DataFrame({name: column.array for name, column in used.items()}, self.data.index)
        # Only the chosen rows are computed, since the formula may have no value in the others.
        keep = chosen_rows(self.conditions, self.data, self.codes)
        computed = np.full(len(table), np.nan)
        computed[keep] = formula.computed(found, table[keep])
        return [pd.Series(computed, table.index, name=values)]


def given_columns(
    x: Any,
    y: Columns,
    by: Columns | None,
    species: str | None,
    numbers: Mapping[str, str],
    source: Source,
) -> Given:
    """Find the columns that the arguments of `fit` or `peaks` stand for."""
    data = source.data
    # A text such as year,month,day names the parts of a date, unless a column has that name.
    is_name = isinstance(x, str) and matches(_header(data), [x])
    if isinstance(x, str) and not is_name and matches(_header(data), x.split(",")):
        x = x.split(",")
    xs = source.measured(x, "x")
    ys = source.measured(y, "y")
    bys = [] if by is None else columns_of(by, data, "group")
    if species:
        bys += columns_of(species, data, "group")
    further = [source.measured(name, role)[0] for role, name in numbers.items()]
    if not ys or len({column.name for column in ys}) < len(ys):
        raise InputError("y must name one or more different columns", "Give each once")
    size = len(xs[0])
    if any(len(column) != size for column in (*ys, *bys, *further)):
        raise InputError("x, y and by differ in length", "Give one value of each for every row")
    table = data if data is not None and len(data) == size else pd.DataFrame(index=range(size))
    return Given(xs, ys, bys, further, table)


def columns_of(values: Any, data: pd.DataFrame | None, role: str) -> list["pd.Series[Any]"]:
    """Return the columns meant by a name, a list of names, an array or a mapping of arrays."""
    if isinstance(values, str):
        if data is None:
            raise InputError(f"{values!r} names a column, but there is no table", "Pass `data`")
        column = data.iloc[:, find_column(_header(data), values)]
        is_repeated = _header(data).count(str(column.name)) > 1
        return [column.rename(values if is_repeated else str(column.name))]
    if isinstance(values, list | tuple) and _are_names(values, data):
        return [columns_of(name, data, role)[0] for name in values]
    if role != "x" and isinstance(values, Mapping | pd.DataFrame):
        return [columns_of(each, None, role)[0].rename(str(name)) for name, each in values.items()]
    if np.ndim(values) != 1:
        raise InputError(f"{role} is not a list of values", "Give a one-dimensional array")
    column = pd.Series(values)
    return [column.rename(role if column.name is None else str(column.name))]


def _header(data: pd.DataFrame | None) -> list[str]:
    return [] if data is None else [str(name) for name in data.columns]


def _are_names(values: Sequence[Any], data: pd.DataFrame | None) -> bool:
    """Tell whether a list of texts names columns, and is not a label for each row.

    A list that is as long as the table could be either. It counts as names only if each text names
    a different column.
    """
    if data is None or not all(isinstance(value, str) for value in values):
        return False
    if len(values) != len(data):
        return True
    return matches(_header(data), values) == len(set(values)) == len(data)


def as_text(values: "pd.Series[Any]") -> Column:
    """Convert a frame's column to the cells that the reader would have found in a file."""
    cells = values.astype(str).str.strip().where(values.notna(), "")
    return Column(None, str(values.name), cells.tolist(), values.index.tolist())


def one_spelling(label: str) -> str:
    """Return the form in which labels are compared, so that 'Acartia sp.' equals 'acartia sp'."""
    return plain_name(label).rstrip(".")


def chosen_rows(conditions: list[Condition], table: pd.DataFrame, codes: gaps.MissingCodes) -> Mask:
    """Mark the rows that meet all conditions of `where`."""
    if conditions and table.columns.empty:
        raise InputError(
            "`where` names columns, but there is no table of these rows", "Pass `data`"
        )
    pairs = [(each, as_text(columns_of(each.column, table, "where")[0])) for each in conditions]
    return np.array(chosen(pairs, len(table), codes), dtype=bool)


def without_codes(values: "pd.Series[Any]", codes: gaps.MissingCodes) -> "pd.Series[Any]":
    """Replace the codes for a missing value, such as -999, with NaN."""
    if not codes.words:
        return values
    return values.mask(values.isin([each for each in values.unique() if str(each) in codes]))
