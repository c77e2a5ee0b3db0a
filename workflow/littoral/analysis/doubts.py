"""A reason to distrust a result: a word for the `flags` column, and a warning that explains it."""

import logging
from collections.abc import Iterable
from typing import Literal, NamedTuple

log = logging.getLogger(__name__)

Flag = Literal[
    "lack-of-fit",
    "no-growth",
    "crash",
    "noise",
    "at-bound",
    "undetermined",
    "overdispersed",
    "depletion",
    "other-type",
    "unequal-scales",
    "overshoot",
    "pooled",
    "outlier",
    "extrapolated",
]


class Doubt(NamedTuple):
    flag: Flag
    explanation: str
    parameters: tuple[str, ...] = ()
    """Those that it concerns, if not all."""


def flags(doubts: Iterable[Doubt], parameter: str = "") -> str:
    own = (each.flag for each in doubts if not each.parameters or parameter in each.parameters)
    return " ".join(dict.fromkeys(own))


def warn(doubts: Iterable[Doubt], prefix: str) -> None:
    for doubt in doubts:
        log.warning("%s%s [%s]", prefix, doubt.explanation, doubt.flag)
