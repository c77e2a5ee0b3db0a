"""Chooses the files of an export: littoral itself, the inputs, the results and the config."""

import copy
import os
import re
from pathlib import Path
from typing import Any

from littoral import HOME, PACKAGE, SNAKEFILE
from littoral.errors import InputError
from littoral.pipeline.job import Job
from littoral.pipeline.own_rules import rule_files
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.merging.yaml_text import yaml_text
from littoral.provenance.lineage import Archive
from littoral.provenance.records import content_hash, file_hash, is_hidden, listed
from littoral.reading.encoding import read_text
from littoral.reading.yaml_file import parse_yaml

_MACHINERY = (
    "run",
    ".gitattributes",
    "workflow/rules/*",
    "profiles/slurm/config.yaml",
    "envs/install.py",
    "envs/*.lock",
    "envs/environment.*",
)
# The release's .gitignore. Unlike a project's, it lets SVG, PDF and the report be committed.
IGNORED = "/.venv/\n/.snakemake/\n__pycache__/\n"


def machinery(project: Project) -> dict[str, Path]:
    """Return littoral's own files, each under its place in the export.

    They are laid out as in a checkout, even if littoral was installed from a wheel. The project's
    own environment, profile and Snakefile take the place of littoral's.
    """
    names = [path.relative_to(HOME).as_posix() for each in _MACHINERY for path in HOME.glob(each)]
    files = {name: HOME / name for name in names if name != "envs/development.lock"}
    for name in files:
        if name.startswith(("envs/", "profiles/")) and name != "envs/install.py":
            files[name] = project.own_or_shipped(name)
    files["littoral.smk" if project.has_own_rules else "Snakefile"] = Path(SNAKEFILE)
    files["workflow/littoral/LICENSE"] = HOME / "LICENSE"
    for path in PACKAGE.rglob("*"):
        name = path.relative_to(PACKAGE).as_posix()
        if path.is_file() and not is_hidden(name) and not name.startswith("home/"):
            files[f"workflow/littoral/{name}"] = path
    return files


def pyproject(folder: Path) -> str:
    """Return littoral's pyproject.toml without the lines that package a file the folder lacks."""

    def if_there(line: re.Match[str]) -> str:
        # pyproject.toml is not there yet, but is about to be written.
        return line[0] if line[1] == "pyproject.toml" or (folder / line[1]).exists() else ""

    text = read_text(HOME / "pyproject.toml")
    return re.sub(r'^"([^"]+)" = "littoral/home/.*\n', if_there, text, flags=re.MULTILINE)


def inputs(project: Project, jobs: list[Job], archive: Archive) -> list[str]:
    """Return the user's files that the results were made from, even those that are gone now.

    They include the user's code, and the entries of any folder that a step listed. To publish no
    more than that, this follows the records, where `littoral check` copies whole folders.
    """
    records = archive.records.values()
    made = {path for record in records for path in (*record.outputs, record.path)}
    paths = {path for record in records for path, digest in record.inputs.items() if digest}
    for path in list(paths):
        if (entries := listed(project.root / path)) is not None:
            paths.update(map(project.relative, entries))
            if path == "." or not (project.root / path).is_dir():
                paths.remove(path)
    # No record lists these. `declared_files` are read by another program, which we cannot watch.
    others = ["LICENSE", "renv.lock", *rule_files(project)]
    for job in jobs:
        others += [*job.declared_files, *job.own_code]
    for paper in project.papers.values():
        others += [layout.data(paper.id, name) for name in ("article.md", "references.bib")]
        if paper.has_own_code:
            code = [*paper.code.rglob("*.py"), paper.code / "settings.yaml"]
            others += [path for path in map(project.relative, code) if not is_hidden(path)]
    paths.update(path for path in others if (project.root / path).exists())
    return sorted(paths - made - {project.config_file.name})


def results(project: Project, archive: Archive) -> list[str]:
    """Return the results and records that exist. A fresh clone has only the committed ones."""
    paths = [path for record in archive.records.values() for path in (*record.outputs, record.path)]
    return sorted(path for path in paths if (project.root / path).is_file())


def new_places(project: Project, archive: Archive, included: list[str]) -> dict[str, str]:
    """Return a place under inputs/ for each input that lies outside the project.

    Only a slot's files can be moved, since only their paths are in the config. All files of one
    slot move together, so that a figure spec still finds its image.
    """
    records = archive.records.values()
    outside = [path for path in included if path.startswith("..")]
    for path in outside:
        if not any(path in record.inputs and path not in record.opened for record in records):
            raise InputError(
                "a step reads it by its path outside the project, which an export cannot change",
                "Move it into the project and run again, or leave it out with --without",
                file=path,
            )
    places = {}
    for record in records:
        if set(outside).isdisjoint(record.inputs):
            continue
        full = {path: os.path.normpath(project.root / path) for path in record.inputs}
        shared = os.path.commonpath([Path(path).parent for path in full.values()])
        digest = content_hash(str([file_hash(Path(path)) for path in full.values()]).encode())
        for path in full:
            places[path] = f"inputs/{digest[:12]}/{Path(full[path]).relative_to(shared)}"
    return places


def whole_config(project: Project, places: dict[str, str]) -> str:
    """Return the project's config with every default written out, and the slots' new `places`.

    An export has no other config from which to take defaults.
    """
    path = project.config_file
    text = read_text(path)
    written = (parse_yaml(text, path) or {}).get("papers") or {}
    config = copy.deepcopy(project.config)
    for name, section in config["papers"].items():
        given = (written.get(name) or {}).get("slots") or {}
        section["slots"] = {
            slot: _slot(options, given.get(slot), places)
            for slot, options in section["slots"].items()
            if options or slot in given
        }
        for key in ("slots", "notebook"):
            if not section[key]:
                del section[key]
    return yaml_text(config, path, text)


def _slot(options: dict[str, Any] | None, given: Any, places: dict[str, str]) -> Any:
    """Return a slot in the form in which the user gave it: empty, a path or a mapping."""
    if options is None:
        return None
    file = places.get(options["file"], options["file"])
    return file if isinstance(given, str) else {**options, "file": file}
