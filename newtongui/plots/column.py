"""One coordinate of some plotted data, held so that neither range nor closeness is lost."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from newtonhra.arithmetic import Floats, WideArray, split_ratio, to_real

__all__ = ["Column", "Span", "exactly", "union"]

Span = tuple[Fraction, Fraction]
"""A stretch of an axis: the values on a linear one, their logarithms on a logarithmic one."""

_FAR = 1e100


def exactly(value: Any) -> Fraction:
    return Fraction(int(value)) if isinstance(value, np.integer) else Fraction(*value.as_integer_ratio())


def union(spans: list[Span | None]) -> Span | None:
    known = [span for span in spans if span is not None]
    return (min(low for low, _ in known), max(high for _, high in known)) if known else None


def _split(value: Any) -> tuple[float, int]:
    if value is None or isinstance(value, float | np.floating):
        return math.nan if value is None else float(value), 0
    if hasattr(value, "mantissa"):
        return value.mantissa, value.exponent
    return split_ratio(*exactly(value).as_integer_ratio())


def _rounded(values: Any) -> WideArray:
    if isinstance(values, WideArray):
        return values
    if isinstance(values, np.ndarray) and values.dtype != object:
        return WideArray(values)
    doubles = getattr(values, "rounded", None)
    if doubles is not None and np.isfinite(doubles).all():
        tiny = np.flatnonzero(np.abs(doubles) < 1e-300)
        if len(tiny) < 16 and all(values[int(row)] == 0 for row in tiny):
            return WideArray(doubles)
    return WideArray.from_pairs(map(_split, values))


class Column:
    """Each value is ``origin + offset``. The origin is 0 unless doubles could not tell the values apart."""

    def __init__(self, values: Any):
        if isinstance(values, range):
            values = np.arange(values.start, values.stop, values.step)
        elif isinstance(values, np.ndarray | list):
            values = values.copy()  # the caller may fill its buffer again
        if getattr(values, "ndim", 1) != 1:
            raise ValueError("Plotted data must be one-dimensional.")
        self.cells = values
        """The values as given, for readouts and export."""
        self.wide = self.offsets = _rounded(values)
        self.origin = Fraction(0)
        self._whole_extents: dict[bool, Span | None] = {}
        self.finite = np.isfinite(self.wide.mantissa)
        if self._is_narrow():
            rows = np.flatnonzero(self.finite).tolist()
            self.origin = exactly(values[rows[0]])
            shifted = WideArray.from_exact([exactly(values[row]) - self.origin for row in rows])
            self.offsets = self.wide.replaced(rows, shifted)

    def __len__(self) -> int:
        return len(self.wide)

    def exported(self) -> list[Any]:
        """The values as given, with an empty cell in place of NaN."""
        cells = self.cells.tolist() if isinstance(self.cells, np.ndarray) else list(self.cells)
        for row in np.flatnonzero(np.isnan(self.wide.mantissa)):
            cells[row] = None
        return cells

    def _is_narrow(self) -> bool:
        """Whether the values are exact, and so close together that rounding would show."""
        kind = getattr(self.cells, "dtype", np.dtype(object)).kind
        if isinstance(self.cells, WideArray) or kind == "f" or np.count_nonzero(self.finite) == 0:
            return False
        if kind in "iu" and self.logs.max() < 15:
            return False
        logs, signs = self.logs[self.finite], np.sign(self.wide.mantissa[self.finite])
        return bool(signs[0] and (signs == signs[0]).all() and np.ptp(logs) < 1e-9)

    @cached_property
    def logs(self) -> Floats:
        return self.wide.log10()

    @cached_property
    def _doubles(self) -> Floats | None:
        """The offsets, where arithmetic on doubles is safe."""
        if self.offsets.exponent.any():
            sizes = np.abs(self.offsets.log10())
            return None if (sizes[np.isfinite(sizes)] > 150).any() else self.offsets.to_doubles()
        doubles = self.offsets.mantissa
        return None if (np.abs(doubles[self.finite]) > 1e150).any() else doubles

    def extent(self, log: bool, among: Any = True) -> Span | None:
        """From the least to the greatest of the chosen entries that have a place on the axis."""
        if among is not True and not among.all():
            return self._extent(log, among)
        if log not in self._whole_extents:
            self._whole_extents[log] = self._extent(log, True)
        return self._whole_extents[log]

    def _extent(self, log: bool, among: Any) -> Span | None:
        numbers = self.logs if log else self._doubles
        chosen = among & (np.isfinite(self.logs) if log else self.finite)
        if not chosen.any():
            return None
        values = (self.offsets if numbers is None else numbers)[chosen]
        low, high = exactly(values.min()), exactly(values.max())
        return (low, high) if log else (self.origin + low, self.origin + high)

    def off_scale(self, log: bool) -> tuple[bool, bool]:
        """Whether any entry lies infinitely far below the axis, and whether any lies above."""
        numbers = self.logs if log else self.wide.mantissa
        return bool((numbers == -np.inf).any()), bool((numbers == np.inf).any())

    def shares(self, span: Span, log: bool) -> Floats:
        """Each entry's place, from 0 at the span's start to 1 at its end. Off-scale ones are infinite."""
        if log:
            return (self.logs - float(span[0])) / float(span[1] - span[0])
        head, tail, width, ordinary = _start_and_width(span, self.origin)
        if ordinary and self._doubles is not None:
            shares = (self._doubles - head - tail) / width
        else:
            shares = ((self.offsets - head - tail) / width).to_doubles()
        return np.where(self.finite, shares.clip(-_FAR, _FAR), self.wide.mantissa)


@lru_cache(maxsize=16)
def _start_and_width(span: Span, origin: Fraction) -> tuple[Any, Any, Any, bool]:
    """The start is in two parts, or its rounding would shift the data at a deep zoom.

    The last item says whether all three are floats of moderate size.
    """
    start = span[0] - origin
    head, width = to_real(start), to_real(span[1] - span[0])
    tail = to_real(start - exactly(head))
    if isinstance(head, float) and isinstance(tail, float) and isinstance(width, float):
        return head, tail, width, 1e-150 < width < 1e150 and abs(head) < 1e150
    return head, tail, width, False
