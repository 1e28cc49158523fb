"""One date or time as people spell it, turned into an exact count of seconds."""

from __future__ import annotations

import datetime
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...arithmetic import exact_text, quoted
from ...errors import InputError
from .numerals import as_written, tidy

DAY = 86_400

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
MONTH = f"(?:{'|'.join(sorted(_MONTHS, key=len, reverse=True))})"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d{4}-\d\d|\d{8}(?=T)|\d{4}年\d\d?月\d\d?日"
    rf"|\d{{4}}[- /]{MONTH}[- /]\d\d?|\d\d?\.?[- /]?{MONTH}\.?[- /]?(?:\d{{4}}|\d\d)"
    rf"|{MONTH}\.?[- ](?:\d\d?,? )?\d{{4}}"
)
_CLOCK = (
    r"(?P<hour>\d{1,6}):(?P<minute>\d\d)(?::(?P<second>\d\d))?(?:[.,](?P<part>\d{1,60}))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
)
_ZONE = r"(?: ?(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?))?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? |A\.D\. )?"
DATED = re.compile(rf"{_WEEKDAY}(?P<date>{_DATE})(?:(?:T|_|,? +){_CLOCK}{_ZONE})?", re.IGNORECASE)
CLOCK = re.compile(rf"(?P<sign>-)?{_CLOCK}{_ZONE}", re.IGNORECASE)
COMPACT = re.compile(r"(?:1[6-9]|2[01])\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])")
_COMPACT_CLOCK = re.compile(r"(?<=^\d{8}T)(\d\d)(\d\d)(\d\d)")
_ORDERED_BY_CUSTOM = re.compile(r"\d\d?[-/.]\d\d?[-/.](\d{4}|\d\d)(?!\d)")
_SHORT_YEAR = re.compile(r"\d\d?\D+(?:\d\d?\D)?\d\d(?![\d:])")
_FIELD = re.compile(rf"\d+|{MONTH}", re.IGNORECASE)


class Moment(NamedTuple):
    seconds: int | Fraction
    """From the start of year 1, in UTC where there is an offset; for a bare time, from 0:00."""
    dated: bool
    offset: int | None
    """The zone's seconds east of UTC, where one was written."""


def spelled_out(cell: str) -> str:
    """The cell in the spelling that the patterns here expect."""
    cell = tidy(as_written(cell))
    return _COMPACT_CLOCK.sub(r"\1:\2:\3", cell) if cell[8:9] == "T" else cell


def is_moment(text: str, date_order: str | None = None) -> bool:
    text = spelled_out(text)
    return bool(
        DATED.fullmatch(text) or CLOCK.fullmatch(text) or (date_order == "ymd" and COMPACT.fullmatch(text))
    )


def unsettled_date(cell: str) -> str | None:
    """The date that starts the cell, if its spelling leaves the order of day and month open."""
    match = _ORDERED_BY_CUSTOM.match(tidy(cell))
    return match[0] if match else None


def possible_orders(cell: str) -> tuple[str, ...]:
    """The orders that the spelling allows, or none where the spelling settles it."""
    match = _ORDERED_BY_CUSTOM.match(cell)
    if match is None:
        return ()
    return ("dmy", "mdy") if len(match[1]) == 4 or "." in match[0] else ("dmy", "mdy", "ymd")


def has_short_year(cell: str) -> bool:
    match = DATED.fullmatch(spelled_out(cell))
    return match is not None and _SHORT_YEAR.fullmatch(match["date"]) is not None


@lru_cache(maxsize=4096)
def _day_number(date: str, order: str | None) -> int:
    fields = _FIELD.findall(date.lower())
    if len(fields) == 1:
        fields = [date[:4], date[4:6], date[6:]]
    if fields[0] in _MONTHS:
        order = "mdy" if len(fields) == 3 else "my"
    elif len(fields[0]) == 4:
        order = "ymd"
    elif fields[1] in _MONTHS:
        order = "ymd" if order == "ymd" and len(fields[2]) == 2 else "dmy"
    named = dict(zip(order or "dmy", fields, strict=False))
    year = int(named["y"])
    if len(named["y"]) <= 2:
        year += 1900 if year >= 69 else 2000
    month = _MONTHS.get(named["m"]) or int(named["m"])
    return datetime.date(year, month, int(named.get("d", 1))).toordinal() - 1


