"""The main area of a widget: a plot, the table behind it, and how it was computed."""

from __future__ import annotations

import html
from typing import Any

from AnyQt.QtCore import QAbstractTableModel, QEvent, QModelIndex, Qt
from AnyQt.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from AnyQt.QtWidgets import QLabel, QPlainTextEdit, QSplitter, QTableView, QTabWidget

from newtonhra.output import Table, csv_text

from ..plots import Canvas
from ..workflow.packing import Packed

__all__ = ["ResultView"]

_SIZED_COLUMNS = 40
_WIDEST_COLUMN = 420


class _Cells(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.columns: list[list[str]] = []
        self._is_matrix = False

    def set_table(self, packed: Packed | None) -> None:
        self.beginResetModel()
        self.names, self.columns = (packed["names"], packed["columns"]) if packed else ([], [])
        self._is_matrix = packed is not None and not packed.get("header", True)
        self.endResetModel()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.columns[0]) if self.columns else 0

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.columns)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        text = self.columns[index.column()][index.row()]
        if role == Qt.ItemDataRole.ToolTipRole and len(text) > 24:
            return f"<p>{html.escape(text)}</p>"
        return text if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, orientation: Any, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if self._is_matrix:  # numbered as in its heat map
            return section
        return self.names[section] if orientation == Qt.Orientation.Horizontal else section + 1


class _CellView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells()
        self.setModel(self.cells)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setWordWrap(False)
        # A number that is cut short keeps its exponent.
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def set_table(self, packed: Packed | None) -> None:
        self.cells.set_table(packed)
        for column in range(min(self.cells.columnCount(), _SIZED_COLUMNS)):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), _WIDEST_COLUMN))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        spans = self.selectionModel().selection()
        if not (event.matches(QKeySequence.StandardKey.Copy) and len(spans)):
            super().keyPressEvent(event)
            return
        across, down = (
            slice(spans[0].left(), spans[0].right() + 1),
            slice(spans[0].top(), spans[0].bottom() + 1),
        )
        columns = tuple(column[down] for column in self.cells.columns[across])
        block = Table(tuple(self.cells.names[across]), columns, header=False)
        QGuiApplication.clipboard().setText(csv_text(block, delimiter="\t", spreadsheet=True))


class ResultView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.plot: Canvas | None = None
        self.table, self.notes = _CellView(), QPlainTextEdit()
        self.notes.setReadOnly(True)
        self.message = QLabel()
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setWordWrap(True)
        self._tabs = QTabWidget()
        self._tabs.addTab(self.table, "Table")
        self._tabs.addTab(self.notes, "Notes")
        self.addWidget(self.message)
        self.addWidget(self._tabs)
        self._heights = [300, 200]

    def show_message(self, text: str) -> None:
        self._replace(None, None)
        self.message.setText(text)

    def show_result(self, packed: Packed, plot: Canvas | None) -> None:
        self._replace(packed, plot)
        warnings = [f"Warning: {warning}" for warning in packed.get("warnings", ())]
        self.notes.setPlainText("\n\n".join(dict.fromkeys([*warnings, *packed.get("notes", ())])))

    def _replace(self, packed: Packed | None, plot: Canvas | None) -> None:
        if self.plot is not None:
            self._heights = self.sizes() if self.isVisible() else self._heights
            self.plot.setParent(None)
            self.plot.deleteLater()
        self.plot = plot
        self.table.set_table(packed)
        self.message.setVisible(packed is None)
        self._tabs.setVisible(packed is not None)
        if plot is not None:
            self.insertWidget(0, plot)
            self.setSizes([self._heights[0], 0, sum(self._heights[1:])])
            self._follow_palette()

    def _follow_palette(self) -> None:
        if self.plot is not None:
            self.plot.set_dark(self.palette().base().color().lightness() < 128)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_palette()
        super().changeEvent(event)
