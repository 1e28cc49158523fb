"""Any set of results, with their uncertainty and their covariance."""

from __future__ import annotations

from functools import partial
from typing import Any

from newtonhra.arithmetic import exact_text
from newtonhra.coefficients import BASES
from newtonhra.errors import InputError
from newtonhra.output import Table
from newtonhra.progress import Progress
from newtonhra.reading import DataTable
from newtonhra.tables import covariance_table, rounded_pair, uncertainty_table
from newtonhra.uncertainty import Propagated

from ....widgets import TableView
from ...base import Export, TableExport
from ...controls import Choice, Count, Field, control_row
from ...neighbours import typed_points
from ...points_box import PointsBox
from ...views import Report, Reporter
from .inquiry import Inquiry
from .stated_view import StatedView

_MATRICES = {"": "Uncertainties", "covariance": "Covariance", "correlation": "Correlation"}
_TOOLTIPS = {
    "uncertainty": "The standard uncertainty, by the first-order law.",
    "from_x": "What it would be if the values were exact.",
    "from_y": "What it would be if the nodes were exact.",
    "expanded": "value ± expanded has the chosen coverage.",
}
_TITLES = {"from_x": "from x", "from_y": "from y"}


def _one_a_line(text: str) -> str:
    return text.replace(" to ", "\n")


def _numbers(inquiry: Inquiry, setting: str, what: str, progress: Progress) -> list[str]:
    """What is typed in a box, as exact text. Values of y are never dates."""
    text, axis = inquiry.settings[setting], None if setting == "sought" else inquiry.study.axis
    if not text.strip():
        return []
    try:
        conventions = DataTable("x", (), (), (), (), (), (), time_axis=axis)
        return typed_points(_one_a_line(text), conventions, progress).texts()
    except InputError as error:
        raise type(error)(f"“{what}”: {error}") from None


def _questions(inquiry: Inquiry, progress: Progress) -> dict[str, Any]:
    """The keywords of ``Propagation.results``."""
    settings, limits = inquiry.settings, _numbers(inquiry, "limits", "Integral", progress)
    if len(limits) not in (0, 2):
        raise InputError("An integral needs two limits, such as 0 to 2.5.")
    return {
        "x": _numbers(inquiry, "points", "Points", progress) or [exact_text(inquiry.point(progress))],
        "order": max(settings["order"], 0),
        "integrals": [tuple(limits)] if limits else [],
        "where": _numbers(inquiry, "sought", "Find y", progress),
        "basis": settings["basis"] if settings["basis"] in BASES else None,
    }


def _found(inquiry: Inquiry, progress: Progress) -> Propagated:
    return inquiry.propagation(progress).results(**_questions(inquiry, progress), progress=progress)


def _covariance(inquiry: Inquiry, progress: Progress) -> Table:
    return covariance_table(_found(inquiry, progress), place=inquiry.place)


def _report(inquiry: Inquiry, progress: Progress) -> Report:
    found, matrix = _found(inquiry, progress), inquiry.settings["matrix"]
    if matrix in ("covariance", "correlation"):
        table = covariance_table(found, matrix == "correlation", inquiry.place)
    else:
        table = uncertainty_table(found, inquiry.coverage, inquiry.place)
    return Report(table, " ".join(table.notes), table.warnings)


class ResultsView(StatedView):
    name, title, export_title = "results", "Results", "Results with their uncertainty"
    summary = "The uncertainty of values, derivatives, an integral, inverse look-ups and coefficients."
    settings = ("coverage", "point", "points", "order", "limits", "sought", "basis", "matrix")

    def lay_out(self) -> None:
        panel, bases = self.panel, {"": "none"} | {basis: basis.capitalize() for basis in BASES}
        points = PointsBox(panel, "points", "the chosen point")
        order = Count(panel, "order", 0, 20, "The order of the derivative at the points. 0 gives values.")
        limits = Field(panel, "limits", "0 to 2.5", "The two limits of an integral.")
        sought = Field(panel, "sought", "", "Values of y. Every x at which the curve takes one is listed.")
        basis = Choice(
            panel, "basis", bases, "Adds the coefficients of the polynomial in use at the first point."
        )
        matrix = Choice(panel, "matrix", _MATRICES, "Results that share rows are correlated.")
        self.results = self.table = TableView(
            panel.runner, self.name, tooltips=_TOOLTIPS, titles=_TITLES, digits=3
        )
        self.column.addWidget(
            control_row(("Points", points), ("Derivative", order), ("Show", matrix), stretch=False)
        )
        self.column.addWidget(
            control_row(("Integral", limits), ("Find y", sought), ("Coefficients", basis), stretch=False)
        )
        self.column.addWidget(self.table, 1)
        self.column.addWidget(self.note)

    def work(self) -> Reporter:
        return partial(_report, self.statement.inquiry())

    def show_report(self, report: Report) -> None:
        table = report.table

        def meaningful(row: int, column: int) -> str | None:
            if table.names[column] != "value" or table.cell(row, column) is None:
                return None
            return rounded_pair(table.cell(row, column), table.column("uncertainty")[row])[0]

        self.table.set_table(table, text=meaningful)
        super().show_report(report)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    def exports(self) -> list[Export]:
        covariance = partial(_covariance, self.statement.inquiry())
        return [*super().exports(), TableExport("covariance", "Covariance of the results", covariance)]

    def script_lines(self) -> list[str]:
        inquiry = self.statement.inquiry()
        settings = inquiry.settings

        def numbers(name: str, otherwise: str = "[]") -> str:
            text, dates = _one_a_line(settings[name]), ", conventions" * (name != "sought")
            return f"read_points_text({text!r}{dates}).texts()" if text.strip() else otherwise

        call, matrix = f"uncertainty_table(found, {inquiry.coverage}, place)", settings["matrix"]
        if matrix in ("covariance", "correlation"):
            call = f"covariance_table(found, {matrix == 'correlation'}, place)"
        basis = settings["basis"] if settings["basis"] in BASES else None
        return [
            "from newtonhra.reading import DataTable, read_points_text",
            *inquiry.script_lines(),
            "conventions = DataTable(x_name, (), (), (), (), (), (), time_axis=time_axis)",
            f"points = {numbers('points', f'[{inquiry.point_in_python()}]')}",
            f"limits, sought = {numbers('limits')}, {numbers('sought')}",
            f"order, basis = {max(settings['order'], 0)}, {basis!r}",
            "found = propagation.results(points, order, [limits] if limits else [], sought, basis)",
            f"show(tables.{call})",
        ]
