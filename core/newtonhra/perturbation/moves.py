"""Moves of a column's numbers, and the scale on which the curve sees them."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..errors import InputError
from ..problem import Frame, Nodes


class Moves:
    """A δ for each row. A number t becomes t·(1 + δ), or t + δ where they are ``absolute``."""

    def __init__(self, deltas: Any, absolute: bool = False):
        self.deltas, self.absolute = ExactVector.of(deltas, "δ"), absolute

    @classmethod
    def of(
        cls, moves: Any, data: ExactVector, what: str, absolute: bool = False, places: Any = None
    ) -> Moves:
        """``Moves``, or bare δ, checked against the column that they move."""
        if isinstance(moves, cls):
            moves, absolute = moves.deltas, moves.absolute
        deltas = ExactVector.of(moves, "δ", places)
        if len(deltas) != len(data):
            raise InputError(
                f"There are {len(data)} {what}s and {len(deltas)} values of δ: "
                f"row {min(len(deltas), len(data)) + 1} lacks one of the two."
            )
        return cls(deltas, absolute)

    def take(self, rows: Any) -> Moves:
        return Moves(self.deltas.take(rows), self.absolute)

    def applied(self, data: ExactVector, gain: int = 1) -> list[Fraction]:
        """The numbers after ``gain`` times these moves, exactly."""
        ratios = zip(map(Fraction.as_integer_ratio, data), self.deltas.ratios(), strict=True)
        if self.absolute:
            return [Fraction(a * q + gain * p * b, b * q) for (a, b), (p, q) in ratios]
        return [Fraction(a * (gain * p + q), b * q) for (a, b), (p, q) in ratios]

    def amounts(self, data: ExactVector) -> WideArray:
        """How far each number moves, within 3u."""
        return self.deltas.wide if self.absolute else self.deltas.wide * data.wide

    def shares(self, data: ExactVector) -> WideArray:
        """Each move over its number, within 3u; infinite where a 0 moves."""
        if not self.absolute:
            return WideArray.where(data.signs == 0, 0.0, self.deltas.wide)
        return WideArray.where(self.deltas.signs == 0, 0.0, self.deltas.wide / data.wide)


def log_of_one_plus(z: WideArray) -> WideArray:
    """log(1 + z) for z above −1, of any size."""
    size = z.log10()
    with np.errstate(all="ignore"):
        plain = np.where(size > 300, np.log(abs(z)), np.log1p(z.to_doubles()))
    return WideArray.where(size < -20, z, plain)


class NodeScale:
    """Distances between nodes as the polynomials have them: plain, or between their logarithms."""

    def __init__(self, nodes: Nodes, log: bool = False):
        self.nodes, self.log = nodes, log
        if log and (nodes.signs <= 0).any():
            place = nodes.place(int((nodes.signs <= 0).argmax()))
            raise InputError(f"The node in {place} is not positive, so it has no logarithm.")
        self.frame = _frame_of(nodes)

    def gaps(self, later: Any, earlier: Any) -> WideArray:
        """From the nodes of the rows ``earlier`` to those of ``later``, within 7u."""
        gaps, t = self.frame.gaps(later, earlier), self.nodes.wide
        return _between_logs(gaps, t[later], t[earlier]) if self.log else gaps

    def distances(self, points: ExactVector, rows: np.ndarray) -> WideArray:
        """From the nodes in each line of ``rows`` to that line's point, within 8u."""
        high, low = self.frame.place_pairs(points)[:, :, None]
        with np.errstate(all="ignore"):
            rough = (high - self.frame.pairs[0][rows]) + (low - self.frame.pairs[1][rows])
            doubtful = ~(np.abs(rough) >= np.maximum(2.0**-40 * np.abs(high), 2.0**-900)) | np.isinf(rough)
        pairs = zip(np.nonzero(doubtful)[0].tolist(), rows[doubtful].tolist(), strict=True)
        exact = WideArray.from_exact(points[line] - self.nodes[row] for line, row in pairs)
        found = WideArray(rough, self.frame.scale).replaced(doubtful, exact)
        return _between_logs(found, points.wide[:, None], self.nodes.wide[rows]) if self.log else found


def _between_logs(differences: WideArray, first: Any, second: Any) -> WideArray:
    smaller = np.minimum(WideArray.of(first), WideArray.of(second))
    return log_of_one_plus(abs(differences) / smaller) * np.sign(differences)


def _frame_of(nodes: Nodes) -> Frame:
    """No piece holds both rows at a break, so the gap of 0 between those must not count."""
    if not nodes.doubled:
        return nodes.frame
    order = nodes.ascending
    ties = np.flatnonzero(nodes.rounded[order[1:]] == nodes.rounded[order[:-1]])
    twice = [rank for rank in ties.tolist() if nodes[int(order[rank])] == nodes[int(order[rank + 1])]]
    return Frame(nodes, np.delete(order, twice))
