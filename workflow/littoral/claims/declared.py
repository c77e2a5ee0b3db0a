"""Reads data/<paper>/claims.csv: the claims, their readings and their expected verdicts."""

from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase
from typing import NamedTuple

from littoral.claims.printed import Cell, read_printed
from littoral.errors import InputError, nearest
from littoral.project import layout
from littoral.project.paper import Paper
from littoral.reading.cells import read_cells
from littoral.reading.header import plain_name
from littoral.vocabulary import AS_PRINTED, TESTS, VERDICTS


class Claim(NamedTuple):
    """A row of claims.csv, with its line in that file."""

    line: int
    id: str
    expected: str
    reading: str = AS_PRINTED
    evidence: str = "independent"
    tolerance: str = ""
    needs: str = ""
    note: str = ""
    test: str = ""
    """The kind of test, such as "model". If it is empty, `assemble` works it out."""
    deciding: str = ""

    @property
    def key(self) -> tuple[str, str]:
        return self.id, self.reading


_COLUMNS = [name for name in Claim._fields if name != "line"]
_REQUIRED = ("id", "expected")


def read_claims(paper: Paper, cells: Mapping[str, Cell] | None = None) -> list[Claim]:
    """Return one `Claim` for each row of the ledger, with patterns expanded.

    Patterns are matched against `cells`, by default the printed numbers in the paper's results.
    """
    if cells is None:
        cells = read_printed(paper.root / layout.printed(paper.id))
    claims = _expanded(paper, read_as_written(paper), cells)
    as_printed = {claim.id for claim in claims if claim.reading == AS_PRINTED}
    for claim in claims:
        if claim.id not in as_printed:
            cause = "a corrected claim has no as-printed row"
            raise claim_error(paper, claim, "reading", cause, "Add it: both are always shown")
    return _with_deciding(paper, claims)


def read_as_written(paper: Paper) -> list[Claim]:
    """Return the rows of claims.csv, each checked by itself. Patterns are not expanded."""
    table = read_cells(paper.data / "claims.csv", expect=_REQUIRED)
    header = set(map(plain_name, table.header))
    columns = {name: table.column(name) for name in _COLUMNS if name in header or name in _REQUIRED}
    _check_header(paper, table.header, columns)
    claims: dict[tuple[str, str], Claim] = {}
    for line, row in zip(table.lines, table.rows, strict=True):
        claim = Claim(line, **{name: row[place] for name, place in columns.items()})
        _check_words(paper, claim)
        if claim.key in claims:
            raise claim_error(paper, claim, "id", "the claim is listed twice", "Remove one row")
        claims[claim.key] = claim
    return list(claims.values())


def _check_header(paper: Paper, header: list[str], found: Collection[str]) -> None:
    """Refuse a misspelt name of a column whose default would change a verdict.

    Any other unknown column is taken to be the user's own, and is ignored.
    """
    absent = [name for name in ("reading", "evidence", "tolerance") if name not in found]
    for name in header:
        if plain_name(name) not in found and (remedy := nearest(plain_name(name), absent)):
            file = paper.data / "claims.csv"
            raise InputError(f"'{name}' is not a known column", remedy, file=file, place="header")


def _check_words(paper: Paper, claim: Claim) -> None:
    """Refuse a row that has an unknown word in a column with a fixed set of words."""
    allowed: dict[str, Collection[str]] = {
        "reading": [AS_PRINTED, *paper.corrections],
        "evidence": ["independent", "calibrated"],
        "tolerance": ["", *paper.tolerances],
        "expected": VERDICTS,
        "test": ["", *TESTS],
        "deciding": ["", "yes", "no"],
    }
    for column, words in allowed.items():
        if (word := getattr(claim, column)) not in words:
            remedy = f"Write one of: {', '.join(each or '(nothing)' for each in words)}"
            raise claim_error(paper, claim, column, f"'{word}' is not known", remedy)


def _expanded(paper: Paper, rows: list[Claim], cells: Mapping[str, Cell]) -> list[Claim]:
    """Replace each row whose id has a `*` by the claims that match it. The `*` matches dots too.

    A claim's own row overrides any pattern, and a later pattern overrides an earlier one.
    """
    names = [name for name, cell in cells.items() if is_claim(name, cell)]
    taken = {row.key for row in rows}
    claims: list[Claim] = []
    for row in reversed(rows):
        if "*" not in row.id:
            claims.insert(0, row)
            continue
        matches = [name for name in names if fnmatchcase(name, row.id)]
        if not matches:
            cause = f"no printed result or statement matches '{row.id}'"
            raise claim_error(paper, row, "id", cause, f"See {layout.printed(paper.id)} for ids")
        new = [row._replace(id=name) for name in matches if (name, row.reading) not in taken]
        claims = new + claims
        taken |= {claim.key for claim in new}
    return claims


def is_claim(name: str, cell: Cell) -> bool:
    """Return whether it is this paper's result or statement. Other papers' ids have a colon."""
    return cell.role in ("result", "statement") and ":" not in name


def _with_deciding(paper: Paper, claims: list[Claim]) -> list[Claim]:
    """Mark each row as deciding or not. Where a claim has no mark, its as-printed row decides."""
    readings: dict[str, str] = {}
    for claim in claims:
        if claim.deciding == "yes":
            if claim.id in readings:
                cause = f"two rows of '{claim.id}' are deciding"
                raise claim_error(paper, claim, "deciding", cause, "Write yes on one only")
            readings[claim.id] = claim.reading
    marked = []
    for claim in claims:
        decides = claim.reading == readings.get(claim.id, AS_PRINTED)
        marked.append(claim._replace(deciding="yes" if decides else "no"))
    return marked


def claim_error(paper: Paper, claim: Claim, column: str, cause: str, remedy: str) -> InputError:
    place = f"row {claim.line}, column {column}"
    return InputError(cause, remedy, file=paper.data / "claims.csv", place=place)
