"""Reads a Markdown table as the plain text that it shows."""

import html
import re
from itertools import takewhile
from pathlib import Path

from littoral.errors import InputError
from littoral.reading import latex_table
from littoral.reading.header import Row

# The line below a header, such as |---|--:|.
_RULE = re.compile(r"(?=.*\|)(?=.*-)[\s|:+-]+")
_PIPE = re.compile(r"(?<!\\)\|")
_MATH = re.compile(r"\$([^$]*[^$\s(\[–-])\$|\$(-)\$")
_LINK = re.compile(r"\[([^\]]*)\]\([^)]*\)")
_FOOTNOTE = re.compile(r"\[\^\w+\]")
# Stars after a number mark significance, so emphasis must open before a word or a number.
_EMPHASIS = re.compile(r"(?<![^\s(\[±<>=])(\*{1,3}|_{1,3}|`)(?=[^\s*])(.+?)\1(?!\w)")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|sub|sup|span|code|ins)\b[^<>]*>", re.IGNORECASE)


def read_rows(text: str, path: Path) -> list[Row] | None:
    """Return the table's rows that are not empty, or None if the text has no Markdown table."""
    lines = text.splitlines()
    in_table = ["|" in line for line in lines]
    rules = [at for at, line in enumerate(lines) if at and _RULE.fullmatch(line)]
    # The line above a rule is a header, unless the table has started further up.
    headers = [at - 1 for at in rules if in_table[at - 1] and not (at > 1 and in_table[at - 2])]
    if len(headers) > 1:
        raise InputError(f"it holds {len(headers)} tables", "Keep one in each file", file=path)
    if not headers:
        return None
    rows = []
    for at in takewhile(in_table.__getitem__, range(headers[0], len(lines))):
        sources = _PIPE.split(lines[at].strip().removeprefix("|"))
        cells = [_plain_text(source.strip()) for source in sources]
        if any(cells) and at != headers[0] + 1:
            rows.append((at + 1, cells))
    return rows


def _plain_text(source: str) -> str:
    """Return what a cell shows, without links, emphasis and tags. An exponent follows a ^."""
    text = _MATH.sub(lambda math: latex_table.plain_text(math[0]), source)
    text = _LINK.sub(r"\1", _FOOTNOTE.sub("", text))
    text = re.sub(r"(?i)<br ?/?>", " ", text)
    text = re.sub(r"\^([^\s^]+)\^", r"^\1", text)
    text = _TAG.sub("", re.sub("(?i)<sup>", "^", text))
    text = _EMPHASIS.sub(r"\2", text)
    return " ".join(html.unescape(re.sub(r"\\(\W|_)", r"\1", text)).split())
