"""Values of a curve of windows at many points, in doubles."""

import numpy as np

from ...doubles import ROUND_UP, Floats, Integers, U
from ..jit import exponent_of, inline, kernel, power_of_two

LONGEST_RUN = 32

_LANES = 128
_SUM, _PRODUCT, _MAJORANT, _SIZE, _LEBESGUE = (row * _LANES for row in range(5))
_HIGH, _LOW, _TERM, _WEIGHT = (row * LONGEST_RUN for row in range(4))

State = tuple[float, float, float, float, float]
"""s and l; their counterparts l and s over magnitudes; and Λ."""


@inline
def interval_of(t: Floats, x: float, guess: int) -> int:
    """The last interval whose low node is not above x; the first, if there is none."""
    last = len(t) - 2
    for _ in range(2):
        guess = min(max(guess, 0), last)
        if t[np.uint64(guess)] <= x < t[np.uint64(guess + 1)]:
            return guess
        share = (x - t[0]) / (t[last + 1] - t[0])
        guess = int(share * (last + 1)) if 0 <= share < 1 else 0
    low, count = 0, last + 1
    while count > 1:
        half = count >> 1
        low = low + half if t[np.uint64(low + half)] <= x else low
        count -= half
    return low


@inline
def _border(t: Floats, piece: int, window: int) -> tuple[float, float]:
    """Where a piece ends, and how far rounding may have moved that."""
    first, second = t[np.uint64(piece)], t[np.uint64(piece + 1)]
    last = t[np.uint64(piece + max(window, 1))]
    slack = 8 * U * (abs(first) + abs(last)) + 1e-300
    if window == 0:
        return second, slack
    middle = (first + last) / 2
    return (middle if window == 1 else min(max(middle, second), t[np.uint64(piece + window - 1)])), slack


