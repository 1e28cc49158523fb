"""The views of BD(L) itself: against θ, entry by entry, and node by node."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from newtonhra.arithmetic import Floats, WideArray, log10
from newtonhra.output import Table
from newtonhra.perturbation import (
    PerturbationModel,
    PerturbationStudy,
    Samples,
    accumulated_bound,
    influence,
    sweep,
)
from newtonhra.progress import Progress
from newtonhra.tables import bd_change_table, influence_table, sample_table

from ...plots import BarChart, HeatMap, LinePlot, Magnitudes, Marker, Region, Series
from ...state import Part
from .deltas import OWN
from .scenario import Scenario
from .theta_bar import HIGHEST_POWER, LOWEST_POWER
from .view import Figure, View

_SWEEP_POINTS = 4 * (HIGHEST_POWER - LOWEST_POWER) + 1
_THETAS = np.logspace(LOWEST_POWER, HIGHEST_POWER, _SWEEP_POINTS)
_HIGHEST_SHOWN = 1e3
"""Once nodes cross, changes grow so fast that they would flatten the rest of the plot."""
_COLOURED_DECADES = 8
"""The entries' changes are right to about nine digits of the largest."""


@dataclass(frozen=True)
class Sweep:
    study: PerturbationStudy
    samples: Samples
    series: tuple[Series, ...]


def _bound_series(model: PerturbationModel) -> Series:
    thetas = WideArray(_THETAS)
    if _THETAS[0] < model.theta_limit < math.inf:
        # More points where the bound turns upward, to its pole.
        steep = WideArray(1 - np.r_[np.geomspace(0.9, 1e-3, 40), 1e-6, 1e-13]) * model.theta_limit
        thetas = WideArray.concatenate([thetas[thetas < steep[0]], steep])
    bounds = accumulated_bound(model.conditions(thetas))
    exists = np.isfinite(bounds)
    return Series("bound", thetas[exists], bounds[exists], color="vermilion", line="dash")


def _draw_sweep(plot: LinePlot, found: Sweep) -> None:
    study, limit = found.study, found.study.model.theta_limit
    plot.set_series(*found.series)
    plot.set_markers(*[Marker("present θ", x=study.theta, line="dot")] * (study.theta > 0))
    plot.set_regions(*[Region("no bound", x=(limit, None), color="amber")] * bool(limit < _THETAS[-1]))
    if max(series.columns[1].logs.max(initial=0) for series in found.series) > log10(_HIGHEST_SHOWN):
        plot.set_range(y=(None, max(_HIGHEST_SHOWN, study.observed if study.observed != math.inf else 0)))
    else:
        plot.set_range()


class SweepView(View):
    key, tab = "sweep", "Against θ"
    caption = (
        "The largest relative change of an entry of BD(L), as the present δ are scaled to each θ. "
        "Theorem 4 keeps the observed line under the bound."
    )
    figures = (
        Figure(
            key,
            "Change of BD(L) against θ",
            partial(
                LinePlot,
                x_label="θ, the largest relative move of a node",
                y_label="largest relative change",
                log_x=True,
                log_y=True,
            ),
            _draw_sweep,
        ),
    )

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> Sweep:
        study, choice, shared = scenario.study(progress), scenario.choice, scenario.shared

        def observe() -> tuple[Samples, Series]:
            samples = sweep(study, _THETAS, progress)
            return samples, Series("observed", _THETAS, samples.observed, color="blue", line="solid")

        # A pattern has one shape for every θ.
        shape = study if choice.pattern == OWN else (choice.pattern, choice.seed, choice.row, study.theta > 0)
        samples, observed = shared.sweep.get(study.model, observe, progress, shape)
        bound = shared.bound.get(study.model, partial(_bound_series, study.model), progress)
        now = Series(
            "now",
            [study.theta],
            [study.observed],
            color="ink",
            line=None,
            symbol="circle",
            size=9,
            legend=False,
        )
        return Sweep(study, samples, (bound, observed, now) if study.theta else (bound, observed))

    @staticmethod
    def table(result: Sweep) -> Table:
        return sample_table(result.samples)

    def script_lines(self, scenario: Scenario) -> list[str]:
        return [
            f"thetas = numpy.logspace({LOWEST_POWER}, {HIGHEST_POWER}, {_SWEEP_POINTS})",
            "show(tables.sample_table(newtonhra.sweep(study, thetas)))",
        ]


class EntriesView(View):
    key, tab = "bd-changes", "BD(L)"
    caption = (
        "How much each entry of BD(L) changes, relative to its size. Row i belongs to node i, counted from "
        "0. Above the diagonal BD(L) is 0, and column 0 is always 1."
    )
    figures = (
        Figure(
            key,
            "Change of each entry of BD(L)",
            partial(HeatMap, x_label="column j", y_label="row i", value_label="|relative change|"),
            lambda plot, found: plot.set_matrix(found[1]),
        ),
    )

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> tuple[PerturbationStudy, Magnitudes]:
        study = scenario.study(progress)
        colours = Magnitudes(study.changes)
        if colours.high - colours.low > _COLOURED_DECADES and study.observed < 1:
            colours = Magnitudes(study.changes, (WideArray.of(study.observed) / 10**_COLOURED_DECADES, None))
        return study, colours

    @staticmethod
    def table(result: tuple[PerturbationStudy, Magnitudes]) -> Table:
        return bd_change_table(result[0])

    def script_lines(self, scenario: Scenario) -> list[str]:
        return ["show(tables.bd_change_table(study))"]


@dataclass(frozen=True)
class Ranking:
    model: PerturbationModel
    rows: Sequence[int]
    by_row: Floats
    """From the first row in use to the last; NaN for those between that are not."""


def _draw_ranking(plot: BarChart, found: Ranking) -> None:
    first = found.rows[0]
    closest = [found.rows[index] - first for index in found.model.pair]
    plot.set_bars(found.by_row, first=first + 1, highlight=closest, highlight_name="the two closest nodes")


class InfluenceView(View):
    key, tab = "influence", "Nodes"
    caption = (
        "If one node alone moves by a small δ, BD(L) changes by up to δ times its bar. This depends on the "
        "nodes only, not on the sliders. Click a bar to go to that node's slider."
    )
    figures = (
        Figure(
            key,
            "Which nodes matter most",
            partial(BarChart, x_label="row", y_label="amplification of δ"),
            _draw_ranking,
        ),
    )
    parts, settings = Part.DATA, ()

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> Ranking:
        model, rows = scenario.model(progress), scenario.snapshot.rows(progress)
        by_row = np.full(rows[-1] - rows[0] + 1, np.nan)
        by_row[np.subtract(rows, rows[0])] = influence(model, progress).of_nodes
        return Ranking(model, rows, by_row)

    @staticmethod
    def table(result: Ranking) -> Table:
        return influence_table(result.model)

    def script_lines(self, scenario: Scenario) -> list[str]:
        return ["show(tables.influence_table(model))"]
