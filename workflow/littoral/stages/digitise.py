"""Digitise: reads a paper's tables and prose, as they are printed, into printed.csv."""

import math
import operator
import re
from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from littoral.claims.printed import Cell
from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.project.declarations import Meaning, Table
from littoral.project.paper import Paper
from littoral.provenance.records import Trace
from littoral.reading.cells import stream_cells
from littoral.reading.header import Row, find_column
from littoral.reading.notation import PARTS, Number
from littoral.reading.printed_cells import BadCell, Notation, decimal_mark, join_second_rows, refuse
from littoral.stages.products import Products
from littoral.writing.csv_text import rows_to_csv

_PROSE_COLUMNS = ("id", "locator", "quantity", "printed", "unit", "role")
_ROLES = ("input", "exact", "result", "statement")
# For each kind of limit, the comparison that breaks it: 0 breaks `above: 0`, but not `from: 0`.
_OUTSIDE = {"above": operator.le, "from": operator.lt, "below": operator.ge, "to": operator.gt}
_OVERRIDES = Path("the overrides")


class _Entry(NamedTuple):
    """A cell whose text is not yet parsed, and where it was found."""

    cell: Cell
    path: Path
    place: str
    notation: Notation

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.path, place=self.place)


def build(job: Job) -> Products:
    assert job.paper
    replaced = job.overrides.get("printed", {}).get(job.paper.id)
    text = rows_to_csv(Cell._fields, digitise(job.paper, replaced), digits=12)
    caption = "Every printed number, with its place and its rounding interval."
    trace = Trace(f"{__name__}.digitise", caption, reads=job.inputs, series={"printed": ["all"]})
    products = Products()
    products.add("printed", trace, {job.outputs[0]: text.encode()})
    return products


def digitise(paper: Paper, replaced: Mapping[str, str] | None = None) -> list[Cell]:
    """Return every printed number of a paper. `replaced` has other text for some, by id."""
    entries = [
        entry
        for name, table in paper.tables.items()
        for entry in _table_entries(paper.data / f"{name}.csv", table)
    ]
    if (paper.data / "prose.csv").exists():
        entries += _prose_entries(paper.data / "prose.csv")
    cells: dict[str, Cell] = {}
    for found in _parsed(entries):
        part = found
        if replaced and found.cell.id in replaced:
            part = _replaced(found.cell, str(replaced[found.cell.id]))
        cell = part.cell
        if cell.id in cells:
            raise part.error(f"the id '{cell.id}' is used twice", "Rename one row")
        if limit := _broken_limit(cell, paper.limits):
            cause = f"'{cell.printed}' is impossible as {cell.quantity}"
            raise part.error(cause, f"It must be {limit}")
        cells[cell.id] = cell
    return list(cells.values())


def _parsed(entries: list[_Entry]) -> list[_Entry]:
    """Return an entry for each number in each cell. One error names all unreadable cells."""
    parts = []
    bad = []
    for entry in entries:
        if entry.cell.role == "statement":
            parts.append(entry)
            continue
        try:
            numbers = entry.notation.parse(entry.cell.printed)
        except ValueError as fault:
            bad.append(BadCell(entry.path, entry.place, entry.cell.printed, str(fault)))
            continue
        for suffix, number in numbers.items():
            parts.append(entry._replace(cell=_part(entry.cell, suffix, number)))
    refuse(bad)
    return parts


def _part(whole: Cell, suffix: str, number: Number) -> Cell:
    """Return the cell for one number of a printed cell, such as the 2.3 of `8.4 ± 2.3`."""
    cell = whole._replace(
        id=whole.id + suffix,
        quantity=whole.quantity + PARTS[suffix],
        role="blank" if math.isnan(number.value) else whole.role,
        printed=number.text,
        value=number.value,
        low=number.low,
        high=number.high,
    )
    # An input such as <5 counts as exactly 5. Its interval has no lower end, which would let every
    # result that is computed from it pass.
    if cell.role == "exact" or (cell.role == "input" and cell.number.is_bound):
        return cell._replace(low=cell.value, high=cell.value)
    return cell


def _replaced(cell: Cell, text: str) -> _Entry:
    """Return the cell with the text of an override, which must be one number."""
    role = "input" if cell.role == "blank" else cell.role
    entry = _Entry(cell._replace(printed=text, role=role), _OVERRIDES, cell.id, Notation())
    if role == "statement":
        raise entry.error("a statement has no value", "Set one number to another")
    parts = _parsed([entry])
    if [part.cell.id for part in parts] != [cell.id] or parts[0].cell.role == "blank":
        raise entry.error(f"'{text}' is not one number", "Set one number to another")
    return parts[0]


