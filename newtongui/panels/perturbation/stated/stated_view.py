"""What the views of the stated uncertainty share."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from PySide6.QtCore import Slot

from ....plots import LinePlot, Marker
from ....study import curve_settings
from ...base import Panel
from ...views import View
from ..curves import Stretch
from .statement import PARTS, Statement


class StatedView(View):
    parts = PARTS

    def __init__(self, panel: Panel, statement: Statement):
        super().__init__(panel)
        self.statement = statement
        self.zoom: Stretch | None = None
        self.column.setContentsMargins(2, 2, 2, 2)
        self.column.setSpacing(3)
        self.lay_out()

    def lay_out(self) -> None:
        raise NotImplementedError

    def add_curve_plot(self, name: str, export_title: str) -> LinePlot:
        """A plot over x. It is computed anew for a zoom, and a click or its marker chooses the point."""
        plot = self.add_plot(name, export_title, LinePlot())
        plot.x_view_changed.connect(self._resample)
        plot.point_clicked.connect(self._clicked)
        plot.marker_moved.connect(self._dragged)
        return plot

    @Slot(object)
    def _resample(self, zoom: Stretch | None) -> None:
        if zoom != self.zoom:
            self.zoom = zoom
            self.task.invalidate(live=True)

    def _width_at(self, x: Fraction) -> Fraction:
        checked = self.panel.document.snapshot.checked_if_ready()
        low, high = self.zoom or (checked.problem.nodes.span if checked and checked.problem else (x, x))
        is_log = "x" in curve_settings(self.panel.document.study).get("log", "")
        return min(high - low, abs(x)) if is_log else high - low

    @Slot(object, object)
    def _clicked(self, x: Fraction, _: Any) -> None:
        self.statement.choose_point(x, self._width_at(x))

    @Slot(str, object)
    def _dragged(self, _: str, x: Fraction) -> None:
        self.statement.choose_point(x, self._width_at(x), merge="point")


def point_marker(x: Fraction) -> tuple[Marker]:
    return (Marker("chosen point", x=x, color="grey", line="dot", fit=False, movable=True, legend=False),)
