"""Runs `fit` or `peaks` on a file: reads the columns that it needs, and names it in errors."""

import argparse
import logging
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager

import pandas as pd

from littoral.analysis.absences import Survey
from littoral.errors import InputError
from littoral.reading.conditions import parse_conditions
from littoral.reading.gaps import NO_CODES
from littoral.reading.header import matches, plain_name
from littoral.reading.table import Kind, read_table

log = logging.getLogger(__name__)


def analyse(
    arguments: argparse.Namespace,
    analysis: Callable[..., pd.DataFrame],
    kinds: tuple[Kind, Kind],
    further: Mapping[str, Kind],
    *,
    of_surveys: bool,
) -> pd.DataFrame:
    """Read the file and run `analysis` on it.

    `kinds` says how to read x and y, and `further` how to read any other columns. With
    `of_surveys`, the rows of other taxa are read too, to find the samples in which one is absent.
    """
    x = arguments.x
    ys = arguments.y
    by = arguments.by
    x_kind, y_kind = kinds
    names = [x, *ys, *by]
    if len(set(names)) < len(names) or not all(map(plain_name, names)):
        raise InputError("--x, --y and --by must name different columns", "Give each its own")
    if arguments.force and not arguments.plot:
        log.warning("--force does nothing without --plot")
    if x_kind != "time" and (arguments.time_as or arguments.date_order):
        log.warning("x holds no times in this model, so --time-as and --date-order do not apply")
    columns: dict[str, Kind] = {x: x_kind, **dict.fromkeys(ys, y_kind), **dict.fromkeys(by, "text")}
    columns |= {name: kind for name, kind in further.items() if name not in columns}
    # With several --y, a row that lacks one species is still kept for the others.
    data = _read(arguments, columns, arguments.where, optional=ys if len(ys) > 1 else ())
    where: list[str] = []
    try:
        if of_surveys:
            data, where = _with_other_taxa(arguments, data, columns)
        return analysis(
            x,
            data[ys],
            data,
            by=data[by],
            where=where,
            missing=NO_CODES,  # The reader has looked for codes already.
            sum_rows=arguments.sum,
            absent=arguments.absent,
            taxon=arguments.taxon,
            plot=arguments.plot,
            force=arguments.force,
        )
    except InputError as error:
        file = error.file or arguments.file
        raise type(error)(error.cause, error.remedy, file=file, place=error.place) from None


def _read(
    arguments: argparse.Namespace,
    columns: Mapping[str, Kind],
    where: list[str],
    optional: Collection[str] = (),
) -> pd.DataFrame:
    return read_table(
        arguments.file,
        columns,
        optional=optional,
        where=where,
        missing=arguments.missing,
        below_limit=arguments.below_limit,
        decimal=arguments.decimal,
        date_order=arguments.date_order,
        time_as=arguments.time_as,
        sheet=arguments.sheet,
        table=arguments.table,
        row_names={"yes": True, "no": False}.get(arguments.row_names),
        labels=True,
    )


def _with_other_taxa(
    arguments: argparse.Namespace, data: pd.DataFrame, columns: Mapping[str, Kind]
) -> tuple[pd.DataFrame, list[str]]:
    """Return the table with the rows of all taxa, and the conditions that choose one from it.

    The added rows show which samples there were. Their counts are not read, so a fault in them
    does no harm.
    """
    tested = {text: parse_conditions(text)[0].column for text in arguments.where}
    grouping = [name for name, kind in columns.items() if kind == "text"]
    taxon = Survey(arguments.absent, arguments.taxon).taxon_among([*tested.values(), *grouping])
    if taxon is None:
        return data, []
    of_taxon = [text for text, column in tested.items() if matches([column], [taxon])]
    keys = {name: kind for name, kind in columns.items() if name not in arguments.y}
    if not matches(grouping, [taxon]):
        keys[taxon] = "text"
    of_survey = [text for text in tested if text not in of_taxon]
    try:
        with _quietly():
            survey = _read(arguments, keys, of_survey)
    except InputError:
        if arguments.absent:
            raise
        return data, []
    labels = [name for name in survey if name in keys or not matches(arguments.y, [str(name)])]
    return survey[labels].join(data[arguments.y]), of_taxon


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence the reader's warnings, which it gave when it first read the file."""
    reader = logging.getLogger("littoral.reading")
    level = reader.level
    reader.setLevel(logging.ERROR)
    try:
        yield
    finally:
        reader.setLevel(level)
