"""What the operators and functions of a formula compute: exactly where they can, else on balls.

Call them inside ``balls.precision``. A ball that is not finite means "not at this precision".
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint

from ..arithmetic import Ball, ball, midpoint, precision, rational

__all__ = ["CONSTANTS", "FUNCTIONS", "OPERATIONS", "Undefined", "Value", "as_ball", "settled_form"]

_EXACT_BITS = 70_000
"""A rational longer than this goes on as a ball. Any one number that a cell can hold is shorter."""
_SPECIAL_FUNCTION_BITS = 4_096
"""Past this precision one call of gamma or erf would keep other threads waiting."""


class Undefined(Exception):
    """The operation has no real value. The text says what it did."""


@dataclass(frozen=True)
class _TimesPi:
    """A rational multiple of π, kept apart so that sin(pi*x) is exactly 0 at integers."""

    factor: Fraction


Value = Any
"""A ``Fraction``, a rational multiple of π, or a ball."""


def as_ball(value: Value) -> Ball:
    if isinstance(value, Fraction):
        return ball(value)
    return ball(value.factor) * flint.arb.pi() if isinstance(value, _TimesPi) else value


def _bits(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def settled_form(value: Value) -> Value:
    """Long rationals become balls, and short balls of radius zero become rationals."""
    if isinstance(value, Fraction):
        return value if _bits(value) <= _EXACT_BITS else ball(value)
    if isinstance(value, _TimesPi):
        return (
            value if abs(value.factor) > 0 and _bits(value.factor) <= _EXACT_BITS else _exact(as_ball(value))
        )
    return _exact(value)


def _exact(value: Ball) -> Value:
    if value.is_exact() and value.is_finite() and abs(value.man_exp()[1]) + value.bits() <= _EXACT_BITS:
        return midpoint(value)
    return value


def _plain(value: Value) -> Value:
    return as_ball(value) if isinstance(value, _TimesPi) else value


def _alike(a: Value, b: Value) -> tuple[Value, Value]:
    return (a, b) if isinstance(a, Fraction) and isinstance(b, Fraction) else (as_ball(a), as_ball(b))


def _pi_factor(value: Value) -> Fraction | None:
    if isinstance(value, _TimesPi):
        return value.factor
    return value if isinstance(value, Fraction) and value == 0 else None


def _additive(combine: Callable[[Any, Any], Any]) -> Callable[[Value, Value], Value]:
    def apply(a: Value, b: Value) -> Value:
        left, right = _pi_factor(a), _pi_factor(b)
        if left is not None and right is not None:
            return _TimesPi(combine(left, right))
        return combine(*_alike(a, b))

    return apply


def _multiply(a: Value, b: Value) -> Value:
    for multiple, other in (a, b), (b, a):
        if isinstance(multiple, _TimesPi) and isinstance(other, Fraction):
            return _TimesPi(multiple.factor * other)
    return operator.mul(*_alike(a, b))


def _divide(a: Value, b: Value) -> Value:
    if isinstance(b, Fraction) and b == 0:
        raise Undefined("divides by zero")
    if isinstance(a, _TimesPi) and isinstance(b, Fraction):
        return _TimesPi(a.factor / b)
    if isinstance(a, _TimesPi) and isinstance(b, _TimesPi):
        return a.factor / b.factor
    return operator.truediv(*_alike(a, b))


def _negate(a: Value) -> Value:
    return _TimesPi(-a.factor) if isinstance(a, _TimesPi) else -a


def _absolute(a: Value) -> Value:
    return _TimesPi(abs(a.factor)) if isinstance(a, _TimesPi) else abs(a)


def _rational_root(value: Fraction, degree: int) -> Fraction | None:
    if degree > _bits(value):
        return None
    root = Fraction(*(int(flint.fmpz(part).root(degree)) for part in value.as_integer_ratio()))
    return root if root**degree == value else None


def _power(base: Value, exponent: Value) -> Value:
    base, exponent = _plain(base), _plain(exponent)
    whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if isinstance(base, Fraction) and base == 0:
        if exponent < 0:
            raise Undefined("raises zero to a negative power")
        return Fraction(exponent == 0) if whole or exponent > 0 else flint.arb.nan()
    if base < 0:
        if whole:
            size = _power(-base, exponent)
            return -size if exponent.numerator % 2 else size
        if isinstance(exponent, Fraction) or not exponent.contains_integer():
            raise Undefined("raises a negative number to a fractional power")
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        root = base if whole or base == 1 else _rational_root(base, exponent.denominator)
        if root is not None and (_bits(root) - 2) * abs(exponent.numerator) <= _EXACT_BITS:
            return root**exponent.numerator
    base = as_ball(base)
    if whole and exponent > 0 and base.contains(0):
        return flint.arb(0, (base.abs_upper() ** as_ball(exponent)).upper())
    return base ** as_ball(exponent)


def _square_root(a: Value) -> Value:
    if (a := _plain(a)) < 0:
        raise Undefined("takes the square root of a negative number")
    root = _rational_root(a, 2) if isinstance(a, Fraction) else None
    return as_ball(a).sqrt() if root is None else root


def _cube_root(a: Value) -> Value:
    a = _plain(a)
    return -_power(-a, Fraction(1, 3)) if a < 0 else _power(a, Fraction(1, 3))


def _logarithm(base: int | None) -> Callable[[Value], Value]:
    def apply(a: Value) -> Value:
        if (a := _plain(a)) <= 0:
            raise Undefined("takes the logarithm of a number that is not positive")
        if base is None:
            return as_ball(a).log()
        if isinstance(a, Fraction):
            power = round(math.log(a.numerator, base) - math.log(a.denominator, base))
            if Fraction(base) ** power == a:
                return Fraction(power)
        return as_ball(a).log() / flint.arb(base).log()

    return apply


def _sine(a: Value) -> Value:
    return flint.arb.sin_pi_fmpq(rational(a.factor)) if isinstance(a, _TimesPi) else as_ball(a).sin()


def _cosine(a: Value) -> Value:
    return flint.arb.cos_pi_fmpq(rational(a.factor)) if isinstance(a, _TimesPi) else as_ball(a).cos()


def _tangent(a: Value) -> Value:
    if not isinstance(a, _TimesPi):
        return as_ball(a).tan()
    if a.factor.denominator == 2:
        raise Undefined("takes the tangent at a pole")
    if a.factor.denominator == 4:
        return Fraction(2 - a.factor.numerator % 4)
    return _sine(a) / _cosine(a)


def _on_ball(name: str, outside: Callable[[Value], bool] | None = None, domain: str = "") -> Any:
    def apply(a: Value) -> Value:
        if outside is not None and outside(_plain(a)):
            raise Undefined(f"takes {name} of a number that is not {domain}")
        return getattr(as_ball(a), name)()

    return apply


def _special(name: str) -> Callable[[Value], Value]:
    def apply(a: Value) -> Value:
        with precision(min(flint.ctx.prec, _SPECIAL_FUNCTION_BITS)):
            return getattr(+as_ball(a), name)()

    return apply


def _gamma(a: Value) -> Value:
    if isinstance(a, Fraction) and a.denominator == 1:
        if a <= 0:
            raise Undefined("takes gamma at a pole")
        if a <= 3_000:
            return Fraction(math.factorial(a.numerator - 1))
    return _special("gamma")(a)


def _sign(a: Value) -> Value:
    a = _plain(a)
    return Fraction((a > 0) - (a < 0)) if isinstance(a, Fraction) else a.sgn()


def _floor(a: Value) -> Value:
    return Fraction(math.floor(a)) if isinstance(a, Fraction) else as_ball(a).floor()


def _larger(a: Value, b: Value) -> Value:
    left, right = _alike(a, b)
    return a if left >= right else b if left < right else left.max(right)


_UNARY: dict[str, Callable[..., Value]] = {
    "abs": _absolute,
    "sign": _sign,
    "floor": _floor,
    "ceil": lambda a: -_floor(_negate(a)),
    "sqrt": _square_root,
    "cbrt": _cube_root,
    "log": _logarithm(None),
    "log2": _logarithm(2),
    "log10": _logarithm(10),
    "log1p": _on_ball("log1p", lambda a: a <= -1, "above -1"),
    "sin": _sine,
    "cos": _cosine,
    "tan": _tangent,
    "asin": _on_ball("asin", lambda a: abs(a) > 1, "from -1 to 1"),
    "acos": _on_ball("acos", lambda a: abs(a) > 1, "from -1 to 1"),
    "acosh": _on_ball("acosh", lambda a: a < 1, "1 or more"),
    "atanh": _on_ball("atanh", lambda a: abs(a) >= 1, "between -1 and 1"),
    "gamma": _gamma,
    "erf": _special("erf"),
    "erfc": _special("erfc"),
    **{name: _on_ball(name) for name in ("exp", "expm1", "atan", "sinh", "cosh", "tanh", "asinh")},
}
_BINARY: dict[str, Callable[..., Value]] = {
    "max": _larger,
    "min": lambda a, b: _negate(_larger(_negate(a), _negate(b))),
}

FUNCTIONS = dict.fromkeys(_UNARY, 1) | dict.fromkeys(_BINARY, 2)
"""The name of each function, with its number of arguments."""
CONSTANTS: dict[str, Callable[..., Value]] = {"pi": lambda: _TimesPi(Fraction(1)), "e": flint.arb.const_e}
OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": _additive(operator.add),
    "-": _additive(operator.sub),
    "*": _multiply,
    "/": _divide,
    "^": _power,
    "negate": _negate,
    **_UNARY,
    **_BINARY,
    **CONSTANTS,
}
