"""The task, and a box to tick for each of its methods in the registry."""

from __future__ import annotations

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from newtonhra.errors import InputError
from newtonhra.methods import TASKS, methods_for

from ...widgets import menu_text, plain_label, plain_tooltip
from ..base import Panel
from ..controls import Choice, control_row

TASK_TITLES = {
    "coefficients": "Newton coefficients",
    "bd": "Decomposition BD(L)",
    "inverse": "Inverse of L",
    "singular-values": "Singular values of L",
}
SETTINGS = ("task", "skipped_methods")
"""The methods left out are stored, so that one added later is ticked."""


class Chooser(QWidget):
    def __init__(self, panel: Panel):
        super().__init__()
        self._panel = panel
        self.task = Choice(
            panel,
            "task",
            {task: TASK_TITLES.get(task, task) for task in TASKS},
            "What each method has to compute. L is the matrix of the Newton basis at the nodes: solving "
            "L·c = f gives the coefficients c. BD(L) writes L as a product of bidiagonal matrices.",
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(control_row(("Task", self.task), stretch=False))
        layout.addSpacing(12)
        layout.addWidget(plain_label("Methods"))
        self.boxes: dict[str, QCheckBox] = {}
        for name in dict.fromkeys(method.name for task in TASKS for method in methods_for(task)):
            self.boxes[name] = box = QCheckBox(menu_text(name))
            box.clicked.connect(self._store)
            layout.addWidget(box)
        layout.addStretch(1)

    def load_settings(self) -> None:
        offered = {method.name: method.description for method in methods_for(self.task.currentData())}
        for name, box in self.boxes.items():
            box.setChecked(name not in self._panel.settings["skipped_methods"])
            box.setVisible(name in offered)
            box.setToolTip(plain_tooltip(offered.get(name, "")))

    @Slot()
    def _store(self) -> None:
        skipped = [name for name, box in self.boxes.items() if not box.isChecked()]
        self._panel.set_settings({"skipped_methods": skipped}, text="choose methods")

    @property
    def choice(self) -> tuple[str, list[str]]:
        """The task and the ticked methods."""
        task, skipped = self.task.currentData(), self._panel.settings["skipped_methods"]
        return task, [method.name for method in methods_for(task) if method.name not in skipped]


def require_methods(methods: list[str]) -> None:
    if not methods:
        raise InputError("No method is chosen. Tick one or more at the top.")
