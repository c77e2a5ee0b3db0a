"""Pairs the labels of a printed table with ours, and makes ids of them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from itertools import product

from littoral.judging.part_names import LEGEND

Label = tuple[str, ...]
"""The levels of a row's or a column's name, such as ("Males", "mean"). Most have one."""

_FOOTNOTE = re.compile(r"(?:[*†‡§¶ᵃᵇᶜᵈᵉᶠ]|\^[a-z*†‡])+$")
_BRACKETS = re.compile(r"(?<=\S)\s*[(\[][^()\[\]]*[)\]]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
# Signs tell labels apart, as in <5 and >5, or CD4+ and CD4-. So does what stands between digits.
_WORDS = re.compile(r"[^\W_]+|[<>≤≥+]|(?<![\w)])-(?=\d)|-$|\(%\)|(?<=\d)[.,](?=\d)")


def text_of(label: Label) -> str:
    return " ".join(label)


def plain(text: str) -> str:
    """Return a label without letter case and spaces. 5 and 5.0 become the same."""
    text = "".join(unicodedata.normalize("NFKC", text).casefold().replace("−", "-").split())
    return repr(float(text)) if _NUMBER.fullmatch(text) else text


def loose(text: str) -> str:
    """Simplify a label as `plain` does, and drop its footnote marks, accents and punctuation."""
    text = unicodedata.normalize("NFKD", _FOOTNOTE.sub("", text)).casefold().replace("−", "-")
    return plain("".join(_WORDS.findall(re.sub(r"(?<=\d)[\s_:/–-]+(?=\d)", "to", text))))


def pair_labels(
    printed: Sequence[Label],
    ours: Sequence[Label],
    pairs: Mapping[str, str],
    with_parts: Container[int] = (),
) -> dict[int, int]:
    """Return the position of our label for each printed one that has a partner.

    `pairs` has the partners that the user named. `with_parts` are the printed columns whose cells
    hold several numbers, so that their labels may end in a legend such as "(SD)".
    """
    names = {at: _spellings(label, pairs, at in with_parts) for at, label in enumerate(printed)}
    offered = dict(enumerate(map(text_of, ours)))
    found = pair(names, offered)
    # R replaces the signs in a name by dots. The dots must then match, so `loose` is not tried.
    in_r = {at: [_as_in_r(text_of(label))] for at, label in enumerate(printed) if at not in found}
    taken = set(found.values())
    found |= pair(in_r, {at: name for at, name in offered.items() if at not in taken}, [plain])
    # Ours may have a heading above its names that is not printed.
    taken = set(found.values())
    lowest = {at: label[-1] for at, label in enumerate(ours) if label[1:] and at not in taken}
    single = {at: names[at] for at, label in enumerate(printed) if len(label) == 1}
    return pair(single, lowest) | found


def _spellings(label: Label, pairs: Mapping[str, str], has_parts: bool) -> list[str]:
    """Return the names under which we may have a printed label, the likeliest first."""
    if given := pairs.get(text_of(label)):
        return [given]
    levels = tuple(pairs.get(level, level) for level in label)
    whole = text_of(levels)
    names = [whole, text_of(levels[::-1]), _BRACKETS.sub("", whole), *levels[::-1]]
    if has_parts and LEGEND.search(whole):
        # "Mass (SD)" is our `mass`, though it looks more like our `mass_sd`.
        names.insert(0, LEGEND.sub("", whole))
    return names


def _as_in_r(text: str) -> str:
    """Return a name as R's data.frame writes it: X1970 for 1970, and Pr...t.. for Pr(>|t|)."""
    return re.sub(r"\W", ".", text if text[:1].isalpha() else f"X{text}")


def pair(
    wanted: Mapping[int, Sequence[str]],
    offered: Mapping[int, str],
    comparisons: Sequence[Callable[[str], str]] = (str, plain, loose),
) -> dict[int, int]:
    """Return the position of an offered name for each wanted label that matches one.

    `wanted` has each label's spellings, and earlier ones are tried first. Each is tried under all
    the `comparisons`, which simplify both sides more and more. No pair is made where two labels
    match one name, or one label matches two.
    """
    pairs: dict[int, int] = {}
    free = dict(offered)
    ranks = range(max(map(len, wanted.values()), default=0))
    for rank, simplified in product(ranks, comparisons):
        if not free or len(pairs) == len(wanted):
            break
        wanting = _grouped(
            (simplified(names[rank]), at) for at, names in wanted.items() if rank < len(names)
        )
        partners = _grouped((simplified(name), at) for at, name in free.items())
        for key, (first, *rivals) in wanting.items():
            if key and not rivals and first not in pairs and len(partners[key]) == 1:
                pairs[first] = partners[key][0]
                del free[partners[key][0]]
    return pairs


def _grouped(keyed: Iterable[tuple[str, int]]) -> defaultdict[str, list[int]]:
    groups = defaultdict(list)
    for key, at in keyed:
        groups[key].append(at)
    return groups


def without_shared_heading(labels: Sequence[Label]) -> Sequence[Label]:
    """Return the labels without a top level that all have, such as "Dependent variable"."""
    shared = len({label[:1] for label in labels}) == 1 and all(label[1:] for label in labels)
    return [label[1:] for label in labels] if shared else labels


def id_parts(labels: Sequence[Label], *, lower: bool) -> list[str]:
    """Turn labels into parts of ids. Those that would become alike keep their case and signs."""
    texts = [text_of(label) for label in labels]
    words = [re.sub(r"\W+", "_", _FOOTNOTE.sub("", text)).strip("_") for text in texts]
    if lower:
        words = [word.lower() for word in words]
    count = Counter(words)
    return [
        word if word and count[word] == 1 else re.sub(r"[\s.]", "_", text) or "unlabelled"
        for word, text in zip(words, texts, strict=True)
    ]
