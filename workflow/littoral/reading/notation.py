"""Printed notation to numbers, each with the interval that rounds to it."""

import datetime
import math
import re
from decimal import Decimal
from typing import NamedTuple


class Number(NamedTuple):
    text: str
    value: float
    low: float
    high: float


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MINUS = str.maketrans("−–—", "---")
_DIGITS = r"(?:[1-9]\d{0,2}(?:[, ]\d{3})+|\d+)(?:\.\d+)?|\.\d+"
_NUMBER = rf"[-+−–—]? ?(?:{_DIGITS})(?:[eE][-+−]?\d+| ?[·×] ?10\^[-−]?\d+)?"
_NO_VALUE = re.compile(r"[-−–—]|\(small\)")
_SINGLE = re.compile(rf"[~±]? ?({_NUMBER}) ?(?:%(?: in \S+)?)?")
_COMPOUNDS = {
    ("", ".spread"): re.compile(rf"({_NUMBER}) ?± ?({_NUMBER})"),
    ("", ".min", ".max"): re.compile(rf"({_NUMBER}) ?\(({_NUMBER}) ?[-–—] ?({_NUMBER})\)"),
    (".min", ".max"): re.compile(rf"({_NUMBER})(?: ?[-–—] ?|, )({_NUMBER})"),
}


def parse_cell(printed: str) -> dict[str, Number]:
    """The numbers in a cell, under the suffix of their ids: "", .spread, .min or .max.

    Raises ValueError for anything else.
    """
    text = " ".join(printed.split())
    if _NO_VALUE.fullmatch(text):
        return {"": Number(text, math.nan, math.nan, math.nan)}
    if match := _SINGLE.fullmatch(text):
        return {"": _number(match[1])._replace(text=text)}
    if match := re.fullmatch(r"(\d+)/([1-9]\d*)", text):
        value = int(match[1]) / int(match[2])
        return {"": Number(text, value, value, value)}
    for suffixes, pattern in _COMPOUNDS.items():
        if match := pattern.fullmatch(text):
            return dict(zip(suffixes, map(_number, match.groups()), strict=True))
    return {"": _date(text)}


def _number(text: str) -> Number:
    plain = re.sub(r"[·×]10\^", "e", re.sub("[, ]", "", text.translate(_MINUS)))
    value = Decimal(plain)
    if not math.isfinite(value):
        raise ValueError(text)
    last_place = int(value.as_tuple().exponent)
    digits = plain.lstrip("+-")
    if digits.isdigit():
        # Trailing zeros only hold the place (17,000), but two digits always count (8000, 30).
        last_place = len(digits[2:]) - len(digits[2:].rstrip("0"))
    half = Decimal(5).scaleb(last_place - 1)
    return Number(text, float(value), float(value - half), float(value + half))


def _date(text: str) -> Number:
    """The day of a common year."""
    if match := re.fullmatch(r"([A-Za-z]{3})[a-z]*\.? ?(\d{1,2})", text):
        date = datetime.date(2001, _MONTHS.index(match[1].lower()) + 1, int(match[2]))
    else:
        date = datetime.datetime.strptime(text, "%d/%m/%Y").replace(year=2001)
    day = date.timetuple().tm_yday
    return Number(text, day, day - 0.5, day + 0.5)
