"""Values from a formula in x, such as ``1/(1+25*x^2)``, with every digit correct."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import flint

from ..arithmetic import ExactVector, exact_text, midpoint, precision
from ..errors import InputError, LimitError
from ..limits import MAX_EXPONENT
from ..output import display_text
from ..progress import Progress, silent
from .operations import CONSTANTS, FUNCTIONS, OPERATIONS, Undefined, Value, as_ball, settled_form
from .syntax import Step, parse

__all__ = ["DIGITS", "FUNCTIONS", "Formula"]

DIGITS = 40
"""The significant digits of a value that is not written exactly."""

_SETTLED_BITS = 160
# The last is enough to prove that a difference of ordinary numbers is below the smallest cell.
_PRECISIONS = (224, 640, 2_560, 10_240, 40_960)
_LONGEST_EXACT_TEXT = 100
_STAGE = "Evaluating the formula"
_SMALLEST, _TOO_LARGE = Fraction(1, 10**MAX_EXPONENT), Fraction(10 ** (MAX_EXPONENT + 1))
with precision(256):
    _SMALLEST_BALL, _TOO_LARGE_BALL = as_ball(_SMALLEST), as_ball(_TOO_LARGE)


class _NoValue(Exception):
    """Completes the sentence "The formula ..."."""

    kind: type[InputError] = InputError


class _OutOfRange(_NoValue):
    kind = LimitError


class _TooSmall(_OutOfRange):
    pass


class Formula:
    """A function of ``x``, read from text. It is safe to give it anyone's text, on any thread.

    It knows ``+ - * /``, powers as ``^`` or ``**``, brackets, ``pi``, ``e`` and :data:`FUNCTIONS`; ``log`` is
    the natural logarithm. Literals are exact as written. Text that cannot be read raises ``InputError``
    with the position, counted from 1.

    Arithmetic is rational while it can be. Otherwise it runs on balls, with more precision until 48 digits
    are proven. A value that about 12,000 digits do not settle is refused, never guessed.

    **Zeros.** A value is 0 when exact arithmetic says so, which covers the sine, cosine and tangent of
    rational multiples of ``pi``; or when its ball still holds 0 at the highest precision and lies within
    ±1e-10000, below which no cell can hold a number.
    """

    def __init__(self, text: str):
        if not isinstance(text, str):
            raise InputError(f"A formula must be text, not {type(text).__name__}.")
        self.text = text
        self._steps = parse(text, FUNCTIONS, ("x", *CONSTANTS))

    def texts(self, nodes: Any, progress: Progress = silent) -> list[str]:
        """Cell text for the value at each node: exact where that is short, else :data:`DIGITS` digits.

        Where there is no value, the ``InputError`` names the row, x and the cause.
        """
        vector = ExactVector.of(nodes, "node")
        texts = []
        for row, (x, report) in enumerate(_watched(vector, progress)):
            try:
                texts.append(_cell_text(x, *self._settle(x, report)))
            except _NoValue as failure:
                places = getattr(vector, "places", None)
                place = f"row {row + 1}" if places is None else places[row]
                raise failure.kind(
                    f"In {place}, at x = {display_text(x, 17)}, the formula {failure}."
                ) from None
        return texts

    def values(self, points: Any, progress: Progress = silent) -> list[Fraction | None]:
        """The value at each point, exact or within 1e-48 relatively, for measuring errors.

        It is ``None`` where :meth:`texts` would refuse, except that a value below 1e-10000 is 0.
        """
        values: list[Fraction | None] = []
        for x, report in _watched(ExactVector.of(points, "point"), progress):
            try:
                values.append(self._settle(x, report)[0])
            except _NoValue as failure:
                values.append(Fraction(0) if isinstance(failure, _TooSmall) else None)
        return values

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"

    def _settle(self, x: Fraction, report: Callable[[], None]) -> tuple[Fraction, bool]:
        """The value, and whether it is exact."""
        for bits in _PRECISIONS:
            value = self._run(x, bits, report)
            if isinstance(value, Fraction):
                if (
                    value
                    and abs(value.numerator.bit_length() - value.denominator.bit_length()) > MAX_EXPONENT
                ):
                    _check_range(abs(value) < _SMALLEST, abs(value) >= _TOO_LARGE)
                return value, True
            if value is None:
                continue
            with precision(bits):
                value = as_ball(value)
                tiny = value.abs_upper() < _SMALLEST_BALL
                _check_range(tiny and not value.contains(0), value.abs_lower() > _TOO_LARGE_BALL)
                if value.rel_accuracy_bits() >= _SETTLED_BITS:
                    return midpoint(value), False
        if value is not None and tiny:
            return Fraction(0), True
        raise _NoValue(
            "cannot be settled with 12,000 digits: it is at a pole, a jump or the edge of a function's "
            "domain, or the numbers within it are too large"
        )

    def _run(self, x: Fraction, bits: int, report: Callable[[], None]) -> Value | None:
        """One pass at one precision; ``None`` where that is too low to say anything."""
        stack: list[Value] = []
        # Slow steps each take the lock alone, so that other threads and a cancellation get their turn.
        stride = 32 if bits == _PRECISIONS[0] else 1
        for start in range(0, len(self._steps), stride):
            if start or bits > _PRECISIONS[0]:
                report()
            with precision(bits):
                for step in self._steps[start : start + stride]:
                    if not _advance(stack, step, x):
                        return None
        return stack[0]


def _advance(stack: list[Value], step: Step, x: Fraction) -> bool:
    if step.name in ("x", "number"):
        stack.append(x if step.number is None else step.number)
        return True
    operands = [stack.pop() for _ in range(step.operands)][::-1]
    try:
        result = settled_form(OPERATIONS[step.name](*operands))
    except Undefined as cause:
        raise _NoValue(f"is undefined: it {cause} (position {step.position})") from None
    stack.append(result)
    return not isinstance(result, flint.arb) or result.is_finite()


def _check_range(too_small: bool, too_large: bool) -> None:
    if too_small:
        raise _TooSmall(f"is too small for a cell, with an exponent below -{MAX_EXPONENT:,}; rescale it")
    if too_large:
        raise _OutOfRange(f"is too large for a cell, with an exponent above {MAX_EXPONENT:,}; rescale it")


def _watched(points: ExactVector, progress: Progress) -> Iterator[tuple[Fraction, Callable[[], None]]]:
    row = 0

    def report() -> None:
        progress(row / len(points), _STAGE)

    for row in range(len(points)):
        if row % 8 == 0:
            report()
        yield points[row], report


def _cell_text(x: Fraction, value: Fraction, exact: bool) -> str:
    if exact and len(text := exact_text(value)) <= _LONGEST_EXACT_TEXT:
        # At a node of many digits, a quotient would be too long to show even the size of its value.
        is_legible = "/" not in text or len(text) <= 24 or x.denominator < 10**9
        if is_legible:
            return text
    rounded = decimal.Context(prec=DIGITS).divide(value.numerator, value.denominator)
    _check_range(rounded.adjusted() < -MAX_EXPONENT, rounded.adjusted() > MAX_EXPONENT)
    # Trailing zeros stay: they say how many digits are known.
    sign, digits, _ = rounded.as_tuple()
    padded = (digits + (0,) * DIGITS)[:DIGITS]
    return f"{decimal.Decimal((sign, padded, rounded.adjusted() - DIGITS + 1)):g}"
