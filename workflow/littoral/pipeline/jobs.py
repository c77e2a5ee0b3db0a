"""Lists a project's jobs, with what each reads and writes. The rules and the audit both use it."""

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

_STAGES_WITH_FILES = ("estimate", "ensembles", "simulate", "plot")
# The judge's tables that are newer than release 0.2.0, where a step could have such a name. That
# step keeps its file, and the judge does not write the table.
_NEWER_TABLES = {
    "choices_tried", "criterion_controls", "breaking_points", "left_out", "rival_shapes",
}  # fmt: skip


def plan(project: Project, collected: Collection[str] | None = None) -> list[Job]:
    """Return all jobs, each after those that it reads from.

    The ledger and the report cover the `collected` papers, which are all papers by default.
    """
    jobs = [job for paper in project.papers.values() for job in paper_jobs(project, paper)]
    # All digitise jobs go first, since a paper may use the printed numbers of a later one.
    jobs.sort(key=lambda job: job.stage != "digitise")
    taken = [job for job in jobs if job.paper and (collected is None or job.paper.id in collected)]
    return jobs + _ledger_and_report(project, taken)


def _ledger_and_report(project: Project, jobs: list[Job]) -> list[Job]:
    judges = [job for job in jobs if job.stage == "judge"]
    judged = [path for job in judges for path in job.outputs]
    verdicts = {
        "claims": [path for path in judged if path.endswith("/claims.csv")],
        "conclusions": [path for path in judged if path.endswith("/conclusions.csv")],
    }
    tables = {"claims": [layout.LEDGER], "conclusions": [layout.CONCLUSIONS]}
    ledger = Job(project, "ledger", None, verdicts, tables)

    recorded = [job for job in (*jobs, ledger) if not job.is_shard]
    # The report shows the other jobs' code too. An edit to that reaches it through their records.
    shown = {
        "artefacts": [path for job in recorded for path in job.outputs],
        "records": [job.record for job in recorded],
        "declarations": [path for job in judges for path in job.reads["declarations"]],
    }
    summaries = [layout.SUMMARY]
    for paper in (job.paper for job in judges if job.paper):
        summaries.append(layout.result(paper.id, "README.md"))
        if (paper.data / "article.md").is_file():
            summaries.append(layout.result(paper.id, "article.md"))
    pages = {"summaries": summaries, "front_page": [layout.FRONT_PAGE]}
    return [ledger, Job(project, "report", None, shown, pages)]


def paper_jobs(project: Project, paper: Paper) -> list[Job]:
    """Return one paper's jobs in order. Each stage reads the tables of all stages before it."""
    _check_step_names(paper)
    digitise = _digitise_job(project, paper)
    slots = [_slot_job(project, paper, *slot) for slot in project.filled_slots(paper.id).items()]
    jobs = [digitise, *slots]
    used = [layout.printed(project.paper(name).id) for name in paper.uses]
    tables = {"printed": [*digitise.outputs, *used], "slots": [job.outputs[0] for job in slots]}

    def add(stage: str, makes: Files, **more: Any) -> Job:
        """Add a job that runs the paper's steps of this stage, and reads the tables so far."""
        modules = [f"{paper.package}.{stage}"]
        jobs.append(Job(project, stage, paper, dict(tables), makes, modules, **more))
        return jobs[-1]

    def files(stage: str, *suffixes: str) -> list[str]:
        return [f"{paper.results}/{name}.{end}" for name in paper.steps[stage] for end in suffixes]

    if paper.steps["estimate"]:
        add("estimate", {"tables": files("estimate", "csv")})
    tables["estimates"] = files("estimate", "csv")
    shards = []
    if ensembles := paper.steps["ensembles"]:
        count = excerpts.for_sharding(project)
        for number in range(project.config["shards"]):
            parts = [f"{layout.SHARDS}/{paper.id}/{name}.{number}.csv" for name in ensembles]
            shards.append(add("ensembles", {"parts": parts}, part=str(number), excerpts=count))
    if paper.steps["simulate"]:
        simulate = add("simulate", {"tables": files("simulate", "csv")}, shards=shards)
        if shards:
            simulate.modules.append(f"{paper.package}.ensembles")
    tables["simulations"] = files("simulate", "csv")
    source = layout.notebook(paper.id)
    if (project.root / source).exists():
        notebook = add("notebook", {"notebook": [f"{paper.results}/notebook.ipynb"]})
        notebook.reads["source"] = [source]
        notebook.modules = list(imports.imported(project.root / source))
    if paper.steps["plot"]:
        figures = files("plot", *layout.FIGURE_SUFFIXES)
        add("plot", {"figures": figures, "numbers": files("plot", "csv")})
    return jobs + _judging_jobs(project, paper, tables)


