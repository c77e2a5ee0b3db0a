"""Simulate: one table for each step of a paper's simulate.py, which may read its ensembles."""

from littoral.pipeline.job import Job
from littoral.stages.ensembles import merge
from littoral.stages.paper_steps import build_tables, sources_of
from littoral.stages.products import Products


def build(job: Job) -> Products:
    sources = sources_of(job)
    products = Products()
    for name in sources.paper.steps["ensembles"]:
        sources.tables[name], products.steps[name] = merge(job, sources.paper, name)
    build_tables(job, sources, products)
    for name, trace in products.steps.items():
        trace.series = trace.series or {"simulated": [name]}
    return products
