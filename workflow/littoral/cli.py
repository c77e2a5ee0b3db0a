"""The `littoral` command: finds the subcommand and turns bad input into one message."""

import argparse
import atexit
import gc
import importlib
import keyword
import logging
import os
import sys
from typing import Any

from littoral.errors import InputError
from littoral.project.release import VERSION
from littoral.writing.messages import fitted, log_to

COMMANDS = {
    "run": "bring the results up to date",
    "audit": "show where an artefact came from, or verify them all",
    "check": "rebuild in a scratch folder and compare with the verdicts and results",
    "diff": "show what changed between two versions of the results, and why",
    "try": "build a paper with other printed numbers or settings, and show what changes",
    "judge": "compare a printed table with your own output, cell by cell",
    "article": "write a replication as an article: PDF, Word and LaTeX",
    "export": "write an RO-Crate and SBML models",
    "needs": "list the libraries and programs that the results need beyond the lock",
    "digitise": "turn a figure or a WebPlotDigitizer file into CSV",
    "fit": "fit one of the papers' models to your table",
    "peaks": "describe the peaks of your dated series, as in Heip & Smol's Table I",
    "init": "make a working project from the installed package",
    "new-paper": "add a paper of your own to the project",
}


class _StoreOnce(argparse.Action):
    """Refuses a second value, where argparse would silently keep the last."""

    given = False

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        if self.given and (first := getattr(namespace, self.dest)) != values:
            cause = f"given twice, as {str(first)!r} and as {str(values)!r}"
            hint = f" ({self.help})" if self.help else ""
            raise argparse.ArgumentError(self, f"{cause}. Give it once{hint}.")
        self.given = True
        setattr(namespace, self.dest, values)


def _module(command: str) -> str:
    """Return the name of a command's module: try_ for try, and new_paper for new-paper."""
    return f"{command}_" if keyword.iskeyword(command) else command.replace("-", "_")


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    if argv is None:
        # Imports make many objects and free few, so frequent garbage collection only costs time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    parser = argparse.ArgumentParser(
        prog="littoral", description="Replicates papers on marine population dynamics."
    )
    parser.add_argument("--version", action="version", version=f"littoral {VERSION}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # An option that names no action, or "store", may then be given only once.
        for action in (None, "store"):
            subparser.register("action", action, _StoreOnce)
        # Only the chosen command is imported, so `audit` does not wait for scipy.
        if words[:1] == [name]:
            command = importlib.import_module(f"littoral.commands.{_module(name)}")
            command.configure(subparser)
            subparser.set_defaults(command=command)
    arguments, unknown = parser.parse_known_args(words)
    if unknown:
        # The command's own parser reports them, so that the usage shown is that command's.
        subparsers.choices.get(words[0], parser).error(
            f"unrecognized arguments: {' '.join(unknown)}"
        )
    log_to("littoral", logging.StreamHandler())
    try:
        return int(arguments.command.run(arguments))
    except InputError as error:
        print(fitted(f"littoral: {error}"), file=sys.stderr)
        return 2
    except BrokenPipeError:
        # A reader such as `head` closed the pipe early. Keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        problem = f"{error.filename or 'a file'}: {error.strerror}"
        print(f"littoral: {problem}. Check the path, its rights and the disk.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("littoral: interrupted.", file=sys.stderr)
        return 130
