"""The one transform from values to the ViewBox's coordinates, and back."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.arithmetic import Floats
from newtonhra.errors import NewtonError
from newtonhra.output import display_text

from .column import Column, Span, single

X, Y = 0, 1
GUTTER = 20  # the pixels of the strip at an end of an axis for what has no place on it: infinity, or log 0
TEN = Fraction(10)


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
    unit = TEN ** decade(resolution)
    return round(value / unit) * unit


def antilog(place: Fraction) -> Fraction:
    return Fraction(10 ** float(place % 1)) * TEN ** math.floor(place)


@dataclass
class Scale:
    """A span shown across ``length`` pixels, with any gutters beyond its ends.

    A place is a value, or its logarithm. Its coordinate is ``(place - origin) / unit``. That is the place
    itself unless the span is huge, tiny, or so far from 0 that the six digits of an SVG file would blur it.
    """

    span: Span
    log: bool
    length: float
    whole: bool = False
    gutters: tuple[bool, ...] = (False, False)
    dates: Any = None

    def __post_init__(self) -> None:
        first, last = self.span
        width = last - first
        power = decade(width)
        self.origin = rounded_to(first, width) if abs(first) > 100 * width else Fraction(0)
        self.unit = Fraction(1) if -3 <= power <= 5 else TEN**power
        self.low = float((first - self.origin) / self.unit)
        self.high = float((last - self.origin) / self.unit)
        self.pixel = (self.high - self.low) / self.length
        strip = GUTTER * self.pixel
        self.range = [self.low - strip * self.gutters[0], self.high + strip * self.gutters[1]]

    def coordinates(self, column: Column) -> Floats:
        """Infinite for entries that belong in a gutter (negative for the lower one), NaN for missing ones."""
        transform = self.origin, self.unit, self.log
        if column.placed[0] != transform:
            column.placed = transform, column.shares((self.origin, self.origin + self.unit), self.log)
        return column.placed[1]

    def parked(self, coordinates: Any) -> Any:
        """The same, with the infinite ones moved to the middle of their gutters."""
        half = GUTTER / 2 * self.pixel
        middles = np.where(coordinates < 0, self.low - half, self.high + half)
        return np.where(np.isinf(coordinates), middles, coordinates)

    def clamped(self, coordinates: Any) -> Any:
        """Parked, and with the finite ones held between the ends."""
        held = np.clip(coordinates, self.low, self.high)
        return self.parked(np.where(np.isinf(coordinates), coordinates, held))

    def shows(self, coordinates: Any) -> Any:
        slack = self.pixel / 2
        return np.isinf(coordinates) | (
            (self.low - slack <= coordinates) & (coordinates <= self.high + slack)
        )

    def coordinate(self, value: Any) -> float:
        return float(self.parked(self.coordinates(single(value)))[0])

    def place(self, coordinate: float) -> Fraction:
        return self.origin + Fraction(coordinate) * self.unit

    def value(self, coordinate: float) -> Fraction:
        """With no more digits than a pixel resolves."""
        place, grain = self.place(coordinate), Fraction(self.pixel) * self.unit
        if self.log:
            return rounded_to(antilog(place), antilog(place) * min(grain, Fraction(1, 10)))
        return rounded_to(place, grain)

    def text(self, value: Any, digits: int = 0) -> str:
        """A date, or by default enough digits to tell neighbouring pixels apart."""
        depth = decade((1 if self.log else max(map(abs, self.span))) / (self.span[1] - self.span[0]))
        value = dated(value, self.dates)
        return value if isinstance(value, str) else number_text(value, digits or min(max(depth + 5, 6), 24))

    def gutter_labels(self) -> list[tuple[float, str]]:
        ends = zip((-np.inf, np.inf), ("0" if self.log else "−∞", "∞"), self.gutters, strict=True)
        return [(float(self.parked(end)), label) for end, label, used in ends if used]


class Frame(NamedTuple):
    """The two scales, and the ViewBox's place in the widget."""

    x: Scale
    y: Scale
    outer: QtCore.QRectF

    @property
    def inner(self) -> QtCore.QRectF:
        """Without the gutters."""
        (left, right), (bottom, top) = self.x.gutters, self.y.gutters
        return self.outer.adjusted(GUTTER * left, GUTTER * top, -GUTTER * right, -GUTTER * bottom)
