"""The rows of one sheet of an xlsx workbook, as text."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.reading import limits
from littoral.reading.header import HEAD_ROWS, Row, matches, plain_name, quote


class StoredNumber(str):
    """A cell that the workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def read_rows(
    content: bytes, path: Path, expect: Sequence[str], sheet: str | None
) -> Iterator[Row]:
    """The rows that are not empty, of the named sheet or of the one with the expected columns."""
    with _understood(path):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # zipfile never unpacks more than a member declares, so this sum can be trusted.
            size = sum(member.file_size for member in archive.infolist())
        if size > limits.MAX_BYTES:
            raise limits.too_large(path, f"{size / 1e6:,.0f} MB unpacked")
        import openpyxl

        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        chosen = _choose(book.worksheets, path, expect, sheet)
    rows = _rows(chosen, path)
    while True:
        # In batches, so that the caller's own errors and warnings stay outside the guard.
        with _understood(path):
            batch = list(islice(rows, 1000))
        if not batch:
            return
        yield from batch


@contextmanager
def _understood(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file.
        raise InputError(
            "this is not an xlsx workbook, or it is damaged",
            "Open it in a spreadsheet program and save it as xlsx or CSV",
            file=path,
        ) from error


def _choose(sheets: list[Any], path: Path, expect: Sequence[str], name: str | None) -> Any:
    if name is not None:
        chosen = [sheet for sheet in sheets if plain_name(sheet.title) == plain_name(name)]
        if not chosen:
            raise InputError(
                f"there is no sheet {name!r}", f"The sheets are {_titles(sheets)}", file=path
            )
        return next((sheet for sheet in chosen if sheet.title == name), chosen[0])
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    merits = []
    for sheet in visible:
        head = islice(_rows(sheet, path), HEAD_ROWS)
        merits.append(max((matches(cells, expect) for _, cells in head), default=-1))
    best = [sheet for sheet, merit in zip(visible, merits, strict=True) if merit == max(merits)]
    if len(best) > 1 and max(merits) == len(expect):
        raise InputError(
            f"the sheets {_titles(best)} could each hold the table",
            "Choose one with --sheet NAME (in config.yaml, sheet: NAME)",
            file=path,
        )
    return best[0]


def _titles(sheets: list[Any]) -> str:
    return ", ".join(quote(sheet.title) for sheet in sheets)


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut the table.
    count = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        count += len(values)
        if line > limits.MAX_ROWS or count > limits.MAX_CELLS:
            raise limits.too_large(path, f"at row {line:,}")
        cells = ["" if value is None else _text(value) for value in values]
        if any(cells):
            yield line, cells


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredNumber(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip()
