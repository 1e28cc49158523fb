"""The status line: how far the result can be trusted, in plain words."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QToolButton, QWidget

from newtonhra.progress import Progress

from ..panels.task import PATIENCE_MS
from ..state import Change, Document, JobRunner, Part, load_engine
from ..study import Snapshot, interpolation_window, without_options
from ..widgets import MARKS, ElidedLabel, message_box, plain_tooltip

if TYPE_CHECKING:
    from newtonhra.verdict import Trust

_DRAG_PAUSE_SECONDS = 0.12
_SETTINGS = {("interpolant", "window"), ("interpolant", "method")}


def _assess(snapshot: Snapshot, dragging: bool, progress: Progress) -> Trust:
    if dragging:  # leave the processor to the plot until the mouse rests
        time.sleep(_DRAG_PAUSE_SECONDS)
    problem = snapshot.problem(progress)
    load_engine(progress, "newtonhra.verdict")
    from newtonhra.verdict import assess

    return assess(problem, window=interpolation_window(snapshot.study), progress=progress)


class TrustLine(QWidget):
    def __init__(self, document: Document, runner: JobRunner, parent: QWidget | None = None):
        super().__init__(parent)
        self._document = document
        self.level: str | None = None
        """``good``, ``caution`` or ``poor``; ``None`` until the present data have been assessed."""
        self.details: tuple[str, ...] = ()
        self.label = ElidedLabel("muted")
        self.why = QToolButton()
        self.why.setText("Why?")
        self.why.clicked.connect(self._explain)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        layout.addWidget(self.label)
        layout.addWidget(self.why)
        layout.addStretch(1)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._show_waiting)
        self._channel = runner.channel("trust")
        self._channel.finished.connect(self._show_trust)
        self._channel.failed.connect(self._show_error)
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL, opened=True))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        if not (change.parts & Part.DATA or _SETTINGS & change.settings):
            return
        if change.opened:
            self._show_waiting()
        elif self.level is not None:
            self._patience.start()
        self.level = None
        snapshot = self._document.snapshot
        self._channel.submit(lambda progress: _assess(snapshot, change.live, progress))

    def _say(self, level: str | None, headline: str, details: tuple[str, ...]) -> None:
        self._patience.stop()
        self.level, self.details = level, tuple(map(without_options, (headline, *details)))
        self.label.meaning = level or "muted"
        self.label.setText(f"{MARKS[self.label.meaning]} {self.details[0]}".strip())
        self.label.setToolTip(plain_tooltip("\n\n".join(self.details)))
        self.why.setEnabled(level is not None)

    @Slot()
    def _show_waiting(self) -> None:
        self._say(None, "Working out how far the result can be trusted…", ())

    @Slot(object)
    def _show_trust(self, trust: Trust) -> None:
        checked = self._document.snapshot.checked_if_ready()
        left_out = (checked.warning,) if checked and checked.faults else ()
        # The verdict must not vouch for a table that another method has filled.
        method = self._document.study.settings.get("interpolant", {}).get("method", "auto")
        headline = trust.headline if method == "auto" else f"By the method auto only: {trust.headline}"
        self._say(trust.level, headline, (*trust.details, *left_out))

    @Slot(str)
    def _show_error(self, message: str) -> None:
        self._say("poor" if self._document.study.row_count else "caution", message, ())

    @Slot()
    def _explain(self) -> None:
        icon = QMessageBox.Icon.Information if self.level == "good" else QMessageBox.Icon.Warning
        message_box(self, "How Far to Trust the Result", "\n\n".join(self.details), icon).open()
