"""Names the columns of claims.csv and conclusions.csv in results/, and counts the verdicts."""

from collections import Counter
from collections.abc import Iterable

from littoral.vocabulary import VERDICTS

COLUMNS = (
    "id",
    "paper",
    "locator",
    "quantity",
    "unit",
    "printed",
    "reading",
    "computed",
    "low",
    "high",
    "evidence",
    "verdict",
    "note",
    "test",
    "deciding",
    "false_pass",
)
CONCLUSION_COLUMNS = (
    "paper",
    "id",
    "conclusion",
    "status",
    "rests_on",
    "robustness",
    "obstacle",
    "needs",
    "breaks_at",
    "about",
    "part_of",
    "slots",
)
TALLIES = (*VERDICTS, "calibrated")
Row = dict[str, str]


def tally(row: Row) -> str:
    """Return the heading under which a row is counted: its verdict, or "calibrated".

    A value that helped to fit something is counted apart, never as replicated.
    """
    apart = row["evidence"] == "calibrated" and row["verdict"] != "untestable"
    return "calibrated" if apart else row["verdict"]


def counts(rows: Iterable[Row], by: str = "paper") -> dict[str, Counter[str]]:
    """Count the deciding rows by their `tally`, for each value of the column `by`."""
    tallies: dict[str, Counter[str]] = {}
    for row in rows:
        if row["deciding"] == "yes":
            tallies.setdefault(row[by], Counter())[tally(row)] += 1
    return tallies
