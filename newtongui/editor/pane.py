"""The left side of the window: the table, what is wrong with it, its formula and its origin."""

from __future__ import annotations

from bisect import bisect_right

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from newtonhra.progress import Progress

from ..state import Change, Document, JobRunner, Part, load_engine
from ..study import Checked
from ..widgets import ElidedLabel, Notice, plain_label, plain_tooltip
from .commands import TableCommands
from .generator import FORMULA_HELP
from .model import CellModel
from .view import CellView

_NOTE_LINES = 6


def _button(action: QAction, text: str) -> QToolButton:
    action.setIconText(text)
    button = QToolButton()
    button.setDefaultAction(action)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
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
        self.title = ElidedLabel()
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.count = ElidedLabel("muted")
        self.fault_notice = Notice("poor")
        self.next_fault = QToolButton()
        self.next_fault.setText("Show")
        self.next_fault.setToolTip("Go to the next row that is left out")
        self.next_fault.hide()
        self.formula = QLineEdit(placeholderText="optional, such as sin(x)")
        self.formula.setToolTip(
            plain_tooltip(f"{FORMULA_HELP} The interpolant's error is measured against it.")
        )
        self.formula_notice = Notice("poor")
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName("Where the data came from")
        self.notes.setFrameShape(QFrame.Shape.NoFrame)
        self.notes.viewport().setAutoFillBackground(False)
        self.notes.setFixedHeight(self.fontMetrics().lineSpacing() * _NOTE_LINES + 12)
        self._lay_out()
        self._fill_context_menu()

        self._check = runner.channel("editor/cells")
        self._check.finished.connect(self._show_check)
        self._check.failed.connect(self.fault_notice.say)
        self._formula_check = runner.channel("editor/formula")
        self._formula_check.failed.connect(self.formula_notice.say)
        self.next_fault.clicked.connect(self._go_to_next_fault)
        self.formula.editingFinished.connect(self._commit_formula)
        self.formula.textEdited.connect(self._offer_fill)
        self.view.horizontalHeader().sectionDoubleClicked.connect(self.commands.rename_column)
        document.row_pointed_at.connect(self._point_at)
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL, opened=True))

    def _lay_out(self) -> None:
        commands = self.commands
        self.order_button = QToolButton()
        self.order_button.setText("Order ")
        self.order_button.setToolTip(plain_tooltip("Newton coefficients depend on the order of the rows."))
        self.order_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        orders = QMenu(self.order_button, toolTipsVisible=True)
        orders.addActions([commands.increasing, commands.decreasing, commands.leja, commands.reverse])
        self.order_button.setMenu(orders)
        self.buttons = {
            text: _button(action, text)
            for text, action in (
                ("Insert", commands.insert),
                ("Delete", commands.delete),
                ("Exclude", commands.exclude),
                ("Generate…", commands.generate),
                ("Fill", commands.fill),
            )
        }
        # Taking the focus commits the formula before it is used.
        self.buttons["Fill"].setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.buttons["Fill"].pressed.connect(self._commit_formula)
        heading, tools, faults, formula = (QHBoxLayout() for _ in range(4))
        heading.addWidget(self.title, 1)
        self.count.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        heading.addWidget(self.count)
        tools.setSpacing(3)
        for button in *list(self.buttons.values())[:3], self.order_button, self.buttons["Generate…"]:
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            tools.addWidget(button)
        faults.addWidget(self.fault_notice, 1)
        faults.addWidget(self.next_fault)
        for widget in plain_label("f(x) ="), self.formula, self.buttons["Fill"]:
            formula.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 2, 2)
        layout.addLayout(heading)
        layout.addLayout(tools)
        layout.addWidget(self.view, 1)
        layout.addLayout(faults)
        layout.addLayout(formula)
        layout.addWidget(self.formula_notice)
        layout.addWidget(self.notes)

    def _fill_context_menu(self) -> None:
        commands = self.commands
        for group in (
            [commands.cut, commands.copy, commands.paste, commands.clear, commands.select_all],
            [commands.insert, commands.delete, commands.exclude],
            [commands.rename, commands.add_derivative, commands.remove_derivative],
        ):
            separator = QAction(self)
            separator.setSeparator(True)
            self.view.addActions([*group, separator])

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
        if change.parts & Part.LABELS:
            self.title.setText(study.title or "Untitled")
            self.title.setToolTip(plain_tooltip(study.title))
            self.notes.setPlainText("\n".join(study.notes))
            self.notes.setVisible(bool(study.notes))
        if change.parts & Part.FORMULA:
            self.formula.setText(study.formula)
            self.formula_notice.say("")
            self._formula_check.submit(lambda progress: _check_formula(study.formula, progress))
        if change.opened:
            self.count.setText(f"{study.row_count:,} rows")
            self._show_faults("")
            self.view.go_to(0, 0)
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

    def _show_faults(self, warning: str) -> None:
        self.fault_notice.say(warning)
        self.next_fault.setVisible(bool(warning))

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
        self.view.go_to(row, max(self.view.currentIndex().column(), 0))
