"""Lists what changed between two versions of the results, and which input caused it."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from littoral.project import layout
from littoral.provenance.compare import artefacts, compare, shortened
from littoral.provenance.lineage import Archive, Lineage
from littoral.provenance.records import differing_keys, file_hash

_SHOWN_OF_A_FILE = 5
_CAUSES_OF_A_KIND = 3
_UNKNOWN = "unknown: no recorded input changed"


class Difference(NamedTuple):
    """A row of `littoral diff`."""

    file: str
    place: str
    old: str
    new: str
    cause: str

    @property
    def kind(self) -> str:
        """What has changed: one of KINDS."""
        name = self.file.rpartition("/")[2]
        if name == "conclusions.csv" and self.place.endswith(", status"):
            return "conclusion"
        if name == "claims.csv" and self.place.endswith(", verdict"):
            return "verdict"
        return "number" if name.endswith(".csv") else "other"


COLUMNS = list(Difference._fields)
KINDS = ("conclusion", "verdict", "number", "other")


def differences(
    old: Archive, new: Archive, *, paper: str | None = None, every: bool = False
) -> list[Difference]:
    """Return the changed conclusions first, then verdicts, numbers, and figures and texts.

    With `paper`, only the files in its folder are compared. Without `every`, a file's changed
    conclusions and verdicts are all listed, but only the first few of its other changes and causes.
    """
    rows = []
    for path in sorted(artefacts(old.results) | artefacts(new.results)):
        if paper and not path.startswith(layout.result(paper, "")):
            continue
        if changes := compare(old.results, new.results, path):
            cause = "; ".join(_causes(old, new, path, every)) or _UNKNOWN
            shown = changes if every else shortened(changes, _SHOWN_OF_A_FILE)
            rows += [Difference(path, each.place, each.old, each.new, cause) for each in shown]
    return sorted(rows, key=lambda row: KINDS.index(row.kind))


def _causes(old: Archive, new: Archive, path: str, every: bool) -> Iterator[str]:
    """Yield what differs in the lineage of a file that has changed."""
    for name, archive in (("old", old), ("new", new)):
        if not _is_as_recorded(archive, path):
            yield f"the {name} file was edited, added or removed outside the workflow"
            return
    if path not in old.makers or path not in new.makers:
        yield "a step or slot was added or removed"
        return
    before = old.lineage(path)
    after = new.lineage(path)
    inputs = [*_input_changes(before, after), *_override_changes(old, new, path)]
    files = differing_keys(before.sources, after.sources)
    if inputs:
        # A printed table that changed in cells which this artefact does not use is no cause.
        printed = {
            layout.data(paper, cell.file)
            for paper, cells in new.printed.items()
            for cell in cells.values()
        }
        files = [name for name in files if name not in printed]
    # The papers' code is likelier to be the cause than the machinery around it.
    code = sorted(differing_keys(before.code, after.code), key=lambda name: "papers." not in name)
    libraries = [
        f"library {name}: {before.libraries.get(name)} → {after.libraries.get(name)}"
        for name in differing_keys(before.libraries, after.libraries)
    ]
    causes_by_kind = {
        "numbers or settings": inputs,
        "files": [f"file {name}" for name in files],
        "modules": [f"code {name}" for name in code],
        "libraries": libraries,
    }
    for kind, causes in causes_by_kind.items():
        # "1 more" would take as much room as that cause itself.
        more = len(causes) - _CAUSES_OF_A_KIND
        if every or more <= 1:
            yield from causes
        else:
            yield from [*causes[:_CAUSES_OF_A_KIND], f"{more} more {kind}"]


def _is_as_recorded(archive: Archive, path: str) -> bool:
    """Return whether a file has the bytes that a job wrote, or is absent and made by none."""
    digest = file_hash(archive.results / layout.within_results(path))
    if path not in archive.makers:
        return digest is None
    record, _ = archive.makers[path]
    return digest == record.outputs[path]


def _input_changes(before: Lineage, after: Lineage) -> Iterator[str]:
    for key, cell in after.cells.items():
        if key in before.cells and before.cells[key].printed != cell.printed:
            place = f"data/{key[0]}/{cell.file}, {cell.id}"
            yield f"{place}: {before.cells[key].printed} → {cell.printed}"
    for name in differing_keys(before.config, after.config):
        then = json.dumps(before.config.get(name), ensure_ascii=False)
        now = json.dumps(after.config.get(name), ensure_ascii=False)
        yield f"config {name}: {then} → {now}"


def _override_changes(old: Archive, new: Archive, path: str) -> Iterator[str]:
    """Yield the overrides that changed a paper's printed.csv, as `littoral try` does."""
    before, _ = old.makers[path]
    after, _ = new.makers[path]
    if after.paper and path == layout.printed(after.paper):
        then = before.overrides.get("printed", {}).get(after.paper, {})
        now = after.overrides.get("printed", {}).get(after.paper, {})
        for cell in differing_keys(then, now):
            yield f"override {cell}={now[cell]}" if cell in now else f"no override of {cell}"
