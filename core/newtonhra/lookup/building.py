"""The front door: ``interpolate``, for one column of values or several."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arithmetic import WideArray, nearest_double
from ..errors import InputError
from ..interpolant import Evaluation, Interpolant, as_points
from ..limits import check_polynomial_size
from ..problem import Nodes, Problem
from ..progress import Progress, part_of, silent
from .columns import nodes_and_values, options_of_column, value_columns, without_blanks
from .notes import joined_notes
from .options import CurveOptions
from .section_curve import plain_curve
from .table_curve import TableCurve

_BY_COLUMN = ("values", "error_bounds", "lebesgue", "error_estimates", "interpolation_errors", "data_errors")


class Interpolants(Sequence[Any]):
    """One curve for each column of values, each through its own rows.

    Results gain a last axis that runs over the columns. Index it, by number or by a frame's column name, for
    the curve of one column.
    """

    def __init__(self, columns: Iterable[Any], names: Iterable[Any] = ()):
        self._columns, self.names = tuple(columns), tuple(names)

    def __len__(self) -> int:
        return len(self._columns)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            return dict(zip(self.names, self._columns, strict=False))[index]
        return self._columns[index]

    @staticmethod
    def _side_by_side(results: Iterable[Any]) -> WideArray:
        arrays = [WideArray.of(result) for result in results]
        if len({array.shape for array in arrays}) > 1:
            raise InputError("The columns have different numbers of rows. Ask each column's own curve.")
        return WideArray.stack(arrays, axis=-1)

    @property
    def coefficients(self) -> WideArray:
        return self._side_by_side(p.coefficients for p in self)

    @property
    def error_bounds(self) -> WideArray:
        return self._side_by_side(p.error_bounds for p in self)

    @property
    def condition_numbers(self) -> WideArray:
        return self._side_by_side(p.condition_numbers for p in self)

    def __call__(self, x: Any, progress: Progress = silent) -> WideArray:
        return self.derivative(x, 0, progress)

    def derivative(self, x: Any, order: int = 1, progress: Progress = silent) -> WideArray:
        points, shape = as_points(x)
        asked = points if shape else x  # a curve is quickest with one float as it is
        found = self._side_by_side(p.derivative(asked, order, progress) for p in self)
        return found.reshape(*shape, len(self))

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        """Each array has a line for each point and a column for each curve."""
        points = as_points(x)[0]
        found = [p.evaluate(points, order, progress) for p in self]
        stated = () if found[0].uncertainties is None else ("uncertainties",)
        arrays: Any = {
            name: self._side_by_side(getattr(e, name) for e in found) for name in (*_BY_COLUMN, *stated)
        }
        names = self.names or [f"Column {k + 1}" for k in range(len(self))]
        return replace(
            found[0],
            warnings=tuple(
                f"{name}: {text}" for name, e in zip(names, found, strict=True) for text in e.warnings
            ),
            outside=np.stack([e.outside for e in found], axis=-1),
            notes=joined_notes([str(name) for name in names], [e.notes for e in found]),
            **arrays,
        )


def interpolate(
    nodes: Any,
    values: Any = None,
    method: str = "auto",
    *,
    derivatives: Iterable[Any] = (),
    window: int | str | None = None,
    progress: Progress = silent,
    log: str = "",
    period: Any = None,
    breaks: Any = (),
    max_gap: Any = None,
    monotone: bool = False,
    precision: Any = None,
    extrapolate: bool | None = None,
    node_uncertainty: Any = None,
    value_uncertainty: Any = None,
) -> Any:
    """The curve through the data: by default an :class:`Interpolant`, with its coefficients computed.

    Text, integers, fractions and decimals are taken exactly, and a float means that double. ``nodes`` may
    be a whole :class:`Problem`, or a pandas Series or frame. ``derivatives`` lists columns of first, second,
    ... derivatives. Values with a row of several for each node give :class:`Interpolants`.

    ``window=K`` gives a :class:`WindowedInterpolant`, in which each x uses K neighbouring rows.
    ``window="auto"`` chooses them. That, and the other :class:`CurveOptions`, give a :class:`TableCurve`.
    """
    options = CurveOptions(
        window,
        log,
        period,
        breaks,
        max_gap,
        monotone,
        precision,
        extrapolate,
        node_uncertainty,
        value_uncertainty,
    )
    if options.window is not None and method != "auto":
        raise InputError("A window has no single set of coefficients, so it takes no method.")
    if isinstance(nodes, Problem):
        if values is not None or list(derivatives):
            raise InputError("A Problem already holds its values and derivatives.")
        return build_curve(nodes, options, method, progress, coefficients=True)
    nodes, values = nodes_and_values(nodes, values)
    if options.window is None and not options.reshapes and isinstance(nodes, Sequence):
        check_polynomial_size(len(nodes))
    shared = nodes if isinstance(nodes, Nodes) else Nodes(nodes, breaks=_with_doubles(options.breaks))
    if (several := value_columns(values)) is None:
        if options.window != "auto" and not options.reshapes:  # in one plain column, a blank is a mistake
            return build_curve(
                Problem(shared, values, derivatives), options, method, progress, coefficients=True
            )
        return build_curve(*without_blanks(shared, values, derivatives, options), method, progress)
    if list(derivatives):
        raise InputError("Derivatives go with one column of values. Interpolate each column by itself.")
    columns, names = several
    curves = []
    for k, column in enumerate(columns):
        step = part_of(progress, k, len(columns), f"Column {k + 1}")
        try:
            data = without_blanks(shared, column, (), options_of_column(options, k, len(columns)))
            curves.append(build_curve(*data, method, step, coefficients=True))
        except InputError as error:
            raise type(error)(f"Column {names[k] if names else k + 1}: {error}") from None
    return Interpolants(curves, names)


def build_curve(
    problem: Problem,
    options: CurveOptions,
    method: str = "auto",
    progress: Progress = silent,
    coefficients: bool = False,
) -> Any:
    """The simplest curve that does what the options ask. ``coefficients`` computes one polynomial's now."""
    if options.reshapes or options.has_uncertainties or not options.extrapolates:
        curve: Any = TableCurve(problem, options, method, progress)
        plain = curve.plain
    else:
        curve = plain = plain_curve(problem, method, options.window, options.precision)
    if coefficients and isinstance(plain, Interpolant):
        plain.coefficients_in(progress=progress)
    return curve


def _with_doubles(breaks: Sequence[Any]) -> list[Any]:
    """A break at 0.3 lets that node stand twice, whether either of them was text or a float."""
    doubles = [double for x in breaks if abs(double := nearest_double(x)) < 2**53]
    return [*breaks, *doubles, *map(repr, doubles)]
