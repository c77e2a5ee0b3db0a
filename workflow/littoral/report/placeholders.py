"""Fills in the placeholders within a sentence, such as `{computed:rate}` or `{printed:rate|.2f}`.

A placeholder is `{kind:name}` or `{kind:name|format}`. Manuscripts have them, and so do a few texts
of paper.yaml. Those that stand for a whole figure or table are in blocks.py.
"""

import math
import re
from collections import Counter
from collections.abc import Callable

from littoral.claims.ledger import TALLIES, Row, tally
from littoral.errors import InputError
from littoral.report import wording
from littoral.report.results import PaperResults, require
from littoral.vocabulary import STATUSES, TESTS

PLACEHOLDER = r"\{(?P<kind>[a-z_]+):(?P<argument>[^{}]+)\}"
_QUOTABLE_KEYS = ("question", "study", "summary", "limitations", "transcription")


def fill(results: PaperResults, text: str, key: str) -> str:
    """Fill in the placeholders of `text`, which stands under `key` in paper.yaml."""

    def replace(match: re.Match[str]) -> str:
        # These two quote paper.yaml, so a text could end up quoting itself.
        if match["kind"] not in KINDS or match["kind"] in ("because", "about"):
            return match[0]
        return value(results, match["kind"], match["argument"])

    with results.errors_at_key(key):
        return re.sub(PLACEHOLDER, replace, text)


def value(results: PaperResults, kind: str, argument: str) -> str:
    """Return the text of one placeholder. The argument may end in a format, as in `rate|.2f`."""
    name, _, style = " ".join(argument.split()).partition("|")
    text = KINDS[kind](results, name.strip(), style.strip())
    if not text:
        raise InputError(
            f"{{{kind}:{argument}}} is empty in the results",
            "Name another row or reading, or rewrite the sentence",
        )
    return text


def formatted(text: str, style: str, column: str = "") -> str:
    """Format a cell of a result table with `style`, such as ".1f", or else to three digits.

    Words stay as they are. So does a year such as 1991, if its column has "year" in its name.
    """
    try:
        number = float(text)
    except ValueError:
        if text and style:
            raise InputError(f"'{text}' is no number", f"Remove '|{style}'") from None
        return text
    if not style:
        is_year = "year" in column.lower() and re.fullmatch(r"\d{4}", text)
        return text if is_year else wording.number(text)
    try:
        return wording.typeset(format(number, style))
    except ValueError:
        raise InputError(f"'{style}' is no format", "Write one such as .1f or .0%") from None


def select_rows(results: PaperResults, argument: str) -> tuple[list[Row], list[str]]:
    """Return the rows and the columns that an argument asks for.

    For `growth; density; day=30`, they are the rows of `growth` whose day is 30, and ["density"].
    """
    name, *parts = (part.strip() for part in argument.split(";"))
    rows = results.required_table(name)
    columns = []
    for part in filter(None, parts):
        column, equals, wanted = (word.strip() for word in part.partition("="))
        # A heading may hold an equals sign, as in `y as Days at T = 20`.
        if not equals or " as " in column:
            columns.append(part)
            continue
        require(column, rows[0], "column")
        matches = [row for row in rows if _is_same(row[column], wanted)]
        if not matches:
            require(wanted, dict.fromkeys(row[column] for row in rows), f"row with {column}")
        rows = matches
    return rows, columns


def because(results: PaperResults, name: str) -> str:
    """Return a conclusion's reason from paper.yaml, or a warning if its status is unexpected."""
    status = results.conclusion(name)["status"]
    declared = results.about.conclusions[name]
    if status != declared.expected:
        actual = wording.STATUS_NAMES[status]
        expected = wording.STATUS_NAMES[declared.expected]
        return f"The status is now “{actual}”; “{expected}” was expected."
    return fill(results, declared.because, f"conclusions.{name}")


def _is_same(cell: str, wanted: str) -> bool:
    try:
        return cell == wanted or float(cell) == float(wanted)
    except ValueError:
        return False


