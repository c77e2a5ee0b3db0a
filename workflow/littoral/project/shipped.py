"""The files that littoral gives a project, and the project's copy of them as they were given.

That copy is called the base. It lets an upgrade tell the user's edits from a release's changes.
The files come in parts, which are upgraded one by one: one for each paper, and one for the rest.
"""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

from littoral import HOME, PACKAGE
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.release import VERSION
from littoral.reading.encoding import decode
from littoral.writing import atomic

BASE = ".littoral/base.zip"
COMMON = "_common"
"""The name of the part that belongs to no paper."""

_COPIED = (
    ".gitattributes",
    "envs/runtime.lock",
    "envs/environment.*",
    "profiles/slurm/config.yaml",
)
_TEMPLATES = {
    ".gitignore": "gitignore",
    "Snakefile": "Snakefile",
    ".github/workflows/littoral.yml": "littoral.yml",
}

Files = dict[str, str]
"""The text of each file, under its path in a project."""
Parts = dict[str, Files]
"""The files of each part. Every part has the whole config.yaml, but upgrades only its own keys."""
Text = TypeVar("Text", str, str | None)


def config_name(root: Path) -> str:
    return layout.OTHER_CONFIG if (root / layout.OTHER_CONFIG).is_file() else layout.CONFIG


def shipped() -> Parts:
    """Return the files that this release gives a project."""
    templates = PACKAGE / "project" / "scaffold" / "project"
    common = {name: (templates / source).read_text("utf-8") for name, source in _TEMPLATES.items()}
    parts = {COMMON: _read(*_COPIED) | common}
    for name in sorted(path.parent.name for path in HOME.glob("data/*/paper.yaml")):
        # A checkout may hold papers of its own, whose code a project would lack.
        if (PACKAGE / "papers" / name).is_dir():
            parts[name] = _read(f"data/{name}/*", f"workflow/notebooks/{name}.py")
    return {name: _read("config.yaml") | files for name, files in parts.items()}


def _read(*patterns: str) -> Files:
    paths = (path for pattern in patterns for path in sorted(HOME.glob(pattern)))
    return {
        path.relative_to(HOME).as_posix(): decode(path.read_bytes())
        for path in paths
        if path.is_file() and path.name != ".DS_Store"
    }


def as_in_base(name: str, text: Text) -> Text:
    """Return what a base holds of a file: its text, or of a long lock only the checksum."""
    if text is not None and name.endswith(".lock"):
        return f"{zlib.crc32(text.encode()):08x}"
    return text


@dataclass
class Base:
    """The shipped files as a project got them. It is saved as a zip file."""

    version: str
    parts: Parts

    def to_bytes(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            archive.comment = self.version.encode()
            for part, files in sorted(self.parts.items()):
                for name, text in sorted(files.items()):
                    archive.writestr(zipfile.ZipInfo(f"{part}/{name}"), text, zipfile.ZIP_DEFLATED)
        return content.getvalue()

    def save(self, root: Path) -> None:
        atomic.write(root / BASE, self.to_bytes())


def base_of(parts: Parts) -> Base:
    """Return the base that a project saves when it gets these files from this release."""
    stored = {
        part: {name: as_in_base(name, text) for name, text in files.items()}
        for part, files in parts.items()
    }
    return Base(VERSION, stored)


@cache
def released() -> list[Base]:
    """Return the bases of the earlier releases, the oldest first."""
    bases = map(read_base, (PACKAGE / "project" / "bases").glob("*.zip"))
    return sorted(bases, key=lambda base: ordinal(base.version))


def ordinal(version: str) -> list[int]:
    """Return a version as numbers, so that 0.10.0 comes after 0.9.0."""
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def read_base(path: Path) -> Base:
    """Read a saved base. One that is huge, or names a file outside the project, is damaged."""
    parts: Parts = {}
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > 50_000_000:
                raise ValueError
            for member in archive.namelist():
                part, name = member.split("/", 1)
                if name.startswith("/") or ".." in name.split("/"):
                    raise ValueError
                parts.setdefault(part, {})[name] = archive.read(member).decode()
            if COMMON not in parts:
                raise ValueError
            return Base(archive.comment.decode(), parts)
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError):
        raise InputError(
            "the copy of the shipped files is damaged",
            "Restore it from version control, or delete it",
            file=path,
        ) from None
