"""Regular rows of a text file, from bytes to arrays. Each loop reads its bytes once and rounds nothing.

A cell is a span of the bytes. Whatever these loops do not recognise is left to the general reader.
"""

from typing import Any

import numpy as np

from ..jit import inline, kernel
from .decimals import scan_decimal

_SPACE, _TAB, _QUOTE, _HASH, _POINT, _COMMA, _COLON, _MINUS, _PLUS, _ZERO = b' \t"#.,:-+0'
_POINTED, _COMMAED, _DATED, _CLOCKED, _WORDED = b"NKDCT"
_NA, _NAN, _INF = (int.from_bytes(word) for word in (b"na", b"nan", b"inf"))
_DAYS_BEFORE = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365])
_NO_ZONE = 1 << 20


@inline
def _byte(text: Any, at: int) -> Any:
    return np.int64(text[np.uint64(at)])  # an unsigned index needs no test for counting from the end


@inline
def _skip_padding(text: Any, at: int, end: int, delimiter: int) -> int:
    while at < end and (_byte(text, at) == _SPACE or (_byte(text, at) == _TAB and delimiter == _SPACE)):
        at += 1
    return at


@inline
def _skip_digits(text: Any, at: int, end: int) -> int:
    while at < end and np.uint64(_byte(text, at) - _ZERO) <= np.uint64(9):
        at += 1
    return at


@inline
def _skip_sign(text: Any, at: int, end: int) -> int:
    return at + (at < end and (_byte(text, at) == _MINUS) | (_byte(text, at) == _PLUS))


@inline
def _number_end(text: Any, at: int, end: int, mark: int) -> int:
    """Where a plain decimal that starts here ends, or −1."""
    first = _skip_sign(text, at, end)
    at = _skip_digits(text, first, end)
    if at < end and _byte(text, at) == mark:
        fraction = at + 1
        at = _skip_digits(text, fraction, end)
        if at == fraction and (mark == _COMMA or fraction == first + 1):
            return -1
    if at == first:
        return -1
    if at < end and _byte(text, at) | 32 == 101:
        first = _skip_sign(text, at + 1, end)
        at = _skip_digits(text, first, end)
        return at if at > first else -1
    return at


@inline
def _two_digits(text: Any, at: int, end: int, before: int) -> int:
    """The number in the two digits at ``at``, which follow the byte ``before`` unless that is 0; or −1."""
    if at + 2 > end or (before and _byte(text, at - 1) != before):
        return -1
    tens, units = _byte(text, at) - _ZERO, _byte(text, at + 1) - _ZERO
    return 10 * tens + units if 0 <= tens <= 9 and 0 <= units <= 9 else -1


@inline
def _scan_clock(text: Any, at: int, end: int) -> tuple[int, int, int, int]:
    """12:30[:00[.123]][Z|+01:00]: where it ends or −1, its seconds, nanoseconds and offset."""
    hour, minute = _two_digits(text, at, end, 0), _two_digits(text, at + 3, end, _COLON)
    second, nanoseconds, zone = _two_digits(text, at + 6, end, _COLON), 0, _NO_ZONE
    if not (0 <= hour < 24 and 0 <= minute < 60 and second < 60):
        return -1, 0, 0, 0
    at += 5 if second < 0 else 8
    if second >= 0 and at < end and _byte(text, at) == _POINT:
        first = at + 1
        at = _skip_digits(text, first, end)
        if not 0 < at - first <= 9:
            return -1, 0, 0, 0
        for place in range(first, first + 9):
            nanoseconds = 10 * nanoseconds + (_byte(text, place) - _ZERO if place < at else 0)
    if at < end and _byte(text, at) == 90:
        at, zone = at + 1, 0
    elif _skip_sign(text, at, end) > at:
        hours, minutes = _two_digits(text, at + 1, end, 0), _two_digits(text, at + 4, end, _COLON)
        if not (0 <= hours <= 18 and 0 <= minutes < 60):
            return -1, 0, 0, 0
        at, zone = at + 6, (hours * 3600 + minutes * 60) * (-1 if _byte(text, at) == _MINUS else 1)
    return at, hour * 3600 + minute * 60 + max(second, 0), nanoseconds, zone


@inline
def _scan_moment(text: Any, at: int, end: int) -> tuple[int, int, int, int]:
    """As ``_scan_clock``, for a date of ISO 8601 with or without a time. Seconds count from the year 1."""
    century, years = _two_digits(text, at, end, 0), _two_digits(text, at + 2, end, 0)
    month, day = _two_digits(text, at + 5, end, _MINUS), _two_digits(text, at + 8, end, _MINUS)
    year = 100 * century + years
    if century < 1 or years < 0 or not 1 <= month <= 12:
        return -1, 0, 0, 0
    leap = year % 4 == 0 and (years != 0 or century % 4 == 0)
    if not 1 <= day <= _DAYS_BEFORE[month] - _DAYS_BEFORE[month - 1] + (leap and month == 2):
        return -1, 0, 0, 0
    past = year - 1
    days = 365 * past + past // 4 - past // 100 + past // 400
    seconds = (days + _DAYS_BEFORE[month - 1] + (leap and month > 2) + day - 1) * 86_400
    if at + 10 == end:
        return end, seconds, 0, _NO_ZONE
    if _byte(text, at + 10) != 84 and _byte(text, at + 10) != _SPACE:
        return -1, 0, 0, 0
    at, clock, nanoseconds, zone = _scan_clock(text, at + 11, end)
    return at, seconds + clock, nanoseconds, zone


