"""`littoral try PAPER --set KEY=VALUE... [--into DIR]`."""

import argparse
import logging
import os
from collections import Counter
from pathlib import Path

from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.differences import COLUMNS
from littoral.review.change_summary import screen_summary
from littoral.review.what_if import what_if
from littoral.writing import terminal

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="the paper to build")
    parser.add_argument(
        "--set",
        action="extend",
        nargs="+",
        required=True,
        metavar="KEY=VALUE",
        help="a printed number by its id in printed.csv, or a setting by its dotted key",
    )
    parser.add_argument(
        "--into", type=Path, metavar="DIR", help="where to build it (default: build/try/PAPER)"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every change, not the first of each file"
    )


def run(arguments: argparse.Namespace) -> int:
    project = Project.here()
    name = arguments.paper
    folder = (arguments.into or project.root / layout.BUILD / "try" / name).resolve()
    status, rows = what_if(project, name, arguments.set, folder, every=arguments.all)
    if status:
        return status
    figures = os.path.relpath(folder / project.paper(name).results)
    if terminal.is_terminal() and not arguments.all:
        width = terminal.screen_width()
        old = project.root / layout.RESULTS
        terminal.print_text(screen_summary(old, folder / layout.RESULTS, rows, width))
        terminal.print_text(terminal.paragraph(f"The figures are in {figures}", width))
        return 0
    terminal.print_rows(COLUMNS, rows)
    kinds = Counter(row.kind for row in rows)
    logger.info(
        "Changed conclusions: %d, verdicts: %d, files: %d. The figures are in %s",
        kinds["conclusion"],
        kinds["verdict"],
        len({row.file for row in rows}),
        figures,
    )
    return 0
