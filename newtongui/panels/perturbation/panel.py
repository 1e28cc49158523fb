"""The tab: it lays out its two pages, the stated uncertainty and the sliders, over one stack of views."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QRadioButton,
    QSizePolicy,
    QSplitter,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from newtonhra.errors import NewtonError
from newtonhra.output import Table
from newtonhra.progress import Progress
from newtonhra.tables import delta_table, perturbation_table, piece_table

from ...state import Change, Document, JobRunner, Part
from ...widgets import Notice, plain_tooltip
from ..base import Export, TableExport
from ..views import ViewPanel
from .bd_views import EntriesView, InfluenceView, SweepView
from .deltas import DEFAULTS, KEY, Choice
from .effect_views import CoefficientView, CurveView, SpectrumView
from .monte_carlo_view import MonteCarloView
from .scenario import Scenario, Shared
from .slider_view import SliderView
from .sliders import Sliders
from .stated import STATED_DEFAULTS, BandView, BudgetView, ResultsView, SimulationView, Statement

_USUAL_LINES = 14
_PAGES = (
    ("Stated &uncertainty", "Say how well x and y are known, and see how uncertain that makes the results."),
    (
        "S&liders and bound",
        "Move nodes and values by hand. See what that does to the results, and to BD(L): the table of "
        "factors of the interpolation matrix L, whose change Theorem 4 bounds. Point at any figure for "
        "its meaning.",
    ),
)


class PerturbationPanel(ViewPanel):
    key = KEY
    defaults = DEFAULTS | STATED_DEFAULTS

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self._shared = Shared()
        self._shown: object = None
        self._scenario: Scenario | None = None
        self._had_uncertainty = document.study.has_uncertainty()
        self.refusal = Notice("poor")
        self.statement, self.sliders = (
            Statement(self, self.refusal),
            Sliders(self, self.scenario, self.refusal),
        )
        self.bar, self.readouts, self.deltas = self.sliders.bar, self.sliders.readouts, self.sliders.deltas
        stated = [kind(self, self.statement) for kind in (BandView, BudgetView, SimulationView, ResultsView)]
        moved = [
            kind(self, self.scenario)
            for kind in (SweepView, EntriesView, CurveView, CoefficientView, SpectrumView)
        ]
        ranking, self.monte_carlo = InfluenceView(self, self.scenario), MonteCarloView(self, self.scenario)
        splitter = QSplitter(self.body, childrenCollapsible=False)
        splitter.addWidget(self.sliders.side)
        splitter.addWidget(self.tabs)  # while it is empty, since every widget in it would be told
        self.add_views(*stated, *moved, ranking, self.monte_carlo)
        ranking.plots[ranking.name].bar_clicked.connect(self.sliders.go_to_bar)
        self.monte_carlo.task.updated.connect(self.monte_carlo.show_run_state)
        self._fronts = [0, len(stated)]
        """The view that each page last showed."""
        self._lay_out(splitter)
        self.show_page(int(not self._had_uncertainty))

    def _lay_out(self, splitter: QSplitter) -> None:
        head = QWidget()
        line = QHBoxLayout(head)
        line.setContentsMargins(4, 0, 4, 0)
        line.setSpacing(10)
        self.pages = QButtonGroup(self)
        for page, (text, tip) in enumerate(_PAGES):
            line.addWidget(button := QRadioButton(text))
            button.setToolTip(plain_tooltip(tip))
            self.pages.addButton(button, page)
        line.addStretch()
        line.addWidget(self.statement.choosers)
        line.addWidget(self.sliders.choosers)
        # The views' own bar would have only the width beside the list of sliders.
        self.tabs.tabBar().hide()
        self.view_bar = QTabBar(documentMode=True, expanding=False)
        self.view_bar.setAccessibleName("Views")
        for index, view in enumerate(self.views.values()):
            self.view_bar.addTab(view.title)
            self.view_bar.setTabToolTip(index, plain_tooltip(view.summary))
        splitter.setStretchFactor(1, 1)
        splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.setSpacing(4)
        for band in head, self.statement, self.sliders.top, self.view_bar, splitter, self.refusal:
            layout.addWidget(band, band is splitter)
        self.pages.idClicked.connect(self.show_page)
        self.view_bar.currentChanged.connect(self.tabs.setCurrentIndex)
        self.tabs.currentChanged.connect(self._follow_front)

    @Slot(int)
    def show_page(self, page: int) -> None:
        """0 is the stated uncertainty, and 1 the sliders."""
        self.tabs.setCurrentIndex(self._fronts[page])
        self._follow_front()

    @Slot()
    def _follow_front(self) -> None:
        page = isinstance(self.front, SliderView)
        self._fronts[page] = self.tabs.currentIndex()
        self.pages.button(page).setChecked(True)
        self.view_bar.blockSignals(True)
        for index, view in enumerate(self.views.values()):
            self.view_bar.setTabVisible(index, isinstance(view, SliderView) == page)
        self.view_bar.setCurrentIndex(self._fronts[page])
        self.view_bar.blockSignals(False)
        parts = (
            (self.statement, self.statement.choosers),
            (self.sliders.top, self.sliders.side, self.sliders.choosers),
        )
        for shown in False, True:  # both at once would widen the window
            for part in parts[page == shown]:
                part.setVisible(shown)

    def scenario(self) -> Scenario:
        snapshot = self.document.snapshot
        if self._scenario is None or self._scenario.snapshot is not snapshot:
            study, settings = snapshot.study, self.settings
            values = Choice.of(study, settings, study.active)
            self._scenario = Scenario(snapshot, Choice.of(study, settings), self._shared, values)
        return self._scenario

    def load_settings(self) -> None:
        others = {name: value for name, value in self.settings.items() if not name.endswith("theta")}
        if (self.document.opening, others) != self._shown:  # each step of a slider changes θ alone
            self._shown = self.document.opening, others
            for control in self.bound_controls:
                control.load()
            self.monte_carlo.load_settings()
            self.deltas.reserve(_USUAL_LINES)  # or the first result would wait for them
        self.sliders.load()

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        self.refusal.say("")
        self.sliders.document_changed(change)
        if change.parts & (Part.UNCERTAINTY | Part.COLUMNS):
            self.statement.load()
            had, self._had_uncertainty = self._had_uncertainty, self.document.study.has_uncertainty()
            if change.opened or (self._had_uncertainty and not had and not self.isVisible()):
                self._fronts[0] = 0
                self.show_page(int(not self._had_uncertainty))

    def exports(self) -> list[Export]:
        scenario = self.scenario()
        return [
            TableExport(
                "summary", "κ, θ, bound and observed change", lambda p: perturbation_table(scenario.study(p))
            ),
            TableExport("deltas", "δ and the moved rows", partial(_deltas, scenario)),
            TableExport(
                "pieces",
                "κ and bound of each piece",
                lambda p: piece_table(scenario.model(p), scenario.study(p).theta),
            ),
            *super().exports(),
        ]

    def script_lines(self) -> list[str]:
        """The table of the view that is in front; for the sliders, after their summary."""
        if not isinstance(self.front, SliderView):
            return super().script_lines()
        try:
            study, view = self.scenario().script_lines(), self.front.script_lines()
        except NewtonError:
            return []  # the tab says why there is no study
        summary = "show(tables.perturbation_table(study))", "print()"
        return ["import numpy", "from newtonhra import tables", "", *study, *summary, *view]


def _deltas(scenario: Scenario, progress: Progress) -> Table:
    values = scenario.snapshot.problem(progress).values
    return delta_table(scenario.study(progress), values, scenario.value_moves(progress))
