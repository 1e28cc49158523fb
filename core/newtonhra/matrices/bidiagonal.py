"""BD(L), and the solve and the inverse from it (Theorem 2, Corollary 2). Also the closed-form inverse."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import Ball, Result, U, WideArray, balls, gamma, measured
from ..coefficients import value_roundings
from ..errors import InputError, MethodError
from ..limits import check_matrix_size
from ..problem import FEW_NODES, Nodes, Problem, diagnose
from ..progress import Progress, chunks, silent

ROUTE = "53-bit arithmetic on BD(L)"
_ANY_ORDER = "Only nodes are subtracted, so no digits cancel, in any order of the nodes."
_ROUNDED_ONCE = 1.001 * U
BALL_BITS = 128


def ball_gaps(nodes: Nodes, row: int) -> list[Ball]:
    """t[row] − t[j] for each j < row, from the exact differences."""
    node = balls.rational(nodes[row])
    return [balls.to_ball(node - balls.rational(other)) for other in nodes.fractions[:row]]


def bd_rows(nodes: Nodes, bits: int, progress: Progress) -> Iterator[list[Ball]]:
    """The rows of BD(L) up to the diagonal, in balls. They lose only about log2(N) bits."""
    previous: list[Ball] = []
    for row in range(len(nodes)):
        progress((row / len(nodes)) ** 2, f"BD(L) in {bits}-bit balls")
        with balls.precision(bits):
            products = [balls.to_ball(1)]
            for gap in reversed(ball_gaps(nodes, row)):
                products.append(products[-1] * gap)
            entries = [above / below for above, below in zip(products, previous, strict=False)]
        previous = products
        yield [*entries, products[-1]]


def inverse_rows(nodes: Nodes, bits: int, progress: Progress) -> Iterator[list[Ball]]:
    """The rows of L⁻¹ up to the diagonal, by the closed form in balls."""
    entries: list[Ball] = []
    for row in range(len(nodes)):
        progress((row / len(nodes)) ** 2, f"The inverse in {bits}-bit balls")
        with balls.precision(bits):
            pivot, gaps = balls.to_ball(1), ball_gaps(nodes, row)
            for gap in gaps:
                pivot *= gap
            entries = [-entry / gap for entry, gap in zip(entries, gaps, strict=True)] + [1 / pivot]
        yield entries


def lower_triangle(rows: list[WideArray]) -> WideArray:
    size = len(rows)
    return WideArray(np.zeros((size, size))).replaced(np.tri(size, dtype=bool), WideArray.concatenate(rows))


def _lower_bounds(count: int, bounds: Any) -> Any:
    return lambda _: WideArray(np.tri(count) * np.reshape(bounds, (-1, 1)))


def _rounded_balls(rows: Iterator[list[Ball]], count: int) -> Result:
    matrix = lower_triangle([balls.rounded(row) for row in rows])
    route = f"ball arithmetic at {BALL_BITS} bits, rounded once"
    return Result(matrix, _lower_bounds(count, _ROUNDED_ONCE), route, _ANY_ORDER)


def accurate_bd(nodes: Nodes, progress: Progress) -> Result:
    if len(nodes) <= FEW_NODES or not nodes.frame.resolves:
        return _rounded_balls(bd_rows(nodes, BALL_BITS, progress), len(nodes))
    from ..kernels.newton import matrices

    matrix = WideArray(*matrices.accurate_bd(nodes.frame.parts, nodes.frame.scale))
    bounds = _lower_bounds(len(nodes), _ROUNDED_ONCE)
    return Result(matrix, bounds, "triple-double products, rounded once", _ANY_ORDER)


def theorem3_bound(count: int) -> float:
    """γ(4n − 5), the relative error of Algorithms 1 and 2 on doubles. For n = 1 it is one rounding."""
    return float(gamma(max(4 * (count - 1) - 5, min(count - 1, 1))))


def plain_bd(nodes: Nodes, progress: Progress) -> Result:
    """Algorithms 1 and 2 of the paper: running products in 53 bits, a column at a time."""
    count, frame = len(nodes), nodes.frame
    multipliers, pivots = WideArray(np.ones(count)), WideArray(np.ones(count))
    columns = []
    for j in range(count):
        progress(j / count, "Algorithms 1 and 2")
        columns.append(WideArray.concatenate([WideArray(np.zeros(j)), pivots[:1], multipliers[1:]]))
        rows = np.arange(j + 1, count)
        gaps = frame.gaps(rows, rows - j - 1)
        pivots = pivots[1:] * gaps
        multipliers = WideArray.concatenate([gaps[:1], multipliers[2:] * (gaps[1:] / gaps[:-1])])
    if frame.is_exact:
        bound, reason = theorem3_bound(count), "Theorem 3 bounds every entry by γ(4n − 5)."
    else:
        bound = gamma(6.02 * (count - 1))
        reason = "The nodes are not doubles, which adds a rounding to each difference in Theorem 3's count."
    return Result(WideArray.stack(columns, axis=1), _lower_bounds(count, bound), "Algorithms 1 and 2", reason)


def closed_form_inverse(nodes: Nodes, progress: Progress) -> Result:
    frame, count = nodes.frame, len(nodes)
    if count <= FEW_NODES or not frame.resolves:
        return _rounded_balls(inverse_rows(nodes, BALL_BITS, progress), count)
    from ..kernels.newton import matrices

    matrix = WideArray(*matrices.closed_form_inverse(frame.parts, frame.scale))
    return Result(matrix, _lower_bounds(count, _ROUNDED_ONCE), "closed form, rounded once", _ANY_ORDER)


def _apply_inverse(nodes: Nodes, right_side: WideArray, banded: bool, progress: Progress) -> WideArray:
    """L⁻¹ times the columns. L and L_J share their multipliers, and J only changes the pivots' signs."""
    from ..kernels.newton.matrices import eliminate

    bd, count = accurate_bd(nodes, progress), len(nodes)
    factors, columns = bd.parts(), right_side.parts()
    for start, stop in chunks(count, right_side.size // 4, progress, "Applying the bidiagonal factors"):
        eliminate(*factors, *columns, start, stop, banded)
    return WideArray(*columns) / bd[np.diag_indices(count)][:, None]


def _elimination_bounds(count: int, first: int) -> Any:
    """Row k takes k steps, each with a rounded multiplier, a product and a sum; then a rounded pivot."""
    return gamma(3.01 * np.arange(count) + 2.01 + first)


def solve(problem: Problem, progress: Progress) -> Result:
    refuse_derivatives(problem, "bidiagonal")
    check_matrix_size(len(problem))
    values = _apply_inverse(problem.nodes, WideArray.from_exact(problem.values)[:, None], False, progress)[
        :, 0
    ]
    diagnosis = diagnose(problem)
    if diagnosis.holds:
        bounds = _elimination_bounds(len(problem), value_roundings(problem)) * (values.mantissa != 0)
        return Result(values, bounds, ROUTE, diagnosis.message)
    return measured(values, lambda later: coefficients.proven(problem, later), ROUTE, diagnosis.message)


def inverse(nodes: Nodes, progress: Progress) -> Result:
    count = len(nodes)
    matrix = _apply_inverse(nodes, WideArray(np.eye(count)), True, progress)
    if nodes.order == "unordered":
        return measured(matrix, lambda later: closed_form_inverse(nodes, later), ROUTE, positivity(nodes))
    return Result(matrix, _lower_bounds(count, _elimination_bounds(count, 0)), ROUTE, positivity(nodes))


def refuse_derivatives(problem: Problem, method: str) -> None:
    if problem.is_hermite:
        raise MethodError(
            f"The method {method} needs distinct nodes, so it cannot use derivatives. Use auto."
        )


def positivity(nodes: Nodes) -> str:
    """Corollary 2, in words."""
    if nodes.first_unordered is not None:
        place = nodes.place(nodes.first_unordered)
        return f"Neither L nor L·J is totally positive: the node in {place} breaks the order of the nodes."
    matrix = "L" if nodes.order == "increasing" else "L·J"
    return f"The nodes are {nodes.order}, so {matrix} is totally positive."


def with_flipped_pivots(bd: WideArray) -> WideArray:
    """BD(L·J) from BD(L), where J = diag(1, −1, 1, ...)."""
    signs = np.ones(bd.shape)
    signs[np.diag_indices(len(bd))] = (-1.0) ** np.arange(len(bd))
    return WideArray(bd.mantissa * signs, bd.exponent)


def expand_bd(bd: Any, progress: Progress = silent) -> WideArray:
    """The matrix F_n···F_1·D·G_1···G_n that a BD stands for, in O(N³).

    If no entry of the BD is negative, no digits cancel and each entry is within γ(4N).
    """
    bd = WideArray.of(bd)
    if bd.ndim != 2 or bd.shape[0] != bd.shape[1] or not np.isfinite(bd).all():
        raise InputError("A bidiagonal decomposition is a square matrix of finite numbers.")
    check_matrix_size(len(bd))
    count = len(bd)
    matrix = WideArray.where(np.eye(count, dtype=bool), bd, 0.0)
    for factors in (bd.T, bd):
        matrix = matrix.T
        for distance in range(1, count):
            progress(distance / count, "Expanding the BD")
            rows = np.arange(distance, count)
            multipliers = factors[rows, rows - distance][:, None]
            if multipliers.mantissa.any():
                matrix = matrix.replaced(rows, matrix[rows] + multipliers * matrix[rows - 1])
    return matrix
