"""Parses the text of a printed cell into numbers, each with the interval that rounds to it.

The grammar of a cell such as "13.8** (11.0–18.8)" is:

    cell  = group, then any further groups, each after ± or in brackets
    group = term, or two terms with a dash, a comma or "to" between them
    term  = [name] [<, ≤, >, ≥ or ~] number [unit] [stars and footnote marks]

A cell may instead be a date, or a sign that there is no value.
"""

import datetime
import math
import re
from decimal import Decimal
from typing import NamedTuple

from littoral.reading.months import MONTH_BY_NAME
from littoral.reading.numbers import DecimalMark

PARTS = {
    "": "",
    ".spread": " (±)",
    ".min": " (minimum)",
    ".max": " (maximum)",
    ".percent": " (%)",
    ".extra": " (in brackets)",
}
"""The suffix in the id of each part of a cell, and what it adds to the quantity's name."""


class Number(NamedTuple):
    """A printed number. Any value from `low` to `high` would be printed as its `text`.

    `<0.001` has the value 0.001, and reaches from -inf to 0.001.
    """

    text: str
    value: float
    low: float
    high: float

    @property
    def is_bound(self) -> bool:
        """Whether it is an inequality."""
        return math.isinf(self.low) != math.isinf(self.high)


_LONGEST_CELL = 200
_NO_VALUE = re.compile(r"[-−–—]+|…|\.\.\.|\(small\)|n\.? ?[sad]\.?|n/a", re.IGNORECASE)
_DATES = (
    re.compile(r"(?P<month>[A-Za-z]{3,})\.? ?(?P<day>\d\d?)"),
    re.compile(r"(?P<day>\d\d?)[ -](?P<month>[A-Z][a-z]{2,})\.?"),
    re.compile(r"(?P<day>\d\d?)/(?P<month>\d\d?)/(?P<year>\d{4})"),
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)"),
)
# East Asian keyboards type a wide form of each ASCII character.
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
# Turns an exponent such as ⁻³ or ^{-3} into -3.
_TO_ASCII = str.maketrans("−–—‐⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-----+0123456789", " ^{}()")

_SIGN = "[-+−–—‐]"
_RAISED = rf"(?:\^[{{(]?{_SIGN}?\d+[}})]?|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
# Copying from a PDF turns ×10⁻³ into ×10-3. The minus sign still shows where the exponent starts.
_TIMES_TEN = rf" ?(?:[·⋅×x*] ?10{_RAISED}|[×x] ?10[-−–]\d+)"
_RELATION = r"[<>]=?|[≤≥⩽⩾≦≧~≈∼=]"
_NAME = r"(?i:\d\d ?% ?C[Ir]I?|CI|IQR|df|SEM?|SD|range|[np])[:,]?"
_UNIT = r"%(?: in \S+)?|‰|°C?|(?<= )(?:(?:year|month|week|day|hour)s?|min|s|[kcmµμn]?[gmlL])\b"
# The letters that mark groups after a test of means are in alphabetical order, as in "4.1 ab".
# An e straight after a digit is no such letter, since 1e may be what is left of 1e5.
_LETTERS = r"(?!(?<=\d)e)(?=[a-h])a?b?c?d?e?f?g?h?(?![\w-])"
_MARK = (
    rf"[*∗⁎★†‡§¶#‖ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏᴬᴮᴰᴱ]|\^\{{[^\d{{}}]*\}}|\^[^\d\s{{(]|(?:ns|NS|n\.s\.)|{_LETTERS}"
    r"|(?<=\.\d\d)\+|(?<=\.\d\d\d)\+|(?<= )\.$"
)
_MARKS = rf"(?: ?(?:{_MARK})(?:,?(?:{_MARK}))*+)*+"


class _Grammar:
    """The patterns of a term and of a group, under one decimal mark."""

    def __init__(self, decimal: str, thousands: str) -> None:
        self.thousands = thousands
        point = rf"(?:[{decimal}]|[·⋅](?!10{_RAISED}))"
        whole = rf"[1-9]\d{{0,2}}(?:[{thousands} ]\d{{3}})+(?!\d)|\d+"
        digits = rf"(?:{whole})(?:{point}\d+)?|{point}\d+"
        self.term = re.compile(
            rf"(?:{_NAME} ?)?(?P<relation>{_RELATION})? ?(?P<sign>{_SIGN})? ?[$€£]?"
            rf"(?:(?P<infinite>∞|[Ii]nf)|(?P<above>\d+)/(?P<below>[1-9]\d*)|10(?P<power>{_RAISED})"
            rf"|(?P<digits>{digits})(?P<exponent>[eE]{_SIGN}?\d+|{_TIMES_TEN})?)"
            rf"(?: ?(?:{_UNIT}))?"
        )
        # A group holds two terms, and a pattern may not name two of its parts alike.
        term = re.sub(r"\?P<\w+>", "?:", self.term.pattern)
        self.group = re.compile(
            rf" ?(?P<open>[(\[] ?)?(?P<plus_minus>(?:±|\+/[-−]) ?)?(?P<first>{term}){_MARKS}"
            rf"(?:(?: ?[-−–—‐] ?| to |, |(?(open) ?[,;] ?|; ))(?P<second>{term}){_MARKS})?"
            rf"(?(open) ?[)\]]{_MARKS})"
        )


_GRAMMARS = {"point": _Grammar(".", ","), "comma": _Grammar(",", ".")}
_SHARED_POWER = re.compile(rf"\((.+)\)({_TIMES_TEN}){_MARKS}")


