"""Ensembles: one shard's blocks of each step of a paper's ensembles.py, and their merging.

A block's random numbers depend on its own number alone, and blocks are merged in order, so the
number of shards changes no result and no record.
"""

import pandas as pd

from littoral.authoring.step import Step, parse_table
from littoral.pipeline.job import Job
from littoral.project.paper import Paper
from littoral.provenance.records import Trace
from littoral.stages.paper_steps import call, functions, sources_of, step_error
from littoral.stages.products import Products
from littoral.writing.csv_text import to_csv


def build(job: Job) -> Products:
    sources = sources_of(job)
    products = Products()
    shard = (int(job.part), int(job.project.config["shards"]))
    steps = functions(sources.paper, "ensembles")
    for (name, function), path in zip(steps, job.outputs, strict=True):
        step = Step(sources, shard=shard)
        table, trace = call(sources.paper, "ensembles", function, step, pd.DataFrame)
        products.add(name, trace, {path: to_csv(table, digits=10).encode()})
    return products


def merge(job: Job, paper: Paper, name: str) -> tuple[pd.DataFrame, Trace]:
    """Return the whole table of one ensemble from the job's shards, with all that they used."""
    traces = [record.steps[name] for record in job.shard_records()]
    parts = [parse_table((job.project.root / trace.files[0]).read_bytes()) for trace in traces]
    if not _are_blocks(parts):
        cause = "its table is not split into blocks, so every shard would repeat the same runs"
        remedy = "Return `step.blocks(count, run)` as it is, and summarise the runs in simulate.py"
        raise step_error(paper, "ensembles", name, cause, remedy)
    # A shard without a block has a table without the columns.
    table = pd.concat([part for part in parts if len(part)] or parts)
    config = {key: value for trace in traces for key, value in trace.config.items()}
    seeds = {stream: seed for trace in traces for stream, seed in trace.seeds.items()}
    merged = Trace(
        traces[0].function,
        traces[0].caption,
        reads=sorted({path for trace in traces for path in trace.reads}),
        cells=sorted({cell for trace in traces for cell in trace.cells}),
        config=dict(sorted(config.items())),
        programs=sorted({program for trace in traces for program in trace.programs}),
        seeds=dict(sorted(seeds.items())),
    )
    return table.sort_values("block", kind="stable", ignore_index=True), merged


def _are_blocks(parts: list[pd.DataFrame]) -> bool:
    """Return whether each shard's table has a column `block`, and no two share a block."""
    blocks = [block for part in parts for block in set(part.get("block", []))]
    return all("block" in part for part in parts) and len(blocks) == len(set(blocks))
