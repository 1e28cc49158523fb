"""The views of BD(L) itself: against θ, entry by entry, and node by node."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from newtonhra.arithmetic import Floats, WideArray, log10
from newtonhra.perturbation import PerturbationModel, Samples, accumulated_bound, influence, sweep
from newtonhra.progress import Progress
from newtonhra.tables import bd_change_table, influence_table, sample_table

from ...plots import BarChart, Canvas, HeatMap, LinePlot, Magnitudes, Marker, Region, Series
from ...state import Part
from ..figures import Bars, Cells, Figure
from ..views import Report
from .deltas import OWN
from .scenario import Scenario
from .slider_view import SliderView, of_piece
from .summary import decades_of
from .theta_bar import HIGHEST_POWER, LOWEST_POWER

_SWEEP_POINTS = 4 * (HIGHEST_POWER - LOWEST_POWER) + 1
_HIGHEST_SHOWN = 1e3
"""Once nodes cross, changes grow so fast that they would flatten the rest of the plot."""
_COLOURED_DECADES = 9
"""The entries' changes are right to about nine digits of the largest."""


def _sweep_arguments(decades: int) -> tuple[int, int, int]:
    return LOWEST_POWER + decades, HIGHEST_POWER + decades, _SWEEP_POINTS


def _bound_series(model: PerturbationModel) -> tuple[Floats, Series]:
    """The θ of the sweep, and the bound over them."""
    swept = np.logspace(*_sweep_arguments(decades_of(model.nodes) if model.absolute else 0))
    thetas = WideArray(swept)
    if swept[0] < model.theta_limit < math.inf:
        # More points where the bound turns upward, to its pole.
        steep = WideArray(1 - np.r_[np.geomspace(0.9, 1e-3, 40), 1e-6, 1e-13]) * model.theta_limit
        thetas = WideArray.concatenate([thetas[thetas < steep[0]], steep])
    bounds = accumulated_bound(model.conditions(thetas))
    exists = np.isfinite(bounds)
    return swept, Series("bound", thetas[exists], bounds[exists], color="vermilion", line="dash")


class SweepView(SliderView):
    name, title, export_title = "sweep", "Against θ", "Change of BD(L) against θ"
    summary = explanation = (
        "The largest relative change of an entry of BD(L), as the nodes' present δ are scaled to each θ. "
        "Theorem 4 keeps the observed line under the bound."
    )

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {self.name: (self.export_title, LinePlot())}

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        study, choice, shared = scenario.study(progress), scenario.choice, scenario.shared
        model = study.model
        thetas, bound = shared.bound.get(model, partial(_bound_series, model), progress)

        def observe() -> tuple[Samples, Series]:
            samples = sweep(study, thetas, progress)
            return samples, Series("observed", thetas, samples.observed, color="blue", line="solid")

        # A pattern has one shape for every θ.
        shape = (
            study.deltas
            if choice.pattern == OWN
            else (choice.pattern, choice.seed, choice.row, study.theta > 0)
        )
        samples, observed = shared.sweep.get(model, observe, progress, shape)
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
        series = (bound, observed, now) if study.theta else (bound, observed)
        is_steep = max(one.columns[1].logs.max(initial=0) for one in series) > log10(_HIGHEST_SHOWN)
        top = max(_HIGHEST_SHOWN, study.observed if study.observed != math.inf else 0)
        figure = Figure(
            cls.export_title,
            f"θ, the largest {'absolute' if model.absolute else 'relative'} move of a node",
            "largest relative change",
            series,
            log_x=True,
            log_y=True,
            markers=(Marker("present θ", x=study.theta, line="dot"),) * (study.theta > 0),
            regions=(Region("no bound", x=(model.theta_limit, None), color="amber"),)
            * bool(model.theta_limit < thetas[-1]),
            y_range=(None, top if is_steep else None),
        )
        return Report(partial(sample_table, samples), figures={cls.name: figure})

    def script_lines(self) -> list[str]:
        scenario = self.scenario()
        decades = decades_of(scenario.snapshot.problem().nodes) if scenario.choice.absolute else 0
        return [
            f"thetas = numpy.logspace{_sweep_arguments(decades)}",
            "show(tables.sample_table(newtonhra.sweep(study, thetas)))",
        ]


class EntriesView(SliderView):
    name, title, export_title = "bd-changes", "BD(L)", "Change of each entry of BD(L)"
    summary = explanation = (
        "How much each entry of BD(L) changes, relative to its size. Row i belongs to node i, counted from "
        "0. With a window, it is the piece that changes most."
    )

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {self.name: (self.export_title, HeatMap())}

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        study = scenario.study(progress)
        colours = Magnitudes(study.changes, decades=_COLOURED_DECADES * (study.observed < 1))
        cells = Cells(colours, "|relative change|")
        figure = Figure(cls.export_title + of_piece(study), "column j", "row i", cells)
        return Report(partial(bd_change_table, study), figures={cls.name: figure})

    def script_lines(self) -> list[str]:
        return ["show(tables.bd_change_table(study))"]


class InfluenceView(SliderView):
    name, title, export_title = "influence", "Nodes", "Which nodes matter most"
    summary = explanation = (
        "If one node alone moves by a small δ, BD(L) changes by up to δ times its bar. This depends on the "
        "nodes only, not on the sliders. Click a bar to go to that node's slider."
    )
    parts, settings = Part.CURVE, ("absolute",)

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        return {self.name: (self.export_title, BarChart())}

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        model, rows = scenario.model(progress), scenario.snapshot.rows(progress)
        by_row = np.full(rows[-1] - rows[0] + 1, np.nan)  # rows between that are not in use have no bar
        by_row[np.subtract(rows, rows[0])] = influence(model, progress).of_nodes
        closest = [rows[index] - rows[0] for index in model.pair]
        bars = Bars(by_row, first=rows[0] + 1, highlight=closest, highlight_name="the two closest nodes")
        figure = Figure(cls.export_title, "row", "amplification of δ", bars)
        return Report(partial(influence_table, model), figures={cls.name: figure})

    def script_lines(self) -> list[str]:
        return ["show(tables.influence_table(model))"]
