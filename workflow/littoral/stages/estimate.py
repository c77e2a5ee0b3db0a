"""Estimate: one table for each step of a paper's estimate.py."""

from littoral.pipeline.job import Job
from littoral.stages.paper_steps import build_tables, sources_of
from littoral.stages.products import Products


def build(job: Job) -> Products:
    return build_tables(job, sources_of(job), Products())
