"""The paper's four tables, recomputed beside the published figures."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from newtonhra import tables
from newtonhra.comparison import TITLES, PaperCell, reproduce_paper
from newtonhra.progress import Progress

from ...plots import LinePlot, Series
from ...state import Part
from ...widgets import TableView
from ..base import Export, Panel, PlotExport, TableExport
from ..controls import MAX_SEED, Choice, Count, control_row
from ..figures import Figure, method_style
from ..views import Report, Reporter, View, caption, error_colors, split
from .outcomes import WORST_ENTRY_TIP

DEFAULTS = {"paper_table": 1, "paper_seed": 0}

Cells = Callable[[Progress], tuple[PaperCell, ...]]

_TITLES = {
    "nodes": "N",
    "paper_error": "published",
    "error": "recomputed",
    "worst_entry_error": "worst entry",
}
_TIPS = {
    "nodes": "The number of nodes, equally spaced.",
    "order": "Whether the nodes increase or decrease.",
    "method": "recurrence: divided differences. bidiagonal: from BD(L). dense: LAPACK on the formed matrix.",
    "paper_error": "The relative error printed in the paper.",
    "error": "The same measure, computed now against the exact answer.",
    "worst_entry_error": f"{WORST_ENTRY_TIP} The paper does not report it.",
}


def _report(cells: Cells, number: int, progress: Progress) -> Report:
    chosen = [cell for cell in cells(progress) if cell.table == number]
    series = []
    for method, order in dict.fromkeys((cell.method, cell.order) for cell in chosen):
        own = [cell for cell in chosen if (cell.method, cell.order) == (method, order)]
        name, sizes, color = f"{method}, {order}", [cell.nodes for cell in own], method_style(method)["color"]
        line, symbol = ("solid", "cross") if order == "increasing" else ("dash", "plus")
        published = [cell.paper_error for cell in own]
        series += [
            Series(name, sizes, [cell.error for cell in own], color=color, line=line),
            Series(
                f"{name}, published",
                sizes,
                published,
                color=color,
                line=None,
                symbol=symbol,
                size=8,
                legend=False,
            ),
        ]
    title = f"Table {number}: recomputed as lines, published as crosses"
    figure = Figure(title, "number of nodes N", "relative error", tuple(series), log_y=True, whole_x=True)
    return Report(tables.paper_table(chosen), figures={"paper": figure})


class PaperView(View):
    title = "The Paper's Tables"
    summary = "Recompute the four tables of the paper, and set them beside the published figures."
    name, export_title = "paper", "The Paper's Four Tables"
    parts, settings = Part.NOTHING, tuple(DEFAULTS)

    def __init__(self, panel: Panel):
        super().__init__(panel)
        self._latest: tuple[int, tuple[PaperCell, ...]] | None = None
        self.number = Choice(
            panel,
            "paper_table",
            {number: f"{number}: {title}" for number, title in TITLES.items()},
            "Which of the paper's tables to show. L is the matrix of the Newton basis at the nodes.",
        )
        self.seed = Count(panel, "paper_seed", 0, MAX_SEED, "Chooses the random values of Table 1.")
        self.table = TableView(panel.runner, "paper", titles=_TITLES, tooltips=_TIPS, digits=2)
        self.plot = self.add_plot("paper", "The Paper's Table", LinePlot(whole_x=True))
        self.results = split((self.table, 52), (self.plot, 48))
        self.column.addWidget(control_row(("Table", self.number), ("Seed", self.seed)))
        self.column.addWidget(
            caption(
                "The experiments of Khiar, Mainar, Royo-Amondarain and Rubio, run again here; your data play "
                "no part. Their random values are not published, so the errors can agree only in magnitude."
            )
        )
        self.column.addWidget(self.results, 1)

    def work(self) -> Reporter:
        return partial(_report, self._cells(), self.number.currentData())

    def _cells(self) -> Cells:
        seed = self.seed.value()

        def cells(progress: Progress) -> tuple[PaperCell, ...]:
            """All four tables come from one run, which is kept."""
            known = self._latest
            if known is None or known[0] != seed:
                known = self._latest = seed, reproduce_paper(seed, progress)
            return known[1]

        return cells

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        self.table.set_table(report.table, error_colors(report.table, _TITLES.keys() - {"nodes"}))
        self.table.setColumnHidden(report.table.names.index("table"), True)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    def exports(self) -> list[Export]:
        cells = self._cells()

        def figure(number: int, progress: Progress) -> Figure:
            return _report(cells, number, progress).figures["paper"]

        return [
            TableExport(self.name, self.export_title, lambda progress: tables.paper_table(cells(progress))),
            *(
                PlotExport(f"paper-table-{k}", f"The Paper's Table {k}", partial(figure, k), Figure.draw)
                for k in TITLES
            ),
        ]

    def script_lines(self) -> list[str]:
        return [f"show(tables.paper_table(newtonhra.reproduce_paper(seed={self.seed.value()})))"]
