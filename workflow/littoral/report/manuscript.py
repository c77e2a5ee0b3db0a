"""Reads data/<paper>/article.md, and fills in its placeholders from the results."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from littoral import PACKAGE
from littoral.errors import InputError
from littoral.project.paper import Paper
from littoral.reading.encoding import read_text
from littoral.reading.yaml_file import parse_yaml, read_yaml
from littoral.report import blocks, placeholders, wording
from littoral.report.bibliography import Reference, parse_bibtex
from littoral.report.blocks import Exhibit
from littoral.report.markdown_syntax import CITATION, FLAGS, IN_PARAGRAPH, MATH, VERBATIM
from littoral.report.results import PaperResults, errors_at, require
from littoral.writing.markdown_text import escape, one_line, prose
from littoral.writing.messages import short_list

MANUSCRIPT = "article.md"
BIBLIOGRAPHY = "references.bib"

_FRONT_MATTER = re.compile(r"\s*---[ \t]*\n(.*?\n)?(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_LAST_HEADING = re.compile(r"^#+ +(.+)\s*\Z", re.MULTILINE)
# A placeholder that starts a paragraph. The rest of the paragraph is its caption.
_BLOCK = (
    rf"^\{{(?P<block>{'|'.join(blocks.KINDS)}):(?P<subject>[^{{}}]+)\}}"
    rf"(?P<caption>{IN_PARAGRAPH}*)"
)
# All that `_Reader._replacement` rewrites or steps over within a paragraph.
_INLINE = "|".join(
    [
        r"\\begin\{(?P<environment>equation|align)\*?\}(?P<rows>.*?)\\end\{(?P=environment)\*?\}",
        VERBATIM,
        MATH,
        r"(?P<comment><!--.*?-->)",
        r"(?P<image>!\[)",
        placeholders.PLACEHOLDER,
        CITATION,
        # Markdown would take the asterisks of r*K*N for italics.
        r"(?P<times>(?<=[^\W_]|\))\*(?=[^\W_]|\())",
        # It would take "1986. A dry year" for an item of a list.
        r"^(?P<year>\d{3,})(?=[.)]\s)",
    ]
)
# `[see @one, p. 3; @two]`, but not the text of a link.
_BRACKETED_CITATIONS = r"\[(?P<bracketed>[^\[\]\\`$]*(?<![\w./])@\w[^\[\]\\`$]*)\](?!\()"
_FROM_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Author(NamedTuple):
    name: str
    affiliation: str = ""
    email: str = ""
    orcid: str = ""


@dataclass
class Manuscript:
    """A manuscript that is filled in. Its texts are Markdown, in which citations are still keys."""

    title: str
    authors: list[Author]
    keywords: list[str]
    repository: str
    abstract: str
    parts: list[str | Exhibit]
    """The body, as the figures and tables and the text between them."""
    bibtex: str
    """The text of references.bib."""
    references: dict[str, Reference]
    """The entries of that file that are cited, by key."""
    reference_heading: str
    warning: str
    """Plain text that names the outcomes that are not the ones the author expected, if any."""

    @property
    def figures(self) -> list[Exhibit]:
        return [part for part in self.parts if isinstance(part, Exhibit) and part.figure]

    def body(self, write: Callable[[Exhibit], str]) -> str:
        """Return the whole body, with each figure and table as `write` gives it."""
        return "".join(part if isinstance(part, str) else write(part) for part in self.parts)

    def write_citations(self, markdown: str) -> str:
        """Replace citation keys by author and year, for the formats that pandoc does not write."""

        def in_brackets(match: re.Match[str]) -> str:
            reference = self.references[match["key"]]
            # As in pandoc, `[-@key]` gives only the year.
            authors = "" if match[0].startswith("-") else f"{reference.authors} "
            return escape(f"{authors}{reference.year}")

        def replace(match: re.Match[str]) -> str:
            if match["bracketed"]:
                return f"({re.sub(f'-?{CITATION}', in_brackets, match['bracketed'])})"
            if match["key"]:
                reference = self.references[match["key"]]
                return escape(f"{reference.authors} ({reference.year})")
            return match[0]

        pattern = f"{VERBATIM}|{MATH}|{_BRACKETED_CITATIONS}|{CITATION}"
        return re.sub(pattern, replace, markdown, flags=FLAGS)

    @property
    def reference_list(self) -> str:
        entries = sorted(self.references.values(), key=lambda each: (each.authors, each.year))
        return "\n".join(f"- {prose(each.text)}" for each in entries)


def has_manuscript(paper: Paper) -> bool:
    return (paper.data / MANUSCRIPT).is_file()


def read_manuscript(results: PaperResults) -> Manuscript:
    """Read a paper's manuscript and fill it in. A mistake raises an InputError with its line."""
    return _Reader(results).read()


