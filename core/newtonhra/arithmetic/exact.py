"""Numbers as they were written: text, floats, integers, fractions and decimals, all without rounding."""

from __future__ import annotations

import math
import numbers
import re
import statistics
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError
from ..limits import MAX_DIGITS, MAX_EXPONENT
from .wide import Real, WideArray

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_LARGEST_BITS = int((MAX_EXPONENT + 1) * math.log2(10)) + 1


def quoted(text: str) -> str:
    """User text for a message, cut short where it is long."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _parse_decimal(text: str, whole_text: str) -> tuple[int, int]:
    """The integer and the power of ten whose product the text denotes."""
    match = _DECIMAL.fullmatch(text)
    if match is None:
        if not whole_text:
            raise InputError("the cell is empty")
        finite = "finite " if text.lower().lstrip("+-") in ("inf", "infinity", "∞") else ""
        raise InputError(f"{quoted(whole_text)} is not a {finite}number")
    sign, whole, fraction, exponent = match.groups("")
    digits = (whole + fraction).lstrip("0")
    zeros = 0
    if len(digits) > MAX_DIGITS:
        zeros = len(digits) - len(digits := digits.rstrip("0"))
        if len(digits) > MAX_DIGITS:
            raise LimitError(f"{quoted(whole_text)} has more than {MAX_DIGITS:,} digits; round it")
    magnitude = exponent.lstrip("+-").lstrip("0")[:12] or "0"
    power = (-int(magnitude) if exponent[:1] == "-" else int(magnitude)) - len(fraction) + zeros
    if abs(power + max(len(digits), 1) - 1) > MAX_EXPONENT:
        raise LimitError(f"{quoted(whole_text)} has an exponent beyond ±{MAX_EXPONENT:,}; change its unit")
    return int(sign + (digits or "0")), power


def _scaled(integer: int, power: int) -> Fraction:
    return Fraction(integer * 10**power) if power >= 0 else Fraction(integer, 10**-power)


def parse_number(text: str) -> Fraction:
    """The number that plain text denotes: ``12``, ``-0.1``, ``1e-3`` or ``1/3``."""
    text = text.strip().replace("−", "-")
    if "/" not in text:
        return _scaled(*_parse_decimal(text, text))
    above, _, below = text.partition("/")
    numerator, denominator = (_scaled(*_parse_decimal(part.strip(), text)) for part in (above, below))
    if denominator == 0:
        raise InputError(f"{quoted(text)} divides by zero")
    return numerator / denominator


def to_exact(value: Any) -> Fraction:
    """Any supported number as a fraction. Text means the number written; a float means that double."""
    if isinstance(value, str | Decimal):
        return parse_number(str(value))
    if isinstance(value, np.timedelta64):  # it passes for an integer, which would drop its unit
        raise InputError(f"{quoted(str(value))} is a duration; divide it by a unit of time")
    if isinstance(value, Fraction):
        exact = value
    elif isinstance(value, numbers.Integral):
        exact = Fraction(int(value))
    elif hasattr(value, "as_integer_ratio"):
        try:
            exact = Fraction(*map(int, value.as_integer_ratio()))
        except (ValueError, OverflowError):
            raise InputError(f"{value} is not a finite number") from None
    elif isinstance(value, np.ndarray) and value.ndim == 0:
        return to_exact(value[()])
    else:
        raise InputError(f"{quoted(str(value))} is not a real number")
    if abs(exact.numerator.bit_length() - exact.denominator.bit_length()) > _LARGEST_BITS:
        raise LimitError(f"the number has an exponent beyond ±{MAX_EXPONENT:,}; change its unit")
    return exact


def exact_text(value: Fraction) -> str:
    """Text that reads back as exactly this number: a decimal where one exists, else ``p/q``."""
    numerator, denominator = value.numerator, value.denominator
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if denominator >> twos != 5**fives:
        return f"{exact_text(Fraction(numerator))}/{exact_text(Fraction(denominator))}"
    places = max(twos, fives)
    # Decimal prints integers that are too long for str().
    digits = str(Decimal(abs(numerator) * (10**places // denominator)))
    sign = "-" if numerator < 0 else ""
    exponent = len(digits) - 1 - places
    significant = digits.rstrip("0")
    if exponent < -5 or (places == 0 and len(digits) - len(significant) > 20):
        tail = "." + significant[1:] if significant[1:] else ""
        return f"{sign}{significant[0]}{tail}e{exponent:+03d}"
    digits = digits.rjust(places + 1, "0")
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def nearest_double(value: Fraction) -> float:
    """The nearest double, or an infinity past their range."""
    try:
        return value.numerator / value.denominator
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _last_digit(item: Any) -> Fraction:
    """One unit in the last place that was written. A ratio is exact, so it has none."""
    if isinstance(item, str | Decimal):
        text = str(item).strip().replace("−", "-")
        return Fraction(0) if "/" in text else _scaled(1, _parse_decimal(text, text)[1])
    if isinstance(item, float | np.floating):
        return Fraction(float(np.spacing(np.abs(item))))
    return Fraction(isinstance(item, numbers.Integral))


class ExactVector(Sequence[Fraction]):
    """An immutable column of exact numbers. Doubles stay in one array, so they cost no conversion."""

    def __init__(self, items: Iterable[Any], what: str = "number", places: Sequence[str] | None = None):
        """``what`` names an entry in messages, and ``places`` where each came from (default: its row)."""
        if isinstance(items, str | bytes | Mapping | Set) or not isinstance(items, Iterable):
            raise InputError(f"The {what}s must be a sequence of numbers, not {type(items).__name__}.")
        if getattr(items, "ndim", 1) != 1:
            raise InputError(f"The {what}s must be one column of numbers, not an array of other shape.")
        if type(items).__name__ == "MaskedArray":  # a masked entry must not pass as its hidden value
            items = np.ma.asarray(items, dtype=object).tolist()
        self.doubles: NDArray[np.float64] | None = None
        """The entries as one array, where they were given as doubles."""
        given: Any = items if isinstance(items, np.ndarray) else list(items)
        if given.dtype in (np.float64, np.float32) if isinstance(given, np.ndarray) else _all_floats(given):
            doubles = np.array(given, dtype=np.float64)
            if np.isfinite(doubles).all():
                doubles.flags.writeable = False
                self.doubles = doubles
        self._given = given
        self._sample = (given if self.doubles is None else self.doubles)[:: len(given) // 64 + 1].copy()
        if self.doubles is None:
            self.fractions = _convert(given, what, places)

    @classmethod
    def of(cls, items: Any, what: str = "number", places: Sequence[str] | None = None) -> ExactVector:
        return items if isinstance(items, cls) else cls(items, what, places)

    @cached_property
    def fractions(self) -> tuple[Fraction, ...]:
        assert self.doubles is not None
        return tuple(map(Fraction, self.doubles.tolist()))

    @cached_property
    def rounded(self) -> NDArray[np.float64]:
        """The nearest doubles, infinite past their range. Rounding never reverses an order."""
        if self.doubles is not None:
            return self.doubles
        rounded = np.fromiter(map(nearest_double, self.fractions), np.float64, len(self))
        rounded.flags.writeable = False
        return rounded

    @cached_property
    def wide(self) -> WideArray:
        """The entries correctly rounded to 53 bits, at any size."""
        return WideArray.from_exact(self.fractions) if self.doubles is None else WideArray(self.doubles)

    @cached_property
    def largest(self) -> Real:
        """The largest magnitude, rounded to 53 bits."""
        return abs(self.wide).max()

    @cached_property
    def resolution(self) -> Fraction:
        """One unit in the last written digit of a typical entry."""
        return statistics.median_low(map(_last_digit, self._sample)) if len(self) else Fraction(0)

    @cached_property
    def last_digits(self) -> WideArray:
        """One unit in the last place of each entry: as written, or of its float type. A ratio has none."""
        if isinstance(self._given, np.ndarray) and self.doubles is not None:
            return WideArray(np.spacing(np.abs(self._given)))
        return WideArray.from_exact(map(_last_digit, self._given))

    @cached_property
    def signs(self) -> NDArray[np.float64]:
        if self.doubles is not None:
            return np.sign(self.doubles)
        return np.array([(v.numerator > 0) - (v.numerator < 0) for v in self.fractions], dtype=np.float64)

    def take(self, rows: Any) -> ExactVector:
        """The entries at these indices, which keep the column's resolution."""
        rows = np.asarray(rows, dtype=np.intp)
        if self.doubles is not None:
            taken = ExactVector(self.doubles[rows])
        else:
            taken = ExactVector([self.fractions[row] for row in rows])
            taken.resolution = self.resolution
        taken.last_digits = self.last_digits[rows]
        return taken

    def appended(self, item: Any, what: str = "number") -> ExactVector:
        last = ExactVector([item], what, [f"row {len(self) + 1}"])
        if self.doubles is not None and last.doubles is not None:
            return ExactVector(np.append(self.doubles, last.doubles))
        longer = ExactVector(self.fractions + last.fractions)
        longer.resolution = self.resolution
        return longer

    def texts(self) -> list[str]:
        """Text for each entry that reads back as exactly that entry."""
        return [exact_text(value) for value in self.fractions]

    def __len__(self) -> int:
        return len(self.fractions if self.doubles is None else self.doubles)

    @overload
    def __getitem__(self, index: int) -> Fraction: ...
    @overload
    def __getitem__(self, index: slice) -> ExactVector: ...
    def __getitem__(self, index: int | slice) -> Fraction | ExactVector:
        if isinstance(index, slice) and self.doubles is not None:
            return ExactVector(self.doubles[index])
        if isinstance(index, slice):
            return self.take(range(*index.indices(len(self))))
        return self.fractions[index] if self.doubles is None else Fraction(self.doubles[index])

    def __iter__(self) -> Iterator[Fraction]:
        return iter(self.fractions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExactVector) and self.fractions == other.fractions

    def __hash__(self) -> int:
        return hash(self.fractions)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.wide.__array__(dtype)

    def __repr__(self) -> str:
        return f"ExactVector([{', '.join(self[:6].texts())}{', ...' if len(self) > 6 else ''}])"


def _all_floats(items: list[Any]) -> bool:
    return all(isinstance(item, float) for item in items)


def _convert(items: Iterable[Any], what: str, places: Sequence[str] | None) -> tuple[Fraction, ...]:
    converted: list[Fraction] = []
    try:
        for item in items:
            converted.append(to_exact(item))
    except InputError as error:
        row = len(converted)
        place = places[row] if places is not None else f"row {row + 1}"
        raise type(error)(f"The {what} in {place} cannot be used: {error}.") from None
    return tuple(converted)
