"""The differences between two versions of the results as Markdown, for a pull request."""

from collections.abc import Sequence

from littoral.provenance.differences import Difference
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.reading.results import read_rows
from littoral.writing.markdown_text import escape, table

_TITLES = {
    "conclusion": "Conclusions",
    "verdict": "Verdicts",
    "number": "Numbers and other cells",
    "other": "Figures and texts",
}
# GitHub drops a summary of more than a mebibyte.
_MOST_ROWS = 200
_COLLECTED = ("results/claims.csv", "results/conclusions.csv")


def change_summary(
    old: Archive, new: Archive, rows: Sequence[Difference], warnings: Sequence[str] = ()
) -> str:
    blocks = ["## Changes to the results", *(f"**Warning.** {escape(text)}" for text in warnings)]
    # The collected tables repeat each paper's own, where the cause is known more closely.
    if any(row.file.endswith(("/claims.csv", "/conclusions.csv")) for row in _of_papers(rows)):
        rows = _of_papers(rows)
    then, now = results_id(old), results_id(new)
    blocks.append(f"From results `{then}` to `{now}`." + " Nothing differs." * (not rows))
    texts = _conclusions(old) | _conclusions(new)
    for kind, title in _TITLES.items():
        chosen = [row for row in rows if row.kind == kind]
        if kind in ("conclusion", "verdict"):
            header = ["Paper", "Conclusion" if kind == "conclusion" else "Claim"]
            places = [_judged(row, texts) for row in chosen]
        else:
            header = ["File", "Place"]
            places = [[row.file.removeprefix("results/"), row.place] for row in chosen]
        if chosen:
            lines = [[*place, *row[2:]] for place, row in zip(places, chosen, strict=True)]
            blocks += [f"### {title}", table([*header, "Old", "New", "Cause"], lines[:_MOST_ROWS])]
        elif rows and kind in ("conclusion", "verdict"):
            blocks += [f"### {title}", "None changed."]
        if more := chosen[_MOST_ROWS:]:
            blocks.append(f"And {len(more):,} more, which `littoral diff` lists.")
    return "\n\n".join(blocks) + "\n"


def _of_papers(rows: Sequence[Difference]) -> list[Difference]:
    return [row for row in rows if row.file not in _COLLECTED]


def _judged(row: Difference, texts: dict[str, str]) -> list[str]:
    key = row.place.rpartition(", ")[0]
    paper, _, rest = key.partition(" ")
    return [paper, texts.get(key, rest)]


def _conclusions(archive: Archive) -> dict[str, str]:
    rows = (row for path in archive.results.glob("*/conclusions.csv") for row in read_rows(path))
    return {f"{row['paper']} {row['id']}": row["conclusion"].replace("*", "") for row in rows}
