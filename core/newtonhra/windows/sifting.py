"""Simple zeros of many pieces, or of their slopes, isolated and refined in arrays.

On an interval of radius r about c, let q(c + r·s) = Σ q_k·s^k. If |q_0| > Σ_k>0 |q_k| there is no zero. If
|q_1| > Σ_k>1 k·|q_k| then q is monotone, and the signs at the ends decide. Any other interval is split.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arithmetic import Floats, Integers, U
from ..kernels.numbers.pair_balls import ROUNDED_RADIUS, PairBall, add, multiply, subtract
from .polynomials import Polynomials, exactly, pick

_SPLIT = 0.47
"""Splits avoid the middle, where symmetric data put a zero."""
_ROUNDS = 12


class Zeros(NamedTuple):
    pieces: Integers
    places: PairBall
    """In each run's own variable. The radius holds the zero."""
    rising: np.ndarray


class Sieve:
    """q = p − level, or q = p′, on some pieces."""

    def __init__(self, polynomials: Polynomials, runs: Integers, level: PairBall | None):
        """``level`` is in each piece's units. None asks for the zeros of the slope."""
        self._polynomials, self._runs, self._level = polynomials, runs, level
        self._terms = len(polynomials.newton) - (level is None)

    def _taylor(self, pieces: Integers, x: PairBall, terms: int) -> PairBall:
        runs = self._runs[pieces]
        if self._level is None:
            series = pick(self._polynomials.taylor(runs, x, terms + 1), slice(1, None))
            return multiply(series, exactly(np.arange(1.0, terms + 1)[:, None]))
        series = self._polynomials.taylor(runs, x, terms)
        series[0][0], series[1][0], series[2][0] = subtract(pick(series, 0), pick(self._level, pieces))
        return series

    def signs(self, pieces: Integers, x: PairBall) -> Floats:
        """NaN where the sign is in doubt."""
        return _sign(pick(self._taylor(pieces, x, 1), 0))

    def zeros(self, pieces: Integers, low: PairBall, high: PairBall, signs: Floats) -> tuple[Zeros, Integers]:
        """The zeros strictly inside, and the pieces left in doubt. A sign of 0 is a known zero at an end."""
        found, doubtful = [], [pieces[np.isnan(signs).any(axis=0)]]
        ends = np.array([low, high])
        for _ in range(_ROUNDS):
            known = np.flatnonzero(~np.isin(pieces, np.concatenate(doubtful)))
            pieces, ends, signs = pieces[known], ends[..., known], signs[:, known]
            if not len(pieces):
                break
            width = subtract(pick(ends[1], ...), pick(ends[0], ...))
            centre = (*add(pick(ends[0], ...), exactly(_SPLIT * width[0]))[:2], 0.0 * width[0])
            radius = (1.001 - _SPLIT) * np.abs(width[0]) + 4 * (width[2] + ends[0, 2])
            series = self._taylor(pieces, centre, max(self._terms, 2))
            powers = np.arange(len(series[0]))[:, None]
            terms = series[0] * radius**powers
            sizes = (np.abs(series[0]) + series[2]) * radius**powers * ROUNDED_RADIUS + 2.0**-1000
            least = (
                np.abs(terms[:2]) / ROUNDED_RADIUS - (series[2][:2] * radius ** powers[:2]) * ROUNDED_RADIUS
            )
            clear = least[0] > sizes[1:].sum(axis=0)
            slope = least[1] - (powers * sizes)[2:].sum(axis=0)
            monotone = slope > 2.0**-10 * least[1] + 2.0**-900
            if len(at := np.flatnonzero(monotone & (signs[0] * signs[1] < 0))):
                refined = self._refined(pieces[at], pick(centre, at), radius[at], terms[:, at], slope[at])
                found.append((pieces[at], np.array(refined), signs[0, at] < 0))
            split = np.flatnonzero(~(clear | monotone))
            middle, sign = np.array(pick(centre, split)), _sign(pick(series, (0, split)))
            doubtful.append(pieces[split[np.isnan(sign)]])
            pieces = np.tile(pieces[split], 2)
            ends = np.concatenate([[ends[0][:, split], middle], [middle, ends[1][:, split]]], axis=-1)
            signs = np.concatenate([[signs[0, split], sign], [sign, signs[1, split]]], axis=-1)
        found.append((pieces[:0], np.empty((3, 0)), np.empty(0, bool)))
        owners, places, rising = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
        return Zeros(owners, pick(places, ...), rising), np.unique(np.concatenate([pieces, *doubtful]))

    def _refined(
        self, pieces: Integers, centre: PairBall, radius: Floats, terms: Floats, slope: Floats
    ) -> PairBall:
        """Bisection in doubles, then Newton's method. The zero is within |q| / min|q′| of the result."""
        s, step, direction = np.zeros(len(pieces)), 0.5, np.sign(terms[1])
        while step > 64 * U:
            s -= step * direction * np.sign(np.polynomial.polynomial.polyval(s, terms, tensor=False))
            step /= 2
        x = add(centre, exactly(s * radius))
        for _ in range(2):
            value, rise = self._taylor(pieces, (x[0], x[1], 0.0 * s), 2)[0]
            x = add(x, exactly(-value / rise))
        high, low, error = pick(self._taylor(pieces, (x[0], x[1], 0.0 * s), 1), 0)
        distance = (np.abs(high) + np.abs(low) + error) * radius / slope * ROUNDED_RADIUS**2
        inside = np.abs(subtract(x, centre)[0]) * ROUNDED_RADIUS < radius
        return x[0], x[1], np.where(inside, distance, np.nan)


def _sign(ball: PairBall) -> Floats:
    return np.where(np.abs(ball[0]) > 2 * ball[2], np.sign(ball[0]), np.nan)