class _Reader:
    """Fills in one manuscript, and keeps track of what it cites and numbers."""

    def __init__(self, results: PaperResults) -> None:
        self._results = results
        self._path = results.about.data / MANUSCRIPT
        self._text = _read_clean_text(self._path)
        bibtex = results.about.data / BIBLIOGRAPHY
        self._bibtex = read_text(bibtex) if bibtex.is_file() else ""
        self._bibliography = parse_bibtex(self._bibtex)
        self._cited: dict[str, Reference] = {}
        self._exhibit_counts: Counter[str] = Counter()
        # What `{ref:NAME}` gives, such as "Table 2".
        self._numbers: dict[str, str] = {}

    def read(self) -> Manuscript:
        front, start = self._front_matter()
        # As in pandoc, a heading at the very end is that of the references.
        heading = _LAST_HEADING.search(self._text, start)
        parts = self._parts(start, heading.start() if heading else len(self._text))
        title = front.get("title") or prose(f"A replication of {self._results.about.name}")
        authors = front.get("author", [])
        if isinstance(authors, str):
            authors = [authors]
        return Manuscript(
            title=one_line(self._fill_key("title", title)),
            authors=[Author(each) if isinstance(each, str) else Author(**each) for each in authors],
            keywords=front.get("keywords", []),
            repository=front.get("repository", ""),
            abstract=self._fill_key("abstract", front.get("abstract", "")).strip(),
            parts=parts,
            bibtex=self._bibtex,
            references=self._cited,
            reference_heading=self._fill(*heading.span(1)).strip() if heading else "References",
            warning=_warning(self._results),
        )

    def _front_matter(self) -> tuple[dict[str, Any], int]:
        """Return the keys between the two lines of dashes, and where the body starts."""
        from littoral.reading.schema import validate

        match = _FRONT_MATTER.match(self._text)
        if not match:
            return {}, 0
        # The first line of dashes becomes an empty line, so that errors name the right line.
        front = parse_yaml(f"\n{match[1] or ''}", self._path) or {}
        validate(front, read_yaml(PACKAGE / "report" / "front_matter.yaml"), self._path)
        return front, match.end()

    def _parts(self, start: int, end: int) -> list[str | Exhibit]:
        """Fill in the body, which lies between these positions of the file."""
        # The inline patterns step over code and comments, in which a block is only text.
        matches = re.compile(f"{_BLOCK}|{_INLINE}", FLAGS).finditer(self._text, start, end)
        # All blocks are numbered first, since the text may refer to a later one.
        found = [(match, self._block(match)) for match in matches if match["block"]]
        parts: list[str | Exhibit] = []
        for match, block in found:
            parts += [self._fill(start, match.start()), "\n\n"]
            caption = self._fill(*match.span("caption")).strip()
            if isinstance(block, Exhibit):
                caption = caption or block.caption
                block.caption = one_line(f"**{block.number}.** {caption} {block.note}")
                parts += [block, "\n\n"]
            else:
                parts.append(f"{block}\n\n{caption}")
            start = match.end()
        return [*parts, self._fill(start, end)]

    def _block(self, match: re.Match[str]) -> Exhibit | str:
        """Make the block that a paragraph asks for. A figure or table gets the next number."""
        subject = " ".join(match["subject"].split())
        with errors_at(self._path, self._line(match.start())):
            block = blocks.KINDS[match["block"]](self._results, subject)
        if isinstance(block, Exhibit):
            label = "Figure" if block.figure else "Table"
            self._exhibit_counts[label] += 1
            block.number = f"{label}\N{NO-BREAK SPACE}{self._exhibit_counts[label]}"
            name = subject.partition(";")[0].strip()
            self._numbers.setdefault(name, block.number)
            self._numbers.setdefault(f"{match['block']}:{name}", block.number)
        return block

    def _fill(self, start: int, end: int) -> str:
        """Fill in the text between these positions of the file."""

        def replace(match: re.Match[str]) -> str:
            with errors_at(self._path, self._line(start + match.start())):
                return self._replacement(match)

        return re.sub(_INLINE, replace, self._text[start:end], flags=FLAGS)

    def _fill_key(self, key: str, text: str) -> str:
        """Fill in the text of a key of the front matter."""
        with errors_at(self._path, f"key {key}"):
            return re.sub(_INLINE, self._replacement, text, flags=FLAGS)

    def _replacement(self, match: re.Match[str]) -> str:
        """Return the Markdown for one match of `_INLINE`."""
        if match["comment"]:
            return ""
        if match["image"]:
            raise InputError("a picture must come from the results", "Write {figure:STEP}")
        if match["times"]:
            return r"\*"
        if match["year"]:
            # The backslash escapes the stop or bracket that follows.
            return f"{match[0]}\\"
        if match["environment"]:
            rows = re.sub(r"\\(?:label\{[^{}]*\}|nonumber)", "", match["rows"])
            rows = re.sub(placeholders.PLACEHOLDER, self._value_as_latex, one_line(rows))
            return rf"$$\begin{{aligned}}{rows}\end{{aligned}}$$"
        if match["math"]:
            return re.sub(placeholders.PLACEHOLDER, self._value_as_latex, match[0])
        if match["key"]:
            key = require(match["key"], self._bibliography, f"entry in {BIBLIOGRAPHY} called")
            self._cited[key] = self._bibliography[key]
        if match["kind"]:
            value = self._value(match["kind"], match["argument"])
            return f"{value}\\" if _would_start_list(value, match) else value
        return match[0]

    def _value(self, kind: str, argument: str) -> str:
        """Return the Markdown for a placeholder inside a sentence."""
        require(kind, [*placeholders.KINDS, "ref", *blocks.KINDS], "placeholder")
        if kind in blocks.KINDS:
            cause = f"{{{kind}:…}} cannot stand inside a sentence"
            raise InputError(cause, "Start a paragraph with it, and refer to it with {ref:…}")
        if kind == "ref":
            return self._numbers[require(argument.strip(), self._numbers, "figure or table here")]
        return prose(placeholders.value(self._results, kind, argument))

    def _value_as_latex(self, match: re.Match[str]) -> str:
        """Fill in a placeholder inside a formula. Other braces, as in `x_{a:b}`, are LaTeX's."""
        if match["kind"] not in placeholders.KINDS:
            return match[0]
        text = placeholders.value(self._results, match["kind"], match["argument"])
        if power := re.fullmatch("(.*)[·×]10([⁻⁰¹²³⁴-⁹]+)", text):
            text = rf"{power[1]}\times 10^{{{power[2].translate(_FROM_SUPERSCRIPTS)}}}"
        # In a formula, LaTeX would put a space after a comma that is not in braces.
        return "{" + text.replace("−", "-").replace(",", "{,}").replace("%", r"\%") + "}"

    def _line(self, position: int) -> str:
        number = self._text.count("\n", 0, position) + 1
        return f"line {number}"


