"""pyqtgraph's items, with what little is special about ours."""

import html
import re
from datetime import datetime, timedelta
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats

from .layers import COLORS, DASHES, SYMBOLS
from .scale import Scale, Ticks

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
_EPOCH = datetime(1970, 1, 1)
_EVERYWHERE = QtCore.QRectF(-1e5, -1e5, 2e5, 2e5)  # spares measuring what is always painted whole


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


def elided(text: str, font: QtGui.QFont, room: float) -> str:
    """One printable line that fits."""
    line = _UNPRINTABLE.sub(" ", text[:500])
    return str(QtGui.QFontMetrics(font).elidedText(line, Qt.TextElideMode.ElideRight, int(room)))


def markup(text: str, font: QtGui.QFont, room: float = 1e6) -> str:
    return html.escape(elided(text, font, room))


def thinned(x: Floats, y: Floats, left: float, right: float) -> tuple[Floats, Floats]:
    """A dense, increasing polyline, as the lowest and highest point of each half pixel."""
    if len(x) < 8 * (right - left) or not (x[1:] >= x[:-1]).all():
        return x, y
    seen = slice(max(x.searchsorted(left) - 1, 0), x.searchsorted(right) + 1)
    x, y = x[seen], np.where(np.isinf(y[seen]), np.nan, y[seen])
    starts = np.flatnonzero(np.r_[True, (bins := np.floor(2 * x))[1:] != bins[:-1]])
    pairs = np.column_stack([np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)])
    falling = y[np.r_[starts[1:], len(y)] - 1] < y[starts]
    return np.repeat(x[starts], 2), np.where(falling[:, None], pairs[:, ::-1], pairs).ravel()


def distinct(x: Floats, y: Floats, cell: float) -> Any:
    """The index of one point for each square of side ``cell`` that holds any."""
    across, down = (((place - place.min()) / cell).astype(np.intp) for place in (x, y))
    owners = np.full((across.max() + 1, down.max() + 1), -1, np.int32)
    owners[across, down] = np.arange(len(x))
    return owners[owners >= 0]


def clipped(x: Floats, y: Floats, box: Any, filled: bool = False) -> Floats:
    """The part of a line or an outline within (left, top, right, bottom). Qt cannot take far coordinates."""
    points = np.array([x, y], float)
    if len(x) and (points.min(1) >= box[:2]).all() and (points.max(1) <= box[2:]).all():
        return points
    points[:, ~np.isfinite(points).all(0)] = np.nan
    for axis, beyond, edge in zip((0, 1, 0, 1), (np.less, np.less, np.greater, np.greater), box, strict=True):
        if (outside := beyond(points[axis], edge)).any():
            rows = np.flatnonzero(outside[:-1] != outside[1:])
            near, far = points[:, rows + outside[rows]], points[:, rows + ~outside[rows]]
            crossings = near + (far - near) * ((edge - near[axis]) / (far[axis] - near[axis]))
            crossings[axis], points[axis, outside] = edge, edge if filled else np.nan
            points = np.insert(points, rows + 1, crossings, axis=1)
    return points


class Curve(pg.PlotCurveItem):
    """Qt draws a smooth hairline tens of times faster than a wider line, so a screen gets a few, shifted."""

    shifts: Any = ()

    def boundingRect(self) -> QtCore.QRectF:
        return _EVERYWHERE

    def move_to(self, points: Floats) -> None:
        gaps = np.isnan(points).any()
        self.setData(*points, connect="finite" if gaps else "all", skipFiniteCheck=not gaps)

    def paint(self, painter: QtGui.QPainter, *rest: Any) -> None:
        super().paint(painter, *rest)
        for shift in self.shifts:
            painter.drawPath(self.getPath().translated(*shift))


class Points(pg.ScatterPlotItem):
    """All look alike, so the style is worked out once and not for each."""

    boundingRect = viewRect = Curve.boundingRect

    def _maskAt(self, _: Any) -> Any:
        return np.ones(len(self.data), bool)  # only points in view are given

    def move_to(self, x: Floats, y: Floats) -> None:
        self.data: Any = self.data[:1].repeat(len(x))
        self.data["x"], self.data["y"] = x, y


class Sample(pg.ItemSample):
    """A legend's line and symbol."""

    def paint(self, painter: QtGui.QPainter, *_: Any) -> None:
        pen, symbol = self.item
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.setPen(pen)
        painter.drawLine(QtCore.QLineF(0 if pen.width() < 5 else 8, 10.5, 20, 10.5))
        if symbol:
            painter.fillPath(QtGui.QTransform(9, 0, 0, 9, 10, 10.5).map(shape(symbol)), pen.color())


