"""Collects the wanted columns of a table, and skips and counts the rows that hold no data."""

import logging
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice
from pathlib import Path

from littoral.errors import InputError
from littoral.reading import dates, gaps, numbers
from littoral.reading.cells import Stream
from littoral.reading.column import Column
from littoral.reading.header import find_column, matches, plain_name, quote, starts_as_value
from littoral.writing.messages import short_list

log = logging.getLogger(__name__)

_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)
# These are summaries only below a total or a mean. Alone, SE or N may well be a station.
_STATISTIC = re.compile(
    r"(s\.?[de]\.?m?|(st|std|standard)\.? ?(dev|deviation|err|error)?\.?|var|variance|cv"
    r"|median|min(imum)?|max(imum)?|n|count):?",
    re.IGNORECASE,
)
# A column with more different values holds measurements or identifiers, and labels nothing.
_MOST_LABELS = 1000


@dataclass
class Rows:
    """The rows of a table that are still wanted. Columns are known by their position."""

    path: Path
    lines: list[int]
    cells: dict[int, list[str]]
    skipped: dict[str, list[int]] = field(default_factory=dict)
    """The lines that hold no data, under the reason: "of units", "of comment" and so on."""
    left_out: dict[int, list[str]] = field(default_factory=dict)
    """The different cells that a column has in the rows that the user did not choose."""

    def column(self, at: int, name: str) -> Column:
        return Column(self.path, name, self.cells[at], self.lines, self.left_out.get(at, []))

    def choose(self, chosen: Sequence[bool]) -> None:
        """Keep the rows that the user chose, and remember how the others are written."""
        unchosen = [not each for each in chosen]
        for at, cells in self.cells.items():
            self.left_out[at] = list(dict.fromkeys(compress(cells, unchosen)))
        self._keep(chosen)

    def require(self, has_data: Sequence[bool], reason: str) -> None:
        """Keep the rows that have data, and count the others as skipped for this reason."""
        if not all(has_data):
            lines = [line for line, kept in zip(self.lines, has_data, strict=True) if not kept]
            self.skipped.setdefault(reason, []).extend(lines)
            self._keep(has_data)

    def report(self) -> None:
        """Warn of the rows that were skipped."""
        for reason, lines in self.skipped.items():
            plural = "" if len(lines) == 1 else "s"
            listed = short_list(map(str, lines), 5)
            told = f"{len(lines)} row{plural} {reason} (line{plural} {listed})"
            log.warning("%s: skipped %s", self.path, told)

    def _keep(self, wanted: Sequence[bool]) -> None:
        self.lines = list(compress(self.lines, wanted))
        self.cells = {at: list(compress(cells, wanted)) for at, cells in self.cells.items()}


def locate(stream: Stream, name: str) -> int:
    """Return the position of a column. If the name stands in a row instead, the error says so."""
    if not matches(stream.header, [name]):
        _refuse_name_in_row(stream, name)
    return find_column(stream.header, name, stream.path)


def _refuse_name_in_row(stream: Stream, name: str) -> None:
    for line, cells in stream.first_rows:
        names = [plain_name(cell) for cell in cells[: len(stream.header)]]
        if plain_name(name) not in names:
            continue
        at = names.index(plain_name(name))
        later_names = stream.header[2:]
        if at == 0 and later_names and all(map(starts_as_value, filter(None, later_names))):
            cause = f"{name!r} is a row and not a column"
            remedy = "Transpose the table, so that each variable runs down a column"
        else:
            cause = f"there is no column {name!r}, but the column {quote(stream.header[at])} has it"
            remedy = "Name the column of numbers, and choose its rows with --where or --by"
        raise InputError(cause, remedy, file=stream.path, place=f"line {line}")


def collect(
    stream: Stream, wanted: Collection[int], measured: Sequence[int], *, labels: bool
) -> Rows:
    """Read the wanted columns, of which `measured` hold numbers or times.

    With `labels`, the other columns are kept too, unless they have very many different values.
    """
    # Each label is stored once, however many rows have it.
    labels_seen: dict[int, dict[str, str]] = {
        at: {} for at, name in enumerate(stream.header) if labels and name and at not in wanted
    }
    rows = Rows(stream.path, [], {at: [] for at in (*wanted, *labels_seen)})
    summaries: dict[int, str] = {}
    while batch := list(islice(stream.rows, 5000)):
        data: list[list[str]] = []
        for line, row in batch:
            first = not (rows.lines or "of units" in rows.skipped)
            if reason := _reason_to_skip(row, stream.header, measured, first=first):
                rows.skipped.setdefault(reason, []).append(line)
                continue
            label = next(filter(None, row))
            if _SUMMARY.fullmatch(label) or (summaries and _STATISTIC.fullmatch(label)):
                summaries[line] = label
            rows.lines.append(line)
            data.append(row)
        for at in wanted:
            rows.cells[at] += [row[at] for row in data]
        for at, seen in list(labels_seen.items()):
            rows.cells[at] += [seen.setdefault(row[at], row[at]) for row in data]
            if len(seen) > _MOST_LABELS:
                del labels_seen[at], rows.cells[at]
    if _are_at_the_foot(summaries, rows, measured):
        rows.require([line not in summaries for line in rows.lines], "of totals or means")
    return rows


def _are_at_the_foot(summaries: Mapping[int, str], rows: Rows, measured: Sequence[int]) -> bool:
    """Return whether the rows with labels such as "total", "mean" and "SD" have no data below them.

    `summaries` has those labels by line. Higher up, or on more than two rows, a word such as
    "total" names a group.
    """
    totals = sum(bool(_SUMMARY.fullmatch(label)) for label in summaries.values())
    if not measured or not 0 < totals <= 2 or len(rows.lines) == len(summaries):
        return False
    foot = range(rows.lines.index(min(summaries)), len(rows.lines))
    others = (row for row in foot if rows.lines[row] not in summaries)
    return not any(all(rows.cells[at][row] for at in measured) for row in others)


def drop_gaps(
    rows: Rows,
    names: Mapping[int, str],
    measured: Collection[int],
    optional: Collection[int],
    codes: gaps.MissingCodes,
    *,
    skip_limits: bool,
) -> None:
    """Empty the cells that hold no value, and skip their rows unless the column is optional."""
    for at, name in names.items():
        words = gaps.MISSING if at in measured else gaps.MISSING_TEXT
        distinct = set(rows.cells[at])
        empty = {cell for cell in distinct if cell.lower() in words or cell in codes}
        if skip_limits and at in measured and (limits := set(filter(gaps.is_limit, distinct))):
            log.warning(
                "%s: values below a limit in column %s, such as %s, are skipped, "
                "which leaves only the higher values",
                rows.path,
                quote(name),
                quote(min(limits)),
            )
            empty |= limits
        rows.cells[at] = ["" if cell in empty else cell for cell in rows.cells[at]]
        if at not in optional:
            rows.require(list(map(bool, rows.cells[at])), f"with no value for {quote(name)}")


def _reason_to_skip(
    row: list[str], header: list[str], measured: Sequence[int], *, first: bool
) -> str | None:
    """Return what completes "skipped 1 row ...", or None for a row of data.

    `first` says that neither data nor units came before this row, so it may hold the units.
    """
    if row[0].startswith("# ") and not any(numbers.is_number(row[at]) for at in measured):
        return "of comment"
    if row == header:
        return "repeating the header"
    if first and len(measured) > 1 and all(_is_unit(row[at]) for at in measured):
        return "of units"
    return None


def _is_unit(cell: str) -> bool:
    return not (starts_as_value(cell) or dates.spellings(cell))