@inline
def _next_cell(text: Any, at: int, end: int, delimiter: int) -> tuple[int, int, int]:
    """The span of the cell at ``at`` without its padding and quotes, and where its delimiter stands."""
    start = at = _skip_padding(text, at, end, delimiter)
    other = _TAB if delimiter == _SPACE else delimiter
    while at < end and (_byte(text, at) != delimiter) & (_byte(text, at) != other):
        at += 1
    stop = at
    while stop > start and _byte(text, stop - 1) == _SPACE:
        stop -= 1
    if stop - start > 2 and _byte(text, start) == _QUOTE and _byte(text, stop - 1) == _QUOTE:
        return start + 1, stop - 1, at
    return start, stop, at


@inline
def _is_of_kind(text: Any, start: int, stop: int, kind: int, needed: bool) -> bool:
    if start == stop:
        return not needed
    if kind == _DATED:
        return _scan_moment(text, start, stop)[0] == stop
    if kind == _CLOCKED:
        return _scan_clock(text, start, stop)[0] == stop
    word = 0
    for at in range(start, min(start + 3, stop)):
        word = word << 8 | _byte(text, at) | 32
    if kind == _WORDED:
        for at in range(start, stop):
            if not 32 <= _byte(text, at) < 127 or (_byte(text, at) == _QUOTE) | (_byte(text, at) == _HASH):
                return False
        lettered = 97 <= _byte(text, start) | 32 <= 122 and _byte(text, stop - 1) != _SPACE
        return lettered and (word != _NAN) & (word != _INF)
    if (kind != _POINTED) & (kind != _COMMAED):
        return False
    gap = not needed and stop - start <= 3 and (word == _NA) | (word == _NAN) and _byte(text, start) > 64
    return gap or _number_end(text, start, stop, _POINT if kind == _POINTED else _COMMA) == stop


@kernel
def mark_regular(
    text: Any, starts: Any, ends: Any, delimiter: int, kinds: Any, key: int, regular: Any
) -> None:
    """Whether each line has just the cells that ``kinds`` lists. Any may be missing but the one at ``key``.

    The kinds: N and K, a decimal with a point or a comma; D, a date; C, a time; T, words; E, nothing.
    """
    last = len(kinds) - 1
    for line in range(len(starts)):
        at: Any = np.int64(starts[line])
        end, fits = np.int64(ends[line]), True
        for column in range(last + 1):
            kind = kinds[column]
            after = _number_end(text, at, end, _POINT) if kind == _POINTED else -1
            if after == end or (
                after >= 0 and _byte(text, after) == delimiter
            ):  # the usual case, in one pass
                at = after
            else:
                start, stop, at = _next_cell(text, at, end, delimiter)
                fits = _is_of_kind(text, start, stop, kind, column == key or delimiter == _SPACE)
            if column == last and delimiter == _SPACE:
                at = _skip_padding(text, at, end, delimiter)
            if not fits or (at == end) != (column == last):
                fits = False
                break
            at += 1
        regular[line] = fits


@kernel
def find_cells(text: Any, starts: Any, ends: Any, delimiter: int, slots: Any, spans: Any) -> None:
    """``spans[slots[column], :, line]`` gets the start and end of that cell, unless the slot is −1."""
    for line in range(len(starts)):
        at, end = np.int64(starts[line]), np.int64(ends[line])
        for column in range(len(slots)):
            start, stop, at = _next_cell(text, min(at, end), end, delimiter)
            if slots[column] >= 0:
                spans[slots[column], 0, line], spans[slots[column], 1, line] = start, stop
            at += 1


@kernel
def parse_decimals(
    text: Any, starts: Any, ends: Any, mark: int, magnitudes: Any, negative: Any, exponents: Any, forms: Any
) -> None:
    """Each cell as ±magnitude·10^exponent, or 0 if it is none, and its form.

    The forms: 0 is empty, 1 no such number, 2 a number without the mark, 3 one like 1.008 whose mark could
    also separate thousands, and 4 one whose mark cannot.
    """
    for row in range(len(starts)):
        start, stop = np.int64(starts[row]), np.int64(ends[row])
        after, minus, magnitude, exponent = scan_decimal(text, start, stop, mark)
        first = _skip_sign(text, start, stop)
        point = _skip_digits(text, first, stop)
        form = 2
        if point < stop and _byte(text, point) == mark:
            either = 0 < point - first <= 3 and point + 4 == stop == _skip_digits(text, point + 1, stop)
            form = 3 if either and _byte(text, first) != _ZERO else 4
            if mark == _COMMA and _skip_digits(text, point + 1, min(point + 2, stop)) == point + 1:
                after = -1
        if after != stop:
            form, minus, magnitude, exponent = int(start < stop), False, np.uint64(0), 0
        magnitudes[row], negative[row], exponents[row], forms[row] = magnitude, minus, exponent, form


@kernel
def parse_moments(text: Any, starts: Any, ends: Any, seconds: Any, nanoseconds: Any) -> int:
    """Each cell's date as seconds from the year 1, in UTC where it has a zone.

    Gives how many have a zone, or −1 if any cell is no date of ISO 8601.
    """
    zoned = 0
    for row in range(len(starts)):
        after, local, nanoseconds[row], zone = _scan_moment(text, np.int64(starts[row]), np.int64(ends[row]))
        if after != ends[row]:
            return -1
        seconds[row] = local if zone == _NO_ZONE else local - zone
        zoned += zone != _NO_ZONE
    return zoned
