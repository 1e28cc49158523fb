"""The figures of the curve, its error and its Lebesgue function. All of this runs on a worker."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from newtonhra.arithmetic import WideArray
from newtonhra.errors import InputError, MethodError
from newtonhra.estimation import last_digit_error
from newtonhra.formula import Formula
from newtonhra.interpolant import Interpolant, deviations, plot_points, rows_between
from newtonhra.output import display_text
from newtonhra.problem import matching_rows
from newtonhra.progress import Progress

from ...plots import Region, Series
from ...study import USUAL_WINDOW, Snapshot, derivative_name
from ..figures import Figure, method_style
from .source import Source

NODES = "nodes"
_POINTS = 600
_FEWER_POINTS = 200
"""During a drag; and where each point needs a polynomial of its own, at a few milliseconds each."""
_CALM_LEBESGUE = 10
_WILD_SPREADS = 3
"""A curve that strays this many times the data's spread beyond them would flatten them."""


@dataclass(frozen=True)
class Request:
    source: Source
    span: tuple[Fraction, Fraction] | None
    order: int
    overlays: tuple[str, ...]
    error: str
    """``formula``, ``reference`` or ``none``."""
    lebesgue: bool
    framed: bool
    dragging: bool

    @property
    def count(self) -> int:
        study, window = self.source.snapshot.study, self.source.window
        one_by_one = isinstance(window, int) and (self.order or len(study.columns) > 2 or window > 32)
        return _FEWER_POINTS if self.dragging or (one_by_one and study.row_count > _POINTS) else _POINTS


@dataclass(frozen=True)
class Drawing:
    snapshot: Snapshot
    curve: Figure
    error: Figure | None
    lebesgue: Figure | None
    warnings: tuple[str, ...]
    suggested_window: int | None


