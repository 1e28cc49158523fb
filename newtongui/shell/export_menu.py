"""The Export menu. It lists whatever the panels declare."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from newtonhra.errors import NewtonError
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
from .tabs import AnalysisTabs, Page

PNG_FILTER, SVG_FILTER = "PNG picture (*.png)", "SVG drawing (*.svg)"
WORKFLOW_FILTER = "Ewoks workflow (*.json)"
_PROBLEMS_SHOWN = 6


class ExportMenu(QMenu):
    def __init__(
        self,
        document: Document,
        runner: JobRunner,
        tabs: AnalysisTabs,
        finish_typing: Callable[[], None],
        window: QWidget,
    ):
        super().__init__("E&xport", window)
        self._document, self._runner, self._tabs, self._window = document, runner, tabs, window
        self._finish_typing = finish_typing
        self.aboutToShow.connect(finish_typing)
        self.data = make_action(self, "&Data as CSV or xlsx…", self._export_data)
        self.addAction(self.data)
        self.submenus: dict[str, QMenu] = {}
        for key, page in tabs.pages.items():
            self.submenus[key] = submenu = self.addMenu(menu_text(page.entry.title))
            submenu.aboutToShow.connect(partial(self._list_exports, submenu, page))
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
        self.addSeparator()
        self.addActions([self.everything, self.script, self.workflow])
        self.addSeparator()
        self.addAction(self.decimal_comma)

    def _list_exports(self, menu: QMenu, page: Page) -> None:
        menu.clear()
        panel = page.panel()
        if panel is None:
            menu.addAction("Not available" if page.error else "Loading…").setEnabled(False)
            if not page.is_loaded:
                page.load(partial(self._list_exports, menu, page))
            return
        exports = panel.exports()
        for kind, heading in (TableExport, "Tables: CSV"), (PlotExport, "Plots: PNG, SVG or CSV"):
            if chosen := [export for export in exports if isinstance(export, kind)]:
                menu.addSection(heading)
            for export in chosen:
                command = partial(self._export, panel.key, export)
                menu.addAction(make_action(menu, menu_text(export.title) + "…", command))

    def _stem(self, name: str) -> str:
        return f"{file_stem(self._document.study)}-{name}"

    def _export_data(self) -> None:
        export_table(
            self._window, self._runner, self._stem("data"), partial(data_table, self._document.snapshot)
        )

    def _export(self, key: str, export: TableExport | PlotExport) -> None:
        stem = self._stem(export.name)
        if isinstance(export, TableExport):
            export_table(self._window, self._runner, stem, export.work)
            return
        kinds = {PNG_FILTER: ".png", SVG_FILTER: ".svg", **dialogs.table_filters()}
        if answer := dialogs.ask_save_path(self._window, "Export Plot", stem, kinds):
            Errand(
                self._window, self._runner, "Export", export.work, partial(self._save_plot, export, *answer)
            )

    def _save_plot(self, export: PlotExport, path: Path, kind: str, result: Any) -> None:
        def saved(_: object = None) -> None:
            announce(self._window, f"Exported {path.name}")

        try:
            with drawn(export, result) as plot:
                if kind in (PNG_FILTER, SVG_FILTER):
                    (plot.save_png if kind == PNG_FILTER else plot.save_svg)(path)
                    saved()
                    return
                table = plot.data_table()
        except (NewtonError, OSError) as error:
            show_error(self._window, "Export", error_text(error))
            return
        write = dialogs.table_writer(lambda progress: table, path, kind)
        Errand(self._window, self._runner, "Export", write, saved)

    def _export_everything(self) -> None:
        self._finish_typing()
        if parent := dialogs.ask_folder(self._window, "Export Everything to a New Folder In"):
            self._tabs.load_all(partial(self._export_into, parent))

    def _export_into(self, parent: Path) -> None:
        try:
            folder = new_folder(parent, self._stem("export"))
        except OSError as error:
            show_error(self._window, "Export Everything", error_text(error))
            return
        panels = [panel for page in self._tabs.pages.values() if (panel := page.panel())]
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
        if page := self._tabs.current_page:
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
            self._tabs.load_all(partial(self._save_workflow, answer[0]))

    def _save_workflow(self, path: Path) -> None:
        snapshot, comma = self._document.snapshot, preferences.decimal_comma()
        settings = {key: panel.settings for key, page in self._tabs.pages.items() if (panel := page.panel())}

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
