"""Where a curve of windows takes a value, and where it turns.

Pieces are sifted in arrays. The few that this leaves in doubt are each solved as one polynomial.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..arithmetic import BoundedValues, ExactVector, Floats, Integers, WideArray, to_exact, to_real
from ..interpolant import Estimate, Extremum, Interpolant, Root, Stretches, level_stretch, rounded_place
from ..kernels.numbers.pair_balls import ROUNDED_RADIUS, PairBall, add
from ..problem import matching_rows
from ..progress import Progress, part_of
from .polynomials import batches, check_careful_count, ends_of, exactly, of_pairs, pick, shifted, wide_pairs
from .sifting import Sieve
from .values import PieceOf


class _Inner(NamedTuple):
    """A simple zero strictly inside a piece."""

    piece: int
    x: Estimate
    rising: bool
    value: Estimate | None


def _sifted(
    stretches: Stretches, level: Fraction | None, signs: Floats, pending: np.ndarray, progress: Progress
) -> list[_Inner]:
    """Fill in the ``signs`` at both ends, and clear ``pending``, for the pieces that arrays can settle."""
    frame, done = stretches.table.problem.nodes.frame, 0
    found: list[_Inner] = []
    open_ = np.flatnonzero(pending & (abs(frame.scale) < 800) & (stretches.low < stretches.high))
    ends = ends_of(stretches)
    for batch, polynomials, which in batches(stretches.table, stretches.runs.take(open_)):
        progress(done / len(open_), "Finding extrema" if level is None else "Finding roots")
        index, every, done, own = open_[batch], np.arange(len(batch)), done + len(batch), None
        if level is not None:
            pairs, power = wide_pairs(ExactVector([level]))
            own = shifted(of_pairs(pairs), power - polynomials.power[which])
        sieve = Sieve(polynomials, which, own)
        low, high = (polynomials.local(which, pick(ends, at)) for at in (index, index + 1))
        known = signs[:, index] == 0
        signs[:, index] = np.where(known, 0.0, [sieve.signs(every, low), sieve.signs(every, high)])
        (pieces, places, rising), doubtful = sieve.zeros(every, low, high, signs[:, index])

        runs = which[pieces]
        x = add(shifted(places, polynomials.unit[runs] + frame.scale), exactly(frame.origin))
        doubtful = np.union1d(doubtful, pieces[~(x[2] <= 2.0**-57 * np.abs(x[0]))])
        pending[np.delete(index, doubtful)] = False
        kept = np.flatnonzero(~np.isin(pieces, doubtful))
        kept = kept[np.lexsort((x[1][kept], x[0][kept]))]
        values: list[Estimate | None] = [None] * len(kept)
        if level is None and len(kept):
            value = pick(polynomials.taylor(runs[kept], pick(places, kept), 1), 0)
            values = [*_estimates(value, polynomials.power[runs[kept]])]
        parts = index[pieces[kept]].tolist(), _estimates(pick(x, kept), 0), rising[kept].tolist(), values
        found += map(_Inner, *parts)
    return found


def _estimates(ball: PairBall, power: Integers | int) -> Iterator[Estimate]:
    high, bound = ball[0], (np.abs(ball[1]) + ball[2]) * ROUNDED_RADIUS
    noise = np.abs(high) <= bound
    return map(Estimate, WideArray(high * ~noise, power), WideArray(bound * (1 + noise), power))


def _carefully(
    stretches: Stretches, piece_of: PieceOf, pending: np.ndarray, progress: Progress, stage: str
) -> Iterator[tuple[int, Interpolant, tuple[Fraction, Fraction], Progress]]:
    rest = np.flatnonzero(pending).tolist()
    check_careful_count(len(rest))
    for done, k in enumerate(rest):
        ends = stretches.end(k), stretches.end(k + 1)
        yield k, piece_of(*stretches.runs.take(k)), ends, part_of(progress, done, len(rest), stage)


def _all_within(flags: np.ndarray, starts: Integers, stops: Integers) -> np.ndarray:
    others = np.append(0, np.cumsum(~flags))
    return others[stops] == others[starts]


def _equal(first: ExactVector, rows: Integers, second: ExactVector, others: Integers) -> np.ndarray:
    same = first.rounded[rows] == second.rounded[others]
    a, b = first.take(rows[same]), second.take(others[same])
    same[same] = a.equal(b) if not (a.is_double & b.is_double).all() else True
    return same


def _level_pieces(stretches: Stretches) -> np.ndarray:
    """Whether each piece is constant: its rows have one value, and no derivative but zero."""
    table, (starts, counts) = stretches.table, stretches.runs
    values = table.problem.values
    level = _all_within(_equal(values, table.rows[1:], values, table.rows[:-1]), starts, starts + counts - 1)
    for column in table.problem.derivative_columns:
        level &= _all_within(column.values.signs[table.rows] == 0, starts, starts + counts)
    return level


def _is_at(place: Estimate, x: Fraction) -> bool:
    return abs(to_exact(place.value) - x) <= to_exact(place.error_bound)


def crossings(stretches: Stretches, piece_of: PieceOf, level: Fraction, progress: Progress) -> list[Root]:
    """Those of each piece where it is in use. A jump across the level between two pieces is none."""
    table, (starts, counts) = stretches.table, stretches.runs
    problem = table.problem
    hits = _equal(problem.values, table.rows, ExactVector([level]), np.zeros(len(table), np.intp))
    constant = _level_pieces(stretches)
    flat, pending = constant & hits[starts], ~constant

    # An end of a piece that is one of its own nodes has the stored value.
    limits = matching_rows(problem.nodes, ExactVector([stretches.low, stretches.high]), np.arange(2))
    outer = np.where(limits < 0, -1, np.argsort(table.rows)[limits])
    first, second = stretches.borders
    ranks = np.concatenate([outer[:1], np.where(first == second, first, -1), outer[1:]])
    ranks = np.array([ranks[:-1], ranks[1:]])
    signs = np.where((starts <= ranks) & (ranks < starts + counts) & hits[ranks], 0.0, np.nan)
    with np.errstate(all="ignore"):
        inner = _sifted(stretches, level, signs, pending, progress)

    # Entry 2k is for the low end of piece k, and 2k + 1 for its inside.
    found = [(2 * zero.piece + 1, Root(zero.x.value, zero.x.error_bound)) for zero in inner]
    sides, pieces = np.nonzero((signs == 0) & ~pending & ~constant)
    at_ends = dict.fromkeys((pieces + sides).tolist(), 1)
    for k, piece, ends, step in _carefully(stretches, piece_of, pending, progress, "Finding roots"):
        for root in piece.bounded_crossings(level, ends, step):
            # Nodes far from zero may round to one double, so the polynomial itself must vanish at the end.
            end = next(
                (side for side in (0, 1) if _is_at(root, ends[side]) and _takes(piece, ends[side], level)),
                None,
            )
            if end is None:
                found.append((2 * k + 1, root))
            else:
                at_ends[k + end] = max(at_ends.get(k + end, 1), root.multiplicity)
    beside_flat = np.append(flat, False) | np.append(False, flat)
    for k, multiplicity in at_ends.items():
        if not beside_flat[k]:
            place = rounded_place(stretches.end(k))
            found.append((2 * k, Root(place.value, place.error_bound, multiplicity)))
    for start, stop in np.flatnonzero(np.diff(flat, prepend=False, append=False)).reshape(-1, 2).tolist():
        found.append((2 * start, level_stretch(stretches.end(start), stretches.end(stop))))
    return [root for _, root in sorted(found, key=lambda entry: entry[0])]


def _takes(piece: Interpolant, x: Fraction, level: Fraction) -> bool:
    found = piece.estimates(ExactVector([x]))
    return abs(to_exact(found.values[0]) - level) <= to_exact(found.bounds[0])


def _slope_beside(piece: Interpolant, x: Fraction, side: int) -> tuple[float, bool]:
    """The sign of the slope just to the right (1) or left (−1) of x, and whether it is zero at x."""
    for order in range(1, piece.problem.size):
        if sign := float(np.sign(piece.estimates(ExactVector([x]), order).values)[0]):
            return sign * side ** (order - 1), order > 1
    return 0.0, True


def turns(
    stretches: Stretches,
    piece_of: PieceOf,
    values_at: Callable[[ExactVector], BoundedValues],
    progress: Progress,
) -> list[Extremum]:
    """Where the slope changes sign: in a piece, or from one to the next. A level top counts at its middle."""
    count, constant = len(stretches), _level_pieces(stretches)
    signs, pending = np.where(constant, 0.0, np.full((2, count), np.nan)), ~constant
    with np.errstate(all="ignore"):
        inner = _sifted(stretches, None, signs, pending, progress)
    found = [
        (2 * zero.piece + 1, Extremum("minimum" if zero.rising else "maximum", zero.x, zero.value))
        for zero in inner
        if zero.value is not None
    ]
    for k, piece, ends, step in _carefully(stretches, piece_of, pending, progress, "Finding extrema"):
        (signs[0, k], at_low), (signs[1, k], at_high) = (
            _slope_beside(piece, ends[0], 1),
            _slope_beside(piece, ends[1], -1),
        )
        own = piece.bounded_extrema(ends, step)
        # One that is on a border belongs to the whole curve only if the next piece agrees.
        own = own[bool(own and k and at_low and _is_at(own[0].x, ends[0])) :]
        own = own[: len(own) - bool(own and k < count - 1 and at_high and _is_at(own[-1].x, ends[1]))]
        found += ((2 * k + 1, turn) for turn in own)
    sloping = np.flatnonzero(signs.any(axis=0))
    turning = np.flatnonzero(signs[1, sloping[:-1]] * signs[0, sloping[1:]] < 0)
    before, after = sloping[turning].tolist(), sloping[turning + 1].tolist()
    tops = [(stretches.end(a + 1), stretches.end(b)) for a, b in zip(before, after, strict=True)]
    values = values_at(ExactVector([(low + high) / 2 for low, high in tops]))
    for k, (low, high), value, bound in zip(after, tops, values.values, values.bounds, strict=True):
        x = replace(rounded_place((low + high) / 2), interpolation_error=to_real((high - low) / 2))
        found.append(
            (2 * k, Extremum("minimum" if signs[0, k] > 0 else "maximum", x, Estimate(value, bound)))
        )
    return [turn for _, turn in sorted(found, key=lambda entry: entry[0])]
