"""Reads a column of times, which may hold dates, elapsed hours or plain numbers."""

import logging
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Literal

from littoral.errors import InputError
from littoral.reading import dates, numbers, short_dates
from littoral.reading.column import Column
from littoral.reading.header import plain_name, quote
from littoral.reading.months import parse_month

log = logging.getLogger(__name__)

TimeAs = Literal["dates", "numbers"]

_DATE_NAME = re.compile(r"date|datum|fecha|month|yymm", re.IGNORECASE)
# Excel's numbers for 1927 to 2099: far above years and the day numbers of any survey.
_FIRST_LIKELY_SERIAL = 10_000
_LAST_LIKELY_SERIAL = 73_051
_DAYS_TO_1970 = 25_569  # Excel's number for 1 January 1970.
# Days, hours, minutes and seconds, as in 26:30, 26:30:00, 1.02:30:00 or "1 day, 2:30:00".
_ELAPSED = re.compile(
    r"(?:(\d{1,4})(?:[.:]| days?,? )(?=\d+:\d+:))?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?"
)
_PART_NAMES = {
    "year": re.compile(r"year|^(y+|yr|jaar|jahr|ann[eé]e|a[nñ]o)$"),
    "month": re.compile(r"month|^(mm?|mo|mon|maand|monat|mois|mes)$"),
    "day": re.compile(r"day|^(dd?|doy|dag|tag|jour|d[ií]a)$"),
}
_WEEK_NAME = re.compile(r"week$|^(week(no|nr|number|ofyear)|wk|kw|woche|semaine|semana)$")
# Columns with these names are refused. Otherwise year,quarter would be read as year,month.
_NO_MONTH = re.compile(r"quarter|season|period|trimester|fortnight|^(q|qtr)$")
_CLOCK_NAME = re.compile(r"time|hour|hhmm|tijd|zeit|heure|hora")
_SAY_WHICH = (
    "Say which with --time-as numbers or --time-as dates "
    "(in config.yaml, any date_order: means dates)"
)


def holds_dates(column: Column, time_as: TimeAs | None) -> bool:
    """Return whether a column holds dates, and not plain numbers such as day numbers or years.

    Numbers that may be dates are dates if the column's name says so. Otherwise the user must say.
    """
    cells = column.distinct()
    if time_as == "numbers" or not cells:
        return False
    if words := [cell for cell in cells if not numbers.is_number(cell)]:
        # One stray word among day numbers is a bad number, not a reason to expect dates.
        return 2 * len(words) > len(cells) or any(map(dates.spellings, words))
    if time_as == "dates" or 2 * sum(map(dates.is_compact_date, cells)) > len(cells):
        return True
    named_as_date = bool(_DATE_NAME.search(column.name))
    if readings := short_dates.digit_readings(cells, column.name):
        best = max(readings.values(), key=len)
        if not named_as_date and len(best) > 0.8 * len(cells):
            cell, day = next(iter(best.items()))
            problem = f"is ambiguous: a plain number, or a date such as {day.date()}"
            raise column.error(cell, problem, _SAY_WHICH)
        return named_as_date
    if named_as_date and "month" not in column.name.lower() and short_dates.lack_their_year(cells):
        raise column.error(
            cells[0],
            "is ambiguous: a plain number, or a day and a month without their year",
            "Write dates like 1997-04-23. If these are plain numbers, add --time-as numbers",
        )
    values = (numbers.parse_any_number(cell) or 0 for cell in cells)
    if not all(_FIRST_LIKELY_SERIAL <= value < _LAST_LIKELY_SERIAL for value in values):
        return False
    day = dates.spellings(cells[0])["ymd"]
    if not named_as_date:
        problem = f"is ambiguous: a plain number, or Excel's number for the date {day.date()}"
        raise column.error(cells[0], problem, _SAY_WHICH)
    _note_serials(column, cells[0], day)
    return True


def _note_serials(column: Column, cell: str, day: datetime) -> None:
    """Tell the user, with an example, that a column's numbers are taken as Excel's dates."""
    log.info(
        "%s: column %s is read as Excel dates (%s is %s); --time-as numbers keeps the numbers",
        column.source,
        quote(column.name),
        cell,
        day.date(),
    )
    if day.year < 1970:
        log.warning(
            "%s: R counts days from 1970, so if R wrote these numbers, %s is %s and the dates are "
            "70 years early; save them as text",
            column.source,
            cell,
            day.date() + timedelta(_DAYS_TO_1970),
        )


def parse_dates(column: Column, order: dates.Order | None) -> list[datetime | None]:
    """Return the date of each cell, or None for an empty one. Short dates are read too."""
    if days := short_dates.read_short_dates(column, order):
        return [days.get(cell) for cell in column.cells]
    return dates.parse_dates(column, order)


def hours_of(cell: str) -> float | None:
    """Return 26.5 for 26:30:00, and None for a cell that holds no such time."""
    if not (match := _ELAPSED.fullmatch(cell)):
        return None
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
    return 24 * days + hours + minutes / 60 + seconds / 3600


