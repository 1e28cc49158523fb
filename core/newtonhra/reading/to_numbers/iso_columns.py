"""Dates of ISO 8601 in a long column, counted all at once. None leaves a column to the general reader."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...arithmetic import Decimals
from ..text_columns import ByteSpans, CountedTexts

_DIGITS = 18


@dataclass(frozen=True, eq=False)
class IsoMoments:
    seconds: NDArray[np.int64]
    """From the start of the year 1."""
    nanoseconds: NDArray[np.int64]

    @classmethod
    def of(cls, cells: Sequence[str]) -> IsoMoments | None:
        """All of the cells must have a time zone, or none."""
        if not isinstance(cells, ByteSpans):
            return None
        from ...kernels.text.text_rows import parse_moments

        found = cls(np.empty(len(cells), np.int64), np.empty(len(cells), np.int64))
        text = np.frombuffer(cells.data, np.uint8)
        zoned = parse_moments(text, cells.starts, cells.ends, found.seconds, found.nanoseconds)
        return found if zoned in (0, len(cells)) else None

    def earliest(self) -> int:
        rows = np.flatnonzero(self.seconds == self.seconds.min())
        return int(rows[self.nanoseconds[rows].argmin()])

    def counted(self, origin: int | Fraction, unit: Fraction) -> CountedTexts | None:
        """The exact counts of ``unit`` seconds since the origin, if all are decimals of up to 18 digits."""
        whole, part = divmod(Fraction(origin) * 10**9, 10**9)
        if part.denominator > 1:
            return None
        seconds, nanoseconds = self.seconds - whole, self.nanoseconds - int(part)
        tick = int(np.gcd.reduce(nanoseconds, initial=10**9)) if nanoseconds.any() else 10**9
        if (int(np.abs(seconds).max()) + 1) * (10**9 // tick) >= 10**_DIGITS:
            return None
        ticks = seconds  # in place from here on, since these arrays set the peak of memory
        ticks *= 10**9 // tick
        ticks += np.floor_divide(nanoseconds, tick, out=nanoseconds)
        del nanoseconds
        size = Fraction(tick, 10**9) / unit
        common = int(np.gcd.reduce(ticks, initial=size.denominator)) if size.denominator > 1 else 1
        size *= common
        places = next((k for k in range(_DIGITS) if (size * 10**k).denominator == 1), None)
        if places is None or (int(np.abs(ticks).max()) // common + 1) * size * 10**places >= 10**_DIGITS:
            return None
        integers, exponents = ticks, np.full(len(ticks), -places, np.int16)
        integers //= common
        integers *= int(size * 10**places)
        for _ in range(places):  # a count has no zeros at its end, which would pass for digits
            shorter = integers // 10
            ending = shorter * 10 == integers
            np.copyto(integers, shorter, where=ending)
            exponents += ending
        return CountedTexts(Decimals(np.abs(integers).view(np.uint64), integers < 0, exponents))
