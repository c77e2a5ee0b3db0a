"""`littoral run [PAPER...] [-- SNAKEMAKE_ARGS]`."""

import argparse
import logging
import os

from littoral.claims.ledger import TALLIES, counts
from littoral.errors import InputError
from littoral.pipeline.jobs import REPORT
from littoral.pipeline.running import update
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
    papers, extra = words[:split], words[split + 1 :]
    if options := [word for word in papers if word.startswith("-")]:
        raise InputError(f"{options[0]} is no paper", "Put -- before the arguments for Snakemake")
    project = Project.here()
    status, outdated = update(project, papers, extra)
    if status:
        return status
    ledgers = [
        project.root / project.papers[name].results / "claims.csv"
        for name in papers or project.papers
        if f"judge_{name}" not in outdated
    ]
    tallies = counts(row for path in ledgers for row in read_rows(path))
    if tallies:
        rows = [[paper, *(tally[name] for name in TALLIES)] for paper, tally in tallies.items()]
        print_rows(["paper", *TALLIES], rows)
    if outdated:
        logger.info("The ledger and the report wait for a full `littoral run`.")
    else:
        logger.info("The report is %s", os.path.relpath(project.root / REPORT))
    return 0
