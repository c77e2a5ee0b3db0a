"""Counts the wrong models that pass a claim too, and finds which parameters the claims test."""

import logging
import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial

from littoral.claims.conclusions import conclusions, deciding_rows
from littoral.claims.evidence import Attempt, Key, Rival
from littoral.claims.judged import Judged
from littoral.errors import InputError
from littoral.project.paper import Paper
from littoral.vocabulary import PASSES

logger = logging.getLogger(__name__)


def measured_rows(paper: Paper, ledger: Sequence[Judged]) -> list[Judged]:
    """Return the rows on which false passes are measured: those that the paper's model passes."""
    assert paper.wrong_models
    return [
        judged
        for judged in ledger
        if judged.test == "model"
        and judged.outcome in PASSES
        and judged.step not in paper.wrong_models.skip
        and judged.step not in paper.output_steps
    ]


def missed_rows(paper: Paper, ledger: Sequence[Judged]) -> list[Judged]:
    """Return the deciding rows that the paper's own model misses, but a wrong one might pass.

    To save time, they are taken only from the steps of the conclusions, and from the steps that are
    run for wrong models anyway.
    """
    assert paper.wrong_models
    steps = {judged.step for judged in measured_rows(paper, ledger)}
    steps |= {judged.step for each in conclusions(paper, ledger) for judged in each.claims}
    steps -= paper.wrong_models.skip.keys()
    return [
        judged
        for judged in ledger
        if judged.is_deciding
        and judged.test == "model"
        and judged.outcome == "differs"
        and judged.step in steps
    ]


def fitted_rows(paper: Paper, ledger: Sequence[Judged]) -> list[tuple[Judged, float | None]]:
    """Return the rows that a wrong model must match to be fair, from `must_match`.

    Each comes with the relative miss that is allowed, or with None if the row must pass.
    """
    assert paper.wrong_models
    key = "wrong_models.must_match"
    error = partial(InputError, file=paper.data / "paper.yaml", place=f"key {key}")
    rows = []
    for pattern, within in paper.wrong_models.must_match.items():
        for judged in deciding_rows(paper, ledger, [pattern], key):
            name = judged.claim.id
            if not judged.result:
                raise error(f"nothing computes '{name}'", "Name a claim that is computed")
            if within != "pass" and judged.cell.role == "statement":
                raise error(f"the statement '{name}' has no printed value", "Write `pass`")
            rows.append((judged, None if within == "pass" else within))
    return rows


@dataclass
class Share:
    """How one family of wrong models did on some rows together."""

    family: str
    judged: int = 0
    """How many models passed or failed. Unfair, undecided and broken ones are not among them."""
    passed: int = 0
    unfair: int = 0
    broke_down: int = 0
    first_breakdown: str = ""

    @property
    def false_pass(self) -> float:
        return round(self.passed / self.judged, 4) if self.judged else math.nan


class Power:
    """How the wrong models of one paper did on its rows."""

    def __init__(self, rivals: Sequence[Rival], fitted: Collection[Key]) -> None:
        """`fitted` has the rows that a wrong model must match to be a fair rival."""
        self._rivals = rivals
        self._fitted = fitted
        self._by_row = {
            rival.number: {attempt.key: attempt for attempt in rival.attempts} for rival in rivals
        }

    def _attempts(self, rival: Rival, rows: Collection[Key]) -> list[Attempt]:
        """Return a model's attempts at these rows. It has none at a row that it cannot affect."""
        attempts = self._by_row[rival.number]
        return [attempts[row] for row in rows if row in attempts]

    def _family(self, family: str) -> list[Rival]:
        return [rival for rival in self._rivals if rival.family == family]

    def share(self, rows: Collection[Key]) -> Share:
        """Return how many wrong models pass all these rows.

        Drawn parameters and other shapes are counted apart, and the higher share is returned.
        """
        relevant = [rival for rival in self._family("shapes") if self._attempts(rival, rows)]
        drawn = self._count("parameters", self._family("parameters"), rows)
        shapes = self._count("shapes", relevant, rows)
        measured = [share for share in (drawn, shapes) if share.judged]
        return max(measured, key=lambda share: share.false_pass, default=drawn)

    def _count(self, family: str, rivals: Sequence[Rival], rows: Collection[Key]) -> Share:
        # A model is fair only if it matches the fitted rows. So on those rows alone the unfair ones
        # count too, or the share would say nothing.
        only_fitted = all(row in self._fitted for row in rows)
        share = Share(family)
        for rival in rivals:
            attempts = self._attempts(rival, rows)
            results = {attempt.result for attempt in attempts}
            if not (rival.fair or only_fitted):
                share.unfair += 1
            elif "broke down" in results:
                share.broke_down += 1
                share.first_breakdown = share.first_breakdown or _first_cause(attempts)
            elif "failed" in results:
                share.judged += 1
            elif "undecided" not in results:
                share.judged += 1
                share.passed += 1
        return share

    def tests(self, parameter: str, rows: Collection[Key]) -> tuple[str, int]:
        """Return whether these rows test a parameter (yes, no or unknown), and how many do.

        A row tests it if its verdict changes when that parameter alone is wrong.
        """
        own = [rival for rival in self._family("alone") if rival.name == parameter]
        attempts = [attempt for rival in own for attempt in self._attempts(rival, rows)]
        changed = {attempt.key for attempt in attempts if attempt.result in ("failed", "turns")}
        if changed:
            return "yes", len(changed)
        if all(attempt.result in ("passes", "stays") for attempt in attempts):
            return "no", 0
        return "unknown", 0


def _first_cause(attempts: Sequence[Attempt]) -> str:
    """Return the error of the first attempt that broke down, or "" if none did."""
    return next((attempt.cause for attempt in attempts if attempt.result == "broke down"), "")


def check_breakdowns(paper: Paper, rivals: Sequence[Rival]) -> None:
    """Warn if some wrong models broke down, and raise an error if most did on one claim.

    A bug in the step is then likelier than so many wild models.
    """
    by_row: dict[Key, list[Attempt]] = defaultdict(list)
    for rival in rivals:
        for attempt in rival.attempts:
            by_row[attempt.key].append(attempt)
    for (claim, _), attempts in by_row.items():
        count = sum(attempt.result == "broke down" for attempt in attempts)
        if count > len(attempts) / 2:
            raise InputError(
                f"{count} of {len(attempts)} wrong models break down on '{claim}', "
                f"the first with {_first_cause(attempts).rstrip('.')}",
                "Mend the step, narrow the ranges, or name the step under `skip`",
                file=paper.data / "paper.yaml",
                place="key wrong_models",
            )
    if causes := [cause for rival in rivals if (cause := _first_cause(rival.attempts))]:
        message = "%d of %d wrong models broke down, the first with %s"
        logger.warning(message, len(causes), len(rivals), causes[0])
