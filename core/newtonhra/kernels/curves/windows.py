"""Values of a curve of windows at many points, in doubles."""

import numpy as np

from ...doubles import ROUND_UP, Floats, Integers, U
from ..jit import exponent_of, inline, kernel, power_of_two
from ..numbers.lanes import WIDTH, Lanes, absolute, if_less, leading, load, maximum, spread, store

LONGEST_RUN = 32

_HIGH, _LOW, _TERM, _WEIGHT = (row * LONGEST_RUN for row in range(4))

State = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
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
def _sums(run: Floats, count: int, high: Lanes, low: Lanes, slack: float) -> State:
    total, product, majorant, size, lebesgue = spread(0.0), spread(1.0), spread(1.0), spread(0.0), spread(0.0)
    for j in range(np.uint64(count)):
        h = (high - run[np.uint64(_HIGH) + j]) + (low - run[np.uint64(_LOW) + j])
        above, term = absolute(h) + slack, run[np.uint64(_TERM) + j]
        total, size = total * h + term * product, size * above + abs(term) * majorant
        lebesgue = lebesgue * absolute(h) + run[np.uint64(_WEIGHT) + j] * absolute(product)
        product, majorant = product * h, majorant * above
    return total, product, majorant, size, lebesgue


@inline
def _result(
    state: State, unit: float, floor: float, allowed: float, largest: float, term: float
) -> tuple[Lanes, Lanes]:
    value, product, majorant, size, _ = state
    size = if_less(2.0**-40 * majorant, absolute(product), if_less(majorant, 2.0**96, size, np.nan), np.nan)
    if term >= 0:
        return absolute(product) * term, size + 0.0 * floor
    error, magnitude = size * unit + floor, absolute(value)
    error = if_less(allowed * maximum(magnitude - error, largest), error, np.nan, error)
    return if_less(error, magnitude, value, 0.0), if_less(
        error, magnitude, error, (error + magnitude) * ROUND_UP
    )


@inline
def _load(array: Floats, at: int, spare: Floats) -> Lanes:
    """With zeros past the array's end."""
    if at + WIDTH <= len(array):
        return load(array, at)
    for lane in range(WIDTH):
        spare[lane] = array[at + lane] if at + lane < len(array) else 0.0
    return load(spare, 0)


@inline
def _store(array: Floats, at: int, value: Lanes, spare: Floats) -> None:
    if at + WIDTH <= len(array):
        store(array, at, value)
    else:
        store(spare, 0, value)
        for lane in range(len(array) - at):
            array[at + lane] = spare[lane]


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
    run, spare = np.empty(4 * LONGEST_RUN), np.empty(WIDTH)
    at, piece, start, count = 0, -1, -1, 0
    low, high, scale, largest, floor, slack, unit = 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0
    while at < len(x):
        if len(pieces):
            piece = pieces[at]
        elif not low < x[at] < high:
            piece, low, high = locate(t, window, x[at], piece + 1)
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

        while True:  # what is written for points of another piece is overwritten in their turn
            highs, lows = _load(x, at, spare), _load(x_low, at, spare) if len(x_low) else spread(0.0)
            state = _sums(run, count, highs * scale, lows * scale, slack)
            found = _result(state, unit, floor, allowed, largest, term)
            _store(first, at, found[0], spare)
            _store(second, at, found[1], spare)
            _store(lebesgue, at, state[4], spare)
            at += 1 if len(pieces) else leading(if_less(low, highs, if_less(highs, high, 1.0, 0.0), 0.0))
            if at >= len(x) or len(pieces) or not low < x[np.uint64(at)] < high:
                break
