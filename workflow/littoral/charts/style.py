"""Sets the colours and fonts of charts, and writes their species names in italics."""

import re
import textwrap
from typing import Any

# Okabe and Ito's colour-blind-safe palette, without its faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLACK = -1
GREY = "#444444"  # of notes and headings
MARGIN = 0.012  # left of the title and the legend, as a share of the width
DPI = 170
STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "littoral",
    # Unhinted text has the same width in all formats, so it is measured once.
    "text.hinting": "no_hinting",
}
_UNBROKEN = "\N{NO-BREAK SPACE}"
_ITALIC = re.compile(r"(?<!\\)\*([A-Za-z][A-Za-z .]*)\*")
_TYPESET = re.compile(r"(?<!\\)\$\\mathit\{([A-Za-z .\\]*)\}\$")


def literal(text: object) -> str:
    """Protect a user's text for a label, so that its asterisks do not give italics."""
    return str(text).replace("*", r"\*")


def typeset(text: str) -> str:
    """Write text for matplotlib, with `*Genus species*` in italics and no other markup."""
    safe = text.replace("$", r"\$")
    marked = _ITALIC.sub(lambda m: r"$\mathit{" + m[1].replace(" ", r"\ ") + "}$", safe)
    return marked.replace(r"\*", "*")


def italic_runs(formula: str) -> list[tuple[str, bool]] | None:
    """Split what `typeset` wrote into pieces of text, each with whether it is in italics.

    Return None if the text holds any other formula.
    """
    # The parts with an odd index are the italic ones.
    parts = _TYPESET.split(formula)
    if any("$" in part.replace(r"\$", "") for part in parts):
        return None
    return [
        (part.replace(r"\ ", " "), True) if index % 2 else (part.replace(r"\$", "$"), False)
        for index, part in enumerate(parts)
        if part
    ]


def plain(text: str) -> str:
    """Remove the marks of italics from a text."""
    return _ITALIC.sub(r"\1", text).replace(r"\*", "*")


def wrap(text: str, width: int) -> list[str]:
    """Break text into lines. An italic name is not broken, since its markup cannot span lines."""
    joined = _ITALIC.sub(lambda name: name[0].replace(" ", _UNBROKEN), text)
    return [line.replace(_UNBROKEN, " ") for line in textwrap.wrap(joined, width)]


def palette(index: int) -> str:
    """Return the colour of that number. The colours repeat after the last."""
    return COLOURS[index % len(COLOURS)]
