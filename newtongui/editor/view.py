"""The grid of cells, with a spreadsheet's keys."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QWidget,
)

from ..study import Study
from ..widgets import CompactView, WholeNumbers
from .model import CellModel

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_Hint = QAbstractItemDelegate.EndEditHint


class _Delegate(WholeNumbers):
    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        # Qt would commit on Enter only later, by which time a quick typist's next key is lost.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, _Hint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)


class CellView(CompactView):
    """Typing replaces a cell, Tab moves right, and Enter moves down to the column where the Tabs began."""

    def __init__(self, model: CellModel):
        super().__init__()
        self.setAccessibleName("Nodes and values")
        self.setModel(model)
        self.setTabKeyNavigation(True)
        self.setItemDelegate(_Delegate(self))
        self.setEditTriggers(
            QAbstractItemView.EditTrigger.DoubleClicked
            | QAbstractItemView.EditTrigger.EditKeyPressed
            | QAbstractItemView.EditTrigger.AnyKeyPressed
        )
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # an exponent must stay in sight
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(84)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self._entry_start = (-1, 0)
        model.repaint_needed.connect(self.refresh)
        model.cells_dragged.connect(self._repaint_differences)
        model.modelReset.connect(self.refresh)
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        digits = max(len(str(self.model().rowCount())), 2)
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("0" * digits) + 14)
        for part in self, self.horizontalHeader(), self.verticalHeader():
            part.viewport().update()

    @Slot(object, object)
    def _repaint_differences(self, old: Study, new: Study) -> None:
        top = max(self.rowAt(0), 0)
        bottom = top + self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for column, (before, after) in enumerate(zip(old.columns, new.columns, strict=True)):
            for row in range(top, min(bottom, new.row_count)):
                if before[row] != after[row]:
                    self.viewport().update(self.visualRect(self.model().index(row, column)))

    def go_to(self, row: int, column: int) -> None:
        index = self.model().index(min(row, self.model().rowCount() - 1), column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def finish_typing(self) -> None:
        """Commit the cell that is being typed, as before a save or any other command."""
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, QLineEdit):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def selected_blocks(self) -> list[tuple[range, range]]:
        """The rows and the columns of each selected rectangle; with no selection, of the current cell."""
        selection = self.selectionModel().selection()
        parts = [selection.at(index) for index in range(selection.count())]
        blocks = [(range(p.top(), p.bottom() + 1), range(p.left(), p.right() + 1)) for p in parts]
        row, column = self.currentIndex().row(), self.currentIndex().column()
        return blocks or ([(range(row, row + 1), range(column, column + 1))] if row >= 0 else [])

    def selected_spans(self, row_count: int) -> list[range]:
        """The selected rows that hold data, as ascending spans that do not touch."""
        spans: list[range] = []
        for rows, _ in sorted(self.selected_blocks(), key=lambda block: block[0].start):
            start, stop = rows.start, min(rows.stop, row_count)
            if spans and start <= spans[-1].stop:
                spans[-1] = range(spans[-1].start, max(stop, spans[-1].stop))
            elif start < stop:
                spans.append(range(start, stop))
        return spans

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        if hint == _Hint.EditNextItem and self._entry_start[0] != row:
            self._entry_start = row, column
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            self.go_to(row + 1, self._entry_start[1] if self._entry_start[0] == row else column)
            self._entry_start = (-1, 0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER and self.state() != QAbstractItemView.State.EditingState:
            if self.currentIndex().isValid():
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
