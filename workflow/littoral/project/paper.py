"""A paper as the workflow sees it: its description, its files and its steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.declarations import (
    BreakingPoints,
    Credit,
    DeclaredConclusion,
    Finding,
    Original,
    Slider,
    Slot,
    Symbol,
    Table,
    Tolerance,
    WrongModels,
    built,
)
from littoral.project.source import public_functions
from littoral.reading.yaml_file import read_yaml

_STAGES = ("estimate", "ensembles", "simulate", "plot", "judge", "wrong_models", "sbml")


@dataclass(frozen=True, eq=False)
class Paper:
    """One paper of a project. All fields after the first two are the keys of its paper.yaml."""

    id: str
    root: Path
    format: int
    name: str
    title: str
    authors: str
    question: str
    source: str = ""
    year: int | None = None
    doi: str = ""
    summary: str = ""
    study: str = ""
    transcription: str = ""
    limitations: str = ""
    headline: Sequence[str] = ()
    uses: Sequence[str] = ()
    tables: Mapping[str, Table] = field(default_factory=dict)
    limits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    equations: Mapping[str, str] = field(default_factory=dict)
    symbols: Mapping[str, Sequence[Symbol]] = field(default_factory=dict)
    corrections: Mapping[str, str] = field(default_factory=dict)
    tolerances: Mapping[str, Tolerance] = field(default_factory=dict)
    slots: Mapping[str, Slot] = field(default_factory=dict)
    files: Mapping[str, Credit] = field(default_factory=dict)
    originals: Mapping[str, Original] = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    conclusions: Mapping[str, DeclaredConclusion] = field(default_factory=dict)
    left_out: Mapping[str, str] = field(default_factory=dict)
    breaking_points: BreakingPoints | None = None
    choices: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    quick: bool = False
    widest_pass: float | None = None
    wrong_models: WrongModels | None = None
    slider: Slider | None = None
    may_drift: Mapping[str, str] = field(default_factory=dict)

    @property
    def data(self) -> Path:
        return self.root / layout.DATA / self.id

    @property
    def results(self) -> str:
        return layout.results(self.id)

    @property
    def output_steps(self) -> dict[str, str]:
        """The tables that are judged against an output file, each under the name of its step."""
        return {f"output of {name}": name for name, table in self.tables.items() if table.output}

    @property
    def judged_tables(self) -> list[str]:
        """The names of the tables that its judge job writes."""
        names = ["claims"]
        if self.conclusions:
            names += ["conclusions", "choices", "choices_tried", "criterion_controls"]
            names += ["breaking_points", "left_out"]
        if self.wrong_models:
            names += ["power", "tested_parameters"]
        if self.wrong_models and self.wrong_models.shapes:
            names.append("rival_shapes")
        return names

    @cached_property
    def package(self) -> str:
        """The Python package with its steps: the project's `papers.<id>`, or the shipped one."""
        own = self.root / "papers" / self.id
        shipped = PACKAGE / "papers" / self.id
        steps = [path for stage in _STAGES if (path := own / f"{stage}.py").is_file()]
        if own / "judge.py" in steps or not (shipped / "judge.py").is_file():
            return f"papers.{self.id}"
        if steps:
            raise InputError(
                "steps in this folder replace all of the shipped paper's, but it has no judge.py",
                f"Copy the other files from {shipped}, or move this one away",
                file=steps[0],
            )
        return f"littoral.papers.{self.id}"

    @property
    def has_own_code(self) -> bool:
        """Whether its steps are in the project, not in littoral."""
        return self.package.startswith("papers.")

    @property
    def code(self) -> Path:
        """The folder of its steps."""
        return (self.root if self.has_own_code else PACKAGE) / "papers" / self.id

    @cached_property
    def steps(self) -> dict[str, dict[str, str]]:
        """For each stage, the names of its steps with their captions."""
        return {stage: public_functions(self.code / f"{stage}.py") for stage in _STAGES}


def read_paper(root: Path, name: str, *, check: bool = True) -> Paper:
    content = read_yaml(root / layout.data(name, "paper.yaml"), _schema() if check else None)
    return built(Paper, {**content, "id": name, "root": root})


@cache
def _schema() -> dict[str, Any]:
    return dict(read_yaml(PACKAGE / "project" / "schemas" / "paper.yaml"))
