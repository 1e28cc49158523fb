"""Calls for one point at a time, as a loop or a root finder makes them. None sends a point the usual way."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..estimation import HARMLESS, Corners, SortedTable
from ..interpolant import Evaluation, Notes
from .layout import Layout


class OnePoint:
    """The arrays that ``kernels.curves.one_point`` reads."""

    @staticmethod
    def serves(table: SortedTable) -> bool:
        problem, frame = table.problem, table.problem.nodes.frame
        plain = problem.values.is_in_arrays and not table.is_hermite and len(table) > 1
        return plain and frame.resolves and abs(frame.scale) < 500

    def __init__(self, layout: Layout):
        from ..kernels.curves import one_point

        table, nodes = layout.table, layout.table.problem.nodes
        values = table.problem.values.take(table.rows)
        self._table = np.zeros((5, len(table)))
        self._table[:2] = layout.coordinates
        self._table[2:4] = (
            (values.rounded, 0 * values.rounded) if values.decimals is None else values.decimals.pairs()
        )
        self._row_errors = self._table[one_point.ROW_ERROR]
        runs = np.zeros((2, 0), np.int64) if layout.window else np.array(layout.runs)
        self._evaluate, self._layout = one_point.evaluate_one, layout
        self._shared = (
            self._table,
            runs,
            layout.window,
            nodes.frame.origin,
            2.0**-nodes.frame.scale,
            nodes.frame.is_exact,
        )
        self._low, self._high = nodes.rounded[table.rows[[0, -1]]].tolist()
        self.has_estimates = False

    def value(self, x: float, order: int) -> float | None:
        found = self._evaluate(*self._shared, float(x), order)
        return found[0] if found[1] >= 0 else None

    def take_estimates(
        self, errors: WideArray, sizes: WideArray, corners: Corners, texts: Sequence[str]
    ) -> None:
        self._row_errors[:] = errors.to_doubles()
        mantissas, exponents = sizes.parts()
        # Beside a corner the estimate has one more part.
        starts, stops = self._layout.runs.starts, self._layout.runs.starts + self._layout.runs.counts
        before, after = np.searchsorted(corners.intervals, [starts - (stops - starts == 1), stops])
        mantissas[before < after] = np.nan
        self._mantissas, self._exponents = mantissas.data, exponents.clip(-5000, 5000).data
        self._inside = np.zeros(1, bool)
        self._inside.flags.writeable = False
        self._notes, self.has_estimates = Notes(self._inside.view(np.uint8), texts), True

    def evaluation(self, x: float) -> Evaluation | None:
        value, bound, piece, lebesgue, data, reach, power = self._evaluate(*self._shared, x := float(x), 0)
        size, power = self._mantissas[piece], power + self._exponents[piece]
        if not (
            bound >= 0
            and self._low < x < self._high
            and lebesgue <= HARMLESS
            and (size == 0 or abs(power) < 900)
        ):
            return None
        interpolation = math.ldexp(size * reach, power)
        if not (whole := interpolation + data + bound) < math.inf:
            return None
        figures = np.array([[x], [value], [bound], [lebesgue], [whole], [interpolation], [data]])
        figures.flags.writeable = False
        point, *rest = figures
        values, bounds, amplified, wholes, interpolations, datas = map(_wide, rest)
        return Evaluation(
            _exact(point),
            values,
            bounds,
            amplified,
            error_estimates=wholes,
            interpolation_errors=interpolations,
            data_errors=datas,
            outside=self._inside,
            notes=self._notes,
        )


_PLAIN = vars(WideArray([]))


def _wide(doubles: np.ndarray) -> WideArray:
    """The constructors' checks would take most of a call's time."""
    array = WideArray.__new__(WideArray)
    array.__dict__ = {**_PLAIN, "mantissa": doubles}
    return array


def _exact(doubles: np.ndarray) -> ExactVector:
    vector = ExactVector.__new__(ExactVector)
    vector.doubles = vector._given = doubles
    return vector
