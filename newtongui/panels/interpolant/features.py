"""Roots, extrema and the integral over an interval, each with the estimate of its whole error."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import ClassVar

from newtonhra import tables
from newtonhra.interpolant import Limits
from newtonhra.output import Table, bound_text, cell_text, display_text
from newtonhra.progress import Progress
from newtonhra.verdict import wrong_between

from ...widgets import EVERY_DIGIT
from ..base import Export, Panel
from ..cards import Answer, Cards
from ..controls import Field, Switch, control_row
from ..views import Report, Reporter, order_columns, table_export
from .answers import rounded_places, uncertainty_text
from .source import CURVE_LINE, Source
from .table_views import (
    ABSOLUTE_BOUND,
    UNCERTAINTY,
    WHOLE_ERROR,
    NumbersView,
    marks,
    rounded_cells,
)

_AS_SHOWN = "It covers the rounding on screen too. Point at a cell for the bound with every digit kept."
_COLUMNS = {
    "kind": ("kind", 0, "At a root p(x) = 0. At a minimum or a maximum the curve turns."),
    "x": ("x", 12, "Where it is. Point at a cell to see every digit."),
    "error_estimate": ("error", 2, WHOLE_ERROR),
    "uncertainty": ("uncertainty", 2, UNCERTAINTY),
    "x_error_bound": (ABSOLUTE_BOUND, 2, f"Arithmetic alone moves x by at most this. {_AS_SHOWN}"),
    "value": ("p(x)", 10, "The curve there."),
    "value_error_estimate": ("error", 2, WHOLE_ERROR),
    "value_uncertainty": ("uncertainty", 2, UNCERTAINTY),
    "abs_error_bound": (ABSOLUTE_BOUND, 2, f"Arithmetic alone moves p(x) by at most this. {_AS_SHOWN}"),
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
    settings = (*_ENDS, "every_digit")
    share = 62
    bounded: ClassVar = {"x_error_bound": "x", "abs_error_bound": "value"}

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        tip = "An end of the interval: a number, or a date where the nodes are dates."
        self.low, self.high = Field(panel, "from", "first row", tip), Field(panel, "to", "last row", tip)
        self.more_digits = Switch(
            panel,
            "every_digit",
            "Bounds",
            "Show more digits than the data support, each number with the proven bound on its arithmetic.",
        )
        self.integral = Cards("Integral")
        self.integral.copy_action.triggered.connect(self._copy_integral)
        ends = control_row(
            (_ENDS["from"], self.low), (_ENDS["to"], self.high), self.more_digits, stretch=False
        )
        self.add_table([ends, self.integral], _COLUMNS)
        self.integral_task = panel.add_task(
            "integral",
            self._integral_work,
            lambda report: self.integral.show_answers([report.result]),
            view=self.integral,
            clear=lambda: self.integral.show_answers([Answer("Integral", "")]),
            parts=self.parts,
            settings=self.settings,
        )

    def _copy_integral(self) -> None:
        if report := self.integral_task.result:
            self.copy_table(report.table)

    def cell_texts(self, table: Table) -> Callable[[int, int], str | None] | None:
        axis, place = self.source().time_axis, table.names.index
        if self.more_digits.isChecked():
            return None
        x = rounded_places(table, axis, table.column("x"), place("x"), place("error_estimate"))
        y = rounded_cells(table, {place("value"): place("value_error_estimate")})

        def text(row: int, column: int) -> str | None:
            says_nothing = table.column("kind")[row] == "root" and table.names[column].startswith("value_")
            return "" if says_nothing else x(row, column) or y(row, column)

        return text

    def show_report(self, report: Report) -> None:
        """Far from 0, as with timestamps, the usual digits would make neighbouring points look the same."""
        assert isinstance(self._digits, dict)
        places, usual = report.table.column("x"), _COLUMNS["x"][1]
        crowded = any(display_text(a, 6) == display_text(b, 6) for a, b in pairwise(places))
        self._digits["x"] = EVERY_DIGIT if crowded else usual
        super().show_report(report)
        order_columns(self.table, _COLUMNS)
        for name in self.bounded:
            self.table.setColumnHidden(report.table.names.index(name), not self.more_digits.isChecked())
        simple = set(report.table.column("multiplicity")) <= {None, 1}
        self.table.setColumnHidden(report.table.names.index("multiplicity"), simple)

    def _limits(self) -> Callable[[], Limits]:
        source, settings = self.source(), self.panel.settings
        low, high = (partial(source.point, settings[name], label) for name, label in _ENDS.items())
        return lambda: (low(), high())

    def _integral_work(self) -> Reporter:
        source, limits, in_full = self.source(), self._limits(), self.more_digits.isChecked()

        def report(progress: Progress) -> Report:
            table = tables.integral_table(source.curve(progress), *limits(), progress)
            found = dict(zip(table.names, next(table.rows()), strict=True))
            ends = " to ".join(source.node_text(found[name]) for name in _ENDS)
            question = f"Integral of {source.y_name} from {ends}"
            if found["integral"] is None:
                return Report(table, result=Answer(question, "", doubt=" ".join(table.warnings)))
            digits = (
                f"Every digit: {cell_text(found['integral'])}. Arithmetic alone moves it by at most "
                f"{bound_text(found['abs_error_bound'])}, in absolute terms."
            )
            details = [digits] * in_full
            if source.time_axis:
                details.append(f"Time is counted in {source.time_axis.unit}.")
            reading = tables.plus_minus(found["integral"], found["error_estimate"])
            uncertainty = uncertainty_text(found.get("uncertainty"))
            doubt = "See the warning below. " * bool(table.warnings) + _resting(source, limits(), progress)
            return Report(
                table, result=Answer(question, reading, " ".join(details), doubt.strip(), digits, uncertainty)
            )

        return report

    def work(self) -> Reporter:
        source, limits = self.source(), self._limits()

        def report(progress: Progress) -> Report:
            curve = source.curve(progress)
            table = tables.feature_table(curve, progress, limits())
            (low, high), span = sorted(curve.limits(*limits())), curve.problem.nodes.span
            roots = table.column("kind").count("root")
            note = (
                f"{_counted(roots, 'root', 'roots').capitalize()} and "
                f"{_counted(len(table) - roots, 'minimum or maximum', 'minima and maxima')} in the interval."
            )
            beyond = low < span[0] or high > span[1]
            warnings = (
                "The interval reaches beyond the nodes, where a polynomial is a poor guide.",
            ) * beyond
            if doubt := _resting(source, limits(), progress):
                note += f" The curve there may be wrong. {doubt}"
            found = marks("roots and extrema", table.column("x"), table.column("value"))
            return Report(table, note, warnings, marks=found)

        return report

    def exports(self) -> list[Export]:
        return [*super().exports(), table_export("integral", "Integral", self._integral_work())]

    def script_lines(self) -> list[str]:
        ends = ", ".join(self.source().point_code(self.panel.settings[name]) for name in _ENDS)
        return [
            *self.source().conventions_lines(),
            CURVE_LINE,
            f"limits = {ends}",
            "show(tables.integral_table(p, *limits))",
            "show(tables.feature_table(p, between=limits))",
        ]


def _resting(source: Source, limits: Limits, progress: Progress) -> str:
    curve, column = source.curve(progress), source.snapshot.study.active
    wrong = source.wrong_rows(progress).get(column, ())
    return source.resting_on(column, wrong_between(curve, wrong, curve.limits(*limits), progress), progress)


def _counted(count: int, one: str, many: str) -> str:
    return f"no {one}" if not count else f"1 {one}" if count == 1 else f"{count:,} {many}"
