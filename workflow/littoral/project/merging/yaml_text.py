"""Writes a value as YAML from the lines of earlier versions, so that their comments survive.

Each version is cut into entries by its indentation. An entry whose value is still the right one is
copied, one that holds other entries is cut up in turn, and only the rest is written anew.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from littoral.errors import InputError
from littoral.project.merging.lines import joined_like
from littoral.project.merging.values import ABSENT, keyed_parts
from littoral.reading.yaml_file import parse_yaml

# A line such as `papers:`, whose value follows on the lines below.
_OPENS_BLOCK = re.compile(r"(?!- )[^#]*:\s*(&\S+\s*)?(#.*)?")
_ANCHOR_OR_ALIAS = re.compile(r"(^|[:\-\[{,])\s*[&*]\w+\s*($|[#,\]}\[{])", re.MULTILINE)


@dataclass
class _Entry:
    """A key with its value, or an item of a list. Its lines start at the margin."""

    value: Any = ABSENT
    above: list[str] = field(default_factory=list)
    """The comments and empty lines before it."""
    lines: list[str] = field(default_factory=list)

    def says(self, value: Any, keep_anchors: bool) -> bool:
        """Whether its lines can be copied to give this value."""
        if not keep_anchors and _ANCHOR_OR_ALIAS.search("\n".join(self.lines)):
            return False
        return bool(self.value == value)

    def inner_block(self) -> "_Block":
        """Return the entries below its first line. A value such as [1, 2] has none."""
        if len(self.lines) > 1 and _OPENS_BLOCK.fullmatch(self.lines[0]):
            return _read_block(self.lines[1:], self.value)
        return _Block()


@dataclass
class _Block:
    """The entries of one mapping or list, and the comments after the last."""

    entries: dict[Any, _Entry] = field(default_factory=dict)
    indent: int = 2
    below: list[str] = field(default_factory=list)


def yaml_text(value: Any, path: Path, edited: str, *, base: str = "", new: str = "") -> str:
    """Return `value` as YAML in the layout of `edited`, with the lines of `new` for what is new.

    The text is read back. If it is wrong, as when an alias has lost its anchor, the aliases are
    written out; and if it is still wrong, the value is written without any comments.
    """
    base_block, edited_block, new_block = (
        _read_block(text.splitlines(), parse_yaml(text, path)) for text in (base, edited, new)
    )
    for keep_anchors in (True, False):
        lines = _block_lines(value, base_block, edited_block, new_block, keep_anchors)
        text = joined_like(edited, lines)
        with suppress(InputError):
            if parse_yaml(text, path) == value:
                return text
    return joined_like(edited, _dumped(value))


def _read_block(lines: list[str], value: Any) -> _Block:
    """Cut the lines of `value` into entries. The block is empty if they do not match its parts."""
    content = [line for line in lines if _holds_content(line)]
    parts = keyed_parts(value)
    if not (content and parts) or content[0].lstrip().startswith(("{", "[")):
        return _Block()
    indent = _indent(content[0])
    # In a mapping, the items of a list may stand at the margin of their key.
    continuations = (" ", "]", "}", "- ") if isinstance(value, dict) else (" ", "]", "}")
    entries: list[_Entry] = []
    comments: list[str] = []
    for indented in lines:
        line = indented[min(indent, _indent(indented)) :]
        if entries and line.strip() and line.startswith(continuations):
            entries[-1].lines += [*comments, line]
            comments = []
        elif _holds_content(line):
            entries.append(_Entry(above=comments, lines=[line]))
            comments = []
        else:
            comments.append(line)
    if len(entries) != len(parts):
        return _Block()
    for entry, part in zip(entries, parts.values(), strict=True):
        entry.value = part
    return _Block(dict(zip(parts, entries, strict=True)), indent, comments)


def _holds_content(line: str) -> bool:
    return line.strip() not in ("", "---", "...") and not line.lstrip().startswith("#")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _block_lines(
    value: Any, base: _Block, edited: _Block, new: _Block, keep_anchors: bool
) -> list[str]:
    """Write a mapping or a list. Its comments are the release's, unless the user changed them."""
    lines = []
    for key, part in (keyed_parts(value) or {}).items():
        in_base, in_edited, in_new = (
            block.entries.get(key, _Entry()) for block in (base, edited, new)
        )
        takes_new_comments = in_new.lines and in_edited.above == in_base.above
        lines += in_new.above if takes_new_comments else in_edited.above
        alone = {key: part} if isinstance(value, dict) else [part]
        lines += _entry_lines(part, alone, in_base, in_edited, in_new, keep_anchors)
    return lines + (new.below if edited.below == base.below else edited.below)


def _entry_lines(
    value: Any, alone: Any, base: _Entry, edited: _Entry, new: _Entry, keep_anchors: bool
) -> list[str]:
    """Write one entry, keeping as much of its earlier lines as will give `value`.

    It is copied whole if one version fits, or else merged by its inner entries, or else written
    anew from `alone`, which is a mapping or list of just this entry.
    """
    edited_fits = edited.says(value, keep_anchors)
    new_fits = new.says(value, keep_anchors)
    if new_fits and edited.lines == base.lines:
        return new.lines
    if edited_fits and new.lines == base.lines:
        return edited.lines
    edited_block = edited.inner_block()
    new_block = new.inner_block()
    if keyed_parts(value) and (edited_block.entries or (new_block.entries and not edited_fits)):
        takes_new_head = new_block.entries and edited.lines[:1] == base.lines[:1]
        head = new.lines[0] if takes_new_head or not edited_block.entries else edited.lines[0]
        # The items of a list may stand at the margin of their key, but keys may not.
        least = 2 if isinstance(value, dict) else 0
        indent = " " * (edited_block.indent or least)
        inner = _block_lines(value, base.inner_block(), edited_block, new_block, keep_anchors)
        return [head, *(indent + line if line else "" for line in inner)]
    if edited_fits:
        return edited.lines
    first, *rest = new.lines if new_fits else _dumped(alone)
    # A comment that the user wrote at the end of the first line is kept.
    comment = _end_comment(edited.lines)
    if not comment or comment == _end_comment(base.lines):
        return [first, *rest]
    if rest:
        return [comment.strip(), first, *rest]
    return [first.removesuffix(_end_comment([first])) + comment]


def _end_comment(lines: list[str]) -> str:
    """Return the comment that ends the first line, with the space before it.

    A # in quotes starts no comment, and only YAML's own scanner knows what is in quotes.
    """
    if not lines:
        return ""
    with suppress(yaml.YAMLError):
        tokens = [(t.start_mark.index, t.end_mark.index) for t in yaml.scan("\n".join(lines))]
        for found in re.finditer(r"\s+#", lines[0]):
            if not any(start < found.end() <= end for start, end in tokens):
                return lines[0][found.start() :]
    return ""


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


# Text such as 1e5 needs quotes, since the reader takes it for a number.
_Dumper.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?[\d.]+[eE][-+]?\d+$"), list("-+0123456789.")
)


def _dumped(value: Any) -> list[str]:
    text = yaml.dump(value, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=96)
    return text.splitlines()
