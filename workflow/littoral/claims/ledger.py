"""The ledger's columns, and its counts."""

from collections import Counter
from collections.abc import Iterable

from littoral.vocabulary import VERDICTS

COLUMNS = (
    *("id", "paper", "locator", "quantity", "unit", "printed", "reading"),
    *("computed", "low", "high", "evidence", "verdict", "note"),
)
TALLIES = (*VERDICTS, "calibrated")
Row = dict[str, str]


def tally(row: Row) -> str:
    """A value that helped to fit something is counted apart, never as replicated."""
    apart = row["evidence"] == "calibrated" and row["verdict"] != "untestable"
    return "calibrated" if apart else row["verdict"]


def counts(rows: Iterable[Row]) -> dict[str, Counter[str]]:
    tallies: dict[str, Counter[str]] = {}
    for row in rows:
        tallies.setdefault(row["paper"], Counter())[tally(row)] += 1
    return tallies
