"""Zooming, panning, linking and the readout, by mouse and by keyboard."""

from __future__ import annotations

import weakref
from fractions import Fraction
from typing import Any

from pyqtgraph.Qt import QtCore, QtGui, QtWidgets, isQObjectAlive

from .axes import Axis
from .canvas import Canvas
from .column import Span
from .readout import Reading, paint_readout
from .ticks import rounded_to

__all__ = ["Navigable", "link_x"]

X, Y = 0, 1

_Key, _Modifier = QtCore.Qt.Key, QtCore.Qt.KeyboardModifier
_LEFT_BUTTON = QtCore.Qt.MouseButton.LeftButton
_ARROWS = {_Key.Key_Left: (1, 0), _Key.Key_Right: (-1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOM_KEYS = {_Key.Key_Plus: 0.7, _Key.Key_Equal: 0.7, _Key.Key_Minus: 1 / 0.7}
_DEEPEST_ZOOM, _WIDEST_ZOOM = Fraction(1, 10**13), 1000


class Navigable(Canvas):
    """A plot that the user can explore. :attr:`HELP` says how, and suits a tooltip or a manual.

    The view follows the data until the user moves it, and then stays put until it is reset.
    """

    HELP = (
        "Scroll to zoom; with Ctrl, or over the left axis, to zoom vertically. Drag to pan, and Shift+drag "
        "to zoom to a box. Double-click or press Home to see everything. The keys + and − and the arrows "
        "work too."
    )

    x_view_changed = QtCore.Signal(object)
    """The user zoomed, panned or reset this plot or a linked one. It carries :attr:`x_view`.

    New data never emit it, so it is safe to answer by resampling."""

    _zooms_both_axes = False

    def __init__(self, title: str, x_label: str, y_label: str, parent: QtWidgets.QWidget | None):
        super().__init__(title, x_label, y_label, parent)
        self._views: list[Span | None] = [None, None]
        self._home_widths: list[Fraction | None] = [None, None]
        self._group: weakref.WeakSet[Navigable] = weakref.WeakSet([self])
        self._cursor: QtCore.QPointF | None = None
        self._pressed: QtCore.QPointF | None = None
        self._boxing = self._travelled = False
        self.reset_button = QtWidgets.QToolButton(self)
        """Appears in the corner once the view has been moved."""
        self.reset_button.setText("Reset view")
        self.reset_button.setToolTip(f"<qt>{self.HELP}</qt>")
        self.reset_button.setFocusPolicy(QtCore.Qt.FocusPolicy.NoFocus)
        self.reset_button.setCursor(QtCore.Qt.CursorShape.ArrowCursor)
        self.reset_button.clicked.connect(self.reset_view)
        self.reset_button.hide()
        self.setMouseTracking(True)
        self.setFocusPolicy(QtCore.Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription(self.HELP)

    @property
    def x_view(self) -> tuple[Fraction, Fraction] | None:
        """The x values at the two edges; ``None`` while the view follows the data."""
        view, axis = self._views[X], self.frame.x
        return (axis.value(axis.start), axis.value(axis.end)) if view and axis.log else view

    @property
    def is_zoomed(self) -> bool:
        return self._views != [None, None]

    @QtCore.Slot()
    def reset_view(self) -> None:
        """Follow the data again, here and in linked plots. Call it when another study is opened."""
        for plot in self._linked():
            plot._set_view(Y, None)
        self._set_view(X, None)

    def position_of(self, x: Any, y: Any) -> QtCore.QPoint:
        """The pixel of this widget at which a point is drawn."""
        return QtCore.QPointF(self.frame.x.pixel(x), self.frame.y.pixel(y)).toPoint()

    def readout_text(self) -> str:
        """What the box beside the crosshair says; empty while the mouse is elsewhere."""
        return "\n".join(reading.text for reading in self._present_readings())

    # What a subclass provides.

    def _readings(self, cursor: QtCore.QPointF) -> list[Reading]:
        raise NotImplementedError

    def _clicked(self, position: QtCore.QPointF) -> None:
        """The left button went down and up without moving."""

    def _constrained(self, direction: int, span: Span) -> Span | None:
        """The view to take when the user asks for this one."""
        return span

    # The view.

    def _linked(self) -> list[Navigable]:
        return [plot for plot in self._group if isQObjectAlive(plot)]

    def _axis(self, direction: int) -> Axis:
        return (self.frame.x, self.frame.y)[direction]

    def _set_view(self, direction: int, span: Span | None) -> None:
        plots = [p for p in (self._linked() if direction == X else [self]) if p._views[direction] != span]
        for plot in plots:
            if plot._views[direction] is None:
                low, high = plot._axis(direction).span
                plot._home_widths[direction] = high - low
            plot._views[direction] = span
            plot.reset_button.setVisible(plot.is_zoomed)
            plot._refresh()
        for plot in plots if direction == X else ():
            plot.x_view_changed.emit(plot.x_view)

    def _show_pixels(self, direction: int, start: float, end: float) -> None:
        """Make what now lies between two pixels fill the axis."""
        axis = self._axis(direction)
        low, high = sorted([axis.coordinate(start), axis.coordinate(end)])
        width, present = high - low, axis.span[1] - axis.span[0]
        home = (self._views[direction] and self._home_widths[direction]) or present
        if axis.log and width < 1:
            low, high, width = (low + high - 1) / 2, (low + high + 1) / 2, Fraction(1)
        if home * _DEEPEST_ZOOM <= width <= home * (10 if axis.log else _WIDEST_ZOOM):
            span = rounded_to(low, width / 10_000), rounded_to(high, width / 10_000)
            self._set_view(direction, self._constrained(direction, span))

    def _zoom(self, factor: float, centre: QtCore.QPointF, vertical: bool) -> None:
        for direction in (X, Y) if self._zooms_both_axes else (Y if vertical else X,):
            axis, pixel = self._axis(direction), (centre.x(), centre.y())[direction]
            self._show_pixels(
                direction, *(pixel + (edge - pixel) * factor for edge in (axis.start, axis.end))
            )

    def _pan(self, right: float, down: float) -> None:
        for direction, shift in (X, right), (Y, down):
            if shift and (
                direction == X or self._views[Y]
            ):  # a y axis that follows the data goes on doing so
                axis = self._axis(direction)
                self._show_pixels(direction, axis.start - shift, axis.end - shift)

    # Events.

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        notches, position = event.angleDelta().y() / 120, event.position()
        if self.is_empty or not notches:
            event.ignore()
            return
        vertical = (
            bool(event.modifiers() & _Modifier.ControlModifier) or position.x() < self.frame.outer.left()
        )
        self._zoom(0.8 ** max(-10, min(notches, 10)), position, vertical)

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == _LEFT_BUTTON and not self.is_empty:
            self._pressed = self._cursor = event.position()
            self._boxing, self._travelled = bool(event.modifiers() & _Modifier.ShiftModifier), False

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        self._cursor = event.position()
        if self._pressed is not None:
            step = self._cursor - self._pressed
            self._travelled |= step.manhattanLength() > 4
            if self._travelled and not self._boxing:
                self._pressed = self._cursor
                self._pan(step.x(), step.y())
        self.update()

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() != _LEFT_BUTTON or self._pressed is None:
            return
        start, end, self._pressed = self._pressed, event.position(), None
        if not self._travelled:
            self._clicked(end)
        elif self._boxing:
            for direction, first, last in (Y, start.y(), end.y()), (X, start.x(), end.x()):
                if abs(last - first) > 4:
                    self._show_pixels(direction, first, last)
        self.update()

    def mouseDoubleClickEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == _LEFT_BUTTON:
            self.reset_view()

    def leaveEvent(self, event: QtCore.QEvent) -> None:
        self._cursor = None
        self.update()

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        key, area = event.key(), self.frame.inner
        if key == _Key.Key_Home:
            self.reset_view()
        elif key in _ZOOM_KEYS and not self.is_empty:
            self._zoom(_ZOOM_KEYS[key], area.center(), bool(event.modifiers() & _Modifier.ControlModifier))
        elif key in _ARROWS and not self.is_empty:
            self._pan(_ARROWS[key][0] * area.width() / 10, _ARROWS[key][1] * area.height() / 10)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QtGui.QResizeEvent) -> None:
        width, height = self.reset_button.sizeHint().width(), self.fontMetrics().height() + 6
        self.reset_button.setGeometry(self.width() - width - 4, self.height() - height - 2, width, height)

    def _present_readings(self) -> list[Reading]:
        if self._cursor is None or self.is_empty or not self.frame.outer.contains(self._cursor):
            return []
        return self._readings(self._cursor)

    def _paint_overlay(self, painter: QtGui.QPainter) -> None:
        if self._cursor is None:
            return
        if self._pressed is not None and self._boxing:
            painter.setPen(self.theme.color("blue"))
            painter.setBrush(self.theme.color("blue", 40))
            painter.drawRect(QtCore.QRectF(self._pressed, self._cursor).normalized())
        elif readings := self._present_readings():
            paint_readout(painter, self.theme, self._cursor, self.frame.outer, self.rect(), readings)


def link_x(*plots: Navigable) -> None:
    """Make plots show the same x range, aligned pixel for pixel when they are stacked.

    Their x axes must be all linear or all logarithmic. Unzoomed, they show the data of all of them.
    """
    group = weakref.WeakSet(member for plot in plots for member in plot._linked())
    for plot in group:
        plot._group = group
        plot._refresh()
    plots[0]._set_view(X, plots[0]._views[X])
