"""Ledger: all papers' claims in one table, and all their conclusions in another."""

from littoral.claims.ledger import COLUMNS, CONCLUSION_COLUMNS
from littoral.pipeline.job import Job
from littoral.provenance.records import Trace
from littoral.reading.results import read_rows
from littoral.stages.products import Products
from littoral.writing.csv_text import rows_to_csv

_TABLES = {
    "claims": (COLUMNS, "Every claim under every reading."),
    "conclusions": (CONCLUSION_COLUMNS, "What each paper concludes, and whether it holds."),
}


def build(job: Job) -> Products:
    products = Products()
    for name, (columns, caption) in _TABLES.items():
        parts = job.reads[name]
        found = [row for path in parts for row in read_rows(job.project.root / path)]
        # A paper's results may be from an earlier release, which had fewer columns.
        rows = [[row.get(column, "") for column in columns] for row in found]
        trace = Trace(f"{__name__}.build", caption, reads=parts)
        products.add(name, trace, {job.makes[name][0]: rows_to_csv(columns, rows).encode()})
    return products
