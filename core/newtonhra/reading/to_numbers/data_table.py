"""What the reader gives back: the chosen columns as plain text, and an account of how they were read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ..arithmetic import parse_number, quoted
from ..errors import InputError
from ..problem import Nodes, Problem
from .numerals import canonical, tidy
from .time_axis import TimeAxis, is_moment


@dataclass(frozen=True)
class DataTable:
    """Rows in the file's order, with distinct nodes and no missing value.

    Each text is one that :func:`newtonhra.arithmetic.parse_number` reads, with every digit that was written.
    A derivative that is not known is empty.
    """

    x_name: str
    y_names: tuple[str, ...]
    dy_names: tuple[str, ...]
    x_texts: tuple[str, ...] = field(repr=False)
    y_texts: tuple[tuple[str, ...], ...] = field(repr=False)
    dy_texts: tuple[tuple[str, ...], ...] = field(repr=False)
    places: Sequence[str]
    """Where each row came from: ``line 12``."""
    notes: tuple[str, ...] = ()
    """Which lines, columns and conventions were used."""
    warnings: tuple[str, ...] = ()
    """What was left out, and which guesses deserve a look."""
    time_axis: TimeAxis | None = None
    decimal: str = "."
    """The file's decimal mark."""
    doubles: bool = False
    """The texts spell out the doubles of an array, so their length says nothing of the data's resolution."""

    def __len__(self) -> int:
        return len(self.x_texts)

    def _numbers(self, texts: Sequence[str]) -> Sequence[str | float]:
        return [float(text) for text in texts] if self.doubles else texts

    @cached_property
    def _nodes(self) -> Nodes:
        return Nodes(self._numbers(self.x_texts), places=self.places)

    def nodes(self) -> Nodes:
        return self._nodes

    def problem(self, column: int = 0) -> Problem:
        """The problem of one value column. All of them share one :class:`Nodes`."""
        if not 0 <= column < len(self.y_texts):
            raise InputError(
                f"The table was read with {len(self.y_texts)} value columns. Choose them with --y."
            )
        return Problem(self.nodes(), self._numbers(self.y_texts[column]), self.dy_texts, self.places)

    def point(self, text: str) -> Fraction:
        """A number, or a date where the nodes are dates. A decimal comma is read if the file has them."""
        try:
            if self.time_axis and is_moment(text.strip(), self.time_axis.date_order):
                return self.time_axis.point(text)
            if is_moment(text.strip()):
                raise InputError(f"{quoted(text)} is a date or a time, and the nodes are plain numbers")
            text = tidy(text.strip())
            return parse_number(canonical(text, ".", " ") or canonical(text, self.decimal, " ") or text)
        except InputError as error:
            raise type(error)(f"The point cannot be used: {error}.") from None
