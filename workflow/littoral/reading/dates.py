"""Reads dates in their usual spellings, Excel's serial numbers included."""

import logging
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Literal

from littoral.reading.column import Column
from littoral.reading.header import quote
from littoral.reading.months import parse_month, unaccented
from littoral.reading.numbers import parse_any_number

log = logging.getLogger(__name__)

Order = Literal["dmy", "mdy", "ymd", "my", "ym"]
"""The order of day, month and year, as a user may state it. The last two are for months."""

Reading = dict[str, datetime]
"""The date of each cell that can be read in one order."""

_ORDERS = ("dmy", "mdy", "ymd")
_WITH_DAY = {"my": "dmy", "ym": "ymd"}  # The order of whole dates, for each order of months.
_EXCEL_EPOCH = datetime(1899, 12, 30)
# Excel stores a date as a serial number, in days since its epoch. These run from 1908 to 2199.
# Smaller numbers are taken for years or day numbers.
_FIRST_SERIAL = 3_000
_LAST_SERIAL = 109_575
_CENTURY_PIVOT = 30  # As in Excel: 29 is 2029, and 30 is 1930.

_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(
    r"(?:t|,? )(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|gmt|[a-z]{1,3}[sd]t|[cewm]et)?"
    r"(?:(?P<sign>[+-])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?$"
)
# ISO 8601's shorter clocks: T10 and T1030.
_BARE_CLOCK = re.compile(r"(?<=\d\d)t(\d\d)([0-5]\d)?([0-5]\d)?(?=$|[z+-])")
_DAY_OF_YEAR = re.compile(r"([12]\d{3})-(\d{3})")
_WEEK = re.compile(r"([12]\d{3})-?w(\d\d?)(?:-([1-7]))?")
_PART = r"(\d{1,4}|[a-z]+)(?:st|nd|rd|th)?"
_JOINT = r"(?:[-/., ]{1,3}|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d))"
_DAY = re.compile(rf"{_PART}{_JOINT}{_PART}(?:{_JOINT}{_PART})?\.?")
_ISO = re.compile(r"[12]\d{3}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?")
# An interval in the Darwin Core standard. Its end may be shortened, as in 1997-04-23/25.
_INTERVAL = re.compile(r"([12]\d{3}-\d\d(?:-\d\d(?:[T ]\d\d:[\d:.,Z+-]+)?)?) ?/ ?\d\d[\d:.,TZ +-]*")
_COMPACT = re.compile(r"((?:1[89]|2[01])\d\d)(\d\d)(\d\d)")
_LONGEST_DATE = 60


def parse_dates(column: Column, order: Order | None) -> list[datetime | None]:
    """Read all cells in the one order that fits them all. Times with an offset become UTC."""
    orders = [_WITH_DAY.get(order, order)] if order else _ORDERS
    readings: dict[str, Reading] = {each: {} for each in orders}
    for cell in column.distinct():
        possible = spellings(cell)
        if not possible:
            remedy = "Write it like 1997-04-23, or NA if it is missing"
            if not any(map(spellings, column.cells[:20])):
                remedy += ". Times that are no dates must be bare numbers, without a unit"
            raise column.error(cell, "is not a date", remedy)
        if not possible.keys() & readings.keys():
            raise column.error(
                cell,
                f"is no date in the order {' or '.join(readings)}"
                + ("" if order else ", which the dates above it have"),
                f"Write all dates in one order, and name it with {order_option(_ORDERS)}",
            )
        readings = {each: reading for each, reading in readings.items() if each in possible}
        for each, reading in readings.items():
            reading[cell] = possible[each]
    # The rows that were not chosen may still settle the order.
    for cell in column.left_out:
        if len(readings) > 1 and (shared := spellings(cell).keys() & readings.keys()):
            readings = {each: reading for each, reading in readings.items() if each in shared}
    days = only_reading(column, readings)
    if short := next((cell for cell in days if not re.search(r"\d{4}", cell)), None):
        log.warning(
            "%s: years have two digits; %s is read as %s",
            column.source,
            quote(short),
            days[short].date(),
        )
    if interval := next(filter(_INTERVAL.fullmatch, days), None):
        log.info("%s: an interval such as %s is read by its start", column.source, quote(interval))
    return [days.get(cell) for cell in column.cells]


def only_reading(column: Column, readings: dict[str, Reading]) -> Reading:
    """Return the dates on which all the orders that fit a column agree. Refuse if they do not."""
    first, *others = readings.values()
    if all(other == first for other in others):
        return first
    cell = next(cell for cell in first if any(other[cell] != first[cell] for other in others))
    choices = dict.fromkeys(f"{reading[cell]:%d %B %Y}" for reading in readings.values())
    raise column.error(
        cell,
        f"is ambiguous: {' or '.join(choices)}, and no other date in the column settles it",
        f"Say which with {order_option(readings)}",
    )


