"""Decides, by content alone, why a job's results are not up to date.

`run`, `audit`, `export`, the Snakefile and the jobs themselves all ask `staleness`, and differ only
in which kinds of reason they act on.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance import programs
from littoral.provenance.records import Record, differing_keys, file_hash, read_record

Hashes = Callable[[str], str | None]
"""Gives the hash of the file at a path, or None if there is no such file."""


class Kind(Enum):
    """The kinds of reason why a job is not up to date."""

    UNRECORDED = auto()
    """A file's record is missing or damaged."""
    EDITED = auto()
    MISSING = auto()
    LEFT_BEHIND = auto()
    """A `git pull` brought new results, and a file that git ignores is still the old one."""
    CHANGED = auto()
    """An input, a module or a setting is not the recorded one."""
    OVERRIDES = auto()
    """The run has other overrides, though none that the job reads."""
    UPSTREAM = auto()
    """An input is itself stale. It may yet come out the same."""
    UNVERIFIABLE = auto()
    """An input is absent, as a private file is from a reviewer's clone."""
    NOT_BUILT_HERE = auto()
    ENVIRONMENT = auto()
    """A library or a program has another version."""


# With one of these, the job may no longer write what its record says.
STALE = (Kind.CHANGED, Kind.OVERRIDES, Kind.UPSTREAM)


class Reason(NamedTuple):
    kind: Kind
    subject: str
    """The file, module or setting that it is about."""
    text: str


def staleness(
    jobs: Sequence[Job], *, folder: str = "", environment: bool = True
) -> dict[str, list[Reason]]:
    """Return the reasons why each job is not up to date, under its name. A job may have none.

    Each job must come after those that it reads from. The results are those of the project, or
    those in its subfolder `folder`. Without `environment`, the versions of libraries and programs
    are not compared.
    """
    found: dict[str, list[Reason]] = {}
    recorded_hashes: dict[str, str] = {}
    stale_files: set[str] = set()
    on_disk = cache(lambda path: file_hash(jobs[0].project.root / path))

    def as_input(path: str) -> str | None:
        # A result that was edited by hand is reported once, as edited. The jobs that read it are
        # compared with its recorded hash, so they do not become stale too.
        return recorded_hashes.get(path) or on_disk(path)

    def as_output(path: str) -> str | None:
        return on_disk(f"{folder}/{path}" if folder else path)

    for job in jobs:
        try:
            record = read_record(job.project.root / folder / job.record)
        except (OSError, InputError) as error:
            found[job.name] = list(_unrecorded(job, error, as_output))
            stale_files.update(job.outputs)
            continue
        reasons = list(_changes(job, record, as_input))
        for path in (*job.inputs, *record.opened):
            if path in stale_files:
                reasons.append(Reason(Kind.UPSTREAM, path, f"{path} is stale"))
        if any(reason.kind in STALE for reason in reasons):
            stale_files.update(record.outputs)
        reasons += _file_faults(job, record, job.stamped_record(folder), as_output)
        if environment:
            reasons += _other_versions(job, record)
        found[job.name] = reasons
        recorded_hashes |= record.outputs
    return found


def due(jobs: Sequence[Job], *, environment: bool = True) -> set[str]:
    """Return the names of the jobs that a run must start.

    A shard is due only if the job that merges it is due too.
    """
    reasons = staleness(jobs, environment=environment)
    names = {job.name for job in jobs if reasons[job.name] and not job.is_shard}
    shards = {shard.name for job in jobs if job.name in names for shard in job.shards}
    return names | {name for name in shards if reasons[name]}


def _unrecorded(job: Job, error: Exception, on_disk: Hashes) -> Iterator[Reason]:
    cause = error.cause if isinstance(error, InputError) else "there is no record"
    for path in job.outputs:
        kind = Kind.UNRECORDED if on_disk(path) else Kind.MISSING
        yield Reason(kind, path, f"{cause} ({job.record})")


def _changes(job: Job, record: Record, hash_of: Hashes) -> Iterator[Reason]:
    """Yield the reasons why the job would not make what its record says."""
    inputs = {path: hash_of(path) for path in (*job.inputs, *record.opened)}
    may_be_absent = [*record.opened, *job.inputs] if job.fault else record.opened
    for path in may_be_absent:
        if inputs[path] is None and record.inputs.get(path):
            inputs[path] = record.inputs[path]
            text = "this input is absent, so what was made from it is taken on trust"
            yield Reason(Kind.UNVERIFIABLE, path, text)
    compared = ((record.inputs, inputs), (record.excerpts, job.excerpts), (record.code, job.code))
    for then, now in compared:
        for name in differing_keys(then, now):
            yield Reason(Kind.CHANGED, name, f"{name} changed")
    for path in job.outputs:
        if path not in record.outputs:
            yield Reason(Kind.CHANGED, path, f"{path} is new")
    for path in sorted(record.outputs.keys() - set(job.outputs)):
        # The report's pages are not known before it is built.
        if not layout.is_in_report(path):
            yield Reason(Kind.CHANGED, path, f"{path} is no longer made")
    for key, value in record.config.items():
        # The report belongs to no paper, so its keys start with the paper's id.
        name = f"papers.{record.paper}.{key}" if record.paper else f"papers.{key}"
        if not _is_same_setting(job.project, name, value):
            yield Reason(Kind.CHANGED, name, f"config {name} changed")
    if record.overrides != job.overrides:
        # Only these two stages read the overrides directly. Any other job sees them through its
        # inputs and settings, which were compared above.
        kind = Kind.CHANGED if job.stage in ("digitise", "report") else Kind.OVERRIDES
        yield Reason(kind, "overrides", "the overrides changed")


def _is_same_setting(project: Project, name: str, recorded: object) -> bool:
    """Return whether a setting, named as in `papers.mine.seed`, still has its recorded value."""
    _, paper, key = name.split(".", 2)
    text = json.dumps(project.setting_or_none(paper, key), default=str)
    # A user's step may depend on the order of a mapping. A shipped paper's defaults fix that order.
    if paper in project.papers and project.papers[paper].has_own_code:
        return text == json.dumps(recorded)
    return bool(json.loads(text) == recorded)


def _file_faults(
    job: Job, record: Record, stamped: Record | None, on_disk: Hashes
) -> Iterator[Reason]:
    """Yield a reason for each output that is not as recorded. `stamped` is the job's stamp."""
    made_here = stamped.outputs if stamped else {}
    uncommitted = [path for path in record.outputs if not layout.is_committed(path)]
    is_fresh_clone = not stamped and not any(map(on_disk, uncommitted))
    if not stamped:
        yield Reason(Kind.NOT_BUILT_HERE, job.stamp, "it has not run in this folder")
    for path, digest in record.outputs.items():
        found = on_disk(path)
        is_committed = layout.is_committed(path)
        if found == digest or (is_fresh_clone and not is_committed):
            continue
        if stamped and not is_committed and found == made_here.get(path):
            text = "it was built for another version of the results; `littoral run` renews it"
            yield Reason(Kind.LEFT_BEHIND, path, text)
        elif found is None:
            yield Reason(Kind.MISSING, path, f"{job.record} lists it")
        else:
            yield Reason(Kind.EDITED, path, f"its SHA-256 is not the one in {job.record}")


def _other_versions(job: Job, record: Record) -> Iterator[Reason]:
    then = record.libraries | record.programs
    now = job.libraries | programs.versions(record.programs)
    for name in differing_keys(then, now):
        yield Reason(Kind.ENVIRONMENT, name, f"{name} has another version")
