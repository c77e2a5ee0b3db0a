"""`littoral new-paper ID`."""

import argparse
import logging

from littoral.project.folder import Project
from littoral.project.starting import new_paper

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "id", metavar="ID", help="lower-case letters, digits and underscores, such as gause_1934"
    )


def run(arguments: argparse.Namespace) -> int:
    name = arguments.id
    new_paper(Project.here(), name)
    logger.info(
        "Made data/%s, papers/%s and a notebook. `littoral run` now includes them.", name, name
    )
    return 0
