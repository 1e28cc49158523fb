"""The curve, and all that is compared with it, at the points of one view. All of this runs on a worker."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector, WideArray
from newtonhra.errors import InputError, MethodError
from newtonhra.formula import Formula
from newtonhra.interpolant import plot_points, rows_between
from newtonhra.problem import Nodes, matching_rows
from newtonhra.progress import Progress

from ...plots import Series
from ...study import derivative_name
from ..figures import Figure, method_style
from .source import Source

POINTS = 600
_FEWER_POINTS = 200
"""During a drag; and where each point needs a polynomial of its own, at a few milliseconds each."""

Span = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Request:
    source: Source
    span: Span | None
    overlays: tuple[str, ...]
    lower: str
    """``parts``, ``formula``, ``reference`` or ``none``."""
    band: bool
    lebesgue: bool
    framed: bool
    dragging: bool

    @property
    def count(self) -> int:
        study, window = self.source.snapshot.study, self.source.window
        long = isinstance(window, int) and window > 32
        one_by_one = window is not None and (self.source.order or study.derivative_columns() or long)
        return _FEWER_POINTS if self.dragging or (one_by_one and study.row_count > POINTS) else POINTS


def curve_name(order: int) -> str:
    return f"{derivative_name('p', order)}(x)" if order else "p(x)"


def overlay(method: str, x: Any, y: Any) -> Series:
    color = method_style(method)["color"]
    color = {"blue": "ink", "amber": "grey"}.get(color, color)  # those two are p and the formula
    return Series(method, x, y, color=color, line="dashdot")


def _log_points(nodes: Nodes, span: Span | None, count: int) -> ExactVector:
    """Evenly spread on a logarithmic axis, with the nodes where they are few."""
    low, high = span or nodes.span
    if not 1e-300 < low < high < 1e300 or high < 2 * low:
        return plot_points(nodes, span, count)
    rows = rows_between(nodes, low, high)
    inner = (Fraction(f"{x:.7g}") for x in np.geomspace(float(low), float(high), count)[1:-1])
    return ExactVector(
        sorted({low, high, *inner, *(nodes.take(rows) if 2 * len(rows) <= count else ())}), "point"
    )


class Samples:
    def __init__(self, request: Request, progress: Progress):
        self.request, self.source, self.progress = request, request.source, progress
        self.curve = request.source.curve(progress)
        self.problem, self.order = self.curve.problem, request.source.order
        self.log = self.source.options.get("log", "")
        spread = _log_points if "x" in self.log else plot_points
        self.points = spread(self.problem.nodes, request.span, request.count)
        self.evaluation = self.curve.evaluate(self.points, self.order, progress)
        self.failures: list[str] = []
        everyone = np.arange(len(self.points))
        self.between = everyone[matching_rows(self.problem.nodes, self.points, everyone) < 0]
        """The points that are no nodes. Errors vanish at the nodes, which a logarithmic axis cannot show."""

    @cached_property
    def formula(self) -> list[Fraction | None] | None:
        text = self.source.snapshot.study.formula
        if not text or self.order:
            return None
        try:
            return Formula(text).values(self.points, self.progress)
        except InputError:  # the editor says what is wrong with it
            return None

    @cached_property
    def overlays(self) -> dict[str, WideArray]:
        found = {}
        for method in self.request.overlays:
            try:
                polynomial = self.source.polynomials.of(self.problem, method)
                found[method] = polynomial.newton_form(self.points, self.progress)
            except (MethodError, InputError) as error:
                self.failures.append(f"No overlay for {method}. {error}")
        return found

    def figure(self, title: str, y_label: str, series: list[Series], **rest: Any) -> Figure:
        """One that shares its x axis with the tab's other figures."""
        return Figure(
            title,
            self.source.x_name,
            y_label,
            tuple(series),
            log_x="x" in self.log,
            x_range=self.request.span or (None, None),
            dates=self.source.time_axis,
            **rest,
        )
