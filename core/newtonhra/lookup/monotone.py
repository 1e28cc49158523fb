"""No overshoot: an interval on which the curve turns gives up its farthest rows until it does not.

Two rows give a straight line, so this ends. Every piece is still the exact interpolant of its rows.
"""

from __future__ import annotations

from math import comb
from typing import Any

import numpy as np

from ..arithmetic import Integers, WideArray, to_exact
from ..interpolant import Curve, Interpolant
from ..problem import PartlyKnown, Problem
from ..progress import Progress, chunks
from ..windows import WindowedInterpolant
from .logs import Enclosure

_MOST_ROWS = 16
"""Where a longer run turns, the next one tried has so many rows."""
_HALVINGS = 4
_EXACT_TESTS = 200
"""Doubles cannot decide a slope of exactly zero. Past so many such intervals, the rest count as turning."""
_STAGE = "Removing overshoot"


def monotone_curve(curve: Any, precision: Any, progress: Progress) -> Curve:
    problem, intervals = curve.problem, np.arange(len(curve.problem) - 1)
    if len(problem) < 3 or getattr(curve, "window", None) == 1:
        return curve
    if isinstance(curve, Interpolant):
        turning = _intervals_with_turns(curve, 0, len(problem) - 1, progress)
        if not len(turning):
            return curve
        first, count = np.zeros_like(intervals), np.full_like(intervals, len(problem))
    else:
        first, count = (np.array(part) for part in curve.runs)
        turning = _turning(problem, intervals, first, count, progress)
    while len(turning := turning[count[turning] > 2]):
        fewer = np.minimum(count[turning] - 1, _MOST_ROWS)
        centred = turning + 1 - fewer // 2
        first[turning] = centred.clip(first[turning], first[turning] + count[turning] - fewer)
        count[turning] = fewer
        turning = _turning(problem, turning, first, count, progress)
    return WindowedInterpolant.from_runs(problem, first, count, precision)


def rows_that_force_a_turn(problem: Problem, progress: Progress) -> np.ndarray:
    """The rows whose derivatives must go, since even the polynomial of two rows turns with them."""
    ascending, dropped = problem.nodes.ascending, np.zeros(len(problem), dtype=bool)
    pending = set(range(len(problem) - 1))
    while pending:
        progress(1 - len(pending) / len(problem), _STAGE)
        interval = min(pending)
        pending.remove(interval)
        rows = ascending[interval : interval + 2]
        pair = without_derivatives(problem.take(rows), dropped[rows])
        if pair.is_hermite and len(_intervals_with_turns(Interpolant(pair), 0, 1, progress)):
            dropped[rows] = True
            pending |= {max(interval - 1, 0)}
    return dropped


def without_derivatives(problem: Problem, dropped: np.ndarray) -> Problem:
    columns = [PartlyKnown(column.values, column.known & ~dropped) for column in problem.derivative_columns]
    return Problem(problem.nodes, problem.values, columns)


def _intervals_with_turns(p: Interpolant, start: int, stop: int, progress: Progress) -> Integers:
    """Those from ``start`` up to ``stop`` that have an extremum strictly inside."""
    nodes = list(p.problem.nodes.take(p.problem.nodes.ascending[start : stop + 1]))
    turns = [
        (to_exact(t.x.value), to_exact(t.x.error_bound)) for t in p.extrema(progress, (nodes[0], nodes[-1]))
    ]
    found = {
        start + k
        for x, reach in turns
        for k in range(len(nodes) - 1)
        if nodes[k] < x - reach and x + reach < nodes[k + 1]
    }
    return np.array(sorted(found), dtype=np.int64)


