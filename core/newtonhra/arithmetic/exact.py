"""Numbers as they were written: text, floats, integers, fractions and decimals, all without rounding."""

from __future__ import annotations

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..limits import MAX_DIGITS, MAX_EXPONENT
from .decimals import scaled

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_LARGEST_BITS = int((MAX_EXPONENT + 1) * math.log2(10)) + 1


def quoted(text: str) -> str:
    """User text for a message, cut short where it is long."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def parse_decimal(text: str, whole_text: str) -> tuple[int, int]:
    """The integer and the power of ten whose product the text denotes."""
    match = _DECIMAL.fullmatch(text)
    if match is None:
        if not whole_text:
            raise InputError("the cell is empty")
        finite = "finite " if text.lower().lstrip("+-") in ("inf", "infinity", "∞") else ""
        raise InputError(f"{quoted(whole_text)} is not a {finite}number")
    sign, whole, fraction, exponent = match.groups("")
    digits = (whole + fraction).lstrip("0")
    zeros = 0
    if len(digits) > MAX_DIGITS:
        zeros = len(digits) - len(digits := digits.rstrip("0"))
        if len(digits) > MAX_DIGITS:
            raise LimitError(f"{quoted(whole_text)} has more than {MAX_DIGITS:,} digits; round it")
    magnitude = exponent.lstrip("+-").lstrip("0")[:12] or "0"
    power = (-int(magnitude) if exponent[:1] == "-" else int(magnitude)) - len(fraction) + zeros
    if abs(power + max(len(digits), 1) - 1) > MAX_EXPONENT:
        raise LimitError(f"{quoted(whole_text)} has an exponent beyond ±{MAX_EXPONENT:,}; change its unit")
    return int(sign + (digits or "0")), power


def parse_number(text: str) -> Fraction:
    """The number that plain text denotes: ``12``, ``-0.1``, ``1e-3`` or ``1/3``."""
    text = text.strip().replace("−", "-")
    if "/" not in text:
        return scaled(*parse_decimal(text, text))
    above, _, below = text.partition("/")
    numerator, denominator = (scaled(*parse_decimal(part.strip(), text)) for part in (above, below))
    if denominator == 0:
        raise InputError(f"{quoted(text)} divides by zero")
    return numerator / denominator


def to_exact(value: Any) -> Fraction:
    """Any supported number as a fraction. Text means the number written; a float means that double."""
    if type(value) is Fraction:
        exact = value
    elif isinstance(value, str | Decimal):
        return parse_number(str(value))
    elif type(value).__name__ == "MaskedConstant":
        raise InputError("it is masked")
    elif isinstance(value, np.timedelta64):  # it passes for an integer, which would drop its unit
        raise InputError(f"{quoted(str(value))} is a duration; divide it by a unit of time")
    elif isinstance(value, numbers.Integral):
        exact = Fraction(int(value))
    elif hasattr(value, "as_integer_ratio"):
        try:
            exact = Fraction(*map(int, value.as_integer_ratio()))
        except (ValueError, OverflowError):
            raise InputError(f"{value} is not a finite number") from None
    elif isinstance(value, np.ndarray) and value.ndim == 0:
        return to_exact(value[()])
    else:
        raise InputError(f"{quoted(str(value))} is not a real number")
    above, below = exact.as_integer_ratio()
    if abs(above.bit_length() - below.bit_length()) > _LARGEST_BITS:
        raise LimitError(f"the number has an exponent beyond ±{MAX_EXPONENT:,}; change its unit")
    return exact


def exact_text(value: Fraction) -> str:
    """Text that reads back as exactly this number: a decimal where one exists, else ``p/q``."""
    numerator, denominator = value.numerator, value.denominator
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if denominator >> twos != 5**fives:
        return f"{exact_text(Fraction(numerator))}/{exact_text(Fraction(denominator))}"
    places = max(twos, fives)
    # Decimal prints integers that are too long for str().
    digits = str(Decimal(abs(numerator) * (10**places // denominator)))
    sign = "-" if numerator < 0 else ""
    exponent = len(digits) - 1 - places
    significant = digits.rstrip("0")
    if exponent < -5 or (places == 0 and len(digits) - len(significant) > 20):
        tail = "." + significant[1:] if significant[1:] else ""
        return f"{sign}{significant[0]}{tail}e{exponent:+03d}"
    digits = digits.rjust(places + 1, "0")
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def nearest_double(value: Fraction) -> float:
    """The nearest double, or an infinity past their range."""
    try:
        return value.numerator / value.denominator
    except OverflowError:
        return math.inf if value > 0 else -math.inf
