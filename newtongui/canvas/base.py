"""What the widgets share: a form of the task's inputs, a run off the GUI thread, and its result."""

from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from AnyQt.QtCore import QSize, QTimer, pyqtSignal
from AnyQt.QtGui import QGuiApplication
from AnyQt.QtWidgets import QFileDialog, QFormLayout, QPushButton, QTabWidget, QWidget
from ewoksorange.gui.owwidgets.base import OWEwoksBaseWidget
from Orange.data import Table
from Orange.widgets.utils.concurrent import ConcurrentWidgetMixin, TaskState
from orangewidget.widget import Msg
from pydantic import ValidationError

from newtonhra.errors import Cancelled, NewtonError
from newtonhra.progress import Progress
from newtonhra.reading import DataTable, ReadOptions

from ..plots import Canvas, export_figure
from ..study import without_options
from ..workflow.packing import DATA, Packed, unpack_data
from .fields import Field
from .handover import open_in_application
from .orange_tables import from_orange, to_orange
from .report import plot_picture, report_html
from .result_view import ResultView

__all__ = ["Drawing", "Run", "TaskWidget", "data_of", "form_inputs"]

Drawing = Callable[[], Canvas]
"""Makes a plot, on the GUI thread, of what a worker has prepared."""

_TABLE_INPUTS = ("data", "table", "points")


def form_inputs(task: Any) -> tuple[str, ...]:
    """The inputs that are set in the form, and not by a link."""
    return tuple(name for name in task.input_names() if name not in _TABLE_INPUTS)


def data_of(packed: Packed, needs_values: bool = True) -> DataTable:
    return unpack_data(packed, None if packed.get("role") == DATA else ReadOptions(values=needs_values))


@dataclass(frozen=True)
class Run:
    """A task that has succeeded."""

    task: Any
    inputs: dict[str, Any]
    outputs: dict[str, Any]


@dataclass(frozen=True)
class _Result:
    run: Run
    sent: dict[str, Table]
    drawing: Drawing | None
    warnings: tuple[str, ...]


class _Watcher:
    """Passes a task's progress to Orange, and Orange's wish to stop to the task."""

    def __init__(self, state: TaskState):
        self._state, self._percent = state, 0

    def report(self, fraction: float, stage: str) -> None:
        self.progress = int(100 * fraction)

    @property
    def progress(self) -> int:
        return self._percent

    @progress.setter
    def progress(self, percent: int) -> None:
        if self._state.is_interruption_requested():
            raise Cancelled("The task was cancelled.")
        if percent != self._percent:
            self._percent = percent
            self._state.set_progress_value(percent)