def parse_cell(
    printed: str, decimal: DecimalMark = "point", *, rounded_zeros: bool = True
) -> dict[str, Number]:
    """Return the numbers in a cell, each under its suffix from PARTS, or raise ValueError.

    "0.75 (0.05)" has 0.75 under "", which reaches from 0.745 to 0.755, and 0.05 under ".spread".
    With `rounded_zeros`, the zeros that end a whole number only hold the place: 17,000 is ±500.
    """
    text = " ".join(printed.translate(_NARROW).split())
    if _NO_VALUE.fullmatch(text):
        return {"": Number(text, math.nan, math.nan, math.nan)}
    if not 0 < len(text) <= _LONGEST_CELL:
        raise ValueError(text)
    if date := _date(text):
        day = date.timetuple().tm_yday
        return {"": Number(text, day, day - 0.5, day + 0.5)}
    grammar = _GRAMMARS[decimal]
    # In (2.1 ± 0.3) × 10⁻³, the power belongs to both numbers.
    shared = _SHARED_POWER.fullmatch(text)
    inner, power = shared.groups() if shared else (text, "")
    numbers = {
        suffix: _number(term + power, grammar, rounded_zeros)
        for suffix, term in _terms(inner, grammar).items()
    }
    if list(numbers) == [""]:
        return {"": numbers[""]._replace(text=text)}
    return numbers


def is_strict(printed: str) -> bool:
    """Return whether a bound leaves out its own limit, as < does and ≤ does not."""
    return re.search("[<>](?!=)", printed) is not None


def _terms(text: str, grammar: _Grammar) -> dict[str, str]:
    """Split a cell into the texts of its terms, each under its suffix."""
    terms: dict[str, str] = {}
    at = 0
    while at < len(text):
        group = grammar.group.match(text, at)
        if group is None or (terms and not (group["open"] or group["plus_minus"])):
            raise ValueError(text)
        found = [term.strip() for term in group.group("first", "second") if term]
        terms.update(zip(_suffixes(group, terms), found, strict=True))
        at = group.end()
    return terms


def _suffixes(group: re.Match[str], earlier: dict[str, str]) -> list[str]:
    """Return the suffix of each term in a group, given the cell's earlier terms by suffix."""
    if group["second"]:
        if ".min" in earlier or group["plus_minus"]:
            raise ValueError(group.string)
        return [".min", ".max"]
    if not earlier:
        return [""]
    if re.match(r"(?i)df|[np]", group["first"]):
        possible = [".extra"]
    elif group["open"] and "%" in group["first"] and "%" not in earlier.get("", ""):
        possible = [".percent"]
    else:
        possible = [".spread", ".extra"]
    for suffix in possible:
        if suffix not in earlier:
            return [suffix]
    raise ValueError(group.string)


def _number(text: str, grammar: _Grammar, rounded_zeros: bool) -> Number:
    term = grammar.term.fullmatch(text)
    if term is None:
        raise ValueError(text)
    size, half = _size(term, grammar, rounded_zeros)
    value = size.copy_negate() if term["sign"] not in (None, "+") else size
    low = float(value - half)
    high = float(value + half)
    if not term["infinite"] and not math.isfinite(high - low):
        raise ValueError(text)
    if term["relation"] in ("<", "<=", "≤", "⩽", "≦"):
        return Number(text, float(value), -math.inf, float(value))
    if term["relation"] in (">", ">=", "≥", "⩾", "≧"):
        return Number(text, float(value), float(value), math.inf)
    return Number(text, float(value), low, high)


def _size(term: re.Match[str], grammar: _Grammar, rounded_zeros: bool) -> tuple[Decimal, Decimal]:
    """Return a term's absolute value, and half a unit of its last digit."""
    if term["infinite"]:
        return Decimal("inf"), Decimal(0)
    if term["above"]:
        return Decimal(term["above"]) / Decimal(term["below"]), Decimal(0)
    digits = re.sub(f"[{grammar.thousands} ]", "", term["digits"] or "1")
    digits = re.sub("[,·⋅]", ".", digits)
    raised = term["power"] or re.sub("^[eE]|^.*?10", "", term["exponent"] or "0", count=1)
    exponent = int(raised.translate(_TO_ASCII))
    if abs(exponent) > 999:
        raise ValueError(term.string)
    last_place = exponent - len(digits.partition(".")[2])
    if rounded_zeros and digits.isdigit() and not term["exponent"]:
        # The first two digits are always significant, so 8000 is ±50 and 30 is ±0.5.
        last_place += len(digits[2:]) - len(digits[2:].rstrip("0"))
    return Decimal(f"{digits}e{exponent}"), Decimal(5).scaleb(last_place - 1)


def counted_like(number: Number, printed: str) -> Number:
    """Return a date as a day of the printed date's year, if both name their year.

    Beside a printed 1997-12-31, which is day 365, 1998-01-01 is day 366. Any other number stays.
    """
    ours = _date_parts(number.text).get("year")
    theirs = _date_parts(printed).get("year")
    if not (ours and theirs):
        return number
    days = 365 * (int(ours) - int(theirs))
    return Number(number.text, number.value + days, number.low + days, number.high + days)


def _date(text: str) -> datetime.date | None:
    """Return the day that the text names, in a year that is no leap year, or else None."""
    if not (parts := _date_parts(text)):
        return None
    name = parts["month"].lower()
    month = int(name) if name.isdigit() else MONTH_BY_NAME.get(name)
    return datetime.date(2001, month, int(parts["day"])) if month else None


def _date_parts(text: str) -> dict[str, str]:
    """Return the "day", the "month" and any "year" of a date, or {} for any other text."""
    for pattern in _DATES:
        if match := pattern.fullmatch(text):
            return match.groupdict()
    return {}