def _printed(results: PaperResults, name: str, style: str) -> str:
    cell = results.cell(name)
    if not style:
        return wording.raise_powers(cell.printed)
    # A statement or a blank has no value, and `formatted` refuses its text.
    text = cell.printed if math.isnan(cell.value) else str(cell.value)
    # A bound stays a bound: a printed <0.05 with the format .0% gives <5%.
    relation = "".join(re.findall("[<>]=?|[≤≥⩽⩾≦≧~≈∼]", cell.printed))
    return relation + formatted(text, style)


def _ours(row: Row, column: str, style: str) -> str:
    if style and row[column]:
        return formatted(row[column], style)
    return wording.value(row, column) or "none"


def _computed(results: PaperResults, name: str, style: str) -> str:
    return _ours(results.claim(name), "computed", style)


def _range(results: PaperResults, name: str, style: str) -> str:
    row = results.claim(name)
    return f"{_ours(row, 'low', style)} to {_ours(row, 'high', style)}" if row["low"] else ""


def _false_pass(results: PaperResults, name: str, style: str) -> str:
    share = results.claim(name)["false_pass"]
    return wording.percent(share) if share and not style else formatted(share, style)


def _cell(results: PaperResults, argument: str, style: str) -> str:
    rows, columns = select_rows(results, argument)
    if len(columns) != 1:
        raise InputError("a cell needs one column", "Write {cell:TABLE; COLUMN; KEY=VALUE}")
    column = require(columns[0], rows[0], "column")
    if len({row[column] for row in rows}) > 1:
        cause = f"{len(rows)} rows match, with different values of {column}"
        raise InputError(cause, "Add '; COLUMN=VALUE' until one is left")
    return formatted(rows[0][column], style, column)


def _setting(results: PaperResults, key: str, style: str) -> str:
    setting = results.setting(key)
    items = setting if isinstance(setting, list) else [setting]
    return wording.listed([_setting_text(item, style) for item in items if item is not None])


def _setting_text(item: object, style: str) -> str:
    """Write one value of a setting. It is exact, so it keeps all its digits."""
    if style:
        return formatted(str(item), style)
    if isinstance(item, bool) or not isinstance(item, int | float):
        return str(item)
    return wording.typeset(f"{item:,.12g}" if abs(item) >= 10_000 else f"{item:.12g}")


def _count(results: PaperResults, argument: str, _style: str) -> str:
    """Count claims or conclusions: all of them, or those with one verdict or status."""
    what, _, test = (word.strip() for word in argument.partition(";"))
    require(what, ("claims", *TALLIES, "conclusions", *STATUSES), "count of")
    if test and what in ("conclusions", *STATUSES):
        raise InputError("only claims have a kind of test", f"Remove '; {test}'")
    tests = [require(test, TESTS, "kind of test")] if test else TESTS
    verdicts = [tally(row) for row in results.deciding.values() if row["test"] in tests]
    statuses = [row["status"] for row in results.concluded.values()]
    # Verdicts and statuses have different names, so one counter holds both, and their totals.
    counts = Counter(verdicts + statuses) + Counter(claims=len(verdicts), conclusions=len(statuses))
    return f"{counts[what]:,}"


def _about(results: PaperResults, key: str, _style: str) -> str:
    require(key, _QUOTABLE_KEYS, "text")
    return fill(results, getattr(results.about, key), key)


# Each takes the results, the name after the colon, and the format after the bar.
KINDS: dict[str, Callable[[PaperResults, str, str], str]] = {
    "printed": _printed,
    "computed": _computed,
    "range": _range,
    "verdict": lambda results, name, _: wording.verdict(results.claim(name)),
    "false_pass": _false_pass,
    "status": lambda results, name, _: wording.STATUS_NAMES[results.conclusion(name)["status"]],
    "conclusion": lambda results, name, _: results.conclusion(name)["conclusion"],
    "because": lambda results, name, _: because(results, name),
    "breaks_at": lambda results, name, _: results.conclusion(name).get("breaks_at", ""),
    "needs": lambda results, name, _: results.conclusion(name).get("needs", ""),
    "cell": _cell,
    "setting": _setting,
    "count": _count,
    "about": _about,
}
