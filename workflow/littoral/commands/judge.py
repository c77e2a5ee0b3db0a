"""`littoral judge PRINTED OURS` compares a printed table with the user's own."""

import argparse
import logging
import math
from collections import Counter
from pathlib import Path

from littoral.commands import ci_reports
from littoral.errors import InputError
from littoral.judging.comparison import Comparison, Options, compare
from littoral.judging.known import news, read_known
from littoral.writing import terminal
from littoral.writing.csv_text import rows_to_csv

logger = logging.getLogger(__name__)

_SHOWN = ("id", "printed", "computed", "verdict", "note")
_PREDICATES = {
    "reproduced": ("is reproduced", "are reproduced"),
    "differs": ("differs", "differ"),
    "untestable": ("is untestable", "are untestable"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "printed",
        type=Path,
        metavar="PRINTED",
        help="the table as printed: CSV, a workbook, or pasted Markdown or LaTeX",
    )
    parser.add_argument("ours", type=Path, metavar="OURS", help="your own table, unrounded")
    parser.add_argument(
        "--known", type=Path, metavar="FILE", help="a table of ids that are known to differ"
    )
    parser.add_argument(
        "--pair",
        action="extend",
        nargs="+",
        default=[],
        metavar="PRINTED=OURS",
        help="your name for a printed row or column",
    )
    parser.add_argument(
        "--labels", type=int, default=1, metavar="N", help="how many columns label the rows"
    )
    parser.add_argument(
        "--rounded-zeros",
        action="store_true",
        help="take the zeros that end a whole number as rounded: 17,000 is then ±500",
    )
    parser.add_argument(
        "--decimal", choices=["point", "comma"], help="the decimal mark, where no cell shows it"
    )
    parser.add_argument("--sheet", metavar="NAME", help="the sheet, if PRINTED is a workbook")
    parser.add_argument(
        "--all", action="store_true", help="on a terminal, also list what is reproduced"
    )
    ci_reports.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    ci_reports.check_paths(arguments, [arguments.printed, arguments.ours, arguments.known])
    options = Options(
        labels=arguments.labels,
        pairs=dict(map(_pair, arguments.pair)),
        rounded_zeros=arguments.rounded_zeros,
        decimal=arguments.decimal,
        sheet=arguments.sheet,
    )
    rows = compare(arguments.printed, arguments.ours, options)
    failed = {row.id for row in rows if row.verdict == "differs"}
    summary = _summary(rows)
    if arguments.known:
        known = read_known(arguments.known, {row.id for row in rows})
        told = {row.id: news(row, known.get(row.id)) for row in rows}
        failed = {name for name, sentence in told.items() if sentence}
        rows = [_noted(row, told[row.id]) for row in rows]
        summary += f" New since {arguments.known.name}: {len(failed) or 'none'}."
    if arguments.junit:
        cases = [_case(row, arguments.printed.name, row.id in failed) for row in rows]
        ci_reports.write_junit(arguments.junit, "littoral judge", cases)
    notable = [row for row in rows if row.verdict != "reproduced" or row.id in failed]
    notable.sort(key=lambda row: (row.id not in failed, row.verdict))
    if arguments.markdown:
        title = f"{arguments.printed.name} against {arguments.ours.name}"
        ci_reports.write_markdown(
            arguments.markdown, title, summary, _SHOWN, list(map(_shown, notable))
        )
    if terminal.is_terminal():
        _show(rows if arguments.all else notable, summary)
    else:
        terminal.print_text(rows_to_csv(Comparison._fields, rows, digits=12))
        logger.info("%s", summary)
    return 1 if failed else 0


def _pair(text: str) -> tuple[str, str]:
    """Split PRINTED=OURS at its last equals sign, since a label may hold one, as "n = 12" does."""
    printed, _, ours = text.rpartition("=")
    if not (printed.strip() and ours.strip()):
        raise InputError(f"--pair '{text}' lacks a side", "Write it like 'Constant=(Intercept)'")
    return printed.strip(), ours.strip()


def _summary(rows: list[Comparison]) -> str:
    count = Counter(row.verdict for row in rows)
    parts = []
    for verdict, (one, several) in _PREDICATES.items():
        if count[verdict]:
            parts.append(f"{count[verdict]:,} {one if count[verdict] == 1 else several}")
    *first, last = parts
    told = f"{', '.join(first)} and {last}" if first else last
    return f"Of {len(rows):,} printed {'number' if len(rows) == 1 else 'numbers'}, {told}."


def _noted(row: Comparison, new: str) -> Comparison:
    """Return the row with a note that starts by saying whether its difference is new or known."""
    if new:
        return row._replace(note=f"{new} {row.note}".strip())
    return row._replace(note=f"Known. {row.note}") if row.verdict == "differs" else row


def _case(row: Comparison, suite: str, failed: bool) -> ci_reports.Case:
    computed = _computed(row) or "nothing"
    text = f"{row.verdict}: printed {row.printed}, computed {computed}. {row.note}".strip()
    if failed:
        return ci_reports.Case(suite, row.id, failures=[text])
    return ci_reports.Case(suite, row.id, skipped="" if row.verdict == "reproduced" else text)


def _shown(row: Comparison) -> list[str]:
    return [row.id, row.printed, _computed(row), row.verdict, row.note]


def _computed(row: Comparison) -> str:
    """Format our value for people to read, with two digits more than the printed one."""
    if math.isnan(row.computed):
        return ""
    significant = "".join(filter(str.isdigit, row.printed)).lstrip("0")
    return f"{row.computed:.{max(len(significant) + 2, 4)}g}"


def _show(rows: list[Comparison], summary: str) -> None:
    if rows:
        terminal.print_rows(_SHOWN, list(map(_shown, rows)))
        terminal.print_text("\n")
    terminal.print_text(terminal.paragraph(summary, terminal.screen_width()))
