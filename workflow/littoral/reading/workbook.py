"""Reads the rows of one sheet of an xlsx, xls or ods workbook, as text."""

import datetime
import io
import logging
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from littoral.errors import InputError
from littoral.reading import limits
from littoral.reading.header import HEAD_ROWS, Row, matches, plain_name, quote
from littoral.reading.numbers import StoredNumber

log = logging.getLogger(__name__)

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# Excel's number formats, such as #,##0.00, 0.0% and 0.0E+00, and what may stand around them.
_FORMAT = re.compile(r"[#,]*0(?:\.(?P<decimals>0+))?(?P<kind>%|E[+-]0+)?", re.IGNORECASE)
_DECORATION = re.compile(r'"[^"]*"|\[[^\]]*\]|[_*\\].|[ $€£]')
_DAY_ZERO = datetime.datetime(1899, 12, 31)


class _Sheet(NamedTuple):
    title: str
    visible: bool
    values: Callable[[], Iterable[Sequence[object]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_rows(
    content: bytes, path: Path, expect: Sequence[str], sheet: str | None, *, as_shown: bool = False
) -> Iterator[Row]:
    """Yield the rows that are not empty, of the named sheet or else the one with `expect`.

    With `as_shown`, a number has the digits that an xlsx workbook shows: 0.5 may be 0.50.
    """
    with _library_errors(path):
        chosen = _choose(_sheets(content, path, as_shown), path, expect, sheet)
    rows = _rows(chosen, path)
    while True:
        # In batches, so that the caller's own errors and warnings stay outside the `with`.
        with _library_errors(path):
            batch = list(islice(rows, 1000))
        if not batch:
            return
        yield from batch


def _sheets(content: bytes, path: Path, as_shown: bool) -> list[_Sheet]:
    if content.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {member.filename: member.file_size for member in archive.infolist()}
        # zipfile never unpacks more than a member declares, so this sum can be trusted.
        if (size := sum(members.values())) > limits.MAX_BYTES:
            raise limits.too_large(path, f"{size / 1e6:,.0f} MB unpacked")
        if "content.xml" not in members:
            return _xlsx_sheets(content, as_shown)
    sheets = _xls_or_ods_sheets(content)
    if as_shown:
        log.warning("%s: numbers are read as stored, so 0.50 is 0.5. Save it as xlsx", path)
    return sheets


def _xlsx_sheets(content: bytes, as_shown: bool) -> list[_Sheet]:
    """Return the sheets of an xlsx workbook, which openpyxl reads row by row.

    calamine is not used here, since one stray cell far away makes it fill all the cells up to that.
    """
    import openpyxl  # Slow to import, and most tables are text.

    load = partial(openpyxl.load_workbook, io.BytesIO(content), data_only=True, keep_links=False)
    # Merged cells may hide old values. openpyxl leaves those out only if it loads a workbook whole.
    whole = load() if as_shown else None

    def values(sheet: Any) -> Any:
        sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut the table.
        if whole is None:
            return sheet.iter_rows(values_only=True)
        return ([_shown_value(cell, whole[sheet.title]) for cell in row] for row in sheet.rows)

    return [
        _Sheet(sheet.title, sheet.sheet_state == "visible", partial(values, sheet))
        for sheet in load(read_only=True).worksheets
    ]


def _shown_value(cell: Any, whole_sheet: Any) -> object:
    """Return a formatted number as the text that its cell shows, and any other value as it is."""
    if cell.value is None or whole_sheet[cell.coordinate].value is None:
        return None
    form = _FORMAT.fullmatch(_DECORATION.sub("", cell.number_format).partition(";")[0])
    if form is None or cell.data_type != "n":
        return cell.value
    kind = (form["kind"] or "f")[0]
    with localcontext(rounding=ROUND_HALF_UP):
        return format(Decimal(repr(cell.value)), f".{len(form['decimals'] or '')}{kind}")


def _xls_or_ods_sheets(content: bytes) -> list[_Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def values(name: str) -> Iterable[Sequence[object]]:
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [
        _Sheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, partial(values, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _library_errors(path: Path) -> Iterator[None]:
    """Turn whatever a library raises about a damaged workbook into one clear error."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file.
        raise InputError(
            "this is no xlsx, ods or xls workbook, or it is damaged or has a password",
            "Unpack it if it is a zip archive, or else open it and save it as xlsx or CSV",
            file=path,
        ) from error


def _choose(sheets: list[_Sheet], path: Path, expect: Sequence[str], name: str | None) -> _Sheet:
    """Return the sheet of this name, or else the visible one with most of the expected columns."""
    if name is not None:
        chosen = [sheet for sheet in sheets if plain_name(sheet.title) == plain_name(name)]
        if not chosen:
            raise InputError(
                f"there is no sheet {name!r}", f"The sheets are {_titles(sheets)}", file=path
            )
        return next((sheet for sheet in chosen if sheet.title == name), chosen[0])
    visible = [sheet for sheet in sheets if sheet.visible] or sheets
    found = {}
    for sheet in visible:
        head = islice(_rows(sheet, path), HEAD_ROWS)
        found[sheet] = max((matches(cells, expect) for _, cells in head), default=-1)
    most = max(found.values())
    best = [sheet for sheet in visible if found[sheet] == most]
    if len(best) > 1 and most >= min(len(expect), 2):
        raise InputError(
            f"the sheets {_titles(best)} could each hold the table",
            "Choose one with --sheet NAME (in config.yaml, sheet: NAME)",
            file=path,
        )
    return best[0]


def _titles(sheets: list[_Sheet]) -> str:
    return ", ".join(quote(sheet.title) for sheet in sheets)


def _rows(sheet: _Sheet, path: Path) -> Iterator[Row]:
    count = 0
    for line, values in enumerate(sheet.values(), 1):
        count += len(values)
        if line > limits.MAX_ROWS or count > limits.MAX_CELLS:
            raise limits.too_large(path, f"at row {line:,}")
        cells = ["" if value is None else _text(value) for value in values]
        if any(cells):
            yield line, cells


def _text(value: object) -> str:
    """Return a cell's value as a text file would hold it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredNumber(str(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime) and 0 < (value - _DAY_ZERO).days < 60:
        value -= _DAY_ZERO  # A time of 24 hours or more, in a cell that is formatted as a clock.
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip()
