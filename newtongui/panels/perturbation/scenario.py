"""One state of the tab as workers see it, and what successive states share. No Qt."""

from __future__ import annotations

import threading
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from newtonhra.arithmetic import ExactVector
from newtonhra.perturbation import (
    Effects,
    Moves,
    PerturbationModel,
    PerturbationStudy,
    influence,
    pattern_deltas,
    value_pattern,
)
from newtonhra.progress import Progress, silent
from newtonhra.uncertainty import GapSurvey

from ...study import Snapshot
from .deltas import MOST_INFLUENTIAL, OWN, STILL, Choice, own_deltas

T = TypeVar("T")


class Memo:
    """Keeps the latest value. Of two workers that want it, one makes it while the other waits."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._kept: tuple[Any, Any, Any] | None = None

    def get(self, owner: object, make: Callable[[], T], progress: Progress, key: Any = None) -> T:
        """The value for this very ``owner`` and an equal ``key``."""
        while not self._lock.acquire(timeout=0.05):
            progress(0.0, "Perturbing the nodes")  # a job that waits for another can still be cancelled
        try:
            if self._kept is None or self._kept[0] is not owner or self._kept[1] != key:
                self._kept = owner, key, make()
            return self._kept[2]
        finally:
            self._lock.release()


class Shared:
    """What need not be computed again while a slider moves."""

    def __init__(self) -> None:
        self.model, self.effects, self.survey = Memo(), Memo(), Memo()
        self.sweep, self.bound = Memo(), Memo()
        self.points, self.original = Memo(), Memo()
        self.own: dict[str, tuple[Sequence[str], ExactVector]] = {}
        """The δ that were last read from the rows, for nodes and for values."""


class Scenario:
    """The readouts, the plots and the exports of one state all draw on this one study."""

    def __init__(self, snapshot: Snapshot, choice: Choice, shared: Shared, of_values: Choice | None = None):
        self.snapshot, self.choice, self.shared = snapshot, choice, shared
        self.of_values = of_values or Choice.of(snapshot.study, {}, snapshot.study.active)
        self._study, self._value_moves = Memo(), Memo()

    def model(self, progress: Progress) -> PerturbationModel:
        curve, absolute = self.snapshot.curve(progress), self.choice.absolute
        return self.shared.model.get(curve, lambda: PerturbationModel(curve, absolute), progress, absolute)

    def effects(self, progress: Progress) -> Effects:
        curve = self.snapshot.curve(progress)
        return self.shared.effects.get(curve, lambda: Effects(curve), progress)

    def survey(self, progress: Progress) -> GapSurvey:
        curve = self.snapshot.curve(progress)
        return self.shared.survey.get(curve, lambda: GapSurvey(curve, progress), progress)

    def study(self, progress: Progress) -> PerturbationStudy:
        model = self.model(progress)
        return self._study.get(
            model, lambda: model.study(self._deltas(self.choice, progress), progress), progress
        )

    def value_moves(self, progress: Progress) -> Moves | None:
        choice = self.of_values
        if choice.pattern == STILL:
            return None
        return self._value_moves.get(
            choice, lambda: Moves(self._deltas(choice, progress), choice.absolute), progress
        )

    def single_index(self, progress: Progress, choice: Choice | None = None) -> int | None:
        """Which node or value the pattern ``single`` moves; ``None`` if the chosen row is not in use."""
        choice = choice or self.choice
        if choice.row != MOST_INFLUENTIAL:
            return index_of_row(self.snapshot.rows(progress), choice.row - 1)
        if choice.what == "node":
            return int(influence(self.model(progress), progress).of_nodes.argmax())
        found = self.survey(progress).sensitivities
        return int(found.rows.flat[np.abs(found.to_values).argmax()])

    def _deltas(self, choice: Choice, progress: Progress) -> Any:
        if choice.pattern == OWN:
            texts = self.snapshot.moves(progress, choice.column, choice.absolute)
            deltas = own_deltas(texts, self.shared.own.get(choice.what))
            self.shared.own[choice.what] = texts, deltas
            return deltas
        count = len(self.snapshot.problem(progress))
        index = self.single_index(progress, choice) if choice.pattern == "single" else 0
        if index is None:
            return np.zeros(count)
        if choice.what == "value":
            return value_pattern(count, choice.pattern, choice.theta, choice.seed, index)
        return pattern_deltas(
            self.model(progress), choice.pattern, choice.theta, choice.seed, index, progress
        )

    def script_lines(self) -> list[str]:
        """Python that defines ``p``, ``model``, ``study`` and ``value_moves``."""
        nodes, values = self.choice, self.of_values
        lines = [
            "p = newtonhra.interpolate(problem, **options)",
            f"model = newtonhra.PerturbationModel(p{', absolute=True' * nodes.absolute})",
        ]
        if nodes.pattern != OWN or nodes.absolute:  # the script's preamble has the relative δ of the rows
            lines.append(f"deltas = {self._deltas_in_python(nodes)}")
        moves = f"newtonhra.Moves({self._deltas_in_python(values)}, absolute={values.absolute})"
        return [
            *lines,
            "study = model.study(deltas)",
            f"value_moves = {None if values.pattern == STILL else moves}",
        ]

    def _deltas_in_python(self, choice: Choice) -> str:
        if choice.pattern == OWN:
            return repr(self.snapshot.moves(silent, choice.column, choice.absolute))
        option = f", seed={choice.seed}" if choice.pattern == "random" else ""
        if choice.pattern == "single" and (choice.row, choice.what) == (MOST_INFLUENTIAL, "node"):
            option = ", row=newtonhra.influence(model).of_nodes.argmax()"
        elif choice.pattern == "single":
            if (index := self.single_index(silent, choice)) is None:
                return "[0] * len(problem)"
            option = f", row={index}"
        call = "pattern_deltas(model" if choice.what == "node" else "value_pattern(len(problem)"
        return f"newtonhra.{call}, {choice.pattern!r}, {choice.theta!r}{option})"


def index_of_row(rows: Sequence[int], row: int) -> int | None:
    index = bisect_left(rows, row)
    return index if index < len(rows) and rows[index] == row else None
