"""Lays out a printed table in the paper's own rows and columns, with a row of ours below each."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from littoral.claims.ledger import Row
from littoral.claims.printed import Cell
from littoral.project.declarations import Meaning
from littoral.reading.cells import stream_cells
from littoral.reading.header import find_column
from littoral.reading.printed_cells import join_second_rows
from littoral.report import wording
from littoral.report.results import PaperResults
from littoral.vocabulary import AS_PRINTED

# How the second and later numbers of a cell are written, by the end of their id.
_LATER_NUMBERS = {"spread": " ± {}", "min": " ({}", "max": "–{})", "percent": " ({}%)"}
_PRINTED_NUMBER = re.compile(
    r"[-−]?(?P<whole>\d+(?:,\d{3})*|(?=\.))(?:\.(?P<decimals>\d+))?"
    r"(?P<times>(?:[eE]|[·×]10\^)(?P<power>[-+]?\d{1,2}))?"
)
# The footnote letters that tell the readings apart.
_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰʲᵏᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"


class Heading(NamedTuple):
    """The heading of a row or a column."""

    name: str
    meaning: str = ""
    """Its quantity and unit."""

    @property
    def label(self) -> str:
        """The name and the meaning in one text, without the name if the meaning repeats it."""
        if not self.meaning:
            return self.name or "printed"
        if not self.name or self.name in self.meaning.replace(",", " ").split():
            return self.meaning
        return f"{self.name} ({self.meaning})"


class Entry(NamedTuple):
    """A cell of the printed table, which may hold several numbers, as "3.4 ± 0.2" does."""

    printed: str
    pattern: str
    """How the numbers stand in the cell, such as "{} ± {}"."""
    ours: list[Row | None]
    """The ledger's deciding row for each number, or None where we have no value."""


class Line(NamedTuple):
    """A row of the printed table."""

    heading: Heading
    entries: list[Entry]

    @property
    def has_ours(self) -> bool:
        return any(any(entry.ours) for entry in self.entries)


@dataclass
class PrintedTable:
    """A printed table with our values, ready to be written as HTML, Markdown or LaTeX."""

    name: str
    locator: str
    corner: str
    """The heading above the rows' labels. It is empty if the rows have none."""
    columns: list[Heading]
    lines: list[Line]

    def our_number(self, row: Row) -> str:
        """Write one number of ours, with its marks."""
        return f"{_like_printed(row)}\N{NO-BREAK SPACE}{self._marks(row)}"

    def our_cell(self, entry: Entry) -> str:
        """Write our numbers for a cell, as in "3.5 ± 0.3 ✓ ✗". Equal marks are written once."""
        rows = [row for row in entry.ours if row]
        if not rows:
            return ""
        if len(entry.ours) == 1:
            return self.our_number(rows[0])
        marks = [self._marks(row) for row in rows]
        shown = marks[0] if len(set(marks)) == 1 else "\N{NO-BREAK SPACE}".join(marks)
        numbers = [_like_printed(row) if row else "…" for row in entry.ours]
        return f"{entry.pattern.format(*numbers)} {shown}"

    @property
    def note(self) -> str:
        """The text below the table, which explains its columns and its marks."""
        described = [f"{each.name}: {each.meaning}" for each in self.columns if each.meaning]
        return f"{'; '.join(described)}. {self.key}" if described else self.key

    @property
    def key(self) -> str:
        """The sentences that explain the marks on our values."""
        marks = "".join(map(wording.mark, self._our_rows))
        if not marks:
            return "We have no value of our own for this table."
        used = [f"{mark} {text}" for mark, text in wording.MARK_MEANINGS.items() if mark in marks]
        sentences = [f"Ours stand below the printed values: {'; '.join(used)}."]
        if any(len(entry.ours) > 1 and any(entry.ours) for entry in self._entries):
            sentences.append("Several marks in a cell follow the order of its numbers.")
        for name, letter in self._letters.items():
            under = "with no correction" if name == AS_PRINTED else f"under the correction “{name}”"
            if letter:
                sentences.append(f"{letter}Computed {under}.")
            elif name != AS_PRINTED:
                sentences.append(f"Ours are computed {under}.")
        return " ".join(sentences)

    def _marks(self, row: Row) -> str:
        return wording.mark(row) + self._letters.get(row["reading"], "")

    @property
    def _entries(self) -> list[Entry]:
        return [entry for line in self.lines for entry in line.entries]

    @property
    def _our_rows(self) -> list[Row]:
        return [row for entry in self._entries for row in entry.ours if row]

    @cached_property
    def _letters(self) -> dict[str, str]:
        """The footnote letter of each reading of our values. The commonest reading has none."""
        counts = Counter(row["reading"] for row in self._our_rows)
        readings = [reading for reading, _ in counts.most_common()]
        return dict(zip(readings, ["", *_LETTERS], strict=False))


