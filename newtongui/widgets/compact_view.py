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
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QTableView, QWidget

from .basic import elided

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
WIDEST_COLUMN = 520

_MARGINS = 8
_CHECK_BOX = 22


class WholeNumbers(QStyledItemDelegate):
    """Fits a cell's text to the part of the cell that is in view, and has a narrow column widened."""

    def __init__(self, view: CompactView):
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        text, cell, view = option.text, option.rect, self._view
        if not text or not cell.isValid():
            return
        spare = _MARGINS + _CHECK_BOX * (index.column() == view.ticked_column)
        needed, width = view.text_width(text) + spare, cell.width()
        if needed > width:
            view.widen_soon(index.column(), needed)
        left, right = max(cell.left(), 0), min(cell.right(), view.painted_width - 1)
        if left <= right and right - left + 1 < max(needed, width):
            option.rect = cell.adjusted(left - cell.left(), 0, right - cell.right(), 0)
            option.text = elided(text, option.fontMetrics, right - left + 1 - spare)


class CompactView(QTableView):
    ticked_column: int | None = None
    """The column whose cells have a check box."""

    def __init__(self, parent: QWidget | None = None):
        super().__init__(parent)
        self.painted_width = 0
        self.text_width = self.fontMetrics().horizontalAdvance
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
        self.painted_width, self.text_width = self.viewport().width(), self.fontMetrics().horizontalAdvance
        super().paintEvent(event)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:  # the cells at the edges are drawn for the room that they have
            self.viewport().update()

    def widen_soon(self, column: int, width: int) -> None:
        self._wanted[column] = max(self._wanted.get(column, 0), min(width + _MARGINS, WIDEST_COLUMN))
        self._widening.start()

    def widen(self, column: int, width: int) -> None:
        self.horizontalHeader().resizeSection(column, width)

    @Slot()
    def _widen_columns(self) -> None:
        wanted, self._wanted = self._wanted, {}
        for column, width in wanted.items():
            if width > self.columnWidth(column):
                self.widen(column, width)
