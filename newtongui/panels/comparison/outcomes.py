"""The table of outcomes, as the views of the tab show it."""

from __future__ import annotations

from collections.abc import Iterable

from newtonhra.output import Table

from ...state import JobRunner
from ...widgets import TableView
from ..views import error_colors, order_columns

MEASURES = {"componentwise_error": "worst entry", "normwise_error": "2-norm"}
WORST_ENTRY_TIP = "The largest relative error of any one entry. 1e-16 is perfect; at 1, no digit is right."
_COLUMNS = {
    "nodes": ("N", "The number of nodes."),
    "method": ("method", "Point at a method's box at the top to read what it does."),
    "normwise_error": (
        "2-norm error",
        "The size of the whole error over the size of the whole answer. The paper reports this. It hides "
        "small entries that are wholly wrong.",
    ),
    "componentwise_error": ("worst-entry error", WORST_ENTRY_TIP),
    "seconds": ("seconds", "The best of up to three runs, without the time taken to measure the error."),
    "correct_digits": ("correct digits", "How many leading digits are right in every entry, up to 16."),
    "guaranteed": (
        "guaranteed",
        "Whether a theorem or a proven bound promises high relative accuracy on these data. With “no”, a "
        "small error is luck.",
    ),
    "note": ("how, or why it failed", "The arithmetic that the method used, or the reason for its failure."),
}


class OutcomeTable(TableView):
    def __init__(self, runner: JobRunner, name: str, hidden: Iterable[str]):
        super().__init__(
            runner,
            name,
            titles={column: title for column, (title, _) in _COLUMNS.items()},
            tooltips={column: tip for column, (_, tip) in _COLUMNS.items()},
            digits=2,
        )
        self._hidden = set(hidden)

    def show_outcomes(self, table: Table) -> None:
        self.set_table(table, error_colors(table, MEASURES))
        for column, name in enumerate(table.names):
            self.setColumnHidden(column, name in self._hidden)
        header = self.horizontalHeader()
        header.setSectionResizeMode(table.names.index("note"), header.ResizeMode.Stretch)
        order_columns(self, ["nodes"])
