"""Starts a project, or a paper in one."""

import json
import keyword
import re
from importlib import metadata
from pathlib import Path

from littoral import HOME, PACKAGE
from littoral.errors import InputError
from littoral.project.folder import Project
from littoral.project.merging.yaml_text import yaml_text
from littoral.project.release import VERSION
from littoral.project.shipped import BASE, COMMON, Base, remembered, shipped
from littoral.reading.yaml_file import parse_yaml
from littoral.writing import atomic

SOURCE = "envs/littoral.txt"
_SCAFFOLD = PACKAGE / "project" / "scaffold"
_TAKEN = ("report", "provenance", "index", "ledger")


def new_project(folder: Path, *, empty: bool = False) -> None:
    parts = shipped()
    chosen = [COMMON] if empty else list(parts)
    files = {name: text for part in chosen for name, text in parts[part].items()}
    path, text = HOME / "config.yaml", files["config.yaml"]
    config = parse_yaml(text, path)
    sections = {name: section for name, section in config["papers"].items() if name in chosen}
    if sections != config["papers"]:
        files["config.yaml"] = yaml_text({**config, "papers": sections}, path, text)
    files[SOURCE] = source_of_littoral()
    base = Base(VERSION, {part: remembered(given) for part, given in parts.items()})
    contents = {folder / name: text.encode() for name, text in files.items()}
    contents[folder / BASE] = base.to_bytes()
    # Git keeps no empty folder, and a project is known by this one.
    atomic.write_new(contents | ({} if sections else {folder / "data" / ".gitkeep": b""}))


def source_of_littoral() -> str:
    """A requirements file for the project's CI. Only an install from git knows its own source."""
    try:
        origin = json.loads(metadata.distribution("littoral").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    url, commit = origin.get("url", ""), origin.get("vcs_info", {}).get("commit_id")
    public = commit and re.fullmatch(r"https://[^@?\s]+", url)
    return (
        "# Where CI installs littoral from. It is not on PyPI, so never give its bare name.\n"
        "# Write one line: a git address, or the path of a wheel that you commit. For example:\n"
        f"#   git+https://github.com/OWNER/littoral@v{VERSION}\n"
        f"#   ./envs/littoral-{VERSION}-py3-none-any.whl\n"
    ) + (f"git+{url}@{commit}\n" if public else "")


def new_paper(project: Project, name: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,60}", name) or keyword.iskeyword(name):
        raise InputError(
            f"'{name}' cannot be a paper's id",
            "Use lower-case letters, digits and underscores, as in gause_1934",
        )
    if name in (*_TAKEN, *project.papers):
        raise InputError(f"the id '{name}' is taken", "Choose another")
    targets = {path: f"data/{name}/{path.name}" for path in _SCAFFOLD.glob("data/*")}
    targets |= {path: f"papers/{name}/{path.name}" for path in _SCAFFOLD.glob("steps/*.py")}
    targets[_SCAFFOLD / "notebook.py"] = f"workflow/notebooks/{name}.py"
    atomic.write_new(
        {
            project.root / target: source.read_bytes().replace(b"PAPER_ID", name.encode())
            for source, target in targets.items()
        }
    )
