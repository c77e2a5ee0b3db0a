"""Reads enough of BibTeX to check citations, and to write them where pandoc is not installed."""

import re
import unicodedata
from typing import NamedTuple

from littoral.report import wording

_ENTRY = re.compile(r"@(?!comment|string|preamble)\w+\s*\{\s*([^,\s]+)\s*,", re.IGNORECASE)
_FIELD = re.compile(r"\s*,?\s*([\w-]+)\s*=\s*")
_STRING = re.compile(r"@string\s*\{", re.IGNORECASE)
# LaTeX's commands for accents, each with Unicode's combining character.
_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    "=": "\u0304",
    "u": "\u0306",
    ".": "\u0307",
    '"': "\u0308",
    "r": "\u030a",
    "H": "\u030b",
    "v": "\u030c",
    "c": "\u0327",
    "k": "\u0328",
}
_ACCENTED = re.compile(r"""\\([`'^~=."]|[urHvck]\b)\s*(?:\{\\?([A-Za-z])\}|\\?([A-Za-z]))""")
_LETTERS = {
    "o": "ø",
    "O": "Ø",
    "l": "ł",
    "L": "Ł",
    "aa": "å",
    "AA": "Å",
    "ae": "æ",
    "AE": "Æ",
    "oe": "œ",
    "OE": "Œ",
    "ss": "ß",
}
# The fields that may say where a work appeared. The first that an entry has is shown.
_PLACES = ("journal", "booktitle", "institution", "school", "publisher", "howpublished")


class Reference(NamedTuple):
    authors: str
    """The authors as a citation names them: "Heip and Smol", or "Li et al."."""
    year: str
    text: str
    """The entry in a list of references."""


def parse_bibtex(text: str) -> dict[str, Reference]:
    """Return the entries of a BibTeX file, by key."""
    strings: dict[str, str] = {}
    for definition in _STRING.finditer(text):
        strings |= _fields(text, definition.end(), strings)
    entries = {entry[1]: _fields(text, entry.end(), strings) for entry in _ENTRY.finditer(text)}
    return {
        key: _reference(entries.get(fields.get("crossref", ""), {}) | fields)
        for key, fields in entries.items()
    }


def _fields(text: str, position: int, strings: dict[str, str]) -> dict[str, str]:
    """Read the fields from `position` on. A bare value may name one of the file's `strings`."""
    fields = {}
    while name := _FIELD.match(text, position):
        position = _end_of_value(text, name.end())
        value = text[name.end() : position].strip()
        is_quoted = value.startswith(("{", '"'))
        fields[name[1].lower()] = value[1:-1] if is_quoted else strings.get(value.lower(), value)
    return fields


def _end_of_value(text: str, start: int) -> int:
    """Return the position of the first comma or closing brace outside any braces and quotes."""
    depth = 0
    quoted = False
    for sign in re.compile(r'\\.|[{}",]').finditer(text, start):
        if depth == 0 and not quoted and sign[0] in ",}":
            return sign.start()
        depth += {"{": 1, "}": -1}.get(sign[0], 0)
        if sign[0] == '"' and depth == 0:
            quoted = not quoted
    return len(text)


def _reference(fields: dict[str, str]) -> Reference:
    people = fields.get("author") or fields.get("editor") or "Anonymous"
    # An "and" in braces belongs to the name of an institution.
    names = re.split(r"\s+and\s+(?![^{]*\})", _with_letters(people))
    families = [_plain(_family(name)) for name in names]
    is_many = len(names) > 2 or names[-1] == "others"
    cited = f"{families[0]} et al." if is_many else wording.listed(families)
    plain = {key: _plain(value) for key, value in fields.items()}
    year = plain.get("year") or plain.get("date", "")[:4] or "n.d."
    place = next((plain[key] for key in _PLACES if key in plain), "")
    source = ", ".join(filter(None, (place, plain.get("volume"), plain.get("pages"))))
    parts = [f"{wording.listed([_plain(name) for name in names])} ({year})"]
    parts += [plain.get("title", ""), source, plain.get("note", "")]
    text = " ".join(wording.sentence(part) for part in parts if part)
    return Reference(cited, year, f"{text} doi:{plain['doi']}" if "doi" in plain else text)


def _family(name: str) -> str:
    """Return the family name in "Smith, A.", "H. van Dijk" or "{Food and Fish Board}"."""
    if name.startswith("{") and name.endswith("}"):
        return name
    if "," in name:
        return name.partition(",")[0]
    # A particle such as "van" starts the family name.
    words = name.split()
    particles = [number for number, word in enumerate(words) if word.islower()]
    return " ".join(words[min(particles, default=-1) :])


def _with_letters(latex: str) -> str:
    """Replace LaTeX's commands for accented and special letters by those letters."""
    text = _ACCENTED.sub(lambda found: (found[2] or found[3]) + _ACCENTS[found[1]], latex)
    return re.sub(r"\\([A-Za-z]+) ?", lambda found: _LETTERS.get(found[1], found[0]), text)


def _plain(latex: str) -> str:
    """Turn the LaTeX of a field into text, with its italics between asterisks."""
    text = re.sub(r"\\(?:emph|textit)\{((?:[^{}]|\{[^{}]*\})*)\}", r"*\1*", latex)
    # Any other command is dropped, and its argument stays. \noopsort is dropped with its argument.
    text = re.sub(r"\\noopsort\{[^{}]*\}|\\[A-Za-z]+(?=\{[^}])", "", _with_letters(text))
    text = re.sub(r"[{}]|\\(?=[&%_#$])", "", text).replace("--", "–").replace("~", " ")
    return unicodedata.normalize("NFC", " ".join(text.split()))
