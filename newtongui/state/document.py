"""The one open study, changed only by commands that can be undone."""

from __future__ import annotations

import enum
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from ..study import (
    NODE,
    Inputs,
    Snapshot,
    Study,
    curve_inputs,
    curve_settings,
    same_curves,
    uncertainty_inputs,
)

MAX_UNDO_STEPS = 2_000
MAX_UNDO_CELLS = 50_000_000
"""Each step holds the columns it replaced, so a long table keeps fewer steps."""
_QUESTIONS = {
    ("interpolant", "points"),
    ("interpolant", "targets"),
    ("perturbation", "point"),
    ("surface", "x"),
    ("surface", "y"),
}
_LONGEST_QUESTION = 100
"""Characters. A longer list of points is work."""


class Part(enum.Flag):
    """The parts of a study that a change can touch."""

    NOTHING = 0
    NODES = enum.auto()
    """The node column, which rows exist or are excluded, or the breaks at which a node may repeat."""
    VALUES = enum.auto()
    """The active values, their derivatives, or the grid. A row needs a value, so nodes may go too."""
    CELLS = enum.auto()
    """Those of any column, active or not."""
    COLUMNS = enum.auto()
    """Their roles, which are shown, or which is active."""
    UNCERTAINTY = enum.auto()
    """What is stated of the nodes or of the active values."""
    CURVE = enum.auto()
    """Whatever makes ``Snapshot.curve``: the data, the curve's settings and the stated uncertainty."""
    DELTAS = enum.auto()
    """The moves of nodes or values."""
    FORMULA = enum.auto()
    LABELS = enum.auto()
    """Column names, time axis, title or notes."""
    SETTINGS = enum.auto()
    DATA = NODES | VALUES
    """Whatever makes the ``Problem``."""
    ALL = DATA | CELLS | COLUMNS | UNCERTAINTY | CURVE | DELTAS | FORMULA | LABELS | SETTINGS


def _node_inputs(study: Study, _: int) -> Inputs:
    return Inputs([study.columns[NODE], study.excluded], curve_settings(study).get("breaks"))


def _value_inputs(study: Study, column: int) -> Inputs:
    places = [column, *study.derivative_columns(column)]
    return Inputs([study.grid, *(study.columns[k] for k in places)], places, len(study.value_columns) > 1)


def _move_inputs(study: Study) -> Inputs:
    return Inputs(list(study.moves.values()), list(study.moves))


@dataclass(frozen=True)
class Change:
    """What differs between two studies."""

    parts: Part
    settings: frozenset[tuple[str, str]] = frozenset()
    """The (panel, name) of each setting that changed."""
    live: bool = False
    """One step of a drag: more will probably follow at once."""
    opened: bool = False
    """Other data took the place of the old, so views should zoom out."""

    @classmethod
    def between(cls, old: Study, new: Study, live: bool = False, opened: bool = False) -> Change:
        settings = frozenset(
            (panel, name)
            for panel in {*old.settings, *new.settings}
            for before, after in [(old.settings.get(panel, {}), new.settings.get(panel, {}))]
            if before is not after
            for name in {*before, *after}
            if before.get(name, ...) != after.get(name, ...)
        )
        labels = [(study.names, study.time_axis, study.title, study.notes) for study in (old, new)]

        is_same_curve = same_curves(old, new)

        def differ(inputs: Callable[[Study, int], Inputs]) -> bool:
            return not is_same_curve and inputs(old, old.active) != inputs(new, new.active)

        touched = {
            Part.NODES: differ(_node_inputs),
            Part.VALUES: differ(_value_inputs),
            Part.CELLS: differ(lambda study, _: Inputs(study.columns)),
            Part.COLUMNS: (old.roles, old.active) != (new.roles, new.active),
            Part.UNCERTAINTY: differ(uncertainty_inputs),
            Part.CURVE: differ(curve_inputs),
            Part.DELTAS: _move_inputs(old) != _move_inputs(new),
            Part.FORMULA: old.formula != new.formula,
            Part.LABELS: labels[0] != labels[1] or old.active != new.active,
            Part.SETTINGS: bool(settings),
        }
        parts = Part(sum(part.value for part, differs in touched.items() if differs))
        return cls(Part.ALL if opened else parts, settings, live, opened)


def _is_work(saved: Study, study: Study) -> bool:
    change = Change.between(saved, study)
    return bool(change.parts & ~Part.SETTINGS) or not all(
        (panel, name) in _QUESTIONS and len(str(study.settings.get(panel, {}).get(name))) <= _LONGEST_QUESTION
        for panel, name in change.settings
    )


@dataclass(frozen=True, eq=False)
class Command:
    """One named step of the undo history."""

    text: str
    before: Study
    after: Study
    opened: bool = False

    @property
    def cells(self) -> int:
        before, after = self.before, self.after
        kept = {id(column) for column in (*after.columns, *after.moves.values())}
        lost = sum(len(c) for c in (*before.columns, *before.moves.values()) if id(c) not in kept)
        return lost if before.grid is None else lost + before.grid.cells_not_in(after.grid)


