"""The curves of the present study, as every view of the tab gets them. No Qt."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from newtonhra.errors import InputError, LimitError
from newtonhra.interpolant import Interpolant
from newtonhra.output import display_text
from newtonhra.problem import Problem
from newtonhra.progress import Progress
from newtonhra.reading import DataTable, Points, TimeAxis

from ...study import NODE, Snapshot, curve_settings, interpolation_window
from ..neighbours import Neighbours, is_reshaped, rows_text, typed_node, typed_points
from .mistakes import WrongRows, wrong_rows

CURVE_LINE = "p = newtonhra.interpolate(problem, **options)"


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
    """Of the derivative that is plotted and looked up."""
    known_wrong: WrongRows | None = None
    """What the verdict has found so far. With ``None``, a worker waits for it."""

    def wrong_rows(self, progress: Progress) -> WrongRows:
        return wrong_rows(self.snapshot, progress) if self.known_wrong is None else self.known_wrong

    def resting_on(self, column: int, rows: Iterable[int], progress: Progress) -> str:
        """Words on the wrong ones among these rows of a column's problem, or none."""
        wrong = set(self.wrong_rows(progress).get(column, ())).intersection(rows)
        own = self.snapshot.rows(progress, column)
        return f"It rests on suspect {rows_text(own[row] for row in wrong)}." if wrong else ""

    @property
    def window(self) -> int | str | None:
        return interpolation_window(self.snapshot.study)

    @property
    def options(self) -> dict[str, Any]:
        """The curve's settings that are in force."""
        return curve_settings(self.snapshot.study)

    @property
    def is_one_polynomial(self) -> bool:
        return self.window is None and not is_reshaped(self.snapshot.study)

    @property
    def time_axis(self) -> TimeAxis | None:
        return self.snapshot.study.axis

    @property
    def x_name(self) -> str:
        return self.snapshot.study.names[NODE]

    @property
    def y_name(self) -> str:
        return self.snapshot.study.names[self.snapshot.study.active]

    @property
    def extrapolates(self) -> bool:
        return bool(self.options.get("extrapolate"))

    def node_text(self, x: Any) -> str:
        return self.time_axis.text(x) if self.time_axis else display_text(x, 12)

    def point(self, text: str, field: str) -> Fraction | None:
        return typed_node(self.snapshot.study, text, field)

    @property
    def conventions(self) -> DataTable:
        """Tells the reader how this study writes its nodes."""
        return DataTable(self.x_name, (), (), (), (), (), (), time_axis=self.time_axis)

    def points(self, text: str, progress: Progress) -> Points:
        return typed_points(text, self.conventions, progress)

    def curve(self, progress: Progress) -> Any:
        return self.snapshot.curve(progress)

    def shown_curves(self, progress: Progress) -> dict[int, Any]:
        """For each ticked column. One with no row is passed over, unless it is the active one."""
        study, curves = self.snapshot.study, dict[int, Any]()
        self.curve(progress)
        for column in study.shown_columns:
            name = study.names[column]
            if any(study.names[other] == name for other in curves):
                raise InputError(f"Two ticked columns are called “{name}”. Rename or untick one of them.")
            try:
                if self.snapshot.rows(progress, column):
                    curves[column] = self.snapshot.curve(progress, column)
            except (InputError, LimitError) as error:
                raise type(error)(f"{name}: {error}") from None
        return curves

    def polynomial(self, method: str, at: str, progress: Progress) -> Interpolant:
        """The one through all the rows; or else that through the rows in use at ``at``."""
        if not self.is_one_polynomial:
            return Interpolant(Neighbours(self.snapshot, at).problem(progress), method)
        if method == "auto" and isinstance(curve := self.curve(progress), Interpolant):
            return curve
        return self.polynomials.of(self.snapshot.problem(progress), method)

    # The same, as lines of a script.

    def conventions_lines(self) -> list[str]:
        return [
            "from newtonhra.reading import DataTable, read_points_text",
            "conventions = DataTable(x_name, (), (), (), (), (), (), time_axis=time_axis)",
        ]

    def points_lines(self, text: str) -> list[str]:
        return [*self.conventions_lines(), f"points = read_points_text({text!r}, conventions)"]

    def point_code(self, text: str, otherwise: str = "None") -> str:
        """It needs :meth:`conventions_lines`."""
        return f"conventions.point({text!r})" if text else otherwise

    def polynomial_lines(self, method: str, at: str) -> list[str]:
        if self.is_one_polynomial:
            return [f"p = newtonhra.Interpolant(problem, {method!r})"]
        return [
            *Neighbours(self.snapshot, at).script_lines("near"),
            f"p = newtonhra.Interpolant(near, {method!r})",
        ]
