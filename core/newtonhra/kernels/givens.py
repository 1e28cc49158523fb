"""Reduction of a totally positive matrix to a bidiagonal one, on its BD and without a subtraction.

The method is Koev's (Eigenvalues and SVDs of totally nonnegative matrices, SIAM J. Matrix Anal. Appl. 27,
2005). One source serves two arithmetics: a matrix is an array of doubles, or a pair of arrays that hold
mantissas and exponents.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from numba import guvectorize, types
from numba.extending import overload

from ..wide import ZERO_EXPONENT
from . import wide_ops
from .jit import cached, inline, kernel, power_of_two


def _either(plain: Callable[..., Any], wide: Callable[..., Any]) -> Any:
    """An operation that compiles to ``wide`` where its first argument is a pair, else to ``plain``."""
    plain_code, wide_code = inline(plain), inline(wide)

    def operation(*arguments: Any) -> Any:
        raise TypeError("only compiled code can call this")

    @overload(operation, jit_options={"forceinline": True})
    def choose(*arguments):  # type: ignore[no-untyped-def]  # numba compares the two signatures
        code = wide_code if isinstance(arguments[0], types.BaseTuple) else plain_code
        return lambda *arguments: code(*arguments)

    return operation


def _put_plain(matrix: Any, row: int, column: int, value: Any) -> None:
    matrix[row, column] = value


def _put_wide(matrix: Any, row: int, column: int, value: Any) -> None:
    matrix[0][row, column], matrix[1][row, column] = value


def _hypot_wide(x: Any) -> Any:
    top = max(x[1], 1)
    one, other = power_of_two(-top), x[0] * power_of_two(x[1] - top)
    return wide_ops.normalised(math.sqrt(one * one + other * other), top)


get = _either(lambda b, i, j: b[i, j], lambda b, i, j: (b[0][i, j], b[1][i, j]))
put = _either(_put_plain, _put_wide)
transposed = _either(lambda b: b.T, lambda b: (b[0].T, b[1].T))
add = _either(lambda a, b: a + b, wide_ops.add.py_func)
times = _either(lambda a, b: a * b, wide_ops.multiply.py_func)
over = _either(lambda a, b: a / b, wide_ops.divide.py_func)
is_zero = _either(lambda a: a == 0.0, lambda a: a[0] == 0.0)
zero_like = _either(lambda a: 0.0, lambda a: (0.0, ZERO_EXPONENT))
hypot_one = _either(lambda x: math.sqrt(1.0 + x * x), _hypot_wide)


@inline
def multiply_right(b: Any, count: int, x: Any, y: Any, i: int, first: int) -> None:
    """Turn BD(A) into BD(A·J), where J is the identity but for [[y, 0], [x, 1/y]] at i − 1, i. O(N).

    Rows before ``first`` must be zero in columns i − 1 to i + 1.
    """
    has_next = i + 1 < count
    for r in range(first, i):
        if has_next:
            put(b, r, i + 1, times(get(b, r, i + 1), y))
        entry = get(b, r, i)
        z = add(y, times(x, entry))
        put(b, r, i, over(entry, times(y, z)))
        y = z
        if r < i - 1:
            put(b, r, i - 1, times(get(b, r, i - 1), y))
    if has_next:
        put(b, i, i + 1, times(get(b, i, i + 1), y))

    pivot = times(get(b, i - 1, i - 1), y)
    x = times(x, over(get(b, i, i), pivot))
    put(b, i - 1, i - 1, pivot)
    put(b, i, i, over(get(b, i, i), y))

    for r in range(i, count):
        if is_zero(x):
            break
        entry = get(b, r, i - 1)
        total = add(entry, x)
        put(b, r, i - 1, total)
        if r + 1 < count:
            share = over(get(b, r + 1, i), total)
            put(b, r + 1, i, times(share, entry))
            x = times(share, x)


@inline
def _clear_row(b: Any, count: int, row: int, keep: int) -> None:
    for j in range(count - 1, keep, -1):
        x = get(b, row, j)
        if not is_zero(x):
            put(b, row, j, zero_like(x))
            length = hypot_one(x)
            multiply_right(b, count, over(x, length), length, j, row)


@kernel
def reduce(b: Any, count: int, start: int, stop: int) -> None:
    """Clear columns and rows start..stop by Givens rotations. All of them take O(N³)."""
    for c in range(start, stop):
        _clear_row(transposed(b), count, c, c)
        _clear_row(b, count, c, c + 1)


def _reduce_copy(bd: Any, reduced: Any) -> None:
    reduced[:] = bd
    reduce(reduced, len(bd), 0, len(bd))


@cache
def reduce_doubles() -> Any:
    """The whole reduction in doubles. It is a ufunc so that ``numpy.errstate`` sees any underflow in it."""
    signature = "void(float64[:, ::1], float64[:, ::1])"
    return cached(lambda cache: guvectorize([signature], "(n,n)->(n,n)", cache=cache), _reduce_copy)
