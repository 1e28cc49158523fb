"""A panel made of views, each with its own controls, computation, exports and script."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLabel, QSizePolicy, QSplitter, QTabBar, QTabWidget, QVBoxLayout, QWidget

from newtonhra.output import Table
from newtonhra.progress import Progress

from ..plots import Canvas, Series
from ..state import Change, Document, JobRunner, Part
from ..widgets import TableView, plain_label, plain_tooltip
from .base import Export, Panel, PlotExport, TableExport, Task
from .figures import Figure

DOUBTFUL, USELESS = 1e-12, 1e-6


AnyPlot = TypeVar("AnyPlot", bound=Canvas)


@dataclass(frozen=True)
class Report:
    """What a worker hands to a view."""

    tabulate: Table | Callable[[], Table]
    """The table, or what makes it where only an export needs it."""
    note: str = ""
    """Words on this result, in place of the view's ``explanation``."""
    warnings: tuple[str, ...] = ()
    _: KW_ONLY
    figures: Mapping[str, Figure] = field(default_factory=dict)
    """By the name of the view's plot."""
    marks: tuple[Series, ...] = ()
    """Points to show on a plot outside the view."""
    result: Any = None
    """Whatever else the view needs."""

    @cached_property
    def table(self) -> Table:
        return self.tabulate if isinstance(self.tabulate, Table) else self.tabulate()


Reporter = Callable[[Progress], Report]


class View(QWidget):
    """One computation, with its controls, plots, exports and script.

    A subclass lays its widgets out in ``column``, declares its plots with :meth:`add_plot`, and gives
    :meth:`work` and :meth:`script_lines`. It knows its tab only as a :class:`Panel`: what else it needs
    comes through its constructor.
    """

    name: ClassVar[str]
    """Of its task and its exported table."""
    title: ClassVar[str]
    summary: ClassVar[str]
    """The tooltip of its tab."""
    export_title: ClassVar[str]
    explanation: ClassVar[str] = ""
    """What ``note`` says while the report has no words of its own."""
    parts: ClassVar[Part] = Part.DATA
    settings: ClassVar[tuple[str, ...]] = ()
    """With ``parts``, what the result depends on."""
    manual: ClassVar[bool] = False
    """Whether it computes only on ``task.start()``."""

    task: Task
    """Made by :meth:`ViewPanel.add_views`."""

    def __init__(self, panel: Panel):
        super().__init__()
        self.panel = panel
        self.plots: dict[str, Any] = {}
        self._plot_titles: dict[str, str] = {}
        self.results: QWidget = self
        """The part that fades while it is out of date."""
        self.entry: QWidget | None = None
        """Where one types first."""
        self.note = caption(self.explanation)
        """Not yet in the layout."""
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 6, 6, 4)
        self.setAccessibleName(self.title)

    def add_plot(self, name: str, export_title: str, plot: AnyPlot) -> AnyPlot:
        """Have this plot show and export the reports' figure of this name. It is not yet in the layout."""
        plot.placeholder = ""
        plot.setAccessibleName(export_title)
        self.plots[name], self._plot_titles[name] = plot, export_title
        return plot

    def load_settings(self) -> None:
        """Called once each :class:`Control` shows its setting."""

    def work(self) -> Reporter:
        """Called on the GUI thread. What it returns runs on a worker, and may hold on to no widget."""
        raise NotImplementedError

    def show_report(self, report: Report) -> None:
        for name, figure in report.figures.items():
            figure.draw(self.plots[name])
        self.note.setText(report.note or self.explanation)

    def show_state(self) -> None:
        """Called when its task starts, ends or falls out of date."""

    def clear(self) -> None:
        empty(*self.plots.values())
        self.note.setText(self.explanation)

    def exports(self) -> list[Export]:
        work = self.work()
        return [
            table_export(self.name, self.export_title, work),
            *(figure_export(name, title, work) for name, title in self._plot_titles.items()),
        ]

    def script_lines(self) -> list[str]:
        """Python that prints the report's table. See :meth:`Panel.script_lines`; ``tables`` is imported."""
        raise NotImplementedError


class ViewPanel(Panel):
    """A tab of views. Its script reproduces the view in front."""

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.views: dict[str, View] = {}
        self.tabs = QTabWidget(documentMode=True)
        self.use_bar(self.tabs.tabBar())

    def use_bar(self, bar: QTabBar) -> None:
        """A click on it takes the keyboard along. What is typed next would else land in the data."""
        self.view_bar = bar
        bar.setAccessibleName("Views")
        bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        bar.tabBarClicked.connect(self._view_clicked)

    @Slot(int)
    def _view_clicked(self, index: int) -> None:
        if isinstance(view := self.tabs.widget(index), View) and view.entry:
            self.tabs.setCurrentIndex(index)
            view.entry.setFocus(Qt.FocusReason.TabFocusReason)

    def add_views(self, *views: View) -> None:
        for view in views:
            self.views[view.name] = view
            self.tabs.setTabToolTip(self.tabs.addTab(view, view.title), plain_tooltip(view.summary))
            view.task = self.add_task(
                view.name,
                view.work,
                view.show_report,
                view=view.results,
                clear=view.clear,
                parts=view.parts,
                settings=view.settings,
                manual=view.manual,
            )
            view.task.updated.connect(view.show_state)

    @property
    def front(self) -> View:
        view = self.tabs.currentWidget()
        assert isinstance(view, View)
        return view

    def fill_body(self, *widgets: QWidget, spacing: int = 6) -> None:
        """Stack widgets. The last takes the spare room."""
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(4, 6, 4, 2)
        layout.setSpacing(spacing)
        for widget in widgets:
            layout.addWidget(widget, int(widget is widgets[-1]))

    def load_settings(self) -> None:
        for control in self.bound_controls:
            control.load()
        for view in self.views.values():
            view.load_settings()

    def document_changed(self, change: Change) -> None:
        if change.opened:
            for plot in self.findChildren(Canvas):
                if plot.is_zoomed:
                    plot.reset_view()

    def exports(self) -> list[Export]:
        return [export for view in self.views.values() for export in view.exports()]

    def script_lines(self) -> list[str]:
        return ["from newtonhra import tables", *self.front.script_lines()]


def table_export(name: str, title: str, work: Reporter) -> TableExport:
    return TableExport(name, title, lambda progress: work(progress).table)


def figure_export(name: str, title: str, work: Reporter) -> PlotExport:
    return PlotExport(name, title, lambda progress: work(progress).figures[name], Figure.draw)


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


def order_columns(view: TableView, names: Iterable[str]) -> None:
    """Show these columns first, as far as the table has them. Copies and exports keep the table's order."""
    header, known = view.horizontalHeader(), view.table.names if view.table is not None else ()
    for place, name in enumerate(name for name in names if name in known):
        header.moveSection(header.visualIndex(known.index(name)), place)


def error_colors(table: Table, names: Iterable[str]) -> Callable[[int, int], str | None]:
    """Colours the large relative errors in these columns."""
    columns = {table.names.index(name) for name in names if name in table.names}

    def meaning(row: int, column: int) -> str | None:
        if column not in columns or (error := table.cell(row, column)) is None:
            return None
        return "poor" if error > USELESS else "caution" if error > DOUBTFUL else None

    return meaning
