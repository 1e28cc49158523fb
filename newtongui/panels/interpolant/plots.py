"""The curve with its draggable nodes, and the linked plots beneath it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QSplitter

from newtonhra.arithmetic import ExactVector, exact_text
from newtonhra.problem import Problem, matching_rows

from ...plots import LinePlot, Series, link_x
from ...state import Document
from ...study import NODE, Study
from ..views import empty
from .drawing import Drawing


@dataclass
class _Drag:
    problem: Problem
    index: int
    row: int
    before: Study
    point: Series | None = None
    """Follows the mouse at once, however long the curve takes."""


class CurvePlots(QSplitter):
    def __init__(self, document: Document):
        super().__init__(Qt.Orientation.Vertical)
        self._document = document
        self._drawing: Drawing | None = None
        self._marks: tuple[Series, ...] = ()
        self._drag: _Drag | None = None
        self.curve, self.error, self.lebesgue = plots = LinePlot(), LinePlot(), LinePlot()
        self.setChildrenCollapsible(False)
        for plot, name in zip(
            plots, ("Curve and rows", "Error of the curve", "Lebesgue function"), strict=True
        ):
            plot.placeholder = ""
            plot.setAccessibleName(name)
            self.addWidget(plot)
        self.setSizes([2100, 1050, 1000])
        link_x(*plots)
        self.curve.drag_started.connect(self._pick_up)
        self.curve.drag_moved.connect(self._move)
        self.curve.drag_finished.connect(self._drop)

    @property
    def is_dragging(self) -> bool:
        return self._drag is not None

    def show_drawing(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._draw_curve()
        for plot, figure in (self.error, drawing.error), (self.lebesgue, drawing.lebesgue):
            # The curve above names the axis that they share.
            replace(figure, x_label="").draw(plot) if figure else plot.clear("")

    def clear(self) -> None:
        self._drawing = None
        empty(self.curve, self.error, self.lebesgue)
        for plot in self.error, self.lebesgue:
            plot.clear("")
        if self._document.study.is_blank:
            self.curve.clear("The curve through your rows will be drawn here.")

    @Slot(bool)
    def allow_dragging(self, allowed: bool) -> None:
        self.curve.dragging_enabled = allowed

    def set_marks(self, marks: tuple[Series, ...]) -> None:
        if marks != self._marks:
            self._marks = marks
            self._draw_curve()

    def _draw_curve(self) -> None:
        if self._drawing is not None:
            held = [self._drag.point] if self._drag and self._drag.point else []
            figure = self._drawing.curve
            assert isinstance(figure.content, tuple)
            replace(figure, content=(*figure.content, *self._marks, *held)).draw(self.curve)

    @Slot(int)
    def _pick_up(self, index: int) -> None:
        checked = self._drawing.snapshot.checked_if_ready() if self._drawing else None
        if self._drawing is None or checked is None or checked.problem is None:
            return
        if index >= len(checked.rows):
            return
        row, study, drawn = checked.rows[index], self._document.study, self._drawing.snapshot.study
        # The picture may be older than the table. Never move a row other than the one that was seen.
        if study.row_count == drawn.row_count and study.columns[NODE][row] == drawn.columns[NODE][row]:
            self._document.end_merge()
            self._drag = _Drag(checked.problem, index, row, study)
            self._document.row_pointed_at.emit(row)

    @Slot(int, object, object)
    def _move(self, _: int, x: Fraction, y: Fraction) -> None:
        drag = self._drag
        if drag is None or self._document.study.row_count != drag.before.row_count:
            return
        nodes, values = drag.problem.nodes, drag.problem.values
        if matching_rows(nodes, ExactVector([x]), np.arange(1))[0] not in (-1, drag.index):
            return  # on top of another node, the row would drop out of the curve
        node, value = (
            drag.before.columns[column][drag.row] if new == old[drag.index] else exact_text(new)
            for column, new, old in ((NODE, x, nodes), (drag.before.active, y, values))
        )
        drag.point = Series("moved", [x], [y], color="vermilion", line=None, symbol="circle", legend=False)
        self._draw_curve()
        self._document.move_node(drag.row, node, value)

    @Slot()
    def _drop(self) -> None:
        drag, self._drag = self._drag, None
        if drag is None:
            return
        self._document.end_merge()
        study = self._document.study
        taken_back = study is not drag.before and study.columns == drag.before.columns
        if taken_back and self._document.undo_text == f"move row {drag.row + 1}":
            self._document.undo()
        self._draw_curve()
