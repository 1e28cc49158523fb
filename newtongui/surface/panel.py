"""The workspace of a two-way table: the grid on the left, and its views on the right."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ..panels.base import Export, TableExport, Task
from ..panels.controls import Choice, Field, Switch, control_row
from ..panels.views import Reporter, ViewPanel, split
from ..state import Change, Document, JobRunner
from . import KEY
from .grid_editor import GridEditor, sheet_table
from .map_view import MapView
from .source import OPTIONS, source_of
from .table_views import RESAMPLING, CoefficientsView, PointsView, ResampleView

_WINDOWS = {
    "auto": "automatic",
    "2": "2 (straight lines)",
    **{str(k): str(k) for k in (3, 4, 6, 8, 12)},
    "all": "all",
}
_LOGS = {"log_x": "x", "log_y": "y", "log_values": "values"}


class SurfacePanel(ViewPanel):
    key = KEY
    defaults = {  # noqa: RUF012
        **OPTIONS,
        **dict.fromkeys(("x", "y", "colours_from", "colours_to", "points", *RESAMPLING), ""),
        "map": "values",
        "question": "value",
        "resample_errors": False,
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.editor = GridEditor(document, runner, self._look_at)
        self.edit_actions = self.editor.commands
        tip = "How many neighbouring rows, and columns, each value uses. Automatic chooses for each cell."
        self.neighbours = Choice(self, "window", _WINDOWS, tip)
        tip = "Interpolate in the logarithms, as suits data over decades. Results stay in the table's units."
        self.logs = {name: Switch(self, name, f"Log {text}", tip) for name, text in _LOGS.items()}
        tip = "The ± of the table's values, or the word exact. By default, their last digits and their noise."
        self.precision = Field(self, "precision", "last digit", tip)
        self.precision.setMaximumWidth(90)
        self.look_up, self.resample = MapView(self), ResampleView(self)
        self.points, self.coefficients = PointsView(self), CoefficientsView(self)
        self.add_views(self.look_up, self.points, self.resample, self.coefficients)
        self.look_up.cells_used.connect(self._mark_cells)
        column = QVBoxLayout(right := QWidget())
        column.setContentsMargins(4, 0, 0, 0)
        column.addWidget(
            control_row(
                ("Neighbouring cells", self.neighbours), *self.logs.values(), ("Precision ±", self.precision)
            )
        )
        column.addWidget(self.tabs, 1)
        self.splitter = split((self.editor, 7), (right, 14))
        self.fill_body(self.splitter)
        self._show_names()

    def add_task(self, name: str, prepare: Callable[[], Any], *rest: Any, **options: Any) -> Task:
        return super().add_task(name, partial(self._unless_blank, prepare), *rest, **options)

    def _unless_blank(self, prepare: Callable[[], Reporter]) -> Reporter | None:
        study = self.document.study
        return None if study.grid is None or source_of(study).is_blank else prepare()

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        self._show_names()
        if change.opened:
            self.tabs.setCurrentIndex(0)
            self._focus_if_blank()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._focus_if_blank()

    def _focus_if_blank(self) -> None:
        if self.document.study.grid is not None and source_of(self.document.study).is_blank:
            self.editor.view.setFocus()

    def _show_names(self) -> None:
        if (grid := self.document.study.grid) is not None:
            self.look_up.show_names(grid.sheet.names)
            self.resample.show_names(grid.sheet.names)

    def _look_at(self, x: str, y: str) -> None:
        self.tabs.setCurrentWidget(self.look_up)
        self.set_settings(
            {key: text for key, text in (("x", x), ("y", y)) if text}, text="move the crosshair"
        )

    @Slot(object)
    def _mark_cells(self, cells: frozenset[tuple[int, int]]) -> None:
        if cells != self.editor.model.used:
            self.editor.model.used = cells
            self.editor.view.refresh()
            is_asking = self.look_up.isAncestorOf(self.window().focusWidget() or self)
            if cells and is_asking:
                self.editor.view.bring_into_view(cells)

    def finish_typing(self) -> None:
        self.editor.finish_typing()

    def focus_lookup(self) -> None:
        self.tabs.setCurrentWidget(self.look_up)
        self.look_up.fields[0].setFocus()
        self.look_up.fields[0].selectAll()

    def exports(self) -> list[Export]:
        sheet = source_of(self.document.study).sheet
        return [
            TableExport("table", "The table as typed", lambda progress: sheet_table(sheet)),
            *super().exports(),
        ]
