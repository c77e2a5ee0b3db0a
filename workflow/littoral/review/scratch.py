"""Copies what some papers need into another folder, to be built there."""

import copy
import shutil
from collections.abc import Collection
from pathlib import Path

import yaml

from littoral.pipeline.jobs import paper_jobs
from littoral.project.folder import Project
from littoral.writing import atomic


def with_used(project: Project, papers: Collection[str]) -> list[str]:
    """These papers, and those whose printed numbers they use."""
    names = list(papers)
    for name in names:
        names += [used for used in project.paper(name).description["uses"] if used not in names]
    return names


def copy_inputs(project: Project, papers: Collection[str], scratch: Path) -> None:
    """Users' files outside the project are read where they are."""
    paths = {".littoral", "envs", "papers"}
    for name in papers:
        paths.add(f"data/{name}")
        for job in paper_jobs(project, project.paper(name)):
            record = job.last_record()
            paths |= {*job.inputs, *(record.opened if record else ())}
            paths |= {
                project.relative(path)
                for module, path in job.code_files.items()
                if "/" not in module and module.partition(".")[0] != "littoral"
            }
    for path in sorted(paths):
        if path.split("/")[0] not in ("results", "..") and (project.root / path).exists():
            _copy(project.root / path, scratch / path)
    config = copy.deepcopy(project.config)
    config["papers"] = {name: config["papers"][name] for name in papers}
    for section in config["papers"].values():
        for slot in filter(None, section["slots"].values()):
            if _reaches_outside(slot["file"], paths):
                slot["file"] = str(project.root / slot["file"])
    atomic.write(scratch / "config.yaml", yaml.safe_dump(config, sort_keys=False))


def _reaches_outside(file: str, paths: set[str]) -> bool:
    """A figure spec may be inside the project while its image is not."""
    is_spec = Path(file).suffix.lower() in (".yaml", ".yml")
    return file.startswith(("../", "results/")) or (
        is_spec and any(p.startswith("../") for p in paths)
    )


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        target.mkdir(exist_ok=True)
        for entry in source.iterdir():
            if entry.name != "__pycache__" and entry.exists():
                _copy(entry, target / entry.name)
    elif not target.exists():
        shutil.copy(source, target)
