"""Opening, importing, saving and recovering. A failure of any of them leaves the open study as it was."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from newtonhra.progress import Progress

from ..export.folder import file_stem
from ..state import Document, JobRunner, load_engine, preferences
from ..study import (
    SUFFIX,
    Grid,
    Study,
    in_dialog_words,
    is_study_file,
    load_example,
    open_file,
    open_table,
    open_two_way,
    reading_options,
    save_study,
)
from ..widgets import Errand, announce, dialogs, make_action, menu_text, message_box, show_error
from .recovery import Orphan, Recovery, newest_orphan

_TABLES = "*.csv *.tsv *.txt *.dat *.tab *.xlsx *.xls *.ods *.npy *.sp3 *.sp3c"
_TABLE_FILTERS = [f"Tables ({_TABLES})", "All files (*)"]
_STUDY_FILTER = f"NewtonGUI studies (*{SUFFIX})"
_Button = QMessageBox.StandardButton


class FileCommands(QObject):
    path_changed = Signal()

    def __init__(
        self, document: Document, runner: JobRunner, finish_typing: Callable[[], None], window: QWidget
    ):
        super().__init__(window)
        self._document, self._runner, self._window = document, runner, window
        self._finish_typing = finish_typing
        self.path: Path | None = None
        """The study's own file. Never a table's: saving must not overwrite what was imported."""
        self.source: tuple[Path, Mapping[str, Any]] | None = None
        """The table that the data were read from, and the options that it was read with."""
        self.recovery = Recovery(document, runner, self)
        self.recovery.failed.connect(self._recovery_failed)
        self._opening: Errand | None = None
        self._saving = threading.Lock()

    def _set_path(self, path: Path | None) -> None:
        self.path = self.recovery.study_path = path
        self.path_changed.emit()

    # Opening. The file is read first, so that nobody discards work for a file that is then refused.

    def new(self) -> None:
        self._replace(Study.of(names=("x", "y")))

    def new_two_way(self) -> None:
        self._replace(Study.of(grid=Grid.empty()))

    def open_example(self, name: str) -> None:
        self._replace(load_example(name))

    def choose_and_open(self) -> None:
        filters = [f"Tables and studies ({_TABLES} *{SUFFIX} *.json)", _STUDY_FILTER, "All files (*)"]
        if path := dialogs.ask_open_path(self._window, "Open", filters):
            self.open(path)

    def choose_and_open_two_way(self) -> None:
        """For a file that could also be read as ordinary columns."""

        def opened(study: Study) -> None:
            self._replace(study, None, (path, {}))

        if chosen := dialogs.ask_open_path(self._window, "Open as Two-Way Table", _TABLE_FILTERS):
            path = chosen.absolute()
            Errand(self._window, self._runner, "Open", partial(open_two_way, path, insist=True), opened)

    def open(self, path: Path, options: Mapping[str, Any] | None = None) -> None:
        """Open a study or a table. ``options`` are fields of the reader's ``ReadOptions``."""
        path, given = path.absolute(), options or {}

        def read(progress: Progress) -> tuple[Study, bool]:
            if not (is_study := is_study_file(path)):
                load_engine(progress)  # it chooses the table's first curve
            return open_file(path, given, progress), is_study

        def opened(result: tuple[Study, bool]) -> None:
            self._opening = None
            study, is_study = result
            self._remember(path)
            self._replace(study, path if is_study else None, None if is_study else (path, given))

        self._stop_opening()
        self._opening = Errand(
            self._window, self._runner, "Open", read, opened, partial(self._refuse, path, given)
        )
        self._opening.cancelled.connect(self._forget_opening)

    @Slot()
    def _forget_opening(self) -> None:
        self._opening = None

    def _stop_opening(self) -> None:
        if self._opening is not None:
            self._opening.reject()

    def _refuse(self, path: Path, options: Mapping[str, Any], message: str) -> None:
        self._opening = None
        is_table = path.is_file() and not is_study_file(path)
        choose = partial(self.import_table, path, options) if is_table else None
        self._offer_import(f"Cannot Open {path.name}", message, choose)

    @Slot(str, str)
    def refuse_text(self, text: str, message: str) -> None:
        self._offer_import("Cannot Paste the Table", message, partial(self.import_table, text, {}))

    def _offer_import(self, title: str, message: str, choose: Callable[[], None] | None) -> None:
        box = message_box(self._window, title, in_dialog_words(message), QMessageBox.Icon.Warning)
        box.addButton(_Button.Close)
        if choose:
            box.setDefaultButton(box.addButton("Choose How to &Read It…", QMessageBox.ButtonRole.AcceptRole))
            box.accepted.connect(choose)
        box.open()

    def choose_and_import(self) -> None:
        if path := dialogs.ask_open_path(self._window, "Import", _TABLE_FILTERS):
            self.import_table(path, {})

    def import_again(self) -> None:
        if self.source is not None:
            self.import_table(*self.source)

    def unfold(self) -> None:
        if self.source is not None:
            self.open(self.source[0], {**self.source[1], "unfold": True})

    def import_table(self, given: Path | str, options: Mapping[str, Any]) -> None:
        """From a file, or from pasted text."""
        from .import_dialog import ImportDialog

        dialog = ImportDialog(given, self._window, reading_options(options))

        def imported() -> None:
            table, title, source = dialog.data_table, "Pasted table", None
            if isinstance(given, Path):
                title, source = given.name, (given, dialog.options.to_dict())
                self._remember(given)

            def work(progress: Progress) -> Study:
                assert table is not None
                load_engine(progress)
                return open_table(table, title, progress)

            Errand(
                self._window, self._runner, "Import", work, lambda study: self._replace(study, None, source)
            )

        dialog.accepted.connect(imported)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _replace(
        self, study: Study, path: Path | None = None, source: tuple[Path, Mapping[str, Any]] | None = None
    ) -> None:
        def show() -> None:
            self.source = source
            self._document.open(study)
            self._set_path(path)

        self._stop_opening()
        self.when_work_is_safe(show)

    # Saving.

    def when_work_is_safe(self, then: Callable[[], object]) -> None:
        """Call ``then`` once unsaved changes are saved or given up; never, if the user cancels."""
        self._finish_typing()
        if not self._document.is_modified:
            then()
            return
        # A title may be the name of a table's file, which Save never overwrites.
        title = self._document.study.title or "this table"
        question = f"Save the changes to {self.path.name}?" if self.path else f"Save {title} as a new study?"
        box = message_box(self._window, "Unsaved Changes", question, QMessageBox.Icon.Warning)
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)

        def answered() -> None:
            answer = box.standardButton(box.clickedButton())
            if answer == _Button.Save:
                self.save(partial(self.when_work_is_safe, then))
            elif answer == _Button.Discard:
                then()

        box.finished.connect(answered)
        box.open()

    def save(self, then: Callable[[], object] | None = None) -> None:
        if self.path is None:
            self.save_as(then)
        else:
            self._save_to(self.path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        stem = self.path.stem if self.path else file_stem(self._document.study)
        if answer := dialogs.ask_save_path(self._window, "Save Study", stem, {_STUDY_FILTER: SUFFIX}):
            self._save_to(answer[0], then)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        self._finish_typing()
        study, opening, saving = self._document.study, self._document.opening, self._saving

        def write(progress: Progress) -> None:
            with saving:
                save_study(study, path, progress)

        def saved(_: None) -> None:
            self._remember(path)
            announce(self._window, f"Saved {path.name}")
            if self._document.opening == opening:  # else another study has been opened since
                self._set_path(path)
                self._document.mark_saved(study)
            if then is not None:
                then()

        def failed(message: str) -> None:
            show_error(
                self._window, "Save", f"The study was not saved, and no file was changed.\n\n{message}"
            )

        Errand(self._window, self._runner, "Save", write, saved, failed)

    # Recent files.

    def _remember(self, path: Path) -> None:
        preferences.set_recent_files([path, *preferences.recent_files()])

    def list_recent(self, menu: QMenu) -> None:
        menu.clear()
        paths = preferences.recent_files()
        for path in paths:
            text = menu_text(f"{path.name}  ({path.parent.name or path.parent})")
            menu.addAction(make_action(menu, text, partial(self.open, path), tip=str(path)))
        menu.addSeparator()
        clear = make_action(menu, "&Clear the List", partial(preferences.set_recent_files, []))
        clear.setEnabled(bool(paths))
        menu.addAction(clear)

    # Recovery.

    def offer_recovery(self) -> None:
        orphan = newest_orphan()
        if orphan is None:
            return
        when = datetime.fromtimestamp(orphan.copy.stat().st_mtime)
        text = f"NewtonGUI did not close properly. Recover the unsaved study of {when:%Y-%m-%d %H:%M}?"
        box = message_box(self._window, "Recover Unsaved Work", text, QMessageBox.Icon.Question)
        recover = box.addButton("&Recover", QMessageBox.ButtonRole.AcceptRole)
        discard = box.addButton("&Discard", QMessageBox.ButtonRole.DestructiveRole)
        box.addButton("Ask &Next Time", QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(recover)

        def answered() -> None:
            if box.clickedButton() is recover:
                Errand(self._window, self._runner, "Recover", orphan.load, partial(self._recovered, orphan))
            elif box.clickedButton() is discard:
                orphan.discard()
                self.offer_recovery()
            else:
                orphan.lock.unlock()

        box.finished.connect(answered)
        box.open()

    def _recovered(self, orphan: Orphan, result: tuple[Study, Path | None]) -> None:
        def show() -> None:
            self.source = None
            self.recovery.adopt(orphan)
            self._document.open(result[0], saved=False)
            self._set_path(result[1])

        self._stop_opening()
        self.when_work_is_safe(show)

    @Slot(str)
    def _recovery_failed(self, message: str) -> None:
        announce(self._window, f"No recovery copy could be kept. {message}")
