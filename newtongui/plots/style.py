"""Colours, pens and symbols, and users' text made safe for pyqtgraph's labels."""

import html
import re
from functools import cache
from typing import NamedTuple

from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from pyqtgraph.Qt import QtCore, QtGui

from .layers import COLORS, DASHES, SYMBOLS

Qt = QtCore.Qt
_PAIRS = COLORS | {
    "ground": ("#ffffff", "#1d1f23"),
    "muted": ("#5b6370", "#a3aab4"),
    "frame": ("#b4bac3", "#565c66"),
    "grid": ("#e9ebef", "#2d3036"),
    "zero": ("#e2e4e8", "#3a3d43"),
    "white": ("#ffffff", "#ffffff"),
}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")  # XML allows none of these


class Theme(NamedTuple):
    dark: bool

    def color(self, name: str, alpha: int = 255) -> QtGui.QColor:
        return QtGui.QColor(f"#{alpha:02x}{_PAIRS[name][self.dark][1:]}")

    def pen(self, color: str, width: float = 1, line: str = "solid", alpha: int = 255) -> QtGui.QPen:
        pen = QtGui.QPen(self.color(color, alpha), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([length / max(width, 1) for length in DASHES[line]])
        return pen


@cache
def shape(symbol: str) -> QtGui.QPainterPath:
    """One of pyqtgraph's symbols, scaled so that all look equally large."""
    path = QtGui.QPainterPath(Symbols[("o", "s", "t1", "d", "x", "+", "o")[SYMBOLS.index(symbol)]])
    if symbol == "ring":
        path.addEllipse(QtCore.QPointF(), 0.37, 0.37)
    size = {"circle": 0.77, "ring": 0.77, "square": 0.7, "triangle": 0.9}.get(symbol, 1)
    return QtGui.QTransform.fromScale(size, size).map(path)


def markup(text: str, font: QtGui.QFont, room: float = 1e6) -> str:
    """One printable line that fits, as HTML."""
    line = _UNPRINTABLE.sub(" ", text[:500])
    return html.escape(QtGui.QFontMetrics(font).elidedText(line, Qt.TextElideMode.ElideRight, int(room)))
