"""One column of a user's table, which knows where its cells came from."""

from dataclasses import dataclass, field
from pathlib import Path

from littoral.errors import InputError
from littoral.reading.header import quote


@dataclass(frozen=True)
class Column:
    """Stripped cells with their lines. A missing value is an empty cell."""

    path: Path | None
    name: str
    cells: list[str]
    lines: list[int]
    left_out: list[str] = field(default_factory=list)
    """Cells of the rows that were not chosen. They can still show how the column is written."""

    @property
    def source(self) -> str:
        """Where it comes from, for a note."""
        return str(self.path or "the data frame")

    def error(self, cell: str, problem: str, remedy: str) -> InputError:
        """An error at the first line that holds `cell`."""
        place = f"line {self.line_of(cell)}, column {quote(self.name)}"
        return InputError(f"{quote(cell)} {problem}", remedy, file=self.path, place=place)

    def line_of(self, cell: str) -> int:
        return self.lines[self.cells.index(cell)]
