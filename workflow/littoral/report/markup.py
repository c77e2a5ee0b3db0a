"""Turns text, Markdown and LaTeX into HTML. Any HTML that a user wrote stays text."""

import re
from typing import Any
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from littoral.writing.markdown_text import restyled

# Each environment that latex2mathml does not know, with a similar one that it does.
_ENVIRONMENTS = {
    "aligned": "align*",
    "alignedat": "align*",
    "eqnarray": "align*",
    "gather": "matrix",
    "gathered": "matrix",
    "multline": "matrix",
}
# The start or end of one of those, with the count of columns that `alignedat` takes.
_ENVIRONMENT = re.compile(
    rf"\\(begin|end)\{{({'|'.join(_ENVIRONMENTS)})\*?\}}(?:(?<=at\}})\{{\d+\}})?"
)


def italics(text: str) -> Markup:
    """Write a user's sentence as HTML, with `*Genus species*` in italics."""
    html = restyled(text, _literal, italic="<i>{}</i>", code="<code>{}</code>", in_code=_literal)
    return Markup(html)


def markdown(text: str) -> Markup:
    """Render Markdown with formulas and tables, but no raw HTML and no images to be fetched."""
    return Markup(_MARKDOWN.render(text))


def inline_markdown(text: str) -> Markup:
    return Markup(_MARKDOWN.renderInline(text))


def plain_text(text: str) -> str:
    """Remove the marks from a line of Markdown. A formula stays as it was written."""
    (line,) = _MARKDOWN.parseInline(" ".join(text.split()))
    tokens = line.children or []
    return "".join(f"${t.content}$" if t.type == "math_inline" else t.content for t in tokens)


def with_blank_lines(text: str) -> str:
    """Put a blank line before each list and table. The report needs none, but pandoc does."""
    blocks = ("bullet_list_open", "ordered_list_open", "table_open")
    tokens = [token for token in _MARKDOWN.parse(text) if token.type in blocks]
    starts = {token.map[0] for token in tokens if token.map and token.level == 0}
    lines = enumerate(text.split("\n"))
    return "\n".join(f"\n{line}" if number in starts else line for number, line in lines)


def numbered(source: str) -> Markup:
    """Write source code as HTML, with an id for each line, so that a link can lead to it."""
    lines = _literal(source).split("\n")
    return Markup("".join(f'<span id="L{n}">{line}</span>\n' for n, line in enumerate(lines, 1)))


def mathml(latex: str, display: str = "block") -> Markup:
    """Turn LaTeX into MathML for the browser. LaTeX that is not understood is shown as code."""
    known = _ENVIRONMENT.sub(lambda match: rf"\{match[1]}{{{_ENVIRONMENTS[match[2]]}}}", latex)
    as_written = Markup("<code>{}</code>").format(latex)
    try:
        math = convert_to_element(known, display=display)
    except Exception:  # latex2mathml's errors share no base class.
        return as_written
    for element in math.iter():
        # The converter passes on a command or an alignment sign that it does not understand.
        if element.tag == "mi" and re.match(r"\\\w|&$", element.text or ""):
            return as_written
        for attribute in ("href", "style"):
            element.attrib.pop(attribute, None)
    # The converter writes a symbol as text such as &#x3B1;, whose & must not stay escaped.
    return Markup(re.sub(r"&amp;(#x[0-9A-Fa-f]+;)", r"&\1", ElementTree.tostring(math, "unicode")))


def _literal(text: str) -> str:
    return str(escape(text))


def _formula(latex: str, options: dict[str, Any]) -> str:
    return str(mathml(latex, "block" if options["display_mode"] else "inline"))


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"]).disable("image").use(footnote_plugin)
    # As in pandoc, "$5 or $6" is no formula.
    return parser.use(
        dollarmath_plugin,
        renderer=_formula,
        double_inline=True,
        allow_space=False,
        allow_digits=False,
        allow_labels=False,
    )


_MARKDOWN = _parser()
