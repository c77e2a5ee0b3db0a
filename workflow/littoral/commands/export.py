"""`littoral export DIR`."""

import argparse
import logging
from pathlib import Path

from littoral.export.release import export
from littoral.project.folder import Project

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument(
        "--author",
        action="append",
        default=[],
        metavar="NAME",
        help="'Family, Given' or a group; may be repeated (default: CITATION.cff, or else git)",
    )
    parser.add_argument(
        "--without",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="leave out a private input, or all in a folder; may be repeated",
    )
    parser.add_argument(
        "--with",
        dest="publish",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="publish an input that is hidden or lies outside the project; may be repeated",
    )


def run(arguments: argparse.Namespace) -> int:
    faults = export(
        Project.here(),
        arguments.folder,
        authors=arguments.author,
        without=arguments.without,
        publish=arguments.publish,
    )
    for fault in faults:
        logger.error("%s", fault)
    return 1 if faults else 0
