"""The door for numbers: one coordinate of plotted data, held so that neither range nor closeness is lost."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from newtonhra.arithmetic import Floats, WideArray, split_ratio, to_real

Span = tuple[Fraction, Fraction]
"""A stretch of an axis: the values on a linear one, their logarithms on a logarithmic one."""


def exactly(value: Any) -> Fraction:
    return Fraction(int(value)) if isinstance(value, np.integer) else Fraction(*value.as_integer_ratio())


def union(spans: Iterable[Any]) -> Span | None:
    known = [span for span in spans if span]
    return (min(span[0] for span in known), max(span[-1] for span in known)) if known else None


def widened(extent: Span | None, log: bool) -> Span:
    """A span that has a width even where the data have none: a decade at least, if logarithmic."""
    low, high = extent or (Fraction(0), Fraction(1))
    spare = max(1 - (high - low), Fraction(0)) if log else (abs(low) or Fraction(2)) * (low == high)
    return (low - spare / 2, high + spare / 2) if spare else (low, high)


def _split(value: Any) -> tuple[float, int]:
    if hasattr(value, "mantissa"):
        return value.mantissa, value.exponent
    if value is None or isinstance(value, float | np.floating):
        return np.nan if value is None else float(value), 0
    return split_ratio(*exactly(value).as_integer_ratio())


def _sizes(logs: Floats) -> tuple[float, float]:
    known = logs[np.isfinite(logs)]
    return known.min(initial=np.inf), known.max(initial=-np.inf)


class Column:
    """Values, ``plus`` any shift, as offsets from an origin that is 0 unless doubles would merge them."""

    def __init__(self, values: Any, plus: WideArray | None = None):
        if isinstance(values, range | np.ndarray | list):  # copied, since the caller may fill it again
            values = values.copy() if isinstance(values, list) else np.array(values)
        if getattr(values, "ndim", 1) != 1:
            raise ValueError("Plotted data must be one-dimensional.")
        mixed = isinstance(values, list | tuple) or getattr(values, "dtype", None) == np.dtype(object)
        self.wide = offsets = WideArray.from_pairs(map(_split, values)) if mixed else WideArray.of(values)
        self.cells, self._origin, self.logs = values, Fraction(0), self.wide.log10()
        least, most = decades = _sizes(self.logs)
        if -np.inf < most < least + 1e-9 and not isinstance(values, WideArray) and -np.inf not in self.logs:
            rows = np.flatnonzero(np.isfinite(self.logs)).tolist()
            if not isinstance(values[rows[0]], float):
                self._origin = exactly(values[rows[0]])
                shifted = WideArray.from_exact([exactly(values[row]) - self._origin for row in rows])
                offsets, (least, most) = offsets.replaced(rows, shifted), _sizes(shifted.log10())
        if plus is not None:
            self.wide, offsets = self.wide + plus, offsets + plus
            self.logs, (least, most) = self.wide.log10(), _sizes(offsets.log10())
            decades = _sizes(self.logs)
        self._offsets = offsets.to_doubles() if least > -150 and most < 150 else offsets
        self._kinds = self.wide.mantissa, self.logs
        self._extents: dict[bool, Any] = {True: tuple(map(exactly, decades)) if decades[0] < np.inf else None}
        self.placed: Any = None, None  # the last transform that it was shown by, and its coordinates

    def __len__(self) -> int:
        return len(self.wide)

    @cached_property
    def off_scale(self) -> list[tuple[bool, bool]]:
        """Whether an entry lies beyond each end of a linear axis, and of a logarithmic one."""
        return [(-np.inf in kind, np.inf in kind) for kind in self._kinds]

    def exported(self) -> list[Any]:
        """The values as given, with an empty cell in place of NaN."""
        cells = self.cells.tolist() if isinstance(self.cells, np.ndarray) else self.cells
        return [None if gap else cell for cell, gap in zip(cells, np.isnan(self.logs).tolist(), strict=True)]

    def extent(self, log: bool, among: Any = None) -> Span | None:
        """From the least to the greatest of the chosen entries that have a place on the axis."""
        if among is None and log in self._extents:
            return self._extents[log]
        known, origin = np.isfinite(self._kinds[log]), 0 if log else self._origin
        values = (self.logs if log else self._offsets)[known if among is None else known & among]
        span = (origin + exactly(values.min()), origin + exactly(values.max())) if len(values) else None
        return self._extents.setdefault(log, span) if among is None else span

    def shares(self, span: Span, log: bool) -> Floats:
        """Each entry's place, from 0 at the span's start to 1 at its end. Off-scale ones are infinite."""
        if log:
            return (self.logs - float(span[0])) / float(span[1] - span[0])
        head, width = to_real(start := span[0] - self._origin), to_real(span[1] - span[0])
        tail = to_real(start - exactly(head))  # or the start's rounding would shift the data at a deep zoom
        ordinary = 1e-150 < width < 1e150 and -1e150 < head < 1e150
        shares = ((self._offsets if ordinary else WideArray.of(self._offsets)) - head - tail) / width
        shares = shares if isinstance(shares, np.ndarray) else shares.to_doubles()
        return np.where(np.isfinite(self.wide.mantissa), shares.clip(-1e100, 1e100), self.wide.mantissa)


@lru_cache(maxsize=64, typed=True)
def single(value: Any) -> Column:
    return Column([value])
