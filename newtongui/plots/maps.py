"""Cells in colour: the magnitudes of a matrix, or a table's values over uneven x and y."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats
from newtonhra.output import Table

from .canvas import Canvas, Grip, Reading
from .cells import INFINITE, LEVELS, LOWEST, ZERO, Field, Magnitudes
from .column import Column, Span, exactly
from .items import Theme
from .layers import Marker
from .scale import Frame, Scale, X, Y, dated, number_text
from .stage import Key, Stage

_HALF, _NOTHING = Fraction(1, 2), np.zeros((0, 0))
_KEYS = {ZERO: Key("exactly 0", "zero"), INFINITE: Key("infinite", "vermilion")}


@cache
def _palette(theme: Theme) -> Any:
    """The colour of each code. Grey and vermilion occur nowhere in viridis."""
    blank, zero, infinite = (theme.color(name).getRgb()[:3] for name in ("ground", "zero", "vermilion"))
    return np.array(
        [blank, zero, *pg.colormap.get("viridis").getLookupTable(nPts=LEVELS), infinite], np.uint8
    )


def _resampled(codes: Any, k: int, edges: Floats, ratio: float) -> Any:
    """Cells of equal width along x or y, none under a pixel. Each keeps the largest that it covers."""
    widths, count = abs(np.diff(edges)), max(int(abs(edges[-1] - edges[0]) * ratio), 1)
    if np.ptp(widths) < 1e-6 and len(widths) <= count:
        return codes
    starts = widths.cumsum().searchsorted(np.arange(count) * widths.sum() / count, "right")
    return np.maximum.reduceat(codes, starts, 1 - k)


class _Map(Canvas):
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
        shown, box, palette = self.magnitudes, frame.outer, _palette(stage.theme)
        xs, ys = (frame[k].clamped(self._edges(frame[k], k)) for k in (X, Y))
        columns, rows = (np.flatnonzero(abs(np.diff(edges)) > 1e-6) for edges in (xs, ys))
        if not len(rows) * len(columns):
            return
        xs, ys = xs[np.append(columns, columns[-1] + 1)], ys[np.append(rows, rows[-1] + 1)]
        codes = shown.codes.take(rows, 0).take(columns, 1)
        if stage.zoom and codes.size <= 40_000:  # as shapes, which overlap lest a viewer show seams
            for code in np.unique(codes):
                (i, j), color = np.nonzero(codes == code), QtGui.QColor(*palette[code].tolist())
                tops, feet = np.sort([ys[i], ys[i + 1]], axis=0)
                stage.bars(xs[j] - 0.3, xs[j + 1] + 0.3, tops - 0.3, feet + 0.3, color)
        else:
            codes = _resampled(_resampled(codes, Y, ys, min(stage.ratio, 4)), X, xs, min(stage.ratio, 4))
            area = QtCore.QRectF(xs[0], ys[0], xs[-1] - xs[0], ys[-1] - ys[0]).normalized()
            stage.image(codes if ys[0] < ys[-1] else codes[::-1], palette, area)
        self._draw_over(stage, frame, rows, columns)
        start, end = box.bottom() - 9 * shown.beyond[0], box.top() + 9 * shown.beyond[1]
        bar = Scale((shown.low, shown.high), start, end, shown.log, 10)
        if stage.differs("bar", bar, self.value_label, box):
            stage.sides[2].show_scale(bar, self.value_label, "", box, False)
        ramp = QtGui.QLinearGradient(0, start, 0, end)
        ramp.setStops([(k / 21, QtGui.QColor(*rgb)) for k, rgb in enumerate(palette[LOWEST::12].tolist())])
        heights = start, box.bottom(), start, end, box.top(), end  # a pointed end stands for more
        stage.fill(
            box.right() + np.array([12, 18, 24, 24, 18, 12]), heights, stage.rect(), QtGui.QBrush(ramp)
        )

    def _cell_at(self, at: QtCore.QPointF) -> tuple[int, int]:
        x, y = (self._edges(self.frame[k], k)[1:-1] for k in (X, Y))
        before = y < at.y() if self.frame.y.start < self.frame.y.end else y > at.y()
        return int(before.sum()), int((x < at.x()).sum())


class HeatMap(_Map):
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
        (low, high), *ends = (scale := super()._scale(*given))[:3]
        first = min(round(low + _HALF), round(high + _HALF) - 1) - _HALF
        return Scale(
            (first, min(first + round(high - low), round(high + _HALF) - _HALF)), *sorted(ends), *scale[3:]
        )

    def _edges(self, scale: Scale, k: int) -> Floats:
        pitch = (scale.end - scale.start) / int(scale.span[1] - scale.span[0])
        return (
            scale.start
            + (np.arange(self.magnitudes.codes.shape[1 - k] + 1) - int(scale.span[0] + _HALF)) * pitch
        )

    def _draw_over(self, stage: Stage, frame: Frame, rows: Any, columns: Any) -> None:
        shown, box = self.magnitudes, frame.outer
        width, height = box.width() / len(columns), box.height() / len(rows)
        if len(rows) * len(columns) > 150 or height < stage.metrics.height() + 2:
            return
        texts = {
            (i, j): number_text(shown.matrix[i, j], 3) for i in rows for j in columns if shown.codes[i, j]
        }
        if all(stage.metrics.horizontalAdvance(text) <= width - 4 for text in texts.values()):
            for (i, j), text in texts.items():
                x, y = box.left() + (j - columns[0] + 0.5) * width, box.top() + (i - rows[0] + 0.5) * height
                ink = QtGui.QColor("white" if shown.codes[i, j] < 150 else "black")
                stage.text(text, x, y, stage.theme.color("muted") if shown.codes[i, j] == ZERO else ink)

    def _readings(self, at: QtCore.QPointF) -> list[Reading]:
        i, j = self._cell_at(at)
        return [
            (f"{self.y_label} {i}, {self.x_label} {j}",),
            (number_text(self.magnitudes.matrix[i, j], 17),),
        ]

    def _clicked(self, at: QtCore.QPointF) -> None:
        super()._clicked(at)
        self.cell_clicked.emit(*self._cell_at(at))


class FieldMap(_Map):
    """A :class:`Field`. A click, a drag or Shift with the arrows moves the crosshair, within the grid."""

    crosshair_moved = QtCore.Signal(object, object)

    def set_field(self, field: Field | None = None, value_label: str | None = None) -> None:
        self.field = field = field or Field([], [], _NOTHING)
        self.log_choices = [k for k in (X, Y) if (field.columns[k].wide.mantissa > 0).all()]
        self.log = (
            [log and k in self.log_choices for k, log in enumerate(self.log)]
            if field.codes.size
            else self.log
        )
        self._show(field, value_label)

    _remove_data = set_field

    def set_crosshair(self, x: Any, y: Any) -> None:
        style: Any = {"color": "vermilion", "line": "solid", "fit": False}
        self.set_markers(*() if None in (x, y) else (Marker("", x=x, **style), Marker("", y=y, **style)))

    def data_table(self) -> Table:
        x, y = [dated(cell, self.dates) for cell in self.field.columns[X].cells], self.field.columns[Y].cells
        columns = [one for one in x for _ in y], y * len(x), Column(self.field.matrix.T.ravel()).exported()
        return Table((self.x_label or "x", self.y_label or "y", self.value_label or "value"), columns)

    def _extents(self, k: int, x: Scale | None) -> list[Span | None]:
        return [self.field.columns[k].extent(self.log[k])]

    def _edges(self, scale: Scale, k: int) -> Floats:
        places = scale.parked(scale.pixels(self.field.columns[k]))
        first, last = places[[0, -1]] if len(places) > 1 else scale[1:3]
        return np.r_[first, (places[1:] + places[:-1]) / 2, last]

    def _draw_over(self, stage: Stage, frame: Frame, *_: Any) -> None:
        places = [frame[k].pixels(self.field.columns[k]) for k in (X, Y)]
        x, y = (np.interp(self.field.contours[:, k], np.arange(len(places[k])), places[k]) for k in (X, Y))
        stage.line(x, y, frame.inner, "white", alpha=170)

    def _readings(self, at: QtCore.QPointF) -> list[Reading]:
        (i, j), (x, y) = self._cell_at(at), self.field.columns
        texts = (
            self.frame.x.text(x.cells[j]),
            self.frame.y.text(y.cells[i]),
            number_text(self.field.matrix[i, j]),
        )
        names = self.x_label or "x", self.y_label or "y", self.value_label or "value"
        return [(f"{name} = {text}",) for name, text in zip(names, texts, strict=True)]

    def _move(self, *wanted: Any) -> None:
        """``None`` keeps a coordinate."""
        place = [self._markers[k].place.cells[0] if new is None else new for k, new in enumerate(wanted)]
        ends = [one.cells for one in self.field.columns]
        x, y = (sorted(map(exactly, (ends[k][0], place[k], ends[k][-1])))[1] for k in (X, Y))
        self.set_crosshair(x, y)
        self.crosshair_moved.emit(x, y)

    def _grips(self, at: QtCore.QPointF) -> Iterator[Grip]:
        for across, up in [self._markers] * (len(self._markers) == 2):
            yield from (
                Grip(place, self._move) for place in ((across.x, up.y), (across.x, None), (None, up.y))
            )

    def _clicked(self, at: QtCore.QPointF) -> None:
        super()._clicked(at)
        self._move(self.frame.x.value(at.x()), self.frame.y.value(at.y()))

    def _step(self, right: int, down: int, shift: Any) -> None:
        if not shift:
            super()._step(right, down, shift)
        elif not self._markers:
            self._clicked(self.frame.outer.center())
        else:
            steps = zip(self.frame, self._markers, (8 * right, 8 * down), strict=False)
            self._move(*(s.value(s.pixel(one.place.cells[0]) + by) if by else None for s, one, by in steps))
