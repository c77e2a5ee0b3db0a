"""One column of a user's table, as text, with the file and the lines that it came from."""

from dataclasses import dataclass, field
from pathlib import Path

from littoral.errors import InputError
from littoral.reading.header import quote


@dataclass(frozen=True)
class Column:
    """The stripped cells of a column and their lines. A missing value is an empty cell."""

    path: Path | None
    name: str
    cells: list[str]
    lines: list[int]
    left_out: list[str] = field(default_factory=list)
    """Cells of the rows that were not chosen. They can still show how the column is written."""

    @property
    def source(self) -> str:
        """The name of the file, or words that stand in for it, to start a message with."""
        return str(self.path or "the data frame")

    def distinct(self) -> list[str]:
        """Return each cell that is not empty once, in the order of the rows."""
        return list(dict.fromkeys(filter(None, self.cells)))

    def error(self, cell: str, problem: str, remedy: str) -> InputError:
        """Return an error that points to the first line that holds `cell`."""
        place = f"line {self.line_of(cell)}, column {quote(self.name)}"
        return InputError(f"{quote(cell)} {problem}", remedy, file=self.path, place=place)

    def line_of(self, cell: str) -> int:
        return self.lines[self.cells.index(cell)]
