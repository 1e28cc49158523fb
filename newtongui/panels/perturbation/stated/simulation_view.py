"""Monte Carlo on the curve: its band, some sample curves, and the histogram at the chosen point."""

from __future__ import annotations

from functools import partial

import numpy as np

from newtonhra.limits import MAX_SAMPLES
from newtonhra.progress import Progress
from newtonhra.tables import sampled_curves_table, simulation_table
from newtonhra.uncertainty import Simulation, simulate

from ....plots import Bins, Histogram, Marker, Region, Series
from ...base import Export, TableExport
from ...controls import control_row
from ...figures import Figure
from ...views import Report, Reporter, split
from ..controls import samples_box, seed_box
from ..curves import Stretch, curve_figure, y_range
from ..summary import figure_text
from .band_view import at_point, rows_with_bars
from .inquiry import Inquiry
from .stated_view import StatedView, point_marker

_MOST_COUNTED = 100_000
_VISIBLE = 0.02
"""A band narrower than this share of the curve's height is drawn without the curve."""


def _sampling(inquiry: Inquiry) -> tuple[int, float, int]:
    samples = min(max(inquiry.settings["curve_samples"], 1), MAX_SAMPLES)
    return samples, inquiry.coverage, max(inquiry.settings["seed"], 0)


def _run(inquiry: Inquiry, zoom: Stretch | None, progress: Progress) -> Simulation:
    propagation, sampling = inquiry.propagation(progress), _sampling(inquiry)
    return inquiry.kept.simulation.get(
        propagation,
        lambda: simulate(propagation, inquiry.points(zoom, progress), *sampling, progress),
        progress,
        (zoom, sampling),
    )


def _band_figure(inquiry: Inquiry, run: Simulation, zoom: Stretch | None, progress: Progress) -> Figure:
    propagation, values = inquiry.propagation(progress), run.first_order.values
    heights, reach = values.to_doubles()[run.counts > 0], run.first_order.uncertainties * inquiry.factor
    is_visible = len(heights) and np.median((run.above - run.below)[run.counts > 0]) > _VISIBLE * np.ptp(
        heights
    )
    base = values if is_visible else values * 0.0
    edges = base + run.below, base + run.above
    band = Series(
        inquiry.percent, run.points, base, color="blue", line="solid", band=edges, samples=base + run.kept
    )
    lines = [
        Series(
            "first order" + " " * below,
            band.columns[0],
            edge,
            color="vermilion",
            line="dash",
            legend=not below,
        )
        for below, edge in enumerate((base + reach, base - reach))
    ]
    draw = partial(
        curve_figure, inquiry.study, propagation.curve, markers=point_marker(inquiry.point(progress))
    )
    cut = y_range(propagation.curve, *edges) if is_visible and not zoom else (None, None)
    if run.crossed and cut[1] is None and run.counts.any():  # one such sample would flatten the band
        cut = edges[0][run.counts > 0].min(), edges[1][run.counts > 0].max()
    if not is_visible:
        return draw("Samples less the curve", [band, *lines], y_label="change", y_range=cut)
    return draw("Sample curves", [band, *lines], rows=rows_with_bars(propagation), y_range=cut)


def _histogram(inquiry: Inquiry, run: Simulation) -> Figure:
    changes, reach = run.kept[:, 0], run.first_order.uncertainties[0] * inquiry.factor
    if not run.counts[0]:
        return Figure("At the point", "", "", Bins([], log=False), placeholder="The curve has no value here")
    # Crossing nodes give outliers that would leave the rest one bin.
    changes = changes[np.abs(changes) <= 5 * max(-run.below[0], run.above[0])]
    ends = (Marker("first order", x=sign * reach, color="vermilion", legend=sign > 0) for sign in (-1, 1))
    band = Region("", x=(run.below[0], run.above[0]), color="blue")
    return Figure(
        "At the point", "change", "samples", Bins(changes, log=False), markers=tuple(ends), regions=(band,)
    )


def _report(inquiry: Inquiry, zoom: Stretch | None, progress: Progress) -> Report:
    propagation, x, run = (
        inquiry.propagation(progress),
        inquiry.point(progress),
        _run(inquiry, zoom, progress),
    )
    here = simulate(propagation, [x], *_sampling(inquiry), progress, keep=_MOST_COUNTED)
    note = at_point(inquiry, here.first_order)
    if here.counts[0]:
        low, high, u = (figure_text(part[0], 2) for part in (here.below, here.above, here.uncertainties))
        outcome = "They disagree: trust Monte Carlo." if here.disagrees[0] else "They agree."
        note += f" Monte Carlo gives {u}, and a band from {low} to {high} about the curve. {outcome}"
    figures = {
        SimulationView.name: _band_figure(inquiry, run, zoom, progress),
        "histogram": _histogram(inquiry, here),
    }
    warnings = tuple(warning for warning in run.warnings if warning not in run.first_order.warnings)
    return Report(partial(simulation_table, run, inquiry.place), note, warnings, figures=figures, result=here)


class SimulationView(StatedView):
    name, title, export_title = "simulation", "Monte Carlo", "Monte Carlo on the curve"
    summary = "Draws the rows anew many times, which checks the first-order band. Each point keeps its rows."
    settings = ("coverage", "point", "curve_samples", "seed")

    def lay_out(self) -> None:
        self.samples = samples_box(self.panel, "curve_samples", "How many times to draw all the rows.")
        self.seed = seed_box(self.panel)
        curves = self.add_curve_plot(self.name, self.export_title)
        self.results = split(
            (curves, 3), (self.add_plot("histogram", "Samples at the point", Histogram()), 2)
        )
        self.column.addWidget(control_row(("Samples", self.samples), ("Seed", self.seed)))
        self.column.addWidget(self.results, 1)
        self.column.addWidget(self.note)

    def work(self) -> Reporter:
        return partial(_report, self.statement.inquiry(), self.zoom)

    def exports(self) -> list[Export]:
        inquiry, zoom = self.statement.inquiry(), self.zoom
        curves = TableExport(
            "sample-curves",
            "Sample curves",
            lambda p: sampled_curves_table(_run(inquiry, zoom, p), inquiry.place),
        )
        return [*super().exports(), curves]

    def script_lines(self) -> list[str]:
        inquiry = self.statement.inquiry()
        samples, coverage, seed = _sampling(inquiry)
        return [
            *inquiry.script_lines(),
            f"points = {inquiry.points_in_python(self.zoom)}",
            f"run = newtonhra.simulate(propagation, points, {samples}, {coverage}, seed={seed})",
            "show(tables.simulation_table(run, place))",
        ]
