"""Rebuilds papers from nothing, and compares with the expected verdicts and with results/."""

import logging
import re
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
from littoral.review.scratch import copy_inputs, scratch_folder, with_used_papers

logger = logging.getLogger(__name__)


class Outcome(NamedTuple):
    """One thing that `check` compared: a verdict, a conclusion or a file."""

    suite: str
    """Its group in a JUnit report: "verdicts.PAPER", "conclusions.PAPER", "results" or "build"."""
    name: str
    changes: list[Change]


def check(
    project: Project, names: list[str], *, verdicts_only: bool = False
) -> list[Outcome] | None:
    """Rebuild the named papers, or all, in a scratch folder, and return what was compared.

    Return None if the rebuild could not read an input. It has then printed the error itself.
    """
    require_upgraded(project)
    require_readable_papers(project)
    papers = [project.paper(name) for name in names or project.papers]
    # Bad input is cheaper to find here, and its message then names the project's own file.
    for job in plan(project):
        if job.fault and job.paper in papers:
            raise job.fault
    for paper in papers:
        read_as_written(paper)
    if as_recorded(project).overrides:
        logger.warning("results/ was made with overrides, and is compared with a rebuild without.")
    with tempfile.TemporaryDirectory(prefix="littoral-check-") as folder:
        needed = with_used_papers(project, [paper.id for paper in papers])
        scratch = scratch_folder(project, needed, Path(folder).resolve())
        copy_inputs(project, needed, scratch)
        status = _rebuild(project, scratch, names)
        # A job that exits with status 2 leaves <job>.2. That means bad input only if the job reads
        # the inputs. An estimate that fails makes the check fail instead.
        with_bad_input = [path.name for path in (scratch / layout.FAILURES).glob("*.2")]
        if any(job.startswith(("digitise_", "slot_")) for job in with_bad_input):
            return None
        if status:
            failed = Change(layout.result(None, ""), "the rebuild", "", "failed")
            return [Outcome("build", "workflow", [failed])]
        outcomes: list[Outcome] = []
        for paper in papers:
            outcomes += [*_verdicts(paper, scratch), *_conclusions(paper, scratch)]
        if not verdicts_only:
            drifted = drift(project, scratch, names)
            outcomes += [Outcome("results", path, changes) for path, changes in drifted.items()]
        return outcomes


def summary(outcomes: list[Outcome]) -> str:
    """Say in one sentence whether the check passed, and how much differs."""
    if any(outcome.suite == "build" for outcome in outcomes):
        return "Check failed: the workflow did not finish."

    def changed(suite: str) -> str:
        own = [outcome for outcome in outcomes if outcome.suite.startswith(suite)]
        return f"{sum(bool(outcome.changes) for outcome in own)} of {len(own)}"

    return (
        f"Check {'failed' if any(outcome.changes for outcome in outcomes) else 'passed'}: "
        f"{changed('verdicts')} verdicts and {changed('conclusions')} conclusions are "
        f"unexpected, and {changed('results')} files drifted."
    )


def _rebuild(project: Project, scratch: Path, papers: list[str]) -> int:
    """Run littoral in the scratch folder, pass its messages on, and return its exit status."""
    command = [sys.executable, "-m", "littoral", "run", *papers]
    if project.has_own_rules:
        # The outputs of those rules were copied too, and must not be taken on trust.
        command += ["--", "--forceall", "--quiet", "rules", "progress", "host", "reason"]
    # Given arguments, `run` lets Snakemake speak. Its lines are shown only if the rebuild fails.
    held_back = ""
    with subprocess.Popen(
        command, cwd=scratch, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as rebuild:
        for line in rebuild.stderr or ():
            # The scratch folder is not kept, so no message should send the user there.
            message = line.replace(str(scratch), str(project.root))
            # Our own lines start with "littoral: " or with the name of a job.
            if project.has_own_rules and not re.match(r"\S+: ", line):
                held_back += message
            elif not line.startswith(("littoral: The report", "littoral: The ledger")):
                print(message, end="", file=sys.stderr)
    if rebuild.returncode:
        print(held_back, end="", file=sys.stderr)
    if rebuild.returncode == 1:
        for log in scratch.glob("logs/*.log"):
            if "Traceback" in (text := log.read_text()):
                print(f"{log.relative_to(scratch)}:\n{text}", file=sys.stderr)
    return rebuild.returncode


def _verdicts(paper: Paper, scratch: Path) -> Iterator[Outcome]:
    """Compare each rebuilt verdict with the one that claims.csv expects."""
    rows = read_rows(scratch / paper.results / "claims.csv")
    claims = read_claims(paper, read_printed(scratch / layout.printed(paper.id)))
    file = layout.data(paper.id, "claims.csv")
    for claim, row in zip(claims, rows, strict=True):
        name = f"{claim.id} ({claim.reading})"
        found = "{verdict}: computed {computed}, printed {printed}".format_map(row)
        allowed = f"{row['low']} to {row['high']}" if row["low"] != row["high"] else ""
        change = Change(file, f"row {claim.line}, {name}, expected", claim.expected, found, allowed)
        changes = [] if claim.expected == row["verdict"] else [change]
        yield Outcome(f"verdicts.{paper.id}", name, changes)


def _conclusions(paper: Paper, scratch: Path) -> Iterator[Outcome]:
    """Compare each rebuilt conclusion's status with the one that paper.yaml expects."""
    if not paper.conclusions:
        return
    for row in read_rows(scratch / paper.results / "conclusions.csv"):
        expected = paper.conclusions[row["id"]].expected
        place = f"key conclusions.{row['id']}.expected"
        change = Change(layout.data(paper.id, "paper.yaml"), place, expected, row["status"])
        changes = [] if expected == row["status"] else [change]
        yield Outcome(f"conclusions.{paper.id}", row["id"], changes)
