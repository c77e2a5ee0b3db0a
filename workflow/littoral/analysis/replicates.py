"""Searches a table's other columns for those that split its rows into replicates or treatments.

Every function takes those columns as `others`, with one row for each point of the group.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from littoral.analysis.doubts import Doubt
from littoral.analysis.names import is_replicate
from littoral.ecology.arrays import Array, Indices, floats
from littoral.reading.header import find_column, quote

_UNLIKE_P = 0.001  # Sets of rows differ if a test of their residuals has a p-value below this.
# Replicates are expected to differ somewhat, so they may lie this many times further apart.
_LEEWAY_OF_REPLICATES = 2.5
# A column follows x if it explains more than this share of the variance of the ranks of x.
_FOLLOWS_X = 0.25


class Split(NamedTuple):
    """A column that splits the rows into sets: its name, and the number of each row's set."""

    name: str
    labels: Indices


def flasks(rows: pd.DataFrame, others: pd.DataFrame, named: str | None) -> Split | None:
    """Find the column that says which replicate series each row is from, if there are several.

    `named` is the user's --replicate. Without it, a column qualifies if it has a name such as
    `flask`, or if it splits the rows into whole series: sets that each cover most values of x,
    with one row for each. Of several such columns, the one that makes the most sets is taken.
    """
    if named == "none":
        return None
    if named is not None:
        at = find_column([str(name) for name in others.columns], named)
        labels = _numbered(others.iloc[:, at])
        return Split(named, labels) if labels.max() > 0 else None
    places = rows.groupby(["series", "x"]).ngroup().to_numpy()
    found = []
    for split in _splits(others):
        # Picture a grid with a cell for each set and each x. Few rows may share a cell, and most
        # cells must be filled.
        cells = (split.labels.max() + 1) * (places.max() + 1)
        filled = len(np.unique(split.labels * len(places) + places))
        if filled >= max(0.9 * len(rows), 2 / 3 * cells) or is_replicate(split.name):
            found.append(split)
    return max(found, key=lambda split: split.labels.max(), default=None)


def unlike_rows(
    others: pd.DataFrame, x: Array, residuals: Array, limit: float, flasks: Split | None = None
) -> Iterator[Doubt]:
    """Yield a doubt if a column splits the rows into sets that lie over `limit` from the curve.

    Replicates may lie further apart. The `flasks` count as replicates if there are three or more,
    since two may as well be two treatments.
    """
    # This needs SciPy, which a notebook that only reads results should not wait for.
    from littoral.ecology.adequacy import between_labels

    ranks = floats(pd.Series(x).rank())
    treatment_limit = limit
    # If the flasks lie far apart, even a slight treatment may be the cause, so its limit is halved.
    if flasks and between_labels(residuals, flasks.labels).size > limit:
        treatment_limit = limit / 2
    found = []
    for name, labels in _splits(others):
        # A column that follows x, such as the season or the number of prey left, is no treatment.
        if between_labels(ranks, labels).size ** 2 > _FOLLOWS_X * ranks.var():
            continue
        pattern = between_labels(residuals, labels)
        are_flasks = flasks is not None and np.array_equal(labels, flasks.labels)
        are_replicates = is_replicate(name) or (are_flasks and labels.max() > 1)
        own_limit = limit * _LEEWAY_OF_REPLICATES if are_replicates else treatment_limit
        if pattern.p_value < _UNLIKE_P and pattern.size > own_limit:
            found.append((are_replicates, pattern.p_value, labels.max(), name))
    if found:
        # Flasks differ if their treatments do, so a treatment is named first.
        _, p_value, _, name = min(found)
        yield Doubt(
            "pooled",
            f"the rows differ by {quote(name)} (p = {max(p_value, 1e-99):.1g}), so this result "
            "blends unlike series; keep them apart with --by or --where",
            cause=name,
        )


def _splits(others: pd.DataFrame) -> Iterator[Split]:
    """Yield the columns that hold labels and not measurements.

    In such a column, at least 90% of the rows have a value that occurs three times or more.
    """
    for name, column in others.items():
        labels = _numbered(column)
        sizes = np.bincount(labels)
        if 2 <= len(sizes) <= len(labels) / 3 and (sizes[labels] >= 3).mean() >= 0.9:
            yield Split(str(name), labels)


def _numbered(column: "pd.Series[str]") -> Indices:
    return pd.factorize(column.astype(str), use_na_sentinel=False)[0]
