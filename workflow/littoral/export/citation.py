"""Says who made a release and from what, in the files that Zenodo and GitHub read."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from littoral.project.folder import Project
from littoral.project.release import VERSION
from littoral.provenance.revisions import git
from littoral.reading.encoding import read_text
from littoral.reading.yaml_file import read_yaml

_TEXT = {"type": "string"}
_CITATION = {
    "type": "object",
    "properties": {
        "authors": {"type": "array", "items": {"type": "object"}},
        "keywords": {"type": "array", "items": _TEXT},
        "license": {"type": ["string", "array"], "items": _TEXT},
        **dict.fromkeys(("title", "abstract", "repository-code", "doi"), _TEXT),
    },
}


@dataclass
class Citation:
    """What is needed to cite a release."""

    fields: dict[str, Any]
    """The content of the project's CITATION.cff, with defaults for what that lacks."""
    commit: str
    edited: bool
    """Whether the files differ from that commit."""
    tag: str
    by_committers: bool
    """Whether the authors were taken from the commits."""
    results: str = ""
    """The id of the results."""

    @property
    def version(self) -> str:
        """The commit's tag, or else the stated version and the results' id, as 1.0+3fa2c81b90de."""
        if self.tag and not self.edited:
            return self.tag
        return "+".join(str(part) for part in (self.fields.get("version"), self.results) if part)

    @property
    def licences(self) -> list[str]:
        """The SPDX ids of its licences. A CITATION.cff may give one, or a list to choose from."""
        given = self.fields.get("license") or []
        return [given] if isinstance(given, str) else [str(each) for each in given]

    @property
    def origin(self) -> str:
        """A sentence that names the results, littoral's version and the commit."""
        source = f" from commit {self.commit}" if self.commit else ""
        edits = ", with changes that were not committed" if self.edited else ""
        return f"Results {self.results}, made by littoral {VERSION}{source}{edits}."


def cite(project: Project, authors: Sequence[str], files: Collection[str]) -> Citation:
    """Gather the citation of a release of these files.

    Its authors are those given, or else those of CITATION.cff, or else those of the commits.
    """
    root = project.root
    path = root / "CITATION.cff"
    names = "; ".join(paper.name for paper in project.papers.values())
    fields = {
        "cff-version": "1.2.0",
        "message": "If you use these results, please cite them, and the papers that they test.",
        "title": f"Replication of {names}",
        "abstract": f"The data, code and results of a replication of {names}, made with littoral.",
        **(_read_citation(path) if path.is_file() else {}),
    }
    by_committers = not (authors or fields.get("authors"))
    if authors or by_committers:
        committers = reversed(_git(root, "log", "--format=%aN", "--", ".").splitlines())
        fields["authors"] = [_author(name) for name in dict.fromkeys(authors or committers)]
    commit = _git(root, "rev-parse", "HEAD")
    untracked = _git(root, "ls-files", "-z", "--others", "--exclude-standard").split("\0")
    changed = _git(root, "status", "--porcelain", "--untracked-files=no", "--", ".")
    edited = bool(commit and (changed or set(untracked).intersection(files)))
    tag = _git(root, "describe", "--tags", "--exact-match")
    return Citation(fields, commit, edited, tag, by_committers)


def _read_citation(path: Path) -> dict[str, Any]:
    fields: dict[str, Any] = read_yaml(path, _CITATION)
    if fields.get("version") is not None:
        # As it is written: YAML would take 1.10 for the number 1.1.
        fields["version"] = yaml.load(read_text(path), yaml.BaseLoader)["version"]
    return fields


def _git(root: Path, *words: str) -> str:
    return (git(root, *words) or b"").decode(errors="replace").strip()


def _author(name: str) -> dict[str, str]:
    """Turn "Family, Given", or the name of a group, into an author of CITATION.cff."""
    family, comma, given = (part.strip() for part in name.partition(","))
    return {"family-names": family, "given-names": given} if comma else {"name": name}


def name_of(author: dict[str, Any]) -> str:
    """Return an author of CITATION.cff as "Family, Given", or as the name of a group."""
    family = " ".join(str(author[k]) for k in ("name-particle", "family-names") if author.get(k))
    person = ", ".join(filter(None, (family, str(author.get("given-names") or ""))))
    return str(author.get("name") or person or author.get("alias") or "")


def citation_file(citation: Citation) -> str:
    content = citation.fields | {"version": citation.version}
    if citation.commit and not citation.edited:
        content["commit"] = citation.commit
    own = {"type": "other", "value": citation.results, "description": "The id of the results"}
    content["identifiers"] = [*(content.get("identifiers") or ()), own]
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)


def zenodo_file(citation: Citation) -> str:
    fields = citation.fields
    creators = [
        {
            "name": name_of(author),
            "affiliation": author.get("affiliation"),
            "orcid": str(author.get("orcid") or "").rpartition("/")[2],
        }
        for author in fields["authors"]
    ]
    notes = citation.origin
    if len(citation.licences) > 1:
        # Zenodo's field takes one licence.
        notes += f" Licences: {', '.join(citation.licences)}."
    related = []
    if repository := fields.get("repository-code"):
        related.append({"identifier": repository, "relation": "isSupplementTo"})
    content = {
        "upload_type": "software",
        "title": fields["title"],
        "description": fields["abstract"],
        "creators": [{key: value for key, value in each.items() if value} for each in creators],
        "version": citation.version,
        "license": next(iter(citation.licences), None),
        "keywords": fields.get("keywords"),
        "notes": notes,
        "related_identifiers": related,
    }
    filled = {key: value for key, value in content.items() if value}
    return json.dumps(filled, indent=1, ensure_ascii=False, default=str) + "\n"
