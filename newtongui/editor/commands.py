"""What the Edit and Data menus do to the table. Each command is one undo step."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog

from newtonhra.errors import LimitError
from newtonhra.output import Table
from newtonhra.progress import Progress

from ..state import Change, Document, JobRunner, Part
from ..study import Snapshot
from ..widgets import Errand, announce, clipboard_text, copy_cells, make_action, show_error
from . import edits
from .edits import Edited
from .generator import LEJA_HELP, GeneratorDialog
from .view import CellView

_Key = QKeySequence.StandardKey
Edit = Callable[[Snapshot, Progress], Edited]


class TableCommands(QObject):
    def __init__(self, document: Document, runner: JobRunner, view: CellView):
        super().__init__(view)
        self._document, self._runner, self._view = document, runner, view
        self._waiting: deque[tuple[str, Edit, bool]] = deque()
        self._errand: Errand | None = None
        action = self._action
        self.cut = action("Cu&t", self._cut, _Key.Cut)
        self.copy = action("&Copy", self._copy, _Key.Copy)
        self.paste = action("&Paste", self._paste, _Key.Paste)
        self.paste_table = action("Paste as a &New Table", self._paste_table, "Ctrl+Shift+V")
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
        self.add_derivative = action("&Add Derivative Column", self._add_derivative)
        self.remove_derivative = action("Re&move Last Derivative Column", self._remove_derivative)
        self.rename = action("Rename &Column…", lambda: self.rename_column(view.currentIndex().column()))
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
        def run() -> None:
            self._view.finish_typing()
            try:
                command()
            except LimitError as error:
                show_error(self._view, text.replace("&", ""), str(error))

        return make_action(self, text, run, keys, tip)

    @Slot(object)
    def _follow(self, change: Change) -> None:
        study = self._document.study
        self.remove_derivative.setEnabled(bool(study.derivative_columns()))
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
            copy_cells(self._view, self._runner, Table(study.names, study.columns), rows, columns)

    def _cut(self) -> None:
        self._copy()
        self._clear("cut")

    def _clear(self, text: str = "clear cells") -> None:
        study = self._document.study
        for rows, columns in self._view.selected_blocks():
            blank = ("",) * (min(rows.stop, study.row_count) - rows.start)
            study = study.with_block(rows.start, columns.start, [blank] * len(columns))
        self._document.apply(text, study)

    def _paste(self) -> None:
        text = clipboard_text()
        rows, columns = (self._view.selected_blocks() or [(range(1), range(1))])[0]
        rows = range(rows.start, max(min(rows.stop, self._document.study.row_count), rows.start + 1))
        self._run("paste", lambda snapshot, progress: edits.pasted(snapshot, text, rows, columns, progress))

    def _paste_table(self) -> None:
        text = clipboard_text()
        self._run(
            "paste table", lambda snapshot, progress: edits.pasted_table(snapshot, text, progress), True
        )

    def _insert(self) -> None:
        study = self._document.study
        span = (self._spans() or [range(study.row_count, study.row_count + 1)])[0]
        self._document.apply("insert rows", study.with_rows_inserted(span.start, len(span)))
        self._view.go_to(span.start, 0)
        self._view.setFocus()

    def _delete(self) -> None:
        if spans := self._spans():
            column = max(self._view.currentIndex().column(), 0)
            self._view.go_to(spans[0].start, column)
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

    def _add_derivative(self) -> None:
        self._document.apply("add derivative column", self._document.study.with_derivative_added())

    def _remove_derivative(self) -> None:
        study = self._document.study
        self._document.apply(
            "remove derivative column", study.with_column_removed(study.derivative_columns()[-1])
        )

    @Slot(int)
    def rename_column(self, column: int) -> None:
        column = max(column, 0)
        dialog = QInputDialog(self._view)
        dialog.setWindowTitle("Rename Column")
        dialog.setLabelText("Name, with its unit if it has one:")
        dialog.setTextValue(self._document.study.names[column])

        def rename(name: str) -> None:
            if name.strip() and column < len(self._document.study.names):
                self._document.apply("rename column", self._document.study.with_name(column, name.strip()))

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

    def _run(self, text: str, edit: Edit, opened: bool = False) -> None:
        """Make an edit on a worker. Edits are applied in the order in which they were asked for."""
        self._waiting.append((text, edit, opened))
        if self._errand is None:
            self._run_next()

    def _run_next(self) -> None:
        self._errand = None
        if not self._waiting:
            return
        (text, edit, opened), snapshot = self._waiting[0], self._document.snapshot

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
            show_error(self._view, text.capitalize(), message)

        self._errand = Errand(
            self._view, self._runner, text.capitalize(), partial(edit, snapshot), done, failed
        )
        self._errand.cancelled.connect(self._abandon)

    @Slot()
    def _abandon(self) -> None:
        self._waiting.clear()
        self._errand = None
