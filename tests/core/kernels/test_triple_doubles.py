"""The constants behind every triple-double bound, against exact arithmetic."""

from fractions import Fraction

import numpy as np
from numba import njit

from newtonhra.kernels.numbers import triple
from newtonhra.problem.frame import split
from oracle import U


@njit
def operations(a, b):
    return triple.add(a, b), triple.multiply(a, b), triple.reciprocal(a)


def test_error_constants_and_majorants():
    rng = np.random.default_rng(0)
    for trial in range(3000):
        a, b = (split(int.from_bytes(rng.bytes(30)) - 2**239, 3**150) for _ in range(2))
        if trial % 3 == 0:
            b = (-a[0], b[1] / b[0] * a[0] / 2, 0.0)
        x, y = (sum(map(Fraction, parts)) for parts in (a, b))
        expected = (x + y, abs(x) + abs(y), 16), (x * y, abs(x * y), 128), (1 / x, abs(1 / x), 512)
        for found, (truth, majorant, constant) in zip(operations(a, b), expected, strict=True):
            assert abs(sum(map(Fraction, found)) - truth) <= constant * U**3 * majorant
            assert abs(found[1]) <= 1.01 * U * majorant
            assert abs(found[2]) <= 1.01 * U**2 * majorant
