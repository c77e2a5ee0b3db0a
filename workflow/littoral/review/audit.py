"""Verifies results against their records, and traces an artefact to what it was made from."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.pipeline.jobs import plan
from littoral.pipeline.verify import Problem, as_recorded, strays, verify
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.overrides import flattened, merged
from littoral.provenance.lineage import Archive, Lineage
from littoral.provenance.records import file_hash

Report = dict[str, Any]
"""What an audit found, exactly as `littoral audit --json` prints it."""

_PROVENANCE_ID = re.compile(rb"littoral:(\w+/\w+):[0-9a-f]{16}")
_LARGEST_FIGURE = 200_000_000  # bytes


def audit_all(project: Project) -> Report:
    """Verify all results against their records, inputs, code and config."""
    project = as_recorded(project)
    jobs = plan(project)
    whole_jobs = [job for job in jobs if not job.is_shard]
    records = filter(None, (job.last_record() for job in whole_jobs))
    traces = [trace for record in records for trace in record.steps.values()]
    return {
        "problems": [problem._asdict() for problem in verify(jobs) + strays(project, jobs)],
        "jobs": len(whole_jobs),
        "overrides": dict(flattened(project.overrides)),
        "programs": sorted({name for trace in traces for name in trace.programs}),
    }


def audit_file(project: Project, file: Path) -> Report:
    """Trace one artefact, or a copy of one, and verify all that it was made from."""
    project = as_recorded(project)
    jobs = [job for job in plan(project) if not job.is_shard]
    problems = verify(jobs) + strays(project, jobs)
    readable = [project.root / job.record for job in jobs if job.last_record()]
    archive = Archive(project.root / layout.RESULTS, readable)
    path = project.located(file)
    own_problems = [problem for problem in problems if problem.path == path]
    if path not in archive.makers and not own_problems:
        if any(path in record.inputs for record in archive.records.values()):
            raise InputError(
                "it is an input, so it has no lineage", "Name a file in results/", file=file
            )
        # No job made it, so it may be a copy of an artefact.
        path, own_problems = _original(archive, file)
        problems = own_problems + problems
    elif not own_problems and not file.exists():
        record, _ = archive.makers[path]
        reason = "it is not committed, and was not built here; `littoral run` makes it"
        problems.append(Problem(path, "missing", reason, record.job))
    if path not in archive.makers:
        return {"artefact": path, "problems": [problem._asdict() for problem in own_problems]}
    _, trace = archive.makers[path]
    lineage = archive.lineage(path)
    return {
        "artefact": path,
        "provenance_id": trace.provenance_id or None,
        "problems": [problem._asdict() for problem in _concerning(file, lineage, problems)],
        **_described(project, lineage),
    }


def _concerning(file: Path, lineage: Lineage, problems: list[Problem]) -> list[Problem]:
    """Return the problems of this file, and those of the files that it was made from."""
    made = [path for _, trace in lineage.steps for path in trace.files]
    # If a job's record cannot be read, the lineage lists that job's files as sources.
    paths = {str(file), *lineage.sources, *made}
    jobs = {record.job for record, _ in lineage.steps}
    return [
        problem
        for problem in problems
        if problem.path in paths or (problem.state == "unverifiable" and problem.job in jobs)
    ]


def _described(project: Project, lineage: Lineage) -> Report:
    """Return the part of an audit's report that says what the artefact was made from."""
    overrides: dict[str, Any] = {}
    for record, _ in lineage.steps:
        overrides = merged(overrides, record.overrides)
    return {
        "steps": [{"job": record.job, **asdict(trace)} for record, trace in lineage.steps],
        "corrections": {
            name: project.papers[record.paper].corrections.get(name, "")
            for record, trace in lineage.steps
            for name in trace.corrections
            if record.paper in project.papers
        },
        "printed": [
            {"paper": paper, "file": f"data/{paper}/{cell.file}"}
            | {key: getattr(cell, key) for key in ("id", "locator", "quantity", "printed", "unit")}
            for (paper, _), cell in lineage.cells.items()
        ],
        "sources": lineage.sources,
        "credits": {
            path: {key: text for key, text in asdict(credit).items() if text}
            for paper in project.papers.values()
            for name, credit in paper.files.items()
            if (path := project.relative(paper.data / name)) in lineage.sources
        },
        "config": lineage.config,
        "overrides": dict(flattened(overrides)),
        "programs": sorted({name for _, trace in lineage.steps for name in trace.programs}),
        "code": lineage.code,
        "libraries": lineage.libraries,
    }


def _original(archive: Archive, copy: Path) -> tuple[str, list[Problem]]:
    """Find the artefact of which this is a copy, by its hash or by the id in a figure's metadata.

    Return the artefact's path, or the copy's if there is none, and what is wrong with the copy.
    """
    if not copy.is_file():
        raise InputError("it is no file", "Name a file in results/, or a copy of one", file=copy)
    size = copy.stat().st_size
    # Hashing many gigabytes would take minutes, so a large file is first compared by size.
    files = (archive.results / layout.within_results(path) for path in archive.makers)
    if size > _LARGEST_FIGURE and size not in (f.stat().st_size for f in files if f.exists()):
        reason = "no recorded artefact has its size, and it is too large to be a figure"
        return str(copy), [Problem(str(copy), "unrecorded", reason, None)]
    digest = file_hash(copy)
    for path, (record, _) in archive.makers.items():
        if record.outputs.get(path) == digest:
            return path, []
    with copy.open("rb") as stream:
        match = _PROVENANCE_ID.search(stream.read(min(size, _LARGEST_FIGURE)))
    if not match:
        reason = "it matches no recorded artefact, and its metadata hold no provenance id"
        return str(copy), [Problem(str(copy), "unrecorded", reason, None)]
    path = layout.result(None, f"{match[1].decode()}.png")
    found = match[0].decode()
    if path in archive.makers and archive.makers[path][1].provenance_id == found:
        reason = f"it has the id of {path} but other bytes: it was edited, restyled or saved again"
        return path, [Problem(str(copy), "edited", reason, None)]
    reason = f"it shows other numbers than today's figure; `git log -S {found}` finds its version"
    return path, [Problem(str(copy), "stale", reason, None)]
