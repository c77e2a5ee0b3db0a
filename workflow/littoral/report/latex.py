"""A printed table with our values, as LaTeX."""

import re
import unicodedata

from littoral.claims.ledger import Row
from littoral.report import wording
from littoral.report.printed_tables import KEY, Heading, PrintedTable

_TEXT = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"–": "--", "—": "---", "[": "{[}", "]": "{]}", "*": "{*}"},
}
_MATH = {
    **{"✓": r"\checkmark", "✗": r"\times", "≈": r"\approx", "◦": r"\circ", "±": r"\pm", "−": "-"},
    **{"×": r"\times", "·": r"\cdot", "°": r"^\circ", "≤": r"\le", "≥": r"\ge", "µ": r"\mu"},
    **{"<": "<", ">": ">", "|": "|", "λ": r"\lambda", "Λ": r"\Lambda", "ς": r"\varsigma"},
    **{raised: f"^{{{n}}}" for raised, n in zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True)},
    **{lowered: f"_{n}" for n, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδεζηθικμνξπρστυφχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΦΨΩ"},
}
_ESCAPES = str.maketrans(_TEXT | {sign: f"${formula}$" for sign, formula in _MATH.items()})


def escape(text: str) -> str:
    """Neighbouring formulas are kept apart, since $$ starts a display."""
    return re.sub(r"(?<!\\)\$\$", "${}$", " ".join(text.split()).translate(_ESCAPES))


def latex(table: PrintedTable, paper_name: str) -> str:
    labelled = bool(table.corner)
    rows = [[escape(table.corner)] * labelled + ["", *(escape(c.name) for c in table.columns)]]
    for line in table.lines:
        rows.append([_label(line.heading)] * labelled + ["printed", *map(escape, line.printed)])
        rows[-1][0] = rf"\addlinespace {rows[-1][0]}"
        for reading, entries in line.ours.items():
            ours = [
                entry._replace(pattern=_pattern(entry.pattern)).written(
                    list(map(_ours, entry.parts))
                )
                for entry in entries
            ]
            rows.append([""] * labelled + [escape(reading), *ours])
    header, *body = (" & ".join(row) + r" \\" for row in rows)
    meanings = "".join(f" {c.name}: {c.meaning}." for c in table.columns if c.meaning)
    caption = escape(f"{paper_name}, {table.locator}, as printed and with our values.")
    return "\n".join(
        [
            r"% Needs \usepackage{amssymb,booktabs,adjustbox}",
            r"\begin{table}",
            rf"\caption{{{caption}}}",
            r"\begin{adjustbox}{max width=\linewidth, max totalheight=0.8\textheight}",
            rf"\begin{{tabular}}{{{'l' * (1 + labelled)}{'r' * len(table.columns)}}}",
            *(r"\toprule", header, r"\midrule", *body, r"\bottomrule"),
            *(r"\end{tabular}", r"\end{adjustbox}"),
            rf"\par\smallskip{{\footnotesize {escape(f'{meanings} {KEY}')}\par}}",
            *(r"\end{table}", ""),
        ]
    )


def _label(heading: Heading) -> str:
    return escape(heading.name + f" ({heading.meaning})" * bool(heading.meaning))


def _pattern(pattern: str) -> str:
    return pattern.replace("±", r"$\pm$").replace("–", "--")


def _ours(row: Row | None) -> str:
    if not row:
        return r"\ldots{}"
    text = f"{escape(wording.value(row))}~{escape(wording.mark(row))}"
    return text if row["deciding"] == "yes" else rf"\textit{{{text}}}"
