"""`littoral audit [FILE] [--json]`."""

import argparse
import json
import os
import re
import textwrap
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.pipeline.jobs import plan
from littoral.pipeline.verify import Problem, verify
from littoral.project.folder import Project
from littoral.provenance.lineage import Archive
from littoral.provenance.records import file_hash

_PROVENANCE_ID = re.compile(rb"littoral:(\w+/\w+):[0-9a-f]{16}")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="an artefact, or a copy of one"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(arguments: argparse.Namespace) -> int:
    project = Project.here()
    jobs = plan(project)
    problems = verify(project, jobs)
    if arguments.file:
        report = _lineage(project, arguments.file, problems)
        lines = _describe(report)
    else:
        report = {"problems": [problem._asdict() for problem in problems]}
        recorded = sum(not job.is_shard for job in jobs)
        good = f"The artefacts of all {recorded} jobs match their records, inputs, code and config."
        lines = _problem_lines(report) if problems else iter([good])
    print(json.dumps(report, indent=1, ensure_ascii=False) if arguments.json else "\n".join(lines))
    return int(bool(report["problems"]))


def _lineage(project: Project, file: Path, problems: list[Problem]) -> dict[str, Any]:
    archive = Archive(project.root / "results")
    path = project.relative(Path(os.path.realpath(file.parent), file.name))
    if path not in archive.makers:
        if found := [problem._asdict() for problem in problems if problem.path == path]:
            return {"artefact": path, "problems": found}
        if any(path in record.inputs for record in archive.records.values()):
            raise InputError(
                "it is an input, so it has no lineage", "Name a file in results/", file=file
            )
        path, copy_problems = _original(archive, file)
        problems = copy_problems + problems
        if path not in archive.makers:
            return {"artefact": path, "problems": [problem._asdict() for problem in copy_problems]}
    lineage = archive.lineage(path)
    own = lineage.steps[0][1]
    chain = {str(file), *own.files, *(name for _, trace in lineage.steps for name in trace.files)}
    return {
        "artefact": path,
        "provenance_id": own.provenance_id or None,
        "problems": [problem._asdict() for problem in problems if problem.path in chain],
        "steps": [{"job": record.job, **asdict(trace)} for record, trace in lineage.steps],
        "corrections": {
            name: project.papers[record.paper].description["corrections"].get(name, "")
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
        "config": lineage.config,
        "code": lineage.code,
        "libraries": lineage.libraries,
    }


def _original(archive: Archive, copy: Path) -> tuple[str, list[Problem]]:
    """The artefact that a file elsewhere is a copy of, by its hash or the id in its metadata."""
    if not copy.is_file():
        raise InputError("it is no file", "Name a file in results/, or a copy of one", file=copy)
    digest = file_hash(copy)
    for path, (record, _) in archive.makers.items():
        if record.outputs.get(path) == digest:
            return path, []
    match = _PROVENANCE_ID.search(copy.read_bytes())
    if not match:
        reason = "it matches no recorded artefact, and its metadata hold no provenance id"
        return str(copy), [Problem(str(copy), "unrecorded", reason, None)]
    path, found = f"results/{match[1].decode()}.png", match[0].decode()
    if path in archive.makers and archive.makers[path][1].provenance_id == found:
        reason = f"it has the id of {path} but other bytes: it was edited, restyled or saved again"
        return path, [Problem(str(copy), "edited", reason, None)]
    reason = f"it shows other numbers than today's figure; `git log -S {found}` finds its version"
    return path, [Problem(str(copy), "stale", reason, None)]


def _problem_lines(report: dict[str, Any]) -> Iterator[str]:
    for problem in report["problems"]:
        yield "{state}: {path}: {reason}".format_map(problem)


def _describe(report: dict[str, Any]) -> Iterator[str]:
    yield from _problem_lines(report)
    if "steps" not in report:
        return
    yield f"{report['artefact']}{'' if report['problems'] else ' (verified)'}"
    if report["provenance_id"]:
        yield f"provenance id: {report['provenance_id']}"
    sections: dict[str, list[str]] = {
        "Steps, last first": [line for step in report["steps"] for line in _step_lines(step)],
        "Corrections": [
            _wrapped(f"{name}: {reason}") for name, reason in report["corrections"].items()
        ],
        "Config": [
            f"{key} = {json.dumps(value, ensure_ascii=False)}"
            for key, value in report["config"].items()
        ],
        "Printed numbers": [
            "{locator}: {quantity} = {printed} {unit}".format_map(cell).rstrip()
            + "  [{file}: {id}]".format_map(cell)
            for cell in report["printed"]
        ],
        "Source files": [
            f"{str(digest)[:12]}  {path}" for path, digest in report["sources"].items()
        ],
        "Code": [f"{str(digest)[:12]}  {name}" for name, digest in report["code"].items()],
        "Libraries": [_wrapped(", ".join(map(" ".join, report["libraries"].items())))],
    }
    for title, lines in sections.items():
        if lines:
            yield f"\n{title}"
            yield textwrap.indent("\n".join(lines), "  ")


def _step_lines(step: dict[str, Any]) -> Iterator[str]:
    yield f"{step['function']}  (job {step['job']})"
    details = {
        "makes": step["files"],
        "reads": step["reads"],
        **step["series"],
        "corrections": step["corrections"],
        "seeds": [f"{stream} from {seed}" for stream, seed in step["seeds"].items()],
    }
    for name, items in details.items():
        if items:
            yield textwrap.indent(_wrapped(f"{name}: {'; '.join(items)}"), "  ")


def _wrapped(text: str) -> str:
    return textwrap.fill(
        text, 96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
