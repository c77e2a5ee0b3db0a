"""Finds out which release a project's shipped files came from, by looking at the files.

The project's saved base says so too, but it may not have been committed. Git may also have taken
the files back to an earlier release and left the base as it was.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.project import layout
from littoral.project.release import VERSION
from littoral.project.shipped import (
    BASE,
    COMMON,
    Base,
    Files,
    as_in_base,
    base_of,
    ordinal,
    read_base,
    released,
    shipped,
)
from littoral.reading.encoding import read_text
from littoral.reading.yaml_file import parse_yaml

# Someone may set a few values back to what an earlier release had. That is an edit, to be kept. So
# an earlier release must fit the files better by more than this many lines to be believed.
_LINES_OF_AN_EDIT = 4


def origin(root: Path, today: Base) -> Base:
    """Return the base that the project really has: each part as it was shipped to the project.

    Parts may come from different releases. The version is that of the oldest.
    """
    has_base = (root / BASE).exists()
    stated = read_base(root / BASE) if has_base else today
    if ordinal(stated.version) > ordinal(VERSION):
        raise InputError(
            f"the project belongs to littoral {stated.version}, and this is {VERSION}",
            "Install that version or a later one",
            file=root,
        )
    margin = _LINES_OF_AN_EDIT if has_base else 0
    # The files of no paper are too few to show their release, so they get the whole project's.
    overall = _closest_release(root, stated.parts, stated, margin)
    sources = {}
    for part in stated.parts:
        if part == COMMON:
            sources[part] = overall
        elif part in overall.parts or (root / layout.DATA / part).exists():
            sources[part] = _closest_release(root, [part], stated, margin)
    oldest = min((base.version for base in sources.values()), key=ordinal)
    return Base(oldest, {part: base.parts[part] for part, base in sources.items()})


def config_as_shipped(root: Path, paper: str) -> dict[str, Any]:
    """Return config.yaml as it was shipped when the project last took that paper's files."""
    text = origin(root, base_of(shipped())).parts.get(paper, {}).get(layout.CONFIG, "")
    return parse_yaml(text, root / BASE) or {}


def _closest_release(root: Path, parts: Iterable[str], stated: Base, margin: int) -> Base:
    """Return the stated base, unless an earlier release is closer by more than `margin` lines."""
    earlier = [base for base in released() if ordinal(base.version) < ordinal(stated.version)]
    best = stated
    for candidate in reversed(earlier):
        best_files = _files(best, parts)
        other_files = _files(candidate, parts)
        # A file that only one of them has proves nothing: git leaves new files behind.
        in_both = [name for name in other_files if name in best_files and (root / name).is_file()]
        telling = [name for name in in_both if other_files[name] != best_files[name]]
        present = {name: as_in_base(name, read_text(root / name)) for name in telling}
        to_beat = _distance(present, best_files) - (margin if best is stated else 0)
        if _distance(present, other_files) < to_beat:
            best = candidate
    return best


def _files(base: Base, parts: Iterable[str]) -> Files:
    """Return these parts' files but config.yaml, of which a project may hold only some sections."""
    found = {name: text for part in parts for name, text in base.parts.get(part, {}).items()}
    return {name: text for name, text in found.items() if name != layout.CONFIG}


def _distance(present: Files, given: Files) -> int:
    """Count the lines that only one of the two versions of each present file has."""
    return sum(len(_bare_lines(present[name]) ^ _bare_lines(given[name])) for name in present)


def _bare_lines(text: str) -> set[str]:
    """Keep only each line's letters and digits, as a spreadsheet changes quotes and separators."""
    return {re.sub(r"\W", "", line) for line in text.splitlines()}
