"""Prepares a paper's conclusions for a reader, and groups the open ones by what they need.

A conclusion is open if its status is "cannot tell", and answered otherwise.
"""

from collections.abc import Iterable
from typing import NamedTuple

from littoral.claims.ledger import Row
from littoral.report import placeholders, wording
from littoral.report.results import PaperResults, require


class Conclusion(NamedTuple):
    """A row of conclusions.csv, with the reason and the figure that paper.yaml gives for it."""

    id: str
    text: str
    status: str
    because: str
    obstacle: str
    needs: str
    breaks_at: str
    about: str
    """Whether it is about the "model" or the "field", if paper.yaml says."""
    slots: list[str]
    rests_on: list[Row]
    figure: str | None

    @property
    def is_open(self) -> bool:
        return self.status == "cannot-tell"

    @property
    def what_would_change_it(self) -> str:
        """The breaking point. For an open conclusion, its obstacle and its needs come first."""
        if not self.is_open:
            return self.breaks_at
        needed = f"Needed: {wording.sentence(self.needs)}" if self.needs else ""
        parts = [wording.OBSTACLES.get(self.obstacle, ""), needed, self.breaks_at]
        return " ".join(filter(None, parts))


class OpenGroup(NamedTuple):
    """Open conclusions that the same data would settle, or that no data would settle."""

    label: str
    needs: str
    """A sentence that names those data."""
    conclusions: list[Conclusion]


def read_conclusions(results: PaperResults) -> list[Conclusion]:
    """Return a paper's conclusions, with the answered ones first."""
    conclusions = []
    for name, row in results.concluded.items():
        figure = results.about.conclusions[name].figure
        if figure:
            with results.errors_at_key(f"conclusions.{name}"):
                require(figure, results.figures, "figure")
        # The results of release 0.2.0 lack the columns that are read with `get`.
        conclusion = Conclusion(
            id=name,
            text=row["conclusion"],
            status=row["status"],
            because=placeholders.because(results, name),
            obstacle=row.get("obstacle", ""),
            needs=row.get("needs", ""),
            breaks_at=row.get("breaks_at", ""),
            about=row.get("about", ""),
            slots=row.get("slots", "").split(),
            rests_on=[results.deciding[claim] for claim in row["rests_on"].split()],
            figure=figure,
        )
        conclusions.append(conclusion)
    return sorted(conclusions, key=lambda conclusion: conclusion.is_open)


def group_open(results: PaperResults, conclusions: Iterable[Conclusion]) -> list[OpenGroup]:
    """Group the open conclusions by the slots or data that would settle them.

    Those that no data would settle, since the paper's words leave them open, come last.
    """
    groups: dict[frozenset[str], list[Conclusion]] = {}
    for each in sorted(conclusions, key=lambda conclusion: not conclusion.needs):
        if each.is_open:
            wanted = each.slots if each.needs and each.slots else [each.needs]
            groups.setdefault(frozenset(wanted), []).append(each)
    return [_group(results, members) for members in groups.values()]


def _group(results: PaperResults, members: list[Conclusion]) -> OpenGroup:
    needs = members[0].needs
    if not needs:
        reason = "The answer turns on how the paper's words are read, so no data would settle it."
        return OpenGroup("Left open", reason, members)
    if any(each.needs != needs for each in members):
        # They word their needs differently, so the slots that they share are described instead.
        slots = results.about.slots
        needs = "; ".join(
            f"{slots[name].description.rstrip('.')} (slot {name})" for name in members[0].slots
        )
    return OpenGroup("Needed", wording.sentence(needs), members)
