"""Many pieces at once in double-double balls: what derivatives, integrals and roots of a window read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers
from ..errors import LimitError
from ..estimation import SortedTable
from ..interpolant import Runs, Stretches
from ..kernels.numbers.pair_balls import PairBall, add, divide, multiply, scaled, subtract
from ..limits import MAX_PIECES

MOST_CONDITIONS = 40
"""A longer run takes the careful route of one polynomial."""

_BATCH = 16_000
_NO_EXPONENT = -(2**30)


def pick(ball: PairBall | np.ndarray, index: Any) -> PairBall:
    return ball[0][index], ball[1][index], ball[2][index]


def exactly(number: Any) -> PairBall:
    return number, 0.0 * number, 0.0 * number


def of_pairs(pairs: Floats) -> PairBall:
    return pairs[0], pairs[1], np.abs(pairs[0]) * 2.0**-99 + 2.0**-1000


def shifted(ball: PairBall, power: Any) -> PairBall:
    """Times 2^power, of any size."""
    power = np.clip(power, -3000, 3000).astype(np.intc)
    return np.ldexp(ball[0], power), np.ldexp(ball[1], power), np.ldexp(ball[2], power) + 2.0**-1000


def wide_pairs(column: ExactVector) -> tuple[Floats, Integers]:
    """Each entry as a pair of doubles below 1, within 2^−100, and a power of two."""
    if not column.is_in_arrays:
        triples, exponent = column.triples
        pairs = triples[:2]
    else:
        pairs = np.array(exactly(column.rounded)[:2]) if column.decimals is None else column.decimals.pairs()
        exponent = np.frexp(pairs[0])[1]
        pairs = np.ldexp(pairs, -exponent)
    return pairs, np.where(pairs[0] == 0, _NO_EXPONENT, exponent).astype(np.int64)


class Polynomials:
    """Newton's form for runs of equally many conditions. Arrays have a column for each run.

    A run's variable is the frame's coordinate over 2^``unit``, and its values are counted in 2^``power``.
    """

    @np.errstate(all="ignore")
    def __init__(self, table: SortedTable, starts: Integers, count: int):
        problem, frame = table.problem, table.problem.nodes.frame
        conditions = starts + np.arange(count)[:, None]
        ranks = table.ranks[conditions] if table.is_hermite else conditions
        nodes = frame.pairs[:, table.rows[ranks]]
        self.unit = np.frexp(nodes[0, -1] - nodes[0, 0])[1].astype(np.int64)
        self.nodes = shifted(of_pairs(nodes), -self.unit)

        used, where = np.unique(ranks, return_inverse=True)
        where, depth = where.reshape(ranks.shape), int(table.multiplicities[used].max())
        columns = (problem.values, *(column.values for column in problem.derivative_columns[: depth - 1]))
        parts = [wide_pairs(column.take(table.rows[used])) for column in columns]
        powers = [power[where] + r * (self.unit + frame.scale) for r, (_, power) in enumerate(parts)]
        self.power = np.max(powers, axis=(0, 1))
        self.is_zero = self.power < _NO_EXPONENT // 2
        self.power[self.is_zero] = 0
        data = [
            shifted(of_pairs(pairs[:, where]), power - self.power)
            for (pairs, _), power in zip(parts, powers, strict=True)
        ]

        differences = data[0]
        self.newton = [pick(differences, 0)]
        for k in range(1, count):
            rise = subtract(pick(differences, slice(1, None)), pick(differences, slice(-1)))
            differences = divide(
                rise, subtract(pick(self.nodes, slice(k, None)), pick(self.nodes, slice(-k)))
            )
            if k < depth:
                given, same = over_factorial(data[k], k), ranks[k:] == ranks[:-k]
                for part, known in zip(differences, given, strict=True):
                    part[same] = known[k:][same]
            self.newton.append(pick(differences, 0))

    def local(self, runs: Integers, place: PairBall) -> PairBall:
        """Places in the frame as values of their runs' variables."""
        return shifted(place, -self.unit[runs])

    def taylor(self, runs: Integers, x: PairBall, terms: int) -> PairBall:
        """A line for each of the first Taylor coefficients about x, by Horner's rule on series."""
        series = np.zeros((3, terms + 1, len(runs)))
        series[:, 1] = pick(self.newton[-1], runs)
        for done, k in enumerate(reversed(range(len(self.newton) - 1)), 2):
            known, h = min(done, terms), subtract(x, pick(self.nodes, (k, runs)))
            series[:, 0] = pick(self.newton[k], runs)
            product = multiply(pick(series, slice(1, known + 1)), h)
            series[:, 1 : known + 1] = add(product, pick(series, slice(known)))
        return pick(series, slice(1, None))


def over_factorial(ball: PairBall, order: int) -> PairBall:
    for factor in range(2, order + 1):
        ball = divide(ball, exactly(float(factor)))
    return ball


def times_factorial(ball: PairBall, order: int) -> PairBall:
    for factor in range(2, order + 1):
        ball = multiply(ball, exactly(float(factor)))
    return ball


def batches(table: SortedTable, runs: Runs) -> Iterator[tuple[Integers, Polynomials, Integers]]:
    """The runs that double-doubles can serve, in batches: indices, polynomials, and which each run has."""
    if not table.problem.nodes.frame.resolves:
        return
    if table.is_hermite:
        first = table.first[runs.starts]
        runs = Runs(first, table.first[runs.starts + runs.counts] - first)
    for index, starts, which, count in runs.batches(_BATCH):
        if count <= MOST_CONDITIONS:
            yield index, Polynomials(table, starts, count), which


def ends_of(stretches: Stretches) -> PairBall:
    """Every piece's low end and then the last one's high end, in the frame."""
    table, frame = stretches.table, stretches.table.problem.nodes.frame
    limits = of_pairs(frame.place(ExactVector([stretches.low, stretches.high]))[:2])
    first, second = (of_pairs(frame.pairs[:, table.rows[ranks]]) for ranks in stretches.borders)
    high, low, radius = (
        np.concatenate([outer[:1], inner, outer[1:]])
        for outer, inner in zip(limits, scaled(add(first, second), 0.5), strict=True)
    )
    return high, low, radius


def check_careful_count(count: int) -> None:
    if count > MAX_PIECES:
        raise LimitError(
            f"At most {MAX_PIECES:,} windows are taken one by one in more precision, and this interval needs "
            f"that for {count:,}. Choose a shorter interval, or a smaller window."
        )
