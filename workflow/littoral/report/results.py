"""Looks things up in one paper's results, for the report and the article."""

import re
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from littoral.claims.declared import Claim, read_claims
from littoral.claims.ledger import Row
from littoral.claims.printed import Cell, id_pattern, matching
from littoral.errors import InputError, nearest
from littoral.project.folder import Project
from littoral.project.overrides import flattened
from littoral.project.paper import Paper
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace
from littoral.reading.results import read_rows
from littoral.vocabulary import AS_PRINTED
from littoral.writing.messages import short_list

DECIDING = "deciding"
# The bytes with which each kind of image file starts.
_SIGNATURES = {"png": b"\x89PNG", "jpg": b"\xff\xd8"}


class Scan(NamedTuple):
    """A scan of the printed figure that one of ours replicates."""

    path: str
    """Where it lies in the project."""
    name: str
    """The file name for a copy of it, such as "figure_1.jpg"."""
    content: bytes
    credit: str


def require(name: str, known: Collection[str], what: str) -> str:
    """Return `name` if it is known, and otherwise raise an error that suggests a known name.

    The error names no file. A caller adds that with `errors_at`.
    """
    if name in known:
        return name
    remedy = f"Choose from: {short_list(known, most=12)}" if known else "Remove it"
    raise InputError(f"there is no {what} '{name}'", nearest(name, known) or remedy)


