"""The account that the reader gives of itself, and the wording that its messages share."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np
from numpy.typing import NDArray

from ..progress import Progress

_STRIDE = 2048
_SHOWN = 12


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Places(Sequence[str]):
    """``line 12``, ``line 13``, ...: made on demand, since a million such texts would outweigh the data."""

    def __init__(self, numbers: Sequence[int], word: str = "line"):
        self.numbers = numbers
        self.word = word

    def __len__(self) -> int:
        return len(self.numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Places: ...
    def __getitem__(self, index: int | slice) -> str | Places:
        if isinstance(index, slice):
            return Places(self.numbers[index], self.word)
        return f"{self.word} {self.numbers[index]}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"Places({self.listed(range(len(self)))})"

    def take(self, rows: Iterable[int]) -> Places:
        numbers = self.numbers
        if isinstance(rows, np.ndarray) and isinstance(numbers, range | array):
            every = (
                np.arange(numbers.start, numbers.stop, numbers.step)
                if isinstance(numbers, range)
                else np.asarray(numbers)
            )
            return Places(compact(every[rows]), self.word)
        return Places([self.numbers[row] for row in rows], self.word)

    def listed(self, rows: Iterable[int]) -> str:
        return listed_numbers((self.numbers[row] for row in rows), self.word)


def compact(numbers: NDArray[np.integer]) -> Sequence[int]:
    """Plain integers to whoever reads them, in four bytes each."""
    return array("i", numbers.astype(np.intc, copy=False).tobytes())


def listed_numbers(numbers: Iterable[int], word: str) -> str:
    """Increasing numbers in words: ``line 3``, or ``lines 3, 7 to 9 and 12``. A long list is cut short."""
    spans: list[list[int]] = []
    more = 0
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        elif len(spans) < _SHOWN:
            spans.append([number, number])
        else:
            more += 1
    parts: list[str] = []
    for first, last in spans:
        parts += [f"{first} to {last}"] if last > first + 1 else map(str, range(first, last + 1))
    if more:
        parts.append(f"{more:,} more")
    single = len(spans) == 1 and spans[0][0] == spans[0][1]
    return f"{word}{'' if single else 's'} {joined(parts)}"


def joined(parts: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(parts[:-1])} {last} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def shortened(parts: Sequence[str]) -> str:
    return joined([*parts[:_SHOWN], f"{len(parts) - _SHOWN:,} more"] if len(parts) > _SHOWN else parts)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def batches(count: int, progress: Progress, stage: str, width: int = 1) -> Iterator[slice]:
    """Slices that cover ``count`` rows of ``width`` cells, with a chance to cancel before each."""
    stride = _STRIDE * 8 // max(width, 8) + 1
    for start in range(0, count, stride):
        progress(start / count, stage)
        yield slice(start, min(start + stride, count))
