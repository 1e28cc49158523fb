"""Evenly spaced points, held as short decimals so that each prints as the point that it is."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, log10, nearest_double, to_real
from ..errors import InputError, LimitError
from ..limits import MAX_POINTS, check_point_count
from ..output import display_text
from ..problem import decimal_grid

_DIGITS = 18
"""What a 64-bit integer always holds."""
_GRID_DIGITS = 15


def step_points(low: Any, high: Any, step: Any) -> ExactVector:
    """``low``, then every ``step`` towards ``high``, which is among the points if a step lands on it.

    A float stands for its shortest decimal here, so that ten steps of 0.1 reach 1.
    """
    low, high, step = ExactVector([_as_written(x) for x in (low, high, step)], "step", _ROLES)
    if step <= 0:
        raise InputError(f"The step must be more than zero, not {display_text(step)}.")
    count = abs(high - low) // step + 1
    if count > MAX_POINTS:
        raise LimitError(
            f"A step of {display_text(step)} gives {display_text(to_real(Fraction(count)), 9)} points, and "
            f"one call takes at most {MAX_POINTS:,}. Take a longer step, or a part of the table."
        )
    step = step if low <= high else -step
    points = _decimal_steps(low, step, count)
    return ExactVector([low + k * step for k in range(count)], "point") if points is None else points


_ROLES = ("the start", "the end", "its size")


def grid_points(low: Any, high: Any, count: int) -> ExactVector:
    """``count`` points from ``low`` to ``high``. Inner ones without a short decimal are rounded to one."""
    low, high = ExactVector([_as_written(low), _as_written(high)], "grid", _ROLES)
    if not isinstance(count, int | np.integer) or count < 2 or low == high:
        return ExactVector(decimal_grid(low, high, count), "point")
    check_point_count(count)
    step = (high - low) / (int(count) - 1)
    if (points := _decimal_steps(low, step, count)) is not None:
        return points
    top = _top_place(low, high)
    own = min(_last_place(low, top), _last_place(high, top), math.floor(log10(to_real(step))) - 2)
    place = min(own, top - _GRID_DIGITS + 1)
    if place <= top - _DIGITS:
        return ExactVector(decimal_grid(low, high, count), "point")
    unit, index = Fraction(10) ** place, np.arange(count)
    whole, rest = divmod(step / unit, 1)
    integers = int(low / unit) + index * whole + np.rint(index * nearest_double(rest)).astype(np.int64)
    return ExactVector.from_decimals(integers, np.full(count, place))


def _as_written(number: Any) -> Any:
    return repr(float(number)) if isinstance(number, float) and math.isfinite(number) else number


def _top_place(*numbers: Fraction) -> int:
    largest = max(map(abs, numbers))
    return math.floor(log10(to_real(largest))) if largest else 0


def _last_place(number: Fraction, top: int) -> int:
    """The power of ten of the number's last digit, or one too low to hold if it has none nearby."""
    places = range(top, top - _DIGITS, -1)
    return next((place for place in places if number % Fraction(10) ** place == 0), top - _DIGITS)


def _decimal_steps(low: Fraction, step: Fraction, count: int) -> ExactVector | None:
    top = _top_place(low, step, low + step * (count - 1))
    place = min(_last_place(low, top), _last_place(step, top))
    if place <= top - _DIGITS:
        return None
    unit = Fraction(10) ** place
    return ExactVector.from_decimals(
        int(low / unit) + np.arange(count) * int(step / unit), np.full(count, place)
    )