def _would_start_list(value: str, placeholder: re.Match[str]) -> bool:
    """Whether the value would read as "117." at the start of a line, which begins a list."""
    line_so_far = placeholder.string[: placeholder.start()].rpartition("\n")[2]
    has_stop = placeholder.string.startswith((".", ")"), placeholder.end())
    return value.isdigit() and has_stop and not line_so_far.strip()


def _read_clean_text(path: Path) -> str:
    """Read a file with plain line ends, and without invisible characters that spoil Markdown."""
    text = re.sub(r"\r\n?", "\n", read_text(path))
    text = re.sub(r"[\0-\x08\x0b-\x1f\x7f]", "", text)
    # Markdown sees no heading or list item if a no-break space follows the "#", "-" or "1.".
    text = re.sub(r"(?m)^(#+|[-*]|\d+\.)\xa0", r"\1 ", text)
    if not text.strip():
        raise InputError("the manuscript is empty", "Write it, or remove the file", file=path)
    return text


def _warning(results: PaperResults) -> str:
    changed = list(results.unexpected)
    if not changed:
        return ""
    names = wording.listed(changed) if len(changed) <= 3 else short_list(changed)
    return (
        f"The outcome of {names} is not the expected one. The numbers below follow the results, "
        "but the sentences around them may no longer hold."
    )