def draw_curve(request: Request, progress: Progress) -> Drawing:
    samples = Samples(request, progress)
    swamped = samples.curve.warnings(progress)
    window = request.source.window
    size = 2 if window == "auto" else min(window or len(samples.problem), len(samples.problem))
    smaller = USUAL_WINDOW if size > USUAL_WINDOW else max(size // 2, 2)
    return Drawing(
        request.source.snapshot,
        samples.curve_figure(),
        samples.error_figure() if request.error != "none" else None,
        samples.lebesgue_figure() if request.lebesgue else None,
        (*swamped, *samples.failures),
        smaller if swamped and smaller < size else None,
    )


def curve_name(order: int) -> str:
    return f"{derivative_name('p', order)}(x)" if order else "p(x)"


class Samples:
    """The curve, and all that is compared with it, at the points of one view."""

    def __init__(self, request: Request, progress: Progress):
        self._request, self._source, self._progress = request, request.source, progress
        self.curve = request.source.curve(progress)
        self.problem = self.curve.problem
        self.points = plot_points(self.problem.nodes, request.span, request.count)
        self.evaluation = self.curve.evaluate(self.points, request.order, progress)
        self.name = curve_name(request.order)
        self.failures: list[str] = []
        self._rows = rows_between(self.problem.nodes, self.points[0], self.points[-1])
        # Errors vanish at the nodes, which a logarithmic axis cannot show.
        everyone = np.arange(len(self.points))
        self._between = everyone[matching_rows(self.problem.nodes, self.points, everyone) < 0]

    @cached_property
    def _formula(self) -> list[Fraction | None] | None:
        text = self._source.snapshot.study.formula
        if not text or self._request.order:
            return None
        try:
            return Formula(text).values(self.points, self._progress)
        except InputError:  # the editor says what is wrong with it
            return None

    @cached_property
    def _overlays(self) -> dict[str, WideArray]:
        found = {}
        for method in self._request.overlays:
            try:
                polynomial = self._source.polynomials.of(self.problem, method)
                found[method] = polynomial.newton_form(self.points, self._progress)
            except (MethodError, InputError) as error:
                self.failures.append(f"No overlay for {method}. {error}")
        return found

    def _figure(self, title: str, y_label: str, series: list[Series], **rest: Any) -> Figure:
        span = self._request.span or (None, None)
        return Figure(title, self._source.x_label, y_label, tuple(series), x_range=span, **rest)

    def curve_figure(self) -> Figure:
        order, window, problem = self._request.order, self._source.window, self.problem
        curves = [Series(self.name, self.points, self.evaluation.values, color="blue", line="solid")]
        formula = []
        if self._formula is not None:
            formula = [Series("formula f(x)", self.points, self._formula, color="amber", line="dash")]
        curves += [_overlay(method, self.points, values) for method, values in self._overlays.items()]
        dots: dict[str, Any] = {"color": "ink", "line": None, "symbol": "circle"}
        data = []
        if not order:
            data = [Series(NODES, problem.nodes, problem.values, draggable=True, **dots)]
        elif order <= len(problem.derivatives):
            data = [Series("given", problem.nodes, problem.derivatives[order - 1], **dots)]

        title = f"Derivative of order {order}" if order else "Interpolant"
        if isinstance(window, int):
            title += f", from the {min(window, len(problem)):,} nearest nodes"
        y_range, leaving = self._frame(curves + formula) if self._request.framed else ((None, None), "")
        y_label = derivative_name(self._source.y_label, order) if order else self._source.y_label
        series = formula + curves + data
        figure = self._figure(leaving or title, y_label, series, y_range=y_range, regions=self._outside())
        if len(self._rows) < len(self.points):
            return figure
        return replace(figure, x_label=f"{figure.x_label}  (only {len(self.points)} samples of p: zoom in)")

    def _outside(self) -> tuple[Region, ...]:
        low, high = self.problem.nodes.span
        sides = [(None, low)] * (self.points[0] < low) + [(high, None)] * (self.points[-1] > high)
        return tuple(Region("" if k else "beyond the nodes", x=side) for k, side in enumerate(sides))

    def _anchors(self) -> WideArray:
        """What the view must keep legible: the data in it, and the curve where the data pin it down."""
        calm = self._between[self.evaluation.lebesgue[self._between] <= _CALM_LEBESGUE]
        anchors = self.evaluation.values[calm]
        if self._request.order:
            return anchors
        rows, values = self._rows, self.problem.values
        if len(rows) > _POINTS:
            rows = rows[[values.rounded[rows].argmin(), values.rounded[rows].argmax()]]
        return WideArray.concatenate([anchors, WideArray.from_exact(values.take(rows))])

    def _frame(self, curves: list[Series]) -> tuple[tuple[Any, Any], str]:
        """The y range, and words for the first curve that leaves it."""
        anchors = self._anchors()
        if len(anchors) < 2 or not anchors.max() > anchors.min():
            return (None, None), ""
        low, high = WideArray.of(anchors.min()), WideArray.of(anchors.max())
        spread, middle = high - low, (high + low) / 2
        for curve in curves:
            heights = curve.columns[1].wide
            heights = heights[np.isfinite(heights)]
            distances = abs(heights - middle)
            if len(heights) and (distances > spread * (_WILD_SPREADS + 0.5)).any():
                reach = display_text(heights[distances.argmax()], 2)
                frame = (low - spread / 4)[()], (high + spread / 4)[()]
                return frame, f"{curve.name} leaves the view, reaching {reach}"
        return (None, None), ""

    def error_figure(self) -> Figure:
        between, evaluation, order = self._between, self.evaluation, self._request.order
        x, values = self.points.take(between), evaluation.values[between]
        overlays = {method: heights[between] for method, heights in self._overlays.items()}
        series = []
        if self._request.error == "formula" and self._formula is not None:
            title, exact = "Error against the formula", [self._formula[row] for row in between.tolist()]
            series.append(Series("|p − f|", x, deviations(values, exact), color="blue", line="solid"))
            errors = {method: deviations(heights, exact) for method, heights in overlays.items()}
        else:
            title = "Error against the exact interpolant"
            errors = {method: abs(heights - values) for method, heights in overlays.items()}
        series += [_overlay(method, x, error) for method, error in errors.items()]
        if not order and (last_digit := last_digit_error(self.problem)):
            effect = evaluation.lebesgue[between] * last_digit
            series.append(Series("effect of the data's last digit", x, effect, color="ink", line="dot"))
        series.append(
            Series("rounding bound", x, evaluation.error_bounds[between], color="grey", line="solid")
        )
        return self._figure(title, "absolute error", series, log_y=True, y_range=(_floor(series), None))

    def lebesgue_figure(self) -> Figure:
        title = "Lebesgue function: how errors in the values grow"
        series = [Series("Λ(x)", self.points, self.evaluation.lebesgue, color="blue", legend=False)]
        if isinstance(self.curve, Interpolant):
            title += f", up to {display_text(self.curve.lebesgue_constant(self._progress).value, 3)}×"
        return self._figure(title, "Λ(x)", series, log_y=bool(self.evaluation.lebesgue.max() > 100))


def _floor(errors: list[Series]) -> Any:
    """The foot of an error plot. A few points that happen to be nearly exact should not stretch it."""
    lows = []
    for column in (series.columns[1] for series in errors):
        rows = np.flatnonzero(np.isfinite(column.logs))
        if len(rows):
            lows.append(column.wide[rows[column.logs[rows].argsort()[len(rows) // 20]]])
    return min(lows) / 10 if lows else None


def _overlay(method: str, x: Any, y: Any) -> Series:
    color = method_style(method)["color"]
    color = {"blue": "ink", "amber": "grey"}.get(color, color)  # those two are p and the formula
    return Series(method, x, y, color=color, line="dashdot")
