"""Writes numbers.tex, with which a LaTeX manuscript can quote results as a Markdown one does."""

from littoral.report import latex, placeholders
from littoral.report.results import DECIDING, PaperResults
from littoral.vocabulary import AS_PRINTED

_HEAD = r"""% Written by `littoral article`. Put \input{numbers} in your preamble, and write, say,
% \littoral{printed:ID}, \littoral{computed:ID}, \littoral{verdict:ID@deciding} or
% \littoral{status:CONCLUSION}. An unknown id stops LaTeX with an error.
\RequirePackage{amssymb}
\providecommand{\littoraldefine}[2]{%
  \expandafter\def\csname littoral:\detokenize{#1}\endcsname{#2}}
\DeclareRobustCommand{\littoral}[1]{%
  \ifcsname littoral:\detokenize{#1}\endcsname
    \csname littoral:\detokenize{#1}\endcsname
  \else
    \PackageError{littoral}{There is no \detokenize{#1}}{Take an id from numbers.tex.}%
  \fi}
"""


def numbers_file(results: PaperResults) -> str:
    """Define a macro for every printed number, every claim and every conclusion."""
    wanted = [("printed", name) for name in results.cells]
    for row in results.rows:
        name = row["id"]
        references = [name if row["reading"] == AS_PRINTED else f"{name}@{row['reading']}"]
        if row["deciding"] == "yes":
            references.append(f"{name}@{DECIDING}")
        kinds = ["computed", "verdict", "range"] if row["low"] else ["computed", "verdict"]
        wanted += [(kind, reference) for reference in references for kind in kinds]
    for name, row in results.concluded.items():
        wanted.append(("status", name))
        wanted += [(kind, name) for kind in ("conclusion", "breaks_at", "needs") if row.get(kind)]
    lines = []
    for kind, name in wanted:
        text = latex.escape(placeholders.KINDS[kind](results, name, ""))
        lines.append(rf"\littoraldefine{{{kind}:{name}}}{{{text}}}")
    return _HEAD + "\n".join(lines) + "\n"
