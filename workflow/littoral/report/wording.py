"""The words, marks and number formats that the report, the summaries and the article share."""

import datetime
import math
import re
from collections.abc import Sequence

from littoral.claims.ledger import Row, tally
from littoral.claims.printed import Cell
from littoral.project.paper import Paper
from littoral.writing.number_labels import SUPERSCRIPTS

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
    "cannot-tell": "what is printed does not settle it",
}
STATUS_NAMES = {
    "holds": "holds",
    "holds-corrected": "holds if corrected",
    "does-not-hold": "does not hold",
    "cannot-tell": "cannot tell",
}
OBSTACLES = {
    "data": "The paper does not print the data.",
    "calibration": "We fitted to the answer, so agreement shows nothing.",
    "choice": "The paper's words leave it open.",
}
ABOUT = {"model": "about the paper's model", "field": "about the field"}
MARKS = {
    "reproduced": "✓",
    "corrected": "✓",
    "close": "≈",
    "differs": "✗",
    "untestable": "?",
    "calibrated": "◦",
    "holds": "✓",
    "holds-corrected": "✓",
    "does-not-hold": "✗",
    "cannot-tell": "?",
}
MARK_MEANINGS = {
    "✓": "agrees, within a stated tolerance or the rounding of the printed value and its inputs",
    "≈": "is close",
    "✗": "differs",
    "?": "cannot tell",
    "◦": "is calibrated: it helped to fit something or to choose a reading, so it is no test",
}
CLAIMS = (
    "A claim is a result or a statement that a paper prints. The ledger is the table of all "
    "claims, each as printed and under any correction. Here each counts once, by the reading that "
    "we stand behind."
)
AGREEMENT = (
    "Two values agree if their ranges overlap, unless the ledger's note says why the comparison "
    "cannot tell."
)
# The unit of a claim that is a statement, such as "rises, then falls".
STATEMENT = "1 if it holds"


def status(name: str) -> str:
    """Write a conclusion's status with its mark, as in "✓ holds"."""
    return f"{MARKS[name]} {STATUS_NAMES[name]}"


def mark(row: Row) -> str:
    """Return the mark of a claim's verdict, with a second mark if the claim is calibrated."""
    if tally(row) == "calibrated":
        return MARKS[row["verdict"]] + MARKS["calibrated"]
    return MARKS[row["verdict"]]


def verdict(row: Row) -> str:
    if tally(row) == "calibrated":
        return f"{row['verdict']} (calibrated)"
    return row["verdict"]


def number(text: str, like: str = "") -> str:
    """Round a computed value to three digits, or up to six if the printed value `like` has more.

    "0.0693147" gives "0.0693", and "1710.67" gives "1,711": below ten million, no digit before
    the point is dropped.
    """
    if not text:
        return "none"
    value = float(text)
    mantissa = re.split("[eE·×]", like)[0]
    printed_digits = len(re.sub(r"\D", "", mantissa).strip("0"))
    digits = min(6, max(3, printed_digits))
    if 10 ** (digits - 1) <= abs(value) < 1e7:
        return typeset(f"{value:,.0f}")
    shown = f"{value:.{digits}g}"
    decimals = re.fullmatch(r"-?\d*\.(\d+)", like)
    if decimals and value and "e" not in shown:
        # Trailing zeros come back, so that 28.0 and not 28 stands beside a printed 27.9.
        shown = max(shown, f"{float(shown):.{len(decimals[1])}f}", key=len)
    return typeset(shown)


def typeset(text: str) -> str:
    """Give a number a true minus sign and power of ten: `-3e-05` gives `−3×10⁻⁵`."""
    if power := re.fullmatch(r"(-?[\d.]+)e([-+]\d+)", text):
        text = raise_powers(f"{power[1]}×10^{int(power[2])}")
    return re.sub(r"^-(?=[\d.])", "−", text)


def raise_powers(text: str) -> str:
    """Write the powers of ten in a text with superscripts: `10^-8` gives `10⁻⁸`."""
    return re.sub(r"(?<=10)\^(-?\d+)", lambda power: power[1].translate(SUPERSCRIPTS), text)


def is_date(printed: str, unit: str) -> bool:
    return unit == "day of year" and bool(re.search(r"[A-Za-z]{3}|\d/\d+/\d", printed))


def value(row: Row, column: str = "computed") -> str:
    """Write our value in the form of the printed one: a date as a date, a statement in words."""
    text = row[column]
    if row["unit"] == STATEMENT:
        return {"1": "holds", "0": "does not hold"}.get(text, "")
    if not text:
        return "" if row["verdict"] == "untestable" else "none"
    if is_date(row["printed"], row["unit"]) and abs(float(text)) < 1000:
        # 2001 stands for any year of 365 days, in which the printed dates are counted too.
        day = datetime.date(2001, 1, 1) + datetime.timedelta(round(float(text)) - 1)
        return f"{day:%b} {day.day}"
    return number(text, like=row["printed"])


def interval(row: Row) -> str:
    """Write the range that the printed inputs allow for our value, or nothing if it is a point."""
    if row["unit"] == STATEMENT or value(row, "low") == value(row, "high"):
        return ""
    return f"{value(row, 'low')} to {value(row, 'high')}"


def rounding(cell: Cell) -> str:
    """Write the range that a printed number was rounded from: 0.2 gives "0.15 to 0.25"."""
    is_rounded = math.isfinite(cell.low + cell.high) and cell.low < cell.high
    if not is_rounded or is_date(cell.printed, cell.unit):
        return ""
    return " to ".join(typeset(f"{end:,.10g}") for end in (cell.low, cell.high))


def percent(share: str) -> str:
    """Write a share as a percentage, which is never 0% or 100% by rounding alone."""
    exact = 100 * float(share)
    if 0 < exact < 100:
        return f"{min(max(exact, 1), 99):.0f}%"
    return f"{exact:.0f}%"


def passes(share: str, runs: str) -> str:
    """Say how often a criterion passes in a control, as in "passes in 90% of 200 runs"."""
    if runs != "1":
        return f"passes in {percent(share)} of {int(runs):,} runs"
    # The step gave a single truth value or share, so the number of runs is unknown.
    return {0.0: "fails", 1.0: "passes"}.get(float(share), f"passes in {percent(share)} of runs")


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Sequence[str]) -> str:
    """Join items as "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def sentence(text: str) -> str:
    """Give the text a capital and a full stop."""
    return _with_capital(_with_full_stop(text))


def citation(paper: Paper) -> str:
    """Write a paper's authors, year, title, source and DOI, as far as they are known."""
    authors = f"{paper.authors} ({paper.year})" if paper.year else paper.authors
    doi = f"doi:{paper.doi}" if paper.doi else ""
    parts = [_with_full_stop(part) for part in (authors, paper.title, paper.source) if part]
    return " ".join([*parts, doi]).strip()


def artefact_title(name: str) -> str:
    """Make a title of a step's name: "Fig. 3" of `figure_3`, and "Cold spring" of `cold_spring`."""
    return _with_capital(re.sub(r"^figure_(?=\d)", "Fig. ", name).replace("_", " "))


def _with_capital(text: str) -> str:
    """Give the text a capital, unless it starts with a word such as "pH", "mRNA" or "µg"."""
    return re.sub(r"^[a-zà-ž](?![a-z]*[A-Z])", lambda first: first[0].upper(), text)


def _with_full_stop(text: str) -> str:
    text = text.strip()
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."
