"""Decimal text to integers and exponents, and back."""

from typing import Any

import numpy as np

from ..jit import bits_of, exponent_of, fma, inline, kernel, power_of_two

_EXPONENT_LIMIT = 270
_ZERO, _MINUS, _PLUS, _LETTER_E = b"0-+e"
_TEN = np.uint64(10)

CELL_WIDTH = 44
"""Bytes that hold any cell: a sign, 19 digits and the 20 zeros that an integer may end in."""


@inline
def scan_decimal(text: Any, at: int, end: int, mark: int) -> tuple[int, bool, Any, int]:
    """Where the number that starts at ``at`` ends; its sign, its digits as an integer, and its exponent.

    The end is −1 if no number starts there, or if it has over 19 digits or an exponent beyond ±270.
    """
    negative = at < end and text[at] == _MINUS
    if at < end and (negative or text[at] == _PLUS):
        at += 1
    magnitude, digits, significant, point = np.uint64(0), 0, 0, -1
    while at < end:
        digit = text[at] - _ZERO
        if 0 <= digit <= 9:
            significant += significant > 0 or digit > 0
            magnitude = magnitude * _TEN + np.uint64(digit)
            digits += 1
        elif text[at] == mark and point < 0:
            point = digits
        else:
            break
        at += 1
    exponent = 0 if point < 0 else point - digits
    if at < end and text[at] | 32 == _LETTER_E:
        at += 1
        downward = at < end and text[at] == _MINUS
        if at < end and (downward or text[at] == _PLUS):
            at += 1
        first, power = at, 0
        while at < end and 0 <= text[at] - _ZERO <= 9:
            power = min(10 * power + text[at] - _ZERO, 1 << 40)
            at += 1
        digits *= at > first
        exponent += -power if downward else power
    fits = digits > 0 and significant <= 19 and abs(exponent) <= _EXPONENT_LIMIT
    return at if fits else -1, negative, magnitude, exponent


@kernel
def parse_lines(text: Any, magnitudes: Any, negative: Any, exponents: Any) -> bool:
    """Fill the arrays from one plain decimal on each line. False if any line is something else."""
    at = 0
    for row in range(len(magnitudes)):
        at, negative[row], magnitudes[row], exponents[row] = scan_decimal(text, at, len(text), 46)
        if at < 0 or (at < len(text) and text[at] != 10):
            return False
        at += 1
    return at == len(text) + 1


@kernel
def shortest_digits(values: Any, tens: Any, magnitudes: Any, exponents: Any, settled: Any) -> None:
    """The fewest digits that read back as each double, the nearest of those: what ``repr`` prints.

    |value|·10^k is formed with 17 or 18 digits before the point, to 1e-12. Digits are then dropped while a
    multiple of the unit stays within half a spacing of it. An entry is not ``settled`` where a decision is
    within 1e-9, where the spacing changes (a power of two), or outside the range of the table ``tens``.
    """
    for row in range(len(values)):
        size = abs(values[row])
        magnitudes[row], exponents[row], settled[row] = 0, 0, size == 0
        if not 1e-240 < size < 1e240 or bits_of(size) & ((1 << 52) - 1) == 0:
            continue
        binary = exponent_of(size)
        k = 16 - int(np.floor((binary - 1) * 0.30102999566398120))
        ten = tens[0, _EXPONENT_LIMIT + k]
        high = size * ten
        low = fma(size, ten, -high) + size * tens[1, _EXPONENT_LIMIT + k]
        whole, fraction = int(high) + int(np.floor(low)), low - np.floor(low)
        reach, unit, sure = power_of_two(binary - 54) * ten, 1, True
        while True:
            below = whole % (10 * unit)
            distance = min(below + fraction, (10 * unit - below) - fraction)
            sure &= abs(distance - reach) > 1e-9
            if distance > reach:
                break
            unit, k = 10 * unit, k - 1
        past_middle = (2 * (whole % unit) - unit) + 2 * fraction
        magnitudes[row], exponents[row] = whole // unit + (past_middle > 0), -k
        settled[row] = sure and abs(past_middle) > 1e-9


@kernel
def spell(
    magnitudes: Any, negative: Any, exponents: Any, as_float: bool, mark: int, cells: Any, lengths: Any
) -> None:
    """Write each number into its row of bytes, as ``repr`` of a float or as ``exact_text`` would."""
    digits = np.empty(20, dtype=np.uint8)
    for row in range(len(magnitudes)):
        rest, last, count, cell = magnitudes[row], int(exponents[row]), 0, cells[row]
        while rest:
            digit, rest = rest % _TEN, rest // _TEN
            if count or digit:
                digits[count] = digit
                count += 1
            else:
                last += 1
        at = 0
        if count == 0:
            digits[0], count, last = 0, 1, 0
        elif negative[row]:
            cell[0], at = _MINUS, 1
        first = last + count - 1
        scientific = (first < -4 or first > 15) if as_float else (first < -5 or last > 20)
        shift = first if scientific else 0
        lowest = min(last - shift, -1 if as_float and not scientific else 0)
        for place in range(max(first - shift, 0), lowest - 1, -1):
            if place == -1:
                cell[at] = mark
                at += 1
            index = place + shift - last
            cell[at] = _ZERO + (digits[index] if 0 <= index < count else 0)
            at += 1
        if scientific:
            cell[at], cell[at + 1], size = _LETTER_E, _MINUS if first < 0 else _PLUS, abs(first)
            if size >= 100:
                cell[at + 2] = _ZERO + size // 100
                at += 1
            cell[at + 2], cell[at + 3] = _ZERO + size // 10 % 10, _ZERO + size % 10
            at += 4
        lengths[row] = at


@kernel
def lay_cells(source: Any, starts: Any, lengths: Any, after: int, text: Any, places: Any) -> None:
    """Copy each row's cell and then the byte ``after`` to the row's place in the text, which moves on."""
    for row in range(len(starts)):
        start, place, length = np.uint64(starts[row]), np.uint64(places[row]), np.uint64(lengths[row])
        for at in range(length):
            text[place + at] = source[start + at]
        text[place + length] = after
        places[row] += lengths[row] + 1
