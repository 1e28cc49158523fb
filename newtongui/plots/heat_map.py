"""Cells in colour beside a colour bar, and the map of a matrix's magnitudes."""

from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats, WideArray
from newtonhra.output import Table

from .canvas import Canvas, Reading
from .column import Column, Span, single, union, widened
from .items import Theme
from .scale import Frame, Scale, X, Y, number_text
from .stage import Key, Stage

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


def _resampled(codes: Any, k: int, edges: Floats, ratio: float) -> Any:
    """Cells of equal width along x or y, none under a pixel. Each keeps the largest that it covers."""
    widths, count = abs(np.diff(edges)), max(int(abs(edges[-1] - edges[0]) * ratio), 1)
    if np.ptp(widths) < 1e-6 and len(widths) <= count:
        return codes
    starts = widths.cumsum().searchsorted(np.arange(count) * widths.sum() / count, "right")
    return np.maximum.reduceat(codes, starts, 1 - k)


class Magnitudes:
    """The colour of each entry. ``limits`` fixes the ends of the colour bar. A worker can build it."""

    def __init__(self, matrix: Any, limits: tuple[Any, Any] = (None, None), log: bool = True):
        self.matrix = WideArray.of(matrix.copy() if isinstance(matrix, np.ndarray) else matrix)
        if self.matrix.ndim != 2:
            raise ValueError("A map needs a two-dimensional array.")
        own = (column := Column(self.matrix.ravel())).extent(log)
        ends = (single(end).extent(log) or (own and [own[k]]) for k, end in enumerate(limits))
        self.log, (self.low, self.high) = log, widened(union(ends), log)
        self.shares = shares = column.shares((self.low, self.high), log).reshape(self.matrix.shape)
        self.beyond = bool(own and own[0] < self.low), bool(own and own[1] > self.high)
        self.codes = np.fmin(np.fmax(shares * LEVELS, 0), LEVELS - 1).astype(np.uint8) + np.uint8(LOWEST)
        self.codes[np.isinf(shares)], self.codes[np.isnan(shares)] = INFINITE, MISSING
        self.codes[shares == -np.inf] = ZERO if log else INFINITE
        self.special = [code for code in (ZERO, INFINITE) if code in self.codes]


