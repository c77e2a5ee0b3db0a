"""Data to standard output, aligned on a terminal and CSV when piped."""

import io
import shutil
import sys
from collections.abc import Sequence

from littoral.writing.csv_text import rows_to_csv


def print_rows(
    header: Sequence[str], rows: Sequence[Sequence[object]], *, wrap: bool = False
) -> None:
    """With `wrap`, columns that do not fit the terminal continue below, beside the first again."""
    room = shutil.get_terminal_size().columns if wrap else sys.maxsize
    print_text(_aligned(header, rows, room) if sys.stdout.isatty() else rows_to_csv(header, rows))


def print_text(text: str) -> None:
    """In UTF-8 when piped, whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(
            encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace"
        )
    sys.stdout.write(text)
    sys.stdout.flush()


def _aligned(header: Sequence[str], rows: Sequence[Sequence[object]], room: int) -> str:
    columns = []
    for name, *values in zip(header, *rows, strict=True):
        cells = [f"{v:.5g}" if isinstance(v, float) else str(v) for v in (name, *values)]
        # A name from a file must not steer the terminal.
        cells = [cell if cell.isprintable() else repr(cell)[1:-1] for cell in cells]
        pad = str.rjust if all(isinstance(value, int | float) for value in values) else str.ljust
        width = max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    blocks = [columns[:2]]
    for column in columns[2:]:
        if sum(len(each[0]) + 2 for each in blocks[-1]) + len(column[0]) > room:
            blocks.append(columns[:1])
        blocks[-1].append(column)
    return "\n".join(
        "".join("  ".join(row).rstrip() + "\n" for row in zip(*block, strict=True))
        for block in blocks
    )
