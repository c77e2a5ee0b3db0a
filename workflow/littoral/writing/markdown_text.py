"""Writes Markdown in which users' text stays text, for GitHub and for pandoc alike."""

import re
from collections.abc import Callable, Iterable, Sequence

# Users' text has two kinds of markup: `code`, and italics on whole words, as in *Genus species*.
# The asterisks of r*K*N and of 2 * 3 * 4 are not markup.
_STYLED = re.compile(
    r"`(?P<code>[^`|]+)`"
    r"|(?<![^\s(\[\"'“‘/–—-])\*(?P<italic>[^\W\d_](?:[^*`]*[^\s*`])?)\*(?![\w*(])"
)
# The signs that Markdown could take for markup: anywhere, and at the start of a line.
_SPECIAL = re.compile(r"&(?=#|\w+;)|[\\`<>|\[\]$~*]|(?<![\w.])[_@]|(?<=-)-")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?: |$))|(?=#|[-+:](?: |$)))")


class Markdown(str):
    """Text that is Markdown already, which `escape` and `table` leave as it is."""


def escape(text: object, *, italics: bool = False) -> Markdown:
    """Write text as one line of Markdown. With `italics`, species names and code stay styled."""
    if isinstance(text, Markdown):
        return text
    line = one_line(str(text))
    if italics:
        written = restyled(line, _literal, italic="*{}*", code="`{}`", in_code=str)
    else:
        written = _literal(line)
    # "1986. A dry year" would start a list, and "# of eggs" a heading.
    return Markdown(_BLOCK_START.sub(r"\1\\", written))


def restyled(
    text: str, literal: Callable[[str], str], italic: str, code: str, in_code: Callable[[str], str]
) -> str:
    """Write a user's sentence in another markup, such as HTML or LaTeX.

    `italic` and `code` are that markup's patterns for the two styles, such as "<i>{}</i>".
    `literal` keeps text from being read as that markup, and `in_code` does so inside code.
    """
    pieces = []
    position = 0
    for match in _STYLED.finditer(text):
        pieces.append(literal(text[position : match.start()]))
        if match["code"]:
            pieces.append(code.format(in_code(match["code"])))
        else:
            pieces.append(italic.format(literal(match["italic"])))
        position = match.end()
    return "".join(pieces) + literal(text[position:])


def prose(text: object) -> Markdown:
    """Write a user's sentence as Markdown, with its italics and code."""
    return escape(text, italics=True)


def one_line(text: str) -> str:
    """Replace each run of white space by one space. A no-break space stays."""
    return re.sub(r"[^\S\xa0]+", " ", text).strip()


def unstyled(text: str) -> str:
    """Remove the marks of italics and code from a user's sentence."""
    return restyled(text, str, italic="{}", code="{}", in_code=str)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, right: int = 0) -> str:
    """Write a pipe table, whose last `right` columns are aligned to the right."""
    lines: list[Sequence[str]] = [[escape(cell) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * (len(header) - right) + ["--:"] * right)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def paragraphs(parts: Iterable[str]) -> str:
    """Join the parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)


def _literal(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)
