"""The study's cells as Qt's views see them, with a blank row at the end to type into."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal, Slot
from PySide6.QtGui import QFont

from newtonhra.arithmetic import to_real
from newtonhra.errors import InputError
from newtonhra.limits import MAX_ROWS
from newtonhra.output import display_text

from ..state import Change, Document, Part
from ..study import NODE, Study, as_date, as_node, parse_cell
from ..widgets import MARKS, ROOT, Index, Role, plain_tooltip, theme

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
_LONGEST_SHOWN = 2_100
_parsed = lru_cache(maxsize=1024)(parse_cell)
_date = lru_cache(maxsize=256)(as_date)


@lru_cache(maxsize=1024)
def _uncertainty_fault(text: str) -> str:
    from newtonhra.estimation import check_figure

    try:
        check_figure(text)
    except InputError as error:
        return str(error).replace(" of the values", "")
    return ""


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
        self.columns = document.study.visible_columns
        """The study's column for each of the model's."""
        self.suspects: Mapping[int, str] = {}
        """For each row that the verdict doubts: why."""
        self._rows, self._columns = self._shape()
        self._followed = document.study
        self._struck, self._bold = QFont(), QFont()
        self._struck.setStrikeOut(True)
        self._bold.setBold(True)
        document.changed.connect(self._follow)

    @property
    def study(self) -> Study:
        """The one that :attr:`columns` belongs to."""
        return self._followed

    def _shape(self) -> tuple[int, int]:
        return min(self._document.study.row_count + 1, MAX_ROWS), len(self.columns)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _CHECKABLE if index.column() == NODE else _EDITABLE

    def mark_suspects(self, suspects: Mapping[int, str]) -> None:
        if suspects or self.suspects:
            self.suspects = suspects
            self.repaint_needed.emit()

    def fault(self, row: int, column: int) -> str:
        """What is wrong with this cell of the study, or nothing. Faults between rows await a worker."""
        study = self.study
        text, role = study.columns[column][row], study.roles[column]
        if study.excluded[row]:
            return ""
        if role.kind == "uncertainty":
            return _uncertainty_fault(text) if text.strip() else ""
        if not isinstance(reason := _parsed(text), str):
            checked = self._document.snapshot.checked_if_ready()
            fault = checked.faults.get(row) if checked else None
            reason = fault[1] if fault and fault[0] == column else ""
        return reason and f"This row is left out: {reason}."

    def text(self, row: int, column: int) -> str:
        """A cell of the study as it is read and typed."""
        text = self.study.columns[column][row]
        return _date(self.study.axis, text) if column == NODE and self.study.time_axis else text

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        study, row = self.study, index.row()
        if not (0 <= row < study.row_count and index.column() < len(self.columns)):
            return "" if role == _EDIT else None
        column, excluded = self.columns[index.column()], study.excluded[row]
        if role == _DISPLAY:
            return ("✕ " if self.fault(row, column) else "") + self.text(row, column)[:_LONGEST_SHOWN]
        if role == _EDIT:
            return self.text(row, column)
        if role == _CHECK and column == NODE:
            return Qt.CheckState.Unchecked if excluded else Qt.CheckState.Checked
        if role == _BACKGROUND:
            suspect = row in self.suspects and column in (NODE, study.active)
            return (
                theme.tint("poor") if self.fault(row, column) else theme.tint("caution") if suspect else None
            )
        if role == _FOREGROUND and (excluded or self.fault(row, column)):
            return theme.color("muted" if excluded else "poor")
        if role == _FONT and excluded:
            return self._struck
        return plain_tooltip(self._tooltip(row, column)) if role == _TOOLTIP else None

    def _tooltip(self, row: int, column: int) -> str:
        study = self.study
        if study.excluded[row]:
            return "Excluded. Tick the box to use this row."
        text = _spelled_out(study.columns[column][row])
        text += f" {study.axis}" if text and column == NODE and study.axis else ""
        return self.fault(row, column) or f"{text}\n{self.suspects.get(row, '')}".strip()

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        study, row, column = self._document.study, index.row(), self.columns[index.column()]
        if role == _EDIT and value != self.data(index, _EDIT):
            self._document.set_cell(row, column, as_node(study.axis, value) if column == NODE else value)
        elif role == _CHECK and row < study.row_count:
            exclude = Qt.CheckState(value) == Qt.CheckState.Unchecked
            text = f"{'exclude' if exclude else 'include'} row {row + 1}"
            self._document.apply(text, study.with_excluded([range(row, row + 1)], exclude))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        study = self.study
        if orientation == Qt.Orientation.Vertical:
            if role != _DISPLAY:
                return plain_tooltip(self.suspects.get(section, "")) if role == _TOOLTIP else None
            mark = MARKS["caution"] if section in self.suspects else ""
            return f"{mark}{section + 1}" if section < study.row_count else "+"
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _TOOLTIP:
            return plain_tooltip(f"{study.names[column]}\n{self._meaning(column)}\nDouble-click to rename.")
        if role == _FONT and column == study.active and len(study.shown_columns) > 1:
            return self._bold
        return study.names[column] if role == _DISPLAY else None

    def _meaning(self, column: int) -> str:
        study, role = self.study, self.study.roles[column]
        owner = study.names[role.of or NODE]
        if role.kind == "derivative":
            return f"Derivatives of order {role.order} of {owner}. Leave a cell empty where it is not known."
        if role.kind == "uncertainty":
            return f"The uncertainty of {owner} in each row: 0.05, 2%, or ±0.05 for limits."
        if role.kind == "value":
            return "Values: what the curve equals at each node."
        time = f" They count {study.axis}; type a date or a number." if study.axis else ""
        return f"Nodes: the points at which the values are known.{time} Untick a row to leave it out."

    @Slot(object)
    def _follow(self, change: Change) -> None:
        """Rows come and go at the end, which keeps the selection and the scroll position where they are."""
        old, new = self._followed, self._document.study
        self._followed, self.columns = new, new.visible_columns
        if change.opened or old.row_count != new.row_count:
            self.suspects = {}
        rows, columns = self._shape()
        if change.opened:
            self.beginResetModel()
            self._rows, self._columns = rows, columns
            self.endResetModel()
            return
        if not change.parts & (Part.DATA | Part.CELLS | Part.COLUMNS | Part.LABELS):
            return
        if change.live and old.excluded is new.excluded and old.names is new.names and old.roles is new.roles:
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
