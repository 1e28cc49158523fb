"""Saying when the data's last digit, amplified by the Lebesgue function, swamps the interpolant."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..arithmetic import ExactVector, Real, WideArray, to_real
from ..output import display_text
from ..problem import Problem
from .sensitivity import LebesgueConstant

_HARMLESS = 10
"""Up to this amplification, coarse data are the data's own fault and no other nodes would help."""

_SWAMPING_SHARE = 0.1
ADVICE = "Use a window of a few nearest nodes (--window K), or nodes that crowd towards the ends (Chebyshev)."


def last_digit_error(problem: Problem) -> Real:
    """Half a unit in the last written digit of a typical value."""
    return to_real(problem.values.resolution / 2)


def swamped(problem: Problem, lebesgue: WideArray, scale: WideArray | Real) -> np.ndarray:
    """Where the amplified last digit reaches a tenth of the scale."""
    return (lebesgue > _HARMLESS) & (lebesgue * last_digit_error(problem) > scale * _SWAMPING_SHARE)


def _effect(problem: Problem, amplification: Real, x: Fraction) -> str:
    error = last_digit_error(problem)
    effect = display_text((WideArray.of(amplification) * error)[()], 2)
    return (
        f"at x = {display_text(to_real(x), 8)} the Lebesgue function amplifies its "
        f"±{display_text(error, 1)} by {display_text(amplification, 2)}, to ±{effect}"
    )


def point_warnings(
    problem: Problem, points: ExactVector, lebesgue: WideArray, values: WideArray | None, advice: str = ADVICE
) -> tuple[str, ...]:
    """A warning if any of the points is swamped. ``values`` are the interpolant's, if known."""
    amplified = np.flatnonzero(lebesgue.to_doubles() > _HARMLESS)
    if not len(amplified):
        return ()
    largest = WideArray.of(problem.values.largest)
    scale = largest if values is None else np.maximum(abs(values[amplified]), largest)
    hit = amplified[swamped(problem, lebesgue[amplified], scale)]
    if not len(hit):
        return ()
    worst = int(hit[lebesgue[hit].argmax()])
    low, high = problem.nodes.span
    if not low <= points[worst] <= high:
        advice = f"That point lies outside the nodes, where a polynomial is a poor guide. {advice}"
    where = "the result" if len(points) == 1 else f"the result at {len(hit):,} of {len(points):,} points"
    return (
        f"The data's last digit swamps {where}: {_effect(problem, lebesgue[worst], points[worst])}. {advice}",
    )


def span_warnings(problem: Problem, constant: LebesgueConstant) -> tuple[str, ...]:
    """A warning if the interpolant is swamped anywhere between the nodes."""
    if not swamped(problem, WideArray.of(constant.value), problem.values.largest):
        return ()
    effect = _effect(problem, constant.value, constant.at)
    return (f"The data's last digit swamps this polynomial between some of its nodes: {effect}. {ADVICE}",)
