"""Derives a conclusion's status from its claims, and says what would settle or change it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from littoral.claims.judged import Judged, Tried
from littoral.claims.printed import matching
from littoral.errors import InputError, nearest
from littoral.project.declarations import DeclaredConclusion
from littoral.project.paper import Paper
from littoral.vocabulary import PASSES
from littoral.writing.markdown_text import one_line

_NAMES_SHOWN = 3


@dataclass
class Conclusion:
    """A conclusion of paper.yaml, with the judged claims that it rests on."""

    id: str
    declared: DeclaredConclusion
    claims: list[Judged]
    """The deciding row of each claim that it rests on."""

    def status_with(self, outcomes: Mapping[str, str]) -> str:
        """Return the status that it would have if some claims, by id, had other outcomes.

        A calibrated claim counts as untestable, since its value helped to fit the model.
        """
        found = set()
        for judged in self.claims:
            if judged.claim.evidence == "calibrated":
                found.add("untestable")
            else:
                found.add(outcomes.get(judged.claim.id, judged.outcome))
        if "differs" in found:
            return "does-not-hold"
        if "untestable" in found:
            return "cannot-tell"
        return "holds-corrected" if "corrected" in found else "holds"

    @property
    def ours(self) -> str:
        """The status under the choices that we made."""
        return self.status_with({})

    @cached_property
    def alternatives(self) -> dict[tuple[str, str], str | None]:
        """The status under each alternative, by (choice, name), or None if that is set aside."""
        tried_on: dict[tuple[str, str], dict[str, Tried]] = defaultdict(dict)
        for judged in self.claims:
            for tried in judged.tried:
                tried_on[tried.choice, tried.name][judged.claim.id] = tried
        statuses: dict[tuple[str, str], str | None] = {}
        for alternative, claims in tried_on.items():
            outcomes = {name: each.outcome for name, each in claims.items() if not each.set_aside}
            statuses[alternative] = self.status_with(outcomes) if outcomes else None
        return statuses

    @property
    def _flips(self) -> list[tuple[str, str]]:
        """The alternatives that count and give another status than ours."""
        return [key for key, status in self.alternatives.items() if status not in (None, self.ours)]

    @property
    def status(self) -> str:
        """The reported status: ours, or cannot-tell if an alternative that counts flips it."""
        return "cannot-tell" if self._flips else self.ours

    @property
    def robustness(self) -> float:
        """The share of the choices that count, ours included, that give the commonest answer."""
        answers = Counter([self.ours, *filter(None, self.alternatives.values())])
        return max(answers.values()) / answers.total()

    @property
    def obstacle(self) -> str:
        """Why we cannot tell (data, calibration or choice), or "" if we can."""
        if self.status != "cannot-tell":
            return ""
        if self.declared.obstacle:
            return self.declared.obstacle
        if self.ours != "cannot-tell":
            return "choice"
        if any(judged.outcome == "untestable" for judged in self.claims):
            return "data"
        return "calibration"

    @property
    def _lacks_data(self) -> bool:
        return self.obstacle in ("data", "calibration")

    @property
    def needs(self) -> str:
        """The data that would settle it, and the slots that take them."""
        if not self._lacks_data:
            return ""
        wanted = [self.declared.needs] if self.declared.needs else map(_need, self.claims)
        text = "; ".join(dict.fromkeys(one_line(need).rstrip(".") for need in wanted if need))
        if slots := self.declared.slots:
            text += f" ({'slot' if len(slots) == 1 else 'slots'} {', '.join(slots)})"
        return text.strip()

    def breaks_at(self, searched: str) -> str:
        """Say where the answer turns. `searched` describes the search for a breaking point."""
        sentences = [judged.result.breaks_at for judged in self.claims if judged.result]
        if self.obstacle == "choice" and not any(sentences):
            sentences.append(self._flips_in_words())
        if not self.obstacle:
            sentences.append(searched)
            if not any(sentences):
                return "We have not searched for a change that would turn this answer."
        return " ".join(dict.fromkeys(filter(None, sentences)))

    def _flips_in_words(self) -> str:
        named = [f"{choice} = {name}" for choice, name in self._flips]
        if len(named) > _NAMES_SHOWN:
            named = [*named[:_NAMES_SHOWN], f"{len(named) - _NAMES_SHOWN} other choices"]
        return f"The answer changes with {' or '.join(named)}." if named else ""

    def row(self, paper: str, searched: str) -> dict[str, object]:
        """Return its row of conclusions.csv."""
        return {
            "paper": paper,
            "id": self.id,
            "conclusion": one_line(self.declared.text),
            "status": self.status,
            "rests_on": " ".join(judged.claim.id for judged in self.claims),
            "robustness": round(self.robustness, 3),
            "obstacle": self.obstacle,
            "needs": self.needs,
            "breaks_at": self.breaks_at(searched),
            "about": self.declared.about,
            "part_of": self.declared.part_of,
            "slots": " ".join(self.declared.slots) if self._lacks_data else "",
        }


def _need(judged: Judged) -> str:
    """Return what one claim lacks, or "" if it has an independent verdict."""
    claim = judged.claim
    if claim.evidence == "calibrated":
        return claim.needs or "observations that did not help to fit the model"
    if judged.verdict != "untestable":
        return ""
    if judged.doubt and not claim.needs:
        return f"a fair test of {claim.id}, since {judged.doubt}"
    return claim.needs


def conclusions(paper: Paper, ledger: Sequence[Judged]) -> list[Conclusion]:
    """Return the conclusions of paper.yaml, each with the rows that it rests on."""
    found = []
    for name, declared in paper.conclusions.items():
        claims = deciding_rows(paper, ledger, declared.rests_on, f"conclusions.{name}.rests_on")
        found.append(Conclusion(name, declared, claims))
    return found


def check_links(paper: Paper) -> None:
    """Refuse a conclusion that names a slot, or another conclusion, that is not declared."""
    for name, declared in paper.conclusions.items():
        for slot in declared.slots:
            if slot not in paper.slots:
                raise unknown(paper, "slot", slot, paper.slots, f"conclusions.{name}.slots")
        others = paper.conclusions.keys() - {name}
        if declared.part_of and declared.part_of not in others:
            key = f"conclusions.{name}.part_of"
            raise unknown(paper, "other conclusion", declared.part_of, others, key)


def deciding_rows(
    paper: Paper, ledger: Sequence[Judged], patterns: Iterable[str], key: str
) -> list[Judged]:
    """Return the deciding rows of the claims that match the patterns under `key` in paper.yaml."""
    deciding = {judged.claim.id: judged for judged in ledger if judged.is_deciding}
    names = []
    for pattern in patterns:
        if not (found := matching(pattern, deciding)):
            raise unknown(paper, "claim", pattern, deciding, key)
        names += found
    return [deciding[name] for name in dict.fromkeys(names)]


def left_out(
    paper: Paper, ledger: Sequence[Judged], concluded: Sequence[Conclusion]
) -> list[tuple[Judged, str]]:
    """Return the statements that do not pass and are in no conclusion, each with its reason.

    Such a statement might overturn a conclusion, so none may go unmentioned.
    """
    reasons = {
        judged.claim.id: reason
        for pattern, reason in paper.left_out.items()
        for judged in deciding_rows(paper, ledger, [pattern], "left_out")
    }
    used = {judged.claim.id for conclusion in concluded for judged in conclusion.claims}
    statements = [row for row in ledger if row.is_deciding and row.cell.role == "statement"]
    return [
        (judged, one_line(reasons.get(judged.claim.id, "")))
        for judged in statements
        if judged.verdict not in PASSES and judged.claim.id not in used
    ]


def unknown(paper: Paper, kind: str, name: str, known: Collection[str], key: str) -> InputError:
    """Return the error for a name under `key` in paper.yaml that refers to nothing."""
    return InputError(
        f"there is no {kind} '{name}'",
        nearest(name, known) or f"Correct the name, or add the {kind}",
        file=paper.data / "paper.yaml",
        place=f"key {key}",
    )
