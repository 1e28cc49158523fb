"""A two-way study as workers see it: its cells become one surface, which every view shares. No Qt."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeVar

from newtonhra.errors import InputError
from newtonhra.progress import Progress, silent
from newtonhra.surface import GridProblem, Surface, is_blank

from ..study import Sheet, Study, parse_cell
from . import KEY

T = TypeVar("T")

OPTIONS = {"window": "auto", "log_x": False, "log_y": False, "log_values": False, "precision": ""}
"""The settings that shape the surface, with their defaults."""
EMPTY_HINT = (
    "Type the headings along the first row and column, and the values between them. Or paste a table."
)
_KEPT = 2


@dataclass
class Source:
    """Rows and columns with no usable heading are left out, and a cell that is no number is a hole."""

    sheet: Sheet
    options: dict[str, Any]
    """The keywords of ``interpolate2d``."""
    _results: dict[Hashable, Any] = field(default_factory=dict)
    _lock: Any = field(default_factory=threading.RLock)

    def shared(self, key: Hashable, compute: Callable[[], T], progress: Progress) -> T:
        """Computed once for this table and these options, by whichever worker asks first."""
        while not self._lock.acquire(timeout=0.05):
            progress(0.0, "Building the surface")  # a job that waits for another can still be cancelled
        try:
            if key not in self._results:
                self._results[key] = compute()
            return self._results[key]
        finally:
            self._lock.release()

    @property
    def is_blank(self) -> bool:
        return not (any(self.sheet.x) and any(self.sheet.y) and any(map(any, self.sheet.cells)))

    def usable(self, progress: Progress) -> Usable:
        return self.shared("usable", lambda: _usable(self.sheet, progress), progress)

    def surface(self, progress: Progress, ready: bool = True) -> Surface:
        """``ready`` has its neighbours chosen, which its coefficients do not need."""
        surface = self.shared(
            "surface", lambda: Surface(self.usable(progress).problem, **self.options), progress
        )
        if ready:
            self.shared("neighbours", lambda: surface.patchwork(progress), progress)
        return surface


@dataclass(frozen=True)
class Usable:
    sheet: Sheet
    problem: GridProblem
    rows: Sequence[int]
    columns: Sequence[int]
    """The study's row and column for each of the problem's."""
    warnings: tuple[str, ...]


_recent: list[Source] = []
_recent_lock = threading.Lock()


def source_of(study: Study) -> Source:
    """Quick, and the same object while the table and its options stay the same."""
    if study.grid is None:
        raise InputError("The study holds no two-way table.")
    stored = study.settings.get(KEY, {})
    given = {
        name: stored[name] if type(stored.get(name)) is type(usual) else usual
        for name, usual in OPTIONS.items()
    }
    log = "".join(
        scale for scale, name in zip("xyz", ("log_x", "log_y", "log_values"), strict=True) if given[name]
    )
    options, sheet = (
        {"window": given["window"], "log": log, "precision": given["precision"]},
        study.grid.sheet,
    )
    with _recent_lock:
        known = next(
            (source for source in _recent if source.sheet is sheet and source.options == options), None
        )
        if known is None:
            _recent[:] = [known := Source(sheet, options), *_recent[: _KEPT - 1]]
        return known


def heading_faults(headings: Sequence[str], word: str) -> dict[int, str]:
    """For each heading that is typed but cannot be used: why."""
    faults: dict[int, str] = {}
    first: dict[Fraction, int] = {}
    for index, number in enumerate(map(parse_cell, headings)):
        if isinstance(number, str):
            faults[index] = number
        elif number is not None and first.setdefault(number, index) != index:
            faults[index] = f"its heading repeats that of {word} {first[number] + 1}"
    return faults


def cell_fault(text: str) -> str:
    return "" if is_blank(text) or not isinstance(reason := parse_cell(text), str) else reason


def _usable(sheet: Sheet, progress: Progress) -> Usable:
    warnings, kept = [], []
    for word, headings, has_values in (
        ("row", sheet.x, lambda row: any(sheet.cells[row])),
        ("column", sheet.y, lambda column: any(line[column] for line in sheet.cells)),
    ):
        faults, blank = (
            heading_faults(headings, word),
            {k for k, text in enumerate(headings) if not text.strip()},
        )
        faults |= {index: "it has no heading" for index in blank if has_values(index)}
        warnings += [
            f"{word.title()} {index + 1} is left out: {faults[index]}." for index in sorted(faults)[:3]
        ]
        kept.append([index for index in range(len(headings)) if index not in faults and index not in blank])
    rows, columns = kept
    if not (rows and columns):
        raise InputError(" ".join([*warnings, EMPTY_HINT]))
    sheet = sheet.without(set(range(len(sheet.x))) - set(rows), set(range(len(sheet.y))) - set(columns))
    progress(0.0, "Checking the table")
    try:
        problem = GridProblem.of_table(sheet)
    except InputError as error:
        cells = []
        for done, line in enumerate(sheet.cells):
            progress(done / len(rows), "Checking the table")
            cells.append(tuple("-" if cell_fault(text) else text for text in line))
        sheet = replace(sheet, cells=tuple(cells))
        problem = GridProblem.of_table(sheet)
        warnings.append(f"{error} Such a cell counts as a hole.")
    return Usable(sheet, problem, rows, columns, tuple(warnings))


def script_start(source: Source) -> list[str]:
    """Python that defines ``s``, the surface. Cells that cannot be used are written as holes."""
    sheet = source.usable(silent).sheet
    return [
        f"x = {list(sheet.x)!r}",
        f"y = {list(sheet.y)!r}",
        "values = [",
        *(f"    {list(line)!r}," for line in sheet.cells),
        "]",
        f"problem = newtonhra.GridProblem(x, y, values, own_lists={sheet.own_lists}, names={sheet.names!r})",
        f"s = newtonhra.interpolate2d(problem, **{source.options!r})",
    ]
