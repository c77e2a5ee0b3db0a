"""Report: results/report/, results/README.md, and each paper's Markdown pages."""

import logging

from littoral.pipeline.job import Job
from littoral.project import layout
from littoral.project.overrides import flattened
from littoral.project.release import VERSION
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace
from littoral.report.content import PaperContent
from littoral.report.manuscript import MANUSCRIPT
from littoral.report.overview import Overview, override_warning
from littoral.report.site import Site
from littoral.report.summary import article_page, paper_summary, summary
from littoral.report.unused_keys import unused_keys
from littoral.stages.products import Products

logger = logging.getLogger(__name__)


def build(job: Job) -> Products:
    """Build the report of the papers whose judge's record is among the job's inputs."""
    project = job.project
    records = [project.root / path for path in job.reads["records"]]
    archive = Archive(project.root / layout.RESULTS, records)
    built = [name for name in project.papers if f"judge_{name}" in archive.records]
    overview = Overview(
        papers=[PaperContent(project, project.papers[name], archive) for name in built],
        left_out=[name for name in project.papers if name not in built],
        version=VERSION,
        results_id=results_id(archive),
        warning=override_warning(dict(flattened(project.overrides))),
    )
    files = {layout.SUMMARY: summary(overview).encode()}
    for paper in overview.papers:
        for warning in unused_keys(paper):
            logger.warning("%s", warning)
        files[layout.result(paper.id, "README.md")] = paper_summary(paper, overview).encode()
        if (article := layout.result(paper.id, MANUSCRIPT)) in job.outputs:
            files[article] = article_page(paper, overview).encode()
    for path, content in Site(job, archive, overview).files().items():
        files[f"{layout.REPORT}/{path}"] = content
    reads = [*job.reads["artefacts"], *job.reads["declarations"]]
    products = Products()
    trace = Trace(f"{__name__}.build", "The report and its summaries.", reads=reads)
    for paper in overview.papers:
        trace.config |= paper.settings
    products.add("report", trace, files)
    return products