@inline
def locate(t: Floats, window: int, x: float, guess: int) -> tuple[int, float, float]:
    """The piece for x, and an open interval within which it is certainly the one. x may be outside that."""
    last = len(t) - (window or 2)
    back = max(window // 2 - 1, 0)
    piece = min(max(interval_of(t, x, guess + back) - back, 0), last)
    if window:
        while piece < last and _border(t, piece, window)[0] < x:
            piece += 1
        while piece > 0 and _border(t, piece - 1, window)[0] > x:
            piece -= 1
    low, high = -np.inf, np.inf
    if piece > 0:
        border, slack = _border(t, piece - 1, window)
        low = border + slack
    if piece < last:
        border, slack = _border(t, piece, window)
        high = border - slack
    return piece, low, high


@inline
def _prepare(
    run: Floats, high: Floats, low: Floats, data: Floats, start: int, count: int
) -> tuple[float, float, float]:
    """The run's nodes in units of its width, w·f and |w|. Returns that scale, max|f| and max|w·f|, or NaN."""
    first = np.uint64(start)
    width = high[np.uint64(start + count - 1)] - high[first]
    scale = power_of_two(-exponent_of(width) - 1) if count > 1 else 1.0
    for j in range(np.uint64(count)):
        run[np.uint64(_HIGH) + j], run[np.uint64(_LOW) + j] = high[first + j] * scale, low[first + j] * scale
        run[np.uint64(_WEIGHT) + j] = 1.0
    largest, largest_term, sound = 0.0, 0.0, True
    for j in range(np.uint64(count)):
        own_high, own_low, product = (
            run[np.uint64(_HIGH) + j],
            run[np.uint64(_LOW) + j],
            run[np.uint64(_WEIGHT) + j],
        )
        for i in range(j + np.uint64(1), np.uint64(count)):
            gap = (own_high - run[np.uint64(_HIGH) + i]) + (own_low - run[np.uint64(_LOW) + i])
            product *= gap
            run[np.uint64(_WEIGHT) + i] *= -gap
        weight, size = 1.0 / product, abs(data[first + j])
        run[np.uint64(_TERM) + j], run[np.uint64(_WEIGHT) + j] = weight * data[first + j], abs(weight)
        sound &= (abs(weight) < 2.0**400) & (size < 2.0**400) & ((size > 2.0**-400) | (size == 0))
        largest, largest_term = max(largest, size), max(largest_term, abs(weight) * size)
    return scale, largest, largest_term if sound else np.nan


@inline
def _absorb(run: Floats, j: int, high: float, low: float, slack: float, state: State) -> State:
    total, product, majorant, size, lebesgue = state
    h = (high - run[np.uint64(_HIGH + j)]) + (low - run[np.uint64(_LOW + j)])
    above, term = abs(h) + slack, run[np.uint64(_TERM + j)]
    return (
        total * h + term * product,
        product * h,
        majorant * above,
        size * above + abs(term) * majorant,
        lebesgue * abs(h) + run[np.uint64(_WEIGHT + j)] * abs(product),
    )


@inline
def _result(
    state: State, unit: float, floor: float, allowed: float, largest: float, term: float
) -> tuple[float, float]:
    value, product, majorant, size, _ = state
    sound = (abs(product) > 2.0**-40 * majorant) & (majorant < 2.0**96)
    if term >= 0:
        return abs(product) * term, size + 0.0 * floor if sound else np.nan
    error = size * unit + floor
    sound &= error <= allowed * max(abs(value) - error, largest)
    if abs(value) <= error:
        value, error = 0.0, (error + abs(value)) * ROUND_UP
    return value, error if sound else np.nan


@kernel
def evaluate(
    nodes: tuple[Floats, Floats],
    data: Floats,
    layout: tuple[int, Integers, Integers],
    next_sizes: tuple[Floats, Integers, int],
    points: tuple[Floats, Floats, Integers],
    roundings: float,
    results: tuple[Floats, Floats, Floats],
) -> None:
    """The first barycentric form without a division: s = s·h + w[j]·f[j]·l, then l = l·h, with h = x − t[j].

    The results are values, bounds and Λ. Each of a term's K − 1 factors takes at most 7.02 roundings,
    relative to a majorant of |h|, so the error is at most γ(7.1·K + 2) times the same sum over magnitudes.
    That needs a frame that resolves its nodes. The bound is NaN at a node, near a border, out of range, and
    where it is above ``roundings``·K·u of the value and of the run's data. A run costs O(K²), and then a
    point O(K).

    With ``next_sizes`` (mantissas, exponents, the frame's scale), ``data`` holds the rows' errors, and the
    first two results are size·|∏h| and Σ|ℓ_j|·e_j.

    ``layout`` is K, or 0 with each interval's run. ``points`` are high parts, and optionally low parts and
    pieces.
    """
    (t, t_low), (window, starts, counts), (x, x_low, pieces) = nodes, layout, points
    first, second, lebesgue = results
    run, lanes, rests = np.empty(4 * LONGEST_RUN), np.empty(5 * _LANES), np.empty(_LANES)
    at, piece, start, count = 0, -1, -1, 0
    low, high, scale, largest, floor, slack, unit = 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0
    while at < len(x):
        stop, limit = at + 1, min(at + _LANES, len(x))
        if len(pieces):
            piece = pieces[at]
            while stop < limit and pieces[stop] == piece:
                stop += 1
        else:
            if not low < x[at] < high:
                piece, low, high = locate(t, window, x[at], piece + 1)
            while stop < limit and low < x[np.uint64(stop)] < high:
                stop += 1
        own_start, own_count = (piece, window) if window else (starts[piece], counts[piece])
        if own_count > LONGEST_RUN or not (len(pieces) or low < x[at] < high):
            first[at], second[at], lebesgue[at] = np.nan, np.nan, np.nan
            at += 1
            continue
        if own_start != start or own_count != count:
            start, count = own_start, own_count
            scale, largest, floor = _prepare(run, t, t_low, data, start, count)
            floor *= 2.0**-500  # above all that underflow can lose
            slack = 2.0**-43 * max(abs(run[_HIGH]), abs(run[_HIGH + count - 1])) + 2.0**-200
            unit = (7.1 * count + 2) * U * (1 + 2.0**-20)
        term, allowed = -1.0, roundings * count * U
        if len(next_sizes[0]):
            power = next_sizes[1][piece] + count * (next_sizes[2] - exponent_of(scale) + 1)
            term = next_sizes[0][piece] * (power_of_two(power) if abs(power) < 1000 else 0.0)
            if not (term < np.inf and (term > 0 or next_sizes[0][piece] == 0)):
                first[at], second[at], lebesgue[at] = np.nan, np.nan, np.nan
                at += 1
                continue

        if stop - at < 8:
            for p in range(np.uint64(at), np.uint64(stop)):
                state, x_rest = (0.0, 1.0, 1.0, 0.0, 0.0), x_low[p] * scale if len(x_low) else 0.0
                for j in range(count):
                    state = _absorb(run, j, x[p] * scale, x_rest, slack, state)
                first[p], second[p] = _result(state, unit, floor, allowed, largest, term)
                lebesgue[p] = state[4]
        else:  # the same, with the points side by side so that it is vectorised
            size, highs, lows = np.uint64(stop - at), x[at:], x_low[at:] if len(x_low) else x_low
            for p in range(size):
                rests[p] = lows[p] * scale if len(lows) else 0.0
                _store(lanes, p, (0.0, 1.0, 1.0, 0.0, 0.0))
            for j in range(count):
                for p in range(size):
                    _store(lanes, p, _absorb(run, j, highs[p] * scale, rests[p], slack, _load(lanes, p)))
            firsts, seconds, lebesgues = first[at:], second[at:], lebesgue[at:]
            for p in range(size):
                firsts[p], seconds[p] = _result(_load(lanes, p), unit, floor, allowed, largest, term)
                lebesgues[p] = lanes[np.uint64(_LEBESGUE) + p]
        at = stop


@inline
def _load(lanes: Floats, p: int) -> State:
    return (
        lanes[np.uint64(_SUM) + p],
        lanes[np.uint64(_PRODUCT) + p],
        lanes[np.uint64(_MAJORANT) + p],
        lanes[np.uint64(_SIZE) + p],
        lanes[np.uint64(_LEBESGUE) + p],
    )


@inline
def _store(lanes: Floats, p: int, state: State) -> None:
    lanes[np.uint64(_SUM) + p], lanes[np.uint64(_PRODUCT) + p] = state[0], state[1]
    lanes[np.uint64(_MAJORANT) + p], lanes[np.uint64(_SIZE) + p] = state[2], state[3]
    lanes[np.uint64(_LEBESGUE) + p] = state[4]
