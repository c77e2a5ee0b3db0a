"""Runs one job: builds all its files in memory, then has them published with their record."""

import importlib
import logging
from collections.abc import Collection
from contextlib import nullcontext, suppress
from importlib.util import cache_from_source
from pathlib import Path

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import paper_jobs
from littoral.pipeline.own_rules import RuleInputs
from littoral.pipeline.publishing import publish, reuse
from littoral.pipeline.staleness import Kind, staleness
from littoral.project import layout
from littoral.provenance import programs
from littoral.provenance.records import Record, Trace, content_hash, file_hash
from littoral.provenance.watching import Watch, watching
from littoral.stages.products import Products
from littoral.writing import atomic

logger = logging.getLogger(__name__)

_NO_RULE_INPUTS = RuleInputs()


def run(job: Job, *, forced: bool = False, rule_inputs: RuleInputs = _NO_RULE_INPUTS) -> bool:
    """Bring the job's files up to date. Return False if those of an earlier run could be kept."""
    if job.fault:
        raise job.fault
    earlier = job.last_record()
    # If the user has added a rule since the last run, the record lacks its files and looks fresh.
    has_new_inputs = set(rule_inputs.files) - set(earlier.inputs if earlier else ())
    kept = None if forced or has_new_inputs else reuse(job)
    record = kept or _build(job, rule_inputs, forced=forced)
    for trace in record.steps.values():
        if trace.files:
            atomic.write(job.project.root / layout.caption(trace.files[0]), _caption(trace))
    return not kept


def _build(job: Job, rule_inputs: RuleInputs, *, forced: bool) -> Record:
    root = job.project.root
    # Hashed first, so that an edit made during the job leaves it stale.
    inputs = {path: file_hash(root / path) for path in job.inputs}
    code = job.code
    if job.own_shard:
        run(job.own_shard, forced=forced)
    _require_fresh_shards(job)
    _drop_bytecode(job)
    stage = importlib.import_module(f"littoral.stages.{job.stage}")
    # A notebook's job only drives a kernel, which watches the cells by itself.
    with nullcontext(Watch(root)) if job.stage == "notebook" else watching(root) as watch:
        products: Products = stage.build(job)
    for path in sorted(watch.caches):
        logger.warning(
            "a step left %s, which its next run will find. If that is a cache, the result will "
            "no longer follow the files that it was made from; let littoral do the caching.",
            path,
        )

    # The record also lists what the user's own rules, a notebook's kernel and the shards used.
    read = watch.files | {path: file_hash(root / path) for path in rule_inputs.files}
    read |= products.opened
    started = watch.programs | set(rule_inputs.programs)
    for shard in job.shard_records():
        read |= {path: shard.inputs[path] for path in shard.opened}
        started.update(shard.programs)
    _refuse_later_results(job, read)
    traces = list(products.steps.values())
    opened = _note_opened_files(job, read, traces)
    started = _note_programs(started, traces)
    # A script that is one of the job's inputs has a hash, and needs no version.
    started -= {Path(path).name for path in opened}
    record = Record(
        job=job.name,
        paper=job.paper.id if job.paper else None,
        inputs=inputs | opened,
        code=code,
        libraries=job.libraries,
        outputs={path: content_hash(content) for path, content in products.files.items()},
        steps=products.steps,
        opened=list(opened),
        overrides=job.overrides,
        excerpts=job.excerpts,
        programs=programs.versions(started),
    )
    publish(job, record, products.files)
    return record


def _drop_bytecode(job: Job) -> None:
    """Delete the cached bytecode of the user's modules.

    Python would trust it after an edit that keeps a file's size and time, and run the old code.
    """
    for path in job.code_files.values():
        if path.suffix == ".py" and not path.is_relative_to(PACKAGE):
            with suppress(OSError):
                Path(cache_from_source(str(path))).unlink()


def _require_fresh_shards(job: Job) -> None:
    """Refuse to merge a shard that ran before an edit, since the job's record would hide that."""
    for name, reasons in staleness(job.all_shards, environment=False).items():
        for reason in reasons:
            if reason.kind is not Kind.OVERRIDES:
                raise InputError(f"{reason.text} since {name} ran", "Run `littoral run` again")


def _note_opened_files(
    job: Job, read: dict[str, str | None], traces: list[Trace]
) -> dict[str, str | None]:
    """Return the hashes of the files that the steps opened by themselves, and update the traces.

    The record has other places for the job's declared inputs, its code and its excerpted files.
    """
    code = {job.project.relative(path) for path in job.code_files.values()}
    excerpted = {name.partition("#")[0] for name in job.excerpts}
    covered = (code | excerpted) - set(job.inputs)
    opened = {path: read[path] for path in sorted(read.keys() - covered - set(job.inputs))}
    # A file that no step opened was opened on import of the steps' module, so any step may use it.
    shared = opened.keys() - {path for trace in traces for path in trace.reads}
    for trace in traces:
        trace.reads = [path for path in trace.reads if path not in covered] + sorted(shared)
    return opened


def _refuse_later_results(job: Job, read: Collection[str]) -> None:
    """Refuse a job that reads its own results or a later job's: a first build would lack them."""
    results = {path for path in read if layout.is_result(path)} - set(job.inputs)
    if not (job.paper and results):
        return
    later = set(job.outputs)
    for other in paper_jobs(job.project, job.paper):
        if not later.isdisjoint([*other.inputs, *other.shard_files]):
            later.update(other.outputs)
    if too_early := later & results:
        raise InputError(
            f"{job.name} opens this file, which is not made until that job ends",
            "Read the tables of earlier steps with step.table(name)",
            file=min(too_early),
        )


def _note_programs(started: set[str], traces: list[Trace]) -> set[str]:
    """Return all the job's programs. Those that no step started are added to every step."""
    by_steps = {name for trace in traces for name in trace.programs}
    for trace in traces:
        trace.programs = sorted(set(trace.programs) | (started - by_steps))
    return started | by_steps


def _caption(trace: Trace) -> str:
    """Return the caption of a step's files, as a template for `snakemake --report`."""
    kinds = f"Series: {', '.join(trace.series)}. " if trace.series else ""
    lineage = f"Lineage: ``littoral audit {trace.files[0]}``"
    return f"{{% raw %}}{trace.caption}\n\n{kinds}{lineage}{{% endraw %}}\n\n"
