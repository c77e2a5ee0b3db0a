"""Reads a user's table into a data frame of numbers, dates and text."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Literal, get_args

import pandas as pd

from littoral.errors import InputError
from littoral.reading import formula, gaps, numbers, stacked, times, values
from littoral.reading.cells import Stream, stream_cells
from littoral.reading.column import Column
from littoral.reading.conditions import Where, chosen, parse_conditions, tidy
from littoral.reading.dates import Order
from littoral.reading.gaps import BelowLimit, Codes
from littoral.reading.header import matches, quote
from littoral.reading.numbers import DecimalMark
from littoral.reading.rows import collect, drop_gaps, locate
from littoral.reading.times import TimeAs

Kind = Literal["number", "density", "time", "date", "text"]


def read_table(
    path: str | Path,
    columns: Mapping[str, Kind],
    *,
    decimal: DecimalMark | None = None,
    date_order: Order | None = None,
    sheet: str | None = None,
    optional: Collection[str] = (),
    time_as: TimeAs | None = None,
    where: Where | None = None,
    missing: Codes = (),
    below_limit: BelowLimit | None = None,
    row_names: bool | None = None,
    table: stacked.Which = None,
    labels: bool = False,
) -> pd.DataFrame:
    """Read the named columns of a text table or a workbook. The index is the line in the file.

    A "density" is a number that is not negative. A "date" is always a date, and a number there
    is an Excel serial. A "time" is dates, elapsed hours or numbers, whichever the column holds.
    Either may join columns, as in "year,month,day". A name that is no column may be a formula of
    columns, such as "offered - alive". A row that lacks a value is skipped and counted in the
    log, unless that column is listed in `optional`.

    `where` chooses rows, `missing` lists codes for a missing value, and `below_limit` says what
    <20 stands for. `labels` adds the file's other columns as text, if they have few values.
    The other arguments are needed only where the file is ambiguous.
    """
    for kind in columns.values():
        _check_choice("a column's kind", kind, Kind)
    _check_choice("decimal", decimal, DecimalMark)
    _check_choice("date_order", date_order, Order)
    _check_choice("time_as", time_as, TimeAs)
    _check_choice("below_limit", below_limit, BelowLimit)
    if table not in (None, "all") and not (isinstance(table, int) and table > 0):
        raise InputError(f"there is no table {table!r}", "Give its number, or all")
    if date_order and not time_as:
        time_as = "dates"
    path = Path(path)
    conditions = parse_conditions(where)
    codes = gaps.MissingCodes(missing)
    expect = [part for name in columns for part in _possible_columns(name)]
    expect += [condition.column for condition in conditions]
    stream = stream_cells(path, expect=expect, sheet=sheet, row_names=row_names, table=table)
    formulas = _formulas(columns, stream)
    kinds, optional = _with_sources(columns, optional, formulas)

    # From here on a column of the file is known by its position. A date may have several.
    places = {name: _places(stream, name, kind) for name, kind in kinds.items()}
    names = {at: part for parts in places.values() for at, part in parts.items()}
    measured = [at for name, kind in kinds.items() if kind != "text" for at in places[name]]
    may_lack = [at for name in optional for at in places[name]]
    tested = {condition: locate(stream, condition.column) for condition in conditions}

    rows = collect(stream, {*names, *tested.values()}, measured, labels=labels)
    if tested:
        # The measured columns may show the decimal mark of a tested one.
        others = [rows.column(at, names[at]) for at in measured]
        pairs = [(condition, rows.column(at, condition.column)) for condition, at in tested.items()]
        keep = chosen(
            pairs,
            len(rows.lines),
            codes,
            date_order,
            lambda column: decimal or numbers.assumed_mark(column, others, stream.separator),
        )
        rows.choose(keep)
    drop_gaps(rows, names, measured, may_lack, codes, skip_limits=below_limit == "skip")
    rows.report()
    if not rows.lines:
        wanted = " and ".join(quote(name) for name in kinds if name not in optional)
        raise InputError(
            f"no row has values for {wanted or 'these columns'}",
            "Fill in the rows below the header, or choose other columns",
            file=path,
        )

    series: dict[str, pd.Series[Any]] = {}
    numeric = {}
    for name, kind in kinds.items():
        parts = [rows.column(at, part) for at, part in places[name].items()]
        if kind == "text":
            series[name] = _text(parts[0].cells)
        elif len(parts) > 1:
            series[name] = _dates(times.joined(parts, name), date_order)
        elif kind == "time" and (hours := times.elapsed_hours(parts[0])):
            series[name] = pd.Series(hours)
        elif kind == "date" or (kind == "time" and times.holds_dates(parts[0], time_as)):
            series[name] = _dates(parts[0], date_order)
        else:
            numeric[name] = parts[0]
    series |= _numbers(numeric, decimal, below_limit, stream.separator)
    if labels:
        for at in sorted(rows.cells.keys() - names.keys()):
            series.setdefault(stream.header[at], _text(rows.cells[at]))
    frame = pd.DataFrame(series).set_axis(pd.Index(rows.lines, name="line"))

    for name in numeric:
        values.check_measured(frame[name], codes, path)
    for name, each in formulas.items():
        frame[name] = formula.computed(each, frame, path)
    for name, kind in columns.items():
        if kind == "density":
            frame[name] = values.as_density(frame[name], path)
    return frame[[*columns, *(name for name in series if name not in kinds)]]


def _possible_columns(name: str) -> list[str]:
    """Return what to look for in the header: the name, and the columns that it joins or uses."""
    if formula.computes(name):
        return list(dict.fromkeys([name, *formula.names_in(name)]))
    return [name, *name.split(",")] if "," in name else [name]


def _formulas(columns: Mapping[str, Kind], stream: Stream) -> dict[str, formula.Formula]:
    """Return the formula for each of the wanted names that is one."""
    found = {}
    for name, kind in columns.items():
        joins_dates = matches(stream.header, name.split(",")) > name.count(",")
        if kind in ("text", "date") or joins_dates:
            continue
        if each := formula.of_columns(name, stream.header, stream.path):
            found[name] = each
    return found


def _with_sources(
    columns: Mapping[str, Kind], optional: Collection[str], formulas: Mapping[str, formula.Formula]
) -> tuple[dict[str, Kind], set[str]]:
    """Return the columns to read, and the optional ones.

    In place of a formula, the columns that it uses are read.
    """
    kinds = {name: kind for name, kind in columns.items() if name not in formulas}
    required = kinds.keys() - set(optional)
    for name, each in formulas.items():
        for source in each.names:
            if kinds.setdefault(source, "number") in ("text", "date"):
                raise InputError(
                    f"{quote(source)} cannot be both a label and a number in {quote(name)}",
                    "Copy the column under another name",
                )
        if name not in optional:
            required.update(each.names)
    return kinds, kinds.keys() - required


def _check_choice(name: str, value: str | None, choices: object) -> None:
    if value is not None and value not in get_args(choices):
        raise InputError(f"{name} cannot be {value!r}", f"Use {', '.join(get_args(choices))}")


def _places(stream: Stream, name: str, kind: Kind) -> dict[int, str]:
    """Return the position and name of a column, or of each that a date is joined from."""
    whole = kind not in ("time", "date") or matches(stream.header, [name])
    parts = [name] if whole else [part.strip() for part in name.split(",")]
    return {locate(stream, part): part for part in parts}


def _dates(column: Column, order: Order | None) -> "pd.Series[Any]":
    return pd.Series(times.parse_dates(column, order), dtype="datetime64[us]")


def _numbers(
    columns: Mapping[str, Column],
    decimal: DecimalMark | None,
    below_limit: BelowLimit | None,
    separator: str | None,
) -> dict[str, "pd.Series[Any]"]:
    """Read all the columns of numbers together, since one may show another's decimal mark."""
    bare = {name: gaps.bare_limits(column, below_limit) for name, column in columns.items()}
    series = {}
    for name, column in bare.items():
        mark = decimal or numbers.proven_mark(column)
        mark = mark or numbers.assumed_mark(column, bare.values(), separator)
        parsed = numbers.parse_numbers(column, mark)
        series[name] = pd.Series(gaps.with_limits(columns[name], parsed, below_limit))
    return series


def _text(cells: list[str]) -> "pd.Series[Any]":
    tidied = {cell: tidy(cell) or None for cell in set(cells)}
    return pd.Series([tidied[cell] for cell in cells])
