"""results/README.md."""

from littoral.claims.ledger import TALLIES
from littoral.report.content import PaperContent
from littoral.report.site import MEANINGS
from littoral.writing.markdown_text import escape, table


def summary(papers: list[PaperContent]) -> str:
    rows = [[paper.about["name"], *(paper.counts[name] for name in TALLIES)] for paper in papers]
    parts = [
        "# What replicates",
        "`littoral run` writes this page, and the full report as `report/index.html`. "
        "[claims.csv](claims.csv) has one row for each printed result or statement under each "
        "reading of it. These are their counts. Many reproduced rows only check a paper "
        "against itself.",
        table(["paper", *TALLIES], rows),
        "\n".join(f"- **{name}**: {meaning}" for name, meaning in MEANINGS.items()),
    ]
    for paper in papers:
        parts += [
            f"## {escape(paper.about['name'])}",
            escape(paper.about["question"], italics=True),
        ]
        parts.append(
            "\n".join(f"- {escape(finding.text, italics=True)}" for finding in paper.findings)
        )
        headline = [name for name in paper.about["headline"] if name in paper.artefacts]
        for name in headline:
            if name in paper.figures:
                parts += [
                    f"![{name}]({paper.id}/{name}.png)",
                    escape(paper.figures[name].caption, italics=True),
                ]
        tables = [name for name in (*headline, "claims", "printed") if name not in paper.figures]
        parts.append(
            "Tables: " + ", ".join(f"[{name}.csv]({paper.id}/{name}.csv)" for name in tables)
        )
    return "\n\n".join(filter(None, parts)) + "\n"
