"""What `fit` and `peaks` share: the options for a user's table, and printing the result."""

import argparse
from pathlib import Path
from typing import Any, get_args

import pandas as pd

from littoral.analysis.absences import Absent
from littoral.reading.dates import Order
from littoral.reading.gaps import BelowLimit
from littoral.reading.numbers import DecimalMark
from littoral.reading.times import TimeAs
from littoral.writing.csv_text import to_csv
from littoral.writing.terminal import is_terminal, print_rows, print_text


def add_table_options(parser: argparse.ArgumentParser, *, x: str, y: str) -> None:
    """Declare the options for a user's table. `x` and `y` say what the command wants there."""
    repeated: dict[str, Any] = {"action": "append", "default": []}
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a text table, which may be gzipped, or a workbook")
    add("--x", required=True, metavar="COL", help=f"{x}: a column, a formula, or year,month,day")
    add("--y", required=True, metavar="COL", help=y, **repeated)
    add("--by", metavar="COL", help="analyse each group apart; may be repeated", **repeated)
    add(
        "--where",
        metavar="COL=VALUE",
        help="keep only these rows; also with != < <= > >=, and may be repeated",
        **repeated,
    )
    add("--sum", action="store_true", help="add up the rows of one time, such as life stages")
    add("--absent", choices=get_args(Absent), help="a sample with rows only for other taxa")
    add("--taxon", metavar="COL", help="the column of taxa for --absent, if it is not clear")
    add("--plot", type=Path, metavar="FILE", help="draw a png, svg or pdf")
    add("--force", action="store_true", help="replace the plot if it exists")
    add = parser.add_argument_group("only where the file is ambiguous").add_argument
    add("--missing", metavar="CODE", help="a code for no value; may be repeated", **repeated)
    add("--below-limit", choices=get_args(BelowLimit), help="what to do with a value like <20")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark in 1,730 and 1.730")
    add("--date-order", choices=get_args(Order), help="the order in 03/04/1997, 220301 or Jan-20")
    add("--time-as", choices=get_args(TimeAs), help="whether 35523 or 202001 is a date or a number")
    add("--row-names", choices=("yes", "no"), help="whether rows start with a name, as R writes")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add(
        "--table",
        type=_number_or_all,
        metavar="N",
        help="of tables below each other: a number, or all",
    )


def _number_or_all(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def show(table: pd.DataFrame, digits: int) -> None:
    """Print a result: aligned on a terminal, and otherwise as CSV in UTF-8."""
    if is_terminal():
        print_rows(list(table.columns), [tuple(row) for row in table.astype(object).to_numpy()])
    else:
        print_text(to_csv(table, digits))
