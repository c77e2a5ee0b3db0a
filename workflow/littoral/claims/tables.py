"""Makes the tables that the judge job writes for a paper."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import NamedTuple

from littoral.claims.assembling import assemble, check_needs
from littoral.claims.breaking import in_words
from littoral.claims.computed import Controls
from littoral.claims.conclusions import check_links, conclusions, deciding_rows, left_out
from littoral.claims.evidence import Evidence
from littoral.claims.judged import Judged
from littoral.claims.ledger import COLUMNS, CONCLUSION_COLUMNS
from littoral.claims.power import Power, check_breakdowns, fitted_rows, measured_rows
from littoral.claims.printed import Cell
from littoral.claims.wrong_models import ranges
from littoral.project.declarations import BreakingPoints
from littoral.project.paper import Paper
from littoral.vocabulary import PASSES

logger = logging.getLogger(__name__)

Row = Mapping[str, object]
"""The cells of one row, by column. A column that is left out is empty."""


class Layout(NamedTuple):
    caption: str
    columns: Sequence[str]


def _layout(caption: str, columns: str) -> Layout:
    return Layout(caption, columns.split())


LAYOUTS = {
    "claims": Layout("This paper's rows of the ledger.", COLUMNS),
    "conclusions": Layout("What the paper concludes, and whether it holds.", CONCLUSION_COLUMNS),
    "choices": _layout(
        "How many other defensible choices of each kind give the same answer as ours.",
        "subject id choice tried agree set_aside",
    ),
    "choices_tried": _layout(
        "Each claim under each other choice of ours, with the reason if that does not count.",
        "id choice alternative computed verdict agrees set_aside",
    ),
    "criterion_controls": _layout(
        "How often each criterion passes where its effect is built in, and where it is absent.",
        "id reading alternative passes_present runs_present passes_absent runs_absent result how",
    ),
    "breaking_points": _layout(
        "The nearest change of one printed parameter that turns each answered conclusion.",
        "conclusion parameter quantity printed breaks_at factor searched runs broke_down",
    ),
    "left_out": _layout(
        "The statements that do not pass and are in no conclusion, with the reason.",
        "id quantity verdict reason",
    ),
    "power": _layout(
        "How many deliberately wrong models pass all the passing model claims of each group.",
        "group claims wrong_models passed false_pass rivals unfair broke_down first_breakdown",
    ),
    "tested_parameters": _layout(
        "Whether any independent verdict changes when one parameter alone is wrong.",
        "id quantity printed low high tested failing_claims",
    ),
    "rival_shapes": _layout(
        "How each model of another form does on the claims that the paper's own passes.",
        "shape description fair id reading result",
    ),
}


class Tables:
    """A paper's judged tables. `rows` gives any table that `LAYOUTS` names."""

    def __init__(self, paper: Paper, cells: Mapping[str, Cell], evidence: Evidence) -> None:
        self._paper = paper
        self._cells = cells
        self._rivals = evidence.rivals
        self.ledger = assemble(paper, cells, evidence)
        check_needs(paper, self.ledger)
        check_links(paper)
        self._deciding = [judged for judged in self.ledger if judged.is_deciding]
        self._concluded = conclusions(paper, self.ledger)
        self._searches = {search.conclusion: search for search in evidence.searches}
        if paper.wrong_models:
            self._add_false_passes()

    def _add_false_passes(self) -> None:
        check_breakdowns(self._paper, self._rivals)
        fitted = {judged.key for judged, _ in fitted_rows(self._paper, self.ledger)}
        self._power = Power(self._rivals, fitted)
        measured = measured_rows(self._paper, self.ledger)
        self._passes = {judged.key: judged for judged in measured if judged.verdict in PASSES}
        for key, judged in self._passes.items():
            judged.false_pass = self._power.share([key]).false_pass

    def rows(self, name: str) -> list[list[object]]:
        """Return the rows of a table, from the method of its name, in the order of its columns."""
        columns = LAYOUTS[name].columns
        return [[row.get(column, "") for column in columns] for row in getattr(self, name)()]

    def claims(self) -> list[Row]:
        return [judged.row() for judged in self.ledger]

    def conclusions(self) -> Iterator[Row]:
        plan = self._paper.breaking_points or BreakingPoints()
        for conclusion in self._concluded:
            search = self._searches.get(conclusion.id)
            searched = in_words(search, self._cells, plan) if search else ""
            yield conclusion.row(self._paper.id, searched)

    def choices(self) -> Iterator[Row]:
        for conclusion in self._concluded:
            answers = [
                (choice, None if status is None else status == conclusion.ours)
                for (choice, _), status in conclusion.alternatives.items()
            ]
            yield from _counted("conclusion", conclusion.id, answers)
        for judged in self._deciding:
            answers = [
                (tried.choice, None if tried.set_aside else tried.agrees) for tried in judged.tried
            ]
            yield from _counted("claim", judged.claim.id, answers)

    def choices_tried(self) -> Iterator[Row]:
        for judged in self._deciding:
            for tried in judged.tried:
                yield {
                    "id": judged.claim.id,
                    "choice": tried.choice,
                    "alternative": tried.name,
                    "computed": float(tried.result.value),
                    "verdict": tried.outcome,
                    "agrees": "yes" if tried.agrees else "no",
                    "set_aside": tried.set_aside,
                }

    def criterion_controls(self) -> Iterator[Row]:
        relied_on = {judged.key for each in self._concluded for judged in each.claims}
        for judged in self.ledger:
            if not judged.result:
                continue
            claim = {"id": judged.claim.id, "reading": judged.claim.reading}
            if controls := judged.result.controls:
                yield claim | _control_cells(controls)
            elif judged.key in relied_on and judged.cell.role == "statement":
                yield claim | {"result": "not run"}
            for tried in judged.tried:
                if controls := tried.result.controls:
                    yield claim | _control_cells(controls, f"{tried.choice} = {tried.name}")

    def breaking_points(self) -> Iterator[Row]:
        for conclusion in self._concluded:
            search = self._searches.get(conclusion.id)
            if not search or conclusion.obstacle:
                continue
            if search.first_breakdown:
                message = "%d runs of the search for %s broke down, the first with %s"
                logger.warning(message, search.broke_down, conclusion.id, search.first_breakdown)
            row = {
                "conclusion": conclusion.id,
                "searched": " ".join(search.searched) if search.possible else "",
                "runs": search.runs,
                "broke_down": search.broke_down,
            }
            if search.value is not None:
                cell = self._cells[search.parameter]
                row |= {
                    "parameter": search.parameter,
                    "quantity": cell.quantity,
                    "printed": cell.printed,
                    "breaks_at": search.value,
                    "factor": search.value / cell.value,
                }
            yield row

    def left_out(self) -> Iterator[Row]:
        statements = left_out(self._paper, self.ledger, self._concluded)
        if unexplained := [judged.claim.id for judged, reason in statements if not reason]:
            logger.warning(
                "statements that do not pass are in no conclusion: %s. Add each to a `rests_on` "
                "in paper.yaml, or give the reason under `left_out`.",
                ", ".join(unexplained),
            )
        for judged, reason in statements:
            yield judged.row() | {"reason": reason}

    @property
    def _independent_passes(self) -> list[Judged]:
        passes = self._passes.values()
        return [row for row in passes if row.is_deciding and row.claim.evidence == "independent"]

    def power(self) -> Iterator[Row]:
        assert self._paper.wrong_models
        groups = {
            name: deciding_rows(self._paper, self.ledger, ids, f"wrong_models.groups.{name}")
            for name, ids in self._paper.wrong_models.groups.items()
        }
        for conclusion in self._concluded:
            if conclusion.status.startswith("holds"):
                groups[f"conclusion {conclusion.id}"] = conclusion.claims
        groups["all independent passes of a model"] = self._independent_passes
        for name, group in groups.items():
            if rows := [judged.key for judged in group if judged.key in self._passes]:
                share = self._power.share(rows)
                yield {
                    "group": name,
                    "claims": " ".join(claim for claim, _ in rows),
                    "wrong_models": share.judged,
                    "passed": share.passed,
                    "false_pass": share.false_pass,
                    "rivals": share.family,
                    "unfair": share.unfair,
                    "broke_down": share.broke_down,
                    "first_breakdown": share.first_breakdown,
                }

    def tested_parameters(self) -> Iterator[Row]:
        misses = [
            judged
            for judged in self._deciding
            if judged.verdict == "differs" and judged.claim.evidence == "independent"
        ]
        rows = [judged.key for judged in self._independent_passes + misses]
        for name, allowed in ranges(self._paper, self._cells).items():
            tested, failing = self._power.tests(name, rows)
            yield {
                "id": name,
                "quantity": self._cells[name].quantity,
                "printed": self._cells[name].printed,
                "low": allowed.low,
                "high": allowed.high,
                "tested": tested,
                "failing_claims": failing,
            }

    def rival_shapes(self) -> Iterator[Row]:
        assert self._paper.wrong_models
        for rival in self._rivals:
            if rival.family != "shapes":
                continue
            shape = {
                "shape": rival.name,
                "description": self._paper.wrong_models.shapes[rival.name].description,
                "fair": "yes" if rival.fair else "no",
            }
            for attempt in rival.attempts:
                yield shape | asdict(attempt)
            if not rival.attempts:
                yield shape


def _counted(subject: str, name: str, answers: Sequence[tuple[str, bool | None]]) -> Iterator[Row]:
    """Yield a row of choices.csv for each kind of choice.

    Each answer is a kind of choice and whether its alternative agrees, or None if that is set
    aside.
    """
    for choice in dict.fromkeys(kind for kind, _ in answers):
        own = [agrees for kind, agrees in answers if kind == choice]
        yield {
            "subject": subject,
            "id": name,
            "choice": choice,
            "tried": own.count(True) + own.count(False),
            "agree": own.count(True),
            "set_aside": own.count(None),
        }


def _control_cells(controls: Controls, alternative: str = "") -> dict[str, object]:
    passes_present, passes_absent = controls.shares
    runs_present, runs_absent = controls.runs
    return {
        "alternative": alternative,
        "passes_present": passes_present,
        "runs_present": runs_present,
        "passes_absent": passes_absent,
        "runs_absent": runs_absent,
        "result": "fails" if controls.fault else "sound",
        "how": controls.how,
    }
