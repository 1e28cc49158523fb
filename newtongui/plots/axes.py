"""The map between values and pixels, and the frame that shows it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats

from .column import Column, Span
from .drawing import CENTRE, RIGHT, draw_text, elided
from .style import Theme
from .ticks import Ticks, decade, linear_ticks, log_ticks, rounded_to

__all__ = ["GUTTER", "Axis", "Frame", "padded"]

GUTTER = 20
"""The width of the strip at an end of an axis that holds what has no place on it: infinity, or log 0."""


def padded(extent: Span | None, log: bool, margin: Fraction) -> Span:
    """A span with some air around the data. It has a width even where the data have none."""
    low, high = extent or (Fraction(0), Fraction(1))
    if log and high - low < 1:
        low, high = (low + high - 1) / 2, (low + high + 1) / 2
    elif low == high:
        half = abs(low) / 2 or Fraction(1)
        low, high = low - half, high + half
    air = (high - low) * margin
    return low - air, high + air


@lru_cache(maxsize=64)
def _ticks(span: Span, log: bool, room: int, whole: bool) -> Ticks:
    return log_ticks(span, room) if log else linear_ticks(span, room, whole)


class Axis:
    """``span`` laid out from pixel ``start`` to pixel ``end``, less a gutter at each end that needs one."""

    def __init__(
        self,
        span: Span,
        start: float,
        end: float,
        spacing: float,
        log: bool = False,
        whole: bool = False,
        gutters: tuple[bool, bool] = (False, False),
    ):
        self.span, self.log, self.gutters = span, log, gutters
        self._outward = math.copysign(GUTTER, end - start)
        self.start, self.end = start + self._outward * gutters[0], end - self._outward * gutters[1]
        self.length = self.end - self.start
        self.gutter_pixels = self.start - self._outward / 2, self.end + self._outward / 2
        self.ticks = _ticks(span, log, max(3, int(abs(self.length) / spacing)), whole)

    @property
    def digits(self) -> int:
        """Enough significant digits to tell neighbouring pixels apart."""
        low, high = self.span
        return 6 if self.log else min(max(decade(max(-low, high) / (high - low)) + 5, 6), 24)

    def pixels(self, column: Column) -> Floats:
        """Infinite for entries that belong in a gutter (negative for the lower one), NaN for missing ones."""
        shares = column.shares(self.span, self.log)
        return np.where(np.isinf(shares), shares, self.start + shares * self.length)

    def parked(self, pixels: Floats) -> Floats:
        """The same, with the infinite ones moved to the middle of their gutters."""
        low, high = self.gutter_pixels
        return np.where(pixels == -np.inf, low, np.where(pixels == np.inf, high, pixels))

    def pixel(self, value: Any) -> float:
        return float(self.parked(self.pixels(value if isinstance(value, Column) else Column([value])))[0])

    def holds(self, pixels: Any) -> Any:
        return abs(pixels - (self.start + self.end) / 2) <= abs(self.length) / 2 + 0.5

    def coordinate(self, pixel: float) -> Fraction:
        """The place on the span: a value, or its logarithm."""
        return self.span[0] + Fraction((pixel - self.start) / self.length) * (self.span[1] - self.span[0])

    def value(self, pixel: float) -> Fraction:
        """The value at a pixel, with no more digits than a pixel resolves."""
        place, grain = self.coordinate(pixel), (self.span[1] - self.span[0]) / Fraction(abs(self.length))
        if not self.log:
            return rounded_to(place, grain)
        power = math.floor(place)
        return Fraction(f"{10 ** float(place - power):.2f}") * Fraction(10) ** power

    def labels(self) -> list[tuple[float, str]]:
        return [(self.start + share * self.length, label) for share, label in self.ticks.labelled]

    def gutter_labels(self) -> list[tuple[float, str]]:
        labelled = zip(self.gutter_pixels, ("0" if self.log else "−∞", "∞"), strict=True)
        return [pair for pair, used in zip(labelled, self.gutters, strict=True) if used]


@dataclass(frozen=True)
class Frame:
    """The plotting area. ``outer`` holds the gutters too."""

    outer: QtCore.QRectF
    x: Axis
    y: Axis

    @property
    def inner(self) -> QtCore.QRectF:
        return QtCore.QRectF(self.x.start, self.y.start, self.x.length, self.y.length).normalized()

    def paint_ground(self, painter: QtGui.QPainter, theme: Theme) -> None:
        box = self.outer
        for pixel, _ in self.x.gutter_labels():
            painter.fillRect(QtCore.QRectF(pixel - GUTTER / 2, box.top(), GUTTER, box.height()), theme.gutter)
        for pixel, _ in self.y.gutter_labels():
            painter.fillRect(QtCore.QRectF(box.left(), pixel - GUTTER / 2, box.width(), GUTTER), theme.gutter)
        lines = [_upright(pixel, box.top(), box.bottom()) for pixel, _ in self.x.labels()]
        lines += [_level(pixel, box.left(), box.right()) for pixel, _ in self.y.labels()]
        _draw_rules(painter, lines, theme.grid)

    def paint_axes(self, painter: QtGui.QPainter, theme: Theme, x_label: str, y_label: str) -> None:
        box, metrics = self.outer, painter.fontMetrics()
        left, right, top, bottom, line = box.left(), box.right(), box.top(), box.bottom(), metrics.height()
        rules = [_level(y, left, right) for y in {top, bottom, self.y.start, self.y.end}]
        rules += [_upright(x, top, bottom) for x in {left, right, self.x.start, self.x.end}]
        rules += [_upright(x, bottom, bottom + 4) for x, _ in self.x.labels()]
        rules += [_level(y, left - 4, left) for y, _ in self.y.labels()]
        rules += [_upright(self.x.start + s * self.x.length, bottom, bottom + 2) for s in self.x.ticks.minor]
        rules += [_level(self.y.start + s * self.y.length, left - 2, left) for s in self.y.ticks.minor]
        _draw_rules(painter, rules, theme.frame)

        painter.setPen(theme.muted)
        for x, label in _clear_of_gutters(self.x, line * 1.8):
            half = metrics.horizontalAdvance(label) / 2
            draw_text(painter, min(x, right + 12 - half), bottom + 6 + line / 2, label, CENTRE)
        for y, label in _clear_of_gutters(self.y, line * 0.9):
            draw_text(painter, left - 7, y, label, RIGHT)

        painter.setPen(theme.text)
        caption = _caption(metrics, x_label, self.x.ticks.note, box.width())
        draw_text(painter, box.center().x(), bottom + 9 + line * 1.5, caption, CENTRE)
        painter.save()
        painter.translate(5 + line / 2, box.center().y())
        painter.rotate(-90)
        draw_text(
            painter, 0, 0, _caption(metrics, y_label, self.y.ticks.note, box.height() + 2 * top), CENTRE
        )
        painter.restore()


def _clear_of_gutters(axis: Axis, distance: float) -> list[tuple[float, str]]:
    gutters = axis.gutter_labels()
    return gutters + [
        pair for pair in axis.labels() if all(abs(pair[0] - at) > distance for at, _ in gutters)
    ]


def _caption(metrics: QtGui.QFontMetrics, label: str, note: str, room: float) -> str:
    """The label gives way to the note, without which the ticks would be false."""
    note = f"  ({note})" if note else ""
    return (elided(metrics, label, room - metrics.horizontalAdvance(note)) + note).strip()


def _upright(x: float, top: float, bottom: float) -> QtCore.QLineF:
    return QtCore.QLineF(math.floor(x) + 0.5, top + 0.5, math.floor(x) + 0.5, bottom + 0.5)


def _level(y: float, left: float, right: float) -> QtCore.QLineF:
    return QtCore.QLineF(left + 0.5, math.floor(y) + 0.5, right + 0.5, math.floor(y) + 0.5)


def _draw_rules(painter: QtGui.QPainter, lines: list[QtCore.QLineF], color: QtGui.QColor) -> None:
    painter.setPen(QtGui.QPen(color, 1))
    painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing, False)
    for line in lines:
        painter.drawLine(line)
    painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing, True)
