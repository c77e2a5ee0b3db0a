"""Writes the Markdown pages in results/, which are committed and read on GitHub."""

import re

from littoral.claims.ledger import TALLIES
from littoral.report import wording
from littoral.report.blocks import Exhibit
from littoral.report.conclusions import Conclusion
from littoral.report.content import Headline, PaperContent
from littoral.report.manuscript import MANUSCRIPT, Manuscript
from littoral.report.markdown_syntax import for_github, lower_headings
from littoral.report.markdown_tables import (
    conclusions_table,
    count_lines,
    counts_table,
    meanings_list,
    open_list,
    printed_grid,
)
from littoral.report.overview import Overview
from littoral.report.printed_tables import PrintedTable
from littoral.writing.markdown_text import Markdown, escape, paragraphs, prose, table, unstyled


def gallery(papers: list[PaperContent], folder: str = "", width: int = 380) -> str:
    """Write a table of each paper's headline figure, summary and links.

    `folder` is the way from the page to results/, such as "results/" for the project's README.
    """
    rows = []
    for paper in papers:
        base = f"{folder}{paper.id}/"
        name = f"**[{escape(paper.about.name)}]({base}README.md)**"
        sentence = prose(paper.summary or paper.about.question)
        picture = ""
        if figure := paper.headline_figure:
            # Only HTML can give a picture a width.
            path = f"{base}{figure}.png"
            alt = wording.artefact_title(figure)
            picture = f'[<img src="{path}" width="{width}" alt="Our {alt}">]({path})'
        rows.append([Markdown(picture), Markdown(f"{name}. {sentence}<br>{_links(paper, base)}")])
    return table(["Our figure", "How far the paper replicates"], rows) if rows else ""


def summary(overview: Overview) -> str:
    """Write results/README.md."""
    papers = overview.papers
    parts = ["# What replicates", escape(overview.warning)]
    if overview.left_out:
        parts.append(f"Left out, since they are not built: {escape(', '.join(overview.left_out))}.")
    parts.append(gallery(papers) or "No paper is built yet.")
    if answered := [paper for paper in papers if paper.answered]:
        statuses = [name for name in overview.statuses if name != "cannot-tell"]
        parts += [
            "## The conclusions that we can answer",
            "These are the papers' conclusions, in our words. Code computes each status from the "
            "printed results and statements, or claims, that the conclusion rests on. "
            "[conclusions.csv](conclusions.csv) has them all.",
            meanings_list({wording.status(s): wording.STATUS_MEANINGS[s] for s in statuses}),
        ]
        for paper in answered:
            parts += [f"### {escape(paper.about.name)}", conclusions_table(paper.answered)]
    if undecided := [paper for paper in papers if paper.open_groups]:
        parts.append("## The open conclusions, by what would settle them")
        for paper in undecided:
            parts += [f"### {escape(paper.about.name)}", open_list(paper.open_groups)]
    if papers:
        parts += _counts(overview)
    for key, heading in (("limitations", "What is lacking"), ("transcription", "Transcription")):
        if declared := overview.declared(key):
            lines = [f"- **{escape(who)}:** {prose(text)}" for text, who in declared.items()]
            parts += [f"## {heading}", "\n".join(lines)]
    parts += [
        "`littoral run` writes this page, and the full report as `report/index.html`.",
        f"Made by littoral {overview.version}. Results id: `{overview.results_id}`",
    ]
    return paragraphs(parts) + "\n"


def paper_summary(paper: PaperContent, overview: Overview) -> str:
    """Write results/<paper>/README.md."""
    about = paper.about
    parts = [f"# {escape(about.name)}", escape(overview.warning), prose(paper.summary)]
    for name in about.headline:
        if name in paper.figures:
            parts += [
                _image(paper, name),
                prose(paper.figures[name].caption),
                _original(paper, name),
            ]
    parts += [_links(paper, ""), prose(paper.manuscript_notice)]
    parts += [_printed_table(each) for each in paper.headline_tables]
    parts += ["## The paper", prose(wording.citation(about))]
    parts += map(prose, (about.question, about.study, about.limitations, about.transcription))
    if paper.answered:
        parts += ["## The conclusions that we can answer", *map(_conclusion, paper.answered)]
    if paper.open_groups:
        parts.append("## The open conclusions, by what would settle them")
    for group in paper.open_groups:
        parts += [f"### {group.label}: {prose(group.needs)}", *map(_conclusion, group.conclusions)]
    if paper.findings:
        parts += ["## Findings", "\n".join(f"- {prose(each.text)}" for each in paper.findings)]
    parts += [_printed_table(each) for each in paper.other_tables]
    if about.corrections:
        lines = [f"- **{escape(name)}:** {prose(why)}" for name, why in about.corrections.items()]
        parts += ["## Corrections", "\n".join(lines)]
    parts += [
        "## Claims, by kind of test",
        f"{wording.CLAIMS} It is [claims.csv](claims.csv), and the printed numbers are in "
        "[printed.csv](printed.csv).",
        counts_table(paper.rows),
        meanings_list(wording.MEANINGS),
    ]
    return paragraphs(parts) + "\n"


