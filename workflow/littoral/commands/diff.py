"""`littoral diff OLD [NEW]`."""

import argparse
import io
import json
import logging
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.provenance.compare import artefacts, compare, shortened
from littoral.provenance.lineage import Archive, Lineage
from littoral.provenance.records import file_hash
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
        rows = []
        for path in sorted(artefacts(old.results) | artefacts(new.results)):
            if changes := compare(old.results, new.results, path):
                cause = "; ".join(_causes(old, new, path)) or "unknown: no recorded input changed"
                rows += [
                    (*change[:4], cause)
                    for change in (changes if arguments.all else shortened(changes, 5))
                ]
    print_rows(["file", "place", "old", "new", "cause"], rows)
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


def _causes(old: Archive, new: Archive, path: str) -> Iterator[str]:
    for name, archive in (("old", old), ("new", new)):
        digest = file_hash(archive.results / path.removeprefix("results/"))
        if digest != (archive.makers[path][0].outputs[path] if path in archive.makers else None):
            yield f"the {name} file was edited, added or removed outside the workflow"
            return
    if path not in old.makers or path not in new.makers:
        yield "a step or slot was added or removed"
        return
    before, after = old.lineage(path), new.lineage(path)
    inputs = list(_input_changes(before, after))
    # A data file that changed in cells which this artefact does not use is no cause.
    sources = [
        n for n in _changed(before.sources, after.sources) if not (n.startswith("data/") and inputs)
    ]
    yield from inputs
    yield from (f"file {name}" for name in sources)
    yield from (f"code {name}" for name in _changed(before.code, after.code))
    for name in _changed(before.libraries, after.libraries):
        yield f"library {name}: {before.libraries.get(name)} → {after.libraries.get(name)}"


def _input_changes(before: Lineage, after: Lineage) -> Iterator[str]:
    for key, cell in after.cells.items():
        if key in before.cells and before.cells[key].printed != cell.printed:
            place = f"data/{key[0]}/{cell.file}, {cell.id}"
            yield f"{place}: {before.cells[key].printed} → {cell.printed}"
    for name in _changed(before.config, after.config):
        then, now = (
            json.dumps(side.config.get(name), ensure_ascii=False) for side in (before, after)
        )
        yield f"config {name}: {then} → {now}"


def _changed(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    return [name for name in {**old, **new} if old.get(name) != new.get(name)]
