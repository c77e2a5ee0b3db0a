"""Brings a project up to date: finds what is stale by content, and has Snakemake build it."""

import contextlib
import io
import os
import shutil
import sys
from collections.abc import Sequence

from littoral import safeguards
from littoral.errors import InputError
from littoral.jobs import Job, plan
from littoral.project import HOME, Project
from littoral.provenance.records import Record, file_hash, read_record, record_files
from littoral.provenance.verify import verify
from littoral.stages.products import FAILURES


def update(project: Project, papers: Sequence[str] = (), extra: Sequence[str] = ()) -> int:
    """Returns the exit status. With `papers`, the others' jobs are left alone."""
    jobs = plan(project)
    chosen = [project.paper(name) for name in papers]
    _recover(project)
    stale = {problem.job for problem in verify(project, jobs)}
    for job in jobs:
        if job.stage == "ensembles" and job.paper and f"simulate_{job.paper.id}" in stale:
            stale.add(job.name)
    others = [job for job in jobs if chosen and job.paper and job.paper not in chosen]
    if any(job.name in stale or not (project.root / job.stamp).exists() for job in others):
        jobs = [job for job in jobs if job.paper in chosen]
    forced = [job.name for job in jobs if job.name in stale]
    before = _records(project)
    arguments = ["--forcerun", *forced] if forced else []
    status = _snakemake(project, [job.stamp for job in jobs], arguments, extra)
    if status == 0:
        _remove_obsolete(project, before)
    return status


def _recover(project: Project) -> None:
    """Clear what a killed run left, and fail early where results could not be written."""
    safeguards.lock(project.root)
    for folder in (project.root / "results", *project.root.glob("results/**/")):
        if folder.exists() and not os.access(folder, os.W_OK):
            raise InputError("the folder is read-only", "Make it writable", file=folder)
    safeguards.restore_results(project.root)
    # We hold the project's lock, so any lock of Snakemake's is a dead run's.
    for leftover in (".snakemake/locks", FAILURES):
        shutil.rmtree(project.root / leftover, ignore_errors=True)


def _snakemake(
    project: Project, targets: list[str], forced: list[str], extra: Sequence[str]
) -> int:
    from snakemake.cli import main  # type: ignore[import-untyped]

    arguments = [*targets, "--snakefile", str(HOME / "Snakefile"), "--cores", "all", *forced]
    arguments += ["--rerun-incomplete", "--scheduler", "greedy", *extra]
    # The jobs report their own progress and faults. Snakemake is heard on request, or if it fails.
    held_back = io.StringIO()
    status = 0
    try:
        with (
            contextlib.chdir(project.root),
            contextlib.redirect_stderr(sys.stderr if extra else held_back),
        ):
            main(arguments)
    except SystemExit as stop:
        status = int(bool(stop.code))
    finally:
        safeguards.restore_results(project.root)
    failures = safeguards.failures(project.root)
    if status and shutil.disk_usage(project.root).free < 1_000_000:
        raise InputError(
            "the disk is full", "Free some space; no result is lost", file=project.root
        )
    if status and not extra:
        messages = "".join(f"littoral: {message}\n" for _, message in failures)
        print(messages or held_back.getvalue(), end="", file=sys.stderr)
    return max([status, *(code for code, _ in failures)])


def _records(project: Project) -> dict[str, Record]:
    records = {}
    for path in record_files(project.root / "results"):
        with contextlib.suppress(InputError):
            records[project.relative(path)] = read_record(path)
    return records


def _remove_obsolete(project: Project, before: dict[str, Record]) -> None:
    """Delete what an earlier run made and no job makes now, unless someone has edited it."""
    jobs: list[Job] = plan(project)
    planned = {job.record for job in jobs}
    now = {path: record for path, record in _records(project).items() if path in planned}
    current = {path for record in now.values() for path in record.outputs}
    for record_path, record in before.items():
        for path, digest in record.outputs.items():
            inside = (project.root / path).resolve().is_relative_to(project.root / "results")
            if path not in current and inside and file_hash(project.root / path) == digest:
                (project.root / path).unlink()
        if record_path not in planned:
            (project.root / record_path).unlink()
