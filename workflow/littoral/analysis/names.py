"""Recognises from a column's name that it holds logarithms, survivors or replicates."""

import re
from collections.abc import Iterable, Iterator

from littoral.analysis.doubts import Doubt
from littoral.reading.header import quote

# log10_cfu, ln(N) and logN, but not logger. Group 1 matches for base e, and group 2 for base 2.
_LOGARITHM = re.compile(r"(?<![a-z])(?:(ln|log ?e)|lg|log ?(2)?)(?:10)?(?![a-z]*[aeiou]|g)", re.I)
# logCFU and lnDensity, where only the second word shows that the first is a logarithm.
_GLUED_LOGARITHM = re.compile(
    r"(?<![a-z])(?:(ln)|log(2)?)(?:10)?(?=cfu|od|dens|abun|cou|cell|bio)", re.I
)
# A formula that undoes the logarithm: 10^logN or exp(lnN), but not the unit in log_cells_m^2.
_UNDONE = re.compile(r"\^\s*[^\s\d(-]|\*\*|exp\s*\(|(10|2)\s*\^\s*\(")
_SURVIVORS = re.compile(r"alive|surviv|remain|uneaten|final|(?<![a-z])(left|end|after)", re.I)
_EATEN = re.compile(r"(?<!un)(?<!not.)(eaten|consum|kill|ingest)", re.I)
_REPLICATE = re.compile(
    r"repl|flask|bottle|chemostat|microcosm|mesocosm|aquari"
    r"|(?<![a-z])(rep|well|tube|jar|tank|vial|culture|block|individual)s?(?![a-z])",
    re.I,
)


def logarithms(y_names: Iterable[str]) -> Iterator[Doubt]:
    """Yield a doubt for each y whose name says that it holds logarithms."""
    for name in y_names:
        found = _LOGARITHM.search(name) or _GLUED_LOGARITHM.search(name)
        if found and not _UNDONE.search(name):
            column = name if name.isidentifier() else f"`{name}`"
            undone = f"exp({column})" if found[1] else f"{found[2] or 10}**{column}"
            yield Doubt(
                "logarithms",
                f"by its name, {quote(name)} holds logarithms, but they are taken as plain values. "
                f"Undo them with a formula such as --y {undone!r}, and in `fit` add --on-logs",
            )


def survivors(y_names: Iterable[str]) -> Iterator[Doubt]:
    """Yield a doubt for each y whose name says that it counts the prey left, not those eaten."""
    for name in y_names:
        is_difference = re.search("[-−]", name)
        if _SURVIVORS.search(name) and not (is_difference or _EATEN.search(name)):
            yield Doubt(
                "survivors",
                f"by its name, {quote(name)} counts the prey that were left, but they are taken as "
                "eaten. Subtract them from those offered, as in --y 'offered - alive'",
            )


def is_replicate(name: str) -> bool:
    return bool(_REPLICATE.search(name))
