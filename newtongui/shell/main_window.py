"""The window: data on the left, analyses on the right, and below them how far to trust the result."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, Qt, QTimer, Slot
from PySide6.QtGui import (
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QIcon,
    QKeySequence,
)
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from ..editor import EditorPane
from ..panels import PANELS, PanelEntry
from ..resource_files import resource_path
from ..state import Document, JobRunner, preferences
from ..study import EXAMPLES, Study
from ..widgets import ElidedLabel, TableView, make_action, menu_text, plain_tooltip, theme
from .export_menu import ExportMenu
from .file_commands import FileCommands
from .heading import Heading, study_name
from .help_texts import show_about, show_guide
from .tabs import AnalysisTabs
from .trust_line import TrustLine
from .workspace import Workspace

_Key = QKeySequence.StandardKey
_ANNOUNCEMENT_MS = 8_000


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)


class MainWindow(QMainWindow):
    """Call ``tabs.start()`` once it is on screen."""

    def __init__(self, runner: JobRunner, study: Study | None = None, panels: Sequence[PanelEntry] = PANELS):
        super().__init__()
        self.runner = runner
        self.document = Document(study, self)
        self.editor = EditorPane(self.document, runner)
        self.tabs = AnalysisTabs(panels, self.document, runner)
        self.workspace = workspace = Workspace(self.document, runner, self.editor, self.tabs)
        self.trust = TrustLine(self.document, runner)
        self.trust.judged.connect(workspace.show_verdict)
        self.files = FileCommands(self.document, runner, workspace.finish_typing, self)
        self.editor.commands.table_refused.connect(self.files.refuse_text)
        self.export_menu = ExportMenu(self.document, runner, workspace, self)
        self._may_close = False
        self._open = make_action(
            self, "&Open…", self.files.choose_and_open, _Key.Open, "Open a table or a study"
        )
        self.heading = Heading(self.document, self.files, self._open, self.editor.commands.paste_table)
        workspace.start(self.heading)
        self.setCentralWidget(workspace)
        self.announcement = ElidedLabel()
        self.announcement.setContentsMargins(0, 0, 6, 0)
        self._announcement_timer = QTimer(self, singleShot=True, interval=_ANNOUNCEMENT_MS)
        self._announcement_timer.timeout.connect(self.announcement.clear)
        self.statusBar().addPermanentWidget(self.trust, 1)
        self.statusBar().addPermanentWidget(self.announcement)
        self.setWindowIcon(QIcon(str(resource_path("newtongui.svg"))))
        self.setAcceptDrops(True)
        self.statusBar().setSizeGripEnabled(False)

        self._add_file_menu()
        self._add_edit_menu()
        self._add_data_menu()
        self._add_examples_menu()
        self.menuBar().addMenu(self.export_menu)
        self._add_view_menu()
        self._add_help_menu()
        self.document.history_changed.connect(self._show_state)
        self.files.path_changed.connect(self._show_state)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self._show_state()
        self.editor.view.setFocus()

    def announce(self, text: str) -> None:
        """Say beside the trust line, for a few seconds, that something was done."""
        self.announcement.setText(text)
        self.announcement.setToolTip(plain_tooltip(text))
        self._announcement_timer.start()

    def restore_layout(self) -> None:
        """As the user left it; the first time, as large as is comfortable on this screen."""
        if not self.restoreGeometry(QByteArray.fromBase64(preferences.text("geometry").encode())):
            room = self.screen().availableSize()
            self.resize(min(room.width() - 16, 1440), min(room.height() - 48, 880))
        self.workspace.splitter.restoreState(QByteArray.fromBase64(preferences.text("splitter").encode()))

    def _menu(self, title: str) -> QMenu:
        menu = QMenu(title, self, toolTipsVisible=True)
        self.menuBar().addMenu(menu)
        return menu

    def _add_file_menu(self) -> None:
        files, action = self.files, partial(make_action, self)
        menu = self._menu("&File")
        menu.addAction(action("&New", files.new, _Key.New))
        menu.addAction(action("New &Two-Way Table", files.new_two_way, tip="Values by row and by column"))
        menu.addAction(self._open)
        self.recent_menu = menu.addMenu("Open &Recent")
        self.recent_menu.setToolTipsVisible(True)
        self.recent_menu.aboutToShow.connect(partial(files.list_recent, self.recent_menu))
        menu.addAction(
            action(
                "&Import…",
                files.choose_and_import,
                "Ctrl+Shift+O",
                "Choose how a table is read, with a preview",
            )
        )
        menu.addAction(action("Open as Two-&Way Table…", files.choose_and_open_two_way))
        self.import_again = action(
            "Import A&gain…", files.import_again, tip="Choose how this table's file is read"
        )
        menu.addAction(self.import_again)
        menu.addSeparator()
        menu.addAction(action("&Save Study", files.save, _Key.Save))
        menu.addAction(action("Save Study &As…", files.save_as, "Ctrl+Shift+S"))
        menu.addSeparator()
        menu.addAction(action("&Quit", self.close, "Ctrl+Q"))

    def _add_edit_menu(self) -> None:
        commands, menu = self.editor.commands, self._menu("&Edit")
        self.undo = make_action(self, "&Undo", self._undo, _Key.Undo)
        self.redo = make_action(self, "&Redo", self._redo)
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        for name in "cut", "copy", "paste", "clear":
            # Each table owns the shortcut while it has the focus; these entries only show it.
            own = getattr(commands, name)
            keys = own.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            menu.addAction(make_action(self, f"{own.text()}\t{keys}", partial(self._edit_cells, name)))
        menu.addAction(commands.paste_table)
        menu.addSeparator()
        menu.addAction(commands.select_all)

    def _add_data_menu(self) -> None:
        commands, menu = self.editor.commands, self._menu("&Data")
        for group in (
            [commands.generate, commands.fill],
            [commands.insert, commands.delete, commands.exclude],
            [commands.increasing, commands.decreasing, commands.leja, commands.reverse],
            commands.on_columns,
        ):
            menu.addActions(group)
            menu.addSeparator()

    def _add_examples_menu(self) -> None:
        menu = self._menu("Exa&mples")
        for section, examples in EXAMPLES.items():
            menu.addSection(section)
            for name, title in examples.items():
                menu.addAction(make_action(self, menu_text(title), partial(self.files.open_example, name)))

    def _add_view_menu(self) -> None:
        menu = self._menu("&View")
        menu.addAction(make_action(self, "Look Up a &Value", self.workspace.focus_lookup, "Ctrl+K"))
        menu.addAction(make_action(self, "Switch Between Table and &Tabs", self.workspace.switch_sides, "F6"))
        menu.addAction(make_action(self, "&How Far to Trust the Result", self.trust.why.click, "F7"))
        menu.addSeparator()
        for number, (key, page) in enumerate(self.tabs.pages.items(), 1):
            show = partial(self.tabs.show_tab, key)
            menu.addAction(make_action(self, menu_text(page.entry.title), show, f"Ctrl+{number}"))
        menu.addSection("Theme")
        group = QActionGroup(self)
        for name, title in theme.THEMES.items():
            action = make_action(group, title, partial(self._choose_theme, name))
            action.setCheckable(True)
            action.setChecked(name == theme.chosen())
            group.addAction(action)
            menu.addAction(action)

    def _add_help_menu(self) -> None:
        menu = self._menu("&Help")
        menu.addAction(make_action(self, "&Guide and Symbols", partial(show_guide, self), _Key.HelpContents))
        menu.addAction(make_action(self, "&About NewtonGUI", partial(show_about, self)))

    def _undo(self) -> None:
        self.workspace.finish_typing()
        self.document.undo()

    def _redo(self) -> None:
        self.workspace.finish_typing()
        self.document.redo()

    def _edit_cells(self, name: str) -> None:
        focused, grid = QApplication.focusWidget(), self.workspace.grid_panel
        if name == "copy" and isinstance(focused, TableView):
            focused.copy_action.trigger()
        else:
            (getattr(self.editor.commands, name) if grid is None else grid.edit_actions[name]).trigger()

    def _choose_theme(self, name: str) -> None:
        preferences.set_text("theme", name)
        theme.apply_theme(name)

    @Slot()
    def _follow_system_theme(self) -> None:
        if theme.chosen() == "system":
            theme.apply_theme("system")

    @Slot()
    def _show_state(self) -> None:
        document, path = self.document, self.files.path
        name = path.name if path else study_name(document, self.files)
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – NewtonGUI")
        self.setWindowModified(document.is_modified)
        for action, verb, text in (
            (self.undo, "&Undo", document.undo_text),
            (self.redo, "&Redo", document.redo_text),
        ):
            action.setEnabled(text is not None)
            action.setText(f"{verb} {menu_text(text or '')}".strip())
        self.import_again.setEnabled(self.files.source is not None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.finish_typing()
        if self.document.is_modified and not self._may_close:
            event.ignore()
            self.files.when_work_is_safe(self.close_unasked)
            return
        for name, state in (
            ("geometry", self.saveGeometry()),
            ("splitter", self.workspace.splitter.saveState()),
        ):
            preferences.set_text(name, state.toBase64().toStdString())
        self.files.recovery.close()
        event.accept()

    def close_unasked(self) -> None:
        self._may_close = True
        self.close()
