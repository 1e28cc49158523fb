"""A matrix, or a table over x and y, made ready for a map. Nothing here uses Qt, so a worker can build it."""

from typing import Any

import numpy as np

from newtonhra.arithmetic import WideArray

from .column import Column, union, widened
from .scale import Scale

MISSING, ZERO, LOWEST, INFINITE = 0, 1, 2, 255  # where cells share a pixel, the highest code shows
LEVELS = INFINITE - LOWEST


class Magnitudes:
    """The colour of each entry, with NaN left blank. ``limits`` fixes the ends of the colour bar."""

    def __init__(self, matrix: Any, limits: tuple[Any, Any] = (None, None), log: bool = True):
        self.matrix = WideArray.of(matrix.copy() if isinstance(matrix, np.ndarray) else matrix)
        if self.matrix.ndim != 2:
            raise ValueError("A map needs a two-dimensional array.")
        own = (column := Column(self.matrix.ravel())).extent(log)
        ends = (Column([end]).extent(log) or (own and [own[k]]) for k, end in enumerate(limits))
        self.log, (self.low, self.high) = log, widened(union(ends), log)
        self.shares = shares = column.shares((self.low, self.high), log).reshape(self.matrix.shape)
        known = shares[np.isfinite(shares)]
        self.beyond = bool(known.min(initial=0) < -1e-9), bool(known.max(initial=1) > 1 + 1e-9)
        self.codes = np.fmin(np.fmax(shares * LEVELS, 0), LEVELS - 1).astype(np.uint8) + np.uint8(LOWEST)
        for code, cells in (
            (INFINITE, np.isinf(shares)),
            (ZERO, log & (shares == -np.inf)),
            (MISSING, np.isnan(shares)),
        ):
            self.codes[cells] = code
        self.special = [code for code in (ZERO, INFINITE) if code in self.codes]


class Field(Magnitudes):
    """``values[i][j]`` at ``x[i]``, ``y[j]``, with contours at round values. ``log`` colours by magnitude."""

    def __init__(self, x: Any, y: Any, values: Any, log: bool = False, contours: bool = True):
        given, values = (Column(x), Column(y)), WideArray.of(values)
        if values.shape != (len(x), len(y)):
            raise ValueError(f"There are {len(x)} x and {len(y)} y for values of shape {values.shape}.")
        orders = [one.shares(widened(one.extent(False), False), False).argsort() for one in given]
        self.columns = [Column([given[k].cells[row] for row in orders[k].tolist()]) for k in (0, 1)]
        super().__init__(values[orders[0]][:, orders[1]].T, log=log)
        self.contours = np.zeros((0, 2))  # counted in cells, and parted by NaN
        if contours and min(values.shape) > 1:
            from contourpy import contour_generator  # pyqtgraph's is a loop in Python, and ignores blanks

            lines = contour_generator(z=self.shares, line_type="ChunkCombinedNan").lines
            ticks = Scale((self.low, self.high), 0, 1, log, 10).ticks.labelled
            found: Any = (lines(share)[0][0] for share, label in ticks if label)
            parts = [part for one in found if one is not None for part in (one, [np.nan] * 2)]
            self.contours = np.vstack([self.contours, *parts])
