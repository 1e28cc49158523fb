"""How far the exact answer moves when the values do: condition numbers and the Lebesgue function."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arithmetic import ExactVector, Floats, Real, WideArray
from ..problem import Problem
from ..progress import Progress, chunks

_GOLDEN = (3 - 5**0.5) / 2
_MOST_SECTIONS = 48


def _inverse_series(problem: Problem, progress: Progress, stage: str) -> Iterator[WideArray]:
    """After each condition, the array whose entry [r, j] is the ε^r term of 1 / ∏ (t[j] − t[i] + ε).

    The product is over the conditions so far at other nodes. Without derivatives this is a row of L⁻¹.
    """
    everyone = np.arange(len(problem))
    series = [WideArray(np.full(len(problem), float(r == 0))) for r in range(problem.multiplicities.max())]
    for k, row in enumerate(problem.condition_rows):
        progress(k / problem.size, stage)
        others = everyone != row
        gaps = WideArray.where(others, problem.nodes.frame.gaps(everyone, row), 1.0)
        for r, term in enumerate(series):
            series[r] = (term - series[r - 1] * others if r else term) / gaps
        yield WideArray.stack(series)


def condition_numbers(problem: Problem, coefficients: WideArray, progress: Progress) -> WideArray:
    """Σ|X[k,j]·f[j]| / |d[k]|: the factor by which relative changes of the data can grow in coefficient k.

    It is infinite for a zero that cancellation made, and 1 for a zero made of zeros.
    """
    rows = np.asarray(problem.condition_rows)
    data = WideArray.from_exact(c for known in problem.taylor for c in known)
    end_of_row = np.searchsorted(rows, rows, side="right")
    sums = []
    for k, series in enumerate(_inverse_series(problem, progress, "Condition numbers")):
        used = np.arange(k + 1)
        power = np.minimum(end_of_row[used], k + 1) - 1 - used if problem.is_hermite else 0
        sums.append(abs(series[power, rows[used]] * data[: k + 1]).sum())
    total = WideArray.of(np.array(sums, dtype=object))
    return WideArray.where(total == 0, 1.0, np.maximum(total / abs(coefficients), 1.0))


class LebesgueFunction:
    """Λ(x) = Σ|ℓ_j(x)| for any nodes and points, where ℓ_j is what a unit change of value j adds."""

    def __init__(self, problem: Problem, progress: Progress):
        self._problem = problem
        for series in _inverse_series(problem, progress, "Barycentric weights"):
            self._series = series

    def __call__(self, points: ExactVector, progress: Progress) -> WideArray:
        work = 40 * self._problem.size
        pieces = [self._at(points[a:b]) for a, b in chunks(len(points), work, progress, "Lebesgue function")]
        return WideArray.concatenate(pieces) if pieces else WideArray([])

    def _at(self, points: ExactVector) -> WideArray:
        h = self._problem.nodes.frame.distances(points)
        at_node = (h.mantissa == 0).any(axis=1)
        h = WideArray.where(at_node[:, None], 1.0, h)
        multiplicity = self._problem.multiplicities
        fractions = self._series[0] / h
        for r in range(1, len(self._series)):
            fractions = WideArray.where(r < multiplicity, (fractions + self._series[r]) / h, fractions)
        product = h[:, np.asarray(self._problem.condition_rows)].row_products()
        return WideArray.where(at_node, 1.0, abs(fractions).sum(axis=1) * abs(product))


@dataclass(frozen=True)
class LebesgueConstant:
    value: Real
    at: Fraction
    """Where, within the span of the nodes, Λ is largest."""


def lebesgue_constant(problem: Problem, function: Callable[[ExactVector], WideArray]) -> LebesgueConstant:
    """The largest Λ between the nodes, found by golden-section search to about six digits."""
    nodes = problem.nodes
    if len(nodes) == 1:
        return LebesgueConstant(1.0, nodes[0])
    left, right = nodes.ascending[:-1], nodes.ascending[1:]
    with np.errstate(all="ignore"):
        start, width = nodes.rounded[left], nodes.rounded[right] - nodes.rounded[left]
        doubles_suffice = bool((np.isfinite(width) & (width > 2.0**-30 * np.abs(start) + 1e-290)).all())

    def points(intervals: np.ndarray, share: Floats) -> ExactVector:
        if doubles_suffice:
            return ExactVector(start[intervals] + share * width[intervals])
        ends = zip(left[intervals].tolist(), right[intervals].tolist(), share.tolist(), strict=True)
        return ExactVector([nodes[a] + Fraction(s) * (nodes[b] - nodes[a]) for a, b, s in ends])

    def height(intervals: np.ndarray, share: Floats) -> Floats:
        return function(points(intervals, share)).log10()

    interval, share = _highest_summit(height, len(left), 7 if problem.is_hermite else 1)
    summit = points(np.array([interval]), np.array([share]))
    return LebesgueConstant(function(summit)[0], summit[0])


def _highest_summit(
    height: Callable[[np.ndarray, Floats], Floats], count: int, samples: int
) -> tuple[int, float]:
    """Which of ``count`` functions on [0, 1], zero at both ends, rises highest, and where.

    Golden sections narrow a bracket around the highest sample of each. Without derivatives Λ has one summit
    between two nodes, so one sample is enough. A bracket is dropped once its heights agree, or once even
    four times their spread would not lift it to the best so far.
    """
    active, grid = np.arange(count), np.linspace(0, 1, samples + 2)
    sampled = np.zeros((samples + 2, count))
    sampled[1:-1] = [height(active, np.full(count, share)) for share in grid[1:-1]]
    bracket = sampled[1:-1].argmax(axis=0) + np.arange(3)[:, None]
    shares, heights = grid[bracket], sampled[bracket, active]
    for step in range(_MOST_SECTIONS):
        (low, best, high), known = shares[:, active], heights[:, active]
        upward = high - best > best - low
        trial = best + _GOLDEN * np.where(upward, high - best, low - best)
        found = height(active, trial)
        better = found > known[1]
        moved_end = np.where(better == upward, 0, 2)
        for table, old, new in ((shares, best, trial), (heights, known[1], found)):
            table[moved_end, active] = np.where(better, old, new)
            table[1, active] = np.where(better, new, old)
        spread = heights[1, active] - heights[::2, active].min(axis=0)
        active = active[
            (step < 2) | ((spread > 1e-8) & (heights[1, active] + 4 * spread >= heights[1].max()))
        ]
        if not len(active):
            break
    winner = int(heights[1].argmax())
    return winner, float(shares[1, winner])