def _judging_jobs(project: Project, paper: Paper, tables: Files) -> list[Job]:
    """Return the power shards, which run the judge steps, and the judge, which writes verdicts."""
    stages = ["judge"]
    if paper.wrong_models or paper.choices or paper.breaking_points:
        stages += ["estimate", "ensembles", "simulate", "wrong_models"]
    modules = [f"{paper.package}.{stage}" for stage in stages if paper.steps[stage]]
    method = excerpts.for_judging(paper)

    def shard(part: str, depends_on: dict[str, str]) -> Job:
        makes = {"parts": [f"{layout.SHARDS}/{paper.id}/evidence{part}.json"]}
        return Job(project, "power", paper, tables, makes, modules, part=part, excerpts=depends_on)

    declarations = [layout.data(paper.id, "paper.yaml"), layout.data(paper.id, "claims.csv")]
    reads = {**tables, "declarations": declarations}
    verdicts = [layout.result(paper.id, f"{name}.csv") for name in _judged_tables(paper)]
    # Shards have no committed record, so the judge's record names their code too.
    code = [*modules, "littoral.stages.power"]
    judge = Job(project, "judge", paper, reads, {"verdicts": verdicts}, code)
    if (paper.wrong_models or paper.choices) and not paper.quick:
        sharded = method | excerpts.for_sharding(project)
        judge.shards = [shard(str(number), sharded) for number in range(project.config["shards"])]
    else:
        judge.own_shard = shard("", method)
    return [*judge.shards, judge]


def _judged_tables(paper: Paper) -> list[str]:
    """Return the names of the tables that the judge job writes."""
    steps = {name for stage in _STAGES_WITH_FILES for name in paper.steps[stage]}
    return [name for name in paper.judged_tables if name not in steps & _NEWER_TABLES]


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
    """Return whether a slot's settings name a figure to digitise rather than a table."""
    suffix = Path(slot["file"]).suffix.lower()
    return suffix in (".yaml", ".yml", ".json", ".tar") or "series" in slot


def _slot_job(project: Project, paper: Paper, name: str, slot: dict[str, Any]) -> Job:
    stem = f"{paper.results}/slot_{name}"
    makes = {"table": [f"{stem}.csv"], "overlay": []}
    job = Job(project, "slot", paper, {}, makes, part=name, excerpts=excerpts.for_reading(paper))
    job.unused_packages = () if is_figure(slot) else ("littoral.digitising",)
    try:
        sources = _slot_sources(project, slot, f"key papers.{paper.id}.slots.{name}")
    except InputError as error:
        # A private file may be absent from a reviewer's clone. The job then cannot run, but its
        # record still tells which files it had, so its results can be audited.
        job.fault = error
        record = job.last_record()
        known = list(record.inputs) if record else []
        sources = known if slot["file"] in known else [slot["file"]]
    job.reads = {"series": sources}
    # Only a figure that has an image beside its spec gets an overlay.
    if len(sources) > 1:
        job.makes["overlay"] = [f"{stem}.png"]
    return job


def _slot_sources(project: Project, slot: dict[str, Any], place: str) -> list[str]:
    """Return the file that fills a slot and, for a figure, the image that it names."""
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
    """Refuse a step whose files would have the same name as other results of the paper."""
    taken = {"printed", "notebook", *_judged_tables(paper)}
    taken |= {f"slot_{name}" for name in paper.slots}
    for stage in _STAGES_WITH_FILES:
        for name in paper.steps[stage]:
            if name in taken:
                raise InputError(
                    f"the name of the step '{name}' is taken",
                    "Rename it: a step's name is the name of its files",
                    file=paper.code / f"{stage}.py",
                )
            taken.add(name)
