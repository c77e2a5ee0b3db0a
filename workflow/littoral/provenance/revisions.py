"""Opens a version of the results that is in a folder or in git."""

import io
import subprocess
import zipfile
from pathlib import Path

from littoral.errors import InputError
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.lineage import Archive


def open_version(version: str, scratch: Path) -> Archive:
    """Open a project, a results folder, or a git revision, which is unpacked into `scratch`."""
    folder = Path(version)
    if not folder.is_dir():
        folder = _unpacked(version, scratch)
    for candidate in (folder / layout.RESULTS, folder):
        if any(candidate.glob("*/provenance/*.json")):
            return Archive(candidate)
    raise InputError("it holds no results", "Name a project or its results folder", file=version)


def _unpacked(revision: str, scratch: Path) -> Path:
    # A zip file, since Python before 3.11.4 cannot unpack tar safely. -0 leaves it uncompressed.
    words = ("archive", "--format=zip", "-0", "--end-of-options", revision, layout.RESULTS)
    if (content := git(Project.here().root, *words)) is None:
        raise InputError(
            "neither a folder nor a git revision with results",
            "Name one, such as HEAD~1",
            file=revision,
        )
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        archive.extractall(scratch)
    return scratch


def git(root: Path, *words: str) -> bytes | None:
    """Run git and return its output, or None if it fails or is not installed."""
    try:
        done = subprocess.run(["git", *words], cwd=root, capture_output=True)
    except FileNotFoundError:
        return None
    return None if done.returncode else done.stdout
