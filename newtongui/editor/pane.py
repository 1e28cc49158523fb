"""The table with its column picker, its formula, and what is wrong with it."""

from __future__ import annotations

from bisect import bisect_right

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from newtonhra.progress import Progress

from ..state import Change, Document, JobRunner, Part, load_engine
from ..study import NODE, Checked, with_breaks
from ..widgets import ElidedLabel, Notice, action_button, plain_label, plain_tooltip, tool_button
from .column_picker import ColumnPicker
from .commands import TableCommands
from .generator import FORMULA_HELP
from .model import CellModel
from .view import CellView


def _menu_button(text: str, tip: str, actions: list[QAction]) -> QToolButton:
    button = tool_button(f"{text} ", tip)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    menu = QMenu(button, toolTipsVisible=True)
    menu.addActions(actions)
    button.setMenu(menu)
    return button


def _check_formula(text: str, progress: Progress) -> None:
    if text:
        load_engine(progress, "newtonhra.formula")
        from newtonhra.formula import Formula

        Formula(text)


class EditorPane(QWidget):
    def __init__(self, document: Document, runner: JobRunner, parent: QWidget | None = None):
        super().__init__(parent)
        self._document = document
        self.model = CellModel(document, self)
        self.view = CellView(self.model)
        self.commands = TableCommands(document, runner, self.view)
        self.picker = ColumnPicker(document, self.commands)
        self.count = ElidedLabel("muted")
        self.fault_notice = Notice("poor")
        self.next_fault = tool_button(
            "Show", "Go to the next row that is left out", "Next row that is left out"
        )
        self.make_break = tool_button(
            "Break", "Take the two rows as the two sides of a break", "Make it a break"
        )
        self.formula = QLineEdit(placeholderText="optional")
        self.formula.setAccessibleName("Formula of the values")
        self.formula.setToolTip(
            plain_tooltip(f"{FORMULA_HELP} The interpolant's error is measured against it.")
        )
        self.formula_notice = Notice("poor")
        self._lay_out()
        self._fill_context_menu()

        self._check = runner.channel("editor/cells")
        self._check.finished.connect(self._show_check)
        self._check.failed.connect(self.fault_notice.say)
        self._formula_check = runner.channel("editor/formula")
        self._formula_check.failed.connect(self.formula_notice.say)
        self.next_fault.clicked.connect(self._go_to_next_fault)
        self.make_break.clicked.connect(self._declare_break)
        self.formula.editingFinished.connect(self._commit_formula)
        self.formula.textEdited.connect(self._offer_fill)
        self.view.horizontalHeader().sectionDoubleClicked.connect(self._rename)
        document.row_pointed_at.connect(self._point_at)
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL, opened=True))

    def _lay_out(self) -> None:
        commands = self.commands
        orders = [commands.increasing, commands.decreasing, commands.leja, commands.reverse]
        self.buttons = {
            "Insert": action_button(commands.insert, "Insert"),
            "Delete": action_button(commands.delete, "Delete"),
            "Exclude": action_button(commands.exclude, "Exclude"),
            "Order": _menu_button("Order", "Newton coefficients depend on the order of the rows.", orders),
            "Columns": _menu_button("Columns", "Add, rename or remove a column", commands.on_columns),
            "Fill": action_button(commands.fill, "Fill"),
        }
        # Taking the focus commits the formula before it is used.
        self.buttons["Fill"].setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.buttons["Fill"].pressed.connect(self._commit_formula)
        tools, faults, formula = (QHBoxLayout() for _ in range(3))
        tools.setSpacing(2)
        for button in list(self.buttons.values())[:-1]:
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            tools.addWidget(button)
        faults.addWidget(self.fault_notice, 1)
        faults.addLayout(ways_out := QVBoxLayout())
        ways_out.addWidget(self.next_fault)
        ways_out.addWidget(self.make_break)
        for widget in plain_label("f(x) ="), self.formula, self.buttons["Fill"], self.count:
            formula.addWidget(widget)
        self.count.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.picker)
        layout.addWidget(self.view, 1)
        layout.addLayout(tools)
        layout.addLayout(formula)
        layout.addWidget(self.formula_notice)
        layout.addLayout(faults)

    def _fill_context_menu(self) -> None:
        commands = self.commands
        for group in (
            [commands.cut, commands.copy, commands.paste, commands.clear, commands.select_all],
            [commands.insert, commands.delete, commands.exclude],
            commands.on_columns,
        ):
            separator = QAction(self)
            separator.setSeparator(True)
            self.view.addActions([*group, separator])

    @Slot(int)
    def _rename(self, place: int) -> None:
        self.commands.rename_column(self.model.columns[place])

    def finish_typing(self) -> None:
        """Put into the document whatever is half typed."""
        self.view.finish_typing()
        self._commit_formula()

    @Slot()
    def _commit_formula(self) -> None:
        self._document.set_formula(self.formula.text().strip())

    @Slot(str)
    def _offer_fill(self, text: str) -> None:
        self.commands.fill.setEnabled(bool(text.strip()))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        study, snapshot = self._document.study, self._document.snapshot
        if change.parts & Part.FORMULA:
            self.formula.setText(study.formula)
            self.formula_notice.say("")
            self._formula_check.submit(lambda progress: _check_formula(study.formula, progress))
        if change.opened:
            self.count.setText(f"{study.row_count:,} rows")
            self._show_faults("")
            self.view.go_to(0, NODE)
        if change.parts & Part.DATA:
            self._check.submit(snapshot.checked, coalesce=change.live)

    @Slot(object)
    def _show_check(self, checked: Checked) -> None:
        used, count = len(checked.rows), self._document.study.row_count
        rows = "row" if count == 1 else "rows"
        self.count.setText(f"{count:,} {rows}" if used == count else f"{used:,} of {count:,} {rows} used")
        if checked.faults or self.fault_notice.text():
            self.view.viewport().update()
        self._show_faults(checked.warning)
        self.make_break.setVisible(self._twice(checked) is not None)

    def _show_faults(self, warning: str) -> None:
        self.fault_notice.say(warning)
        self.next_fault.setVisible(bool(warning))
        if not warning:
            self.make_break.hide()

    def _twice(self, checked: Checked | None) -> int | None:
        """The first row that is left out, if its node stands just twice, as at a jump."""
        if checked is None or (row := min(checked.faults, default=-1)) not in checked.repeats:
            return None
        first = checked.repeats[row]
        return row if first == row - 1 and checked.repeats.get(row + 1) != first else None

    @Slot()
    def _declare_break(self) -> None:
        study, row = self._document.study, self._twice(self._document.snapshot.checked_if_ready())
        if row is not None:
            self._document.apply("declare a break", with_breaks(study, [study.columns[NODE][row]]))

    @Slot()
    def _go_to_next_fault(self) -> None:
        checked = self._document.snapshot.checked_if_ready()
        if checked and checked.faults:
            rows = sorted(checked.faults)
            row = rows[bisect_right(rows, self.view.currentIndex().row()) % len(rows)]
            self.view.go_to(row, checked.faults[row][0])
            self.view.setFocus()

    @Slot(int)
    def _point_at(self, row: int) -> None:
        self.view.go_to(row, self.view.current_column)
