"""The exact shift and scale from values to the coordinates of the view, and the labels that undo them."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.arithmetic import Floats
from newtonhra.errors import NewtonError
from newtonhra.output import cell_text, display_text

from .column import Column, Span, single

X, Y = 0, 1
GUTTER = 20  # the width of the strip at an end of an axis for what has no place on it: infinity, or log 0
_RAISED, _TEN = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"), Fraction(10)


class Ticks(NamedTuple):
    """Shares of a span with their labels. The note, as ``×10³⁰⁰ + 2460000.5``, turns a label into a value."""

    labelled: list[tuple[float, str]]
    note: str = ""


def number_text(value: Any, digits: int = 8) -> str:
    return "no value" if value is None or value != value else display_text(value, digits).replace("inf", "∞")


def dated(value: Any, time_axis: Any) -> Any:
    """The date of a value as text, or the value itself where there is none."""
    with suppress(NewtonError, OverflowError, ValueError):
        return time_axis.text(value) if time_axis and value is not None else value
    return value


def all_dated(values: list[Any], time_axis: Any) -> Any:
    with suppress(NewtonError, TypeError):
        return time_axis.texts(values) if time_axis else values
    return [dated(value, time_axis) for value in values]


def decade(value: Fraction) -> int:
    return math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator) + 1e-10)


def rounded_to(value: Fraction, resolution: Fraction) -> Fraction:
    return round(value / (unit := _TEN ** decade(resolution))) * unit


def antilog(place: Fraction) -> Fraction:
    return Fraction(10 ** float(place % 1)) * _TEN ** math.floor(place)


def _round_step(least: Fraction) -> tuple[int, int]:
    """The digit (1, 2 or 5) and the exponent of the smallest round step that is no less."""
    leading = least / _TEN ** (exponent := decade(least))
    return next(((digit, exponent) for digit in (1, 2, 5) if digit >= leading), (1, exponent + 1))


@lru_cache(maxsize=64)
def linear_ticks(span: Span, room: int, whole: bool = False) -> Ticks:
    """At most about ``room`` short labels, so that margins never move; with ``whole``, only at integers."""
    digit, exponent = _round_step(max((span[1] - span[0]) / room, Fraction(whole)))
    unit = _TEN**exponent
    start, end = span[0] / unit, span[1] / unit
    first, last, offset = math.ceil(start / digit) * digit, math.floor(end / digit) * digit, 0
    if max(-first, last) >= (10**6 if exponent == 0 else 10**5):
        block = 10 ** len(str(last - first))
        offset = (last // block if first > 0 else -(-first // block)) * block
    top = exponent + len(str(max(offset - first, last - offset))) - 1
    power = 0 if exponent >= -4 and top <= 5 else top
    note = f"×10{str(power).translate(_RAISED)}" * bool(power)
    if shift := abs(offset) * unit:
        text = cell_text(shift) if abs(offset) < 10**40 else "about " + display_text(shift, 17)
        note += f" {'+' if offset > 0 else '−'} {text}"
    lead, length, places = float(first - start), float(end - start), max(power - exponent, 0)
    steps, factor = range(0, last - first + 1, digit), 10.0 ** (exponent - power)
    labels = {k: f"{(first + k - offset) * factor:.{places}f}".replace("-", "−") for k in steps}
    labelled = [((lead + k) / length, label) for k, label in labels.items()]
    return Ticks(labelled, note.strip())


@lru_cache(maxsize=64)
def log_ticks(span: Span, room: int) -> Ticks:
    """For a span of logarithms. A ``^`` raises the rest of a label, and minor ticks have none."""
    low, width = float(span[0]), float(span[1] - span[0])
    if width < 0.999:
        even, note = linear_ticks((antilog(span[0]), antilog(span[1])), room)
        return Ticks([(math.log10(1 + share * (10**width - 1)) / width, text) for share, text in even], note)
    digit, exponent = _round_step(Fraction(max(width / room, 1)))
    step, plain, ticks = digit * 10**exponent, low > -3.5 and low + width < 5.5, []
    named = (1, 2, 5) if width <= max(room / 3, 2) and abs(low) < 90 else (1,)
    for power in range(math.floor(low / step) * step, math.floor(low + width) + 1, step):
        for lead in range(1, 10) if width * 1.5 <= room else (1,):
            text = f"{lead * 10.0**power:g}" if plain or not power else f"{lead}×10^{power}".replace("-", "−")
            share = (power + math.log10(lead) - low) / width
            ticks.append((share, text.removeprefix("1×") if lead in named else ""))
    return Ticks([tick for tick in ticks if 0 <= tick[0] <= 1])


class Scale(NamedTuple):
    """``span`` laid out from pixel ``start`` to pixel ``end``. Any gutters lie beyond those."""

    span: Span
    start: float
    end: float
    log: bool
    room: int
    whole: bool = False
    gutters: tuple[bool, ...] = (False, False)
    dates: Any = None

    @property
    def ticks(self) -> Ticks:
        return log_ticks(self.span, self.room) if self.log else linear_ticks(self.span, self.room, self.whole)

    def pixels(self, column: Column) -> Floats:
        """Infinite for entries that belong in a gutter (negative for the lower one), NaN for missing ones."""
        if column.placed[0] != self:
            shares, length = column.shares(self.span, self.log), self.end - self.start
            column.placed = self, np.where(np.isinf(shares), shares, self.start + shares * length)
        return column.placed[1]

    def parked(self, pixels: Any) -> Any:
        """The same, with the infinite ones moved to the middle of their gutters."""
        half = math.copysign(GUTTER / 2, self.end - self.start)
        return np.where(np.isinf(pixels), np.where(pixels < 0, self.start - half, self.end + half), pixels)

    def clamped(self, pixels: Any) -> Any:
        """Parked, and with the finite ones held between the ends."""
        low, high = sorted((self.start, self.end))
        return np.where(np.isinf(pixels), self.parked(pixels), np.clip(pixels, low, high))

    def pixel(self, value: Any) -> float:
        return float(self.parked(self.pixels(single(value)))[0])

    def shows(self, pixels: Any) -> Any:
        low, high = sorted((self.start, self.end))
        return np.isinf(pixels) | ((low - 0.5 <= pixels) & (pixels <= high + 0.5))

    def coordinate(self, pixel: float) -> Fraction:
        low, high = self.span
        return low + Fraction((pixel - self.start) / (self.end - self.start)) * (high - low)

    def value(self, pixel: float) -> Fraction:
        """The value at a pixel, with no more digits than a pixel resolves."""
        place, grain = self.coordinate(pixel), abs(self.coordinate(self.start + 1) - self.span[0])
        value = antilog(place) if self.log else place
        return rounded_to(value, value * min(grain, Fraction(1, 10)) if self.log else grain)

    def text(self, value: Any, digits: int = 0) -> str:
        """A date, or by default enough digits to tell neighbouring pixels apart."""
        depth = decade((1 if self.log else max(map(abs, self.span))) / (self.span[1] - self.span[0]))
        value = dated(value, self.dates)
        return value if isinstance(value, str) else number_text(value, digits or min(max(depth + 5, 6), 24))

    def gutter_labels(self) -> list[tuple[float, str]]:
        ends = zip((-np.inf, np.inf), ("0" if self.log else "−∞", "∞"), self.gutters, strict=True)
        return [(float(self.parked(end)), label) for end, label, used in ends if used]


class Frame(NamedTuple):
    """The two scales, and the plotting area with its gutters."""

    x: Scale
    y: Scale
    outer: QtCore.QRectF

    @property
    def inner(self) -> QtCore.QRectF:
        x, y, _ = self
        return QtCore.QRectF(x.start, y.start, x.end - x.start, y.end - y.start).normalized()
