"""A `Step` for a notebook or a debugger, so that a paper's steps can be called directly."""

import contextlib
import os
import sys
from pathlib import Path

import pandas as pd

from littoral.authoring.step import Sources, Step, parse_table
from littoral.pipeline.jobs import paper_jobs
from littoral.project.folder import Project
from littoral.stages import slot
from littoral.stages.digitise import digitise
from littoral.stages.recomputing import Recipes, Variant

__all__ = ["step_for"]


def step_for(paper: str, project: str | os.PathLike[str] | None = None) -> Step:
    """Return a step of this paper. The project is the one that you work in, unless you name one.

    It needs no earlier run and writes nothing: it reads data/ as it is now, and makes each table in
    memory when it is first asked for. It also lets you import the paper as `papers.<id>`.
    """
    found = Project(Path(project)) if project else Project.here()
    if str(found.root) not in sys.path:
        sys.path.append(str(found.root))
    recipes = Recipes(_Inputs(found, paper))
    # A variant that changes nothing, since a variant can make its tables in memory.
    return Variant(recipes, {}, {}, set()).step()


class _Inputs(Sources):
    """The printed numbers and the slots, read from the files that the user edits."""

    def __init__(self, project: Project, name: str) -> None:
        super().__init__(project, project.paper(name), [])
        self.cells = {cell.id: cell for cell in digitise(self.paper)}
        for used in self.paper.uses:
            self.cells |= {f"{used}:{cell.id}": cell for cell in digitise(project.paper(used))}

    def table(self, path: str) -> pd.DataFrame | None:
        for job in paper_jobs(self.project, self.paper):
            if job.stage == "slot" and path in job.outputs:
                if job.fault:
                    raise job.fault
                with contextlib.chdir(self.project.root):
                    return parse_table(slot.build(job).files[path])
        return None
