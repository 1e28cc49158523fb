"""A study as workers see it: its problems, curves and verdict are each made once. No Qt."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeVar

from newtonhra.errors import InputError
from newtonhra.problem import Problem
from newtonhra.progress import Progress, silent

from .checking import STAGE, Checked, NumberColumn, check
from .contents import Study
from .curve_settings import CURVE_KEY, curve_keywords, curve_settings, declared_breaks
from .roles import NODE

if TYPE_CHECKING:
    from newtonhra.verdict import Trust

T = TypeVar("T")

_TABLE_FIELDS = {field.name for field in fields(Study)} - {"settings", "deltas", "other_moves"}


class Inputs:
    """What a result follows from. Long columns are compared by identity, so this takes constant time."""

    def __init__(self, held: Sequence[object], *plain: object):
        self.held, self.plain = held, plain

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Inputs)
            and self.plain == other.plain
            and list(map(id, self.held)) == list(map(id, other.held))
        )


def problem_inputs(study: Study, column: int) -> Inputs:
    places = [NODE, column, *study.derivative_columns(column)]
    breaks = (settings := curve_settings(study)).get("breaks"), "breaks" in settings and study.time_axis
    held = [study.excluded, *(study.columns[place] for place in places)]
    return Inputs(held, places, breaks, len(study.value_columns) > 1)


def uncertainty_inputs(study: Study, column: int) -> Inputs:
    places = [study.uncertainty_column(owner) for owner in (NODE, column)]
    held = [None if place is None else study.columns[place] for place in places]
    return Inputs(held, study.stated(NODE), study.stated(column))


def curve_inputs(study: Study, column: int) -> Inputs:
    parts = problem_inputs(study, column), uncertainty_inputs(study, column)
    return Inputs([study.grid], *parts, curve_settings(study), study.time_axis)


def same_curves(old: Study, new: Study) -> bool:
    """A quick test that holds at each step of a slider: only moves, or other tabs' settings, differ."""
    return old.settings.get(CURVE_KEY) is new.settings.get(CURVE_KEY) and all(
        getattr(old, name) is getattr(new, name) for name in _TABLE_FIELDS
    )


class _Once:
    """One result. Of two workers that want it, one makes it while the other waits."""

    def __init__(self, inputs: Inputs, generation: int):
        self.inputs, self.generation = inputs, generation
        self.result: Any = None
        self._lock = threading.Lock()

    def get(self, make: Callable[[], T], progress: Progress) -> T:
        while not self._lock.acquire(timeout=0.05):
            progress(0.0, STAGE)  # a job that waits for another can still be cancelled
        try:
            if self.result is None:
                self.result = make()
            return self.result
        finally:
            self._lock.release()


