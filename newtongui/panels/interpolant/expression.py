"""The curve as a formula to take away."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit

from newtonhra.expression import LANGUAGES
from newtonhra.output import Table
from newtonhra.progress import Progress

from ...widgets import announce
from ..base import Panel
from ..controls import Choice, Field, control_row, result_button
from ..views import Report, Reporter
from .source import CURVE_LINE, Source
from .table_views import NO_RESULT, CurveView

_NAMES = {"excel": "Excel", "python": "Python", "c": "C", "latex": "LaTeX", "text": "Plain text"}
_USUAL_CELL = "A1"
_LONGEST_SHOWN = 20_000
"""Characters. Laying out more would hold up the window."""
_ENDS = {"from": "From", "to": "To"}


class ExpressionView(CurveView):
    title = "Formula"
    export_title = "Formula"
    summary = "The curve as a formula for Excel, Python, C, LaTeX or plain text, with its measured error."
    name = "formula"
    settings = ("language", "cell", *_ENDS)
    share = 50

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        languages = {name: _NAMES.get(name, name) for name in LANGUAGES}
        self.language = Choice(panel, "language", languages, "The program that the formula is written for.")
        self.language.setAccessibleName("Language")
        cell = Field(panel, "cell", _USUAL_CELL, "The spreadsheet's cell that holds x.")
        cell.setMaximumWidth(cell.fontMetrics().averageCharWidth() * 8)
        self.cell = control_row(("x in", cell), stretch=False)
        self.copy = result_button(
            "Copy", "Copy the formula", "Put the whole formula on the clipboard.", self._copy
        )
        self.buttons.append(self.copy)
        tip = "The formula holds only the pieces of the curve in this interval."
        low, high = Field(panel, "from", "first row", tip), Field(panel, "to", "last row", tip)
        self.results = self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setAccessibleName("Formula")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.column.addWidget(control_row(self.language, self.cell, right=[self.copy]))
        self.column.addWidget(control_row((_ENDS["from"], low), (_ENDS["to"], high), stretch=False))
        self.column.addWidget(self.text, 1)
        self.column.addWidget(self.note)

    def load_settings(self) -> None:
        language = self.language.currentData()
        self.cell.setVisible(language == "excel")
        wrap = QPlainTextEdit.LineWrapMode
        self.text.setLineWrapMode(wrap.NoWrap if language in ("python", "c") else wrap.WidgetWidth)

    def _choices(self) -> tuple[str, str]:
        language = self.language.currentData()
        return language, (language == "excel" and self.panel.settings["cell"]) or _USUAL_CELL

    def work(self) -> Reporter:
        source, (language, cell), settings = self.source(), self._choices(), self.panel.settings
        low, high = (partial(source.point, settings[name], label) for name, label in _ENDS.items())

        def report(progress: Progress) -> Report:
            formula = source.curve(progress).expression(
                language,
                between=(low(), high()),
                x_name=source.x_name,
                y_name=source.y_name,
                cell=cell,
                progress=progress,
            )
            notes = [*formula.notes, *[f"x is in {source.time_axis}."] * bool(source.time_axis)]
            if not source.is_one_polynomial and source.window is not None:
                notes.append("For one polynomial, set Neighbouring rows to All.")
            table = Table.of(
                {"language": [language], "measured_error": [formula.error], "formula": [str(formula)]}
            )
            return Report(table, " ".join(notes), formula.warnings, result=str(formula))

        return report

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        rest = len(report.result) - _LONGEST_SHOWN
        more = f"\n… and {rest:,} more characters, which Copy includes." * (rest > 0)
        self.text.setPlainText(report.result[:_LONGEST_SHOWN] + more)

    def clear(self) -> None:
        self.text.clear()
        self.note.setText(NO_RESULT)

    @Slot()
    def _copy(self) -> None:
        self.when_answered(self._copy_formula)

    def _copy_formula(self, report: Report) -> None:
        QGuiApplication.clipboard().setText(report.result)
        announce(self, "Copied the formula")

    def script_lines(self) -> list[str]:
        language, cell = self._choices()
        ends = ", ".join(self.source().point_code(self.panel.settings[name]) for name in _ENDS)
        arguments = f"{language!r}, between=({ends}), x_name=x_name, y_name=y_name, cell={cell!r}"
        return [*self.source().conventions_lines(), CURVE_LINE, f"print(p.expression({arguments}))"]
