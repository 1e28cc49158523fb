"""A slider for each δ. Only the lines on screen exist, so a thousand nodes cost what twenty do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QHBoxLayout, QSizePolicy, QToolButton, QWidget

from newtonhra.arithmetic import ExactVector, exact_text, nearest_double, to_real

from ...widgets import plain_label, plain_tooltip
from .controls import ROW_KEYS, NumberEntry, SignedSlider
from .deltas import exact_delta
from .summary import Moved, figure_text

STEPS = 100
"""From δ = 0 to δ = θ."""
_MARGIN, _SPACING = 4, 5
_ROW_SAMPLE, _NODE_SAMPLE = "0000", "-0.00000"


class DeltaLine(QWidget):
    """The controls of whichever node is scrolled to this place."""

    def __init__(self, parent: QWidget):
        super().__init__(parent)
        self.index = self.row = -1
        self._node: tuple[int, str, bool, str] | None = None
        self._delta: tuple[str, Fraction] | None = None
        self.number, self.node = plain_label(), plain_label()
        self.slider = SignedSlider(STEPS)
        self.slider.setToolTip(plain_tooltip("From δ = −θ at the left to δ = +θ at the right."))
        self.entry = NumberEntry("-0.00e-00")
        self.entry.setToolTip(plain_tooltip("Type δ exactly, such as -2.5e-9 or 1/3000, and press Enter."))
        self.reset = QToolButton()
        self.reset.setText("0")
        self.reset.setToolTip("Reset this δ to 0")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(_MARGIN, 0, _MARGIN, 0)
        layout.setSpacing(_SPACING)
        for label, sample in (self.number, _ROW_SAMPLE), (self.node, _NODE_SAMPLE):
            label.setFixedWidth(self.fontMetrics().horizontalAdvance(sample) + 5)
            label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.slider.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.slider.setMinimumWidth(50)
        for widget in self.number, self.node, self.slider, self.entry, self.reset:
            layout.addWidget(widget, widget is self.slider)

    def show_node(
        self, index: int, row: int, text: str, numbers: ExactVector, is_closest: bool, what: str
    ) -> None:
        self.index, self.row = index, row
        if self._node == (row, text, is_closest, what):
            return
        self._node = row, text, is_closest, what
        font = self.font()
        font.setBold(is_closest)
        for label in self.number, self.node:
            label.setFont(font)
        self.number.setText(str(row + 1))
        forms = [text, *(figure_text(numbers.wide[index], digits) for digits in range(7, 0, -1))]
        advance, room = self.node.fontMetrics().horizontalAdvance, self.node.width()
        self.node.setText(next((form for form in forms if advance(form) <= room), "…"))
        self.node.setToolTip(plain_tooltip(text + "\nOne of the two closest nodes." * is_closest))
        for widget, name in (self.slider, "δ"), (self.entry, "Exact δ"), (self.reset, "Reset δ"):
            widget.setAccessibleName(f"{name} of the {what} in row {row + 1}")

    def show_delta(self, text: str, theta: Fraction) -> None:
        if self._delta == (text, theta):
            return
        self._delta = text, theta
        delta = exact_delta(text)
        self.slider.show_position(round(STEPS * max(-1.0, min(nearest_double(delta / theta), 1.0))))
        forms = (figure_text(to_real(delta), digits) for digits in (3, 2, 1))
        self.entry.show_number(text, next(filter(self.entry.fits, forms), "…"))


class DeltaList(QAbstractScrollArea):
    delta_chosen = Signal(int, str, object)
    """The editor's row; δ as text, which may be anything if it was typed; the slider's token or ``None``."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[DeltaLine] = []
        self._moved: Moved | None = None
        self._rows: Sequence[int] = ()
        self._text_of: Callable[[int], str] = str
        self._theta = Fraction(1)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAutoFillBackground(False)
        self._add_line()
        self._pitch = self.lines[0].sizeHint().height() + 1
        self._add_header()

    def _add_header(self) -> None:
        self._header = QWidget(self)
        layout, line = QHBoxLayout(self._header), self.lines[0]
        layout.setContentsMargins(_MARGIN, 0, _MARGIN, 0)
        layout.setSpacing(_SPACING)
        self._title = plain_label("Node")
        for label, below in (plain_label("Row"), line.number), (self._title, line.node):
            layout.addWidget(label)
            label.setFixedWidth(below.maximumWidth())
            label.setAlignment(below.alignment())
        layout.addWidget(plain_label("−θ"))
        layout.addStretch()
        layout.addWidget(plain_label("+θ"))
        layout.addWidget(label := plain_label("  δ"))
        label.setFixedWidth(line.entry.maximumWidth() + _SPACING + line.reset.sizeHint().width())
        self.setViewportMargins(0, self._pitch, 0, 0)

    def reserve(self, count: int) -> None:
        while len(self.lines) < count:
            self._add_line()

    def _add_line(self) -> None:
        line = DeltaLine(self.viewport())
        line.slider.moved.connect(partial(self._slid, line))
        line.entry.entered.connect(lambda text: self.delta_chosen.emit(line.row, text, None))
        line.reset.clicked.connect(lambda: self.delta_chosen.emit(line.row, "0", None))
        line.hide()
        if self.lines:
            chain = self.lines[-1].reset, line.slider, line.entry, line.reset
            for first, second in pairwise(chain):
                QWidget.setTabOrder(first, second)
        self.lines.append(line)

    def _slid(self, line: DeltaLine, position: int, gesture: object) -> None:
        self.delta_chosen.emit(line.row, exact_text(self._theta * position / STEPS), gesture)

    @property
    def count(self) -> int:
        return len(self._rows)

    def show_deltas(
        self, moved: Moved, rows: Sequence[int], text_of: Callable[[int], str], theta: Fraction
    ) -> None:
        """The nodes or values of these editor rows, each with the δ that ``text_of`` gives for its index."""
        count = self.count
        self._moved, self._rows, self._text_of, self._theta = moved, rows, text_of, theta
        self._title.setText(moved.choice.what.capitalize())
        self._fill() if count == self.count else self._lay_out()

    def clear(self) -> None:
        self._moved, self._rows = None, ()
        self._lay_out()

    def reveal(self, index: int) -> DeltaLine:
        """Scroll until the node at this index is in view."""
        bar = self.verticalScrollBar()
        bar.setValue(min(max(bar.value(), index - bar.pageStep() + 1), index))
        return self.lines[index - bar.value()]

    def _lay_out(self) -> None:
        area, bar = self.viewport().geometry(), self.verticalScrollBar()
        fitting = max(area.height() // self._pitch, 1)
        self.reserve(min(fitting, self.count))
        bar.setPageStep(fitting)
        bar.setRange(0, max(self.count - fitting, 0))
        self._header.setGeometry(area.left(), 0, area.width(), self._pitch)
        for place, line in enumerate(self.lines):
            line.setGeometry(0, place * self._pitch, area.width(), self._pitch)
            line.setVisible(place < min(fitting, self.count))
        self._fill()

    def _fill(self) -> None:
        if moved := self._moved:
            bar = self.verticalScrollBar()
            first, what = bar.value(), moved.choice.what
            for index, line in zip(
                range(first, min(first + bar.pageStep(), self.count)), self.lines, strict=False
            ):
                row = self._rows[index]
                line.show_node(
                    index, row, moved.texts[row].strip(), moved.numbers, index in moved.closest, what
                )
                line.show_delta(self._text_of(index), self._theta)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        # What was begun on a line belongs to the node that it shows now.
        for line in [line for line in self.lines if line.entry.isModified()]:
            line.entry.finish_typing()
        self._fill()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Up and Down go to the same control of the neighbouring node."""
        for line in self.lines if event.key() in ROW_KEYS else ():
            for name in "slider", "entry", "reset":
                if getattr(line, name).hasFocus():
                    index = min(max(line.index + ROW_KEYS[Qt.Key(event.key())], 0), self.count - 1)
                    getattr(self.reveal(index), name).setFocus(Qt.FocusReason.TabFocusReason)
                    return
        event.ignore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def minimumSizeHint(self) -> QSize:
        width = self.lines[0].minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width()
        return QSize(width, 3 * self._pitch)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint() + QSize(20, 0)
