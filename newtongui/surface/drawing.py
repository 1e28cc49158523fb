"""The maps and the slices of a surface, as figures that a worker builds."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector
from newtonhra.progress import Progress
from newtonhra.surface import Surface

from ..panels.figures import Cells, Figure
from ..plots import Field, Marker, Series

_MAP_POINTS = 200
_SLICE_POINTS = 300, 4_000
_MOST_DOTS = 150


def map_figure(surface: Surface, errors: bool, limits: tuple[Any, Any], progress: Progress) -> Figure:
    """Along a long axis, errors are taken in the middles of cells: even steps could fall on the headings."""
    x, y = (
        surface.middles(axis, _MAP_POINTS)
        if errors and count > _MAP_POINTS / 4
        else surface.samples(axis, _MAP_POINTS)
        for axis, count in enumerate(surface.problem.shape)
    )
    found = surface.on_grid(x, y, progress=progress)
    values = (found.error_estimates if errors else found.values).reshape(len(x), len(y))
    x_name, y_name, name = surface.problem.names
    return Figure(
        f"Estimated error of {name}" if errors else name,
        x_name,
        y_name,
        Cells(Field(x, y, values, log=errors or "z" in surface.log, contours=not errors, limits=limits), ""),
        log_x="x" in surface.log,
        log_y="y" in surface.log,
    )


def slice_figure(
    surface: Surface, axis: int, point: tuple[Fraction, Fraction], held: str, progress: Progress
) -> Figure:
    """The surface along one axis through the point, with its error band. ``held`` is the other coordinate."""
    problem = surface.problem
    nodes, names = (problem.x, problem.y)[axis], problem.names

    def along(places: ExactVector) -> Any:
        x, y = (places, point[1]) if axis == 0 else (point[0], places)
        return surface.evaluate(x, y, progress=progress)

    places = surface.samples(axis, int(np.clip(8 * len(nodes) + 1, *_SLICE_POINTS)))
    curve = along(places)
    band = curve.values - curve.error_estimates, curve.values + curve.error_estimates
    series = [Series(names[2], places, curve.values, color="blue", legend=False)]
    series.insert(
        0,
        Series(
            "estimated error",
            places,
            curve.values,
            color="blue",
            line=None,
            band=band,
            legend=False,
            fit=False,
        ),
    )
    if len(nodes) <= _MOST_DOTS:
        dots = along(nodes).values
        series.append(
            Series(
                "at the headings", nodes, dots, color="blue", line=None, symbol="circle", size=4, legend=False
            )
        )
    return Figure(
        f"At {names[1 - axis]} = {held}",
        names[axis],
        "",
        tuple(series),
        log_x="xy"[axis] in surface.log,
        log_y="z" in surface.log,
        markers=(
            Marker(
                names[axis],
                x=point[axis],
                color="vermilion",
                line="solid",
                fit=False,
                movable=True,
                legend=False,
            ),
        ),
        placeholder="No values on this line",
    )
