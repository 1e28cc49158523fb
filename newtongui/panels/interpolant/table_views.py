"""What the views beside the curve share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ...plots import Series
from ...state import Part
from ...widgets import TableView
from ..base import Panel
from ..views import Report, View, error_colors
from .source import Source


class NumbersView(View):
    """Controls, a table, and words on how it was computed."""

    parts = Part.DATA | Part.LABELS
    bounded: ClassVar[Mapping[str, str]] = {}
    """As for ``TableView``."""

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel)
        self.source = source

    def add_table(
        self,
        above: Iterable[QWidget],
        columns: Mapping[str, tuple[str, int, str]],
        digits: int | None = None,
    ) -> None:
        """``columns`` gives the title, the digits and the definition of each. ``digits`` is for them all."""
        self.titles = {name: title for name, (title, _, _) in columns.items()}
        self._digits = digits or {name: count for name, (_, count, _) in columns.items()}
        self.table = TableView(
            self.panel.runner,
            self.name,
            titles=self.titles,
            tooltips={name: tip for name, (_, _, tip) in columns.items()},
            digits=self._digits,
            bounded=self.bounded,
        )
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # a long number keeps its exponent
        self.results = self.table
        for widget in above:
            self.column.addWidget(widget)
        self.column.addWidget(self.table, 1)
        self.column.addWidget(self.note)

    def marked_order(self) -> int:
        """Which derivative of the curve the marks of its report lie on."""
        return 0

    def show_report(self, report: Report) -> None:
        self.table.set_table(report.table, error_colors(report.table, ["rel_error_bound"]))
        if self.table.horizontalHeader().length() > self.table.viewport().width():
            self.table.set_digits(self._digits)  # columns that grew for earlier numbers shrink again
        self.note.setText(report.note)

    def clear(self) -> None:
        self.table.clear()
        self.note.setText("No result. The message below says why.")


def marks(name: str, x: Any, y: Any, color: str = "vermilion", symbol: str = "diamond") -> tuple[Series, ...]:
    """Points for the plot of the curve, which never change its view."""
    return (Series(name, x, y, color=color, line=None, symbol=symbol, fit=False),) if len(x) else ()