@contextmanager
def errors_at(file: Path, place: str) -> Iterator[None]:
    """Add this file and place to any InputError that does not name a file yet."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        raise InputError(error.cause, error.remedy, file=file, place=place) from None


@dataclass
class PaperResults:
    """The result tables, figures and printed numbers of one paper, by the names that texts use."""

    project: Project
    about: Paper
    """What its paper.yaml declares."""
    archive: Archive
    settings: dict[str, Any] = field(default_factory=dict, init=False)
    """The settings that a text has quoted, so that the report's record can list them."""
    _tables: dict[str, list[Row]] = field(default_factory=dict, init=False)

    @property
    def id(self) -> str:
        return self.about.id

    @property
    def cells(self) -> dict[str, Cell]:
        """The printed numbers, by id."""
        return self.archive.printed[self.id]

    def file(self, name: str) -> Path:
        return self.archive.results / self.id / name

    def table(self, name: str) -> list[Row]:
        """Return the rows of a result table, or no rows if no record says that a job made it."""
        if name not in self.table_names:
            return []
        if name not in self._tables:
            self._tables[name] = read_rows(self.file(f"{name}.csv"))
        return self._tables[name]

    def required_table(self, name: str) -> list[Row]:
        """Return the rows of a result table that a user has named. It must have some."""
        rows = self.table(require(name, self.table_names, "result table"))
        if not rows:
            raise InputError(f"the table '{name}' has no rows", "Name another")
        return rows

    @property
    def rows(self) -> list[Row]:
        """The paper's rows of the ledger."""
        return self.table("claims")

    @cached_property
    def deciding(self) -> dict[str, Row]:
        """Each claim's row under the reading that we stand behind, by id."""
        return {row["id"]: row for row in self.rows if row["deciding"] == "yes"}

    @cached_property
    def concluded(self) -> dict[str, Row]:
        """The rows of conclusions.csv, by id."""
        return {row["id"]: row for row in self.table("conclusions")}

    @cached_property
    def declared(self) -> dict[tuple[str, str], Claim]:
        """The rows of data/<paper>/claims.csv, by id and reading."""
        return {(claim.id, claim.reading): claim for claim in read_claims(self.about, self.cells)}

    @cached_property
    def unexpected(self) -> dict[str, tuple[str, str]]:
        """The claims and conclusions with an unexpected outcome, as (actual, expected) by id."""
        outcomes: dict[str, tuple[str, str]] = {}
        for row in self.rows:
            declared = self.declared.get((row["id"], row["reading"]))
            if declared and row["verdict"] != declared.expected:
                outcomes.setdefault(row["id"], (row["verdict"], declared.expected))
        for name, row in self.concluded.items():
            expected = self.about.conclusions[name].expected
            if row["status"] != expected:
                outcomes[name] = (row["status"], expected)
        return outcomes

    @cached_property
    def artefacts(self) -> dict[str, Trace]:
        """The steps that made a file: the headline ones, the numbered ones, and then the rest."""
        made: dict[str, Trace] = {}
        for record in self.archive.records.values():
            if record.paper == self.id:
                made |= {name: trace for name, trace in record.steps.items() if trace.files}
        numbered = sorted(name for name in made if re.fullmatch(r"(table|figure)_\d+", name))
        order = [*self.about.headline, *numbered, *made]
        return {name: made[name] for name in order if name in made}

    @cached_property
    def figures(self) -> dict[str, Trace]:
        return self._artefacts_saved_as(".png")

    @cached_property
    def table_names(self) -> Collection[str]:
        return self._artefacts_saved_as(".csv").keys()

    def cell(self, name: str) -> Cell:
        return self.cells[require(name, self.cells, "printed number")]

    def conclusion(self, name: str) -> Row:
        return self.concluded[require(name, self.concluded, "conclusion")]

    def claim(self, reference: str, default_reading: str = AS_PRINTED) -> Row:
        """Return the ledger's row for `ID`, `ID@READING` or `ID@deciding`."""
        name, _, reading = reference.partition("@")
        readings = self._readings[require(name, self._readings, "claim")]
        return readings[require(reading or default_reading, readings, f"reading of {name} called")]

    def setting(self, key: str) -> Any:
        """Return a setting of the paper's section of config.yaml, by its dotted key."""
        own = dict(flattened(self.project.config["papers"][self.id]))
        require(key, own, "setting")
        self.settings[f"{self.id}.{key}"] = own[key]
        return own[key]

    def printed_values(self, pattern: str) -> list[tuple[Cell, str]]:
        """Return the printed numbers that fit a pattern, each with a label.

        The label is what `*` stood for. Where that is a row's key, as in `table_1.*.density`, it is
        the row's printed label.
        """
        wildcards = id_pattern(pattern)
        values = []
        for name in matching(pattern, self.cells) or [pattern]:
            cell = self.cell(name)
            row_key = "" if cell.file == "prose.csv" else name.split(".")[1]
            parts = [part for match in wildcards.finditer(name) for part in match.groups()]
            labels = [cell.row if part == row_key else part.replace("_", " ") for part in parts]
            values.append((cell, ", ".join(labels)))
        return values

    def original(self, figure: str) -> Scan | None:
        """Return the scan that paper.yaml names for one of our figures, if it names one."""
        declared = self.about.originals.get(figure)
        if not declared:
            return None
        credit = f"The original is from: {declared.credit.strip().rstrip('.')}."
        if declared.licence:
            credit += f" Licence: {declared.licence}."
        path = self.about.data / declared.file
        with self.errors_at_key(f"originals.{figure}.file"):
            if not path.is_file():
                remedy = f"Give its path from data/{self.id}"
                raise InputError(f"there is no file '{declared.file}'", remedy)
            content = path.read_bytes()
            for suffix, signature in _SIGNATURES.items():
                if content.startswith(signature):
                    return Scan(self.project.relative(path), f"{figure}.{suffix}", content, credit)
            raise InputError(f"{path.name} is neither PNG nor JPEG", "Save it as one of them")

    def errors_at_key(self, key: str) -> AbstractContextManager[None]:
        """Add paper.yaml and this key to any InputError that does not name a file yet."""
        return errors_at(self.about.data / "paper.yaml", f"key {key}")

    @cached_property
    def _readings(self) -> dict[str, dict[str, Row]]:
        """The ledger's rows, by id and reading. The deciding row is under DECIDING too."""
        readings = {name: {DECIDING: row} for name, row in self.deciding.items()}
        for row in self.rows:
            readings[row["id"]][row["reading"]] = row
        return readings

    def _artefacts_saved_as(self, suffix: str) -> dict[str, Trace]:
        return {
            name: trace
            for name, trace in self.artefacts.items()
            if any(path.endswith(f"/{name}{suffix}") for path in trace.files)
        }
