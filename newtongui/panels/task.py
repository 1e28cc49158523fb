"""One computation of a panel, and whether what it shows is up to date."""

from __future__ import annotations

import enum
from collections.abc import Callable, Set
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot
from PySide6.QtWidgets import QWidget

from newtonhra.errors import NewtonError

from ..state import Channel, Part, Work

PATIENCE_MS = 250
"""A result that comes sooner than this shows no sign of waiting."""


class State(enum.Enum):
    STALE = enum.auto()
    RUNNING = enum.auto()
    CURRENT = enum.auto()
    FAILED = enum.auto()
    CANCELLED = enum.auto()


class Task(QObject):
    """Made by :meth:`Panel.add_task`, which explains the arguments."""

    updated = Signal()
    """Its state, progress, error or warnings changed."""

    def __init__(
        self,
        parent: QObject,
        channel: Channel,
        prepare: Callable[[], Work | None],
        show: Callable[[Any], None],
        view: QWidget,
        clear: Callable[[], None] | None,
        parts: Part,
        settings: frozenset[str] | None,
        manual: bool,
    ):
        super().__init__(parent)
        self.view, self.manual = view, manual
        self._channel, self._prepare, self._show, self._clear = channel, prepare, show, clear
        self._parts, self._settings = parts, settings
        self.state = State.STALE
        self.result: Any = None
        """The result for the present study, else ``None``."""
        self.error = ""
        self.warnings: tuple[str, ...] = ()
        self.progress = (0.0, "")
        self.is_slow = False
        """It has run for long enough to show its progress."""
        self._faded = False
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._lose_patience)
        channel.finished.connect(self._finished)
        channel.interim.connect(self._interim)
        channel.failed.connect(self._failed)
        channel.progressed.connect(self._progressed)

    @property
    def is_settled(self) -> bool:
        return self.state in (State.CURRENT, State.FAILED) or (self.manual and self.state is State.STALE)

    @property
    def looks_stale(self) -> bool:
        return self._faded and not self.manual

    def depends_on(self, parts: Part, settings: Set[str]) -> bool:
        return bool(
            parts & self._parts or (settings if self._settings is None else settings & self._settings)
        )

    def invalidate(self, live: bool = False) -> None:
        """Its input changed, a zoom for instance: compute again now, or when next visible.

        With ``live``, results keep flowing during a drag, though none is current until the last.
        """
        if self.view.isVisible() and not self.manual:
            self.start(live)
            return
        if self.state is State.STALE and self._faded and not (self.error or self.warnings):
            return  # a drag would tell each hidden task again at every step
        self._channel.cancel()
        if self.manual and self.state is not State.STALE:
            self._empty()
        self.error, self.warnings = "", ()
        self._settle(State.STALE, faded=True)

    def start(self, live: bool = False) -> None:
        """Compute now, visible or not."""
        try:
            work = self._prepare()
        except NewtonError as error:
            self._channel.cancel()
            self._failed(str(error))
            return
        if work is None:
            self._channel.cancel()
            self._empty()
            self.error, self.warnings = "", ()
            self._settle(State.CURRENT)
            return
        if self.state is not State.RUNNING:
            self._patience.start()
        self.state, self.result, self.progress = State.RUNNING, None, (0.0, "")
        self._channel.submit(work, coalesce=live)
        self.updated.emit()

    def cancel(self) -> None:
        if self.state is State.RUNNING:
            self._channel.cancel()
            self.error, self.warnings = "", ()
            self._settle(State.STALE if self.manual else State.CANCELLED, faded=True)

    def view_shown(self) -> None:
        if self.state is State.STALE and not self.manual and self.view.isVisible():
            self.start()

    def view_hidden(self) -> None:
        if self.state is State.RUNNING and not self.manual:
            self._channel.cancel()
            self._settle(State.STALE, faded=True)

    def _empty(self) -> None:
        if self._clear is not None:
            self._clear()

    def _settle(self, state: State, faded: bool = False, result: Any = None) -> None:
        self._patience.stop()
        self.state, self.result, self._faded, self.is_slow = state, result, faded, False
        self.updated.emit()

    @Slot(object)
    def _finished(self, result: Any) -> None:
        self.error, self.warnings = "", tuple(getattr(result, "warnings", ()))
        self._settle(State.CURRENT, result=result)
        self._show(result)

    @Slot(object)
    def _interim(self, result: Any) -> None:
        self.error, self.warnings = "", tuple(getattr(result, "warnings", ()))
        self._faded = False
        self._patience.start()
        self.updated.emit()
        self._show(result)

    @Slot(str)
    def _failed(self, message: str) -> None:
        self.error, self.warnings = message, ()
        self._empty()
        self._settle(State.FAILED, faded=self._clear is None)

    @Slot(float, str)
    def _progressed(self, fraction: float, stage: str) -> None:
        self.progress = fraction, stage
        if self.is_slow:
            self.updated.emit()

    @Slot()
    def _lose_patience(self) -> None:
        self.is_slow = self._faded = True
        self.error, self.warnings = "", ()
        self.updated.emit()
