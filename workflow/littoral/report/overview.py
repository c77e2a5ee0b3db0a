"""Gathers what the report and the summaries say of all papers together."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from littoral.claims.ledger import Row
from littoral.report.content import PaperContent
from littoral.vocabulary import STATUSES


def override_warning(overrides: dict[str, Any]) -> str:
    """Return the sentence that names any overrides of printed numbers and settings."""
    if not overrides:
        return ""
    listed = ", ".join(f"{key} = {value}" for key, value in overrides.items())
    return f"Made with these overrides of printed numbers or settings: {listed}."


@dataclass
class Overview:
    """The papers that are built, and what each page says of the results as a whole."""

    papers: list[PaperContent]
    left_out: list[str]
    """The ids of the project's papers that are not built."""
    version: str
    results_id: str
    warning: str
    """The text of `override_warning`."""

    @property
    def rows(self) -> list[Row]:
        return [row for paper in self.papers for row in paper.rows]

    @property
    def statuses(self) -> dict[str, int]:
        """How many conclusions have each status, even 0. It is empty if there is no conclusion."""
        found = Counter(each.status for paper in self.papers for each in paper.conclusions)
        return {status: found[status] for status in STATUSES if found}

    def declared(self, key: str) -> dict[str, str]:
        """Return the papers' texts under `key` in paper.yaml, each with the names of its papers.

        Papers that have the same text share one entry, in which commas part their names.
        """
        names: dict[str, list[str]] = {}
        for paper in self.papers:
            if sentence := " ".join(getattr(paper.about, key).split()):
                names.setdefault(sentence, []).append(paper.about.name)
        return {sentence: ", ".join(papers) for sentence, papers in names.items()}
