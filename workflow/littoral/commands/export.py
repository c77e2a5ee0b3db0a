"""`littoral export DIR`."""

import argparse
import logging
import tempfile
from pathlib import Path

from littoral.errors import InputError
from littoral.export import sbml
from littoral.export.crate import Crate
from littoral.pipeline.jobs import plan
from littoral.pipeline.verify import verify
from littoral.project.folder import Project
from littoral.writing import atomic

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")


def run(arguments: argparse.Namespace) -> int:
    project, folder = Project.here(), arguments.folder.resolve()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            "it exists and is no empty folder", "Name a new one", file=arguments.folder
        )
    if folder.is_relative_to(project.root / "results"):
        raise InputError(
            "results/ belongs to the workflow", "Name a folder outside it", file=arguments.folder
        )
    jobs = plan(project)
    if problems := [problem for problem in verify(project, jobs) if problem.job]:
        path, state, reason, _ = problems[0]
        logger.error("%s is %s (%s). Run `littoral run` before exporting.", path, state, reason)
        return 1
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".littoral-") as scratch:
        crate = Crate(project, jobs)
        for job in jobs:
            for name, document in (sbml.models(job) if job.stage == "judge" else {}).items():
                atomic.write(Path(scratch, name), document)
                crate.add_model(Path(scratch, name))
        crate.write(Path(scratch, "crate"))
        Path(scratch, "crate").replace(folder)
    logger.info(
        "Wrote an RO-Crate to %s, with the SBML models in its folder sbml.", arguments.folder
    )
    return 0