class Document(QObject):
    """Holds the study and its history. Lives on the GUI thread; workers get :attr:`snapshot`.

    Consecutive commands with the same ``merge`` key are one undo step, until :meth:`end_merge`. Give one
    for each step of a drag, and call ``end_merge`` when the mouse is released.
    """

    changed = Signal(object)
    """A :class:`Change`, after every command, undo and redo that altered something."""
    history_changed = Signal()
    """What can be undone, or whether the study is saved, may have changed."""
    row_pointed_at = Signal(int)
    """A view asks the editor to show this row."""

    def __init__(self, study: Study | None = None, parent: QObject | None = None):
        super().__init__(parent)
        self._study = self._saved = study or Study.of()
        self._snapshot = Snapshot(self._study)
        self._done: list[tuple[Command, int]] = []
        self._undone: list[tuple[Command, int]] = []
        self._merge: Hashable = None
        self._batching = False
        self._never_saved = False
        self._compared = self._saved, self._study, False
        self.opening = 0
        """Counts the calls of :meth:`open`, so that a late job can tell that its study is gone."""

    @property
    def study(self) -> Study:
        return self._study

    @property
    def snapshot(self) -> Snapshot:
        """The present state, for a worker. Take it on the GUI thread."""
        return self._snapshot

    def apply(self, text: str, study: Study, merge: Hashable = None, opened: bool = False) -> None:
        """Make ``study`` the present one, as an undo step named ``text``."""
        if self._batching:
            self._study = study
            return
        before = self._study
        if not (change := Change.between(before, study)).parts:
            return
        merging = merge is not None and merge == self._merge
        command = Command(text, self._done.pop()[0].before if merging else before, study, opened)
        self._done.append((command, command.cells))
        self._undone.clear()
        self._merge = merge
        self._forget_oldest()
        parts = Part.ALL if opened else change.parts
        self._publish(study, Change(parts, change.settings, merge is not None, opened))

    def end_merge(self) -> None:
        """The drag is over: the next command starts a new undo step."""
        self._merge = None

    @contextmanager
    def batch(self, text: str, merge: Hashable = None) -> Iterator[None]:
        """Several commands as one undo step and one ``changed`` signal. An exception discards them all."""
        before, nested = self._study, self._batching
        self._batching = True
        try:
            yield
            after = self._study
        finally:
            self._study, self._batching = before, nested
        self.apply(text, after, merge)

    def set_cell(self, row: int, column: int, text: str) -> None:
        self.apply(f"edit row {row + 1}", self._study.with_cell(row, column, text))

    def move_node(self, row: int, node: str | None = None, value: str | None = None) -> None:
        """One step of dragging the point of this editor row. ``None`` leaves a cell as typed."""
        study = self._study
        for column, text in (NODE, node), (study.active, value):
            if text is not None:
                study = study.with_cell(row, column, text)
        self.apply(f"move row {row + 1}", study, merge=("move", row))

    def set_deltas(self, texts: Mapping[int, str], merge: Hashable = None, text: str = "change δ") -> None:
        """Change δ for these editor rows. To change θ in the same step, use :meth:`batch`."""
        self.apply(text, self._study.with_deltas(texts), merge)

    def set_settings(
        self, panel: str, values: Mapping[str, Any], merge: Hashable = None, text: str = ""
    ) -> None:
        """Change some of a panel's settings."""
        text = text or "change " + ", ".join(values).replace("_", " ")
        self.apply(text, self._study.with_settings(panel, values), merge)

    def set_formula(self, formula: str) -> None:
        self.apply("change formula", replace(self._study, formula=formula))

    def open(self, study: Study, saved: bool = True) -> None:
        """Start afresh on another study, with no history."""
        self.opening += 1
        self._done.clear()
        self._undone.clear()
        self._merge = None
        self._saved, self._never_saved = study, not saved
        self._show(study, opened=True)

    @property
    def undo_text(self) -> str | None:
        return self._done[-1][0].text if self._done else None

    @property
    def redo_text(self) -> str | None:
        return self._undone[-1][0].text if self._undone else None

    def undo(self) -> None:
        if self._done:
            self.end_merge()
            self._undone.append(step := self._done.pop())
            self._show(step[0].before, opened=step[0].opened)

    def redo(self) -> None:
        if self._undone:
            self.end_merge()
            self._done.append(step := self._undone.pop())
            self._show(step[0].after, opened=step[0].opened)

    @property
    def is_modified(self) -> bool:
        """Whether closing would lose work. A point that was merely looked up is none."""
        if self._never_saved or self._study is self._saved:
            return self._never_saved
        if self._compared[0] is not self._saved or self._compared[1] is not self._study:
            self._compared = self._saved, self._study, _is_work(self._saved, self._study)
        return self._compared[2]

    def mark_saved(self, study: Study) -> None:
        """This study is now on disk. The user may have gone on editing while it was written."""
        self._saved, self._never_saved = study, False
        self.end_merge()
        self.history_changed.emit()

    def _show(self, study: Study, opened: bool = False) -> None:
        self._publish(study, Change.between(self._study, study, opened=opened))

    def _publish(self, study: Study, change: Change) -> None:
        self._study = study
        self._snapshot = Snapshot(study, None if change.opened else self._snapshot)
        self.changed.emit(change)
        self.history_changed.emit()

    def _forget_oldest(self) -> None:
        del self._done[:-MAX_UNDO_STEPS]
        cells = sum(cost for _, cost in self._done)
        while cells > MAX_UNDO_CELLS and len(self._done) > 1:
            cells -= self._done.pop(0)[1]
