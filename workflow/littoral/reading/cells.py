"""A text table or a workbook as uninterpreted text. Quick to import: no numpy, no pandas."""

import gzip
import io
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Literal

from littoral.errors import InputError
from littoral.reading import delimited, limits, stacked, workbook
from littoral.reading.header import HEAD_ROWS, Row, find_column, find_header, quote
from littoral.reading.row_names import has_row_names

_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Cells:
    """Stripped text, each row as long as the header, with each row's line in the file."""

    path: Path
    header: list[str]
    rows: list[list[str]]
    lines: list[int]

    def column(self, name: str) -> int:
        """The position of a column, whatever its letter case and spaces."""
        return find_column(self.header, name, self.path)


@dataclass(frozen=True)
class Stream:
    """A table whose rows are read one by one. A workbook has no separator."""

    header: list[str]
    rows: Iterator[Row]
    separator: str | None
    first_rows: list[Row]


def read_cells(path: str | Path, *, expect: Sequence[str] = (), sheet: str | None = None) -> Cells:
    """Read a whole table. `expect` names columns that help to find the header under a title."""
    stream = stream_cells(Path(path), expect=expect, sheet=sheet)
    cells = Cells(Path(path), stream.header, [], [])
    for line, row in stream.rows:
        cells.lines.append(line)
        cells.rows.append(row)
    return cells


def stream_cells(
    path: Path,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    row_names: bool | None = None,
    table: stacked.Which | Literal["as it stands"] = "as it stands",
) -> Stream:
    """Like `read_cells`, for callers that keep only some columns.

    `table` chooses among several that stand below each other.
    """
    content = read_content(path)
    if workbook.is_workbook(content):
        separator, rows = None, workbook.read_rows(content, path, expect, sheet)
    elif sheet is not None:
        raise InputError(
            "a text file has no sheets", "Leave out --sheet (in config.yaml, sheet:)", file=path
        )
    else:
        separator, rows = delimited.read_rows(content, path, expect)
    head = list(islice(rows, HEAD_ROWS))
    if not head:
        raise InputError("the table is empty", "Give it a header and rows", file=path)
    at = find_header(head, expect)
    header = head[at][1]
    rows = chain(head[at + 1 :], rows)
    if table != "as it stands":
        header, rows = stacked.choose(header, rows, expect, table, path)
    first_rows = list(islice(rows, HEAD_ROWS))
    if separator == " ":
        header = header[1:] if header[0] == "#" else header
        first_rows, rows = list(_uncommented(iter(first_rows))), _uncommented(rows)
    if row_names is None:
        row_names = has_row_names(header, first_rows, separator, expect, path)
    header = list(header)
    while header and not header[-1]:
        header.pop()
    body: Iterator[Row] = chain(first_rows, rows)
    if row_names:
        body = ((line, cells[1:]) for line, cells in body if any(cells[1:]))
    if separator == " ":
        body = _complete(body, len(header), path, may_end_empty=row_names)
    return Stream(header, _squared(body, len(header), path), separator, first_rows)


def read_content(path: Path) -> bytes:
    """The bytes of a table, unpacked if they are gzipped, and within the limits."""
    try:
        if (size := path.stat().st_size) > limits.MAX_BYTES:
            raise limits.too_large(path, f"{size / 1e6:,.0f} MB")
        with path.open("rb") as file:
            # A pipe has no size to ask for.
            content = file.read() if size else file.read(limits.MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", "Check the path", file=path
        ) from None
    if len(content) > limits.MAX_BYTES:
        raise limits.too_large(path, "the input does not end")
    return _unpacked(content, path) if content.startswith(_GZIP) else content


def _unpacked(packed: bytes, path: Path) -> bytes:
    try:
        with gzip.open(io.BytesIO(packed)) as file:
            content = file.read(limits.MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            "this gzip file is damaged or cut short", "Download or pack it again", file=path
        ) from None
    if len(content) > limits.MAX_BYTES:
        raise limits.too_large(path, "once it is unpacked")
    return content


def _uncommented(rows: Iterator[Row]) -> Iterator[Row]:
    return (row for row in rows if row[1][0] != "#")


def _complete(rows: Iterator[Row], width: int, path: Path, *, may_end_empty: bool) -> Iterator[Row]:
    """Between spaces an empty cell leaves no trace, and the cells after it would shift."""
    for line, cells in rows:
        if len(cells) < width or not (cells[width - 1] or may_end_empty):
            raise InputError(
                f"the row fills fewer than the header's {width} columns, "
                "and spaces do not show which is empty",
                "Write NA for a missing value, and put quotes around a name with a space",
                file=path,
                place=f"line {line}",
            )
        yield line, cells


def _squared(rows: Iterator[Row], width: int, path: Path) -> Iterator[Row]:
    for count, (line, cells) in enumerate(rows, 1):
        if count * width > limits.MAX_CELLS:
            raise limits.too_large(path, f"{width:,} columns and over {count - 1:,} rows")
        if len(cells) != width:
            if extra := next(filter(None, cells[width:]), None):
                raise InputError(
                    f"the cell {quote(extra)} lies beyond the header's {width} columns",
                    "Name its column, or put quotes around a cell that holds the separator. If "
                    "each row starts with its name, add --row-names yes (in config.yaml, "
                    "row_names: true)",
                    file=path,
                    place=f"line {line}",
                )
            cells = cells[:width] + [""] * (width - len(cells))
        yield line, cells
