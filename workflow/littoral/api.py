"""The public functions: the papers' methods on your own data, and a project's numbers."""

import math
import os
from pathlib import Path

import pandas as pd

from littoral.analysis.fits import fit
from littoral.analysis.peak_table import peaks
from littoral.authoring.step import parse_table
from littoral.claims.printed import read_printed
from littoral.errors import EstimationError, InputError
from littoral.project.folder import Project
from littoral.reading.table import read_table

__all__ = ["EstimationError", "InputError", "fit", "peaks", "printed", "read_table", "result"]


def printed(paper: str) -> dict[str, float]:
    """Return a paper's printed numbers by id, from the project that holds the working directory."""
    cells = read_printed(_result_file(paper, "printed"))
    return {name: cell.value for name, cell in cells.items() if not math.isnan(cell.value)}


def result(paper: str, name: str) -> pd.DataFrame:
    """Return the table results/<paper>/<name>.csv of the project in the working directory."""
    return parse_table(_result_file(paper, name).read_bytes())


def _result_file(paper: str, name: str) -> Path:
    project = Project.here()
    path = project.root / project.paper(paper).results / f"{name}.csv"
    # A notebook that the workflow runs may read only its job's inputs, or it could go stale unseen.
    inputs = os.environ.get("LITTORAL_JOB_INPUTS")
    if inputs and project.relative(path) not in inputs.splitlines():
        raise InputError(
            "it is no input of this notebook",
            "Read the paper's own estimate and simulate tables",
            file=path,
        )
    if not path.is_file():
        raise InputError("no such result", "Check the name, or run `littoral run` first", file=path)
    return path
