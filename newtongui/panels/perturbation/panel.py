"""The tab: it lays the parts out, turns the controls into undo steps, and declares the tasks."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPushButton, QSizePolicy, QSplitter, QTabWidget, QVBoxLayout, QWidget

from newtonhra.arithmetic import exact_text
from newtonhra.errors import InputError
from newtonhra.progress import silent
from newtonhra.tables import delta_table, perturbation_table

from ...state import Change, Document, JobRunner, Work
from ...study import Study
from ...widgets import Notice, plain_label, plain_tooltip
from ..base import Export, Panel, Part, State, TableExport
from .bd_views import EntriesView, InfluenceView, SweepView
from .controls import is_history_key
from .delta_list import DeltaList
from .deltas import (
    DEFAULTS,
    MOST_INFLUENTIAL,
    OWN,
    Choice,
    checked_delta,
    checked_theta,
    exact_delta,
    rescaled,
    without_own_deltas,
)
from .effect_views import CoefficientView, CurveView, SpectrumView, Stretch
from .monte_carlo_view import MonteCarloView
from .readouts import Readouts
from .scenario import Scenario, Shared, index_of_row
from .summary import Summary, summarise
from .theta_bar import ThetaBar
from .view import View

_LIST_REFRESH_MS = 100
_INTRODUCTION = (
    "What if the nodes are slightly off? Each node t moves to t·(1 + δ). See what that does to the results, "
    "and to BD(L): the table of factors of the interpolation matrix L, from which they can be computed. "
    "Point at any figure for its meaning."
)


class PerturbationPanel(Panel):
    key = "perturbation"
    defaults = DEFAULTS

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self._shared = Shared()
        self._scenario: Scenario | None = None
        self._summary: Summary | None = None
        """What the readouts show, which may lag behind the study."""
        self._waiting: tuple[dict[int, str], str, object] | None = None

        self.bar, self.readouts, self.deltas = ThetaBar(), Readouts(), DeltaList()
        self.notes, self.refusal = Notice("muted"), Notice("poor")
        self.reset_all = QPushButton("Reset &All δ to 0")
        self.curve, self.ranking, self.monte_carlo = CurveView(), InfluenceView(), MonteCarloView()
        views = SweepView(), EntriesView(), self.curve, CoefficientView(), SpectrumView(), self.ranking
        self.views: dict[str, View] = {view.key: view for view in (*views, self.monte_carlo)}
        self.view_tabs = QTabWidget(documentMode=True)
        self._list_timer = QTimer(self, singleShot=True, interval=_LIST_REFRESH_MS)
        self._lay_out()
        self._add_tasks()
        self._connect()

    def _lay_out(self) -> None:
        nodes = QWidget()
        column = QVBoxLayout(nodes)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for part in self.deltas, self.notes, self.reset_all:
            column.addWidget(part, part is self.deltas)
        for view in self.views.values():
            index = self.view_tabs.addTab(view, view.tab)
            self.view_tabs.setTabToolTip(index, plain_tooltip(view.figures[0].title))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(nodes)
        splitter.addWidget(self.view_tabs)
        splitter.setStretchFactor(1, 1)
        splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        introduction = plain_label(_INTRODUCTION, wrap=True)
        introduction.setContentsMargins(4, 0, 4, 0)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(4, 6, 4, 2)
        layout.setSpacing(5)
        for band in introduction, self.bar, self.readouts, splitter, self.refusal:
            layout.addWidget(band, band is splitter)

    def _add_tasks(self) -> None:
        self.add_task(
            "summary",
            lambda: partial(summarise, self.scenario),
            self._show_summary,
            view=self.readouts,
            clear=self._clear_summary,
            parts=View.parts,
            settings=View.settings,
        )
        for key, view in self.views.items():
            self.add_task(
                key,
                partial(self._work_of, view),
                view.show_result,
                view=view,
                clear=view.clear,
                parts=view.parts,
                settings=view.settings,
                manual=view.manual,
            )

    def _connect(self) -> None:
        self.bar.theta_chosen.connect(self._set_theta)
        self.bar.slider.sliderReleased.connect(self._show_deltas)
        self._list_timer.timeout.connect(self._show_deltas)
        self.bar.pattern.activated.connect(self._set_pattern)
        self.deltas.delta_chosen.connect(self._set_delta)
        self.reset_all.clicked.connect(self._reset_all)
        for name, box in (
            ("seed", self.bar.seed),
            ("row", self.bar.row),
            ("seed", self.monte_carlo.seed),
            ("samples", self.monte_carlo.samples),
        ):
            box.valueChanged.connect(partial(self._set_number, name))
        self.curve.plots[0].x_view_changed.connect(self._resample)
        self.ranking.plots[0].bar_clicked.connect(self._go_to_bar)
        self.monte_carlo.button.clicked.connect(self._run_or_cancel)
        self.tasks[self.monte_carlo.key].updated.connect(self._show_run_state)

    @property
    def scenario(self) -> Scenario:
        snapshot = self.document.snapshot
        if self._scenario is None or self._scenario.snapshot is not snapshot:
            self._scenario = Scenario(snapshot, Choice.of(snapshot.study, self.settings), self._shared)
        return self._scenario

    def _work_of(self, view: View) -> Work:
        return view.work(self.scenario)

    # From the document to the controls.

    def load_settings(self) -> None:
        choice = self.scenario.choice
        self.bar.show_choice(choice)
        self.monte_carlo.seed.show_number(choice.seed)
        self.monte_carlo.samples.show_number(choice.samples)

    def document_changed(self, change: Change) -> None:
        self._waiting = None
        self.refusal.say("")
        if change.opened:
            self._clear_summary()
            for view in self.views.values():
                for plot in view.plots:
                    plot.reset_view()
        if change.parts & Part.DELTAS:
            self.load_settings()
            if self.scenario.choice.pattern == OWN:
                self._update_list()

    def _show_summary(self, summary: Summary) -> None:
        earlier, self._summary = self._summary, summary
        self.readouts.show_summary(summary)
        self.notes.say(" ".join(summary.notes))
        self.bar.scale.set_limit(summary.study.model.theta_limit)
        self.reset_all.setEnabled(True)
        if self._waiting and self.tasks["summary"].result is summary:
            self._write_deltas(*self._waiting)
        elif not self._waiting:
            self._update_list()
            if summary.single is not None and (earlier is None or earlier.single != summary.single):
                self._show_deltas()
                self.deltas.reveal(summary.single)

    def _clear_summary(self) -> None:
        self._summary = None
        self.readouts.clear()
        self.deltas.clear()
        self.notes.say("")
        self.bar.scale.set_limit(float("inf"))
        self.reset_all.setEnabled(False)

    def _update_list(self) -> None:
        """While θ is dragged, every line's digits change: they yield to the readouts and the plot."""
        if not self.bar.slider.isSliderDown():
            self._show_deltas()
        elif not self._list_timer.isActive():
            self._list_timer.start()

    @Slot()
    def _show_deltas(self) -> None:
        """The rows' own δ come straight from the document, so that a late result moves no slider back."""
        summary, choice, texts = self._summary, self.scenario.choice, self.document.study.deltas
        if summary is None:
            return
        if choice.pattern != OWN:
            self.deltas.show_deltas(summary, summary.pattern_text, exact_delta(summary.choice.theta))
        elif summary.rows[-1] < len(texts):
            self.deltas.show_deltas(
                summary, lambda k: texts[summary.rows[k]] or "0", exact_delta(choice.theta)
            )

    # From the controls to the document.

    @Slot(str, object)
    def _set_theta(self, text: str, gesture: object) -> None:
        try:
            checked_theta(text)
        except InputError as error:
            self.refusal.say(f"θ was not changed: {error}.")
            return
        study, choice = self.document.study, self.scenario.choice
        if text != choice.theta:
            study = rescaled(study, choice.theta, text) if choice.pattern == OWN else study
            self._apply("change θ", study, text, gesture)

    @Slot()
    def _set_pattern(self) -> None:
        pattern = self.bar.pattern.currentData()
        if pattern == self.scenario.choice.pattern:
            return
        if pattern == OWN:
            self._write_deltas({}, "change pattern", None)
            self.load_settings()
        else:
            study = without_own_deltas(self.document.study).with_settings(self.key, {"pattern": pattern})
            self._apply("change pattern", study, self.scenario.choice.theta)

    def _set_number(self, name: str, number: int) -> None:
        self.set_settings({name: number})

    @Slot(int, str, object)
    def _set_delta(self, row: int, text: str, gesture: object) -> None:
        try:
            checked_delta(text or "0")
        except InputError as error:
            self.refusal.say(f"δ of row {row + 1} was not changed: {error}.")
            return
        self._write_deltas({row: text or "0"}, f"change δ of row {row + 1}", gesture)

    @Slot()
    def _reset_all(self) -> None:
        study = self.document.study
        rows = [row for row, text in enumerate(study.deltas) if text]
        rows += [row for row in self._summary.rows if row < study.row_count] if self._summary else []
        self._apply("reset all δ", study.with_deltas(dict.fromkeys(rows, "0")), self.scenario.choice.theta)

    def _write_deltas(self, texts: Mapping[int, str], name: str, gesture: object) -> None:
        """Change some δ. The others keep the pattern's values, so this waits for those if need be."""
        study, choice = self.document.study, self.scenario.choice
        texts = {row: text for row, text in texts.items() if row < study.row_count}
        sizes = [abs(exact_delta(text)) for text in texts.values()]
        if choice.pattern != OWN:
            summary = self.tasks["summary"].result
            if summary is None:
                self._waiting = {**(self._waiting[0] if self._waiting else {}), **texts}, name, gesture
                return
            texts = {row: summary.pattern_text(index) for index, row in enumerate(summary.rows)} | texts
        theta = exact_text(max(sizes)) if sizes and max(sizes) > exact_delta(choice.theta) else choice.theta
        self._apply(name, study.with_deltas(texts), theta, gesture)

    def _apply(self, name: str, study: Study, theta: str, gesture: object = None) -> None:
        if theta != self.settings["theta"]:
            study = study.with_settings(self.key, {"theta": theta})
        self.document.apply(name, study, gesture)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not is_history_key(event):
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Undo):
            self.document.undo()
        else:
            self.document.redo()

    # The views' own controls.

    @Slot(object)
    def _resample(self, zoom: Stretch | None) -> None:
        self.curve.zoom = zoom
        self.tasks[self.curve.key].invalidate(live=True)

    @Slot(int)
    def _go_to_bar(self, bar: int) -> None:
        rows = self._summary.rows if self._summary else ()
        if rows and (index := index_of_row(rows, rows[0] + bar)) is not None:
            self.document.row_pointed_at.emit(rows[index])
            self.deltas.reveal(index).slider.setFocus(Qt.FocusReason.TabFocusReason)

    @Slot()
    def _run_or_cancel(self) -> None:
        for box in self.monte_carlo.samples, self.monte_carlo.seed:
            box.interpretText()
        task = self.tasks[self.monte_carlo.key]
        task.cancel() if task.state is State.RUNNING else task.start()

    @Slot()
    def _show_run_state(self) -> None:
        self.monte_carlo.show_running(self.tasks[self.monte_carlo.key].state is State.RUNNING)

    # Export.

    def exports(self) -> list[Export]:
        scenario = self.scenario
        return [
            TableExport(
                "summary", "κ, θ, bound and observed change", lambda p: perturbation_table(scenario.study(p))
            ),
            TableExport("deltas", "δ and the moved nodes", lambda p: delta_table(scenario.study(p))),
            *(export for view in self.views.values() for export in view.exports(scenario)),
        ]

    def script_lines(self) -> list[str]:
        """Prints the summary, then the table of the view that is in front."""
        view = self.view_tabs.currentWidget()
        assert isinstance(view, View)
        return [
            "import numpy",
            "from newtonhra import tables",
            "",
            "model = newtonhra.PerturbationModel(problem.nodes)",
            *self._delta_lines(),
            "study = model.study(deltas)",
            "show(tables.perturbation_table(study))",
            "print()",
            *view.script_lines(self.scenario),
        ]

    def _delta_lines(self) -> list[str]:
        choice = self.scenario.choice
        if choice.pattern == OWN:
            return []
        option = f", seed={choice.seed}" if choice.pattern == "random" else ""
        if choice.pattern == "single" and choice.row == MOST_INFLUENTIAL:
            option = ", row=newtonhra.influence(model).of_nodes.argmax()"
        elif choice.pattern == "single":
            if (index := self.scenario.single_index(silent)) is None:
                return []
            option = f", row={index}"
        return [f"deltas = newtonhra.pattern_deltas(model, {choice.pattern!r}, {choice.theta!r}{option})"]
