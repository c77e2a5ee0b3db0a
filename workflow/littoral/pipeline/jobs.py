"""The jobs of a project, with what each reads and writes. The rules and the audit share them."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.pipeline import excerpts
from littoral.pipeline.job import Files, Job
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance import imports


def plan(project: Project, collected: Collection[str] | None = None) -> list[Job]:
    """All jobs, each after those that it reads from.

    The ledger and the report take the `collected` papers, which are all by default.
    """
    jobs = [job for paper in project.papers.values() for job in paper_jobs(project, paper)]
    jobs.sort(key=lambda job: job.stage != "digitise")
    taken = [job for job in jobs if job.paper and (collected is None or job.paper.id in collected)]
    return jobs + _collectors(project, taken)


def _collectors(project: Project, jobs: list[Job]) -> list[Job]:
    judges = [job for job in jobs if job.stage == "judge"]
    verdicts = {
        name: [path for job in judges for path in job.outputs if path.endswith(f"/{name}.csv")]
        for name in ("claims", "conclusions")
    }
    ledger = Job(
        project,
        "ledger",
        None,
        verdicts,
        {"claims": [layout.LEDGER], "conclusions": [layout.CONCLUSIONS]},
    )
    recorded = [job for job in (*jobs, ledger) if not job.is_shard]
    shown = {
        "artefacts": [path for job in recorded for path in job.outputs],
        "records": [job.record for job in recorded],
        "declarations": [path for job in judges for path in job.reads["declarations"]],
    }
    # The report shows the other jobs' code too. An edit to that reaches it through their records.
    summaries = [layout.SUMMARY]
    for paper in (job.paper for job in judges if job.paper):
        summaries.append(layout.result(paper.id, "README.md"))
        if (paper.data / "article.md").is_file():
            summaries.append(layout.result(paper.id, "article.md"))
    report = Job(
        project, "report", None, shown, {"summaries": summaries, "front_page": [layout.FRONT_PAGE]}
    )
    return [ledger, report]


def paper_jobs(project: Project, paper: Paper) -> list[Job]:
    """Each stage reads the tables of all stages before it."""
    _check_step_names(paper)
    digitise = _digitise_job(project, paper)
    slots = [_slot_job(project, paper, *slot) for slot in project.filled_slots(paper.id).items()]
    jobs = [digitise, *slots]
    used = [layout.printed(project.paper(name).id) for name in paper.uses]
    tables = {"printed": [*digitise.outputs, *used], "slots": [job.outputs[0] for job in slots]}

    def add(stage: str, makes: Files, more: Files | None = None, part: str = "") -> Job:
        job = Job(project, stage, paper, {**tables, **(more or {})}, makes, part=part)
        job.modules = [f"{paper.package}.{stage}"]
        jobs.append(job)
        return job

    def files(stage: str, *suffixes: str) -> list[str]:
        return [f"{paper.results}/{name}.{end}" for name in paper.steps[stage] for end in suffixes]

    estimates = files("estimate", "csv")
    simulations = files("simulate", "csv")
    if estimates:
        add("estimate", {"tables": estimates})
    tables["estimates"] = estimates
    shards = []
    if ensembles := paper.steps["ensembles"]:
        for part in map(str, range(project.config["shards"])):
            parts = [f"{layout.SHARDS}/{paper.id}/{name}.{part}.csv" for name in ensembles]
            shards.append(add("ensembles", {"parts": parts}, part=part))
            shards[-1].excerpts = _shard_count(project)
    if simulations:
        job = add("simulate", {"tables": simulations})
        job.merges = shards
        if shards:
            job.modules.append(f"{paper.package}.ensembles")
    tables["simulations"] = simulations
    notebook = layout.notebook(paper.id)
    if (project.root / notebook).exists():
        made = {"notebook": [f"{paper.results}/notebook.ipynb"]}
        job = add("notebook", made, {"source": [notebook]})
        job.modules = list(imports.imported(project.root / notebook))
    if paper.steps["plot"]:
        add(
            "plot",
            {"figures": files("plot", *layout.FIGURE_SUFFIXES), "numbers": files("plot", "csv")},
        )
    return jobs + _judging_jobs(project, paper, tables)


def _judging_jobs(project: Project, paper: Paper, tables: Files) -> list[Job]:
    """The power shards, which run the judge steps, and the judge job, which words their results."""
    stages = ["judge"]
    if paper.wrong_models or paper.choices or paper.breaking_points:
        stages += ["estimate", "ensembles", "simulate", "wrong_models"]
    modules = [f"{paper.package}.{stage}" for stage in stages if paper.steps[stage]]
    described = layout.data(paper.id, "paper.yaml")
    listed = layout.data(paper.id, "claims.csv")
    method = excerpts.for_judging(paper)

    def shard(part: str, more: dict[str, str]) -> Job:
        makes = {"parts": [f"{layout.SHARDS}/{paper.id}/evidence{part}.json"]}
        return Job(
            project, "power", paper, tables, makes, modules, part=part, excerpts=method | more
        )

    reads = {**tables, "declarations": [described, listed]}
    verdicts = [layout.result(paper.id, f"{name}.csv") for name in paper.judged_tables]
    # Shards have no committed record, so the judge's record names their code too.
    code = [*modules, "littoral.stages.power"]
    judge = Job(project, "judge", paper, reads, {"verdicts": verdicts}, code)
    if (paper.wrong_models or paper.choices) and not paper.quick:
        count = project.config["shards"]
        judge.merges = [shard(str(n), _shard_count(project)) for n in range(count)]
    else:
        judge.own_shard = shard("", {})
    return [*judge.merges, judge]


def _shard_count(project: Project) -> dict[str, str]:
    """The excerpt of config.yaml on which a shard's share of the work depends."""
    return {f"{layout.CONFIG}#shards": str(project.config["shards"])}


