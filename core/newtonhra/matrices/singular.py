"""All singular values of L to high relative accuracy."""

from __future__ import annotations

import ctypes
import math
from functools import cache
from typing import Any

import flint
import numpy as np

from ..arithmetic import Ball, Floats, Integers, Result, U, WideArray, balls, gamma
from ..errors import LimitError, MethodError
from ..limits import MAX_PRECISE_SVD_NODES
from ..problem import Nodes
from ..progress import Progress, chunks
from .bidiagonal import accurate_bd, closed_form_inverse, positivity
from .collocation import formed, formed_rows


def from_bd(nodes: Nodes, progress: Progress) -> Result:
    """Givens rotations on BD(L) or BD(L_J), then dqds. O(N³)."""
    if nodes.order == "unordered":
        raise MethodError(f"{positivity(nodes)} Sort the nodes (--order increasing), or use the method auto.")
    values = of_bidiagonal(*reduced(accurate_bd(nodes, progress), progress), progress)
    reason = f"{positivity(nodes)} The bound is a worst case; errors are usually near 1e-15."
    return Result(values, _rounding_count_bound(len(nodes)), "Givens rotations on BD(L), then dqds", reason)


def reduced(bd: WideArray, progress: Progress) -> tuple[WideArray, WideArray]:
    """The diagonal and the superdiagonal of a bidiagonal matrix with the same singular values."""
    from ..kernels.newton import givens

    count = len(bd)
    work = givens.pack(*bd.parts())
    for start, stop in chunks(count, count**2, progress, "Givens rotations"):
        givens.reduce(work, count, start, stop)
    pivots, multipliers = (WideArray(*parts) for parts in givens.unpack(work, count))
    return pivots, (pivots * multipliers)[:-1]


def _rounding_count_bound(count: int) -> float:
    """A relative change e in one entry of a BD moves each singular value by at most about 2e (Koev, 2005).

    The BD has N(N + 1)/2 rounded entries, and the reduction's O(N³) roundings of size u² add under 1% to
    that. In a bidiagonal the factor is 1 (Demmel and Kahan, 1990). Each of its 2N − 1 entries takes at most
    three roundings and Sturm's counts 1.5 more, and the counts place each value within 32N·u.
    """
    return float(gamma(1.01 * count * (count + 1) + 50 * count))


def of_bidiagonal(diagonal: WideArray, above: WideArray, progress: Progress) -> WideArray:
    """The singular values of an upper bidiagonal matrix, largest first."""
    entries = abs(WideArray.concatenate([diagonal, above]))
    top, count = int(entries.parts()[1].max()), len(diagonal)
    scaled = entries.scaled(-top).to_doubles()
    if scaled[:count].min() > 2.0**-450:  # dqds squares its input
        values = _dqds(scaled[:count], scaled[count:])
        if values is not None and values[-1] > 2.0**-450 and _confirmed(entries, WideArray(values, top)):
            return WideArray(values, top)
    return _bisection(entries, progress)


def _confirmed(entries: WideArray, values: WideArray) -> bool:
    """Whether Sturm's counts on either side of each value prove it within 32N·u. dqds has no proven bound."""
    from ..kernels.newton.bisection import count_below

    count = len(values)
    (mantissa, exponent), margin = values.parts(), 32 * count * U
    sides = np.concatenate([mantissa * (1 - margin), mantissa * (1 + margin)])
    below = count_below(*_squares(entries), sides, np.tile(exponent, 2))
    smaller = np.arange(count - 1, -1, -1)
    return bool((below[:count] <= smaller).all() and (below[count:] > smaller).all())


