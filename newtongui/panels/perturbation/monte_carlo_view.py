"""Many random perturbations of one size, as a histogram against the bound."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton

from newtonhra.arithmetic import Real, WideArray
from newtonhra.limits import MAX_SAMPLES
from newtonhra.output import Table
from newtonhra.perturbation import Samples, accumulated_bound, monte_carlo
from newtonhra.progress import Progress
from newtonhra.tables import sample_table

from ...plots import Bins, Histogram
from ...state import Part
from .controls import WholeNumber, seed_box
from .scenario import Scenario
from .summary import figure_text
from .view import Figure, View


@dataclass(frozen=True)
class Run:
    samples: Samples
    bins: Bins
    bound: Real
    words: str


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


class MonteCarloView(View):
    key, tab = "monte-carlo", "Monte Carlo"
    caption = (
        "Each sample draws every δ at random, with the θ set above, and finds the largest change in BD(L)."
    )
    figures = (
        Figure(
            key,
            "Monte Carlo samples",
            partial(Histogram, x_label="largest relative change of an entry of BD(L)", log_x=True),
            lambda plot, run: plot.set_samples(run.bins, run.bound),
        ),
    )
    parts, settings, manual = Part.DATA, ("theta", "seed", "samples"), True

    def __init__(self) -> None:
        super().__init__()
        self.samples = WholeNumber(1, MAX_SAMPLES, "Samples", "How many random perturbations to try.")
        self.samples.setGroupSeparatorShown(True)
        self.samples.setStepType(WholeNumber.StepType.AdaptiveDecimalStepType)
        self.seed = seed_box()
        self.button = QPushButton()
        line = QHBoxLayout()
        line.setContentsMargins(6, 4, 6, 4)
        line.setSpacing(6)
        for text, box in ("Samples", self.samples), ("Seed", self.seed):
            line.addWidget(label := QLabel(text))
            line.addWidget(box)
            label.setBuddy(box)
        line.addWidget(self.button)
        line.addStretch()
        self.column.insertLayout(0, line)
        self.show_running(False)
        self.clear()

    def show_running(self, running: bool) -> None:
        self.button.setText("Cancel" if running else "&Run")
        if self.plots[0].is_empty:
            self.plots[0].clear("Sampling…" if running else "Press Run to try many random perturbations.")

    def show_result(self, result: Run) -> None:
        super().show_result(result)
        self.caption_label.setText(result.words)

    def clear(self) -> None:
        self.plots[0].clear()
        self.caption_label.setText(self.caption)

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> Run:
        choice, model = scenario.choice, scenario.model(progress)
        samples = monte_carlo(model, choice.theta, choice.samples, choice.seed, progress)
        progress(1.0, "Counting")
        bound = accumulated_bound(model.conditions(samples.theta[:1]))[0]
        return Run(samples, Bins(samples.observed, log=True), bound, _words(samples, bound))

    @staticmethod
    def table(result: Run) -> Table:
        return sample_table(result.samples)

    def script_lines(self, scenario: Scenario) -> list[str]:
        choice = scenario.choice
        return [
            f"samples = newtonhra.monte_carlo(model, {choice.theta!r}, {choice.samples}, seed={choice.seed})",
            "show(tables.sample_table(samples))",
        ]
