"""A report of the papers that are up to date, while others hold back the one in results/."""

import shutil

from littoral.pipeline.jobs import plan
from littoral.project.folder import Project
from littoral.stages import report
from littoral.writing import atomic

PREVIEW = "build/report"


def preview(project: Project, papers: list[str]) -> str:
    """The path of its first page."""
    files = report.build(plan(project, papers)[-1]).files
    shutil.rmtree(project.root / PREVIEW, ignore_errors=True)
    for path, content in files.items():
        if path.startswith("results/report/"):
            atomic.write(project.root / path.replace("results/report", PREVIEW, 1), content)
    return f"{PREVIEW}/index.html"
