"""A study's cells as a person reads and writes them: nodes that count time are dates. No Qt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from newtonhra.arithmetic import exact_text
from newtonhra.errors import InputError

from .checking import parse_cell

if TYPE_CHECKING:
    from newtonhra.reading import TimeAxis

_STRIDE = 8192


def as_date(axis: TimeAxis | None, text: str) -> str:
    """The date of a node's cell. With no axis, or where the cell has no date, the cell itself."""
    if axis is None or not isinstance(node := parse_cell(text), Fraction):
        return text
    try:
        return axis.text(node)
    except InputError:
        return text


def as_node(axis: TimeAxis | None, text: str) -> str:
    """Where the nodes count time, a typed date becomes its number. Any other text stays as it is."""
    if axis is None or not isinstance(parse_cell(text), str):
        return text
    try:
        return exact_text(axis.point(text))
    except InputError:
        return text


class Dates(Sequence[str]):
    """A column of nodes as dates, each written when it is asked for."""

    def __init__(self, axis: TimeAxis, texts: Sequence[str]):
        self._axis, self._texts = axis, texts

    def __len__(self) -> int:
        return len(self._texts)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Dates(self._axis, self._texts[index])
        return as_date(self._axis, self._texts[index])

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _STRIDE):
            texts = self._texts[start : start + _STRIDE]
            try:
                yield from self._axis.texts(texts)
            except InputError:
                yield from (as_date(self._axis, text) for text in texts)
