"""Puts a paper's ledger together from its declared claims and the results of its judge steps."""

from collections.abc import Mapping, Sequence

from littoral.claims.alternatives import add_alternatives
from littoral.claims.declared import Claim, claim_error, is_claim, read_claims
from littoral.claims.evidence import Evidence, Ours
from littoral.claims.judged import Judged
from littoral.claims.printed import Cell
from littoral.errors import InputError, nearest
from littoral.project.paper import Paper
from littoral.vocabulary import AS_PRINTED


def assemble(paper: Paper, cells: Mapping[str, Cell], evidence: Evidence) -> list[Judged]:
    """Return the paper's ledger, with one row for each row of claims.csv, in the same order."""
    claims = read_claims(paper, cells)
    _check_printed(paper, cells, claims)
    _check_complete(paper, cells, claims, evidence.ours)
    results = {ours.key: ours for ours in evidence.ours}
    ledger = []
    for claim in claims:
        judged = Judged(claim, cells[claim.id], paper, test=claim.test or "model")
        if ours := results.get(judged.key):
            judged.result = ours.result
            judged.step = ours.step
            judged.rounding = ours.rounding
            if not (claim.test or ours.reads_tables):
                judged.test = "arithmetic"
        ledger.append(judged)
    add_alternatives(ledger, evidence.others)
    return ledger


def check_needs(paper: Paper, ledger: Sequence[Judged]) -> None:
    """Refuse a claim that nothing computes, unless it names the input that is missing."""
    for judged in ledger:
        if not (judged.result or judged.claim.needs):
            cause = f"nothing computes '{judged.claim.id}'"
            remedy = "Return it from a step in judge.py, or name the input that is missing"
            raise claim_error(paper, judged.claim, "needs", cause, remedy)


def _check_printed(paper: Paper, cells: Mapping[str, Cell], claims: Sequence[Claim]) -> None:
    """Refuse a row of claims.csv whose id is not printed in the paper."""
    for claim in claims:
        if claim.id not in cells or cells[claim.id].role == "blank":
            others = [name for name in cells if name != claim.id]
            remedy = nearest(claim.id, others) or f"Take an id from {paper.results}/printed.csv"
            raise claim_error(paper, claim, "id", f"no value is printed as '{claim.id}'", remedy)


def _check_complete(
    paper: Paper, cells: Mapping[str, Cell], claims: Sequence[Claim], results: Sequence[Ours]
) -> None:
    """Refuse a printed result, a statement or a value of ours that has no row in claims.csv."""
    declared = {claim.key for claim in claims}
    wanted = [(name, AS_PRINTED) for name, cell in cells.items() if is_claim(name, cell)]
    wanted += [ours.key for ours in results]
    for name, reading in wanted:
        if (name, reading) not in declared:
            raise InputError(
                f"no row for '{name}' ({reading})",
                "Add one, or a pattern with *: every printed result and computed value is judged",
                file=paper.data / "claims.csv",
            )
