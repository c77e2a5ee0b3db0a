"""Splits a grid into the labels of its rows and columns, and the cells between them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from littoral.errors import InputError
from littoral.judging.grid import Grid
from littoral.judging.labels import Label, plain, text_of
from littoral.reading.header import quote
from littoral.reading.numbers import DecimalMark
from littoral.reading.printed_cells import BadCell, decimal_mark, join_second_rows


@dataclass(frozen=True)
class Labelled:
    """The cells of a table, without its labels, by row and then by column."""

    path: Path
    label_names: list[str]
    """The header of each column of labels."""
    rows: list[Label]
    columns: list[Label]
    cells: list[list[str]]
    lines: list[int]
    separator: str | None

    @cached_property
    def decimal(self) -> DecimalMark | None:
        return decimal_mark((text for row in self.cells for text in row), self.separator)

    def bad_cell(self, row: int, column: int, fault: str) -> BadCell:
        place = f"line {self.lines[row]}, column {text_of(self.columns[column])}"
        return BadCell(self.path, place, self.cells[row][column], fault)

    def refuse_repeats(self, among: Sequence[Label]) -> None:
        """Refuse two rows, or two columns, that share a label. Only labels in `among` matter."""
        names = {plain(text_of(label)) for label in among}
        remedies = {
            "rows": "Give each its own label, or add --labels N if N columns tell them apart",
            "columns": "Give each its own name",
        }
        for kind, labels in (("rows", self.rows), ("columns", self.columns)):
            for name, count in Counter(map(text_of, labels)).items():
                if count > 1 and plain(name) in names:
                    told = f"are each called {quote(name)}" if name else "have no label"
                    raise InputError(f"{count} {kind} {told}", remedies[kind], file=self.path)


def labelled(grid: Grid, labels: int = 1) -> Labelled:
    """Return the table whose rows are labelled by the first `labels` columns of a grid."""
    if not 0 < labels < len(grid.names):
        cause = f"{labels} of its {len(grid.names)} columns cannot hold the labels"
        raise InputError(cause, "Leave at least one for labels and one for numbers", file=grid.path)
    written = []
    headings = []
    rows = []
    heading = ""
    for line, cells in join_second_rows(grid.body, labels):
        if not any(cells[1:]):
            heading = cells[0]  # A row with only a label starts a section.
        elif any(cells[labels:]):
            written.append(cells[:labels])
            headings.append(heading)
            rows.append((line, cells[labels:]))
    names = _continued(written)
    if labels > 1 and any(name[0] for name in names) and not names[0][0]:
        raise InputError(
            "the first label is blank, so we cannot tell where each group of rows starts",
            "Write each group's label in its first row",
            file=grid.path,
            place=f"line {rows[0][0]}",
        )
    # Rows that repeat a label are told apart by the heading of their section.
    count = Counter(names)
    names = [
        (above, *name) if above and count[name] > 1 else name
        for above, name in zip(headings, names, strict=True)
    ]
    columns = _continued(list(zip(*grid.header, strict=True))[labels:])
    return Labelled(
        path=grid.path,
        label_names=grid.names[:labels],
        rows=[tuple(filter(None, name)) for name in names],
        columns=[tuple(filter(None, column)) for column in columns],
        cells=[cells for _, cells in rows],
        lines=[line for line, _ in rows],
        separator=grid.separator,
    )


def _continued(written: Sequence[Sequence[str]]) -> list[Label]:
    """Fill the blank first levels of each label from the label before it.

    ("Males", "mean") and ("", "sd") become ("Males", "mean") and ("Males", "sd").
    """
    labels: list[Label] = []
    for levels in written:
        before = labels[-1] if labels else levels
        blank = next((at for at, level in enumerate(levels) if level), 0)
        labels.append((*before[:blank], *levels[blank:]))
    return labels