def _squares(entries: WideArray) -> tuple[Floats, Integers]:
    return (entries * entries)[_interleaved((len(entries) + 1) // 2)].parts()


@cache
def _dlasq1() -> Any:
    """LAPACK's dqds, which SciPy exports only to Cython."""
    from numba.extending import get_cython_function_address

    address = get_cython_function_address("scipy.linalg.cython_lapack", "dlasq1")
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 5)(address)


def _dqds(diagonal: Floats, above: Floats) -> Floats | None:
    values, beside, work = diagonal.copy(), np.append(above, 0.0), np.empty(4 * len(diagonal))
    size, status = ctypes.c_int(len(diagonal)), ctypes.c_int(0)
    _dlasq1()(
        ctypes.byref(size), values.ctypes.data, beside.ctypes.data, work.ctypes.data, ctypes.byref(status)
    )
    return None if status.value else values


def _interleaved(count: int) -> np.ndarray:
    """The order d0, e0, d1, e1, ... of a diagonal followed by its superdiagonal."""
    index = np.arange(2 * count - 1)
    return index // 2 + count * (index % 2)


def _bisection(entries: WideArray, progress: Progress) -> WideArray:
    """``entries`` is a diagonal followed by its superdiagonal."""
    from ..kernels.newton.bisection import count_below

    top, count = int(entries.parts()[1].max()), (len(entries) + 1) // 2
    squares = _squares(entries)
    smaller = np.arange(count - 1, -1, -1)

    def at_least(mantissa: Floats, exponent: np.ndarray) -> np.ndarray:
        return count_below(*squares, mantissa, exponent) <= smaller

    # The product of all the values is that of the diagonal, which bounds the smallest from below.
    lowest = int((entries[:count].parts()[1] - top - 3).sum()) + top
    exponent, half = np.full(count, lowest), np.full(count, 0.5)
    for bit in reversed(range((top + 3 - lowest).bit_length())):
        progress(0.0, "Bisection")
        exponent += at_least(half, exponent + 2**bit) * 2**bit
    mantissa = half.copy()
    for bit in range(2, 54):
        progress(bit / 54, "Bisection")
        mantissa += at_least(mantissa + 2.0**-bit, exponent) * 2.0**-bit
    return WideArray(mantissa, exponent)


def check_precise_size(nodes: Nodes, what: str, advice: str) -> None:
    if len(nodes) > MAX_PRECISE_SVD_NODES:
        raise LimitError(
            f"{what} at most {MAX_PRECISE_SVD_NODES} nodes, and there are {len(nodes):,}. {advice}"
        )


def condition_bits(nodes: Nodes, progress: Progress) -> int:
    """An upper bound on log2 of the condition number of L, from the largest entries of L and its inverse."""
    largest = abs(WideArray.stack([formed(nodes, progress), closed_form_inverse(nodes, progress)]))
    size = sum(float(largest[k].log10().max()) for k in range(2))
    return math.ceil(size * math.log2(10) + 2 * math.log2(len(nodes))) + 1


def precise_bidiagonal(nodes: Nodes, progress: Progress) -> tuple[list[Ball], int]:
    """Householder's reduction of L: the diagonal, then the superdiagonal; and the precision used.

    It is backward stable, so with 128 bits more than the condition number takes, every singular value
    keeps over 80 bits.
    """
    count, bits = len(nodes), condition_bits(nodes, progress) + 128
    rows = [
        [entry.mid() for entry in row] + [flint.arb(0)] * (count - len(row))
        for row in formed_rows(nodes, bits, progress)
    ]
    found = []
    for step in range(2 * count - 1):
        # Clear the first column, drop it, and transpose: the next step then clears the first row.
        first, *rest = zip(*rows, strict=True)
        with balls.precision(bits):
            length = sum((entry * entry for entry in first), flint.arb(0)).mid().sqrt().mid()
            lead = (first[0] + (length if first[0] >= 0 else -length)).mid()
            mirror = flint.arb_mat([[entry] for entry in (lead, *first[1:])])
            scale = (1 / (length * abs(lead))).mid() if length != 0 else flint.arb(0)
        found.append(length)
        rows = []
        for start in range(0, len(rest), 16):
            progress(1 - (1 - step / (2 * count)) ** 3, f"Householder reflections in {bits} bits")
            with balls.precision(bits):
                block = flint.arb_mat([list(column) for column in rest[start : start + 16]])
                rows += (block - (block * mirror * scale) * mirror.transpose()).mid().tolist()
    return found[::2] + found[1::2], bits


def in_higher_precision(nodes: Nodes, progress: Progress) -> Result:
    advice = "Sort the nodes (--order increasing): ordered nodes need no higher precision."
    check_precise_size(nodes, "Singular values for unordered nodes take", advice)
    entries, bits = precise_bidiagonal(nodes, progress)
    values = _bisection(balls.rounded(entries), progress)
    # Rounding the 2N − 1 entries, and bisection's three roundings on each, move a value by that many u.
    bound = gamma(8 * len(nodes) + 2)
    return Result(
        values,
        bound,
        f"Householder reduction at {bits} bits",
        f"{positivity(nodes)} More precision was used instead.",
    )


def automatic(nodes: Nodes, progress: Progress) -> Result:
    return in_higher_precision(nodes, progress) if nodes.order == "unordered" else from_bd(nodes, progress)


def precise_values(nodes: Nodes, progress: Progress) -> list[Ball]:
    """The singular values to about 70 bits, by a route that shares no step with the BD's."""
    entries, count = precise_bidiagonal(nodes, progress)[0], len(nodes)
    starts = balls.exact_balls(_bisection(balls.rounded(entries), progress))
    with balls.precision(128):
        squares = [(entries[k] * entries[k]).mid() for k in _interleaved(count)]
    values = []
    for rank, value in enumerate(starts):
        progress(rank / count, "Refining singular values")
        with balls.precision(128):
            step = value * float(gamma(8 * count + 2))
            for _ in range(28):
                step /= 2
                pivot, negative = -value, 1
                for square in squares:
                    pivot = (-value - square / pivot).mid()
                    pivot = -value / 2**200 if pivot == 0 else pivot
                    negative += pivot < 0
                value = (value + step if negative - count < count - rank else value - step).mid()
        values.append(value)
    return values
