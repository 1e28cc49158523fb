"""How the coefficients of one polynomial move with its rows, to first order."""

from __future__ import annotations

import math
from typing import Any

import flint

from ..arithmetic import Ball, WideArray, balls, log10
from ..errors import LimitError
from ..interpolant import Interpolant
from ..limits import check_matrix_size
from ..perturbation import PerturbationModel, conditions_in_balls, on_scales
from ..problem import Problem
from ..progress import Progress, part_of

MAX_BASIS_NODES = 200
_ATTEMPTS = 5

Slopes = tuple[WideArray, WideArray, WideArray]
"""The coefficients; and with a line for each, their derivatives by each node and by each value."""


def newton_slopes(problem: Problem, log: str, progress: Progress) -> Slopes:
    """In balls, until each line has fifteen digits of its largest entry. O(N²).

    Only an exact zero never gets there, and what the last attempt cannot tell from zero counts as zero.
    """
    check_matrix_size(problem.size)
    lost_in_gaps = math.ceil(log10(PerturbationModel(problem.nodes).kappa + 1) * math.log2(10))
    for attempt in range(_ATTEMPTS):
        bits = (128 + 2 * problem.size + 2 * lost_in_gaps) << attempt
        found, is_narrow = _newton_slopes(problem, log, bits, progress)
        if is_narrow:
            break
    return found


def _newton_slopes(problem: Problem, log: str, bits: int, progress: Progress) -> tuple[Slopes, bool]:
    """d[k] is the sum of the residues of f / ω[k+1], so it follows from a short series about each node.

    A node that moves leaves its data behind, which changes the Taylor coefficient r there by −(r + 1) times
    the next one of p[k], the polynomial of the first k + 1 conditions.
    """
    conditions, arithmetic = conditions_in_balls(problem, log, bits)
    newton, known = conditions.newton(arithmetic, progress), problem.multiplicities.tolist()
    with balls.precision(bits):
        t = [arithmetic.number(node) for node in problem.nodes]
        chain = [_row_slopes(problem, row, log) for row in range(len(problem))]
    zero, one = flint.arb(0), flint.arb(1)
    inverse = [[one] + [zero] * (count - 1) for count in known]  # of ω without the node's own factors
    omega, partial = ([[first] + [zero] * count for count in known] for first in (one, zero))
    seen, lines, is_narrow = [0] * len(problem), [], True
    for k, newest in enumerate(problem.condition_rows):
        progress(k / problem.size, "Sensitivities of the coefficients")
        seen[newest] += 1
        to_nodes, to_values = [zero] * len(problem), [zero] * len(problem)
        with balls.precision(bits):
            for j, (series, w, p) in enumerate(zip(inverse, omega, partial, strict=True)):
                gap = zero if j == newest else t[j] - t[newest]
                p[:] = [a + newton[k] * b for a, b in zip(p, w, strict=True)]
                w[:] = [a * gap + b for a, b in zip(w, [zero, *w], strict=False)]
                for r in range(len(series) * (j != newest)):
                    series[r] = (series[r] - (series[r - 1] if r else zero)) / gap
                speed, by_node, by_value = chain[j]
                for r in range(seen[j]):
                    weight = series[seen[j] - 1 - r]
                    to_nodes[j] += weight * (by_node[r] - speed * (r + 1) * p[r + 1])
                    to_values[j] += weight * by_value[r]
            lines.append([_rounded(part) for part in (to_nodes, to_values)])
        for part, line in zip((to_nodes, to_values), lines[-1], strict=True):
            is_narrow = is_narrow and bool(balls.radii(part).max() <= abs(line).max() * 1e-15)
    is_narrow = is_narrow and all(ball.rel_accuracy_bits() >= 56 for ball in newton)
    by_nodes, by_values = (WideArray.stack(list(part)) for part in zip(*lines, strict=True))
    return (_rounded(newton), by_nodes, by_values), is_narrow


def _rounded(entries: list[Ball]) -> WideArray:
    return balls.rounded(flint.arb(0) if entry.contains(0) else entry for entry in entries)


def _row_slopes(problem: Problem, row: int, log: str) -> tuple[Ball, list[Ball], list[Ball]]:
    """On the log scales: how a row's node moves with x, and its Taylor coefficients with x and y."""
    count, zero = int(problem.multiplicities[row]), flint.arb(0)
    node, value = balls.ball(problem.nodes[row]), balls.ball(problem.values[row])
    by_node, by_value = [zero] * count, [1 / value if "y" in log else flint.arb(1)] + [zero] * (count - 1)
    if log and count > 1:
        # Given derivatives stay, so those on the scales move. Central differences keep 2/3 of the bits.
        step = flint.arb(2) ** -(flint.ctx.prec // 3)
        given = [balls.ball(column.values[row]) for column in problem.derivative_columns[: count - 1]]

        def slopes(dx: Ball, dy: Ball) -> list[Ball]:
            up, down = (on_scales(node + k * dx, [value + k * dy, *given], log) for k in (1, -1))
            pairs = enumerate(zip(up, down, strict=True))
            return [(a - b) / (2 * (dx + dy) * flint.arb.fac_ui(r)) for r, (a, b) in pairs]

        by_node = [zero, *slopes(step * node, zero)[1:]] if "x" in log else by_node
        by_value[1:] = slopes(zero, step * value)[1:] if "y" in log else by_value[1:]
    return 1 / node if "x" in log else flint.arb(1), by_node, by_value


def basis_slopes(problem: Problem, basis: str, progress: Progress) -> Slopes:
    """In a fixed basis, each derivative is the polynomial of one row's change. O(N³)."""
    if problem.size > MAX_BASIS_NODES:
        raise LimitError(
            f"The uncertainty of {basis} coefficients takes at most {MAX_BASIS_NODES} nodes, and there are "
            f"{problem.size:,}. Use a window, or the Newton basis."
        )
    polynomial, known, count = Interpolant(problem), problem.multiplicities, len(problem)
    values = polynomial.coefficients_in(basis, progress=progress)
    slopes = [polynomial.derivative(problem.nodes, order + 1) for order in range(known.max())]

    def of_row(row: int, data: list[Any], step: Progress) -> WideArray:
        columns = [
            [None if r >= known[j] else data[r] if j == row else 0 for j in range(count)]
            for r in range(known.max())
        ]
        return Interpolant(Problem(problem.nodes, columns[0], columns[1:])).coefficients_in(
            basis, progress=step
        )

    by_nodes, by_values = [], []
    for row in range(count):
        step = part_of(progress, row, count, "Sensitivities of the coefficients")
        by_nodes.append(of_row(row, [-slope[row] for slope in slopes], step))
        by_values.append(of_row(row, [1] + [0] * len(slopes), step))
    return values, WideArray.stack(by_nodes, axis=1), WideArray.stack(by_values, axis=1)
