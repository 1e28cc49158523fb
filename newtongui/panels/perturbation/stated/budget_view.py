"""Which rows, and which of x and y, make the curve uncertain at the chosen point."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import Slot

from newtonhra.progress import Progress
from newtonhra.tables import budget_table

from ....plots import BarChart
from ....widgets import TableView
from ...figures import Bars, Figure
from ...views import Report, Reporter, split
from .band_view import at_point
from .inquiry import Inquiry
from .stated_view import StatedView

_MOST_BARS = 12
_TOOLTIPS = {
    "source": "Whether this part comes from the row's x or from its y.",
    "stated": "The standard uncertainty of that number.",
    "sensitivity": "How far the result moves when that number moves by 1.",
    "contribution": "|sensitivity| times the standard uncertainty. Contributions add up in squares.",
    "share": "Its share of the variance.",
}


def _report(inquiry: Inquiry, progress: Progress) -> Report:
    found = inquiry.propagation(progress).values([inquiry.point(progress)], 0, progress)
    budget = found.budget()
    table, rows = budget_table(budget, inquiry.place), inquiry.snapshot.rows(progress)
    top = slice(_MOST_BARS)
    labels = [
        f"{source} in {place}"
        for place, source in zip(table.column("place")[top], table.column("source"), strict=False)
    ]
    of_x = np.flatnonzero(budget.is_node[top]).tolist()
    bars = Bars(100 * budget.shares[top], first=1, labels=labels, highlight=of_x, highlight_name="from x")
    figure = Figure("Largest parts", "rank", "% of the variance", bars, placeholder="Nothing contributes")
    note = f"{at_point(inquiry, found)} {table.notes[0]}"
    return Report(table, note, figures={BudgetView.name: figure}, result=[rows[k] for k in budget.rows[top]])


class BudgetView(StatedView):
    name, title, export_title = "budget", "Budget", "Uncertainty budget"
    summary = "Which rows, and which of x and y, contribute most at the chosen point: what to measure better."
    settings = ("coverage", "point")

    def lay_out(self) -> None:
        digits = {"x": 10, "stated": 3, "sensitivity": 3, "contribution": 3}
        titles = {"stated": "std. uncertainty"}  # limits of ±0.1 that were stated stand here as 0.0577
        self.table = TableView(self.panel.runner, self.name, titles=titles, tooltips=_TOOLTIPS, digits=digits)
        plot = self.add_plot(self.name, self.export_title, BarChart())
        plot.bar_clicked.connect(self._go_to_row)
        self.column.addWidget(self.note)
        self.column.addWidget(split((self.table, 12), (plot, 6)), 1)

    @Slot(int)
    def _go_to_row(self, bar: int) -> None:
        if self.task.result is not None:
            self.table.selectRow(bar)
            self.panel.document.row_pointed_at.emit(self.task.result.result[bar])

    def work(self) -> Reporter:
        return partial(_report, self.statement.inquiry())

    def show_report(self, report: Report) -> None:
        table = report.table

        def percentage(row: int, column: int) -> str | None:
            cell = table.cell(row, column)
            return f"{cell:.1%}" if table.names[column] == "share" and cell is not None else None

        self.table.set_table(table, text=percentage)
        super().show_report(report)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    def script_lines(self) -> list[str]:
        inquiry = self.statement.inquiry()
        return [
            *inquiry.script_lines(),
            f"show(tables.budget_table(propagation.values({inquiry.point_in_python()}).budget(), place))",
        ]
