"""Fills in the placeholders that are a whole paragraph, such as `{figure:figure_1}`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from littoral.claims.printed import matching
from littoral.errors import InputError
from littoral.report import markdown_tables, wording
from littoral.report.conclusions import group_open, read_conclusions
from littoral.report.placeholders import formatted, select_rows
from littoral.report.printed_tables import printed_table
from littoral.report.results import DECIDING, PaperResults, require
from littoral.writing.markdown_text import escape, prose, table

_MOST_ROWS = 60


@dataclass
class Exhibit:
    """A figure or a table of an article. Its texts are Markdown."""

    caption: str
    table: str = ""
    figure: str = ""
    """The name of a plot step. Each format shows a figure in its own way."""
    note: str = ""
    """What follows the caption, even where the manuscript gives a caption of its own."""
    number: str = ""
    """Such as "Table 2". manuscript.py sets it."""


def _figure(results: PaperResults, name: str) -> Exhibit:
    require(name, results.figures, "figure")
    return Exhibit(prose(results.figures[name].caption), figure=name)


def _printed_table(results: PaperResults, name: str) -> Exhibit:
    printed = printed_table(results, require(name, results.about.tables, "printed table"))
    caption = prose(f"The paper's {printed.locator}.")
    return Exhibit(caption, markdown_tables.printed_grid(printed), note=prose(printed.note))


def _table(results: PaperResults, argument: str) -> Exhibit:
    """Show a result table. Each column is asked for as `column as Heading|format`."""
    rows, wanted = select_rows(results, argument)
    if len(rows) > _MOST_ROWS:
        cause = f"the table has {len(rows)} rows, and a page takes {_MOST_ROWS}"
        raise InputError(cause, "Choose some with '; COLUMN=VALUE'")
    header = []
    columns = []
    for part in wanted or list(rows[0]):
        named, _, style = part.partition("|")
        column, _, heading = (word.strip() for word in named.partition(" as "))
        require(column, rows[0], "column")
        header.append(prose(heading or column.replace("_", " ")))
        columns.append([prose(formatted(row[column], style.strip(), column)) for row in rows])
    # The columns of numbers at the end are aligned to the right, but the first column never is.
    numeric = 0
    for cells in reversed(columns[1:]):
        if any(re.search("[A-Za-z]{2}", cell) for cell in cells):
            break
        numeric += 1
    caption = results.artefacts[_parts(argument)[0]].caption
    return Exhibit(prose(caption), table(header, zip(*columns, strict=True), right=numeric))


def _claims(results: PaperResults, argument: str) -> Exhibit:
    """Show some claims. Each is asked for by an id or a pattern, which `@READING` may follow."""
    rows = []
    for part in _parts(argument):
        pattern, _, reading = part.partition("@")
        for name in matching(pattern, results.deciding) or [pattern]:
            rows.append(results.claim(f"{name}@{reading}", default_reading=DECIDING))
    caption = "What the paper prints, and what we compute."
    return Exhibit(caption, markdown_tables.claims_table(results, rows))


def _conclusions(results: PaperResults, argument: str) -> Exhibit | str:
    """Show the conclusions that are "open", those that are "answered", or those named by id."""
    by_name = {each.id: each for each in read_conclusions(results)}
    if argument == "open":
        groups = group_open(results, by_name.values())
        return markdown_tables.open_list(groups) or "No conclusion is left open."
    if argument == "answered":
        chosen = [each for each in by_name.values() if not each.is_open]
    else:
        chosen = [by_name[require(name, by_name, "conclusion")] for name in _parts(argument)]
    if not chosen:
        return "No conclusion can be answered from what is printed."
    caption = "The paper's conclusions, in our words."
    return Exhibit(caption, markdown_tables.conclusions_table(chosen))


def _equation(results: PaperResults, label: str) -> str:
    require(label, results.about.equations, "equation")
    formula = " ".join(results.about.equations[label].split())
    # Only these signs mean the same inside \text in TeX, in Typst and in a browser.
    tag = re.sub(r"[^\w .,'()-]|_", " ", label)
    return rf"$${formula} \qquad \text{{({tag})}}$$"


def _symbols(results: PaperResults, argument: str) -> Exhibit:
    known = results.about.symbols
    labels = [require(label, known, "equation with symbols called") for label in _parts(argument)]
    caption = escape(f"The symbols of {wording.listed(labels)}.")
    return Exhibit(caption, markdown_tables.symbols_table(results, labels))


def _parts(argument: str) -> list[str]:
    return [part.strip() for part in argument.split(";") if part.strip()]


# The function for each kind of placeholder. It takes the results and the text after the colon, and
# returns an Exhibit, which will be numbered, or plain Markdown, which will not.
KINDS: dict[str, Callable[[PaperResults, str], Exhibit | str]] = {
    "figure": _figure,
    "printed_table": _printed_table,
    "table": _table,
    "claims": _claims,
    "conclusions": _conclusions,
    "equation": _equation,
    "symbols": _symbols,
}