class Snapshot:
    """One state of the study, safe to hand to any thread.

    Successive snapshots share each result whose inputs have not changed, and columns with the same rows
    share one ``Nodes`` object, so further results may be cached by their identity. Methods that take
    ``progress`` are for workers. ``column`` is one of values, by default the active one.
    """

    def __init__(self, study: Study, previous: Snapshot | None = None):
        self.study = study
        self._generation: int = previous._generation + 1 if previous else 0
        self._newest: dict[Hashable, _Once] = previous._newest if previous else {}
        self._lock: threading.Lock = previous._lock if previous else threading.Lock()
        self._own: dict[Hashable, _Once] = (
            previous._own if previous and same_curves(previous.study, study) else {}
        )

    def _once(self, kind: str, column: int, inputs: Callable[[Study, int], Inputs]) -> _Once:
        key = kind, column
        if key not in self._own:
            wanted = inputs(self.study, column)
            with self._lock:
                once = newest = self._newest.get(key)
                if once is None or once.inputs != wanted:
                    once = _Once(wanted, self._generation)
                once = self._own.setdefault(key, once)
                if newest is None or newest.generation <= self._generation:
                    self._newest[key], once.generation = once, self._generation
        return self._own[key]

    def _column(self, column: int | None) -> int:
        return self.study.active if column is None else column

    def numbers(self, column: int, progress: Progress = silent) -> NumberColumn:
        """The numbers in any column."""
        once = self._once("numbers", column, lambda study, column: Inputs([study.columns[column]]))
        return once.get(lambda: NumberColumn(self.study.columns[column], progress), progress)

    def checked(self, progress: Progress = silent, column: int | None = None) -> Checked:
        study, column = self.study, self._column(column)

        def make() -> Checked:
            places = NODE, column, *study.derivative_columns(column)
            columns = {place: self.numbers(place, progress) for place in places}
            return check(
                columns, study.excluded, declared_breaks(study), len(study.value_columns) > 1, progress
            )

        return self._once("checked", column, problem_inputs).get(make, progress)

    def checked_if_ready(self, column: int | None = None) -> Checked | None:
        """The check, if a worker has made it. Never waits, so the GUI thread may call it."""
        return self._once("checked", self._column(column), problem_inputs).result

    def problem(self, progress: Progress = silent, column: int | None = None) -> Problem:
        """The usable rows. Raises ``InputError`` where there are none."""
        checked = self.checked(progress, column)
        if checked.problem is None:
            advice = checked.warning or "Type or paste nodes and values, or open a file or an example."
            where = f" in {self.study.names[self._column(column)]}" * (len(self.study.value_columns) > 1)
            raise InputError(f"There is no row to interpolate{where}. {advice}")
        return checked.problem

    def rows(self, progress: Progress = silent, column: int | None = None) -> Sequence[int]:
        """The editor's row for each of the problem's rows."""
        return self.checked(progress, column).rows

    def moves(self, progress: Progress, column: int, absolute: bool = False) -> list[str]:
        """The move of this column in each of the active problem's rows, as exact text."""
        moves = self.study.moves_of(column, absolute)
        return [moves[row] or "0" for row in self.rows(progress)]

    def deltas(self, progress: Progress = silent) -> list[str]:
        return self.moves(progress, NODE)

    def stated(self, progress: Progress = silent, column: int | None = None) -> tuple[Any, Any]:
        """The ``StatedUncertainty`` of the problem's nodes and that of its values, or ``None``."""
        study, column = self.study, self._column(column)

        def of(owner: int) -> Any:
            stated, place = study.stated(owner), study.uncertainty_column(owner)
            cells = () if place is None else study.columns[place]
            if not (stated.figure or any(cells)):
                return None
            from newtonhra.estimation import StatedUncertainty

            size = stated.figure or [cells[row] for row in self.rows(progress, column)]
            return StatedUncertainty(size, stated.limits)

        return of(NODE), of(column)

    def uncertainties(self, progress: Progress = silent, column: int | None = None) -> tuple[Any, Any]:
        """The standard uncertainty of each of the problem's nodes and of each of its values, or ``None``."""

        def make() -> tuple[Any, Any]:
            from newtonhra.estimation import standard_uncertainties

            problem = self.problem(progress, column)
            parts = zip(
                self.stated(progress, column), (problem.nodes, problem.values), ("node", "value"), strict=True
            )
            nodes, values = (
                stated and standard_uncertainties(stated, data, what, problem.nodes.places)
                for stated, data, what in parts
            )
            return nodes, values

        return self._once("uncertainties", self._column(column), curve_inputs).get(make, progress)

    def curve_options(self, progress: Progress = silent, column: int | None = None) -> dict[str, Any]:
        """The keywords of ``interpolate`` that give :meth:`curve`, but for those left at their defaults."""
        stated = zip(("node_uncertainty", "value_uncertainty"), self.stated(progress, column), strict=True)
        return curve_keywords(self.study) | {name: size for name, size in stated if size is not None}

    def curve(self, progress: Progress = silent, column: int | None = None) -> Any:
        """The one curve that the status line and all the tabs are about."""

        def make() -> Any:
            from newtonhra.lookup import interpolate

            problem, options = self.problem(progress, column), self.curve_options(progress, column)
            return interpolate(problem, progress=progress, **options)

        return self._once("curve", self._column(column), curve_inputs).get(make, progress)

    def trust(self, progress: Progress = silent) -> Trust:
        """How far the active column's curve can be trusted."""

        def make() -> Trust:
            from newtonhra.verdict import assess

            options, axis = self.curve_options(progress), self.study.axis
            options |= {"node_text": axis.text} if axis else {}
            return assess(self.problem(progress), progress=progress, curve=self.curve(progress), **options)

        return self._once("trust", self.study.active, curve_inputs).get(make, progress)
