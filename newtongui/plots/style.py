"""Colours, dashes and symbols. The colours are Okabe and Ito's, adjusted for contrast on each ground."""

from __future__ import annotations

from dataclasses import dataclass

from pyqtgraph.Qt import QtGui

__all__ = ["COLORS", "DARK", "DASHES", "LIGHT", "SYMBOLS", "Theme"]

_PAIRS = {
    "blue": ("#0072b2", "#56b4e9"),
    "vermilion": ("#d55e00", "#ff8a4c"),
    "green": ("#009e73", "#2fcf9f"),
    "purple": ("#b8578f", "#e39bc4"),
    "amber": ("#b98300", "#f0e442"),
    "grey": ("#737b87", "#9aa2ad"),
    "ink": ("#1b1e23", "#e6e8eb"),
}
COLORS = tuple(_PAIRS)
DASHES: dict[str, tuple[float, ...]] = {
    "solid": (),
    "dash": (8, 5),
    "dot": (2, 4),
    "dashdot": (9, 4, 2, 4),
    "longdash": (16, 6),
}
SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "cross": "x", "plus": "+"}
"""Each symbol, with pyqtgraph's name for its shape."""


@dataclass(frozen=True, eq=False)
class Theme:
    dark: bool
    ground: QtGui.QColor
    text: QtGui.QColor
    muted: QtGui.QColor
    frame: QtGui.QColor
    grid: QtGui.QColor
    gutter: QtGui.QColor

    def color(self, name: str, alpha: int = 255) -> QtGui.QColor:
        color = QtGui.QColor(_PAIRS[name][self.dark])
        color.setAlpha(alpha)
        return color


LIGHT = Theme(False, *map(QtGui.QColor, ("#ffffff", "#1b1e23", "#5b6370", "#b4bac3", "#e9ebef", "#f1f2f5")))
DARK = Theme(True, *map(QtGui.QColor, ("#1d1f23", "#e6e8eb", "#a3aab4", "#565c66", "#2d3036", "#292c32")))
