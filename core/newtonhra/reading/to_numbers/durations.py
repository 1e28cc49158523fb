"""Lengths of time, such as 60s or PT15M."""

from __future__ import annotations

import re
from fractions import Fraction

from ...arithmetic import parse_number, quoted
from ...errors import InputError
from ..spelling import DAY, parse_moment, tidy

TIME_UNITS = {
    "days": Fraction(86_400),
    "hours": Fraction(3_600),
    "minutes": Fraction(60),
    "seconds": Fraction(1),
    "milliseconds": Fraction(1, 10**3),
    "microseconds": Fraction(1, 10**6),
    "nanoseconds": Fraction(1, 10**9),
}
_SPELLINGS = {
    "weeks": "w wk week",
    "days": "d day",
    "hours": "h hr hour",
    "minutes": "m min minute",
    "seconds": "s sec second",
    "milliseconds": "ms msec millisecond",
    "microseconds": "us µs μs usec microsecond",
    "nanoseconds": "ns nanosecond",
}
_SECONDS = {
    spelling + plural: TIME_UNITS.get(unit, Fraction(7 * DAY))
    for unit, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
    for plural in ("", "s" * (len(spelling) > 1 and not spelling.endswith("s")))
}
_TERM = re.compile(r"\s*(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?|\.\d+)\s*(?!e[+-]?\d)([^\W\d_]+)", re.IGNORECASE)
_TIME_WORD = re.compile(r"t|(?:.*[ _])?(?:time|zeit|elapsed|epoch|age|duration|delay)", re.IGNORECASE)
_CLOCK_SPAN = re.compile(r"\d+:\d\d(?::\d\d(?:[.,]\d+)?)?")


def unit_in_name(name: str) -> str | None:
    """The unit of time that a name states: ``seconds``, ``t_s``, ``time (s)``, ``t/min``, ``MJD``."""
    name = tidy(name.strip())
    if re.fullmatch(r"[mr]?jd(?:[ _(]*(?:tdb|tt|tai|utc?|ut1)\)?)?", name, re.IGNORECASE):
        return "days"
    match = re.fullmatch(r"(?:(.*?) ?[(\[](\w+)[)\]]|(.*?)(?:_| ?/ ?| in | )(\w+)|()(\w+))", name)
    if match is None:
        return None
    quantity, spelling = (part for part in match.groups() if part is not None)
    # A lone letter is a unit only after a word for time: h may be a height, and m/s is a speed.
    if (
        len(spelling) <= 3
        and not _TIME_WORD.fullmatch(quantity)
        and (quantity or spelling.lower() not in ("sec", "day"))
    ):
        return None
    seconds = None if spelling in ("m", "M", "S") else _SECONDS.get(spelling.lower())
    if "/" in name and not _TIME_WORD.fullmatch(quantity):
        return None
    return next((unit for unit, size in TIME_UNITS.items() if size == seconds), None)


def is_duration(text: str) -> bool:
    body = tidy(text.strip()).lstrip("+-")
    terms = body[1:].replace("T", "", 1) if body.startswith("P") else body
    return bool(_CLOCK_SPAN.fullmatch(body) or (0 < len(terms) < 200 and not _TERM.sub("", terms)))


def read_duration(text: str, node_unit: str) -> Fraction:
    text = tidy(text.strip())
    sign, body = -1 if text[0] == "-" else 1, text.lstrip("+-")
    if _CLOCK_SPAN.fullmatch(body):
        return sign * parse_moment(body).seconds / TIME_UNITS[node_unit]
    # ISO 8601 writes M for months before its T, and for minutes after it.
    days, _, clock = body[1:].partition("T") if body[0] == "P" else ("", "", body)
    seconds = Fraction(0)
    for count, unit in _TERM.findall(days.replace("M", "months") + " " + clock):
        if unit.lower() not in _SECONDS or (unit == "M" and not body.startswith("P")):
            raise InputError(
                f"{quoted(unit)} in {quoted(text)} is no fixed length of time; "
                "use w, d, h, min, s, ms, us or ns"
            )
        seconds += parse_number(count.replace(",", ".")) * _SECONDS[unit.lower()]
    return sign * seconds / TIME_UNITS[node_unit]
