"""Derivatives through a logarithm or an exponential, in any kind of number.

Each list holds a function and its derivatives at one place, or at an array of places, from order 0 up.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import comb
from operator import add
from typing import Any

import flint


def _stirling(order: int, m: int) -> int:
    """xᵏ·dᵏ/dxᵏ = Σ s(k, m)·dᵐ/d(ln x)ᵐ, with s the signed Stirling numbers of the first kind."""
    return int(flint.fmpz.stirling_s1(order, m))


def _over_power(value: Any, x: Any, power: int) -> Any:
    for _ in range(power):
        value = value / x
    return value


def of_exponential(inner: Sequence[Any], value: Any) -> list[Any]:
    """Those of g = exp(P), from those of P and g itself. It is Leibniz's rule on g′ = P′·g."""
    outer = [value]
    for n in range(len(inner) - 1):
        outer.append(reduce(add, (inner[m + 1] * outer[n - m] * comb(n, m) for m in range(n + 1))))
    return outer


def of_logarithm(outer: Sequence[Any], logarithm: Any) -> list[Any]:
    """The inverse of :func:`of_exponential`."""
    inner = [logarithm]
    for n in range(len(outer) - 1):
        known = sum(inner[m + 1] * outer[n - m] * comb(n, m) for m in range(n))
        inner.append((outer[n + 1] - known) / outer[0])
    return inner


def by_log_x(by_x: Sequence[Any], x: Any) -> list[Any]:
    """Those with respect to ln x, from those with respect to x."""
    return [
        sum(by_x[k] * x**k * int(flint.fmpz.stirling_s2(m, k)) for k in range(m + 1))
        for m in range(len(by_x))
    ]


def highest_by_x(by_log: Sequence[Any], x: Any) -> Any:
    """The last of the derivatives with respect to x, from all those with respect to ln x."""
    order = len(by_log) - 1
    terms = (by_log[m] * _stirling(order, m) for m in range(1, order + 1))
    return _over_power(reduce(add, terms), x, order) if order else by_log[0]


def response(order: int, x: Any, exponential: Sequence[Any] | None) -> dict[int, Any]:
    """For each m, the factor with which a small change of P^(m) enters the derivative in the table's units.

    ``x`` is ``None`` without a log scale of x. ``exponential`` is :func:`of_exponential`, with one of y.
    """
    factors: dict[int, Any] = {order: 1}
    if x is not None and order:
        factors = {n: _over_power(_stirling(order, n), x, order) for n in range(1, order + 1)}
    if exponential is None:
        return factors
    return {
        m: reduce(add, (exponential[n - m] * comb(n, m) * factor for n, factor in factors.items() if n >= m))
        for m in range(order + 1)
    }
