"""Ledger: all papers' claims in one table."""

from littoral.claims.ledger import COLUMNS
from littoral.pipeline.jobs import LEDGER, Job
from littoral.provenance.records import Trace
from littoral.reading.results import read_rows
from littoral.stages.products import Products
from littoral.writing.csv_text import rows_to_csv


def build(job: Job) -> Products:
    rows = [row.values() for path in job.inputs for row in read_rows(job.project.root / path)]
    products = Products()
    trace = Trace(f"{__name__}.build", "Every claim under every reading.", reads=job.inputs)
    products.add("claims", trace, {LEDGER: rows_to_csv(COLUMNS, rows).encode()})
    return products
