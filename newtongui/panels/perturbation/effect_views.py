"""The views of what the perturbation does to the interpolant, its coefficients and the singular values."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from newtonhra.arithmetic import ExactVector, Real, WideArray, exact_text, log10
from newtonhra.output import Table
from newtonhra.perturbation import CoefficientChanges, CurveChange, SpectrumChange, curve_points
from newtonhra.progress import Progress
from newtonhra.tables import coefficient_change_table, curve_change_table, spectrum_change_table

from ...plots import LinePlot, Marker, Series, link_x
from ...state import Part, Work
from .scenario import Scenario
from .view import Figure, View

_MOST_NODES_ON_TOP = 150
_WILD = 20
"""A curve that reaches this many times the largest value would flatten the data."""
_WILD_CAPTION = (
    "The one polynomial through all rows, before and after the nodes move. Between these nodes it swings far "
    "beyond the data, so the upper plot cuts it off. The difference below is whole."
)

Stretch = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Curves:
    change: CurveChange
    curves: tuple[Series, ...]
    differences: tuple[Series, ...]
    reach: Real | None
    """How far the y axis goes either way, where it cuts a wild curve off."""
    names: tuple[str, ...]


def _curves(scenario: Scenario, zoom: Stretch | None, progress: Progress) -> Curves:
    problem = scenario.snapshot.problem(progress)

    def unchanging() -> tuple[ExactVector, Series, WideArray]:
        values = WideArray.of(problem.values)  # rounded as the curves are, or a flat one would miss them
        nodes = Series("nodes", problem.nodes, values, color="ink", line=None, symbol="circle")
        return curve_points(problem, zoom), nodes, WideArray.of(abs(values).max())

    points, nodes, largest = scenario.shared.points.get(problem, unchanging, progress, zoom)
    change = scenario.effects(progress).curve(scenario.study(progress), points, progress)
    height = max(change.original.log10().max(), change.perturbed.log10().max())
    wild = zoom is None and height > largest.log10() + math.log10(_WILD)
    make_original = partial(Series, "original", points, change.original, color="blue", line="solid")
    original = scenario.shared.original.get(points, make_original, progress)
    x = original.columns[0]
    curves = original, Series("perturbed", x, change.perturbed, color="vermilion", line="dash")
    layers = (nodes, *curves) if len(problem) > _MOST_NODES_ON_TOP else (*curves, nodes)
    differences = [Series("perturbed − original", x, change.difference, color="green", line="solid")]
    sizes = change.difference.log10()
    if (change.error_bounds.log10() > sizes - 2)[np.isfinite(sizes)].any():
        differences.append(Series("its error bound", x, change.error_bounds, color="grey", line="dot"))
    reach = (largest * 3)[()] if wild and largest else None
    return Curves(change, layers, tuple(differences), reach, scenario.snapshot.study.names)


def _draw_curves(plot: LinePlot, found: Curves) -> None:
    plot.set_series(*found.curves)
    plot.set_range(y=(None, None) if found.reach is None else (-found.reach, found.reach))
    plot.set_labels(x=found.names[0], y=found.names[1] + " (cut off)" * (found.reach is not None))


def _draw_difference(plot: LinePlot, found: Curves) -> None:
    plot.set_series(*found.differences)
    plot.set_labels(x=found.names[0])


class CurveView(View):
    key, tab = "interpolant", "Interpolant"
    caption = (
        "The one polynomial through all rows, before and after the nodes move; the values stay. The two "
        "curves often overlap, so their difference is drawn below."
    )
    figures = (
        Figure(key, "Original and perturbed interpolant", LinePlot, _draw_curves),
        Figure(
            "difference",
            "Difference of the interpolants",
            partial(LinePlot, y_label="|difference|", log_y=True),
            _draw_difference,
        ),
    )
    parts = View.parts | Part.LABELS

    def __init__(self) -> None:
        super().__init__()
        self.zoom: Stretch | None = None
        link_x(*self.plots)

    def work(self, scenario: Scenario) -> Work:
        return partial(_curves, scenario, self.zoom)

    def show_result(self, result: Curves) -> None:
        super().show_result(result)
        self.caption_label.setText(self.caption if result.reach is None else _WILD_CAPTION)

    @staticmethod
    def table(result: Curves) -> Table:
        return curve_change_table(result.change)

    def script_lines(self, scenario: Scenario) -> list[str]:
        stretch = "" if self.zoom is None else f", {tuple(map(exact_text, self.zoom))!r}"
        return [
            f"curve = newtonhra.Effects(problem).curve(study, newtonhra.curve_points(problem{stretch}))",
            "show(tables.curve_change_table(curve))",
        ]


def _draw_coefficients(plot: LinePlot, found: CoefficientChanges) -> None:
    orders = range(len(found.changes))
    plot.set_series(
        Series("bound", orders, found.bounds, color="vermilion", line="dash"),
        Series("observed", orders, found.changes, color="blue", line=None, symbol="circle"),
    )


class CoefficientView(View):
    key, tab = "coefficients", "Coefficients"
    caption = (
        "Each Newton coefficient has its own bound: its condition number times kκθ / (1 − kκθ). A bound at ∞ "
        "does not exist: kκθ has reached 1, the coefficient is 0, or the table has derivatives."
    )
    figures = (
        Figure(
            key,
            "Change of each coefficient",
            partial(
                LinePlot,
                x_label="order k of the coefficient",
                y_label="|relative change|",
                log_y=True,
                whole_x=True,
            ),
            _draw_coefficients,
        ),
    )

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> CoefficientChanges:
        return scenario.effects(progress).coefficients(scenario.study(progress), progress)

    @staticmethod
    def table(result: CoefficientChanges) -> Table:
        return coefficient_change_table(result)

    def script_lines(self, scenario: Scenario) -> list[str]:
        return ["show(tables.coefficient_change_table(newtonhra.Effects(problem).coefficients(study)))"]


def _draw_spectrum(plot: LinePlot, found: SpectrumChange) -> None:
    ranks = range(1, len(found.changes) + 1)
    plot.set_series(Series("observed", ranks, found.changes, color="blue", line=None, symbol="circle"))
    noise = Marker("below this, rounding noise", y=found.resolution, color="grey", line="dot")
    is_near = found.resolution and found.changes.log10().min() < log10(found.resolution) + 3
    plot.set_markers(*[noise] * bool(is_near))


class SpectrumView(View):
    key, tab = "singular-values", "Singular values"
    caption = (
        "The singular values of L, the matrix that turns Newton coefficients into values. However tiny one "
        "is, its change is measured relative to its own size."
    )
    figures = (
        Figure(
            key,
            "Change of each singular value",
            partial(
                LinePlot,
                x_label="rank k of the singular value, largest first",
                y_label="|relative change|",
                log_y=True,
                whole_x=True,
            ),
            _draw_spectrum,
        ),
    )

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> SpectrumChange:
        return scenario.effects(progress).singular_values(scenario.study(progress), progress)

    @staticmethod
    def table(result: SpectrumChange) -> Table:
        return spectrum_change_table(result)

    def script_lines(self, scenario: Scenario) -> list[str]:
        return ["show(tables.spectrum_change_table(newtonhra.Effects(problem).singular_values(study)))"]
