"""What the views beside the curve share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

from PySide6.QtWidgets import QPushButton, QWidget

from newtonhra.output import Table
from newtonhra.tables import rounded_pair

from ...plots import Series
from ...state import Part
from ...widgets import TableView, announce, copy_cells
from ..base import Panel
from ..task import State
from ..views import Report, View, error_colors
from .source import Source

ABSOLUTE_BOUND, RELATIVE_BOUND = "absolute bound\non arithmetic", "relative bound\non arithmetic"
WHOLE_ERROR = (
    "An estimate of the whole error: that of interpolation, that of the data's last digits or noise, and "
    "that of arithmetic."
)
UNCERTAINTY = "The standard uncertainty that follows from those stated for the rows."
NO_RESULT = "No result. The message below says why."


class CurveView(View):
    """A view of the curve that is plotted beside it."""

    parts = Part.CURVE | Part.LABELS
    share: ClassVar[int] = 58
    """How much of the tab's width it takes at first, in percent."""

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel)
        self.source = source
        self.column.setContentsMargins(4, 6, 2, 2)
        self.buttons: list[QPushButton] = []
        """Those that act on the result."""
        self._waiting: Callable[[Report], None] | None = None

    def is_answer(self, report: Report) -> bool:
        return True

    def show_state(self) -> None:
        """A click on a button ends the typing in a field and so restarts the work, yet must count."""
        if self.task.state is State.RUNNING:
            for button in self.buttons:
                button.setEnabled(button.isEnabled() or self.task.is_slow)
            return
        report, use, self._waiting = self.task.result, self._waiting, None
        answered = report is not None and self.is_answer(report)
        for button in self.buttons:
            button.setEnabled(answered)
        if use and answered:
            use(report)

    def when_answered(self, use: Callable[[Report], None]) -> None:
        """Now, or once the work in hand is done."""
        self._waiting = use
        self.show_state()

    def marked_order(self) -> int:
        """Which derivative of the curve the marks of its report lie on."""
        return 0

    def copy_table(self, table: Table) -> None:
        copy_cells(self, self.panel.runner, table, range(len(table)), range(len(table.names)), header=True)
        announce(self, "Copied with every digit")


class NumbersView(CurveView):
    """Controls, a table, and words on how it was computed."""

    bounded: ClassVar[Mapping[str, str]] = {}
    """As for ``TableView``."""

    def add_table(
        self,
        above: Iterable[QWidget],
        columns: Mapping[str, tuple[str, int, str]],
        digits: int | None = None,
    ) -> None:
        """``columns`` gives the title, the digits and the definition of each. ``digits`` is for them all."""
        self.titles = {name: title for name, (title, _, _) in columns.items()}
        self._digits = digits or {name: count for name, (_, count, _) in columns.items()}
        self.results = self.table = TableView(
            self.panel.runner,
            self.name,
            titles=self.titles,
            tooltips={name: tip for name, (_, _, tip) in columns.items()},
            digits=self._digits,
            bounded=self.bounded,
        )
        for widget in above:
            self.column.addWidget(widget)
        self.column.addWidget(self.table, 1)
        self.column.addWidget(self.note)

    def cell_texts(self, table: Table) -> Callable[[int, int], str | None] | None:
        """What the cells display, where that is not their number to so many digits."""
        return None

    def show_report(self, report: Report) -> None:
        table = report.table
        self.table.set_table(table, error_colors(table, ["rel_error_bound"]), self.cell_texts(table))
        if self.table.horizontalHeader().length() > self.table.viewport().width():
            self.table.set_digits(self._digits)  # columns that grew for earlier numbers shrink again
        self.note.setText(report.note)

    def clear(self) -> None:
        self.table.clear()
        self.note.setText(NO_RESULT)


def rounded_cells(table: Table, errors: Mapping[int, int]) -> Callable[[int, int], str | None]:
    """Displays values to the digits that mean something. ``errors`` gives the error's column for each."""
    values = {error: value for value, error in errors.items()}

    def text(row: int, column: int) -> str | None:
        own = values.get(column, column)
        if own not in errors:
            return None
        value, error = table.cell(row, own), table.cell(row, errors[own])
        if value is None or error is None or isinstance(value, str):
            return None
        shown, reach = rounded_pair(value, error)
        return shown if column == own else reach and f"± {reach}"

    return text


def marks(name: str, x: Any, y: Any, legend: bool = False) -> tuple[Series, ...]:
    """Points for the plot of the curve, which never change its view."""
    style: dict[str, Any] = {"color": "vermilion", "line": None, "symbol": "diamond", "fit": False}
    return (Series(name, x, y, legend=legend, **style),) if len(x) else ()