class TaskWidget(OWEwoksBaseWidget, ConcurrentWidgetMixin, openclass=True):  # type: ignore[call-arg]
    """The newest request wins: a change of a link or of the form cancels the run before it.

    The form's values are the task's default inputs, so a saved workflow runs the same without the canvas.
    """

    shown: ClassVar[str] = "data"
    """The output that the main area shows."""
    tab: ClassVar[str | None] = "interpolant"
    """The application's tab for the same work."""
    graph_name = "view.plot"

    class Error(OWEwoksBaseWidget.Error):
        failed = Msg("{}")
        not_opened = Msg("{}")

    class Warning(OWEwoksBaseWidget.Warning):
        doubtful = Msg("{}")

    _handover_failed = pyqtSignal(str)

    def __init_subclass__(cls, **declaration: Any):
        """Ewoks has no type hints, so this says that a widget names its task by keyword."""
        super().__init_subclass__(**declaration)

    def __init__(self) -> None:
        OWEwoksBaseWidget.__init__(self)
        ConcurrentWidgetMixin.__init__(self)
        self._result: _Result | None = None
        self._exception: Exception | None = None
        self._propagate = True
        self.fields: dict[str, Field] = {}
        self.view = ResultView()
        self._get_main_layout().addWidget(self.view)
        self._build_form()
        self.stop_button = self.add_button("Cancel", self._stop)
        self.open_button = self.add_button("Open in NewtonGUI", self._hand_over)
        self.open_button.setVisible(self.tab is not None)
        self._handover_failed.connect(self._show_handover_failure)
        self._update_buttons()
        # A widget with no link gets no signal to start on. It is not yet part of a workflow here.
        self._first_run = QTimer(self, singleShot=True)
        self._first_run.timeout.connect(self.handleNewSignals)
        self._first_run.start(0)

    # What a widget defines.

    def form(self) -> dict[str, dict[str, Field]]:
        """The pages of the form, each with an editor for some of the task's inputs."""
        raise NotImplementedError

    def idle_fields(self) -> Collection[str]:
        """The fields that the other choices leave without meaning. They are greyed out and not passed on."""
        return ()

    def awaited(self, inputs: Mapping[str, Any]) -> str | None:
        """What the user has to do before the task can run, if anything."""
        if "data" in self.ewokstaskclass.required_input_names() and "data" not in inputs:
            return "Connect data: from Read Table, Generate Nodes, or any of Orange's tables."
        return None

    @staticmethod
    def drawing(run: Run, progress: Progress) -> Drawing | None:
        """Called on the worker."""
        return None

    @staticmethod
    def drawing_warnings(run: Run, progress: Progress) -> tuple[str, ...]:
        """About what the plot shows beyond the task's result. Called on the worker."""
        return ()

    def tab_settings(self) -> dict[str, Any]:
        """The form's choices, as the settings of that tab."""
        return {}

    # The form.

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def add_button(self, text: str, command: Callable[[], None]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: command())
        self.buttonsArea.layout().addWidget(button)
        return button

    def _build_form(self) -> None:
        pages, described = QTabWidget(tabBarAutoHide=True), self.ewokstaskclass.input_model().model_fields
        saved = self.get_default_input_values()
        for title, fields in self.form().items():
            pages.addTab(page := QWidget(), title)
            layout = QFormLayout(page)
            layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
            for name, field in fields.items():
                field.set_value(saved.get(name))
                field.setToolTip(described[name].description)
                field.setAccessibleName(field.label)
                field.edited.connect(self._form_edited)
                layout.addRow(field.label, field) if field.label else layout.addRow(field)
            self.fields |= fields
        pages.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 38))
        self._get_control_layout().addWidget(pages)
        self._form_values = self._read_form()

    def choice(self, name: str) -> Any:
        return self.fields[name].value()

    def _read_form(self) -> dict[str, Any]:
        idle = self.idle_fields()
        for name, field in self.fields.items():
            field.setEnabled(name not in idle)
        return {name: None if name in idle else field.value() for name, field in self.fields.items()}

    def _form_edited(self) -> None:
        before, self._form_values = self._form_values, self._read_form()
        changes = {name: value for name, value in self._form_values.items() if value != before[name]}
        if changes:
            self.update_default_inputs(**changes)
            self.execute_ewoks_task()

    def workflow_folder(self) -> str:
        """Relative paths start here. Empty while the workflow is unsaved."""
        return self.workflowEnv().get("basedir") or ""

    def stored_path(self, path: str) -> str:
        """A file within the workflow's folder is kept as a relative path, so that the folder can move."""
        folder = os.path.join(os.path.abspath(self.workflow_folder()), "")
        is_within = self.workflow_folder() and path and os.path.abspath(path).startswith(folder)
        return os.path.relpath(path, folder) if is_within else path

    def ask_file(self, title: str) -> str:
        start = os.path.join(self.workflow_folder(), self.choice("path") or "")
        return self.stored_path(QFileDialog.getOpenFileName(self, title, start)[0])

    # Orange's Report, Save Image and Copy to Clipboard.

    def send_report(self) -> None:
        choices = {
            self.fields[name].label or name: value for name, value in self._form_values.items() if value
        }
        self.report_raw(report_html(choices, self.view))

    def save_graph(self) -> None:
        if self.view.plot is not None:
            export_figure(self.view.plot, self, Path(self.workflow_folder(), self.name))

    def copy_to_clipboard(self) -> None:
        if self.view.plot is not None:
            QGuiApplication.clipboard().setImage(plot_picture(self.view.plot))

    # Running.

    def _execute_ewoks_task(self, propagate: bool, log_missing_inputs: bool) -> None:
        self._first_run.stop()
        self._propagate, inputs = propagate, self.get_task_input_values()
        if advice := self.awaited(inputs):
            self.cancel()
            self._finish(None, None, advice)
            return
        if isinstance(inputs.get("path"), str):
            inputs["path"] = os.path.join(self.workflow_folder(), os.path.expanduser(inputs["path"]))
        options = self._get_task_arguments() if hasattr(self.signalManager, "scheme") else {}
        self._result = self._exception = None
        self.Error.clear()
        self.Warning.clear()
        self.view.setEnabled(False)  # what it shows is no longer current
        self.start(self._work, options | {"inputs": inputs})
        self._update_buttons()

    @classmethod
    def _work(cls, options: dict[str, Any], state: TaskState) -> _Result:
        watcher = _Watcher(state)
        inputs = {
            name: from_orange(value, watcher.report) if isinstance(value, Table) else value
            for name, value in options["inputs"].items()
        }
        task = cls.ewokstaskclass(**options | {"inputs": inputs, "progress": watcher})
        task.execute(raise_on_error=False)
        if task.exception is not None:
            raise task.exception
        run = Run(task, inputs, task.get_output_values())
        sent = {
            name: to_orange(run.outputs[name], name, watcher.report)
            for name in cls.get_output_names(exclude_hidden=True)
        }
        warnings = (
            *run.outputs.get(cls.shown, {}).get("warnings", ()),
            *cls.drawing_warnings(run, watcher.report),
        )
        distinct = tuple(dict.fromkeys(map(without_options, warnings)))
        return _Result(run, sent, cls.drawing(run, watcher.report), distinct)

    def on_done(self, result: _Result) -> None:
        self._finish(result, None, "")

    def on_exception(self, error: Exception) -> None:
        self._finish(None, error, without_options(self._explained(error)))

    def _stop(self) -> None:
        if self.task is None:
            self.execute_ewoks_task()
        else:
            self.cancel()
            self._finish(None, None, "Cancelled.")

    def _explained(self, error: Exception) -> str:
        if isinstance(cause := error.__cause__, ValidationError):
            first = cause.errors()[0]
            name = str(first["loc"][0])
            label = self.fields[name].label if name in self.fields else name
            return f"{label}: {'choose at least one' if first['type'] == 'too_short' else first['msg']}."
        return str(error) if isinstance(error, NewtonError) else f"{type(error).__name__}: {error}"

    def _finish(self, result: _Result | None, error: Exception | None, message: str) -> None:
        self._result, self._exception = result, error
        self.Error.clear()
        self.Warning.clear()
        self.view.setEnabled(True)
        if result is None:
            self.view.show_message(message)
            self.Error.failed(message, shown=error is not None)
        else:
            self.show_run(result.run, result.drawing() if result.drawing else None)
            self.Warning.doubtful("\n".join(result.warnings), shown=bool(result.warnings))
        self._update_buttons()
        if self._propagate:
            self.propagate_downstream()
        self._output_changed()

    def show_run(self, run: Run, plot: Canvas | None) -> None:
        self.view.show_result(run.outputs[self.shown], plot)

    def _update_buttons(self) -> None:
        self.stop_button.setText("Run Again" if self.task is None else "Cancel")
        self.open_button.setEnabled(self._result is not None)

    def trigger_downstream(self) -> None:
        for name in self.get_output_names(exclude_hidden=True):
            self._get_output_signal(name).send(self._result.sent[name] if self._result else None)

    clear_downstream = trigger_downstream

    def _get_task_outputs(self) -> dict[str, Any]:
        return dict(self._result.run.task.output_variables) if self._result else {}

    @property
    def task_succeeded(self) -> bool:
        return self._result is not None

    @property
    def task_done(self) -> bool:
        return self._result is not None or self._exception is not None

    @property
    def task_exception(self) -> Exception | None:
        return self._exception

    def onDeleteWidget(self) -> None:
        self._first_run.stop()
        self.shutdown()
        super().onDeleteWidget()

    # The application.

    def _hand_over(self) -> None:
        assert self._result is not None and self.tab is not None
        run, tab = self._result.run, self.tab
        settings = {name: value for name, value in self.tab_settings().items() if value is not None}
        packed = run.outputs.get("data") or run.inputs["data"]
        self.Error.not_opened.clear()

        def work() -> None:
            try:
                try:
                    data = data_of(packed)
                except NewtonError:  # some tasks do with nodes alone
                    data = data_of(packed, needs_values=False)
                open_in_application(data, tab, settings)
            except (NewtonError, OSError) as error:
                with contextlib.suppress(RuntimeError):  # the widget may be gone by now
                    self._handover_failed.emit(str(error))

        threading.Thread(target=work, daemon=True).start()

    def _show_handover_failure(self, message: str) -> None:
        self.Error.not_opened(message)
