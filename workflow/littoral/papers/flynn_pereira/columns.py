"""Splits a table into plain arrays by its labels, and joins such arrays into a table again.

That is many times quicker than pandas on small tables, which counts because every wrong model is
judged too.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]
"""Some rows of a table, as one array for each column. Here the rows are the three species."""


def grouped(table: pd.DataFrame, *labels: str) -> dict[tuple[Any, ...], Columns]:
    """Return the columns of each group of rows, under the group's values of `labels`.

    So `grouped(windows, "reading", "window")["r-of-text", "year 2"]["mean"]` has three means.
    """
    lists = dict(zip(table.columns, table.to_numpy().T.tolist(), strict=True))
    rows: dict[tuple[Any, ...], list[int]] = {}
    for row, key in enumerate(zip(*(lists[label] for label in labels), strict=True)):
        rows.setdefault(key, []).append(row)
    arrays = {name: np.array(values) for name, values in lists.items()}
    return {key: _rows(arrays, np.array(chosen)) for key, chosen in rows.items()}


def _rows(columns: Columns, chosen: NDArray[np.intp]) -> Columns:
    return {name: column[chosen] for name, column in columns.items()}


def end_to_end(groups: Sequence[Mapping[str, NDArray[Any]]]) -> Columns:
    """Return the columns of one table that has the rows of these groups in turn."""
    return {name: np.concatenate([group[name] for group in groups]) for name in groups[0]}
