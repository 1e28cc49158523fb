"""Columns of texts. A long one is held in arrays, and makes each text only when it is asked for."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import Decimals, ExactVector, exact_text

Rows = NDArray[np.intp]
Flags = NDArray[np.bool_]

EMPTY_FORM, FAULTY_FORM, UNMARKED_FORM, OPEN_FORM, SETTLED_FORM = range(5)
"""A cell is empty, no plain decimal, one with no decimal mark, one like 1.008, or one that shows its mark."""

_BLOCK = 4_096


class LazyTexts(Sequence[str]):
    """It compares equal to any sequence of the same texts."""

    @abstractmethod
    def _texts(self, rows: slice) -> list[str]: ...

    @abstractmethod
    def take(self, rows: Rows) -> Self: ...

    @property
    @abstractmethod
    def blanks(self) -> Flags: ...

    @property
    @abstractmethod
    def vector(self) -> ExactVector:
        """The numbers of a column that has been checked, with 0 for a blank."""

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self._texts(index)
        row = range(len(self))[index]
        return self._texts(slice(row, row + 1))[0]

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BLOCK):
            yield from self._texts(slice(start, start + _BLOCK))

    def __contains__(self, text: object) -> bool:
        return bool(self.blanks.any()) if text == "" else super().__contains__(text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(other) == len(self) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({len(self):,} texts)"


@dataclass(frozen=True, eq=False, repr=False)
class ByteSpans(LazyTexts):
    """Cells as spans of a file's bytes, which are ASCII there."""

    data: bytes
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    decimals: Decimals | None = None
    """Their numbers, once they have been checked. A decimal comma then shows as a point."""

    def __len__(self) -> int:
        return len(self.starts)

    def _texts(self, rows: slice) -> list[str]:
        spans = map(slice, self.starts[rows].tolist(), self.ends[rows].tolist())
        cells = list(map(self.data.__getitem__, spans))
        whole = b"\n".join(cells).decode("ascii", "replace")
        return (whole if self.decimals is None else whole.replace(",", ".")).split("\n") if cells else []

    def take(self, rows: Rows) -> Self:
        decimals = None if self.decimals is None else self.decimals[rows]
        return type(self)(self.data, self.starts[rows], self.ends[rows], decimals)

    @property
    def blanks(self) -> Flags:
        return np.equal(self.starts, self.ends)

    @cached_property
    def vector(self) -> ExactVector:
        return ExactVector(self.decimals)

    def emptied(self, rows: Sequence[int]) -> Self:
        ends = self.ends.copy()
        ends[rows] = self.starts[rows]
        return replace(self, ends=ends)

    @cached_property
    def _parsed(self) -> dict[str, tuple[Decimals, NDArray[np.uint8]]]:
        return {}

    def parsed(self, mark: str) -> tuple[Decimals, NDArray[np.uint8]]:
        """The cells as numbers with this decimal mark, and the form of each."""
        if mark not in self._parsed:
            from ..kernels.text.text_rows import parse_decimals

            parts: list[Any] = [
                np.empty(len(self), kind) for kind in (np.uint64, np.bool_, np.int16, np.uint8)
            ]
            parse_decimals(np.frombuffer(self.data, np.uint8), self.starts, self.ends, ord(mark), *parts)
            self._parsed[mark] = Decimals(*parts[:3]), parts[3]
        return self._parsed[mark]

    @cached_property
    def likely_mark(self) -> str:
        """The decimal mark under which more of the cells are numbers."""
        if b"," not in self.data:
            return "."
        faults = np.count_nonzero(self.parsed(".")[1] == FAULTY_FORM)
        return "," if faults and np.count_nonzero(self.parsed(",")[1] == FAULTY_FORM) < faults else "."


@dataclass(frozen=True, eq=False, repr=False)
class CountedTexts(LazyTexts):
    """Numbers that were worked out, as those of dates are."""

    decimals: Decimals

    def __len__(self) -> int:
        return len(self.decimals)

    def _texts(self, rows: slice) -> list[str]:
        part = self.decimals[rows]
        if part.exponents.any() or part.negative.any():
            return list(map(exact_text, part.fractions()))
        return list(map(str, part.magnitudes.tolist()))

    def take(self, rows: Rows) -> Self:
        return type(self)(self.decimals[rows])

    @property
    def blanks(self) -> Flags:
        return np.zeros(len(self), dtype=bool)

    @cached_property
    def vector(self) -> ExactVector:
        return ExactVector(self.decimals)


def blanks(texts: Sequence[str]) -> Flags:
    if isinstance(texts, LazyTexts):
        return texts.blanks
    if "" not in texts:
        return np.zeros(len(texts), dtype=bool)
    return np.fromiter((not text for text in texts), bool, len(texts))


def taken(texts: Sequence[str], rows: Rows | None) -> Sequence[str]:
    """The texts in these rows, or in all, as a column that cannot be changed."""
    if isinstance(texts, LazyTexts):
        return texts if rows is None else texts.take(rows)
    return tuple(texts) if rows is None else tuple(map(texts.__getitem__, rows.tolist()))
