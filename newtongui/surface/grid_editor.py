"""The left side of the workspace: the names, the grid, and the commands that change it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QMenu,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from newtonhra.errors import InputError
from newtonhra.output import Table
from newtonhra.progress import Progress
from newtonhra.reading import paste_grid

from ..panels.controls import control_row, is_history_key
from ..state import Change, Document, JobRunner, Part
from ..study import Grid, Sheet, Study, paste_two_way
from ..widgets import Errand, clipboard_text, copy_cells, make_action, plain_tooltip, show_error
from .grid_model import GridModel
from .grid_view import GridView

_Key = QKeySequence.StandardKey
_NAMES = {"Rows (x)": "x", "Columns (y)": "y", "Values": "value"}


def sheet_table(sheet: Sheet) -> Table:
    """As it is exported, and read back."""
    return Table(("\\".join(sheet.names[:2]), *sheet.y), (sheet.x, *sheet.transposed().cells))


class _Name(QLineEdit):
    def event(self, event: QEvent) -> bool:
        return False if is_history_key(event) and not self.isModified() else super().event(event)


class GridEditor(QWidget):
    def __init__(self, document: Document, runner: JobRunner, look_at: Callable[[str, str], None]):
        """``look_at`` moves the crosshair to a row's and a column's heading."""
        super().__init__()
        self._document, self._runner, self._look_at = document, runner, look_at
        self.model = GridModel(document, self._edit, self)
        self.view = GridView(self.model)
        self.tables = QComboBox()
        self.tables.setAccessibleName("Table")
        self.tables.setToolTip("Which of the study's tables is in use")
        self.tables.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.tables.activated.connect(self._choose_table)
        self.names = [_Name() for _ in _NAMES]
        self._form = QFormLayout(verticalSpacing=3)
        self._form.addRow("Table", self.tables)
        for label, field in zip(_NAMES, self.names, strict=True):
            field.setAccessibleName(f"Name of the {label.lower()}")
            field.editingFinished.connect(self._rename)
            self._form.addRow(label, field)
        self.own_lists = QCheckBox("Each y has its own x")
        self.own_lists.setToolTip(
            plain_tooltip(
                "An empty cell is then not on that column's list, and is bridged; a dash marks a hole. "
                "Otherwise every empty cell is a hole, which no value is taken across."
            )
        )
        self.own_lists.clicked.connect(self._set_own_lists)
        self.commands = self._make_commands()
        self.menu = QMenu(self)
        self.menu.addActions(self.view.actions())
        self.menu_button = QToolButton()
        self.menu_button.setText("Edit the Grid ")
        self.menu_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.menu_button.setMenu(self.menu)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(self._form)
        layout.addWidget(self.view, 1)
        layout.addWidget(control_row(self.menu_button, self.own_lists))
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL, opened=True))

    def _make_commands(self) -> dict[str, QAction]:
        groups: list[dict[str, tuple[str, Callable[[], object], QKeySequence.StandardKey | str]]] = [
            {
                "cut": ("Cu&t", self._cut, _Key.Cut),
                "copy": ("&Copy", self._copy, _Key.Copy),
                "paste": ("&Paste", self._paste, _Key.Paste),
                "clear": ("C&lear", self._clear, _Key.Delete),
            },
            {
                "insert rows": ("Insert &Rows Above", partial(self._insert, 0), ""),
                "insert columns": ("&Insert Columns to the Left", partial(self._insert, 1), ""),
                "delete rows": ("&Delete Rows", partial(self._delete, 0), ""),
                "delete columns": ("Delete C&olumns", partial(self._delete, 1), ""),
            },
            {
                "swap": ("&Swap x and y", partial(self._edit, "swap x and y", Sheet.transposed), ""),
                "look": ("&Move the Crosshair Here", self._look_here, "Ctrl+Return"),
            },
        ]
        commands = {}
        for group in groups:
            for name, (text, command, keys) in group.items():
                commands[name] = action = make_action(self, text, partial(self._run, command), keys)
                action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
                self.view.addAction(action)
            self.view.addAction(separator := QAction(self))
            separator.setSeparator(True)
        return commands

    def _run(self, command: Callable[[], object]) -> None:
        self.view.finish_typing()
        command()

    def finish_typing(self) -> None:
        self.view.finish_typing()
        self._rename()

    def _edit(self, text: str, change: Callable[[Sheet], Sheet]) -> None:
        study = self._document.study
        try:
            if study.grid is not None:
                self._document.apply(
                    text, replace(study, grid=study.grid.with_sheet(change(study.grid.sheet)))
                )
        except InputError as error:
            show_error(self, text.capitalize(), str(error))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        self._show_grid()
        if change.opened:
            self.view.fit_columns()
            self.view.go_to(0, 1)

    def _show_grid(self) -> None:
        if (grid := self._document.study.grid) is None:
            return
        titles = [sheet.names[2] for sheet in grid.sheets]
        if titles != [self.tables.itemText(k) for k in range(self.tables.count())]:
            self.tables.clear()
            self.tables.addItems(titles)
        self.tables.setCurrentIndex(grid.active)
        self._form.setRowVisible(self.tables, len(titles) > 1)
        for field, name in zip(self.names, grid.sheet.names, strict=True):
            if field.text() != name:
                field.setText(name)
        self.own_lists.setChecked(grid.sheet.own_lists)

    @Slot(int)
    def _choose_table(self, index: int) -> None:
        self.finish_typing()
        study = self._document.study
        if study.grid is not None and index != study.grid.active:
            self._document.apply("choose a table", replace(study, grid=replace(study.grid, active=index)))

    @Slot()
    def _rename(self) -> None:
        x, y, name = (
            field.text().strip() or usual for field, usual in zip(self.names, _NAMES.values(), strict=True)
        )
        for field in self.names:
            field.setModified(False)
        self._edit(
            "rename",
            lambda sheet: sheet if sheet.names == (x, y, name) else replace(sheet, names=(x, y, name)),
        )

    @Slot(bool)
    def _set_own_lists(self, own: bool) -> None:
        self._edit("change what an empty cell means", lambda sheet: replace(sheet, own_lists=own))

    def _filled_block(self) -> tuple[range, range]:
        """The selection, less the blank lines at the end."""
        (rows, columns), sheet = self.view.selected_block(), self.model.sheet
        return range(rows.start, min(rows.stop, len(sheet.x) + 1)), range(
            columns.start, min(columns.stop, len(sheet.y) + 1)
        )

    def _copy(self) -> None:
        rows, columns = self._filled_block()
        if rows and columns:
            table = Table.from_rows([""] * len(columns), self.model.sheet.block(rows, columns))
            copy_cells(self.view, self._runner, table, range(len(rows)), range(len(columns)))

    def _cut(self) -> None:
        self._copy()
        self._clear("cut")

    def _clear(self, text: str = "clear cells") -> None:
        rows, columns = self._filled_block()
        if rows and columns:
            self._edit(
                text,
                lambda sheet: sheet.with_block(rows.start, columns.start, [[""] * len(columns)] * len(rows)),
            )

    def _insert(self, axis: int) -> None:
        lines = self.view.selected_block()[axis]
        insert = (Sheet.with_rows_inserted, Sheet.with_columns_inserted)[axis]
        self._edit(
            f"insert {('rows', 'columns')[axis]}",
            lambda sheet: insert(sheet, max(lines.start - 1, 0), len(lines)),
        )

    def _delete(self, axis: int) -> None:
        word, lines = ("rows", "columns")[axis], [line - 1 for line in self._filled_block()[axis] if line]
        if lines:
            self._edit(f"delete {word}", lambda sheet: sheet.without(**{word: lines}))

    def _look_here(self) -> None:
        index = self.view.currentIndex()
        self._look_at(self.model.text(index.row(), 0), self.model.text(0, index.column()))

    def _paste(self) -> None:
        study, (rows, columns) = self._document.study, self.view.selected_block()
        if study.grid is not None and (text := clipboard_text()).strip():
            work = partial(_pasted, study.grid, rows, columns, text)
            Errand(self, self._runner, "Paste", work, partial(self._take_pasted, study))

    def _take_pasted(self, before: Study, grid: Grid) -> None:
        if self._document.study.grid is before.grid:
            self._document.apply("paste", replace(self._document.study, grid=grid))
            self.view.fit_columns()


def _pasted(grid: Grid, rows: range, columns: range, text: str, progress: Progress) -> Grid:
    """A whole table, in any layout, replaces one that is empty or is selected from its corner on."""
    sheet, corner = grid.sheet, (rows.start, columns.start)
    if corner == (0, 0) or not any(map(any, (sheet.x, sheet.y, *sheet.cells))):
        whole = paste_two_way(text, progress)
        if whole is not None and whole.grid is not None:
            before, after = grid.sheets[: grid.active], grid.sheets[grid.active + 1 :]
            return replace(grid, sheets=(*before, *whole.grid.sheets, *after))
    block = paste_grid(text, progress=progress)
    if len(block) == 1 == len(block[0]):  # one value fills the selection
        block[:] = [block[0] * len(columns)] * len(rows)
    elif corner == (0, 1) and len(block) > 1 and not any(map(any, (sheet.x, sheet.y))):
        corner = 0, 0  # where the cursor waits in a new table
    return grid.with_sheet(sheet.with_block(*corner, block))
