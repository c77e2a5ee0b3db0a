"""Reads the printed numbers that a job may use."""

from collections.abc import Collection

from littoral.claims.printed import Cell, read_printed
from littoral.project import layout
from littoral.project.paper import Paper


def printed_cells(paper: Paper, inputs: Collection[str]) -> dict[str, Cell]:
    """Return the printed numbers among a job's inputs, by id.

    The ids of another paper's numbers start with `<paper>:`.
    """
    cells: dict[str, Cell] = {}
    for name in (paper.id, *paper.uses):
        if (path := layout.printed(name)) in inputs:
            prefix = "" if name == paper.id else f"{name}:"
            cells |= {prefix + key: cell for key, cell in read_printed(paper.root / path).items()}
    return cells
