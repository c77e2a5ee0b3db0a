"""How verdicts, statuses and computed values are put to a reader, in every format."""

import datetime
import re

from littoral.claims.ledger import Row, tally

MEANINGS = {
    "reproduced": "as printed, within rounding",
    "corrected": "agrees under a named correction",
    "close": "as printed, within a stated wider tolerance",
    "differs": "does not agree",
    "untestable": "an input is missing, or the comparison cannot tell",
    "calibrated": "helped to fit something or to choose a reading, so never counted as replicated",
}
TEST_MEANINGS = {
    "model": "a model or an estimator had to run",
    "arithmetic": "it follows from other printed numbers by a formula",
    "restatement": "the text repeats a table, or converts a unit",
    "extension": "the question is ours, not the paper's",
}
STATUS_MEANINGS = {
    "holds": "all the claims that it rests on pass as printed",
    "holds-corrected": "they all pass, but one needs a correction",
    "does-not-hold": "one of them differs",
    "cannot-tell": "one cannot be tested or is calibrated, or the answer turns on a choice of ours",
}
STATUS_NAMES = {
    "holds": "holds",
    "holds-corrected": "holds if corrected",
    "does-not-hold": "does not hold",
    "cannot-tell": "cannot tell",
}
MARKS = {
    **dict.fromkeys(("reproduced", "corrected", "holds", "holds-corrected"), "✓"),
    **dict.fromkeys(("differs", "does-not-hold"), "✗"),
    **dict.fromkeys(("untestable", "cannot-tell"), "?"),
    "close": "≈",
    "calibrated": "◦",
}
ROBUSTNESS = (
    "Robustness is the share of the choices that we tried, such as seeds and thresholds, which "
    "give the status. It is left out where we cannot tell, or tried no other choice."
)
STATEMENT = "1 if it holds"


def status(name: str) -> str:
    return f"{MARKS[name]} {STATUS_NAMES[name]}"


def mark(row: Row) -> str:
    return MARKS[row["verdict"]] + MARKS["calibrated"] * (tally(row) == "calibrated")


def number(text: str, like: str = "") -> str:
    """A computed value for reading: three digits, or as many as the printed value `like` has."""
    if not text:
        return "none"
    value = float(text)
    printed_digits = len(re.sub(r"\D", "", re.split("[eE·]", like)[0]).strip("0"))
    digits = min(6, max(3, printed_digits))
    if 100 <= abs(value) < 1e7 and abs(value) >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    shown = f"{value:.{digits}g}"
    if (decimals := re.fullmatch(r"-?\d*\.(\d+)", like)) and value and "e" not in shown:
        # 28.0 beside a printed 27.9.
        return max(shown, f"{float(shown):.{len(decimals[1])}f}", key=len)
    return shown


def is_date(printed: str, unit: str) -> bool:
    return unit == "day of year" and bool(re.search(r"[A-Za-z]{3}|\d/\d+/\d", printed))


def value(row: Row, column: str = "computed") -> str:
    """Ours in the form of the printed value: a date as a date, a statement in words."""
    text, printed = row[column], row["printed"]
    if row["unit"] == STATEMENT:
        return {"1": "holds", "0": "does not hold"}.get(text, "")
    if not text:
        return "" if row["verdict"] == "untestable" else "none"
    if is_date(printed, row["unit"]) and abs(float(text)) < 1000:
        # In a common year, as the printed dates are counted.
        day = datetime.date(2001, 1, 1) + datetime.timedelta(round(float(text)) - 1)
        return f"{day:%b} {day.day}"
    return number(text, printed)


def percent(share: str) -> str:
    """Never 0% or 100% by rounding alone."""
    exact = 100 * float(share)
    return f"{min(max(exact, 1), 99) if 0 < exact < 100 else exact:.0f}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