def elapsed_hours(column: Column, *, quietly: bool = False) -> list[float] | None:
    """Return a column of times like 26:30:00 in hours, or None if it holds something else.

    The user is told how the column was read, unless `quietly` is given.
    """
    first = next(filter(None, column.cells), "")
    if hours_of(first) is None:
        return None
    hours = []
    for cell in column.cells:
        value = hours_of(cell) if cell else math.nan
        if value is None:
            raise column.error(cell, f"is no time like {quote(first)}", "Write it as h:mm:ss")
        hours.append(value)
    if quietly:
        return hours
    log.info(
        "%s: column %s is read as elapsed hours (%s), so rates are per hour",
        column.source,
        quote(column.name),
        "h:mm:ss" if first.count(":") > 1 else "h:mm",
    )
    jumps_back = any(earlier - later > 12 for earlier, later in pairwise(hours))
    if jumps_back and not any(hour >= 24 for hour in hours):
        log.warning(
            "%s: the times start again below 24:00. If a clock passed midnight there, the result "
            "is wrong: count the hours on (25:00), or join a column of dates, as in --x date,time",
            column.source,
        )
    return hours


def joined(parts: Sequence[Column], name: str) -> Column:
    """Return one column of dates, joined from a date and a time, or a year, a month and so on."""
    rows = list(zip(*(part.cells for part in parts), strict=True))
    as_given = Column(parts[0].path, name, [",".join(row) for row in rows], parts[0].lines)
    if len(parts) == 2 and any(":" in cell for cell in parts[1].cells):
        return replace(as_given, cells=[" ".join(row) if all(row) else "" for row in rows])
    if len(parts) == 2 and _CLOCK_NAME.search(plain_name(parts[1].name)):
        return replace(as_given, cells=_with_clock(rows))
    named = [_role(part.name) for part in parts[:3]]
    roles = named
    if "" in named or len(set(named)) < len(named):
        # The names do not tell, so the columns must be in the usual order.
        roles = ["year", "week"] if named[1:] == ["week"] else list(_PART_NAMES)[: len(named)]
    # In year,doy,hour the second column is a day by its name, but a month by its position.
    misplaced = any(said not in ("", role) for said, role in zip(named, roles, strict=True))
    unfit = misplaced or any(_NO_MONTH.search(plain_name(part.name)) for part in parts)
    if len(parts) > 6 or unfit or set(roles) == {"month", "day"}:
        raise InputError(
            f"the columns {quote(name)} do not make a date",
            "Join year,month,day or year,month or year,week or date,time",
            file=as_given.path,
        )
    moments = {}
    for row in dict.fromkeys(filter(all, rows)):
        try:
            moments[row] = str(_moment(roles, row))
        except (KeyError, ValueError, OverflowError):
            problem = f"is no {', '.join(roles)} of a date"
            raise as_given.error(",".join(row), problem, "Correct it") from None
    return replace(as_given, cells=[moments.get(row, "") for row in rows])


def _with_clock(rows: list[tuple[str, ...]]) -> list[str]:
    """Join dates with times that have no colon: 930 and 1415, or whole hours throughout."""
    clocks = [clock.removesuffix(".0") for _, clock in rows]
    minutes = "" if any(len(clock) > 2 for clock in clocks) else "00"
    clocks = [clock and (clock + minutes).zfill(4) for clock in clocks]
    return [
        f"{day} {clock[:2]}:{clock[2:]}" if day and clock else ""
        for (day, _), clock in zip(rows, clocks, strict=True)
    ]


def _role(name: str) -> str:
    """Return the part of a date that a column's name stands for, or "" if it does not show."""
    if _WEEK_NAME.search(plain_name(name)):
        return "week"
    # `day_of_year` is a day, so the smaller parts are tried first.
    roles = reversed(_PART_NAMES.items())
    return next((role for role, pattern in roles if pattern.search(plain_name(name))), "")


def _moment(roles: list[str], row: tuple[str, ...]) -> datetime:
    """Return the moment that a row's cells make. Those after the third are its time of day."""
    cells = [cell.removesuffix(".0") for cell in row]
    part = dict(zip(roles, cells, strict=False))
    year = dates.full_year(part["year"])
    day = int(part.get("day", 1))
    if year < 1000:
        raise ValueError(year)
    if "week" in part:
        # ISO weeks. Other calendars have a week 53 in every year, so that is always allowed.
        week = int(part["week"])
        if len(cells) > 2 or not 1 <= week <= 53:
            raise ValueError(week)
        return datetime.fromisocalendar(year, 1, 1) + timedelta(weeks=week - 1)
    if "month" in part:
        date = datetime(year, parse_month(part["month"]), day)
    else:
        date = dates.day_of_year(year, day)
    clock = [int(each) for each in ":".join(cells[3:]).split(":") if each]
    hour, minute, second = [*clock, 0, 0, 0][:3]
    return date.replace(hour=hour, minute=minute, second=second)
