"""`littoral check [PAPER...]`."""

import argparse
import logging

from littoral.commands import ci_reports
from littoral.project.folder import Project
from littoral.provenance.compare import Change
from littoral.review.check import Outcome, check, summary
from littoral.writing.terminal import print_rows

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "papers", nargs="*", metavar="PAPER", help="the papers to check (default: all)"
    )
    parser.add_argument(
        "--verdicts-only", action="store_true", help="compare the verdicts, but no result file"
    )
    ci_reports.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    ci_reports.check_paths(arguments)
    outcomes = check(Project.here(), arguments.papers, verdicts_only=arguments.verdicts_only)
    if outcomes is None:
        return 2
    changes = [change for outcome in outcomes for change in outcome.changes]
    if arguments.junit:
        ci_reports.write_junit(arguments.junit, "littoral check", list(map(_case, outcomes)))
    if arguments.markdown:
        ci_reports.write_markdown(
            arguments.markdown, "Replication check", summary(outcomes), Change._fields, changes
        )
    if changes:
        print_rows(Change._fields, changes)
    logger.info("%s", summary(outcomes))
    return 1 if changes else 0


def _case(outcome: Outcome) -> ci_reports.Case:
    failures = [
        f"{place}: old {old!r}, new {new!r}, tolerance {tolerance or 'none'}"
        for _, place, old, new, tolerance in outcome.changes
    ]
    return ci_reports.Case(outcome.suite, outcome.name, failures)