def _turning(
    problem: Problem, intervals: Integers, first: Integers, count: Integers, progress: Progress
) -> Any:
    """Those of the intervals on which the polynomial of their run is not monotone."""
    ascending = problem.nodes.ascending
    if not problem.is_hermite:
        intervals = intervals[count[intervals] > 2]
    turns, undecided = np.zeros(len(intervals), dtype=bool), np.ones(len(intervals), dtype=bool)
    if not problem.is_hermite:
        values = problem.values.take(ascending)
        changes = np.concatenate([[0], np.cumsum(~values[1:].equal(values[:-1]))])
        level = changes[intervals] == changes[intervals + 1]
        turns = level & (changes[first[intervals]] != changes[first[intervals] + count[intervals] - 1])
        undecided = ~level
        for size in np.unique(count[intervals]).tolist():
            group = np.flatnonzero(undecided & (count[intervals] == size))
            for a, b in chunks(len(group) * (size <= 2 * _MOST_ROWS), 40 * size, progress, _STAGE):
                part = intervals[group[a:b]]
                with np.errstate(all="ignore"):
                    rises, falls = _signs(_slopes(problem, part, first[part], size), _HALVINGS)
                turns[group[a:b]], undecided[group[a:b]] = falls, ~(rises | falls)
    for done, index in enumerate(np.flatnonzero(undecided).tolist()):
        interval = int(intervals[index])
        if done >= _EXACT_TESTS and not problem.is_hermite:
            turns[index] = True
            continue
        piece = Interpolant(problem.take(ascending[first[interval] : first[interval] + count[interval]]))
        own = interval - int(first[interval])
        turns[index] = len(_intervals_with_turns(piece, own, own + 1, progress))
    return intervals[turns]


def _slopes(problem: Problem, intervals: Integers, first: Integers, size: int) -> list[Enclosure]:
    """The Bernstein coefficients of each polynomial's slope on its interval, times the sign of its rise."""
    ascending, gaps = problem.nodes.ascending, problem.nodes.frame.gaps
    left, right = ascending[intervals], ascending[intervals + 1]
    rows = ascending[first + np.arange(size)[:, None]]
    width, values = gaps(right, left), problem.values.wide
    s = Enclosure.rounded(np.array([(gaps(row, left) / width).to_doubles() for row in rows]), roundings=8)
    rise = values[right] - values[left]
    unit = WideArray(np.sign(rise.mantissa), rise.parts()[1])
    table = Enclosure.rounded((values[rows] / unit).to_doubles())
    newton = [table[0]]
    for k in range(1, size):
        table = (table[1:] - table[:-1]) / (s[k:] - s[:-k])
        newton.append(table[0])

    # Horner's rule in the basis (1 − s)^(n − k)·s^k, where s − c is −c·(1 − s) + (1 − c)·s.
    one, terms = Enclosure.rounded(1.0), [newton[-1]]
    for k in reversed(range(size - 1)):
        lower, upper = [term * s[k] for term in terms], [term * (one - s[k]) for term in terms]
        degree = len(terms)
        terms = [newton[k] * comb(degree, j) for j in range(degree + 1)]
        for j in range(degree):
            terms[j], terms[j + 1] = terms[j] - lower[j], terms[j + 1] + upper[j]
    bernstein = [term / (one * comb(size - 1, j)) for j, term in enumerate(terms)]
    return [bernstein[j + 1] - bernstein[j] for j in range(size - 1)]


def _signs(bernstein: list[Enclosure], halvings: int) -> tuple[np.ndarray, np.ndarray]:
    """Where a polynomial is surely positive throughout, and where it is surely negative somewhere."""
    positive = np.logical_and.reduce([term.middle > term.radius for term in bernstein])
    negative = np.logical_or.reduce([term.middle < -term.radius for term in (bernstein[0], bernstein[-1])])
    undecided = np.flatnonzero(~(positive | negative))
    if halvings and len(undecided):
        line, left, right = [term[undecided] for term in bernstein], [], []
        while line:  # de Casteljau's algorithm
            left.append(line[0])
            right.append(line[-1])
            line = [(line[j] + line[j + 1]) * Enclosure.rounded(0.5) for j in range(len(line) - 1)]
        first, second = _signs(left, halvings - 1), _signs(right, halvings - 1)
        positive[undecided], negative[undecided] = first[0] & second[0], first[1] | second[1]
    return positive, negative