def printed_table(results: PaperResults, name: str) -> PrintedTable:
    """Lay out data/<paper>/<name>.csv with our values.

    The numbers come from printed.csv. The file itself adds the order of the columns, and each
    cell's text as it was typed, with its brackets and stars.
    """
    declared = results.about.tables[name]
    file = stream_cells(results.about.data / f"{name}.csv", expect=list(declared.columns))
    file_rows = [texts for _, texts in join_second_rows(file.rows)]
    cells = [cell for cell in results.cells.values() if cell.file == f"{name}.csv"]
    positions = {cell.column: find_column(file.header, cell.column) for cell in cells}
    order = sorted(positions, key=lambda column: positions[column])
    # The first column labels the rows, unless it holds numbers too.
    has_labels = 0 not in positions.values()
    date_columns = {cell.column for cell in cells if wording.is_date(cell.printed, cell.unit)}
    columns = [
        _heading(column, declared.columns.get(column, Meaning()), is_date=column in date_columns)
        for column in order
    ]
    by_row: dict[str, dict[str, list[Cell]]] = {}
    for cell in cells:
        _table, row_key, *_ = cell.id.split(".")
        by_row.setdefault(row_key, {column: [] for column in order})[cell.column].append(cell)
    lines = []
    for row_key, by_column in by_row.items():
        first = by_column[order[0]][0]
        # The row is found in the file by the text of its first cell, which other rows may share.
        start = first.row if has_labels else first.printed
        candidates = [texts for texts in file_rows if texts[0] == start]
        entries = []
        for column, numbers in by_column.items():
            typed = [texts[positions[column]] for texts in candidates]
            entries.append(_entry(results, numbers, typed))
        heading = _heading(first.row if has_labels else "", declared.rows.get(row_key, Meaning()))
        lines.append(Line(heading, entries))
    corner = file.header[0] if has_labels else ""
    table = PrintedTable(name, declared.locator, corner, columns, lines)
    return _transposed(table) if declared.transposed and lines else table


def _transposed(table: PrintedTable) -> PrintedTable:
    columns = [line.heading for line in table.lines]
    lines = [
        Line(heading, [line.entries[position] for line in table.lines])
        for position, heading in enumerate(table.columns)
    ]
    return PrintedTable(table.name, table.locator, table.corner, columns, lines)


def _heading(name: str, meaning: Meaning, *, is_date: bool = False) -> Heading:
    words = [meaning.quantity] if is_date else [meaning.quantity, meaning.unit]
    return Heading(name, ", ".join(word for word in words if word and word != name))


def _entry(results: PaperResults, numbers: list[Cell], typed: list[str]) -> Entry:
    """Make the entry of one cell.

    `typed` holds the column's text in each row of the file that starts as this cell's row does.
    """
    # No text fits if an override stood in for the file's number.
    fitting = [text for text in typed if all(number.printed in text for number in numbers)]
    text = fitting[0] if len(fitting) == 1 else ""
    suffixes = [number.id.rpartition(".")[2] for number in numbers]
    pattern = "{}" + "".join(_LATER_NUMBERS.get(suffix, " ({})") for suffix in suffixes[1:])
    if suffixes[:2] == ["min", "max"]:
        # A range that stands alone, as in "3–7", has no brackets.
        pattern = pattern.replace("–{})", "–{}", 1)
    if "(" in text and "±" not in text:
        # The paper writes its spread as in "0.75 (0.05)".
        pattern = pattern.replace("± {}", "({})")
    rows = [results.deciding.get(number.id) for number in numbers]
    ours = [row if row and wording.value(row) else None for row in rows]
    printed = text or pattern.format(*(number.printed for number in numbers))
    return Entry(wording.raise_powers(printed), pattern, ours)


def _like_printed(row: Row) -> str:
    """Write our value with the printed one's decimals and power of ten, unless it rounds to 0.

    Beside a printed 7.25E4, our 72,954 is written as 7.30E4.
    """
    form = _PRINTED_NUMBER.fullmatch(row["printed"])
    if not form or not row["computed"]:
        return wording.value(row)
    decimals = len(form["decimals"] or "")
    value = round(float(row["computed"]) / 10.0 ** int(form["power"] or 0), decimals)
    if value == 0:
        return wording.value(row)
    comma = "," if "," in form["whole"] else ""
    digits = wording.typeset(f"{value:{comma}.{decimals}f}")
    return digits + wording.raise_powers(form["times"] or "")
