"""`littoral new-paper ID`."""

import argparse
import keyword
import logging
import re

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.writing import atomic

logger = logging.getLogger(__name__)

_SCAFFOLD = PACKAGE / "project" / "scaffold"
_TAKEN = ("report", "provenance", "index", "ledger")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "id", metavar="ID", help="lower-case letters, digits and underscores, such as gause_1934"
    )


def run(arguments: argparse.Namespace) -> int:
    project, name = Project.here(), arguments.id
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,60}", name) or keyword.iskeyword(name):
        raise InputError(
            f"'{name}' cannot be a paper's id",
            "Use lower-case letters, digits and underscores, as in gause_1934",
        )
    if name in (*_TAKEN, *project.papers):
        raise InputError(f"the id '{name}' is taken", "Choose another")
    targets = {path: f"data/{name}/{path.name}" for path in _SCAFFOLD.glob("data/*")}
    targets |= {path: f"papers/{name}/{path.name}" for path in _SCAFFOLD.glob("steps/*.py")}
    targets[_SCAFFOLD / "notebook.py"] = f"workflow/notebooks/{name}.py"
    atomic.write_new(
        {
            project.root / target: source.read_bytes().replace(b"PAPER_ID", name.encode())
            for source, target in targets.items()
        }
    )
    logger.info(
        "Made data/%s, papers/%s and a notebook. `littoral run` now includes them.", name, name
    )
    return 0
