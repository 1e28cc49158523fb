"""How dates and times become nodes: counted exactly, in a stated unit, from a stated origin."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..arithmetic import parse_number, quoted
from ..errors import InputError
from .dates import CLOCK, COMPACT, DATED, Moment, parse_moment, spelled_out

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
    """Plain data: ``TimeAxis(**dataclasses.asdict(axis))`` gives it back."""

    origin: str
    """The moment of node 0 in ISO 8601, or a bare time where the nodes have no date."""
    unit: str
    """A key of ``TIME_UNITS``."""
    date_order: str | None = None
    """How the table writes dates like 01/02/2024. Points are read the same way."""

    def __str__(self) -> str:
        return f"{self.unit} since {self.origin}"

    @cached_property
    def _origin(self) -> Moment:
        return parse_moment(self.origin)

    def point(self, text: str) -> Fraction:
        """The place on this axis of a date, or of a number that is already in its unit."""
        text = text.strip()
        return self.node(text, self.date_order) if is_moment(text, self.date_order) else parse_number(text)

    def node(self, text: str, date_order: str | None) -> Fraction:
        moment = parse_moment(text, date_order)
        check_comparable(moment, self._origin, text)
        return (moment.seconds - self._origin.seconds) / TIME_UNITS[self.unit]

    def rebased(self, count: Fraction, other: TimeAxis) -> Fraction:
        """The place on this axis of the moment that is ``count`` on another."""
        check_comparable(other._origin, self._origin, other.origin)
        seconds = other._origin.seconds + count * TIME_UNITS[other.unit]
        return (seconds - self._origin.seconds) / TIME_UNITS[self.unit]


def is_moment(text: str, date_order: str | None = None) -> bool:
    text = spelled_out(text)
    return bool(
        DATED.fullmatch(text) or CLOCK.fullmatch(text) or (date_order == "ymd" and COMPACT.fullmatch(text))
    )


def check_comparable(moment: Moment, node: Moment, text: str) -> None:
    """Refuse a moment whose distance from the nodes is unknown. Beside nodes in UTC, no zone means UTC."""
    if moment.dated != node.dated:
        has = "a date, and the nodes have none" if moment.dated else "no date, and the nodes have one"
        raise InputError(f"{quoted(text)} has {has}")
    if moment.offset is None and node.offset:
        raise InputError(f"{quoted(text)} has no time zone, and the nodes have one; add one such as +01:00")
    if moment.offset is not None and node.offset is None:
        raise InputError(f"{quoted(text)} has a time zone, and the nodes have none; leave it out")
