"""The view: it follows the data until the user moves it, and then stays put until it is reset."""

import math
from typing import Any

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from .chart import Chart
from .column import Span
from .scale import GUTTER, X, Y, rounded_to
from .stage import Stage
from .style import Qt

pg.setConfigOption("mouseRateLimit", 0)  # or the end of a quick drag is lost
SHIFT, CONTROL, _Key = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier, Qt.Key
_ARROWS = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOMS = {_Key.Key_Plus: 0.7, _Key.Key_Equal: 0.7, _Key.Key_Minus: 1 / 0.7}


class Navigable(Chart):
    """The ViewBox pans and zooms. Its range is kept as exact numbers, which outlast a change of scale."""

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

    def _set_stage(self, stage: Stage) -> None:
        super()._set_stage(stage)
        stage.vb.zooms_both = self.is_map
        stage.vb.rbScaleBox.setPen(stage.pen("blue", 1))
        stage.vb.rbScaleBox.setBrush(self.theme.color("blue", 40))
        stage.vb.sigRangeChangedManually.connect(self._follow_box)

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
        return x and ((x.value(x.low), x.value(x.high)) if x.log else x.span)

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
        frame, ranges = self._frame, self._stage.vb.viewRange()
        for k in Y, X:
            scale, view, (start, end) = frame[k], self._views[k], ranges[k]
            zoom = (end - start) / (scale.range[1] - scale.range[0])
            panned = math.isclose(zoom, 1, rel_tol=1e-6)
            if panned and (abs(start - scale.range[0]) < scale.pixel / 100 or (k == Y and not view)):
                continue  # a y axis that follows the data goes on doing so in a pan
            strip = GUTTER * scale.pixel * zoom
            low, high = (
                scale.place(start + strip * scale.gutters[0]),
                scale.place(end - strip * scale.gutters[1]),
            )
            if view:  # a matrix shows whole cells, so keep what that rounded away
                low, high = low + view[0] - scale.span[0], high + view[1] - scale.span[1]
            if zoom * scale.length >= 4 and (panned or self._may_zoom(k, high - low)):
                grain = (high - low) / 10_000
                self.show_span(k, (rounded_to(low, grain), rounded_to(high, grain)))
        self.refresh()  # the ViewBox goes back if the step was refused
        self._stage.show_frame(self.frame)

    def _may_zoom(self, k: int, width: Any) -> bool:
        """A typed range may lie beyond the limits, so a step towards the whole is always allowed."""
        (least, most), view = self._home(k), self._views[k]
        deepest, widest = (10**6, 10) if self.log[k] else (10**13, 1000)
        if not view or (most - least) / deepest <= width <= (most - least) * widest:
            return True
        return bool((width < view[1] - view[0]) == (width > most - least))

    def _step(self, right: int, up: int, shift: Any) -> None:
        box = self._stage.vb
        up = -up if box.yInverted() else up
        box.translateBy((right * box.viewRect().width() / 10, up * box.viewRect().height() / 10))
        self._follow_box()

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        if not (self.is_empty or self._held) and self.frame:
            super().wheelEvent(event)
        event.setAccepted(not self.is_empty)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        key = event.key()
        if self.is_empty or self._held or key not in (_Key.Key_Home, *_ZOOMS, *_ARROWS):
            event.ignore()
        elif key in _ZOOMS and self.frame:
            direction = Y if event.modifiers() & CONTROL else X
            self._stage.vb.scaleBy([_ZOOMS[key] if self.is_map or k == direction else 1 for k in (X, Y)])
            self._follow_box()
        elif key in _ARROWS and self.frame:
            self._step(*_ARROWS[key], event.modifiers() & SHIFT)
        else:
            self.reset_view()

    def mouseDoubleClickEvent(self, event: QtGui.QMouseEvent) -> None:
        self.reset_view()


def link_x(*plots: Navigable) -> None:
    """Make plots show the same x range, aligned pixel for pixel when they are stacked."""
    plots[0]._group |= {member for plot in plots for member in plot.linked}
    for plot in plots[0].linked:
        plot._group = plots[0]._group
        plot.refresh()
    plots[0]._set_view(X, plots[0]._views[X])
