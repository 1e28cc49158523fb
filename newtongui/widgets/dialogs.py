"""The questions that the application asks, and the wait for a job that the user started."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QVBoxLayout, QWidget

from newtonhra.output import write_table

from ..state import JobRunner, Work, preferences
from ..study import without_options
from .basic import ActivityBar

CSV_FILTER = "CSV with commas and decimal points (*.csv)"
COMMA_CSV_FILTER = "CSV with semicolons and decimal commas (*.csv)"
XLSX_FILTER = "Excel workbook (*.xlsx)"
PLAIN_CSV_FILTER = "CSV for programs, with exact ratios and no byte-order mark (*.csv)"


def message_box(parent: QWidget, title: str, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    """A box of plain text. Show it with ``open()``; it deletes itself."""
    box = QMessageBox(icon, title, "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(without_options(text))
    box.finished.connect(box.deleteLater)
    return box


def show_error(parent: QWidget, title: str, text: str) -> None:
    message_box(parent, title, text, QMessageBox.Icon.Warning).open()


def last_folder() -> Path:
    folder = Path(preferences.text("folder") or ".")
    return folder.absolute() if folder.is_dir() else Path.home()


def ask_open_path(parent: QWidget, title: str, filters: list[str]) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), ";;".join(filters))
    if not name:
        return None
    preferences.set_text("folder", str(Path(name).parent))
    return Path(name)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(last_folder()))
    if not name:
        return None
    preferences.set_text("folder", name)
    return Path(name)


def ask_save_path(
    parent: QWidget, title: str, stem: str, suffixes: Mapping[str, str]
) -> tuple[Path, str] | None:
    """The file and the filter that the user chose. ``suffixes`` gives each filter's, the default first."""
    # The name is offered bare where the filter decides its ending.
    ending = next(iter(suffixes.values())) if len(set(suffixes.values())) == 1 else ""
    offered = str(last_folder() / (stem + ending))
    name, chosen = QFileDialog.getSaveFileName(parent, title, offered, ";;".join(suffixes))
    if not name:
        return None
    path, chosen = Path(name), chosen if chosen in suffixes else next(iter(suffixes))
    fitting = [kind for kind, suffix in suffixes.items() if path.name.lower().endswith(suffix)]
    if not fitting:
        path = path.with_name(path.name + suffixes[chosen])
        if path.exists() and not _may_replace(parent, path):
            return None
    preferences.set_text("folder", str(path.parent))
    return path, chosen if chosen in fitting or not fitting else fitting[0]


def _may_replace(parent: QWidget, path: Path) -> bool:
    box = message_box(parent, "Replace", f"{path.name} exists. Replace it?", QMessageBox.Icon.Question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    return box.exec() == QMessageBox.StandardButton.Yes


def table_filters() -> dict[str, str]:
    """The kinds of file that a table can become, the preferred one first."""
    kinds = [CSV_FILTER, COMMA_CSV_FILTER]
    preferred = kinds[::-1] if preferences.decimal_comma() else kinds
    return {**dict.fromkeys(preferred, ".csv"), XLSX_FILTER: ".xlsx", PLAIN_CSV_FILTER: ".csv"}


def table_writer(work: Work, path: Path, kind: str) -> Work:
    """Work that writes the table of ``work`` as one of the :func:`table_filters`."""
    style = {"decimal_comma": kind == COMMA_CSV_FILTER, "spreadsheet": kind != PLAIN_CSV_FILTER}
    return lambda progress: write_table(work(progress), path, progress=progress, **style)


def export_table(parent: QWidget, runner: JobRunner, stem: str, work: Work) -> None:
    """Ask for a file, then compute the table and write it on a worker."""
    if answer := ask_save_path(parent, "Export Table", stem, table_filters()):
        said = f"Exported {answer[0].name}"
        Errand(parent, runner, "Export", table_writer(work, *answer), lambda _: announce(parent, said))


def announce(widget: QWidget, text: str) -> None:
    """Say in the window's status line that something was done."""
    if say := getattr(widget.window(), "announce", None):
        say(text)


class Errand(QDialog):
    """Runs one job that the user asked for. If it takes long, shows its progress and a Cancel button.

    ``done`` gets the result on the GUI thread. An error goes to ``failed``, or else into a message box.
    """

    cancelled = Signal()

    def __init__(
        self,
        parent: QWidget,
        runner: JobRunner,
        title: str,
        work: Work,
        done: Callable[[Any], object],
        failed: Callable[[str], object] | None = None,
    ):
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self._done = done
        self._failed = failed or (lambda message: show_error(parent, title, message))
        self.activity = ActivityBar()
        self.activity.setMinimumWidth(440)
        self.activity.clicked.connect(self.reject)
        QVBoxLayout(self).addWidget(self.activity)
        self.activity.show_progress(0, title)
        self._patience = QTimer(self, singleShot=True, interval=400)
        self._patience.timeout.connect(self.show)
        self._patience.start()
        self._channel = runner.channel()
        self._channel.finished.connect(self._on_finished)
        self._channel.failed.connect(self._on_failed)
        self._channel.progressed.connect(self.activity.show_progress)
        self._channel.submit(work)

    def reject(self) -> None:
        self._channel.cancel()
        self._leave()
        self.cancelled.emit()

    def _leave(self) -> None:
        self._patience.stop()
        self.hide()
        self.deleteLater()

    @Slot(object)
    def _on_finished(self, result: Any) -> None:
        self._leave()
        self._done(result)

    @Slot(str)
    def _on_failed(self, message: str) -> None:
        self._leave()
        self._failed(message)
