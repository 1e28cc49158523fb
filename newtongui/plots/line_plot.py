"""Curves and points."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats
from newtonhra.output import Table

from .axes import Axis, Frame
from .chart import Chart
from .column import Column, Span, exactly, union
from .drawing import draw_polyline, draw_symbols
from .legend import Key
from .navigation import X, Y
from .readout import Reading, number_text
from .style import COLORS, DASHES, SYMBOLS

__all__ = ["LinePlot", "Series"]

_GRAB_PIXELS = 9


@dataclass(frozen=True, eq=False)
class Series:
    """Named points, joined by a line, marked by symbols, or both. ``None`` and NaN leave a gap.

    It uses no Qt, so a worker can build it: that is worth doing for more than some 10,000 exact numbers.
    What is left at ``"auto"`` follows the series' place in the plot, so each differs in colour and in shape.
    """

    name: str
    """Unique within the plot."""
    x: Any
    y: Any
    _: KW_ONLY
    color: str = "auto"
    """``blue``, ``vermilion``, ``green``, ``purple``, ``amber``, ``grey`` or ``ink`` (the text's colour)."""
    line: str | None = "auto"
    """``solid``, ``dash``, ``dot``, ``dashdot``, ``longdash``, or ``None`` for points alone."""
    symbol: str | None = None
    """``auto``, ``circle``, ``square``, ``triangle``, ``diamond``, ``cross`` or ``plus``."""
    size: float | None = None
    """Of the symbols, in pixels. By default they shrink as they crowd."""
    fit: bool = True
    """Whether the view widens to show it."""
    draggable: bool = False
    legend: bool = True

    def __post_init__(self) -> None:
        for choice, known in (self.color, COLORS), (self.line, DASHES), (self.symbol, SYMBOLS):
            if choice not in (None, "auto", *known):
                raise ValueError(f"{choice!r} is not one of {', '.join(known)}.")
        if len(self.columns[0]) != len(self.columns[1]):
            raise ValueError(
                f"The series {self.name!r} has {len(self.x)} x values and {len(self.y)} y values."
            )

    @cached_property
    def columns(self) -> tuple[Column, Column]:
        """Series that are given the same one of these as their x share the work of placing it."""
        return self.x if isinstance(self.x, Column) else Column(self.x), Column(self.y)


@dataclass
class _Drag:
    index: int
    pressed: QtCore.QPointF
    grip: QtCore.QPointF
    """From the mouse to the point's centre."""
    original: tuple[Fraction, Fraction]
    latest: tuple[Fraction, Fraction] | None = None


class LinePlot(Chart):
    """Any number of :class:`Series`. For the constructor, the axes, markers and regions, see :class:`Chart`.

    The y axis fits the data within the visible x range. To resample on zoom, connect
    :attr:`x_view_changed`, and sample the range that it gives, or the whole span when it gives ``None``.

    The points of one ``draggable`` series can be picked up. The plot only reports the drag: move the point by
    giving new data. The axes hold still meanwhile. Shift keeps x as it was, Ctrl keeps y, and Escape takes
    the point back. Coordinates come as fractions: short decimals, as fine as a pixel.
    """

    drag_started = QtCore.Signal(int)
    """The index of the point. A click without movement starts no drag."""
    drag_moved = QtCore.Signal(int, object, object)
    """The index, and the new x and y."""
    drag_finished = QtCore.Signal(int, object, object)
    """The index, and the last x and y. It follows every :attr:`drag_started`, once."""

    def __init__(self, *arguments: Any, **options: Any):
        super().__init__(*arguments, **options)
        self.series: dict[str, Series] = {}
        """By name, in drawing order. Read only."""
        self._drag: _Drag | None = None
        self._pixel_cache: dict[tuple[Column, Axis], Floats] = {}

    def set_series(self, *series: Series) -> None:
        """Replace all series. Later ones are drawn on top."""
        if len({one.name for one in series}) < len(series):
            raise ValueError("Each series needs a name of its own.")
        self.series = {one.name: one for one in series}
        self._data_changed()

    def update_series(self, *series: Series) -> None:
        """Add series, or replace those of the same names, and keep the rest."""
        self.set_series(*(self.series | {one.name: one for one in series}).values())

    def remove_series(self, *names: str) -> None:
        self.set_series(*(one for one in self.series.values() if one.name not in names))

    def clear(self, message: str | None = None) -> None:
        self.series = {}
        super().clear(message)

    @property
    def is_empty(self) -> bool:
        return not any(len(one.columns[0]) for one in self.series.values())

    def data_table(self) -> Table:
        """The columns ``series``, ``x`` and ``y``: a row for each point, then one for each marker."""
        names: list[str] = []
        cells: tuple[list[Any], list[Any]] = [], []
        for one in self.series.values():
            names += [one.name] * len(one.columns[0])
            for collected, column in zip(cells, one.columns, strict=True):
                collected += column.exported()
        for name, x, y in self._marker_rows():
            for collected, cell in zip((names, *cells), (name, x, y), strict=True):
                collected.append(cell)
        return Table(
            ("series", "x", "y"), (names, *cells), notes=(f"x: {self.x_label}", f"y: {self.y_label}")
        )

    # Layout and painting.

    def _pixels(self, column: Column, axis: Axis) -> Floats:
        if (column, axis) not in self._pixel_cache:
            self._pixel_cache[column, axis] = axis.pixels(column)
        return self._pixel_cache[column, axis]

    def _places(self, series: Series) -> tuple[Floats, Floats]:
        x, y = self.frame.x, self.frame.y
        return x.parked(self._pixels(series.columns[0], x)), y.parked(self._pixels(series.columns[1], y))

    def _make_frame(self, area: QtCore.QRectF) -> Frame:
        self._pixel_cache.clear()
        return super()._make_frame(area)

    def _x_extent(self) -> Span | None:
        return union([one.columns[0].extent(self._log[X]) for one in self.series.values() if one.fit])

    def _y_extent(self, x_axis: Axis) -> Span | None:
        extents, neighbours = [], []
        for one in (one for one in self.series.values() if one.fit):
            x = self._pixels(one.columns[0], x_axis)
            visible = x_axis.holds(x) | np.isinf(x)
            extents.append(one.columns[1].extent(self._log[Y], visible))
            if one.line and np.count_nonzero(visible) < 2 <= len(x):  # a line may cross with no point in view
                sides = np.sign(x - x_axis.start) + np.sign(x - x_axis.end)
                crossing = sides[1:] != sides[:-1]
                neighbours.append(
                    one.columns[1].extent(self._log[Y], np.r_[crossing, False] | np.r_[False, crossing])
                )
        return union(extents + neighbours)

    def _off_scale(self, direction: int) -> list[tuple[bool, bool]]:
        return [one.columns[direction].off_scale(self._log[direction]) for one in self.series.values()]

    def _styled(self) -> list[tuple[Series, Key]]:
        styled, lines = [], 0
        for place, one in enumerate(self.series.values()):
            color = COLORS[place % len(COLORS)] if one.color == "auto" else one.color
            line = list(DASHES)[lines % len(DASHES)] if one.line == "auto" else one.line
            automatic = one.symbol == "auto" or not (one.symbol or line)
            symbol = list(SYMBOLS)[place % len(SYMBOLS)] if automatic else one.symbol
            styled.append((one, Key(one.name, self.theme.color(color), line, symbol)))
            lines += line is not None
        return styled

    def _keys(self) -> list[Key]:
        return [key for one, key in self._styled() if one.legend] + super()._keys()

    def _paint_data(self, painter: QtGui.QPainter, frame: Frame) -> None:
        for one, key in self._styled():
            x, y = self._pixels(one.columns[0], frame.x), self._pixels(one.columns[1], frame.y)
            if key.line:
                draw_polyline(painter, x, y, frame.inner, key.color, key.line)
            marked = (frame.x.holds(x) | np.isinf(x)) & (frame.y.holds(y) | np.isinf(y))
            if not key.symbol:  # a line cannot show a point in a gutter, or one with no neighbour
                on_scale = np.r_[False, np.isfinite(x) & np.isfinite(y), False]
                marked &= ~(on_scale[1:-1] & (on_scale[:-2] | on_scale[2:]))
            if count := np.count_nonzero(marked):
                spacing = frame.outer.width() / count
                size = one.size or (4 if spacing < 4 else 5 if spacing < 10 or not key.symbol else 7)
                x, y = frame.x.parked(x[marked]), frame.y.parked(y[marked])
                draw_symbols(painter, x, y, key.symbol or "circle", size + 2 * one.draggable, key.color)

    def _readings(self, cursor: QtCore.QPointF) -> list[Reading]:
        """The cursor's place, and for each series the point nearest to it in x."""
        frame = self.frame
        places = (self.x_label or "x", frame.x, cursor.x()), (self.y_label or "y", frame.y, cursor.y())
        texts = [f"{name} = {number_text(axis.value(at), 24)}" for name, axis, at in places if axis.holds(at)]
        readings = [Reading(",  ".join(texts))] if texts else []
        for one, key in self._styled():
            x, y = self._places(one)
            # The height only decides between points that are about as near in x.
            distance = np.abs(x - cursor.x()) + np.fmin(np.abs(y - cursor.y()), 1000) / 1000
            row = int(np.nan_to_num(distance, nan=np.inf).argmin()) if len(x) else None
            if row is not None and distance[row] < 30:
                at, value = (column.cells[row] for column in one.columns)
                text = f"{one.name}: {number_text(value)}  at {number_text(at, frame.x.digits)}"
                readings.append(Reading(text, key.color, QtCore.QPointF(x[row], y[row])))
        return readings

    # Dragging.

    def _point_under(self, position: QtCore.QPointF) -> _Drag | None:
        one = next((one for one in self.series.values() if one.draggable and len(one.columns[0])), None)
        if one is None:
            return None
        x, y = self._places(one)
        visible = self.frame.x.holds(x) & self.frame.y.holds(y)
        distance = np.where(visible, np.hypot(x - position.x(), y - position.y()), np.inf)
        row = int(distance.argmin())
        if distance[row] > _GRAB_PIXELS:
            return None
        original = exactly(one.columns[0].cells[row]), exactly(one.columns[1].cells[row])
        return _Drag(row, position, QtCore.QPointF(x[row], y[row]) - position, original)

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == QtCore.Qt.MouseButton.LeftButton and self._drag is None:
            self._drag = self._point_under(event.position())
        if self._drag is None:
            super().mousePressEvent(event)
        else:
            self._held = self.frame

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        drag, position, frame = self._drag, event.position(), self.frame
        if drag is None:
            over = self._pressed is None and self._point_under(position) is not None
            self.setCursor(QtCore.Qt.CursorShape.SizeAllCursor) if over else self.unsetCursor()
            return
        if drag.latest is None:
            if (position - drag.pressed).manhattanLength() < 3:
                return
            drag.latest = drag.original
            self.drag_started.emit(drag.index)
        centre, held = position + drag.grip, QtCore.Qt.KeyboardModifier
        x, y = drag.original
        if not event.modifiers() & held.ShiftModifier:
            x = frame.x.value(centre.x()) * (-1 if frame.x.log and x < 0 else 1)
        if not event.modifiers() & held.ControlModifier:
            y = frame.y.value(centre.y()) * (-1 if frame.y.log and y < 0 else 1)
        self._move_point(drag, x, y)

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == QtCore.Qt.MouseButton.LeftButton:
            self._drop()
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if self._drag is None:
            super().keyPressEvent(event)
        elif event.key() == QtCore.Qt.Key.Key_Escape:
            if self._drag.latest is not None:
                self._move_point(self._drag, *self._drag.original)
            self._drop()

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        if self._drag is None:
            super().wheelEvent(event)

    def hideEvent(self, event: QtGui.QHideEvent) -> None:
        self._drop()  # a hidden widget never learns that the button was let go

    def _move_point(self, drag: _Drag, x: Fraction, y: Fraction) -> None:
        if drag is self._drag and drag.latest != (x, y):
            drag.latest = x, y
            self.drag_moved.emit(drag.index, x, y)

    def _drop(self) -> None:
        drag, self._drag, self._held = self._drag, None, None
        if drag is not None:
            self._refresh()
            if drag.latest is not None:
                self.drag_finished.emit(drag.index, *drag.latest)
