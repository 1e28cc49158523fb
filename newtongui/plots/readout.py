"""The crosshair, and the box of values beside it."""

from __future__ import annotations

from typing import Any, NamedTuple

from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.output import display_text

from .drawing import draw_text, elided
from .style import Theme

__all__ = ["Reading", "number_text", "paint_readout"]


class Reading(NamedTuple):
    """One line of a readout. With ``spot``, the place that it speaks of is ringed."""

    text: str
    color: QtGui.QColor | None = None
    spot: QtCore.QPointF | None = None


def number_text(value: Any, digits: int = 8) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return "no value"
    return display_text(value, digits).replace("inf", "∞")


def paint_readout(
    painter: QtGui.QPainter,
    theme: Theme,
    cursor: QtCore.QPointF,
    area: QtCore.QRectF,
    window: QtCore.QRect,
    readings: list[Reading],
) -> None:
    painter.setPen(QtGui.QPen(theme.color("grey", 150), 0))
    painter.drawLine(QtCore.QLineF(cursor.x(), area.top(), cursor.x(), area.bottom()))
    painter.drawLine(QtCore.QLineF(area.left(), cursor.y(), area.right(), cursor.y()))
    painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
    for reading in readings:
        if reading.spot is not None and area.adjusted(-1, -1, 1, 1).contains(reading.spot):
            painter.setPen(QtGui.QPen(reading.color or theme.text, 1.5))
            painter.drawEllipse(reading.spot, 6.5, 6.5)

    metrics = painter.fontMetrics()
    pitch, indent = metrics.height() + 1, 20 if any(reading.color for reading in readings) else 8
    readings = readings[: max(1, (window.height() - 12) // pitch)]
    texts = [elided(metrics, reading.text, window.width() - indent - 12) for reading in readings]
    width, height = max(map(metrics.horizontalAdvance, texts)) + indent + 8, pitch * len(texts) + 8
    left = cursor.x() + 14 if cursor.x() + 14 + width < window.width() else max(cursor.x() - 14 - width, 1)
    top = cursor.y() + 14 if cursor.y() + 14 + height < window.height() else max(cursor.y() - 14 - height, 1)
    ground = QtGui.QColor(theme.ground)
    ground.setAlpha(238)
    painter.setPen(theme.frame)
    painter.setBrush(ground)
    painter.drawRoundedRect(QtCore.QRectF(int(left) + 0.5, int(top) + 0.5, width, height), 4, 4)
    painter.setPen(theme.text)
    for row, (reading, text) in enumerate(zip(readings, texts, strict=True)):
        middle = top + 4 + pitch * (row + 0.5)
        if reading.color is not None:
            painter.fillRect(QtCore.QRectF(int(left) + 7, int(middle) - 3, 8, 8), reading.color)
        draw_text(painter, left + indent, middle, text)