class CellMap(Canvas):
    """A kind of map provides the ``_edges`` of its cells in pixels, and ``_draw_over``."""

    is_map = True

    def __init__(self, *labels: str, value_label: str = "", **options: Any):
        self.value_label = value_label
        super().__init__(*labels, **options)

    def _show(self, shown: Magnitudes, value_label: str | None) -> None:
        """The zoom stays while the shape does."""
        if not self.is_empty and shown.codes.shape != self.magnitudes.codes.shape:
            self.reset_view()
        self.magnitudes: Magnitudes = shown
        self.value_label = self.value_label if value_label is None else value_label
        self.refresh(is_empty=not shown.codes.size, _keys=[_KEYS[code] for code in shown.special])

    def show_span(self, k: int, span: Any) -> None:
        (least, most), width = self._home(k, None), max(span[1] - span[0], self.whole[k])
        low = min(max((span[0] + span[1] - width) / 2, least), most - width)
        self._set_view(k, (low, low + width) if width < most - least else None)

    def _draw_data(self, stage: Stage, frame: Frame) -> None:
        shown, palette = self.magnitudes, _palette(stage.theme)
        xs, ys = (frame[k].clamped(self._edges(frame[k], k)) for k in (X, Y))
        columns, rows = (np.flatnonzero(abs(np.diff(edges)) > 1e-6) for edges in (xs, ys))
        if not len(rows) * len(columns):
            return
        xs, ys = xs[columns[0] : columns[-1] + 2], ys[rows[0] : rows[-1] + 2]
        codes = shown.codes[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        if stage.zoom and codes.size <= 40_000:  # as shapes, which overlap lest a viewer show seams
            for code in np.unique(codes):
                (i, j), color = np.nonzero(codes == code), QtGui.QColor(*palette[code].tolist())
                tops, feet = np.sort([ys[i], ys[i + 1]], axis=0)
                stage.bars(xs[j] - 0.3, xs[j + 1] + 0.3, tops - 0.3, feet + 0.3, color)
        elif item := stage.next_item(pg.ImageItem, shown, xs, ys, rows, columns):
            codes = _resampled(_resampled(codes, Y, ys, min(stage.ratio, 4)), X, xs, min(stage.ratio, 4))
            area = QtCore.QRectF(xs[0], ys[0], xs[-1] - xs[0], ys[-1] - ys[0])
            item.setImage(palette.take(codes, 0), autoLevels=False, axisOrder="row-major", rect=area)
            item.render()
            item.qimage = item.qimage.convertToFormat(QtGui.QImage.Format.Format_RGB32)  # quickest to stretch
        self._draw_over(stage, frame, rows, columns)
        self._draw_color_bar(stage, frame.outer, palette)

    def _draw_color_bar(self, stage: Stage, box: QtCore.QRectF, palette: Any) -> None:
        """A pointed end says that its colour stands for more."""
        shown = self.magnitudes
        start, end = box.bottom() - 9 * shown.beyond[0], box.top() + 9 * shown.beyond[1]
        bar = Scale((shown.low, shown.high), start, end, shown.log, 10)
        if stage.differs("bar", bar, self.value_label, box):
            stage.sides[2].show_scale(bar, self.value_label, "", box, False)
        if stage.differs("ramp", start, end):
            stage.ramp = QtGui.QLinearGradient(0, start, 0, end)
            for k, color in enumerate(palette[LOWEST::12].tolist()):
                stage.ramp.setColorAt(k / 21, QtGui.QColor(*color))
        x, y = np.array([12, 18, 24, 24, 18, 12]), (start, box.bottom(), start, end, box.top(), end)
        stage.fill(box.right() + x, y, stage.rect(), QtGui.QBrush(stage.ramp))

    def _cell_at(self, at: QtCore.QPointF) -> tuple[int, int]:
        x, y = (self._edges(self.frame[k], k)[1:-1] for k in (X, Y))
        before = y < at.y() if self.frame.y.start < self.frame.y.end else y > at.y()
        return int(before.sum()), int((x < at.x()).sum())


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

    def _extents(self, k: int, x: Scale | None) -> list[Span]:
        return [(-_HALF, max(self.magnitudes.codes.shape[1 - k], 1) - _HALF)]

    def _scale(self, *given: Any) -> Scale:
        """Whole cells, with the first row on top."""
        scale = super()._scale(*given)
        first, stop = (round(end + _HALF) for end in scale.span)
        first = min(first, stop - 1)
        span = first - _HALF, min(first + round(scale.span[1] - scale.span[0]), stop) - _HALF
        return scale._replace(span=span, start=min(scale[1:3]), end=max(scale[1:3]))

    def _edges(self, scale: Scale, k: int) -> Floats:
        counts = np.arange(self.magnitudes.codes.shape[1 - k] + 1) - int(scale.span[0] + _HALF)
        return scale.start + counts * (scale.end - scale.start) / int(scale.span[1] - scale.span[0])

    def _draw_over(self, stage: Stage, frame: Frame, rows: Any, columns: Any) -> None:
        shown, box = self.magnitudes, frame.outer
        width, height = box.width() / len(columns), box.height() / len(rows)
        if len(rows) * len(columns) > 150 or height < stage.metrics.height() + 2:
            return
        cells = [(i, j) for i in rows for j in columns if shown.codes[i, j] != MISSING]
        texts = {cell: number_text(shown.matrix[cell], 3) for cell in cells}
        if all(stage.metrics.horizontalAdvance(text) <= width - 4 for text in texts.values()):
            for (i, j), text in texts.items():
                x, y = box.left() + (j - columns[0] + 0.5) * width, box.top() + (i - rows[0] + 0.5) * height
                ink = QtGui.QColor("white" if shown.codes[i, j] < 150 else "black")
                stage.text(text, x, y, stage.theme.color("muted") if shown.codes[i, j] == ZERO else ink)

    def _readings(self, at: QtCore.QPointF) -> list[Reading]:
        i, j = self._cell_at(at)
        value = number_text(self.magnitudes.matrix[i, j], 17)
        return [(f"{self.y_label} {i}, {self.x_label} {j}",), (value,)]

    def _clicked(self, at: QtCore.QPointF) -> None:
        super()._clicked(at)
        self.cell_clicked.emit(*self._cell_at(at))
