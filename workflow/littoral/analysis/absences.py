"""Finds the rows that are absent from a survey which lists only what it caught.

If a haul has rows for other taxa but none for the chosen one, its count there was probably zero.
"""

import logging
import re
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from littoral.analysis.columns import Given, Source, as_text, chosen_rows, columns_of, one_spelling
from littoral.analysis.doubts import Doubt
from littoral.ecology.arrays import Indices, Mask
from littoral.errors import InputError
from littoral.reading.header import matches, plain_name, quote
from littoral.writing.messages import short_list

log = logging.getLogger(__name__)

Absent = Literal["zero", "skip"]

_NO_ROWS = np.zeros(0, np.intp)
_TAXON_NAME = re.compile(
    r"tax(on|a)|species|genus|scientific|latinname|commonname|^(spp?\.?|art|soort|esp[eè]ce|especie)$"
)


class Survey(NamedTuple):
    """What the user said with --absent and --taxon."""

    absent: Absent | None = None
    taxon: str | None = None

    def taxon_among(self, choosing: Sequence[str]) -> str | None:
        """Return the column that names the taxa, among the `choosing` ones of --where and --by.

        Returns None if absent rows need not be looked for.
        """
        if self.absent not in (None, *get_args(Absent)):
            raise InputError(f"absent cannot be {self.absent!r}", "Use zero or skip")
        if self.absent == "skip":
            return None
        names = {plain_name(name): name for name in choosing}
        if self.taxon:
            found = [name for name in names if name == plain_name(self.taxon)]
        else:
            found = [name for name in names if _TAXON_NAME.search(name)]
            if self.absent and not found:
                found = list(names)
        if len(found) == 1:
            return names[found[0]]
        if self.absent or self.taxon:
            raise InputError(
                "it is not clear which taxon's absent rows are meant",
                "Choose or group the taxa with --where or --by, and name their column with --taxon",
            )
        return None


class Absences(NamedTuple):
    """The absent rows, each described by the positions of two rows that the table does have."""

    samples: Indices
    """For each absent row, a row of the sample that lacks it."""
    taxa: Indices
    """For each absent row, a row of its taxon in another sample."""
    columns: list[str]
    """The columns that tell one sample from another."""
    shared: bool = False
    """Whether the taxa were counted in the same samples, and not in cultures of their own."""


def with_absences(given: Given, source: Source, survey: Survey | None) -> tuple[Given, Indices]:
    """Keep the chosen rows, and add a zero for each absent row if the user asked for that.

    Also returns, for each row, how many absent rows of its taxon were not filled in and deserve a
    warning.
    """
    conditions = source.conditions
    keep = chosen_rows(conditions, given.table, source.codes)
    choosing = [each.column for each in conditions] + [str(column.name) for column in given.bys]
    taxon = survey.taxon_among(choosing) if survey else None
    no_absences = Absences(_NO_ROWS, _NO_ROWS, [])
    if survey is None or taxon is None:
        return _with_zeros(given, keep, no_absences), np.zeros(keep.sum(), np.intp)
    named = [column for column in given.bys if matches([str(column.name)], [taxon])]
    taxa = pd.Series(as_text((named or columns_of(taxon, given.table, "taxon"))[0]).cells)
    keys = [
        column for column in (*given.xs, *given.bys) if not matches([str(column.name)], [taxon])
    ]
    in_survey = chosen_rows(
        [c for c in conditions if not matches([c.column], [taxon])], given.table, source.codes
    )
    frame = pd.DataFrame({column.name: column.array for column in keys})
    absences = _find(frame, given.others(), taxa, in_survey, keep)
    if survey.absent == "zero":
        told_by = short_list([quote(name) for name in absences.columns], 5)
        log.info(
            "%d absent rows count as zero; a sample is told by %s", len(absences.taxa), told_by
        )
        given = _with_zeros(given, keep, absences)
        return given, np.zeros(len(given.table), np.intp)
    return _with_zeros(given, keep, no_absences), _suspect_counts(absences, given.xs, taxa)[keep]


def _with_zeros(given: Given, keep: Mask, absences: Absences) -> Given:
    """Return the kept rows, followed by a row with y = 0 for each absence.

    An added row takes the columns that identify a sample, such as date and station, from a row of
    its sample. It takes all other columns from a row of its taxon.
    """
    of_samples = np.append(np.flatnonzero(keep), absences.samples)
    of_taxa = np.append(np.flatnonzero(keep), absences.taxa)
    is_added = np.arange(len(of_taxa)) >= keep.sum()

    def extended(column: "pd.Series[Any]") -> "pd.Series[Any]":
        return column.iloc[of_samples if str(column.name) in absences.columns else of_taxa]

    def zeroed(column: "pd.Series[Any]") -> "pd.Series[Any]":
        return extended(column).mask(is_added, 0) if is_added.any() else extended(column)

    table = given.table.iloc[of_taxa].copy()
    for at, (name, column) in enumerate(given.table.items()):
        if str(name) in absences.columns:
            table.isetitem(at, extended(column).array)
    return Given(
        [extended(column) for column in given.xs],
        [zeroed(column) for column in given.ys],
        [extended(column) for column in given.bys],
        [extended(column) for column in given.numbers],
        table,
    )


