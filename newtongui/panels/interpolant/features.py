"""Roots, extrema and the integral over an interval."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import ClassVar

from PySide6.QtCore import Qt

from newtonhra import tables
from newtonhra.interpolant import Limits
from newtonhra.output import display_text
from newtonhra.progress import Progress

from ...state import Part
from ...widgets import EVERY_DIGIT, TableView
from ..base import Export, Panel
from ..controls import Field, control_row
from ..views import Report, Reporter, table_export
from .source import Source
from .table_views import NumbersView, marks

_BOUND = "It differs from the exact interpolant's by at most this."
_AS_SHOWN = "It covers the rounding on screen too. Point at a cell for the bound with every digit kept."
_COLUMNS = {
    "kind": ("kind", 0, "At a root p(x) = 0. At a minimum or a maximum the slope is 0 and changes sign."),
    "x": ("x", 12, "Where it is. Point at a cell to see every digit."),
    "x_error_bound": ("± x", 2, f"A bound on the error of x. {_AS_SHOWN}"),
    "value": ("p(x)", 10, "The interpolant there."),
    "abs_error_bound": ("± p", 2, f"A bound on the error of p(x). {_AS_SHOWN}"),
    "multiplicity": (
        "×",
        6,
        "The multiplicity of a root: 1 where the curve crosses zero, 2 where it touches.",
    ),
}
_ENDS = {"from": "From", "to": "To"}


class FeaturesView(NumbersView):
    title = "Roots and Integral"
    export_title = "Roots and Extrema"
    summary = "The integral of the curve over an interval, and its roots, minima and maxima there."
    name = "roots-and-extrema"
    settings = ("window", *_ENDS)
    bounded: ClassVar = {"x_error_bound": "x", "abs_error_bound": "value"}

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        tip = "An end of the interval: a number, or a date where the nodes are dates."
        self.low, self.high = (
            Field(panel, "from", "smallest node", tip),
            Field(panel, "to", "largest node", tip),
        )
        self.integral = TableView(
            panel.runner,
            "integral",
            titles={"integral": "integral of p", "abs_error_bound": "error bound"},
            tooltips={
                "integral": "The area under the curve, negative below zero.",
                "abs_error_bound": _BOUND,
            },
            digits={"integral": EVERY_DIGIT, "abs_error_bound": 2, "from": 12, "to": 12},
        )
        self.integral.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.integral.setFixedHeight(3 * self.integral.verticalHeader().defaultSectionSize())
        ends = control_row((_ENDS["from"], self.low), (_ENDS["to"], self.high), stretch=False)
        self.add_table([ends, self.integral], _COLUMNS)
        panel.add_task(
            "integral",
            self._integral_work,
            self._show_integral,
            view=self.integral,
            clear=self.integral.clear,
            parts=Part.DATA | Part.LABELS,
            settings=("window", *_ENDS),
        )

    def _show_integral(self, report: Report) -> None:
        self.integral.set_table(report.table)
        header = self.integral.horizontalHeader()
        for place, name in enumerate(["integral", "abs_error_bound"]):  # long limits must not hide these
            header.moveSection(header.visualIndex(report.table.names.index(name)), place)

    def show_report(self, report: Report) -> None:
        """Far from 0, as with timestamps, the usual digits would make neighbouring points look the same."""
        assert isinstance(self._digits, dict)
        places, usual = report.table.column("x"), _COLUMNS["x"][1]
        crowded = any(display_text(a, 6) == display_text(b, 6) for a, b in pairwise(places))
        self._digits["x"] = EVERY_DIGIT if crowded else usual
        super().show_report(report)

    def _limits(self) -> Callable[[], Limits]:
        source, settings = self.source(), self.panel.settings
        low, high = (partial(source.point, settings[name], label) for name, label in _ENDS.items())
        return lambda: (low(), high())

    def _integral_work(self) -> Reporter:
        source, limits = self.source(), self._limits()
        return lambda progress: Report(tables.integral_table(source.curve(progress), *limits(), progress))

    def work(self) -> Reporter:
        source, limits = self.source(), self._limits()

        def report(progress: Progress) -> Report:
            curve = source.curve(progress)
            table = tables.feature_table(curve, progress, limits())
            (low, high), span = sorted(curve.limits(*limits())), curve.problem.nodes.span
            roots = table.column("kind").count("root")
            note = (
                f"From {display_text(low)} to {display_text(high)}: {_counted(roots, 'root', 'roots')} and "
                f"{_counted(len(table) - roots, 'minimum or maximum', 'minima and maxima')}."
            )
            if source.window is not None:
                note += " Corners and jumps, where one window hands over to the next, are not listed."
            beyond = low < span[0] or high > span[1]
            warnings = (
                "The interval reaches beyond the nodes, where a polynomial is a poor guide.",
            ) * beyond
            found = marks("roots and extrema", table.column("x"), table.column("value"))
            return Report(table, note, warnings, marks=found)

        return report

    def exports(self) -> list[Export]:
        return [*super().exports(), table_export("integral", "Integral", self._integral_work())]

    def script_lines(self) -> list[str]:
        source, texts = self.source(), [self.panel.settings[name] for name in _ENDS]
        ends = ", ".join(f"conventions.point({text!r})" if text else "None" for text in texts)
        return [
            *(source.conventions_lines() if any(texts) else ()),
            source.curve_line(),
            f"limits = {ends}",
            "show(tables.integral_table(p, *limits))",
            "show(tables.feature_table(p, between=limits))",
        ]


def _counted(count: int, one: str, many: str) -> str:
    return f"no {one}" if not count else f"1 {one}" if count == 1 else f"{count:,} {many}"
