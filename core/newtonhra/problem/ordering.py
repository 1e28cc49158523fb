"""The orders in which rows can be put. The interpolant is the same in each; its coefficients are not."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from ..arithmetic import Floats, WideArray, quoted
from ..errors import InputError, LimitError
from ..limits import MAX_NODES
from ..progress import Progress, silent
from .nodes import Nodes
from .problem import Problem

__all__ = ["ORDERS", "reordered", "row_order"]

ORDERS = ("given", "increasing", "decreasing", "leja")

_EXACT_WORK = 200_000_000
"""What one ordering may spend on settling near ties, in products of machine words."""


def row_order(nodes: Any, order: str, progress: Progress = silent) -> list[int]:
    """The indices of the rows, in one of :data:`ORDERS`.

    Leja order starts at the node of largest magnitude. Each next node has the largest product of distances
    to those before it, and a tie goes to the larger node, so the given order does not matter. Products that
    agree to rounding error are compared exactly while that is cheap, and after that count as tied.
    It takes O(N²) time and O(N) memory.
    """
    if order not in ORDERS:
        raise InputError(f"{quoted(str(order))} is not an order. Choose from {', '.join(ORDERS)}.")
    if order == "leja" and hasattr(nodes, "__len__") and len(nodes) > MAX_NODES:
        raise LimitError(
            f"Leja order takes at most {MAX_NODES:,} nodes, and there are {len(nodes):,}. "
            "Sort the rows instead, or use fewer."
        )
    nodes = Nodes.of(nodes)
    if order == "given":
        return list(range(len(nodes)))
    rows: list[int] = nodes.ascending.tolist()
    if order == "leja":
        nodes.check_distinct()
        return [rows[rank] for rank in _leja_ranks([nodes[row] for row in rows], progress)]
    return rows if order == "increasing" else rows[::-1]


def reordered(problem: Problem, order: str, progress: Progress = silent) -> Problem:
    """The same problem with its rows, and their derivatives and places, in that order."""
    rows = row_order(problem.nodes, order, progress)
    return problem if rows == list(range(len(problem))) else problem.take(rows)


def _leja_ranks(ascending: list[Fraction], progress: Progress) -> list[int]:
    count = len(ascending)
    chosen = [0, count - 1] if abs(ascending[0]) > abs(ascending[-1]) else [count - 1, 0]
    if count <= 2:
        return chosen[:count]
    gaps = WideArray.from_exact([above - below for below, above in pairwise(ascending)])
    log_distances, noise = _distance_rule(gaps)
    words = max(node.numerator.bit_length() + node.denominator.bit_length() for node in ascending) // 32 + 1
    allowance = _EXACT_WORK
    scores = log_distances(chosen[0])
    for known in range(2, count):
        if known % 32 == 2:
            progress(known / count, "Finding the Leja order")
        scores += log_distances(chosen[-1])
        tied = np.flatnonzero(scores >= scores.max() - known * noise).tolist()
        cost = len(tied) * known * words * (known * words + 400)
        if len(tied) > 1 and cost <= allowance:
            allowance -= cost
            tied.sort(key=lambda rank: abs(math.prod(ascending[rank] - ascending[other] for other in chosen)))
        chosen.append(tied[-1])
    return chosen


def _distance_rule(gaps: WideArray) -> tuple[Callable[[int], Floats], float]:
    """A function for the logarithms of one node's distances to all, in some unit; and their noise.

    A distance is a sum of the exact gaps between neighbours, so nothing cancels however close nodes are.
    """
    exponents = gaps.parts()[1]
    gaps = gaps.scaled(-exponents.max())
    spread = int(exponents.max() - exponents.min())
    in_range = spread < 1_000
    terms = gaps.to_doubles() if in_range else gaps.log10() * math.log(10)
    accumulate = np.add.accumulate if in_range else np.logaddexp.accumulate

    def log_distances(rank: int) -> Floats:
        sums = np.ones(len(terms) + 1)
        sums[rank + 1 :] = accumulate(terms[rank:])
        sums[:rank] = accumulate(terms[:rank][::-1])[::-1]
        logs = np.log(sums, out=sums) if in_range else sums
        logs[rank] = -np.inf
        return logs

    return log_distances, 1e-14 * (spread + 10) * math.sqrt(len(terms))
