"""A panel made of views, each with its own controls, computation, exports and script."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QSplitter, QTabWidget, QVBoxLayout, QWidget

from newtonhra.output import Table
from newtonhra.progress import Progress

from ..plots import Canvas, Navigable, Series
from ..state import Change, Document, JobRunner
from ..widgets import plain_label, plain_tooltip
from .base import Export, Panel, PlotExport, TableExport
from .controls import Control
from .figures import Figure

DOUBTFUL, USELESS = 1e-12, 1e-6


@dataclass(frozen=True)
class Report:
    """What a worker hands to a view."""

    table: Table
    note: str = ""
    warnings: tuple[str, ...] = ()
    figure: Figure | None = None
    marks: tuple[Series, ...] = ()
    """Points to show on a plot outside the view."""


Reporter = Callable[[Progress], Report]


class View(QWidget):
    title: ClassVar[str]
    summary: ClassVar[str]
    """The tooltip of its tab."""

    def __init__(self, panel: Panel):
        super().__init__()
        self.panel = panel
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 6, 6, 4)

    def load_settings(self) -> None:
        """Called once each :class:`Control` shows its setting."""

    def exports(self) -> list[Export]:
        raise NotImplementedError

    def script_lines(self) -> list[str]:
        raise NotImplementedError


class ViewPanel(Panel):
    """Its script reproduces the view in front."""

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.views: list[View] = []
        self.tabs = QTabWidget(documentMode=True)

    def add_views(self, *views: View) -> None:
        self.views += views
        for view in views:
            self.tabs.setTabToolTip(self.tabs.addTab(view, view.title), plain_tooltip(view.summary))

    def fill_body(self, *widgets: QWidget) -> None:
        """Stack widgets. The last takes the spare room."""
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(4, 6, 4, 2)
        for widget in widgets:
            layout.addWidget(widget, int(widget is widgets[-1]))

    def load_settings(self) -> None:
        for child in self.body.findChildren(QWidget):
            if isinstance(child, Control):
                child.load()
        for view in self.views:
            view.load_settings()

    def document_changed(self, change: Change) -> None:
        if change.opened:
            for plot in self.findChildren(Navigable):
                plot.reset_view()

    def exports(self) -> list[Export]:
        return [export for view in self.views for export in view.exports()]

    def script_lines(self) -> list[str]:
        return ["from newtonhra import tables", *self.views[self.tabs.currentIndex()].script_lines()]


def table_export(name: str, title: str, work: Reporter) -> TableExport:
    return TableExport(name, title, lambda progress: work(progress).table)


def figure_export(name: str, title: str, work: Reporter) -> PlotExport:
    return PlotExport(name, title, lambda progress: work(progress).figure, Figure.draw)


def caption(text: str = "") -> QLabel:
    """Wrapped words that never widen the window."""
    label = plain_label(text, wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    policy = label.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    label.setSizePolicy(policy)
    return label


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Widgets with a handle between them, each given with its share of the room."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([100 * share for _, share in parts])
    return splitter


def empty(*plots: Canvas) -> None:
    for plot in plots:
        plot.set_labels("")
        plot.clear("No result. The message below says why.")


def error_colors(table: Table, names: Iterable[str]) -> Callable[[int, int], str | None]:
    """Colours the large relative errors in these columns."""
    columns = {table.names.index(name) for name in names if name in table.names}

    def meaning(row: int, column: int) -> str | None:
        if column not in columns or (error := table.cell(row, column)) is None:
            return None
        return "poor" if error > USELESS else "caution" if error > DOUBTFUL else None

    return meaning
