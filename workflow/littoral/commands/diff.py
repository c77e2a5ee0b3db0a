"""`littoral diff OLD [NEW]`."""

import argparse
import logging
import tempfile
from pathlib import Path

from littoral.export.change_summary import change_summary
from littoral.pipeline.freshness import staleness_warnings
from littoral.project.folder import Project
from littoral.provenance.differences import COLUMNS, differences
from littoral.provenance.revisions import open_version
from littoral.writing.terminal import print_rows, print_text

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
    with tempfile.TemporaryDirectory() as scratch:
        old, new = (
            open_version(version or str(Project.here().root), Path(scratch, name))
            for name, version in (("old", arguments.old), ("new", arguments.new))
        )
        rows = differences(old, new, every=arguments.all)
        warnings = staleness_warnings(old.results, new.results)
        if arguments.markdown:
            print_text(change_summary(old, new, rows, warnings))
        else:
            print_rows(COLUMNS, rows)
    logger.info("%d files differ.", len({row.file for row in rows}))
    for warning in warnings:
        logger.warning("%s", warning)
    return 0
