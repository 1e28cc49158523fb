"""The title and the legend. They stand above the plotting area, so they never hide data."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from pyqtgraph.Qt import QtCore, QtGui

from .drawing import draw_segment, draw_symbols, draw_text, elided

__all__ = ["Header", "Key"]

_MARGIN = 8
_GAP = 16
_MOST_ROWS = 4


class Key(NamedTuple):
    """One entry of a legend: a line, a symbol, both, or with neither a patch of colour."""

    name: str
    color: QtGui.QColor
    line: str | None = None
    symbol: str | None = None

    @property
    def width(self) -> int:
        return 26 if self.line else 12

    def paint(self, painter: QtGui.QPainter, left: float, middle: float) -> None:
        middle = int(middle) + 0.5
        if self.line:
            draw_segment(
                painter, QtCore.QLineF(left, middle, left + self.width, middle), self.color, self.line
            )
        if self.symbol:
            centre = np.array([left + self.width / 2]), np.array([middle])
            draw_symbols(painter, *centre, self.symbol, 7, self.color)
        elif not self.line:
            painter.fillRect(QtCore.QRectF(int(left), middle - 5.5, 12, 11), self.color)


class Header:
    """The legend follows the title on its line if it all fits there, and else wraps beneath it."""

    def __init__(self, title: str, keys: list[Key], font: QtGui.QFont, width: int):
        self._bold = QtGui.QFont(font)
        self._bold.setBold(True)
        metrics, bold_metrics = QtGui.QFontMetrics(font), QtGui.QFontMetrics(self._bold)
        room, self._pitch = width - 2 * _MARGIN, metrics.height() + 3
        self._title = elided(bold_metrics, title, room)
        keys = [key._replace(name=elided(metrics, key.name, room - 40)) for key in keys if key.name]
        widths = [key.width + 5 + metrics.horizontalAdvance(key.name) for key in keys]
        total = sum(widths) + _GAP * len(keys)
        beside = total + bold_metrics.horizontalAdvance(self._title) <= room
        x, row = (room - total + _GAP - 6, 0) if beside else (0, int(bool(title)))
        self._placed: list[tuple[Key, int, int]] = []
        for index, (key, key_width) in enumerate(zip(keys, widths, strict=True)):
            if x and x + key_width > room:
                x, row = 0, row + 1
            if row > _MOST_ROWS:
                self._placed.append((Key(f"and {len(keys) - index} more", QtGui.QColor(0, 0, 0, 0)), x, row))
                break
            self._placed.append((key, x, row))
            x += key_width + _GAP
        self.height = 10 + self._pitch * (row + 1 if title or keys else 0)

    def paint(self, painter: QtGui.QPainter, text_color: QtGui.QColor) -> None:
        for key, x, row in self._placed:
            middle = 5 + self._pitch * (row + 0.5)
            key.paint(painter, _MARGIN + x, middle)
            painter.setPen(text_color)
            draw_text(painter, _MARGIN + x + key.width + 5, middle, key.name)
        painter.save()
        painter.setFont(self._bold)
        painter.setPen(text_color)
        draw_text(painter, _MARGIN, 5 + self._pitch / 2, self._title)
        painter.restore()