class Axis(pg.DateAxisItem):
    """Shows a :class:`Scale`. A label that would touch another, or the widget's edge, is left out."""

    boundingRect = Curve.boundingRect
    _named: Any = None

    def __init__(self, side: str, theme: Theme, font: QtGui.QFont):
        super().__init__(side, utcOffset=0)
        self._fonts, self.fontMetrics = (font, QtGui.QFont(font)), QtGui.QFontMetrics(font)
        self._fonts[1].setPixelSize(round(font.pixelSize() * 0.82))  # a font's own raised digits are tiny
        self._pens = theme.pen("frame"), theme.pen("grid"), theme.pen("muted")
        self._rules: Any = [], []
        self._words: list[tuple[Any, ...]] = []
        line, digits = self.fontMetrics.height(), self.fontMetrics.horizontalAdvance("−0.0000")
        self.setHeight(2 * line + 9) if side == "bottom" else self.setWidth(line + digits + 18)
        self.showLabel()
        self.label.setDefaultTextColor(theme.color("ink"))

    def show_scale(self, scale: Scale, name: str, note: str, box: QtCore.QRectF, grid: bool) -> None:
        metrics, across, left = self.fontMetrics, self.orientation == "bottom", self.orientation == "left"
        small, plot = QtGui.QFontMetrics(self._fonts[1]), self.parentItem()
        ticks = self._date_ticks(scale) if scale.dates else scale.ticks
        room = plot.width() if across else plot.height()
        shares = (tick for tick in ticks.labelled if tick[1] or left or across)
        placed = [(scale.start + share * (scale.end - scale.start), label) for share, label in shares]
        self._rules, self._words, taken = ([], []), [], [(0.0, 0.0), (room, 0.0)]
        near = box.bottom() if across else box.left() if left else box.right() + 24  # past a colour bar
        far = box.top() if across else box.right()
        for at, label in scale.gutter_labels() + placed:
            tip, p = near + (4 if label else 2) * (-1 if left else 1), at // 1 + 0.5
            for lines, end in zip(self._rules, (tip, far)[: 1 + bool(grid and label)], strict=False):
                lines.append(QtCore.QLineF(p, near, p, end) if across else QtCore.QLineF(near, p, end, p))
            if not label:
                continue
            base, _, power = label.partition("^")
            width = (lead := metrics.horizontalAdvance(base)) + small.horizontalAdvance(power)
            half = (width + 6 if across else metrics.height() - 2) / 2
            if all(abs(at - other) >= half + reach for other, reach in taken):
                taken.append((at, half))
                x = round(at - width / 2 if across else near - 7 - width if left else near + 6)
                y = round((near + 6 + metrics.height() / 2 if across else at) + metrics.capHeight() / 2)
                self._words.append(((x, y, base), (x + lead, y - metrics.ascent() // 3, power)))
        middle, note = (scale.start + scale.end) / 2, "; ".join(filter(None, (ticks.note, note)))
        self._name(name, f" ({note})" * bool(note), 2 * min(middle, room - middle) - 12)

    def _name(self, name: str, note: str, room: float) -> None:
        """The name gives way to the note, without which the ticks would be false."""
        if (name, note, room) == self._named:
            return
        self._named = name, note, room
        font, need = QtGui.QFont(self._fonts[0]), self.fontMetrics.horizontalAdvance(note)
        font.setPixelSize(max(int(font.pixelSize() * min(1, room / (need + 1))), 5))
        self.label.setFont(font)
        self.label.setPlainText((elided(name, font, room - need) + note).strip())
        self.resizeEvent()

    def _date_ticks(self, scale: Scale) -> Ticks:
        """In the table's own time zone. Spans that a calendar cannot show are left to numbers."""
        day = "1970-01-01T" * ("-" in scale.dates.origin[:5])
        zone = "".join(re.findall(r":[\d.]+(Z|[+-][\d:]+)$", scale.dates.origin))
        zero, hour = (scale.dates.point(f"{day}0{k}:00{zone}") for k in (0, 1))
        low, high = ((end - zero) / (hour - zero) * 3600 for end in scale.span)
        if not (-6e10 < low < high < 2.5e11 and 0.01 < high - low < (1e12 if day else 1e5)):
            return Ticks(scale.ticks.labelled, f"{scale.ticks.note} {scale.dates}".strip())
        low, high, ticks, moment = float(low), float(high), [], _EPOCH + timedelta(seconds=float(low))
        levels = self.tickValues(low, high, abs(scale.end - scale.start) * 0.65)
        for spacing, seconds in levels:
            for at, label in zip(seconds, self.tickStrings(seconds, 1, spacing), strict=True):
                moment = _EPOCH + timedelta(seconds=at)
                if levels[-1][0] <= 86_400 <= spacing:
                    label = f"{moment.day} {moment:%b}" if day else "00:00"
                ticks += [((at - low) / (high - low), label, moment)] * (low <= at <= high)
        first = min((tick[2] for tick in ticks), default=moment).isoformat(" ", "minutes")
        start = first[11 * (not day) : 16 if high - low < 60 else 10] * (high - low < 6e7)
        return Ticks([tick[:2] for tick in ticks], f"{'from ' * bool(start)}{start} {zone}".strip())

    def paint(self, painter: QtGui.QPainter, *_: Any) -> None:
        """The stock painting cannot raise an exponent, and would slow a slider's step."""
        painter.translate(-self.pos())
        for lines, pen in zip(self._rules, self._pens, strict=False):
            if lines:
                painter.setPen(pen)
                painter.drawLines(lines)
        painter.setPen(self._pens[2])
        for k, font in enumerate(self._fonts):
            painter.setFont(font)
            for parts in (parts for parts in self._words if parts[k][2]):
                painter.drawText(*parts[k])
