"""A column of exact numbers, held as doubles, as decimals in arrays, or as fractions."""

from __future__ import annotations

import math
import numbers
import statistics
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .decimals import WORTH_COMPILING, Decimals, scaled
from .exact import exact_text, nearest_double, parse_decimal, to_exact
from .expansions import wide_triples
from .wide import Floats, Integers, Real, WideArray

_SHARED = ("doubles", "decimals", "_given", "fractions", "rounded", "wide", "last_digits", "resolution")


class ExactVector(Sequence[Fraction]):
    """An immutable column of exact numbers, each of which remembers the place of its last digit."""

    doubles: Floats | None = None
    """The entries as one array, where they were given as floats."""
    decimals: Decimals | None = None
    """The entries as arrays, where all are integers or decimals of up to 19 digits."""
    _given: Any = None
    """What tells the last digits of any other column: the items, or an array of the floats' own type."""

    def __init__(self, items: Any, what: str = "number", places: Sequence[str] | None = None):
        """``what`` names an entry in messages, and ``places`` where each came from (default: its row)."""
        if isinstance(items, ExactVector):
            vars(self).update((name, kept) for name, kept in vars(items).items() if name in _SHARED)
            return
        if isinstance(items, Decimals):
            self.decimals = items
            return
        given = _one_column(items, what)
        if (floats := _finite_floats(given)) is not None:
            self._given, self.doubles = floats, floats.astype(np.float64, copy=False)
            self.doubles.flags.writeable = False
        elif (decimals := _as_decimals(given)) is not None:
            self.decimals = decimals
        else:
            self._given, self.fractions = list(given), _convert(given, what, places)

    @classmethod
    def of(cls, items: Any, what: str = "number", places: Sequence[str] | None = None) -> ExactVector:
        return items if isinstance(items, cls) else cls(items, what, places)

    @staticmethod
    def from_decimals(integers: Any, exponents: Any) -> ExactVector:
        """integer·10^exponent, for an array or list of integers and one exponent or one each."""
        if (decimals := Decimals.of(integers, exponents)) is not None:
            return ExactVector(decimals)
        pairs = zip(integers, np.broadcast_to(exponents, len(integers)), strict=True)
        return ExactVector([f"{integer}e{exponent}" for integer, exponent in pairs])

    @staticmethod
    def concatenate(parts: Sequence[ExactVector]) -> ExactVector:
        parts = [part for part in parts if len(part)]
        decimals = [part.decimals for part in parts if part.decimals is not None]
        if parts and len(decimals) == len(parts):
            return ExactVector(Decimals.concatenate(decimals))
        if parts and all(part.doubles is not None for part in parts):
            joined = ExactVector(np.concatenate([part._given for part in parts]))
            if len({part._given.dtype for part in parts}) > 1:
                joined.last_digits = WideArray.concatenate([part.last_digits for part in parts])
            return joined
        return ExactVector([item for part in parts for item in part._as_given()])

    def _as_given(self) -> Iterable[Any]:
        if self.decimals is None:
            return self._given
        parts = self.decimals.negative.tolist(), self.decimals.magnitudes.tolist(), self.decimals.exponents
        return (f"{'-' * minus}{size}e{power}" for minus, size, power in zip(*parts, strict=True))

    @cached_property
    def fractions(self) -> tuple[Fraction, ...]:
        if self.decimals is not None:
            return self.decimals.fractions()
        return tuple(map(Fraction, self.rounded.tolist()))

    def ratios(self) -> Iterable[tuple[int, int]]:
        """Numerators and denominators, maybe not in lowest terms, without the cost of :attr:`fractions`."""
        if self.decimals is not None:
            return self.decimals.ratios()
        entries = self.fractions if self.doubles is None else self.doubles.tolist()
        return [entry.as_integer_ratio() for entry in entries]

    @cached_property
    def rounded(self) -> Floats:
        """The nearest doubles, infinite past their range. Rounding never reverses an order."""
        if self.doubles is not None:
            return self.doubles
        if self.decimals is not None:
            rounded = self.decimals.rounded()
        else:
            rounded = np.fromiter(map(nearest_double, self.fractions), np.float64, len(self))
        rounded.flags.writeable = False
        return rounded

    @property
    def is_in_arrays(self) -> bool:
        """Whether work on the whole column is vectorised. Its entries are then in the range of doubles."""
        return self.doubles is not None or self.decimals is not None

    @cached_property
    def is_double(self) -> NDArray[np.bool_]:
        """For each entry, whether :attr:`rounded` is exactly it."""
        if self.doubles is not None:
            return np.ones(len(self), dtype=bool)
        if self.decimals is not None:
            return self.decimals.are_doubles()
        return np.array([a == b for a, b in zip(self.fractions, self.rounded.tolist(), strict=True)], bool)

    @cached_property
    def wide(self) -> WideArray:
        """The entries correctly rounded to 53 bits, at any size."""
        return WideArray(self.rounded) if self.is_in_arrays else WideArray.from_exact(self.fractions)

    @cached_property
    def triples(self) -> tuple[Floats, Integers]:
        """As from :func:`wide_triples`, and kept: do not change them."""
        if self.doubles is None:
            return wide_triples(self)
        mantissa, exponent = self.wide.parts()
        return np.stack([mantissa, 0 * mantissa, 0 * mantissa]), exponent

    @cached_property
    def largest(self) -> Real:
        """The largest magnitude, rounded to 53 bits."""
        return WideArray(np.abs(self.rounded).max())[()] if self.is_in_arrays else abs(self.wide).max()

    @cached_property
    def last_digits(self) -> WideArray:
        """One unit in the last place of each entry: as written, or of its float type. A ratio has none."""
        if self.decimals is not None:
            return WideArray(self.decimals.units())
        if self.doubles is not None:
            return WideArray(_spacing(self._given))
        return WideArray.from_exact(map(_last_digit, self._given))

    @cached_property
    def resolution(self) -> Fraction:
        """One unit in the last written digit of a typical entry."""
        sample = self[:: len(self) // 64 + 1]._as_given()
        return statistics.median_low(map(_last_digit, sample)) if len(self) else Fraction(0)

    @cached_property
    def signs(self) -> Floats:
        if self.is_in_arrays:
            return np.sign(self.rounded)
        return np.array([(v.numerator > 0) - (v.numerator < 0) for v in self.fractions], dtype=np.float64)

    def take(self, rows: Any) -> ExactVector:
        """The entries at these indices, or in this slice."""
        if not isinstance(rows, slice):
            rows = np.asarray(rows, dtype=np.intp)
        taken = ExactVector.__new__(ExactVector)
        if self.decimals is not None:
            taken.decimals = self.decimals[rows]
        elif self.doubles is not None:
            taken._given = self._given[rows]
            taken.doubles = taken._given.astype(np.float64, copy=False)
            taken.doubles.flags.writeable = False
        else:
            listed = range(len(self))[rows] if isinstance(rows, slice) else rows.tolist()
            taken._given = [self._given[row] for row in listed]
            taken.fractions = tuple(self.fractions[row] for row in listed)
        if "rounded" in vars(self) and self.doubles is None:
            taken.rounded = self.rounded[rows]
            taken.rounded.flags.writeable = False
        if "last_digits" in vars(self):
            taken.last_digits = self.last_digits[rows]
        return taken

    def appended(self, item: Any, what: str = "number") -> ExactVector:
        return ExactVector.concatenate([self, ExactVector([item], what, [f"row {len(self) + 1}"])])

    def equal(self, other: ExactVector) -> NDArray[np.bool_]:
        """Entry by entry, exactly."""
        if self.decimals is not None and other.decimals is not None:
            return self.decimals.equal(other.decimals)
        if self.doubles is not None or other.doubles is not None:
            return (self.rounded == other.rounded) & self.is_double & other.is_double
        return np.array([a == b for a, b in zip(self, other, strict=True)], dtype=bool)

    def texts(self) -> list[str]:
        """Text for each entry that reads back as exactly that entry."""
        return [exact_text(value) for value in self.fractions]

    def __len__(self) -> int:
        return len(self._given if self.decimals is None else self.decimals)

    @overload
    def __getitem__(self, index: int) -> Fraction: ...
    @overload
    def __getitem__(self, index: slice) -> ExactVector: ...
    def __getitem__(self, index: int | slice) -> Fraction | ExactVector:
        if isinstance(index, slice):
            return self.take(index)
        if "fractions" in vars(self):
            return self.fractions[index]
        return Fraction(self.rounded[index]) if self.decimals is None else self.decimals.fraction(index)

    def __iter__(self) -> Iterator[Fraction]:
        return iter(self.fractions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExactVector) and len(self) == len(other) and bool(self.equal(other).all())

    def __hash__(self) -> int:
        return hash((self.rounded + 0.0).tobytes())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.wide.__array__(dtype)

    def __repr__(self) -> str:
        return f"ExactVector([{', '.join(self[:6].texts())}{', ...' if len(self) > 6 else ''}])"


def _one_column(items: Any, what: str) -> Any:
    """The items as a list or a plain array."""
    if isinstance(items, str | bytes | Mapping | Set) or not isinstance(items, Iterable):
        raise InputError(f"The {what}s must be a sequence of numbers, not {type(items).__name__}.")
    if getattr(items, "ndim", 1) != 1:
        raise InputError(f"The {what}s must be one column of numbers, not an array of other shape.")
    if type(items).__name__ == "MaskedArray":  # a masked entry must not pass as its hidden value
        return list(items) if np.ma.is_masked(items) else np.asarray(items)
    if hasattr(items, "to_numpy"):
        return items.to_numpy()
    if isinstance(items, range) and max(abs(items.start), abs(items.stop), abs(items.step)) < 2**52:
        return np.arange(items.start, items.stop, items.step)
    return items if isinstance(items, np.ndarray) else list(items)


def _finite_floats(given: Any) -> Any:
    """A copy in the floats' own type; None if there is anything else."""
    if isinstance(given, np.ndarray) and given.dtype != object:
        if given.dtype.kind != "f" or given.dtype.itemsize > 8:
            return None
        floats = given.astype(given.dtype.newbyteorder("="))
    elif all(isinstance(item, float) for item in given):
        floats = np.array(given, dtype=np.float64)
    else:
        return None
    return floats if np.isfinite(floats).all() else None


def _as_decimals(given: Any) -> Decimals | None:
    """None leaves the column to the general path, which also words the errors."""
    if isinstance(given, np.ndarray) and given.dtype.kind in "iu":
        return Decimals.of(given, 0)
    kinds = set(map(type, given))
    if kinds == {int}:
        return Decimals.of(given, 0)
    if not kinds or not kinds <= {str, np.str_}:
        return None
    if len(given) >= WORTH_COMPILING:
        from ..kernels.text.decimals import parse_lines

        found = Decimals(
            np.empty(len(given), np.uint64), np.empty(len(given), bool), np.empty(len(given), np.int16)
        )
        text = np.frombuffer("\n".join(given).encode("ascii", "replace"), np.uint8)
        if parse_lines(text, found.magnitudes, found.negative, found.exponents):
            return found
    try:
        integers, exponents = zip(*(parse_decimal(text.strip(), text) for text in given), strict=True)
    except InputError:
        return None
    return Decimals.of(integers, exponents)


def _spacing(floats: Any) -> Any:
    """The step up to the next float of the same type, which stays finite at the largest."""
    kind = np.finfo(floats.dtype)
    exponent = np.where(floats == 0, kind.minexp, np.maximum(np.frexp(floats)[1] - 1, kind.minexp))
    return np.ldexp(1.0, exponent - kind.nmant)


def _last_digit(item: Any) -> Fraction:
    if isinstance(item, str | Decimal):
        text = str(item).strip().replace("−", "-")
        return Fraction(0) if "/" in text else scaled(1, parse_decimal(text, text)[1])
    if isinstance(item, float):
        return Fraction(math.ulp(item))
    if isinstance(item, np.floating):
        return Fraction(float(_spacing(item)))
    return Fraction(isinstance(item, numbers.Integral))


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
