"""A view of any ``Table``. It formats only the cells on screen, so a table of any size opens at once."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import QAbstractItemView, QStyleOptionViewItem, QWidget

from newtonhra.output import Table, bound_text, cell_text, display_text

from ..state import JobRunner
from . import theme
from .basic import plain_tooltip
from .clipboard import copy_cells
from .compact_view import ROOT, WIDEST_COLUMN, CompactView, Index, Role, WholeNumbers
from .dialogs import export_table

NUMBER_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_TEXT_ALIGNMENT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_DISPLAY, _ALIGNMENT, _FOREGROUND, _TOOLTIP = map(
    int, (Role.DisplayRole, Role.TextAlignmentRole, Role.ForegroundRole, Role.ToolTipRole)
)
_HAS_TEXT = QStyleOptionViewItem.ViewItemFeature.HasDisplay
_EMPTY = Table((), ())
_COLUMNS_MEASURED = 16
_UPWARD = decimal.Context(prec=2, rounding=decimal.ROUND_UP, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_LENIENT = decimal.Context(prec=40, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
OfCell = Callable[[int, int], str | None]
EVERY_DIGIT = 17
"""For a number beside its error bound: rounding it for the eye could take it outside the bound."""


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QWidget):
        super().__init__(parent)
        self.table = _EMPTY
        self.digits: int | Mapping[str, int] = 6
        self.tooltips: Mapping[Any, str] = {}
        self.titles: Mapping[Any, str] = {}
        self.bounded: Mapping[str, str] = {}
        self.meaning: OfCell | None = None
        self.own_text: OfCell | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.names)

    def text(self, row: int, column: int) -> str:
        if self.own_text and (own := self.own_text(row, column)) is not None:
            return own
        digits = self.digits if isinstance(self.digits, int) else self.digits.get(self.table.names[column], 6)
        name = self.table.names[column]
        text = (bound_text if name.endswith("bound") else display_text)(self.table.cell(row, column), digits)
        return self._widened(row, column) or text if name in self.bounded else text

    def _widened(self, row: int, column: int) -> str | None:
        """A bound that also covers the rounding of its number on screen; ``None`` if there was none."""
        of = self.table.names.index(self.bounded[self.table.names[column]])
        texts = self.text(row, of), *(cell_text(self.table.cell(row, place)) for place in (of, column))
        shown, number, bound = (decimal.Decimal(text, _LENIENT) for text in texts)
        if not (number.is_finite() and bound.is_finite()) or shown == number:
            return None
        return f"{_UPWARD.add(bound, _LENIENT.subtract(shown, number).copy_abs()):e}"

    def alignment(self, row: int, column: int) -> Qt.AlignmentFlag:
        return _TEXT_ALIGNMENT if isinstance(self.table.cell(row, column), str | bool) else NUMBER_ALIGNMENT

    def title(self, column: int) -> str:
        name = self.table.names[column]
        return self.titles.get(column, self.titles.get(name, name))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return self.alignment(index.row(), index.column())
        if role == _FOREGROUND and self.meaning:
            meaning = self.meaning(index.row(), index.column())
            return theme.color(meaning) if meaning else None
        if role == _TOOLTIP:
            return plain_tooltip(cell_text(self.table.cell(index.row(), index.column())))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section) if role == _DISPLAY else None
        if section >= len(self.table.names):
            return None
        if role == _TOOLTIP:
            return plain_tooltip(self.tooltips.get(section, self.tooltips.get(self.table.names[section], "")))
        return self.title(section) if role == _DISPLAY else None


class _Delegate(WholeNumbers):
    def __init__(self, view: CompactView, model: TableModel):
        super().__init__(view)
        self._model = model

    def describe(self, option: Any, index: Index) -> str:
        model, row, column = self._model, index.row(), index.column()
        option.text = text = model.text(row, column)
        option.features |= _HAS_TEXT
        option.displayAlignment = model.alignment(row, column)
        if model.meaning and (meaning := model.meaning(row, column)):
            option.palette.setColor(QPalette.ColorRole.Text, theme.color(meaning))
        return text


class TableView(CompactView):
    """Shows rounded numbers. Tooltips, copies and exports have every digit."""

    def __init__(
        self,
        runner: JobRunner,
        name: str = "table",
        *,
        tooltips: Mapping[str, str] | None = None,
        titles: Mapping[str, str] | None = None,
        digits: int | Mapping[str, int] = 6,
        bounded: Mapping[str, str] | None = None,
        parent: QWidget | None = None,
    ):
        """``name`` is the file name offered on export. By column name, ``tooltips`` define the columns,
        ``titles`` replace the names on screen, and ``digits`` says how many to display.

        ``bounded`` maps a column of absolute error bounds to the column that it is about, where that is
        displayed with less than :data:`EVERY_DIGIT`."""
        super().__init__(parent)
        self.name = name
        self._runner = runner
        self._model = TableModel(self)
        self._model.tooltips, self._model.titles, self._model.digits = tooltips or {}, titles or {}, digits
        self._model.bounded = bounded or {}
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self, self._model))
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setAccessibleName(name.replace("-", " ").replace("_", " ").capitalize())
        self.verticalHeader().hide()
        self.copy_action = self._action("&Copy", self.copy)
        self.copy_action.setShortcut(QKeySequence.StandardKey.Copy)
        self.copy_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.copy_all_action = self._action("Copy &Whole Table", self.copy_all)
        self.export_action = self._action("&Export as CSV or xlsx…", self.export)

    def _action(self, text: str, slot: Callable[[], None]) -> QAction:
        action = QAction(text, self, enabled=False)
        action.triggered.connect(slot)
        self.addAction(action)
        return action

    @property
    def table(self) -> Table | None:
        return None if self._model.table is _EMPTY else self._model.table

    def set_table(
        self, table: Table | None, meaning: OfCell | None = None, text: OfCell | None = None
    ) -> None:
        """Show a table. One of the same shape keeps the scroll position and the selection.

        ``meaning(row, column)`` may colour a cell ``good``, ``caution``, ``poor`` or ``muted``.
        ``text(row, column)`` may give what a cell displays.
        """
        model, table = self._model, _EMPTY if table is None else table
        same_columns = table.names == model.table.names
        if same_columns and len(table) == len(model.table):
            model.table, model.meaning, model.own_text = table, meaning, text
            self.viewport().update()
        else:
            model.beginResetModel()
            model.table, model.meaning, model.own_text = table, meaning, text
            model.endResetModel()
        self.verticalHeader().setVisible(not table.header)
        self._fit_columns(shrink=not same_columns)
        for action in self.copy_action, self.copy_all_action, self.export_action:
            action.setEnabled(table is not _EMPTY)

    def clear(self) -> None:
        self.set_table(None)

    def set_titles(self, titles: Mapping[Any, str], tooltips: Mapping[Any, str] | None = None) -> None:
        """Each by a column's name or by its position."""
        model = self._model
        changed, model.titles = titles != model.titles, titles
        model.tooltips = model.tooltips if tooltips is None else tooltips
        if changed:
            self._fit_columns(shrink=False)
            self.horizontalHeader().viewport().update()

    def set_digits(self, digits: int | Mapping[str, int]) -> None:
        self._model.digits = digits
        self._fit_columns(shrink=True)
        self.viewport().update()

    def _fit_columns(self, shrink: bool) -> None:
        """Widths from a sample of rows: Qt's own fitting would format a thousand."""
        model, advance = self._model, self.fontMetrics().horizontalAdvance
        count, header = len(model.table), self.horizontalHeader()
        wide = len(model.table.names) > _COLUMNS_MEASURED
        if wide:
            digits = model.digits if isinstance(model.digits, int) else 6
            header.setDefaultSectionSize(advance("-." + "0" * digits + "e+000") + 16)
            for column in range(2, _COLUMNS_MEASURED if shrink else 0):  # fitted to an earlier, smaller table
                header.resizeSection(column, header.defaultSectionSize())
        rows = {*range(min(count, 8)), *range(count - 1, 0, -(count // 8 + 1))}
        for column in range(2 if wide else len(model.table.names)):
            longest = max((model.text(row, column) for row in rows), key=len, default="")
            width = min(max(map(advance, (longest, *model.title(column).split("\n")))) + 22, WIDEST_COLUMN)
            if shrink or width > header.sectionSize(column):
                header.resizeSection(column, width)

    def copy(self) -> None:
        """Copy the selection for a spreadsheet; with no selection, the whole table."""
        selection = self.selectionModel().selection()
        if selection.isEmpty():
            self.copy_all()
            return
        parts = [selection.at(index) for index in range(selection.count())]
        rows = range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1)
        columns = range(min(part.left() for part in parts), max(part.right() for part in parts) + 1)
        copy_cells(self, self._runner, self._model.table, rows, columns)

    def copy_all(self) -> None:
        table = self._model.table
        copy_cells(self, self._runner, table, range(len(table)), range(len(table.names)), table.header)

    def export(self) -> None:
        table = self._model.table
        export_table(self, self._runner, self.name, lambda progress: table)
