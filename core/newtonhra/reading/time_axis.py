"""How dates and times become nodes: counted exactly, in a stated unit, from a stated origin."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

TIME_UNITS = {
    "days": Fraction(86_400),
    "hours": Fraction(3_600),
    "minutes": Fraction(60),
    "seconds": Fraction(1),
    "milliseconds": Fraction(1, 10**3),
    "microseconds": Fraction(1, 10**6),
    "nanoseconds": Fraction(1, 10**9),
}


@dataclass(frozen=True)
class TimeAxis:
    origin: str
    unit: str
    date_order: str | None = None
