"""Text to HTML. Whatever a user wrote stays text."""

import re
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup, escape

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")


def italics(text: str) -> Markup:
    """`*Genus species*` in italics."""
    return Markup(
        re.sub(
            r"\*([A-Za-z][A-Za-z .]*)\*",
            r"<i>\1</i>",
            re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))),
        )
    )


def markdown(text: str) -> Markup:
    """Without raw HTML, and without images, which would be fetched."""
    return Markup(_MARKDOWN.render(text))


def numbered(source: str) -> Markup:
    """Each line with an id, so that a link can lead to it."""
    lines = str(escape(source)).split("\n")
    return Markup("".join(f'<span id="L{n}">{line}</span>\n' for n, line in enumerate(lines, 1)))


def mathml(latex: str, display: str = "block") -> Markup:
    """Browsers typeset MathML themselves. LaTeX that does not parse is shown as it is."""
    try:
        math = convert_to_element(latex, display=display)
    except Exception:  # latex2mathml's errors share no base class.
        return Markup("<code>{}</code>").format(latex)
    for element in math.iter():
        for attribute in ("href", "style"):
            element.attrib.pop(attribute, None)
    # The converter writes its symbols as character references inside the text.
    return Markup(re.sub(r"&amp;(#x[0-9A-Fa-f]+;)", r"&\1", ElementTree.tostring(math, "unicode")))
