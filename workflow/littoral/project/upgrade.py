"""Brings this release's data, settings and notebooks into a project, and keeps its user's edits."""

import logging
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from littoral import HOME
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.merging import Merged
from littoral.project.merging.lines import merge_lines, merge_notebook
from littoral.project.merging.tables import merge_table
from littoral.project.merging.values import ABSENT, Merger, Place
from littoral.project.merging.yaml_text import yaml_text
from littoral.project.origin import origin
from littoral.project.release import VERSION
from littoral.project.shipped import (
    BASE,
    COMMON,
    Base,
    as_in_base,
    base_of,
    config_name,
    read_base,
    released,
    shipped,
)
from littoral.project.starting import SOURCE, source_of_littoral
from littoral.reading.encoding import read_text
from littoral.reading.yaml_file import parse_yaml
from littoral.writing import atomic

logger = logging.getLogger(__name__)


def needs_upgrade(project: Project) -> bool:
    """Whether `upgrade` would change anything. This writes nothing."""
    return _prepare(project.root) is not None


def require_upgraded(project: Project) -> None:
    """Stop a command that only reads the project, if the project needs an upgrade first."""
    if needs_upgrade(project):
        raise InputError(
            f"the project was made by an earlier littoral than this one ({VERSION})",
            "Run `littoral run`, which upgrades it and keeps your edits",
            file=project.root,
        )


def upgrade(project: Project) -> Project:
    """Upgrade the project if need be, and return it as it then is. The caller holds its lock."""
    prepared = _prepare(project.root)
    if prepared is None:
        return project
    prepared.write()
    return Project(project.root, project.overrides)


@dataclass
class _Upgrade:
    """What an upgrade will change. Everything is merged here before anything is written."""

    root: Path
    old_base: Base
    new_base: Base
    files: dict[str, str | None] = field(default_factory=dict)
    """The new text of each file that changes, or None to remove it."""
    edited: set[str] = field(default_factory=set)
    """Those of `files` that hold edits of the user's."""
    collisions: list[str] = field(default_factory=list)
    declined: dict[str, str] = field(default_factory=dict)
    """The release's text of each file in which the user's version won a collision."""

    def merge(self, part: str, name: str, new: str | None) -> None:
        """Merge one file of one part. None stands for a version that lacks the file."""
        base = self.old_base.parts.get(part, {}).get(name)
        if as_in_base(name, new) == base:
            return
        is_config = name == layout.CONFIG
        if is_config:
            name = config_name(self.root)
        path = self.root / name
        on_disk = read_text(path) if path.exists() else None
        # Each part merges its own keys of the config, one after the other.
        edited = self.files.get(name) or on_disk
        was_removed = edited is None and base is not None
        if edited == new or was_removed:
            return
        if is_config and edited is not None and new is not None:
            merged = _merge_yaml(base or "", edited, new, path, only_part=part)
        elif as_in_base(name, edited) == base:
            self.files[name] = new
            return
        else:
            merged = _merge_file(base, edited, new, path)
        if merged.text is not None:
            self.files[name] = merged.text
            if on_disk != base:
                self.edited.add(name)
        self.collisions += [f"{name}: {collision}" for collision in merged.collisions]
        if merged.collisions and new is not None:
            self.declined[name] = new

    def write(self) -> None:
        """Write the notes, the copies and the files, and last of all the new base.

        A merge that is repeated changes nothing, so the next upgrade finishes an interrupted one.
        """
        folder = f"{layout.UPGRADES}/{VERSION}-{zlib.crc32(self.new_base.to_bytes()):08x}"
        kept = self.root / folder
        # After an interruption, the notes of the first attempt are the complete ones.
        notes_file = kept / "notes.txt"
        notes = notes_file.read_text("utf-8") if notes_file.exists() else ""
        if (self.files and not notes) or any(line not in notes for line in self.collisions):
            notes = self._notes(folder)
            atomic.write(notes_file, notes)
        # Saved first, since after an interruption the files would no longer show their release.
        self.old_base.save(self.root)
        for name in self.edited:
            if not (kept / "yours" / name).exists():
                atomic.write(kept / "yours" / name, (self.root / name).read_bytes())
        for name, new in self.declined.items():
            atomic.write(kept / "ours" / name, new)
        for name, text in self.files.items():
            if text is None:
                (self.root / name).unlink()
            else:
                atomic.write((self.root / name).resolve(), text)
        if not (self.root / SOURCE).exists():
            atomic.write(self.root / SOURCE, source_of_littoral())
        if notes:
            logger.info("%s", notes)
        self.new_base.save(self.root)

    def _notes(self, folder: str) -> str:
        version = self.old_base.version
        start = "" if version == VERSION else f" from littoral {version}"
        count = len(self.files)
        lines = [f"Upgraded the project{start} to {VERSION}, which changed {count} of its files."]
        if self.edited:
            lines.append(f"Your edits are kept in: {', '.join(sorted(self.edited))}")
        if self.collisions:
            lines.append("Where you and we changed the same thing:")
            lines += [f"  {collision}" for collision in self.collisions]
        lines += [
            f"{name} has your own code in papers/{name}, so its data and settings stay as they are."
            for name in self.old_base.parts
            if _has_own_code(self.root, name)
        ]
        lines.append(f"These notes and the files' other versions are in {folder}.")
        return "\n  ".join([*lines, f"Commit the changes, with {BASE}."])


