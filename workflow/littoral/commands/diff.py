"""`littoral diff OLD [NEW]`."""

import argparse
import io
import logging
import subprocess
import tempfile
import zipfile
from pathlib import Path

from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.provenance.differences import COLUMNS, differences
from littoral.provenance.lineage import Archive
from littoral.writing.terminal import print_rows

logger = logging.getLogger(__name__)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="a project, a results folder or a git revision")
    parser.add_argument(
        "new", metavar="NEW", nargs="?", help="the same (default: this project's results)"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every change, not the first of each file"
    )


def run(arguments: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        old, new = (
            Archive(_results(version or str(Project.here().root), Path(scratch, name)))
            for name, version in (("old", arguments.old), ("new", arguments.new))
        )
        rows = differences(old, new, every=arguments.all)
    print_rows(COLUMNS, rows)
    logger.info("%d files differ.", len({row[0] for row in rows}))
    return 0


def _results(version: str, scratch: Path) -> Path:
    folder = Path(version)
    if not folder.is_dir():
        folder = _unpacked(version, scratch)
    for candidate in (folder / "results", folder):
        if any(candidate.glob("*/provenance/*.json")):
            return candidate
    raise InputError("it holds no results", "Name a project or its results folder", file=version)


def _unpacked(revision: str, scratch: Path) -> Path:
    # Not tar, which Python before 3.11.4 cannot unpack safely.
    command = ["git", "archive", "--format=zip", "-0", "--end-of-options", revision, "results"]
    done = subprocess.run(command, cwd=Project.here().root, capture_output=True)
    if done.returncode:
        raise InputError(
            "neither a folder nor a git revision with results",
            "Name one, such as HEAD~1",
            file=revision,
        )
    with zipfile.ZipFile(io.BytesIO(done.stdout)) as archive:
        archive.extractall(scratch)
    return scratch
