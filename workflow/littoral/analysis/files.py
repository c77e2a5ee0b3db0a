"""`fit` and `peaks` on a file: which columns to read, as what, and errors that name the file."""

import logging
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from littoral.analysis.options import OF_TIME
from littoral.errors import InputError
from littoral.reading.gaps import NO_CODES
from littoral.reading.header import plain_name
from littoral.reading.table import Kind, read_table

log = logging.getLogger(__name__)


def kinds_for(model: str) -> tuple[Kind, Kind]:
    """How to read x and y for a model. `fit` itself judges a negative y."""
    return "time" if model in OF_TIME else "number", "number"


def analyse_file(
    analysis: Callable[..., pd.DataFrame],
    path: Path,
    x: str,
    ys: Sequence[str],
    by: Sequence[str],
    kinds: tuple[Kind, Kind],
    reading: Mapping[str, Any],
) -> pd.DataFrame:
    """`reading` holds options of `read_table`."""
    names = [x, *ys, *by]
    if len(set(names)) < len(names) or not all(map(plain_name, names)):
        raise InputError("--x, --y and --by must name different columns", "Give each its own")
    if kinds[0] != "time" and (reading.get("time_as") or reading.get("date_order")):
        log.warning(
            "x holds no times in this model, so --time-as and --date-order do not apply to it"
        )
    columns: dict[str, Kind] = {x: kinds[0], **dict.fromkeys(ys, kinds[1])}
    columns.update(dict.fromkeys(by, "text"))
    # A species that was not counted on some day must not cost the others that day.
    data = read_table(path, columns, optional=ys if len(ys) > 1 else (), labels=True, **reading)
    try:
        # The reader has looked for missing-value codes already.
        return analysis(x, data[list(ys)], data, by=data[list(by)], missing=NO_CODES)
    except InputError as error:
        file = error.file or path
        raise type(error)(error.cause, error.remedy, file=file, place=error.place) from None
