"""Where to evaluate a curve so that nothing between its nodes is missed, and its distance from a formula."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray, log10, to_real
from ..problem import Nodes, matching_rows

_SAMPLED_GAPS = 24
_STEPS_IN_A_GAP = 6


def gap_points(nodes: Nodes) -> ExactVector:
    """Points inside gaps spread over the table, the widest gap and both outer ones among them."""
    if len(nodes) == 1:
        return nodes
    with np.errstate(invalid="ignore"):
        widest = int(np.diff(nodes.rounded[nodes.ascending]).argmax())
    gaps = {widest, *np.linspace(0, len(nodes) - 2, _SAMPLED_GAPS).round().astype(int).tolist()}
    ends = [(nodes[int(nodes.ascending[gap])], nodes[int(nodes.ascending[gap + 1])]) for gap in sorted(gaps)]
    return ExactVector([a + (b - a) * Fraction(quarter, 4) for a, b in ends for quarter in (1, 2, 3)])


def middles(nodes: Nodes) -> ExactVector:
    """A point at the middle of each interval between neighbouring nodes, or as near as a double is."""
    t = nodes.rounded[nodes.ascending]
    with np.errstate(all="ignore"):
        if (np.diff(t) > 2.0**-45 * np.abs(t[1:]) + 1e-300).all() and np.isfinite(t[[0, -1]]).all():
            return ExactVector(t[:-1] / 2 + t[1:] / 2)
    return ExactVector([(a + b) / 2 for a, b in pairwise(nodes.take(nodes.ascending))])


def rows_between(nodes: Nodes, low: Fraction, high: Fraction) -> np.ndarray:
    """The rows whose nodes lie in the closed interval, from the smallest node up."""

    def node(row: Any) -> Fraction:
        return nodes[int(row)]

    order: Any = nodes.ascending
    return order[bisect_left(order, low, key=node) : bisect_right(order, high, key=node)]


def outside_span(nodes: Nodes, points: ExactVector) -> np.ndarray:
    """Whether each point lies below the smallest node or above the largest."""
    (low, high), x = nodes.rounded[nodes.ascending[[0, -1]]], points.rounded
    if not len(x) or (low < x.min() and x.max() < high):
        return np.zeros(len(x), bool)
    outside = (x < low) | (x > high)
    if nodes.doubles is None or points.doubles is None:
        ties = np.flatnonzero((x == low) | (x == high))
        first, last = nodes.span
        for index in ties[matching_rows(nodes, points, ties) < 0].tolist():
            outside[index] = not first <= points[index] <= last
    return outside


def plot_points(nodes: Nodes, span: tuple[Any, Any] | None = None, count: int = 600) -> ExactVector:
    """Between one and two times ``count`` increasing points over ``span``, by default that of the nodes.

    Where the nodes are few enough, each is among the points and each gap has points of its own, however
    narrow. Otherwise the steps are irregular, lest they fall in step with the nodes.
    """
    low, high = ExactVector(span or nodes.span, "end of the span")
    if low == high:
        half = abs(low) / 2 or Fraction(1)
        low, high = low - half, high + half
    rows = rows_between(nodes, low, high)
    if 2 * len(rows) > count:
        golden = (math.sqrt(5) - 1) / 2
        shares = [(k + 0.1 + 0.8 * (k * golden % 1)) / count for k in range(count)]
        return ExactVector([low, *_inside(low, high, shares, 1000 * count), high], "point")
    stops = list(dict.fromkeys([low, *(nodes[row] for row in rows.tolist()), high]))
    fewest = max(min(_STEPS_IN_A_GAP, count // len(stops)), 2)
    points = [low]
    for start, end in pairwise(stops):
        steps = max(fewest, math.ceil(count * (end - start) / (high - low)))
        points += [*_inside(start, end, [k / steps for k in range(1, steps)], 100 * steps), end]
    return ExactVector(points, "point")


def _inside(low: Fraction, high: Fraction, shares: list[float], fineness: int) -> list[Fraction]:
    """Short decimals, within 1/fineness of these shares of the way from low to high."""
    grain = Fraction(10) ** math.floor(log10(to_real((high - low) / fineness)))
    start, width = round(low / grain), round((high - low) / grain)
    above, below = grain.as_integer_ratio()
    return [Fraction((start + round(share * width)) * above, below) for share in shares]


def deviations(values: WideArray, exact: Sequence[Fraction | None]) -> WideArray:
    """|value − exact| for each pair, rounded only after the subtraction. NaN where either is missing."""
    known = [row for row in np.flatnonzero(np.isfinite(values)).tolist() if exact[row] is not None]
    differences = (Fraction(*values[row].as_integer_ratio()) - (exact[row] or 0) for row in known)
    return WideArray(np.full(len(values), np.nan)).replaced(known, abs(WideArray.from_exact(differences)))
