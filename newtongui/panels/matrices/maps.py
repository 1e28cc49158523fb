"""A matrix and its errors as heat maps, above its entries."""

from __future__ import annotations

from PySide6.QtCore import Slot

from newtonhra.limits import MAX_MATRIX_NODES

from ...plots import HeatMap
from ...widgets import TableView
from ..base import Export, Panel, PlotExport, TableExport
from ..controls import Choice, control_row
from ..figures import Figure
from ..row_choice import DEFAULTS, PARTS, RowChoice
from ..views import Report, Reporter, View, caption, empty, split
from .kinds import KINDS, Kind, Request


class MapsView(View):
    title = "Heat Maps"
    summary = "The size of each entry of L, of its decomposition or of its inverse, and each entry's error."
    name, export_title = "matrix", "Entries"
    parts, settings = PARTS, ("matrix", "method", *DEFAULTS)

    def __init__(self, panel: Panel, rows: RowChoice):
        super().__init__(panel)
        self._rows = rows
        self.matrix = Choice(
            panel, "matrix", {name: kind.title for name, kind in KINDS.items()}, "Which matrix to show."
        )
        self.method = Choice(
            panel,
            "method",
            {},
            "How the matrix is computed. Choose dense for the inverse to see what the usual way loses. "
            "L itself is always formed as products of differences of the nodes.",
        )
        self.meaning = caption()
        self.map, self.error_map = self.add_plot("map", "Heat Map", HeatMap()), HeatMap()
        self.error_map.setAccessibleName("Errors of the entries")
        # The maps count from 0, as the formulas do.
        titles = {str(k + 1): str(k) for k in range(MAX_MATRIX_NODES)}
        self.table = TableView(panel.runner, "matrix", titles=titles, digits=8)
        for plot in self.map, self.error_map:
            plot.placeholder = ""
            plot.cell_clicked.connect(self._select)
        self.column.addWidget(control_row(("Matrix", self.matrix), ("Method", self.method)))
        self.column.addWidget(self.meaning)
        maps = split((self.map, 10), (self.error_map, 10))
        self.results = split((maps, 7), (self.table, 3), vertical=True)
        self.column.addWidget(self.results, 1)
        self.column.addWidget(self.note)
        panel.add_task(
            "errors",
            lambda: self._request().errors,
            self._show_errors,
            view=self.error_map,
            clear=lambda: empty(self.error_map),
            parts=self.parts,
            settings=self.settings,
        )

    def _request(self, kind: Kind | None = None) -> Request:
        kind = kind or KINDS[self.matrix.currentData()]
        return Request(self._rows.chosen, kind, self.panel.settings["method"])

    def load_settings(self) -> None:
        request = self._request()
        if request.kind.methods:
            self.method.list_methods(request.kind.task)
        else:
            self.method.set_options({"auto": "auto"})
        self.method.show_value(request.method)
        self.method.setEnabled(bool(request.kind.methods))
        self.meaning.setText(request.kind.meaning)

    def work(self) -> Reporter:
        return self._request().entries

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        self.table.set_table(report.table)

    def _show_errors(self, errors: Figure) -> None:
        errors.draw(self.error_map)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    @Slot(int, int)
    def _select(self, row: int, column: int) -> None:
        self.table.setCurrentIndex(self.table.model().index(row, column))

    def exports(self) -> list[Export]:
        exports: list[Export] = []
        for kind in KINDS.values():
            if kind.flipped and kind.name != self.matrix.currentData():
                continue  # it is BD(L) but for signs
            request = self._request(kind)
            exports += [
                TableExport(kind.name, f"Entries of {kind.symbol}", request.table),
                PlotExport(f"{kind.name}-map", f"Heat Map of {kind.symbol}", request.map, Figure.draw),
                PlotExport(f"{kind.name}-errors", f"Errors of {kind.symbol}", request.errors, Figure.draw),
            ]
        return exports

    def script_lines(self) -> list[str]:
        request = self._request()
        unflipped = request.call().replace(", flipped=True", "")
        return [
            *request.rows.script_lines(),
            "from newtonhra import silent, yardstick",
            "L = newtonhra.NewtonMatrix(problem.nodes)",
            f"show(tables.matrix_table({request.call()}))",
            f"errors, normwise_error = yardstick(problem, {request.kind.task!r}, silent).errors({unflipped})",
        ]
