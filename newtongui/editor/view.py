"""The grid of cells, with a spreadsheet's keys."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, QSize, Qt, Slot
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QStyleOptionViewItem,
    QWidget,
)

from ..study import NODE, Study
from ..widgets import MARKS, CompactView, Index, WholeNumbers, theme
from .model import CellModel

EMPTY_HINT = "Type x, Tab, y, Enter for each row.\n\nOr paste cells, or drop a file here."

_DIGITS_IN_VIEW = 14
_NARROWEST = 56
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_Hint = QAbstractItemDelegate.EndEditHint


class TypingDelegate(WholeNumbers):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = super().createEditor(parent, option, index)
        editor.setAccessibleName(
            f"Row {index.row() + 1}, {index.model().headerData(index.column(), Qt.Orientation.Horizontal)}"
        )
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        # Qt would commit on Enter only later, by which time a quick typist's next key is lost.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, _Hint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)


class _RowNumbers(QHeaderView):
    def sizeHint(self) -> QSize:
        return self.minimumSize()  # the view sets its width; Qt would measure two hundred rows for it


class CellView(CompactView):
    """Typing replaces a cell. Then Tab moves right, and Enter moves down to the column where the Tabs began.

    Tab leaves the table when no cell is being typed, and from its very last cell.
    """

    ticked_column = NODE

    def __init__(self, model: CellModel):
        super().__init__()
        self.setAccessibleName("Nodes and values")
        self._model, row_height = model, self.verticalHeader().defaultSectionSize()
        self.setVerticalHeader(_RowNumbers(Qt.Orientation.Vertical, self, sectionsClickable=True))
        self.verticalHeader().setDefaultSectionSize(row_height)
        self.setModel(model)
        self.setItemDelegate(TypingDelegate(self))
        self.setEditTriggers(
            QAbstractItemView.EditTrigger.DoubleClicked
            | QAbstractItemView.EditTrigger.EditKeyPressed
            | QAbstractItemView.EditTrigger.AnyKeyPressed
        )
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self._entry_start = (-1, 0)
        self._needed: dict[int, int] = {}
        """For each of the study's columns: the width of the longest cell that has been seen."""
        model.repaint_needed.connect(self.refresh)
        model.cells_dragged.connect(self._repaint_differences)
        model.modelReset.connect(self._start_afresh)
        self.refresh()

    @Slot()
    def _start_afresh(self) -> None:
        self._needed.clear()
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        widest = MARKS["caution"] * bool(self._model.suspects) + "0" * max(
            len(str(self._model.rowCount())), 2
        )
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance(widest) + 12)
        self.updateGeometries()
        self._share_width()
        for part in self, self.horizontalHeader(), self.verticalHeader():
            part.viewport().update()

    def widen(self, column: int, width: int) -> None:
        if column < len(self._model.columns):
            self._needed[self._model.columns[column]] = width
            self._share_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """Each column gets what its cells need. Where room is short, very long numbers are shown rounded."""
        study, room, advance = (
            self._model.study,
            self.viewport().width(),
            self.fontMetrics().horizontalAdvance,
        )
        columns, ample = self._model.columns, advance("0" * _DIGITS_IN_VIEW) + 12
        needed = [
            max(self._needed.get(k, 0), min(advance(study.names[k]) + 16, ample), _NARROWEST) for k in columns
        ]
        if sum(needed) > room:
            most = max(ample, room // len(columns))
            needed = [
                width if k == NODE and study.time_axis else min(width, most)
                for k, width in zip(columns, needed, strict=True)
            ]
        spare, odd = divmod(max(room - sum(needed), 0), len(columns))
        for place, width in enumerate(needed):
            self.horizontalHeader().resizeSection(place, width + spare + (place < odd))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._model.study.row_count == 0:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.color("muted"))
                area = self.viewport().rect().adjusted(16, 2 * self.rowHeight(0), -16, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap, EMPTY_HINT)

    @Slot(object, object)
    def _repaint_differences(self, old: Study, new: Study) -> None:
        top = max(self.rowAt(0), 0)
        bottom = top + self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for place, column in enumerate(self._model.columns):
            for row in range(top, min(bottom, new.row_count)):
                if old.columns[column][row] != new.columns[column][row]:
                    self.viewport().update(self.visualRect(self._model.index(row, place)))

    def go_to(self, row: int, column: int) -> None:
        """``column`` is the study's."""
        place = self._model.columns.index(column) if column in self._model.columns else 0
        index = self._model.index(min(row, self._model.rowCount() - 1), place)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def finish_typing(self) -> None:
        """Commit the cell that is being typed, as before a save or any other command."""
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, QLineEdit):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    @property
    def current_column(self) -> int:
        """The study's column in which the cursor is."""
        return self._model.columns[min(max(self.currentIndex().column(), 0), len(self._model.columns) - 1)]

    def selected_blocks(self) -> list[tuple[range, tuple[int, ...]]]:
        """The rows and the study's columns of each selected rectangle, or else of the current cell."""
        selection, columns = self.selectionModel().selection(), self._model.columns
        parts = [selection.at(index) for index in range(selection.count())]
        blocks = [(range(p.top(), p.bottom() + 1), columns[p.left() : p.right() + 1]) for p in parts]
        row = self.currentIndex().row()
        return blocks or ([(range(row, row + 1), (self.current_column,))] if row >= 0 else [])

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
        row, column, model = self.currentIndex().row(), self.current_column, self._model
        forward = hint == _Hint.EditNextItem
        end = (model.rowCount() - 1, model.columns[-1]) if forward else (0, NODE)
        if hint in (_Hint.EditNextItem, _Hint.EditPreviousItem) and (row, column) == end:
            super().closeEditor(editor, _Hint.NoHint)
            self.focusNextPrevChild(forward)
            return
        if forward and self._entry_start[0] != row:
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
