"""Ensembles: one shard's blocks of each step of a paper's ensembles.py, and their merging.

A block's random numbers depend on its own number alone, and blocks are merged in order, so the
number of shards changes no result and no record.
"""

from pathlib import Path

import pandas as pd

from littoral.authoring.step import Step, parse_table
from littoral.pipeline.job import Job
from littoral.provenance.records import Trace, read_record
from littoral.stages.paper_steps import call, functions, sources_of
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv


def build(job: Job) -> Products:
    sources, products = sources_of(job), Products()
    shard = (int(job.part), int(job.project.config["shards"]))
    steps = functions(sources.paper, "ensembles")
    for (name, function), path in zip(steps, job.outputs, strict=True):
        step = Step(sources, shard=shard)
        table, trace = call(sources.paper, "ensembles", function, step, pd.DataFrame)
        products.add(name, trace, {path: to_csv(table, digits=10).encode()})
    return products


def merge(root: Path, shards: list[str], name: str) -> tuple[pd.DataFrame, Trace]:
    traces = [read_record(root / path).steps[name] for path in shards if path.endswith(".json")]
    parts = [parse_table((root / trace.files[0]).read_bytes()) for trace in traces]
    table = pd.concat([part for part in parts if len(part)] or parts)
    trace = Trace(
        traces[0].function,
        traces[0].caption,
        reads=sorted({path for trace in traces for path in trace.reads}),
        cells=sorted({cell for trace in traces for cell in trace.cells}),
        config=dict(sorted({k: v for trace in traces for k, v in trace.config.items()}.items())),
        programs=sorted({name for trace in traces for name in trace.programs}),
        seeds=dict(sorted({k: v for trace in traces for k, v in trace.seeds.items()}.items())),
    )
    return table.sort_values("block", kind="stable", ignore_index=True), trace
