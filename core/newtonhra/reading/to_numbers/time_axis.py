"""How dates and times become nodes: counted exactly, in a stated unit, from a stated origin."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ...arithmetic import ExactVector, parse_number, quoted, to_exact
from ...errors import InputError
from ..spelling import DAY, Moment, is_moment, moment_text, parse_moment
from .durations import TIME_UNITS, is_duration, read_duration
from .iso_columns import IsoMoments

_NANOSECONDS = {"D": DAY * 10**9, "s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
_ONE_BY_ONE = 2_000
_DAYS_TO_1970 = 719_162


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

    def nodes_at_once(self, cells: Sequence[str]) -> ExactVector | None:
        """:meth:`node` for a long column of ISO dates, or None if they must be read one by one."""
        moments = IsoMoments.of(cells)
        if moments is None:
            return None
        try:
            self.node(cells[0], None)
        except InputError:
            return None
        counts = moments.counted(self._origin.seconds, TIME_UNITS[self.unit])
        return None if counts is None else counts.vector

    def duration(self, text: str) -> Fraction:
        """``60s``, ``1.5 h``, ``1h30min``, ``0:15:00`` or ``PT15M``, in this axis's unit."""
        return read_duration(text, self.unit) if is_duration(text) else parse_number(text)

    def text(self, node: Any, within: float = 0.0) -> str:
        """The date at a place on this axis, in ISO 8601 and the nodes' zone. :meth:`point` reads it back.

        It has the fewest decimals of a second that come ``within`` this distance, in the axis's unit. A float
        is allowed its own rounding, and a ratio that no decimal holds is cut at a picosecond.
        """
        unit = TIME_UNITS[self.unit]
        seconds = self._origin.seconds + to_exact(node) * unit
        slack = Fraction(max(within, np.spacing(abs(node)) / 2 if isinstance(node, float) else 0.0)) * unit
        if slack or pow(10, 64, seconds.denominator):
            roundings = [round(seconds, digits) for digits in range(13)]
            seconds = next((near for near in roundings if abs(near - seconds) <= slack), roundings[-1])
        return moment_text(seconds, self._origin.dated, self._origin.offset)

    def texts(self, nodes: Iterable[Any]) -> list[str]:
        """:meth:`text` for a column. If any entry has a time of day, all have."""
        return list(map(bytes.decode, self.ascii_texts(nodes).tolist()))

    def ascii_texts(self, nodes: Iterable[Any]) -> np.ndarray:
        """The same as an array of bytes, which a long column needs no Python objects for."""
        vector = ExactVector.of(nodes, "point")
        if len(vector) > _ONE_BY_ONE and (quick := self._long_column(vector.rounded)) is not None:
            return quick
        texts = list(map(self.text, vector if vector.doubles is None else vector.doubles.tolist()))
        if any("T" in text for text in texts):
            texts = [text if "T" in text else text + "T00:00:00" for text in texts]
        return np.array(texts, "S")

    def _long_column(self, nodes: np.ndarray) -> np.ndarray | None:
        """NumPy's dates, in the coarsest unit whose multiples round to these doubles."""
        origin = self._origin
        start = (origin.seconds + (origin.offset or 0) - _DAYS_TO_1970 * DAY * origin.dated) * 10**9
        zone = moment_text(-(origin.offset or 0), False, origin.offset)[8:]
        for name, size in _NANOSECONDS.items():
            above, below = (TIME_UNITS[self.unit] * 10**9 / size).as_integer_ratio()
            counts = np.rint(nodes * above / below)
            if start % size or (name == "D" and (zone or not origin.dated)):
                continue
            if not np.abs(counts).max() * below < 2**50 or abs(start // size) > 2**62:
                return None
            if (counts * below / above == nodes).all():
                stamps = (counts.astype(np.int64) + int(start // size)).view(f"M8[{name}]")
                first, last = np.datetime_as_string(np.array([stamps.min(), stamps.max()]), "D").tolist()
                if not (
                    len(last) == 10 and first >= "0001" if origin.dated else first == last == "1970-01-01"
                ):
                    return None
                width, skip = len(str(stamps[0])), 0 if origin.dated else 11
                letters = stamps.astype(f"S{width}").view(np.uint8).reshape(-1, width)[:, skip:]
                return np.char.add(letters.copy().view(f"S{width - skip}").ravel(), zone.encode())
        return None

    def rebased(self, count: Fraction, other: TimeAxis) -> Fraction:
        """The place on this axis of the moment that is ``count`` on another."""
        check_comparable(other._origin, self._origin, other.origin)
        seconds = other._origin.seconds + count * TIME_UNITS[other.unit]
        return (seconds - self._origin.seconds) / TIME_UNITS[self.unit]


def check_comparable(moment: Moment, node: Moment, text: str) -> None:
    """Refuse a moment whose distance from the nodes is unknown. Beside nodes in UTC, no zone means UTC."""
    if moment.dated != node.dated:
        has = "a date, and the nodes have none" if moment.dated else "no date, and the nodes have one"
        raise InputError(f"{quoted(text)} has {has}")
    if moment.offset is None and node.offset:
        raise InputError(f"{quoted(text)} has no time zone, and the nodes have one; add one such as +01:00")
    if moment.offset is not None and node.offset is None:
        raise InputError(f"{quoted(text)} has a time zone, and the nodes have none; leave it out")