def parse_moment(cell: str, order: str | None = None) -> Moment:
    """``order`` settles dates like 01/02/2024, which are refused without it. ``ymd`` also admits 20240201."""
    text = spelled_out(cell)
    match = DATED.fullmatch(text) or CLOCK.fullmatch(text)
    try:
        if match is None:
            if order == "ymd" and COMPACT.fullmatch(text):
                return Moment(_day_number(text, order) * DAY, True, None)
            raise InputError(f"{quoted(text)} is not a date or a time")
        dated = match.re is DATED
        seconds = _clock_seconds(match, dated) if match["hour"] else 0
        if dated:
            seconds += DAY * _day_number(match["date"], order or _only_order(match["date"]))
        elif match["sign"]:
            seconds = -seconds
        offset = _zone_offset(match["zone"]) if match["zone"] else None
    except InputError:
        raise
    except (ValueError, KeyError, OverflowError):
        in_order = f" in the order {order} (--date-order)" if order and possible_orders(text) else ""
        raise InputError(f"{quoted(text)} is not a date or time that exists{in_order}") from None
    return Moment(seconds - (offset or 0), dated, offset)


def day_in_order(cell: str, order: str) -> int | None:
    """The day that a date like 01/02/2024 names in this order, or None if there is no such day."""
    match = _ORDERED_BY_CUSTOM.match(cell)
    try:
        return _day_number(match[0], order) if match else None
    except ValueError:
        return None


def _only_order(date: str) -> str | None:
    days = {day: order for order in possible_orders(date) if (day := day_in_order(date, order)) is not None}
    if len(days) > 1:
        raise InputError(f"{quoted(date)} could be {choice_of_days(days)}")
    return next(iter(days.values()), None)


def choice_of_days(days: dict[int, str]) -> str:
    return " or ".join(f"{moment_text(day * DAY)} (--date-order {order})" for day, order in days.items())


def _clock_seconds(match: re.Match[str], dated: bool) -> int | Fraction:
    hour, minute, second = int(match["hour"]), int(match["minute"]), int(match["second"] or 0)
    part = match["part"]
    if part and not match["second"]:
        if dated or match["half"] or minute > 59:
            raise ValueError
        return hour * 60 + minute + Fraction(int(part), 10 ** len(part))  # a stopwatch's 12:30.5
    if second == 60:
        raise InputError(f"{quoted(match[0])} is a leap second, which a uniform time axis does not have")
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if match["half"] in "pP" else 0)
    whole = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 59 or (dated and whole > DAY):
        raise ValueError
    if part and int(part):
        return Fraction(whole * 10 ** len(part) + int(part), 10 ** len(part))
    return whole


def _zone_offset(zone: str) -> int:
    digits = "".join(filter(str.isdigit, zone))
    hours, minutes = int(digits[:2] or 0), int(digits[2:] or 0)
    if hours > 18 or minutes > 59:
        raise ValueError
    return (hours * 3600 + minutes * 60) * (-1 if "-" in zone else 1)


def moment_text(seconds: int | Fraction, dated: bool = True, offset: int | None = None) -> str:
    """ISO 8601 with every digit, which :func:`parse_moment` reads back."""
    local = Fraction(seconds + (offset or 0))
    day, within = divmod(local, DAY) if dated else (0, abs(local))
    whole = int(within)
    clock = f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}"
    clock += exact_text(1 + within - whole)[1:]
    if offset == 0:
        clock += "Z"
    elif offset is not None:
        clock += f"{'-' if offset < 0 else '+'}{abs(offset) // 3600:02}:{abs(offset) // 60 % 60:02}"
    if not dated:
        return "-" + clock if local < 0 else clock
    if not 0 <= day < datetime.date.max.toordinal():
        raise InputError(f"A date lies {'before the year 1' if day < 0 else 'past the year 9999'}.")
    date = datetime.date.fromordinal(day + 1).isoformat()
    return date if clock == "00:00:00" else f"{date}T{clock}"
