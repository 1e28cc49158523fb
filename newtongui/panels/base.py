"""What every analysis tab is built on.

A panel lays its widgets out in ``self.body``, keeps its options in the document, and declares each
computation as a task::

    class SpanPanel(Panel):
        key = "span"
        defaults = {"digits": 6}

        def __init__(self, document, runner):
            super().__init__(document, runner)
            self.view = TableView(runner, "span")
            QVBoxLayout(self.body).addWidget(self.view)
            self.add_task("span", self._work, self.view.set_table, view=self.view, clear=self.view.clear)

        def _work(self):  # on the GUI thread: take what the worker needs
            snapshot, digits = self.document.snapshot, self.settings["digits"]
            return lambda progress: span_table(snapshot.problem(progress), digits)

        def exports(self):
            return [TableExport("span", "Span of the nodes", self._work())]
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, ClassVar

from PySide6.QtCore import QEvent, QObject, Slot
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from ..state import Change, Document, JobRunner, Part, Work
from ..study import without_options
from ..widgets import ActivityBar, Notice, Veil, plain_tooltip, theme
from .exports import Export, Plot, PlotExport, TableExport
from .task import State, Task

__all__ = ["Export", "Panel", "Part", "Plot", "PlotExport", "State", "TableExport", "Task"]

_MESSAGES_SHOWN = 3
_BLANK = "There is no row yet. Open or paste a table, or type x and y into the editor."


class Panel(QWidget):
    """A tab that computes only while it is visible, and shows progress, errors and warnings."""

    key: ClassVar[str]
    """Names its settings in the study, and its exported files."""
    defaults: ClassVar[Mapping[str, Any]] = {}
    """Every setting, with its first value, as plain JSON."""

    def __init__(self, document: Document, runner: JobRunner, parent: QWidget | None = None):
        super().__init__(parent)
        self.document = document
        self.runner = runner
        self.tasks: dict[str, Task] = {}
        self._reporting: list[Task] = []
        self.bound_controls: list[Any] = []
        """Each :class:`Control` that is bound to one of its settings."""
        self.body = QWidget()
        """Has no layout yet: the subclass gives it one."""
        self.error_notice = Notice("poor")
        self.warning_notice = Notice("caution")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.body, 1)
        layout.addWidget(self.error_notice)
        layout.addWidget(self.warning_notice)
        # These two float, so that nothing moves under the mouse when they appear.
        self.veil = Veil(self)
        self.activity = ActivityBar(self)
        self.activity.clicked.connect(self._cancel_or_resume)
        self._dark: bool | None = None
        self._loaded = False
        document.changed.connect(self._on_change)

    # What a subclass overrides.

    def load_settings(self) -> None:
        """Make the controls show :attr:`settings`. Called before the first show and when they change.

        :meth:`set_settings` does nothing meanwhile, so the controls' signals need no blocking.
        """

    def document_changed(self, change: Change) -> None:
        """Called on every change, even while hidden, before tasks start again. Keep it quick."""

    def theme_changed(self, dark: bool) -> None:
        """Called before the first show and on each switch. By default, tells every plot inside."""
        for child in self.findChildren(QWidget):
            if hasattr(child, "set_dark"):
                child.set_dark(dark)

    def exports(self) -> list[Export]:
        """Every table and plot, for the present study. Quick, and works though the tab was never shown."""
        return []

    def script_lines(self) -> list[str]:
        """Python that reproduces this tab's result, and prints it.

        It follows a preamble that imports ``newtonhra`` and defines, for the usable rows, ``nodes``,
        ``values``, ``derivatives`` and ``deltas`` (lists of exact text), ``formula`` (text, maybe empty),
        ``problem``, and ``show(table)``, which prints a ``Table``. Write any text of the user's with ``!r``.
        """
        return []

    # What a subclass calls.

    @property
    def settings(self) -> dict[str, Any]:
        """The defaults, overlaid with the study's. A stored value of the wrong type is passed over."""
        if (stored := self.document.study.settings.get(self.key, {})) is not self._overlaid[0]:
            fitting = {name: value for name, value in stored.items() if _fits(value, self.defaults.get(name))}
            self._overlaid = stored, {**self.defaults, **fitting}
        return dict(self._overlaid[1])

    def set_settings(self, values: Mapping[str, Any], merge: Hashable = None, text: str = "") -> None:
        """Change settings as an undo step. For ``merge``, see :class:`~newtongui.document.Document`."""
        present = self.settings
        changed = {name: value for name, value in values.items() if present.get(name, ...) != value}
        if changed and not self._loading:
            self.document.set_settings(self.key, changed, merge, text)

    def add_task(
        self,
        name: str,
        prepare: Callable[[], Work | None],
        show: Callable[[Any], None],
        *,
        view: QWidget | None = None,
        clear: Callable[[], None] | None = None,
        parts: Part = Part.DATA,
        settings: Iterable[str] | None = None,
        manual: bool = False,
        quiet: bool = False,
    ) -> Task:
        """Declare a computation.

        ``prepare`` runs on the GUI thread and returns the work, or ``None`` where there is none to do.
        ``show`` gets the result; if that has ``warnings``, they are displayed. ``clear`` empties the view
        after an error. The task runs only while ``view`` (default: the body) is visible, and that view fades
        when it is out of date for long. It runs again when one of ``parts`` changes, or one of this panel's
        ``settings`` (default: any). A ``manual`` task runs only on ``task.start()``, goes on while hidden,
        and is cancelled and cleared by such a change. A ``quiet`` one only adds to its view: it shows no
        progress, error or fading.
        """
        channel = self.runner.channel()
        names = None if settings is None else frozenset(settings)
        task = Task(self, channel, prepare, show, view or self.body, clear, parts, names, manual)
        task.updated.connect(self._show_status)
        if not quiet:
            self._reporting.append(task)
        task.view.installEventFilter(self)
        self.tasks[name] = task
        return task

    @property
    def is_current(self) -> bool:
        """Whether everything visible belongs to the present study, be it a result or an error."""
        return all(task.is_settled for task in self.tasks.values() if task.view.isVisible())

    # The machinery.

    _loading = False
    _overlaid: tuple[Any, Mapping[str, Any]] = None, {}

    def ensure_loaded(self) -> None:
        """Bring the controls and the theme up to date, as the first show does."""
        if not self._loaded:
            self._loaded = True
            self._load_settings()
        if self._dark != theme.is_dark():
            self._dark = theme.is_dark()
            self.theme_changed(self._dark)

    def _load_settings(self) -> None:
        self._loading = True
        try:
            self.load_settings()
        finally:
            self._loading = False

    @Slot(object)
    def _on_change(self, change: Change) -> None:
        names = {name for panel, name in change.settings if panel == self.key}
        if self._loaded and (names or change.opened):
            self._load_settings()
        self.document_changed(change)
        for task in self.tasks.values():
            if change.opened or task.depends_on(change.parts, names):
                task.invalidate(live=change.live)

    def showEvent(self, event: QShowEvent) -> None:
        self.ensure_loaded()
        super().showEvent(event)
        for task in self.tasks.values():
            task.view_shown()
        self._show_status()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():  # minimising the window should not throw away a long job
            for task in self.tasks.values():
                task.view_hidden()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind in (QEvent.Type.Show, QEvent.Type.Hide) and not event.spontaneous() and self._loaded:
            for task in self.tasks.values():
                if task.view is watched:
                    task.view_shown() if kind == QEvent.Type.Show else task.view_hidden()
            self._show_status()
        return False

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "_loaded", False):
            self.ensure_loaded()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_overlays()

    def _place_overlays(self) -> None:
        self.veil.setGeometry(self.rect())
        width, height = min(460, self.width() - 16), self.activity.sizeHint().height()
        self.activity.setGeometry((self.width() - width) // 2, self.body.height() - height - 8, width, height)

    @Slot()
    def _show_status(self) -> None:
        if not self.isVisible():  # showing it will ask again
            return
        tasks = [task for task in self._reporting if task.view.isVisible()]
        errors, blank = [task.error for task in tasks], self.document.study.is_blank
        self.error_notice.meaning = "muted" if blank else "poor"
        for notice, messages in (
            (self.error_notice, [_BLANK] if blank and any(errors) else errors),
            (self.warning_notice, [warning for task in tasks for warning in task.warnings]),
        ):
            distinct = list(dict.fromkeys(map(without_options, filter(None, messages))))
            more = len(distinct) - _MESSAGES_SHOWN
            shown = distinct[:_MESSAGES_SHOWN] + [f"…and {more} more: point here to read them."] * (more > 0)
            notice.say("\n".join(shown))
            if more > 0 or notice.toolTip():
                notice.setToolTip(plain_tooltip("\n\n".join(distinct)) if more > 0 else "")
        self.veil.cover([task.view for task in tasks if task.looks_stale])
        slow = [task for task in self._reporting if task.is_slow]
        if slow:
            self.activity.show_progress(*slow[0].progress)
        elif any(task.state is State.CANCELLED for task in tasks):
            self.activity.show_stopped("Cancelled. What is faded is out of date.")
        else:
            self.activity.hide()
            return
        self._place_overlays()

    @Slot()
    def _cancel_or_resume(self) -> None:
        running = [task for task in self.tasks.values() if task.state is State.RUNNING]
        for task in running:
            task.cancel()
        if not running:
            for task in self.tasks.values():
                if task.state is State.CANCELLED:
                    task.invalidate()


def _fits(value: Any, default: Any) -> bool:
    if default is None or value is None:
        return default is None
    return type(value) is type(default) or (type(default) is float and type(value) is int)
