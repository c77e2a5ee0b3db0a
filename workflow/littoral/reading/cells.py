"""A CSV, TSV or xlsx table as uninterpreted text. Quick to import: no numpy, no pandas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from littoral.errors import InputError
from littoral.reading import delimited, limits, workbook
from littoral.reading.header import HEAD_ROWS, Row, find_column, find_header, quote

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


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


def read_cells(path: str | Path, *, expect: Sequence[str] = (), sheet: str | None = None) -> Cells:
    """Read a whole table. `expect` names columns that help to find the header under a title."""
    stream = stream_cells(Path(path), expect=expect, sheet=sheet)
    cells = Cells(Path(path), stream.header, [], [])
    for line, row in stream.rows:
        cells.lines.append(line)
        cells.rows.append(row)
    return cells


def stream_cells(path: Path, *, expect: Sequence[str] = (), sheet: str | None = None) -> Stream:
    """Like `read_cells`, for callers that keep only some columns."""
    content = _content(path)
    if content.startswith(_OLD_EXCEL):
        raise InputError(
            "this is an xls workbook, or one with a password", "Save it as xlsx or CSV", file=path
        )
    if content.startswith(_ZIP):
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
    while not header[-1]:
        header.pop()
    return Stream(header, _squared(chain(head[at + 1 :], rows), len(header), path), separator)


def _content(path: Path) -> bytes:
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
    return content


def _squared(rows: Iterator[Row], width: int, path: Path) -> Iterator[Row]:
    for count, (line, cells) in enumerate(rows, 1):
        if count * width > limits.MAX_CELLS:
            raise limits.too_large(path, f"{width:,} columns and over {count - 1:,} rows")
        if len(cells) != width:
            if extra := next(filter(None, cells[width:]), None):
                raise InputError(
                    f"the cell {quote(extra)} lies beyond the header's {width} columns",
                    "Name its column, or put quotes around a cell that holds the separator",
                    file=path,
                    place=f"line {line}",
                )
            cells = cells[:width] + [""] * (width - len(cells))
        yield line, cells
