"""The estimated error of a curve in every gap between its rows, and where it is worst."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Integers, Real, WideArray, log10, to_real
from ..problem import Nodes
from ..progress import Progress

_SEARCHED_GAPS = 4
_SHARES = [k / 16 for k in range(1, 16)] + [1 / 256, 127 / 256, 129 / 256, 255 / 256]
"""A fixed window can change its rows at the middle of a gap, so both sides of that are tried."""


@dataclass(frozen=True)
class ErrorSurvey:
    errors: WideArray
    """At the middle of each gap that has an answer."""
    typical: Real
    worst: Real
    worst_at: Fraction
    worst_rank: int
    """The worst gap follows the row of this rank."""
    worst_parts: tuple[Real, Real, Real]
    """Interpolation, data and arithmetic."""
    amplification: Real
    """The largest value of the Lebesgue function that was found."""
    amplification_at: Fraction


def middle_of(sizes: WideArray) -> Real:
    """The median of numbers that are not negative."""
    return sizes[int(np.argpartition(sizes.log10(), len(sizes) // 2)[len(sizes) // 2])]


def between_rows(nodes: Nodes, ranks: Integers, shares: Sequence[float]) -> ExactVector:
    """For each rank in turn, the points at these shares of the way to the next node."""
    left, right = nodes.ascending[ranks], nodes.ascending[ranks + 1]
    with np.errstate(all="ignore"):
        start, width = nodes.rounded[left], nodes.rounded[right] - nodes.rounded[left]
        resolved = np.isfinite(width) & (width > 2.0**-40 * np.abs(start) + 1e-290)
    if np.count_nonzero(~resolved) <= len(nodes.doubled) and np.isfinite(width).all():
        return ExactVector((start[:, None] + np.outer(width, shares)).ravel())
    ends = [(nodes[a], nodes[b]) for a, b in zip(left.tolist(), right.tolist(), strict=True)]
    return ExactVector([a + Fraction(share) * (b - a) for a, b in ends for share in shares])


def survey(curve: Any, progress: Progress) -> ErrorSurvey | None:
    """Every gap is tried at its middle, and the worst few are searched. None if no gap has an answer."""
    nodes = curve.problem.nodes

    def tried(ranks: Integers, shares: Sequence[float]) -> Any:
        return curve.evaluate(between_rows(nodes, ranks, shares), 0, progress)

    middles = tried(np.arange(len(nodes) - 1), [0.5])
    answered = np.flatnonzero(~np.isnan(middles.values))
    if not len(answered):
        return None
    errors = middles.error_estimates[answered]
    highest = [np.argsort(sizes.log10())[-_SEARCHED_GAPS:] for sizes in (errors, middles.lebesgue[answered])]
    ranks = answered[np.union1d(*highest)]
    closer = tried(ranks, _SHARES)
    worst, steepest = (
        int(np.nan_to_num(sizes.log10(), nan=-np.inf).argmax())
        for sizes in (closer.error_estimates, closer.lebesgue)
    )

    def place(index: int) -> Fraction:
        """The point, rounded to the digits that tell it from the rest of its gap."""
        rank = ranks[index // len(_SHARES)]
        width = nodes[int(nodes.ascending[rank + 1])] - nodes[int(nodes.ascending[rank])]
        unit = Fraction(10) ** int(np.floor(log10(to_real(width or Fraction(1))) - 0.7))
        return round(closer.points[index] / unit) * unit

    parts = closer.interpolation_errors[worst], closer.data_errors[worst], closer.error_bounds[worst]
    return ErrorSurvey(
        errors,
        middle_of(errors),
        closer.error_estimates[worst],
        place(worst),
        int(ranks[worst // len(_SHARES)]),
        parts,
        closer.lebesgue[steepest],
        place(steepest),
    )
