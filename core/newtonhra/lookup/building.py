"""The front door: ``interpolate``, for one column of values or several."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..arithmetic import WideArray
from ..errors import InputError
from ..interpolant import Interpolant
from ..limits import check_polynomial_size
from ..problem import Nodes, Problem
from ..progress import Progress, part_of, silent
from ..windows import WindowedInterpolant
from .options import CurveOptions


class Interpolants(Sequence[Any]):
    """One interpolant for each column of values. They share the work on the nodes.

    Results gain a last axis that runs over the columns. Index it for the interpolant of one column.
    """

    def __init__(self, columns: Iterable[Any]):
        self._columns = tuple(columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __getitem__(self, index: Any) -> Any:
        return self._columns[index]

    @staticmethod
    def _side_by_side(results: Iterable[Any]) -> WideArray:
        return WideArray.stack([WideArray.of(result) for result in results], axis=-1)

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
        return self._side_by_side(p.derivative(x, order, progress) for p in self)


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
    """The polynomial through the data, as an :class:`Interpolant` with its coefficients computed.

    Text, integers, fractions and decimals are taken exactly, and a float means that double. ``nodes`` may
    be a whole :class:`Problem`. ``derivatives`` lists columns of first, second, ... derivatives. Values
    with a row of several for each node give :class:`Interpolants`. ``window=K`` gives a
    :class:`WindowedInterpolant`, in which each x uses its K nearest nodes.
    :class:`CurveOptions` has the rest.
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
    if isinstance(nodes, Problem):
        if values is not None or list(derivatives):
            raise InputError("A Problem already holds its values and derivatives.")
        return _one(nodes, method, options, progress)
    if options.window is None and isinstance(nodes, Sequence):
        check_polynomial_size(len(nodes))
    columns = _columns_of(values)
    if columns is None:
        return _one(Problem(nodes, values, derivatives), method, options, progress)
    if list(derivatives):
        raise InputError("Derivatives go with one column of values. Interpolate each column by itself.")
    shared = Nodes.of(nodes)
    return Interpolants(
        _one(Problem(shared, column), method, options, part_of(progress, k, len(columns), f"Column {k + 1}"))
        for k, column in enumerate(columns)
    )


def _one(problem: Problem, method: str, options: CurveOptions, progress: Progress) -> Any:
    if options.reshapes or options.has_uncertainties:
        raise InputError("Scales, breaks, gaps and uncertainties cannot be used yet.")
    if options.window is not None:
        if method != "auto":
            raise InputError("A window has no single set of coefficients, so it takes no method.")
        return WindowedInterpolant(problem, options.window)
    interpolant = Interpolant(problem, method)
    interpolant.coefficients_in(progress=progress)
    return interpolant


def _columns_of(values: Any) -> list[Any] | None:
    """The columns of values that come as one row for each node; None for a single column."""
    row_types = (list, tuple, np.ndarray)
    if getattr(values, "ndim", 1) == 2:
        columns = list(np.asanyarray(values).T)
    elif (
        isinstance(values, list | tuple)
        and values
        and isinstance(values[0], row_types)
        and np.ndim(values[0])
    ):
        for row, cells in enumerate(values):
            if not isinstance(cells, row_types) or len(cells) != len(values[0]):
                raise InputError(
                    f"The values in row {row + 1} are not {len(values[0])}, as those in row 1 are."
                )
        columns = list(zip(*values, strict=True))
    else:
        return None
    if not columns:
        raise InputError("There is no column of values.")
    return columns
