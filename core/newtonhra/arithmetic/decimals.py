"""A column of decimals as arrays of integers and exponents, so that long tables need no Python objects."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..doubles import shifted_product
from .expansions import split
from .wide import Floats

MAGNITUDE_LIMIT = 10**19
EXPONENT_LIMIT = 270
"""Within these, an entry and the two doubles that follow its leading one are far from under- and overflow."""

WORTH_COMPILING = 50_000
_BLOCK = 8192
_FIVES = np.array([5**k for k in range(28)], dtype=np.uint64)


def scaled(integer: int, power: int) -> Fraction:
    return Fraction(integer * 10**power) if power >= 0 else Fraction(integer, 10**-power)


@cache
def powers_of_ten() -> Floats:
    """Column ``EXPONENT_LIMIT + k`` is 10^k as three doubles."""
    powers = range(-EXPONENT_LIMIT, EXPONENT_LIMIT + 1)
    return np.array([split(10 ** max(k, 0), 10 ** max(-k, 0)) for k in powers]).T.copy()


@dataclass(frozen=True, eq=False)
class Decimals:
    """±magnitude·10^exponent, as written: the exponent is the place of the last digit."""

    magnitudes: NDArray[np.uint64]
    negative: NDArray[np.bool_]
    exponents: NDArray[np.int16]

    @classmethod
    def of(cls, integers: Any, exponents: Any) -> Decimals | None:
        """From an array or list of integers, and one exponent or one each. None if any does not fit."""
        exponents = np.broadcast_to(exponents, len(integers))
        if np.abs(exponents).max(initial=0) > EXPONENT_LIMIT:
            return None
        if not isinstance(integers, np.ndarray):
            integers = np.array(integers, dtype=object)
        elif integers.dtype.kind == "i":
            integers = integers.astype(np.int64, copy=False)
        magnitudes = np.abs(integers)
        if int(magnitudes.max(initial=0)) >= MAGNITUDE_LIMIT:
            return None
        return cls(magnitudes.astype(np.uint64), integers < 0, exponents.astype(np.int16))

    @classmethod
    def concatenate(cls, parts: Sequence[Decimals]) -> Decimals:
        fields = zip(*((part.magnitudes, part.negative, part.exponents) for part in parts), strict=True)
        return cls(*map(np.concatenate, fields))

    def __len__(self) -> int:
        return len(self.magnitudes)

    def __getitem__(self, rows: Any) -> Decimals:
        return Decimals(self.magnitudes[rows], self.negative[rows], self.exponents[rows])

    def fraction(self, row: int) -> Fraction:
        magnitude = int(self.magnitudes[row])
        return scaled(-magnitude if self.negative[row] else magnitude, int(self.exponents[row]))

    def ratios(self) -> Iterator[tuple[int, int]]:
        entries = zip(self.magnitudes.tolist(), self.negative.tolist(), self.exponents.tolist(), strict=True)
        for size, negative, power in entries:
            integer = -size if negative else size
            yield (integer * 10**power, 1) if power >= 0 else (integer, 10**-power)

    def fractions(self) -> tuple[Fraction, ...]:
        return tuple(starmap(Fraction, self.ratios()))

    def units(self) -> Floats:
        """One unit in the last place of each."""
        return powers_of_ten()[0, self.exponents + EXPONENT_LIMIT]

    def rounded(self) -> Floats:
        """The nearest doubles."""
        found = np.empty(len(self))
        for start in range(0, len(self), _BLOCK):
            found[start : start + _BLOCK] = self[start : start + _BLOCK]._rounded()
        return found

    def _rounded(self) -> Floats:
        # Where the integer and the power of ten are both doubles, one operation rounds correctly.
        powers = powers_of_ten()[0, np.abs(self.exponents) + EXPONENT_LIMIT]
        found = self.magnitudes.astype(np.float64)
        found = np.where(self.exponents < 0, found / powers, found * powers)
        np.negative(found, out=found, where=self.negative & (self.magnitudes != 0))
        hard = np.flatnonzero((self.magnitudes > 2**53) | (np.abs(self.exponents) > 22))
        if len(hard) > 16:
            high, low = self[hard].pairs()
            found[hard] = high
            hard = hard[high + low * (1 + 2.0**-40) != high]  # too near a tie to tell
        found[hard] = [float(self.fraction(row)) for row in hard.tolist()]
        return found

    def pairs(self, origin: float = 0.0) -> Floats:
        """Each entry minus ``origin`` as two doubles, in two rows, within 2^−100 relatively."""
        found, cancelled = np.empty((2, len(self))), np.empty(len(self), bool)
        if len(self) >= WORTH_COMPILING:
            from ..kernels.numbers.decimal_pairs import fill_pairs

            arrays = map(np.array, (self.magnitudes, self.negative, self.exponents))
            fill_pairs(*arrays, powers_of_ten(), float(origin), found[0], found[1], cancelled)
        else:
            top = self.magnitudes.astype(np.float64)
            rest = (self.magnitudes - top.astype(np.uint64)).view(np.int64).astype(np.float64)
            ten = powers_of_ten()[:, self.exponents + EXPONENT_LIMIT] * np.where(self.negative, -1.0, 1.0)
            found[0], found[1], cancelled = shifted_product(top, rest, ten, origin)
        for row in np.flatnonzero(cancelled).tolist():
            found[:, row] = split(*(self.fraction(row) - Fraction(origin)).as_integer_ratio())[:2]
        return found

    def are_doubles(self) -> NDArray[np.bool_]:
        """Whether a double holds each exactly: its odd part, with the fives of 10^exponent, has 53 bits."""
        sizes = self.magnitudes
        odd = sizes // np.maximum(sizes & (~sizes + np.uint64(1)), np.uint64(1))
        fives, largest = _FIVES[np.minimum(np.abs(self.exponents), 27)], np.uint64(2**53)
        whole, remainder = np.divmod(odd, fives)
        fits = np.where(self.exponents < 0, (remainder == 0) & (whole <= largest), odd <= largest // fives)
        return (fits & (np.abs(self.exponents) <= 27)) | (sizes == 0)

    def equal(self, other: Decimals) -> NDArray[np.bool_]:
        """Entry by entry, whatever zeros end them."""
        shift = self.exponents.astype(np.int64) - other.exponents
        short = np.where(shift > 0, self.magnitudes, other.magnitudes)
        long = np.where(shift > 0, other.magnitudes, self.magnitudes)
        whole, remainder = np.divmod(long, np.uint64(10) ** np.minimum(np.abs(shift), 19).astype(np.uint64))
        return (whole == short) & (remainder == 0) & ((self.negative == other.negative) | (short == 0))
