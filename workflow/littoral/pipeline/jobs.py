"""The jobs of a project, with what each reads and writes. The rules and the audit share them."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from littoral import HOME, PACKAGE
from littoral.digitising.spec import source_files
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance import imports
from littoral.provenance.records import file_hash

LEDGER = "results/claims.csv"
CONCLUSIONS = "results/conclusions.csv"
SUMMARY = "results/README.md"
REPORT = "results/report/index.html"
FIGURE_SUFFIXES = ("png", "svg", "pdf")


@dataclass
class Job:
    project: Project
    stage: str
    paper: Paper | None
    inputs: list[str]
    outputs: list[str]
    modules: list[str] = field(default_factory=list)
    part: str = ""
    """The slot's name, or the shard's number."""
    shards: list[str] = field(default_factory=list)
    """Inputs that stay out of the record, so that it does not depend on their number."""

    @property
    def short_name(self) -> str:
        return f"{self.stage}_{self.part}" if self.part else self.stage

    @property
    def name(self) -> str:
        """Also the name of its rule."""
        return f"{self.short_name}_{self.paper.id}" if self.paper else self.short_name

    @property
    def is_shard(self) -> bool:
        """A shard leaves nothing in results/: the job that merges it records it."""
        return self.stage in ("ensembles", "power")

    @property
    def record(self) -> str:
        if self.is_shard:
            return f"build/shards/{self.name}.json"
        return (
            f"{self.paper.results if self.paper else 'results'}/provenance/{self.short_name}.json"
        )

    @property
    def stamp(self) -> str:
        """Holds the hash of the record that was last made here. It is never committed, so a fresh
        clone really regenerates its results.
        """
        return f"build/done/{self.name}"

    @property
    def log(self) -> str:
        return f"logs/{self.name}.log"

    @cached_property
    def _dependencies(self) -> tuple[dict[str, Path], set[str]]:
        modules = ["littoral.stages.__main__", f"littoral.stages.{self.stage}", *self.modules]
        return imports.dependencies(modules, self.project.root)

    @cached_property
    def code_files(self) -> dict[str, Path]:
        """The modules that it imports, its rule file, and for the report its templates."""
        rules = f"workflow/rules/{'papers' if self.paper else 'collect'}.smk"
        templates = sorted(PACKAGE.glob("report/templates/*")) * (self.stage == "report")
        assets = {path.relative_to(PACKAGE.parent).as_posix(): path for path in templates}
        return {**self._dependencies[0], **assets, rules: HOME / rules}

    @cached_property
    def code(self) -> dict[str, str | None]:
        return {name: file_hash(path) for name, path in self.code_files.items()}

    @cached_property
    def libraries(self) -> dict[str, str]:
        return imports.versions(self._dependencies[1])

    def digest(self, wildcards: object = None) -> str:
        """Changes with what Snakemake cannot see: code, libraries, settings and old-dated edits.

        Snakemake passes `wildcards`; it notices a changed parameter only if that is the sole
        argument.
        """
        sources = [path for path in self.inputs if not path.startswith("results/")]
        state = [
            self.code,
            self.libraries,
            [file_hash(self.project.root / path) for path in sources],
            self.project.config["papers"][self.paper.id] if self.paper else None,
            self.project.config["shards"] if self.is_shard else None,
        ]
        return hashlib.sha256(json.dumps(state, default=str).encode()).hexdigest()


def caption_file(artefact: str) -> str:
    """Where a job leaves an artefact's caption for `snakemake --report`."""
    return f"build/captions/{artefact.rpartition('.')[0]}.rst"


def plan(project: Project) -> list[Job]:
    """All jobs, each after those that it reads from."""
    digitising = [_digitise_job(project, paper) for paper in project.papers.values()]
    jobs = digitising + [
        job for paper in project.papers.values() for job in _paper_jobs(project, paper)
    ]
    judged = [path for job in jobs if job.stage == "judge" for path in job.outputs]
    judged = [path for path in judged if path.endswith(("/claims.csv", "/conclusions.csv"))]
    jobs.append(Job(project, "ledger", None, judged, [LEDGER, CONCLUSIONS]))
    recorded = [job for job in jobs if not job.is_shard]
    shown = [path for job in recorded for path in (*job.outputs, job.record)]
    texts = [f"data/{name}/{file}" for name in project.papers for file in _DECLARATIONS]
    # The report shows the code of the other jobs, so it depends on that too.
    steps = [module for job in jobs for module in (*job.modules, f"littoral.stages.{job.stage}")]
    return [*jobs, Job(project, "report", None, shown + texts, [SUMMARY, REPORT], steps)]


_DECLARATIONS = ("paper.yaml", "claims.csv")


