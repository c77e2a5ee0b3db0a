"""Merges text line by line."""

import ast
from difflib import SequenceMatcher

from littoral.project.merging import Merged

_LEFT_AS_IT_IS = Merged(None, ["your edits touch what we changed, so your file stays as it is"])


def merge_lines(base: str, edited: str, new: str) -> Merged:
    """Bring in all of the release's changes or none, since half of a change may not run.

    The lines that all three versions share cut them into stretches, which are merged one by one.
    """
    versions = [text.splitlines() for text in (base, edited, new)]
    base_lines, edited_lines, new_lines = versions
    in_edited = _kept_lines(base_lines, edited_lines)
    in_new = _kept_lines(base_lines, new_lines)
    shared = [(line, in_edited[line], in_new[line]) for line in in_edited if line in in_new]
    file_ends = (len(base_lines), len(edited_lines), len(new_lines))
    merged: list[str] = []
    starts = [0, 0, 0]
    for ends in [*shared, file_ends]:
        stretches = [
            lines[start:end] for lines, start, end in zip(versions, starts, ends, strict=True)
        ]
        stretch = _merge_stretch(*stretches)
        if stretch is None:
            return _LEFT_AS_IT_IS
        shared_line = base_lines[ends[0] : ends[0] + 1]
        merged += stretch + shared_line
        starts = [end + 1 for end in ends]
    return Merged(None if merged == edited_lines else joined_like(edited, merged), [])


def joined_like(text: str, lines: list[str]) -> str:
    """Join lines with the kind of line end that `text` has."""
    end = "\r\n" if "\r\n" in text else "\n"
    return "".join(line + end for line in lines)


def _kept_lines(before: list[str], after: list[str]) -> dict[int, int]:
    """Map the position of each line that is kept from `before` to its position in `after`."""
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return {a + step: b + step for a, b, size in blocks for step in range(size)}


def _merge_stretch(base: list[str], edited: list[str], new: list[str]) -> list[str] | None:
    """Return one stretch with the changes of both sides, or None if those collide."""
    if new in (base, edited):
        return edited
    if edited == base:
        return new
    # Both sides added lines at the same place.
    if not base:
        return edited if set(new) <= set(edited) else new + edited
    # The user only added lines after those that the release changed, as at the end of a file.
    if edited[: len(base)] == base and new[: len(base)] != base:
        return new + edited[len(base) :]
    return None


def merge_notebook(base: str, edited: str, new: str) -> Merged:
    """Merge Python by lines, unless the result would not parse or would use an undefined name."""
    merged = merge_lines(base, edited, new)
    try:
        if merged.text and _undefined(merged.text) - _undefined(edited) - _undefined(new):
            return _LEFT_AS_IT_IS
    except SyntaxError:
        return _LEFT_AS_IT_IS
    return merged


def _undefined(source: str) -> set[str]:
    """Return the names that the source uses, but neither assigns, imports nor defines."""
    used: set[str] = set()
    defined: set[str] = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            used.add(node.id)
        elif isinstance(node, ast.Name):
            defined.add(node.id)
        elif isinstance(node, ast.alias):
            defined.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
    return used - defined
