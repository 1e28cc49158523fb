"""A study as workers see it: its cells become a ``Problem`` once, off the GUI thread. No Qt."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector, nearest_double, parse_number
from newtonhra.errors import InputError
from newtonhra.problem import Nodes, Problem
from newtonhra.progress import Progress, silent

from .contents import NODE, VALUE, Column, Study

_STAGE = "Checking the table"
_STRIDE = 2048

Parsed = Fraction | str | None
"""A cell's number, the reason why it has none, or ``None`` where it is empty."""


@dataclass(frozen=True, eq=False)
class Checked:
    """What the cells amount to. A row with a fault is left out, so that the rest stay usable."""

    problem: Problem | None
    """``None`` where no row can be used."""
    rows: Sequence[int]
    """The editor's row for each of the problem's rows, ascending."""
    faults: Mapping[int, tuple[int, str]]
    """For each row left out for a fault: the column, and the reason."""
    parsed: tuple[tuple[Column, list[Parsed]], ...] = field(repr=False)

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


class Snapshot:
    """One state of the study, safe to hand to any thread.

    Snapshots of the same cells share one ``Problem`` object, and those of the same nodes one ``Nodes``
    object, so a result may be cached by their identity. Methods that take ``progress`` are for workers.
    """

    def __init__(self, study: Study, previous: Snapshot | None = None):
        self.study = study
        self._check: _SharedCheck
        if previous is not None and previous.study.has_data_of(study):
            self._check = previous._check
        else:
            self._check = _SharedCheck(study, previous._check if previous else None)

    def checked(self, progress: Progress = silent) -> Checked:
        return self._check.get(progress)

    def checked_if_ready(self) -> Checked | None:
        """The check, if a worker has made it. Never waits, so the GUI thread may call it."""
        return self._check.result

    def problem(self, progress: Progress = silent) -> Problem:
        """The usable rows. Raises ``InputError`` where there are none."""
        checked = self.checked(progress)
        if checked.problem is None:
            advice = checked.warning or "Type or paste nodes and values, or open a file or an example."
            raise InputError(f"There is no row to interpolate. {advice}")
        return checked.problem

    def rows(self, progress: Progress = silent) -> Sequence[int]:
        """The editor's row for each of the problem's rows."""
        return self.checked(progress).rows

    def deltas(self, progress: Progress = silent) -> list[str]:
        """δ_i for each of the problem's rows, as exact text."""
        return [self.study.deltas[row] or "0" for row in self.rows(progress)]


class _SharedCheck:
    def __init__(self, study: Study, previous: _SharedCheck | None):
        self._study = study
        self._lock = threading.Lock()
        # Read in this order: a worker sets the result before it drops the earlier one.
        earlier = previous._earlier if previous else None
        self._earlier: Checked | None = (previous.result if previous else None) or earlier
        self.result: Checked | None = None

    def get(self, progress: Progress) -> Checked:
        while not self._lock.acquire(timeout=0.05):
            progress(0.0, _STAGE)  # a job that waits for another can still be cancelled
        try:
            if self.result is None:
                self.result = _check(self._study, self._earlier, progress)
                self._earlier = None
            return self.result
        finally:
            self._lock.release()


def parse_cell(text: str) -> Parsed:
    if not text.strip():
        return None
    try:
        return parse_number(text)
    except InputError as error:
        return f"{error} (write decimals with a point)" if "," in text else str(error)


def _parse_column(
    texts: Column, known: tuple[Column, list[Parsed]] | None, progress: Progress
) -> list[Parsed]:
    """Only the cells between the first and the last that changed are parsed again."""
    old_texts, old = known or ((), [])
    if texts is old_texts:
        return old
    head, tail = _shared_ends(texts, old_texts)
    parsed = old[:head]
    for start in range(head, len(texts) - tail, _STRIDE):
        progress(start / len(texts), _STAGE)
        parsed += [parse_cell(text) for text in texts[start : min(start + _STRIDE, len(texts) - tail)]]
    parsed += old[len(old) - tail :]
    return parsed


def _shared_ends(new: Column, old: Column) -> tuple[int, int]:
    shortest = min(len(new), len(old))
    head = next((i for i, (a, b) in enumerate(zip(new, old, strict=False)) if a != b), shortest)
    backwards = zip(reversed(new), reversed(old), strict=False)
    tail = next((i for i, (a, b) in zip(range(shortest - head), backwards, strict=False) if a != b), None)
    return head, shortest - head if tail is None else tail


def _fault(cells: tuple[Parsed, ...]) -> tuple[int, str] | None:
    for column, cell in enumerate(cells):
        if isinstance(cell, str):
            return column, cell
        if cell is None and column <= VALUE:
            return column, "it has no node" if column == NODE else "it has no value"
        if cell is None and any(later is not None for later in cells[column:]):
            return column, f"it has a higher derivative, but none of order {column - VALUE}"
    return None


def repeated_rows(nodes: list[Any], rows: list[int]) -> dict[int, int]:
    """For each row whose node stands in an earlier row: that row. Doubles narrow down the search."""
    rounded = np.array([nearest_double(nodes[row]) for row in rows])
    order = np.argsort(rounded, kind="stable")
    ties = np.flatnonzero(rounded[order[1:]] == rounded[order[:-1]])
    first: dict[Fraction, int] = {}
    suspects = (rows[index] for index in np.union1d(order[ties], order[ties + 1]).tolist())
    return {row: earlier for row in suspects if (earlier := first.setdefault(nodes[row], row)) != row}


def _check(study: Study, earlier: Checked | None, progress: Progress) -> Checked:
    known = dict(enumerate(earlier.parsed)) if earlier else {}
    parsed = [_parse_column(texts, known.get(k), progress) for k, texts in enumerate(study.columns)]
    rows: list[int] = []
    faults: dict[int, tuple[int, str]] = {}
    for row, cells in enumerate(zip(*parsed, strict=True)):
        if row % _STRIDE == 0:
            progress(row / study.row_count, _STAGE)
        if study.excluded[row]:
            continue
        if len(cells) == 2 and type(cells[NODE]) is type(cells[VALUE]) is Fraction:
            rows.append(row)
        elif any(cell is not None for cell in cells):
            if fault := _fault(cells):
                faults[row] = fault
            else:
                rows.append(row)

    unchanged_nodes = earlier is not None and earlier.parsed[NODE][1] is parsed[NODE] and earlier.rows == rows
    nodes: Any = earlier.problem.nodes if unchanged_nodes and earlier and earlier.problem else None
    if nodes is None:
        repeats = repeated_rows(parsed[NODE], rows)
        faults |= {row: (NODE, f"its node repeats that of row {first + 1}") for row, first in repeats.items()}
        rows = [row for row in rows if row not in repeats] if repeats else rows

    def vector(kind: type[ExactVector], column: int) -> ExactVector:
        progress(1.0, _STAGE)
        made = kind([parsed[column][row] for row in rows], places=RowPlaces(rows))
        # The last written digit is a property of the text, which the fractions have lost.
        sample = [study.columns[column][row] for row in rows[:: len(rows) // 64 + 1]]
        made.resolution = ExactVector(sample).resolution
        return made

    problem = None
    if rows:
        derivatives = [[column[row] for row in rows] for column in parsed[VALUE + 1 :]]
        problem = Problem(nodes or vector(Nodes, NODE), vector(ExactVector, VALUE), derivatives)
    return Checked(problem, rows, faults, tuple(zip(study.columns, parsed, strict=True)))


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
