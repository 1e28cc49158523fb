"""The views of what the moves do to the curve, its coefficients and the singular values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer, Slot

from newtonhra.arithmetic import ExactVector, exact_text, log10
from newtonhra.output import Table
from newtonhra.perturbation import CurveChange, curve_points, log_scales
from newtonhra.progress import Progress, silent
from newtonhra.tables import coefficient_change_table, curve_change_table, spectrum_change_table

from ...plots import Canvas, LinePlot, Marker, Series, link_x
from ...state import Change, Part
from ...study import curve_settings
from ..base import Export, Panel, TableExport
from ..figures import Figure
from ..views import Report, Reporter
from .curves import Stretch, curve_figure, row_series, y_range
from .scenario import Scenario
from .slider_view import SliderView, of_piece

_UNSEEN = 5e-4
_PAUSE_MS = 100
_WILD_NOTE = (
    "Between these nodes the curve swings far beyond the data, so the upper plot cuts it off. The difference "
    "below is whole."
)


def _points(scenario: Scenario, zoom: Stretch | None, progress: Progress) -> tuple[ExactVector, Series]:
    curve = scenario.snapshot.curve(progress)

    def make() -> tuple[ExactVector, Series]:
        points = curve_points(curve.problem, zoom, log="x" in log_scales(curve))
        return points, row_series("nodes", curve.problem)

    return scenario.shared.points.get(curve, make, progress, zoom)


def _exact_table(scenario: Scenario, zoom: Stretch | None, progress: Progress) -> Table:
    points, study = _points(scenario, zoom, progress)[0], scenario.study(progress)
    return curve_change_table(
        scenario.effects(progress).curve(study, points, progress, scenario.value_moves(progress))
    )


def _curve_report(scenario: Scenario, zoom: Stretch | None, progress: Progress) -> Report:
    curve, (points, rows) = scenario.snapshot.curve(progress), _points(scenario, zoom, progress)
    moves = scenario.value_moves(progress)
    change = scenario.effects(progress).curve(scenario.study(progress), points, progress, moves, rough=True)
    make_original = partial(Series, "original", points, change.original, color="blue", line="solid")
    original = scenario.shared.original.get(points, make_original, progress)
    x = original.columns[0]
    curves = original, Series("perturbed", x, change.perturbed, color="vermilion", line="dash")
    differences = [Series("perturbed − original", x, change.difference, color="green", line="solid")]
    sizes = change.difference.log10()
    if (change.error_bounds.log10() > sizes - 2)[np.isfinite(sizes)].any():
        differences.append(Series("its error bound", x, change.error_bounds, color="grey", line="dot"))
    reach = (None, None) if zoom else y_range(curve, change.original, change.perturbed)
    draw = partial(curve_figure, scenario.snapshot.study, curve)
    figures = {
        CurveView.name: draw(CurveView.export_title, curves, rows=rows, y_range=reach),
        "difference": draw("Difference", differences, y_label="Δ", log_y=True),
    }
    return Report(
        partial(_exact_table, scenario, zoom, silent),
        _WILD_NOTE * (reach[1] is not None),
        figures=figures,
        result=(original, reach) if _overlap(change, reach[1], log_scales(curve)) else None,
    )


def _overlap(change: CurveChange, cut: Any, log: str) -> bool:
    """Whether the two curves lie within a fraction of a pixel of each other."""
    with np.errstate(all="ignore"):
        heights, steps = change.original.to_doubles(), np.abs(change.difference.to_doubles())
        room = np.fmax.reduce(heights) - np.fmin.reduce(heights) if cut is None else float(cut)
        sizes = np.abs(heights)
        return not (
            steps > _UNSEEN * (sizes if "y" in log else room if cut is None else np.maximum(room, sizes))
        ).any()


class CurveView(SliderView):
    name, title, export_title = "interpolant", "Interpolant", "Original and perturbed"
    summary = explanation = (
        "The curve before and after the moves, with each point keeping its rows. The two often overlap, so "
        "their difference is drawn below."
    )
    parts = SliderView.parts | Part.LABELS

    def __init__(self, panel: Panel, scenario: Callable[[], Scenario]):
        super().__init__(panel, scenario)
        self.zoom: Stretch | None = None
        self._overlapping: object = None
        """The original curve and its range, while the perturbed one is drawn on top of it."""
        self._put_off: Figure | None = None
        self._is_dragged = False
        panel.document.changed.connect(self._note_drag)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._draw_put_off)
        link_x(*self.plots.values())
        self.plots[self.name].x_view_changed.connect(self._resample)

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {
            self.name: ("Original and perturbed interpolant", LinePlot()),
            "difference": ("Difference of the interpolants", LinePlot()),
        }

    @Slot(object)
    def _note_drag(self, change: Change) -> None:
        self._is_dragged = change.live

    @Slot(object)
    def _resample(self, zoom: Stretch | None) -> None:
        self.zoom = zoom
        self.task.invalidate(live=True)

    def show_report(self, report: Report) -> None:
        """In mid-drag, a picture that would look the same waits for a pause. It takes long to paint."""
        looks_same = report.result is not None and report.result == self._overlapping
        self._overlapping, self._put_off = report.result, None
        if self._is_dragged and looks_same:
            self._put_off = report.figures[self.name]
            report = replace(report, figures={"difference": report.figures["difference"]})
            self._pause.start()
        super().show_report(report)

    @Slot()
    def _draw_put_off(self) -> None:
        if self._put_off is not None:
            self._put_off.draw(self.plots[self.name])
            self._put_off = None

    def redrawn_plots(self) -> list[Canvas]:
        return super().redrawn_plots()[self._put_off is not None :]

    def clear(self) -> None:
        self._overlapping = self._put_off = None
        super().clear()

    def work(self) -> Reporter:
        return partial(_curve_report, self.scenario(), self.zoom)

    def exports(self) -> list[Export]:
        """The table has every digit, which takes longer than drawing and so must be cancellable."""
        table = TableExport(
            self.name, "Change of the curve", partial(_exact_table, self.scenario(), self.zoom)
        )
        return [table, *super().exports()[1:]]

    def script_lines(self) -> list[str]:
        stretch = "" if self.zoom is None else f", {tuple(map(exact_text, self.zoom))!r}"
        log = ", log=True" * ("x" in curve_settings(self.panel.document.study).get("log", ""))
        return [
            f"points = newtonhra.curve_points(problem{stretch}{log})",
            "show(tables.curve_change_table(newtonhra.Effects(p).curve(study, points, values=value_moves)))",
        ]


class CoefficientView(SliderView):
    name, title, export_title = "coefficients", "Coefficients", "Change of each coefficient"
    summary = explanation = (
        "Each Newton coefficient has its own bound: its condition number times kκθ / (1 − kκθ). A bound at ∞ "
        "does not exist: kκθ has reached 1, the coefficient is 0, or there are derivatives or a log scale."
    )

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {self.name: (self.export_title, LinePlot(whole_x=True))}

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        study = scenario.study(progress)
        found = scenario.effects(progress).coefficients(study, progress, scenario.value_moves(progress))
        orders = range(len(found.changes))
        series = (
            Series("bound", orders, found.bounds, color="vermilion", line="dash"),
            Series("observed", orders, found.changes, color="blue", line=None, symbol="circle"),
        )
        title, x_label = cls.export_title + of_piece(study), "order k of the coefficient"
        figure = Figure(title, x_label, "|relative change|", series, log_y=True, whole_x=True)
        return Report(partial(coefficient_change_table, found), figures={cls.name: figure})

    def script_lines(self) -> list[str]:
        return [
            "changes = newtonhra.Effects(p).coefficients(study, values=value_moves)",
            "show(tables.coefficient_change_table(changes))",
        ]


class SpectrumView(SliderView):
    name, title, export_title = "singular-values", "Singular values", "Change of each singular value"
    summary = explanation = (
        "The singular values of L, the matrix that turns Newton coefficients into values. However tiny one "
        "is, its change is relative to its own size. Below a dotted line, changes are noise."
    )

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {self.name: (self.export_title, LinePlot(whole_x=True))}

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        study = scenario.study(progress)
        found = scenario.effects(progress).singular_values(study, progress, rough=True)
        ranks = range(1, len(found.changes) + 1)
        noise = Marker("below this, noise", y=found.resolution, color="grey", line="dot", legend=False)
        is_near = found.resolution and found.changes.log10().min() < log10(found.resolution) + 3
        figure = Figure(
            cls.export_title + of_piece(study),
            "rank k of the singular value, largest first",
            "|relative change|",
            (Series("observed", ranks, found.changes, color="blue", line=None, symbol="circle"),),
            log_y=True,
            whole_x=True,
            markers=(noise,) * bool(is_near),
        )
        return Report(partial(cls.exact_table, scenario, silent), figures={cls.name: figure})

    @staticmethod
    def exact_table(scenario: Scenario, progress: Progress) -> Table:
        return spectrum_change_table(
            scenario.effects(progress).singular_values(scenario.study(progress), progress)
        )

    def exports(self) -> list[Export]:
        table = TableExport(self.name, self.export_title, partial(self.exact_table, self.scenario()))
        return [table, *super().exports()[1:]]

    def script_lines(self) -> list[str]:
        return ["show(tables.spectrum_change_table(newtonhra.Effects(p).singular_values(study)))"]
