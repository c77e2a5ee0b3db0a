"""Merges a table by row and cell, however a spreadsheet has saved it."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path

from littoral.project.merging import Merged
from littoral.project.merging.values import ABSENT, Merger, interleaved
from littoral.reading import delimited
from littoral.reading.cells import stream_cells
from littoral.reading.header import plain_name

Rows = dict[str, dict[str, str]]
"""A table's cells, by the row's label and then by the column's name."""


def merge_table(base: str, path: Path, new: str) -> Merged:
    """Merge two shipped versions of a table, which are plain CSV, with the user's in `path`."""
    base_header, *base_cells = _parsed(base)
    new_header, *new_cells = _parsed(new)
    stream = stream_cells(path, expect=base_header)
    base_columns = _numbered(base_header)
    new_columns = _numbered(new_header)
    edited_columns = _numbered(_respelt(stream.header, base_header + new_header))
    columns = interleaved(edited_columns, new_columns)

    base_rows = _labelled(base_columns, base_cells, columns)
    edited_rows = _labelled(edited_columns, (row for _, row in stream.rows), columns)
    new_rows = _labelled(new_columns, new_cells, columns)
    if "id" not in base_header:
        edited_rows = _with_base_labels(edited_rows, base_rows)
        new_rows = _with_base_labels(new_rows, base_rows)
    merged, collisions = _merge_rows(base_rows, edited_rows, new_rows, path)

    # A column that either side has removed goes, unless it still holds something.
    removed = set(base_columns) - (set(new_columns) & set(edited_columns))
    filled = {name for row in merged.values() for name, cell in row.items() if cell}
    columns = [name for name in columns if name in filled or name not in removed]
    if list(merged.items()) == list(edited_rows.items()) and columns == edited_columns:
        return Merged(None, collisions)
    header = dict(zip(new_columns, new_header, strict=True))
    header |= zip(edited_columns, stream.header, strict=True)
    rows = [[row[name] for name in columns] for row in (header, *merged.values())]
    return Merged(_saved_like(path, stream.header, stream.separator, rows), collisions)


def _merge_rows(base: Rows, edited: Rows, new: Rows, path: Path) -> tuple[Rows, list[str]]:
    """Return the merged rows, and a line on each collision."""
    merger = Merger()
    merged: Rows = merger.merge(base, edited, new)
    collisions = []
    for collision in merger.collisions:
        row, *column = map(str, collision.place)
        description = collision.description
        if path.name == "claims.csv" and collision.new is ABSENT:
            # No step computes it any more, so keeping the row would stop the run.
            del merged[row]
            description = "you changed a claim that we no longer judge, so the row is removed"
        place = f"row {row}, column {column[0]}" if column else f"row {row}"
        collisions.append(f"{place}: {description}")
    return merged, collisions


def _parsed(text: str) -> list[list[str]]:
    rows = ([cell.strip() for cell in row] for row in csv.reader(io.StringIO(text)))
    return [row for row in rows if any(row)]


def _respelt(header: list[str], known: list[str]) -> list[str]:
    """Give each name in the user's header its known spelling, so " Expected" is "expected"."""
    plain = {plain_name(name): name for name in known if name not in header}
    return [name if name in known else plain.get(plain_name(name), name) for name in header]


def _numbered(names: Iterable[str]) -> list[str]:
    """Make repeated names differ: a, b, a gives a, b, a (2)."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def _labelled(header: list[str], rows: Iterable[Sequence[str]], columns: list[str]) -> Rows:
    """Label each row by its id and reading, or else by its first cell, and give it all columns."""
    named = [dict.fromkeys(columns, "") | dict(zip(header, row, strict=False)) for row in rows]
    keys = [name for name in ("id", "reading") if name in header] if "id" in header else header[:1]
    labels = _numbered(" ".join(row[name] for name in keys) for row in named)
    return dict(zip(labels, named, strict=True))


def _with_base_labels(rows: Rows, base: Rows) -> Rows:
    """Give a row whose first cell was corrected the label that its position has in the base."""
    if len(rows) != len(base):
        return rows
    relabelled = {}
    for base_label, label in zip(base, rows, strict=True):
        was_corrected = base_label not in rows and label not in base
        relabelled[base_label if was_corrected else label] = rows[label]
    return relabelled


def _saved_like(path: Path, header: list[str], separator: str | None, rows: list[list[str]]) -> str:
    """Write rows with the separator and line ends of the user's file, below its title if any."""
    content = path.read_bytes()
    if separator:
        _, numbered_rows = delimited.read_rows(content, path, header)
        lines = (cells for _, cells in numbered_rows)
        rows = [*takewhile(lambda cells: cells[: len(header)] != header, lines), *rows]
    text = io.StringIO()
    # The result is UTF-8. A spreadsheet that saved another encoding needs a mark to see that.
    is_utf8 = content == content.decode(errors="ignore").encode()
    if content.startswith(codecs.BOM_UTF8) or not is_utf8:
        text.write("\ufeff")
    end = "\r\n" if b"\r" in content else "\n"
    csv.writer(text, delimiter=separator or ",", lineterminator=end).writerows(rows)
    return text.getvalue()
