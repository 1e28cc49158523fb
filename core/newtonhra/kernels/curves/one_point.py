"""One value or derivative of a curve of windows, as good as correctly rounded, for calls in a loop."""

import math

import numpy as np
from numba.extending import register_jitable

from ...doubles import Floats, Integers, U, two_sum
from ..jit import exponent_of, inline, kernel, power_of_two
from ..numbers import pair_balls
from ..numbers.pair_balls import ROUNDED_RADIUS, PairBall, add, divide, multiply, scaled, subtract
from .windows import LONGEST_RUN, locate

for _function in (two_sum, pair_balls.two_product, add, subtract, multiply, divide, scaled):
    register_jitable(error_model="numpy")(_function)

NODE_HIGH, NODE_LOW, VALUE_HIGH, VALUE_LOW, ROW_ERROR = range(5)


@inline
def _load(balls: Floats, k: int) -> PairBall:
    return balls[k, 0], balls[k, 1], balls[k, 2]


@inline
def _store(balls: Floats, k: int, ball: PairBall) -> None:
    balls[k, 0], balls[k, 1], balls[k, 2] = ball


@inline
def _ball(high: float, low: float, factor: float) -> PairBall:
    return scaled((high, low, abs(high) * 2.0**-99), factor)


@kernel
def evaluate_one(
    table: Floats,
    runs: Integers,
    window: int,
    origin: float,
    unit: float,
    is_exact: bool,
    x: float,
    order: int,
) -> tuple[float, float, int, float, float, float, int]:
    """Newton's form in double-double balls, in O(K²).

    ``table`` has the rows named above, in the frame of this origin and unit. ``runs`` has each interval's
    start and count, where ``window`` is 0.

    ``is_exact`` says that doubles hold the nodes, so that a point can be seen to be one.

    Returns the result and its bound, which is NaN unless the ball has 60 correct bits; the piece; and for the
    estimates Λ, Σ|ℓ_j|·e_j, and |∏(x − t_j)| as a double and an exponent.
    """
    t = table[NODE_HIGH]
    high, low = two_sum(x, -origin)
    high, low = high * unit, low * unit
    piece, above, below = locate(t, window, high, 0)
    start, count = (piece, window) if window else (runs[0, piece], runs[1, piece])
    if is_exact and order == 0:
        for j in range(start, start + count):
            if high == t[j] and low == table[NODE_LOW, j] and (abs(high) > 2.0**-900 or x == origin):
                stored = table[VALUE_HIGH, j]
                return stored, 2 * U * abs(stored), piece, 1.0, table[ROW_ERROR, j], 0.0, 0
    if not above < high < below or count > LONGEST_RUN or order >= count:
        return 0.0, np.nan, piece, 0.0, 0.0, 0.0, 0
    scale = power_of_two(-exponent_of(t[start + count - 1] - t[start])) if count > 1 else 1.0
    work = np.zeros((3, count, 3))
    nodes, differences, series, point = work[0], work[1], work[2], _ball(high, low, scale)
    for j in range(count):
        _store(nodes, j, _ball(t[start + j], table[NODE_LOW, start + j], scale))
        _store(differences, j, _ball(table[VALUE_HIGH, start + j], table[VALUE_LOW, start + j], 1.0))
    for k in range(1, count):
        for j in range(count - 1, k - 1, -1):
            rise = subtract(_load(differences, j), _load(differences, j - 1))
            _store(differences, j, divide(rise, subtract(_load(nodes, j), _load(nodes, j - k))))
    product = 1.0
    for j in range(count - 1, -1, -1):
        h = subtract(point, _load(nodes, j))
        product *= h[0]
        for r in range(order, -1, -1):
            lower = _load(series, r - 1) if r else _load(differences, j)
            _store(series, r, add(multiply(_load(series, r), h), lower))
    result = _load(series, order)
    for r in range(1, order + 1):
        result = scaled(scaled(multiply(result, (float(r), 0.0, 0.0)), scale), unit)

    lebesgue, data = 0.0, 0.0
    for j in range(count):
        above, below = 1.0, 1.0
        for i in range(count):
            if i != j:
                above *= (point[0] - nodes[i, 0]) + (point[1] - nodes[i, 1])
                below *= (nodes[j, 0] - nodes[i, 0]) + (nodes[j, 1] - nodes[i, 1])
        lebesgue += abs(above / below)
        data += abs(above / below) * table[ROW_ERROR, start + j]
    sound = result[2] <= 2.0**-60 * abs(result[0]) and product != 0 and math.isfinite(lebesgue + result[0])
    bound = (result[2] + abs(result[1])) * ROUNDED_RADIUS if sound else np.nan
    return (
        result[0],
        bound,
        piece,
        lebesgue,
        data,
        abs(product),
        count * (2 - exponent_of(scale) - exponent_of(unit)),
    )
