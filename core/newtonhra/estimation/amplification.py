"""Saying when the data's errors, amplified by the Lebesgue function, swamp the interpolant."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..arithmetic import Real, WideArray, to_real
from ..output import display_text
from ..problem import Problem
from .sensitivity import LebesgueConstant

HARMLESS = 10
"""Up to this amplification, coarse data are the data's own fault and no other nodes would help."""

_SWAMPING_SHARE = 0.1
SWAMPS = "The data's last digit or noise swamps"
ADVICE = "Use a few neighbouring rows (--window auto), or rows that lie closer together towards the ends."


def last_digit_error(problem: Problem) -> Real:
    """Half a unit in the last written digit of a typical value."""
    return to_real(problem.values.resolution / 2)


def swamping_text(amplification: Real, effect: Real, x: Fraction) -> str:
    error = (WideArray.of(effect) / amplification)[()]
    return (
        f"at x = {display_text(to_real(x), 8)} the polynomial amplifies its "
        f"±{display_text(error, 1)} by {display_text(amplification, 2)}, to ±{display_text(effect, 2)}"
    )


def swamped(
    problem: Problem, lebesgue: WideArray, data_errors: WideArray, values: WideArray | None = None
) -> np.ndarray:
    """Where the data's error, amplified, reaches a tenth of the table's largest value and of the curve's."""
    scale = WideArray.of(problem.values.largest)
    scale = scale if values is None else np.maximum(abs(values), scale)
    return (lebesgue > HARMLESS) & (data_errors > scale * _SWAMPING_SHARE)


def span_warnings(problem: Problem, constant: LebesgueConstant, data_error: Real) -> tuple[str, ...]:
    """A warning if the polynomial is swamped where its Lebesgue function is largest."""
    if not swamped(problem, WideArray.of(constant.value), WideArray.of(data_error)):
        return ()
    effect = swamping_text(constant.value, data_error, constant.at)
    return (f"{SWAMPS} this polynomial between some of its nodes: {effect}. {ADVICE}",)
