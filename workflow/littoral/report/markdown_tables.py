"""Writes the Markdown tables and lists that the summaries and the article share."""

from collections import Counter
from collections.abc import Iterable

from littoral.claims.ledger import TALLIES, Row, counts
from littoral.report import wording
from littoral.report.conclusions import Conclusion, OpenGroup
from littoral.report.printed_tables import PrintedTable
from littoral.report.results import PaperResults
from littoral.vocabulary import AS_PRINTED, TESTS
from littoral.writing.markdown_text import Markdown, escape, prose, table


def by_test(rows: list[Row]) -> dict[str, Counter[str]]:
    """Count the deciding rows' verdicts for each kind of test, with tests of a model first."""
    found = counts(rows, "test")
    return {test: found[test] for test in TESTS if test in found}


def count_lines(rows: list[Row]) -> list[list[object]]:
    """Return a line for each kind of test: its name, and how many claims have each verdict."""
    return [[test, *(found[name] for name in TALLIES)] for test, found in by_test(rows).items()]


def counts_table(rows: list[Row]) -> str:
    return table(["kind of test", *TALLIES], count_lines(rows), right=len(TALLIES))


def printed_grid(printed: PrintedTable) -> str:
    """Write a printed table, with our values in italics below each of its rows."""
    rows = []
    for line in printed.lines:
        rows.append([prose(line.heading.label), *(entry.printed for entry in line.entries)])
        if line.has_ours:
            ours = ["ours", *(printed.our_cell(entry) for entry in line.entries)]
            rows.append([Markdown(f"*{escape(text)}*" if text else "") for text in ours])
    header = [printed.corner, *(prose(column.name) for column in printed.columns)]
    return table(header, rows)


def claims_table(results: PaperResults, rows: Iterable[Row]) -> str:
    """Write a table of claims, with the printed value and ours, each with its range."""
    lines = []
    for row in rows:
        unit = "" if row["unit"] == wording.STATEMENT else row["unit"]
        place = ", ".join(filter(None, (unit, row["locator"])))
        ours = wording.value(row)
        rounding = wording.rounding(results.cells[row["id"]]) if ours else ""
        verdict = f"{wording.MARKS[row['verdict']]}\N{NO-BREAK SPACE}{wording.verdict(row)}"
        if row["reading"] != AS_PRINTED:
            verdict += f", “{row['reading']}”"
        printed = _with_aside(wording.raise_powers(row["printed"]), rounding)
        ours = _with_aside(ours, wording.interval(row))
        lines.append([prose(f"{row['quantity']} ({place})"), prose(printed), ours, verdict])
    return table(["Claim", "Printed (rounded from)", "Ours (range)", "Verdict, correction"], lines)


def conclusions_table(conclusions: Iterable[Conclusion]) -> str:
    rows = []
    for each in conclusions:
        # The mark stays on one line with the first word.
        status = wording.status(each.status).replace(" ", "\N{NO-BREAK SPACE}", 1)
        rows.append([Markdown(f"**{status}**"), prose(each.text), prose(each.what_would_change_it)])
    return table(["Status", "Conclusion", "What would change the answer"], rows)


def open_list(groups: Iterable[OpenGroup]) -> str:
    """Write the open conclusions as a list, under what would settle them."""
    lines = []
    for group in groups:
        lines.append(f"- **{group.label}:** {prose(group.needs)}")
        for each in group.conclusions:
            lines.append(f"    - *Cannot tell:* {prose(f'{each.text} {each.breaks_at}')}")
    return "\n".join(lines)


def symbols_table(results: PaperResults, labels: list[str]) -> str:
    """Write a table of the symbols of some equations, with their printed values."""
    symbols = dict.fromkeys(symbol for label in labels for symbol in results.about.symbols[label])
    rows = []
    for symbol in symbols:
        values = results.printed_values(symbol.printed) if symbol.printed else []
        printed = "; ".join(
            _with_aside(wording.raise_powers(cell.printed), which) for cell, which in values
        )
        formula = symbol.symbol.strip().replace("|", r"\vert{}")
        rows.append([Markdown(f"${formula}$"), prose(symbol.meaning), symbol.unit, prose(printed)])
    return table(["Symbol", "Meaning", "Unit", "Printed"], rows)


def meanings_list(meanings: dict[str, str]) -> str:
    return "\n".join(f"- **{name}**: {meaning}." for name, meaning in meanings.items())


def _with_aside(text: str, aside: str) -> str:
    """Add any aside in brackets. A range such as "0.15 to 0.25" stays on one line."""
    unbroken = aside.replace(" to ", "\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}")
    return f"{text} ({unbroken})" if aside else text
