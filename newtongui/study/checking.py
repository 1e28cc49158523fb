"""From columns of text to a ``Problem``, a whole column at a time. No Qt."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector, parse_number
from newtonhra.errors import InputError
from newtonhra.problem import Nodes, PartlyKnown, Problem
from newtonhra.progress import Progress

from .contents import Column
from .roles import NODE

STAGE = "Checking the table"
_COMPILED_STRIDE, _PLAIN_STRIDE = 2**16, 2**10
"""Enough cells for the engine to read them by compiled code; and few enough for Python to be soon done."""
_NODE_SETS_KEPT = 4

Parsed = Fraction | str | None
"""A cell's number, the reason why it has none, or ``None`` where it is empty."""
Faults = dict[int, tuple[int, str]]


@dataclass(frozen=True, eq=False)
class Checked:
    """What one column of values amounts to. A row with a fault is left out, so that the rest stay usable."""

    problem: Problem | None
    """``None`` where no row can be used."""
    rows: Sequence[int]
    """The editor's row for each of the problem's rows, ascending."""
    faults: Mapping[int, tuple[int, str]]
    """For each row left out for a fault: the column, and the reason."""
    repeats: Mapping[int, int]
    """For each of those whose node stands in an earlier row: that row."""

    @property
    def warning(self) -> str:
        """One sentence on the rows left out for a fault, or nothing."""
        if not self.faults:
            return ""
        row = min(self.faults)
        count = len(self.faults)
        first = f"Row {row + 1} is left out: {self.faults[row][1]}."
        others = "1 other row is" if count == 2 else f"{count - 1:,} other rows are"
        return first if count == 1 else f"{first} {others} left out too."


class RowPlaces(Sequence[str]):
    """Makes the engine's messages name the editor's rows."""

    def __init__(self, rows: Sequence[int]):
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return RowPlaces(self._rows[index])
        return f"row {self._rows[index] + 1}"


def parse_cell(text: str) -> Parsed:
    if not text.strip():
        return None
    try:
        return parse_number(text)
    except InputError as error:
        return f"{error} (write decimals with a point)" if "," in text else str(error)


class NumberColumn:
    """The numbers in a column of cells. All the columns of values that use the same rows share its nodes."""

    def __init__(self, texts: Column, progress: Progress):
        self.texts = texts
        self.good = np.zeros(len(texts), dtype=bool)
        """Whether each cell holds a number."""
        self.reasons: dict[int, str] = {}
        """For each cell that holds something else: why it is no number."""
        count = len(texts) // _COMPILED_STRIDE or len(texts) // _PLAIN_STRIDE or 1
        parts = []
        for part in range(count):
            progress(part / count, STAGE)
            parts.append(self._read(slice(part * len(texts) // count, (part + 1) * len(texts) // count)))
        self._numbers = parts[0] if len(parts) == 1 else ExactVector.concatenate(parts)
        self._node_sets: dict[Any, tuple[Nodes | None, list[int], dict[int, int]]] = {}
        self._lock = threading.Lock()

    def _read(self, rows: slice) -> ExactVector:
        """Cells are looked at one by one only in a stretch that holds a bad one."""
        cells = self.texts[rows]
        self.good[rows] = all(cells) or np.fromiter(map(bool, cells), bool, len(cells))
        with suppress(InputError):
            return ExactVector(list(filter(None, cells)))
        for row, cell in enumerate(map(parse_cell, cells), rows.start):
            self.good[row] = isinstance(cell, Fraction)
            if isinstance(cell, str):
                self.reasons[row] = cell
        return ExactVector(list(compress(cells, self.good[rows].tobytes())))

    @property
    def filled(self) -> np.ndarray:
        filled = self.good.copy()
        filled[list(self.reasons)] = True
        return filled

    def numbers(self, chosen: np.ndarray) -> ExactVector:
        """Those of the rows where ``chosen`` is true, which must all hold one."""
        among = chosen[self.good]
        return self._numbers if among.all() else self._numbers.take(np.flatnonzero(among))

    def partly_known(self, chosen: np.ndarray) -> PartlyKnown:
        """The same, where some of the rows may be blank."""
        known = self.good[chosen]
        places = np.where(known, np.cumsum(self.good)[chosen] - 1, len(self._numbers))
        return PartlyKnown(ExactVector.concatenate([self._numbers, ExactVector(["0"])]).take(places), known)

    def repeats(self, chosen: np.ndarray, breaks: Sequence[Fraction] = ()) -> dict[int, int]:
        """For each chosen row whose number stands in an earlier one: that row. A break may stand twice."""
        numbers, rows = self.numbers(chosen), np.flatnonzero(chosen)
        rounded = numbers.rounded
        if (rounded[1:] > rounded[:-1]).all():
            return {}
        order = np.argsort(rounded, kind="stable")
        ties = np.flatnonzero(rounded[order[1:]] == rounded[order[:-1]])
        first: dict[Fraction, int] = {}
        repeats, spare = {}, set(breaks)
        for index in np.union1d(order[ties], order[ties + 1]).tolist():
            number, row = numbers[index], int(rows[index])
            if first.setdefault(number, row) != row:
                if number in spare:
                    spare.remove(number)
                else:
                    repeats[row] = first[number]
        return repeats

    def as_nodes(
        self, chosen: np.ndarray, breaks: tuple[Fraction, ...]
    ) -> tuple[Nodes | None, list[int], dict[int, int]]:
        """The nodes of the chosen rows but for the repeats, their rows, and the repeats."""
        key = np.packbits(chosen).tobytes(), breaks
        with self._lock:
            if key not in self._node_sets:
                repeats, chosen = self.repeats(chosen, breaks), chosen.copy()
                chosen[list(repeats)] = False
                rows = np.flatnonzero(chosen).tolist()
                nodes = Nodes(self.numbers(chosen), places=RowPlaces(rows), breaks=breaks) if rows else None
                self._node_sets = dict(list(self._node_sets.items())[1 - _NODE_SETS_KEPT :])
                self._node_sets[key] = nodes, rows, repeats
            return self._node_sets[key]


def check(
    columns: Mapping[int, NumberColumn],
    excluded: bytes,
    breaks: tuple[Fraction, ...],
    blanks_allowed: bool,
    progress: Progress,
) -> Checked:
    """``columns`` are the nodes, the values and their derivatives, by their places in the study.

    With ``blanks_allowed`` a row with no value is no fault, since it may serve another column.
    """
    nodes, values, *derivatives = columns.values()
    filled = [column.filled for column in columns.values()]
    usable = ~np.frombuffer(excluded, dtype=bool) & np.any(filled[blanks_allowed:], axis=0)
    faults: Faults = {}
    for order, (place, column) in enumerate(columns.items(), -1):
        progress(1.0, STAGE)
        needed = np.any(filled[order + 1 :], axis=0) if order > 0 else True
        lack = (
            f"a higher derivative, but none of order {order}" if order > 0 else ("no value", "no node")[order]
        )
        wrong = usable & needed & ~column.good
        faults |= {
            row: (place, column.reasons.get(row, f"it has {lack}")) for row in np.flatnonzero(wrong).tolist()
        }
        usable &= ~wrong
    distinct, rows, repeats = nodes.as_nodes(usable, breaks)
    faults |= {row: (NODE, f"its node repeats that of row {first + 1}") for row, first in repeats.items()}
    usable[list(repeats)] = False
    if distinct is None:
        return Checked(None, rows, faults, repeats)
    progress(1.0, STAGE)
    slopes = [column.partly_known(usable) for column in derivatives]
    return Checked(Problem(distinct, values.numbers(usable), slopes), rows, faults, repeats)
