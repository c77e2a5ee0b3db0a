"""Reads the ranges within which a paper's printed parameters are deliberately made wrong."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from littoral.claims.printed import Cell, id_pattern, matching
from littoral.errors import InputError, nearest
from littoral.project.paper import Paper

_KEY = "wrong_models.parameters"


class Range(NamedTuple):
    """The values that one parameter takes in wrong models, and the entry that declares them."""

    low: float
    high: float
    rule: str
    """The key in paper.yaml that gives the range: "shuffle", "factor" or "between"."""
    pattern: str


def ranges(paper: Paper, cells: Mapping[str, Cell]) -> dict[str, Range]:
    """Return the range of each parameter that `wrong_models` in paper.yaml names."""
    found = {}
    parameters = paper.wrong_models.parameters if paper.wrong_models else {}
    for pattern, declared in parameters.items():
        ((rule, argument),) = declared.items()
        values = printed_values(paper, pattern, cells, _KEY)
        for name, value in values.items():
            if rule == "between":
                ends = [_end(paper, end, pattern, name, cells) for end in argument]
            elif rule == "shuffle":
                ends = list(values.values())
            else:
                ends = [value / argument, value * argument]
            found[name] = Range(min(ends), max(ends), rule, pattern)
    return found


def printed_values(
    paper: Paper, pattern: str, cells: Mapping[str, Cell], key: str
) -> dict[str, float]:
    """Return the printed numbers that match a pattern, which stands under `key` in paper.yaml."""
    names = [name for name in matching(pattern, cells) if not math.isnan(cells[name].value)]
    if not names:
        raise InputError(
            f"nothing is printed as '{pattern}'",
            nearest(pattern, cells.keys() - {pattern})
            or f"Take the id of a number from {paper.results}/printed.csv",
            file=paper.data / "paper.yaml",
            place=f"key {key}",
        )
    return {name: cells[name].value for name in names}


def _end(
    paper: Paper, end: str | float, pattern: str, name: str, cells: Mapping[str, Cell]
) -> float:
    """Return one end of a `between` range, which is given as a number or as a printed number's id.

    A `*` in that id stands for the same text as in `pattern`. For the pattern `*.k` and the
    parameter `a.k`, the end `*.k.max` is the number `a.k.max`.
    """
    if not isinstance(end, str):
        return float(end)
    match = id_pattern(pattern).fullmatch(name)
    for text in match.groups() if match else ():
        end = end.replace("*", text, 1)
    return next(iter(printed_values(paper, end, cells, _KEY).values()))
