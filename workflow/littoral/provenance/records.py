"""The record that each job leaves, and the hashes in it. See docs/reference/records.md."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from littoral.errors import InputError
from littoral.project import layout
from littoral.reading.json_file import parse_json

FORMAT = 1
# These fields are left out of the file when they are empty.
_OPTIONAL = ("opened", "overrides", "excerpts", "programs")
_MOST_BYTES = 100_000_000


@dataclass
class Trace:
    """What one step used and made."""

    function: str = ""
    caption: str = ""
    files: list[str] = field(default_factory=list)
    reads: list[str] = field(default_factory=list)
    """Paths, or the names of ensembles of the same job."""
    cells: list[str] = field(default_factory=list)
    """The ids of the printed numbers that it read."""
    config: dict[str, Any] = field(default_factory=dict)
    seeds: dict[str, int] = field(default_factory=dict)
    series: dict[str, list[str]] = field(default_factory=dict)
    """The names of its series, by kind."""
    corrections: list[str] = field(default_factory=list)
    provenance_id: str = ""
    programs: list[str] = field(default_factory=list)
    """Other programs that it started. What they open is seen only if their scripts name it."""


@dataclass
class Record:
    """How one job made its files. It holds no clock time and no absolute path."""

    job: str
    paper: str | None
    inputs: dict[str, str | None]
    code: dict[str, str | None]
    libraries: dict[str, str]
    outputs: dict[str, str]
    steps: dict[str, Trace]
    opened: list[str] = field(default_factory=list)
    """The inputs that no rule names, since its steps opened them by themselves."""
    overrides: dict[str, Any] = field(default_factory=dict)
    excerpts: dict[str, str] = field(default_factory=dict)
    """The hashes of parts of files, where the rest of the file cannot affect the job."""
    programs: dict[str, str] = field(default_factory=dict)
    """The version of each program that it started. It is empty if the program tells none."""

    @property
    def path(self) -> str:
        """The path at which this record belongs."""
        return layout.record(self.paper, self.job.removesuffix(f"_{self.paper}"))

    @property
    def config(self) -> dict[str, Any]:
        """The settings that any of its steps read, by dotted key."""
        return {key: value for step in self.steps.values() for key, value in step.config.items()}

    def to_json(self) -> str:
        content = {k: v for k, v in asdict(self).items() if v or k not in _OPTIONAL}
        for name, step in content["steps"].items():
            content["steps"][name] = {key: value for key, value in step.items() if value}
        text = json.dumps({"format": FORMAT, **content}, indent=1, ensure_ascii=False, default=str)
        return f"{text}\n"


def read_record(path: Path) -> Record:
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise ValueError
        content = parse_json(path.read_bytes().decode(), path, "Rebuild it with `littoral run`")
        if (version := content.pop("format")) != FORMAT:
            raise InputError(f"its format, {version}, is unknown", "Upgrade littoral", file=path)
        steps = {name: Trace(**step) for name, step in content.pop("steps").items()}
        record = Record(**content, steps=steps)
        if not all(isinstance(part, dict) for part in (record.inputs, record.code, record.outputs)):
            raise TypeError
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            "the record is damaged", "Rebuild it with `littoral run`", file=path
        ) from None
    return record


def sound_records(results: Path) -> list[Record]:
    """Return the records in a results folder that can be read.

    Those in a user's copy of a paper's folder are left out, since they are not at their own path.
    """
    paths = sorted([*results.glob("provenance/*.json"), *results.glob("*/provenance/*.json")])
    return [
        record
        for path, record in _readable(paths)
        if path == results / layout.within_results(record.path)
    ]


def stamped_records(stamps: Path) -> list[Record]:
    """Return the records that jobs last made here. A `git pull` may have brought others since."""
    return [record for _, record in _readable(stamps.glob("*"))]


def _readable(paths: Iterable[Path]) -> Iterator[tuple[Path, Record]]:
    for path in paths:
        with suppress(InputError, OSError):
            yield path, read_record(path)


def differing_keys(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    """Return the keys whose values differ between two mappings, or that only one of them has."""
    return [key for key in {**old, **new} if old.get(key) != new.get(key)]


def content_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_hash(path: Path) -> str | None:
    """Return a file's SHA-256, or None if there is no such file.

    The hash of a folder, or of a pattern such as `raw/*.csv`, is that of the names that it lists.
    """
    if path.is_file():
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    if (entries := listed(path)) is None:
        return None
    names = "\n".join(sorted(entry.name for entry in entries))
    return content_hash(names.encode(errors="surrogateescape"))


def listed(path: Path) -> list[Path] | None:
    """Return the entries of a folder, or the matches of a name such as `*.csv`; else None."""
    is_pattern = "*" in path.name and not path.exists()
    if not (is_pattern or path.is_dir()):
        return None
    folder = path.parent if is_pattern else path
    pattern = path.name if is_pattern else "*"
    names = [entry.name for entry in folder.iterdir()] if folder.is_dir() else []
    if layout.DATA in names and {layout.CONFIG, layout.OTHER_CONFIG}.intersection(names):
        # This is a project's top folder. A run adds these to it, which must not change its hash.
        names = [n for n in names if n not in (layout.BUILD, layout.LOGS, layout.RESULTS)]
    return [folder / n for n in names if fnmatchcase(n, pattern) and not is_hidden(n)]


def is_hidden(path: str) -> bool:
    """Return whether this is a file such as editors, Jupyter and file managers leave behind."""
    parts = path.split("/")
    return any(p.startswith((".", "~$")) or p in ("__pycache__", "Thumbs.db") for p in parts)
