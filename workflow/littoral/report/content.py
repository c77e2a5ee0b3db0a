"""What the report says of a paper, gathered from its results."""

import datetime
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from littoral.claims.declared import read_claims
from littoral.claims.ledger import Row, counts
from littoral.claims.printed import Cell
from littoral.errors import InputError
from littoral.project.paper import Paper
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace
from littoral.reading.results import read_rows
from littoral.vocabulary import AS_PRINTED

_PLACEHOLDER = re.compile(r"\{(computed|printed):([^{}]+)\}")
_PART = re.compile(r"\.(min|max|spread)$")


class Finding(NamedTuple):
    text: str
    row: Row
    figure: str | None


class Comparison(NamedTuple):
    """One cell of a printed table: its numbers, and each reading's rows of the ledger for them."""

    printed: str
    readings: dict[str, list[Row]]


def number(text: str, like: str = "") -> str:
    """A computed value for reading: three digits, or as many as the printed value `like` has."""
    if not text:
        return "none"
    value = float(text)
    printed_digits = len(re.sub(r"\D", "", re.split("[eE·]", like)[0]).strip("0"))
    digits = min(6, max(3, printed_digits))
    if 100 <= abs(value) < 1e7 and abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def date(day_of_year: str) -> str:
    """In a common year, as the printed dates are counted."""
    day = datetime.date(2001, 1, 1) + datetime.timedelta(round(float(day_of_year)) - 1)
    return f"{day:%b} {day.day}"


@dataclass
class PaperContent:
    paper: Paper
    archive: Archive

    @property
    def id(self) -> str:
        return self.paper.id

    @property
    def about(self) -> dict[str, Any]:
        return self.paper.description

    @cached_property
    def rows(self) -> list[Row]:
        return read_rows(self.archive.results / self.id / "claims.csv")

    @cached_property
    def counts(self) -> Counter[str]:
        return counts(self.rows).get(self.id, Counter())

    @cached_property
    def artefacts(self) -> dict[str, Trace]:
        """The steps that made a file, the headline ones first and then by the paper's numbers."""
        records = [record for record in self.archive.records.values() if record.paper == self.id]
        made = {
            name: trace for record in records for name, trace in record.steps.items() if trace.files
        }
        numbered = sorted(name for name in made if re.fullmatch(r"(table|figure)_\d+", name))
        return {
            name: made[name] for name in [*self.about["headline"], *numbered, *made] if name in made
        }

    @property
    def figures(self) -> dict[str, Trace]:
        return {n: t for n, t in self.artefacts.items() if any(f.endswith(".png") for f in t.files)}

    @cached_property
    def tables(self) -> dict[str, list[dict[str, str]]]:
        """Our own tables that have rows."""
        names = [n for n, t in self.artefacts.items() if t.files[0].endswith(".csv")]
        read = {name: read_rows(self.archive.results / self.id / f"{name}.csv") for name in names}
        return {name: rows for name, rows in read.items() if rows}

    @cached_property
    def findings(self) -> list[Finding]:
        """A finding's words were written for the expected verdict, so they fall with it."""
        expected = {(claim.id, claim.reading): claim.expected for claim in read_claims(self.paper)}
        findings = []
        for finding in self.about["findings"]:
            row = self._row(finding["claim"])
            text = _PLACEHOLDER.sub(self._fill, finding["text"])
            if row["verdict"] != (was := expected[row["id"], row["reading"]]):
                text = "The verdict on {quantity} ({locator}) is now {verdict}".format_map(row)
                text += f"; {was} was expected."
            figure = finding.get("figure")
            if figure and figure not in self.figures:
                raise self._fault(f"there is no figure '{figure}'", "Name a step of plot.py")
            findings.append(Finding(text, row, figure))
        return findings

    @property
    def needs(self) -> dict[str, list[Row]]:
        """The untestable rows, by the input that would settle them."""
        grouped: dict[str, list[Row]] = {}
        for claim, row in zip(read_claims(self.paper), self.rows, strict=True):
            if row["verdict"] == "untestable":
                grouped.setdefault(claim.needs, []).append(row)
        return grouped

    @property
    def prose_rows(self) -> list[Row]:
        cells = self.archive.printed[self.id]
        return [
            row
            for row in self.rows
            if cells[row["id"]].file == "prose.csv" and row["verdict"] != "untestable"
        ]

    def printed_table(self, name: str) -> dict[str, tuple[Cell, dict[str, Comparison]]]:
        """By row: its first cell, and a comparison for each column."""
        parts: dict[str, list[Cell]] = {}
        for cell in self.archive.printed[self.id].values():
            if cell.file == f"{name}.csv":
                parts.setdefault(_PART.sub("", cell.id), []).append(cell)
        judged: dict[str, dict[str, list[Row]]] = {}
        for row in self.rows:
            if row["verdict"] != "untestable":
                judged.setdefault(_PART.sub("", row["id"]), {}).setdefault(
                    row["reading"], []
                ).append(row)
        table: dict[str, tuple[Cell, dict[str, Comparison]]] = {}
        for key, cells in parts.items():
            columns = table.setdefault(key.rpartition(".")[0], (cells[0], {}))[1]
            columns[cells[0].column] = Comparison(_joined(cells), judged.get(key, {}))
        return table

    def _fill(self, match: re.Match[str]) -> str:
        if match[1] == "computed":
            row = self._row(match[2])
            return number(row["computed"], row["printed"])
        if match[2] not in self.archive.printed[self.id]:
            raise self._fault(f"nothing is printed as '{match[2]}'", "Take an id from printed.csv")
        return self.archive.printed[self.id][match[2]].printed

    def _row(self, reference: str) -> Row:
        name, _, reading = reference.partition("@")
        for row in self.rows:
            if (row["id"], row["reading"]) == (name, reading or AS_PRINTED):
                return row
        raise self._fault(f"there is no claim '{reference}'", "Take an id from claims.csv")

    def _fault(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.paper.data / "paper.yaml", place="key findings")


def _joined(cells: list[Cell]) -> str:
    pair = "{} ± {}" if cells[-1].id.endswith(".spread") else "{} – {}"
    return {1: "{}", 2: pair, 3: "{} ({} – {})"}[len(cells)].format(
        *(cell.printed for cell in cells)
    )
