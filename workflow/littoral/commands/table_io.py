"""What `fit` and `peaks` share: the options for a user's table, and printing the result."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import pandas as pd

from littoral.errors import InputError
from littoral.reading.header import plain_name
from littoral.reading.numbers import DecimalMark
from littoral.reading.table import Kind, read_table
from littoral.reading.times import Order, TimeAs
from littoral.writing.csv_text import to_csv
from littoral.writing.terminal import print_rows, print_text


def add_table_options(parser: argparse.ArgumentParser, *, x: str, y: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx table")
    parser.add_argument("--x", required=True, metavar="COL", help=x)
    parser.add_argument("--y", required=True, metavar="COL", help=y)
    parser.add_argument("--by", metavar="COL", help="analyse each group in this column apart")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw a png, svg or pdf")
    parser.add_argument("--force", action="store_true", help="replace the plot if it exists")
    add = parser.add_argument_group("only where the file is ambiguous").add_argument
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark in 1,730 and 1.730")
    add("--date-order", choices=get_args(Order), help="the order in 03/04/1997")
    add("--time-as", choices=get_args(TimeAs), help="whether 35523 is an Excel date or a number")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def analyse(
    arguments: argparse.Namespace,
    analysis: Callable[..., pd.DataFrame],
    kinds: tuple[Kind, Kind],
    **options: Any,
) -> pd.DataFrame:
    """Read the columns that the arguments name and run `analysis` on them."""
    names = [arguments.x, arguments.y] + ([] if arguments.by is None else [arguments.by])
    if len(set(names)) < len(names) or not all(map(plain_name, names)):
        raise InputError("--x, --y and --by must name different columns", "Give each its own")
    data = read_table(
        arguments.file,
        dict(zip(names, (*kinds, "text"), strict=False)),
        decimal=arguments.decimal,
        date_order=arguments.date_order,
        sheet=arguments.sheet,
        time_as=arguments.time_as,
    )
    shared = {name: getattr(arguments, name) for name in ("by", "plot", "force")}
    try:
        return analysis(arguments.x, arguments.y, data, **shared, **options)
    except InputError as error:
        file = error.file or arguments.file
        raise type(error)(error.cause, error.remedy, file=file, place=error.place) from None


def show(table: pd.DataFrame, digits: int) -> None:
    """An aligned table on a terminal, and otherwise CSV in UTF-8."""
    if sys.stdout.isatty():
        print_rows(
            list(table.columns), [tuple(row) for row in table.astype(object).to_numpy()], wrap=True
        )
    else:
        print_text(to_csv(table, digits))
