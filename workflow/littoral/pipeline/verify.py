"""Turns the reasons why jobs are out of date into the problems that an audit reports."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.pipeline.staleness import STALE, Kind, Reason, staleness
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.overrides import merged
from littoral.provenance.records import is_hidden, sound_records

_STATES = {
    Kind.UNVERIFIABLE: "unverifiable",
    Kind.UNRECORDED: "unrecorded",
    Kind.EDITED: "edited",
    Kind.MISSING: "missing",
    Kind.LEFT_BEHIND: "stale",
}
_MOST_REASONS = 3


class Problem(NamedTuple):
    """What is wrong with one file."""

    path: str
    state: str
    """edited, missing, stale, unrecorded, or unverifiable for an input that is absent."""
    reason: str
    job: str | None


def verify(jobs: list[Job]) -> list[Problem]:
    """Return the problems of these jobs' files. It is no problem that a clone was never built."""
    recorded = [job for job in jobs if not job.is_shard]
    reasons = staleness(recorded, environment=False)
    return [problem for job in recorded for problem in _problems(job, reasons[job.name])]


def _problems(job: Job, reasons: list[Reason]) -> Iterator[Problem]:
    for reason in reasons:
        if reason.kind in _STATES:
            yield Problem(reason.subject, _STATES[reason.kind], reason.text, job.name)
    for kind in STALE:
        if texts := [reason.text for reason in reasons if reason.kind is kind]:
            for path in job.outputs:
                yield Problem(path, "stale", "; ".join(texts[:_MOST_REASONS]), job.name)
            # STALE lists the most direct kind of cause first, and one kind is enough.
            return


def strays(project: Project, jobs: list[Job]) -> list[Problem]:
    """Return the files in results/ that no job makes or reads, and that are not `own_results`."""
    known: set[str] = set()
    for job in jobs:
        known.update([job.record, *job.inputs, *job.outputs])
        if record := job.last_record():
            known.update([*record.inputs, *record.outputs])
    problems = []
    for file in sorted((project.root / layout.RESULTS).rglob("*")):
        path = project.relative(file)
        if file.is_file() and not (path in known or is_hidden(path) or project.is_own_result(path)):
            problems.append(Problem(path, "unrecorded", "no job makes it; move or delete it", None))
    return problems


def as_recorded(project: Project) -> Project:
    """Return the project with the overrides that its results were made with.

    Where the records disagree, those of the papers win over those of the ledger and the report.
    If the overrides no longer fit the config, the project is returned as it is.
    """
    overrides: dict[str, Any] = {}
    records = sound_records(project.root / layout.RESULTS)
    for record in sorted(records, key=lambda record: record.paper is not None):
        overrides = merged(overrides, record.overrides)
    recorded = Project(project.root, overrides)
    try:
        # Reading `config` checks the overrides, and raises if they do not fit.
        return recorded if overrides and recorded.config else project
    except InputError:
        return project