def _broken_limit(cell: Cell, limits: Mapping[str, Mapping[str, float]]) -> str | None:
    """Return the `limits` of paper.yaml that the cell's value breaks, in words, or None."""
    for pattern, limit in limits.items():
        broken = any(_OUTSIDE[side](cell.value, bound) for side, bound in limit.items())
        if broken and fnmatchcase(cell.id, pattern):
            return ", ".join(f"{side} {bound:g}" for side, bound in limit.items())
    return None


def _unparsed(**fields: str) -> Cell:
    return Cell(**fields, value=math.nan, low=math.nan, high=math.nan)


def _table_entries(path: Path, table: Table) -> Iterator[_Entry]:
    """Yield the cells of a table. Its first column labels the rows, unless it holds numbers."""
    stream = stream_cells(path, expect=list(table.columns))
    columns = _columns(stream.header, table, path)
    positions = {name: find_column(stream.header, name, path) for name in columns}
    rows = join_second_rows(stream.rows)
    texts = [row[at] for _, row in rows for at in positions.values()]
    notation = Notation(decimal_mark(texts, stream.separator))
    # None if the first column holds labels rather than numbers.
    first_column = next((columns[name] for name, at in positions.items() if at == 0), None)
    if first_column and table.order:
        rows.sort(key=lambda row: _first_value(row, notation), reverse=table.order == "descending")
    for number, (line, row) in enumerate(rows, 1):
        if first_column:
            label = f"{row[0]} {first_column.unit or ''}".strip()
            key = str(number)
        else:
            label = row[0]
            key = re.sub(r"[^a-z0-9]+", "_", label.lower()).strip("_")
        of_row = table.rows.get(key, Meaning())
        for name, of_column in columns.items():
            unit = of_column.unit if of_row.unit is None else of_row.unit
            cell = _unparsed(
                id=f"{path.stem}.{key}.{name}",
                file=path.name,
                row=label,
                column=name,
                locator=table.locator,
                quantity=f"{of_column.quantity or name}, {of_row.quantity or label}",
                unit=unit or "",
                role=of_row.role or of_column.role or _usual_role(table, positions[name]),
                printed=row[positions[name]],
            )
            yield _Entry(cell, path, f"row {line}, column {name}", notation)


def _columns(header: list[str], table: Table, path: Path) -> dict[str, Meaning]:
    """Return the columns of numbers. Only a table with an `output` need not list them."""
    listed = {find_column(header, name, path) for name in table.columns}
    unlisted = [name for at, name in enumerate(header) if at and at not in listed]
    if unlisted and not table.output:
        cause = f"the column '{unlisted[0]}' is not described"
        raise InputError(cause, "Add it to paper.yaml", file=path)
    return {**table.columns, **dict.fromkeys(unlisted, Meaning())}


def _usual_role(table: Table, position: int) -> str:
    """Return the role of a cell for which paper.yaml names none."""
    return "result" if table.output and position > 0 else "input"


def _first_value(row: Row, notation: Notation) -> float:
    """Return the number by which a row is sorted. A bad cell is reported later, with the rest."""
    try:
        return next(iter(notation.parse(row[1][0]).values())).value
    except ValueError:
        return math.inf


def _prose_entries(path: Path) -> Iterator[_Entry]:
    stream = stream_cells(path, expect=_PROSE_COLUMNS)
    positions = {name: find_column(stream.header, name, path) for name in _PROSE_COLUMNS}
    rows = list(stream.rows)
    texts = [row[positions["printed"]] for _, row in rows]
    notation = Notation(decimal_mark(texts, stream.separator))
    for line, row in rows:
        fields = {name: row[at] for name, at in positions.items()}
        fields["role"] = fields["role"].lower()
        if fields["role"] not in _ROLES:
            raise InputError(
                f"'{fields['role']}' is no role",
                f"Write one of: {', '.join(_ROLES)}",
                file=path,
                place=f"row {line}, column role",
            )
        if not re.fullmatch(r"[\w.-]+", fields["id"]):
            raise InputError(
                f"'{fields['id']}' is no id",
                "Use letters, digits, dots and underscores",
                file=path,
                place=f"row {line}, column id",
            )
        cell = _unparsed(**fields, file=path.name, row=fields["id"], column="printed")
        yield _Entry(cell, path, f"row {line}, column printed", notation)
