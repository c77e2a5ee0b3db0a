"""Judges each number of a printed table against our table, and says how large each miss is."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from littoral.claims.verdict import agrees
from littoral.errors import InputError
from littoral.judging.grid import read_grid
from littoral.judging.labelled import Labelled, labelled
from littoral.judging.labels import id_parts, without_shared_heading
from littoral.judging.lookup import Lookup, Place, Wanted, listed, read_ours
from littoral.reading.notation import Number, counted_like
from littoral.reading.numbers import DecimalMark
from littoral.reading.printed_cells import Notation, has_number, refuse

log = logging.getLogger(__name__)


class Comparison(NamedTuple):
    """A row of the output of `littoral judge`.

    Any value from `low` to `high` would round to the printed one.
    """

    id: str
    printed: str
    computed: float
    low: float
    high: float
    verdict: str
    note: str


@dataclass(frozen=True)
class Options:
    """What the user says about the two tables. The flags of `littoral judge` explain each."""

    labels: int = 1
    pairs: Mapping[str, str] = field(default_factory=dict)
    rounded_zeros: bool = False
    decimal: DecimalMark | None = None
    sheet: str | None = None


def compare(printed_path: Path, our_path: Path, options: Options) -> list[Comparison]:
    """Return a comparison for each printed number, in the order of the printed table."""
    printed = labelled(read_grid(printed_path, sheet=options.sheet, as_shown=True), options.labels)
    printed.refuse_repeats(among=[*printed.rows, *printed.columns])
    notation = Notation(options.decimal, options.rounded_zeros, sorts_ranges=True)
    decimal = options.decimal or printed.decimal
    numbers, faults = _parsed(printed, replace(notation, decimal=decimal))
    wanted = Wanted(printed.rows, printed.columns, list(numbers), options.pairs)
    lookup = Lookup(wanted, read_ours(our_path, wanted, printed.label_names), notation)
    found = {place: lookup.find(place) for place in numbers if place not in faults}
    unread = _meant_as_numbers(printed, faults, lookup)
    # A cell that cannot be read stops the check only if we have something to compare it with.
    if lookup.bad or any(lookup.text(place) for place in unread):
        bad = [printed.bad_cell(row, column, fault) for (row, column, _), fault in unread.items()]
        refuse([*bad, *lookup.bad])
    rows = id_parts(printed.rows, lower=True)
    columns = id_parts(without_shared_heading(printed.columns), lower=False)
    comparisons = []
    for place, number in numbers.items():
        name = f"{rows[place.row]}.{columns[place.column]}{place.part}"
        ours = found.get(place)
        if place in unread:
            comparisons.append(_untestable(name, number, f"It {unread[place]}."))
        elif isinstance(ours, Number):
            ours = counted_like(ours, number.text)
            comparisons.append(_compared(name, number, ours, lookup.source(place)))
        elif not math.isnan(number.value):
            comparisons.append(_untestable(name, number, f"{ours}."))
    if not comparisons:
        raise InputError("it holds no number", "Check that it is the right file", file=printed_path)
    words = [numbers[place].text for place in faults if place not in unread]
    _tell_left_out(printed_path, words, lookup)
    return comparisons


def _parsed(table: Labelled, notation: Notation) -> tuple[dict[Place, Number], dict[Place, str]]:
    """Return a table's numbers, and the fault of each unreadable cell, whose number is NaN."""
    numbers = {}
    faults = {}
    for row, texts in enumerate(table.cells):
        for column, text in enumerate(texts):
            try:
                parts = notation.parse(text) if text else {}
            except ValueError as fault:
                faults[Place(row, column, "")] = str(fault)
                parts = {"": Number(text, math.nan, math.nan, math.nan)}
            numbers.update({Place(row, column, part): each for part, each in parts.items()})
    return numbers, faults


def _meant_as_numbers(
    table: Labelled, faults: dict[Place, str], lookup: Lookup
) -> dict[Place, str]:
    """Return the faults of the cells that should be numbers, and not words such as "reference".

    A cell should be a number if ours is, or if it has a digit and stands among numbers.
    """
    has_numbers = [any(map(has_number, texts)) for texts in zip(*table.cells, strict=True)]
    kept = {}
    for place, fault in faults.items():
        has_digit = any(map(str.isdigit, table.cells[place.row][place.column]))
        if has_number(lookup.text(place)) or (has_digit and has_numbers[place.column]):
            kept[place] = fault
    return kept


def _tell_left_out(path: Path, words: list[str], lookup: Lookup) -> None:
    if words:
        log.info("%s: words are not judged: %s", path, listed(list(dict.fromkeys(words))))
    for kind, labels in lookup.unused().items():
        if labels:
            log.info(
                "%s: these %s have no printed partner: %s", lookup.ours.path, kind, listed(labels)
            )


def _compared(name: str, printed: Number, ours: Number, source: str) -> Comparison:
    """Compare two numbers. `source` says where ours is from, if that is not obvious."""
    outcome, note = _judged(printed, ours)
    if source and outcome == "differs":
        note += f" Ours is from {source}."
    return Comparison(name, printed.text, ours.value, printed.low, printed.high, outcome, note)


def _untestable(name: str, printed: Number, why: str) -> Comparison:
    return Comparison(name, printed.text, math.nan, printed.low, printed.high, "untestable", why)


def _judged(printed: Number, ours: Number) -> tuple[str, str]:
    """Return the verdict and its note."""
    if math.isnan(printed.value):
        return "untestable", "No number is printed."
    if ours.is_bound:
        note = f"Ours is only a bound, {ours.text}."
        if printed.low <= ours.low and ours.high <= printed.high:
            return "reproduced", note
        return ("untestable" if _agrees(printed, ours.low, ours.high) else "differs"), note
    if _agrees(printed, ours.value, ours.value):
        return "reproduced", ""
    return "differs", _miss(printed, ours)


def _agrees(printed: Number, low: float, high: float) -> bool:
    """Return whether the ledger would accept a value of ours that lies from `low` to `high`."""
    return agrees(printed, low if math.isfinite(low) else high, low, high)


def _miss(printed: Number, ours: Number) -> str:
    """Say how far ours is from the printed value, and name a common cause that would explain it."""
    miss = ours.value - printed.value
    if not math.isfinite(miss):
        return "Only one of the two is finite."
    if miss == 0:
        return "Ours is the limit itself."
    side = "higher" if miss > 0 else "lower"
    size = f"Ours is {_two_digits(miss)} {side}"
    if printed.is_bound:
        return f"{size} than the limit."
    share = f" ({_two_digits(100 * miss / printed.value)}%)" if printed.value else ""
    return f"{size}{share}.{_likely_cause(printed, ours)}"


def _two_digits(value: float) -> str:
    return format(float(f"{abs(value):.2g}"), "g")


def _likely_cause(printed: Number, ours: Number) -> str:
    if _agrees(printed, -ours.value, -ours.value):
        return " Only the sign differs."
    if "%" in printed.text and _agrees(printed, 100 * ours.value, 100 * ours.value):
        return " It agrees as a fraction; write ours in percent."
    if ours.low < printed.value < ours.high:
        return " Ours has fewer digits; write it unrounded."
    return ""
