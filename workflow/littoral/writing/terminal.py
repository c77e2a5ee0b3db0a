"""Prints data to standard output: fitted to the screen on a terminal, and as CSV when piped."""

import io
import math
import shutil
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from littoral.writing.csv_text import rows_to_csv

_GAP = "  "
# Sentences that are wrapped narrower than this are hard to read.
_NARROWEST_TEXT = 16


@dataclass
class _Column:
    """The texts of a column, its name first."""

    texts: list[str]
    numeric: bool

    @property
    def full_width(self) -> int:
        return max(1, *map(len, self.texts))

    def least_width(self, room: int) -> int:
        """Return the least width to which it may be wrapped, on a screen that is `room` wide.

        That is the width of its longest word or `_NARROWEST_TEXT`, but less than half the screen.
        """
        longest = max((len(word) for text in self.texts for word in text.split()), default=0)
        return max(1, min(self.full_width, max(longest, _NARROWEST_TEXT), room // 2 - 1))


def is_terminal() -> bool:
    return sys.stdout.isatty()


def screen_width() -> int:
    return shutil.get_terminal_size().columns


def print_rows(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table, in aligned columns on a terminal and as CSV when piped."""
    if is_terminal():
        print_text(aligned(header, rows, screen_width()))
    else:
        print_text(rows_to_csv(header, rows))


def print_text(text: str) -> None:
    """Print text as it is, in UTF-8 when piped, whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(
            encoding=None if is_terminal() else "utf-8", errors="backslashreplace"
        )
    sys.stdout.write(text)
    sys.stdout.flush()


def paragraph(text: str, room: int) -> str:
    """Break text into lines of at most `room` characters."""
    return "".join(f"{line}\n" for line in _wrapped(_printable(text), room))


def one_line(text: str, room: int) -> str:
    """Cut text to at most `room` characters, with an ellipsis if any was lost."""
    text = _printable(text)
    return text if len(text) <= room else text[: max(room - 1, 0)] + "…"


def aligned(header: Sequence[str], rows: Sequence[Sequence[object]], room: int) -> str:
    """Write a table in lines of at most `room` characters, and leave nothing out.

    Long texts wrap within their column. Columns that still do not fit continue below, beside the
    first column again.
    """
    columns = [
        _Column(
            texts=[_text(value) for value in (name, *values)],
            numeric=all(isinstance(value, int | float) for value in values),
        )
        for name, *values in zip(header, *rows, strict=True)
    ]
    blocks = [columns[:2]]
    for column in columns[2:]:
        if _total([each.least_width(room) for each in (*blocks[-1], column)]) > room:
            blocks.append(columns[:1])
        blocks[-1].append(column)
    return "\n".join(_block(block, room) for block in blocks)


def _block(columns: list[_Column], room: int) -> str:
    widths = _widths(columns, room)
    lines = []
    for texts in zip(*(column.texts for column in columns), strict=True):
        for pieces in zip_longest(*map(_wrapped, texts, widths), fillvalue=""):
            padded = [
                piece.rjust(width) if column.numeric else piece.ljust(width)
                for piece, width, column in zip(pieces, widths, columns, strict=True)
            ]
            lines.append(_GAP.join(padded).rstrip() + "\n")
    return "".join(lines)


def _widths(columns: list[_Column], room: int) -> list[int]:
    """Return widths at which the columns fit. The widest that can wrap is narrowed first."""
    least = [column.least_width(room) for column in columns]
    widths = [min(column.full_width, room) for column in columns]
    while _total(widths) > room:
        can_wrap = [at for at, width in enumerate(widths) if width > least[at]]
        if not can_wrap:
            break
        widths[max(can_wrap, key=lambda at: widths[at])] -= 1
    return widths


def _total(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _wrapped(text: str, width: int) -> list[str]:
    return [text] if len(text) <= width else textwrap.wrap(text, width, break_on_hyphens=False)


def _text(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}"
    return _printable(str(value))


def _printable(text: str) -> str:
    """Spell out the control characters of a text, since a file must not steer the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)
