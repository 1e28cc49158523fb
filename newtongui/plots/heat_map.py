"""The magnitudes of a matrix's entries, as colours on a logarithmic scale."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from newtonhra.arithmetic import Floats
from newtonhra.output import Table

from .axes import Axis, Frame
from .column import Span
from .drawing import CENTRE, draw_text, elided, is_vector
from .legend import Key
from .magnitudes import INFINITE, LEVELS, LOWEST, MISSING, ZERO, Magnitudes
from .navigation import Navigable, X, Y
from .readout import Reading, number_text
from .style import Theme
from .ticks import log_ticks

__all__ = ["HeatMap"]

_SPECIAL_NAMES = {ZERO: "exactly 0", INFINITE: "infinite", MISSING: ""}
_BAR_WIDTH, _BAR_GAP = 12, 12
_MOST_VECTOR_CELLS = 40_000
_MOST_WRITTEN_CELLS = 150


@cache
def _palette(theme: Theme) -> list[int]:
    """The colour of each code. Grey and vermilion occur nowhere in viridis."""
    ramp = [QtGui.QColor(*rgb) for rgb in pg.colormap.get("viridis").getLookupTable(nPts=LEVELS).tolist()]
    zero = QtGui.QColor("#3a3d43" if theme.dark else "#e2e4e8")
    return [color.rgb() for color in (theme.ground, zero, *ramp, theme.color("vermilion"))]


@cache
def _ramp(theme: Theme) -> list[tuple[float, QtGui.QColor]]:
    return [
        (level / (LEVELS - 1), QtGui.QColor(_palette(theme)[LOWEST + level]))
        for level in range(0, LEVELS, 12)
    ]


class HeatMap(Navigable):
    """A matrix with its first row on top. The readout gives the entry with its sign and every digit.

    ``value_label`` names the colour bar. Rows and columns are numbered from 0. Large cells show their values.
    In an SVG file each cell is a shape, up to 200 × 200 in view; more become one embedded image.
    """

    cell_clicked = QtCore.Signal(int, int)
    """The row and the column."""

    _zooms_both_axes = True

    def __init__(
        self,
        title: str = "",
        x_label: str = "column",
        y_label: str = "row",
        *,
        value_label: str = "magnitude",
        parent: QtWidgets.QWidget | None = None,
    ):
        super().__init__(title, x_label, y_label, parent)
        self.value_label = value_label
        self.magnitudes = Magnitudes(np.zeros((0, 0)))
        """What is shown. Read only."""

    def set_matrix(
        self, matrix: Any, limits: tuple[Any, Any] = (None, None), value_label: str | None = None
    ) -> None:
        """Show an array or a ``WideArray``; or :class:`Magnitudes`, which see for ``limits``.

        The zoom stays while the shape does.
        """
        before = self.magnitudes.codes.shape
        self.magnitudes = matrix if isinstance(matrix, Magnitudes) else Magnitudes(matrix, limits)
        self.value_label = self.value_label if value_label is None else value_label
        self._refresh()
        if self.magnitudes.codes.shape != before:
            self.reset_view()

    def clear(self, message: str | None = None) -> None:
        self.set_matrix(np.zeros((0, 0)))
        super().clear(message)

    @property
    def is_empty(self) -> bool:
        return not self.magnitudes.codes.size

    def data_table(self) -> Table:
        """The matrix, as rows without a header."""
        matrix = self.magnitudes.matrix
        columns = range(matrix.shape[1])
        return Table(tuple(map(str, columns)), tuple(matrix[:, column] for column in columns), header=False)

    def _count(self, direction: int) -> int:
        return max(self.magnitudes.codes.shape[1 - direction], 1)

    def _constrained(self, direction: int, span: Span) -> Span | None:
        """Whole cells, within the matrix."""
        count, present = self._count(direction), self._cells(self._axis(direction))
        change = span[1] - span[0] - len(present)
        width = len(present) + (round(change) or (change > 0.1) - (change < -0.1))
        if width >= count:
            return None
        width = max(width, 1)
        first = min(max(round((span[0] + span[1] - width + 1) / 2), 0), count - width)
        return first - Fraction(1, 2), first + width - Fraction(1, 2)

    def _pan(self, right: float, down: float) -> None:
        """The view moves by whole cells, so the rest of a drag is kept for its next step."""
        before = self.frame
        super()._pan(right, down)
        if self._pressed is not None:
            moved = [
                old.pixel(old.span[0]) - old.pixel(new.span[0])
                for old, new in ((before.x, self.frame.x), (before.y, self.frame.y))
            ]
            self._pressed = self._pressed - QtCore.QPointF(right - moved[0], down - moved[1])

    @staticmethod
    def _cells(axis: Axis) -> range:
        return range(math.ceil(axis.span[0]), math.ceil(axis.span[1]))

    def _keys(self) -> list[Key]:
        palette = _palette(self.theme)
        return [Key(_SPECIAL_NAMES[code], QtGui.QColor(palette[code])) for code in self.magnitudes.special]

    def _make_frame(self, area: QtCore.QRectF) -> Frame:
        metrics = self.fontMetrics()
        line = metrics.height()
        bar = _BAR_GAP + _BAR_WIDTH + metrics.horizontalAdvance("0" * 8) + line
        area.setWidth(max(area.width() - bar, 30))
        x, y = (self._views[d] or (Fraction(-1, 2), self._count(d) - Fraction(1, 2)) for d in (X, Y))
        return Frame(
            area,
            Axis(x, area.left(), area.right(), 3 * line, whole=True),
            Axis(y, area.top(), area.bottom(), 1.9 * line, whole=True),
        )

    def _paint_plot(self, painter: QtGui.QPainter, frame: Frame) -> None:
        rows, columns, box = self._cells(frame.y), self._cells(frame.x), frame.outer
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing, False)
        if is_vector(painter) and len(rows) * len(columns) <= _MOST_VECTOR_CELLS:
            self._paint_shapes(painter, box, self.magnitudes.pooled(rows, columns, len(rows), len(columns)))
        else:
            ratio = 4 if is_vector(painter) else painter.device().devicePixelRatioF()
            codes = self.magnitudes.pooled(rows, columns, int(box.height() * ratio), int(box.width() * ratio))
            image = pg.functions.ndarray_to_qimage(codes, QtGui.QImage.Format.Format_Indexed8)
            image.setColorTable(_palette(self.theme))
            painter.drawImage(box, image.convertToFormat(QtGui.QImage.Format.Format_RGB32))
        if len(rows) * len(columns) <= _MOST_WRITTEN_CELLS:
            self._write_entries(painter, box, rows, columns)
        self._paint_bar(painter, box)

    def _paint_shapes(self, painter: QtGui.QPainter, box: QtCore.QRectF, codes: NDArray[np.uint8]) -> None:
        xs: Floats = np.linspace(box.left(), box.right(), codes.shape[1] + 1)
        ys: Floats = np.linspace(box.top(), box.bottom(), codes.shape[0] + 1)
        painter.setPen(QtCore.Qt.PenStyle.NoPen)
        for row, line in enumerate(codes):
            # Each cell reaches under the next ones, or a viewer's smoothing would show seams between them.
            bottom = min(ys[row + 1] + 0.6, box.bottom())
            starts = np.flatnonzero(np.r_[True, line[1:] != line[:-1]]).tolist()
            for start, stop in zip(starts, [*starts[1:], len(line)], strict=True):
                right = min(xs[stop] + 0.6, box.right())
                painter.setBrush(QtGui.QColor(_palette(self.theme)[line[start]]))
                painter.drawRect(QtCore.QRectF(xs[start], ys[row], right - xs[start], bottom - ys[row]))

    def _write_entries(
        self, painter: QtGui.QPainter, box: QtCore.QRectF, rows: range, columns: range
    ) -> None:
        metrics, width, height = painter.fontMetrics(), box.width() / len(columns), box.height() / len(rows)
        if height < metrics.height() + 2:
            return
        cells = [(i, j) for i in rows for j in columns if self.magnitudes.codes[i, j] != MISSING]
        texts = [number_text(self.magnitudes.matrix[cell], 3) for cell in cells]
        if any(metrics.horizontalAdvance(text) > width - 4 for text in texts):
            return
        for (i, j), text in zip(cells, texts, strict=True):
            code = self.magnitudes.codes[i, j]
            on_dark = QtGui.qGray(_palette(self.theme)[code]) < 125
            painter.setPen(
                self.theme.muted if code == ZERO else QtGui.QColor("white" if on_dark else "black")
            )
            x, y = box.left() + (j - columns.start + 0.5) * width, box.top() + (i - rows.start + 0.5) * height
            draw_text(painter, x, y, text, CENTRE)

    def _paint_bar(self, painter: QtGui.QPainter, box: QtCore.QRectF) -> None:
        magnitudes, metrics = self.magnitudes, painter.fontMetrics()
        bar = QtCore.QRectF(box.right() + _BAR_GAP, box.top(), _BAR_WIDTH, box.height())
        bar.adjust(0, 9 * magnitudes.beyond[1], 0, -9 * magnitudes.beyond[0])
        gradient, ramp = QtGui.QLinearGradient(bar.bottomLeft(), bar.topLeft()), _ramp(self.theme)
        gradient.setStops(ramp)
        painter.fillRect(bar, gradient)
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        ends = (bar.bottom(), box.bottom(), ramp[0][1]), (bar.top(), box.top(), ramp[-1][1])
        for beyond, (foot, tip, color) in zip(magnitudes.beyond, ends, strict=True):
            if beyond:  # a pointed end says that the colour stands for more
                arrow = QtGui.QPainterPath(QtCore.QPointF(bar.left(), foot))
                arrow.lineTo(bar.center().x(), tip)
                arrow.lineTo(bar.right(), foot)
                painter.fillPath(arrow, color)
        painter.setPen(self.theme.muted)
        span = Fraction(magnitudes.low), Fraction(magnitudes.high)
        for share, label in log_ticks(span, max(3, int(bar.height() / metrics.height() / 2))).labelled:
            y = bar.bottom() - share * bar.height()
            painter.fillRect(QtCore.QRectF(bar.right(), math.floor(y), 3, 1), self.theme.frame)
            draw_text(painter, bar.right() + 5, y, label)
        painter.save()
        painter.setPen(self.theme.text)
        painter.translate(self.width() - 4 - metrics.height() / 2, box.center().y())
        painter.rotate(-90)
        draw_text(painter, 0, 0, elided(metrics, self.value_label, box.height() + 20), CENTRE)
        painter.restore()

    def _cell_at(self, position: QtCore.QPointF) -> tuple[int, int]:
        row, column = (
            min(max(round(axis.coordinate(pixel)), self._cells(axis)[0]), self._cells(axis)[-1])
            for axis, pixel in ((self.frame.y, position.y()), (self.frame.x, position.x()))
        )
        return row, column

    def _readings(self, cursor: QtCore.QPointF) -> list[Reading]:
        row, column = self._cell_at(cursor)
        return [
            Reading(f"{self.y_label} {row}, {self.x_label} {column}"),
            Reading(number_text(self.magnitudes.matrix[row, column], 17)),
        ]

    def _clicked(self, position: QtCore.QPointF) -> None:
        if not self.is_empty and self.frame.outer.contains(position):
            self.cell_clicked.emit(*self._cell_at(position))