def _digitise_job(project: Project, paper: Paper) -> Job:
    files = ["paper.yaml", "prose.csv", *(f"{name}.csv" for name in paper.description["tables"])]
    inputs = [f"data/{paper.id}/{file}" for file in files]
    for file in (*files, "claims.csv"):
        if not (paper.data / file).is_file():
            raise InputError("the file is missing", "Restore it", file=paper.data / file)
    return Job(project, "digitise", paper, inputs, [f"{paper.results}/printed.csv"])


def _paper_jobs(project: Project, paper: Paper) -> list[Job]:
    _check_step_names(paper)
    jobs = [_slot_job(project, paper, *slot) for slot in project.filled_slots(paper.id).items()]
    tables = [f"{paper.results}/printed.csv", *(job.outputs[0] for job in jobs)]

    def add(stage: str, outputs: list[str], more: Sequence[str] = (), part: str = "") -> Job:
        jobs.append(Job(project, stage, paper, [*tables, *more], outputs, part=part))
        jobs[-1].modules = [f"{paper.package}.{stage}"]
        return jobs[-1]

    def files(stage: str, *suffixes: str) -> list[str]:
        return [f"{paper.results}/{name}.{end}" for name in paper.steps[stage] for end in suffixes]

    if paper.steps["estimate"]:
        tables += add("estimate", files("estimate", "csv")).outputs
    shards: list[str] = []
    for shard in map(str, range(project.config["shards"] if paper.steps["ensembles"] else 0)):
        parts = [f"build/shards/{paper.id}/{name}.{shard}.csv" for name in paper.steps["ensembles"]]
        shards += [*parts, add("ensembles", parts, part=shard).record]
    if paper.steps["simulate"]:
        job = add("simulate", files("simulate", "csv"))
        job.shards = shards
        job.modules += [f"{paper.package}.ensembles", "littoral.stages.ensembles"] * bool(shards)
        tables += job.outputs
    notebook = f"workflow/notebooks/{paper.id}.py"
    if (project.root / notebook).exists():
        job = add("notebook", [f"{paper.results}/notebook.ipynb"], [notebook])
        job.modules = list(imports.imported(project.root / notebook))
    if paper.steps["plot"]:
        add("plot", files("plot", *FIGURE_SUFFIXES, "csv"))
    others = [f"{project.paper(name).results}/printed.csv" for name in paper.description["uses"]]
    declarations = [f"data/{paper.id}/{file}" for file in _DECLARATIONS]
    about, shards = paper.description, []
    # Starting a job takes longer than all the wrong models of a paper without ensembles.
    if about["wrong_models"] and paper.steps["ensembles"]:
        for shard in map(str, range(project.config["shards"])):
            part = f"build/shards/{paper.id}/wrong_models.{shard}.csv"
            shards += [part, add("power", [part], others + declarations, shard).record]
    verdicts = [f"{paper.results}/{name}.csv" for name in _judged_tables(paper)]
    add("judge", verdicts, others + declarations).shards = shards
    if about["wrong_models"] or about["choices"]:
        stages = ("judge", "estimate", "ensembles", "simulate", "wrong_models")
        for job in jobs:
            if job.stage in ("power", "judge"):
                job.modules = [f"{paper.package}.{stage}" for stage in stages if paper.steps[stage]]
    return jobs


def _judged_tables(paper: Paper) -> list[str]:
    about = paper.description
    return [
        "claims",
        *["conclusions", "choices"] * bool(about["conclusions"]),
        *["power", "tested_parameters"] * bool(about["wrong_models"]),
    ]


def is_figure(slot: dict[str, Any]) -> bool:
    suffix = Path(slot["file"]).suffix.lower()
    return suffix in (".yaml", ".yml", ".json", ".tar") or "series" in slot


def _slot_job(project: Project, paper: Paper, name: str, slot: dict[str, Any]) -> Job:
    path = project.root / slot["file"]
    if not path.is_file():
        raise InputError(
            f"there is no file {slot['file']}",
            "Give its path from the project's folder",
            file=project.root / "config.yaml",
            place=f"key papers.{paper.id}.slots.{name}",
        )
    sources = source_files(path) if is_figure(slot) else [path]
    inputs = [*map(project.relative, sources), f"data/{paper.id}/paper.yaml"]
    suffixes = ["csv", "png"] if len(sources) > 1 else ["csv"]
    outputs = [f"{paper.results}/slot_{name}.{suffix}" for suffix in suffixes]
    return Job(project, "slot", paper, inputs, outputs, part=name)


def _check_step_names(paper: Paper) -> None:
    taken = {"printed", "notebook", *_judged_tables(paper)}
    taken |= {f"slot_{name}" for name in paper.description["slots"]}
    for stage in ("estimate", "ensembles", "simulate", "plot"):
        for name in paper.steps[stage]:
            if name in taken:
                raise InputError(
                    f"the name of the step '{name}' is taken",
                    "Rename it: a step's name is the name of its files",
                    file=paper.code / f"{stage}.py",
                )
            taken.add(name)
