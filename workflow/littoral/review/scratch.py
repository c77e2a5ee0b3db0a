"""Copies what some papers need into another folder, to be built there."""

import copy
import os
import shutil
from collections.abc import Collection
from pathlib import Path

import yaml

from littoral.pipeline.job import Job
from littoral.pipeline.jobs import paper_jobs
from littoral.pipeline.own_rules import rule_files
from littoral.project import layout
from littoral.project.folder import Project
from littoral.provenance.records import listed
from littoral.provenance.tracked import tracked_name
from littoral.writing import atomic


def with_used_papers(project: Project, papers: Collection[str]) -> list[str]:
    """Return these papers, and those whose printed numbers they use."""
    used = [other for name in papers for other in project.paper(name).uses]
    names = list(dict.fromkeys([*papers, *used]))
    # A paper that is used may use others in its turn.
    return names if len(names) == len(set(papers)) else with_used_papers(project, names)


def opened_files(jobs: list[Job]) -> set[str]:
    """Return the files that these jobs' steps opened by themselves when they last ran."""
    return {path for job in jobs if (record := job.last_record()) for path in record.opened}


def scratch_folder(project: Project, papers: Collection[str], empty: Path) -> Path:
    """Make a folder inside `empty` from which the steps still find files outside the project.

    If a step of /home/me/study reads ../raw.csv, the folder is `empty`/study, and `empty`/raw.csv
    is a link to the user's file.
    """
    jobs = [job for name in papers for job in paper_jobs(project, project.paper(name))]
    opened = opened_files(jobs)
    # A pattern such as ../raw/*.csv needs a link to its folder.
    opened |= {str(Path(path).parent) for path in opened if "*" in Path(path).name}
    outside = sorted(path for path in opened if path.startswith("../"))
    # The scratch folder must lie as many levels below `empty` as any path climbs up.
    depth = max((path.split("/").count("..") for path in outside), default=0)
    scratch = empty.joinpath(*project.root.parts[len(project.root.parts) - depth :])
    scratch.mkdir(parents=True, exist_ok=True)
    for path in outside:
        link = Path(os.path.normpath(scratch / path))
        # A link made inside a linked folder would be written among the user's files.
        escapes = link.resolve() != link or not link.is_relative_to(empty)
        if (project.root / path).exists() and not (escapes or link.exists()):
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to((project.root / path).resolve())
    return scratch


def copy_inputs(project: Project, papers: Collection[str], scratch: Path) -> None:
    """Copy these papers' inputs and code, and write a config with only their sections.

    Files outside the project are not copied, but read where they are.
    """
    jobs = [job for name in papers for job in paper_jobs(project, project.paper(name))]
    paths = {".littoral", "envs", "papers", *rule_files(project), *opened_files(jobs)}
    paths.update(f"{layout.DATA}/{name}" for name in papers)
    for job in jobs:
        paths.update(job.inputs, job.declared_files, job.own_code)
    made = {path for job in jobs for path in (*job.outputs, job.record)}
    for path in sorted(paths):
        if not path.startswith(".."):
            _copy(project, path, scratch, made)
    # A project is known by this folder, even if it has no papers yet.
    (scratch / layout.DATA).mkdir(exist_ok=True)
    config = copy.deepcopy(project.config)
    config["papers"] = {name: config["papers"][name] for name in papers}
    for section in config["papers"].values():
        for slot in filter(None, section["slots"].values()):
            if _reaches_outside(slot["file"], paths):
                slot["file"] = str(project.root / slot["file"])
    atomic.write(scratch / project.config_file.name, yaml.safe_dump(config, sort_keys=False))


def _reaches_outside(file: str, paths: set[str]) -> bool:
    """Whether a slot needs a file outside the project, as the image of a figure spec may be."""
    is_spec = Path(file).suffix.lower() in (".yaml", ".yml")
    return file.startswith("../") or (is_spec and any(p.startswith("../") for p in paths))


def _copy(project: Project, path: str, scratch: Path, made: set[str]) -> None:
    """Copy a file, a folder or the matches of a pattern, except what littoral makes or installs.

    `made` holds the paths of the jobs' outputs and records.
    """
    source = project.root / path
    target = scratch / path
    if path in made or not tracked_name(project.root, source):
        return
    if (entries := listed(source)) is not None:
        if source.is_dir():
            target.mkdir(parents=True, exist_ok=True)
            # The hidden files too, which a listing leaves out.
            entries += source.glob(".*")
        for entry in entries:
            _copy(project, project.relative(entry), scratch, made)
    elif source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        # An earlier try may have left another version, perhaps read-only.
        target.unlink(missing_ok=True)
        shutil.copy(source, target)