def _digitise_job(project: Project, paper: Paper) -> Job:
    tables = [f"{name}.csv" for name in paper.tables]
    if (paper.data / "prose.csv").exists():
        tables.insert(0, "prose.csv")
    for file in (*tables, "claims.csv"):
        if not (paper.data / file).is_file():
            raise InputError("the file is missing", "Restore it", file=paper.data / file)
    reads = {"as_printed": [layout.data(paper.id, file) for file in tables]}
    makes = {"printed": [layout.printed(paper.id)]}
    return Job(project, "digitise", paper, reads, makes, excerpts=excerpts.for_reading(paper))


def is_figure(slot: dict[str, Any]) -> bool:
    suffix = Path(slot["file"]).suffix.lower()
    return suffix in (".yaml", ".yml", ".json", ".tar") or "series" in slot


def _slot_job(project: Project, paper: Paper, name: str, slot: dict[str, Any]) -> Job:
    stem = f"{paper.results}/slot_{name}"
    makes = {"table": [f"{stem}.csv"], "overlay": []}
    job = Job(project, "slot", paper, {}, makes, part=name, excerpts=excerpts.for_reading(paper))
    job.unreached = () if is_figure(slot) else ("littoral.digitising",)
    try:
        sources = _slot_sources(project, slot, f"key papers.{paper.id}.slots.{name}")
    except InputError as error:
        # A private file may be absent from a reviewer's clone.
        job.fault, record = error, job.last_record()
        known = list(record.inputs) if record else []
        sources = known if slot["file"] in known else [slot["file"]]
    job.reads = {"series": sources}
    if len(sources) > 1:
        job.makes["overlay"] = [f"{stem}.png"]
    return job


def _slot_sources(project: Project, slot: dict[str, Any], place: str) -> list[str]:
    path = project.root / slot["file"]
    if not path.is_file():
        cause = f"there is no file {slot['file']}"
        remedy = "Give its path from the project's folder"
        raise InputError(cause, remedy, file=project.config_file, place=place)
    if not is_figure(slot):
        return [project.relative(path)]
    from littoral.digitising.spec import source_files

    return [project.relative(source) for source in source_files(path)]


def _check_step_names(paper: Paper) -> None:
    taken = {"printed", "notebook", *paper.judged_tables}
    taken |= {f"slot_{name}" for name in paper.slots}
    for stage in ("estimate", "ensembles", "simulate", "plot"):
        for name in paper.steps[stage]:
            if name in taken:
                raise InputError(
                    f"the name of the step '{name}' is taken",
                    "Rename it: a step's name is the name of its files",
                    file=paper.code / f"{stage}.py",
                )
            taken.add(name)
