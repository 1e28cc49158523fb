"""A box for numbers or dates, typed or pasted, that is answered as one types."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QEvent, QMimeData, QRect, QSignalBlocker, QSize, Qt, Slot
from PySide6.QtGui import QFocusEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy

from .base import Panel
from .controls import Control, is_history_key

_LONGEST_SHOWN = 10_000
"""Characters. Laying out more would hold up the window."""
_MOST_LINES = 3


class PointsBox(QPlainTextEdit, Control):
    """One line high until it holds more. All that is typed during one visit is one undo step."""

    def __init__(self, panel: Panel, name: str, placeholder: str, replaces: str = ""):
        """Typing here empties the setting ``replaces``."""
        super().__init__()
        tip = "Type or paste one number or many. Dates work where the nodes are dates, and 1/3 is exact."
        self.bind(panel, name, tip)
        self.placeholder, self._replaces = placeholder, replaces
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.textChanged.connect(self._edited)

    def sizeHint(self) -> QSize:
        metrics, border = self.fontMetrics(), round(self.document().documentMargin()) + self.frameWidth()
        room = QRect(0, 0, self.width() - 2 * border - 2, 0)
        needed = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self.toPlainText()[:1000]).height()
        lines = min(max(round(needed / metrics.lineSpacing()), 1), _MOST_LINES)
        return QSize(120, lines * (metrics.lineSpacing() + 1) + 2 * border + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def show_value(self, value: Any) -> None:
        long = len(value) > _LONGEST_SHOWN
        self.setPlaceholderText("many, pasted: type to replace" if long else self.placeholder)
        if self.toPlainText() != (shown := "" if long else value):
            with QSignalBlocker(self):
                self.setPlainText(shown)
        self.updateGeometry()

    def store(self, value: Any) -> None:
        emptied = {self._replaces: ""} if self._replaces else {}
        self._panel.set_settings({self._name: value, **emptied}, merge=self._name, text="type points")

    @Slot()
    def _edited(self) -> None:
        self.store(self.toPlainText())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()

    def insertFromMimeData(self, source: QMimeData) -> None:
        if len(text := source.text()) <= _LONGEST_SHOWN:
            self.insertPlainText(text.rstrip("\r\n"))
            return
        self.textCursor().removeSelectedText()
        self.store(f"{self.toPlainText()}\n{text}".strip())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter makes the box ready for the next question. Shift+Enter starts a new line."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.selectAll()
            self._panel.document.end_merge()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._panel.document.end_merge()
        super().focusOutEvent(event)

    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) else super().event(event)
