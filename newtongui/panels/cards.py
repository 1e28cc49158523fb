"""A few answers, each large enough to read at a glance, with what it rests on beneath it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QAction,
    QFont,
    QFontMetrics,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QStyle, QStyleOptionFocusRect, QVBoxLayout, QWidget

from ..widgets import MARKS, plain_tooltip, theme
from .views import caption

_SCALES = (1.6, 1.45, 1.3, 1.15, 1.0, 0.9, 0.8)
_BREAKS_FROM = 1.15
"""Rather than shrink further, a reading puts its ± on a line of its own."""


@dataclass(frozen=True)
class Answer:
    question: str
    reading: str
    """``value ± error``, or empty where there is no answer."""
    details: str = ""
    doubt: str = ""
    """Why it is doubtful, or why there is none."""
    digits: str = ""
    """The tooltip: every digit, and the parts of the error."""
    uncertainty: str = ""

    @property
    def meaning(self) -> str | None:
        return "poor" if not self.reading else "caution" if self.doubt else None


class Card(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.answer = Answer("", "")
        labels = [caption() for _ in range(5)]
        self.question, self.reading, self.uncertainty, self.doubt, self.details = labels
        self.reading.setWordWrap(False)
        self.setContentsMargins(11, 6, 6, 7)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        for label in labels:
            label.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)  # a copy has every digit
            layout.addWidget(label)

    def show_answer(self, answer: Answer) -> None:
        self.answer = answer
        self.question.setText(answer.question)
        self.doubt.setText(
            f"{MARKS[answer.meaning]} {answer.doubt}" if answer.meaning and answer.doubt else ""
        )
        self.details.setText(answer.details)
        self.uncertainty.setText(answer.uncertainty)
        for label in self.uncertainty, self.doubt, self.details:
            label.setVisible(bool(label.text()))
        self.setToolTip(plain_tooltip(answer.digits))
        spoken = f"{answer.question}: {answer.reading or 'no answer'}.", answer.uncertainty, answer.doubt
        self.setAccessibleName(" ".join(filter(None, spoken)))
        self._set_reading()
        self._set_colors()

    def _set_reading(self) -> None:
        """In the largest type in which no digit is cut off."""
        text = self.answer.reading or "No answer"
        room, font = self.contentsRect().width() - 2, QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        one_line = [(text, scale) for scale in _SCALES if scale >= _BREAKS_FROM]
        for shown, scale in one_line + [
            (text.replace(" ± ", "\n± ").replace(" to ", "\nto "), scale) for scale in _SCALES[2:]
        ]:
            font.setPointSizeF(self.fontInfo().pointSizeF() * scale)
            if max(map(QFontMetrics(font).horizontalAdvance, shown.split("\n"))) <= room:
                break
        self.reading.setFont(font)
        self.reading.setText(shown)

    def _set_colors(self) -> None:
        meaning = self.answer.meaning
        for label, kind in (self.reading, meaning), (self.doubt, meaning), (self.details, "muted"):
            _color(label, kind)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._set_reading()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._set_colors()

    def paintEvent(self, event: QPaintEvent) -> None:
        meaning = self.answer.meaning
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            if meaning:
                painter.fillRect(self.rect(), theme.tint(meaning))
            edge = theme.color(meaning) if meaning else self.palette().accent().color()
            painter.fillRect(0, 0, 3, self.height(), edge)


def _color(label: QLabel, meaning: str | None) -> None:
    palette = QPalette()
    if meaning:
        palette.setColor(QPalette.ColorRole.WindowText, theme.color(meaning))
    label.setPalette(palette)


class Cards(QWidget):
    """The answers, one under the other, and then a few words. Connect ``copy_action``."""

    def __init__(self, name: str):
        super().__init__(accessibleName=name, focusPolicy=Qt.FocusPolicy.StrongFocus)
        self._cards: list[Card] = []
        self.words = caption()
        self.words.setContentsMargins(2, 4, 2, 4)
        self.copy_action = QAction("&Copy with Every Digit", self)
        self.copy_action.setShortcut(QKeySequence.StandardKey.Copy)
        self.copy_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(self.copy_action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(1, 1, 1, 1)
        self._column.setSpacing(4)
        self._column.addWidget(self.words)
        self._column.addStretch()

    def scrolling(self) -> QScrollArea:
        """An area that holds it, and that the arrow keys scroll while it has the focus."""
        area = QScrollArea(widgetResizable=True)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setWidget(self)
        return area

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.hasFocus():
            option = QStyleOptionFocusRect()
            option.initFrom(self)
            with QPainter(self) as painter:
                self.style().drawPrimitive(QStyle.PrimitiveElement.PE_FrameFocusRect, option, painter, self)

    @property
    def shown(self) -> list[Card]:
        return [card for card in self._cards if not card.isHidden()]

    def show_answers(self, answers: Sequence[Answer], words: str = "") -> None:
        while len(self._cards) < len(answers):
            self._cards.append(Card())
            self._column.insertWidget(len(self._cards) - 1, self._cards[-1])
        for place, card in enumerate(self._cards):
            card.setVisible(place < len(answers))
            if place < len(answers):
                card.show_answer(answers[place])
        self.words.setText(words)
        self.words.setVisible(bool(words))
        self.setAccessibleDescription(" ".join([*(card.accessibleName() for card in self.shown), words]))
