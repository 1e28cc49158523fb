"""Cells in colour beside a colour bar, and the map of a matrix's magnitudes."""

import math
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats, WideArray
from newtonhra.output import Table

from ..axis import Axis
from ..canvas import Canvas
from ..column import Column, Span, single, union, widened
from ..readout import Reading
from ..scale import Frame, Scale, X, Y, number_text
from ..stage import Key, Stage
from ..style import Theme

MISSING, ZERO, LOWEST, INFINITE = 0, 1, 2, 255  # where cells share a pixel, the highest code shows
LEVELS = INFINITE - LOWEST
_HALF, _NOTHING = Fraction(1, 2), np.zeros((0, 0))
_KEYS = {ZERO: Key("exactly 0", "zero"), INFINITE: Key("infinite", "vermilion")}


@cache
def _palette(theme: Theme) -> Any:
    """The colour of each code. Grey and vermilion occur nowhere in viridis."""
    blank, zero, infinite = (theme.color(name).getRgb() for name in ("ground", "zero", "vermilion"))
    ramp = pg.colormap.get("viridis").getLookupTable(nPts=LEVELS, alpha=True)
    return np.array([blank, zero, *ramp, infinite], np.uint8)


def _resampled(codes: Any, k: int, edges: Floats, dot: float) -> Any:
    """Cells of equal width along x or y, none under a dot. Each keeps the largest that it covers."""
    widths, count = np.diff(edges), max(int((edges[-1] - edges[0]) / dot), 1)
    if np.ptp(widths) < dot / 1000 and len(widths) <= count:
        return codes
    starts = widths.cumsum().searchsorted(np.arange(count) * widths.sum() / count, "right")
    return np.maximum.reduceat(codes, starts, 1 - k)


class Magnitudes:
    """The colour of each entry. ``limits`` fixes the ends of the colour bar. A worker can build it."""

    def __init__(self, matrix: Any, limits: Any = (None, None), log: bool = True, decades: int = 0):
        """With ``decades`` the bar ends at powers of ten, at most so many apart, to be steady in a drag."""
        self.matrix = WideArray.of(matrix.copy() if isinstance(matrix, np.ndarray) else matrix)
        if self.matrix.ndim != 2:
            raise ValueError("A map needs a two-dimensional array.")
        own = (column := Column(self.matrix.ravel())).extent(log)
        ends = (single(end).extent(log) or (own and [own[k]]) for k, end in enumerate(limits))
        self.log, (self.low, self.high) = log, widened(union(ends), log)
        if decades and own:
            self.high = Fraction(math.ceil(own[1]))
            self.low = self.high - min(max(math.ceil(self.high - own[0]), 1), decades)
        self.shares = shares = column.shares((self.low, self.high), log).reshape(self.matrix.shape)
        self.beyond = bool(own and own[0] < self.low), bool(own and own[1] > self.high)
        self.codes = np.fmin(np.fmax(shares * LEVELS, 0), LEVELS - 1).astype(np.uint8) + np.uint8(LOWEST)
        self.codes[shares == np.inf], self.codes[np.isnan(shares)] = INFINITE, MISSING
        self.codes[shares == -np.inf] = ZERO if log else INFINITE
        self.special = [code for code in (ZERO, INFINITE) if code in self.codes]


class Image(pg.ImageItem):
    def paint(self, painter: QtGui.QPainter, *_: Any) -> None:
        """As a pixmap, which Qt stretches several times faster."""
        painter.drawPixmap(0, 0, self.getPixmap())


