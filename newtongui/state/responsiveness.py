"""Keeps the interpreter from holding up the event loop while workers compute."""

from __future__ import annotations

import gc
import sys
import time

from PySide6.QtCore import QObject, Qt, QTimer, Slot
from PySide6.QtGui import QGuiApplication

from .jobs import JobRunner

SWITCH_SECONDS = 0.0002
"""The GUI thread waits this long for the GIL each time Qt calls Python, which is many times a frame."""

_QUIET_TICKS = 100
"""Ten seconds with no job and no drag. A full collection can take a fifth of a second."""
_FULL_COLLECTION_SECONDS = 10.0
_FULL_COLLECTION_SHARE = 1 / 300


class Responsiveness(QObject):
    """Shortens the GIL's turns, has the plots build their items in steps, and takes garbage collection over.

    Left to itself, the collector runs on whichever thread allocates. On a worker it would delete widgets,
    which crashes Qt, and a full pass over a long table's fractions stops every thread. Here young objects are
    collected often on the GUI thread, and old ones only while nothing is going on.
    """

    def __init__(self, runner: JobRunner):
        super().__init__(runner)
        self._runner, self._application = runner, QGuiApplication.instance() or self
        self._switch_seconds = sys.getswitchinterval()
        self._next_full = time.monotonic() + _FULL_COLLECTION_SECONDS
        self._quiet_ticks = 0
        self._worked = False
        sys.setswitchinterval(SWITCH_SECONDS)
        self._application.setProperty("paced", True)
        gc.disable()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def restore(self) -> None:
        self._timer.stop()
        sys.setswitchinterval(self._switch_seconds)
        self._application.setProperty("paced", False)
        gc.enable()

    @Slot()
    def _collect(self) -> None:
        quiet = self._runner.idle and QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton
        self._quiet_ticks = self._quiet_ticks + 1 if quiet else 0
        if gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
            self._worked = True
        elif (
            self._worked
            and self._quiet_ticks >= _QUIET_TICKS
            and (start := time.monotonic()) > self._next_full
        ):
            gc.collect()
            cost = time.monotonic() - start
            self._next_full = start + max(_FULL_COLLECTION_SECONDS, cost / _FULL_COLLECTION_SHARE)
            self._worked = False
