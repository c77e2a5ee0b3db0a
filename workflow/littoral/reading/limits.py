"""The limits on the size of a table. Below them, time and memory grow linearly."""

from pathlib import Path

from littoral.errors import InputError

MAX_BYTES = 200_000_000
MAX_ROWS = 5_000_000
# Empty cells count too: a few bytes can stand for a very wide, nearly empty row.
MAX_CELLS = 100_000_000
REMEDY = "Keep only the rows and columns that you need, or split the file"


def too_large(path: Path, what: str) -> InputError:
    return InputError(
        f"the table is too large ({what}); the limit is {MAX_BYTES / 1e6:g} MB unpacked, "
        f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells",
        REMEDY,
        file=path,
    )
