"""Writes the whole article as pandoc's Markdown: the manuscript, references and appendix."""

from typing import Any, NamedTuple

from littoral.claims.ledger import tally
from littoral.project.release import VERSION
from littoral.provenance.identity import results_id
from littoral.report import markdown_tables, wording
from littoral.report.blocks import Exhibit
from littoral.report.manuscript import Manuscript
from littoral.report.markup import with_blank_lines
from littoral.report.results import PaperResults
from littoral.writing.markdown_text import Markdown, escape, paragraphs, prose, table


class Document(NamedTuple):
    """What pandoc is given: the title, authors and abstract, and the text."""

    metadata: dict[str, Any]
    markdown: str


def document(results: PaperResults, manuscript: Manuscript, notice: str) -> Document:
    """Put the article together. Any `notice` stands in bold on its first page."""
    authors = [
        escape(f"{author.name} ({author.affiliation})" if author.affiliation else author.name)
        for author in manuscript.authors
    ]
    metadata = {
        "title": manuscript.title,
        "author": authors,
        "abstract": manuscript.abstract,
        "abstract-title": "Abstract",
        "keywords": [escape(keyword) for keyword in manuscript.keywords],
    }
    parts = [
        f"> **{escape(notice)}**" if notice else "",
        f"> **A replication of:** {prose(wording.citation(results.about))}",
        with_blank_lines(manuscript.body(lambda exhibit: _exhibit(results, exhibit))),
        f"# {manuscript.reference_heading}" if manuscript.references else "",
        "::: {#refs}\n:::",  # where pandoc lists the references
        *_appendix(results, manuscript),
    ]
    return Document({key: each for key, each in metadata.items() if each}, paragraphs(parts))


def pictures(results: PaperResults, manuscript: Manuscript) -> dict[str, bytes]:
    """Return each figure as PNG for Word and as PDF for print, and any scan of its original."""
    files = {}
    for exhibit in manuscript.figures:
        for name in (f"{exhibit.figure}.png", f"{exhibit.figure}.pdf"):
            if results.file(name).is_file():
                files[f"figures/{name}"] = results.file(name).read_bytes()
        if scan := results.original(exhibit.figure):
            files[f"originals/{scan.name}"] = scan.content
    return files


def _exhibit(results: PaperResults, exhibit: Exhibit) -> str:
    if not exhibit.figure:
        return f"{exhibit.table}\n\n: {exhibit.caption}"
    # Without a suffix, pandoc takes the PDF for print and the PNG for Word.
    ours = f"figures/{exhibit.figure}"
    if not results.file(f"{exhibit.figure}.pdf").is_file():
        ours += ".png"
    scan = results.original(exhibit.figure)
    if not scan:
        return f"![{exhibit.caption}]({ours}){{width=92%}}"
    caption = f"{exhibit.caption} Ours is on the left. {prose(scan.credit)}"
    # style/content.lua puts the picture that `beside` names into the same figure.
    return f'![{caption}]({ours}){{width=48% beside="originals/{scan.name}"}}'


def _appendix(results: PaperResults, manuscript: Manuscript) -> list[str]:
    """Return the paragraphs of the appendix: the claims, the corrections and the provenance."""
    rested_on = {name for row in results.concluded.values() for name in row["rests_on"].split()}
    # False sorts first, so the claims that differ or that a conclusion rests on lead the table.
    rows = sorted(
        results.deciding.values(),
        key=lambda row: row["id"] not in rested_on and tally(row) != "differs",
    )
    corrections = [
        f"**{escape(name)}.** {prose(reason)}" for name, reason in results.about.corrections.items()
    ]
    figures = [
        [
            each.number,
            _code(f"{each.figure}.png"),
            _code(results.figures[each.figure].provenance_id),
        ]
        for each in manuscript.figures
    ]
    verdicts = "; ".join(f"*{name}*: {text}" for name, text in wording.MEANINGS.items())
    tests = "; ".join(f"*{name}* if {text}" for name, text in wording.TEST_MEANINGS.items())
    parts = [
        "::: {#appendix}",
        "# Appendix {#claims-and-provenance}",
        "## The claims",
        f"{wording.CLAIMS} The whole ledger is `tables/claims.csv`, beside this article. "
        f"The kind of test is {tests}. The verdicts are {verdicts}.",
        markdown_tables.counts_table(results.rows),
        ": **Table A1.** The verdicts, by kind of test.",
    ]
    if rows:
        parts.append(markdown_tables.claims_table(results, rows))
        which = "Every claim, starting with those that differ or that a conclusion rests on"
        parts.append(f": **Table A2.** {which}. {wording.AGREEMENT}")
    if corrections:
        parts += ["## The corrections", *corrections]
    parts += [
        "## Provenance",
        f"littoral {VERSION} filled in this article from the results with the id "
        f"`{results_id(results.archive)}`. `littoral audit results/{results.id}/FILE` leads from "
        "a figure back to the printed numbers, settings and code that made it.",
    ]
    if figures:
        parts.append(table(["Figure", "File", "Provenance id"], figures))
        parts.append(": **Table A3.** Each figure's id, which its file holds too.")
    return [*parts, ":::"]


def _code(text: str) -> Markdown:
    return Markdown(f"`{text}`")
