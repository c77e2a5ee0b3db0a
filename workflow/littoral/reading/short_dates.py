"""Reads short dates, such as 202001, 2020.01 and Jan-20.

One such cell could as well be a plain number, or a day without its year. Only a whole column can
show that it holds dates.
"""

import logging
import re
import statistics
from contextlib import suppress
from datetime import datetime
from itertools import pairwise

from littoral.reading.column import Column
from littoral.reading.dates import (
    Reading,
    day_of_year,
    full_year,
    is_compact_date,
    only_reading,
    order_option,
)
from littoral.reading.header import quote
from littoral.reading.months import parse_month

log = logging.getLogger(__name__)

# The layouts of a run of digits, by its length and then by the order.
_LAYOUTS = {
    6: {"ym": "yyyymm", "ymd": "yymmdd", "dmy": "ddmmyy", "mdy": "mmddyy", "my": "mmyyyy"},
    8: {"ymd": "yyyymmdd", "dmy": "ddmmyyyy", "mdy": "mmddyyyy"},
    10: {"ymd": "yyyymmddHH"},
    12: {"ymd": "yyyymmddHHMM"},
    14: {"ymd": "yyyymmddHHMMSS"},
}
# A number format may have turned 202001 into 202001.0 or 202,001.
_ZEROS = re.compile(r"[.,]00?$")
_WHOLE = re.compile(r"(\d+|\d{1,3}([.,'\s]\d{3})+)([.,]00?)?")
# A month and a short year in either order, as in Jan-20, 20-Jan and 01/20.
_TWO_PARTS = re.compile(r"([^\W\d]+\.?|\d\d?)[-/ '’]{0,2}([^\W\d]+\.?|\d\d)")
# A year and a month with a point between them, as in 2020.01 and 01.2020.
_POINTED = {
    "ym": re.compile(r"(?P<year>(?:1[89]|20)\d\d)\.(?P<month>0[1-9]|1[0-2]?)"),
    "my": re.compile(r"(?P<month>0?[1-9]|1[0-2])\.(?P<year>(?:1[89]|20)\d\d)"),
}
_YYMM = re.compile(r"(?P<year>\d\d)(?P<month>0[1-9]|1[0-2])")
_DAY_AND_MONTH = re.compile(r"(0?[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])")
_MONTH_AND_DAY = re.compile(r"(0?[1-9]|1[0-2])\.(0[1-9]|[12]\d|3[01])")


def read_short_dates(column: Column, order: str | None) -> Reading | None:
    """Return the date of each cell, or None if the column does not hold short dates."""
    cells = column.distinct()
    reading = _from_digits(column, cells, order) or _from_months(column, cells, order)
    if reading and not is_compact_date(cells[0]):
        example = str(reading[cells[0]]).removesuffix(" 00:00:00")
        log.info("%s: %s is read as the date %s", column.source, quote(cells[0]), example)
    return reading


def digit_readings(cells: list[str], name: str) -> dict[str, Reading]:
    """Return the dates that some numbers may spell, under each order. `name` is their column's.

    220301 is 1 March 2022 under "ymd" and 22 March 2001 under "dmy". Under "ym" it is left out,
    since 2203 is not taken for a year.
    Numbers that cannot spell dates at all, such as 12.5, give {}.
    """
    if months := _numbered_months(cells, name):
        return months
    if not all(map(_WHOLE.fullmatch, cells)):
        return {}
    digits = {cell: re.sub(r"\D", "", _ZEROS.sub("", cell)) for cell in cells}
    longest = max(map(len, digits.values()), default=0)
    if longest == 7 and (days := _days_of_years(digits)):
        return {"ymd": days}
    if longest == 5:
        # 90423 may be 2009-04-23 without its first zero, but five digits are mostly Excel's serial
        # numbers. Those would not all spell dates, in three or more different months.
        days = _read_by_layout(digits, "yymmdd")
        are_dates = len(days) == len(cells) > 5 and len({day.month for day in days.values()}) > 2
        return {"ymd": days} if are_dates else {}
    # A spreadsheet drops the zero that 01032022 starts with.
    layouts = _LAYOUTS.get(8 if longest == 7 else longest, {})
    return {order: _read_by_layout(digits, layout) for order, layout in layouts.items()}


def lack_their_year(cells: list[str]) -> bool:
    """Return whether numbers such as 15.02 and 01.03 could all be a day and a month."""
    forms = (_DAY_AND_MONTH, _MONTH_AND_DAY)
    return len(cells) > 3 and any(all(map(form.fullmatch, cells)) for form in forms)


