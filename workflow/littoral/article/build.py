"""Gathers all files of one paper's article."""

import logging
from importlib.util import find_spec

from littoral.article import submission
from littoral.article.document import document, pictures
from littoral.article.macros import numbers_file
from littoral.errors import InputError
from littoral.pipeline.freshness import require_fresh
from littoral.pipeline.verify import as_recorded
from littoral.project import layout
from littoral.project.folder import Project
from littoral.project.overrides import flattened
from littoral.provenance.lineage import Archive
from littoral.report.manuscript import BIBLIOGRAPHY, MANUSCRIPT, has_manuscript, read_manuscript
from littoral.report.overview import override_warning
from littoral.report.results import PaperResults

logger = logging.getLogger(__name__)

_DRAFT = "This is a draft. Its results were not checked against their inputs."


def can_typeset() -> bool:
    """Whether the extra `article` is installed."""
    return all(find_spec(name) for name in ("pypandoc", "typst"))


def article_files(project: Project, paper: str, *, draft: bool = False) -> dict[str, bytes]:
    """Return the content of each file, by its path in the article's folder.

    Only a `draft` may be made from stale results, and it says that it is one.
    """
    results = _results(project, paper, draft=draft)
    manuscript = read_manuscript(results)
    overrides = dict(flattened(results.project.overrides))
    warnings = [_DRAFT if draft else "", override_warning(overrides), manuscript.warning]
    notice = " ".join(filter(None, warnings))
    if notice:
        logger.warning("%s", notice)
    files = pictures(results, manuscript)
    for name in ("claims", "conclusions", *results.about.headline):
        if name in results.table_names and name not in results.figures:
            files[f"tables/{name}.csv"] = results.file(f"{name}.csv").read_bytes()
    files["numbers.tex"] = numbers_file(results).encode()
    files["codecheck.yml"] = submission.codecheck(results, manuscript, files).encode()
    files["metadata.yaml"] = submission.rescience(results, manuscript).encode()
    files[BIBLIOGRAPHY] = manuscript.bibtex.encode()

    # Imported late, so that this module can say that the extra is missing.
    from littoral.article.typesetting import typeset

    source = results.about.data / MANUSCRIPT
    return typeset(document(results, manuscript, notice), files, source) | files


def _results(project: Project, name: str, *, draft: bool) -> PaperResults:
    """Return a paper's results, after checking that an article can be made of them."""
    paper = project.paper(name)
    if not can_typeset():
        remedy = "Use `./run article`, or install them with `pip install 'littoral[article]'`"
        raise InputError("an article needs pandoc and Typst", remedy)
    if not has_manuscript(paper):
        remedy = "Write one; its text may be as short as `{conclusions:answered}`"
        raise InputError("there is no manuscript", remedy, file=paper.data / MANUSCRIPT)
    if not draft:
        require_fresh(project, name)
    archive = Archive(project.root / layout.RESULTS)
    if f"judge_{name}" not in archive.records:
        raise InputError(f"{name} has no results", f"Run `littoral run {name}` first")
    return PaperResults(as_recorded(project), paper, archive)
