"""The PlotItem behind a plot, on the screen or in a file, and the stock items that it keeps."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from newtonhra.arithmetic import Floats

from .axis import Axis
from .scale import GUTTER, Frame, X, Y
from .style import Qt, Theme, markup, shape
from .thinning import cut, distinct

_COARSE_SHIFTS, _FINE_SHIFTS = [(0.6, 0.25), (-0.2, 0.65)], [(-0.55, 0), (0.55, 0), (0, -0.55), (0, 0.55)]


class Key(NamedTuple):
    """One entry of a legend: a line, a symbol, both, or with neither a patch of colour."""

    name: str
    color: str
    line: str | None = None
    symbol: str | None = None
    alpha: int = 255


class InView:
    """For items that are given only what is in view, which spares measuring them at every step."""

    def boundingRect(self: Any) -> QtCore.QRectF:
        return QtCore.QRectF(-1e9, -1e9, 2e9, 2e9)  # holds every coordinate that a Scale shows


class Points(InView, pg.ScatterPlotItem):
    def place(self, x: Floats, y: Floats) -> None:
        """All look alike. ``setData`` would look up the symbol of each again."""
        if len(x) != len(self.data):
            self.data: Any = self.data[:1].repeat(len(x))
        self.data["x"], self.data["y"] = x, y


class Curve(InView, pg.PlotCurveItem):
    """Qt draws a smooth hairline tens of times faster than a wider line, so a screen gets a few, shifted."""

    shifts: Any = ()

    def paint(self, painter: QtGui.QPainter, *rest: Any) -> None:
        super().paint(painter, *rest)
        to_pixels = painter.transform()
        for shift in self.shifts:
            painter.setTransform(to_pixels * QtGui.QTransform.fromTranslate(*shift))
            painter.drawPath(self.getPath())


class Box(pg.ViewBox):
    """The wheel zooms x, or y with Ctrl, or both on a map. A drag with Shift zooms to a box."""

    zooms_both = False

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        if axis is None and not self.zooms_both:
            axis = Y if event.modifiers() & Qt.KeyboardModifier.ControlModifier else X
        super().wheelEvent(event, axis)

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.isStart():
            boxed = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.setMouseMode(self.RectMode if boxed else self.PanMode)
        super().mouseDragEvent(event, axis)


class Stage(pg.PlotItem):
    """A drawing asks for its items in order. Those that already show what is asked for are not touched."""

    frame: Frame

    def __init__(self, view: pg.GraphicsView, theme: Theme, font: QtGui.QFont, zoom: float | None = None):
        """``zoom`` is a file's dots to a pixel, and ``None`` on the screen."""
        sides = {side: Axis(side, theme, font) for side in ("bottom", "left")}
        super().__init__(viewBox=Box(enableMenu=False, defaultPadding=0), axisItems=sides, enableMenu=False)
        self.theme, self.face, self.zoom, self.sides = theme, font, zoom, list(sides.values())
        self.metrics, self.ratio = QtGui.QFontMetrics(font), zoom or view.devicePixelRatioF()
        self._given: dict[Any, Any] = {}
        self._items: dict[Any, Any] = {}
        self._used: Counter[Any] = Counter()
        self.hideButtons()
        self.vb.disableAutoRange()
        self.vb.borderRect.setPen(theme.pen("frame"))
        self.legend = pg.LegendItem(frame=False, horSpacing=1, verSpacing=-5)
        self.legend.opts.update(labelTextColor=theme.color("ink"), labelTextSize=f"{font.pixelSize()}px")
        self.legend.setFlag(self.GraphicsItemFlag.ItemIgnoresTransformations, False)  # a file scales it
        self.legend.layout.setContentsMargins(0, 0, 0, 0)
        self.legend.setEnabled(False)
        self.legend.setParentItem(self)
        for axis in self.sides:
            self.keep_picture(axis, axis.label)
        view.scene().setItemIndexMethod(view.scene().ItemIndexMethod.NoIndex)
        view.setBackground(theme.color("ground"))
        view.setCentralItem(self)

    def keep_picture(self, *items: Any) -> None:
        for item in () if self.zoom else items:
            item.setCacheMode(self.CacheMode.DeviceCoordinateCache)

    def differs(self, slot: Any, *given: Any) -> bool:
        """Whether this is not what the slot was last given."""
        summary = [(one.shape, one.tobytes()) if isinstance(one, np.ndarray) else one for one in given]
        before, self._given[slot] = self._given.get(slot), summary
        return bool(before != summary)

    def lay_out(self, size: QtCore.QSizeF, title: str, keys: list[Key]) -> QtCore.QRectF:
        """The plotting area. The legend hides no data: it stands above, after the title if it fits there."""
        if self.differs("header", size, title, keys):
            top = 10 + self._place_legend(size, title, [key for key in keys if key.name])
            if self.differs("layout", size, top):
                self.layout.setContentsMargins(6, top, 14, 6)
                self.setGeometry(QtCore.QRectF(QtCore.QPointF(), size))
                self.layout.activate()
        return self.vb.geometry()

    def _place_legend(self, size: QtCore.QSizeF, title: str, keys: list[Key]) -> int:
        """Returns the height that it takes with the title."""
        room, pitch = size.width() - 16, self.metrics.height() + 3
        widths = [int(min(self.metrics.horizontalAdvance(key.name + "  ") + 31, room)) for key in keys]
        beside = sum(widths) + self.metrics.horizontalAdvance(title) * 1.16 <= room
        fitting = (n for n in range(len(keys), 0, -1) if sum(max(widths[k::n]) for k in range(n)) <= room)
        columns, first_row = next(fitting, 1), 1 if title and not beside else 0
        most = columns * max(1, min(4, int(size.height() / 3.2 / pitch) - first_row))
        if len(keys) > most:
            kept = max(most - 1, 1)
            keys = [*keys[:kept], Key(f"and {len(keys) - kept} more", "ground")]
        if self.differs("legend", keys, columns, widths):
            self.legend.clear()
            self.legend.setColumnCount(columns)
            for key in keys:
                self.legend.addItem(self._example(key), markup(key.name, self.face, room - 38) + "&nbsp;" * 2)
                sample, label = self.legend.items[-1]
                label.item.setFont(self.face)
                self.keep_picture(sample, label.item)
            self.legend.resize(0, 0)
        self.legend.setPos(size.width() - 3 - self.legend.width() if beside else 8, 2 + pitch * first_row)
        return int(pitch * max(first_row + np.ceil(len(keys) / columns), bool(title)))

    def _example(self, key: Key) -> Any:
        """The lightest item that the legend can draw it from."""
        pen = self.theme.pen(key.color, 1.6, key.line) if key.line else None
        if pen and not key.symbol:
            return pg.PlotCurveItem(pen=pen, antialias=True)
        symbol, size = (shape(key.symbol), 9) if key.symbol else ("s", 11)
        brush, look = self.theme.color(key.color, key.alpha), {"symbol": symbol, "antialias": True}
        if pen:
            return pg.PlotDataItem(
                [0], [0], pen=pen, symbolSize=size, symbolBrush=brush, symbolPen=None, **look
            )
        return pg.ScatterPlotItem(size=size, brush=brush, pen=None, **look)

    def show_frame(self, frame: Frame) -> None:
        self.frame = frame
        if self.vb.viewRange() != [frame.x.range, frame.y.range]:
            self.vb.setRange(xRange=frame.x.range, yRange=frame.y.range)
        self.vb.updateMatrix()

    def show_parts(self, shown: bool) -> None:
        """Unseen, they keep their room, so that nothing moves when data arrive."""
        for part in self.vb, *self.sides:
            part.setOpacity(1 if shown else 0)

    def start(self) -> None:
        self._used.clear()

    def next_item(self, kind: Any, *content: Any, **options: Any) -> Any:
        """The next item of a kind, above all before it; ``None`` if it already shows this content."""
        family = kind, *options.values()
        slot = family, self._used[family]
        if slot not in self._items:
            self._items[slot] = kind(**options)
            if kind in (pg.TextItem, QtWidgets.QGraphicsSimpleTextItem):  # placed in pixels
                self._items[slot].setParentItem(self)
            else:
                self.vb.addItem(self._items[slot], ignoreBounds=True)
        self._used[family] += 1
        self._items[slot].setZValue(self._used.total())
        return self._items[slot] if self.differs(slot, *content) else None

    def finish(self) -> None:
        """Hide the items that this drawing did not use."""
        for (family, place), item in self._items.items():
            item.setVisible(place < self._used[family])

    def pen(self, color: str, width: float, line: str = "solid", alpha: int = 255) -> QtGui.QPen:
        """For items in the ViewBox, whose scale must not stretch it. Width 0 is a hairline."""
        pen = self.theme.pen(color, width, line, alpha)
        if not width:
            pen.setDashPattern([dash * self.ratio for dash in pen.dashPattern()])
        pen.setWidthF(width * self.ratio)
        pen.setCosmetic(True)
        return pen

    def curve(self, x: Floats, y: Floats, color: str, line: str = "solid", alpha: int = 255) -> None:
        """It breaks at points that are not finite. One that is not opaque is thin as well."""
        if item := self.next_item(Curve, x, y, self.frame, color, line, alpha):
            if self.differs(item, color, line, alpha):
                bold = alpha == 255
                item.setPen(self.pen(color, (1.6 if bold else 0.9) if self.zoom else 0, line, alpha))
                shifts = _FINE_SHIFTS if self.ratio > 1.4 else _COARSE_SHIFTS
                item.shifts = shifts if bold and not self.zoom else ()
            points = cut(x, y, self.frame)
            gaps = bool(np.isnan(points).any())
            item.setData(
                *points, connect="finite" if gaps else "all", skipFiniteCheck=not gaps, antialias=True
            )

    def symbols(self, x: Floats, y: Floats, symbol: str, size: float, color: str) -> None:
        """Of many points that would hide one another, only one is drawn."""
        pixel = self.frame.x.pixel, self.frame.y.pixel
        crowd = pixel if len(x) > 1000 else None
        if len(x) and (item := self.next_item(Points, x, y, crowd, symbol, size, color)):
            if crowd:
                cell = 1 if len(x) < 10_000 else 0.7 * size
                rows = distinct(x, y, cell * pixel[X], cell * pixel[Y])
                x, y = x[rows], y[rows]
            if self.differs(item, symbol, size, color):
                brush = self.theme.color(color)
                item.setData([0], [0], symbol=shape(symbol), size=size * 1.3, pen=None, brush=brush)
                item.setExportMode(bool(self.zoom), {"resolutionScale": self.zoom})
            item.place(x, y)

    def bars(self, lefts: Floats, rights: Floats, feet: Floats, tops: Floats, color: QtGui.QColor) -> None:
        content = lefts, rights, feet, tops, color
        if len(lefts) and (item := self.next_item(pg.BarGraphItem, *content, x=0, width=0, height=0)):
            sides = {"x0": lefts, "x1": rights, "y0": feet, "y1": tops}
            item.setOpts(x=None, width=None, height=None, **sides, pen=pg.mkPen(None), brush=color)

    def rule(self, k: int, at: float, color: str, line: str) -> None:
        """A line across the plot, at one x or one y."""
        if item := self.next_item(pg.InfiniteLine, at, color, line, angle=90 if k == X else 0):
            item.setPen(self.pen(color, 1.6 if self.zoom else 2, line))  # whole pixels on the screen
            item.setValue(at)

    def shade(self, k: int, low: float, high: float, color: QtGui.QColor) -> None:
        ends, way = np.clip([low, high], *self.frame[k].range), "vertical" if k == X else "horizontal"
        if item := self.next_item(pg.LinearRegionItem, ends, color, orientation=way, movable=False):
            item.setBrush(color)
            item.setRegion(ends.tolist())
            for edge in item.lines:
                edge.hide()

    def gutters(self) -> None:
        for k in X, Y:
            half = GUTTER / 2 * self.frame[k].pixel
            for middle, _ in self.frame[k].gutter_labels():
                self.shade(k, middle - half, middle + half, self.theme.color("grey", 36))

    def grid(self) -> None:
        """At the labels. An axis' own grid would be painted anew with every change of the data."""
        x = [(at, end) for at, _ in self.sides[X].labels for end in self.frame.y.range]
        y = [(end, at) for at, _ in self.sides[Y].labels for end in self.frame.x.range]
        if x + y and (item := self.next_item(Curve, x, y, name="grid")):
            item.setData(*np.array(x + y).T, connect="pairs", pen=self.pen("grid", 1))

    def label(self, text: str, at: QtCore.QPointF, color: QtGui.QColor) -> None:
        """Plain text centred on a pixel. It costs far less than :meth:`text`, and a map has many."""
        if item := self.next_item(QtWidgets.QGraphicsSimpleTextItem, text, at, color):
            item.setFont(self.face)
            item.setBrush(color)
            item.setText(text)
            item.setPos(pg.Point((at - item.boundingRect().center()).toPoint()))

    def text(self, html: str, at: QtCore.QPointF, color: QtGui.QColor, width: float = -1) -> None:
        """Centred on a pixel, and wrapped to any width."""
        if item := self.next_item(pg.TextItem, html, at, color, width):
            item.setFont(self.face)
            item.setColor(color)
            item.setHtml(html)
            item.setTextWidth(width)
            item.setPos(pg.Point((at - item.textItem.boundingRect().center()).toPoint()))
            self.keep_picture(item.textItem)
