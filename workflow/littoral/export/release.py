"""Writes a citable release: a folder that passes the audit and rebuilds itself."""

import logging
import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from littoral.article.build import article_files, can_typeset
from littoral.errors import InputError
from littoral.export import contents, privacy, proof, sbml
from littoral.export.citation import Citation, citation_file, cite, zenodo_file
from littoral.export.crate import Crate
from littoral.export.readme import Lacking, readme
from littoral.pipeline.job import Job
from littoral.pipeline.jobs import plan
from littoral.pipeline.retiring import require_readable_papers
from littoral.pipeline.verify import as_recorded, verify
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.upgrade import require_upgraded
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.provenance.needs import needs
from littoral.report.manuscript import has_manuscript
from littoral.writing import atomic

logger = logging.getLogger(__name__)


def export(
    project: Project,
    folder: Path,
    *,
    authors: Sequence[str] = (),
    without: Sequence[Path] = (),
    publish: Sequence[Path] = (),
) -> list[str]:
    """Write a release to `folder`, and return a sentence on each thing that went wrong.

    Results that fail the audit are not exported. A release that cannot rebuild itself is written
    all the same. It is put together beside `folder`, which appears only when it is whole.
    """
    _refuse_bad_input(project, folder)
    jobs = [job for job in plan(project) if not job.is_shard]
    for path, state, reason, _ in verify(jobs):
        if state != "unverifiable":
            return [f"{path} is {state} ({reason}). Run `littoral run` before exporting."]

    archive = Archive(project.root / layout.RESULTS, [project.root / job.record for job in jobs])
    inputs = contents.inputs(project, jobs, archive)
    left_out = privacy.withheld(project, archive, inputs, without, publish)
    included = [path for path in inputs if path not in left_out]
    files = [*contents.results(project, archive), *included]
    citation = cite(project, authors, [project.config_file.name, *files])
    moved = contents.new_places(project, archive, included)
    needed = needs(project, archive)

    target = folder.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".littoral-") as scratch:
        staged = Path(scratch, "release")
        _copy(project, files, moved, staged)
        atomic.write(staged / "envs/needs.txt", needed.as_requirements())
        if moved:
            logger.info("Moving inputs from outside the project into the export, and rebuilding.")
        obstacles = proof.obstacles(project, staged, needed, left_out, rebuild=bool(moved))
        obstacles += proof.tied_to_this_machine(project, included)
        lacking = Lacking(sorted(left_out), obstacles, needed.programs)
        _add_descriptions(project, jobs, staged, citation, lacking)
        staged.replace(target)

    privacy.warn(project, included, left_out)
    if not citation.fields["authors"]:
        logger.warning("The export names no author. Give --author, or write a CITATION.cff.")
    if citation.edited:
        logger.warning("The export has changes that are not committed, and says so.")
    models = ", with the SBML models in its folder sbml" if any(target.glob("sbml/*.xml")) else ""
    logger.info("Wrote an RO-Crate to %s%s. %s", folder, models, citation.origin)
    absent = [f"{path} is absent" for path in lacking.inputs if not (project.root / path).exists()]
    return [f"The export cannot rebuild itself: {obstacle}." for obstacle in obstacles + absent]


def _refuse_bad_input(project: Project, folder: Path) -> None:
    results = project.root / layout.RESULTS
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("it exists and is no empty folder", "Name a new one", file=folder)
    if folder.resolve().is_relative_to(results.resolve()):
        raise InputError(
            "results/ belongs to the workflow", "Name a folder outside it", file=folder
        )
    require_upgraded(project)
    require_readable_papers(project)
    if as_recorded(project).overrides:
        raise InputError(
            "they were made with --config or --configfile, so an export would not rebuild them",
            "Write those values into config.yaml, and run `littoral run`",
            file=results,
        )


def _copy(project: Project, files: list[str], moved: dict[str, str], staged: Path) -> None:
    """Copy littoral and these files of the project. `moved` has the new places of some."""
    sources = contents.machinery(project)
    sources |= {path: project.root / path for path in files if not path.startswith("..")}
    sources |= {place: project.root / path for path, place in moved.items() if path in files}
    for place, source in sources.items():
        if source.is_dir():
            (staged / place).mkdir(parents=True, exist_ok=True)
        else:
            (staged / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, staged / place)
            if place == "run" or os.access(source, os.X_OK):
                (staged / place).chmod(0o755)
    atomic.write(staged / ".gitignore", contents.IGNORED)
    atomic.write(staged / project.config_file.name, contents.whole_config(project, moved))
    atomic.write(staged / "pyproject.toml", contents.pyproject(staged))


def _add_descriptions(
    project: Project, jobs: list[Job], staged: Path, citation: Citation, lacking: Lacking
) -> None:
    """Add the SBML models, the README, the citation files, the articles and last the crate."""
    for job in jobs:
        if job.stage == "judge":
            for name, document in sbml.models(job).items():
                atomic.write(staged / "sbml" / name, document)
    archive = Archive(staged / layout.RESULTS)
    # Only now is the id known, since the results may have been rebuilt in the export.
    citation.results = results_id(archive)
    has_models = any(staged.glob("sbml/*.xml"))
    atomic.write(staged / "README.md", readme(citation, lacking, has_models=has_models))
    atomic.write(staged / ".zenodo.json", zenodo_file(citation))
    # A CITATION.cff without authors is not valid.
    if citation.fields["authors"]:
        atomic.write(staged / "CITATION.cff", citation_file(citation))
    _add_articles(project, staged)
    Crate(staged, project, archive).write(jobs, citation)


def _add_articles(project: Project, staged: Path) -> None:
    written = [name for name, paper in project.papers.items() if has_manuscript(paper)]
    if written and not can_typeset():
        logger.warning(
            "The articles are in the export as Markdown only. For PDF, Word and LaTeX, "
            "get `littoral article` to work, and export again."
        )
        return
    for name in written:
        for path, content in article_files(project, name).items():
            atomic.write(staged / "articles" / name / path, content)
