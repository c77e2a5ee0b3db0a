"""Compares a project's results with those of a rebuild, file by file."""

import logging
from fnmatch import fnmatchcase
from pathlib import Path
from textwrap import shorten

from littoral.errors import InputError, nearest
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.paper import Paper
from littoral.provenance.compare import Change, artefacts, compare, shortened
from littoral.provenance.lineage import Archive
from littoral.provenance.records import Trace

logger = logging.getLogger(__name__)

_MOST_CHANGES = 10


def drift(project: Project, rebuilt: Path, papers: list[str]) -> dict[str, list[Change]]:
    """Return the changes in each result of these papers, or in every result if none is named."""
    old = Archive(project.root / layout.RESULTS)
    new = Archive(rebuilt / layout.RESULTS)
    drawn_alike = _matplotlib_versions(old) == _matplotlib_versions(new)
    if not drawn_alike:
        logger.info("Another matplotlib drew the figures, so only their numbers are compared.")
    found = artefacts(old.results) | artefacts(new.results)
    paths = sorted(path for path in found if path in new.makers or not project.is_own_result(path))
    if papers:
        paths = [path for path in paths if layout.within_results(path).partition("/")[0] in papers]
    excused: set[str] = set()
    for name in papers or project.papers:
        excused |= _may_drift(project.papers[name], new, paths)
    drifted = {}
    for path in paths:
        changes = compare(old.results, new.results, path)
        if path in excused or (path.endswith(".png") and not drawn_alike):
            # Its content is not compared, but it must be in both folders.
            changes = [change for change in changes if change.place == "the file"]
        changes = changes or _lineage_changes(old, new, path)
        drifted[path] = shortened(changes, _MOST_CHANGES)
    return drifted


def _may_drift(paper: Paper, archive: Archive, paths: list[str]) -> set[str]:
    """Return the files that match `may_drift`, and the ledgers and summaries that quote them."""
    names = [Path(path).name for path in paths if path.startswith(layout.result(paper.id, ""))]
    excused: set[str] = set()
    for pattern, reason in paper.may_drift.items():
        named = {layout.result(paper.id, name) for name in names if _matches(name, pattern)}
        if not named:
            raise InputError(
                f"no result of this paper is called '{pattern}'",
                nearest(pattern, names) or f"Name a file in {paper.results}",
                file=paper.data / "paper.yaml",
                place="key may_drift",
            )
        logger.info("Not compared (%s): %s", reason.strip().rstrip("."), ", ".join(sorted(named)))
        excused |= named
    quoting = {path for path in paths if excused and _quotes(archive, path, excused)} - excused
    if quoting:
        logger.info("Nor are the files that quote their numbers: %s", ", ".join(sorted(quoting)))
    return excused | quoting


def _matches(name: str, pattern: str) -> bool:
    """Whether a pattern fits a file's name. It may add a folder, or leave out the suffix."""
    last = pattern.rpartition("/")[2]
    return fnmatchcase(name, last) or fnmatchcase(Path(name).stem, last)


def _quotes(archive: Archive, path: str, sources: set[str]) -> bool:
    """Whether littoral's own judge, ledger or report made the file from one of `sources`."""
    if path not in archive.makers:
        return False
    record, _ = archive.makers[path]
    if record.paper and record.job != f"judge_{record.paper}":
        return False
    return any(not sources.isdisjoint(trace.files) for _, trace in archive.lineage(path).steps)


def _matplotlib_versions(archive: Archive) -> set[str]:
    return {
        record.libraries.get("matplotlib", "")
        for record in archive.records.values()
        if record.job.startswith("plot_")
    }


def _lineage_changes(old: Archive, new: Archive, path: str) -> list[Change]:
    """Compare what the two records say about a file.

    This finds a forged record, such as one that calls a simulated series observed.
    """
    if path not in old.makers:
        return [Change(path, "its record", "absent", "present")]
    if path not in new.makers:
        return []
    _, then = old.makers[path]
    _, now = new.makers[path]
    return [
        Change(path, f"{name} in its record", _shown(then, name), _shown(now, name))
        for name in ("function", "cells", "seeds", "series", "corrections")
        if getattr(then, name) != getattr(now, name)
    ]


def _shown(trace: Trace, field: str) -> str:
    return shorten(str(getattr(trace, field)), 80)