def order_option(orders: Iterable[str]) -> str:
    """Word the option that chooses among these orders, for a remedy."""
    return f"--date-order {' or '.join(orders)} (in config.yaml, date_order:)"


def spellings(cell: str) -> dict[str, datetime]:
    """Return the moment that a cell stands for, under each order that can read it.

    "03/04/1997" is 3 April under "dmy" and 4 March under "mdy". Text that is no date gives {}.
    """
    if "/" in cell and (interval := _INTERVAL.fullmatch(cell)):
        cell = interval[1]
    if len(cell) > _LONGEST_DATE:
        return {}
    if _ISO.fullmatch(cell):
        # A logger writes millions of these, and this is many times quicker than what follows.
        with suppress(ValueError):
            return dict.fromkeys(_ORDERS, datetime.fromisoformat(cell))
    serial = parse_any_number(cell)
    if serial is not None and not is_compact_date(cell):
        if not _FIRST_SERIAL <= serial < _LAST_SERIAL:
            return {}
        moment = _EXCEL_EPOCH + timedelta(seconds=round(serial * 86_400))
        return dict.fromkeys(_ORDERS, moment)
    text = _WEEKDAY.sub("", " ".join(unaccented(cell).replace("–", "-").split()))
    text = _BARE_CLOCK.sub(lambda bare: "t" + ":".join(bare.groups("00")), text)
    time = timedelta()
    if clock := _CLOCK.search(text):
        if int(clock["hour"]) > 24:
            return {}
        text = text[: clock.start()]
        time = _time_of_day(clock)
    if counted := _counted_day(text):
        return dict.fromkeys(_ORDERS, counted + time)
    match = _COMPACT.fullmatch(text) or _DAY.fullmatch(text)
    if match is None:
        return {}
    parts = [part for part in match.groups() if part]
    days = {order: _day(parts, order) for order in _ORDERS}
    return {order: day + time for order, day in days.items() if day}


def day_of_year(year: int, day: int) -> datetime:
    """Return a day of a year, counted from 1. Raise ValueError if there is no such day."""
    if not 1 <= day <= datetime(year, 12, 31).timetuple().tm_yday:
        raise ValueError(day)
    return datetime(year, 1, 1) + timedelta(day - 1)


def _counted_day(text: str) -> datetime | None:
    """Read 2022-032 as a day of the year, and 2022-W05 as the Monday of that week."""
    with suppress(ValueError):
        if match := _DAY_OF_YEAR.fullmatch(text):
            return day_of_year(*map(int, match.groups()))
        if match := _WEEK.fullmatch(text):
            return datetime.fromisocalendar(*map(int, match.groups("1")))
    return None


def full_year(year: str) -> int:
    """Return the year as a number, with its century if it has only two digits."""
    if len(year) != 2:
        return int(year)
    return int(year) + (2000 if int(year) < _CENTURY_PIVOT else 1900)


def is_compact_date(cell: str) -> bool:
    """Return whether the cell is a date like 19970423."""
    match = _COMPACT.fullmatch(cell)
    return match is not None and _day(list(match.groups()), "ymd") is not None


def _time_of_day(clock: re.Match[str]) -> timedelta:
    """Return the time from midnight UTC that a match of `_CLOCK` stands for."""
    hour = int(clock["hour"])
    if clock["half"]:
        hour %= 12
    if clock["half"] == "pm":
        hour += 12
    second = float((clock["second"] or "0").replace(",", "."))
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    local = timedelta(hours=hour, minutes=int(clock["minute"]), seconds=second)
    return local + offset if clock["sign"] == "-" else local - offset


def _day(parts: list[str], order: str) -> datetime | None:
    """Return the day that two or three parts name, or None if there is no such day.

    `order` applies only where neither a year in full nor the name of a month shows the order.
    """
    year_first = parts[0].isdigit() and len(parts[0]) == 4
    if len(parts) == 2:
        # A month stands for its first day. Its year needs four digits, since Apr 12 may be a day.
        if not year_first and len(parts[1]) != 4:
            return None
        parts = [*parts, "1"]
        order = "ymd" if year_first else "myd"
    elif year_first:
        order = "ymd"
    elif parts[0].isalpha():
        order = "mdy"
    elif parts[1].isalpha() and (order != "ymd" or len(parts[2]) == 4):
        order = "dmy"
    part = dict(zip(order, parts, strict=True))
    try:
        day = datetime(full_year(part["y"]), parse_month(part["m"]), int(part["d"]))
    except ValueError:
        return None
    return day if 1000 <= day.year < 3000 else None
