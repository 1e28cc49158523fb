"""The lines of a long file that a grid leaves as bytes, since they are rows just like their neighbours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..text_columns import ByteSpans, Flags


@dataclass(frozen=True, eq=False)
class RegularLines:
    data: bytes
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    """The bytes of each line of the file. Line 1 has index 0."""
    regular: Flags
    delimiter: str
    left_out: Mapping[int, int]
    """By the number of a line in the grid: how many were left out after it."""

    def with_left_out(self, numbers: Sequence[int]) -> NDArray[np.int32]:
        """These numbers of lines, each followed by those left out after it."""
        counts = np.array([1 + self.left_out.get(number, 0) for number in numbers])
        firsts = (np.array(numbers) - (np.cumsum(counts) - counts)).astype(np.int32)
        return np.repeat(firsts, counts) + np.arange(counts.sum(), dtype=np.int32)

    def lines(self, numbers: Sequence[int]) -> list[str]:
        lines = self.with_left_out(numbers) - 1
        return list(map(str.strip, ByteSpans(self.data, self.starts[lines], self.ends[lines])))

    def columns(self, numbers: Sequence[int], kept: Mapping[int, Sequence[str]]) -> dict[int, Sequence[str]]:
        """Whole columns, from the cells that they have in the grid's lines with these numbers."""
        from ...kernels.text.text_rows import find_cells

        lines = self.with_left_out(numbers) - 1
        slots = np.full(max(kept) + 1, -1)
        slots[list(kept)] = range(len(kept))
        spans = np.empty((len(kept), 2, len(lines)), dtype=np.int32)
        text = np.frombuffer(self.data, np.uint8)
        find_cells(text, self.starts[lines], self.ends[lines], ord(self.delimiter), slots, spans)
        odd = [k for k, number in enumerate(numbers) if not self.regular[number - 1]]
        rows = np.flatnonzero(~self.regular[lines]).tolist() if odd else []
        return {
            column: self._mended(
                ByteSpans(self.data, *spans[slots[column]]),
                lines,
                dict(zip(rows, (cells[k] for k in odd), strict=True)),
            )
            for column, cells in kept.items()
        }

    def _mended(self, column: ByteSpans, lines: NDArray[np.int32], cells: Mapping[int, str]) -> Sequence[str]:
        """Point the rows that are not regular at the cells that the general reader found in them."""
        for row, cell in cells.items():
            start = (
                self.data.find(cell.encode(), self.starts[lines[row]], self.ends[lines[row]])
                if cell.isascii()
                else -1
            )
            if start < 0:
                return [cells.get(k, text) for k, text in enumerate(column)]
            column.starts[row], column.ends[row] = start, start + len(cell)
        return column
