"""Writes the forms for a submission: ReScience C's metadata.yaml, and codecheck.yml.

Whatever an editor, a reviewer or a codechecker fills in is left empty.
"""

import re
from collections.abc import Iterable
from typing import Any

import yaml

from littoral.project import layout
from littoral.report import wording
from littoral.report.manuscript import BIBLIOGRAPHY, Author, Manuscript
from littoral.report.markup import plain_text
from littoral.report.results import PaperResults
from littoral.writing.markdown_text import unstyled

_UNNAMED = Author("Anonymous")


def rescience(results: PaperResults, manuscript: Manuscript) -> str:
    """Write metadata.yaml for github.com/ReScience/template, whose parser needs all these keys."""
    about = results.about
    authors = manuscript.authors or [_UNNAMED]
    affiliations = list(dict.fromkeys(author.affiliation for author in authors))
    listed: list[dict[str, Any]] = [
        {
            "name": author.name,
            "orcid": author.orcid or None,
            "email": author.email or None,
            "affiliations": str(affiliations.index(author.affiliation) + 1),
        }
        for author in authors
    ]
    # In that template, a star marks the corresponding author.
    listed[0]["affiliations"] += ",*"
    title = _for_tex(plain_text(manuscript.title))
    content = {
        "title": title if re.match(r"\[¬?Re\]", title) else f"{_prefix(results)} {title}",
        "authors": listed,
        "affiliations": [{"code": code, "name": name} for code, name in enumerate(affiliations, 1)],
        "keywords": ", ".join(manuscript.keywords),
        "code": _items(url=manuscript.repository, doi="", swh=""),
        "data": _items(url="", doi=""),
        "replication": _items(
            cite=_for_tex(unstyled(wording.citation(about))), bib="", url="", doi=about.doi
        ),
        "abstract": _for_tex(plain_text(manuscript.write_citations(manuscript.abstract))),
        "bibliography": BIBLIOGRAPHY,
        "type": "Replication",
        "domain": "Ecology",
        "language": "Python",
        "review": _items(url=""),
        "contributors": [
            {"name": None, "orcid": None, "role": role}
            for role in ("editor", "reviewer", "reviewer")
        ],
        "dates": _items(received="", accepted="", published=""),
        "article": _items(number="", doi="", url=""),
        "journal": _items(name="ReScience C", issn="2430-3658", volume="", issue=""),
    }
    head = "# For a submission to ReScience C, which needs the code's url. None has been made.\n"
    return head + _yaml(content)


def codecheck(results: PaperResults, manuscript: Manuscript, files: Iterable[str]) -> str:
    """Write the author's part of codecheck.org.uk/spec/config/1.0, with paths from the article."""
    comments = {"numbers.tex": "Every number and verdict"}
    for each in manuscript.figures:
        comments[f"figures/{each.figure}.png"] = " ".join(each.number.split())
    for path in files:
        if path.startswith("tables/"):
            comments[path] = f"A copy of {layout.result(results.id, path.removeprefix('tables/'))}"
    authors = [
        {"name": author.name, "ORCID": author.orcid} if author.orcid else {"name": author.name}
        for author in manuscript.authors or [_UNNAMED]
    ]
    content = {
        "version": "https://codecheck.org.uk/spec/config/1.0/",
        "manifest": [{"file": path, "comment": text} for path, text in comments.items()],
        "paper": {"title": plain_text(manuscript.title), "authors": authors},
        "source": f"`littoral run` and `littoral article {results.id}` recreate these files.",
    }
    if manuscript.repository:
        content["repository"] = manuscript.repository
    head = "%YAML 1.1\n---\n# No check has been made, and there is no certificate.\n"
    return head + _yaml(content)


def _prefix(results: PaperResults) -> str:
    """Return ReScience's mark for the title: "[¬Re]" if more conclusions fail than hold."""
    statuses = [row["status"] for row in results.concluded.values()]
    held = statuses.count("holds") + statuses.count("holds-corrected")
    return "[¬Re]" if statuses.count("does-not-hold") > held else "[Re]"


def _for_tex(text: str) -> str:
    """Escape &, % and #, since ReScience's template pastes a field into LaTeX as it is."""
    return re.sub(r"(?<!\\)[&%#]", r"\\\g<0>", text)


def _items(**values: str) -> list[dict[str, str | None]]:
    """Write a mapping as the template does: as a list, with one key in each item."""
    return [{key: value or None} for key, value in values.items()]


def _yaml(content: dict[str, Any]) -> str:
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)
