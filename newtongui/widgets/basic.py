"""Small widgets that the shell and the panels share. All show their text as text, never as markup."""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from PySide6.QtCore import QObject, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QEnterEvent, QFontMetrics, QKeySequence, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QSizePolicy, QToolButton, QWidget

from . import theme

MARKS = {"good": "✓", "caution": "⚠", "poor": "✕", "muted": ""}
"""Colour is never the only sign of a meaning."""


_NUMBER = re.compile(r"[+\-−±.]?\d[\w.,:/+\-−]*")


def elided(text: str, metrics: QFontMetrics, width: int) -> str:
    """Text cut to this width with an ellipsis, but never within a number: 2.7e+02 must not read as 2.7."""
    if metrics.horizontalAdvance(text) <= width:
        return text
    kept = max(len(metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)) - 1, 0)
    cut = next((number for number in _NUMBER.finditer(text) if number.end() >= kept), None)
    return text[: min(kept, cut.start()) if cut else kept] + "…"


def plain_tooltip(text: str) -> str:
    """A tooltip that wraps, and that shows ``<b>`` as it was typed."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def menu_text(text: str) -> str:
    """Text in which ``&`` marks no accelerator."""
    return text.replace("&", "&&").replace("\t", " ")


def make_action(
    owner: QObject,
    text: str,
    command: Callable[[], object],
    keys: QKeySequence.StandardKey | str = "",
    tip: str = "",
) -> QAction:
    """An action that calls ``command`` with no arguments."""
    action = QAction(text, owner)
    action.triggered.connect(lambda: command())
    action.setShortcut(QKeySequence(keys))
    if tip:
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(plain_tooltip(f"{tip} ({shortcut})" if shortcut else tip))
    return action


def tool_button(text: str, tip: str = "", name: str = "") -> QToolButton:
    """``name`` is what a screen reader says, where the text alone would not do."""
    button = QToolButton()
    button.setText(text)
    button.setToolTip(plain_tooltip(tip))
    button.setAccessibleName(name)
    return button


def action_button(action: QAction, text: str) -> QToolButton:
    """A button with a short text. A click leaves the focus where the typing is."""
    action.setIconText(text)
    button = tool_button(text, name=action.text().replace("&", "").rstrip("…"))
    button.setDefaultAction(action)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class SelectableLabel(QLabel):
    """Plain text that the mouse can select. Qt lays such text out slowly, so it waits for the mouse."""

    def __init__(self, text: str = "", parent: QWidget | None = None):
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)

    def enterEvent(self, event: QEnterEvent) -> None:
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        super().enterEvent(event)


class Notice(SelectableLabel):
    """A wrapped message on a tinted ground, hidden while it has no text."""

    def __init__(self, meaning: str = "caution", parent: QWidget | None = None):
        """``meaning`` is ``good``, ``caution``, ``poor`` or ``muted``."""
        super().__init__("", parent)
        self.meaning = meaning
        self.setContentsMargins(10, 4, 6, 4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.setWordWrap(True)
        self.hide()

    def say(self, text: str, meaning: str | None = None) -> None:
        self.meaning = meaning or self.meaning
        marked = f"{MARKS[self.meaning]} {text}".strip() if text else ""
        if marked == self.text():
            return
        self.setText(marked)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.tint(self.meaning))
            painter.fillRect(QRect(0, 0, 3, self.height()), theme.color(self.meaning))
        super().paintEvent(event)


class ElidedLabel(QLabel):
    """One line that ends in an ellipsis where it does not fit, so it never widens the window."""

    def __init__(self, meaning: str | None = None, parent: QWidget | None = None):
        super().__init__(parent)
        self.meaning = meaning
        self.setTextFormat(Qt.TextFormat.PlainText)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = elided(self.text(), self.fontMetrics(), area.width() + 1)
        with QPainter(self) as painter:
            if self.meaning:
                painter.setPen(theme.color(self.meaning))
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)


class Veil(QWidget):
    """Lies over a panel and fades the views whose content is out of date. The mouse passes through it."""

    def __init__(self, parent: QWidget):
        super().__init__(parent)
        self.views: list[QWidget] = []
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def cover(self, views: list[QWidget]) -> None:
        if views != self.views:
            self.views = views
            self.setVisible(bool(views))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        region = QRegion()
        for view in self.views:
            region += QRect(self.mapFromGlobal(view.mapToGlobal(QPoint())), view.size())
        fade = self.palette().window().color()
        fade.setAlpha(165)
        with QPainter(self) as painter:
            painter.setClipRegion(region)
            painter.fillRect(self.rect(), fade)


class ActivityBar(QWidget):
    """What is being computed, how far it is, and a button to cancel or to start again."""

    clicked = Signal()

    def __init__(self, parent: QWidget | None = None):
        super().__init__(parent)
        self.label = ElidedLabel()
        self.bar = QProgressBar()
        self.bar.setAccessibleName("Progress")
        self.bar.setTextVisible(False)
        self.bar.setFixedSize(140, 10)
        self.button = tool_button("Cancel")
        self.button.clicked.connect(self.clicked)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 3, 4, 3)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.bar)
        layout.addWidget(self.button)
        self.hide()

    def show_progress(self, fraction: float, stage: str) -> None:
        self.label.setText(f"{stage or 'Computing'}…")
        self.bar.setRange(0, 1000 if fraction > 0 else 0)
        self.bar.setValue(round(1000 * min(fraction, 1)) if fraction > 0 else 0)
        self.bar.show()
        self.button.setText("Cancel")
        self.show()

    def show_stopped(self, text: str) -> None:
        self.label.setText(text)
        self.bar.hide()
        self.button.setText("Compute")
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(self.palette().window())
            painter.setPen(self.palette().placeholderText().color())
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
