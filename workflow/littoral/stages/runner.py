"""Runs one job: builds all its files in memory, then writes them and the record."""

import importlib
from contextlib import nullcontext, suppress
from dataclasses import replace
from importlib.util import cache_from_source
from pathlib import Path

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.pipeline.job import SET_ASIDE, Job
from littoral.pipeline.jobs import caption_file
from littoral.pipeline.reuse import reused
from littoral.pipeline.verify import shard_changes
from littoral.provenance.records import Record, Trace, content_hash, file_hash, read_record
from littoral.provenance.watching import Watch, watching
from littoral.stages.products import Products
from littoral.writing import atomic

# These stages run none of a paper's code, and read only what their rules name.
_OURS = ("digitise", "slot")


def run(job: Job) -> bool:
    """False if the files of an earlier run still stand, and were kept."""
    if job.fault:
        raise job.fault
    root = job.project.root
    # Hashed first, so that an edit made during the job leaves it stale.
    inputs = {path: file_hash(root / path) for path in job.inputs}
    if job.is_shard:
        inputs["shards"] = str(job.project.config["shards"])
    earlier = reused(job, inputs)
    record = replace(earlier, overrides=job.overrides) if earlier else _built(job, inputs)
    text = record.to_json()
    captions = {caption_file(t.files[0]): _caption(t) for t in record.steps.values() if t.files}
    files = {**captions, job.record: text, job.stamp: content_hash(text.encode())}
    for path, content in files.items():
        atomic.write(root / path, content)
    (root / SET_ASIDE / job.stamp).unlink(missing_ok=True)
    return not earlier


def _built(job: Job, inputs: dict[str, str | None]) -> Record:
    root, code = job.project.root, job.code
    shards = _shard_records(job)
    _drop_bytecode(job)
    stage = importlib.import_module(f"littoral.stages.{job.stage}")
    with watching(root) if job.paper and job.stage not in _OURS else nullcontext() as watch:
        products: Products = stage.build(job)
    opened = _opened(job, watch, products, shards) if watch else {}
    for path, content in products.files.items():
        atomic.write(root / path, content)
    return Record(
        job=job.name,
        paper=job.paper.id if job.paper else None,
        inputs=inputs | opened,
        code=code,
        libraries=job.libraries,
        outputs={path: content_hash(content) for path, content in products.files.items()},
        steps=products.steps,
        opened=list(opened),
        overrides=job.overrides,
    )


def _drop_bytecode(job: Job) -> None:
    """Python trusts it after an edit that keeps a file's size and time, and would run old code."""
    for path in job.code_files.values():
        if path.suffix == ".py" and not path.is_relative_to(PACKAGE):
            with suppress(OSError):
                Path(cache_from_source(str(path))).unlink()


def _shard_records(job: Job) -> list[Record]:
    """The job's record vouches for its shards, so none may be older than an edit."""
    shards = [read_record(job.project.root / path) for path in job.shards if path.endswith(".json")]
    for shard in shards:
        if reason := next(shard_changes(job, shard), None):
            raise InputError(f"{reason} since {shard.job} ran", "Run `littoral run` again")
    return shards


def _opened(
    job: Job, watch: Watch, products: Products, shards: list[Record]
) -> dict[str, str | None]:
    """The files that the job read though no rule names them, its shards' included."""
    found = watch.files | products.opened
    for shard in shards:
        found |= {name: shard.inputs[name] for name in shard.opened}
    known = {*map(job.project.relative, job.code_files.values()), *job.outputs} - {*job.inputs}
    opened = {path: found[path] for path in sorted(found.keys() - known - {*job.inputs})}
    # What no step opened was opened when their module was imported, so any of them may use it.
    shared = opened.keys() - {path for trace in products.steps.values() for path in trace.reads}
    for trace in products.steps.values():
        trace.reads = [p for p in trace.reads if p not in known or p in products.files]
        trace.reads += sorted(shared)
    return opened


def _caption(trace: Trace) -> str:
    kinds = f"Series: {', '.join(trace.series)}. " if trace.series else ""
    lineage = f"Lineage: ``littoral audit {trace.files[0]}``"
    return f"{{% raw %}}{trace.caption}\n\n{kinds}{lineage}{{% endraw %}}\n\n"
