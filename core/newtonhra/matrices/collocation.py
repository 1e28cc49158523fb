"""The matrix L itself, and the Vandermonde matrix V = L·U."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import RATIONALS, Arithmetic, Result, WideArray, balls, gamma
from ..coefficients import DOUBLE_GOAL, enclose
from ..problem import Nodes
from ..progress import Progress
from .bidiagonal import accurate_bd, ball_gaps


def formed(nodes: Nodes, progress: Progress) -> Result:
    """L[i,j] = ∏ (t[i] − t[k]) over k < j."""
    count = len(nodes)
    everyone, columns = np.arange(count), [WideArray(np.ones(count))]
    for j in range(count - 1):
        progress(j / count, "Forming L")
        columns.append(columns[-1] * nodes.frame.gaps(everyone, j))
    bounds = np.tri(count) * gamma((1 + nodes.frame.gap_roundings) * everyone)
    reason = "Each entry is a product of differences of nodes, so no digits cancel."
    return Result(WideArray.stack(columns, axis=1), bounds, "53-bit products", reason)


def formed_rows(nodes: Nodes, bits: int, progress: Progress) -> Iterator[list[balls.Ball]]:
    """The rows of L up to the diagonal, in balls."""
    for row in range(len(nodes)):
        progress((row / len(nodes)) ** 2, f"L in {bits}-bit balls")
        with balls.precision(bits):
            entries = [balls.to_ball(1)]
            for gap in ball_gaps(nodes, row):
                entries.append(entries[-1] * gap)
        yield entries


def vandermonde_bd(nodes: Nodes, progress: Progress) -> Result:
    """BD(V): that of L, with the node t[i] all along row i above the diagonal."""
    bd, lower = accurate_bd(nodes, progress), np.tri(len(nodes), dtype=bool)
    matrix = WideArray.where(lower, bd, WideArray.from_exact(nodes)[:, None])
    return Result(matrix, bd.error_bound, bd.route, bd.reason)


def upper_factor(nodes: Nodes, progress: Progress) -> Result:
    """U[i,j] = the divided difference of x^j at t[0..i], by U[i,j] = U[i−1,j−1] + t[i]·U[i,j−1]."""
    count = len(nodes)

    def compute(arithmetic: Arithmetic, needed: int) -> list[Any]:
        entries: list[Any] = []
        previous = [1] + [0] * count
        for i, node in enumerate(nodes):
            if len(entries) >= needed:
                break
            progress(i / count, f"The factor U in {arithmetic.name}")
            with arithmetic.working():
                t, row = arithmetic.number(node), [arithmetic.number(Fraction(1))]
                for above in previous[1 : count - i]:
                    row.append(above + t * row[-1])
            entries += row
            previous = row
        return entries

    def zeros(suspects: list[int]) -> list[int]:
        exact = compute(RATIONALS, suspects[-1] + 1)
        return [index for index in suspects if exact[index] == 0]

    found = enclose(compute, zeros, range(count * (count + 1) // 2), DOUBLE_GOAL)
    flat = found.result("Nodes of both signs can cancel here, so more precision is used.", None, progress)
    upper, blank = np.tri(count, dtype=bool).T, WideArray(np.zeros((count, count)))
    return Result(
        blank.replaced(upper, flat), blank.replaced(upper, flat.error_bounds), flat.route, flat.reason
    )
