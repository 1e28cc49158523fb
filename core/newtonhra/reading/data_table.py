"""What the reader gives back: the chosen columns as plain text, and an account of how they were read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..errors import InputError
from ..exact import parse_number
from ..nodes import Nodes
from ..problem import Problem
from .time_axis import TimeAxis


@dataclass(frozen=True)
class DataTable:
    x_name: str
    y_names: tuple[str, ...]
    dy_names: tuple[str, ...]
    x_texts: tuple[str, ...]
    y_texts: tuple[tuple[str, ...], ...]
    dy_texts: tuple[tuple[str, ...], ...]
    places: Sequence[str]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    time_axis: TimeAxis | None = None

    def __len__(self) -> int:
        return len(self.x_texts)

    @cached_property
    def _nodes(self) -> Nodes:
        return Nodes(self.x_texts, places=self.places)

    def nodes(self) -> Nodes:
        return self._nodes

    def problem(self, column: int = 0) -> Problem:
        return Problem(self.nodes(), self.y_texts[column], self.dy_texts, self.places)

    def point(self, text: str) -> Fraction:
        try:
            return parse_number(text)
        except InputError as error:
            raise type(error)(f"The point cannot be used: {error}.") from None
