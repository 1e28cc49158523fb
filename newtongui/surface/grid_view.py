"""The grid of a two-way table, with a spreadsheet's keys."""

from __future__ import annotations

from collections.abc import Collection

from PySide6.QtCore import QItemSelectionModel, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QLineEdit, QWidget

from ..editor import TypingDelegate
from ..widgets import CompactView
from .grid_model import GridModel

_Hint, _Trigger = QAbstractItemDelegate.EndEditHint, QAbstractItemView.EditTrigger


class GridView(CompactView):
    """Typing replaces a cell. Then Tab moves right, and Enter down to the column where the Tabs began."""

    widest_column = 150

    def __init__(self, model: GridModel):
        super().__init__()
        self.setAccessibleName("Headings and values")
        self._model = model
        self.setModel(model)
        self.setItemDelegate(TypingDelegate(self))
        self.setAlternatingRowColors(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setEditTriggers(_Trigger.DoubleClicked | _Trigger.EditKeyPressed | _Trigger.AnyKeyPressed)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 4) + 10)
        self._entry_start = (-1, 0)
        model.repaint_needed.connect(self.refresh)

    @Slot()
    def refresh(self) -> None:
        self._model.scrolled = self.columnAt(0) > 0, self.rowAt(0) > 0
        shown = self._model.sheet.x[:200] if self._model.scrolled[0] else ()
        widest = max(["0000", *(text for text in shown if len(text) <= 10)], key=len)
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("0" * len(widest)) + 10)
        for part in self, self.horizontalHeader(), self.verticalHeader():
            part.viewport().update()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if self._model.scrolled != (self.columnAt(0) > 0, self.rowAt(0) > 0):
            self.refresh()

    def fit_columns(self) -> None:
        """One width for all, from a sample of rows. A column with a longer number widens when it is seen."""
        sheet, header, advance = (
            self._model.sheet,
            self.horizontalHeader(),
            self.fontMetrics().horizontalAdvance,
        )
        texts = [text for line in (sheet.y, *sheet.cells[:: len(sheet.x) // 8 + 1]) for text in line[:40]]
        widths = (max(map(advance, ["000000", *part]), default=0) + 14 for part in (texts, sheet.x[:200]))
        usual, first = (min(width, self.widest_column) for width in widths)
        header.setDefaultSectionSize(usual)
        header.resizeSection(0, first)

    def bring_into_view(self, cells: Collection[tuple[int, int]]) -> None:
        """Scroll as little as shows these cells, or else their middle."""
        rows, columns = (sorted(part) for part in zip(*cells, strict=True))
        for at in (-1, 0, len(rows) // 2):
            self.scrollTo(self._model.index(rows[at], columns[at]))

    def go_to(self, row: int, column: int) -> None:
        index = self._model.index(
            min(row, self._model.rowCount() - 1), min(column, self._model.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def selected_block(self) -> tuple[range, range]:
        """The rows and columns of the selection, or else of the current cell."""
        selection, current = self.selectionModel().selection(), self.currentIndex()
        corners = [(max(current.row(), 0), max(current.column(), 0))] * selection.isEmpty()
        for part in map(selection.at, range(selection.count())):
            corners += [(part.top(), part.left()), (part.bottom(), part.right())]
        rows, columns = (range(min(ends), max(ends) + 1) for ends in zip(*corners, strict=True))
        return rows, columns

    def finish_typing(self) -> None:
        if isinstance(editor := self.indexWidget(self.currentIndex()), QLineEdit):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if hint == _Hint.EditNextItem and self._entry_start[0] != row:
            self._entry_start = row, column
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            began = self._entry_start[1] if self._entry_start[0] == row else column
            self.go_to(row + 1, 0 if (row, began) == (0, 1) else began)  # a row starts with its heading
            self._entry_start = (-1, 0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != self.State.EditingState:
            if self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
