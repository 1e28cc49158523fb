"""Nodes as the kernels see them: shifted and scaled exactly, then split into three doubles each.

Rounding a decimal node to one double would already be a perturbation, magnified by κ. With three, the
difference of two nodes is accurate however the nodes were written.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import (
    ExactVector,
    Floats,
    Integers,
    U,
    WideArray,
    in_rows,
    nearest_double,
    split,
    split_ratio,
    two_sum,
)
from ..limits import MAX_NODES
from ..progress import Progress, chunks

TRIPLE_ERROR = 128 * U**3
"""The relative error of one triple-double operation; ``kernels.numbers.triple`` derives it."""

FEW_NODES = 32
"""Up to this size, work is done before a compiled kernel would have loaded."""


def _origin_and_scale(nodes: ExactVector, lowest: int, highest: int) -> tuple[float, int]:
    """Nodes far from zero are measured from a double near them. Doubles subtract it without error."""
    if nodes.doubles is not None:
        start, end = float(nodes.doubles[lowest]), float(nodes.doubles[highest])
        if math.isfinite(end - start):
            return start if abs(start) > 4 * (end - start) else 0.0, math.frexp(end - start)[1]
    low, high = nodes[lowest], nodes[highest]
    start, width = nearest_double(low), high - low
    origin = start if math.isfinite(start) and abs(low) > 4 * width else 0.0
    return origin, split_ratio(width.numerator, width.denominator)[1]


class Frame:
    """The coordinates (t − origin) / 2^scale, in which the nodes span at most 1."""

    def __init__(self, nodes: ExactVector, ascending: Integers):
        """``ascending`` lists the rows from the smallest node to the largest."""
        self._nodes = ExactVector(nodes)  # the same storage, with no cycle through ``nodes.frame``
        self._weight_products: tuple[Floats, Integers] | None = None
        self.origin, self.scale = _origin_and_scale(nodes, int(ascending[0]), int(ascending[-1]))
        self.pairs = self.parts[:2] if len(nodes) <= MAX_NODES else self.place_pairs(nodes)
        """The nodes as two rows of doubles, which is all that a long table needs."""
        self.is_exact = nodes.doubles is not None or self._holds_exactly()
        """Whether one double holds each node."""

        high = self.pairs[0][ascending]
        if self.is_exact:
            gaps, kappa = high[1:] - high[:-1], 0.0
        else:
            with np.errstate(all="ignore"):
                gaps = np.diff(high) + np.diff(self.pairs[1][ascending])
                kappa = float(((np.abs(high[1:]) + np.abs(high[:-1])) / gaps).max(initial=1.0))
        self.resolves = bool(
            gaps.min(initial=1.0) >= 2.0**-200 and kappa <= 2.0**40 and math.isfinite(high[0])
        )
        """Whether the kernels' error bounds hold. If not, callers turn to exact differences or balls."""
        self.gap_error = 32 * U**3 * kappa
        """The relative error of a difference of nodes in triple-double."""
        self.gap_roundings = 1.0 if self.is_exact else 2.01
        """The relative error of a difference of nodes in 53 bits, in units of u."""

    @cached_property
    def parts(self) -> Floats:
        """The nodes as three rows of doubles."""
        return self.place(self._nodes)

    def _holds_exactly(self) -> bool:
        if len(self._nodes) > MAX_NODES and self._nodes.is_in_arrays:
            return not self.pairs[1].any() and bool(self._nodes.is_double.all())
        dyadic = all(node.denominator & (node.denominator - 1) == 0 for node in self._nodes)
        return (
            dyadic
            and not self.parts[1].any()
            and all(
                abs(node.numerator).bit_length() < 500 and node.denominator < 2**500 for node in self._nodes
            )
        )

    def place(self, points: ExactVector) -> Floats:
        """Points in these coordinates, as three rows. They are infinite where they do not fit."""
        if points.doubles is not None:
            return np.vstack([self.place_pairs(points), np.zeros(len(points))])
        above, below = self.origin.as_integer_ratio()
        ratios = map(Fraction.as_integer_ratio, points)
        return in_rows(split(p * below - above * q, q * below, self.scale) for p, q in ratios)

    def place_pairs(self, points: ExactVector) -> Floats:
        """The first two rows of :meth:`place`, within 2^−100 relatively, and quick for a long column."""
        if points.doubles is not None:
            pairs = np.empty((2, len(points)))
            pairs[0], pairs[1] = self.place_doubles(points.doubles)
            return pairs
        if points.decimals is None or len(points) <= FEW_NODES:
            return self.place(points)[:2]
        with np.errstate(all="ignore"):
            pairs = points.decimals.pairs(self.origin)
            return np.ldexp(pairs, -self.scale, out=pairs)

    def place_doubles(self, points: Floats) -> tuple[Floats, Floats | float]:
        """The high and low parts of points that are doubles; the low part is 0.0 without a shift."""
        with np.errstate(all="ignore"):
            if not self.origin:
                moderate = abs(self.scale) < 1000  # a product is as exact as ldexp, and far quicker
                return points * 2.0**-self.scale if moderate else np.ldexp(points, -self.scale), 0.0
            high, low = two_sum(points, -self.origin)
            return np.ldexp(high, -self.scale), np.ldexp(low, -self.scale)

    def gaps(self, later: Any, earlier: Any) -> WideArray:
        """t[later] − t[earlier] for rows or arrays of rows, within ``gap_roundings``."""
        if self.resolves:
            high, low = self.pairs
            return WideArray((high[later] - high[earlier]) + (low[later] - low[earlier]), self.scale)
        exact = self._objects[later] - self._objects[earlier]
        return WideArray.from_exact(np.ravel(exact)).reshape(np.shape(exact))

    def distances(self, points: ExactVector) -> WideArray:
        """x − t with a row for each point and a column for each node, each within 3u."""
        high, low = self.place(points)[:2, :, None]
        with np.errstate(all="ignore"):
            rough = (high - self.pairs[0]) + (low - self.pairs[1])
            doubtful = ~(np.abs(rough) >= np.maximum(2.0**-40 * np.abs(high), 2.0**-900)) | np.isinf(rough)
        rows, columns = np.nonzero(doubtful)
        exact = (
            points[int(row)] - self._nodes[int(column)] for row, column in zip(rows, columns, strict=True)
        )
        return WideArray(rough, self.scale).replaced(doubtful, WideArray.from_exact(exact))

    @cached_property
    def _objects(self) -> np.ndarray:
        objects = np.empty(len(self._nodes), dtype=Fraction)
        objects[:] = self._nodes.fractions
        return objects

    def weighted(self, values: ExactVector, progress: Progress) -> tuple[Floats, Integers]:
        """w[j]·f[j] in triple-double, with the barycentric weights w of these coordinates.

        The O(N²) products behind the weights are computed once, for every column of values.
        """
        from ..kernels.newton import weights

        count = len(self._nodes)
        if self._weight_products is None:
            products, shift = ExactVector(np.ones(count)).triples
            for start, stop in chunks(count, count, progress, "Barycentric weights"):
                weights.gap_products(self.parts, products, shift, start, stop)
            self._weight_products = products, shift
        products, shift = self._weight_products
        above, exponent = values.triples
        exponent = exponent - shift
        return weights.quotients(above, products, exponent), exponent

    @property
    def weight_error(self) -> float:
        """The relative error of :meth:`weighted`."""
        return (len(self._nodes) + 8) * (TRIPLE_ERROR + self.gap_error)
