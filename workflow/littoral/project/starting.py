"""Starts a project, or a paper in one."""

import glob
import json
import keyword
import os
import re
from importlib import metadata
from pathlib import Path

from littoral import HOME, PACKAGE
from littoral.errors import InputError
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.merging.yaml_text import yaml_text
from littoral.project.release import VERSION
from littoral.project.shipped import BASE, COMMON, base_of, shipped
from littoral.reading.yaml_file import parse_yaml
from littoral.writing import atomic

SOURCE = "envs/littoral.txt"
_SCAFFOLD = PACKAGE / "project" / "scaffold"
# The files that a project can do without, each with advice for a user who has one already.
_OPTIONAL = {
    ".gitignore": "",
    ".gitattributes": "If anyone works on Windows, add the line `* -text`.",
    "Snakefile": "For `littoral run` to use it, add `from littoral import SNAKEFILE` and "
    "`include: SNAKEFILE`.",
    "envs/environment.yaml": "With --sdm conda, littoral's jobs use it.",
    "profiles/slurm/config.yaml": "",
}
_RESULTS_IGNORED = f"{layout.RESULTS}/.gitignore"
_IGNORED_IN_RESULTS = "/report/\n/*/figure_*.svg\n/*/figure_*.pdf\n/*/notebook.ipynb\n"
_RESERVED_IDS = ("report", "provenance", "index", "ledger")


def new_project(folder: Path, *, empty: bool = False) -> list[str]:
    """Make a project in a folder that may hold other work, and return advice on what was there."""
    if (folder / BASE).exists():
        raise InputError("it is a project already", "Run `littoral run` there", file=folder)
    parts = shipped()
    chosen = [COMMON] if empty else list(parts)
    files = {name: text for part in chosen for name, text in parts[part].items()}
    config_name = layout.OTHER_CONFIG if (folder / layout.CONFIG).exists() else layout.CONFIG
    files[config_name] = _config(files.pop(layout.CONFIG), chosen, _own_results(folder))
    files[SOURCE] = source_of_littoral()
    # Git keeps no empty folder, and a project is known by this one.
    if empty and not any((folder / layout.DATA).glob("*")):
        files[f"{layout.DATA}/.gitkeep"] = ""
    advice = _leave_what_is_there(folder, files)
    if config_name != layout.CONFIG:
        advice.append(f"Your {layout.CONFIG} stays, so littoral's settings are in {config_name}.")
    contents = {folder / name: text.encode() for name, text in files.items()}
    atomic.write_new(contents | {folder / BASE: base_of(parts).to_bytes()})
    return advice


def _config(text: str, chosen: list[str], own_results: list[str]) -> str:
    """Return the shipped config.yaml with only the chosen papers, and with `own_results`."""
    path = HOME / layout.CONFIG
    shipped_config = parse_yaml(text, path)
    config = {key: value for key, value in shipped_config.items() if key != "papers"}
    if own_results:
        config["own_results"] = own_results
    sections = shipped_config["papers"].items()
    config["papers"] = {name: section for name, section in sections if name in chosen}
    return text if config == shipped_config else yaml_text(config, path, text)


def _own_results(folder: Path) -> list[str]:
    """Return patterns for what the user already keeps in results/."""
    entries = sorted((folder / layout.RESULTS).glob("[!.]*"))
    names = [glob.escape(entry.name) + ("/*" if entry.is_dir() else "") for entry in entries]
    return [layout.result(None, name) for name in names]


def _leave_what_is_there(folder: Path, files: dict[str, str]) -> list[str]:
    """Remove from `files` the optional ones that the folder has already, and return advice."""
    advice = []
    for name, what_to_do in _OPTIONAL.items():
        if os.path.lexists(folder / name):
            del files[name]
            advice.append(f"Your {name} stays as it is. {what_to_do}".strip())
    if ".gitignore" not in files and not (folder / _RESULTS_IGNORED).exists():
        files[_RESULTS_IGNORED] = _IGNORED_IN_RESULTS
    for name in (layout.BUILD, layout.LOGS):
        if (folder / name).exists():
            advice.append(
                f"A run writes its own scratch files in your {name}/. Let git ignore them."
            )
    for name in ("ledger", "report"):
        if (folder / layout.LOGS / f"{name}.log").exists():
            advice.append(f"Rename your {layout.LOGS}/{name}.log, since a run overwrites it.")
    if (folder / layout.SUMMARY).exists():
        advice.append(f"A run writes {layout.SUMMARY}, and saves yours in {layout.REPLACED}/.")
    return advice


def source_of_littoral() -> str:
    """Return the requirements file that tells a project's CI where to install littoral from.

    It holds only comments, unless this littoral was installed from a public git address.
    """
    try:
        origin = json.loads(metadata.distribution("littoral").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    url = origin.get("url", "")
    commit = origin.get("vcs_info", {}).get("commit_id")
    # An address with @ or ? may hold a password or a token.
    is_public = commit and re.fullmatch(r"https://[^@?\s]+", url)
    advice = (
        "# Where CI installs littoral from. It is not on PyPI, so never give its bare name.\n"
        "# Write one line: a git address, or the path of a wheel that you commit. For example:\n"
        f"#   git+https://github.com/OWNER/littoral@v{VERSION}\n"
        f"#   ./envs/littoral-{VERSION}-py3-none-any.whl\n"
    )
    return f"{advice}git+{url}@{commit}\n" if is_public else advice


def new_paper(project: Project, name: str) -> None:
    """Add a small working paper to the project, for its user to replace piece by piece."""
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,60}", name) or keyword.iskeyword(name):
        raise InputError(
            f"'{name}' cannot be a paper's id",
            "Use lower-case letters, digits and underscores, as in gause_1934",
        )
    if name in (*_RESERVED_IDS, *project.papers):
        raise InputError(f"the id '{name}' is taken", "Choose another")
    targets = {path: layout.data(name, path.name) for path in _SCAFFOLD.glob("data/*")}
    targets |= {path: f"papers/{name}/{path.name}" for path in _SCAFFOLD.glob("steps/*.py")}
    targets[_SCAFFOLD / "notebook.py"] = layout.notebook(name)
    atomic.write_new(
        {
            project.root / target: source.read_bytes().replace(b"PAPER_ID", name.encode())
            for source, target in targets.items()
        }
    )
