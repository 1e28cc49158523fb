"""Choose how a table is read, and see the outcome before it replaces anything."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Slot
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QScrollArea,
    QSplitter,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from newtonhra.errors import InputError
from newtonhra.progress import Progress
from newtonhra.reading import (
    DEFAULT_OPTIONS,
    DataTable,
    Preview,
    ReadOptions,
    counted,
    preview_table,
    preview_text,
)

from ..state import JobRunner
from ..study import in_dialog_words
from ..widgets import MARKS, ElidedLabel, Notice, plain_label
from .import_form import ImportForm

__all__ = ["ImportDialog"]

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _RowsModel(QAbstractTableModel):
    """The rows as they will be imported, each under the line that it came from."""

    def __init__(self, parent: QWidget):
        super().__init__(parent)
        self._names: list[str] = []
        self._columns: list[Sequence[str]] = []
        self._places: Sequence[str] = ()

    def show_table(self, table: DataTable | None) -> None:
        self.beginResetModel()
        self._names, self._columns, self._places = [], [], ()
        if table is not None:
            unit = f" ({table.time_axis.unit})" if table.time_axis else ""
            self._names = [f"Node: {table.x_name}{unit}", *(f"Value: {name}" for name in table.y_names)]
            self._names += [f"Derivative {order}: {name}" for order, name in enumerate(table.dy_names, 1)]
            self._columns, self._places = [table.x_texts, *table.y_texts, *table.dy_texts], table.places
            for side in filter(None, (table.x_uncertainty, *table.y_uncertainties, *table.others)):
                role = "Other" if side.uncertainty_of is None else f"Uncertainty of {side.uncertainty_of}"
                self._names.append(f"{role}: {side.name}")
                self._columns.append(side.texts)
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._places)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._names)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self._columns[index.column()][index.row()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        labels = self._names if orientation == Qt.Orientation.Horizontal else self._places
        return labels[section] if role == Qt.ItemDataRole.DisplayRole and 0 <= section < len(labels) else None


class ImportDialog(QDialog):
    """After ``accepted``, ``data_table`` is the table and ``options`` are those that gave it.

    ``source`` is a file's path, or the text itself as a ``str``. Reading runs on ``runner``, which defaults
    to the parent's ``runner``, or else to one of the dialog's own.
    """

    def __init__(
        self,
        source: Path | str,
        parent: QWidget | None = None,
        options: ReadOptions = DEFAULT_OPTIONS,
        runner: JobRunner | None = None,
    ):
        super().__init__(parent)
        self.data_table: DataTable | None = None
        self.options = options
        self._read: Callable[[ReadOptions, Progress], Preview] = (
            partial(preview_text, source)
            if isinstance(source, str)
            else partial(preview_table, source.absolute())
        )
        given = runner or getattr(parent, "runner", None)
        self._runner: JobRunner = given or JobRunner()
        self._owns_runner = given is None
        self._channel = self._runner.channel()
        self.setWindowTitle(
            "Import from the Clipboard" if isinstance(source, str) else f"Import {source.name}"
        )
        self._build(options)
        self._channel.finished.connect(self._show_preview)
        self._channel.failed.connect(self._show_error)
        self._channel.progressed.connect(self._show_progress)
        self.form.changed.connect(self._read_again)
        self._read_again()

    @classmethod
    def from_text(
        cls,
        text: str,
        parent: QWidget | None = None,
        options: ReadOptions = DEFAULT_OPTIONS,
        runner: JobRunner | None = None,
    ) -> ImportDialog:
        """The dialog for the clipboard's text."""
        return cls(text, parent, options, runner)

    @property
    def busy(self) -> bool:
        return self._channel.busy

    def _build(self, options: ReadOptions) -> None:
        self.form = ImportForm(options)
        scroll = QScrollArea()
        scroll.setWidget(self.form)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFixedWidth(self.form.sizeHint().width() + 30)

        self.file_view = _read_only_text("The start of the file")
        self.file_view.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.file_view.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._rows = _RowsModel(self)
        self.rows_view = QTableView()
        self.rows_view.setAccessibleName("What will be imported")
        self.rows_view.setModel(self._rows)
        self.rows_view.setTabKeyNavigation(False)
        self.rows_view.horizontalHeader().setDefaultSectionSize(190)
        self.rows_view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.account = _read_only_text("How it was read")
        panes = QSplitter(Qt.Orientation.Vertical)
        panes.setChildrenCollapsible(False)
        for view in (self.file_view, self.rows_view, self.account):
            panes.addWidget(_titled(view))
        panes.setSizes([190, 220, 190])

        self.error = Notice("poor")
        self._status = ElidedLabel()
        self._bar = QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(140, 10)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)  # Enter never cancels
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        body, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.addWidget(scroll)
        body.addWidget(panes, 1)
        foot.addWidget(self._status, 1)
        foot.addWidget(self._bar)
        foot.addWidget(buttons)
        layout.addLayout(body, 1)
        layout.addWidget(self.error)
        layout.addLayout(foot)
        self.resize(1060, 600)

    @Slot()
    def _read_again(self) -> None:
        self._set_table(None)
        try:
            options = self.form.options()
        except InputError as error:
            self._channel.cancel()
            self._show_error(str(error))
            return
        for view in (self.rows_view, self.account, self.error):
            view.setEnabled(False)  # greyed, since they tell of the options before this change
        self._show_progress(0.0, "Reading")
        self._channel.submit(partial(self._read, options))

    @Slot(float, str)
    def _show_progress(self, fraction: float, stage: str) -> None:
        self._status.setText(f"{stage or 'Reading'}…")
        self._bar.setValue(round(100 * fraction))
        self._bar.show()

    @Slot(object)
    def _show_preview(self, preview: Preview) -> None:
        self.form.offer(preview.survey)
        lines = preview.survey.lines
        width = len(str(lines[-1][0])) if lines else 0
        shown = "\n".join(f"{number:>{width}} │ {line}" for number, line in lines)
        if shown != self.file_view.toPlainText():
            self.file_view.setPlainText(shown)
        table = preview.table
        if table is None:
            self._show_error(preview.error or "")
            return
        self.options = preview.options
        self._show_outcome(table, "")
        account = [*(f"{MARKS['caution']} {warning}" for warning in table.warnings), *table.notes]
        self.account.setPlainText(in_dialog_words("\n".join(account)))
        self.form.point_at(" ".join(table.warnings))
        warnings = f", with {counted(len(table.warnings), 'warning')}" if table.warnings else ""
        self._status.setText(f"{counted(len(table), 'row')} to import{warnings}.")

    @Slot(str)
    def _show_error(self, message: str) -> None:
        self._show_outcome(None, message)
        self.account.clear()
        self.form.point_at(message)
        self._status.setText("Nothing to import.")

    def _show_outcome(self, table: DataTable | None, message: str) -> None:
        self._set_table(table)
        self._rows.show_table(table)
        self.error.say(in_dialog_words(message))
        self._bar.hide()
        for view in (self.rows_view, self.account, self.error):
            view.setEnabled(True)

    def _set_table(self, table: DataTable | None) -> None:
        self.data_table = table
        self.import_button.setEnabled(table is not None)

    def accept(self) -> None:
        if self.data_table is not None:
            super().accept()

    def done(self, result: int) -> None:
        self._channel.cancel()
        if self._owns_runner:
            self._runner.shutdown()
        if result != QDialog.DialogCode.Accepted:
            self.data_table = None
        super().done(result)


def _read_only_text(name: str) -> QPlainTextEdit:
    view = QPlainTextEdit()
    view.setReadOnly(True)
    view.setAccessibleName(name)
    return view


def _titled(view: QWidget) -> QWidget:
    pane = QWidget()
    layout = QVBoxLayout(pane)
    layout.setContentsMargins(0, 4, 0, 0)
    layout.setSpacing(3)
    layout.addWidget(plain_label(view.accessibleName()))
    layout.addWidget(view)
    return pane
