"""Markdown in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence

_SPECIAL = r"&(?=#|\w+;)|[\\`<>|\[\]$~]|^#|^[-+](?= |-)|(?<![\w.])_"


class Markdown(str):
    """Text that is Markdown already, which `escape` and `table` leave as it is."""


def escape(text: object, *, italics: bool = False) -> str:
    """With `italics`, asterisks keep their meaning, as around species names."""
    if isinstance(text, Markdown):
        return text
    special = _SPECIAL if italics else rf"{_SPECIAL}|\*"
    return re.sub(special, r"\\\g<0>", " ".join(str(text).split()))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [[escape(cell) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * len(header))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
