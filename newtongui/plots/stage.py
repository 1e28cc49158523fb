"""The PlotItem behind a plot on the screen or in a file. Its view's coordinates are the widget's pixels."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from newtonhra.arithmetic import Floats

from .items import Axis, Curve, Points, Qt, Sample, Theme, clipped, distinct, markup, shape

_SHIFTS = [(0.6, 0.25), (-0.2, 0.65)], [(-0.55, 0), (0.55, 0), (0, -0.55), (0, 0.55)]  # for coarse, fine dots


class Key(NamedTuple):
    """One entry of a legend: a line, a symbol, both, or with neither a patch of colour."""

    name: str
    color: str
    line: str | None = None
    symbol: str | None = None
    alpha: int = 255


class Stage(pg.PlotItem):
    """Items are kept between drawings. ``zoom`` is a file's dots to a pixel; None on screen."""

    def __init__(self, view: pg.GraphicsView, theme: Theme, font: QtGui.QFont, zoom: float | None = None):
        box = pg.ViewBox(border=theme.pen("frame"), enableMenu=False, invertY=True, defaultPadding=0)
        sides = {side: Axis(side, theme, font) for side in ("bottom", "left", "right")}
        super().__init__(viewBox=box, axisItems=sides, enableMenu=False)
        self.theme, self.face, self.zoom, self.sides = theme, font, zoom, list(sides.values())
        self.metrics, self.ratio = QtGui.QFontMetrics(font), zoom or view.devicePixelRatioF()
        self._given: dict[Any, Any] = {}
        self._pool: dict[tuple[type, int], Any] = {}
        self._used: Counter[type] = Counter()
        self.hideButtons()
        box.setFlag(self.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        box.rbScaleBox.setPen(pg.mkPen(theme.color("blue")))
        box.rbScaleBox.setBrush(theme.color("blue", 40))
        self.legend = pg.LegendItem(frame=False, horSpacing=1, verSpacing=-5, sampleType=Sample)
        self.legend.opts.update(labelTextColor=theme.color("ink"), labelTextSize=f"{font.pixelSize()}px")
        self.legend.setFlag(self.GraphicsItemFlag.ItemIgnoresTransformations, False)
        self.legend.layout.setContentsMargins(0, 0, 0, 0)
        self.legend.setEnabled(False)
        self.legend.setParentItem(self)
        self._keep_picture(*(axis.label for axis in self.sides))
        view.scene().setItemIndexMethod(view.scene().ItemIndexMethod.NoIndex)
        view.setBackground(theme.color("ground"))
        view.setCentralItem(self)

    def _keep_picture(self, *items: Any) -> None:
        for item in () if self.zoom else items:
            item.setCacheMode(self.CacheMode.DeviceCoordinateCache)

    def differs(self, slot: Any, *given: Any) -> bool:
        """Whether this is not what the slot was last given."""
        summary = [(one.shape, one.tobytes()) if isinstance(one, np.ndarray) else one for one in given]
        before, self._given[slot] = self._given.get(slot), summary
        return bool(before != summary)

    def lay_out(self, size: QtCore.QSizeF, title: str, keys: list[Key], color_bar: bool) -> QtCore.QRectF:
        """The plotting area. The legend hides no data: it stands above, after the title if it fits there."""
        if not self.differs("header", size, title, keys):
            return self.vb.geometry()
        room, pitch, keys = size.width() - 16, self.metrics.height() + 3, [key for key in keys if key.name]
        widths = [min(self.metrics.horizontalAdvance(key.name + "  ") + 31, room) for key in keys]
        beside = sum(widths) + self.metrics.horizontalAdvance(title) * 1.16 <= room
        fitting = (n for n in range(len(keys), 0, -1) if sum(max(widths[k::n]) for k in range(n)) <= room)
        columns, first = next(fitting, 1), int(bool(title) and not beside)
        if len(keys) > (most := columns * max(1, min(4, int(size.height() / 3.2 / pitch) - first))):
            keys[max(most - 1, 1) :] = [Key(f"and {len(keys) - max(most - 1, 1)} more", "ground")]
        if self.differs("legend", keys, columns, [int(width) for width in widths]):
            self.legend.clear()
            self.legend.setColumnCount(columns)
            for name, color, line, symbol, alpha in keys:
                pen = self.theme.pen(color, 1.6 if line else 11, line or "solid", alpha)
                if symbol and not line:
                    pen.setStyle(Qt.PenStyle.NoPen)
                self.legend.addItem((pen, symbol), markup(name, self.face, room - 38) + "&nbsp;" * 2)
                sample, label = self.legend.items[-1]
                label.item.setFont(self.face)
                self._keep_picture(sample, label.item)
            self.legend.resize(0, 0)
        self.legend.setPos(size.width() - 3 - self.legend.width() if beside else 8, 2 + pitch * first)
        top = 10 + pitch * max(first - (-len(keys) // columns), bool(title))
        if self.differs("layout", size, top):
            self.showAxis("right", color_bar)
            self.sides[2].setWidth(self.sides[1].fixedWidth + 16)
            self.layout.setContentsMargins(6, top, 6 if color_bar else 14, 6)
            self.setGeometry(QtCore.QRectF(QtCore.QPointF(), size))
            self.layout.activate()
            self.vb.setRange(self.vb.geometry())
        return self.vb.geometry()

    def next_item(self, kind: type, *given: Any) -> Any:
        """The next item of a kind, above all before it; ``None`` if it already shows what is given."""
        if (slot := (kind, self._used[kind])) not in self._pool:
            no_bars = {"x0": [], "x1": [], "y0": [], "y1": [], "pen": pg.mkPen(None)}
            self._pool[slot] = kind(**no_bars) if kind is pg.BarGraphItem else kind()
            self.vb.addItem(self._pool[slot], ignoreBounds=True)
        self._used[kind] += 1
        self._pool[slot].setZValue(self._used.total())
        return self._pool[slot] if self.differs(slot, *given) else None

    def finish(self) -> None:
        """Hide the items that this drawing did not use."""
        for (kind, place), item in self._pool.items():
            item.setVisible(place < self._used[kind])
        self._used.clear()

    def line(self, x: Any, y: Any, box: Any, color: str, line: str = "solid", alpha: int = 255) -> None:
        """A polyline that breaks at points that are not finite. One that is not opaque is thin as well."""
        if item := self.next_item(Curve, x := np.asarray(x), y := np.asarray(y), box, color, line, alpha):
            if self.differs(item, color, line, alpha):
                bold, fine = alpha == 255, self.ratio > 1.4
                pen = self.theme.pen(color, (1.6 if bold else 0.9) if self.zoom else 0, line, alpha)
                pen.setDashPattern([dash * (1 if self.zoom else self.ratio) for dash in pen.dashPattern()])
                item.shifts = _SHIFTS[fine] if bold and not self.zoom else ()
                item.setData(pen=pen, fillLevel=None, antialias=True)
            item.move_to(clipped(x, y, box.getCoords()))

    def fill(self, x: Any, y: Any, box: QtCore.QRectF, brush: Any) -> None:
        """Closed outlines, parted by NaN."""
        if item := self.next_item(Curve, x := np.asarray(x), y := np.asarray(y), box, brush):
            if self.differs(item, brush):
                item.shifts = ()
                item.setData(pen=None, brush=brush, fillLevel="enclosed", antialias=False)
            item.move_to(clipped(x, y, box.getCoords(), filled=True))

    def shade(self, xs: Any, ys: Any, box: QtCore.QRectF, color: QtGui.QColor) -> None:
        xs, ys = np.clip(xs, box.left(), box.right()), np.clip(ys, box.top(), box.bottom())
        self.fill(xs.repeat(2), [*ys, *ys[::-1]], box, color)

    def symbols(self, x: Floats, y: Floats, symbol: str, size: float, color: str) -> None:
        """Of many points that would hide one another, only one is drawn."""
        if len(x) and (item := self.next_item(Points, x, y, symbol, size, color)):
            if len(x) > 1000:
                rows = distinct(x, y, 1 if len(x) < 10_000 else size / 2)
                x, y = x[rows], y[rows]
            if self.differs(item, symbol, size, color):
                brush = self.theme.color(color)
                item.setData([0], [0], symbol=shape(symbol), size=size * 1.3, pen=None, brush=brush)
                item.setExportMode(bool(self.zoom), {"resolutionScale": self.zoom})
            item.move_to(x, y)

    def bars(self, lefts: Floats, rights: Floats, feet: Any, tops: Floats, color: QtGui.QColor) -> None:
        if item := self.next_item(pg.BarGraphItem, lefts, rights, feet, tops, color):
            item.setOpts(x0=lefts, x1=rights, y0=feet, y1=tops, brush=color)

    def text(self, html: str, x: float, y: float, color: QtGui.QColor, width: float = -1) -> None:
        """Centred on a point, and wrapped to any width."""
        if item := self.next_item(QtWidgets.QGraphicsTextItem, html, x, y, color, width):
            item.setFont(self.face)
            item.setDefaultTextColor(color)
            item.setHtml(html)
            item.setTextWidth(width)
            item.setPos((QtCore.QPointF(x, y) - item.boundingRect().center()).toPoint().toPointF())
            self._keep_picture(item)
