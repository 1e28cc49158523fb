"""A matrix made ready for a heat map."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from newtonhra.arithmetic import WideArray, log10

__all__ = ["INFINITE", "LEVELS", "LOWEST", "MISSING", "ZERO", "Magnitudes"]

# In order of rank: where entries share a pixel, the highest code shows.
MISSING, ZERO, LOWEST, INFINITE = 0, 1, 2, 255
LEVELS = INFINITE - LOWEST


class Magnitudes:
    """The colour of each entry. It uses no Qt: for a matrix past about 500 × 500, build it on a worker.

    ``limits`` fixes the magnitudes at the two ends of the colour bar, such as ``(1e-17, 1)``; entries beyond
    take the end colours, and the bar says so. An end that is ``None`` follows the data. NaN is left blank.
    """

    def __init__(self, matrix: Any, limits: tuple[Any, Any] = (None, None)):
        self.matrix = WideArray.of(matrix.copy() if isinstance(matrix, np.ndarray) else matrix)
        if self.matrix.ndim != 2:
            raise ValueError("A heat map needs a two-dimensional array.")
        logs = self.matrix.log10()
        finite = np.isfinite(logs)
        least, greatest = logs.min(where=finite, initial=np.inf), logs.max(where=finite, initial=-np.inf)
        given = [np.nan if end is None else log10(WideArray.of(end)[()]) for end in limits]
        ends = [end if np.isfinite(end) else own for end, own in zip(given, (least, greatest), strict=True)]
        known = [float(end) for end in ends if np.isfinite(end)] or [0.0]
        spare = max(1 - (max(known) - min(known)), 0) / 2
        self.low, self.high = min(known) - spare, max(known) + spare
        """The logarithms at the ends of the colour bar, a decade apart or more."""
        self.beyond = bool(least < self.low - 1e-9), bool(greatest > self.high + 1e-9)
        levels = np.where(finite, logs, self.low)
        levels -= self.low
        levels *= LEVELS / (self.high - self.low)
        self.codes: NDArray[np.uint8] = levels.clip(0, LEVELS - 1, out=levels).astype(np.uint8) + LOWEST
        self.special: list[int] = []
        """Which of ``ZERO``, ``INFINITE`` and ``MISSING`` occur."""
        for code, entries in (ZERO, logs == -np.inf), (INFINITE, logs == np.inf), (MISSING, np.isnan(logs)):
            if entries.any():
                self.codes[entries] = code
                self.special.append(code)

    def pooled(self, rows: range, columns: range, height: int, width: int) -> NDArray[np.uint8]:
        """The codes of a block, shrunk to fit. Each keeps the largest that it covers, so no peak is lost."""
        codes = self.codes[rows.start : rows.stop, columns.start : columns.stop]
        for axis, room in enumerate((height, width)):
            count = codes.shape[axis]
            if count > room:
                bounds = np.arange(room + 1) * count // room
                pooled = codes.take(bounds[:-1], axis)
                for step in range(1, -(-count // room)):
                    following = codes.take(np.minimum(bounds[:-1] + step, bounds[1:] - 1), axis)
                    np.maximum(pooled, following, out=pooled)
                codes = pooled
        return np.ascontiguousarray(codes)
