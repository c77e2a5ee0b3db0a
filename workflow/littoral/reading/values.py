"""Checks a user's numbers, whether they come from a file or from a data frame.

Each function takes a named column whose index is the line in the file or the row in the frame.
"""

import logging
from pathlib import Path

import numpy as np
import pandas as pd

from littoral.errors import InputError
from littoral.reading.gaps import NO_CODES, MissingCodes
from littoral.reading.header import quote, row_word
from littoral.reading.numbers import MISSING_OPTION

log = logging.getLogger(__name__)

# If the highest reading is 100, readings down to -5 are taken for noise about a blank.
_SLIGHTLY_NEGATIVE = 0.05


def place(column: "pd.Series[float]", wrong: "pd.Series[bool]") -> str:
    """Name the first row where `wrong` holds, and its column, for a message."""
    return f"{row_word(column.index.name)} {wrong.idxmax()}, column {quote(str(column.name))}"


def refuse(
    column: "pd.Series[float]",
    wrong: "pd.Series[bool]",
    problem: str,
    remedy: str,
    path: Path | None = None,
) -> None:
    """Raise an error at the first wrong value, if there is one."""
    if wrong.any():
        value = column.iloc[wrong.argmax()]
        raise InputError(f"{value:.10g} {problem}", remedy, file=path, place=place(column, wrong))


def check_measured(
    column: "pd.Series[float]", codes: MissingCodes, path: Path | None = None
) -> None:
    """Refuse an infinity, and a code for a missing value that was not declared."""
    refuse(column, column.abs() == np.inf, "is infinite", "Correct it, or write NA", path)
    if not (suspect := codes.suspect(column.tolist())):
        return
    code, problem = suspect
    remedy = (
        f"If it is one, add --missing={code:.10g}; if it was measured, add --missing={NO_CODES} "
        "(in config.yaml, missing:)"
    )
    # A code such as -999 is an error. 99 and -9 are often true values, so they only get a warning.
    if not -10 < code < 100:
        refuse(column, column == code, problem, remedy, path)
    where = place(column, column == code)
    log.warning("%s, %s: %g %s. %s.", path or "the data frame", where, code, problem, remedy)


def check_density(column: "pd.Series[float]", path: Path | None = None) -> None:
    """Refuse a value that lies further below zero than noise about a blank does."""
    wrong = column < -_SLIGHTLY_NEGATIVE * max(column.max(), 0)
    remedy = f"Correct it. If it stands for no value, say so with {MISSING_OPTION}"
    refuse(column, wrong, "is negative, which a density or amount cannot be", remedy, path)


def as_density(column: "pd.Series[float]", path: Path | None = None) -> "pd.Series[float]":
    """Check a column of densities, and return it with zero for slightly negative values."""
    check_density(column, path)
    if (negative := column < 0).any():
        log.warning(
            "%s: slightly negative values are taken as zero: %d, the first %g in %s. "
            "If that is a code for no value, say so with --missing",
            path or "the data frame",
            negative.sum(),
            column[negative].iloc[0],
            place(column, negative),
        )
    return column.clip(lower=0)
