"""Reads a text table or a workbook as cells of text. It imports neither numpy nor pandas."""

import gzip
import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Literal

from littoral.errors import InputError
from littoral.reading import delimited, limits, stacked, workbook
from littoral.reading.encoding import read_bytes
from littoral.reading.header import HEAD_ROWS, Row, find_column, find_header, quote, reach
from littoral.reading.row_names import has_row_names

_GZIP = b"\x1f\x8b"
_ROW_NAMES_HINT = (
    ". If each row starts with its name, add --row-names yes (in config.yaml, row_names: true)"
)


@dataclass(frozen=True)
class Cells:
    """A whole table as stripped text, with the line of each row. Rows are as long as the header."""

    path: Path
    header: list[str]
    rows: list[list[str]]
    lines: list[int]

    def column(self, name: str) -> int:
        """Return the position of a column, whatever its letter case and spaces."""
        return find_column(self.header, name, self.path)


@dataclass(frozen=True)
class Stream:
    """A table whose rows are read one by one, so that a caller can keep only some columns."""

    path: Path
    header: list[str]
    rows: Iterator[Row]
    separator: str | None
    """None for a workbook."""
    first_rows: list[Row]
    """A preview, which does not use up `rows`."""


def read_cells(path: str | Path, *, expect: Sequence[str] = (), sheet: str | None = None) -> Cells:
    """Read a whole table. `expect` names columns that help to find the header under a title."""
    stream = stream_cells(Path(path), expect=expect, sheet=sheet)
    rows = list(stream.rows)
    return Cells(stream.path, stream.header, [row for _, row in rows], [line for line, _ in rows])


def stream_cells(
    path: Path,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    row_names: bool | None = None,
    table: stacked.Which | Literal["whole file"] = "whole file",
) -> Stream:
    """Find a table's header, and return it with the rows below it, each as long as the header.

    `row_names` says whether rows start with a name, as R writes them, and None leaves it to the
    rows to show. `table` chooses among tables below each other. By default the whole file is taken
    as one table.
    """
    separator, rows = _all_rows(path, expect, sheet)
    head = list(islice(rows, HEAD_ROWS))
    if not head:
        raise InputError("the table is empty", "Give it a header and rows", file=path)
    at = find_header(head, expect)
    _, header = head[at]
    rows = chain(head[at + 1 :], rows)
    if table != "whole file":
        header, rows = stacked.choose(header, rows, expect, table, path)
    if separator == " ":
        # Where spaces separate the cells, the # that starts a comment is a cell of its own.
        header = header[1:] if header[0] == "#" else header
        rows = ((line, cells) for line, cells in rows if cells[0] != "#")
    first_rows = list(islice(rows, HEAD_ROWS))
    rows = chain(first_rows, rows)
    if row_names is None:
        row_names = has_row_names(header, first_rows, separator, expect, path)
    if row_names:
        rows = ((line, cells[1:]) for line, cells in rows if any(cells[1:]))
    header = header[: reach(header)]
    if separator == " ":
        rows = _without_holes(rows, len(header), path, may_end_empty=row_names)
    rows = of_equal_width(rows, len(header), path, _ROW_NAMES_HINT)
    return Stream(path, header, rows, separator, first_rows)


def _all_rows(
    path: Path, expect: Sequence[str], sheet: str | None
) -> tuple[str | None, Iterator[Row]]:
    """Return the separator, which a workbook lacks, and the rows that are not empty."""
    content = read_content(path)
    if workbook.is_workbook(content):
        return None, workbook.read_rows(content, path, expect, sheet)
    if sheet is not None:
        raise InputError(
            "a text file has no sheets", "Leave out --sheet (in config.yaml, sheet:)", file=path
        )
    return delimited.read_rows(content, path, expect)


def read_content(path: Path) -> bytes:
    """Return the bytes of a table, unpacked if they are gzipped. Refuse too many of them."""
    content = read_bytes(path, limits.MAX_BYTES, limits.REMEDY)
    if not content.startswith(_GZIP):
        return content
    try:
        with gzip.open(io.BytesIO(content)) as file:
            content = file.read(limits.MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            "this gzip file is damaged or cut short", "Download or pack it again", file=path
        ) from None
    if len(content) > limits.MAX_BYTES:
        raise limits.too_large(path, "once it is unpacked")
    return content


def _without_holes(
    rows: Iterator[Row], width: int, path: Path, *, may_end_empty: bool
) -> Iterator[Row]:
    """Refuse a short row in a table that is separated by spaces.

    An empty cell leaves no trace there, so the cells after it would shift into the wrong columns.
    """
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


def of_equal_width(rows: Iterable[Row], width: int, path: Path, hint: str = "") -> Iterator[Row]:
    """Pad or trim the empty cells at the end of each row. Refuse a cell beyond the header.

    `hint` is added to the remedy.
    """
    for count, (line, cells) in enumerate(rows, 1):
        if count * width > limits.MAX_CELLS:
            raise limits.too_large(path, f"{width:,} columns and over {count - 1:,} rows")
        if len(cells) != width:
            if extra := next(filter(None, cells[width:]), None):
                raise InputError(
                    f"the cell {quote(extra)} lies beyond the header's {width} columns",
                    f"Name its column, or put quotes around a cell that holds the separator{hint}",
                    file=path,
                    place=f"line {line}",
                )
            cells = cells[:width] + [""] * (width - len(cells))
        yield line, cells
