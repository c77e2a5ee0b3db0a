"""Report: results/report/, results/README.md, and a README.md for each paper."""

import logging
import re

from littoral.pipeline.job import Job
from littoral.pipeline.jobs import SUMMARY
from littoral.project.overrides import flattened
from littoral.provenance.identity import results_id, version
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace
from littoral.report.content import PaperContent
from littoral.report.overview import Overview
from littoral.report.site import Site
from littoral.report.summary import paper_summary, summary
from littoral.report.unused_keys import unused_keys
from littoral.stages.products import Products

logger = logging.getLogger(__name__)

_RECORD = re.compile(r"results/([^/]+/)?provenance/[^/]+\.json")


def build(job: Job) -> Products:
    """Of the papers whose judge's record is among the job's inputs."""
    project = job.project
    records = list(filter(_RECORD.fullmatch, job.inputs))
    archive = Archive(project.root / "results", [project.root / path for path in records])
    built = [name for name in project.papers if f"judge_{name}" in archive.records]
    papers = [PaperContent(project.papers[name], archive) for name in built]
    left_out = [name for name in project.papers if name not in built]
    overrides = dict(flattened(project.overrides))
    overview = Overview(papers, left_out, version(), results_id(archive), overrides)
    files = {SUMMARY: summary(overview).encode()}
    for paper in papers:
        for warning in unused_keys(paper):
            logger.warning("%s", warning)
        files[f"results/{paper.id}/README.md"] = paper_summary(paper, overview).encode()
    site = Site(job, archive, overview).files()
    files |= {f"results/report/{path}": content for path, content in site.items()}
    reads = [path for path in job.inputs if not _RECORD.fullmatch(path)]
    products = Products()
    trace = Trace(f"{__name__}.build", "The report and its summaries.", reads=reads)
    products.add("report", trace, files)
    return products
