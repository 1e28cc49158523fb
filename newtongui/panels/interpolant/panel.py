"""The tab itself: the controls of the curve, its plots, and the views of its numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from newtonhra.limits import MAX_NODES
from newtonhra.methods import methods_for
from newtonhra.progress import Progress

from ...state import Change, Document, JobRunner, Part
from ...study import USUAL_WINDOW
from ...widgets import make_action, plain_tooltip
from ..base import Export, PlotExport, State
from ..controls import Choice, Count, Switch, control_row
from ..figures import Figure
from ..views import ViewPanel, split
from .coefficients import CoefficientsView, DifferencesView
from .drawing import Drawing, Request, Samples, draw_curve
from .evaluation import EvaluationView
from .features import FeaturesView
from .plots import CurvePlots
from .source import Polynomials, Source

_CURVE_SETTINGS = ("window", "derivative", "overlays", "error", "lebesgue", "framed")
_ERRORS = {"formula": "against the formula", "reference": "against the exact p", "none": "hidden"}


class InterpolantPanel(ViewPanel):
    key = "interpolant"
    defaults: ClassVar[dict[str, Any]] = {
        "window": None,
        "derivative": 0,
        "overlays": [],
        "error": "formula",
        "lebesgue": False,
        "framed": True,
        "basis": "newton",
        "method": "auto",
        "digits": None,
        "piece_at": "",
        "difference_method": "auto",
        "points": "",
        "from": "",
        "to": "",
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self._polynomials = Polynomials()
        self._suggested_window = USUAL_WINDOW
        self.plots = CurvePlots(document)
        controls = self._make_controls()
        self.curve_task = self.add_task(
            "curve",
            lambda: partial(draw_curve, self._request()),
            self._show_drawing,
            view=self.plots,
            clear=self._clear,
            parts=Part.DATA | Part.FORMULA | Part.LABELS,
            settings=_CURVE_SETTINGS,
        )

        def source() -> Source:
            return self.source

        self.coefficients, self.differences = CoefficientsView(self, source), DifferencesView(self, source)
        self.evaluation, self.features = EvaluationView(self, source), FeaturesView(self, source)
        self._numbers = self.coefficients, self.differences, self.evaluation, self.features
        self.add_views(*self._numbers)
        self.fill_body(controls, split((self.plots, 48), (self.tabs, 52)))
        self._add_window_offer()
        self.plots.curve.x_view_changed.connect(self._resample)
        self.plots.curve.drag_finished.connect(self._resample)
        self.tabs.currentChanged.connect(self._show_marks)
        for task in self.tasks.values():
            task.updated.connect(self._show_marks)

    def _make_controls(self) -> QWidget:
        self.order = Count(
            self, "derivative", 0, MAX_NODES, "Plot and evaluate this derivative of p. 0 is the curve itself."
        )
        self.window_size = Count(
            self,
            "window",
            0,
            MAX_NODES,
            "Let each x use only this many of its nearest nodes, as is usual with long or evenly spaced "
            "tables. 0 gives one polynomial through all the nodes.",
            none="all nodes",
        )
        self.overlays = QPushButton("Overlays")
        self.overlays.setToolTip(
            plain_tooltip(
                "Also draw what a method's own Newton coefficients give by Horner's rule in ordinary "
                "arithmetic, as most programs do. p(x) itself is always accurate. Overlays need all the "
                "nodes, and no derivative."
            )
        )
        menu = QMenu(self.overlays, toolTipsVisible=True)
        self.overlays.setMenu(menu)
        self.overlay_actions = {}
        for method in methods_for("coefficients"):
            action = make_action(menu, method.name, self._store_overlays, tip=method.description)
            action.setCheckable(True)
            menu.addAction(action)
            self.overlay_actions[method.name] = action
        self.error_plot = Choice(
            self,
            "error",
            _ERRORS,
            "What the lower plot measures against: the formula f(x) beneath the data, if you gave one, or "
            "the exact interpolant.\nRounding bound: how far arithmetic can have moved the curve.\n"
            "Effect of the data's last digit: how far half a unit in the values' last digit can move it.",
        )
        self.lebesgue = Switch(
            self,
            "lebesgue",
            "Lebesgue function",
            "Plot Λ(x): errors of at most e in the values move the curve at x by at most Λ(x)·e.",
        )
        self.framed = Switch(
            self,
            "framed",
            "Frame the data",
            "Where a curve swings far from the data, let it leave the view rather than flatten them.",
        )
        return control_row(
            ("Window", self.window_size),
            ("Derivative", self.order),
            self.overlays,
            ("Error plot", self.error_plot),
            self.lebesgue,
            self.framed,
        )

    def _add_window_offer(self) -> None:
        """The remedy stands beside the message that calls for it."""
        self.use_window = QPushButton()
        self.use_window.setToolTip(self.window_size.toolTip())
        self.use_window.clicked.connect(self._take_window)
        self.use_window.hide()
        layout, row, notices = self.layout(), QHBoxLayout(), QVBoxLayout()
        assert isinstance(layout, QVBoxLayout)
        for notice in self.error_notice, self.warning_notice:
            layout.removeWidget(notice)
            notices.addWidget(notice)
        row.addLayout(notices, 1)
        row.addWidget(self.use_window)
        row.setContentsMargins(0, 0, 4, 0)
        layout.addLayout(row)
        self.curve_task.updated.connect(self._withdraw_offer)

    @property
    def source(self) -> Source:
        return Source(self.document.snapshot, self._polynomials, self.order.value())

    def load_settings(self) -> None:
        super().load_settings()
        for name, action in self.overlay_actions.items():
            action.setChecked(name in self.settings["overlays"])
        self.overlays.setEnabled(self.source.window is None and not self.order.value())
        self._show_error_choice()
        self.plots.error.setVisible(self.error_plot.currentData() != "none")
        self.plots.lebesgue.setVisible(self.lebesgue.isChecked())

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        if change.parts & Part.FORMULA:
            self._show_error_choice()

    def _show_error_choice(self) -> None:
        """The formula is offered only where there is one to measure against."""
        known = self.document.study.formula and not self.order.value()
        self.error_plot.set_options(
            {name: text for name, text in _ERRORS.items() if known or name != "formula"}
        )
        self.error_plot.load()

    def _ticked_overlays(self) -> list[str]:
        return [name for name, action in self.overlay_actions.items() if action.isChecked()]

    def _store_overlays(self) -> None:
        self.set_settings({"overlays": self._ticked_overlays()})

    def _request(self) -> Request:
        return Request(
            self.source,
            self.plots.curve.x_view,
            self.order.value(),
            tuple(self._ticked_overlays()) if self.overlays.isEnabled() else (),
            self.error_plot.currentData(),
            self.lebesgue.isChecked(),
            self.framed.isChecked(),
            self.plots.is_dragging,
        )

    @Slot()
    def _resample(self) -> None:
        self.curve_task.invalidate(live=True)

    def _show_drawing(self, drawing: Drawing) -> None:
        self.plots.show_drawing(drawing)
        self._offer_window(drawing.suggested_window)

    def _clear(self) -> None:
        self.plots.clear()
        checked = self.document.snapshot.checked_if_ready()
        too_long = checked is not None and checked.problem is not None and checked.problem.size > MAX_NODES
        self._offer_window(USUAL_WINDOW if too_long and self.source.window != USUAL_WINDOW else None)

    def _offer_window(self, size: int | None) -> None:
        self._suggested_window = size or USUAL_WINDOW
        self.use_window.setText(f"Use a Window of {self._suggested_window}")
        self.use_window.setVisible(size is not None)

    @Slot()
    def _withdraw_offer(self) -> None:
        task = self.curve_task
        if not task.warnings and task.state is not State.FAILED:
            self.use_window.hide()

    @Slot()
    def _take_window(self) -> None:
        self.set_settings({"window": self._suggested_window})

    @Slot()
    def _show_marks(self) -> None:
        """The points of the table in front, once they belong to the curve that is drawn."""
        view = self._numbers[self.tabs.currentIndex()]
        report = view.task.result
        fitting = report is not None and view.marked_order() == self.order.value()
        self.plots.set_marks(report.marks if fitting else ())

    def exports(self) -> list[Export]:
        request = self._request()

        def plot(name: str, title: str, figure: Callable[[Samples], Figure]) -> PlotExport:
            def work(progress: Progress) -> Figure:
                return figure(Samples(request, progress))

            return PlotExport(name, title, work, Figure.draw)

        return [
            *super().exports(),
            plot("curve", "Curve and Nodes", Samples.curve_figure),
            plot("error", "Error of the Curve", Samples.error_figure),
            plot("lebesgue", "Lebesgue Function", Samples.lebesgue_figure),
        ]

    def script_lines(self) -> list[str]:
        request = self._request()
        span = request.span and tuple(map(str, request.span))
        overlays = [
            "overlays = {}",
            f"for method in {request.overlays!r}:",
            "    try:",
            "        overlays[method] = newtonhra.Interpolant(problem, method).newton_form(curve.points)",
            "    except newtonhra.NewtonError as error:",
            "        print(error, file=sys.stderr)",
        ]
        return [
            *super().script_lines(),
            "",
            "# The plotted curve. Print it with show(tables.evaluation_table(curve)).",
            "from newtonhra import plot_points",
            self.source.curve_line(),
            f"curve = p.evaluate(plot_points(problem.nodes, {span!r}, {request.count}), {request.order})",
            *(overlays if request.overlays else ()),
        ]
