"""Lets a command that shows results check that they still follow from the inputs."""

from pathlib import Path

from littoral.errors import InputError
from littoral.pipeline.jobs import plan
from littoral.pipeline.verify import Problem, as_recorded, verify
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.upgrade import require_upgraded


def staleness_warnings(*folders: Path) -> list[str]:
    """Return a warning if one of these folders is this project's results/, and that is stale.

    This project is the one around the working directory. Others are not checked, since they may
    belong to another release.
    """
    try:
        project = Project.here()
    except InputError:
        return []
    if (project.root / layout.RESULTS).resolve() not in (folder.resolve() for folder in folders):
        return []
    try:
        stale = [problem for problem in _problems(project) if problem.state == "stale"]
    except InputError as error:
        return [f"The results could not be compared with their inputs: {error}"]
    if not stale:
        return []
    return [
        f"The results are stale ({stale[0].reason}), so they do not show that change yet. "
        "Run `littoral run` first."
    ]


def require_fresh(project: Project, paper: str) -> None:
    """Stop unless the paper's results are those that today's inputs give."""
    for problem in _problems(project, project.paper(paper).id):
        if problem.state != "unverifiable":
            cause = f"the result is {problem.state} ({problem.reason})"
            raise InputError(cause, f"Run `littoral run {paper}` first", file=problem.path)


def _problems(project: Project, paper: str | None = None) -> list[Problem]:
    require_upgraded(project)
    jobs = plan(as_recorded(project))
    asked = {job.name for job in jobs if paper is None or (job.paper and job.paper.id == paper)}
    return [problem for problem in verify(jobs) if problem.job in asked]
