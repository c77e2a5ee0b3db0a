"""`littoral diff OLD [NEW]`."""

import argparse
import logging
import tempfile
from pathlib import Path

from littoral.errors import InputError
from littoral.pipeline.freshness import staleness_warnings
from littoral.project.folder import Project
from littoral.provenance.differences import COLUMNS, differences
from littoral.provenance.revisions import open_version
from littoral.review.change_summary import change_summary, screen_summary
from littoral.writing import terminal

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="a project, a results folder or a git revision")
    parser.add_argument(
        "new", metavar="NEW", nargs="?", help="the same (default: this project's results)"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every change, not the first of each file"
    )
    parser.add_argument(
        "--markdown", action="store_true", help="print a summary for a pull request instead"
    )


def run(arguments: argparse.Namespace) -> int:
    if not arguments.old:
        raise InputError("OLD is empty", "Name a folder or a git revision, such as HEAD~1")
    with tempfile.TemporaryDirectory() as scratch:
        old = open_version(arguments.old, Path(scratch, "old"))
        new = open_version(arguments.new or str(Project.here().root), Path(scratch, "new"))
        rows = differences(old, new, every=arguments.all)
        warnings = staleness_warnings(old.results, new.results)
        if arguments.markdown:
            terminal.print_text(change_summary(old, new, rows, warnings))
        elif terminal.is_terminal() and not arguments.all:
            width = terminal.screen_width()
            terminal.print_text(screen_summary(old.results, new.results, rows, width))
        else:
            terminal.print_rows(COLUMNS, rows)
    logger.info("%d files differ.", len({row.file for row in rows}))
    for warning in warnings:
        logger.warning("%s", warning)
    return 0
