"""The window's middle: the table beside the analyses, or else a two-way table with its own."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QApplication, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from ..editor import EditorPane
from ..state import Change, Document, JobRunner, Part
from .findings import FindingsBox, Verdict
from .heading import Heading
from .tabs import AnalysisTabs, Page

_EDITOR_WIDTH = 310


class Workspace(QStackedWidget):
    def __init__(self, document: Document, runner: JobRunner, editor: EditorPane, tabs: AnalysisTabs):
        super().__init__()
        self._document, self._runner, self._editor, self._tabs = document, runner, editor, tabs
        self._heading: Heading | None = None
        self._grid_page: Page | None = None
        self.findings = FindingsBox(document)
        self._side, self._two_way = QVBoxLayout(left := QWidget()), QVBoxLayout(whole := QWidget())
        self._side.setContentsMargins(6, 4, 0, 0)
        self._two_way.setContentsMargins(6, 4, 2, 0)
        self._side.setSpacing(4)
        self._side.addWidget(editor, 1)
        self._side.addWidget(self.findings)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(left)
        self.splitter.addWidget(tabs)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([_EDITOR_WIDTH, 2 * _EDITOR_WIDTH])
        self.addWidget(self.splitter)
        self.addWidget(whole)

    def start(self, heading: Heading) -> None:
        self._heading = heading
        self._side.insertWidget(0, heading)
        self._document.changed.connect(self._follow)
        self._follow(Change(Part.ALL))

    @property
    def is_two_way(self) -> bool:
        return self._document.study.grid is not None

    @property
    def grid_page(self) -> Page:
        if self._grid_page is None:
            from ..surface import ENTRY

            self._grid_page = Page(ENTRY, self._document, self._runner)
            self._two_way.addWidget(self._grid_page, 1)
        return self._grid_page

    @property
    def pages(self) -> list[Page]:
        """Those that are about the open study."""
        return [self.grid_page] if self.is_two_way else list(self._tabs.pages.values())

    @property
    def current_page(self) -> Page | None:
        return self.grid_page if self.is_two_way else self._tabs.current_page

    @property
    def grid_panel(self) -> Any:
        return self.grid_page.panel() if self.is_two_way else None

    def finish_typing(self) -> None:
        """Put into the document whatever is half typed."""
        if (panel := self.grid_panel) is not None:
            panel.finish_typing()
        elif not self.is_two_way:
            self._editor.finish_typing()

    def focus_lookup(self) -> None:
        """Go to where a value is looked up."""
        if not self.is_two_way:
            self._tabs.setCurrentIndex(0)
        if (page := self.current_page) is not None:
            page.load(lambda: getattr(page.panel(), "focus_lookup", page.setFocus)())

    def switch_sides(self) -> None:
        """From the table to the tabs, or back."""
        in_tabs = self._tabs.isAncestorOf(QApplication.focusWidget() or self)
        if not self.is_two_way:
            (self._editor.view if in_tabs else self._tabs.tabBar()).setFocus()

    @Slot(object)
    def show_verdict(self, verdict: Verdict) -> None:
        self.findings.show_verdict(verdict)
        self._editor.model.mark_suspects(verdict.suspects)

    @Slot(object)
    def _follow(self, change: Change) -> None:
        if self.currentIndex() != self.is_two_way and self._heading is not None:
            (self._two_way if self.is_two_way else self._side).insertWidget(0, self._heading)
            self.setCurrentIndex(self.is_two_way)
            if self.is_two_way:
                self._tabs.when_started(lambda: self.grid_page.load(self._focus_table))
            self._focus_table()
        if change.opened and self._document.study.is_blank:
            self._focus_table()

    def _focus_table(self) -> None:
        panel = self.grid_panel
        (panel.editor.view if panel is not None else self._editor.view).setFocus()
