"""The analysis tabs. Their code loads on a worker, and each is built and shown in separate steps."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from newtonhra.progress import Progress

from ..panels import PanelEntry
from ..panels.base import Panel
from ..state import Document, JobRunner, load_engine
from ..widgets import plain_label, plain_tooltip

_BREATH_SECONDS = 0.003


class Page(QWidget):
    """Holds a tab's place until its panel exists."""

    def __init__(self, entry: PanelEntry, document: Document, runner: JobRunner):
        super().__init__()
        self.entry = entry
        self._document, self._runner = document, runner
        self.is_loaded = False
        self._panel: Panel | None = None
        self._waiting: list[Callable[[], object]] = []
        self.error = ""
        self.placeholder = plain_label("Starting the engine…", wrap=True)
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.placeholder)
        self._channel = runner.channel(f"load/{entry.key}")
        self._channel.finished.connect(self._build)
        self._channel.failed.connect(self._failed)
        self._pause = runner.channel()
        self._pause.finished.connect(self._loaded)

    def panel(self) -> Panel | None:
        """``None`` while it is loading, or if that failed."""
        return self._panel if self.is_loaded else None

    def load(self, then: Callable[[], object] = lambda: None) -> None:
        if self.is_loaded:
            then()
            return
        self._waiting.append(then)
        if not (self._channel.busy or self._pause.busy):
            entry = self.entry

            def work(progress: Progress) -> type[Panel]:
                load_engine(
                    progress, "newtonhra.verdict", entry.module
                )  # or that import would slow the build
                return entry.load()

            self._channel.submit(work)

    @Slot(object)
    def _build(self, kind: type[Panel]) -> None:
        """Building a panel and painting it each take long, so the event loop gets a turn between them."""
        self._panel = kind(self._document, self._runner)
        self._panel.setParent(self)
        self._pause.submit(lambda progress: time.sleep(_BREATH_SECONDS))

    @Slot()
    def _loaded(self) -> None:
        self.is_loaded = True
        if self._panel is not None:
            self._panel.ensure_loaded()
            self.placeholder.hide()
            self._layout.addWidget(self._panel)
            self._panel.show()
        while self._waiting:
            self._waiting.pop(0)()

    @Slot(str)
    def _failed(self, message: str) -> None:
        self.error = message
        self.placeholder.setText(message)
        self._loaded()


def load_pages(pages: Sequence[Page], then: Callable[[], object]) -> None:
    """Load and build each, one after another, so that a first visit has only to paint."""
    missing = next((page for page in pages if not page.is_loaded), None)
    if missing is None:
        then()
    else:
        missing.load(lambda: load_pages(pages, then))


class AnalysisTabs(QTabWidget):
    def __init__(self, entries: Sequence[PanelEntry], document: Document, runner: JobRunner):
        super().__init__()
        self.setDocumentMode(True)
        self.setAccessibleName("Analyses")
        self.tabBar().setAccessibleName("Analyses")
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # or typing would go on in the data
        self._before_start: list[Callable[[], object]] | None = []
        self.pages = {entry.key: Page(entry, document, runner) for entry in entries}
        for page in self.pages.values():
            self.setTabToolTip(self.addTab(page, page.entry.title), plain_tooltip(page.entry.tooltip))

    def start(self) -> None:
        """Build the tab in front, and from now on each that is chosen."""
        # PySide makes its classes on first use, which is not safe on a worker. pyqtgraph uses them all.
        import pyqtgraph  # noqa: F401

        self.currentChanged.connect(self._load_current)
        self._load_current()
        waiting, self._before_start = self._before_start or [], None
        for then in waiting:
            then()

    def when_started(self, then: Callable[[], object]) -> None:
        if self._before_start is None:
            then()
        else:
            self._before_start.append(then)

    @property
    def current_page(self) -> Page | None:
        page = self.currentWidget()
        return page if isinstance(page, Page) else None

    def show_tab(self, key: str) -> None:
        self.setCurrentWidget(self.pages[key])

    def load_all(self, then: Callable[[], None]) -> None:
        load_pages(list(self.pages.values()), then)

    @Slot()
    def _load_current(self) -> None:
        if page := self.current_page:
            page.load()
