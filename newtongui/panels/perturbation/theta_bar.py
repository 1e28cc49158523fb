"""The controls that set all δ at once: their size θ and their pattern."""

from __future__ import annotations

import math

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSizePolicy, QStackedWidget, QWidget

from newtonhra.arithmetic import Real, log10, to_real
from newtonhra.limits import MAX_ROWS
from newtonhra.perturbation import PATTERNS

from ...widgets import plain_tooltip, theme
from ..base import Panel
from ..controls import Count
from .controls import NumberEntry, Slider, seed_box
from .deltas import OWN, STILL, VALUE_PATTERNS, Choice, exact_delta
from .summary import figure_text

LOWEST_POWER, HIGHEST_POWER = -18, -1
STEPS_PER_DECADE = 20

_PATTERNS = {
    STILL: ("None", "The values stay."),
    "random": ("Random", "Each δ is drawn uniformly, and all are scaled so that the largest |δ| is θ."),
    "alternating": ("Alternating", "δ is +θ, −θ, +θ, … down the rows."),
    "single": ("Single row", "One row has δ = θ, and the others stay."),
    "worst": ("Worst case", "The signs of δ = ±θ that change an entry of BD(L) most, for small θ."),
    OWN: ("Own values", "The δ of the list below. Changing one of them chooses this."),
}
_THETA_TIP = (
    "θ is the size of the perturbation: no δ is larger. Changing it scales every δ. "
    "Rounding a node to a double is a relative move with θ = 1.1e-16."
)


class DecadeScale(QWidget):
    """The powers of ten under the slider, and the stretch in which there is no bound."""

    def __init__(self, slider: Slider):
        super().__init__()
        self._slider = slider
        self._limit = math.inf
        self.setFixedHeight(self.fontMetrics().height() + 4)
        self.setToolTip(plain_tooltip("Where the scale is shaded, (2n−2)κθ is 1 or more: there is no bound."))

    def set_limit(self, theta: Real) -> None:
        if log10(theta) != self._limit:
            self._limit = log10(theta)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        slider, metrics = self._slider, self.fontMetrics()
        lowest, highest = (end // STEPS_PER_DECADE for end in (slider.minimum(), slider.maximum()))
        first, last = (slider.handle_centre(end).x() for end in (slider.minimum(), slider.maximum()))
        pitch = max((last - first) / (highest - lowest), 1)
        width = max(metrics.horizontalAdvance(f"1e{power}") for power in (lowest, highest))
        every = math.ceil(1.7 * width / pitch)
        with QPainter(self) as painter:
            if self._limit < highest:
                left = round(first + max(self._limit - lowest, 0) * pitch)
                painter.fillRect(left, 0, self.width() - left, self.height(), theme.tint("caution"))
                painter.fillRect(left, 0, self.width() - left, 2, theme.color("caution"))
            painter.setPen(theme.color("muted"))
            for step, power in enumerate(range(lowest, highest + 1)):
                x = round(first + step * pitch)
                painter.drawLine(x, 0, x, 2 if step % every else 4)
                if step % every == 0:
                    box = QRect(min(max(x - width // 2, 0), self.width() - width), 4, width, metrics.height())
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"1e{power}")


class _RowBox(Count):
    def __init__(self, panel: Panel, name: str):
        tip = "The row that moves. 0 picks the one that matters most."
        super().__init__(panel, name, 0, MAX_ROWS, tip, none="most influential")
        self.setAccessibleName("Row")

    def setting(self) -> int:
        return self.value()


class ThetaBar(QWidget):
    theta_chosen = Signal(str, object)
    """As text, which may be anything if it was typed; and the slider's token, else ``None``."""

    def __init__(self, panel: Panel):
        super().__init__()
        self.slider = Slider(
            LOWEST_POWER * STEPS_PER_DECADE, HIGHEST_POWER * STEPS_PER_DECADE, STEPS_PER_DECADE
        )
        self.scale = DecadeScale(self.slider)
        self.entry = NumberEntry("0.000e-000")
        self.pattern = QComboBox()
        self.pattern.setAccessibleName("Pattern")
        self._list_patterns(PATTERNS)
        self.seed = seed_box(panel)
        self.row, self.value_row = _RowBox(panel, "row"), _RowBox(panel, "value_row")
        # The seed and the row share one place, so that the slider keeps its length.
        self._option_label, self._options = QLabel(), QStackedWidget()
        self._option_label.setFixedWidth(self.fontMetrics().horizontalAdvance("Seed") + 6)
        self._option_label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._options.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        for option in self.seed, self.row, self.value_row, QWidget():
            self._options.addWidget(option)

        size_label, pattern_label = QLabel("Si&ze θ"), QLabel("&Pattern")
        size_label.setBuddy(self.slider)
        pattern_label.setBuddy(self.pattern)
        for widget in size_label, self.slider, self.entry:
            widget.setToolTip(plain_tooltip(_THETA_TIP))
            widget.setAccessibleName("Size θ")
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 0, 4, 0)
        grid.setVerticalSpacing(0)
        line = size_label, self.slider, self.entry, pattern_label, self.pattern, self._option_label
        for column, control in enumerate((*line, self._options)):
            grid.addWidget(control, 0, column)
        grid.addWidget(self.scale, 1, 1)
        grid.setColumnStretch(1, 1)
        self.slider.moved.connect(self._slid)
        self.entry.entered.connect(lambda text: self.theta_chosen.emit(text, None))
        self._pattern = "", "node"
        self._shown: object = None

    def _list_patterns(self, names: tuple[str, ...]) -> None:
        self.pattern.clear()
        for index, name in enumerate((*names, OWN)):
            self.pattern.addItem(_PATTERNS[name][0], name)
            self.pattern.setItemData(index, plain_tooltip(_PATTERNS[name][1]), Qt.ItemDataRole.ToolTipRole)

    def shift_range(self, decades: int) -> None:
        """Absolute moves have the unit of their column, so the slider's range follows its size."""
        lowest, highest = ((power + decades) * STEPS_PER_DECADE for power in (LOWEST_POWER, HIGHEST_POWER))
        if lowest != self.slider.minimum():
            self.slider.blockSignals(True)
            self.slider.setRange(lowest, highest)
            self.slider.blockSignals(False)
            self.scale.update()

    def show_choice(self, choice: Choice) -> None:
        if self._shown == (shown := (choice, self.slider.minimum(), self.pattern.currentIndex())):
            return  # as at each step of one δ's slider
        self._shown, theta = shown, to_real(exact_delta(choice.theta))
        self.slider.show_position(round(log10(theta) * STEPS_PER_DECADE))
        self.entry.show_number(choice.theta, figure_text(theta, 4))
        if choice.what != self._pattern[1]:
            self._list_patterns(PATTERNS if choice.what == "node" else VALUE_PATTERNS)
        self.pattern.setCurrentIndex(self.pattern.findData(choice.pattern))
        if (choice.pattern, choice.what) != self._pattern:
            self._pattern = choice.pattern, choice.what
            self.pattern.setToolTip(plain_tooltip(_PATTERNS[choice.pattern][1]))
            row = 1 + (choice.what == "value")
            index, label = {"random": (0, "Seed"), "single": (row, "Row")}.get(choice.pattern, (3, ""))
            self._options.setCurrentIndex(index)
            self._option_label.setText(label)

    def _slid(self, position: int, gesture: object) -> None:
        power, step = divmod(position, STEPS_PER_DECADE)
        self.theta_chosen.emit(f"{10 ** (step / STEPS_PER_DECADE):.3g}e{power}", gesture)
