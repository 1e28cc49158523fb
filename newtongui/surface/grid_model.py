"""A two-way table as Qt's views see it: its headings, its cells, and blank lines to type into."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal, Slot
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication

from ..state import Change, Document
from ..study import Grid, Sheet
from ..widgets import ROOT, Index, Role, plain_tooltip, theme
from .source import cell_fault, heading_faults

Edit = Callable[[str, Callable[[Sheet], Sheet]], None]

_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NOTHING = Grid.empty(0, 0).sheet
_LONGEST_SHOWN = 1_100
_cell_fault = lru_cache(maxsize=4096)(cell_fault)


class GridModel(QAbstractTableModel):
    repaint_needed = Signal()

    def __init__(self, document: Document, edit: Edit, parent: QObject):
        super().__init__(parent)
        self._document, self._edit = document, edit
        self.sheet = _NOTHING
        self.used: frozenset[tuple[int, int]] = frozenset()
        """The cells behind the value at the crosshair, by their place in the editor."""
        self.scrolled = (False, False)
        """Whether the headings of the rows, and of the columns, are out of view and so in the margin."""
        self._shape, self._faults = [2, 2], [dict[int, str](), dict[int, str]()]
        self._bold = QFont()
        self._bold.setBold(True)
        document.changed.connect(self._follow)
        self._take(self._present())

    def _present(self) -> Sheet:
        grid = self._document.study.grid
        return grid.sheet if grid else _NOTHING

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._shape[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._shape[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _SELECTABLE | Qt.ItemFlag.ItemIsEditable if index.row() or index.column() else _SELECTABLE

    def text(self, row: int, column: int) -> str:
        inside = row <= len(self.sheet.x) and column <= len(self.sheet.y)
        return self.sheet.text(row, column) if inside else ""

    def fault(self, row: int, column: int) -> str:
        if row and column:
            reason = _cell_fault(self.text(row, column))
            return reason and f"This cell counts as a hole: {reason}."
        reason = self._faults[not row].get(row + column - 1, "")
        return reason and f"This {'row' if row else 'column'} is left out: {reason}."

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == Role.EditRole:
            return self.text(row, column)
        if role == Role.DisplayRole:
            shown = self.text(row, column)[:_LONGEST_SHOWN] if row or column else "x \\ y"
            return "✕ " * bool(self.fault(row, column)) + shown
        if role == Role.TextAlignmentRole:
            return _RIGHT
        if role == Role.BackgroundRole:
            return self._ground(row, column)
        if role == Role.FontRole:
            return None if row and column else self._bold
        if role == Role.ForegroundRole and self.fault(row, column):
            return theme.color("poor")
        return (
            plain_tooltip(self.fault(row, column) or self._meaning(row, column))
            if role == Role.ToolTipRole
            else None
        )

    def _ground(self, row: int, column: int) -> QColor | None:
        if self.fault(row, column):
            return theme.tint("poor")
        if not (row and column):
            return theme.tint("muted")
        if (row, column) not in self.used:
            return None
        tint = QApplication.palette().accent().color()
        tint.setAlpha(40)
        return tint

    def _meaning(self, row: int, column: int) -> str:
        x_name, y_name, name = self.sheet.names
        if not (row or column):
            return f"{x_name} runs down the first column, and {y_name} along the first row."
        x, y = f"{x_name} = {self.text(row, 0)}", f"{y_name} = {self.text(0, column)}"
        lines = [x] * bool(row) + [y] * bool(column)
        lines += [f"{name} = {self.text(row, column)[:_LONGEST_SHOWN]}"] * bool(row and column)
        return "\n".join(
            lines + ["The value at the crosshair uses this cell."] * ((row, column) in self.used)
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column, text = index.row(), index.column(), str(value).strip()
        if text != self.text(row, column):
            what = "edit a cell" if row and column else "edit a heading"
            self._edit(what, lambda sheet: sheet.with_block(row, column, [[text]]))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        axis = int(orientation == Qt.Orientation.Horizontal)
        if section in (0, self._shape[axis] - 1):
            return "+" if section else ""
        heading = self.text(0, section) if axis else self.text(section, 0)
        return heading if self.scrolled[axis] and 0 < len(heading) <= 10 else str(section)

    @Slot(object)
    def _follow(self, change: Change) -> None:
        if (sheet := self._present()) is not self.sheet:
            self._take(sheet)

    def _take(self, sheet: Sheet) -> None:
        """Lines come and go at the end, which keeps the selection and the scroll position where they are."""
        old, self.sheet, self.used = self.sheet, sheet, frozenset()
        for axis, (word, before, headings) in enumerate(
            (("row", old.x, sheet.x), ("column", old.y, sheet.y))
        ):
            if headings != before:
                self._faults[axis] = heading_faults(headings, word)
            count, wanted, lines = self._shape[axis], len(headings) + 2, ("Rows", "Columns")[axis]
            if wanted != count:
                verb = "Insert" if wanted > count else "Remove"
                getattr(self, f"begin{verb}{lines}")(ROOT, min(count, wanted), max(count, wanted) - 1)
                self._shape[axis] = wanted
                getattr(self, f"end{verb}{lines}")()
        self.repaint_needed.emit()
