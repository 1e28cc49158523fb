"""The curve at typed or pasted points."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Slot
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QPlainTextEdit

from newtonhra import tables
from newtonhra.problem import grid
from newtonhra.progress import Progress
from newtonhra.reading import read_points_text

from ...widgets import EVERY_DIGIT
from ..base import Panel
from ..controls import Control, is_history_key
from ..views import Report, Reporter
from .drawing import curve_name
from .source import Source
from .table_views import NumbersView, marks

_DEFAULT_POINTS = 11
_LONGEST_SHOWN = 10_000
"""Characters. Laying out more would hold up the window."""

_COLUMNS = {
    "x": ("x", 12, "The point, exactly as you wrote it. A date is given in the nodes' unit."),
    "value": ("p(x)", EVERY_DIGIT, "The interpolant at x, or the derivative chosen above the plot."),
    "abs_error_bound": ("error bound", 2, "The value differs from the exact interpolant's by at most this."),
    "lebesgue": (
        "Λ(x)",
        3,
        "The Lebesgue function: errors of at most e in the data's values move p(x) by at most Λ(x)·e.",
    ),
}


class PointsBox(QPlainTextEdit, Control):
    """All that is typed during one visit is one undo step."""

    def __init__(self, panel: Panel):
        super().__init__()
        self.bind(panel, "points", "One point a line, or one line of them. Fractions such as 1/3 are exact.")
        self.setAccessibleName("Points")
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.textChanged.connect(self._edited)

    def show_value(self, value: Any) -> None:
        long = len(value) > _LONGEST_SHOWN
        self.setPlaceholderText(
            "The pasted points are in the table below. Type or paste to replace them."
            if long
            else "Type or paste points here: numbers, or dates where the nodes are dates."
        )
        if self.toPlainText() != (shown := "" if long else value):
            with QSignalBlocker(self):
                self.setPlainText(shown)

    @Slot()
    def _edited(self) -> None:
        self._panel.set_settings({"points": self.toPlainText()}, merge="points")

    def insertFromMimeData(self, source: QMimeData) -> None:
        if len(text := source.text()) <= _LONGEST_SHOWN:
            self.insertPlainText(text)
            return
        self.textCursor().removeSelectedText()
        self._panel.set_settings({"points": f"{self.toPlainText()}\n{text}".strip()}, merge="points")

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._panel.document.end_merge()
        super().focusOutEvent(event)

    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) else super().event(event)


class EvaluationView(NumbersView):
    title = "Evaluate"
    export_title = "Values at the Points"
    summary = "The curve or its derivative at points that you type or paste."
    name = "values"
    settings = ("window", "points", "derivative")

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.points = PointsBox(panel)
        self.add_table([self.points], _COLUMNS)

    def load_settings(self) -> None:
        self.titles["value"] = curve_name(self.source().order)
        self.table.horizontalHeader().viewport().update()

    def marked_order(self) -> int:
        return self.source().order

    def work(self) -> Reporter:
        source, order, text = self.source(), self.source().order, self.panel.settings["points"]

        def report(progress: Progress) -> Report:
            curve = source.curve(progress)
            if text.strip():
                points: Any = read_points_text(text, source.conventions, progress=progress)
                notes, warnings = list(points.notes), points.warnings
            else:
                points = grid(*curve.problem.nodes.span, _DEFAULT_POINTS)
                notes, warnings = (
                    [f"Until you give points, {_DEFAULT_POINTS} equally spaced ones are used."],
                    (),
                )
            low, high = curve.problem.nodes.span
            if beyond := sum(not low <= point <= high for point in points):
                share = f"{beyond:,} of {len(points):,} points" if len(points) > 1 else "The point is"
                notes.append(f"{share} beyond the nodes, where a polynomial is a poor guide.")
            if source.time_axis:
                notes.append(f"x is in {source.time_axis}.")
            evaluation = curve.evaluate(points, order, progress)
            table = tables.evaluation_table(evaluation)
            # The plot already warns of the curve as a whole.
            general = curve.warnings(progress)
            warnings += tuple(one for one in table.warnings if not one.endswith(general))
            return Report(
                table, " ".join(notes), warnings, marks=marks("evaluated", points, evaluation.values)
            )

        return report

    def script_lines(self) -> list[str]:
        source, text = self.source(), self.panel.settings["points"]
        points = [
            "from newtonhra import grid",
            f"points = grid(*problem.nodes.span, {_DEFAULT_POINTS})",
        ]
        if text.strip():
            points = [
                "from newtonhra.reading import read_points_text",
                *source.conventions_lines(),
                f"points = read_points_text({text!r}, conventions)",
            ]
        order = self.source().order
        return [*points, source.curve_line(), f"show(tables.evaluation_table(p.evaluate(points, {order})))"]
