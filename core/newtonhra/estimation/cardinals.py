"""What a unit change of each datum adds to a polynomial or its derivatives, at any size of number.

With ω(x) = ∏(x − t_j)^m_j, the cardinal function of the Taylor coefficient r at t_j is
ω(x)·Σ_q s[j, m_j − r − q] / (x − t_j)^q, where s[j] is the series of (x − t_j)^m_j / ω(x) about t_j.
These figures feed estimates. They are good to many digits, and have no proven bound.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, WideArray
from ..progress import Progress, chunks
from .differences import SortedTable

_WORTH_COMPILING = 300


def _power(base: WideArray, exponent: Integers | int) -> WideArray:
    mantissa, power = base.parts()
    return WideArray(mantissa**exponent, power * exponent)


def _product_series(ratios: Floats, powers: Integers, terms: int) -> list[Floats]:
    """The series of ∏(1 + ratio·ε)^power along the last axis, by Newton's identities."""
    sums = [(powers * (-ratios) ** r).sum(-1) for r in range(1, terms)]
    series: list[Any] = [np.ones(ratios.shape[:-1])]
    for r in range(1, terms):
        series.append(-sum(sums[k] * series[r - 1 - k] for k in range(r)) / r)
    return series


def _times_power(series: list[Floats], constant: Floats, power: Integers) -> list[Floats]:
    """series·(constant + ε)^power."""
    for done in range(int(power.max(initial=0))):
        lower: list[Any] = [0.0, *series[:-1]]
        series = [np.where(done < power, a * constant + b, a) for a, b in zip(series, lower, strict=True)]
    return series


class Cardinals:
    """The cardinal functions of some runs of equally many rows. Arrays have a line for each run or point."""

    def __init__(self, table: SortedTable, starts: Integers, count: int, progress: Progress):
        self.table = table
        self.ranks = starts[:, None] + np.arange(count)
        self.rows = table.rows[self.ranks]
        self.multiplicities = table.multiplicities[self.ranks]
        self.depth = int(self.multiplicities.max(initial=1))
        frame = table.problem.nodes.frame
        self.widths = frame.gaps(self.rows[:, -1], self.rows[:, 0])
        if count == len(table) > _WORTH_COMPILING and frame.resolves and not table.is_hermite:
            weights, power = frame.weighted(ExactVector(np.ones(count)), progress)
            series = WideArray(weights[0], power - (count - 1) * frame.scale)[self.rows.T[..., None]]
        else:
            columns = chunks(count, 20 * self.ranks.size, progress, "Barycentric weights")
            series = WideArray.concatenate([self._series_at(np.arange(a, b)) for a, b in columns])
        self._series = series.T
        """Entry [r, run, j] is s[j, r]."""

    def _series_at(self, columns: Integers) -> WideArray:
        own = columns[:, None, None] == np.arange(self.ranks.shape[1])
        gaps = self.table.problem.nodes.frame.gaps(self.rows.T[columns, :, None], self.rows)
        gaps = WideArray.where(own, 1.0, gaps)
        if self.depth == 1:
            return (1.0 / gaps.row_products())[..., None]
        powers = np.where(own, 0, self.multiplicities)
        weights = 1.0 / _power(gaps, powers).row_products()
        unit = np.where(own, 2**20, gaps.parts()[1]).min(-1)
        ratios = np.where(own, 0.0, (1.0 / gaps).scaled(unit[..., None]).to_doubles())
        series = _product_series(ratios, -powers, self.depth)
        return WideArray.stack([(weights * s).scaled(-r * unit) for r, s in enumerate(series)], axis=-1)

    def leading(self) -> list[WideArray]:
        """The weight of each datum in the run's highest divided difference, laid out as in :meth:`at`."""
        runs, columns = np.indices(self.ranks.shape)
        indices = (self.multiplicities - 1 - r for r in range(self.depth))
        return [self._series[index.clip(0), runs, columns] * (index >= 0) for index in indices]

    def per_condition(self, column: WideArray, runs: Integers) -> list[WideArray]:
        """A column's entries for each order of derivative, laid out as :meth:`at` lays out its functions."""
        if not self.table.is_hermite:
            return [column[self.ranks[runs]]]
        first, known = self.table.first[self.ranks[runs]], self.multiplicities[runs]
        return [column[first + np.minimum(r, known - 1)] * (r < known) for r in range(self.depth)]

    def at(self, runs: Integers, distances: WideArray, order: int) -> tuple[list[WideArray], WideArray]:
        """The derivative of each cardinal function, for values, slopes, ...; and the reach of the next term.

        ``distances`` holds x − t_j for the run of each point. The reach is |ω(x)| for values. For a
        derivative it also counts the change of f[t_a..t_b, x] itself: by its own size over half the run.
        """
        lines, known = np.arange(len(runs)), self.multiplicities[runs]
        nearest = distances.log10().argmin(axis=1)
        is_nearest = nearest[:, None] == np.arange(known.shape[1])
        others = WideArray.where(is_nearest, 1.0, distances)
        powers, near_power = np.where(is_nearest, 0, known), known[lines, nearest]
        near = distances[lines, nearest]
        # Series run in ε / 2^unit, about the distance to the second nearest node, so that doubles hold them.
        unit = np.where(is_nearest, 2**20, others.parts()[1]).min(axis=1)
        if known.shape[1] == 1:
            unit = np.where(near.mantissa == 0, 0, near.parts()[1])
        inverse = 1.0 / others
        ratios = np.where(is_nearest, 0.0, inverse.scaled(unit[:, None]).to_doubles())
        offset = near.scaled(-unit).to_doubles()
        lead = (others if self.depth == 1 else _power(others, powers)).row_products()
        lead = (lead * WideArray.of(math.factorial(order))).scaled(unit * (near_power - order))
        without_nearest = _product_series(ratios, powers, order + 1)
        omega = _times_power(without_nearest, offset, near_power)

        functions: list[WideArray] = []
        divided = [term[:, None] for term in omega]
        for q in range(1, self.depth + 1):
            for r in range(1, order + 1):
                divided[r] = divided[r] - ratios * divided[r - 1]
            at_nearest = _times_power(without_nearest, offset, near_power - q)[order]
            fraction = lead[:, None] * WideArray.where(
                is_nearest,
                WideArray(at_nearest, -q * unit)[:, None],
                (inverse if q == 1 else _power(inverse, q)) * divided[order],
            )
            if self.depth == 1:
                functions.append(fraction * self._series[0][runs])
                continue
            for r in range(self.depth - q + 1):
                index = known - r - q
                term = fraction * self._series[index.clip(0), runs[:, None], np.arange(known.shape[1])]
                functions[r : r + 1] = [term * (index >= 0) + (functions[r] if q > 1 else 0.0)]

        widths = self.widths[runs]
        bend = np.where(widths.mantissa == 0, 1.0, (2.0 / widths).scaled(unit).to_doubles()).clip(0, 4)
        reach = sum(np.abs(term) * bend ** (order - r) for r, term in enumerate(omega))
        return functions, abs(lead) * reach
