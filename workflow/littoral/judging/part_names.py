"""Lists what our table may call the column that holds one part of a printed cell.

The printed column `mass` with cells such as "3.5 ± 0.1" has the parts "" and ".spread". Ours may
have them in the columns `mass_mean` and `mass_se`.
"""

import re
from collections.abc import Sequence

# What programs call the column of each part, alone or beside the name of the printed column.
_SD = ("sd", "std", "stdev", "std dev")
_SE = ("se", "sem", "std error", "std err")
_PERCENT = ("percent", "pct")
_LOW = ("low", "lower", "lo", "lwr", "conf low", "ci low", "ci lower", "2.5 %")
_HIGH = ("high", "upper", "hi", "upr", "conf high", "ci high", "ci upper", "97.5 %")
_PART_NAMES = {
    "": ("mean", "estimate", "est", "coef", "median"),
    ".spread": ("spread", *_SE, *_SD),
    ".min": ("min", *_LOW),
    ".max": ("max", *_HIGH),
    ".percent": _PERCENT,
    ".extra": ("extra",),
}
# A legend, as in "Mean (SD)" or "n (%)", says what the further numbers in a column's cells are.
LEGEND = re.compile(
    r"(?i)(?<=\S)\s*(?:[(\[]\s*±?|±)\s*(?:\d\d ?% ?)?(s\.?[de]\.?m?|%|CI)\s*[)\]]?$"
)
_NAMES_BY_LEGEND = {
    ("sd", ".spread"): _SD,
    ("se", ".spread"): _SE,
    ("sem", ".spread"): _SE,
    ("%", ".spread"): _PERCENT,
    ("ci", ".min"): _LOW,
    ("ci", ".max"): _HIGH,
}


def part_names(
    label: str, part: str, our_label: str | None, *, is_only: bool
) -> list[Sequence[str]]:
    """Return the possible names in groups of equally likely ones, the likeliest group first.

    `label` is the printed column, and `our_label` its partner, if it has one. A bare name such as
    `se` is offered only with `is_only`, which says that no other column has this part.
    """
    stem = re.sub(r"\s*[(\[±].*", "", label) if our_label is None else our_label
    legend = LEGEND.search(label)
    said = legend[1].lower().replace(".", "") if legend else ""
    words = _NAMES_BY_LEGEND.get((said, part), _PART_NAMES[part])
    if not part:
        return [_beside(stem, words), _beside(stem, ["n", "count"])]
    return [[label + part, stem + part], _beside(stem, words), words if is_only else []]


def _beside(stem: str, words: Sequence[str]) -> list[str]:
    return [name for word in words for name in (f"{stem} {word}", f"{word} {stem}")]
