"""The row of figures that follows the sliders, and the verdict under it."""

from __future__ import annotations

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from ...widgets import ElidedLabel, Notice, plain_label, plain_tooltip
from .summary import LONGEST_VERDICT, Summary, figure_text

_BD = "BD(L) is the table of factors from which the coefficients and singular values can be computed."
_FIGURES = {
    "rel_gap": (
        "rel_gap",
        "closest nodes",
        "The smallest distance between two nodes, relative to their size: the least |tᵢ − tⱼ| / (|tᵢ| + "
        "|tⱼ|). The two rows that set it are named below it, and are bold in the list.",
    ),
    "kappa": ("κ", "1 / rel_gap", "κ = 1 / rel_gap: the most by which a gap between nodes magnifies δ."),
    "theta": ("θ", "largest |δ|", "θ is the largest relative move of a node: the greatest |δᵢ|."),
    "condition": (
        "(2n−2)κθ",
        "must be below 1",
        "The paper's structured condition number. n is the degree, one less than the number of nodes. "
        "For n = 1 the factor is 1, since 2n − 2 = 0 would give a false bound.",
    ),
    "bound": (
        "Bound",
        "Theorem 4",
        "c / (1 − c), with c = (2n−2)κθ. While c is below 1, no entry of BD(L) can change by more than "
        f"this, relative to its size. {_BD}",
    ),
    "observed": (
        "Observed",
        "change of BD(L)",
        "The largest relative change of an entry of BD(L) for the present δ. It is computed from the exact "
        f"δ without cancellation, so it is right even for θ below 1e-16. {_BD}",
    ),
    "ratio": ("Ratio", "observed / bound", "How much of the bound is used up. It never exceeds 1."),
}
_NO_VALUE = "–"
_MARGIN = 4
_PROSE = "The bound exists for θ below 1.25e-10. "


class Readouts(QWidget):
    """It places its labels itself: in a layout, each new text would lay the whole window out again."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, QLabel] = {}
        self.values: dict[str, QLabel] = {}
        self.captions: dict[str, QLabel] = {}
        self.verdict = Notice("muted", self)
        large = self.font()
        large.setBold(True)
        large.setPointSizeF(self.fontInfo().pointSizeF() * 1.25)
        for key, (name, caption, definition) in _FIGURES.items():
            labels = plain_label(name), plain_label(_NO_VALUE), ElidedLabel("muted")
            self.names[key], self.values[key], self.captions[key] = labels
            for label in labels:
                label.setParent(self)
                label.setToolTip(plain_tooltip(definition))
            self.values[key].setFont(large)
            self.values[key].setAccessibleName(name)
            self.values[key].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self.captions[key].setText(caption)

    def resizeEvent(self, event: QResizeEvent) -> None:
        pitch, top = (self.width() - _MARGIN) // len(_FIGURES), 0
        for labels in self.names, self.values, self.captions:
            height = labels["theta"].fontMetrics().height() + 1
            for column, label in enumerate(labels.values()):
                label.setGeometry(_MARGIN + column * pitch, top, pitch - _MARGIN, height)
            top += height
        # Room for the longest verdict, so that the sliders below stay put as the words change.
        metrics = self.fontMetrics()
        lines = math.ceil(
            LONGEST_VERDICT * metrics.horizontalAdvance(_PROSE) / len(_PROSE) / (self.width() - 60)
        )
        self.verdict.setGeometry(0, top + _MARGIN, self.width(), max(lines, 1) * metrics.lineSpacing() + 10)
        self.setFixedHeight(self.verdict.geometry().bottom() + 1)

    def show_summary(self, summary: Summary) -> None:
        study, pair = summary.study, summary.study.model.pair
        for key, label in self.values.items():
            value = getattr(study, key)
            missing = value is None or (key in ("rel_gap", "kappa") and not pair)
            text = _NO_VALUE if missing else figure_text(value, 4)
            label.setText("none" if key == "bound" and value == math.inf else text)
        rows = " and ".join(f"{summary.rows[index] + 1}" for index in pair)
        self.captions["rel_gap"].setText(f"rows {rows}" if pair else "needs two nodes")
        self.names["condition"].setText("κθ (as n = 1)" if len(summary.rows) == 2 else "(2n−2)κθ")
        self.verdict.say(summary.verdict, summary.meaning)

    def clear(self) -> None:
        for label in self.values.values():
            label.setText(_NO_VALUE)
        self.captions["rel_gap"].setText(_FIGURES["rel_gap"][1])
        self.verdict.say("")
