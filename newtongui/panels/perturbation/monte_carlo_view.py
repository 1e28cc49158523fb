"""Many random moves of the nodes, all of one size, as a histogram against the bound."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton

from newtonhra.arithmetic import Real, WideArray
from newtonhra.perturbation import Samples, monte_carlo
from newtonhra.progress import Progress
from newtonhra.tables import sample_table

from ...plots import Bins, Canvas, Histogram, Marker
from ...state import Part
from ..base import Panel, State
from ..controls import control_row
from ..figures import Figure
from ..views import Report
from .controls import samples_box, seed_box
from .scenario import Scenario
from .slider_view import SliderView
from .summary import figure_text


def _words(samples: Samples, bound: Real) -> str:
    observed = samples.observed
    middle = len(observed) // 2
    median, largest = observed[int(np.argpartition(observed.log10(), middle)[middle])], observed.max()
    text = (
        f"Over {len(observed):,} random δ with θ = {figure_text(samples.theta[0])}, the median change is "
        f"{figure_text(median)} and the largest is {figure_text(largest)}. "
    )
    if bound == math.inf:
        return text + f"There is no bound: it exists for θ below {figure_text(samples.model.theta_limit)}."
    if bound == 0:
        return text + "The bound is 0 too."
    share = figure_text((WideArray.of(largest) * 100 / bound)[()])
    return text + f"That is {share}% of the bound, {figure_text(bound)}."


class MonteCarloView(SliderView):
    name, title, export_title = "monte-carlo", "Monte Carlo", "Monte Carlo samples"
    summary = explanation = (
        "Each sample draws every node's δ at random, with the nodes' θ, and finds the largest change in "
        "BD(L)."
    )
    parts, settings, manual = Part.CURVE, ("theta", "absolute", "absolute_theta", "seed", "samples"), True

    def __init__(self, panel: Panel, scenario: Callable[[], Scenario]):
        super().__init__(panel, scenario)
        self.samples = samples_box(panel, "samples", "How many random perturbations to try.")
        self.seed, self.button = seed_box(panel), QPushButton()
        controls = control_row(("Samples", self.samples), ("Seed", self.seed), self.button)
        controls.setContentsMargins(6, 4, 6, 4)
        self.column.insertWidget(0, controls)
        self.button.clicked.connect(self._run_or_cancel)
        self._show_running(False)

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        self.plot = Histogram()
        return {self.name: (self.export_title, self.plot)}

    def load_settings(self) -> None:
        self.samples.show_value(self.scenario().choice.samples)

    @Slot()
    def _run_or_cancel(self) -> None:
        for box in self.samples, self.seed:
            box.interpretText()
        self.task.cancel() if self.task.state is State.RUNNING else self.task.start()

    @Slot()
    def show_run_state(self) -> None:
        self._show_running(self.task.state is State.RUNNING)

    def _show_running(self, running: bool) -> None:
        self.button.setText("Cancel" if running else "&Run")
        if self.plot.is_empty:
            self.plot.clear("Sampling…" if running else "Press Run to try many random perturbations.")

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        choice, model = scenario.choice, scenario.model(progress)
        samples = monte_carlo(model, choice.theta, choice.samples, choice.seed, progress)
        progress(1.0, "Counting")
        bound = model.bound_at(samples.theta[0])[1]
        figure = Figure(
            cls.export_title,
            "largest relative change of an entry of BD(L)",
            "samples",
            Bins(samples.observed, log=True),
            log_x=True,
            markers=(Marker("bound", x=bound, color="vermilion"),),
        )
        return Report(
            partial(sample_table, samples), _words(samples, bound), figures={cls.name: figure}, result=samples
        )

    def script_lines(self) -> list[str]:
        choice = self.scenario().choice
        return [
            f"samples = newtonhra.monte_carlo(model, {choice.theta!r}, {choice.samples}, seed={choice.seed})",
            "show(tables.sample_table(samples))",
        ]
