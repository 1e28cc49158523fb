"""Ball arithmetic from python-flint, made safe for threads."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import flint

from .wide import WideArray, split_ratio

Ball = Any
"""A ``flint.arb``: a midpoint and a radius that together enclose the exact value."""

_precision_lock = threading.Lock()
# A waiting thread holds the turnstile, so a busy job cannot take the lock again before it.
_turnstile = threading.Lock()
_this_thread = threading.local()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Hold flint's process-wide precision at ``bits``.

    Other threads wait meanwhile, so keep the block to milliseconds and report progress outside it.
    """
    outermost = not getattr(_this_thread, "holds_lock", False)
    if outermost:
        with _turnstile:
            _precision_lock.acquire()
    before = flint.ctx.prec
    try:
        _this_thread.holds_lock = True
        flint.ctx.prec = bits
        yield
    finally:
        flint.ctx.prec = before
        if outermost:
            _this_thread.holds_lock = False
            _precision_lock.release()


def rational(value: Fraction) -> Any:
    return flint.fmpq(value.numerator, value.denominator)


def ball(value: Fraction) -> Ball:
    """A ball around an exact number. Call it inside :func:`precision`."""
    return flint.arb(rational(value))


def to_ball(value: Any) -> Ball:
    """A ball around an integer or a flint rational. Call it inside :func:`precision`."""
    return flint.arb(value)


def midpoint(value: Ball) -> Fraction:
    mantissa, exponent = map(int, value.mid().man_exp())
    return Fraction(mantissa << exponent) if exponent >= 0 else Fraction(mantissa, 1 << -exponent)


def _split(value: Ball) -> tuple[float, int]:
    integer, power = value.mid().man_exp()
    mantissa, exponent = split_ratio(int(integer), 1)
    return mantissa, exponent + int(power)


def rounded(values: Iterable[Ball]) -> WideArray:
    """The midpoints, correctly rounded to 53 bits."""
    return WideArray.from_pairs(map(_split, values))


def _split_rest(value: Ball) -> tuple[float, int]:
    integer, power = map(int, value.mid().man_exp())
    mantissa, exponent = split_ratio(integer, 1)
    if exponent <= 53:
        return 0.0, 0
    mantissa, exponent = split_ratio(integer - (int(mantissa * 2**53) << (exponent - 53)), 1)
    return mantissa, exponent + power


def left_out(values: Iterable[Ball]) -> WideArray:
    """What :func:`rounded` leaves out of the midpoints, itself rounded."""
    return WideArray.from_pairs(map(_split_rest, values))


def radii(values: Iterable[Ball]) -> WideArray:
    """The radii, exactly: they have 30 bits."""
    return rounded(value.rad() for value in values)


def exact_balls(values: WideArray) -> list[Ball]:
    """53-bit numbers as balls of radius zero."""
    mantissas, exponents = values.parts()
    return [
        flint.arb((int(mantissa * 2**53), exponent - 53)) if mantissa else flint.arb(0)
        for mantissa, exponent in zip(mantissas.tolist(), exponents.tolist(), strict=True)
    ]
