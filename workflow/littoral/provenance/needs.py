"""Finds what a rebuild needs beyond littoral's lock: other libraries and programs."""

import re
from dataclasses import dataclass
from importlib import metadata

from littoral.project.folder import Project
from littoral.provenance.lineage import Archive
from littoral.provenance.programs import SQLITE, WORKERS
from littoral.reading.encoding import read_text

LOCK = "envs/runtime.lock"


@dataclass(frozen=True)
class Needs:
    """The version of each library and program that the records name and the lock lacks."""

    libraries: dict[str, str]
    programs: dict[str, str]
    """The version is empty where a program does not tell it."""

    def as_requirements(self) -> str:
        """Return a file for `pip install --requirement`, with the programs as comments."""
        lines = [f"{name}=={version}" for name, version in self.libraries.items()]
        lines += [f"# program {name} {version}".strip() for name, version in self.programs.items()]
        return "".join(f"{line}\n" for line in lines)

    def not_from_an_index(self) -> list[str]:
        """Return the libraries that were installed here from a folder, a file or a repository."""
        found = (each for name in self.libraries for each in metadata.distributions(name=name))
        return sorted({each.name for each in found if each.read_text("direct_url.json")})


def needs(project: Project, archive: Archive) -> Needs:
    """Return what the recorded jobs used that the project's lock does not install."""
    lock = read_text(project.own_or_shipped(LOCK))
    locked = {"python", *map(_canonical, re.findall(r"^[\w.-]+", lock, re.MULTILINE))}
    records = archive.records.values()
    libraries = {item for record in records for item in record.libraries.items()}
    programs = {item for record in records for item in record.programs.items()}
    return Needs(
        {name: version for name, version in sorted(libraries) if _canonical(name) not in locked},
        {name: version for name, version in sorted(programs) if name not in (SQLITE, WORKERS)},
    )


def _canonical(name: str) -> str:
    """Return a library's name as pip compares it."""
    return re.sub(r"[-_.]+", "-", name).lower()
