"""Every chosen method on the study's own data."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from newtonhra import tables
from newtonhra.arithmetic import WideArray
from newtonhra.comparison import Outcome, compare
from newtonhra.limits import MAX_MATRIX_NODES
from newtonhra.progress import Progress

from ...plots import LinePlot, Series
from ..base import Panel
from ..figures import ROUNDING, Figure, method_style
from ..row_choice import DEFAULTS, PARTS, RowChoice
from ..views import Report, Reporter, View
from .chooser import SETTINGS, Chooser, require_methods
from .outcomes import OutcomeTable

_PLOT = "entry-errors"
_LARGEST_MATRIX_IN_FULL = 40
_INDICES = {"coefficients": "coefficient k", "singular-values": "singular value k, largest first"}


def _entry_series(outcome: Outcome, errors: WideArray) -> tuple[Series, str]:
    """The errors against an index, and what that index is."""
    line: Any = "solid"
    first, label = int(outcome.task == "singular-values"), _INDICES.get(outcome.task, "entry")
    if errors.ndim == 2 and len(errors) <= _LARGEST_MATRIX_IN_FULL:
        errors, line = errors[np.tril_indices(len(errors))], None
        label = "entry of the lower triangle, counted row by row"
    elif errors.ndim == 2:
        errors = errors[np.arange(len(errors)), errors.log10().argmax(axis=1)]
        label = "row, by its worst entry (the Matrices tab maps every entry)"
    indices = range(first, first + len(errors))
    style = method_style(outcome.method, len(errors))
    return Series(outcome.method, indices, errors, line=line, **style), label


def _report(outcomes: tuple[Outcome, ...], note: str, remarks: list[str]) -> Report:
    plotted = [_entry_series(one, one.errors) for one in outcomes if one.errors is not None]
    figure = Figure(
        "Error of each entry",
        plotted[0][1] if plotted else "",
        "relative error",
        tuple(series for series, _ in plotted),
        log_y=True,
        whole_x=True,
        markers=(ROUNDING,),
        placeholder="No method has a measured error here. The table says why.",
    )
    failures = dict.fromkeys(one.note for one in outcomes if one.errors is None)
    return Report(tables.comparison_table(outcomes), note, (*failures, *remarks), figures={_PLOT: figure})


class PresentView(View):
    title = "These Data"
    summary = "Each method's error and time on the table at the left."
    name, export_title = "methods", "Methods on These Data"
    explanation = (
        "Each method's answer against the exact one. A relative error of 1e-16 is perfect; at 1, no digit is "
        "right."
    )
    parts, settings = PARTS, (*SETTINGS, *DEFAULTS)

    def __init__(self, panel: Panel, chooser: Chooser):
        super().__init__(panel)
        self._chooser = chooser
        self.table = OutcomeTable(panel.runner, self.name, hidden=("task", "nodes"))
        self.plot = self.add_plot(_PLOT, "Error of Each Entry", LinePlot(whole_x=True))
        self.rows = RowChoice(panel, MAX_MATRIX_NODES)
        line = QHBoxLayout()
        line.setSpacing(14)
        line.addWidget(self.rows)
        line.addWidget(self.note, 1)
        self.results = QWidget()
        results = QVBoxLayout(self.results)
        results.setContentsMargins(0, 0, 0, 0)
        results.addWidget(self.table)
        results.addWidget(self.plot, 1)
        self.column.addLayout(line)
        self.column.addWidget(self.results, 1)
        self._fit_table(len(chooser.boxes))

    def _fit_table(self, rows: int) -> None:
        """With room for the header and a scroll bar."""
        self.table.setFixedHeight((min(rows, 8) + 2) * self.table.verticalHeader().defaultSectionSize())

    def work(self) -> Reporter:
        rows, (task, methods) = self.rows.chosen, self._chooser.choice

        def report(progress: Progress) -> Report:
            require_methods(methods)
            problem = rows.problem(progress)
            ignored = problem.is_hermite and task != "coefficients"
            remarks = ["L is made of the nodes alone, so the derivatives play no part here."] * ignored
            return _report(compare(problem, [task], methods, progress), rows.note(progress), remarks)

        return report

    def show_report(self, report: Report) -> None:
        self.table.show_outcomes(report.table)
        self._fit_table(len(report.table))
        if report.figures[_PLOT].x_label != self.plot.x_label:
            self.plot.reset_view()
        super().show_report(report)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    def script_lines(self) -> list[str]:
        task, methods = self._chooser.choice
        return [
            *self.rows.chosen.script_lines(),
            f"outcomes = newtonhra.compare(problem, [{task!r}], {methods!r})",
            "show(tables.comparison_table(outcomes))  # outcomes[i].errors has the error of each entry",
        ]
