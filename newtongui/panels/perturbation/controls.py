"""Sliders and entries that know where one undo step ends and the next begins."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QLineEdit, QSlider, QStyle, QStyleOptionSlider

from newtonhra.limits import MAX_SAMPLES

from ..base import Panel
from ..controls import Count, is_history_key

ROW_KEYS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class Slider(QSlider):
    """Jumps to where it is clicked. ``moved`` comes from the user alone."""

    moved = Signal(int, object)
    """The position, and a token that stays the same for one drag or one held key."""

    def __init__(self, lowest: int, highest: int, page: int):
        super().__init__(Qt.Orientation.Horizontal)
        self.setRange(lowest, highest)
        self.setPageStep(page)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._gesture = object()
        self.valueChanged.connect(self._report)

    def show_position(self, position: int) -> None:
        if not self.isSliderDown() and position != self.value():
            self.blockSignals(True)
            self.setValue(position)
            self.blockSignals(False)

    def handle_centre(self, position: int) -> QPoint:
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        option.sliderPosition = position
        handle = QStyle.SubControl.SC_SliderHandle
        return self.style().subControlRect(QStyle.ComplexControl.CC_Slider, option, handle, self).center()

    def _report(self, position: int) -> None:
        self.moved.emit(position, self._gesture)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._gesture = object()
        reach = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength) / 2
        x = event.position().x()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and abs(x - self.handle_centre(self.value()).x()) > reach
        ):
            first, last = (self.handle_centre(end).x() for end in (self.minimum(), self.maximum()))
            along = round(x) - first
            self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), along, last - first))
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat() and not self.isSliderDown():
            self._gesture = object()
        super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if not self.isSliderDown():
            self._gesture = object()  # turns of the wheel are one step while the mouse stays
        super().leaveEvent(event)


class SignedSlider(Slider):
    """Fills its track from the middle. It leaves the wheel and the keys Up and Down to its list."""

    def __init__(self, steps: int):
        super().__init__(-steps, steps, steps // 10)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore() if event.key() in ROW_KEYS else super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.setAccepted(self.isSliderDown())  # scrolling would put another node under a drag

    def paintEvent(self, event: QPaintEvent) -> None:
        handle, zero = self.handle_centre(self.value()), self.width() // 2
        track = self.palette().placeholderText().color()
        track.setAlpha(110)
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        option.subControls = QStyle.SubControl.SC_SliderHandle
        with QPainter(self) as painter:
            painter.fillRect(4, handle.y() - 1, self.width() - 8, 3, track)
            painter.fillRect(zero, handle.y() - 5, 1, 11, self.palette().placeholderText())
            left, right = sorted((zero, handle.x()))
            painter.fillRect(left, handle.y() - 1, right - left, 3, self.palette().accent())
            self.style().drawComplexControl(QStyle.ComplexControl.CC_Slider, option, painter, self)


class NumberEntry(QLineEdit):
    """Shows a number briefly, and with every digit once it has the focus. Escape takes typing back."""

    entered = Signal(str)

    def __init__(self, sample: str):
        """It is as wide as ``sample``."""
        super().__init__()
        self._exact = self._brief = ""
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(sample) + 12)
        self.editingFinished.connect(self.finish_typing)

    def show_number(self, exact: str, brief: str) -> None:
        if exact != self._exact or not self.isModified():
            self._exact, self._brief = exact, brief
            self._restore()

    def fits(self, text: str) -> bool:
        return self.fontMetrics().horizontalAdvance(text) <= self.maximumWidth() - 10

    def finish_typing(self) -> None:
        typed, modified = self.text().strip(), self.isModified()
        self._restore()
        if modified:
            self.entered.emit(typed)

    def _restore(self) -> None:
        text = self._exact if self.hasFocus() else self._brief
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)
            if self.hasFocus():
                self.setSelection(len(text), -len(text))  # backwards, so that the leading digits show
        self.setModified(False)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.isModified():
            self._restore()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.finish_typing()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._restore()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) and not self.isModified() else super().event(event)


def seed_box(panel: Panel) -> Count:
    box = Count(panel, "seed", 0, 2**31 - 1, "The same seed always gives the same random draws.")
    box.setAccessibleName("Seed")
    return box


def samples_box(panel: Panel, name: str, tip: str) -> Count:
    box = Count(panel, name, 1, MAX_SAMPLES, tip)
    box.setGroupSeparatorShown(True)
    box.setStepType(Count.StepType.AdaptiveDecimalStepType)
    return box