def article_page(paper: PaperContent, overview: Overview) -> str:
    """Write results/<paper>/article.md, which is the manuscript filled in."""
    manuscript = paper.manuscript
    if not manuscript:
        return paragraphs([escape(overview.warning), prose(paper.manuscript_notice)]) + "\n"
    abstract = manuscript.write_citations(manuscript.abstract)
    parts = [
        f"# {manuscript.title}",
        escape(f"{overview.warning} {manuscript.warning}"),
        escape(wording.listed([author.name for author in manuscript.authors])),
        f"**Abstract.** {abstract}" if abstract else "",
        f"> **A replication of:** {prose(wording.citation(paper.about))}",
        _article_body(paper, manuscript),
        f"## {manuscript.reference_heading}" if manuscript.references else "",
        manuscript.reference_list,
        f"`littoral run` fills in this page from `data/{paper.id}/{MANUSCRIPT}`. "
        f"`littoral article {paper.id} --into DIR` makes a PDF of it, with an appendix of claims.",
    ]
    return re.sub(r"\n{3,}", "\n\n", for_github(paragraphs(parts))) + "\n"


def _article_body(paper: PaperContent, manuscript: Manuscript) -> str:
    def write(exhibit: Exhibit) -> str:
        if exhibit.figure:
            image = _image(paper, exhibit.figure)
            return paragraphs([image, exhibit.caption, _original(paper, exhibit.figure)])
        return paragraphs([exhibit.caption, exhibit.table])

    return lower_headings(manuscript.write_citations(manuscript.body(write))).strip()


def _links(paper: PaperContent, base: str) -> str:
    links = [f"[{escape(each.title)}]({base}{_target(paper, each)})" for each in paper.headlines]
    if paper.manuscript:
        links.append(f"[Article]({base}{MANUSCRIPT})")
    return " · ".join(links)


def _target(paper: PaperContent, headline: Headline) -> str:
    """Return the link to a headline: GitHub's anchor for a printed table, or else the file."""
    if headline.name in paper.about.tables:
        heading = paper.about.tables[headline.name].locator.lower()
        return "README.md#" + re.sub(r"[^\w -]", "", heading).replace(" ", "-")
    return headline.file


def _counts(overview: Overview) -> list[str]:
    parts = [
        "## Claims, by kind of test",
        f"{wording.CLAIMS} It is [claims.csv](claims.csv).",
        counts_table(overview.rows),
        "The kinds of test are:",
        meanings_list(wording.TEST_MEANINGS),
        "The verdicts are:",
        meanings_list(wording.MEANINGS),
    ]
    if len(overview.papers) > 1:
        rows = [
            [paper.about.name, *line]
            for paper in overview.papers
            for line in count_lines(paper.rows)
        ]
        parts.append(table(["paper", "kind of test", *TALLIES], rows, right=len(TALLIES)))
    return parts


def _conclusion(each: Conclusion) -> str:
    last = each.what_would_change_it
    if last and not each.is_open:
        last = f"Where it turns: {last}"
    words = [prose(each.text), prose(each.because), prose(last)]
    return f"**{wording.status(each.status)}.** " + "<br>".join(filter(None, words))


def _printed_table(printed: PrintedTable) -> str:
    return paragraphs([f"## {prose(printed.locator)}", printed_grid(printed), prose(printed.note)])


def _image(paper: PaperContent, name: str) -> str:
    return f"![{escape(unstyled(paper.figures[name].caption) or name)}]({name}.png)"


def _original(paper: PaperContent, name: str) -> str:
    scan = paper.original(name)
    if not scan:
        return ""
    return f"![The original](<../../{scan.path}>)\n\n{prose(scan.credit)}"
