"""The base of the plots: clicks, things to drag, the readout beside the mouse, and the menu."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, partialmethod
from typing import Any, NamedTuple

from pyqtgraph.Qt import QtCore, QtGui

from .figure import save_figure
from .items import Qt, markup
from .menu import plot_menu
from .navigation import CONTROL, SHIFT, Navigable

Reading = tuple[Any, ...]
"""A line of the readout, maybe with a colour and the spot that it speaks of."""
_Event = QtCore.QEvent.Type
_MOUSE = _Event.MouseButtonPress, _Event.MouseButtonRelease, _Event.MouseButtonDblClick, _Event.MouseMove


class Grip(NamedTuple):
    """Something to drag. Its place is ``None`` in a direction in which it does not move."""

    place: tuple[Any, Any]
    move: Callable[[Any, Any], None]
    row: int | None = None


class Canvas(Navigable):
    """In a drag the axes hold still, Shift keeps x, Ctrl keeps y, and Escape takes it back.

    Coordinates come as fractions, as fine as a pixel. A kind of plot provides ``_readings``.
    """

    point_clicked = QtCore.Signal(object, object)
    marker_moved = QtCore.Signal(str, object)
    region_moved = QtCore.Signal(str, object, object)
    drag_started = QtCore.Signal(int)  # the point's index; a click without movement starts no drag
    drag_finished = QtCore.Signal(int, object, object)  # follows every drag_started, once
    save_figure = save_figure
    save_png, save_svg = partialmethod(save_figure, kind=".png"), partialmethod(save_figure, kind=".svg")
    _cursor: Any = None
    _pressed: Any = None
    _grip: Any = None
    _latest: Any = None

    def _clicked(self, at: QtCore.QPointF) -> None:
        self.point_clicked.emit(self.frame.x.value(at.x()), self.frame.y.value(at.y()))

    def _grips(self, at: QtCore.QPointF) -> Iterator[Grip]:
        for row, one in enumerate(self._markers):
            yield from [Grip((one.x, one.y), partial(self._move_marker, row))] * one.movable
        for row, area in enumerate(self._regions):
            for end in (0, 1) * area.movable:
                yield Grip((area.x[end], None), partial(self._move_edge, row, end, area.x))
                yield Grip((None, area.y[end]), partial(self._move_edge, row, end, area.y))

    def _move_marker(self, row: int, x: Any, y: Any) -> None:
        markers = (replace(one, x=x, y=y) if k == row else one for k, one in enumerate(self._markers))
        self.set_markers(*markers)
        for one in self._markers[row : row + 1]:
            self.marker_moved.emit(one.name, y if x is None else x)

    def _move_edge(self, row: int, end: int, before: Any, x: Any, y: Any) -> None:
        side, ends = "y" if x is None else "x", list(before)
        ends[end] = y if x is None else x
        moved: Any = {side: tuple(ends if None in ends else sorted(ends))}
        self.set_regions(*(replace(one, **moved) if k == row else one for k, one in enumerate(self._regions)))
        for one in self._regions[row : row + 1]:
            self.region_moved.emit(one.name, *moved[side])

    def _grip_at(self, at: QtCore.QPointF) -> Grip | None:
        for grip in self._grips(at) if self.frame.outer.contains(at) else ():
            places = zip(self.frame, grip.place, (at.x(), at.y()), strict=False)
            gaps = [abs(scale.pixel(value) - pixel) for scale, value, pixel in places if value is not None]
            if gaps and max(gaps) <= 8 and all(abs(value) < float("inf") for value in grip.place if value):
                return grip
        return None

    def _drag(self, step: QtCore.QPointF, keys: Any) -> None:
        grip, place = self._grip, list(self._grip.place)
        if self._latest is None and grip.row is not None:
            self._latest = grip.place
            self.drag_started.emit(grip.row)
        for k, (shift, lock) in enumerate(((step.x(), SHIFT), (step.y(), CONTROL))):
            if (old := place[k]) is not None and not keys & lock:
                scale = self.frame[k]
                place[k] = scale.value(scale.pixel(old) + shift) * (-1 if scale.log and old < 0 else 1)
        if self._grip and tuple(place) != self._latest:
            self._latest = tuple(place)
            grip.move(*place)

    def _drop(self) -> None:
        grip, latest = self._grip, self._latest
        self.refresh(_grip=None, _latest=None, _held=None, _pressed=None)
        if latest and grip.row is not None:
            self.drag_finished.emit(grip.row, *latest)

    def event(self, event: QtCore.QEvent) -> bool:
        if event.type() in (*_MOUSE, _Event.Wheel):  # sent to the plot itself, and not to its viewport
            return bool(self.viewportEvent(event))
        if event.type() == _Event.Hide and self._grip:  # it would never learn that the button was let go
            self._drop()
        return bool(super().event(event))

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.is_empty:
            self._pressed = self._cursor = event.position()
            self._grip, box = self._grip_at(self._pressed), self._stage.vb
            self._held = self._grip and self.frame
            if not self._grip:
                box.setMouseMode(box.RectMode if event.modifiers() & SHIFT else box.PanMode)
                super().mousePressEvent(event)
        event.accept()

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        self._cursor = at = event.position()
        if self._pressed is None:
            self.setCursor(Qt.CursorShape.SizeAllCursor if self._grip_at(at) else Qt.CursorShape.ArrowCursor)
        elif not self._grip:
            super().mouseMoveEvent(event)
        elif self._latest or (at - self._pressed).manhattanLength() >= 3:
            self._drag(at - self._pressed, event.modifiers())
        self.viewport().update()
        event.accept()

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        if self._pressed is not None and event.button() == Qt.MouseButton.LeftButton:
            moved = bool(self._latest or self.scene().dragButtons)
            super().mouseReleaseEvent(event)
            self._drop()
            if not (moved or self.is_empty) and self.frame.outer.contains(event.position()):
                self._clicked(event.position())
        event.accept()

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if not (self._grip and event.key() == Qt.Key.Key_Escape):
            return super().keyPressEvent(event)
        if self._latest:
            self._drag(QtCore.QPointF(), SHIFT | CONTROL)
        self._drop()

    def leaveEvent(self, event: QtCore.QEvent) -> None:
        self._cursor = None
        self.viewport().update()

    def contextMenuEvent(self, event: QtGui.QContextMenuEvent) -> None:
        if not self.is_empty and self._pressed is None:
            plot_menu(self).popup(event.globalPos())

    def _present_readings(self) -> list[Reading]:
        inside = self._cursor is not None and not self.is_empty and self.frame.outer.contains(self._cursor)
        return self._readings(self._cursor) if inside else []

    def readout_text(self) -> str:
        return "\n".join(text for text, *_ in self._present_readings())

    def drawForeground(self, painter: QtGui.QPainter, _: QtCore.QRectF) -> None:
        """The readout, which is no item: it is never exported."""
        if not (readings := self._present_readings()):
            return
        at, area, theme, lines = self._cursor, self.frame.outer, self.theme, []
        painter.setPen(theme.pen("grey", 0, alpha=150))
        painter.drawLine(QtCore.QLineF(at.x(), area.top(), at.x(), area.bottom()))
        painter.drawLine(QtCore.QLineF(area.left(), at.y(), area.right(), at.y()))
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        for text, *spot in readings[: self.height() // self._stage.metrics.height() - 1]:
            swatch = f"<font color={theme.color(spot[0]).name()}>■</font> " if spot else ""
            lines.append(swatch + markup(text, self.face))
            if spot and area.contains(spot[1]):
                painter.setPen(theme.pen(spot[0], 1.5))
                painter.drawEllipse(spot[1], 6.5, 6.5)
        words = QtGui.QTextDocument(defaultFont=self.face, textWidth=self.width() - 2)
        style = f"white-space:pre-wrap; color:{theme.color('ink').name()}"
        words.setHtml(f"<span style='{style}'>{'<br>'.join(lines)}</span>")
        size = int(words.idealWidth()), int(words.size().height())
        places = zip((int(at.x()), int(at.y())), size, (self.width(), self.height()), strict=True)
        corner = (p + 14 if p + 15 + need < room else max(p - 14 - need, 0) for p, need, room in places)
        painter.translate(*(p + 0.5 for p in corner))
        painter.setPen(theme.color("frame"))
        painter.setBrush(theme.color("ground", 238))
        painter.drawRoundedRect(QtCore.QRectF(0, 0, *size), 4, 4)
        words.drawContents(painter)
