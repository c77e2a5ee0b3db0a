"""Writes a citable release: a folder that passes the audit and rebuilds itself."""

import logging
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from littoral.errors import InputError
from littoral.export import contents, sbml
from littoral.export.citation import Citation, citation_file, cite, readme, zenodo_file
from littoral.export.crate import Crate
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import plan
from littoral.pipeline.verify import Problem, as_recorded, verify
from littoral.project.folder import Project
from littoral.project.upgrade import require_upgraded
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.revisions import git
from littoral.writing import atomic

logger = logging.getLogger(__name__)


class Release(NamedTuple):
    citation: Citation
    models: int


def obstacles(project: Project) -> list[Problem]:
    """What the audit finds in the results that would be exported."""
    require_upgraded(project)
    if as_recorded(project).overrides:
        raise InputError(
            "they were made with --config or --configfile, so an export would not rebuild them",
            "Write those values into config.yaml, and run `littoral run`",
            file=project.root / "results",
        )
    problems = verify(project, plan(project))
    return [problem for problem in problems if problem.job and problem.state != "unverifiable"]


def check_target(project: Project, folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("it exists and is no empty folder", "Name a new one", file=folder)
    if folder.resolve().is_relative_to(project.root / "results"):
        raise InputError(
            "results/ belongs to the workflow", "Name a folder outside it", file=folder
        )


def write_release(
    project: Project, folder: Path, *, authors: Sequence[str] = (), without: Sequence[Path] = ()
) -> Release:
    """It is put together beside `folder`, which appears only when it is whole."""
    jobs = plan(project)
    archive = Archive(project.root / "results", _records(jobs))
    inputs = contents.recorded_inputs(project, archive)
    absent = {path for path in inputs if not (project.root / path).exists()}
    withheld = absent | {_as_input(project, path, inputs) for path in without}
    files = [*contents.project_files(project, jobs, archive), *sorted(set(inputs) - absent)]
    citation = cite(project, authors, ["config.yaml", *files])
    outside = [path for path in inputs if path.startswith("../") and path not in withheld]
    for path in outside:
        if any(path in record.opened for record in archive.records.values()):
            raise InputError(
                "a step reads it by its path outside the project, which an export cannot change",
                "Move it into the project and run again, or leave it out with --without",
                file=path,
            )
    places = contents.places_inside(project, archive) if outside else {}
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".littoral-") as scratch:
        staged = Path(scratch, "release")
        _copy(project, files, places, staged)
        if outside:
            logger.info("Moving inputs from outside the project into the export, and rebuilding.")
            _call(staged, "run")
        if not absent and (outside or not any(path.startswith("../") for path in withheld)):
            _call(staged, "audit")
        withheld = {places.get(path, path) for path in withheld}
        for path in withheld:
            if not path.startswith("../"):
                (staged / path).unlink(missing_ok=True)
        models = _describe(project, jobs, staged, citation, withheld)
        staged.replace(folder)
    _warn(project, citation, [p for p in inputs if places.get(p, p) not in withheld], withheld)
    return Release(citation, models)


def _records(jobs: list[Job]) -> list[Path]:
    return [job.project.root / job.record for job in jobs if not job.is_shard]


def _as_input(project: Project, path: Path, inputs: list[str]) -> str:
    for name in inputs:
        if (project.root / name).resolve() == path.resolve() and not path.is_dir():
            return name
    raise InputError("no job read this file", "Name a file that `littoral audit` lists", file=path)


def _copy(project: Project, files: list[str], places: dict[str, str], staged: Path) -> None:
    sources = contents.own_files() | {path: project.root / path for path in files}
    sources |= {place: project.root / path for path, place in places.items()}
    for place, source in sources.items():
        if place.startswith("../") or not source.exists():
            continue
        if source.is_dir():
            (staged / place).mkdir(parents=True, exist_ok=True)
        else:
            (staged / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, staged / place)
    (staged / "run").chmod(0o755)
    atomic.write(staged / "config.yaml", contents.whole_config(project, places))
    atomic.write(staged / "pyproject.toml", contents.pyproject(staged))


def _call(staged: Path, command: str) -> None:
    """With the export's own copy of littoral."""
    variables = {"PYTHONPATH": str(staged / "workflow"), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "littoral", command],
        cwd=staged,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        said = " ".join([*done.stdout.splitlines()[:3], *done.stderr.splitlines()[-2:]])
        raise InputError(
            f"nothing was exported, since `littoral {command}` fails in the export ({said})",
            "Keep all that the steps read inside the project, and run `littoral run`",
        )
    for leftover in ("build", "logs", ".snakemake"):
        shutil.rmtree(staged / leftover, ignore_errors=True)


def _describe(
    project: Project, jobs: list[Job], staged: Path, citation: Citation, withheld: set[str]
) -> int:
    """Adds the models and the metadata, and counts the models."""
    models = {
        f"sbml/{name}": document
        for job in jobs
        if job.stage == "judge"
        for name, document in sbml.models(job).items()
    }
    archive = Archive(staged / "results")
    citation.results = results_id(archive)
    texts = {
        "README.md": readme(citation, withheld, bool(models)),
        ".zenodo.json": zenodo_file(citation),
        # The format has no way to leave the authors out.
        **({"CITATION.cff": citation_file(citation)} if citation.stated["authors"] else {}),
    }
    for name, text in (models | texts).items():
        atomic.write(staged / name, text)
    Crate(staged, [job for job in jobs if not job.is_shard], archive, citation).write()
    return len(models)


def _warn(project: Project, citation: Citation, included: list[str], withheld: set[str]) -> None:
    inside = [path for path in included if not path.startswith("../")]
    ignored = git(project.root, "ls-files", "-zoi", "--exclude-standard", "--", *inside)
    private = os.fsdecode(ignored or b"").split("\0")
    for path in included:
        if path.startswith("../") or path in private:
            logger.warning(
                "%s is in the export, though not in the project's repository. "
                "If it is private, export again with --without.",
                path,
            )
    for path in sorted(withheld):
        logger.warning(
            "%s is left out, so what reads it cannot be rebuilt. "
            "The results that were made from it, and the series taken from it, are included.",
            path,
        )
    if not citation.stated["authors"]:
        logger.warning("The export names no author. Give --author, or write a CITATION.cff.")
    if citation.edited:
        logger.warning("The export has changes that are not committed, and says so.")
