"""`littoral run [PAPER...] [-- SNAKEMAKE_ARGS]`."""

import argparse
import logging
import os

from littoral.claims.ledger import TALLIES, counts
from littoral.errors import InputError
from littoral.pipeline.running import update
from littoral.project import layout
from littoral.project.folder import Project
from littoral.reading.results import read_rows
from littoral.writing.terminal import print_rows

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "littoral run [PAPER ...] [-- SNAKEMAKE_ARGS]"
    parser.add_argument(
        "words",
        nargs=argparse.REMAINDER,
        metavar="PAPER",
        help="the papers to run (default: all); anything after -- goes to Snakemake",
    )


def run(arguments: argparse.Namespace) -> int:
    words = arguments.words
    split = words.index("--") if "--" in words else len(words)
    papers = words[:split]
    extra = words[split + 1 :]
    if options := [word for word in papers if word.startswith("-")]:
        raise InputError(f"{options[0]} is no paper", "Put -- before the arguments for Snakemake")
    outcome = update(Project.here(), papers, extra)
    if outcome.status or outcome.was_query:
        return outcome.status
    project = outcome.project
    built = outcome.built_papers
    ledgers = [layout.result(name, "claims.csv") for name in papers or built if name in built]
    judged = [row for path in ledgers for row in read_rows(project.root / path)]
    if tallies := counts(judged):
        rows = [[paper, *(tally[name] for name in TALLIES)] for paper, tally in tallies.items()]
        print_rows(["paper", *TALLIES], rows)
    if "report" not in outcome.outdated:
        logger.info("The report is %s", os.path.relpath(project.root / layout.FRONT_PAGE))
    elif built and papers:
        # A preview is a report of the built papers only. Its code is slow to import.
        from littoral.stages.preview import preview

        page = os.path.relpath(project.root / preview(project, built))
        logger.info("The report of the papers that are built here is %s", page)
        logger.info("The ledger and the report in results/ wait for a full `littoral run`.")
    else:
        logger.info("The ledger and the report wait for a full `littoral run`.")
    return 0
