"""Follows an artefact back, through the steps that made it, to printed cells and users' files."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral.claims.printed import Cell, read_printed
from littoral.project import layout
from littoral.provenance.records import Record, Trace, read_record, sound_records


@dataclass
class Lineage:
    """All that one artefact was made from."""

    steps: list[tuple[Record, Trace]] = field(default_factory=list)
    """The artefact's own step first, and each before those that it reads from."""
    cells: dict[tuple[str, str], Cell] = field(default_factory=dict)
    """The printed numbers, by paper and id, in printed order."""
    sources: dict[str, str | None] = field(default_factory=dict)
    """The SHA-256 of each file that no job made."""

    @property
    def code(self) -> dict[str, str | None]:
        return dict(sorted(item for record, _ in self.steps for item in record.code.items()))

    @property
    def libraries(self) -> dict[str, str]:
        """The versions of libraries, and of the programs that tell theirs."""
        versions = (record.libraries | record.programs for record, _ in self.steps)
        return dict(sorted(item for each in versions for item in each.items() if item[1]))

    @property
    def config(self) -> dict[str, Any]:
        used = {
            f"papers.{record.paper}.{key}": value
            for record, trace in self.steps
            for key, value in trace.config.items()
        }
        return dict(sorted(used.items()))


class Archive:
    """The records and printed numbers in a results folder. It needs nothing else of the project."""

    def __init__(self, results: Path, records: list[Path] | None = None) -> None:
        """Read these records, or by default all in the folder that are not damaged."""
        self.results = results
        found = sound_records(results) if records is None else map(read_record, records)
        self.records = {record.job: record for record in found}
        self.makers = {
            path: (record, trace)
            for record in self.records.values()
            for trace in record.steps.values()
            for path in trace.files
        }
        """The record and the step that made each file."""

    @cached_property
    def printed(self) -> dict[str, dict[str, Cell]]:
        """The printed numbers of each paper, by id."""
        papers = sorted({record.paper for record in self.records.values() if record.paper})
        paths = {
            name: self.results / layout.within_results(layout.printed(name)) for name in papers
        }
        return {name: read_printed(path) for name, path in paths.items() if path.is_file()}

    def lineage(self, path: str) -> Lineage:
        lineage = Lineage()
        self._visit(*self.makers[path], lineage, set())
        lineage.steps.reverse()
        in_order = [(paper, key) for paper, cells in self.printed.items() for key in cells]
        lineage.cells = {key: lineage.cells[key] for key in in_order if key in lineage.cells}
        return lineage

    def _visit(self, record: Record, trace: Trace, lineage: Lineage, seen: set[int]) -> None:
        """Add a step to the lineage, after the steps that it reads from."""
        if id(trace) in seen:
            return
        seen.add(id(trace))
        papers = set()
        for name in trace.cells:
            # The id of another paper's number starts with `<paper>:`.
            other, _, key = name.rpartition(":")
            paper = other or record.paper or ""
            if cell := self.printed.get(paper, {}).get(key):
                lineage.cells[paper, key] = cell
                papers.add(paper)
        for read in [*(layout.printed(paper) for paper in sorted(papers)), *trace.reads]:
            if read in self.makers:
                self._visit(*self.makers[read], lineage, seen)
            elif read in record.steps:
                self._visit(record, record.steps[read], lineage, seen)
            else:
                lineage.sources[read] = record.inputs.get(read)
        lineage.sources |= record.excerpts
        lineage.steps.append((record, trace))
