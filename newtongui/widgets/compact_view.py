"""What all tables share: their look, a Tab key that leaves them, and numbers shown whole or not at all."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Slot,
)
from PySide6.QtGui import QFontMetrics, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QTableView, QWidget

from newtonhra.arithmetic import parse_number, to_real
from newtonhra.errors import InputError
from newtonhra.output import display_text

from .basic import elided

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
WIDEST_COLUMN = 520

_MARGINS = 8
_CHECK_BOX = 22
_FEWEST_DIGITS, _MOST_DIGITS = 3, 15


def fitted(text: str, metrics: QFontMetrics, width: int) -> str:
    """Text for this width. A number that is too long is rounded and marked with ≈, or else left out."""
    if metrics.horizontalAdvance(text) <= width:
        return text
    try:
        number = to_real(parse_number(text))
    except InputError:
        return elided(text, metrics, width)
    most = min(width // metrics.horizontalAdvance("0") - 1, _MOST_DIGITS)
    shorter = ("≈" + display_text(number, digits) for digits in range(most, _FEWEST_DIGITS - 1, -1))
    return next((text for text in shorter if metrics.horizontalAdvance(text) <= width), "…")


class WholeNumbers(QStyledItemDelegate):
    """Fits a cell's text to the part of the cell that is in view, and has a narrow column widened."""

    def __init__(self, view: CompactView):
        super().__init__(view)
        self._view = view

    def describe(self, option: Any, index: Index) -> str:
        """Put the cell's look into the option, and return its text.

        Qt asks the model seven questions for this. An override that knows the answers paints much faster.
        """
        super().initStyleOption(option, index)
        return option.text

    def initStyleOption(self, option: Any, index: Index) -> None:
        text, cell, view = self.describe(option, index), option.rect, self._view
        if not text or not cell.isValid():
            return
        spare = _MARGINS + _CHECK_BOX * (index.column() == view.ticked_column)
        needed, width = option.fontMetrics.horizontalAdvance(text) + spare, cell.width()
        if needed > width and width < view.widest_column:
            view.widen_soon(index.column(), needed)
        left, right = max(cell.left(), 0), min(cell.right(), view.width_in_view - 1)
        if left <= right and right - left + 1 < max(needed, width):
            option.rect = cell.adjusted(left - cell.left(), 0, right - cell.right(), 0)
            option.text = fitted(text, option.fontMetrics, right - left + 1 - spare)


class CompactView(QTableView):
    ticked_column: int | None = None
    """The column whose cells have a check box."""
    widest_column = WIDEST_COLUMN

    def __init__(self, parent: QWidget | None = None):
        super().__init__(parent)
        self.width_in_view = 0
        self._wanted: dict[int, int] = {}
        self._widening = QTimer(self, singleShot=True, interval=0)
        self._widening.timeout.connect(self._widen_columns)
        self.setItemDelegate(WholeNumbers(self))
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)

    def setModel(self, model: QAbstractItemModel | None) -> None:
        super().setModel(model)
        # A header that sees the selection asks each row of a column whether it is selected, at every paint.
        for header in self.horizontalHeader(), self.verticalHeader():
            if model is not None:
                header.setSelectionModel(QItemSelectionModel(model, header))

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entering Python once, rather than for each cell, spares hundreds of waits for a worker's GIL.
        super().paintEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.width_in_view = self.viewport().width()
        super().resizeEvent(event)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:  # the cells at the edges are drawn for the room that they have
            self.viewport().update()

    def widen_soon(self, column: int, width: int) -> None:
        self._wanted[column] = max(self._wanted.get(column, 0), min(width + _MARGINS, self.widest_column))
        self._widening.start()

    def widen(self, column: int, width: int) -> None:
        self.horizontalHeader().resizeSection(column, width)

    @Slot()
    def _widen_columns(self) -> None:
        wanted, self._wanted = self._wanted, {}
        for column, width in wanted.items():
            if width > self.columnWidth(column):
                self.widen(column, width)
