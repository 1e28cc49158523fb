"""The coefficients of the tensor-product Newton form, with proven bounds for any data.

d[k,l] = f[x_0..x_k; y_0..y_l] belongs to (x − x_0)···(x − x_{k−1})·(y − y_0)···(y − y_{l−1}).
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from ..arithmetic import RATIONALS, Arithmetic, Result, WideArray, gamma
from ..coefficients import DOUBLE_GOAL, enclose
from ..errors import InputError
from ..limits import check_matrix_size
from ..problem import FEW_NODES, Nodes
from ..progress import Progress, part_of, silent
from .grid_problem import GridProblem

CHESSBOARD_ROUTE = "53-bit recurrence along each axis"
_MATRIX_KINDS = {flint.arb: flint.arb_mat, flint.nmod: flint.nmod_mat, flint.fmpq: flint.fmpq_mat}
_STEP = 1_000_000
"""Operations between two reports of progress, and for which flint's precision is held."""


def tensor_coefficients(problem: GridProblem, progress: Progress = silent) -> Result:
    """Each coefficient within 8·(N + M)·u of the exact one, and exact zeros as zeros."""
    if not problem.is_full:
        place = problem.place(*np.argwhere(~problem.known)[0])
        raise InputError(f"One polynomial needs a value in every cell, and {place} has none.")
    check_matrix_size(max(problem.shape))
    if obstacle := chessboard_obstacle(problem):
        reason = (
            f"The conditions for high relative accuracy in 53 bits do not hold: {obstacle}. "
            "More precision was used instead."
        )
        return _enclosed(problem, reason, progress)
    table = problem.spread(problem.values)
    for axis, nodes in enumerate((problem.x, problem.y)):
        table = _column_differences(nodes, table, part_of(progress, axis, 2, "Divided differences")).T
    steps = ((2 + nodes.frame.gap_roundings) * np.arange(len(nodes)) for nodes in (problem.x, problem.y))
    roundings = np.add.outer(*steps) + (not problem.values.is_double.all())
    reason = (
        "The conditions for high relative accuracy hold: the headings are ordered and the values alternate "
        "in sign like a chessboard."
    )
    return Result(table, gamma(roundings) * (table.mantissa != 0), CHESSBOARD_ROUTE, reason)


def chessboard_obstacle(problem: GridProblem) -> str:
    """Why Theorem 1 does not cover both passes, or nothing. A zero may stand for either sign."""
    for axis, nodes in enumerate((problem.x, problem.y)):
        if nodes.first_unordered is not None:
            return f"{problem.heading(axis, nodes.first_unordered)} breaks the order of the headings"
    phase = problem.values.signs.reshape(problem.shape) * (1 - 2 * (np.indices(problem.shape).sum(0) % 2))
    clashes = np.argwhere(phase * phase.flat[np.argmax(phase != 0)] < 0)
    return f"{problem.place(*clashes[0])} breaks the chessboard of signs" if len(clashes) else ""


def _column_differences(nodes: Nodes, table: WideArray, progress: Progress) -> WideArray:
    """The Newton coefficients of every column, by the recurrence of Theorem 1."""
    frame, count = nodes.frame, len(nodes)
    if count <= 2 * FEW_NODES or not frame.resolves:
        found, rows = [table[0]], np.arange(count)
        for order in range(1, count):
            progress(order / count, "")
            table = (table[1:] - table[:-1]) / frame.gaps(rows[order:], rows[:-order])[:, None]
            found.append(table[0])
        return WideArray.stack(found)
    from ..kernels.newton.recurrence import divided_differences

    columns = []
    for index, column in enumerate(table.T):
        progress(index / table.shape[1], "")
        columns.append(WideArray(*divided_differences(frame.parts, frame.scale, *column.parts()))[0])
    return WideArray.stack(columns, axis=1)


def _enclosed(problem: GridProblem, reason: str, progress: Progress) -> Result:
    width = problem.shape[1]

    def compute(arithmetic: Arithmetic, count: int) -> list[Any]:
        return _product(problem, -(-count // width), arithmetic, progress)

    def zeros(suspects: list[int]) -> list[int]:
        exact = compute(RATIONALS, suspects[-1] + 1)
        return [index for index in suspects if exact[index] == 0]

    flat = enclose(compute, zeros, range(problem.known.size), DOUBLE_GOAL).result(reason, None, progress)
    return Result(flat.reshape(problem.shape), flat.error_bounds.reshape(problem.shape), flat.route, reason)


def _product(problem: GridProblem, height: int, arithmetic: Arithmetic, progress: Progress) -> list[Any]:
    """The first rows of L_x⁻¹·F·L_y⁻ᵀ, end to end."""
    width, stage = problem.shape[1], f"Coefficients in {arithmetic.name}"
    lines = []
    for row in range(height):
        progress(0.0, stage)
        with arithmetic.working():
            lines.append(
                [arithmetic.number(value) for value in problem.values[row * width : (row + 1) * width]]
            )
    for axis, nodes in enumerate((problem.x[:height], problem.y)):
        solved = _solved(nodes.fractions, lines, arithmetic, part_of(progress, axis, 2, stage))
        lines = [list(line) for line in zip(*solved, strict=True)]
    return [entry for line in lines for entry in line]


def _solved(
    nodes: Sequence[Fraction], lines: list[list[Any]], arithmetic: Arithmetic, progress: Progress
) -> list[list[Any]]:
    """L⁻¹ times a matrix. Row k of L⁻¹ holds the barycentric weights of the first k + 1 nodes."""
    matrix = _MATRIX_KINDS[type(lines[0][0])]
    modulus = (lines[0][0].modulus(),) if matrix is flint.nmod_mat else ()
    with arithmetic.working():
        t, zero = [arithmetic.number(node) for node in nodes], arithmetic.number(Fraction(0))
    weights: list[Any] = []
    solved: list[list[Any]] = []
    step, width = 64, len(lines[0])
    for start in range(0, len(t), step):
        stop, block = min(start + step, len(t)), []
        for k in range(start, stop):
            with arithmetic.working():
                product = zero + 1
                for j in range(k):
                    gap = t[k] - t[j]
                    weights[j], product = -weights[j] / gap, product * gap
                weights.append(1 / product)
            block.append(weights + [zero] * (stop - k - 1))
        inverse = matrix(block, *modulus)
        rows: list[list[Any]] = [[] for _ in block]
        columns = max(_STEP // (step * stop), 16)
        for left in range(0, width, columns):
            progress((stop / len(t)) ** 2, "")
            with arithmetic.working():
                part = inverse * matrix([line[left : left + columns] for line in lines[:stop]], *modulus)
            for row, entries in zip(rows, part.tolist(), strict=True):
                row += entries
        solved += rows
    return solved
