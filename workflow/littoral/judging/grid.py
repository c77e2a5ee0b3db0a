"""Reads a table's header and body from text, a workbook, or pasted Markdown or LaTeX."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median_high

from littoral.errors import InputError
from littoral.reading import delimited, latex_table, markdown_table, workbook
from littoral.reading.cells import of_equal_width, read_content
from littoral.reading.encoding import decode
from littoral.reading.header import Row, reach
from littoral.reading.printed_cells import has_number


@dataclass(frozen=True)
class Grid:
    """A file's table as text, with all rows equally long. Its header may have several rows."""

    path: Path
    header: list[list[str]]
    body: list[Row]
    separator: str | None

    @property
    def names(self) -> list[str]:
        """Each column's name, from the lowest row of the header that has one for it."""
        columns = zip(*reversed(self.header), strict=True)
        return [next(filter(None, levels), "") for levels in columns]

    def with_columns(self, positions: Sequence[int]) -> "Grid":
        """Return a grid of only these columns, in this order."""
        header = [[cells[at] for at in positions] for cells in self.header]
        body = [(line, [cells[at] for at in positions]) for line, cells in self.body]
        return Grid(self.path, header, body, self.separator)


def read_grid(
    path: Path, *, expect: Sequence[str] = (), sheet: str | None = None, as_shown: bool = False
) -> Grid:
    """Read a table. `expect` names columns that help to find its separator or its sheet.

    With `as_shown`, a workbook's numbers have the digits that it shows.
    """
    separator, rows = _rows(path, expect, sheet, as_shown)
    # A table may start further right than the first column.
    while rows and not any(cells[0] for _, cells in rows):
        rows = [(line, cells[1:]) for line, cells in rows]
    rows = [(line, _composed(cells)) for line, cells in rows if not _is_comment(cells)]
    reaches = [reach(cells) for _, cells in rows if reach(cells) > 1]
    if len(reaches) < 2:
        remedy = "Give it a header, and rows that each have a label and then their numbers"
        raise InputError("there is no table of two columns and two rows", remedy, file=path)
    start, end = _header_span([cells for _, cells in rows], median_high(reaches))
    header = [cells for _, cells in rows[start:end]]
    width = max(map(reach, header))
    one_longer = all(reach(cells) == len(header[0]) + 1 for _, cells in rows[end:])
    if one_longer and all(header[0]) and separator not in (None, ","):
        # R's write.table has no header cell above the names of the rows.
        header = [["", *cells] for cells in header]
        width += 1
    body = list(of_equal_width(rows[end:], width, path))
    header = [(cells + [""] * width)[:width] for cells in header]
    return Grid(path, header, _without_notes(body), separator)


def _rows(
    path: Path, expect: Sequence[str], sheet: str | None, as_shown: bool
) -> tuple[str | None, list[Row]]:
    """Return the separator, which only a delimited file has, and the rows that are not empty."""
    content = read_content(path)
    if workbook.is_workbook(content):
        return None, list(workbook.read_rows(content, path, expect, sheet, as_shown=as_shown))
    text = decode(content)
    for reader in (markdown_table, latex_table):
        if (pasted := reader.read_rows(text, path)) is not None:
            return None, pasted
    separator, lines = delimited.read_rows(content, path, expect)
    if separator == " " and re.search(r"(?m)(^|\t)\t", text):
        raise InputError(
            "its rows are of unequal length, so a tab may mark an empty cell or only align",
            "Give every row as many cells as the header, with one tab between them",
            file=path,
        )
    return separator, list(lines)


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") and not any(map(has_number, cells[1:]))


def _without_notes(rows: list[Row]) -> list[Row]:
    """Return the rows without a last "Note:" and the unlabelled lines that continue it."""
    last = max((at for at, (_, cells) in enumerate(rows) if cells[0]), default=0)
    cells = [cell for _, row in rows[last:] for cell in row]
    is_note = cells and re.match(r"Notes?:", cells[0]) and not any(map(has_number, cells))
    return rows[:last] if is_note else rows


def _composed(cells: list[str]) -> list[str]:
    """Return the cells with one form of each accented letter."""
    return [unicodedata.normalize("NFC", cell) for cell in cells]


def _header_span(rows: list[list[str]], width: int) -> tuple[int, int]:
    """Return where the header starts and ends, in a table whose rows mostly have this width."""
    start = next(at for at, cells in enumerate(rows) if not _is_title(cells, width))
    end = start + 1
    while end < len(rows) - 1 and _continues_header(rows[end], rows[start:end]):
        end += 1
    return start, end


def _is_title(cells: list[str], width: int) -> bool:
    """Return whether a row fills only its first cell, or is two or more cells short.

    A header may be one cell short, since R writes none above the names of the rows.
    """
    return reach(cells) == 1 or len(cells) < width - 1


def _continues_header(cells: list[str], header: list[list[str]]) -> bool:
    """Return whether a row is a further row of the header.

    It is if it names columns that the header so far only spans, as "mean" and "sd" do under
    "Males", or if it has neither a label nor measurements.
    """
    named = {at for row in header for at, cell in enumerate(row) if at and cell}
    spanned = [cell for at, cell in enumerate(cells) if at > min(named) and at not in named]
    names_spanned = any(cell and not has_number(cell) for cell in spanned)
    if cells[0]:
        return names_spanned and not any(map(has_number, cells))
    # Columns may be numbered, as in (1) and (2), or be years.
    numbered = all(has_number(cell) and "." not in cell for cell in cells if cell)
    return names_spanned or numbered or not any(map(has_number, cells))
