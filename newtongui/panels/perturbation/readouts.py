"""The row of figures that follows the sliders, and the verdict under it."""

from __future__ import annotations

import math
from collections.abc import Iterable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from ...widgets import ElidedLabel, Notice, SelectableLabel, plain_label, plain_tooltip
from .summary import LONGEST_VERDICT, Summary, figure_text

_BD = "BD(L) is the table of factors from which the coefficients and singular values can be computed."
_FIGURES = {
    "rel_gap": (
        "rel_gap",
        "closest rows",
        "The smallest distance between two nodes, relative to their size: the least |tᵢ − tⱼ| / (|tᵢ| + "
        "|tⱼ|). The two rows that set it are named below it, and are bold in the list. For absolute moves "
        "it is half the least distance.",
    ),
    "kappa": (
        "κ",
        "1 / rel_gap",
        "κ = 1 / rel_gap: the most by which a gap between nodes magnifies δ. With a window it is that of "
        "the piece with the largest bound, whose rows are named below it.",
    ),
    "theta": ("θ", "largest |δ|", "θ is the largest move of a node: the greatest |δᵢ|."),
    "condition": (
        "(2n−2)κθ",
        "needs < 1",
        "The paper's structured condition number. n is the degree, one less than the number of nodes. "
        "For n = 1 the factor is 1, since 2n − 2 = 0 would give a false bound.",
    ),
    "bound": (
        "Bound",
        "Theorem 4",
        "c / (1 − c), with c = (2n−2)κθ. While c is below 1, no entry of BD(L) can change by more than "
        f"this, relative to its size. {_BD}",
    ),
    "other_bound": (
        "Other form",
        "absolute",
        "Theorem 4 has a relative form, and an absolute one with 2·max|move| / min|tᵢ − tⱼ| in place of κθ. "
        "This is the bound for the same moves in the form that is not chosen. Both hold.",
    ),
    "observed": (
        "Observed",
        "in BD(L)",
        "The largest relative change of an entry of BD(L) for the present δ. It is computed from the exact "
        f"δ without cancellation, so it is right even for θ below 1e-16. {_BD}",
    ),
    "ratio": ("Ratio", "of the bound", "How much of the bound is used up. It never exceeds 1."),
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
        self._shown: Summary | None = None
        large = self.font()
        large.setBold(True)
        large.setPointSizeF(self.fontInfo().pointSizeF() * 1.15)
        for key, (name, caption, definition) in _FIGURES.items():
            labels = plain_label(name), SelectableLabel(_NO_VALUE), ElidedLabel("muted")
            self.names[key], self.values[key], self.captions[key] = labels
            for label in labels:
                label.setParent(self)
                label.setToolTip(plain_tooltip(definition))
            self.values[key].setFont(large)
            self.values[key].setAccessibleName(name)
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
        shown, self._shown = self._shown, None
        if shown is not None:
            self.show_summary(shown)

    def show_summary(self, summary: Summary) -> None:
        earlier, self._shown = self._shown, summary
        study, pair = summary.study, summary.study.model.pair
        is_new = earlier is None or earlier.study.model is not study.model
        for key in _FIGURES if is_new else _FIGURES.keys() - {"rel_gap", "kappa"}:
            label = self.values[key]
            value = getattr(summary if key == "other_bound" else study, key)
            missing = value is None or (key in ("rel_gap", "kappa") and not pair)
            if missing or (key.endswith("bound") and value == math.inf):
                label.setText(_NO_VALUE if missing else "none")
            else:
                self._fit(label, (figure_text(value, digits) for digits in (4, 3, 2, 1)))
        if is_new:
            self._describe_nodes(summary)
        self.verdict.say(summary.verdict, summary.meaning)

    def _describe_nodes(self, summary: Summary) -> None:
        model, pair = summary.study.model, summary.study.model.pair
        rows = [summary.rows[index] + 1 for index in pair]
        forms = (
            [f"rows {rows[0]} and {rows[1]}", f"rows {rows[0]}, {rows[1]}", f"row {rows[0]}"]
            if pair
            else ["one node"]
        )
        self._fit(self.captions["rel_gap"], forms)
        low, high = sorted(summary.rows[index] + 1 for index in model.runs.rows(model.worst_piece)[[0, -1]])
        forms = [f"worst: rows {low}–{high}", f"rows {low}–{high}", f"from {low}"]
        self._fit(self.captions["kappa"], forms if len(model.runs) > 1 else [_FIGURES["kappa"][1]])
        self.names["rel_gap"].setText("Half gap" if model.absolute else "rel_gap")
        self.names["condition"].setText("κθ (n = 1)" if model.factor == 1 else "(2n−2)κθ")
        self.captions["other_bound"].setText("relative" if model.absolute else "absolute")

    @staticmethod
    def _fit(label: QLabel, forms: Iterable[str]) -> None:
        """The first form that fits, since a number that is cut off reads as another."""
        advance = label.fontMetrics().horizontalAdvance
        label.setText(next((form for form in forms if advance(form) <= label.width()), "…"))

    def clear(self) -> None:
        self._shown = None
        for label in self.values.values():
            label.setText(_NO_VALUE)
        self.captions["rel_gap"].setText(_FIGURES["rel_gap"][1])
        self.verdict.say("")