def _find(
    keys: pd.DataFrame,
    others: pd.DataFrame,
    taxa: "pd.Series[str]",
    in_survey: Mask,
    chosen: Mask,
) -> Absences:
    """Find the samples that lack a row for a chosen taxon. `keys` holds the time and groups."""
    rows = np.flatnonzero(in_survey & keys.notna().all(axis=1).to_numpy() & (taxa != "").to_numpy())
    taxon = pd.factorize(taxa.iloc[rows].map(one_spelling))[0]
    sample, columns = _samples(keys.iloc[rows], others.iloc[rows], taxon)
    first_of_sample = rows[np.unique(sample, return_index=True)[1]]
    samples = [_NO_ROWS]
    taxon_rows = [_NO_ROWS]
    for each in np.unique(taxon[chosen[rows]]):
        samples.append(np.delete(first_of_sample, sample[taxon == each]))
        taxon_rows.append(np.full(len(samples[-1]), rows[(taxon == each) & chosen[rows]][0]))
    return Absences(
        np.concatenate(samples), np.concatenate(taxon_rows), columns, _is_shared(sample, taxon)
    )


def _samples(keys: pd.DataFrame, others: pd.DataFrame, taxon: Indices) -> tuple[Indices, list[str]]:
    """Return the number of each row's sample, and the columns that tell the samples apart.

    Those are first the `keys`. While a taxon has several rows in one sample, columns of `others`
    are added to tell them apart, such as the number of a haul.
    """
    sample = np.zeros(len(taxon), np.intp)
    for _, column in keys.items():
        sample = _split(sample, column)
    columns = [str(name) for name in keys]
    while repeats := _repeats(sample, taxon):
        splits = {str(name): _split(sample, each) for name, each in others.items()}
        # The best column leaves the fewest repeats, and makes the fewest samples in doing so.
        ranked = [
            (_repeats(split, taxon), split.max(), name)
            for name, split in splits.items()
            if _is_shared(split, taxon)
        ]
        repeats_left, _, best = min(ranked, default=(repeats, 0, ""))
        if repeats_left == repeats:
            break
        columns.append(best)
        sample = splits[best]
    return sample, columns


def _suspect_counts(
    absences: Absences, xs: list["pd.Series[Any]"], taxa: "pd.Series[str]"
) -> Indices:
    """Count for each row the absent rows of its taxon, if they may be zeros that were not written.

    A series that merely ends before the others do is not suspect.
    """
    suspect = np.full(len(absences.taxa), absences.shared)
    x = xs[0]
    if len(xs) == 1 and x.dtype.kind in "iufM":
        ends = x.groupby(taxa.to_numpy()).transform("max").to_numpy()
        suspect &= x.to_numpy()[absences.samples] < ends[absences.taxa]
    suspects = taxa.iloc[absences.taxa[suspect]]
    counts = taxa.iloc[absences.taxa].value_counts()[suspects.unique()]
    return np.asarray(taxa.map(counts).fillna(0), np.intp)


def doubts(rows: pd.DataFrame) -> Iterator[Doubt]:
    """Yield a doubt if this group's taxon has absent rows that were left out."""
    # If some of the taxon's zeros are written, its absent rows are unlikely to be zeros too.
    if (count := int(rows.absent.max())) and rows.y.all():
        yield Doubt(
            "absent",
            f"{count} samples have rows for other taxa, but none for this one, and are left out. "
            "If it was not caught in them, add --absent zero; if it was not counted, --absent skip",
        )


def _split(sample: Indices, column: "pd.Series[str]") -> Indices:
    """Number the samples anew, after splitting each by the values of another column."""
    labels = pd.factorize(column, use_na_sentinel=False)[0]
    return pd.factorize(sample * len(labels) + labels)[0]


def _repeats(sample: Indices, taxon: Indices) -> int:
    """Count the rows that repeat the sample and the taxon of another row."""
    return len(sample) - len(np.unique(sample * len(taxon) + taxon))


def _is_shared(sample: Indices, taxon: Indices) -> bool:
    """Tell whether most rows of the rarer taxa share their sample with another taxon.

    The rarer taxa are all but the one with the most rows. They share samples in a survey. They do
    not if each taxon has its own cultures, or if the samples were wrongly told apart by a column of
    measurements, such as a weight.
    """
    taxa_in_sample = pd.Series(taxon).groupby(sample).transform("nunique").to_numpy()
    of_rarer = taxon != np.bincount(taxon, minlength=1).argmax()
    return bool((taxa_in_sample[of_rarer] > 1).sum() > of_rarer.sum() / 2)
