"""The views that answer with a table: many points, a resampled grid, and the coefficients."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QGridLayout, QPushButton

from newtonhra import step_points, tables
from newtonhra.arithmetic import ExactVector, exact_text, parse_number, to_real
from newtonhra.limits import check_grid_size
from newtonhra.output import bound_text, display_text
from newtonhra.problem import Nodes
from newtonhra.progress import Progress, silent
from newtonhra.reading import read_pairs_text

from ..panels.base import Panel
from ..panels.controls import Choice, Field, Switch, control_row
from ..panels.points_box import PointsBox
from ..panels.views import Report
from ..widgets import EVERY_DIGIT, ElidedLabel, TableView, export_table, plain_label
from .source import Source, source_of
from .surface_view import SurfaceView

_ORDERS = {"value": (0, 0), "dx": (1, 0), "dy": (0, 1), "dxx": (2, 0), "dxy": (1, 1), "dyy": (0, 2)}
_QUESTIONS = {
    "value": "the value at x, y",
    "where": "x for y, value",
    "dx": "∂/∂x at x, y",
    "dy": "∂/∂y at x, y",
    "dxx": "∂²/∂x² at x, y",
    "dxy": "∂²/∂x∂y at x, y",
    "dyy": "∂²/∂y² at x, y",
}
_ENDS = {"from": "From", "to": "To", "step": "Step"}
RESAMPLING = tuple(f"{axis}_{end}" for axis in "xy" for end in _ENDS)


class _TableView(SurfaceView):
    def add_table(self, **options: Any) -> None:
        self.table = self.results = TableView(self.panel.runner, self.name, **options)
        self.column.addWidget(self.table, 1)
        self.column.addWidget(self.note)

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        self.table.set_table(report.table)

    def clear(self) -> None:
        super().clear()
        self.table.clear()


def _pairs(source: Source, settings: dict[str, Any], progress: Progress) -> tuple[ExactVector, ExactVector]:
    if not settings["points"].strip():
        return ExactVector([]), ExactVector([])
    names = source.sheet.names
    pairs = read_pairs_text(
        settings["points"], names[1:] if settings["question"] == "where" else names, progress
    )
    return pairs.x, pairs.y


class PointsView(_TableView):
    name = "points"
    title = "Many Points"
    summary = "Values or partial derivatives at typed or pasted points, and x for a given y and value"
    export_title = "The answers at the typed points"
    explanation = "Each error is an estimate of the whole error. Copies and exports have every digit."
    settings = ("points", "question")

    def __init__(self, panel: Panel):
        super().__init__(panel)
        self.question = Choice(panel, "question", _QUESTIONS, "What to find for each pair of numbers")
        self.points = PointsBox(panel, "points", "two numbers on each line, or paste two columns")
        self.points.setToolTip("Two numbers for each question. Shift+Enter starts a new line.")
        self.column.addWidget(control_row(("Find", self.question), ("Pairs", self.points), stretch=False))
        self.add_table(digits=10)

    @staticmethod
    def report(source: Source, settings: dict[str, Any], progress: Progress) -> Report:
        surface, pairs = source.surface(progress), _pairs(source, settings, progress)
        if settings["question"] == "where":
            return Report(tables.surface_where_table(surface, zip(*pairs, strict=True), progress))
        order = _ORDERS.get(settings["question"], (0, 0))
        table = tables.surface_table(surface.evaluate(*pairs, order, progress))
        return Report(table, warnings=table.warnings)

    def show_report(self, report: Report) -> None:
        table, question = report.table, self.panel.settings["question"]
        x_name, y_name, name = source_of(self.panel.document.study).sheet.names
        first = table.names.index("x" if "x_error" in table.names else "value")

        def text(row: int, column: int) -> str | None:
            value, error = table.cell(row, first), table.cell(row, first + 1)
            return (
                tables.rounded_pair(value, error)[column - first]
                if value is not None and column - first in (0, 1)
                else None
            )

        self.table.set_table(table, lambda row, _: "caution" if table.cell(row, 4) else None, text)
        asked = name if question in ("value", "where") else _QUESTIONS.get(question, name).partition(" ")[0]
        self.table.set_titles({"x": x_name, "y": y_name, "value": asked, "error": "±", "x_error": "±"})

    def last_lines(self) -> list[str]:
        settings = self.panel.settings
        first, second = (
            part.texts() for part in _pairs(source_of(self.panel.document.study), settings, silent)
        )
        if settings["question"] == "where":
            return [f"show(tables.surface_where_table(s, zip({first!r}, {second!r})))"]
        order = _ORDERS.get(settings["question"], (0, 0))
        return [f"show(tables.surface_table(s.evaluate({first!r}, {second!r}, {order})))"]


def _usual_ends(nodes: Nodes) -> tuple[str, str, str]:
    """The whole axis, in round steps of about half the table's own."""
    low, high = nodes.span
    half = (high - low) / min(2 * len(nodes) - 2, 400) if high > low else 1
    digit, power = f"{to_real(Fraction(half)):.15e}".split("e")
    return (
        exact_text(low),
        exact_text(high),
        exact_text(parse_number(f"{max(d for d in (1, 2, 2.5, 5) if d <= float(digit))}e{power}")),
    )


