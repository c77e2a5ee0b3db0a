"""Report: results/report/, and results/README.md."""

from littoral.pipeline.jobs import SUMMARY, Job
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace
from littoral.report.content import PaperContent
from littoral.report.site import pages
from littoral.report.summary import summary
from littoral.stages.products import Products


def build(job: Job) -> Products:
    records = [job.project.root / path for path in job.inputs if "/provenance/" in path]
    archive = Archive(job.project.root / "results", records)
    papers = [PaperContent(paper, archive) for paper in job.project.papers.values()]
    site = {
        f"results/report/{path}": content for path, content in pages(job, archive, papers).items()
    }
    reads = [path for path in job.inputs if "/provenance/" not in path]
    products = Products()
    trace = Trace(f"{__name__}.build", "The report and its summary.", reads=reads)
    products.add("report", trace, {SUMMARY: summary(papers).encode(), **site})
    return products