def _numbered_months(cells: list[str], name: str) -> dict[str, Reading]:
    """Read 2020.01 or 01.2020 as a month, and 2001 too if its column is called yymm."""
    forms = list(_POINTED.items())
    if "yymm" in name.lower():
        forms.append(("ym", _YYMM))
    for order, form in forms:
        if not all(map(form.fullmatch, cells)):
            continue
        reading = {}
        for match in filter(None, map(form.fullmatch, cells)):
            # A spreadsheet shortens 2020.10 to 2020.1.
            month = 10 if match[0].endswith(".1") else int(match["month"])
            reading[match[0]] = datetime(full_year(match["year"]), month, 1)
        # With three different months or fewer, these may be decimal years: a survey in each
        # February gives 2020.12, 2021.12 and so on.
        if len({day.month for day in reading.values()}) > 3:
            return {order: reading}
    return {}


def _days_of_years(digits: dict[str, str]) -> Reading:
    """Read 2022032 as day 32 of 2022. Return {} unless all the cells can be read so."""
    try:
        days = {cell: day_of_year(int(run[:4]), int(run[4:])) for cell, run in digits.items()}
    except ValueError:
        return {}
    years = {day.year for day in days.values()}
    # 2012020, 2022020 and 2032020 are 2-01-2020, 2-02-2020 and 2-03-2020. Read as days of the year,
    # they would lie whole decades apart, in 2012, 2022 and 2032.
    decades = len(years) > len({year % 10 for year in years}) == 1
    return days if min(years) >= 1900 and max(years) < 2100 and not decades else {}


def _read_by_layout(digits: dict[str, str], layout: str) -> Reading:
    """Return the dates of those cells whose digits fit a layout such as "yymmdd"."""
    spans = [slice(layout.find(letter), layout.rfind(letter) + 1) for letter in "ymdHMS"]
    reading = {}
    for cell, run in digits.items():
        year, month, day, *clock = (run.zfill(len(layout))[span] for span in spans)
        hour, minute, second = (int(part or 0) for part in clock)
        if 1800 <= full_year(year) < 2200:
            with suppress(ValueError):
                reading[cell] = datetime(
                    full_year(year), int(month), int(day or 1), hour, minute, second
                )
    return reading


def _from_digits(column: Column, cells: list[str], order: str | None) -> Reading | None:
    """Read numbers that spell dates, in the stated order or else in the only one that fits."""
    readings = digit_readings(cells, column.name)
    if not readings:
        return None
    whole = {name: reading for name, reading in readings.items() if len(reading) == len(cells)}
    if order:
        # For cells without a day, such as 202001, the order ymd is taken to mean ym.
        whole = {name: whole[name] for name in (order, order.replace("d", "")) if name in whole}
    if not whole:
        best = readings.get(order or "") or max(readings.values(), key=len)
        raise column.error(
            next((cell for cell in cells if cell not in best), cells[0]),
            "is not a date" + (f" in the order {order}" if order else " like the others"),
            "Write it like 1997-04-23. If the column holds plain numbers, add --time-as numbers",
        )
    return next(iter(whole.values())) if order else only_reading(column, whole)


def _from_months(column: Column, cells: list[str], order: str | None) -> Reading | None:
    """Read Jan-20 as January 2020, as Excel shows it, unless it may be the 20th of January."""
    reading = {}
    for cell in cells:
        if not (parts := _TWO_PARTS.fullmatch(cell)) or cell.isdigit():
            return None
        year_first = parts[1].isdigit() and (order == "ym" or not parts[2].isdigit())
        month, year = parts.group(2, 1) if year_first else parts.group(1, 2)
        try:
            reading[cell] = datetime(full_year(year.zfill(2)), parse_month(month), 1)
        except ValueError:
            return None
    if reading and order not in ("my", "ym") and not _are_months(list(reading.values())):
        raise column.error(
            cells[0],
            f"is ambiguous: {reading[cells[0]]:%B %Y}, or a day without its year",
            "Write the years in full. If these are months, say so with "
            + order_option(["my", "ym"]),
        )
    return reading


def _are_months(days: list[datetime]) -> bool:
    """Return whether dates that were read from cells like Jan-20 are surely months.

    If the numbers were really days, Jan-05 and Jan-20 would lie years apart, and Jan-20 and Feb-03
    would change places.
    """
    as_days = [(day.month, day.year % 100) for day in days]
    if any(not 1 <= number <= 31 for _, number in as_days):
        return True
    steps = [(later - earlier).days for earlier, later in pairwise(sorted(days))]
    disordered = as_days == sorted(as_days) and days != sorted(days)
    return bool(steps) and statistics.median(steps) < 100 and not disordered
