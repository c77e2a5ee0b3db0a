"""Sums the rows that share an x, or warns that they are averaged or taken as replicates."""

import logging
from dataclasses import replace

import pandas as pd

from littoral.analysis.observations import Observations
from littoral.reading.header import quote
from littoral.writing.messages import short_list

log = logging.getLogger(__name__)

_KEYS = ["group", "series", "x"]
_ROWS_LOOKED_AT = 5000
_FEW_VALUES = 12  # A column with no more values than this probably holds labels.


def summed(observed: Observations) -> Observations:
    """Add up the rows that share an x. Each sum keeps the line number of its first row."""
    sets = observed.rows.groupby(_KEYS).y
    is_first = ~observed.rows.duplicated(_KEYS).to_numpy()
    rows = observed.rows.assign(y=sets.transform("sum").to_numpy())[is_first]
    log.info("%s", _summary(observed, "summed"))
    sizes = sets.size().groupby(level=["group", "series"]).agg(["min", "max"])
    if not (uneven := sizes[sizes["min"] < sizes["max"]]).empty:
        log.warning(
            "the sums are of %d to %d rows, so an absent row counts as zero, and a replicate twice",
            *uneven.iloc[0],
        )
    return replace(observed, rows=rows)


def note_averaging(observed: Observations) -> None:
    """Warn if some rows share an x, since `peaks` averages them."""
    if observed.rows.duplicated(_KEYS).any():
        log.warning(
            "%s. If they are parts of one sample, such as life stages, add --sum; "
            "to keep them apart, use --by or --where",
            _summary(observed, "averaged"),
        )


def note_replicates(observed: Observations, remedy: str) -> None:
    """Warn if rows that share an x differ in a label, since they may not be replicates."""
    if names := _differing_columns(observed, _FEW_VALUES):
        log.warning(
            "rows with the same %s differ in %s, and are fitted as replicates. If they are not, %s",
            quote(observed.x_name),
            names,
            remedy,
        )


def _summary(observed: Observations, verb: str) -> str:
    """Return a text such as "44 rows were summed into 11 days (they differ in 'stage')"."""
    rows = observed.rows
    sets = int((~rows.duplicated(_KEYS)).sum())
    daily = observed.dated and (rows.x == rows.x.dt.floor("D")).all()
    names = _differing_columns(observed, len(rows))
    text = f"{len(rows)} rows were {verb} into {sets} {'days' if daily else 'sampling times'}"
    return f"{text} (they differ in {names})" if names else text


def _differing_columns(observed: Observations, most_values: int) -> str:
    """List up to three columns in which rows that share an x differ.

    Those that look most like labels come first: words before numbers, and few values before many.
    """
    pooled = observed.rows[observed.rows.duplicated(_KEYS, keep=False).to_numpy()]
    pooled = pooled.sort_values(_KEYS).head(_ROWS_LOOKED_AT)
    sets = pooled.groupby(_KEYS).ngroup().to_numpy()
    found = []
    for name, column in observed.others_of(pooled).items():
        cells = column.astype(str).fillna("")
        count = cells.nunique()
        if count <= most_values and (cells.groupby(sets).nunique() > 1).any():
            is_numeric = pd.to_numeric(cells, errors="coerce").notna().any()
            found.append((count > _FEW_VALUES, is_numeric, count, quote(str(name))))
    return short_list([name for *_, name in sorted(found)], 3)
