"""Rebuilds papers from nothing, and compares with the expected verdicts and with results/."""

import logging
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from littoral.claims.declared import read_as_written, read_claims
from littoral.claims.printed import read_printed
from littoral.pipeline.jobs import plan
from littoral.pipeline.retiring import require_readable_papers
from littoral.pipeline.verify import as_recorded
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.project.upgrade import require_upgraded
from littoral.provenance.compare import Change
from littoral.reading.results import read_rows
from littoral.review.drift import drift
from littoral.review.scratch import among_neighbours, copy_inputs, with_used

logger = logging.getLogger(__name__)


class Outcome(NamedTuple):
    """One thing that `check` compared: a verdict, a conclusion or a file."""

    suite: str
    name: str
    changes: list[Change]


def check(
    project: Project, names: list[str], *, verdicts_only: bool = False
) -> list[Outcome] | None:
    """None if an input cannot be read, which the rebuild has then said."""
    require_upgraded(project)
    require_readable_papers(project)
    papers = [project.paper(name) for name in names or project.papers]
    for job in plan(project):
        if job.fault and job.paper in papers:
            raise job.fault
    for paper in papers:
        read_as_written(paper)
    if as_recorded(project).overrides:
        logger.warning("results/ was made with overrides, and is compared with a rebuild without.")
    with tempfile.TemporaryDirectory(prefix="littoral-check-") as folder:
        needed = with_used(project, [paper.id for paper in papers])
        scratch = among_neighbours(project, needed, Path(folder).resolve())
        copy_inputs(project, needed, scratch)
        status = _rebuild(project, scratch, names)
        # Only an input that cannot be read is bad input. An estimate that fails is a finding.
        if any(any((scratch / layout.FAILURES).glob(f"{job}_*.2")) for job in ("digitise", "slot")):
            return None
        if status:
            failed = Change(layout.result(None, ""), "the rebuild", "", "failed")
            return [Outcome("build", "workflow", [failed])]
        outcomes = [outcome for paper in papers for outcome in _verdicts(paper, scratch)]
        if not verdicts_only:
            drifted = drift(project, scratch, names)
            outcomes += [Outcome("results", path, changes) for path, changes in drifted.items()]
        return outcomes


def summary(outcomes: list[Outcome]) -> str:
    """Say in one sentence whether the check passed, and how much differs."""
    if any(outcome.suite == "build" for outcome in outcomes):
        return "Check failed: the workflow did not finish."

    def share(suite: str) -> str:
        own = [outcome for outcome in outcomes if outcome.suite.startswith(suite)]
        return f"{sum(bool(outcome.changes) for outcome in own)} of {len(own)}"

    return (
        f"Check {'failed' if any(outcome.changes for outcome in outcomes) else 'passed'}: "
        f"{share('verdicts')} verdicts and {share('conclusions')} conclusions are not the "
        f"expected ones, and {share('results')} files drifted."
    )


def _rebuild(project: Project, scratch: Path, papers: list[str]) -> int:
    command = [sys.executable, "-m", "littoral", "run", *papers]
    if project.has_own_rules:
        # What those rules make was copied with their inputs, and must not be taken on trust.
        command += ["--", "--forceall", "--quiet", "rules", "progress", "host", "reason"]
    with subprocess.Popen(
        command, cwd=scratch, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as rebuild:
        for line in rebuild.stderr or ():
            # Faults in the copied inputs are the project's, and the scratch report is not kept.
            if not line.startswith(("littoral: The report", "littoral: The ledger")):
                print(line.replace(str(scratch), str(project.root)), end="", file=sys.stderr)
    if rebuild.returncode == 1:
        for log in scratch.glob("logs/*.log"):
            if "Traceback" in (text := log.read_text()):
                print(f"{log.relative_to(scratch)}:\n{text}", file=sys.stderr)
    return rebuild.returncode


def _verdicts(paper: Paper, scratch: Path) -> Iterator[Outcome]:
    rows = read_rows(scratch / paper.results / "claims.csv")
    claims = read_claims(paper, read_printed(scratch / layout.printed(paper.id)))
    for claim, row in zip(claims, rows, strict=True):
        name, changes = f"{claim.id} ({claim.reading})", []
        if row["verdict"] != claim.expected:
            found = "{verdict}: computed {computed}, printed {printed}".format_map(row)
            allowed = f"{row['low']} to {row['high']}" if row["low"] != row["high"] else ""
            place = f"row {claim.line}, {name}, expected"
            changes.append(
                Change(f"data/{paper.id}/claims.csv", place, claim.expected, found, allowed)
            )
        yield Outcome(f"verdicts.{paper.id}", name, changes)
    declared = paper.conclusions
    for row in read_rows(scratch / paper.results / "conclusions.csv") if declared else ():
        expected = declared[row["id"]].expected
        place = f"key conclusions.{row['id']}.expected"
        change = Change(f"data/{paper.id}/paper.yaml", place, expected, row["status"])
        changes = [] if expected == row["status"] else [change]
        yield Outcome(f"conclusions.{paper.id}", row["id"], changes)
