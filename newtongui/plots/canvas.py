"""The base of the plots: clicks, things to drag, the readout, and the menu."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, partialmethod
from typing import Any, NamedTuple

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui

from .figure import save_figure
from .menu import plot_menu
from .navigation import CONTROL, SHIFT, Navigable
from .readout import Reading, Readout
from .scale import X, Y
from .stage import Stage
from .style import Qt

_Event, _LEFT = QtCore.QEvent.Type, Qt.MouseButton.LeftButton
_MOUSE = _Event.MouseButtonPress, _Event.MouseButtonRelease, _Event.MouseButtonDblClick, _Event.MouseMove
_REACH = 8  # pixels


class Grip(NamedTuple):
    """Something to drag. Its place is ``None`` in a direction in which it does not move."""

    place: tuple[Any, Any]
    move: Callable[[Any, Any], None]
    row: int | None = None


class Canvas(Navigable):
    """One unseen TargetItem lies on whatever the mouse could pick up, and is what pyqtgraph drags.

    In a drag the axes hold still, Shift keeps x, Ctrl keeps y, and Escape takes it back. Values come as
    fractions, as fine as a pixel. A kind of plot provides ``_readings``.
    """

    point_clicked = QtCore.Signal(object, object)
    marker_moved = QtCore.Signal(str, object)
    drag_started = QtCore.Signal(int)  # the point's index; a click without movement starts no drag
    drag_finished = QtCore.Signal(int, object, object)  # follows every drag_started, once
    save_figure = save_figure
    save_png, save_svg = partialmethod(save_figure, kind=".png"), partialmethod(save_figure, kind=".svg")
    _cursor: Any = None
    _grip: Any = None
    _latest: Any = None  # the place that the drag last reported
    _pressed = False

    def __init__(self, *labels: str, **options: Any):
        super().__init__(*labels, **options)
        self.scene().setMoveDistance(3)
        self.scene().sigMouseClicked.connect(self._click)

    def _set_stage(self, stage: Stage) -> None:
        super()._set_stage(stage)
        self._readout: Readout | None = None
        unseen = pg.mkPen(None)
        self._handle = pg.TargetItem(size=3 * _REACH, symbol="s", pen=unseen, hoverPen=unseen)
        self._handle.setBrush(None)
        self._handle.setHoverBrush(None)
        self._handle.setZValue(1e6)
        self._handle.hide()
        self._handle.sigPositionChanged.connect(self._follow_handle)
        stage.vb.addItem(self._handle, ignoreBounds=True)

    def _coordinates(self, pixel: QtCore.QPointF) -> tuple[float, float]:
        at = self.frame and self._stage.vb.mapSceneToView(pixel)
        return at.x(), at.y()

    def _click(self, event: Any) -> None:
        if self._pressed and not self.is_empty and self.frame.outer.contains(event.scenePos()):
            self._clicked(*self._coordinates(event.scenePos()))

    def _clicked(self, x: float, y: float) -> None:
        self.point_clicked.emit(self.frame.x.value(x), self.frame.y.value(y))

    def _grips(self, x: float, y: float) -> Iterator[Grip]:
        for row, marker in enumerate(self._markers):
            if marker.movable and not any(marker.place.off_scale[False]):
                yield Grip((marker.x, marker.y), partial(self._move_marker, row))

    def _move_marker(self, row: int, x: Any, y: Any) -> None:
        if row < len(self._markers):
            moved = replace(self._markers[row], x=x, y=y)
            self.set_markers(*self._markers[:row], moved, *self._markers[row + 1 :])
            self.marker_moved.emit(moved.name, y if x is None else x)

    def _seek_grip(self, pixel: QtCore.QPointF) -> None:
        frame, mouse, self._grip = self.frame, self._coordinates(pixel), None
        for grip in self._grips(*mouse) if frame.outer.contains(pixel) else ():
            spot = [mouse[k] if grip.place[k] is None else frame[k].coordinate(grip.place[k]) for k in (X, Y)]
            if all(abs(spot[k] - mouse[k]) <= _REACH * frame[k].pixel for k in (X, Y)):
                self._handle.setPos(*spot)
                self._grip = grip
                break
        self._handle.setVisible(self._grip is not None)
        self.setCursor(Qt.CursorShape.SizeAllCursor if self._grip else Qt.CursorShape.ArrowCursor)

    def _follow_handle(self, *_: Any) -> None:
        if not (grip := self._grip):
            return
        place = list(grip.place)
        for k, lock in (X, SHIFT), (Y, CONTROL):
            if place[k] is not None and not self._keys_down & lock:
                sign = -1 if self.frame[k].log and place[k] < 0 else 1
                place[k] = sign * self.frame[k].value(self._handle.pos()[k])
        if self._latest is None and grip.row is not None:
            self._latest = grip.place
            self.drag_started.emit(grip.row)
        if self._grip and tuple(place) != self._latest:
            self._latest = tuple(place)
            grip.move(*place)

    def _drop(self) -> None:
        grip, latest = self._grip, self._latest
        self._grip = self._latest = None
        self._held = self._pressed = False
        self._handle.hide()
        self.refresh()
        if latest and grip.row is not None:
            self.drag_finished.emit(grip.row, *latest)

    def _interrupt(self) -> None:
        """End a drag while the button is still down."""
        self._drop()
        at, buttons = QtCore.QPointF(), (_LEFT, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
        super().mouseReleaseEvent(QtGui.QMouseEvent(_Event.MouseButtonRelease, at, at, *buttons))

    def event(self, event: QtCore.QEvent) -> bool:
        if event.type() in (*_MOUSE, _Event.Wheel):  # sent to the plot itself, and not to its viewport
            return bool(self.viewportEvent(event))
        if event.type() == _Event.Hide and self._held:  # it would never learn that the button was let go
            self._interrupt()
        return bool(super().event(event))

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == _LEFT and not self.is_empty:
            self._cursor = event.position()
            self._seek_grip(self._cursor)
            self._pressed, self._held = True, self._grip is not None
            super().mousePressEvent(event)
        event.accept()

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        self._cursor, self._keys_down = event.position(), event.modifiers()
        if self._pressed:
            super().mouseMoveEvent(event)
        else:
            self._seek_grip(self._cursor)
        self.viewport().update()
        event.accept()

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        if self._pressed and event.button() == _LEFT:
            super().mouseReleaseEvent(event)
            self._drop()
        event.accept()

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if not (self._held and event.key() == Qt.Key.Key_Escape):
            return super().keyPressEvent(event)
        if self._latest not in (None, self._grip.place):
            self._latest = self._grip.place
            self._grip.move(*self._latest)
        self._interrupt()

    def leaveEvent(self, event: QtCore.QEvent) -> None:
        self._cursor = None
        self.viewport().update()

    def contextMenuEvent(self, event: QtGui.QContextMenuEvent) -> None:
        if not (self.is_empty or self._pressed):
            plot_menu(self).popup(event.globalPos())

    def _present_readings(self) -> list[Reading]:
        inside = self._cursor is not None and not self.is_empty and self.frame.outer.contains(self._cursor)
        return self._readings(*self._coordinates(self._cursor)) if inside else []

    def readout_text(self) -> str:
        return "\n".join(reading.text for reading in self._present_readings())

    def _preparation(self) -> Iterator[Any]:
        yield from super()._preparation()
        readings = self._present_readings()
        if readings or self._readout:
            self._readout = self._readout or Readout(self._stage)
            self._readout.show(readings or [], self._cursor)
