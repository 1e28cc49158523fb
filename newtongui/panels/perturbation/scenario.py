"""One state of the tab as workers see it, and what successive states share. No Qt."""

from __future__ import annotations

import threading
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from newtonhra.arithmetic import ExactVector
from newtonhra.perturbation import Effects, PerturbationModel, PerturbationStudy, influence, pattern_deltas
from newtonhra.progress import Progress

from ...study import Snapshot
from .deltas import MOST_INFLUENTIAL, OWN, Choice, exact_delta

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
        self.model, self.effects = Memo(), Memo()
        self.sweep, self.bound = Memo(), Memo()
        self.points, self.original = Memo(), Memo()


class Scenario:
    """The readouts, the plots and the exports of one state all draw on this one study."""

    def __init__(self, snapshot: Snapshot, choice: Choice, shared: Shared):
        self.snapshot, self.choice, self.shared = snapshot, choice, shared
        self._study = Memo()

    def model(self, progress: Progress) -> PerturbationModel:
        nodes = self.snapshot.problem(progress).nodes
        return self.shared.model.get(nodes, lambda: PerturbationModel(nodes), progress)

    def effects(self, progress: Progress) -> Effects:
        problem = self.snapshot.problem(progress)
        return self.shared.effects.get(problem, lambda: Effects(problem), progress)

    def study(self, progress: Progress) -> PerturbationStudy:
        model = self.model(progress)
        return self._study.get(model, lambda: model.study(self._deltas(model, progress), progress), progress)

    def single_index(self, progress: Progress) -> int | None:
        """Which node the pattern ``single`` moves; ``None`` if the chosen row is not in use."""
        if self.choice.row == MOST_INFLUENTIAL:
            return int(influence(self.model(progress), progress).of_nodes.argmax())
        return index_of_row(self.snapshot.rows(progress), self.choice.row - 1)

    def _deltas(self, model: PerturbationModel, progress: Progress) -> Any:
        choice = self.choice
        if choice.pattern == OWN:
            return ExactVector(map(exact_delta, self.snapshot.deltas(progress)))
        index = self.single_index(progress) if choice.pattern == "single" else 0
        if index is None:
            return np.zeros(len(model.nodes))
        return pattern_deltas(model, choice.pattern, choice.theta, choice.seed, index, progress)


def index_of_row(rows: Sequence[int], row: int) -> int | None:
    index = bisect_left(rows, row)
    return index if index < len(rows) and rows[index] == row else None
