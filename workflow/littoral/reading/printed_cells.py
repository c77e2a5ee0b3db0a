"""Reads the cells of a printed table, where one cell depends on the others.

The table as a whole shows its decimal mark, and which rows hold the standard errors of the row
above. Its unreadable cells are reported together.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError
from littoral.reading.header import Row, quote
from littoral.reading.notation import Number, parse_cell
from littoral.reading.numbers import DecimalMark

_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
_BRACKETED = re.compile(r"[(\[±].*\d")
_EXAMPLES = "2,780, .1455, 2.35E-6, <0.001, 0.75 (0.05), 13.8 (11.0–18.8), Aug. 5 or -"
_MOST_LISTED = 200


@dataclass(frozen=True)
class Notation:
    """How one table writes its numbers. `decimal` is None where a comma could mean either."""

    decimal: DecimalMark | None = "point"
    rounded_zeros: bool = True
    sorts_ranges: bool = False
    """Whether `8-5` has the minimum 5. If not, as in a project, `.min` is the first number."""

    def parse(self, text: str) -> dict[str, Number]:
        """Return a cell's numbers by suffix, or raise a ValueError that says what is wrong."""
        numbers = _parsed(text, self.decimal or "point", self.rounded_zeros)
        if numbers is None:
            if any(_parsed(text, mark) for mark in _MARKS):
                raise ValueError(f"has another decimal mark than the table's {self.decimal}")
            raise ValueError("is no printed number")
        if self.decimal is None and "," in text:
            other = _parsed(text, "comma", self.rounded_zeros)
            if other and other != numbers:
                raise ValueError(
                    "is ambiguous between semicolons, since its comma may mark decimals or "
                    "thousands (write a point for decimals, and nothing for thousands)"
                )
        if self.sorts_ranges and ".min" in numbers:
            ends = sorted((numbers[".min"], numbers[".max"]), key=lambda end: end.value)
            numbers[".min"], numbers[".max"] = ends
        return numbers


def has_number(text: str) -> bool:
    """Return whether a cell holds a number, under either decimal mark."""
    readings = filter(None, (_parsed(text, mark) for mark in _MARKS))
    return any(not math.isnan(n.value) for numbers in readings for n in numbers.values())


def _parsed(text: str, mark: DecimalMark, rounded_zeros: bool = True) -> dict[str, Number] | None:
    try:
        return parse_cell(text, mark, rounded_zeros=rounded_zeros)
    except ValueError:
        return None


def decimal_mark(texts: Iterable[str], separator: str | None) -> DecimalMark | None:
    """Return the decimal mark that most cells prove, as 0.5 and 12,5 do.

    Without proof it is a point. In a file separated by semicolons it is then unknown, and so None.
    """
    proofs: Counter[DecimalMark] = Counter()
    texts = set(texts)
    if separator != ";" and not any("," in text for text in texts):
        return "point"
    for text in texts:
        possible = [mark for mark in _MARKS if _parsed(text, mark)]
        if len(possible) == 1:
            proofs[possible[0]] += 1
    # In a file separated by commas, a single cell such as "1,73" is probably a typing error.
    is_slip = separator == "," and proofs["comma"] == 1
    if proofs["comma"] > proofs["point"] and not is_slip:
        return "comma"
    return None if separator == ";" and not proofs["point"] else "point"


def join_second_rows(rows: Iterable[Row], labels: int = 1) -> list[Row]:
    """Put the brackets of a row of standard errors behind the numbers above them.

    Such a row has only brackets, and no label of its own in the first `labels` columns.
    """
    joined: list[Row] = []
    for line, cells in rows:
        if joined and _is_second_row(cells, joined[-1][1], labels):
            first_line, above = joined.pop()
            pairs = zip(above[labels:], cells[labels:], strict=True)
            joined.append((first_line, above[:labels] + [" ".join(pair).strip() for pair in pairs]))
        else:
            joined.append((line, cells))
    return joined


def _is_second_row(cells: list[str], above: list[str], labels: int) -> bool:
    unlabelled = all(
        label in ("", upper) or re.fullmatch(r"(?i)\(?(s\.?[ed]\.?m?|95% CI)\)?", label)
        for label, upper in zip(cells[:labels], above, strict=False)
    )
    filled = [cell for cell in cells[labels:] if cell]
    return unlabelled and bool(filled) and all(map(_BRACKETED.match, filled))


class BadCell(NamedTuple):
    """A cell that cannot be read. `fault` completes a sentence that starts with its text."""

    file: Path
    place: str
    text: str
    fault: str


def refuse(bad: Sequence[BadCell]) -> None:
    """Raise one error that names all the bad cells, if there are any."""
    if len(bad) == 1:
        file, place, text, fault = bad[0]
        remedy = f"Write it like {_EXAMPLES}"
        raise InputError(f"{quote(text)} {fault}", remedy, file=file, place=place)
    if bad:
        lines = [f"{cell.file}, {cell.place}: {quote(cell.text)} {cell.fault}" for cell in bad]
        if len(lines) > _MOST_LISTED:
            lines[_MOST_LISTED:] = [f"and {len(lines) - _MOST_LISTED} more"]
        remedy = "\n  ".join([f"Write each like {_EXAMPLES}", *lines])
        raise InputError(f"{len(bad)} cells cannot be read", remedy)
