"""Brings a project up to date: finds what is due, and has Snakemake build it."""

import logging
import os
import shutil
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError
from littoral.pipeline import undo, warm_start
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import plan
from littoral.pipeline.launch import Launch, Plan
from littoral.pipeline.locking import lock
from littoral.pipeline.retiring import require_readable_papers, retire
from littoral.pipeline.staleness import due, staleness
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.upgrade import upgrade

logger = logging.getLogger(__name__)

_OTHER_LANGUAGES = (".r", ".rmd", ".qmd", ".jl", ".m", ".sh", ".ipynb", ".stan")


class Outcome(NamedTuple):
    """How a run ended."""

    status: int
    project: Project
    """The project with the overrides of this run."""
    jobs: list[Job]
    outdated: set[str]
    """The jobs that are still not up to date."""
    was_query: bool
    """Whether Snakemake was only asked for a dry run, a graph or a list."""

    @property
    def built_papers(self) -> list[str]:
        """The papers whose jobs are all up to date."""
        waiting = {job.paper.id for job in self.jobs if job.paper and job.name in self.outdated}
        return [name for name in self.project.papers if name not in waiting]


def update(
    project: Project, papers: Sequence[str] = (), extra: Sequence[str] = (), *, collect: bool = True
) -> Outcome:
    """Bring these papers up to date, or all papers if none is named.

    `extra` holds arguments for Snakemake. Without `collect`, no ledger and no report are made.
    """
    lock(project.root)
    project = upgrade(project)
    require_readable_papers(project)
    chosen = [project.paper(name).id for name in papers] or list(project.papers)
    _prepare(project)
    launch = Launch(project, extra)
    if overrides := launch.config:
        project = project.overridden(overrides)
    planned = _planned(project, chosen)
    jobs = planned.jobs

    targets = [_from_root(project, target) for target in launch.targets]
    # With no target Snakemake takes the default one, which has the project's own rules too.
    if papers:
        targets += [job.stamp for job in _jobs_of(planned, chosen, collect=collect)]
    wanted = _jobs_for(targets or ["all"], jobs)
    for job in wanted:
        if job.fault:
            raise job.fault

    started = [job for job in wanted if job.name in planned.due]
    # Only Snakemake knows what the user's own arguments and rules ask for.
    needs_snakemake = bool(extra) or project.has_own_rules
    status = 0
    outdated = planned.due
    if started or needs_snakemake:
        if needs_snakemake or not _only_words_changed(started):
            with warm_start.offered(project.root, _shared_libraries(started)):
                status = launch.run(planned, targets)
        else:
            status = launch.run_without_snakemake(planned, started)
        # Versions are not compared: jobs that ran under conda had other libraries than ours.
        outdated = due(jobs, environment=False)

    if status == 0 and not launch.was_query:
        unfinished = [job for job in wanted if job.name in outdated]
        if not unfinished:
            retire(project, jobs, left_alone=set(project.papers) - set(chosen))
        elif not extra:
            _warn_of_change_during_run(jobs, unfinished[0])
    _warn_of_ignored_files(project, jobs, chosen)
    return Outcome(status, project, jobs, outdated, launch.was_query)


def _planned(project: Project, chosen: list[str]) -> Plan:
    """Plan a run whose ledger and report cover the chosen papers and all that have results."""
    # So a paper that was never built does not hold back the ledger and the report of the others.
    collected = [
        name
        for name in project.papers
        if name in chosen or (project.root / layout.result(name, "claims.csv")).exists()
    ]
    jobs = plan(project, collected)
    return Plan(project, collected, jobs, due(jobs))


def _jobs_of(planned: Plan, chosen: list[str], *, collect: bool) -> list[Job]:
    """Return the chosen papers' jobs, and the ledger and report if no other paper is outdated."""
    jobs = [job for job in planned.jobs if not job.is_shard]
    own = [job for job in jobs if job.paper and job.paper.id in chosen]
    others = set(planned.collected) - set(chosen)
    waiting = any(job.name in planned.due for job in jobs if job.paper and job.paper.id in others)
    if collect and not waiting:
        own += [job for job in jobs if not job.paper]
    return own


def _only_words_changed(started: list[Job]) -> bool:
    """Return whether the run only puts one paper's results into other words, and runs no step.

    That is so if the only jobs are its judge, the ledger and the report, and the edit to its
    paper.yaml or claims.csv has left the judge's shards up to date.
    """
    judge, *collectors = started
    if judge.stage != "judge" or any(job.paper for job in collectors):
        return False
    subjects = {reason.subject for reason in staleness([judge])[judge.name]}
    own_shard = [judge.own_shard] if judge.own_shard else []
    return subjects <= set(judge.reads["declarations"]) and not any(staleness(own_shard).values())


def _shared_libraries(jobs: list[Job]) -> set[str]:
    """Return the libraries that several jobs will import. A notebook has its own process."""
    of_papers = [job for job in jobs if job.paper and job.stage != "notebook"]
    counts = Counter(name for job in of_papers for name in job.libraries)
    return {name for name, count in counts.items() if count > 1}


def _from_root(project: Project, target: str) -> str:
    """Return a target as Snakemake knows it.

    The user may name a result from the working directory, and the report by any of its pages.
    """
    path = project.located(Path(target))
    if not layout.is_result(path):
        path = target
    return layout.FRONT_PAGE if layout.is_in_report(path) else path


def _jobs_for(targets: list[str], jobs: list[Job]) -> list[Job]:
    """Return the jobs that these rule names and paths ask for, with all that they read from."""
    needed = set(targets)
    found = []
    for job in reversed(jobs):
        if not needed.isdisjoint(["all", job.name, job.record, job.stamp, *job.outputs]):
            found.append(job)
            needed.update(job.inputs, job.shard_files)
    return found[::-1]


def _prepare(project: Project) -> None:
    """Clear what a killed run left, and fail early where results could not be written."""
    results = project.root / layout.RESULTS
    for folder in (results, *(results / name for name in project.papers)):
        if folder.exists() and not os.access(folder, os.W_OK):
            raise InputError("the folder is read-only", "Make it writable", file=folder)
    undo.end(project.root)
    shutil.rmtree(project.root / layout.FAILURES, ignore_errors=True)


def _warn_of_change_during_run(jobs: list[Job], outdated: Job) -> None:
    reasons = staleness(jobs, environment=False)[outdated.name]
    logger.warning(
        "%s is already out of date: %s. Something wrote there during the run, so run again.",
        outdated.name,
        "; ".join(reason.text for reason in reasons[:1]),
    )


def _warn_of_ignored_files(project: Project, jobs: list[Job], papers: list[str]) -> None:
    """Warn of a file such as estimate.R, which looks like a stage but which nothing runs."""
    stages = {job.stage for job in jobs} | {"estimate", "simulate", "plot"}
    for name in papers:
        for file in sorted((project.root / "papers" / name).glob("*.*")):
            if file.stem not in stages or file.suffix.lower() not in _OTHER_LANGUAGES:
                continue
            path = project.relative(file)
            records = (job.last_record() for job in jobs if job.paper and job.paper.id == name)
            if not any(path in record.opened for record in records if record):
                logger.warning(
                    "%s is not run: steps are Python functions. Start it from a step in %s.py, "
                    "with subprocess.run, and return its table.",
                    path,
                    file.stem,
                )
