"""Editors for one input of a task. An editor's value is plain data, and ``None`` where it is left empty."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from AnyQt.QtCore import pyqtSignal
from AnyQt.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QSizePolicy,
    QSpinBox,
    QToolButton,
    QWidget,
)

__all__ = ["Checks", "Choice", "Field", "FilePath", "Flag", "Items", "Parts", "Text", "Whole"]


class Field(QWidget):
    edited = pyqtSignal()
    """The user has settled on a value."""

    def __init__(self, label: str, *editors: QWidget, stacked: bool = False):
        super().__init__()
        self.label, self.editors = label, editors
        directions = QBoxLayout.Direction
        layout = QBoxLayout(directions.TopToBottom if stacked else directions.LeftToRight, self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for editor in editors:
            layout.addWidget(editor)
        self.setFocusProxy(editors[0])

    def value(self) -> Any:
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError


class Choice(Field):
    def __init__(self, label: str, choices: Mapping[Any, str] | Iterable[str], unset: str = ""):
        """``choices`` are values, or values with their labels. ``unset`` labels a first choice of none."""
        self.box = QComboBox()
        super().__init__(label, self.box)
        labels = choices if isinstance(choices, Mapping) else {choice: choice for choice in choices}
        for value, text in [(None, unset)] * bool(unset) + list(labels.items()):
            self.box.addItem(text, value)
        self.box.activated.connect(self.edited)

    def offer(self, choices: Iterable[str]) -> None:
        """Replace the choices, and keep the present one if it is among them."""
        present = self.value()
        self.box.clear()
        for choice in choices:
            self.box.addItem(choice, choice)
        self.box.setCurrentIndex(max(self.box.findData(present), 0))

    def value(self) -> Any:
        return self.box.currentData()

    def set_value(self, value: Any) -> None:
        values = [self.box.itemData(index) for index in range(self.box.count())]
        if value not in values:  # from a file, which may hold what the list does not offer
            self.box.addItem(str(value), value)
        self.box.setCurrentIndex([*values, value].index(value))


class Flag(Field):
    def __init__(self, text: str):
        self.box = QCheckBox(text)
        super().__init__("", self.box)
        self.box.clicked.connect(self.edited)

    def value(self) -> bool:
        return self.box.isChecked()

    def set_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class Checks(Field):
    def __init__(self, label: str, choices: Iterable[str], usual: Iterable[str] | None = None):
        self.boxes = {choice: QCheckBox(choice) for choice in choices}
        self._usual = list(self.boxes if usual is None else usual)
        super().__init__(label, *self.boxes.values(), stacked=True)
        for box in self.boxes.values():
            box.clicked.connect(self.edited)

    def value(self) -> list[str]:
        return [choice for choice, box in self.boxes.items() if box.isChecked() and box.isEnabled()]

    def set_value(self, value: Any) -> None:
        chosen = self._usual if value is None else [value] if isinstance(value, str) else value
        for choice, box in self.boxes.items():
            box.setChecked(choice in chosen)


class Whole(Field):
    def __init__(self, label: str, least: int, most: int = 2**31 - 1, unset: str = ""):
        """With ``unset``, the step below ``least`` shows that text and means none."""
        self.box = QSpinBox()
        super().__init__(label, self.box)
        self._least = least
        self.box.setRange(least - bool(unset), most)
        self.box.setSpecialValueText(unset)
        self.box.setKeyboardTracking(False)
        self.box.valueChanged.connect(self.edited)

    def value(self) -> int | None:
        return self.box.value() if self.box.value() >= self._least else None

    def set_value(self, value: Any) -> None:
        self.box.setValue(self.box.minimum() if value is None else min(int(value), self.box.maximum()))


def _line(hint: str) -> QLineEdit:
    line = QLineEdit()
    line.setPlaceholderText(hint)
    line.setMaxLength(2**31 - 1)  # Qt would cut a long list short
    return line


class Text(Field):
    """Numbers are typed as text too, which keeps every digit."""

    def __init__(self, label: str, hint: str = "", *beside: QWidget):
        self.line = _line(hint)
        super().__init__(label, self.line, *beside)
        self.line.editingFinished.connect(self.edited)

    def value(self) -> Any:
        return self.line.text().strip() or None

    def set_value(self, value: Any) -> None:
        self.line.setText("" if value is None else str(value))


class Items(Text):
    """A list, typed with semicolons or with commas and spaces. Between numbers, spaces alone will do."""

    def value(self) -> list[str] | None:
        items: list[str] = []
        for piece in re.split(r";|,\s", self.line.text()):
            items += piece.split() if re.fullmatch(r"[-+−\d.,/eE\s]*", piece) else [piece.strip()]
        return items or None

    def set_value(self, value: Any) -> None:
        super().set_value("; ".join(map(str, value)) if isinstance(value, list | tuple) else value)


class FilePath(Text):
    def __init__(self, label: str, ask: Callable[[], str]):
        self.button = QToolButton()
        self.button.setText("…")
        super().__init__(label, "", self.button)
        self._ask = ask
        self.button.clicked.connect(self._browse)

    def _browse(self) -> None:
        if path := self._ask():
            self.set_value(path)
            self.edited.emit()


class Parts(Field):
    """A fixed number of numbers, side by side. It counts as edited once all, or none, are filled."""

    def __init__(self, label: str, *hints: str):
        self.lines = [_line(hint) for hint in hints]
        super().__init__(label, *self.lines)
        for line in self.lines:
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            line.editingFinished.connect(self._finish)

    def _finish(self) -> None:
        if len({bool(line.text().strip()) for line in self.lines}) == 1:
            self.edited.emit()

    def value(self) -> list[str] | None:
        texts = [line.text().strip() for line in self.lines]
        return texts if any(texts) else None

    def set_value(self, value: Any) -> None:
        for line, part in zip(self.lines, value or [""] * len(self.lines), strict=False):
            line.setText(str(part))
