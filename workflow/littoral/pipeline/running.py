"""Brings a project up to date: finds what is stale by content, and has Snakemake build it."""

import contextlib
import io
import os
import shutil
import signal
import sys
from collections.abc import Sequence
from typing import NamedTuple

from littoral import HOME
from littoral.errors import InputError
from littoral.pipeline import safeguards
from littoral.pipeline.jobs import Job, plan
from littoral.pipeline.safeguards import FAILURES
from littoral.pipeline.verify import verify
from littoral.project.folder import Project
from littoral.project.upgrade import upgrade
from littoral.provenance.records import Record, file_hash, read_record, record_files


class Outcome(NamedTuple):
    status: int
    outdated: set[str]
    """The jobs that are still not up to date."""


def update(project: Project, papers: Sequence[str] = (), extra: Sequence[str] = ()) -> Outcome:
    """With `papers`, the other papers' jobs are left alone. `extra` goes to Snakemake."""
    safeguards.lock(project.root)
    upgrade(project)
    jobs = plan(project)
    chosen = [project.paper(name) for name in papers]
    _recover(project)
    outdated, wanted = _outdated(project, jobs), jobs
    if any(
        job.name in outdated for job in jobs if chosen and job.paper and job.paper not in chosen
    ):
        wanted = [job for job in jobs if job.paper in chosen]
    forced = [job.name for job in wanted if job.name in outdated]
    before, status = _records(project), 0
    if forced or extra:
        arguments = ["--forcerun", *forced] if forced else []
        status = _snakemake(project, [job.stamp for job in wanted], arguments, extra)
        outdated = _outdated(project, jobs)
    # Snakemake's arguments may ask for a dry run.
    if not (extra and outdated):
        _remove_obsolete(project, jobs, before)
    return Outcome(status, outdated)


def _outdated(project: Project, jobs: list[Job]) -> set[str]:
    """What the audit finds, and what was not built here with the libraries that are here now."""
    names = {problem.job for problem in verify(project, jobs) if problem.job}
    records = _records(project)
    for job in jobs:
        record = records.get(job.record)
        files = [job.stamp, *(record.outputs if record else job.outputs)]
        built = all((project.root / path).exists() for path in files)
        if not built or (record and record.libraries != job.libraries):
            names.add(job.name)
    # Shards have no committed record, so they go with the job that merges them.
    merged = {path for job in jobs if job.name in names for path in job.shards}
    return names | {job.name for job in jobs if job.record in merged}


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
    status, interrupted = 0, []

    def note_interrupt(*_: object) -> None:
        """Snakemake stops its jobs, but then reports Ctrl-C as their failure."""
        interrupted.append(True)
        raise KeyboardInterrupt

    handler = signal.signal(signal.SIGINT, note_interrupt)
    try:
        with (
            contextlib.chdir(project.root),
            contextlib.redirect_stderr(sys.stderr if extra else held_back),
        ):
            main(arguments)
    except SystemExit as stop:
        status = int(bool(stop.code))
    finally:
        signal.signal(signal.SIGINT, handler)
        safeguards.restore_results(project.root)
    if interrupted:
        raise KeyboardInterrupt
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
