"""Columns of text that are worded only as they are read, so that a million rows hold no million strings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..arithmetic import ExactVector
from ..interpolant import Runs
from ..problem import Nodes
from ..reading import TimeAxis

_BLOCK = 16_384


class Dates(Sequence[str]):
    def __init__(self, points: ExactVector, axis: TimeAxis):
        self.points, self._axis = points, axis
        self._kept: tuple[int, np.ndarray] = -1, np.empty(0, "S")

    def __len__(self) -> int:
        return len(self.points)

    def _block(self, start: int) -> np.ndarray:
        """The last block reaches back to a full length, so that it takes the same format as the others."""
        if (kept := self._kept)[0] != start:
            first = max(min(start, len(self) - _BLOCK), 0)
            texts = self._axis.ascii_texts(self.points[first : start + _BLOCK])
            self._kept = kept = start, texts[start - first :]
        return kept[1]

    def ascii_cells(self, start: int, stop: int) -> np.ndarray:
        """For the writer: text that needs neither quotes nor a guard."""
        first = start - start % _BLOCK
        blocks = [self._block(at) for at in range(first, min(stop, len(self)), _BLOCK)]
        return np.concatenate(blocks)[start - first : stop - first]

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return Dates(self.points[row], self._axis)
        block, place = divmod(range(len(self))[row], _BLOCK)
        return self._block(block * _BLOCK)[place].decode()

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BLOCK):
            yield from map(bytes.decode, self._block(start).tolist())


def node_column(points: ExactVector, axis: TimeAxis | None) -> Sequence[Any]:
    """Dates as dates, and a float by its shortest text."""
    if axis is not None:
        return Dates(points, axis)
    return points if points.doubles is None else points.wide  # type: ignore[return-value]


class RowsTaken(Sequence[str]):
    """For each point, where the rows of its polynomial came from: ``line 5 to line 12``."""

    def __init__(self, nodes: Nodes, runs: Runs, declined: np.ndarray):
        self._nodes, self._runs, self._declined = nodes, runs, declined

    def __len__(self) -> int:
        return len(self._declined)

    def __getitem__(self, point: Any) -> Any:
        if isinstance(point, slice):
            return RowsTaken(self._nodes, self._runs.take(point), self._declined[point])
        if self._declined[point]:
            return ""
        start, count = self._runs.take(point)
        rows = np.sort(self._nodes.ascending[start : start + count]).tolist()
        if 2 < count == rows[-1] - rows[0] + 1:
            return f"{self._nodes.place(rows[0])} to {self._nodes.place(rows[-1])}"
        return ", ".join(map(self._nodes.place, rows))
