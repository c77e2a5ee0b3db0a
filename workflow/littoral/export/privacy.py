"""Decides which inputs an export leaves out, and asks the user about any that may be private."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path

from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.provenance.lineage import Archive
from littoral.provenance.records import is_hidden
from littoral.provenance.revisions import git
from littoral.writing.messages import short_list

logger = logging.getLogger(__name__)


def withheld(
    project: Project,
    archive: Archive,
    inputs: list[str],
    without: Sequence[Path],
    publish: Sequence[Path],
) -> set[str]:
    """Return the inputs to leave out: those that are absent, and those that `without` names.

    Raise an error if an input may be private and neither `without` nor `publish` names it.
    """
    left_out = {path for path in inputs if not (project.root / path).exists()}
    left_out |= _named(project, without, inputs)
    decided = left_out | _named(project, publish, inputs)
    private = {path for path in inputs if _is_hidden_or_outside(project, path)}
    read = _surely_read(archive)
    private |= _ignored_by_git(project, [path for path in inputs if path not in read])
    if undecided := sorted(private - decided):
        raise InputError(
            "a step reads or lists it, but it may be private, since it is hidden, ignored by git "
            "or outside the project",
            "Leave each file or its folder out with --without, or publish it with --with",
            file=short_list(undecided, most=5),
        )
    return left_out


def _surely_read(archive: Archive) -> set[str]:
    """Return the inputs that a job is known to have read.

    A file may be an input only because it lies in a folder that a step listed, or because the
    script of a program such as R names it.
    """
    return {
        path
        for record in archive.records.values()
        for path in record.inputs
        if not (record.programs and path in record.opened)
    }


def _is_hidden_or_outside(project: Project, path: str) -> bool:
    real = project.relative((project.root / path).resolve())
    # A path outside the project starts with "..", so it counts as hidden too.
    return is_hidden(path) or is_hidden(real)


def _ignored_by_git(project: Project, paths: list[str]) -> set[str]:
    inside = [path for path in paths if not _is_hidden_or_outside(project, path)]
    # -oi lists the files that are untracked and ignored, and -z parts them with a null byte.
    found = git(project.root, "ls-files", "-zoi", "--exclude-standard", "--", *inside)
    return set(os.fsdecode(found or b"").split("\0")).intersection(inside)


def _named(project: Project, given: Sequence[Path], inputs: list[str]) -> set[str]:
    """Return the inputs that are these files, or that lie in these folders."""
    named: set[str] = set()
    for path in given:
        found = {n for n in inputs if (project.root / n).resolve().is_relative_to(path.resolve())}
        if not found:
            remedy = "Name a file that `littoral audit` lists"
            raise InputError("no job read this file", remedy, file=path)
        named |= found
    return named


def warn(project: Project, included: list[str], left_out: set[str]) -> None:
    """Warn of each input that is published though git ignores it, and each that is left out."""
    for path in sorted(_ignored_by_git(project, included)):
        logger.warning(
            "%s is in the export, though not in the project's repository. "
            "If it is private, export again with --without.",
            path,
        )
    for path in sorted(left_out):
        logger.warning(
            "%s is left out, so what reads it cannot be rebuilt. "
            "The results that were made from it, and the series taken from it, are included.",
            path,
        )
