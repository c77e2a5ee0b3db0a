"""Compares the results on disk, their records and today's inputs, by content alone."""

import contextlib
import json
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.project.folder import Project
from littoral.project.overrides import merged
from littoral.provenance.records import (
    Record,
    file_hash,
    is_committed,
    is_hidden,
    read_record,
    record_files,
)

Hashes = Callable[[str], str | None]


class Problem(NamedTuple):
    path: str
    state: str
    """edited, missing, stale, unrecorded, or unverifiable for an input that is absent."""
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
        inputs = {p: recorded.get(p) or on_disk(p) for p in (*job.inputs, *record.opened)}
        for path in (*record.opened, *(job.inputs if job.fault else ())):
            if inputs[path] is None and record.inputs.get(path):
                inputs[path] = record.inputs[path]
                reason = "this input is absent, so what was made from it is taken on trust"
                problems.append(Problem(path, "unverifiable", reason, job.name))
        reasons = list(changes(job, record, inputs))
        reasons += ["the overrides changed"] * (not reasons and record.overrides != job.overrides)
        reasons = reasons or [f"{path} is stale" for path in inputs if path in stale]
        problems += _file_problems(job, record, on_disk)
        if reasons:
            shown = [path for path in record.outputs if is_committed(path) or path in job.outputs]
            for path in shown or [job.record]:
                problems.append(Problem(path, "stale", "; ".join(reasons[:3]), job.name))
            stale |= set(record.outputs)
        recorded |= record.outputs
    known |= recorded.keys()
    for file in sorted((project.root / "results").rglob("*")):
        path = file.relative_to(project.root).as_posix()
        if path not in known and not is_hidden(path) and file.is_file():
            problems.append(Problem(path, "unrecorded", "no job makes it; move or delete it", None))
    return problems


def as_recorded(project: Project) -> Project:
    """The project with the overrides that its results were made with. A paper's own go first."""
    overrides: dict[str, Any] = {}
    for path in sorted(record_files(project.root / "results"), key=lambda path: len(path.parts)):
        with contextlib.suppress(InputError):
            overrides = merged(overrides, read_record(path).overrides)
    recorded = Project(project.root, overrides)
    try:
        return recorded if overrides and recorded.config else project
    except InputError:
        return project


def _file_problems(job: Job, record: Record, on_disk: Hashes) -> Iterator[Problem]:
    # A clone lacks all the files that are not committed, and `git checkout` leaves them behind.
    stamp = job.project.root / job.stamp
    built_another = stamp.is_file() and stamp.read_text() != on_disk(job.record)
    built = (stamp.is_file() and not built_another) or any(
        on_disk(path) for path in record.outputs if not is_committed(path)
    )
    for path, digest in record.outputs.items():
        if on_disk(path) == digest or not (is_committed(path) or built):
            continue
        if built_another and not is_committed(path):
            reason = "it was built for another version of the results; `littoral run` renews it"
            yield Problem(path, "stale", reason, job.name)
        elif on_disk(path) is None:
            yield Problem(path, "missing", f"{job.record} lists it", job.name)
        else:
            yield Problem(path, "edited", f"its SHA-256 is not the one in {job.record}", job.name)


def changes(job: Job, record: Record, inputs: dict[str, str | None]) -> Iterator[str]:
    """Why the job would not give what its record says, given the hashes of today's inputs."""
    for then, now in ((record.inputs, inputs), (record.code, job.code)):
        yield from (f"{name} changed" for name in then | now if then.get(name) != now.get(name))
    yield from (f"{path} is new" for path in job.outputs if path not in record.outputs)
    yield from _setting_changes(job, record)


def shard_changes(job: Job, shard: Record) -> Iterator[str]:
    """Why a shard is not what the job that merges it would record it as."""
    project = job.project
    now = {path: file_hash(project.root / path) for path in shard.inputs | shard.outputs}
    now |= {**job.code, "shards": str(project.config["shards"])}
    then = shard.inputs | shard.code | shard.outputs
    yield from (f"{name} changed" for name in then if now.get(name, then[name]) != then[name])
    yield from _setting_changes(job, shard)


def _setting_changes(job: Job, record: Record) -> Iterator[str]:
    for key, value in record.config.items():
        setting = job.project.setting_or_none(record.paper or "", key)
        text = json.dumps(setting, default=str)
        # A step may go through a mapping in order. A shipped paper's order is that of its defaults.
        own = job.paper and job.paper.package.startswith("papers.")
        if text != json.dumps(value) if own else json.loads(text) != value:
            yield f"config papers.{record.paper}.{key} changed"