def _ends(source: Source, settings: dict[str, Any], progress: Progress) -> dict[str, str]:
    problem = source.usable(progress).problem
    usual = (*_usual_ends(problem.x), *_usual_ends(problem.y))
    return {key: settings[key] or default for key, default in zip(RESAMPLING, usual, strict=True)}


class ResampleView(_TableView):
    name = "resampled"
    title = "Resample"
    summary = "The table on other headings, to copy or export"
    export_title = "The resampled table"
    settings = (*RESAMPLING, "resample_errors")

    def __init__(self, panel: Panel):
        super().__init__(panel)
        self.labels = [ElidedLabel(), ElidedLabel()]
        self.fields = {
            key: Field(panel, key, "", "Leave it empty for what is shown in grey") for key in RESAMPLING
        }
        self.errors = Switch(
            panel, "resample_errors", "Show the errors", "The estimated error of each value, in its place"
        )
        self.export = QPushButton("Export…")
        self.export.clicked.connect(self._export)
        form = QGridLayout()
        for row, axis in enumerate("xy"):
            self.labels[row].setMaximumWidth(150)
            form.addWidget(self.labels[row], row, 0)
            for column, (end, text) in enumerate(_ENDS.items()):
                self.fields[f"{axis}_{end}"].setAccessibleName(f"{axis} {end}")
                form.addWidget(plain_label(text), row, 1 + 2 * column)
                form.addWidget(self.fields[f"{axis}_{end}"], row, 2 + 2 * column)
            form.addWidget((self.errors, self.export)[row], row, 7)
        self.column.addLayout(form)
        self.add_table(digits=8)

    def show_names(self, names: tuple[str, str, str]) -> None:
        for label, name in zip(self.labels, names, strict=False):
            label.setText(name)

    @staticmethod
    def report(source: Source, settings: dict[str, Any], progress: Progress) -> Report:
        ends = _ends(source, settings, progress)
        x, y = (step_points(*(ends[f"{axis}_{end}"] for end in _ENDS)) for axis in "xy")
        check_grid_size(len(x), len(y))
        surface = source.surface(progress)
        values, errors = (tables.resampled_table(surface, x, y, kind, progress) for kind in (False, True))
        size = f"{len(x):,} × {len(y):,}"
        if settings["resample_errors"]:
            return Report(errors, f"{size} estimated errors.", errors.warnings, result=(ends, None))
        note = (
            f"{size} values, each rounded here to its estimated error. Copies and exports have every digit."
        )
        return Report(values, note, values.warnings, result=(ends, errors))

    def show_report(self, report: Report) -> None:
        (ends, errors), table = report.result, report.table

        def text(row: int, column: int) -> str | None:
            if not column or (cell := table.cell(row, column)) is None:
                return None
            return (
                bound_text(cell) if errors is None else tables.rounded_pair(cell, errors.cell(row, column))[0]
            )

        self.table.set_table(table, text=text)
        self.note.setText(report.note)
        for key, end in ends.items():
            self.fields[key].setPlaceholderText(display_text(parse_number(end)))

    @Slot()
    def _export(self) -> None:
        work = self.work()
        export_table(self, self.panel.runner, self.name, lambda progress: work(progress).table)

    def last_lines(self) -> list[str]:
        settings = self.panel.settings
        ends = list(_ends(source_of(self.panel.document.study), settings, silent).values())
        return [
            f"new_x, new_y = newtonhra.step_points(*{ends[:3]!r}), newtonhra.step_points(*{ends[3:]!r})",
            f"show(tables.resampled_table(s, new_x, new_y, errors={settings['resample_errors']}))",
        ]


class CoefficientsView(_TableView):
    name = "coefficients"
    title = "Coefficients"
    summary = "The Newton coefficients of the one polynomial through every cell, with proven bounds"
    export_title = "Newton coefficients"

    def __init__(self, panel: Panel):
        super().__init__(panel)
        tips = {
            "k": "The order in x: the coefficient multiplies (x − x₀)···(x − xₖ₋₁)",
            "l": "The order in y, likewise",
            "rel_error_bound": "Proven, relative to the coefficient, and for arithmetic alone",
        }
        self.add_table(
            digits={"coefficient": EVERY_DIGIT, "rel_error_bound": 2},
            tooltips=tips,
            titles={"rel_error_bound": "relative arithmetic bound"},
        )

    @staticmethod
    def report(source: Source, settings: dict[str, Any], progress: Progress) -> Report:
        table = tables.surface_coefficient_table(source.surface(progress, ready=False), progress)
        return Report(table, " ".join(table.notes), table.warnings)

    def last_lines(self) -> list[str]:
        return ["show(tables.surface_coefficient_table(s))"]
