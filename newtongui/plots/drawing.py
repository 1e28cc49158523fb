"""Text, lines and symbols: quick on pixels, and true shapes in a vector file."""

from __future__ import annotations

import math
import re
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats

from .geometry import clipped, distinct_pixels, thinned
from .style import DASHES, SYMBOLS

__all__ = [
    "CENTRE",
    "LEFT",
    "RIGHT",
    "draw_polyline",
    "draw_segment",
    "draw_symbols",
    "draw_text",
    "elided",
    "is_vector",
]

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")  # XML allows none of these
_EXPONENT = re.compile("(?<=10)(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")
_LINE_WIDTH = 1.7
_STAMPED_FROM = 800
_SYMBOL_SCALES = {"circle": 1.0, "square": 0.9, "triangle": 1.15, "diamond": 1.35, "cross": 1.3, "plus": 1.3}


def is_vector(painter: QtGui.QPainter) -> bool:
    return bool(painter.paintEngine().type() == QtGui.QPaintEngine.Type.SVG)


def elided(metrics: QtGui.QFontMetrics, text: str, room: float) -> str:
    """One printable line that fits."""
    line = _UNPRINTABLE.sub(" ", text[:500])
    if metrics.horizontalAdvance(line) <= room:
        return line
    return str(metrics.elidedText(line, QtCore.Qt.TextElideMode.ElideRight, int(room)))


def draw_text(painter: QtGui.QPainter, x: float, middle: float, text: str, anchor: float = LEFT) -> None:
    """One line. The exponent of a power of ten is set in ordinary digits: a font's raised ones are tiny."""
    metrics = painter.fontMetrics()
    baseline, parts = round(middle + metrics.capHeight() / 2), _EXPONENT.split(text, maxsplit=1)
    if len(parts) == 1:
        painter.drawText(QtCore.QPointF(round(x - anchor * metrics.horizontalAdvance(text)), baseline), text)
        return
    before, exponent, after = parts[0], parts[1].translate(_LOWERED), parts[2]
    font, small = QtGui.QFont(painter.font()), QtGui.QFont(painter.font())
    small.setPixelSize(round(font.pixelSize() * 0.82))
    lead, raised = metrics.horizontalAdvance(before), QtGui.QFontMetrics(small).horizontalAdvance(exponent)
    start = round(x - anchor * (lead + raised + metrics.horizontalAdvance(after)))
    painter.drawText(QtCore.QPointF(start, baseline), before)
    if after:
        painter.drawText(QtCore.QPointF(start + lead + raised, baseline), after)
    painter.setFont(small)
    painter.drawText(QtCore.QPointF(start + lead, baseline - round(metrics.capHeight() * 0.45)), exponent)
    painter.setFont(font)


def _stroke(painter: QtGui.QPainter, path: QtGui.QPainterPath, color: QtGui.QColor, line: str) -> None:
    vector, ratio = is_vector(painter), painter.device().devicePixelRatioF()
    pen = QtGui.QPen(color, _LINE_WIDTH if vector else 0)
    pen.setCapStyle(QtCore.Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(QtCore.Qt.PenJoinStyle.RoundJoin)
    if DASHES[line]:
        pen.setDashPattern([length / _LINE_WIDTH if vector else length * ratio for length in DASHES[line]])
    painter.setPen(pen)
    painter.setBrush(QtCore.Qt.BrushStyle.NoBrush)
    if vector:
        painter.drawPath(path)
        return
    # Qt draws a smooth hairline tens to hundreds of times faster than a wider line, so use several.
    if ratio < 1.4:
        shifts = [(-0.4, -0.2), (0.4, -0.2), (0.0, 0.45)]
    else:
        shifts = [(0, 0), (-0.55, 0), (0.55, 0), (0, -0.55), (0, 0.55)]
    for shift in shifts:
        painter.drawPath(path.translated(*shift))


def draw_polyline(
    painter: QtGui.QPainter, x: Floats, y: Floats, box: QtCore.QRectF, color: QtGui.QColor, line: str
) -> None:
    """The part of a line that is within the box. It breaks at points that are not finite."""
    left, top, right, bottom = box.getCoords()
    x, y, joined = clipped(*thinned(x, y, left, right), (left, top, right, bottom))
    if len(x) > 1:
        _stroke(painter, pg.arrayToQPath(x, y, "all" if joined[:-1].all() else joined, False), color, line)


def draw_segment(painter: QtGui.QPainter, segment: QtCore.QLineF, color: QtGui.QColor, line: str) -> None:
    path = QtGui.QPainterPath(segment.p1())
    path.lineTo(segment.p2())
    _stroke(painter, path, color, line)


def _shape(symbol: str, size: float) -> QtGui.QPainterPath:
    scale = size * _SYMBOL_SCALES[symbol]
    return QtGui.QTransform.fromScale(scale, scale).map(Symbols[SYMBOLS[symbol]])


@lru_cache(maxsize=256)
def _sprite(symbol: str, size: float, rgba: int, ratio: float) -> QtGui.QImage:
    side = math.ceil(size * 1.4 * ratio) | 1
    image = QtGui.QImage(side, side, QtGui.QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
    painter.fillPath(_shape(symbol, size * ratio).translated(side / 2, side / 2), QtGui.QColor.fromRgba(rgba))
    painter.end()
    image.setDevicePixelRatio(ratio)
    return image


def draw_symbols(
    painter: QtGui.QPainter, x: Floats, y: Floats, symbol: str, size: float, color: QtGui.QColor
) -> None:
    """A symbol at each point. Of points that would hide one another, only one is drawn."""
    if len(x) > 1000:
        x, y = distinct_pixels(x, y, 1 if len(x) < 10_000 else size / 2)
    if is_vector(painter):
        shape = _shape(symbol, size)
        painter.setPen(QtCore.Qt.PenStyle.NoPen)
        painter.setBrush(color)
        for centre in zip(x.tolist(), y.tolist(), strict=True):
            painter.drawPath(shape.translated(*centre))
        return
    ratio = painter.device().devicePixelRatioF()
    sprite = _sprite(symbol, size, color.rgba(), ratio)
    lefts, tops = (np.floor(place * ratio).astype(int) - sprite.width() // 2 for place in (x, y))
    if len(x) > _STAMPED_FROM:
        sprite = _stamped(sprite, lefts - lefts.min(), tops - tops.min())
        lefts, tops = lefts.min(keepdims=True), tops.min(keepdims=True)
    for corner in map(QtCore.QPointF, (lefts / ratio).tolist(), (tops / ratio).tolist()):
        painter.drawImage(corner, sprite)


def _stamped(sprite: QtGui.QImage, lefts: np.ndarray, tops: np.ndarray) -> QtGui.QImage:
    """One picture of the sprite at all these corners, which spares a call into Qt for each."""
    side = sprite.width()
    colors = pg.functions.ndarray_from_qimage(sprite).view(np.uint32).reshape(side, side)
    sheet = np.zeros((tops.max() + side, lefts.max() + side), dtype=np.uint32)
    corners = tops * sheet.shape[1] + lefts
    # Alpha is the top byte, so in this order the more opaque pixel wins.
    for index in np.argsort(colors, axis=None)[np.count_nonzero(colors == 0) :]:
        row, column = divmod(index, side)
        sheet.ravel()[corners + row * sheet.shape[1] + column] = colors[row, column]
    image = pg.functions.ndarray_to_qimage(sheet, sprite.format()).copy()
    image.setDevicePixelRatio(sprite.devicePixelRatio())
    return image
