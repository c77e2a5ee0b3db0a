"""The doubts and notes that users get beside a result, and how they are reported."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from littoral.reading.header import quote
from littoral.writing.messages import short_list

log = logging.getLogger(__name__)

Flag = Literal[
    "absent",
    "at-bound",
    "crash",
    "depletion",
    "extrapolated",
    "lack-of-fit",
    "logarithms",
    "no-growth",
    "noise",
    "other-type",
    "outlier",
    "overshoot",
    "pooled",
    "repeated",
    "survivors",
    "undetermined",
    "unequal-scales",
]


class Label(NamedTuple):
    """The name of a set of rows that is analysed apart, such as group "north", series "adults".

    `group` holds its values in the columns of --by. `series` is None unless there are several y
    that are analysed apart.
    """

    group: tuple[object, ...] = ()
    series: str | None = None

    def __str__(self) -> str:
        parts = [f"group {quote(', '.join(map(str, self.group)))}"] if self.group else []
        if self.series is not None:
            parts.append(f"series {quote(self.series)}")
        return ", ".join(parts)

    @property
    def short(self) -> str:
        """Its name in a list of groups, such as `'north, 5'`."""
        parts = self.group if self.series is None else (*self.group, self.series)
        return quote(", ".join(map(str, parts)))


class Doubt(NamedTuple):
    """A reason to distrust a result: a word for the `flags` column, and a warning."""

    flag: Flag | None
    explanation: str
    parameters: tuple[str, ...] = ()
    """The parameters that it concerns, if not all."""
    cause: str = ""
    """Doubts with the same flag and the same cause are reported in one line."""


class Note(NamedTuple):
    """A fact that casts no doubt on a result. It is printed as the topic, then the text."""

    topic: str
    text: str


Remark = Doubt | Note


def doubts_among(remarks: Iterable[Remark]) -> list[Doubt]:
    return [each for each in remarks if isinstance(each, Doubt)]


def flags(remarks: Iterable[Remark], parameter: str = "") -> str:
    """Return the cell of the `flags` column for a parameter."""
    doubts = doubts_among(remarks)
    own = (each.flag for each in doubts if not each.parameters or parameter in each.parameters)
    return " ".join(dict.fromkeys(filter(None, own)))


def report(remarks: Mapping[Label, Sequence[Remark]]) -> None:
    """Log the notes and then the doubts, with one line for a cause however many groups share it."""
    _report_notes(remarks)
    causes: dict[tuple[Flag | None, str], dict[Label, Doubt]] = {}
    for label, own in remarks.items():
        for doubt in doubts_among(own):
            causes.setdefault((doubt.flag, doubt.cause), {}).setdefault(label, doubt)
    for shared in causes.values():
        first, *others = shared
        doubt = shared[first]
        line = f"{first}: {doubt.explanation}" if str(first) else doubt.explanation
        if others:
            line += f". Likewise for {short_list([label.short for label in others], 8)}"
        log.warning("%s", f"{line} [{doubt.flag}]" if doubt.flag else line)


def _report_notes(remarks: Mapping[Label, Sequence[Remark]]) -> None:
    """Log one line for each topic, with the text of each group."""
    topics: dict[str, dict[Label, str]] = {}
    for label, own in remarks.items():
        for note in (each for each in own if isinstance(each, Note)):
            topics.setdefault(note.topic, {})[label] = note.text
    for topic, texts in topics.items():
        if len(texts) == len(remarks) and len(set(texts.values())) == 1:
            log.info("%s %s", topic, next(iter(texts.values())))
        else:
            parts = (f"{text} for {label.short}" for label, text in texts.items())
            log.info("%s %s", topic, "; ".join(parts))
