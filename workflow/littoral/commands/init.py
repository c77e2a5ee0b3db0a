"""`littoral init DIR`."""

import argparse
import logging
from pathlib import Path

from littoral import HOME
from littoral.writing import atomic

logger = logging.getLogger(__name__)

_COPIED = (
    "config.yaml",
    ".gitattributes",
    "data/*/*",
    "workflow/notebooks/*.py",
    "envs/runtime.lock",
    "envs/environment.*",
    "profiles/slurm/config.yaml",
)
_IGNORED = """\
.snakemake/
__pycache__/
/build/
/logs/
/results/report/
/results/*/*.svg
/results/*/*.pdf
/results/*/*.ipynb
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="where to make it; no file there is overwritten"
    )


def run(arguments: argparse.Namespace) -> int:
    sources = [path for pattern in _COPIED for path in sorted(HOME.glob(pattern))]
    # A checkout may hold papers of its own, whose code a new project would lack.
    own = {path.name for path in HOME.glob("papers/*")}
    files = {
        arguments.folder / path.relative_to(HOME): path.read_bytes()
        for path in sources
        if not own & {path.parent.name, path.stem}
    }
    atomic.write_new({**files, arguments.folder / ".gitignore": _IGNORED.encode()})
    logger.info("Made a project in %s. Go there, and run `littoral run`.", arguments.folder)
    return 0
