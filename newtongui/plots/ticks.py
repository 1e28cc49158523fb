"""Where an axis has its ticks, and what they say. Labels stay short, so a plot's margins never move."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from newtonhra.output import cell_text, display_text

from .column import Span

__all__ = ["Ticks", "decade", "linear_ticks", "log_ticks", "power_of_ten", "rounded_to"]

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Ticks(NamedTuple):
    labelled: list[tuple[float, str]]
    """Each place, as a share of the span, with its label."""
    minor: list[float]
    note: str = ""
    """How to get the value from a label, such as ``×10³⁰⁰`` or ``+ 2460000.5``."""


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def decade(value: Fraction) -> int:
    """The exponent of a number's leading digit; one too high for those within 1e-9 below a power of ten."""
    return math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator) + 1e-10)


def rounded_to(value: Fraction, resolution: Fraction) -> Fraction:
    """A short decimal, nearer to the value than the resolution."""
    unit = Fraction(10) ** decade(resolution)
    return round(value / unit) * unit


def _round_step(least: Fraction) -> tuple[int, int]:
    """The digit (1, 2 or 5) and the exponent of the smallest round step that is no less."""
    exponent = decade(least)
    leading = least / Fraction(10) ** exponent
    return next(((digit, exponent) for digit in (1, 2, 5) if digit >= leading), (1, exponent + 1))


def linear_ticks(span: Span, room: int, whole: bool = False) -> Ticks:
    """At most about ``room`` ticks; with ``whole``, only at integers."""
    low, width = span[0], span[1] - span[0]
    digit, exponent = _round_step(max(width / room, Fraction(whole)))
    unit = Fraction(10) ** exponent
    start, length = low / unit, float(width / unit)
    first = math.ceil(start / digit) * digit
    lead = float(first - start)
    counts = range(first, first + math.floor(length - lead + 1e-9) + 1, digit)
    if not counts:
        return Ticks([], [])
    offset = 0
    if max(abs(counts[0]), abs(counts[-1])) >= (10**6 if exponent == 0 else 10**5):
        block = 10 ** len(str(counts[-1] - counts[0]))
        offset = (counts[-1] // block if first > 0 else -(-first // block)) * block
    top = exponent + len(str(max(abs(counts[0] - offset), abs(counts[-1] - offset)))) - 1
    power = 0 if exponent >= -4 and top <= 5 else top
    places, factor = max(power - exponent, 0), 10.0 ** (exponent - power)
    labelled = [
        ((lead + (count - first)) / length, f"{(count - offset) * factor:.{places}f}".replace("-", "−"))
        for count in counts
    ]
    notes = [f"×{power_of_ten(power)}"] if power else []
    if offset:
        shift = abs(offset) * unit
        text = cell_text(shift) if abs(offset) < 10**40 else "about " + display_text(shift, 17)
        notes.append(f"{'+' if offset > 0 else '−'} {text}")
    return Ticks(labelled, [], " ".join(notes))


def log_ticks(span: Span, room: int) -> Ticks:
    """Ticks for a span of logarithms that is a decade wide or more."""
    low, high = map(float, span)
    digit, exponent = _round_step(max(Fraction(high - low) / room, Fraction(1)))
    step = digit * 10**exponent
    plain = low > -3.5 and high < 5.5

    def label(leading: int, power: int) -> str:
        if plain:
            return f"{leading * 10.0**power:g}"
        return (f"{leading}×" if leading > 1 else "") + power_of_ten(power) if power else str(leading)

    named = (1, 2, 5) if (high - low) * 3 <= room else (1,)
    marked = range(1, 10) if (high - low) * 1.5 <= room else (1,)
    ticks = Ticks([], [])
    for power in range(math.floor(low / step) * step, math.floor(high) + 1, step):
        for leading in marked:
            share = (power + math.log10(leading) - low) / (high - low)
            if 0 <= share <= 1 and leading in named:
                ticks.labelled.append((share, label(leading, power)))
            elif 0 <= share <= 1:
                ticks.minor.append(share)
    return ticks
