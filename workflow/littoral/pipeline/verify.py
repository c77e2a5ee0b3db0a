"""Compares the results on disk, their records and today's inputs, by content alone."""

import json
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from littoral.errors import InputError
from littoral.pipeline.jobs import Job
from littoral.project.folder import Project
from littoral.provenance.records import Record, file_hash, is_committed, read_record


class Problem(NamedTuple):
    path: str
    state: str
    """edited, missing, stale or unrecorded."""
    reason: str
    job: str | None


def verify(project: Project, jobs: list[Job]) -> list[Problem]:
    on_disk = cache(lambda path: file_hash(project.root / path))
    problems: list[Problem] = []
    recorded: dict[str, str] = {}
    stale: set[str] = set()
    known: set[str] = set()
    for job in jobs:
        if job.is_shard:
            continue
        known |= {job.record, *job.outputs}
        try:
            record = read_record(project.root / job.record)
        except (FileNotFoundError, InputError) as error:
            cause = error.cause if isinstance(error, InputError) else "there is no record"
            for path in job.outputs:
                state = "unrecorded" if on_disk(path) else "missing"
                problems.append(Problem(path, state, f"{cause} ({job.record})", job.name))
            stale |= set(job.outputs)
            continue
        # An edited input is named once, as edited: what was made from the true one still stands.
        inputs = {path: recorded.get(path) or on_disk(path) for path in job.inputs}
        reasons = list(_changes(job, record, inputs))
        reasons = reasons or [f"{path} is stale" for path in job.inputs if path in stale]
        for path, digest in record.outputs.items():
            if on_disk(path) is None:
                if is_committed(path):
                    problems.append(Problem(path, "missing", f"{job.record} lists it", job.name))
            elif on_disk(path) != digest and not is_committed(path) and _built_another(job):
                reason = "it was built for another version of the results; `littoral run` renews it"
                problems.append(Problem(path, "stale", reason, job.name))
            elif on_disk(path) != digest:
                reason = f"its SHA-256 is not the one in {job.record}"
                problems.append(Problem(path, "edited", reason, job.name))
            if reasons and (is_committed(path) or path in job.outputs):
                problems.append(Problem(path, "stale", "; ".join(reasons[:3]), job.name))
        if reasons:
            stale |= set(record.outputs)
            problems += [Problem(job.record, "stale", reasons[0], job.name)] * (not record.outputs)
        recorded |= record.outputs
    for file in sorted((project.root / "results").rglob("*")):
        path = project.relative(file)
        if file.is_file() and file.name != ".DS_Store" and path not in known | recorded.keys():
            problems.append(Problem(path, "unrecorded", "no job makes it; move or delete it", None))
    return problems


def _built_another(job: Job) -> bool:
    """As after a `git checkout`, which changes the record and leaves the uncommitted files."""
    stamp = job.project.root / job.stamp
    return stamp.is_file() and stamp.read_text() != file_hash(job.project.root / job.record)


def _changes(job: Job, record: Record, inputs: dict[str, str | None]) -> Iterator[str]:
    for then, now in ((record.inputs, inputs), (record.code, job.code)):
        yield from (f"{name} changed" for name in then | now if then.get(name) != now.get(name))
    yield from (f"{path} is new" for path in job.outputs if path not in record.outputs)
    for key, value in record.config.items():
        setting = job.project.setting_or_none(record.paper or "", key)
        if json.loads(json.dumps(setting, default=str)) != value:
            yield f"config papers.{record.paper}.{key} changed"
