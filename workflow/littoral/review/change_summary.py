"""Sums up the differences between two versions of the results, for a pull request or a screen."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from littoral.project import layout
from littoral.provenance.differences import Difference
from littoral.provenance.identity import results_id
from littoral.provenance.lineage import Archive
from littoral.reading.results import read_rows
from littoral.vocabulary import AS_PRINTED
from littoral.writing.markdown_text import escape, table
from littoral.writing.terminal import aligned, one_line, paragraph

_TITLES = {
    "conclusion": "Conclusions",
    "verdict": "Verdicts",
    "number": "Numbers and other cells",
    "other": "Figures and texts",
}
# The kinds of change that are reported even if there is none, each with the heading of its column.
_JUDGED = {"conclusion": "Conclusion", "verdict": "Claim"}
# GitHub drops a summary of more than a mebibyte.
_MOST_ROWS = 200
_MOST_CAUSES = 4
# The tables about all papers.
_COLLECTED = (layout.LEDGER, layout.CONCLUSIONS)


def change_summary(
    old: Archive, new: Archive, rows: Sequence[Difference], warnings: Sequence[str]
) -> str:
    """Return Markdown with a table for each kind of change."""
    rows = _without_repeats(rows)
    blocks = ["## Changes to the results"]
    blocks += [f"**Warning.** {escape(text)}" for text in warnings]
    versions = f"From results `{results_id(old)}` to `{results_id(new)}`."
    if not rows:
        return "\n\n".join([*blocks, f"{versions} Nothing differs."]) + "\n"
    blocks.append(versions)
    texts = _conclusions(old.results) | _conclusions(new.results)
    for kind, title in _TITLES.items():
        chosen = [row for row in rows if row.kind == kind]
        if chosen:
            blocks += [f"### {title}", _markdown_table(kind, chosen[:_MOST_ROWS], texts)]
        elif kind in _JUDGED:
            blocks += [f"### {title}", "None changed."]
        if more := chosen[_MOST_ROWS:]:
            blocks.append(f"And {len(more):,} more, which `littoral diff` lists.")
    return "\n\n".join(blocks) + "\n"


def _markdown_table(kind: str, rows: list[Difference], texts: dict[str, str]) -> str:
    if kind in _JUDGED:
        header = ["Paper", _JUDGED[kind]]
        places = [_paper_and_name(row, texts) for row in rows]
    else:
        header = ["File", "Place"]
        places = [(layout.within_results(row.file), row.place) for row in rows]
    lines = [[*place, row.old, row.new, row.cause] for place, row in zip(places, rows, strict=True)]
    return table([*header, "Old", "New", "Cause"], lines)


def screen_summary(old: Path, new: Path, rows: Sequence[Difference], width: int) -> str:
    """Return the changed conclusions and verdicts, then a line for each file, then the causes.

    `old` and `new` are folders of results. No line is longer than `width`.
    """
    rows = _without_repeats(rows)
    if not rows:
        return "Nothing differs.\n"
    texts = _conclusions(old) | _conclusions(new)
    papers = {row.file.split("/")[1] for row in rows if row.file.count("/") > 1}
    # If all changes are in one paper, its name is left out.
    only_paper = papers.pop() if len(papers) == 1 else None
    blocks = []
    for kind, heading in _JUDGED.items():
        lines = []
        for row in rows:
            if row.kind == kind:
                paper, name = _paper_and_name(row, texts)
                name = name.removesuffix(f" {AS_PRINTED}")
                lines.append([name if only_paper else f"{paper}: {name}", row.old, row.new])
        if lines:
            blocks.append(aligned([heading, "Old", "New"], lines, width))
        else:
            blocks.append(f"No {kind} changed.\n")
    prefix = layout.result(only_paper, "")
    return "\n".join([*blocks, _file_lines(rows, prefix, width), _causes(rows, width)])


def _file_lines(rows: Sequence[Difference], prefix: str, width: int) -> str:
    """Return a line for each file, named without `prefix`: how many changes, and the first."""
    by_file = defaultdict(list)
    for row in rows:
        by_file[layout.within_results(row.file.removeprefix(prefix))].append(row)
    lines = [("File", "Changes", "The first")]
    for name, changes in sorted(by_file.items()):
        first = changes[0]
        values = " → ".join(filter(None, (first.old, first.new)))
        place = first.place.removeprefix(f"{Path(first.file).parent.name} ")
        place = place.replace(f" {AS_PRINTED},", ",")
        lines.append((name, f"{sum(map(_count, changes)):,}", f"{place}: {values}"))
    name_width = max(len(name) for name, _, _ in lines)
    return "".join(
        one_line(f"{name:{name_width}}  {count:>7}  {first}", width) + "\n"
        for name, count, first in lines
    )


def _count(row: Difference) -> int:
    """Count the changes that a row stands for. The last row of a file may be "and 12 more"."""
    more = re.fullmatch(r"and (\d+) more", row.place)
    return int(more[1]) if more else 1


def _causes(rows: Sequence[Difference], width: int) -> str:
    causes = list(dict.fromkeys(cause for row in rows for cause in row.cause.split("; ")))
    lines = [f"Cause: {cause}" for cause in causes[:_MOST_CAUSES]]
    if more := causes[_MOST_CAUSES:]:
        lines.append(f"And {len(more)} more, which --all lists.")
    return "".join(paragraph(line, width) for line in lines)


def _without_repeats(rows: Sequence[Difference]) -> Sequence[Difference]:
    """Drop the rows of the tables about all papers, if the papers' own tables show the changes."""
    of_papers = [row for row in rows if row.file not in _COLLECTED]
    repeated = any(row.file.endswith(("/claims.csv", "/conclusions.csv")) for row in of_papers)
    return of_papers if repeated else rows


def _paper_and_name(row: Difference, texts: dict[str, str]) -> tuple[str, str]:
    """Return the paper of a changed verdict or status, and the claim's id or conclusion's text."""
    # The place is the paper, a space, the row's name, a comma and the column.
    key = row.place.rpartition(", ")[0]
    paper, _, name = key.partition(" ")
    return paper, texts.get(key, name)


def _conclusions(results: Path) -> dict[str, str]:
    """Return the text of each conclusion, under its paper and id."""
    rows = [row for path in results.glob("*/conclusions.csv") for row in read_rows(path)]
    return {f"{row['paper']} {row['id']}": row["conclusion"].replace("*", "") for row in rows}
