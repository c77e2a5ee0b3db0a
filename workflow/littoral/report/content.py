"""Gathers what the report and the summaries say of one paper."""

import csv
import logging
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from littoral.claims.ledger import Row, tally
from littoral.errors import InputError
from littoral.project import layout
from littoral.report import wording
from littoral.report.conclusions import Conclusion, OpenGroup, group_open, read_conclusions
from littoral.report.manuscript import MANUSCRIPT, Manuscript, has_manuscript, read_manuscript
from littoral.report.placeholders import fill
from littoral.report.printed_tables import PrintedTable, printed_table
from littoral.report.results import PaperResults, require
from littoral.writing.csv_text import unguard

logger = logging.getLogger(__name__)

# A result table of up to 40 rows is shown whole, and a longer one by its first 8.
_WHOLE_TABLE = 40
_FIRST_ROWS = 8


class Finding(NamedTuple):
    """A finding of paper.yaml, with its placeholders filled in, and its claim's ledger row."""

    text: str
    row: Row
    figure: str | None


class Preview(NamedTuple):
    """The first rows of a result table, which has `length` rows in all."""

    header: list[str]
    rows: list[list[str]]
    length: int


class Headline(NamedTuple):
    """A figure or table that paper.yaml names under `headline`."""

    title: str
    """Such as "Fig. 3" or "Table I"."""
    name: str
    """The name of the plot step, of the printed table, or of a result table."""
    file: str
    """Its file among the paper's results. A printed table may have none."""


class PaperContent(PaperResults):
    """A paper's results, with the texts of its paper.yaml and its manuscript filled in."""

    @cached_property
    def summary(self) -> str:
        """The sentence on how far the paper replicates, or a warning if an outcome has changed."""
        if not self.unexpected:
            return fill(self, self.about.summary, "summary")
        name, (found, expected) = next(iter(self.unexpected.items()))
        first = f"The outcome of {name} is now {found}; {expected} was expected."
        if others := len(self.unexpected) - 1:
            return f"{first} Outcomes that have changed besides: {others}."
        return first

    @cached_property
    def manuscript(self) -> Manuscript | None:
        """The manuscript, if there is one. One with a mistake is left out, with a warning."""
        if not has_manuscript(self.about):
            return None
        try:
            return read_manuscript(self)
        except InputError as error:
            message = str(error).replace(f"{self.project.root}/", "")
            logger.warning("The report leaves out the article. %s", message)
            return None

    @property
    def manuscript_notice(self) -> str:
        """What the pages say in place of a manuscript that was left out."""
        if self.manuscript or not has_manuscript(self.about):
            return ""
        return (
            f"The article is left out, since `data/{self.id}/{MANUSCRIPT}` does not fit these "
            f"results. `littoral article {self.id} --into DIR` names the line."
        )

    @cached_property
    def conclusions(self) -> list[Conclusion]:
        return read_conclusions(self)

    @property
    def answered(self) -> list[Conclusion]:
        return [each for each in self.conclusions if not each.is_open]

    @cached_property
    def open_groups(self) -> list[OpenGroup]:
        return group_open(self, self.conclusions)

    @cached_property
    def printed_tables(self) -> list[PrintedTable]:
        return [printed_table(self, name) for name in self.about.tables]

    @cached_property
    def headline_tables(self) -> list[PrintedTable]:
        return [table for name in self.about.headline for table in self._tables_of(name)]

    @property
    def other_tables(self) -> list[PrintedTable]:
        return [table for table in self.printed_tables if table not in self.headline_tables]

    @property
    def headline_figure(self) -> str | None:
        return next(iter(self.figures), None)

    @cached_property
    def headlines(self) -> list[Headline]:
        """The headline figures and tables, with the titles that the paper gives them."""
        found = []
        for name in self.about.headline:
            title = wording.artefact_title(name)
            file = f"{name}.csv" if name in self.table_names else ""
            if name in self.figures:
                found.append(Headline(title, name, f"{name}.png"))
            elif tables := self._tables_of(name):
                # A locator may name a part of the table, as in "Table I, prey".
                title = tables[0].locator.partition(",")[0]
                found.append(Headline(title, tables[0].name, file))
            elif file:
                found.append(Headline(title, name, file))
        return found

    @cached_property
    def previews(self) -> dict[str, Preview]:
        """A preview of each result table that has rows, apart from the numbers of figures."""
        previews = {}
        for name, trace in self.artefacts.items():
            if trace.files[0].endswith(".csv"):
                preview = _preview(self.file(f"{name}.csv"))
                if preview.rows:
                    previews[name] = preview
        return previews

    @cached_property
    def findings(self) -> list[Finding]:
        """The findings. If a verdict is not the expected one, that is said in place of the text."""
        findings = []
        for finding in self.about.findings:
            with self.errors_at_key("findings"):
                row = self.claim(finding.claim)
                if finding.figure:
                    require(finding.figure, self.figures, "figure")
            expected = self.declared[row["id"], row["reading"]].expected
            if row["verdict"] == expected:
                text = fill(self, finding.text, "findings")
            else:
                text = "The verdict on {quantity} ({locator}) is now {verdict}".format_map(row)
                text += f"; {expected} was expected."
            findings.append(Finding(text, row, finding.figure))
        return findings

    @property
    def untestable(self) -> dict[str, list[Row]]:
        """The untestable claims, by the input that would settle them, or by "" if none is named."""
        grouped: dict[str, list[Row]] = {}
        for row in self.deciding.values():
            if row["verdict"] == "untestable":
                needs = self.declared[row["id"], row["reading"]].needs
                grouped.setdefault(needs, []).append(row)
        return grouped

    def judged_table(self, name: str) -> list[Row]:
        """Return the rows of one of the judge's tables, such as `left_out`.

        Return no rows if a step of the paper has that name, since the file is then the step's.
        """
        judge = self.archive.records[f"judge_{self.id}"]
        return self.table(name) if layout.result(self.id, f"{name}.csv") in judge.outputs else []

    def rows_about(self, table: str, column: str, wanted: str) -> list[Row]:
        """Return the rows of one of the judge's tables that have the wanted text in `column`."""
        return [row for row in self.judged_table(table) if row.get(column) == wanted]

    def prose_rows(self, test: str) -> list[Row]:
        """Return the rows of the claims in prose.csv that have this kind of test and a value.

        Untestable and calibrated claims come last. Each claim starts with its deciding row.
        """
        with_value: dict[str, list[Row]] = {}
        for row in self.rows:
            if self.cells[row["id"]].file == "prose.csv" and wording.value(row):
                with_value.setdefault(row["id"], []).append(row)
        deciding = [
            self.deciding[name] for name in with_value if self.deciding[name]["test"] == test
        ]
        deciding.sort(key=lambda row: tally(row) in ("untestable", "calibrated"))
        rows = []
        for row in deciding:
            rows += [row, *(other for other in with_value[row["id"]] if other is not row)]
        return rows

    def _tables_of(self, name: str) -> list[PrintedTable]:
        """Return the printed tables of a headline: `table_1` also brings `table_1_prey`."""
        return [each for each in self.printed_tables if f"{each.name}_".startswith(f"{name}_")]


def _preview(path: Path) -> Preview:
    """Read the first rows of a result table, and only count the others, which may be many."""
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        header = list(map(unguard, next(reader, [])))
        rows = [list(map(unguard, row)) for row in islice(reader, _WHOLE_TABLE)]
        more = sum(1 for _ in reader)
    return Preview(header, rows[:_FIRST_ROWS] if more else rows, len(rows) + more)
