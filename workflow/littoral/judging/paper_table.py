"""Finds our values for one of a paper's printed tables in an output file."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path

from littoral.claims.computed import Computed
from littoral.claims.printed import Cell
from littoral.judging.lookup import Lookup, Place, Wanted, read_ours
from littoral.reading.notation import counted_like
from littoral.reading.printed_cells import Notation, refuse


def our_values(
    cells: Iterable[Cell], output: Path, *, pairs: Mapping[str, str] | None = None
) -> dict[str, Computed]:
    """Return our value for each number of one table, by id.

    A number that the output lacks is undecided. `pairs` has the output's name for a printed label,
    where the two are not alike.
    """
    numbers = [cell for cell in cells if cell.role != "blank"]
    rows = {row: at for at, row in enumerate(dict.fromkeys(cell.row for cell in numbers))}
    columns = list(dict.fromkeys(cell.column for cell in numbers))
    # A row that starts with a number has a label such as "15 °C", but the output has only "15".
    bare = {c.row: c.printed for c in numbers if c.row == f"{c.printed} {c.unit}".strip()}
    places = {
        cell.id: Place(rows[cell.row], columns.index(cell.column), _suffix(cell))
        for cell in numbers
    }
    wanted = Wanted(
        rows=[(bare.get(row, row),) for row in rows],
        columns=[(column,) for column in columns],
        places=list(places.values()),
        pairs=pairs or {},
    )
    lookup = Lookup(wanted, read_ours(output, wanted), Notation(decimal=None))
    values = {}
    for cell in numbers:
        found = lookup.find(places[cell.id])
        if isinstance(found, str):
            values[cell.id] = Computed(math.nan, undecided=found)
        elif found.is_bound:
            values[cell.id] = Computed(math.nan, undecided=f"{output.name} has only {found.text}")
        else:
            values[cell.id] = Computed(counted_like(found, cell.printed).value)
    refuse(lookup.bad)
    return values


def _suffix(cell: Cell) -> str:
    """Return what follows the column in an id, as ".spread" does in `table_1.males.mass.spread`."""
    table = cell.file.removesuffix(".csv")
    return cell.id.removeprefix(f"{table}.").partition(".")[2].removeprefix(cell.column)
