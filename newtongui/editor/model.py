"""The study's cells as Qt's views see them, with a blank row at the end to type into."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal, Slot
from PySide6.QtGui import QFont

from newtonhra.arithmetic import exact_text, to_real
from newtonhra.errors import InputError
from newtonhra.limits import MAX_ROWS
from newtonhra.output import display_text

from ..state import Change, Document, Part
from ..study import NODE, VALUE, parse_cell
from ..widgets import ROOT, Index, Role, plain_tooltip, theme

_DISPLAY, _EDIT, _CHECK, _BACKGROUND, _FOREGROUND, _FONT, _TOOLTIP = map(
    int,
    (
        Role.DisplayRole,
        Role.EditRole,
        Role.CheckStateRole,
        Role.BackgroundRole,
        Role.ForegroundRole,
        Role.FontRole,
        Role.ToolTipRole,
    ),
)
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_CHECKABLE = _EDITABLE | Qt.ItemFlag.ItemIsUserCheckable
_LONGEST_SHOWN = 200
_parsed = lru_cache(maxsize=1024)(parse_cell)


def _spelled_out(text: str) -> str:
    """The generator writes exact quotients of dozens of digits, whose size nobody can read."""
    number = _parsed(text)
    if "/" in text and isinstance(number, Fraction):
        return f"{text[:1100]}\n≈ {display_text(to_real(number), 16)}"
    return text[:1100]


class CellModel(QAbstractTableModel):
    repaint_needed = Signal()
    cells_dragged = Signal(object, object)
    """The study before and after one step of a drag, which is too frequent for a whole repaint."""

    def __init__(self, document: Document, parent: QObject | None = None):
        super().__init__(parent)
        self._document = document
        self._rows, self._columns = self._shape()
        self._followed = document.study
        self._struck = QFont()
        self._struck.setStrikeOut(True)
        document.changed.connect(self._follow)

    def _shape(self) -> tuple[int, int]:
        study = self._document.study
        return min(study.row_count + 1, MAX_ROWS), len(study.columns)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _CHECKABLE if index.column() == NODE else _EDITABLE

    def fault(self, row: int, column: int) -> str:
        """Why this cell keeps its row out, or nothing. Faults between rows await a worker's check."""
        study = self._document.study
        if study.excluded[row]:
            return ""
        if isinstance(reason := _parsed(study.columns[column][row]), str):
            return reason
        checked = self._document.snapshot.checked_if_ready()
        fault = checked.faults.get(row) if checked else None
        return fault[1] if fault and fault[0] == column else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        study, row, column = self._document.study, index.row(), index.column()
        if not (0 <= row < study.row_count and column < len(study.columns)):
            return "" if role == _EDIT else None
        text, excluded = study.columns[column][row], study.excluded[row]
        if role == _DISPLAY:
            return ("✕ " if self.fault(row, column) else "") + text[:_LONGEST_SHOWN]
        if role == _EDIT:
            return text
        if role == _CHECK and column == NODE:
            return Qt.CheckState.Unchecked if excluded else Qt.CheckState.Checked
        if role == _BACKGROUND and self.fault(row, column):
            return theme.tint("poor")
        if role == _FOREGROUND and (excluded or self.fault(row, column)):
            return theme.color("muted" if excluded else "poor")
        if role == _FONT and excluded:
            return self._struck
        if role == _TOOLTIP:
            if fault := self.fault(row, column):
                return plain_tooltip(f"This row is left out: {fault}.")
            return plain_tooltip(
                "Excluded. Tick the box to use this row." if excluded else _spelled_out(text)
            )
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        study, row = self._document.study, index.row()
        if role == _EDIT and value != self.data(index, _EDIT):
            self._document.set_cell(
                row, index.column(), self._as_node(value) if index.column() == NODE else value
            )
        elif role == _CHECK and row < study.row_count:
            exclude = Qt.CheckState(value) == Qt.CheckState.Unchecked
            text = f"{'exclude' if exclude else 'include'} row {row + 1}"
            self._document.apply(text, study.with_excluded([range(row, row + 1)], exclude))
        return True

    def _as_node(self, text: str) -> str:
        """Where the nodes count time, a typed date becomes its number. Any other text stays as it is."""
        axis = self._document.study.time_axis
        if axis is None or not isinstance(_parsed(text), str):
            return text
        from newtonhra.reading import TimeAxis

        try:
            return exact_text(TimeAxis(**axis).point(text))
        except InputError:
            return text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        study = self._document.study
        if orientation == Qt.Orientation.Vertical:
            if role != _DISPLAY:
                return None
            return str(section + 1) if section < study.row_count else "+"
        if section >= len(study.names):
            return None
        if role == _TOOLTIP:
            return plain_tooltip(f"{study.names[section]}\n{self._meaning(section)}\nDouble-click to rename.")
        return study.names[section] if role == _DISPLAY else None

    def _meaning(self, column: int) -> str:
        if column == VALUE:
            return "Values: what the interpolant equals at each node."
        if column > VALUE:
            return f"Derivatives of order {column - VALUE}. Leave a cell empty where it is not known."
        axis = self._document.study.time_axis
        time = f" They count {axis['unit']} from {axis['origin']}; you may type a date." if axis else ""
        return f"Nodes: the points at which the values are known.{time} Untick a row to leave it out."

    @Slot(object)
    def _follow(self, change: Change) -> None:
        """Rows come and go at the end, which keeps the selection and the scroll position where they are."""
        old, new = self._followed, self._document.study
        self._followed = new
        rows, columns = self._shape()
        if change.opened:
            self.beginResetModel()
            self._rows, self._columns = rows, columns
            self.endResetModel()
            return
        if not change.parts & (Part.DATA | Part.CELLS | Part.COLUMNS | Part.LABELS):
            return
        if change.live and old.excluded is new.excluded and old.names is new.names:
            self.cells_dragged.emit(old, new)
            return
        if rows > self._rows:
            self.beginInsertRows(ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if columns > self._columns:
            self.beginInsertColumns(ROOT, self._columns, columns - 1)
            self._columns = columns
            self.endInsertColumns()
        elif columns < self._columns:
            self.beginRemoveColumns(ROOT, columns, self._columns - 1)
            self._columns = columns
            self.endRemoveColumns()
        # Not dataChanged: for a range, Qt visits every row of it.
        self.repaint_needed.emit()
