"""Reads a LaTeX table as the plain text that it prints."""

import re
import unicodedata
from pathlib import Path

from littoral.errors import InputError
from littoral.reading.header import Row
from littoral.reading.printed_cells import has_number

# An argument in braces, with up to two further levels of braces inside it.
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"(?:\[[^\]\n]*\])"
_COMMENT = re.compile(r"(?<!\\)%.*")
_TABULAR = re.compile(
    rf"\\begin\{{(?P<name>tabular[*xy]?|longtable|array|\w*tblr)\}}(?:\s*(?:{_OPTION}|{_BRACED})){{1,3}}?"
    r"(?<=\})(?![ \t]*[{\[])(?P<body>.*?)\\end\{(?P=name)\}",
    re.DOTALL,
)
# A table within a cell only breaks that cell's lines.
_NESTED = re.compile(
    rf"\\begin\{{tabular\}}{_OPTION}?\{{@\{{\}}\w@\{{\}}\}}([^&]*?)\\end\{{tabular\}}"
)
# A row that was pasted without the \begin{tabular} around it.
_BARE_ROW = re.compile(r"^[^&\n]*&.*\\\\", re.MULTILINE)
_TOKEN = re.compile(r"\\\\\*?(?:\s*\[-?[\d.]+ ?[a-z]{2}\])?|\\tabularnewline|\\.|[{}&]", re.DOTALL)
_SPAN = re.compile(rf"\\multicolumn\s*\{{\s*(\d{{1,2}})\s*\}}\s*{_BRACED}")
_SPAN_UPWARDS = re.compile(r"\\multirow[^{]*\{\s*-(\d+)")
# Commands whose arguments, as many as are matched here, print nothing in the cell.
_UNPRINTED = re.compile(
    rf"\\(?:multirow{_OPTION}?{_BRACED}(?:{_BRACED}|\*){_OPTION}?|rule{_OPTION}?{_BRACED}{_BRACED}"
    rf"|specialrule{_BRACED}{_BRACED}{_BRACED}|(?:addlinespace|\w+rule)(?![a-z]){_OPTION}?"
    rf"(?:\([lr][^()]*\))?(?:\{{\d+-\d+\}})?"
    r"|(?:[hv]?phantom|[hv]space\*?|(?:cell|row|text)?color|cline|hhline|noalign|label|caption"
    rf"|footnote|cite\w*|tnote|tablenotemark|rotatebox|parbox|raisebox|colorbox){_OPTION}?{_BRACED}"
    rf"|(?:makecell|shortstack|thead){_OPTION})"
)
# Fonts, alignment and rules, which do not change what a number says.
_STYLE = re.compile(
    r"(?:text|math)(?:bf|it|rm|sf|tt|sc|sl|up|normal)?|bf|it|rm|sf|tt|sc|sl|em|emph|bm|bold\w+"
    r"|\w+(?:series|shape|family|size|line|strut|skip)|small|tiny|[lL]arge|num|tablenum|ensuremath"
    r"|[mf]box|makecell|shortstack|thead|centering|ragged\w+|arraybackslash|left|right|hfill?"
    r"|end\w*(?:head|foot)|strut|relax|qquad|(?:en|thin|x)space"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_SYMBOLS = {
    "pm": "±",
    "textpm": "±",
    "times": "×",
    "texttimes": "×",
    "cdot": "·",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "leqslant": "≤",
    "geqslant": "≥",
    "ll": "<",
    "gg": ">",
    "lt": "<",
    "gt": ">",
    "textless": "<",
    "textgreater": ">",
    "textminus": "−",
    "textendash": "–",
    "textemdash": "—",
    "sim": "~",
    "approx": "≈",
    "infty": "∞",
    "ast": "*",
    "star": "*",
    "dag": "†",
    "dagger": "†",
    "ddag": "‡",
    "ddagger": "‡",
    "circ": "°",
    "dots": "…",
    "ldots": "…",
    "textsuperscript": "^",
    "sym": "^",
    "quad": " ",
    "newline": " ",
    "log": "log",
    "ln": "ln",
    "max": "max",
    "min": "min",
}


def read_rows(text: str, path: Path) -> list[Row] | None:
    """Return the table's rows that are not empty, or None if the text has no LaTeX table."""
    text = _NESTED.sub(r"{\1}", _COMMENT.sub("", text))
    tables = [table for table in _TABULAR.finditer(text) if "&" in table["body"]]
    if len(tables) > 1:
        raise InputError(f"it holds {len(tables)} tables", "Keep one in each file", file=path)
    if tables:
        return _rows(tables[0]["body"], text.count("\n", 0, tables[0].start("body")) + 1)
    return _rows(text, 1) if len(_BARE_ROW.findall(text)) > 1 else None


def plain_text(source: str) -> str:
    """Return what a cell prints, without its fonts and spacing. An exponent follows a ^."""
    text = _UNPRINTED.sub("", source).replace("~", " ").replace("--", "–")
    text = re.sub(r"(?<!\\)\$", "", text)
    known = _tidied(_COMMAND.sub(lambda command: _symbol(command[1]) or "", text))
    unknown = [name for name in _COMMAND.findall(text) if _symbol(name) is None]
    # A command that we do not know may change a number, as \sqrt does, so that cell stays unread.
    return " ".join(text.split()) if unknown and has_number(known) else known


def _tidied(text: str) -> str:
    """Remove braces and spare spaces. The footnote marks in ^{a,b} become ^a^b."""
    text = re.sub(r"\^\{([^{}]*,[^{}]*)\}", lambda marks: marks[0].replace(",", "}^{"), text)
    text = re.sub(r"\^ +", "^", re.sub(r"[{}]", "", text))
    # Degrees, stars and daggers are raised already, and need no ^.
    return " ".join(re.sub(r"\^(?=[°*†‡]|$)", "", text).split())


def _symbol(name: str) -> str | None:
    """Return what a command prints, or None if we do not know it."""
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if not name.isalpha():
        if name in ",;: \\\n":
            return " "
        return name if name in "%&_#$" else ""
    # Unicode spells the name of λ without a b.
    letter = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(
            f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {letter}"
        )
    except KeyError:
        return "" if _STYLE.fullmatch(name) else None


def _rows(body: str, line: int) -> list[Row]:
    """Split at each & and \\\\ outside braces. A cell that spans columns is followed by blanks."""
    rows: list[Row] = []
    cells: list[str] = []
    depth = 0
    start = 0
    body += "\\\\"
    for token in _TOKEN.finditer(body):
        if token[0] == "{":
            depth += 1
        elif token[0] == "}" and depth:
            depth -= 1
        ends_row = token[0].startswith(("\\\\", "\\tabularnewline"))
        if depth or not (ends_row or token[0] == "&"):
            continue
        source = body[start : token.start()]
        line += source.count("\n")
        start = token.end()
        text = plain_text(_SPAN.sub("", source))
        if upwards := _SPAN_UPWARDS.search(source):
            # R's kable writes a group's label in the group's last row, so move it to the first.
            first = max(len(rows) + 1 - int(upwards[1]), 0)
            top = rows[first][1] if first < len(rows) else []
            if len(cells) < len(top) and not top[len(cells)]:
                top[len(cells)] = text
                text = ""
        cells.append(text)
        if span := _SPAN.search(source):
            cells += ["" for _ in range(int(span[1]) - 1)]
        if ends_row:
            if any(cells):
                rows.append((line, cells))
            cells = []
    return rows
