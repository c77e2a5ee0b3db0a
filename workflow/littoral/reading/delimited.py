"""Splits a text table into rows and cells, whichever separator it uses."""

import csv
import io
import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError
from littoral.reading import limits
from littoral.reading.encoding import decode
from littoral.reading.header import HEAD_ROWS, Row, filled, find_header, matches

log = logging.getLogger(__name__)

# The comma is last because it loses ties: it may be a decimal comma.
_SEPARATORS = "\t;|,"
_EXCEL_HINT = re.compile(r'"?sep=([\t;|,])"?\s*', re.IGNORECASE)
_COMMENT = re.compile(r'"?(#|//)')


class QuotedLabel(str):
    """A row's first cell that is quoted while other cells are not, which is how R marks text."""

    __slots__ = ()


class _Merit(NamedTuple):
    """How well a separator splits a file's first rows. An earlier field counts for more."""

    expected_names: int
    rows_like_header: int
    header_cells: int


def read_rows(content: bytes, path: Path, expect: Sequence[str]) -> tuple[str, Iterator[Row]]:
    """Return the separator, and the rows that are not empty. `expect` names some columns."""
    # Old DOS programs end a file with Ctrl-Z.
    text = decode(content).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(
            "this is binary, not a text table", "Save it as CSV, TSV or xlsx", file=path
        )
    # It was Windows-1252 if it is neither UTF-16 or UTF-32, which have zero bytes, nor UTF-8, which
    # gives the same bytes when it is encoded again.
    if b"\0" not in content and text.encode() not in content:
        log.info(
            "%s: some letters are read as Windows-1252; if they look wrong, save it as UTF-8", path
        )
    count = max(text.count("\n"), text.count("\r"))
    if count > limits.MAX_ROWS + 1:
        raise limits.too_large(path, f"{count:,} lines")
    lines = io.StringIO(text, newline=None).readlines()
    _blank_preamble(lines)
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0])):
        lines[0] = ""
        return hint[1], _rows(lines, hint[1], path)
    separator = _separator(lines, path, expect)
    return separator, _rows(lines, separator, path)


def _blank_preamble(lines: list[str]) -> None:
    """Empty the leading comments, and the /* */ block that the data archive PANGAEA writes.

    They may be too many for the header to be found below them, and may hold stray quotes.
    """
    opens = (at for at, line in enumerate(lines[:HEAD_ROWS]) if line.startswith(("/*", '"/*')))
    if (start := next(opens, None)) is not None:
        closes = (
            at for at in range(start, len(lines)) if lines[at].rstrip('\t\n ,;"')[-2:] == "*/"
        )
        end = next(closes, start - 1) + 1
        lines[start:end] = ["\n"] * (end - start)
    texts = (at for at, line in enumerate(lines) if line.strip() and not _COMMENT.match(line))
    # The last comments stay, since one of them may be the header.
    end = max(next(texts, 0) - 10, 0)
    lines[:end] = ["\n"] * end


def _separator(lines: list[str], path: Path, expect: Sequence[str]) -> str:
    """Choose the separator that splits the first rows best.

    Spaces also stand within cells. So they win only if they show more of the expected names than
    any other separator does, or as many where the best of the others gives no even rows.
    """
    merits = {mark: _merit(lines, mark, path, expect) for mark in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    marked = merits[best]
    spaced = _merit(lines, " ", path, expect)
    finds_more = spaced.expected_names > marked.expected_names
    wins_tie = spaced.expected_names == marked.expected_names > 1 and marked.rows_like_header < 2
    return " " if spaced.rows_like_header > 1 and (finds_more or wins_tie) else best


def _merit(lines: list[str], mark: str, path: Path, expect: Sequence[str]) -> _Merit:
    head: list[Row] = []
    # If this separator wins in spite of an error, reading the rows raises it again.
    with suppress(InputError):
        for row in islice(_rows(lines, mark, path), HEAD_ROWS):
            head.append(row)
    if not head:
        return _Merit(0, 0, 0)
    at = find_header(head, expect)
    _, header = head[at]
    widths = Counter(len(cells) for _, cells in head[at:])
    even = widths[len(header)]
    if mark == " ":
        # A row may be one cell longer or shorter than the header, because of a row name, a # before
        # the header or a space at the end of a line.
        even += widths[len(header) + 1]
        if len(header) > 2:
            even += widths[len(header) - 1]
    return _Merit(matches(header, expect), even if filled(header) > 1 else 0, filled(header))


def _rows(lines: list[str], separator: str, path: Path) -> Iterator[Row]:
    source = (line.replace("\t", " ") for line in lines) if separator == " " else lines
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 or (cells and cells[-1].endswith("\n")):
                # A quote that is never closed would silently swallow the rows below it. So a row of
                # several lines is parsed again strictly, only to raise csv.Error in that case.
                spanned = lines[done : reader.line_num]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            stripped = [cell.strip() for cell in cells]
            if any(stripped):
                # A line in which every cell is quoted has two quotation marks for each.
                if lines[done][0] == '"' and lines[done].count('"') < 2 * filled(stripped):
                    stripped[0] = QuotedLabel(stripped[0])
                yield done + 1, stripped
            done = reader.line_num
    except csv.Error:
        raise InputError(
            "a quotation mark is not closed, or a cell is far too long",
            "Close or remove the quotation mark",
            file=path,
            place=f"line {done + 1}",
        ) from None
