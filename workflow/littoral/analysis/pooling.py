"""Rows that share an x: replicates to average, or parts such as life stages to add up."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from littoral.analysis.doubts import Doubt
from littoral.analysis.observations import Observations
from littoral.ecology.arrays import Array, floats
from littoral.reading.header import quote

log = logging.getLogger(__name__)

_KEYS = ["group", "series", "x"]
_ROWS_LOOKED_AT = 5000
_FEW_VALUES = 12
_UNLIKE_P = 0.001
# Of the order of the rows along x, a label that runs alongside x explains less than this share.
_ALONGSIDE = 0.25


def summed(seen: Observations) -> Observations:
    """One row for each x, which keeps the place of the first."""
    sets = seen.rows.groupby(_KEYS).y
    rows = seen.rows.assign(y=sets.transform("sum").to_numpy())[
        ~seen.rows.duplicated(_KEYS).to_numpy()
    ]
    log.info("%s", _told(seen, "summed"))
    sizes = sets.size().groupby(level=["group", "series"]).agg(["min", "max"])
    if not (uneven := sizes[sizes["min"] < sizes["max"]]).empty:
        log.warning(
            "the sums are of %d to %d rows, so an absent row counts as zero, and a replicate twice",
            *uneven.iloc[0],
        )
    return replace(seen, rows=rows)


def note_averaging(seen: Observations) -> None:
    if seen.rows.duplicated(_KEYS).any():
        log.warning(
            "%s. If they are parts of one sample, such as life stages, add --sum; "
            "to keep them apart, use --by or --where",
            _told(seen, "averaged"),
        )


def note_replicates(seen: Observations, remedy: str) -> None:
    """A fit takes rows with the same x for replicates. A label that differs casts doubt."""
    if names := _differing(seen, _FEW_VALUES):
        log.warning(
            "rows with the same %s differ in %s, and are fitted as replicates. If they are not, %s",
            *(quote(seen.x_name), names, remedy),
        )


def unlike_rows(
    seen: Observations, rows: pd.DataFrame, x: Array, residuals: Array, least: float
) -> Iterator[Doubt]:
    """Whether another column splits the rows into sets that lie over `least` from the curve."""
    # This needs SciPy, which a slot's job should not wait for.
    from littoral.ecology.adequacy import between_labels

    order, found = floats(pd.Series(x).rank()), []
    for name, labels in _labels(seen, rows):
        # A label that follows x, such as a season or the number of prey left, is no treatment.
        if between_labels(order, labels).size ** 2 > _ALONGSIDE * order.var():
            continue
        split = between_labels(residuals, labels)
        if split.p_value < _UNLIKE_P and split.size > least:
            found.append((split.p_value, labels.max(), name))
    if found:
        p_value, _, name = min(found)
        yield Doubt(
            "pooled",
            f"the rows differ by {quote(name)} (p = {max(p_value, 1e-99):.1g}), so this result "
            "blends unlike series; keep them apart with --by or --where",
        )


def _labels(seen: Observations, rows: pd.DataFrame) -> Iterator[tuple[str, NDArray[np.intp]]]:
    """The other columns that split the rows into sets of three or more, on average."""
    for name, column in seen.others.iloc[rows.row.to_numpy()].items():
        labels, values = pd.factorize(column.astype(str), use_na_sentinel=False)
        if 2 <= len(values) <= len(rows) / 3:
            yield str(name), labels


def _told(seen: Observations, verb: str) -> str:
    sets = int((~seen.rows.duplicated(_KEYS)).sum())
    daily = seen.dated and (seen.rows.x == seen.rows.x.dt.floor("D")).all()
    names = _differing(seen, len(seen.rows))
    return (
        f"{len(seen.rows)} rows were {verb} into {sets} {'days' if daily else 'sampling times'}"
        + f" (they differ in {names})" * bool(names)
    )


def _differing(seen: Observations, most_values: int) -> str:
    """Up to three columns that tell pooled rows apart: words first, then those with few values."""
    pooled = seen.rows[seen.rows.duplicated(_KEYS, keep=False).to_numpy()]
    pooled = pooled.sort_values(_KEYS).head(_ROWS_LOOKED_AT)
    sets = pooled.groupby(_KEYS).ngroup().to_numpy()
    found = []
    for name, column in seen.others.iloc[pooled.row.to_numpy()].items():
        cells = column.astype(str).fillna("")
        if cells.nunique() <= most_values and (cells.groupby(sets).nunique() > 1).any():
            numeric = pd.to_numeric(cells, errors="coerce").notna().any()
            found.append(
                (cells.nunique() > _FEW_VALUES, numeric, cells.nunique(), quote(str(name)))
            )
    return ", ".join(each[-1] for each in sorted(found)[:3]) + ", ..." * (len(found) > 3)
