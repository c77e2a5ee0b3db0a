"""Reads back the CSV that littoral wrote."""

import csv
import io
from pathlib import Path

from littoral.reading.encoding import read_text
from littoral.writing.csv_text import unguard


def read_rows(path: Path) -> list[dict[str, str]]:
    """Return each row of the file as text, by the names of its columns."""
    rows = csv.DictReader(io.StringIO(read_text(path), newline=""), restval="", restkey="")
    return [{key: unguard(str(value)) for key, value in row.items()} for row in rows]
