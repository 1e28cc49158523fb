"""Raising the precision until every entry is proven accurate, or proven zero."""

from __future__ import annotations

import decimal
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from ..arithmetic import (
    ROUND_UP,
    Arithmetic,
    Ball,
    Result,
    U,
    WideArray,
    balls,
    in_balls,
    modulo_a_prime,
    relative_bounds,
)
from ..errors import InputError, LimitError
from ..limits import MAX_DIGITS
from ..progress import Progress, silent, watched

DOUBLE_GOAL = 64
"""Bits of accuracy that leave the final rounding to 53 as the only visible error."""


def goal_for(digits: int | None) -> int:
    if digits is None:
        return DOUBLE_GOAL
    if not isinstance(digits, int | np.integer) or digits < 1:
        raise InputError(f"The number of digits must be a whole number from 1 up, not {digits}.")
    if digits > MAX_DIGITS:
        raise LimitError(f"At most {MAX_DIGITS:,} digits can be asked for, not {digits:,}.")
    return max(math.ceil(digits * math.log2(10)) + 32, DOUBLE_GOAL)


@dataclass(frozen=True)
class Enclosure:
    """Balls that each have the accuracy asked for, or are exactly zero."""

    balls: list[Ball]
    bits: int
    used_rationals: bool = False

    @property
    def route(self) -> str:
        parts = [f"ball arithmetic at {self.bits} bits"] if self.bits else []
        return ", ".join(parts + ["exact arithmetic for zeros"] * self.used_rationals)

    def result(self, reason: str, digits: int | None = None, progress: Progress = silent) -> Result:
        values = balls.rounded(watched(self.balls, progress, "Rounding"))
        radii = balls.radii(watched(self.balls, progress, "Bounding"))
        if digits is None:
            rounding = [0.0 if ball.bits() <= 53 else U for ball in self.balls]
            return Result(
                values, relative_bounds(values, radii) + np.multiply(rounding, ROUND_UP), self.route, reason
            )
        context = decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
        centres = [balls.midpoint(ball) for ball in self.balls]
        decimals = tuple(context.divide(centre.numerator, centre.denominator) for centre in centres)
        rounding_errors = (abs(Fraction(d) - centre) for d, centre in zip(decimals, centres, strict=True))
        errors = WideArray.from_exact(rounding_errors) + radii
        return Result(values, relative_bounds(values, errors), self.route, reason, decimals)


def enclose(
    compute: Callable[[Arithmetic, int], Sequence[Any]],
    prove_zeros: Callable[[list[int]], Iterable[int]],
    wanted: Sequence[int],
    goal: int,
    known_hard: bool = False,
) -> Enclosure:
    """Enclose the entries at the increasing indices ``wanted``, to ``goal`` bits each.

    ``compute(arithmetic, count)`` gives at least the first ``count`` entries. A ball cannot prove a zero, so
    entries that stay open are computed modulo a prime, and only those that vanish there go to the costly
    ``prove_zeros``. ``known_hard`` skips the first, cheap attempt.
    """
    found: dict[int, Ball] = {}
    pending, bits, used_bits = list(wanted), goal + 64, 0

    def attempt() -> list[int]:
        entries = compute(in_balls(bits), pending[-1] + 1)
        found.update((k, entries[k]) for k in pending if entries[k].rel_accuracy_bits() >= goal)
        return [k for k in pending if k not in found]

    if not known_hard:
        pending, used_bits = attempt(), bits
    zeros: list[int] = []
    if pending:
        residues = modulo_a_prime(lambda arithmetic: compute(arithmetic, pending[-1] + 1))
        suspects = [k for k in pending if residues[k] == 0]
        zeros = list(prove_zeros(suspects)) if suspects else []
        found.update(dict.fromkeys(zeros, flint.arb(0)))
        pending = [k for k in pending if k not in found]
    while pending:
        bits *= 2
        pending, used_bits = attempt(), bits
    return Enclosure([found[k] for k in wanted], used_bits, bool(zeros))
