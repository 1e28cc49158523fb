"""The table's own questions: the values at some points or at every step, and where a value is reached."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NoReturn

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFormLayout, QStackedWidget

from newtonhra.arithmetic import ExactVector, exact_text
from newtonhra.errors import InputError
from newtonhra.lookup import step_points
from newtonhra.progress import Progress

from ...state import Part
from ...widgets import TableView, elided, export_table, menu_text, plain_label, plain_tooltip
from ..base import Export, Panel
from ..cards import Cards
from ..controls import Field, control_row, result_button
from ..neighbours import typed_points
from ..points_box import PointsBox
from ..views import Report, Reporter, table_export
from .answers import Findings, places_report, values_report
from .source import Source
from .table_views import NO_RESULT, CurveView

_WIDEST_LABEL = 16
"""In characters."""
_USUAL_STEPS = 20
_CURVES_LINE = "curves = {name: newtonhra.interpolate(rows, **own) for name, (rows, own) in columns.items()}"


class AnswersView(CurveView):
    """Shows ``value ± error``, rounded. Its buttons copy and export every digit."""

    parts = CurveView.parts | Part.CELLS | Part.COLUMNS

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.table = TableView(panel.runner, self.name, digits=12)
        self.copy = result_button(
            "Copy", "Copy the answers", "Copy all the answers with every digit.", self._copy
        )
        self.export = result_button(
            "Export…", "Export the answers", "Save them all with every digit, as CSV or xlsx.", self._export
        )
        self.buttons += self.copy, self.export

    def reporter(self, source: Source) -> Reporter:
        raise NotImplementedError

    def work(self) -> Reporter:
        return self.reporter(self.source())

    def _work_in_full(self) -> Reporter:
        """A file is not brought up to date later, so it waits for the verdict on suspect rows."""
        return self.reporter(replace(self.source(), known_wrong=None))

    def exports(self) -> list[Export]:
        return [table_export(self.name, self.export_title, self._work_in_full())]

    def add_footer(self) -> None:
        self.column.addWidget(self.note)
        self.column.addWidget(control_row(self.copy, self.export))
        self.setTabOrder(self.table, self.copy)

    def show_report(self, report: Report) -> None:
        found: Findings = report.result
        self.table.set_titles(found.titles, found.tooltips)
        self.table.set_table(report.table, found.meaning, found.text)
        self.table.set_digits(12)  # columns that grew for earlier numbers shrink again
        self.note.setText(report.note)
        self.note.setVisible(bool(report.note))

    def is_answer(self, report: Report) -> bool:
        return isinstance(report.result, Findings)

    def clear(self) -> None:
        self.table.clear()
        self.note.setText("")

    def marked_order(self) -> int:
        return self.source().order

    @Slot()
    def _copy(self) -> None:
        self.when_answered(lambda report: self.copy_table(report.table))

    @Slot()
    def _export(self) -> None:
        work = self._work_in_full()
        export_table(self, self.panel.runner, self.name, lambda progress: work(progress).table)

    def lookup_lines(self) -> list[str]:
        """They follow lines that define ``points``."""
        source = self.source()
        rest = f"{source.order}, x_name=x_name, time_axis=time_axis, extrapolate={source.extrapolates}"
        return [
            _CURVES_LINE,
            f"show(tables.lookup_table(curves, points, {rest}))",
        ]


def _unanswered(words: str) -> Report:
    """While someone types, half a number is no fault: the view says what it waits for. An export fails."""

    def refuse() -> NoReturn:
        raise InputError(words)

    return Report(refuse, result=words)


def _sought_name(source: Source) -> str:
    return source.y_name if len(source.snapshot.study.shown_columns) == 1 else "value"


def _look_up(source: Source, points: str, targets: str, progress: Progress) -> Report:
    low, high = map(source.node_text, source.curve(progress).problem.nodes.span)
    if not (points.strip() or targets.strip()):
        return _unanswered(
            f"Type a value of {source.x_name} into the upper box, or click the curve. The lower box finds "
            f"where a value is reached.\n\nThe table runs from {low} to {high}."
        )
    try:
        typed = typed_points(targets, None, progress) if targets.strip() else source.points(points, progress)
    except InputError as error:
        return _unanswered(str(error))
    return (places_report if targets.strip() else values_report)(source, typed, progress)


class LookupView(AnswersView):
    title = "Look Up"
    export_title = "Looked-up Values"
    summary = "Type x to read the value there, or a value to find its x, each with its error."
    name = "lookup"
    settings = ("points", "targets", "derivative")
    share = 42

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.x_box = PointsBox(panel, "points", "type to look up", replaces="targets")
        self.y_box = PointsBox(panel, "targets", "or type to find where")
        self._labels = plain_label(), plain_label()
        form = QFormLayout()
        for label, box in zip(self._labels, (self.x_box, self.y_box), strict=True):
            form.addRow(label, box)
            label.setBuddy(box)
        self.entry = self.x_box
        self.cards = Cards("Answers")
        self.cards.copy_action.triggered.connect(self._copy)
        self.results = self._pages = QStackedWidget()
        self._pages.addWidget(self.cards.scrolling())
        self._pages.addWidget(self.table)
        self.column.addLayout(form)
        self.column.addWidget(self._pages, 1)
        self.add_footer()

    @property
    def is_inverse(self) -> bool:
        return bool(self.panel.settings["targets"].strip())

    def load_settings(self) -> None:
        """One question at a time: the points wait out of sight while a value is sought."""
        source, metrics = self.source(), self.fontMetrics()
        self.x_box.show_value("" if self.is_inverse else self.panel.settings["points"])
        boxes, names = (self.x_box, self.y_box), (source.x_name, _sought_name(source))
        for label, box, name in zip(self._labels, boxes, names, strict=True):
            label.setText(menu_text(elided(name, metrics, _WIDEST_LABEL * metrics.averageCharWidth())))
            label.setToolTip(plain_tooltip(name))
            box.setAccessibleName(f"Look up by {name}")

    def point_at(self, x: Fraction) -> None:
        """Take a place that was clicked, unless that would throw away a list."""
        if self.is_inverse or len(self.panel.settings["points"].split()) <= 1 + bool(self.source().time_axis):
            axis = self.source().time_axis
            text = axis.text(x) if axis else exact_text(x)
            self.panel.set_settings({"points": text, "targets": ""}, text="look up a point")

    def marked_order(self) -> int:
        return 0 if self.is_inverse else super().marked_order()

    def reporter(self, source: Source) -> Reporter:
        return partial(_look_up, source, self.panel.settings["points"], self.panel.settings["targets"])

    def show_report(self, report: Report) -> None:
        if isinstance(report.result, str):
            self.clear()
            self.cards.show_answers((), report.result)
            return
        super().show_report(report)
        self.cards.show_answers(report.result.answers)
        self._pages.setCurrentIndex(0 if report.result.answers else 1)

    def clear(self) -> None:
        super().clear()
        self._pages.setCurrentIndex(0)
        self.cards.show_answers((), "" if self.panel.document.study.is_blank else NO_RESULT)

    def exports(self) -> list[Export]:
        asked = self.is_inverse or self.panel.settings["points"].strip()
        return super().exports() if asked else []

    def script_lines(self) -> list[str]:
        points, targets = self.panel.settings["points"], self.panel.settings["targets"]
        if self.is_inverse:
            return [
                "from newtonhra.reading import read_points_text",
                _CURVES_LINE,
                f"sought = read_points_text({targets!r})",
                "show(tables.where_table(curves, sought, x_name=x_name, time_axis=time_axis))",
            ]
        middle = ["points = [sum(problem.nodes.span) / 2]  # put your own here"]
        return [*(self.source().points_lines(points) if points.strip() else middle), *self.lookup_lines()]


@dataclass(frozen=True)
class _Steps:
    source: Source
    low: str
    high: str
    step: str

    def points(self, progress: Progress) -> ExactVector:
        source = self.source
        span = source.snapshot.problem(progress).nodes.span
        typed = source.point(self.low, "From"), source.point(self.high, "To")
        low, high = (end if given is None else given for given, end in zip(typed, span, strict=True))
        step = source.conventions.step(self.step) if self.step else abs(high - low) / _USUAL_STEPS or 1
        return step_points(low, high, step)

    def report(self, progress: Progress) -> Report:
        points = self.points(progress)
        count = f"{len(points):,} point{'s' * (len(points) > 1)}."
        note = count if self.step else f"Until you give a step, the interval is cut into {_USUAL_STEPS}."
        return values_report(self.source, points, progress, cards=False, note=note)

    def script_lines(self) -> list[str]:
        source = self.source
        low = source.point_code(self.low, "problem.nodes.span[0]")
        high = source.point_code(self.high, "problem.nodes.span[1]")
        step = f"conventions.step({self.step!r})" if self.step else f"abs(high - low) / {_USUAL_STEPS} or 1"
        return [
            *source.conventions_lines(),
            f"low, high = {low}, {high}",
            f"points = newtonhra.step_points(low, high, {step})",
        ]


class ResampleView(AnswersView):
    title = "Resample"
    export_title = "Resampled Values"
    summary = "The values of all the ticked columns at equal steps, in one table."
    name = "resampled"
    settings = ("resample_from", "resample_to", "resample_step", "derivative")
    share = 65

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        tip = "A number, or a date where the nodes are dates."
        step = "A number in the nodes' unit or, where they are dates, a duration such as 60s or 15min."
        fields = (
            ("Every", Field(panel, "resample_step", "step", step)),
            ("From", Field(panel, "resample_from", "first row", tip)),
            ("To", Field(panel, "resample_to", "last row", tip)),
        )
        self.results, self.entry = self.table, fields[0][1]
        self.column.addWidget(control_row(*fields, stretch=False))
        self.column.addWidget(self.table, 1)
        self.add_footer()

    def _steps(self, source: Source) -> _Steps:
        return _Steps(source, *(self.panel.settings[name] for name in self.settings[:3]))

    def reporter(self, source: Source) -> Reporter:
        return self._steps(source).report

    def script_lines(self) -> list[str]:
        return [*self._steps(self.source()).script_lines(), *self.lookup_lines()]