def _prepare(root: Path) -> _Upgrade | None:
    """Work out the upgrade of the project in `root`, or return None if it needs none."""
    # A checkout or an export holds its own littoral.
    if root == HOME or (root / "workflow" / "littoral").is_dir():
        return None
    new = shipped()
    today = base_of(new)
    base = origin(root, today)
    parts = _outdated_parts(root, base, today)
    if base.version == VERSION and not parts:
        return None
    # The other parts keep their old base, so a dropped paper is merged rightly if it comes back.
    new_base = Base(VERSION, base.parts | {part: today.parts[part] for part in parts})
    prepared = _Upgrade(root, base, new_base)
    for part in parts:
        for name in base.parts.get(part, {}) | new[part]:
            prepared.merge(part, name, new[part].get(name))
    is_saved = (root / BASE).exists() and read_base(root / BASE) == new_base
    return None if is_saved and not prepared.files else prepared


def _outdated_parts(root: Path, base: Base, today: Base) -> list[str]:
    """Return the parts that the project has, or should get, and that this release has changed."""
    papers = [name for name in today.parts if name != COMMON and not _has_own_code(root, name)]
    present = [name for name in papers if (root / layout.data(name, "paper.yaml")).is_file()]
    parts = [COMMON, *present]
    # A paper that is new in this release goes to those who have kept any of ours.
    if present:
        parts += [name for name in papers if name not in base.parts and name not in present]
    outdated = [part for part in parts if today.parts[part] != base.parts.get(part)]
    if base.version != VERSION:
        return outdated
    # The base has this very version, but other files. We cannot tell which of the two builds is the
    # newer, so a part is upgraded only if it is still that of an earlier release.
    of_releases = [files for release in released() for files in release.parts.values()]
    return [part for part in outdated if base.parts.get(part) in of_releases]


def _has_own_code(root: Path, name: str) -> bool:
    return (root / "papers" / name / "judge.py").is_file()


def _merge_file(base: str | None, edited: str | None, new: str | None, path: Path) -> Merged:
    """Merge a file that both sides have changed, in the way that suits its format."""
    if base is None or edited is None or new is None or path.suffix == ".lock":
        return Merged(None, ["yours stays, in place of ours"])
    if path.suffix == ".csv":
        return merge_table(base, path, new)
    if path.suffix == ".yaml":
        return _merge_yaml(base, edited, new, path)
    if path.suffix == ".py":
        return merge_notebook(base, edited, new)
    return merge_lines(base, edited, new)


def _merge_yaml(base: str, edited: str, new: str, path: Path, only_part: str = "") -> Merged:
    """Merge YAML key by key. With `only_part`, merge only that part's keys of the config."""

    def may_change(place: Place) -> bool:
        if not only_part or place in ((), ("papers",)):
            return True
        return only_part == (place[1] if place[0] == "papers" else COMMON)

    merger = Merger(may_change)
    value = merger.merge(*(parse_yaml(text, path) for text in (base, edited, new)))
    collisions = [
        f"key {'.'.join(map(str, collision.place))}: {collision.description}"
        for collision in merger.collisions
        # A setting that the user left out takes the new default, so that is no collision.
        if path.name == "paper.yaml" or collision.edited is not ABSENT
    ]
    if not isinstance(value, dict):
        return Merged(None, collisions)
    text = yaml_text(value, path, edited, base=base, new=new)
    return Merged(None if text.splitlines() == edited.splitlines() else text, collisions)
