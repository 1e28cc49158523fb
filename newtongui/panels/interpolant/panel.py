"""The tab itself: the controls of the curve, the views of its numbers, and its plots."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QTabBar

from newtonhra.limits import MAX_NODES
from newtonhra.progress import Progress

from ...state import Change, Document, JobRunner, Part
from ...study import CURVE_DEFAULTS
from ..base import Export, PlotExport
from ..figures import Figure
from ..views import ViewPanel, split
from .coefficients import CoefficientsView, DifferencesView
from .curve_controls import CurveControls
from .drawing import Suspects, curve_figure, draw_curve, error_figure, lebesgue_figure, suspect_rows
from .evaluation import EvaluationView
from .expression import ExpressionView
from .features import FeaturesView
from .lookup import LookupView, ResampleView
from .plots import CurvePlots
from .samples import Request, Samples
from .source import CURVE_LINE, Polynomials, Source
from .table_views import CurveView

_DRAWN = {"derivative": 0, "overlays": [], "error": "parts", "band": True, "lebesgue": False, "framed": True}


class InterpolantPanel(ViewPanel):
    key = "interpolant"
    defaults: ClassVar[dict[str, Any]] = {
        **CURVE_DEFAULTS,
        **_DRAWN,
        "points": "",
        "targets": "",
        "resample_from": "",
        "resample_to": "",
        "resample_step": "",
        "language": "excel",
        "cell": "",
        "from": "",
        "to": "",
        "every_digit": False,
        "basis": "newton",
        "method": "auto",
        "digits": None,
        "piece_at": "",
        "difference_method": "auto",
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self._polynomials = Polynomials()
        self._shares: dict[str, list[int]] = {}
        """The widths that the user has dragged the views to."""
        self.controls, self.plots = CurveControls(self), CurvePlots(document)
        self._add_plot_tasks()
        self.lookup, self.resampling = LookupView(self, self.source), ResampleView(self, self.source)
        self.expression, self.features = ExpressionView(self, self.source), FeaturesView(self, self.source)
        self.coefficients = CoefficientsView(self, self.source)
        self.differences, self.evaluation = (
            DifferencesView(self, self.source),
            EvaluationView(self, self.source),
        )
        self.add_views(self.lookup, self.resampling, self.expression, self.features)
        self.add_views(self.coefficients, self.differences, self.evaluation)
        self._lay_out()
        self.controls.move_points.toggled.connect(self.plots.allow_dragging)
        self.plots.curve.x_view_changed.connect(self._resample)
        self.plots.curve.drag_finished.connect(self._resample)
        self.plots.curve.point_clicked.connect(self._look_up_at)
        for task in self.tasks.values():
            task.updated.connect(self._show_marks)

    def _add_plot_tasks(self) -> None:
        self.curve_task = self.add_task(
            "curve",
            lambda: partial(draw_curve, self._request()),
            self.plots.show_drawing,
            view=self.plots,
            clear=self.plots.clear,
            parts=Part.CURVE | Part.FORMULA | Part.LABELS,
            settings=_DRAWN,
        )
        self.add_task(
            "suspects",
            lambda: partial(suspect_rows, self.document.snapshot),
            self._suspects_found,
            view=self.plots,
            parts=LookupView.parts,
            settings=(),
            quiet=True,
        )

    def _lay_out(self) -> None:
        """The views' titles need the tab's whole width, so they get a bar of their own."""
        self.tabs.tabBar().hide()
        self.use_bar(QTabBar(documentMode=True, expanding=False))
        for index in range(self.tabs.count()):
            self.view_bar.addTab(self.tabs.tabText(index))
            self.view_bar.setTabToolTip(index, self.tabs.tabToolTip(index))
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.setMinimumWidth(290)
        self.view_bar.currentChanged.connect(self.tabs.setCurrentIndex)
        self.tabs.currentChanged.connect(self._view_chosen)
        self.halves = split((self.tabs, self.lookup.share), (self.plots, 100 - self.lookup.share))
        self.halves.splitterMoved.connect(self._keep_shares)
        self.fill_body(self.controls, self.view_bar, self.halves, spacing=0)

    def source(self) -> Source:
        order = min(max(self.settings["derivative"], 0), MAX_NODES)
        return Source(self.document.snapshot, self._polynomials, order, self._suspects.wrong_rows)

    @property
    def _suspects(self) -> Suspects:
        return self.tasks["suspects"].result or Suspects()

    def _suspects_found(self, suspects: Suspects) -> None:
        """The verdict may come long after the answers, which do not wait for it."""
        if suspects.wrong_rows:
            for task in (
                self.lookup.task,
                self.resampling.task,
                self.features.task,
                self.features.integral_task,
            ):
                task.invalidate()

    def focus_lookup(self) -> None:
        """Make ready to type a point."""
        self.tabs.setCurrentWidget(self.lookup)
        self.lookup.x_box.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.lookup.x_box.selectAll()

    def load_settings(self) -> None:
        super().load_settings()
        self.controls.show_settings()
        self._show_plot_choices()

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        if change.opened:
            self.controls.move_points.setChecked(False)
        if change.parts & Part.FORMULA:
            self._show_plot_choices()
        if change.parts & (Part.LABELS | Part.COLUMNS):
            self.lookup.load_settings()

    def _show_plot_choices(self) -> None:
        source, menu = self.source(), self.controls.menu
        has_formula = bool(self.document.study.formula) and not source.order
        menu.show_settings(has_formula, source.is_one_polynomial and not source.order)
        self.plots.error.setVisible(menu.lower_plot != "none")
        self.plots.lebesgue.setVisible(self.settings["lebesgue"])

    def _request(self) -> Request:
        menu, settings = self.controls.menu, self.settings
        return Request(
            self.source(),
            self.plots.curve.x_view,
            tuple(menu.ticked_overlays) if menu.overlay_menu.isEnabled() else (),
            menu.lower_plot,
            settings["band"],
            settings["lebesgue"],
            settings["framed"],
            self.plots.is_dragging,
        )

    @Slot()
    def _resample(self) -> None:
        self.curve_task.invalidate(live=True)

    @Slot(object, object)
    def _look_up_at(self, x: Fraction, _: Fraction) -> None:
        if self.front is self.lookup and not self.controls.move_points.isChecked():
            self.lookup.point_at(x)

    @property
    def front(self) -> CurveView:
        view = super().front
        assert isinstance(view, CurveView)
        return view

    @Slot(int)
    def _view_chosen(self, index: int) -> None:
        self.view_bar.setCurrentIndex(index)
        share = self.front.share
        self.halves.setSizes(self._shares.get(self.front.name, [100 * share, 100 * (100 - share)]))
        self._show_marks()

    @Slot()
    def _keep_shares(self) -> None:
        self._shares[self.front.name] = self.halves.sizes()

    @Slot()
    def _show_marks(self) -> None:
        """The suspect rows and the points of the view in front, once they belong to the present curve."""
        order, report = self.source().order, self.front.task.result
        rings = () if order else self._suspects.rings
        fitting = report is not None and self.front.marked_order() == order
        self.plots.set_marks((*rings, *(report.marks if fitting else ())))

    def exports(self) -> list[Export]:
        request = self._request()

        def plot(name: str, title: str, figure: Callable[[Samples], Figure]) -> PlotExport:
            def work(progress: Progress) -> Figure:
                return figure(Samples(request, progress))

            return PlotExport(name, title, work, Figure.draw)

        return [
            *super().exports(),
            plot("curve", "Curve and Rows", curve_figure),
            plot("error", "Error of the Curve", error_figure),
            plot("lebesgue", "Lebesgue Function", lebesgue_figure),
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
        points = f"newtonhra.plot_points(problem.nodes, {span!r}, {request.count})"
        return [
            *super().script_lines(),
            "",
            "# The plotted curve. Print it with show(tables.evaluation_table(curve)).",
            CURVE_LINE,
            f"curve = p.evaluate({points}, {request.source.order})",
            *(overlays if request.overlays else ()),
        ]
