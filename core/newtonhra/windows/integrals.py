"""The integral of a curve of windows, with its proven bound."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from ..arithmetic import ROUND_UP, Integers, to_exact, to_real
from ..interpolant import Estimate, Stretches
from ..kernels.numbers.pair_balls import ROUNDED_RADIUS, PairBall, add, divide, multiply, subtract
from ..progress import Progress, part_of
from .polynomials import Polynomials, batches, check_careful_count, ends_of, exactly, pick, shifted
from .values import PieceOf


def integrate(stretches: Stretches, piece_of: PieceOf, progress: Progress) -> tuple[Fraction, Fraction]:
    """A sum, and a bound on its distance from the integral."""
    total, error, pending = Fraction(0), Fraction(0), np.ones(len(stretches), bool)
    scale, done = stretches.table.problem.nodes.frame.scale, 0
    with np.errstate(all="ignore"):
        ends = ends_of(stretches)
    for index, polynomials, which in batches(stretches.table, stretches.runs):
        progress(done / len(stretches), "Integrating")
        done += len(index)
        with np.errstate(all="ignore"):
            low, high = (polynomials.local(which, pick(ends, at)) for at in (index, index + 1))
            width = subtract(high, low)
            area = _area(polynomials, which, low, width)
            good = area[2] <= 2.0**-60 * np.maximum(np.abs(area[0]), np.abs(width[0]))
            good &= np.abs(area[0]) < 2.0**500
        pending[index[good]] = False
        if (good := good & ~polynomials.is_zero[which]).any():
            powers = (polynomials.power + polynomials.unit + scale)[which[good]]
            parts = shifted(pick(area, good), powers - powers.max())
            unit, terms = Fraction(2) ** int(powers.max()), [*parts[0].tolist(), *parts[1].tolist()]
            first = math.fsum(terms)
            second = math.fsum([*terms, -first])
            total += (Fraction(first) + Fraction(second)) * unit
            error += Fraction((float(parts[2].sum()) + math.ulp(second)) * ROUNDED_RADIUS) * unit

    rest = np.flatnonzero(pending).tolist()
    check_careful_count(len(rest))
    for done, k in enumerate(rest):
        piece, step = piece_of(*stretches.runs.take(k)), part_of(progress, done, len(rest), "Integrating")
        part = piece.bounded_integral(stretches.end(k), stretches.end(k + 1), step)
        total, error = total + to_exact(part.value), error + to_exact(part.error_bound)
    return total, error


def _area(polynomials: Polynomials, which: Integers, low: PairBall, width: PairBall) -> PairBall:
    count = len(polynomials.newton)
    terms = divide(polynomials.taylor(which, low, count), exactly(np.arange(1.0, count + 1)[:, None]))
    area = multiply(pick(terms, -1), width)
    for k in reversed(range(count - 1)):
        area = multiply(add(area, pick(terms, k)), width)
    return area


def rounded_integral(total: Fraction, error: Fraction) -> Estimate:
    value = to_real(total) if abs(total) > error else 0.0
    return Estimate(value, to_real((error + abs(total - to_exact(value))) * Fraction(ROUND_UP)))
