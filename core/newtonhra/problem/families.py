"""Standard sets of nodes, the paper's random values, and grids of points."""

from __future__ import annotations

import math
import numbers
import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

import flint

from ..arithmetic import Ball, ExactVector, exact_text, midpoint, parse_number, precision, quoted, to_exact
from ..errors import InputError, LimitError
from ..limits import MAX_DIGITS, MAX_EXPONENT, check_point_count, check_row_count
from ..progress import Progress, silent

__all__ = ["FAMILIES", "alternating_values", "decimal_grid", "grid", "make_nodes"]

FAMILIES = {
    "equispaced": "Equispaced",
    "chebyshev1": "Chebyshev, first kind",
    "chebyshev2": "Chebyshev, second kind",
    "legendre": "Gauss-Legendre",
    "random": "Random",
}
"""The name of each family, with its label."""

_WIDTH_DIGITS = 17
_STAGE = "Making the nodes"

# The k-th largest of n nodes on [-1, 1].
_UNIT_NODES: dict[str, Callable[[int, int], Ball]] = {
    "chebyshev1": lambda n, k: flint.arb.cos_pi_fmpq(flint.fmpq(2 * k + 1, 2 * n)),
    "chebyshev2": lambda n, k: flint.arb.cos_pi_fmpq(flint.fmpq(k, n - 1)),
    "legendre": lambda n, k: flint.arb.legendre_p_root(n, k),
}


def make_nodes(
    family: str, count: int, low: Any, high: Any, seed: int = 0, progress: Progress = silent
) -> list[str]:
    """Cell text for ``count`` increasing nodes on the interval from ``low`` to ``high``.

    Equispaced nodes are exact. The others are within 1e-17 of the interval's width of their true places,
    however narrow or far it is. All but ``random`` (uniform, and the same for a seed on every machine) are
    exactly symmetric about the centre. ``equispaced`` and ``chebyshev2`` hold both ends, given two nodes.
    """
    if family not in FAMILIES:
        raise InputError(
            f"{quoted(str(family))} is not a family of nodes. Choose from {', '.join(FAMILIES)}."
        )
    count = _count(count, "nodes", check_row_count)
    low, high = _ends(low, high)
    if low >= high:
        raise InputError("The interval's lower end must be below its upper end.")
    if family == "random":
        nodes = _random_nodes(count, low, high, _generator(seed))
    elif family == "equispaced" and count > 1:
        nodes = _equispaced(low, high, count)
    else:
        nodes = _symmetric_nodes(family, count, low, high)
    texts = []
    for row, node in enumerate(nodes):
        if row % 64 == 0:
            progress(row / count, _STAGE)
        texts.append(_cell_text(node))
    return texts


def alternating_values(count: int, seed: int = 0) -> list[str]:
    """Random integers from 1 to 1,000 with the signs +, -, +, ..., as in the paper's experiments."""
    count, draw = _count(count, "values", check_row_count), _generator(seed)
    return [str((1 + int(draw() * 1000)) * (-1 if row % 2 else 1)) for row in range(count)]


def grid(low: Any, high: Any, count: int) -> ExactVector:
    """``count`` exactly equispaced points from ``low`` to ``high``, in either direction. One is ``low``."""
    count = _count(count, "points", check_point_count)
    return ExactVector(_equispaced(*_ends(low, high), count), "point")


def decimal_grid(low: Fraction, high: Fraction, count: int) -> list[Fraction]:
    """:func:`grid` with the inner points rounded to decimals, so that each prints as the point that it is."""
    points = list(grid(low, high, count))
    if low != high:
        unit = _last_place(abs(high - low))
        points[1:-1] = (round(point / unit) * unit for point in points[1:-1])
    return points


def _count(count: Any, what: str, check_limit: Callable[[int], None]) -> int:
    if isinstance(count, bool) or not isinstance(count, numbers.Integral) or int(count) < 1:
        raise InputError(f"The number of {what} must be a whole number, 1 or more, not {quoted(str(count))}.")
    check_limit(int(count))
    return int(count)


def _ends(low: Any, high: Any) -> tuple[Fraction, Fraction]:
    try:
        return to_exact(low), to_exact(high)
    except InputError as error:
        raise type(error)(f"An end of the interval cannot be used: {error}.") from None


def _generator(seed: Any) -> Callable[[], float]:
    if not isinstance(seed, numbers.Integral):
        raise InputError(f"The seed must be a whole number, not {quoted(str(seed))}.")
    # Of all its methods, Python promises only that random() never changes. As text, -1 differs from 1.
    return random.Random(str(int(seed))).random


def _equispaced(low: Fraction, high: Fraction, count: int) -> Iterable[Fraction]:
    step = (high - low) / max(count - 1, 1)
    denominator = math.lcm(low.denominator, step.denominator)
    start, stride = int(low * denominator), int(step * denominator)
    return (Fraction(start + row * stride, denominator) for row in range(count))


def _last_place(width: Fraction) -> Fraction:
    """The power of ten that nodes are rounded to."""
    exponent = math.floor(math.log10(width.numerator) - math.log10(width.denominator))
    return Fraction(10) ** (exponent - _WIDTH_DIGITS)


def _symmetric_nodes(family: str, count: int, low: Fraction, high: Fraction) -> Iterator[Fraction]:
    centre, radius, unit = (low + high) / 2, (high - low) / 2, _last_place(high - low)
    offsets = []
    for k in range(count // 2):
        with precision(96):
            share = midpoint(_UNIT_NODES[family](count, k))
        offsets.append(radius if share == 1 else round(share * radius / unit) * unit)
        yield centre - offsets[-1]
    if count % 2:
        yield centre
    yield from (centre + offset for offset in reversed(offsets))


def _random_nodes(count: int, low: Fraction, high: Fraction, draw: Callable[[], float]) -> Iterable[Fraction]:
    unit = _last_place(high - low)
    first, last = math.ceil(low / unit), math.floor(high / unit)
    drawn: set[int] = set()
    while len(drawn) < count:
        drawn.add(first + (int(draw() * 2**53) * (last - first) >> 53))
    return (multiple * unit for multiple in sorted(drawn))


def _cell_text(node: Fraction) -> str:
    text = exact_text(node)
    if len(text) > MAX_DIGITS or "e" in text:
        try:
            parse_number(text)
        except LimitError:
            raise LimitError(
                f"Nodes on this interval need more than {MAX_DIGITS:,} digits, or an exponent beyond "
                f"±{MAX_EXPONENT:,}. Shift the interval, or change its unit."
            ) from None
    return text
