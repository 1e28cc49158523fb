"""Controls that each show one of a panel's settings, and change it as an undo step."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QPushButton, QSpinBox, QWidget

from newtonhra.methods import methods_for

from ..widgets import plain_label, plain_tooltip
from .base import Panel

MAX_SEED = 999_999_999


def is_history_key(event: QEvent) -> bool:
    """Whether a text field is about to claim Undo or Redo, which should reach the document instead."""
    keys = QKeySequence.StandardKey
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and (event.matches(keys.Undo) or event.matches(keys.Redo))
    )


class Control:
    """Mixed into a widget."""

    def bind(self, panel: Panel, name: str, tip: str) -> None:
        assert isinstance(self, QWidget)
        self._panel, self._name = panel, name
        panel.bound_controls.append(self)
        self.setObjectName(name)
        self.setToolTip(plain_tooltip(tip))

    def load(self) -> None:
        self.show_value(self._panel.settings[self._name])

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def store(self, value: Any) -> None:
        self._panel.set_settings({self._name: value})


class Choice(QComboBox, Control):
    def __init__(self, panel: Panel, name: str, options: Mapping[Any, str], tip: str):
        """``options`` gives the text for each value."""
        super().__init__()
        self.bind(panel, name, tip)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.set_options(options)
        self.activated.connect(self._chosen)

    def set_options(self, options: Mapping[Any, str]) -> None:
        self.clear()
        for value, text in options.items():
            self.addItem(text, value)

    def list_methods(self, task: str, without: str = "") -> None:
        methods = [method for method in methods_for(task) if method.name != without]
        self.set_options({method.name: method.name for method in methods})
        for index, method in enumerate(methods):
            self.setItemData(index, plain_tooltip(method.description), Qt.ItemDataRole.ToolTipRole)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    @Slot(int)
    def _chosen(self, index: int) -> None:
        self.store(self.itemData(index))


class Switch(QCheckBox, Control):
    def __init__(self, panel: Panel, name: str, text: str, tip: str):
        super().__init__(text)
        self.bind(panel, name, tip)
        self.clicked.connect(self._clicked)

    def show_value(self, value: Any) -> None:
        self.setChecked(bool(value))

    @Slot()
    def _clicked(self) -> None:
        self.store(self.isChecked())


class Count(QSpinBox, Control):
    def __init__(self, panel: Panel, name: str, least: int, most: int, tip: str, none: str = ""):
        """With ``none``, the least value shows that text and is stored as ``None``."""
        super().__init__()
        self.bind(panel, name, tip)
        self.setRange(least, most)
        self.setSpecialValueText(none)
        self.setKeyboardTracking(False)
        self.valueChanged.connect(self._changed)

    def show_value(self, value: Any) -> None:
        wanted = value if type(value) is int else self.minimum()
        self.setValue(min(max(wanted, self.minimum()), self.maximum()))

    def setting(self) -> int | None:
        return None if self.specialValueText() and self.value() == self.minimum() else self.value()

    @Slot()
    def _changed(self) -> None:
        self.store(self.setting())

    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) else super().event(event)


class Field(QLineEdit, Control):
    def __init__(self, panel: Panel, name: str, placeholder: str, tip: str):
        super().__init__()
        self.bind(panel, name, tip)
        self.setPlaceholderText(placeholder)
        self.editingFinished.connect(self._finished)

    def show_value(self, value: Any) -> None:
        self.setText(value)

    @Slot()
    def _finished(self) -> None:
        self.setModified(False)
        self.store(self.text().strip())

    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) and not self.isModified() else super().event(event)


def result_button(text: str, name: str, tip: str, slot: Callable[[], None]) -> QPushButton:
    """A button that acts on a result, and so starts disabled. ``name`` is for a screen reader."""
    button = QPushButton(text)
    button.setAccessibleName(name)
    button.setToolTip(plain_tooltip(tip))
    button.setEnabled(False)
    button.clicked.connect(slot)
    return button


def control_row(
    *items: QWidget | tuple[str, QWidget], stretch: bool = True, right: Sequence[QWidget] = ()
) -> QWidget:
    """Controls side by side, and more at the ``right`` edge. A pair is a label and its control."""
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(5)
    for item in items:
        if layout.count():
            layout.addSpacing(8)
        if isinstance(item, tuple):
            text, item = item
            label = plain_label(text)
            label.setToolTip(item.toolTip())
            item.setAccessibleName(text)
            label.setBuddy(item)
            layout.addWidget(label)
        layout.addWidget(item)
    if stretch:
        layout.addStretch(1)
    for item in right:
        layout.addWidget(item)
    return row
