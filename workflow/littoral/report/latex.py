"""Writes text and printed tables as LaTeX that pdflatex compiles.

pandoc does not do this for us: the report must build without it, and it passes on characters such
as ∞ and ϕ, at which pdflatex stops.
"""

import re
import unicodedata
from functools import cache
from importlib.resources import files

from littoral.report.printed_tables import PrintedTable
from littoral.writing.markdown_text import one_line, restyled

_RESERVED = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        **{sign: f"{{{sign}}}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
# Any character but the Latin letters, dashes and quotes that pdflatex knows.
_BEYOND_LATEX = re.compile("[^\t\n -~\xa0À-ÖØ-öø-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’“”„«»…†‡‰€£§¶©®¡¿]")
# The signs for which the table in `_symbols` has no command, or not the one that we want.
_FORMULAS = {
    "✗": r"\times",
    "◦": r"\circ",
    "°": r"{}^\circ",
    "′": "{}'",
    "″": "{}''",
    "√": r"\surd",
    "∆": r"\Delta",
    "·": r"\cdot",
}


def escape(text: str) -> str:
    """Write a user's text as LaTeX, with its italics and code."""
    source = restyled(
        one_line(text), _literal, italic=r"\textit{{{}}}", code=r"\texttt{{{}}}", in_code=_literal
    )
    return portable(source)


def portable(source: str) -> str:
    """Replace the characters that pdflatex does not know by commands."""
    composed = unicodedata.normalize("NFC", source)
    return _BEYOND_LATEX.sub(lambda match: _command(match[0]), composed)


def table_file(table: PrintedTable, paper_name: str) -> str:
    """Write a printed table and our values as a `table` environment."""
    header = [table.corner, *(column.name for column in table.columns)]
    body = []
    for line in table.lines:
        printed = [line.heading.label, *(entry.printed for entry in line.entries)]
        body.append(rf"\addlinespace {_row(printed)}")
        if line.has_ours:
            body.append(_row(["ours", *(table.our_cell(entry) for entry in line.entries)]))
    caption = escape(f"{paper_name}, {table.locator}, as printed and with our values.")
    lines = [
        r"% Needs \usepackage{amssymb,booktabs,adjustbox}",
        r"\begin{table}",
        rf"\caption{{{caption}}}",
        r"\begin{adjustbox}{max width=\linewidth, max totalheight=0.8\textheight}",
        rf"\begin{{tabular}}{{{'l' * len(header)}}}",
        r"\toprule",
        _row(header),
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{adjustbox}",
        rf"\par\smallskip{{\footnotesize {escape(table.note)}\par}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _literal(text: str) -> str:
    return text.translate(_RESERVED)


def _row(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"


@cache
def _command(character: str) -> str:
    """Return LaTeX for one character that pdflatex does not know, such as α, ² or 字."""
    if formula := _FORMULAS.get(character) or _symbols().get(character):
        return rf"\ensuremath{{{formula}}}"
    if unicodedata.category(character) in ("Cc", "Cf"):  # control and invisible characters
        return ""
    plain = unicodedata.normalize("NFKC", character)
    if plain == character:
        # XeLaTeX and LuaLaTeX can print it, given a font. pdflatex names it instead of failing.
        return rf"\ifdefined\Umathcode {character}\else{{[U+{ord(character):04X}]}}\fi{{}}"
    style = unicodedata.decomposition(character).partition(" ")[0]
    wrapper = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(style, "")
    return f"{wrapper}{{{portable(_literal(plain))}}}"


@cache
def _symbols() -> dict[str, str]:
    """Return the command of each symbol of plain LaTeX and amssymb, from latex2mathml's table."""
    symbols = {}
    for line in (files("latex2mathml") / "unimathsymbols.txt").read_text("utf-8").splitlines():
        fields = line.split("^")
        if line.startswith("#") or len(fields) != 8:
            continue
        _, character, command, _, _, category, packages, _ = fields
        # No package is listed for a command of plain LaTeX. One with a minus does not provide it.
        providers = {name for name in packages.split() if not name.startswith("-")}
        is_standard = not providers or providers & {"amssymb", "amsfonts"}
        takes_argument = category in ("mathaccent", "mathradical", "mathover", "mathunder")
        if command and is_standard and not takes_argument:
            symbols[character] = command
    return symbols
