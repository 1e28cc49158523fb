"""The curve with its first-order band, over the parts of that band's width."""

from __future__ import annotations

from functools import partial

import numpy as np

from newtonhra.progress import Progress
from newtonhra.tables import plus_minus, uncertainty_table
from newtonhra.uncertainty import Propagated, Propagation

from ....plots import Series, link_x
from ...views import Report, Reporter
from ..curves import Stretch, curve_figure, row_series, y_range
from ..summary import figure_text
from .inquiry import Inquiry
from .stated_view import StatedView, point_marker


def rows_with_bars(propagation: Propagation) -> Series:
    """A bar is as long as the user stated: the limit, or else one standard uncertainty."""
    sizes = {"x_error": propagation.of_nodes.as_stated, "y_error": propagation.of_values.as_stated}
    return row_series("rows", propagation.curve.problem, **{name: u for name, u in sizes.items() if u.any()})


def at_point(inquiry: Inquiry, found: Propagated) -> str:
    """The first result, in words."""
    name, value, u = inquiry.named(found.arguments[0]), found.values[0], found.uncertainties[0]
    if value != value:
        return f"At {name} the curve gives no value: it lies outside the table or in a gap."
    return (
        f"At {name}: {plus_minus(value, u * inquiry.factor)} with {inquiry.percent} coverage. "
        f"The standard uncertainty is {figure_text(u, 2)}."
    )


def _series(
    inquiry: Inquiry, zoom: Stretch | None, progress: Progress
) -> tuple[Propagated, Series, Series, list[Series]]:
    propagation = inquiry.propagation(progress)
    found = propagation.values(points := inquiry.points(zoom, progress), 0, progress)
    reach = found.uncertainties * inquiry.factor
    edges = found.values - reach, found.values + reach
    band = Series(
        f"curve and {inquiry.percent} band", points, found.values, color="blue", line="solid", band=edges
    )
    x = band.columns[0]
    widths = [Series("in all", x, reach, color="blue", line="solid")]
    if propagation.sources.of_nodes.any() and propagation.sources.of_values.any():
        widths.append(Series("from x", x, found.from_nodes * inquiry.factor, color="vermilion", line="dash"))
        widths.append(Series("from y", x, found.from_values * inquiry.factor, color="green", line="dot"))
    return found, band, rows_with_bars(propagation), widths


def _report(inquiry: Inquiry, zoom: Stretch | None, progress: Progress) -> Report:
    propagation, x = inquiry.propagation(progress), inquiry.point(progress)
    make = partial(_series, inquiry, zoom, progress)
    found, band, rows, widths = inquiry.kept.band.get(propagation, make, progress, (zoom, inquiry.coverage))
    draw = partial(curve_figure, inquiry.study, propagation.curve, markers=point_marker(x))
    reach = (None, None) if zoom else y_range(propagation.curve, found.values, found.uncertainties)
    sizes = found.uncertainties.log10()
    sizes = sizes[np.isfinite(sizes)]
    is_log = bool(len(sizes) and sizes.max() - np.quantile(sizes, 0.1) > 2)
    figures = {
        BandView.name: draw(BandView.export_title, [band], rows=rows, y_range=reach),
        "width": draw(
            "Half the band's width", widths, y_label="±", log_y=is_log, y_range=(None if is_log else 0, None)
        ),
    }
    note = " ".join([at_point(inquiry, propagation.values([x], 0, progress)), *propagation.sources.notes])
    table = partial(uncertainty_table, found, inquiry.coverage, inquiry.place)
    return Report(table, note, figures=figures)


class BandView(StatedView):
    name, title, export_title = "band", "Band", "The curve and its uncertainty"
    summary = "The curve with the band that the rows' uncertainty gives it, by the first-order law."
    settings = ("coverage", "point")

    def lay_out(self) -> None:
        plots = (
            self.add_curve_plot(self.name, self.export_title),
            self.add_curve_plot("width", "Width of the band"),
        )
        link_x(*plots)
        for plot, share in zip(plots, (3, 2), strict=True):
            self.column.addWidget(plot, share)
        self.column.addWidget(self.note)

    def work(self) -> Reporter:
        return partial(_report, self.statement.inquiry(), self.zoom)

    def script_lines(self) -> list[str]:
        inquiry = self.statement.inquiry()
        return [
            *inquiry.script_lines(),
            f"found = propagation.values({inquiry.points_in_python(self.zoom)})",
            f"show(tables.uncertainty_table(found, {inquiry.coverage}, place))",
        ]
