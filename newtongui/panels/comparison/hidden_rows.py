"""Which way of interpolating suits these data: each is scored on rows that it was not shown."""

from __future__ import annotations

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QAbstractItemView

from newtonhra import tables
from newtonhra.comparison import HiddenRowScore, compare_on_hidden_rows
from newtonhra.progress import Progress

from ...plots import BarChart
from ...state import Part
from ...study import CURVE_KEY, curve_settings, interpolation_window
from ...widgets import TableView
from ..base import Panel
from ..controls import Count, control_row, result_button
from ..figures import Bars, Figure
from ..neighbours import is_reshaped
from ..views import Report, Reporter, View, split

DEFAULTS = {"hidden_step": 2}

_PLOT = "hidden-row-errors"
_LONGEST_STEP = 1_000
_OWN_NAMES: dict[int | str | None, str] = {None: "All rows", "auto": "Automatic rows"}
_COLUMNS = {
    "method": ("method", "The curves of this program by their neighbouring rows, and SciPy's interpolants."),
    "typical_error": (
        "typical\nerror",
        "The geometric mean of the misses, each with half a last digit added.",
    ),
    "worst_error": ("worst\nerror", "The largest miss. The export says where it is."),
    "against_best": ("against\nSciPy", "The typical error over that of SciPy's best. Below 1 is better."),
    "covered": (
        "within\nthe ±",
        "The share of the hidden rows that lie within our estimate. SciPy gives none.",
    ),
    "looseness": ("± over\nerror", "How many times larger our estimate is than the miss, typically."),
}


def _name(score: HiddenRowScore) -> str:
    if not score.is_ours:
        return score.method
    return _OWN_NAMES.get(score.window, f"{score.window} rows")


class HiddenRowsView(View):
    title = "Hidden Rows"
    summary = "Hide some of your rows, and see how well each curve and each of SciPy's predicts them."
    name, export_title = "hidden-rows", "Errors on Hidden Rows"
    parts, settings = Part.CURVE | Part.LABELS, tuple(DEFAULTS)

    def __init__(self, panel: Panel):
        super().__init__(panel)
        self._scores: list[HiddenRowScore] = []
        self.step = Count(
            panel, "hidden_step", 2, _LONGEST_STEP, "The rows in between are hidden, and predicted."
        )
        tip = "Make the curve with the neighbouring rows that are selected below."
        self.use = result_button("Use for the Curve", "Use the selected rows for the curve", tip, self._use)
        self.table = TableView(
            panel.runner,
            self.name,
            titles={name: title for name, (title, _) in _COLUMNS.items()},
            tooltips={name: tip for name, (_, tip) in _COLUMNS.items()},
            digits=2,
        )
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.selectionModel().selectionChanged.connect(self._offer)
        self.plot = self.add_plot(_PLOT, "Typical Error on Hidden Rows", BarChart())
        self.results = split((self.table, 70), (self.plot, 30))
        self.column.addWidget(control_row(("Keep one row in", self.step), self.use))
        self.column.addWidget(self.results, 1)
        self.column.addWidget(self.note)

    def work(self) -> Reporter:
        snapshot, step = self.panel.document.snapshot, self.step.value()
        options, study = curve_settings(snapshot.study), snapshot.study

        def report(progress: Progress) -> Report:
            problem, precision = snapshot.problem(progress), options.get("precision")
            found = compare_on_hidden_rows(problem, step, precision=precision, progress=progress)
            table = tables.hidden_rows_table(found)
            by_method = {score.method: score for score in found.scores}
            scores = [by_method[method] for method in table.column("method")]
            bars = Bars(
                table.column("typical_error"),
                first=1,
                labels=list(map(_name, scores)),
                highlight=[place for place, score in enumerate(scores) if not score.is_ours],
                highlight_name="SciPy",
            )
            figure = Figure(
                "Typical error", "method, by its number", study.names[study.active], bars, log_y=True
            )
            notes = [f"{_name(scores[0])} came nearest.", *table.notes]
            if is_reshaped(study):
                notes.append("Scales, periods, breaks, gaps and “No overshoot” play no part here.")
            return Report(table, " ".join(notes), figures={_PLOT: figure}, result=scores)

        return report

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        table, scores = report.table, report.result
        self._scores, window = scores, interpolation_window(self.panel.document.study)

        def text(row: int, column: int) -> str | None:
            if table.names[column] == "covered" and scores[row].covered is not None:
                return f"{int(100 * scores[row].covered)}%"
            if isinstance(cell := table.cell(row, column), float) and 99 < cell < 1e6:
                return f"{float(f'{cell:.2g}'):.0f}"
            in_use = scores[row].is_ours and scores[row].window == window
            return None if column else f"{row + 1}) {_name(scores[row])}{' (in use)' * in_use}"

        self.table.set_table(table, lambda row, _: None if scores[row].is_ours else "muted", text)
        self.table.setColumnHidden(table.names.index("worst_at"), True)
        self.table.setMaximumWidth(self.table.horizontalHeader().length() + 24)  # the plot gets the rest
        self._offer()

    def clear(self) -> None:
        super().clear()
        self._scores = []
        self.table.clear()
        self._offer()

    def _selected(self) -> HiddenRowScore | None:
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        return self._scores[rows[0]] if len(rows) == 1 and rows[0] < len(self._scores) else None

    @Slot()
    def _offer(self) -> None:
        score = self._selected()
        self.use.setEnabled(score is not None and score.is_ours)

    @Slot()
    def _use(self) -> None:
        if (score := self._selected()) is not None:
            self.table.clearSelection()
            self.panel.document.set_settings(
                CURVE_KEY, {"window": score.window}, None, "choose neighbouring rows"
            )

    def script_lines(self) -> list[str]:
        arguments = f"problem, {self.step.value()}, precision=options.get('precision')"
        return [f"show(tables.hidden_rows_table(newtonhra.compare_on_hidden_rows({arguments})))"]
