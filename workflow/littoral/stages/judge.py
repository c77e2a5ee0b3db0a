"""Judge: writes a paper's rows of the ledger, the power of its passes, and its conclusions.

It only puts the evidence of the power jobs into words, so it runs no model and imports no numpy.
"""

import logging

from littoral.claims.cells import printed_cells
from littoral.claims.evidence import from_json, joined
from littoral.claims.tables import LAYOUTS, Tables
from littoral.pipeline.job import Job
from littoral.provenance.records import Trace
from littoral.stages.products import Products
from littoral.writing.csv_text import rows_to_csv

logger = logging.getLogger(__name__)


def build(job: Job) -> Products:
    assert job.paper
    paper = job.paper
    root = job.project.root
    shards = job.shard_records()
    evidence = joined(from_json((root / shard.outputs[0]).read_text()) for shard in job.all_shards)
    # Each shard runs all the steps, so any record has their traces.
    traces = {name: trace for name, trace in shards[0].steps.items() if name != "evidence"}
    settings = {k: v for shard in shards for k, v in shard.steps["evidence"].config.items()}
    tables = Tables(paper, printed_cells(paper, job.inputs), evidence)
    if unexpected := [row.claim.id for row in tables.ledger if row.verdict != row.claim.expected]:
        logger.warning(
            "verdicts that are not the expected ones: %d, first %s", len(unexpected), unexpected[0]
        )
    products = Products(steps=dict(traces))
    for name in paper.judged_tables:
        caption, columns = LAYOUTS[name]
        trace = Trace(f"{__name__}.build", caption, reads=[f"{paper.results}/claims.csv"])
        if name == "claims":
            trace.reads = [*traces, *job.reads["declarations"]]
            trace.cells = sorted({judged.claim.id for judged in tables.ledger})
            trace.config = dict(sorted(settings.items()))
        content = rows_to_csv(columns, tables.rows(name)).encode()
        path = f"{paper.results}/{name}.csv"
        if path in job.outputs:
            products.add(name, trace, {path: content})
        else:
            logger.warning("the table %s is left out, until your step has another name", name)
    return products
