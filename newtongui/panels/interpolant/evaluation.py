"""The polynomial at typed or pasted points, with every digit, its proven bound and the Lebesgue function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from newtonhra import tables
from newtonhra.problem import grid
from newtonhra.progress import Progress

from ...widgets import EVERY_DIGIT
from ..base import Panel
from ..controls import control_row
from ..points_box import PointsBox
from ..views import Report, Reporter, order_columns
from .samples import curve_name
from .source import CURVE_LINE, Source
from .table_views import ABSOLUTE_BOUND, UNCERTAINTY, WHOLE_ERROR, NumbersView, marks

_DEFAULT_POINTS = 11

_COLUMNS = {
    "x": ("x", 12, "The point, exactly as you wrote it. A date is given in the nodes' unit."),
    "value": ("p(x)", EVERY_DIGIT, "The curve at x, or the derivative chosen under More."),
    "error_estimate": ("whole error,\nestimated", 2, WHOLE_ERROR),
    "uncertainty": ("standard\nuncertainty", 2, UNCERTAINTY),
    "abs_error_bound": (
        ABSOLUTE_BOUND,
        2,
        "Arithmetic alone: the value differs from that of the exact polynomial by at most this. It does not "
        "say how near that polynomial is to the truth.",
    ),
    "lebesgue": (
        "Λ(x)",
        3,
        "The Lebesgue function: errors of at most e in the data's values move p(x) by at most Λ(x)·e.",
    ),
}


class EvaluationView(NumbersView):
    title = "Bounds"
    export_title = "Values with Their Bounds"
    summary = "The curve at your points with every digit, the proven bound on its arithmetic, and Λ(x)."
    name = "values"
    settings = ("points", "derivative")

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.points = PointsBox(panel, "points", "type or paste")
        self.add_table([control_row(("Points", self.points), stretch=False)], _COLUMNS)

    def load_settings(self) -> None:
        self.titles["value"] = curve_name(self.source().order)
        self.table.horizontalHeader().viewport().update()

    def marked_order(self) -> int:
        return self.source().order

    def work(self) -> Reporter:
        source, text = self.source(), self.panel.settings["points"]

        def report(progress: Progress) -> Report:
            curve = source.curve(progress)
            if text.strip():
                points: Any = source.points(text, progress)
                notes, warnings = list(points.notes), points.warnings
            else:
                low, high = curve.problem.nodes.span
                points, warnings = grid(low, high, _DEFAULT_POINTS), ()
                notes = [f"Until you give points, {_DEFAULT_POINTS} equally spaced ones are used."]
            if source.time_axis:
                notes.append(f"x is in {source.time_axis}.")
            evaluation = curve.evaluate(points, source.order, progress)
            table = tables.evaluation_table(evaluation)
            # The plot already warns of the curve as a whole.
            general = curve.warnings(progress)
            warnings += tuple(one for one in table.warnings if not one.endswith(general))
            return Report(
                table, " ".join(notes), warnings, marks=marks("evaluated", points, evaluation.values)
            )

        return report

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        order_columns(self.table, _COLUMNS)

    def script_lines(self) -> list[str]:
        source, text = self.source(), self.panel.settings["points"]
        usual = [f"points = newtonhra.grid(*problem.nodes.span, {_DEFAULT_POINTS})"]
        return [
            *(source.points_lines(text) if text.strip() else usual),
            CURVE_LINE,
            f"show(tables.evaluation_table(p.evaluate(points, {source.order})))",
        ]
