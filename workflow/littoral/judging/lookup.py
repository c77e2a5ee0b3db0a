"""Finds our value for each printed number, by the labels of its row and its column."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError, nearest
from littoral.judging.grid import Grid, read_grid
from littoral.judging.labelled import Labelled, labelled
from littoral.judging.labels import Label, loose, pair, pair_labels, plain, text_of
from littoral.judging.part_names import part_names
from littoral.reading.gaps import MISSING
from littoral.reading.header import quote
from littoral.reading.notation import Number
from littoral.reading.printed_cells import BadCell, Notation
from littoral.writing.messages import short_list

# What R and pandas call a column of row numbers.
_NO_NAMES = ("", "X", "...1", "Unnamed: 0", "index")


class Place(NamedTuple):
    """Where a printed number stands: the positions of its row and column, and its suffix."""

    row: int
    column: int
    part: str


@dataclass(frozen=True)
class Wanted:
    """The labels of a printed table, and the places of its numbers."""

    rows: Sequence[Label]
    columns: Sequence[Label]
    places: Sequence[Place]
    pairs: Mapping[str, str]
    """Our name for a printed label, where the user gave one."""


def read_ours(path: Path, wanted: Wanted, label_names: Sequence[str] = ("",)) -> Labelled:
    """Read our table. Its labels are in the columns of these names, or else in its first ones."""
    grid = read_grid(path, expect=[text_of(column) for column in wanted.columns])
    count = len(label_names)
    positions = range(len(grid.names))
    named = pair({at: [name] for at, name in enumerate(label_names)}, dict(enumerate(grid.names)))
    if len(named) == count:
        first = [named[at] for at in range(count)]
        grid = grid.with_columns(first + [at for at in positions if at not in first])
    elif _is_numbered(grid, wanted, count):
        grid = grid.with_columns(positions[1:])
    ours = labelled(grid, count)
    ours.refuse_repeats(among=[*wanted.rows, *wanted.columns])
    return ours


def _is_numbered(grid: Grid, wanted: Wanted, labels: int) -> bool:
    """Return whether the first column only counts the rows, as R and pandas write it."""
    names = grid.names
    firsts = [cells[0] for _, cells in grid.body]
    if names[0] not in _NO_NAMES or not all(map(str.isdecimal, firsts)):
        return False

    def rows_paired(start: int) -> int:
        rows = [tuple(cells[start : start + labels]) for _, cells in grid.body]
        return len(pair_labels(wanted.rows, rows, wanted.pairs))

    # The numbers may be the labels themselves, as years are. So see which pairs more rows with the
    # printed ones: labels that start in the first column, or labels that start in the second.
    paired = rows_paired(0)
    if len(names) > labels + 1:
        is_printed = loose(names[labels]) in {loose(text_of(name)) for name in wanted.columns}
        if rows_paired(1) > paired or (rows_paired(1) == paired and not is_printed):
            return True
    counting = [str(number) for number in range(len(firsts) + 1)]
    is_count = firsts in (counting[:-1], counting[1:])
    if is_count and 0 < paired < min(len(firsts), len(wanted.rows)):
        raise InputError(
            "its rows are only numbered, and not as the printed ones are",
            "Add a column of labels, or give the first column a name if it holds them",
            file=grid.path,
        )
    return False


class Lookup:
    """Our table, with its rows and columns paired to the printed ones."""

    def __init__(self, wanted: Wanted, ours: Labelled, notation: Notation) -> None:
        self.wanted = wanted
        self.ours = ours
        self.bad: list[BadCell] = []
        """Those of our cells that were looked up, and hold no number."""
        self._notation = replace(
            notation, decimal=ours.decimal or notation.decimal, rounded_zeros=False
        )
        _check_pairs(wanted)
        # `_rows` and `_columns` map a printed position to that of its partner in our table.
        self._rows = pair_labels(wanted.rows, ours.rows, wanted.pairs)
        with_parts = {place.column for place in wanted.places if place.part}
        self._columns = pair_labels(wanted.columns, ours.columns, wanted.pairs, with_parts)
        self._candidates = self._part_candidates()
        # A part of a cell, such as its spread, is paired with a column of ours only if it has no
        # other candidate, and no other part has that column as one.
        parts_per_column = Counter(at for columns in self._candidates.values() for at in columns)
        self._part_columns = {
            part: columns[0]
            for part, columns in self._candidates.items()
            if len(columns) == 1 and parts_per_column[columns[0]] == 1
        }
        if not self._rows:
            raise self._no_partners("row", wanted.rows, ours.rows)
        if not (self._columns or self._candidates):
            raise self._no_partners("column", wanted.columns, ours.columns)

    def find(self, place: Place) -> Number | str:
        """Return our number for a printed one, or else a sentence that says what we lack."""
        name = self.ours.path.name
        if place.row not in self._rows:
            return f"{name} has no row {quote(text_of(self.wanted.rows[place.row]))}"
        row = self._rows[place.row]
        no_value = f"{name} has no value there"
        if (place.column, place.part) in self._part_columns:
            column = self._part_columns[place.column, place.part]
            return self._numbers(row, column).get("", no_value)
        if place.column in self._columns:
            # Our cell may hold all the parts, as the printed one does.
            numbers = self._numbers(row, self._columns[place.column])
            if place.part in numbers or not place.part:
                return numbers.get(place.part, no_value)
        wanted = quote(text_of(self.wanted.columns[place.column]) + place.part)
        if candidates := self._candidates.get((place.column, place.part)):
            names = listed(text_of(self.ours.columns[at]) for at in candidates)
            return f"{name} has {names}. Pair {wanted} with the one that is meant"
        return f"{name} has no column {wanted}"

    def text(self, place: Place) -> str:
        """Return the text that we have in the place of a printed cell, or "" if there is none."""
        if place.row not in self._rows or place.column not in self._columns:
            return ""
        text = self.ours.cells[self._rows[place.row]][self._columns[place.column]]
        return "" if text.lower() in MISSING else text

    def source(self, place: Place) -> str:
        """Name the row and the column of a number that we found, if they are not as printed."""
        column = self._part_columns.get((place.column, place.part), self._columns.get(place.column))
        assert column is not None
        pairs = {
            "row": (self.wanted.rows[place.row], self.ours.rows[self._rows[place.row]]),
            "column": (self.wanted.columns[place.column], self.ours.columns[column]),
        }
        return " and ".join(
            f"the {kind} {quote(text_of(ours))}"
            for kind, (printed, ours) in pairs.items()
            if plain(text_of(printed)) != plain(text_of(ours))
        )

    def unused(self) -> dict[str, list[str]]:
        """Return the labels of our rows and of our columns that have no printed partner."""
        rows = set(self._rows.values())
        columns = {*self._columns.values(), *self._part_columns.values()}
        return {
            "rows": [text_of(name) for at, name in enumerate(self.ours.rows) if at not in rows],
            "columns": [
                text_of(name)
                for at, name in enumerate(self.ours.columns)
                if name and at not in columns
            ],
        }

    def _numbers(self, row: int, column: int) -> dict[str, Number]:
        """Return the numbers in one of our cells, by suffix. Note a cell that cannot be read."""
        text = self.ours.cells[row][column]
        if text.lower() in MISSING:
            return {}
        try:
            numbers = self._notation.parse(text)
        except ValueError as fault:
            bad = self.ours.bad_cell(row, column, str(fault))
            if bad not in self.bad[-1:]:
                self.bad.append(bad)
            return {}
        return {part: number for part, number in numbers.items() if not math.isnan(number.value)}

    def _part_candidates(self) -> dict[tuple[int, str], list[int]]:
        """Return our columns that may hold one part alone, by printed column and suffix."""
        taken = set(self._columns.values())
        free = defaultdict(list)
        for at, name in enumerate(self.ours.columns):
            if at not in taken:
                free[loose(text_of(name))].append(at)
        parts = {(place.column, place.part) for place in self.wanted.places}
        columns_with = Counter(part for _, part in parts)
        candidates = {}
        for column, part in parts:
            if not part and column in self._columns:
                continue
            for names in self._part_names(column, part, is_only=columns_with[part] == 1):
                if found := sorted({at for name in names for at in free[loose(name)]}):
                    candidates[column, part] = found
                    break
        return candidates

    def _part_names(self, column: int, part: str, *, is_only: bool) -> list[Sequence[str]]:
        """Return the user's name for our column of this part, or else those of `part_names`."""
        label = text_of(self.wanted.columns[column])
        if given := self.wanted.pairs.get(label + part):
            return [[given]]
        ours = (
            text_of(self.ours.columns[self._columns[column]]) if column in self._columns else None
        )
        return part_names(label, part, ours, is_only=is_only)

    def _no_partners(
        self, kind: str, printed: Sequence[Label], ours: Sequence[Label]
    ) -> InputError:
        return InputError(
            f"no {kind} has a printed partner. Its {kind}s are {listed(map(text_of, ours))}, "
            f"and the printed ones are {listed(map(text_of, printed))}",
            "Use the printed labels, or pair them with --pair PRINTED=OURS",
            file=self.ours.path,
        )


def listed(texts: Iterable[str]) -> str:
    """Quote the first few of some texts, for a message."""
    return short_list(map(quote, texts), 8)


def _check_pairs(wanted: Wanted) -> None:
    """Refuse a pair whose printed side is not in the table, since it would silently do nothing."""
    labels = [*wanted.rows, *wanted.columns]
    known = {name for label in labels for name in (text_of(label), *label)}
    known |= {text_of(wanted.columns[place.column]) + place.part for place in wanted.places}
    for name in wanted.pairs:
        if name not in known:
            remedy = nearest(name, known) or "Write the label as it is printed"
            raise InputError(f"the printed table has no label {quote(name)} to pair", remedy)
