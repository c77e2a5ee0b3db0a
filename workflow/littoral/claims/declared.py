"""Reads data/<paper>/claims.csv: the claims, their readings and their expected verdicts."""

from collections.abc import Collection
from typing import NamedTuple

from littoral.errors import InputError
from littoral.project.paper import Paper
from littoral.reading.cells import read_cells
from littoral.vocabulary import AS_PRINTED, VERDICTS


class Claim(NamedTuple):
    line: int
    id: str
    reading: str
    evidence: str
    tolerance: str
    expected: str
    needs: str
    note: str


def read_claims(paper: Paper) -> list[Claim]:
    path, columns = paper.data / "claims.csv", Claim._fields[1:]
    cells = read_cells(path, expect=columns)
    positions = [cells.column(name) for name in columns]
    claims: dict[tuple[str, str], Claim] = {}
    allowed: dict[str, Collection[str]] = {
        "reading": [AS_PRINTED, *paper.description["corrections"]],
        "evidence": ["independent", "calibrated"],
        "tolerance": ["", *paper.description["tolerances"]],
        "expected": VERDICTS,
    }
    for line, row in zip(cells.lines, cells.rows, strict=True):
        claim = Claim(line, *(row[position] for position in positions))
        for column, words in allowed.items():
            if (word := getattr(claim, column)) not in words:
                remedy = f"Write one of: {', '.join(word or '(nothing)' for word in words)}"
                raise claim_error(paper, claim, column, f"'{word}' is not known", remedy)
        if claims.setdefault((claim.id, claim.reading), claim) is not claim:
            raise claim_error(paper, claim, "id", "the claim is listed twice", "Remove one row")
    for claim in claims.values():
        if (claim.id, AS_PRINTED) not in claims:
            cause = "a corrected claim has no as-printed row"
            raise claim_error(paper, claim, "reading", cause, "Add it: both are always shown")
    return list(claims.values())


def claim_error(paper: Paper, claim: Claim, column: str, cause: str, remedy: str) -> InputError:
    place = f"row {claim.line}, column {column}"
    return InputError(cause, remedy, file=paper.data / "claims.csv", place=place)
