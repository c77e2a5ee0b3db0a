"""`littoral audit [FILE] [--json] [--all]`."""

import argparse
import json
import logging
from pathlib import Path

from littoral.project.folder import Project
from littoral.project.upgrade import needs_upgrade
from littoral.review import audit_text
from littoral.review.audit import audit_all, audit_file
from littoral.writing.terminal import print_text

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="an artefact, or a copy of one"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "--all", action="store_true", help="list every file, printed number and module"
    )


def run(arguments: argparse.Namespace) -> int:
    project = Project.here(arguments.file)
    if needs_upgrade(project):
        logger.warning("An earlier littoral made this project. `littoral run` upgrades it.")
    found = audit_file(project, arguments.file) if arguments.file else audit_all(project)
    if arguments.json:
        print_text(json.dumps(found, indent=1, ensure_ascii=False) + "\n")
    else:
        print_text("".join(f"{line}\n" for line in audit_text.lines(found, every=arguments.all)))
    return 1 if found["problems"] else 0