class MapStage(Stage):
    """With a colour bar. A pointed end says that its colour stands for more."""

    bar: Any = None

    def lay_out(self, size: QtCore.QSizeF, title: str, keys: list[Key]) -> QtCore.QRectF:
        if self.bar is None:  # it takes as long to build as the stage, so it has a step of its own
            self._add_bar(self.theme)
        return super().lay_out(size, title, keys)

    def _add_bar(self, theme: Theme) -> None:
        colors = _palette(theme)[LOWEST:INFINITE].tolist()
        self.bar = pg.ColorBarItem(width=12, colorMap="viridis", interactive=False, colorMapMenu=False)
        self.bar.showAxes(False)
        self.bar.layout.setContentsMargins(12, 0, 0, 0)
        self.bar.setFixedWidth(24)
        if self.zoom:  # as shapes, so that a drawing holds no bitmap
            self.bar.clear()
            ramp = self.bar.colorMap().getBrush(span=(0, 256))
            self.bar.addItem(pg.BarGraphItem(x0=0, x1=1, y0=0, y1=256, brush=ramp, pen=pg.mkPen(None)))
        self.tips = [
            pg.ArrowItem(self.bar, angle=angle, headLen=8, headWidth=6, pxMode=False, pen=None, brush=color)
            for angle, color in ((-90, colors[0]), (90, colors[-1]))
        ]
        self.values = Axis("right", theme, self.face)
        self.keep_picture(self.values, self.values.label)
        self.layout.addItem(self.bar, 2, 3)
        self.layout.addItem(self.values, 2, 4)

    def show_parts(self, shown: bool) -> None:
        super().show_parts(shown)
        for part in self.bar, self.values:
            part.setOpacity(1 if shown else 0)

    def show_colors(self, shown: Magnitudes, name: str) -> None:
        if self.differs("colours", shown.low, shown.high, shown.log, name, shown.beyond, self.frame.outer):
            scale = Scale((shown.low, shown.high), shown.log, max(self.frame.outer.height(), 1))
            self.bar.layout.activate()
            self.values.setRange(*scale.range)
            self.values.show_scale(scale, name)
            for tip, y, is_used in zip(self.tips, (scale.length + 8, -8), shown.beyond, strict=True):
                tip.setPos(18, y)
                tip.setVisible(is_used)


