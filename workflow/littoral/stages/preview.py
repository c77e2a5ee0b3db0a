"""Builds a report of the papers that are up to date, while results/ waits for the others."""

import shutil

from littoral.pipeline.jobs import plan
from littoral.project import layout
from littoral.project.folder import Project
from littoral.stages import report
from littoral.writing import atomic


def preview(project: Project, papers: list[str]) -> str:
    """Write the report under build/, and return the path of its first page."""
    job = next(job for job in plan(project, papers) if job.stage == "report")
    files = report.build(job).files
    shutil.rmtree(project.root / layout.PREVIEW, ignore_errors=True)
    for path, content in files.items():
        if layout.is_in_report(path):
            atomic.write(project.root / path.replace(layout.REPORT, layout.PREVIEW, 1), content)
    return f"{layout.PREVIEW}/index.html"
