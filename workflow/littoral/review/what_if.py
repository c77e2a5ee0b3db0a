"""Builds one paper with other printed numbers or settings, away from results/."""

import logging
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from littoral.errors import InputError, nearest
from littoral.pipeline.jobs import paper_jobs
from littoral.pipeline.locking import lock
from littoral.pipeline.running import update
from littoral.pipeline.verify import as_recorded, verify
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.overrides import flattened, merged, typed
from littoral.project.upgrade import require_upgraded
from littoral.provenance.differences import Difference, differences
from littoral.provenance.lineage import Archive
from littoral.review.scratch import copy_inputs, opened_files, with_used_papers
from littoral.stages.digitise import digitise
from littoral.writing import atomic

logger = logging.getLogger(__name__)

_MARK = ".littoral-try"
_MOST_SUGGESTED = 4


def what_if(
    project: Project, name: str, changes: Sequence[str], folder: Path, *, every: bool = False
) -> tuple[int, list[Difference]]:
    """Build a paper in `folder` with these changes, each KEY=VALUE.

    Return the exit status of the build, and what differs from the project's results.
    """
    require_upgraded(project)
    paper = project.paper(name)
    overrides = _overrides(project, name, changes)
    recorded = as_recorded(project)
    jobs = [job for job in paper_jobs(recorded, paper) if job.stage != "notebook"]
    if not (project.root / paper.results / "claims.csv").exists():
        raise InputError(
            f"{name} has no results to compare with", f"Run `littoral run {name}` first"
        )
    if recorded.overrides_of(name) or verify(jobs):
        logger.warning(
            "%s is not as a plain run would leave it, so some differences may have other causes. "
            "`littoral run %s` renews it.",
            paper.results,
            name,
        )
    for path in sorted(path for path in opened_files(jobs) if path.startswith("../")):
        logger.warning("%s is outside the project, so a try finds it only by its full path.", path)
    _clear(project, folder)
    copy_inputs(project, with_used_papers(project, [name]), folder)
    (folder / layout.notebook(name)).unlink(missing_ok=True)
    status = update(Project(folder).overridden(overrides), [name], collect=False).status
    if status:
        return status, []
    old = Archive(project.root / layout.RESULTS)
    new = Archive(folder / layout.RESULTS)
    rows = differences(old, new, paper=name, every=every)
    # A try writes no report, so it lacks the Markdown summaries.
    return 0, [row for row in rows if not row.file.endswith(".md")]


def _overrides(project: Project, name: str, changes: Sequence[str]) -> dict[str, Any]:
    """Turn each KEY=VALUE into an override of a printed number or a setting, and check them."""
    paper = project.paper(name)
    cells = {cell.id: (name, cell.id) for cell in digitise(paper)}
    for used in paper.uses:
        cells |= {f"{used}:{cell.id}": (used, cell.id) for cell in digitise(project.paper(used))}
    section = project.config["papers"][name]
    overrides: dict[str, Any] = {}
    seen: set[str] = set()
    for change in changes:
        key, equals, text = (part.strip() for part in change.partition("="))
        setting = key.removeprefix(f"papers.{name}.")
        if not (key and equals and text) or key in seen:
            cause = f"'{key}' is set twice" if key in seen else f"'{change}' is not KEY=VALUE"
            raise InputError(cause, "Give each id or setting once, as in --set seed=2")
        seen.add(key)
        if key in cells:
            owner, cell = cells[key]
            overrides = merged(overrides, {"printed": {owner: {cell: text}}})
            if project.setting_or_none(name, key) is not None:
                logger.warning(
                    "%s is a printed number; the setting is papers.%s.%s", key, name, key
                )
        elif _is_setting(project, name, setting):
            value = _value(key, text)
            for part in reversed(setting.split(".")):
                value = {part: value}
            overrides = merged(overrides, {"papers": {name: value}})
        else:
            raise InputError(
                f"'{key}' is neither a printed number nor a setting of {name}",
                _suggestion(key, [*cells, *dict(flattened(section))])
                or f"Take an id from {paper.results}/printed.csv, or a key from config.yaml",
            )
    # Both of these raise an error for a bad value, before anything is written.
    project.overridden(overrides).config  # noqa: B018
    for owner, replaced in overrides.get("printed", {}).items():
        digitise(project.paper(owner), replaced)
    return overrides


def _suggestion(key: str, known: list[str]) -> str:
    """Suggest a known key, preferably one that ends with this one: model.H1 for H1."""
    ending = [name for name in known if name.lower().endswith(f".{key.lower()}")]
    if not ending:
        return nearest(key, known)
    listed = " or ".join(f"'{name}'" for name in ending[:_MOST_SUGGESTED])
    return f"Write {listed} or the like" if len(ending) > _MOST_SUGGESTED else f"Write {listed}"


def _is_setting(project: Project, paper: str, key: str) -> bool:
    try:
        project.setting(paper, key)
    except (KeyError, TypeError):
        return False
    return True


def _value(key: str, text: str) -> Any:
    """Read a setting's value as YAML. It stays text if it is very long or may hold YAML aliases."""
    if "*" in text or "&" in text or len(text) > 2000:
        return text
    try:
        return typed(yaml.load(text, yaml.BaseLoader), key.rpartition(".")[2])
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"'{text}' is no value for {key}", "Write it as in config.yaml") from None


def _clear(project: Project, folder: Path) -> None:
    """Make the folder ready for a try. It must be new or empty, or hold an earlier try."""
    guarded = [project.root / name for name in (layout.RESULTS, layout.DATA, "papers")]
    if any(folder.resolve().is_relative_to(own.resolve()) for own in guarded):
        raise InputError("that folder belongs to the project", "Name one outside it", file=folder)
    if (folder / _MARK).is_file():
        lock(folder)
        built = (layout.RESULTS, layout.STAMPS, layout.SHARDS, layout.SET_ASIDE, ".snakemake")
        for name in (layout.DATA, "papers", *built):
            shutil.rmtree(folder / name, ignore_errors=True)
    elif folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("it exists and is no empty folder", "Name a new one", file=folder)
    atomic.write(
        folder / _MARK, "`littoral try` made this folder, and may replace what is in it.\n"
    )