class CellMap(Canvas):
    """A kind of map provides the coordinates of its cells' ``_edges``, and ``_draw_over``."""

    is_map = True

    def __init__(self, *labels: str, value_label: str = "", **options: Any):
        self.value_label = value_label
        super().__init__(*labels, **options)

    def new_stage(self, view: Any, theme: Theme, font: QtGui.QFont, zoom: float | None = None) -> Any:
        return MapStage(view, theme, font, zoom)

    def _show(self, shown: Magnitudes, value_label: str | None) -> None:
        """The zoom stays while the shape does."""
        if not self.is_empty and shown.codes.shape != self.magnitudes.codes.shape:
            self.reset_view()
        self.magnitudes: Magnitudes = shown
        self.value_label = self.value_label if value_label is None else value_label
        self.is_empty, self._keys = not shown.codes.size, [_KEYS[code] for code in shown.special]
        self.refresh()

    def show_span(self, k: int, span: Any) -> None:
        (least, most), width = self._home(k), max(span[1] - span[0], self.whole[k])
        low = min(max((span[0] + span[1] - width) / 2, least), most - width)
        self._set_view(k, (low, low + width) if width < most - least else None)

    def _draw_data(self, stage: Any, frame: Frame) -> None:
        shown, palette = self.magnitudes, _palette(stage.theme)
        stage.show_colors(shown, self.value_label)
        xs, ys = (frame[k].clamped(self._edges(frame[k], k)) for k in (X, Y))
        columns, rows = np.flatnonzero(np.diff(xs)), np.flatnonzero(np.diff(ys))
        if not (len(rows) and len(columns)):
            return
        xs, ys = xs[columns[0] : columns[-1] + 2], ys[rows[0] : rows[-1] + 2]
        codes = shown.codes[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        if stage.zoom and codes.size <= 40_000:  # as shapes, which overlap lest a viewer show seams
            dx, dy = 0.3 * frame.x.pixel, 0.3 * frame.y.pixel
            for code in np.unique(codes):
                (i, j), color = np.nonzero(codes == code), QtGui.QColor(*palette[code].tolist())
                stage.bars(xs[j] - dx, xs[j + 1] + dx, ys[i] - dy, ys[i + 1] + dy, color)
        elif item := stage.next_item(Image, shown, frame, axisOrder="row-major"):
            for k, edges in (Y, ys), (X, xs):
                codes = _resampled(codes, k, edges, frame[k].pixel / min(stage.ratio, 4))
            area = QtCore.QRectF(xs[0], ys[0], xs[-1] - xs[0], ys[-1] - ys[0])
            item.setImage(palette.take(codes, axis=0), autoLevels=False, rect=area)
        self._draw_over(stage, frame, rows, columns)

    def _cell_at(self, x: float, y: float) -> tuple[int, int]:
        xs, ys = (self._edges(self.frame[k], k)[1:-1] for k in (X, Y))
        return int(ys.searchsorted(y)), int(xs.searchsorted(x))


class HeatMap(CellMap):
    """A matrix with its first row, number 0, on top. Large cells show their values."""

    cell_clicked = QtCore.Signal(int, int)
    log_choices = ()

    def set_matrix(self, matrix: Any = _NOTHING, limits: Any = (None, None), value_label: Any = None) -> None:
        self.whole, self.value_label = [True, True], self.value_label or "magnitude"
        self.set_labels(None, self.x_label or "column", self.y_label or "row")
        self._show(matrix if isinstance(matrix, Magnitudes) else Magnitudes(matrix, limits), value_label)

    _remove_data = set_matrix

    def data_table(self) -> Table:
        columns = tuple(self.magnitudes.matrix.T)
        return Table(tuple(map(str, range(len(columns)))), columns, header=False)

    def _home(self, k: int, x: Scale | None = None) -> Span:
        return Fraction(-1, 2), Fraction(2 * max(self.magnitudes.codes.shape[1 - k], 1) - 1, 2)

    def new_stage(self, view: Any, theme: Theme, font: QtGui.QFont, zoom: float | None = None) -> Any:
        stage = super().new_stage(view, theme, font, zoom)
        stage.invertY()
        return stage

    def _scale(self, k: int, span: Any, plots: list[Any], length: float) -> Scale:
        """Whole cells."""
        if self._views[k]:
            first, stop = (round(end + _HALF) for end in span)
            first = min(first, stop - 1)
            span = first - _HALF, min(first + round(span[1] - span[0]), stop) - _HALF
        return super()._scale(k, span, plots, length)

    def _edges(self, scale: Scale, k: int) -> Floats:
        places = np.arange(self.magnitudes.codes.shape[1 - k] + 1) - 0.5
        return (places - float(scale.origin)) / float(scale.unit)

    def _draw_over(self, stage: Stage, frame: Frame, rows: Any, columns: Any) -> None:
        shown, width = self.magnitudes, frame.outer.width() / len(columns)
        if len(rows) * len(columns) > 150 or frame.outer.height() / len(rows) < stage.metrics.height() + 2:
            return
        cells = [(i, j) for i in rows for j in columns if shown.codes[i, j] != MISSING]
        texts = {cell: number_text(shown.matrix[cell], 3) for cell in cells}
        if all(stage.metrics.horizontalAdvance(text) <= width - 4 for text in texts.values()):
            for (i, j), text in texts.items():
                middle = stage.vb.mapViewToScene(pg.Point(frame.x.coordinate(j), frame.y.coordinate(i)))
                ink = QtGui.QColor("white" if shown.codes[i, j] < 150 else "black")
                stage.label(text, middle, stage.theme.color("muted") if shown.codes[i, j] == ZERO else ink)

    def _readings(self, x: float, y: float) -> list[Reading]:
        i, j = self._cell_at(x, y)
        value = number_text(self.magnitudes.matrix[i, j], 17)
        return [Reading(f"{self.y_label} {i}, {self.x_label} {j}"), Reading(value)]

    def _clicked(self, x: float, y: float) -> None:
        super()._clicked(x, y)
        self.cell_clicked.emit(*self._cell_at(x, y))
