"""The curve of the present study, as every view of the tab gets it. No Qt."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from newtonhra.errors import InputError
from newtonhra.interpolant import Curve, Interpolant
from newtonhra.problem import Problem
from newtonhra.progress import Progress
from newtonhra.reading import DataTable, TimeAxis
from newtonhra.windows import WindowedInterpolant

from ...study import NODE, Snapshot, interpolation_window


class Polynomials:
    """Keeps the latest interpolant of each method, so that a zoom or another view starts from its work."""

    def __init__(self) -> None:
        self._latest: dict[str, Interpolant] = {}

    def of(self, problem: Problem, method: str) -> Interpolant:
        known = self._latest.get(method)
        if known is None or known.problem is not problem:
            known = self._latest[method] = Interpolant(problem, method)
        return known


@dataclass(frozen=True)
class Source:
    snapshot: Snapshot
    polynomials: Polynomials
    order: int
    """Of the derivative that is plotted and evaluated."""

    @property
    def window(self) -> Any:
        return interpolation_window(self.snapshot.study)

    @property
    def time_axis(self) -> TimeAxis | None:
        fields = self.snapshot.study.time_axis
        return TimeAxis(**fields) if fields else None

    @property
    def x_label(self) -> str:
        name, axis = self.snapshot.study.names[NODE], self.time_axis
        return f"{name} ({axis})" if axis and str(axis) not in name else name

    @property
    def y_label(self) -> str:
        return self.snapshot.study.names[self.snapshot.study.active]

    @property
    def conventions(self) -> DataTable:
        """Tells the reader how this study writes its nodes."""
        return DataTable(self.snapshot.study.names[NODE], (), (), (), (), (), (), time_axis=self.time_axis)

    def point(self, text: str, field: str) -> Fraction | None:
        """The number or date typed into a field, or ``None`` where that is empty."""
        try:
            return self.conventions.point(text) if text else None
        except InputError as error:
            raise InputError(f"“{field}”: {error}") from None

    def curve(self, progress: Progress) -> Curve:
        return self.snapshot.curve(progress)

    def polynomial(self, method: str, at: str, progress: Progress) -> Interpolant:
        """The one through all the rows; with a window, the one in use at ``at``, by default the middle."""
        problem = self.snapshot.problem(progress)
        if self.window is None:
            return self.polynomials.of(problem, method)
        x = self.point(at, "Window at x")
        piece = WindowedInterpolant(problem, self.window).piece(
            sum(problem.nodes.span) / 2 if x is None else x
        )
        return Interpolant(piece.problem, method)

    # The same, as lines of a script.

    def curve_line(self) -> str:
        return f"p = newtonhra.interpolate(problem, window={self.window!r})"

    def conventions_lines(self) -> list[str]:
        name = self.snapshot.study.names[NODE]
        return [
            "from newtonhra.reading import DataTable, TimeAxis",
            f"conventions = DataTable({name!r}, (), (), (), (), (), (), time_axis={self.time_axis!r})",
        ]

    def polynomial_lines(self, method: str, at: str) -> list[str]:
        if self.window is None:
            return [f"p = newtonhra.Interpolant(problem, {method!r})"]
        x = f"conventions.point({at!r})" if at else "sum(problem.nodes.span) / 2"
        return [
            *(self.conventions_lines() if at else ()),
            f"piece = newtonhra.interpolate(problem, window={self.window!r}).piece({x})",
            f"p = newtonhra.Interpolant(piece.problem, {method!r})",
        ]
