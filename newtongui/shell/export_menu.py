"""The Export menu. It lists whatever the panels declare."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from newtonhra.extras import install_advice, is_installed
from newtonhra.progress import Progress

from ..export.folder import FolderExport, data_table, drawn, file_stem, new_folder
from ..export.script import python_script
from ..panels.exports import PlotExport, TableExport
from ..state import Document, JobRunner, error_text, preferences
from ..widgets import (
    Errand,
    announce,
    dialogs,
    export_table,
    make_action,
    menu_text,
    show_error,
)
from .tabs import Page, load_pages
from .workspace import Workspace

WORKFLOW_FILTER = "Ewoks workflow (*.json)"
_PROBLEMS_SHOWN = 6


class ExportMenu(QMenu):
    def __init__(self, document: Document, runner: JobRunner, workspace: Workspace, window: QWidget):
        super().__init__("E&xport", window)
        self._document, self._runner, self._workspace, self._window = document, runner, workspace, window
        self._finish_typing = workspace.finish_typing
        self.aboutToShow.connect(self._list_pages)
        self.data = make_action(self, "&Data as CSV or xlsx…", self._export_data)
        self.addAction(self.data)
        self._submenus: dict[Page, QMenu] = {}
        self.everything = make_action(self, "&Everything to a Folder…", self._export_everything, "Ctrl+E")
        self.script = make_action(self, "Copy as a &Python Script", self._copy_script, "Ctrl+Shift+C")
        self.workflow = make_action(self, "Export as &Workflow…", self._export_workflow)
        self.decimal_comma = make_action(
            self,
            "Use Semicolons and Decimal &Commas",
            lambda: preferences.set_decimal_comma(self.decimal_comma.isChecked()),
        )
        self.decimal_comma.setCheckable(True)
        self.decimal_comma.setChecked(preferences.decimal_comma())
        self._after_pages = self.addSeparator()
        self.addActions([self.everything, self.script, self.workflow])
        self.addSeparator()
        self.addAction(self.decimal_comma)

    def _list_pages(self) -> None:
        self._finish_typing()
        pages = self._workspace.pages
        for page in pages:
            if page not in self._submenus:
                self._submenus[page] = submenu = QMenu(menu_text(page.entry.title), self)
                submenu.aboutToShow.connect(partial(self._list_exports, submenu, page))
                self.insertMenu(self._after_pages, submenu)
        for page, submenu in self._submenus.items():
            submenu.menuAction().setVisible(page in pages)
        self.data.setVisible(not self._workspace.is_two_way)

    def _list_exports(self, menu: QMenu, page: Page) -> None:
        menu.clear()
        panel = page.panel()
        if panel is None:
            menu.addAction("Not available" if page.error else "Loading…").setEnabled(False)
            if not page.is_loaded:
                page.load(partial(self._list_exports, menu, page))
            return
        exports = panel.exports()
        tables = [export for export in exports if isinstance(export, TableExport)]
        plots = [export for export in exports if isinstance(export, PlotExport)]
        if tables:
            menu.addSection("Tables: CSV or xlsx")
        for table in tables:
            command = partial(export_table, self._window, self._runner, self._stem(table.name), table.work)
            menu.addAction(make_action(menu, menu_text(table.title) + "…", command))
        for heading, ending, then in (
            ("Figures for a report: PNG, SVG or PDF", "…", self._save_figure),
            ("The data of the plots", ": Data…", self._save_plot_data),
        ):
            if plots:
                menu.addSection(heading)
            for plot in plots:
                start = partial(Errand, self._window, self._runner, "Export", plot.work, partial(then, plot))
                menu.addAction(make_action(menu, menu_text(plot.title) + ending, start))

    def _stem(self, name: str) -> str:
        return f"{file_stem(self._document.study)}-{name}"

    def _export_data(self) -> None:
        export_table(
            self._window, self._runner, self._stem("data"), partial(data_table, self._document.snapshot)
        )

    def _save_figure(self, export: PlotExport, result: Any) -> None:
        from ..plots import export_figure

        with drawn(export, result) as plot:
            path = export_figure(plot, self._window, dialogs.last_folder() / self._stem(export.name))
        if path is not None:
            preferences.set_text("folder", str(path.parent))
            announce(self._window, f"Exported {path.name}")

    def _save_plot_data(self, export: PlotExport, result: Any) -> None:
        with drawn(export, result) as plot:
            table = plot.data_table()
        export_table(self._window, self._runner, self._stem(export.name), lambda progress: table)

    def _export_everything(self) -> None:
        self._finish_typing()
        if parent := dialogs.ask_folder(self._window, "Export Everything to a New Folder In"):
            load_pages(self._workspace.pages, partial(self._export_into, parent))

    def _export_into(self, parent: Path) -> None:
        try:
            folder = new_folder(parent, self._stem("export"))
        except OSError as error:
            show_error(self._window, "Export Everything", error_text(error))
            return
        panels = [panel for page in self._workspace.pages if (panel := page.panel())]
        export = FolderExport(self._window, self._runner, self._document.snapshot, panels, folder)
        export.finished.connect(lambda: self._report(export))
        export.open()

    def _report(self, export: FolderExport) -> None:
        export.deleteLater()
        announce(self._window, f"Exported to {export.folder}")
        if problems := export.problems:
            more = len(problems) - _PROBLEMS_SHOWN
            lines = [f"The export is in {export.folder}, but for these:", *problems[:_PROBLEMS_SHOWN]]
            lines += [f"…and {more} more, which contents.txt lists."] * (more > 0)
            icon = QMessageBox.Icon.Information
            dialogs.message_box(self._window, "Export Everything", "\n\n".join(lines), icon).open()

    def _copy_script(self) -> None:
        self._finish_typing()
        if page := self._workspace.current_page:
            page.load(partial(self._copy_script_of, page))

    def _copy_script_of(self, page: Page) -> None:
        panel = page.panel()
        work = partial(python_script, self._document.snapshot, panel.script_lines() if panel else [])

        def copy(script: str) -> None:
            QGuiApplication.clipboard().setText(script)
            announce(self._window, f"Copied a script that reproduces the {page.entry.title} tab")

        Errand(self._window, self._runner, "Copy as a Python Script", work, copy)

    def _export_workflow(self) -> None:
        self._finish_typing()
        stem, kinds = file_stem(self._document.study), {WORKFLOW_FILTER: ".json"}
        if answer := dialogs.ask_save_path(self._window, "Export as Workflow", stem, kinds):
            load_pages(self._workspace.pages, partial(self._save_workflow, answer[0]))

    def _save_workflow(self, path: Path) -> None:
        snapshot, comma = self._document.snapshot, preferences.decimal_comma()
        settings = {panel.key: panel.settings for page in self._workspace.pages if (panel := page.panel())}

        def work(progress: Progress) -> None:
            from ..export.graph import study_graph  # it loads the engine, which takes a moment

            study_graph(snapshot, settings, path.stem, comma, progress).save(path)

        def saved(_: object) -> None:
            announce(self._window, f"Exported {path.name}. Run it with ewoks execute.")
            if not is_installed("workflow"):
                advice = install_advice("workflow")
                text = f"{path.name} is saved. Running it needs the extra 'workflow'. {advice}"
                dialogs.message_box(
                    self._window, "Export as Workflow", text, QMessageBox.Icon.Information
                ).open()

        Errand(self._window, self._runner, "Export as Workflow", work, saved)
