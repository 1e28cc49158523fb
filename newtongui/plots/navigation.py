"""The view: it follows the data until the user moves it, and then stays put until it is reset."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from .chart import Chart
from .column import Span
from .items import Qt
from .scale import X, Y, rounded_to

pg.setConfigOption("mouseRateLimit", 0)  # or the end of a quick drag is lost
SHIFT, CONTROL, _Key = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier, Qt.Key
_ARROWS = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, -1), _Key.Key_Down: (0, 1)}
_ZOOMS = {_Key.Key_Plus: 0.7, _Key.Key_Equal: 0.7, _Key.Key_Minus: 1 / 0.7}


class Navigable(Chart):
    """The ViewBox pans and zooms. After each step its range is taken over as exact numbers."""

    x_view_changed = QtCore.Signal(object)  # with x_view; never for new data, so it is safe to resample
    log_choices: Any = X, Y

    def __init__(self, *labels: str, **options: Any):
        super().__init__(*labels, **options)
        self._asked_log = list(self.log)
        self.reset_button = QtWidgets.QPushButton("Reset view", self, visible=False, clicked=self.reset_view)
        self.reset_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.reset_button.setFixedHeight(self.fontMetrics().height() + 6)
        corner = QtWidgets.QGridLayout(self)
        corner.setContentsMargins(2, 2, 2, 2)
        corner.setSizeConstraint(corner.SizeConstraint.SetNoConstraint)
        corner.addWidget(self.reset_button, 0, 0, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight)
        self.setAccessibleDescription("+ and − zoom, the arrows pan, Home shows all. The menu key has more.")

    def set_log(self, x: bool | None = None, y: bool | None = None) -> None:
        """Only a change acts, so that drawing again keeps what the user chose in the menu."""
        for k, log in enumerate((x, y)):
            if log is not None and log != self._asked_log[k]:
                self._asked_log[k] = log
                self.switch_log(k, bool(log))

    def switch_log(self, k: int, log: bool) -> None:
        self._set_view(k, None)
        for plot in self.linked if k == X else [self]:
            plot.log[k] = log
            plot.refresh()

    @property
    def x_view(self) -> Span | None:
        """The x values at the two edges; ``None`` while the view follows the data."""
        x: Any = self._views[X] and self.frame.x
        return x and ((x.value(x.start), x.value(x.end)) if x.log else x.span)

    @property
    def is_zoomed(self) -> bool:
        return any(self._views)

    def reset_view(self) -> None:
        for plot in self.linked:
            plot._set_view(Y, None)
        self._set_view(X, None)

    def _set_view(self, k: int, span: Span | None) -> None:
        plots = [plot for plot in (self.linked if k == X else [self]) if plot._views[k] != span]
        for plot in plots:
            plot._views[k] = span
            plot.reset_button.setVisible(plot.is_zoomed)
            plot.refresh()
        for plot in plots if k == X else ():
            plot.x_view_changed.emit(plot.x_view)

    show_span = _set_view  # what the user asks for, which a map keeps within its cells

    def _follow_box(self, *_: Any) -> None:
        frame, box, wanted = self.frame, self._stage.vb, self._stage.vb.viewRange()
        box.setRange(frame.outer)
        for k in Y, X:
            scale, view, old, new = frame[k], self._views[k], box.viewRange()[k], wanted[k]
            panned = np.isclose(np.ptp(old), np.ptp(new))
            if np.allclose(old, new) or np.ptp(new) < 4 or (panned and k == Y and not view):
                continue  # a y axis that follows the data goes on doing so in a pan
            low, high = map(scale.coordinate, np.interp(scale[1:3], old, new).tolist())
            if view:  # a matrix shows whole cells, so keep what that rounded away
                low, high = low + view[0] - scale.span[0], high + view[1] - scale.span[1]
            least, most = self._home(k, None)
            deepest, widest = (10**6, 10) if scale.log else (10**13, 1000)
            allowed = (most - least) / deepest <= high - low <= (most - least) * widest
            homeward = view and (high - low < view[1] - view[0]) == (high - low > most - least)
            if allowed or homeward or panned or not view:  # a typed range may lie beyond the limits
                self.show_span(k, (rounded_to(low, grain := (high - low) / 10_000), rounded_to(high, grain)))

    def _zoom(self, factor: float, vertical: Any, centre: QtCore.QPointF) -> None:
        self._stage.vb.scaleBy([factor if self.is_map or k == bool(vertical) else 1 for k in (X, Y)], centre)
        self._follow_box()

    def _step(self, right: int, down: int, shift: Any) -> None:
        area = self.frame.outer
        self._stage.vb.translateBy((right * area.width() / 10, down * area.height() / 10))
        self._follow_box()

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        event.setAccepted(not self.is_empty)
        if not (self.is_empty or self._held):
            vertical = event.position().x() < self.frame.outer.left() or event.modifiers() & CONTROL
            self._zoom(0.8 ** max(-10, min(event.angleDelta().y() / 120, 10)), vertical, event.position())

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if self.is_empty or self._held or event.key() not in (_Key.Key_Home, *_ZOOMS, *_ARROWS):
            event.ignore()
        elif event.key() in _ZOOMS:
            self._zoom(_ZOOMS[event.key()], event.modifiers() & CONTROL, self.frame.outer.center())
        elif event.key() in _ARROWS:
            self._step(*_ARROWS[event.key()], event.modifiers() & SHIFT)
        else:
            self.reset_view()

    def mouseDoubleClickEvent(self, event: QtGui.QMouseEvent) -> None:
        self.reset_view()


def link_x(*plots: Navigable) -> None:
    """Make plots show the same x range, aligned pixel for pixel when they are stacked."""
    plots[0]._group |= {member for plot in plots for member in plot.linked}
    for plot in plots[0].linked:
        plot.refresh(_group=plots[0]._group)
    plots[0]._set_view(X, plots[0]._views[X])
