"""Inverse look-up: every x at which the surface takes a value, for one y.

Between two headings of x that slice is a polynomial of known degree in the axis's coordinate. Its Chebyshev
series shows where it can take the value. A change of sign that the arithmetic bounds prove encloses each x.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import chebyshev

from ..arithmetic import ROUND_UP, ExactVector, Floats, Integers, U, WideArray, to_real
from ..errors import InputError
from ..interpolant import Root
from ..progress import Progress
from .axis import Placed
from .patchwork import Patchwork
from .reasons import notes_for
from .sums import BOUND, DATA, INTERPOLATION, VALUE

if TYPE_CHECKING:
    from .surface import Surface

_REACHES = 2.0 ** np.arange(-52, 1)
"""The distances, as shares of an interval, at which a slice is asked whether it has left the value."""


@dataclass(frozen=True)
class _Slice:
    """The surface at one y, less the value sought. A place on it is an interval and a share of its width."""

    surface: Surface
    y: Placed
    value: ExactVector
    target: float
    rounding: float
    progress: Progress

    def at(self, intervals: Integers, shares: Floats) -> Floats:
        """The sums of the two passes. Shares beyond 0 and 1 reach into the next interval, or give NaN."""
        patchwork = self.surface.patchwork()
        axis, shape = patchwork.axes[0], np.broadcast_shapes(intervals.shape, shares.shape)
        own, parts = np.broadcast_to(intervals, shape).ravel(), np.broadcast_to(shares, shape).ravel()
        x = axis.between(own, parts)
        widths = np.pad(axis.widths, 1)
        steps = (parts > 1).astype(int) - (parts < 0)
        too_far = np.maximum(-parts, parts - 1) * widths[own + 1] > widths[own + 1 + steps]
        x = replace(x, slots=np.where(too_far, -1, x.slots + 2 * steps))
        y = self.y.take(np.zeros(len(own), np.int64))
        chosen = np.flatnonzero(patchwork.has_values(x.slots, y.slots))
        sums = self.surface.sums((x, y), (0, 0), chosen, self.progress)
        sums[:, BOUND] = (sums[:, BOUND] + 2 * U * np.abs(sums[:, VALUE]) + self.rounding) * ROUND_UP
        sums[:, VALUE] -= self.target
        return sums.reshape(*shape, 4)


def slice_at(patchwork: Patchwork, y: ExactVector) -> tuple[Placed, Integers, str]:
    """Where y lies, the intervals of x that have values there, and the reason if none has."""
    axis, placed = patchwork.axes[0], patchwork.axes[1].place(y)
    if len(axis) < 2:
        raise InputError("The table has one row, so there is no x to look for between rows.")
    intervals = np.arange(len(axis) - 1)
    middles = axis.between(intervals, np.full(len(intervals), 0.5)), placed.take(0 * intervals)
    points, served, moved = patchwork.settled(middles, (0, 0))
    obstacle = "" if served.any() else notes_for(patchwork, points, served, served, moved)[0]
    return points[1].take(np.flatnonzero(served)[:1]), intervals[served], obstacle


def crossings(surface: Surface, y: ExactVector, value: ExactVector, progress: Progress) -> tuple[Root, ...]:
    patchwork = surface.patchwork(progress)
    placed, intervals, obstacle = slice_at(patchwork, y)
    if obstacle:
        raise InputError(f"There are no values at that {patchwork.axes[1].name}: it is {obstacle}.")
    if "z" in surface.log and value.signs[0] <= 0:
        return ()
    wanted = WideArray(np.log(value.wide)) if "z" in surface.log else value.wide
    target = float(wanted.scaled(-patchwork.scale).to_doubles()[0])
    if not math.isfinite(target):
        return ()
    rounding = U * (12 * abs(target) + 2.0 ** (1 - patchwork.scale) if "z" in surface.log else abs(target))
    line = _Slice(surface, placed, value, target, rounding, progress)

    degree = patchwork.columns.longest
    nodes = chebyshev.chebpts2(degree + 1)
    sampled = line.at(intervals[:, None], (nodes + 1) / 2)
    is_finite = np.isfinite(sampled[..., BOUND]).all(axis=1)
    intervals, sampled = intervals[is_finite], sampled[is_finite]
    noise = 4 * sampled[..., BOUND].max(axis=1, initial=0)
    level = (np.abs(sampled[..., VALUE]) <= sampled[..., BOUND]).all(axis=1)
    series = np.linalg.solve(chebyshev.chebvander(nodes, degree), sampled[..., VALUE].T).T
    possible = ~level & (2 * np.abs(series[:, 0]) <= np.abs(series).sum(axis=1) * (1 + 1e-9) + noise)
    places = [
        (int(intervals[k]), share)
        for k in np.flatnonzero(possible)
        for share in _candidates(series[k], sampled[k, [0, -1]], noise[k])
    ]
    stretches = _stretches(intervals[level].tolist())
    found = [_level(line, start, stop) for start, stop in stretches]
    found += _enclosed(
        line, [p for p in places if not any(a - 1e-6 <= sum(p) <= b + 1e-6 for a, b in stretches)]
    )
    return tuple(sorted(found, key=lambda root: root.value))


def _candidates(series: Floats, ends: Floats, noise: float) -> list[float]:
    """Shares at which the series is zero as far as arithmetic can tell: ends, crossings and touches."""
    from_ends = [float(share) for share in (0, 1) if abs(ends[share, VALUE]) <= ends[share, BOUND]]
    turns = chebyshev.chebroots(chebyshev.chebder(chebyshev.chebtrim(series, noise / 64)))
    turns = np.sort(turns.real[(np.abs(turns.imag) < 1e-4) & (np.abs(turns.real) < 1)])
    marks = np.concatenate([[-1.0], turns, [1.0]])
    heights = np.concatenate([ends[:1, VALUE], chebyshev.chebval(turns, series), ends[1:, VALUE]])
    signs = np.sign(heights) * (
        np.abs(heights) > np.concatenate([ends[:1, BOUND], 0 * turns + noise, ends[1:, BOUND]])
    )
    crossed = np.flatnonzero(signs[1:] * signs[:-1] < 0)
    low, high = marks[crossed], marks[crossed + 1]
    for _ in range(56 * bool(len(crossed))):
        middle = (low + high) / 2
        before = chebyshev.chebval(middle, series) * signs[crossed] > 0
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return sorted([*from_ends, *((np.append(low, turns[signs[1:-1] == 0]) + 1) / 2).tolist()])


def _stretches(intervals: list[int]) -> list[tuple[int, int]]:
    starts = [k for k, before in zip(intervals, [-2, *intervals], strict=False) if k != before + 1]
    stops = [k + 1 for k, after in zip(intervals, [*intervals[1:], -2], strict=False) if after != k + 1]
    return list(zip(starts, stops, strict=True))


def _level(line: _Slice, start: int, stop: int) -> Root:
    headings = line.surface.patchwork().axes[0].headings
    low, high = to_real(headings[start]), to_real(headings[stop])
    rounding = to_real(max(abs(headings[start]), abs(headings[stop]))) * U
    width = to_real(headings[stop] - headings[start])
    return Root(low, rounding, until=high, error_estimate=width, interpolation_error=0.0, data_error=width)


def _enclosed(line: _Slice, places: list[tuple[int, float]]) -> list[Root]:
    """A root for each place, but only one where the arithmetic cannot tell neighbours apart."""
    if not places:
        return []
    axis = line.surface.patchwork().axes[0]
    intervals, shares = (np.array(part) for part in zip(*places, strict=True))
    around = line.at(intervals[:, None, None], shares[:, None, None] + np.outer([-1, 1], _REACHES))
    roots, clear_from = [], -math.inf
    for (interval, share), sums, own in zip(places, around, line.at(intervals, shares), strict=True):
        heights = np.abs(sums[..., VALUE])
        proven = heights > sums[..., BOUND]
        reach = float(_REACHES[proven.argmax(axis=1).max()])
        if interval + share <= clear_from:
            continue
        clear_from = interval + share + reach
        x = axis.point(interval, share)
        width = partial(axis.distance, interval, x)
        crosses = proven.all(axis=0) & (sums[0, :, VALUE] * sums[1, :, VALUE] < 0)
        touches = bool(proven.all(axis=0).any() and not crosses[proven.all(axis=0).argmax()])
        moved = _reach_of(own[BOUND], heights)
        # Without a change of sign, the surface may only come close to the value.
        enclosing = math.inf if touches or not crosses.any() else float(_REACHES[crosses.argmax()]) + 8 * U
        if math.isinf(enclosing) and _is_cell(line, interval, share):
            enclosing = 0.0
        bound = (width(enclosing) + to_real(abs(x)) * U) * ROUND_UP
        whole = _reach_of(own[BOUND] + own[DATA] + own[INTERPOLATION], heights)
        estimate = width(max(whole, moved)) + to_real(abs(x)) * U
        share_of_data = float(own[DATA] / (own[DATA] + own[INTERPOLATION] + own[BOUND]))
        share_of_terms = float(own[INTERPOLATION] / (own[DATA] + own[INTERPOLATION] + own[BOUND]))
        roots.append(
            Root(
                to_real(x),
                bound,
                1 + touches,
                error_estimate=estimate if bound == math.inf else max(estimate, bound),
                interpolation_error=estimate * share_of_terms,
                data_error=estimate * share_of_data,
            )
        )
    return roots


def _reach_of(error: float, heights: Floats) -> float:
    """How far from a root the slice has left the value by this error, on the side where that is further."""
    reaches = []
    for side in heights:
        known = np.flatnonzero(side > 0)
        if len(known):
            beyond = known[side[known] >= error]
            step = beyond[0] if len(beyond) else known[-1]
            reaches.append(_REACHES[step] * max(error / side[step], 0.5))
    return float(max(reaches, default=1.0))


def _is_cell(line: _Slice, interval: int, share: float) -> bool:
    """Whether the place is a cell that holds exactly the value sought."""
    slot = int(line.y.slots[0])
    if share not in (0, 1) or slot % 2:
        return False
    index = int(line.surface.patchwork().indices[interval + int(share), slot // 2])
    return index >= 0 and line.surface.problem.values[index] == line.value[0]
