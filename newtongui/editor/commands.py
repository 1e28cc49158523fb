"""What the Edit and Data menus do to the table. Each command is one undo step."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog

from newtonhra.errors import InputError
from newtonhra.output import Table
from newtonhra.progress import Progress

from ..state import Change, Document, JobRunner, Part
from ..study import NODE, ColumnRole, Dates, Snapshot, Study
from ..widgets import Errand, announce, clipboard_text, copy_cells, make_action, show_error
from . import edits, pasting
from .column_edits import with_nodes_from, with_role
from .edits import Edited
from .generator import LEJA_HELP, GeneratorDialog
from .view import CellView

_Key = QKeySequence.StandardKey
Edit = Callable[[Snapshot, Progress], Edited]
Refusal = Callable[[str], object]


class TableCommands(QObject):
    table_refused = Signal(str, str)
    """The pasted text that could not be read as a table, and why."""

    def __init__(self, document: Document, runner: JobRunner, view: CellView):
        super().__init__(view)
        self._document, self._runner, self._view = document, runner, view
        self._waiting: deque[tuple[str, Edit, bool, Refusal | None]] = deque()
        self._errand: Errand | None = None
        action = self._action
        self.cut = action("Cu&t", self._cut, _Key.Cut)
        self.copy = action("&Copy", self._copy, _Key.Copy)
        self.paste = action("&Paste", self._paste, _Key.Paste)
        self.paste_table = action(
            "Paste as a &New Table",
            self._paste_table,
            "Ctrl+Shift+V",
            "Paste cells that you have copied, as a new table",
        )
        self.clear = action("C&lear Cells", self._clear)
        self.clear.setShortcuts([QKeySequence(Qt.Key.Key_Delete), QKeySequence(Qt.Key.Key_Backspace)])
        self.select_all = action("Select &All", view.selectAll, _Key.SelectAll)
        for local in self.cut, self.copy, self.paste, self.clear, self.select_all:
            local.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.insert = action("&Insert Rows", self._insert, "Ctrl+I", "Insert blank rows above the selection")
        self.delete = action("&Delete Rows", self._delete, "Ctrl+D", "Delete the selected rows")
        self.exclude = action(
            "E&xclude or Include Rows",
            self._exclude,
            "Ctrl+L",
            "Leave the selected rows out, or take them back",
        )
        self.increasing = action("Sort I&ncreasing", partial(self._sort, "increasing"))
        self.decreasing = action("Sort D&ecreasing", partial(self._sort, "decreasing"))
        self.leja = action("&Leja Order", partial(self._sort, "leja"), tip=LEJA_HELP)
        self.reverse = action("&Reverse", partial(self._run, "reverse rows", edits.reversed_rows))
        self.swap = action(
            "S&wap x and y", lambda: self.take_as_nodes(document.study.active), tip="Swap x and y"
        )
        self.add_values = action(
            "Add a Column of &Values", partial(self._add_column, Study.with_values_added)
        )
        self.add_x_uncertainty = action(
            "Add a Column for the Uncertainty of x",
            partial(self._add_column, lambda study: study.with_uncertainty_added(NODE)),
        )
        self.add_y_uncertainty = action(
            "Add a Column for the &Uncertainty of y",
            partial(self._add_column, lambda study: study.with_uncertainty_added(study.active)),
        )
        self.add_derivative = action(
            "&Add Derivative Column", partial(self._add_column, Study.with_derivative_added)
        )
        self.remove_column = action("Re&move Column", self._remove_column)
        self.rename = action("Rename &Column…", lambda: self.rename_column(view.current_column))
        self.on_columns = [
            self.add_values,
            self.add_derivative,
            self.add_x_uncertainty,
            self.add_y_uncertainty,
            self.rename,
            self.remove_column,
            self.swap,
        ]
        self.generate = action(
            "&Generate…", self._generate, "Ctrl+G", "Make nodes of a family, with values from a formula"
        )
        self.fill = action(
            "&Fill Values from the Formula",
            partial(self._run, "fill values", edits.filled),
            tip="Replace the values with those of the formula",
        )
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL))

    def _action(
        self,
        text: str,
        command: Callable[[], object],
        keys: QKeySequence.StandardKey | str = "",
        tip: str = "",
    ) -> QAction:
        return make_action(self, text, partial(self._attempt, text.replace("&", ""), command), keys, tip)

    def _attempt(self, title: str, command: Callable[[], object]) -> None:
        self._view.finish_typing()
        try:
            command()
        except InputError as error:
            show_error(self._view, title, str(error))

    def _apply(self, text: str, edit: Callable[[Study], Study], opened: bool = False) -> None:
        document = self._document
        self._attempt(text.capitalize(), lambda: document.apply(text, edit(document.study), opened=opened))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        study = self._document.study
        if change.parts & (Part.FORMULA | Part.VALUES):
            for action in self.findChildren(QAction):  # a two-way table has an editor of its own
                action.setEnabled(study.grid is None or action is self.paste_table)
            self.fill.setEnabled(bool(study.formula))
        if change.opened and self._errand is not None:
            self._errand.reject()

    def _spans(self) -> list[range]:
        return self._view.selected_spans(self._document.study.row_count)

    def _copy(self) -> None:
        study = self._document.study
        rows = [row for span in self._spans() for row in span]
        columns = sorted({column for _, columns in self._view.selected_blocks() for column in columns})
        if rows:
            nodes = Dates(study.axis, study.columns[NODE]) if study.axis else study.columns[NODE]
            copy_cells(
                self._view, self._runner, Table(study.names, (nodes, *study.columns[1:])), rows, columns
            )

    def _cut(self) -> None:
        self._copy()
        self._clear("cut")

    def _clear(self, text: str = "clear cells") -> None:
        study = self._document.study
        for rows, columns in self._view.selected_blocks():
            blank = ("",) * (min(rows.stop, study.row_count) - rows.start)
            for column in columns:
                study = study.with_block(rows.start, column, [blank])
        self._document.apply(text, study)

    def _paste(self) -> None:
        text = clipboard_text()
        rows, columns = (self._view.selected_blocks() or [(range(1), (NODE,))])[0]
        rows = range(rows.start, max(min(rows.stop, self._document.study.row_count), rows.start + 1))
        blank = self._document.study.is_blank
        self._run(
            "paste", lambda snapshot, progress: pasting.pasted(snapshot, text, rows, columns, progress), blank
        )

    def _paste_table(self) -> None:
        text = clipboard_text()
        if not text.strip():
            raise InputError("The clipboard holds no text. Copy some cells first.")
        self._run(
            "paste table",
            lambda snapshot, progress: pasting.pasted_table(snapshot, text, progress),
            True,
            partial(self.table_refused.emit, text),
        )

    def _insert(self) -> None:
        study = self._document.study
        span = (self._spans() or [range(study.row_count, study.row_count + 1)])[0]
        self._document.apply("insert rows", study.with_rows_inserted(span.start, len(span)))
        self._view.go_to(span.start, 0)
        self._view.setFocus()

    def _delete(self) -> None:
        if spans := self._spans():
            self._view.go_to(spans[0].start, self._view.current_column)
            self._document.apply("delete rows", self._document.study.with_rows_removed(spans))
        else:
            announce(self._view, "Select the rows to delete first.")

    def _exclude(self) -> None:
        study, spans = self._document.study, self._spans()
        if not spans:
            announce(self._view, "Select the rows to leave out first.")
        exclude = any(0 in study.excluded[span.start : span.stop] for span in spans)
        self._document.apply(
            "exclude rows" if exclude else "include rows", study.with_excluded(spans, exclude)
        )

    def _sort(self, order: str) -> None:
        self._run("reorder rows", lambda snapshot, progress: edits.ordered(snapshot, order, progress))

    def _add_column(self, add: Callable[[Study], Study]) -> None:
        old = self._document.study
        self._document.apply("add column", new := add(old))
        added = next((k for k, name in enumerate(old.names) if name != new.names[k]), len(old.names))
        self._view.go_to(0, added)
        self._view.setFocus()

    def _remove_column(self) -> None:
        self._document.apply(
            "remove column", self._document.study.with_column_removed(self._view.current_column)
        )

    def activate(self, column: int) -> None:
        self._apply("choose y", lambda study: study.with_active(column))

    def show_column(self, column: int, shown: bool) -> None:
        self._apply("show column" if shown else "hide column", lambda study: study.with_shown(column, shown))

    def give_role(self, column: int, role: ColumnRole) -> None:
        self._apply("change a column's role", lambda study: with_role(study, column, role))

    def take_as_nodes(self, column: int) -> None:
        old = self._document.study
        text = "swap x and y" if column == old.active else "choose x"
        self._apply(text, lambda study: with_nodes_from(study, column), opened=True)
        if column != NODE and any(role.kind == "derivative" for role in old.roles):
            announce(self._view, f"The derivatives were by {old.names[NODE]}, so they are not used now.")
        elif column == old.active and old.axis:
            announce(self._view, f"{old.names[NODE]} now counts {old.axis}.")

    def rename_column(self, column: int) -> None:
        dialog = QInputDialog(self._view)
        dialog.setWindowTitle("Rename Column")
        dialog.setLabelText("Name, with its unit if it has one:")
        dialog.setTextValue(self._document.study.names[column])

        def rename(name: str) -> None:
            name, names = name.strip(), self._document.study.names
            if name in names and names.index(name) != column:
                show_error(self._view, "Rename Column", f"Another column is named {name} already.")
            elif name and column < len(names):
                self._document.apply("rename column", self._document.study.with_name(column, name))

        dialog.textValueSelected.connect(rename)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _generate(self) -> None:
        dialog = GeneratorDialog(self._document.study, self._runner, self._view)

        def take() -> None:
            assert dialog.study is not None
            study = edits.replaced_data(self._document.study, dialog.study)
            self._document.apply("generate data", study, opened=True)

        dialog.accepted.connect(take)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _run(self, text: str, edit: Edit, opened: bool = False, refused: Refusal | None = None) -> None:
        """Make an edit on a worker. Edits are applied in the order in which they were asked for."""
        self._waiting.append((text, edit, opened, refused))
        if self._errand is None:
            self._run_next()

    def _run_next(self) -> None:
        self._errand = None
        if not self._waiting:
            return
        (text, edit, opened, refused), snapshot = self._waiting[0], self._document.snapshot

        def done(edited: Edited) -> None:
            self._errand = None
            # If the study changed meanwhile, the edit is made again, so that neither is lost.
            if self._document.study is snapshot.study:
                self._waiting.popleft()
                self._document.apply(text, edited.study, opened=opened)
                if edited.remark:
                    announce(self._view, edited.remark)
            self._run_next()

        def failed(message: str) -> None:
            self._abandon()
            (refused or partial(show_error, self._view, text.capitalize()))(message)

        self._errand = Errand(
            self._view, self._runner, text.capitalize(), partial(edit, snapshot), done, failed
        )
        self._errand.cancelled.connect(self._abandon)

    @Slot()
    def _abandon(self) -> None:
        self._waiting.clear()
        self._errand = None
