"""Brings a project up to date: finds what is stale by content, and has Snakemake build it."""

import contextlib
import logging
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError
from littoral.pipeline import safeguards
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import REPORT, plan
from littoral.pipeline.launch import Launch
from littoral.pipeline.locking import lock
from littoral.pipeline.verify import verify
from littoral.project.folder import Project
from littoral.project.upgrade import upgrade
from littoral.provenance.records import Record, file_hash, read_record, record_files

logger = logging.getLogger(__name__)

_OTHER_LANGUAGES = (".r", ".rmd", ".qmd", ".jl", ".m", ".sh", ".ipynb", ".stan")


class Outcome(NamedTuple):
    status: int
    project: Project
    """With the overrides of this run."""
    jobs: list[Job]
    outdated: set[str]
    """The jobs that are still not up to date."""
    only_told: bool = False
    """Snakemake was asked for a dry run, a graph or a list."""

    @property
    def built_papers(self) -> list[str]:
        waiting = {job.paper.id for job in self.jobs if job.paper and job.name in self.outdated}
        return [name for name in self.project.papers if name not in waiting]


def update(
    project: Project, papers: Sequence[str] = (), extra: Sequence[str] = (), *, collect: bool = True
) -> Outcome:
    """With `papers`, the other papers' jobs are left alone. `extra` goes to Snakemake.

    Without `collect`, there is no ledger and no report.
    """
    lock(project.root)
    upgrade(project)
    chosen = [project.paper(name).id for name in papers] or list(project.papers)
    _recover(project)
    launch = Launch(project, extra)
    if overrides := launch.config:
        project = project.overridden(overrides)
    # A paper that was never built does not hold back the ledger and the report of the others.
    collected = [
        name
        for name, paper in project.papers.items()
        if name in chosen or (project.root / paper.results / "claims.csv").exists()
    ]
    jobs = plan(project, collected)
    outdated = _outdated(project, jobs)
    own = [job for job in jobs if job.paper and job.paper.id in chosen]
    others = [job for job in jobs if job.paper and job.paper.id in set(collected) - set(chosen)]
    if collect and not any(job.name in outdated for job in others):
        own += [job for job in jobs if not job.paper]
    targets = [_from_root(project, target) for target in launch.targets]
    asked = [job for job in jobs if any(_makes(job, target) for target in targets)]
    wanted = _with_upstream(jobs, asked + (own if papers or not targets else []))
    targets += [job.stamp for job in own] if papers or not targets else []
    if faults := [job.fault for job in wanted if job.fault]:
        raise faults[0]
    stale = [job.name for job in wanted if job.name in outdated]
    before, (status, only_told) = _records(project), (0, False)
    if stale or extra:
        status, only_told = launch.run(jobs, targets, stale, collected)
        outdated = _outdated(project, jobs, any_libraries=True)
    if not (status or only_told or any(job.name in outdated for job in wanted)):
        left_alone = set(project.papers) - set(chosen)
        _remove_obsolete(
            project, jobs, {p: r for p, r in before.items() if r.paper not in left_alone}
        )
    if stale and not (status or extra):
        _warn_of_changes_meanwhile(project, jobs, {job.name for job in wanted} & outdated)
    _warn_of_ignored_files(project, jobs, chosen)
    return Outcome(status, project, jobs, outdated, only_told)


def _from_root(project: Project, target: str) -> str:
    """A result may be named from the working directory. Any page of the report means the report."""
    path = project.relative(Path(target).resolve())
    path = path if path.startswith("results/") else target
    return REPORT if path.startswith("results/report/") else path


def _makes(job: Job, target: str) -> bool:
    return target in ("all", job.name, job.record, job.stamp, *job.outputs)


def _with_upstream(jobs: list[Job], targets: list[Job]) -> list[Job]:
    names, needed = {job.name for job in targets}, set[str]()
    for job in reversed(jobs):
        if job.name in names or not needed.isdisjoint(job.outputs):
            names.add(job.name)
            needed |= {*job.inputs, *job.shards}
    return [job for job in jobs if job.name in names]


def _outdated(project: Project, jobs: list[Job], *, any_libraries: bool = False) -> set[str]:
    """What the audit finds, and what was not built here with the libraries that are here now.

    Jobs that ran in a conda environment have that one's libraries.
    """
    names = {problem.job for problem in verify(project, jobs) if problem.job}
    for job in jobs:
        record = job.last_record()
        files = [job.stamp, *(record.outputs if record else job.outputs)]
        built = all((project.root / path).exists() for path in files)
        if not built or (record and not any_libraries and record.libraries != job.libraries):
            names.add(job.name)
    # Shards have no committed record, so they go with the job that merges them.
    merged = {path for job in jobs if job.name in names for path in job.shards}
    return names | {job.name for job in jobs if job.record in merged}


def _recover(project: Project) -> None:
    """Clear what a killed run left, and fail early where results could not be written."""
    for folder in (project.root / "results", *project.root.glob("results/**/")):
        if folder.exists() and not os.access(folder, os.W_OK):
            raise InputError("the folder is read-only", "Make it writable", file=folder)
    safeguards.restore_missing(project.root)
    # We hold the project's lock, so any lock of Snakemake's is a dead run's.
    for leftover in (".snakemake/locks", safeguards.FAILURES):
        shutil.rmtree(project.root / leftover, ignore_errors=True)


def _warn_of_changes_meanwhile(project: Project, jobs: list[Job], names: set[str]) -> None:
    problems = (
        [problem for problem in verify(project, jobs) if problem.job in names] if names else []
    )
    for problem in problems[:1]:
        logger.warning(
            "%s is already out of date: %s. Something wrote there during the run, so run again.",
            problem.job,
            problem.reason,
        )


def _warn_of_ignored_files(project: Project, jobs: list[Job], papers: list[str]) -> None:
    """Such as estimate.R, which looks like a stage."""
    for name in papers:
        stages = {job.stage for job in jobs} | {"estimate", "simulate", "plot"}
        files = [f for f in (project.root / "papers" / name).glob("*.*") if f.stem in stages]
        for file in (file for file in files if file.suffix.lower() in _OTHER_LANGUAGES):
            records = (job.last_record() for job in jobs if job.paper and job.paper.id == name)
            if not any(project.relative(file) in record.opened for record in records if record):
                logger.warning(
                    "%s is not run: steps are Python functions. Start it from a step in %s.py, "
                    "with subprocess.run, and return its table.",
                    project.relative(file),
                    file.stem,
                )


def _records(project: Project) -> dict[str, Record]:
    records = {}
    for path in record_files(project.root / "results"):
        with contextlib.suppress(InputError):
            records[project.relative(path)] = read_record(path)
    return records


def _remove_obsolete(project: Project, jobs: list[Job], before: dict[str, Record]) -> None:
    """Delete what an earlier run made and no job makes now, unless someone has edited it."""
    planned = {job.record for job in jobs}
    now = {path: record for path, record in _records(project).items() if path in planned}
    current = {path for record in now.values() for path in record.outputs}
    for record_path, record in before.items():
        for path, digest in record.outputs.items():
            file = project.root / path
            if (
                path not in current
                and file_hash(file) == digest
                and project.root / "results" in file.resolve().parents
            ):
                file.unlink()
        if record_path not in planned:
            (project.root / record_path).unlink()
